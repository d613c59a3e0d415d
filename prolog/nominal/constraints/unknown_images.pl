:- module(nominal_unknown_images,
          [ outline/6,
            complete_outline/1
          ]).
:- use_module(apartness, [atoms_apart/3, confine_to_names/1]).
:- use_module('../base/core', [binders/3, canonical_binders/2, free_atoms/2, generated_name/3,
                               local_name/2, outer_parts/2, skeleton/3, term_atoms/2]).
:- use_module(freshness, [fresh_set/2]).
:- use_module(waiting, [must_be_name/1, name_kind/2]).
:- use_module(library(lists), [append/3]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3,
                               partition/4]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).

/** <module> The image of a term under any permutation

Whatever the permutation, the image has the shape of the term and a new variable
for each leaf. Up to alpha it does not matter where a name goes that is only ever
bound. Such a name becomes a new one, so that the image has a known binder there
and no case ever has to be made of it.

The new name must be fresh for the unknown leaves in its scope. If the answer showed
it, those could never take that one value, and the answer would not be most general.
So under a swap of the user's the binder is then a leaf like any other. A permutation
variable or a name of an equivariant clause has local names, as any clause has.
*/

%!  outline(+Unknown, +Term:compound, @Target, -Image, -Leaves:list(pair), -Rest) is det.
%   Image is Term permuted once each From-To of Leaves is, and Rest is completed.
%   It is then to be unified with Target. Rest is `none` if Term has no abstraction.

outline(Unknown, Term, Target, Image, Leaves, Rest) :-
    abstractions(Term, Abstractions),
    (   Abstractions == []
    ->  leaf_pairs(Term, Image, Leaves),
        Rest = none
    ;   scopes(Term, Abstractions, Scopes),
        (   worth_renaming(Scopes)
        ->  canonical_binders(Term, Variant),
            abstractions(Variant, Renamed),
            scopes(Variant, Renamed, Simpler)
        ;   Variant-Simpler = Term-Scopes
        ),
        (   new_name_would_show(Unknown, Simpler, Term, Target)
        ->  arg(1, Scopes, Binders),
            scoped_outline(Term, scopes(Binders, [], [], [], _), Image, Leaves, Rest)
        ;   scoped_outline(Variant, Simpler, Image, Leaves, Rest)
        )
    ).

new_name_would_show(swap(A, B), scopes(_, Bound, Scoped, _, _), Term, Target) :-
    Bound \== [],
    \+ name_kind(A, clause_name),
    \+ name_kind(B, clause_name),
    (   ground(Scoped)
    ->  ord_subtract(Scoped, Bound, Free),
        foldl(atoms_apart, [A, B], Free, Fixed),
        Fixed \== Free,
        \+ ground(Target),
        \+ \+ hole_faces_abstraction(Target, Term)
    ;   true
    ).

hole_faces_abstraction(Target, Term) :-
    skeleton(Target, Shape, Leaves),
    skeleton(Term, Other, _),
    Shape = Other,
    acyclic_term(Shape),
    include(is_hole, Leaves, Holes),
    pairs_values(Holes, Parts),
    abstractions(Parts, [_|_]).

is_hole(Leaf-_) :-
    var(Leaf).

abstractions(Term, Abstractions) :-
    outer_parts(Term, Parts),
    include(compound, Parts, Abstractions).

%   scopes(+Term, +Abstractions, -Scopes) is det.
%
%   Scopes is scopes(Binders, Bound, Scoped, NearHoles, Unfoldable), with four ordered
%   sets. Scoped are the leaves inside abstractions, and Bound the atoms among them that
%   have no free occurrence, not even one that a variable hides. NearHoles are the atoms
%   of the abstractions that hold a variable.

scopes(Term, Abstractions, scopes(Binders, Bound, Scoped, NearHoles, Unfoldable)) :-
    binders(Abstractions, Occurrences, Unfoldable),
    sort(Occurrences, Binders),
    include(atom, Binders, Atoms),
    atom_set(free_atoms, Term, Free),
    ord_subtract(Atoms, Free, Candidates),
    exclude(ground, Abstractions, Open),
    atom_set(term_atoms, Open, NearHoles),
    term_variables(Open, Holes),
    foldl(atoms_apart, Holes, NearHoles, Unhidden),
    ord_subtract(NearHoles, Unhidden, MaybeHidden),
    ord_subtract(Candidates, MaybeHidden, Bound),
    term_atoms(Abstractions, ScopedAtoms),
    append(Holes, ScopedAtoms, ScopedLeaves),
    sort(ScopedLeaves, Scoped).

atom_set(Collect, Term, Atoms) :-
    call(Collect, Term, Occurrences),
    sort(Occurrences, Atoms).

% Canonical binders are other atoms than the free names, but may undo some sharing.
worth_renaming(scopes(Binders, Bound, _, _, true)) :-
    include(atom, Binders, Atoms),
    Atoms \== Bound.

% A new attribute moves its variable, so the order is used before any is added.
scoped_outline(Term, scopes(Binders, Bound, Scoped, NearHoles, _), Image, Leaves,
               binders(Renamed, NearHoles, OfHoles, OfAtoms, NewBinders)) :-
    leaf_pairs(Term, Image, Pairs),
    split_pairs(Pairs, Bound, Renamed, Leaves),
    split_pairs(Leaves, Scoped, InScope, _),
    split_pairs(Leaves, Binders, OfBinders, _),
    partition(is_hole, InScope, Holes, Atoms),
    maplist(pairs_values, [Holes, Atoms, OfBinders], [OfHoles, OfAtoms, NewBinders]),
    maplist(must_be_name, Binders).

leaf_pairs(Term, Image, Pairs) :-
    skeleton(Term, Image, Pending),
    include(is_pair, Pending, Occurrences),
    msort(Occurrences, Sorted),         % the oldest image first, or references would chain
    one_image_each(Sorted, Pairs).

is_pair(_-_).

one_image_each([], []).
one_image_each([From-To|Sorted], Pairs) :-
    (   Sorted = [Next-Same|_],
        Next == From
    ->  Same = To,
        one_image_each(Sorted, Pairs)
    ;   Pairs = [From-To|Rest],
        one_image_each(Sorted, Rest)
    ).

% Pairs and Keys are ordered; In are the pairs with one of Keys.
split_pairs([], _, In, Out) => In-Out = []-[].
split_pairs(Pairs, [], In, Out) => In-Out = []-Pairs.
split_pairs([Key-Value|Pairs], [Wanted|Keys], In, Out) =>
    (   Key @< Wanted
    ->  Out = [Key-Value|Out1],
        split_pairs(Pairs, [Wanted|Keys], In, Out1)
    ;   Key == Wanted
    ->  In = [Key-Value|In1],
        split_pairs(Pairs, Keys, In1, Out)
    ;   split_pairs([Key-Value|Pairs], Keys, In, Out)
    ).

%!  complete_outline(+Rest) is semidet.
%   Choose the binders of an outline, now that its leaves have their images. A
%   bound name stays as it is if it is certain to capture none of them.

complete_outline(none).
complete_outline(binders(Renamed, NearHoles, OfHoles, OfAtoms, NewBinders)) :-
    append(OfHoles, OfAtoms, Neighbours),
    maplist(confine_to_names, NewBinders),
    pairs_keys(Renamed, Bound),
    partition(var, Neighbours, Variables, Unsorted),
    sort(Unsorted, Atoms),
    ord_subtract(Bound, Atoms, Candidates),
    foldl(atoms_apart, Variables, Candidates, Harmless),
    split_pairs(Renamed, Harmless, Kept, Replaced),
    maplist(keep_name, Kept),
    maplist(replace_name, Replaced),
    split_pairs(Replaced, NearHoles, AboveHoles, _),
    new_names_fresh(Replaced, OfAtoms),
    new_names_fresh(AboveHoles, OfHoles).

new_names_fresh(Replaced, Images) :-
    pairs_values(Replaced, NewNames),
    term_variables(Images, Variables),
    (   NewNames == []
    ->  true
    ;   fresh_set(NewNames, Variables)
    ).

keep_name(Name-Name).

replace_name(Old-New) :-
    (   generated_name(Old, Hint, _)
    ->  true
    ;   Hint = Old
    ),
    local_name(Hint, New).
