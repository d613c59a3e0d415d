:- module(test_dynamic_clauses, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module('../support/random_problems').
:- use_module('../support/trials').

:- nominal_type label is name.
:- nominal_type jump ---> goto(label).

:- nominal_pred fact/1, fact/2, depth/2, fixed/1, field/2 as generative, sorted(jump).
:- dynamic fact/1, fact/2, depth/2, field/2, sorted/1.

depth(var(_), 0).
depth(lam(x\M), s(N)) :- depth(M, N).

field(Dict, x\Value) :- Value = Dict.key.

fixed(x\x).

clean :-
    retractall(fact(_)),
    retractall(fact(_, _)).

rules(Head, Count) :-
    aggregate_all(count, nominal_registry:source_rule(Head, test_dynamic_clauses, _, _), Count).

% Calling, inspecting and retracting a fact are all unification with a copy of it.
random_case(Goal-Stored-Query) :-
    Pool = pool([a,b,c], Variables),
    Variables = [_,_],
    random_goal(Pool, Goal),
    random_term(Pool, 3, Stored),
    copy_term(Variables-Stored, Others-Copy),
    lookalike(pool([a,b,c], Others), Copy, Query).

check_case(Goal-Stored-Query, Outcome) :-
    clean,
    Names = [a,b,c],
    (   ( Goal = (X = Y) -> X ~= Y ; Goal )
    ->  alpha_assertz(fact(Stored, Names)),
        copy_term(Stored, Copy),
        truth(Copy ~= Query, Outcome),
        forall(member(Use, [fact(Query, _), alpha_clause(fact(Query, _), true),
                            alpha_retract(fact(Query, _))]),
               truth(Use, Outcome)),
        truth(\+ fact(_, _), Outcome)
    ;   Outcome = unsolvable
    ).

:- begin_tests(dynamic_clauses, [cleanup(clean)]).

test(agrees_with_unification, Common == [false, true, unsolvable]) :-
    trials(1, 200, random_case, check_case, Outcomes),
    pairs_keys(Outcomes, Common).

test(free_name_of_a_fact_is_kept, [setup(clean), Name == a]) :-
    alpha_assertz(fact(a\a, a)),
    fact(b\b, Name).

test(constraints_are_kept,
     [ forall(member(Goal, [a # X, alpha_dif(X, a), dif(X, a), freeze(X, X \== a)])),
       setup(clean)
     ]) :-
    \+ \+ ( Goal, alpha_assertz(fact(X)) ),
    \+ fact(a),
    fact(b),
    alpha_retract(fact(Y)),
    \+ Y = a.

test(rule_has_local_names, [setup(clean), Depth == s(s(0))]) :-
    alpha_assertz((fact(G-lam(x\M), s(N)) :- x # G, !, fact([x|G]-M, N))),
    alpha_assertz(fact(_, 0)),
    fact([]-lam(x\lam(x\var(x))), Depth).

test(body_means_alpha_equality, setup(clean)) :-
    alpha_assertz((fact(X, Y) :- X = Y)),
    fact(a\a, b\b).

test(order, [setup(clean), all(X == [2, 1])]) :-
    alpha_assertz(fact(1)),
    alpha_asserta(fact(2)),
    fact(X).

test(first_argument_indexing, setup(clean)) :-
    forall(between(1, 50, I), alpha_assertz(fact(I, a\I))),
    fact(7, _),
    alpha_retract(fact(7, _)).

test(retract_a_rule_as_written, [setup(clean), Left == 0]) :-
    alpha_assertz((fact(x\y\M, G) :- x # G, y # G, fact(M, [x,y|G]))),
    \+ alpha_retract((fact(u\v\N, H) :- u # H, v # H, fact(N, [v,u|H]))),
    alpha_retract((fact(u\v\N, H) :- u # H, v # H, fact(N, [u,v|H]))),
    rules(fact(_, _), Left).

test(retractall_binds_nothing, [setup(clean), all(T == [a\b])]) :-
    maplist(alpha_assertz, [fact(a\a), fact(a\b), (fact(b\b) :- fail)]),
    alpha_retractall(fact(c\c)),
    fact(T).

test(clause_from_a_file, true(Name\Inner ~== a\var(a))) :-
    alpha_clause(depth(lam(a\var(a)), s(0)), Body),
    Body = depth(Inner, 0),
    Inner = var(Name),
    Name \== a.

test(retract_and_restore_a_clause_from_a_file, Counts == 1-2) :-
    once(alpha_retract((depth(lam(B), N) :- Body))),
    rules(depth(_, _), Without),
    \+ depth(lam(a\var(a)), _),
    \+ \+ ( copy_term_nat((depth(lam(B), N) :- Body), Clause), alpha_assertz(Clause) ),
    depth(lam(a\lam(b\var(a))), s(s(0))),
    rules(depth(_, _), With),
    Counts = Without-With.

test(clause_of_a_static_predicate, Body == true) :-
    alpha_clause(fixed(a\a), Body).

test(dict_access, true(Term ~== b\1)) :-
    field(_{key:1}, Term),
    rules(field(_, _), 1).

test(plain_database_predicates_stay_in_step, [setup(clean), Counts == [2, 1, 0]]) :-
    Counts = [Both, One, None],
    alpha_assertz(fact(a\a), Reference),
    assertz(fact(a\b)),
    rules(fact(_), Both),
    erase(Reference),
    rules(fact(_), One),
    alpha_retract(fact(c\b)),
    rules(fact(_), None).

test(sorts_are_checked, error(_)) :-
    alpha_assertz(sorted(goto(goto(_)))).

test(static_predicate, [ forall(member(P, [alpha_assertz, alpha_retract, alpha_retractall])),
                         error(permission_error(_, _, _))
                       ]) :-
    call(P, fixed(_)).

test(unbound_clause, [ forall(member(P, [alpha_assertz, alpha_retract, alpha_retractall])),
                       error(instantiation_error)
                     ]) :-
    call(P, _).

:- end_tests(dynamic_clauses).
