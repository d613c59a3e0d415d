:- module(test_disequality, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module('../support/random_problems').
:- use_module('../support/reference').
:- use_module('../support/trials').

:- nominal_pred apart/2.

apart(X, Y) :- dif(X, Y).

% Goals that often make the sides equal: those of their unifier, and some others.
random_case(case(S, T, Before, After)) :-
    Pool = pool([a,b,c], [_,_,_]),
    random_term(Pool, 3, S),
    lookalike(Pool, S, T),
    (   alpha_unifiable(S, T, Unifier)
    ->  true
    ;   Unifier = []
    ),
    exclude([_]>>maybe(0.15), Unifier, Kept),
    random_goal(Pool, Other),
    random_permutation([Other|Kept], Goals),
    random_subseq(Goals, Before, After).

check_case(case(S, T, Before, After), Outcome) :-
    append(Before, After, Goals),
    (   \+ reference_solution([], Goals, _)
    ->  Outcome = unsolvable
    ;   truth(\+ reference_entails(Goals, S ~= T), Outcome),
        truth(( maplist(post, Before), alpha_dif(S, T), maplist(post, After) ), Outcome)
    ).

random_instance(S-T-Bindings) :-
    Pool = pool([a,b,N,M], [X]),
    random_term(Pool, 3, S),
    lookalike(Pool, S, T),
    maplist([Name]>>random_member(Name, [a,b,c]), [A,B,C]),
    random_permutation([N = A, M = B, X = C], Bindings).

check_instance(S-T-Bindings, Outcome) :-
    truth(( maplist(call, Bindings), \+ reference_entails([], S ~= T) ), Outcome),
    truth(( alpha_dif(S, T), maplist(call, Bindings) ), Outcome).

post(S = T) :- !, S ~= T.
post(Goal) :- call(Goal).

% The inferences that it takes to build Wanted cell by cell, under a disequality.
piecewise_cost(Shape, Length, Cost) :-
    numlist(1, Length, Numbers),
    foldl(Shape, Numbers, end, Wanted),
    alpha_dif(a\Term, b\Wanted),
    statistics(inferences, Before),
    reverse(Numbers, Backwards),
    foldl(grow(Shape), Backwards, Term, Hole),
    statistics(inferences, After),
    \+ Hole = end,
    Cost is After-Before.

elementwise_cost(Length, Cost) :-
    numlist(1, Length, Numbers),
    same_length(Numbers, Variables),
    statistics(inferences, Before),
    alpha_dif(a\Variables, b\Numbers),
    \+ maplist(=, Variables, Numbers),
    statistics(inferences, After),
    Cost is After-Before.

grow(Shape, Number, Term, Hole) :-
    call(Shape, Number, Hole, Piece),
    Term = Piece.

cell(Number, Rest, [Number|Rest]).
binder(Number, Body, Term) :- atom_concat(x, Number, Name), Term = Name\f(Name,Body).

doubled(0, Term, Term) :- !.
doubled(Levels, Inner, Term) :-
    Left is Levels-1,
    doubled(Left, f(a\Inner,b\Inner), Term).

:- begin_tests(disequality).

test(agrees_with_reference, Common == [false, true, unsolvable]) :-
    trials(1, 400, random_case, check_case, Outcomes),
    pairs_keys(Outcomes, Common).

test(dif_in_a_nominal_clause, fail) :-
    apart(a\X, b\b),
    X = a.

test(later_freshness) :-
    alpha_dif(a\X, b\X),
    a # X,
    \+ b # X,
    X = f(Y),
    \+ b # Y.

test(later_freshness_through_a_new_link) :-
    alpha_dif(a\X, b\X),
    a # X,
    swap_names(b, c, X, Y),
    \+ c # Y.

test(later_freshness_for_many_variables) :-
    length(Others, 20),
    a # [X|Others],
    alpha_dif(a\X, b\X),
    c # [X|Others],
    \+ b # [X|Others].

test(later_chain_of_links) :-
    alpha_dif(X, Y),
    swap_names(a, b, X, U),
    swap_names(a, b, Y, V),
    \+ U = V,
    swap_names(c, d, U, W),
    \+ swap_names(c, d, W, V).

test(name_variables) :-
    alpha_dif(N\f(N,X), a\f(a,c)),
    X = c,
    N = c.

test(name_variable_bound_later, fail) :-
    alpha_dif(N\f(N,X), a\f(a,c)),
    X = c,
    N = b.

test(one_residual_goal, Goals =@= [nominal:alpha_dif(f(X,Y,a\Z), f(1,2,b\Z))]) :-
    alpha_dif(f(X0,Y0,a\Z0), f(1,2,b\Z0)),
    copy_term(X0-Y0-Z0, X-Y-Z, Goals).

test(nothing_remains_once_decided, Goals == []) :-
    alpha_dif(f(X,Y,a\Z), f(1,2,b\Z)),
    X = 2,
    copy_term(Y-Z, _, Goals).

test(copy_is_independent) :-
    alpha_dif(X-Y, 1-2),
    copy_term(X-Y, U-V),
    U = 1,
    X = 2,
    Y = 2,
    \+ V = 2.

test(wakes_no_other_goal) :-
    freeze(X, throw(woken)),
    alpha_dif(X, a).

test(cycle_made_later, error(type_error(acyclic_term, _))) :-
    alpha_dif(X, Y),
    X = f(X),
    Y = f(Y).

test(piecewise_is_not_quadratic, [forall(member(Shape, [cell, binder])), true(Large < 6*Small)]) :-
    piecewise_cost(Shape, 250, Small),
    piecewise_cost(Shape, 1000, Large).

test(many_variables_bound_one_by_one, true(Large < 6*Small)) :-
    elementwise_cost(1000, Small),
    elementwise_cost(4000, Large).

test(sound_with_name_variables, Common == [false, true]) :-
    trials(2, 100, random_instance, check_instance, Outcomes),
    pairs_keys(Outcomes, Common).

test(shared_terms) :-
    doubled(300, g(X,a), S),
    doubled(300, g(1,a), T),
    alpha_dif(S, T),
    \+ X = 1,
    X = 2.

:- end_tests(disequality).
