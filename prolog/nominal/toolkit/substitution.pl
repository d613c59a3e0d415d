:- module(nominal_substitution, [substitute_all/4]).
:- use_module('../base/core', [free_atoms/2, substitute/5, swaps_permutation/2]).
:- use_module('../constraints/freshness', [fresh_set/2]).
:- use_module('../constraints/links', [is_number_variable/1]).
:- use_module('../constraints/solver', [unify/2, equate/3]).
:- use_module('../constraints/waiting', [must_stay_term/1, wait/3]).
:- autoload(library(apply), [exclude/3, foldl/4, foldl/5, maplist/2, partition/4]).
:- autoload(library(ordsets), [ord_disjoint/2]).
:- autoload(library(pairs), [pairs_keys/2, pairs_keys_values/3, pairs_values/2]).

/** <module> Capture-avoiding substitution

C substitutes in all that is instantiated. A part that may yet become or hold
an occurrence is replaced by a variable, and substituted when more is known.
*/

%!  substitute_all(+Olds:list, +News:list, ?Term, ?Result) is semidet.
%   Implements alpha_subst/3 and alpha_subst/4. The lists have one length.

substitute_all(Olds, News, Term, Result) :-
    (   Olds == []
    ->  must_stay_term(Term-Result),
        unify(Result, Term)
    ;   ground(Olds)
    ->  substitute(Olds, News, Term, Substituted, Found),
        must_stay_term(News),
        ( Found = [_, _|_] -> merged(Found, Pending) ; Pending = Found ),
        (   var(Result),
            \+ attvar(Result),
            Result = Substituted,
            acyclic_term(Result)        % the occurs check, and cycles in what C skipped
        ->  true
        ;   must_stay_term(Substituted),
            unify(Result, Substituted)
        ),
        (   Pending == []
        ->  true
        ;   by(_, Olds, News, By),
            maplist(finish(By), Pending)
        )
    ;   must_stay_term(Olds-News-Term),
        by(_, Olds, News, By),
        wait_on(Olds, By, Term, Result)
    ).

% Equal parts have one result, so that the answers do not depend on what the term shares.
merged(Found, Pending) :-
    foldl(keyed_part, Found, Marked, Keyed, []),
    keysort(Keyed, Sorted),
    foldl(merge_part, Sorted, none, _),
    exclude(is_repeat, Marked, Kept),
    pairs_keys(Kept, Pending).

keyed_part(Item, Item-Repeat, Keyed0, Keyed) :-
    (   Item = subst(Binders, Part, Result)
    ->  Keyed0 = [Binders-Part-(Result-Repeat)|Keyed]
    ;   Keyed0 = Keyed
    ).

merge_part(Key-(Result-Repeat), Previous, Key-Result) :-
    ( Previous = Before-First, Before == Key -> Result-Repeat = First-true ; true ).

is_repeat(_-Repeat) :-
    Repeat == true.

% All the parts that wait share one list of each form.
by(Pairs, Olds, News, by(Pairs, Olds, News)) :-
    pairs_keys_values(Pairs, Olds, News).

finish(_, fresh(Names, Term)) =>
    fresh_set(Names, Term).
finish(_, rename(Swaps, Part, Result)) =>
    rename(Swaps, Part, Result).
finish(All, subst(Binders, Part, Result)) =>
    partition(only_shadows, Binders, Shadowing, Swaps),
    rename(Swaps, Part, Renamed),
    unshadowed(Shadowing, All, By),
    By = by(_, Olds, News),
    (   ( Olds == [] ; ground(Renamed) )
    ->  substitute_all(Olds, News, Renamed, Result)
    ;   is_number_variable(Renamed),
        maplist(is_no_number, Olds)
    ->  unify(Result, Renamed)
    ;   wait_on(Renamed, By, Renamed, Result)
    ).

is_no_number(Old) :-
    \+ number(Old).

only_shadows(Binder-Binder).

unshadowed([], All, By) =>
    By = All.
unshadowed(Shadowing, by(All, _, _), By) =>
    pairs_keys(Shadowing, Unsorted),
    sort(Unsorted, Binders),
    exclude(is_shadowed(Binders), All, Pairs),
    by(Pairs, _, _, By).

is_shadowed(Binders, Old-_) :-
    free_atoms(Old, Unsorted),
    sort(Unsorted, Free),
    \+ ord_disjoint(Free, Binders).

rename(Swaps, Part, Renamed) :-
    (   Swaps == []
    ->  unify(Renamed, Part)
    ;   pairs_values(Swaps, NewNames),
        fresh_set(NewNames, Part),
        swaps_permutation(Swaps, Permutation),
        equate(Renamed, Permutation, Part)
    ).

wait_on(Blocking, by(Pairs, Olds, News), Term, Result) :-
    term_variables(Blocking, Variables),
    (   Pairs = [Old-New]
    ->  Goal = alpha_subst(Old, New, Term, Result)
    ;   Goal = alpha_subst(Pairs, Term, Result)
    ),
    wait(Variables, substitute_all(Olds, News, Term, Result), nominal:Goal).
