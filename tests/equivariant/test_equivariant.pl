:- module(test_equivariant, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(nominal)).
:- use_module(library(nominal/constraints/residuals), [detached_answer/3]).
:- use_module(library(nominal/equivariant)).
:- use_module(library(nominal/equivariant/graph)).

:- nominal_const int.

% Each case as Term-Goals, with numbered variables and the goals in order.
cases(Term, Goal, Cases) :-
    findall(Case, ( call(Goal), shown(Term, Case) ), Cases).

shown(Term, Copy-Goals) :-
    detached_answer(Term, Copy, Qualified),
    numbervars(Copy-Qualified, 0, _),
    convlist(informative, Qualified, Unsorted),
    msort(Unsorted, Goals).

informative(_:Goal0, Goal) :-
    (   Goal0 = (X # Y)
    ->  Y \== [],
        msort([X, Y], [First, Second]),
        Goal = (First # Second)
    ;   Goal0 = permute_names(_:Q, From, To)
    ->  Goal = permute_names(Q, From, To)
    ;   Goal = Goal0
    ).

numbered(Variables) :-
    numbervars(Variables, 0, _).

count(Goal, Count) :-
    aggregate_all(count, Goal, Count).

:- begin_tests(cheney_examples).

test(example_1_swap, Cases == [[A,A,A]-[], [A,B,C]-[A#C, B#C]]) :-
    cases([X,Y,Z], ( Z # [], swap_names(X, Y, Z, Z), label_names(Z) ), Cases),
    numbered([A, B, C]).

test(example_1_freshness,
     Cases == [ [Q,b,C]-[permute_names(Q,a,b)],
                [Q,C,N]-[b#C, C#N, permute_names(Q,a,C)]
              ]) :-
    cases([P,Image,X], ( permute_names(P, a, Image), Image # b\X, label_names(P) ), Cases),
    numbered([Q, C, N]).

test(example_1_matching, fail) :-
    swap_names(a, b, A, SwappedA),
    swap_names(a, b, B, SwappedB),
    equivariant_unify((A,SwappedA,B,SwappedB), (a,b,c,d), _).

test(example_1_most_general, Cases == [[b,Q]-[permute_names(Q,b,d)]]) :-
    cases([A,P], equivariant_unify(f(a\A,b), f(c\d,d), P), Cases),
    numbered(Q).

% The paper's two solutions differ only in where Q takes the bound name.
test(examples_2_and_3, Cases == [[a,B,Q]-[a#B, permute_names(Q,B,c)]]) :-
    cases([X,Y,P], equivariant_unify(a\(X,Y), b\(b,c), P), Cases),
    numbered([B, Q]).

test(examples_2_and_3_cover_both_solutions, [forall(member(Image, [b, d])), B == e]) :-
    equivariant_unify(a\(_,B), b\(b,c), Q),
    permute_names(Q, [a,e], [Image,c]).

test(example_4_by_hand, U == tvar(b)) :-
    equivariant_unify(spec(all(x\T), [x|L], U0), spec(all(a\mono(tvar(a))), [b], U), _),
    spec(T, L, U0) = spec(mono(T1), [], T1).

test(figure_3_first_graph, fail) :-
    normalise_graph([ maps(q,a,A), maps(q,A,b), maps(r,a,B), maps(r,B,C), maps(r,A,C),
                      apart(A,B)
                    ], [], _).

test(figure_3_first_problem, fail) :-
    permute_names(_Q, [a,A], [A,b]),
    permute_names(_R, [a,B,A], [B,C,C]),
    A # B.

test(figure_3_second_graph, [E,B,D,Answers] == [a,C,C,[true,true,true]]) :-
    Questions = [apart(C,a,_), apart(A,a,_), apart(A,C,_)],
    normalise_graph([ maps(q,E,A), maps(q,A,B), apart(A,B), maps(q,B,a), maps(q,A,C),
                      maps(q,C,E), same(C,D), maps(q,D,a)
                    ], Questions, Equations),
    pairs_keys_values(Equations, Same, Same),
    maplist(arg(3), Questions, Answers).

test(figure_3_second_problem, [E,B,D] == [a,C,C]) :-
    A # B,
    equivariant_unify([E,A,B,A,C,D], [A,B,a,C,E,a], Q),
    C = D,
    [A,C,Q] = [b,c,[a-c,a-b]].

:- end_tests(cheney_examples).

:- begin_tests(permutation_graphs).

test(two_names_do_not_collapse, fail) :-
    normalise_graph([maps(q,X,a), maps(q,Y,b), same(X,Y)], [], _).

test(permutations_are_independent, Equations-Answer == []-false) :-
    normalise_graph([maps(q,a,X), maps(r,b,Y)], [apart(X,Y,Answer)], Equations).

test(freshness_crosses_many_limbs, Answer == true) :-
    length(Xs, 200),
    length(Ys, 200),
    foldl(chain_edge, Xs, XEdges, a, X),
    foldl(chain_edge, Ys, YEdges, b, Y),
    append(XEdges, YEdges, Edges),
    normalise_graph(Edges, [apart(X,Y,Answer)], []).

chain_edge(To, maps(q,From,To), From, To).

:- end_tests(permutation_graphs).

:- begin_tests(permutation_variables).

test(function, Y == b) :- permute_names(Q, a, b), permute_names(Q, f(a), f(Y)).
test(injection, X == Y) :- permute_names(_, [X,Y], [a,a]).
test(not_a_function, fail) :- permute_names(Q, a, b), permute_names(Q, a, c).
test(not_an_injection, fail) :- permute_names(_, [a,b], [X,Y]), X = Y.
test(later_binding, Y == b) :- permute_names(_, [a,X], [b,Y]), X = a.
test(later_aliasing, U == V) :- permute_names(_, [X,Y], [U,V]), X = Y.
test(later_term, Y == g(b)) :- permute_names(_, [a,X], [b,Y]), X = g(a).
test(aliased, Y == b) :- permute_names(Q, a, b), permute_names(R, a, Y), Q = R.
test(bound_to_swaps, Y == c) :- permute_names(Q, [a,b], [b,Y]), Q = [a-b,b-c].
test(bound_to_wrong_swaps, fail) :- permute_names(Q, a, b), Q = [a-c].
test(bound_in_part, Y == a) :- permute_names(Q, a, b), Q = [b-c|R], permute_names(R, Y, c).
test(bound_to_no_list, error(type_error(list, swaps))) :- permute_names(Q, a, b), Q = swaps.
test(occurs_check, fail) :- permute_names(_, X, Y), permute_names(_, Y, Z), Z = f(X).
test(image_of_a_name_is_no_term, fail) :- permute_names(_, a, X), X = f(_).

test(constants_are_fixed, X-Y == int-1) :- equivariant_unify(f(int,1), f(X,Y), _).
test(no_name_becomes_a_constant, fail) :- equivariant_unify(a, X, _), X = int.
test(swaps_must_fix_constants, fail) :- equivariant_unify(a, b, Q), Q = [a-b,int-c].
test(constants_are_by_module) :- equivariant_unify(int, a, elsewhere:_).

test(constants_of_a_later_module, fail) :-
    permute_names(elsewhere:Q, int, a),
    permute_names(Q, b, b).

test(goals_keep_the_constants, fail) :-
    equivariant_unify(a, X, _),
    copy_term(X, Y, Goals),
    maplist(call, Goals),
    Y = int.

test(result_is_alpha_equal) :-
    S = f(a, a\g(a,c)),
    T = f(b, d\g(d,b1)),
    equivariant_unify(S, T, Q),
    permute_names(Q, S, Image),
    Image ~== T.

:- end_tests(permutation_variables).

:- begin_tests(labelling).

test(nothing_to_label) :- label_names(f(_, a)).

test(bound_names_make_no_cases, Cases == [Q-[]]) :-
    cases(P, equivariant_unify(a\b\f(a,b), b\c\f(b,c), P), Cases),
    numbered(Q).

test(name_both_free_and_bound, Cases == [Q-[permute_names(Q,a,b)]]) :-
    cases(P, equivariant_unify(f(a,a\a), f(b,c\c), P), Cases),
    numbered(Q).

test(variable_binders_need_no_search, Cases == [[A,B,f(A,B)]-[A#B]]) :-
    cases([X,Y,T], X\Y\T ~= a\b\f(a,b), Cases),
    numbered([A, B]).

test(unknown_terms, Cases == [[A,A,B,B]-[], [A,B,C,D]-[A#B, A#D, swap_names(A,B,D,C)]]) :-
    cases([X,Y,S,T], ( X\S ~= Y\T, label_names(S) ), Cases),
    numbered([A, B, C, D]).

test(one_case_leaves_no_choice_point, A == B) :-
    A # B\A,
    label_names(A).

test(waiting_constraints_without_a_solution) :-
    swap_names(A, B, a, b),
    swap_names(A, B, c, d),
    \+ label_names(A).

test(link_between_names, Names == [a-b, b-a, same]) :-
    findall(Case,
            ( X # [], swap_names(a, b, X, Y), label_names(X),
              ( X == Y -> Case = same ; Case = X-Y )
            ),
            Names).

test(term_variable_that_must_be_a_name, fail) :-
    swap_names(a, b, X, Y),
    a # X, b # X,
    permute_names(_, [X,Y], [c,d]),
    label_names(X).

test(disequation_rules_out_a_case, [A == b]) :-
    swap_names(A, c, b, X),
    alpha_dif(X, b),
    label_names(X).

test(disequation_needs_a_name_in_a_term, Count == 1) :-
    count(( swap_names(A, _, X, Y), alpha_dif(X, Y), label_names(A) ), Count).

test(disequation_cannot_hold, fail) :-
    swap_names(A, B, X, Y),
    alpha_dif(X, Y),
    A # X,
    B # X,
    label_names(X).

test(plain_dif, Count == 1) :-
    count(( swap_names(A, b, c, X), dif(A, c), label_names(X) ), Count).

test(unrelated_contradiction_is_found_at_once, fail) :-
    length(Xs, 40),
    maplist([X]>>swap_names(_, _, a, X), Xs),
    swap_names(A, B, [a,c], [b,d]),
    label_names(Xs-A-B).

test(shared_terms_under_variable_binders, Cases == [c-d]) :-
    tower(100, A, B, S),
    tower(100, c, d, T),
    S ~= T,
    findall(A-B, label_names(S), Cases).

test(shared_ground_terms, X-Y == c-d) :-
    tower(100, a, b, S),
    tower(100, c, d, T),
    equivariant_unify(S, T, Q),
    permute_names(Q, a-b, X-Y).

test(freshness_for_shared_terms, Count == 2) :-
    tower(40, A, _, Term),
    count(( N # f(Term, A\c), label_names(N) ), Count).

test(search_is_interruptible, Limit == time_limit_exceeded) :-
    length(Xs, 40),
    foldl([X, Previous, X]>>swap_names(_, _, Previous, X), Xs, a, _),
    catch(call_with_time_limit(0.05, forall(label_names(Xs), true)), Exception, true),
    functor(Exception, Limit, _).

test(bad_binder, error(type_error(name, 1))) :- equivariant_unify(1\a, b, _).
test(cyclic, error(type_error(acyclic_term, _))) :- T = f(T), equivariant_unify(a, T, _).

tower(0, A, B, g(A,B)) :-
    !.
tower(Height, A, B, Term) :-
    Lower is Height-1,
    tower(Lower, A, B, Shared),
    Term = f(A\Shared, B\Shared).

test(substitution_that_waits_for_names, fail) :-
    A # [x, B],
    alpha_subst(x, y, A, B),
    label_names(A).

test(substitution_that_waits_for_a_term) :-
    alpha_subst(v(x), 0, Hole, f(_)),
    alpha_dif(Hole, b),
    label_names(Hole).

:- end_tests(labelling).
