:- module(nominal_permutations,
          [ inverse/2,
            permutation_pairs/2,
            pairs_swaps/2,
            map_pairs/2
          ]).
:- autoload(library(assoc), [list_to_assoc/2, del_assoc/4]).
:- autoload(library(ordsets), [ord_subtract/3]).
:- autoload(library(pairs), [pairs_keys_values/3]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(lists), [append/3]).

/** <module> Permutations of names

    Permutation ::= identity
                  | swap(A, B)                two different atoms
                  | perm(Image, Preimage)     two maps, made by C
                  | unknown(Unknown)          see unknown_permutations.pl
*/

%!  inverse(+Permutation, -Inverse) is det.
%   Takes constant time.

inverse(swap(A, B), swap(A, B)).
inverse(perm(Image, Preimage), perm(Preimage, Image)).
inverse(unknown(Unknown), unknown(Inverse)) :-
    unknown_inverse(Unknown, Inverse).

unknown_inverse(swap(A, B), swap(A, B)).
unknown_inverse(forward(Q, Module), backward(Q, Module)).
unknown_inverse(backward(Q, Module), forward(Q, Module)).

%!  permutation_pairs(+Permutation, -Pairs:list(pair(atom,atom))) is semidet.
%   Name-Image for each name that moves. Fails for an unknown permutation.

permutation_pairs(identity, []).
permutation_pairs(swap(A, B), [A-B, B-A]).
permutation_pairs(perm(Image, _), Pairs) :-
    map_pairs(Image, Pairs).

%!  map_pairs(+Map, -Pairs:list(pair(atom,atom))) is det.
%   The contents of a map that C made; see c/base/name_map.h.

map_pairs(Map, Pairs) :-
    map_pairs(Map, Pairs, []).

map_pairs([], Pairs, Pairs) :-
    !.
map_pairs(Key-Value, [Key-Value|Pairs], Pairs) :-
    !.
map_pairs(Branch, Pairs0, Pairs) :-
    Branch =.. [_|Children],
    foldl(map_pairs, Children, Pairs0, Pairs).

%!  pairs_swaps(+Pairs:list(pair(atom,atom)), -Swaps:list(pair(atom,atom))) is det.
%   A shortest list of swaps that takes each key of the injection Pairs to its
%   value, and moves no name outside Pairs.

pairs_swaps(Pairs, Swaps) :-
    list_to_assoc(Pairs, Unused),
    pairs_keys_values(Pairs, Keys0, Values0),
    sort(Keys0, Keys),
    sort(Values0, Values),
    ord_subtract(Keys, Values, ChainStarts),
    append(ChainStarts, Keys, Starts),
    foldl(orbit_swaps, Starts, Unused-Swaps, _-[]).

orbit_swaps(Start, State0, State) :-
    orbit_swaps(Start, Start, State0, State).

orbit_swaps(Start, Name, Unused0-Swaps0, State) :-
    (   del_assoc(Name, Unused0, Next, Unused)
    ->  (   Next == Start
        ->  State = Unused-Swaps0
        ;   msort([Name, Next], [A, B]),
            Swaps0 = [A-B|Swaps],
            orbit_swaps(Start, Next, Unused-Swaps, State)
        )
    ;   State = Unused0-Swaps0
    ).
