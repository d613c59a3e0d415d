:- module(nominal_collections,
          [ first_occurrences/2,
            sorted_set/2,
            distinct_answers/2,
            variants/2
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [canonical_binders/2, free_atoms/2, generated_name/3, must_be_term/1,
                               outer_parts/2, syntactic_hash/2, term_atoms/2]).
:- use_module('../constraints/entailment', [alpha_equal/2]).
:- use_module('../constraints/freshness', [fresh_set/2]).
:- autoload('../constraints/residuals', [detached/3]).
:- autoload(variant_keys, [now/1, open_binders_renamed/2, term_key/6]).
:- use_module(library(apply), [exclude/3, foldl/6, include/3, maplist/3, partition/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(ordsets), [ord_subtract/3]).

:- meta_predicate distinct_answers(?, 0).

/** <module> Removing duplicates up to alpha
*/

%!  first_occurrences(+List:list, -Set:list) is det.
%   Implements alpha_list_to_set/2.

first_occurrences(List, Set) :-
    unique_entries(List, Entries),
    maplist(arg(3), Entries, Set).

%!  sorted_set(+List:list, -Sorted:list) is det.
%   Implements alpha_sort/2.

sorted_set(List, Sorted) :-
    unique_entries(List, Entries0),
    sort(2, @<, Entries0, Entries),
    maplist(arg(3), Entries, Sorted).

% Entries are entry(Position, Canonical, Element), in the order of List.
unique_entries(List, Entries) :-
    must_be(list, List),
    canonical_binders(List, Forms),
    foldl(entry, Forms, List, All, 1, _),
    sort(2, @<, All, Unique),
    partition(may_have_other_form, Unique, Doubtful0, Certain),
    sort(Doubtful0, Doubtful),
    without_later_equals(Doubtful, Checked),
    append(Checked, Certain, Unordered),
    sort(1, @<, Unordered, Entries).

entry(Form, Element, entry(Position, Form, Element), Position, Next) :-
    Next is Position+1.

may_have_other_form(entry(_, Form, _)) :-
    \+ ground(Form),
    outer_parts(Form, Parts),
    member(Part, Parts),
    (   var(Part)
    ->  get_attr(Part, nominal_links, _)
    ;   \+ ground(Part)
    ),
    !.

without_later_equals([], []).
without_later_equals([Entry|Entries0], [Entry|Entries]) :-
    exclude(same_element(Entry), Entries0, Entries1),
    without_later_equals(Entries1, Entries).

same_element(entry(_, S, _), entry(_, T, _)) :-
    alpha_equal(S, T).

%!  distinct_answers(?Witness, :Goal) is nondet.
%   Implements alpha_distinct/2. The trie holds hashes, with the keys as values,
%   because it would unfold a shared key into a tree.

distinct_answers(Witness, Goal) :-
    trie_new(Seen),
    now(Moment),
    call(Goal),
    \+ \+ ( witness_key(Moment, Witness, Key),
            add_new(Seen, Key)
          ).

%!  variants(@S, @T) is semidet.
%   Implements alpha_variant/2. A key constrains its term, so each is made on its own.

variants(S, T) :-
    (   ground(S-T)
    ->  must_be_term(S-T),
        alpha_equal(S, T)
    ;   now(Moment),
        findall(Key,
                ( member(Term-Other, [S-T, T-S]),
                  avoid_local_names(Other, Term),
                  witness_key(Moment, Term, Key)
                ),
                [KeyS, KeyT]),
        KeyS =@= KeyT
    ).

% No hole of Term can be filled with a local name that only Other has.
avoid_local_names(Other, Term) :-
    maplist(term_atoms, [Other, Term], Occurrences),
    maplist(sort, Occurrences, [Theirs, Own]),
    ord_subtract(Theirs, Own, Foreign),
    include(is_local, Foreign, Names),
    ( Names == [] -> true ; fresh_set(Names, Term) ).

is_local(Name) :-
    generated_name(Name, _, local).

witness_key(_, Witness, Key), ground(Witness) =>
    canonical_binders(Witness, Key).
witness_key(Moment, Witness, Key) =>
    must_be_term(Witness),
    open_binders_renamed(Witness, Renamed),
    term_key(detached, Moment, [], Renamed, Anonymous, Names),
    free_atoms(Renamed, Free),
    maplist(identity_if_free(Free), Names, Identities),
    Key = Anonymous-Identities.

identity_if_free(Free, Name, Identity) :-
    (   memberchk(Name, Free)
    ->  Identity = Name
    ;   Identity = []
    ).

add_new(Seen, Key) :-
    syntactic_hash(Key, Hash),
    (   trie_lookup(Seen, Hash, Keys)
    ->  \+ ( member(Old, Keys),
             Old =@= Key
           ),
        trie_update(Seen, Hash, [Key|Keys])
    ;   trie_insert(Seen, Hash, [Key])
    ).
