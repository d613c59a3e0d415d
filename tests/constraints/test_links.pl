:- module(test_links, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).

:- begin_tests(links).

test(occurrences_share_one_image) :-
    swap_names(a, b, f(X, g(X)), f(Y, g(Z))),
    Y == Z.
test(occurs_check_across_two_components, fail) :-
    f(a\X, c\Y) ~= f(b\f(Y), d\f(X)).
test(occurs_check_when_bound_in_one_step, fail) :-
    a\X ~= b\X1,
    a\Y ~= b\Y1,
    [X, Y] = [f(Y1), f(X1)].
test(occurs_check_when_aliased_in_the_same_step, fail) :-
    a\X ~= b\X1,
    a\Y ~= b\Y1,
    [X, Y] = [f(Y1), X1].
test(cycle_of_three, [forall(member(Name-Ok, [a-false, b-false, c-true]))]) :-
    swap_names(a, b, X, Y),
    swap_names(b, c, Y, Z),
    swap_names(b, c, Z, X),
    ( X = f(Name) -> Ok == true ; Ok == false ).
test(frozen_goals_see_the_whole_component_bound, Seen == f(c)) :-
    swap_names(a, b, X, Y),
    swap_names(b, c, Y, Z),
    freeze(Y, duplicate_term(Z, Seen)),
    X = f(a).
test(long_chain_leaves_no_choice_point, Last == a) :-
    length(Xs, 2000),
    foldl([X, Y, X]>>swap_names(a, b, Y, X), Xs, First, Last),
    First = a.
test(images_of_a_shared_term_are_shared) :-
    T = f(b),
    a\[X, Y, T1, T1] ~= b\[T, T, U, V],
    T1 = g(a),
    same_term(X, Y),
    X-U-V == f(a)-g(b)-g(b).

:- end_tests(links).
