:- module(nominal_freshness,
          [ fresh/2,
            fresh_name/2,
            fresh_new_name/2,
            fresh_set/2,
            own_fresh_names/2
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [name_absent/4, names_absent/3, nameless/2, outer_parts/2,
                               free_atoms/2]).
:- use_module(fresh_store).
:- use_module('../base/name_sets').
:- use_module(waiting, [must_be_name/1, wait/3]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(library(apply), [maplist/2, partition/4]).

/** <module> Freshness constraints

The attribute of a variable holds the names that must not be free in its value
(fresh_store.pl). What depends on a name variable waits (waiting.pl).
*/

%!  fresh(?Name, ?Term) is semidet.
%   Name # Term, where Name may be a list of names.

fresh(Name, Term) :-
    (   atom(Name)
    ->  fresh_name(Name, Term)
    ;   is_list(Name)
    ->  maplist(must_be_name, Name),
        partition(atom, Name, Known, Unknown),
        ( Known == [] -> true ; fresh_set(Known, Term) ),
        maplist(fresh_for(Term), Unknown)
    ;   must_be_name(Name),
        outer_parts(Term, Parts0),
        sort(Parts0, Parts),
        maplist(variable_fresh(Name), Parts)
    ).

%!  fresh_name(+Name:atom, ?Term) is semidet.

fresh_name(Name, Term) :-
    (   atomic(Term)
    ->  Name \== Term
    ;   var(Term)
    ->  tell_name([Term], Name)
    ;   name_absent(Name, Term, Variables, Blocked),
        tell_name(Variables, Name),
        (   Blocked == []
        ->  true
        ;   maplist(under_variable_binder(Name), Blocked)
        )
    ).

%!  fresh_new_name(+Name:atom, ?Term) is semidet.
%   As fresh_name/2, for clauses that version 0.1 compiled.

fresh_new_name(Name, Term) :-
    fresh_name(Name, Term).

%!  fresh_set(+Set, ?Term) is semidet.
%   Each name of Set is fresh for Term.

fresh_set(Set, Term) :-
    (   var(Term)
    ->  tell_set([Term], Set)
    ;   nameless(Term, Variables)
    ->  (   Set = [_, _|_]
        ->  tell_set(Variables, union(Set, [], _))
        ;   tell_set(Variables, Set)
        )
    ;   set_parts(Set, Parts),
        parts_absent(Parts, Term)
    ).

parts_absent([], _).
parts_absent([Part|Parts], Term) :-
    names_absent(Part, Term, Pending),
    tell_pending(Pending),
    parts_absent(Parts, Term).

tell_pending([]).
tell_pending([fresh(Set, Open)|Pending]) :-
    (   nonvar(Open),
        Open = Binder\_,
        var(Binder)
    ->  set_names(Set, Names),
        maplist(fresh_for(Open), Names)
    ;   fresh_set(Set, Open)
    ),
    tell_pending(Pending).

fresh_for(Term, Name) :-
    fresh(Name, Term).

attr_unify_hook(Stored, Value) :-
    stored_set(Stored, Set),
    fresh_set(Set, Value).

%   Solving one part can bind a name variable, so a later part may turn out to
%   be instantiated: both predicates below start by looking again.

under_variable_binder(Name, Abstraction) :-
    (   Abstraction = Binder\Body,
        var(Binder)
    ->  must_be_name(Binder),
        (   ground(Body)
        ->  (   name_absent(Name, Body, _, _)
            ->  true
            ;   Binder = Name
            )
        ;   wait_fresh(Name, Abstraction)
        )
    ;   Abstraction = Name\_
    ->  true
    ;   fresh_name(Name, Abstraction)
    ).

variable_fresh(Name, Part) :-
    (   nonvar(Name)
    ->  fresh_name(Name, Part)
    ;   atom(Part)
    ->  fresh_name(Part, Name)
    ;   var(Part)
    ->  Name \== Part,
        wait_fresh(Name, Part)
    ;   ground(Part)
    ->  free_atoms(Part, Free),
        maplist(variable_fresh(Name), Free)
    ;   Part = Binder\_,
        Binder == Name
    ->  true
    ;   wait_fresh(Name, Part)
    ).

wait_fresh(Name, Term) :-
    (   nonvar(Term),
        closed_by_its_binder(Term)
    ->  true
    ;   term_variables(Name-Term, Variables),
        wait(Variables, fresh(Name, Term), nominal:'#'(Name, Term)),
        maplist(notice, Variables)
    ).

closed_by_its_binder(Binder\Body) :-
    var(Binder),
    must_be_name(Binder),
    term_variables(Body, [Only]),
    Only == Binder,
    free_atoms(Body, []).

attribute_goals(Variable) -->
    residual_goals(Variable).
