:- module(nominal_matching, [equivariant_match/3]).
:- use_module('../base/operators').
:- use_module('../base/core', [skeleton/3, local_name/2, must_be_term/1, compare_terms/3,
                               match_names/3]).
:- use_module('../constraints/freshness', [fresh/2, fresh_set/2]).
:- use_module('../constraints/unknown_permutations', [permute_by/4]).
:- use_module('../constraints/waiting', [must_be_name/1]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, is_set/1]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).

:- meta_predicate equivariant_match(?, +, :).

/** <module> Equivariant matching

C finds the names that a match forces to be equal. Every other name that the
pattern could hold stays a name variable, which makes the answer most general.
There is a match just if there is one in which those variables are new names,
and that is one alpha-comparison.

All this is done on a copy of the pattern. Its own variables are bound last, so
their constraints see only the answer.
*/

% First, because help/1 reads no more PlDoc once an importer has read the first clause's.
abstract(Name, Body, Name\Body).

%!  equivariant_match(?Pattern, +Ground, :Q) is semidet.
%
%   The permutation Q takes Pattern to Ground, up to alpha-equivalence:
%   `permute_names(Q, Pattern, Ground)` holds. Does not search. The answer is
%   the most general one, so an unbound Q stays a permutation variable, which
%   fixes the calling module's constants.
%
%   @error instantiation_error if Ground is not ground.

equivariant_match(Pattern, Ground, Module:Q) :-
    permute_by(Q, Module, [], []),
    must_be_term(Pattern),
    term_variables(Pattern, Variables),
    copy_term_nat(Variables-Pattern, Values-Instance),
    match_names(Instance, Ground, Pending),
    split(Pending, Free, Subterms, Constraints),
    maplist(bind_value, Subterms, Renamings),
    maplist(binder_can_be_name, Constraints),
    pairs_keys_values(Free, Names, Preimages),
    \+ \+ matches_with_new_names(Preimages, Instance, Names, Ground),
    permute_by(Q, Module, Preimages, Names),
    maplist(choose_binders, Renamings),
    maplist(post, Constraints),
    Variables = Values.

split([], [], [], []).
split([Item|Pending], Free0, Subterms0, Constraints0) :-
    (   Item = free(Name, Preimage)
    ->  Free0 = [Name-Preimage|Free],
        split(Pending, Free, Subterms0, Constraints0)
    ;   Item = value(_, _, _)
    ->  Subterms0 = [Item|Subterms],
        split(Pending, Free0, Subterms, Constraints0)
    ;   Constraints0 = [Item|Constraints],
        split(Pending, Free0, Subterms0, Constraints)
    ).

% Each atom of Term gets one replacement, bound or free, so sharing is kept.
bind_value(value(Variable, Term, Pairs), renaming(Counterparts, Binders)) :-
    (   Pairs == []
    ->  Variable = Term,
        Counterparts = [],
        Binders = []
    ;   skeleton(Term, Value, Occurrences),
        pairs_values(Pairs, Counterparts),
        keysort(Pairs, Free),
        keysort(Occurrences, Sorted),
        replace_atoms(Sorted, Free, Binders),
        unify_with_occurs_check(Variable, Value)
    ).

% Binders gets Name-Replacement for each name that is only ever bound.
replace_atoms([], _, []).
replace_atoms([Name-Replacement|Occurrences0], Free0, Binders0) :-
    same_atom(Occurrences0, Name, Replacement, Occurrences),
    (   Free0 = [Name-Counterpart|Free]
    ->  Replacement = Counterpart,
        replace_atoms(Occurrences, Free, Binders0)
    ;   Binders0 = [Name-Replacement|Binders],
        replace_atoms(Occurrences, Free0, Binders)
    ).

same_atom(Occurrences0, Name, Replacement, Occurrences) :-
    (   Occurrences0 = [Name-Replacement|Occurrences1]
    ->  same_atom(Occurrences1, Name, Replacement, Occurrences)
    ;   Occurrences = Occurrences0
    ).

binder_can_be_name(Constraint) :-
    (   Constraint = name(Binder),
        nonvar(Binder)
    ->  atom(Binder)
    ;   true
    ).

% Binding the free names on both sides compares the terms up to that bijection.
matches_with_new_names(Preimages, Instance, Names, Ground) :-
    term_variables(Instance, Unknowns),
    maplist(local_name(x), Unknowns),
    maplist(atom, Preimages),
    foldl(abstract, Preimages, Instance, Left),
    foldl(abstract, Names, Ground, Right),
    compare_terms(Left, Right, []).

% The binders of a value keep their names, unless those could capture.
choose_binders(renaming(Counterparts, Binders)) :-
    pairs_keys_values(Binders, Old, New),
    (   Binders == []
    ->  true
    ;   ground(Counterparts),
        append(Old, Counterparts, All),
        is_set(All)
    ->  New = Old
    ;   maplist(local_name, Old, New),
        include(var, Counterparts, Unknowns),
        fresh_set(New, Unknowns)
    ).

post(name(Binder)) :-
    must_be_name(Binder).
post(fresh(Names, Preimage)) :-
    fresh_set(Names, Preimage).
post(apart(Counterpart, Binder)) :-
    fresh(Counterpart, Binder).
