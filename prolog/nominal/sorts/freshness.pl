:- module(nominal_sorts_freshness,
          [ drop_trivial_freshness/4,   % +Module, +Sorts, +Rule0, -Rule
            trivially_fresh/4,          % +Sorts, +Names, +Name, +Term
            may_hold_name/2             % +Sort, ?NameSort
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(signature).
:- use_module('../base/goals', [map_goals/4]).

/** <module> Freshness goals that the sorts make true
*/

%!  drop_trivial_freshness(+Module, +Sorts, +Rule0, -Rule) is det.
%
%   Rule is Rule0 with `true` for each `A # T` where T cannot hold A. Sorts
%   pairs variables with the sorts they are certain to have.

drop_trivial_freshness(Module, Sorts, rule(Head, Body0, Names),
                       rule(Head, Body, Names)) :-
    pairs_keys(Sorts, Variables),
    maplist(note(sort), Sorts),
    maplist(note_local, Names),
    map_goals(simplified, place(Module, 0, loaded), Body0, Body),
    maplist(forget_notes, Variables).

% Notes are attributes, so that a long clause takes no search for each goal.
note(Key, Variable-Value) :-
    (   var(Variable)
    ->  ( get_attr(Variable, nominal_sorts_freshness, Notes) -> true ; Notes = [] ),
        put_attr(Variable, nominal_sorts_freshness, [Key-Value|Notes])
    ;   true
    ).

note_local(_-Name) :-
    note(local, Name-true).

noted(Key, Variable, Value) :-
    get_attr(Variable, nominal_sorts_freshness, Notes),
    memberchk(Key-Value, Notes).

forget_notes(Variable) :-
    del_attr(Variable, nominal_sorts_freshness).

simplified(place(_, 0, _), #(Name, Term), Goal) =>
    fresh_by_notes(Name, Term),
    Goal = true.
simplified(place(_, Mode, _), Goal0, Goal) =>
    % Dropping a goal in bagof/3 could change what the solutions range over.
    ( Mode \== 0 ; functor(Goal0, Name, _, _), memberchk(Name, [bagof, setof]) ),
    Goal = Goal0.

%!  trivially_fresh(+Sorts, +Names, +Name, +Term) is semidet.
%
%   `Name # Term` holds in a rule with these Sorts and local Names.

trivially_fresh(Sorts, Names, Name, Term) :-
    \+ \+ ( maplist(note(sort), Sorts),
            maplist(note_local, Names),
            fresh_by_notes(Name, Term)
          ).

fresh_by_notes(Names, Term), is_list(Names) =>
    forall(member(Name, Names), ( var(Name), fresh_by_notes(Name, Term) )).
fresh_by_notes(Name, Term) =>
    noted(sort, Name, NameSort),
    (   nonvar(NameSort),
        NameSort = name(_)
    ->  Wanted = NameSort,
        % An atom in Term might be the name that Name is bound to.
        ( noted(local, Name, _) -> true ; \+ holds_atom(Term) )
    ;   noted(local, Name, _)
    ),
    term_variables(Term, Variables),
    forall(member(Variable, Variables),
           ( noted(sort, Variable, Sort),
             \+ may_hold_name(Sort, Wanted)
           )).

holds_atom(Term) :-
    (   compound(Term)
    ->  arg(_, Term, Argument),
        holds_atom(Argument)
    ;   atom(Term)
    ).

%!  may_hold_name(+Sort, ?NameSort) is semidet.
%
%   A term of Sort may have a free name of NameSort, or of any name sort if
%   that is unbound. Binds nothing.

may_hold_name(Sort, NameSort) :-
    \+ \+ reaches([Sort], [], NameSort).

% Each data sort is opened once, with placeholders for its parameters, and
% its arguments are searched where they stand. So the search also ends on
% nested sorts such as `t(A) ---> c(t(list(A)))`.
reaches([Sort|Sorts], Opened, NameSort) :-
    (   var(Sort)
    ->  true
    ;   Sort = data(Key, Arguments)
    ->  length(Arguments, Arity),
        (   memberchk(Key/Arity, Opened)
        ->  Parts = []
        ;   findall(Part, constructor_part(Key, Arity, Part), Parts)
        ),
        append([Arguments, Parts, Sorts], Agenda),
        reaches(Agenda, [Key/Arity|Opened], NameSort)
    ;   ( Sort = abs(_, Body) ; Sort = binders(_, Body) )
    ->  reaches([Body|Sorts], Opened, NameSort)
    ;   memberchk(Sort, [any, parameter(_), leaf(atom)])
    ->  true
    ;   Sort = name(_),
        Sort = NameSort
    ->  true
    ;   reaches(Sorts, Opened, NameSort)
    ).

constructor_part(Key, Arity, Part) :-
    length(Parameters, Arity),
    constructor_sorts(data(Key, Parameters), _, Parts),
    term_variables(Parameters, Variables),
    maplist(=(placeholder), Variables),
    member(Part, Parts).
