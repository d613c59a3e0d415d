:- module(nominal_readable,
          [ readable_term/2,
            readable_term/3,
            has_generated_name/1
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [generated_name/3, rename_atoms/3, swaps_permutation/2,
                               term_atoms/2]).
:- autoload(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3, partition/4]).
:- autoload(library(assoc), [empty_assoc/1, get_assoc/3, get_assoc/5, list_to_assoc/2,
                             put_assoc/4]).
:- autoload(library(lists), [append/3, is_set/1, list_to_set/2, member/2, reverse/2]).
:- autoload(library(pairs), [pairs_keys_values/3]).
:- autoload(library(terms), [term_size/2]).

/** <module> Short names for generated ones

A generated name is shown as its hint, unless it would then be confused with another
atom: one would capture the other, or both are free. In that case it gets a suffix, and
a spelling that nothing else in the term has. Each atom has a record

    name(Atom, Hint, Suffixed, Free, Short)

The Hint of a written atom is the atom, and its Suffixed is `no`. For the others Suffixed
gets bound to `yes` at a clash. Free is bound for a name that is free or is bound above a
hole, since the hole may stand elsewhere too.
*/

%!  has_generated_name(@Term) is semidet.
%   Term must be acyclic.

has_generated_name(Term) :-
    term_atoms(Term, Atoms),
    member(Atom, Atoms),
    is_generated(Atom),
    !.

is_generated(Atom) :-
    generated_name(Atom, _, _).

%!  readable_term(@Term, -Readable) is det.
%!  readable_term(@Term, +Reserved:list(atom), -Readable) is det.
%   No generated name is shown as one of Reserved. Term need not be a well-formed
%   nominal term.

readable_term(Term, Readable) :-
    readable_term(Term, [], Readable).

readable_term(Term, Reserved, Readable) :-
    term_atoms(Term, Backwards),
    reverse(Backwards, Occurrences),
    list_to_set(Occurrences, Atoms),
    maplist(record, Atoms, Names),
    partition(is_written, Names, Written, Generated),
    (   Generated == []
    ->  Readable = Term
    ;   maplist(arg(2), Names, Hints),
        \+ is_set(Hints),
        scoped(Term, Atoms, Names, Respelled, Uses)
    ->  spell(Written, Generated, Reserved, Uses),
        Readable = Respelled
    ;   maplist(is_free, Names),
        spell(Written, Generated, Reserved, []),
        maplist(swap, Generated, Swaps),
        swaps_permutation(Swaps, Permutation),
        rename_atoms(Permutation, Term, Readable)
    ).

record(Atom, Name) :-
    (   generated_name(Atom, Hint, _)
    ->  Name = name(Atom, Hint, _, _, _)
    ;   Name = name(Atom, Atom, no, _, Atom)
    ).

is_written(name(_, _, Suffixed, _, _)) :- Suffixed == no.
is_suffixed(name(_, _, Suffixed, _, _)) :- Suffixed == yes.
add_suffix(name(_, _, yes, _, _)).
is_free(name(_, _, _, true, _)).
swap(name(Atom, _, _, _, Short), Atom-Short).

% The walk unfolds shared subterms, so it fails on a term that shares heavily.
scoped(Term, Atoms, Names, Readable, Uses) :-
    pairs_keys_values(Pairs, Atoms, Names),
    list_to_assoc(Pairs, Records),
    empty_assoc(Empty),
    term_size(Term, Cells),
    Limit is 1_000_000+200*Cells,
    call_with_inference_limit(walk(scope(Records, Empty, []), Term, Readable, Uses, []),
                              Limit, Outcome),
    Outcome \== inference_limit_exceeded.

%   walk(+Scope, @Term, -Readable)// is det.
%
%   Lists Name-Rivals for each occurrence, where Rivals are the binders above it that
%   have its hint, innermost first. In scope(Records, ByHint, Binders), Records has
%   bound(Name) for a bound atom, ByHint has the Rivals, and Binders has Name-Seen for all.

walk(Scope, Term, Readable) -->
    { Scope = scope(Records0, ByHint0, Binders) },
    (   { var(Term) }
    ->  { Readable = Term, above_hole(Binders) }
    ;   { atom(Term) }
    ->  { get_assoc(Term, Records0, Record),
          ( Record = bound(Name) -> true ; Name = Record, is_free(Name) ),
          Name = name(_, Hint, _, _, Readable),
          binders_with(Hint, ByHint0, Rivals)
        },
        [Name-Rivals]
    ;   { Term = Atom\Body, atom(Atom) }
    ->  { get_assoc(Atom, Records0, Record, Records, bound(Name)),
          ( Record = bound(Name) -> true ; Name = Record ),
          Name = name(_, Hint, _, _, Short),
          binders_with(Hint, ByHint0, Rivals),
          put_assoc(Hint, ByHint0, [Name|Rivals], ByHint),
          Readable = Short\Inner
        },
        walk(scope(Records, ByHint, [Name-_|Binders]), Body, Inner)
    ;   { Term = [Head|Tail] }
    ->  { Readable = [First|Rest] },
        walk(Scope, Head, First),
        walk(Scope, Tail, Rest)
    ;   { is_dict(Term) }
    ->  { dict_pairs(Term, Tag, Pairs), pairs_keys_values(Pairs, Keys, Values) },
        walk(Scope, Values, Readables),
        { pairs_keys_values(Entries, Keys, Readables), dict_pairs(Readable, Tag, Entries) }
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Functor, Arguments) },
        foldl(walk(Scope), Arguments, Readables),
        { compound_name_arguments(Readable, Functor, Readables) }
    ;   { Readable = Term }
    ).

binders_with(Hint, ByHint, Binders) :-
    ( get_assoc(Hint, ByHint, Found) -> Binders = Found ; Binders = [] ).

above_hole([Name-Seen|Binders]), var(Seen) =>
    Seen = true,
    is_free(Name),
    above_hole(Binders).
above_hole(_) =>
    true.

% A generated binder gives way to the name that it would capture, and a written one does not.
avoid_capture(Name-Rivals) :-
    (   is_suffixed(Name)
    ->  true
    ;   first_kept(Rivals, Name, Kept),
        ( Kept = [Binder|_], \+ same_term(Binder, Name) -> add_suffix(Name) ; true )
    ).

% Rivals that get a suffix are cut out of the list, so that none is passed often.
first_kept(Rivals, Name, Rest) :-
    (   Rivals = [Rival|Outer],
        \+ same_term(Rival, Name),
        add_suffix(Rival)
    ->  first_kept(Outer, Name, Rest),
        setarg(2, Rivals, Rest)
    ;   Rest = Rivals
    ).

%   spell(+Written:list, +Generated:list, +Reserved:list(atom), +Uses:list(pair)) is det.
%   Bind each Short. Of the free names with one hint, the first keeps it.

spell(Written, Generated, Reserved, Uses) :-
    empty_assoc(Empty),
    foldl(use, Reserved, Empty, Forbidden),
    append(Written, Generated, Names),
    foldl(claim_hint(Forbidden), Names, Empty, _),
    maplist(avoid_capture, Uses),
    partition(is_suffixed, Names, Suffixed, Plain),
    foldl(keep_hint, Plain, Forbidden, Used),
    foldl(choose_suffix, Suffixed, Used-Empty, _).

use(Atom, Used0, Used) :-
    put_assoc(Atom, Used0, true, Used).

claim_hint(Forbidden, Name, Claimed0, Claimed) :-
    Name = name(_, Hint, _, Free, _),
    (   ( get_assoc(Hint, Forbidden, _) ; Free == true, get_assoc(Hint, Claimed0, _) ),
        add_suffix(Name)
    ->  Claimed = Claimed0
    ;   Free == true,
        \+ is_suffixed(Name)
    ->  use(Hint, Claimed0, Claimed)
    ;   Claimed = Claimed0
    ).

keep_hint(name(_, Hint, _, _, Hint), Used0, Used) :-
    use(Hint, Used0, Used).

% Tried maps each hint to the last number that it was given.
choose_suffix(name(_, Hint, _, _, Short), Used0-Tried0, Used-Tried) :-
    ( get_assoc(Hint, Tried0, First) -> true ; First = 1 ),
    between(First, inf, Number),
    atom_concat(Hint, Number, Short),
    \+ get_assoc(Short, Used0, _),
    !,
    use(Short, Used0, Used),
    put_assoc(Hint, Tried0, Number, Tried).
