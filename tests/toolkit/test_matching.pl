:- module(test_matching, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(library(nominal/equivariant)).
:- use_module('../support/ground_terms').
:- use_module('../support/reference', [reference_permute/3]).
:- use_module('../support/trials').

:- nominal_const z.

:- begin_tests(equivariant_match).

test(cheney_example_5, Result == var(a)) :-
    equivariant_match(subst(var(a), T, a), subst(var(b), var(a), b), Q),
    permute_names(Q, T, Result).

test(permutation_takes_pattern_to_term, Image == f(d, c)) :-
    equivariant_match(f(a, b), f(c, d), Q),
    permute_names(Q, f(b, a), Image).

test(names_correspond_one_to_one,
     [forall(member(P-G, [f(a,a)-f(b,c), f(a,b)-f(c,c), (a\b)-(c\c), (a\a)-(c\d)])), fail]) :-
    equivariant_match(P, G, _).

test(constants_are_fixed, [forall(member(P-G, [z-a, a-z, f(a\X,X)-f(b\b,z)])), fail]) :-
    equivariant_match(P, G, _).

test(variable_takes_constant, X == g(z)) :-
    equivariant_match(f(a, X), f(b, g(z)), _).

test(other_leaves_are_compared, X == g([], "s", 1r3, h())) :-
    equivariant_match(f(1, [], h(), X), f(1, [], h(), g([], "s", 1r3, h())), _),
    \+ equivariant_match(1, 1.0, _),
    \+ equivariant_match([], a, _),
    \+ equivariant_match(a, [], _),
    \+ equivariant_match(h(), h, _).

test(dict_labels_are_not_names, Tag-X == t-a) :-
    equivariant_match(a\Tag{k:X}, k\t{k:k}, _),
    \+ equivariant_match(t{k:1}, t{j:1}, _),
    \+ equivariant_match(t{k:1}, u{k:1}, _).

test(repeat_forces_a_binder, X-Image == g(a)-c) :-
    equivariant_match(f(a\X, X), f(b\g(b), g(c)), Q),
    permute_names(Q, a, Image).

test(answer_is_most_general, Names == [b, c]) :-
    equivariant_match(a\X, b\c, _),
    findall(X, member(X, [a, b, c, z, g(b)]), Names).

test(binder_in_a_value_captures_nothing, true(X ~== c\f(c, a))) :-
    equivariant_match(a\X, b\a\f(a, b), _).

test(variable_binders, Pairs == [a-b, b-a]) :-
    equivariant_match(A\B\X, c\d\c, _),
    X == A,
    findall(A-B, (member(A, [a, b]), member(B, [a, b])), Pairs).

test(variable_binder_is_forced, A == a) :-
    equivariant_match(A\a, b\b, _).

test(variable_binder_takes_only_a_name, fail) :-
    equivariant_match(f(A\z, A), f(a\z, g(a)), _).

test(earlier_freshness_holds) :-
    a # X,
    \+ equivariant_match(f(a, X), f(b, g(b)), _),
    equivariant_match(f(a, X), f(b, g(a)), _).

test(given_permutation, X == g(a, b)) :-
    \+ equivariant_match(f(a, _), f(b, c), []),
    equivariant_match(f(a, X), f(b, g(b, a)), [a-b]).

test(constrained_permutation, X == a) :-
    permute_names(Q, a, b),
    \+ equivariant_match(a, c, Q),
    \+ equivariant_match(c, b, Q),
    equivariant_match(X, b, Q).

test(shared_under_binders) :-
    iterated(200, [S, f(a\S, b\S)]>>true, g(c, X), Pattern),
    iterated(200, [T, f(d\T, e\T)]>>true, g(a, h(b)), Ground),
    equivariant_match(Pattern, Ground, Q),
    permute_names(Q, c-X, Image),
    Image == a-h(b).

test(shared_value_stays_shared, true(Cells < 2000)) :-
    iterated(200, [S, f(S, S)]>>true, a, One),
    iterated(200, [T, f(T, T)]>>true, b, Other),
    \+ equivariant_match(f(X, X), f(One, Other), _),
    equivariant_match(f(c\X, X), f(a\One, Other), _),
    term_size(X, Cells).

test(deep_terms, Image == k) :-
    numbered_names(a, 5000, As),
    numbered_names(b, 5000, Bs),
    foldl([A, S, A\f(A, S)]>>true, As, X, Pattern),
    foldl([B, T, B\f(B, T)]>>true, Bs, k, Ground),
    equivariant_match(Pattern, Ground, Q),
    permute_names(Q, X, Image).

test(term_must_be_ground, error(instantiation_error)) :-
    equivariant_match(f(a), g(_), _).

test(binder_must_be_a_name,
     [forall(member(P-G, [(1\a)-b, b-f(1\a)])), error(type_error(name, 1))]) :-
    equivariant_match(P, G, _).

test(cycle, [forall(member(P-G, [C-a, a-C])), error(type_error(acyclic_term, _))]) :-
    C = f(C),
    equivariant_match(P, G, _).

test(permutation_must_be_a_list, error(type_error(list, q))) :-
    equivariant_match(a, f(a), q).

test(agrees_with_brute_force, Common == [match, no_match]) :-
    trials(5, 50, random_problem, agrees, Outcomes),
    common_outcomes(Outcomes, Common).

:- end_tests(equivariant_match).

value(Value) :-
    member(Value, [z, a\a]).
value(Value) :-
    member(Name, [a, b, c]),
    member(Value, [Name, g(Name), d\Name]).

% Half the terms have names changed. Some patterns hold one subterm twice.
random_problem(problem(Pattern, N, Freshness, Ground)) :-
    Nodes = [f/2, f/2, bind([a, b, c, N]), bind([a, b])],
    random_tree(1, [a, b, X, N], Nodes, Shared),
    random_tree(3, [a, b, c, z, X, X, Y, N, Shared, Shared], Nodes, Pattern),
    random_subseq([a-X, b-Y], Freshness, _),
    copy_term(N-X-Y-Pattern, Name-Value1-Value2-Instance),
    random_member(Name, [a, b, c]),
    findall(Value, value(Value), Values),
    random_member(Value1, Values),
    random_member(Value2, Values),
    scrambled(Instance, Scrambled),
    (   maybe
    ->  mapsubterms(perhaps_another_name, Scrambled, Ground)
    ;   Ground = Scrambled
    ).

scrambled(Term, Scrambled) :-
    findall(Swaps, pool_permutation([a, b, c], Swaps), All),
    random_member(Chosen, All),
    reference_permute(Chosen, Term, Scrambled).

perhaps_another_name(Name, Other) :-
    atom(Name),
    maybe(0.3),
    random_member(Other, [a, b, c]).

agrees(Problem, Outcome) :-
    Problem = problem(Pattern, _, Freshness, Ground),
    term_variables(Pattern, Variables),
    findall(Swaps-Variables-Truth, candidate(Problem, Variables, Swaps, Truth), Candidates),
    maplist([Name-Variable]>>(Name # Variable), Freshness),
    forall(member(Swaps-Values-Truth, Candidates),
           expect(truth(( equivariant_match(Pattern, Ground, Swaps), Variables ~= Values ), Truth),
                  given(Swaps, Values, Truth))),
    forall(( member(Swaps-_-true, Candidates), reference_permute(Swaps, a, Image) ),
           expect(( permute_names(Constrained, a, Image),
                    equivariant_match(Pattern, Ground, Constrained)
                  ),
                  lost_answer(a-Image))),
    forall(( member(Image, [a, b]),
             permute_names(Constrained, a, Image),
             equivariant_match(Pattern, Ground, Constrained)
           ),
           expect(label_names(Constrained-Pattern), unsatisfiable(a-Image))),
    (   equivariant_match(Pattern, Ground, Q)
    ->  Outcome = match,
        forall(member(Swaps-Values-Truth, Candidates),
               expect(truth(( Q = Swaps, Variables ~= Values ), Truth),
                      open(Swaps, Values, Truth))),
        expect(\+ \+ permute_names(Q, Pattern, Ground), not_permuted),
        expect(has_witness(Pattern, Ground), no_witness)
    ;   Outcome = no_match,
        expect(\+ memberchk(_-_-true, Candidates), lost_answer)
    ).

candidate(problem(Pattern, N, Freshness, Ground), Variables, Swaps, Truth) :-
    de_bruijn(Ground, Form),
    maplist(valuation(N, Pattern, Ground), Variables),
    pool_permutation([a, b, c], Swaps),
    reference_permute(Swaps, Pattern, Image),
    truth(( de_bruijn(Image, Form), maplist(is_fresh, Freshness) ), Truth).

valuation(N, Pattern, Ground, Variable) :-
    (   Variable == N
    ->  member(Variable, [a, b, c])
    ;   value(Variable)
    ),
    same_shape(Pattern, Ground).

is_fresh(Name-Value) :-
    (   var(Value)
    ->  true
    ;   de_bruijn(Value, Form),
        \+ is_free_in(Name, Form)
    ).

% The pool may be too small to hold a solution, so one is built from new names.
has_witness(Pattern, Ground) :-
    term_variables(Pattern, Open),
    maplist(new_name, Open),
    maplist(de_bruijn, [Pattern, Ground], Forms),
    maplist(up_to_names([z]), Forms, [Left, Right]),
    Left =@= Right.
