:- module(nominal_name_sets,
          [ set_parts/2,
            set_names/2
          ]).
:- use_module(core, [index_names/3]).
:- use_module(permutations, [map_pairs/2]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(pairs), [pairs_keys/2]).
:- autoload(library(lists), [append/3]).

/** <module> The sets of names that are fresh for a variable

    Set ::= []
          | [Name|Set]
          | names(Count, Map)         indexed, made by C
          | union(Set, Set, Index)

Adding a name and uniting two sets take constant time, and many sets are never
looked into. A large one is indexed when it first is. The Index of a union is
unbound until then, so that all who share the union share that work.
*/

%!  set_parts(+Set, -Parts:list) is det.
%   A few sets that C can read, lists or names/2, whose union is Set.

set_parts(Set, Parts) :-
    (   small_parts(Set, 32, _, Names0, [], Indexed, [])
    ->  sort(Names0, Names),
        (   Names == []
        ->  Parts = Indexed
        ;   Parts = [Names|Indexed]
        )
    ;   set_index(Set, Index),
        Parts = [Index]
    ).

small_parts([], Budget, Budget, Names, Names, Indexed, Indexed).
small_parts([Name|Set], Budget0, Budget, [Name|Names0], Names, Indexed0, Indexed) :-
    succ(Budget1, Budget0),
    small_parts(Set, Budget1, Budget, Names0, Names, Indexed0, Indexed).
small_parts(names(Count, Map), Budget, Budget, Names, Names, [names(Count, Map)|Indexed], Indexed).
small_parts(union(Set1, Set2, Index), Budget0, Budget, Names0, Names, Indexed0, Indexed) :-
    succ(Budget1, Budget0),
    (   nonvar(Index)
    ->  small_parts(Index, Budget1, Budget, Names0, Names, Indexed0, Indexed)
    ;   small_parts(Set1, Budget1, Budget2, Names0, Names1, Indexed0, Indexed1),
        small_parts(Set2, Budget2, Budget, Names1, Names, Indexed1, Indexed)
    ).

set_index([], []).
set_index([Name|Set], Index) :-
    list_prefix(Set, Names, Rest),
    set_index(Rest, Index0),
    index_names([Name|Names], Index0, Index).
set_index(names(Count, Map), names(Count, Map)).
set_index(union(Set1, Set2, Index), Index) :-
    (   nonvar(Index)
    ->  true
    ;   set_index(Set1, Index1),
        set_index(Set2, Index2),
        (   same_term(Index1, Index2)
        ->  Index = Index1
        ;   index_count(Index1, Count1),
            index_count(Index2, Count2),
            Count1 < Count2
        ->  add_part(Index1, Index2, Index)
        ;   add_part(Index2, Index1, Index)
        )
    ).

list_prefix(Set, Names, Rest) :-
    (   Set = [Name|Set1]
    ->  Names = [Name|Names1],
        list_prefix(Set1, Names1, Rest)
    ;   Names = [],
        Rest = Set
    ).

index_count([], 0).
index_count(names(Count, _), Count).

add_part(Smaller, Larger, Index) :-
    part_names(Smaller, [], Names),
    index_names(Names, Larger, Index).

%!  set_names(+Set, -Names:ordset(atom)) is det.

set_names(Set, Names) :-
    set_parts(Set, Parts),
    foldl(part_names, Parts, [], Unsorted),
    sort(Unsorted, Names).

part_names(Part, Names0, Names) :-
    (   Part = names(_, Map)
    ->  map_pairs(Map, Pairs),
        pairs_keys(Pairs, Own)
    ;   Own = Part
    ),
    append(Own, Names0, Names).
