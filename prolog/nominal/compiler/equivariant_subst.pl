:- module(nominal_equivariant_subst,
          [ confined_name/4,
            named_substitutions/6
          ]).
:- use_module('../base/operators').
:- use_module('../base/goals', [conjuncts/2, full_goal/3, goal_parts/4, lambda/4, map_goals/4,
                                shared_lambda/4]).
:- use_module('../equivariant/clause_names', [substitution_parts/4]).
:- use_module(library(apply), [include/3, maplist/3, partition/4]).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [append/3, select/3]).
:- use_module(library(occurs), [contains_var/2, free_of_var/2]).
:- use_module(library(ordsets), [ord_intersection/3, ord_subset/2, ord_union/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(terms), [foldsubterms/5]).

/** <module> alpha_subst in an equivariant clause

That goal would wait for ever for a name variable, so equivariant/clause_names.pl does
its work. It costs least for a confined name, such as x in the rule for beta:

    step(app(lam(x\M), N), R) :- alpha_subst(var(x), N, M, R).

There x and M occur only under the binder x and in what one substitution reads. So x can
stay a new name, and only what the substitution leaves of it must become any name.
*/

%!  confined_name(+Module:atom, +Rule, +Name:var, -Confined) is semidet.
%   Confined is confined(Name, Any, Guarded): Any is to stand for what is left of the
%   local name Name, and the body says that Name is fresh for Guarded.

confined_name(Module, rule(Head, Body, Names), Name, confined(Name, _, Guarded)) :-
    conjuncts(Body, Goals),
    select(Goal, Goals, Others),
    substitution(Module, Goal, Olds, News, Term, Result),
    contains_var(Name, Olds),
    !,
    partition(is_guard(Name), Others, Guards, Rest),
    maplist(arg(2), Guards, Guarded),
    foldsubterms(scope(Name), t(Head, Rest, Guarded, News, Result), Outer, [], Scopes),
    free_of_var(Name, Outer),
    maplist(variable_set, [Names, Scopes, Outer, Olds, Term], [Local, In, Out, InOlds, InTerm]),
    ord_subset(InOlds, Local),
    ord_union(Local, In, Private),
    ord_subset(InTerm, Private),
    ord_intersection(In, Out, Both),
    ord_subset(Both, Local).

substitution(Module, Goal, Olds, News, Term, Result) :-
    nonvar(Goal),
    substitution_parts(Goal, Pairs, Term, Result),
    predicate_property(Module:Goal, implementation_module(nominal)),
    (   is_of_type(list(pair), Pairs)
    ->  pairs_keys_values(Pairs, Olds, News)
    ;   Olds-News = []-Pairs
    ).

is_guard(Name, '#'(Name, _)) => true.
is_guard(_, _) => fail.

scope(Name, Name\Body, Erased, Scopes0, Scopes) => Erased-Scopes = []-[Body|Scopes0].
scope(_, _, _, _, _) => fail.

variable_set(Term, Set) :-
    term_variables(Term, Variables),
    sort(Variables, Set).

%!  named_substitutions(+Module:atom, +Open:list(var), +Confined:list, +Taken:list, ?Body0,
%!                      -Body) is det.
%   Open are the name variables of the clause, and Taken its other names and its atoms.
%   The lambda expressions of Body share the name variables, which library(yall) would copy.

named_substitutions(Module, Open, Confined, Taken, Body0, Body) :-
    maplist(arg(2), Confined, Leftovers),
    append(Open, Leftovers, Names),
    map_goals(named(Open, Confined, others(Names, Taken, Module)),
              place(Module, 0, autoloadable), Body0, Body).

named(Open, Confined, Others, Place, Lambda0, Lambda), lambda(Lambda0, Free, Parameters, _) =>
    goal_parts(Place, Lambda0, [_, goal(Inner, Body0, _)], _),
    map_goals(named(Open, Confined, Others), Inner, Body0, Body),
    arg(1, Others, Names),
    shared_lambda(Free-Names, Parameters, Body, Lambda).
named(Open, Confined, Others, Place, Closure, Named) =>
    full_goal(Place, Closure, Module:Goal),
    substitution(Module, Goal, Olds, _, _, _),
    include(is_replaced(Olds), Confined, Replaced),
    Open-Replaced \== []-[],
    Call = nominal_equivariant_clause_names:substitute(Goal, Open, Replaced, Others),
    (   Goal == Closure
    ->  Named = Call
    ;   Closure =.. Given,
        Goal =.. All,
        append(Given, Added, All),
        shared_lambda(Closure-Others, Added, Call, Named)
    ).

is_replaced(Olds, confined(Name, _, _)) :-
    contains_var(Name, Olds).
