:- module(nominal_variant_keys,
          [ now/1,
            open_binders_renamed/2,
            term_key/6,
            key_term/4
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [canonical_binders/2, local_name/2, made_since/2, outer_parts/2,
                               rename_atoms/3, swaps_permutation/2, term_atoms/2]).
:- use_module('../base/permutations', [pairs_swaps/2, permutation_pairs/2]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, list_to_set/2, reverse/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [pairs_keys_values/3, pairs_values/2]).

:- meta_predicate term_key(3, +, +, +, -, -).

/** <module> Keys that identify constrained terms up to alpha

A key is key(Term, Goals, Count), without attributes, so that Prolog's own test for
variants can compare it. Its ground abstractions are canonical. Its new names,
those made since a given moment, are Count placeholders in order of occurrence.
The binder of an abstraction that holds a variable cannot just be respelled: it is
first exchanged for a new name, by solving an equation.
*/

%!  now(-Moment:atom) is det.
%   A moment is a name, whose serial number tells earlier names from later ones.

now(Moment) :-
    local_name(moment, Moment).

%!  open_binders_renamed(?Term, -Renamed) is det.
%   Renamed is alpha-equal to Term. Each name that is bound above a variable is new.

open_binders_renamed(Term, Renamed) :-
    (   \+ ground(Term),
        outer_parts(Term, Parts),
        \+ maplist(is_settled, Parts)
    ->  outline(Term, Renamed, _),
        unify(Term, Renamed)
    ;   Renamed = Term
    ).

is_settled(Part) :-
    (   var(Part)
    ->  true
    ;   ground(Part)
    ).

%   outline(@Term, -Outline, -Holds) is det.
%
%   Outline has just the paths to the binders to be renamed. Holds is the greatest
%   of 0 (Term is ground), 1 (it has a variable) and 2 (it has such a binder).

outline(Term, _, Holds), var(Term) =>
    Holds = 1.
outline(Binder\Body, Outline, Holds), atom(Binder) =>
    outline(Body, Inner, Below),
    (   Below =:= 0
    ->  Holds = 0
    ;   local_name(Binder, New),
        Outline = New\Inner,
        Holds = 2
    ).
outline(_\_, _, Holds) =>
    Holds = 1.
outline(Term, Outline, Holds), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    foldl(outline_argument, Arguments, Outlines, 0, Holds),
    (   Holds =:= 2
    ->  compound_name_arguments(Outline, Name, Outlines)
    ;   true
    ).
outline(_, _, Holds) =>
    Holds = 0.

outline_argument(Argument, Outline, Holds0, Holds) :-
    outline(Argument, Outline, Own),
    Holds is max(Holds0, Own).

%!  term_key(:Detach, +Moment:atom, +Known:list(atom), @Term, -Key, -Names:list(atom)) is det.
%   Detach is from residuals.pl. Names are the names that the placeholders stand for,
%   starting with Known. A new name that is only said to be fresh is left out, since
%   nobody can ever write it.

term_key(Detach, Moment, Known, Term, key(Plain, Goals, Count), Names) :-
    call(Detach, Term, Copy0, Goals0),
    canonical_binders(Copy0-Goals0, Copy-Goals1),
    partition(is_alias, Goals1, Aliases, Goals2),
    maplist(call, Aliases),
    partition(is_freshness, Goals2, Freshness0, Others),
    new_names(Moment, Known, Copy-Others, Names),
    sort(Names, Visible),
    foldl(visible_freshness(Moment, Visible), Freshness0, Goals3, Others),
    length(Names, Count),
    exchange_placeholders(Names, Copy-Goals3, Plain-Goals4),
    normal_goals(Goals4, Plain, Goals).

is_alias(nominal:'~='(X, Y)), var(X), var(Y) => true.
is_alias(_) => fail.

is_freshness(nominal:'#'(A, B)), ( atom(A), var(B) ; var(A), atom(B) ) => true.
is_freshness(_) => fail.

new_names(Moment, Known, Term, Names) :-
    term_atoms(Term, Backwards),
    sort(Backwards, Atoms),
    include(made_since(Moment), Atoms, New),
    (   New == []
    ->  Names = Known
    ;   reverse(Backwards, Occurrences),
        list_to_set(Occurrences, Distinct),
        include(made_since(Moment), Distinct, InOrder),
        append(Known, InOrder, All),
        list_to_set(All, Names)
    ).

% A variable on the left is a name, which `# []` keeps saying.
visible_freshness(Moment, Visible, nominal:'#'(A, B), Goals0, Goals) :-
    (   atom(A)
    ->  Name = A,
        Goals0 = Goals1
    ;   Name = B,
        Goals0 = [nominal:'#'(A, [])|Goals1]
    ),
    (   made_since(Moment, Name),
        \+ ord_memberchk(Name, Visible)
    ->  Goals1 = Goals
    ;   Goals1 = [nominal:'#'(A, B)|Goals]
    ).

exchange_placeholders([], Term, Term).
exchange_placeholders([Name|Names], Term0, Term) :-
    foldl(with_placeholder, [Name|Names], Swaps, 1, _),
    swaps_permutation(Swaps, Permutation),
    rename_atoms(Permutation, Term0, Term).

with_placeholder(Name, Name-Placeholder, Number, Next) :-
    atom_concat('new$$000000000000', Number, Placeholder),
    Next is Number+1.

% Neither the order of the goals nor their spelling may depend on the old names, or
% on the age of variables.
normal_goals([], _, []).
normal_goals([Goal|Goals0], Term, Goals) :-
    maplist(respelled, [Goal|Goals0], Goals1),
    sort(Goals1, Goals2),
    copy_term(Term-Goals2, Numbered-Ranks),
    numbervars(Numbered, 0, _),
    term_variables(Ranks, Hidden),
    maplist(=(hidden), Hidden),
    pairs_keys_values(Pairs0, Ranks, Goals2),
    keysort(Pairs0, Pairs),
    pairs_values(Pairs, Goals).

respelled(nominal:swap_names(A, B, X, Y), Goal), atom(A), atom(B) =>
    respelled(nominal:permute_names([A-B], X, Y), Goal).
respelled(nominal:permute_names(Swaps0, X, Y), Goal), is_list(Swaps0), ground(Swaps0) =>
    swaps_permutation(Swaps0, Permutation),
    permutation_pairs(Permutation, Pairs),
    pairs_swaps(Pairs, Swaps),
    Goal = nominal:permute_names(Swaps, X, Y).
respelled(Other, Goal) =>
    Goal = Other.

%!  key_term(+Key, +Known:list(atom), -Term, -Names:list(atom)) is semidet.
%   Term has the constraints and the variables of Key. Its placeholders are replaced
%   by Names: first Known, then new ones.

key_term(key(Plain, Goals0, Count), Known, Term, Names) :-
    length(Names, Count),
    append(Known, New, Names),
    maplist(local_name(x), New),
    exchange_placeholders(Names, Plain-Goals0, Term-Goals),
    maplist(call, Goals).
