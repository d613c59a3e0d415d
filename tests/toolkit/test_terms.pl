:- module(test_terms, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module('../support/random_problems').
:- use_module('../support/reference').
:- use_module('../support/trials').

:- nominal_const zero.

check_free_names(Term, Outcome) :-
    findall(Name,
            ( member(Name, [a,b,c,zero]),
              is_name(Name),
              \+ reference_entails([], Name # Term)
            ),
            Expected),
    free_names(Term, Expected),
    length(Expected, Outcome).

random_pair(Variables, S-T) :-
    Pool = pool([a,b,c], Variables),
    random_term(Pool, 3, S),
    lookalike(Pool, S, T).

random_constrained_pair([Goal]-Pair) :-
    Variables = [_,_,_],
    random_goal(pool([a,b,c], Variables), Goal0),
    (   reference_solution([], [Goal0], _)
    ->  Goal = Goal0
    ;   Goal = ([] ~= [])
    ),
    random_pair(Variables, Pair).

post(S = T) :- !, S ~= T.
post(Goal) :- call(Goal).

% The goals are a unifier, and a most general one; nothing was changed to find them.
check_unifiable(Goals-(S-T), Outcome) :-
    truth(reference_solution([], [S ~= T|Goals], _), Outcome),
    findall(S-T-Unifier, unifier_under(Goals, S, T, Unifier), Found),
    (   Found = [Instance1-Instance2-Unifier]
    ->  Outcome == true,
        reference_solution(S-T, [S ~= T|Goals], Expected),
        copy_term(Instance1-Instance2-Unifier, Sides1-Sides2-Plain, Constraints0),
        maplist([_:Goal, Goal]>>true, Constraints0, Constraints),
        append(Plain, Constraints, All),
        reference_solution(Sides1-Sides2, All, Solution),
        same_solutions(Expected, Solution)
    ;   Outcome == false
    ).

unifier_under(Goals, S, T, Unifier) :-
    maplist(post, Goals),
    copy_term(S-T, Before, Constraints),
    alpha_unifiable(S, T, Unifier),
    copy_term(S-T, After, Remaining),
    Before-Constraints =@= After-Remaining.

% Matching is unification that leaves the most general instance of the term as it was.
random_match(Fresh-Pattern-Term) :-
    Own = [X,Y],
    random_term(pool([a,b,c], Own), 3, Term),
    copy_term(Own-Term, Others-Copy),
    lookalike(pool([a,b,c], Others), Copy, Pattern),
    random_subseq([a#X, b#X, c#X, a#Y, b#Y], Fresh, _).

check_match(Fresh-Pattern-Term, Outcome) :-
    term_variables(Term, Variables),
    reference_solution(Variables, Fresh, Before),
    truth(( reference_solution(Variables, [Pattern ~= Term|Fresh], After),
            same_solutions(Before, After)
          ), Outcome),
    maplist(call, Fresh),
    truth(( alpha_match(Pattern, Term), Pattern ~== Term ), Outcome).

random_ground_list([First|List]) :-
    Pool = pool([a,b], []),
    random_term(Pool, 3, Model),
    length(List, 5),
    maplist(lookalike(Pool, Model), [First|List]).

are_equal(S, T) :-
    reference_entails([], S ~= T).

check_lists([First|List], Outcome) :-
    partition(are_equal(First), List, Equal, Others),
    aggregate_all(count, alpha_member(First, List), Count),
    length(Equal, Count),
    aggregate_all(count, (alpha_select(First, List, Rest), length(Rest, 4)), Count),
    truth(Count > 0, Outcome),
    truth(alpha_memberchk(First, List), Outcome),
    alpha_subtract(List, [First], Others),
    first_of_each(List, Set),
    alpha_list_to_set(List, Set),
    findall(Element, alpha_distinct(Element, member(Element, List)), Set),
    map_list_to_pairs(alpha_canonical, Set, Pairs),
    keysort(Pairs, InOrder),
    pairs_values(InOrder, Sorted),
    alpha_sort(List, Sorted).

first_of_each([], []).
first_of_each([Element|List], [Element|Set]) :-
    exclude(are_equal(Element), List, Others),
    first_of_each(Others, Set).

fresh_for(Name, X, X) :-
    Name # X.

doubled(_, Half, Term) :-
    Term = f(a\Half, b\Half).

takes_a_term(T, Goal) :-
    member(Goal, [ free_names(T, _), alpha_match(_, T), alpha_dif(T, _), alpha_unifiable(1, T, _),
                   alpha_canonical(T, _), alpha_hash(T, _), alpha_member(1, [2,T]),
                   alpha_sort([T], _), alpha_distinct(T-_, true), alpha_assertz(stored(T))
                 ]).

:- begin_tests(terms).

test(is_name, Names == [a, New]) :-
    new_name(New),
    include([Term]>>is_name(Term), [a, zero, [], 1, "a", f(a), _, New], Names).

test(free_names_leave_out_constants_and_labels, Names == [b, v]) :-
    free_names(f(zero, a\a, a\b, tag{key:v}, _), Names).

test(free_names_agree_with_freshness, Common == [0, 1, 2]) :-
    trials(1, 200, random_term(pool([a,b,c,zero], []), 3), check_free_names, Outcomes),
    common_outcomes(Outcomes, Common).

test(match_binds_only_the_pattern, true(X-Y ~== f(a,Z)-Z)) :-
    a # Z, b # Z,
    alpha_match(g(a\X, Y), g(b\f(b,Z), Z)).

test(match_adds_no_freshness, fail) :-
    alpha_match(a\_, b\_).

test(match_passes_on_no_constraint,
     [forall(member(Goal, [a # X, dif(X, a), freeze(X, true)])), fail]) :-
    call(Goal),
    alpha_match(f(X), f(_)).

test(match_with_unbound_binder, Name-Body == a-f(a,Y)) :-
    alpha_match(lam(Name\Body), lam(a\f(a,Y))).

test(match_on_shared_terms, fail) :-
    numlist(1, 300, Levels),
    foldl(doubled, Levels, _\f(a), Pattern),
    foldl(doubled, Levels, a\f(_), Term),
    alpha_match(Pattern, Term).

test(match_agrees_with_reference, Common == [false, true]) :-
    trials(2, 200, random_match, check_match, Outcomes),
    common_outcomes(Outcomes, Common).

test(unifier, Goals == [Z = g(1), swap_names(a,b,Y,X), a#Y]) :-
    alpha_unifiable(f(a\X, Z), f(b\Y, g(1)), Goals),
    term_attvars(X-Y-Z, []).

test(unifier_leaves_out_what_is_known, Goals == []) :-
    a\X ~= b\Y,
    alpha_unifiable(a\X, b\Y, Goals).

test(unifier_wakes_nothing, Goals == [X = a]) :-
    freeze(X, throw(woken)),
    alpha_unifiable(X, a, Goals).

test(unifier_agrees_with_reference, Common == [false, true]) :-
    trials(3, 200, random_constrained_pair, check_unifiable, Outcomes),
    common_outcomes(Outcomes, Common).

test(lists_agree_with_reference, Common == [false, true]) :-
    trials(4, 100, random_ground_list, check_lists, Outcomes),
    pairs_keys(Outcomes, Common).

test(member_unifies, all(X == [a, c])) :-
    alpha_member(a\X, [b\b, b\a, b\c]).

test(select_inserts, List == [a\a, 1]) :-
    once(alpha_select(a\a, List, [1])).

test(set_of_open_terms, Set == [a\X, X, c\X]) :-
    a # X, b # X,
    alpha_list_to_set([a\X, X, b\X, c\X, X], Set).

test(distinct_open_terms, Positions == [1, 3, 4]) :-
    Cases = [a\X-[a,b], b\X-[a,b], b\X-[b], f(X)-[], f(_)-[]],
    findall(Position,
            alpha_distinct(T, ( nth1(Position, Cases, T-Fresh), foldl(fresh_for, Fresh, X, _) )),
            Positions).

test(distinct_keeps_new_names_apart, Count == 4) :-
    aggregate_all(count,
                  alpha_distinct(T, ( member(Rest, [1, 1, _, _]), new_name(N), T = N-Rest )),
                  Count).

test(distinct_is_lazy, X == (a\a)) :-
    once(alpha_distinct(( repeat, X = a\a ))).

test(bad_binder, [forall(takes_a_term(Bad, Goal)), error(type_error(name, 1))]) :-
    Bad = f(1\a),
    call(Goal).

test(cyclic_term, [forall(takes_a_term(Bad, Goal)), error(type_error(acyclic_term, _))]) :-
    Bad = [1|Bad],
    call(Goal).

:- end_tests(terms).
