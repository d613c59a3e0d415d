:- module(nominal_readable,
          [ readable_term/2,
            has_generated_name/1
          ]).
:- use_module('../base/core', [generated_name/3, rename_atoms/3, swaps_permutation/2,
                               term_atoms/2]).
:- autoload(library(apply), [foldl/4, foldl/5, partition/4]).
:- autoload(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- autoload(library(lists), [list_to_set/2, member/2, reverse/2]).

/** <module> Short names for generated ones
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
%   From left to right, each generated name becomes the first of its hint, hint1,
%   hint2, ... that is not in use. Term need not be a well-formed nominal term.

readable_term(Term, Readable) :-
    term_atoms(Term, Backwards),
    reverse(Backwards, Occurrences),
    list_to_set(Occurrences, Atoms),
    partition(is_generated, Atoms, Generated, Written),
    (   Generated == []
    ->  Readable = Term
    ;   empty_assoc(Empty),
        foldl(mark_used, Written, Empty, Used),
        foldl(choose, Generated, Swaps, Used-Empty, _),
        swaps_permutation(Swaps, Permutation),
        rename_atoms(Permutation, Term, Readable)
    ).

mark_used(Atom, Used0, Used) :-
    put_assoc(Atom, Used0, true, Used).

% Tried maps each hint to the last number that it was given.
choose(Name, Name-Short, Used0-Tried0, Used-Tried) :-
    generated_name(Name, Hint, _),
    (   get_assoc(Hint, Tried0, First)
    ->  true
    ;   First = 0
    ),
    between(First, inf, Number),
    (   Number =:= 0
    ->  Short = Hint
    ;   atom_concat(Hint, Number, Short)
    ),
    \+ get_assoc(Short, Used0, _),
    !,
    mark_used(Short, Used0, Used),
    put_assoc(Hint, Tried0, Number, Tried).
