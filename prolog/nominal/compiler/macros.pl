:- module(nominal_macros, [expanded_clause/4, expanded_once/4]).
:- use_module('../base/goals').
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(lists), [append/3, member/2, select/3]).

/** <module> The program's goal expansion, ahead of the compiler

What a macro writes is as nominal as the rest of its clause. expand_goal/2 cannot be used
for that: it also moves lambda expressions and closures into ordinary clauses of their own.
So Prolog's expansions of its own predicates are left for the compiled clause.
*/

%!  expanded_clause(+Module:atom, +Clause0, -Clause, -Kept:list) is det.
%   Both are `Head :- Body`. Kept has Name/Arity for each goal that is part of its own
%   expansion, and so must not be expanded again.

expanded_clause(Module, (Head :- Body0), (Head :- Body), Kept) :-
    mark_used(Head),
    ( hook(Module, _, _, _) -> Lookup = autoloadable ; Lookup = loaded ),
    phrase(expanded([], goal(place(Module, 0, Lookup), Body0, Body)), Kept),
    term_variables(Head-Body0-Body, Variables),
    maplist(unmark, Variables).

expanded(_, term(Term, Term)) -->
    !.
expanded(Done, goal(Place, Goal0, Goal)) -->
    (   { select(Same, Done, Others), Same == Goal0 }
    ->  { functor(Goal0, Name, Arity, _) },
        [Name/Arity],
        expanded_parts(Others, Place, Goal0, Goal)
    ;   { Place = place(Module, Extra, Lookup),
          integer(Extra),
          callable(Goal0),
          Goal0 \= _:_,
          length(Added, Extra),
          extended(Goal0, Added, Whole),
          mark_used(Added),
          macro(Module, Whole, Written)
        }
    ->  expanded([Whole|Done], goal(place(Module, 0, Lookup), Written, Body)),
        { maplist(unmark, Added),
          replacement(Added, Goal0, Body, Goal)
        }
    ;   expanded_parts(Done, Place, Goal0, Goal)
    ).

expanded_parts(Done, Place, Goal0, Goal) -->
    { goal_parts(Place, Goal0, Parts, Goal1),
      ( nonvar(Goal0), ( is_control(Goal0) ; Goal0 = _:_ ) -> true ; mark_used(Goal0) )
    },
    foldl(expanded(Done), Parts),
    { existential(Place, Goal0, Goal1, Goal) }.

macro(Module, Goal0, Goal) :-
    hook(Module, Goal0, Goal, Owner:Hook),
    \+ ( Owner == system, is_prologs_own(Module:Goal0) ),
    (   current_prolog_flag(sandboxed_load, true)
    ->  catch(ignore(prolog:sandbox_allowed_expansion(Owner:Hook)), error(_, _), fail)
    ;   true
    ),
    call(Owner:Hook),
    Goal0 \== Goal,
    !.

hook(Module, Goal0, Goal, Owner:Hook) :-
    default_module(Module, Owner),
    member(Hook, [goal_expansion(Goal0, _, Goal, _), goal_expansion(Goal0, Goal)]),
    current_predicate(_, Owner:Hook),
    predicate_property(Owner:Hook, implementation_module(Owner)),
    \+ predicate_property(Owner:Hook, number_of_clauses(0)).

is_prologs_own(Goal) :-
    predicate_property(Goal, implementation_module(Home)),
    \+ ( module_property(Home, class(Class)), memberchk(Class, [user, test, temporary]) ).

% Left of `;`, only a conditional may become one.
replacement([], Goal0, Body, Goal), nonvar(Body), conditional(Body, _, _, _),
        \+ conditional(Goal0, _, _, _) =>
    Goal = (Body, true).
replacement([], _, Body, Goal) =>
    Goal = Body.
replacement(Added, Closure, Body, Goal) =>
    shared_lambda(Closure, Added, Body, Goal).

% bagof/3 must not range over the variables that a macro brings in.
existential(place(Module, _, _), Goal0, Goal1, Goal) :-
    (   Goal0 \== Goal1,
        predicate_property(Module:Goal0, meta_predicate(Modes)),
        arg(Index, Modes, ^)
    ->  term_variables(Goal0, Old),
        term_variables(Old-Goal1, All),
        append(Old, New, All),
        arg(Index, Goal1, Inner),
        Goal1 =.. Parts,
        Goal =.. Parts,
        setarg(Index, Goal, New^Inner)
    ;   Goal = Goal1
    ).

% For var_property/2, which would take every variable to be fresh.
mark_used(Term) :-
    term_variables(Term, Variables),
    '$expand':mark_vars_non_fresh(Variables).

unmark(Variable) :-
    del_attr(Variable, '$var_info').

%!  expanded_once(+Module:atom, +Kept:list, +Clause0, -Clause) is det.
%   Prolog expands the compiled clause in turn, but does not look into apply/2.

expanded_once(_, [], Clause0, Clause) =>
    Clause = Clause0.
expanded_once(Module, Kept, (Head, Guard0 => Body0), Clause) =>
    Clause = (Head, Guard => Body),
    map_goals(hidden(Kept), place(Module, 0, loaded), (Guard0, Body0), (Guard, Body)).
expanded_once(Module, Kept, Clause0, Clause), Clause0 =.. [Neck, Head, Body0],
        memberchk(Neck, [:-, =>]) =>
    map_goals(hidden(Kept), place(Module, 0, loaded), Body0, Body),
    Clause =.. [Neck, Head, Body].
expanded_once(_, _, Fact, Clause) =>
    Clause = Fact.

hidden(Kept, place(_, 0, _), Goal, apply(Name, Arguments)) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity, Kept),
    \+ ( is_control(Goal) ; Goal == ! ),
    name_arguments(Goal, _, Arguments).
