:- module(nominal_check_pool,
          [ new_pool/1,                 % -Pool
            is_new/2,                   % +Pool, +Values
            offer/4,                    % +Pool, +Size, +Values, :Goal
            pool_member/2               % +Pool, -Values
          ]).
:- use_module(library(apply)).
:- use_module(library(lists), [clumped/2]).
:- use_module('../../nominal', [alpha_hash/2]).
:- use_module(complete, [successful_paths/2]).

:- set_prolog_flag(optimise, true).

/** <module> The random cases that are worth varying

A *feature* of a case is something that its derivations do. For each feature the
pool keeps the smallest case, and it hands out those of rare features most often.

Pool is pool(Paths, Pairs, Tried), and survives backtracking. The shelf Paths has
the features "this clause" and "this clause below those two". Pairs has "this
clause, in one place or more, together with the case's rarest clause".

A shelf is shelf(Count, Taken, Slots). A feature hashes to one of Slots, which holds
slot(Uses, case(Size, Turns, Rarest, Values)). Taken lists the Count filled slots.
*/

:- meta_predicate offer(+, +, +, 0).

%!  new_pool(-Pool) is det.

new_pool(pool(Paths, Pairs, Tried)) :-
    maplist(new_shelf, [Paths, Pairs]),
    trie_new(Tried).

slot_count(32749).

new_shelf(shelf(0, Taken, Slots)) :-
    slot_count(Count),
    functor(Taken, taken, Count),
    functor(Slots, slots, Count).

%!  is_new(+Pool, +Values:ground) is semidet.
%
%   Values have not been tried of late.

is_new(Pool, Values) :-
    arg(3, Pool, Tried),
    alpha_hash(Values, Hash),
    trie_insert(Tried, Hash),
    (   trie_property(Tried, value_count(200_000))
    ->  trie_new(Empty),
        nb_setarg(3, Pool, Empty)
    ;   true
    ).

%!  offer(+Pool, +Size:nonneg, +Values:ground, :Goal) is det.
%
%   Keep Values for the features of Goal, a goal of the watched program.

offer(pool(Paths, Pairs, _), Size, Values, Goal) :-
    (   successful_paths(Goal, Taken),
        duplicate_term(case(Size, 0, 0, Values), Entry),
        sort(Taken, Distinct),
        maplist(keep_path(Paths, Entry), Distinct, Numbers),
        msort(Numbers, Sorted),
        clumped(Sorted, Counts),
        maplist(keep_clause(Paths, Entry), Counts, Rarities),
        keysort(Rarities, [_-Rarest|_])
    ->  nb_setarg(3, Entry, Rarest),
        maplist(keep_pair(Pairs, Entry, Rarest), Counts)
    ;   true
    ).

keep_path(Paths, Entry, Path, Number) :-
    keep(Paths, Entry, Path, _),
    Number is Path /\ 0xffff.

keep_clause(Paths, Entry, Number-_, Uses-Number) :-
    keep(Paths, Entry, Number, Uses).

keep_pair(Pairs, Entry, Rarest, Number-Count) :-
    Feature is Rarest*997 + 2*Number + min(Count, 2),
    keep(Pairs, Entry, Feature, _).

keep(Shelf, Entry, Feature, Uses) :-
    Shelf = shelf(Count, Taken, Slots),
    slot_index(Feature, Index),
    arg(Index, Slots, Slot),
    (   var(Slot)
    ->  Uses = 1,
        Next is Count + 1,
        nb_setarg(1, Shelf, Next),
        nb_setarg(Next, Taken, Index),
        duplicate_term(slot(Uses, none), New),
        nb_linkarg(2, New, Entry),
        nb_linkarg(Index, Slots, New)
    ;   Slot = slot(Uses0, case(Smallest, _, _, _)),
        Uses is Uses0 + 1,
        nb_setarg(1, Slot, Uses),
        arg(1, Entry, Size),
        ( Size =< Smallest -> nb_linkarg(2, Slot, Entry) ; true )
    ).

slot_index(Feature, Index) :-
    slot_count(Count),
    Index is 1 + Feature mod Count.

%!  pool_member(+Pool, -Values) is semidet.
%
%   The best of some slots at random: rare, small, and not yet chosen often. A pair is
%   as rare as its rarer clause.

pool_member(pool(Paths, Pairs, _), Values) :-
    \+ arg(1, Pairs, 0),
    length(Drawn, 24),
    (   random(3) =:= 0
    ->  maplist(draw(Paths, own), Drawn)
    ;   maplist(draw(Pairs, Paths), Drawn)
    ),
    keysort(Drawn, [_-Entry|_]),
    Entry = case(_, Turns0, _, Values),
    Turns is Turns0 + 1,
    nb_setarg(2, Entry, Turns).

draw(shelf(Count, Taken, Slots), Rarity, Cost-Entry) :-
    Nth is 1 + random(Count),
    arg(Nth, Taken, Index),
    arg(Index, Slots, slot(Own, Entry)),
    Entry = case(Size, Turns, Rarest, _),
    (   Rarity = shelf(_, _, Clauses)
    ->  slot_index(Rarest, Clause),
        arg(Clause, Clauses, slot(Uses, _))
    ;   Uses = Own
    ),
    Cost is (Turns + 2) ** 0.6 * (Uses + 10) * (Size + 2) ** 3.
