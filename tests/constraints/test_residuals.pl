:- module(test_residuals, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(nominal/constraints/residuals), [detached_answer/3]).

:- nominal_pred reopened/2, fresh_pair/2 as generative.

reopened(x\Body, x\Body).

fresh_pair(x, Term) :- x # Term.

goals(Term, Copy-Goals) :-
    copy_term(Term, Copy, Qualified),
    maplist([nominal:Goal, Goal]>>true, Qualified, Goals).

:- begin_tests(residuals).

test(one_equation, Found =@= [P, Q]-[swap_names(a, b, Q, P), a # Q]) :-
    a\X ~= b\Y,
    goals([X, Y], Found).
test(one_variable, Found =@= P-[a # P, b # P]) :-
    a\X ~= b\X,
    goals(X, Found).
test(repeated_equation_shows_once, Found =@= [P, Q]-[swap_names(a, b, Q, P), a # Q]) :-
    a\X ~= b\Y,
    b\Y ~= a\X,
    goals([X, Y], Found).
test(hidden_variable_shows, Found =@= P-[swap_names(a, b, Q, P), a # Q]) :-
    a\X ~= b\_,
    goals(X, Found).
test(hidden_variable_is_projected_away_for_a_reader, Copy-Goals =@= P-[nominal:(b # P)]) :-
    a\X ~= b\_,
    detached_answer(X, Copy, Goals).
test(hidden_name_is_gone, Found =@= [P, Q]-[swap_names(a, b, P, Q), b # P]) :-
    reopened(a\X, b\Y),
    goals([X, Y], Found).
test(local_name_that_shows_is_kept, Found =@= [Name, P]-[Name # P]) :-
    fresh_pair(Name, X),
    goals([Name, X], Found).
test(requested_name_is_kept, Found =@= P-[Name # P]) :-
    new_name(Name),
    Name # X,
    goals(X, Found).
test(frozen_shows_the_same, Goal == nominal:(a # X)) :-
    a # X,
    frozen(X, Goal).
test(cyclic_neighbour, Goals = [_]) :-
    Cycle = f(Cycle),
    a # X,
    copy_term(X-Cycle, _, Goals).

:- end_tests(residuals).
