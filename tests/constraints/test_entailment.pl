:- module(test_entailment, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).

:- begin_tests(entailment).

test(along_a_chain) :-
    a\X ~= b\Y,
    b\Y ~= c\Z,
    a\X ~== c\Z.
test(freshness_from_a_cycle) :-
    a\X ~= b\Y,
    X = Y,
    swap_names(a, b, X, Z),
    Z ~== X.
test(what_was_just_solved) :-
    S = a\b\f(_, c\_),
    T = d\a\f(_, e\_),
    S ~= T,
    S ~== T.
test(stored_under_another_scope, fail) :-
    a\X ~= b\Y,
    a\X ~== c\Y.
test(name_variable_against_a_compound, fail) :-
    C # [],
    A\f(A) ~== b\C.
test(delayed_goals_do_not_run) :-
    freeze(A, throw(woke)),
    \+ A\f(a) ~== b\f(b),
    \+ alpha_match(f(a), f(A)).
test(linked_is_not_equal, fail) :-
    swap_names(a, b, X, Y),
    X ~== Y.
test(swap_without_freshness, fail) :-
    swap_names(a, b, X, Y),
    a\X ~== b\Y.
test(adds_nothing, Variables == []) :-
    N\N ~== M\M,
    term_attvars(N-M, Variables).
test(variable_binder_may_differ, fail) :-
    _\a ~== b\a.

:- end_tests(entailment).
