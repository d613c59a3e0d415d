:- module(test_name_sets, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(nominal/base/name_sets)).

:- begin_tests(name_sets).

test(small_set_stays_a_list, Parts == [[a, b, c]]) :-
    set_parts([a|union([b, a], [c], _)], Parts).
test(large_set_is_indexed_once, Count == 100) :-
    numlist(1, 100, Numbers),
    maplist(atom_concat(n), Numbers, Names),
    set_parts(union(Names, Names, Index), [Part]),
    Part == Index,
    Index = names(Count, _).
test(shared_unions_are_not_unfolded, Names == [a, b]) :-
    numlist(1, 200, Levels),
    foldl([_, Below, union(Below, [b|Below], _)]>>true, Levels, [a], Set0),
    set_names(Set0, Names).

:- end_tests(name_sets).
