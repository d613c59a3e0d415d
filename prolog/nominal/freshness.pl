:- module(nominal_freshness,
          [ fresh/2,
            fresh_name/2,
            fresh_set/2,
            own_fresh_names/2
          ]).
:- use_module(syntax).
:- use_module(core, [name_absent/3, names_absent/3, nameless/2, outer_parts/2, free_atoms/2]).
:- use_module(name_sets).
:- use_module(waiting, [must_be_name/1, wait/3]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(library(apply), [maplist/2]).

/** <module> Freshness constraints

The attribute of a variable is the set of names (name_sets.pl) that must not be
free in its value. What depends on a name variable waits (waiting.pl).
*/

%!  fresh(?Name, ?Term) is semidet.
%   Name # Term.

fresh(Name, Term) :-
    (   atom(Name)
    ->  fresh_name(Name, Term)
    ;   must_be_name(Name),
        outer_parts(Term, Parts0),
        sort(Parts0, Parts),
        maplist(variable_fresh(Name), Parts)
    ).

%!  fresh_name(+Name:atom, ?Term) is semidet.

fresh_name(Name, Term) :-
    (   atomic(Term)
    ->  Name \== Term
    ;   name_absent(Name, Term, Open),
        tell_name(Open, Name)
    ).

tell_name([], _).
tell_name([Open|Rest], Name) :-
    (   get_attr(Open, nominal_freshness, Set)
    ->  (   Set = [Latest|_],
            Latest == Name
        ->  true
        ;   put_attr(Open, nominal_freshness, [Name|Set])
        )
    ;   var(Open)
    ->  put_attr(Open, nominal_freshness, [Name])
    ;   under_variable_binder(Open, Name)
    ),
    tell_name(Rest, Name).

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
        maplist(under_variable_binder(Open), Names)
    ;   fresh_set(Set, Open)
    ),
    tell_pending(Pending).

tell_set([], _).
tell_set([Variable|Variables], Set) :-
    (   get_attr(Variable, nominal_freshness, Old)
    ->  (   same_term(Old, Set)
        ->  true
        ;   put_attr(Variable, nominal_freshness, union(Set, Old, _))
        )
    ;   put_attr(Variable, nominal_freshness, Set)
    ),
    tell_set(Variables, Set).

attr_unify_hook(Set, Value) :-
    fresh_set(Set, Value).

%   Solving one part can bind a name variable, so a later part may turn out to
%   be instantiated: both predicates below start by looking again.

under_variable_binder(Abstraction, Name) :-
    (   Abstraction = Binder\Body,
        var(Binder)
    ->  must_be_name(Binder),
        (   ground(Body)
        ->  (   name_absent(Name, Body, _)
            ->  true
            ;   Binder = Name
            )
        ;   wait_fresh(Name, Abstraction)
        )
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
        wait(Variables, fresh(Name, Term), nominal:'#'(Name, Term))
    ).

closed_by_its_binder(Binder\Body) :-
    var(Binder),
    must_be_name(Binder),
    term_variables(Body, [Only]),
    Only == Binder,
    free_atoms(Body, []).

%!  own_fresh_names(@Variable, -Names:ordset(atom)) is det.
%   The names that were told to Variable itself. Its links may imply more.

own_fresh_names(Variable, Names) :-
    (   get_attr(Variable, nominal_freshness, Set)
    ->  set_names(Set, Names)
    ;   Names = []
    ).

attribute_goals(Variable) -->
    residual_goals(Variable).
