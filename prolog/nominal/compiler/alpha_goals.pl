:- module(nominal_alpha_goals, [alpha_goal/3]).
:- use_module('../base/goals', [map_goals/4]).

/** <module> Goals inside goals

In a meta-call of a nominal clause, `=` and its kin are replaced by name only.
Such a goal may run many times, and bagof/3 would notice a new variable.
*/

alpha_version(=, nominal_solver, unify).
alpha_version(\=, nominal_solver, not_unifiable).
alpha_version(==, nominal_entailment, alpha_equal).
alpha_version(\==, nominal_entailment, not_alpha_equal).
alpha_version(dif, nominal_terms, alpha_dif).

%!  alpha_goal(+Module:atom, ?Goal0, -Goal) is det.
%   Goal is Goal0 with alpha versions in all its goal positions. The qualifier
%   `system:` keeps a goal as it is.

alpha_goal(Module, Goal0, Goal) :-
    map_goals(alpha_closure, place(Module, 0, autoloadable), Goal0, Goal).

alpha_closure(_, Goal0, Goal), ( \+ mentions_equality(Goal0) ; subsumes_term(system:_, Goal0) ) =>
    Goal = Goal0.
alpha_closure(place(_, Extra, _), Goal0, Goal) =>
    integer(Extra),
    functor(Goal0, Name, Given, _),
    Given+Extra =:= 2,
    alpha_version(Name, Home, Alpha),
    Goal0 =.. [_|Arguments],
    Closure =.. [Alpha|Arguments],
    Goal = Home:Closure.

mentions_equality(Term) :-
    (   atom(Term)
    ->  alpha_version(Term, _, _)
    ;   compound(Term),
        (   compound_name_arity(Term, Name, _),
            alpha_version(Name, _, _)
        ->  true
        ;   arg(_, Term, Argument),
            mentions_equality(Argument)
        ->  true
        )
    ).
