:- module(test_links, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module('../support/programs').

:- begin_tests(links).

test(answer_is_most_general,
     forall(member(Goal, [ ( b\X ~= N\f(N\C, b\a), X = f(_, G\_), N = c, C = G ),
                           ( swap_names(N, b, f(b\b, d\b), X), X = f(G\_, _), N = G ),
                           ( permute_names(Q, f(c\C, b\a), X), X = f(_\D, G\_), D = G, Q = [] )
                         ]))) :-
    Goal.
test(no_new_name_in_the_answer, X == d\e) :-
    swap_names(N, b, d\b, X),
    N = e.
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

% In a process of its own, since library(clpfd) would rewrite goals in the other tests.
test(domain_reaches_all_linked_variables,
     [condition(slow_tests), Output == "[1,2][1,2][1,2]"]) :-
    run_goal(( use_module(library(nominal)), use_module(library(clpfd)),
               forall(member(Goal, [ ( in(A, '..'(1, 2)), a\n(A) ~= b\n(B) ),
                                     ( a\B ~= b\C, in(A, '..'(1, 2)), c\A ~= d\C ),
                                     ( in(A, '..'(1, 2)), alpha_subst(v(a), 0, n(A), n(B)) )
                                   ]),
                      ( Goal, findall(B, label([B]), Bs), write(Bs) ))
             ), Output).

:- end_tests(links).
