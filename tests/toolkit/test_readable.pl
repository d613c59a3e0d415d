:- module(test_readable, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).

:- begin_tests(readable).

test(left_to_right, T == f(x, x1, k, x)) :-
    new_name(A), new_name(B), new_name(k, K),
    readable_names(f(B, A, K, B), T).
test(avoids_bound_and_free_atoms, T == f(x\x1, x2)) :-
    new_name(A),
    readable_names(f(x\x1, A), T).
test(hints_do_not_clash_with_numbered_ones, T == [x, x1, x11]) :-
    new_name(A), new_name(B), new_name(x1, C),
    readable_names([A, B, C], T).
test(variables_are_shared, T == f(x, V)) :-
    new_name(A),
    readable_names(f(A, V), T).
test(any_term_will_do, T == 1\x) :-
    new_name(A),
    readable_names(1\A, T).

:- end_tests(readable).
