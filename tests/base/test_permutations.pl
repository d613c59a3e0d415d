:- module(test_permutations, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(random)).
:- use_module(library(nominal/base/core)).
:- use_module(library(nominal/base/permutations)).

name_pool(Count, Names) :-
    numlist(1, Count, Numbers),
    maplist(atom_concat(n), Numbers, Names).

:- begin_tests(permutations).

test(chain_is_closed, Swaps == [a-b, b-c]) :-
    pairs_swaps([a-b, b-c], Swaps).
test(cycle_needs_one_swap_less, Swaps == [a-b]) :-
    pairs_swaps([a-b, b-a], Swaps).
test(swaps_that_cancel, Permutation == identity) :-
    swaps_permutation([a-b, c-c, b-a], Permutation).
test(maps_hold_exactly_the_moved_names, [setup(set_random(seed(1))), forall(between(2, 60, Count))]) :-
    name_pool(Count, Names),
    random_permutation(Names, Images),
    pairs_keys_values(All, Names, Images),
    exclude([Name-Name]>>true, All, Moved),
    pairs_swaps(Moved, Swaps),
    permute_names(Swaps, Names, Permuted),
    assertion(Permuted == Images),
    swaps_permutation(Swaps, Permutation),
    permutation_pairs(Permutation, Pairs),
    assertion(permutation(Pairs, Moved)).

:- end_tests(permutations).
