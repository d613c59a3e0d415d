:- module(nominal_equivariant_propagation, [propagate/4]).
:- use_module('../base/operators').
:- use_module('../constraints/apartness', [free_leaves/2, set_apart/2]).
:- use_module('../base/core', [binders/3, term_atoms/2]).
:- use_module('../constraints/freshness', [fresh/2]).
:- use_module('../base/permutations', [permutation_pairs/2]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module(graph).
:- use_module(problem).
:- use_module(library(apply)).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3, pairs_keys/2,
                               pairs_values/2]).

/** <module> All that follows without a choice

Each constraint that is not an edge of the permutation graph asks the graph which
of its leaves are apart. The answers either solve it, or leave it with splits:
pairs of names that may be equal or not, and whose decision would solve it.

A constraint is solved only on the word of the edges that stay. The graph that
also has the swaps and links knows more, but may know it from the very constraint
that asks, so what it finds is added as a new constraint.
*/

%!  propagate(+Aim:oneof([label,decide]), ?Term, -Variables:list(var), -Splits:list(pair))
%!            is semidet.
%   Simplify the constraints that Term reaches, which are then those on Variables.
%   Splits has first those of the constraint with the fewest. With the Aim to
%   `decide` satisfiability, permutations of terms are left out: any term without
%   names solves them.

propagate(Aim, Term, Variables, Splits) :-
    term_attvars(Term, Variables0),
    constraints(Variables0, Repeated),
    without_repeats(Repeated, Constraints),
    convlist(inquiry(Aim), Constraints, Inquiries),
    (   Inquiries == []
    ->  Steps = [],
        Open = []
    ;   solved_edges(Variables0, Constraints, Edges),
        consequences(Inquiries, Edges, Constraints, Steps, Open)
    ),
    (   Steps == []
    ->  Variables = Variables0,
        Splits = Open
    ;   maplist(take_step, Steps),
        propagate(Aim, Variables0, Variables, Splits)
    ).

% Freshness reaches a shared abstraction once for each way down to it.
without_repeats(Repeated, Constraints) :-
    partition(is_freshness, Repeated, Freshness, Others),
    map_list_to_pairs(freshness_key, Freshness, Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(keep_first, Groups, Distinct),
    append(Others, Distinct, Constraints).

is_freshness(_-apart(_, _)).
is_freshness(_-fresh(_, _)).

freshness_key(_-apart(X, Y), Key) => msort([X, Y], Key).
freshness_key(_-Constraint, Key) => Key = Constraint.

keep_first(_-[First|Repeats], First) :-
    pairs_keys(Repeats, Dones),
    maplist(=(true), Dones).

consequences(Inquiries, Edges, Constraints, Steps, Splits) :-
    foldl(inquiry_questions, Inquiries, Questions, []),
    normalise_graph(Edges, Questions, _),
    convlist(solution, Inquiries, Solutions),
    (   Solutions == []
    ->  maplist(inquiry_splits, Inquiries, Lists),
        map_list_to_pairs(length, Lists, Counted),
        keysort(Counted, Sorted),
        pairs_values(Sorted, FewestFirst),
        append(FewestFirst, Splits),
        forced_splits(Splits, Edges, Constraints, Steps)
    ;   Steps = Solutions
    ).

forced_splits(Splits, Solved, Constraints, Steps) :-
    moving_edges(Constraints, Moving),
    append(Moving, Solved, Edges),
    maplist(split_question, Splits, Questions),
    normalise_graph(Edges, Questions, Equations),
    convlist(forced_apart, Questions, Apart),
    append(Equations, Apart, Steps).

split_question(X-Y, apart(X, Y, _)).

forced_apart(apart(X, Y, true), apart(X, Y)).

% An earlier step of the round may have woken the constraint, which then took care of itself.
take_step(X-Y) :-
    unify(X, Y).
take_step(apart(X, Y)) :-
    set_apart(X, Y).
take_step(fresh(Name, Term)) :-
    fresh(Name, Term).
take_step(replace(Done, Steps)) :-
    (   var(Done)
    ->  Done = true,
        maplist(take_step, Steps)
    ;   true
    ).

%   inquiry(+Aim, +Done-Constraint, -Inquiry) is semidet.
%
%   Inquiry is inquiry(Done, Asked, Lists): Asked is the constraint with the lists
%   of questions that it has for the graph.

inquiry(Aim, Done-Constraint, inquiry(Done, Asked, Lists)) :-
    \+ ( Aim == decide, permutes_terms(Constraint) ),
    asked(Constraint, Asked, Lists).

permutes_terms(swap(_, _, _, _, term)).
permutes_terms(link(_, _, _, term)).

inquiry_questions(inquiry(_, _, Lists), Questions0, Questions) :-
    append(Lists, Own),
    append(Own, Questions, Questions0).

asked(swap(A, B, From, To, Kind), swap(From, To, Kind, AtFrom, AtTo, Pair, Ends),
      [AtFrom, AtTo, [Pair, Ends]]) :-
    questions([A, B], From, AtFrom),
    questions([A, B], To, AtTo),
    question(B, A, Pair),
    question(To, From, Ends).
asked(link(Permutation, From, To, Kind), link(From, To, Kind, AtFrom, AtTo), [AtFrom, AtTo]) :-
    permutation_pairs(Permutation, Pairs),
    pairs_keys(Pairs, Unsorted),
    sort(Unsorted, Moved),
    questions(Moved, From, AtFrom),
    questions(Moved, To, AtTo).
asked(fresh(Name, Binder\Body), fresh(Outer, Body, AtBinders, AtLeaves, Captures),
      [[Outer|AtBinders], AtLeaves|Captures]) :-
    question(Binder, Name, Outer),
    free_leaves(Binder\Body, Leaves),
    binders(Binder\Body, Unsorted, _),
    sort(Unsorted, Binders),
    questions(Binders, Name, AtBinders),
    maplist(leaf_questions(Name, Binders), Leaves, AtLeaves, Captures).
asked(equation(S, T), equation(Questions), [Questions]) :-
    binders(S-T, Binders, _),
    term_variables(Binders, Variables),
    term_atoms(S-T, Occurrences),
    sort(Occurrences, Atoms),
    foldl(binder_questions, Variables, Atoms-Questions, _-[]).

questions(Names, Leaf, Questions) :-
    maplist(question(Leaf), Names, Questions).

question(Leaf, Name, apart(Name, Leaf, _)).

leaf_questions(Name, Binders, Leaf, AtLeaf, Captures) :-
    question(Leaf, Name, AtLeaf),
    exclude(==(Leaf), Binders, Others),
    questions(Others, Leaf, Captures).

binder_questions(Binder, Names-Questions0, [Binder|Names]-Questions) :-
    questions(Names, Binder, Own),
    append(Own, Questions, Questions0).

is_apart(apart(_, _, true)).

all_apart(Questions) :-
    maplist(is_apart, Questions).

solution(inquiry(Done, Asked, _), replace(Done, Steps)) :-
    solved(Asked, Steps).

solved(swap(From, To, _, AtFrom, AtTo, _, _), Steps), ( all_apart(AtFrom) ; all_apart(AtTo) ) =>
    Steps = [From-To].
solved(swap(From, To, _, AtFrom, _, Pair, _), Steps), From == To,
        member(Question, [Pair|AtFrom]), is_apart(Question) =>
    convlist(to_be_apart, AtFrom, Steps).
solved(swap(From, To, _, [AFrom, BFrom], [ATo, BTo], apart(A, B, _), Ends), Steps),
        is_apart(Ends) =>
    (   ( is_apart(AFrom) ; is_apart(BTo) )
    ->  Steps = [From-B, To-A]
    ;   ( is_apart(BFrom) ; is_apart(ATo) )
    ->  Steps = [From-A, To-B]
    ).
solved(link(From, To, _, AtFrom, AtTo), Steps), ( all_apart(AtFrom) ; all_apart(AtTo) ) =>
    Steps = [From-To].
solved(fresh(_, _, AtBinders, AtLeaves, _), Steps), all_apart(AtBinders) =>
    convlist(to_be_apart, AtLeaves, Steps).
solved(fresh(apart(Name, _, true), Body, _, _, _), Steps) =>
    Steps = [fresh(Name, Body)].
solved(fresh(_, _, _, AtLeaves, Captures), Steps) =>
    foldl(fresh_for_leaf, AtLeaves, Captures, Steps, []).
solved(_, _) =>
    fail.

to_be_apart(apart(Name, Leaf, false), apart(Name, Leaf)).

fresh_for_leaf(AtLeaf, Captures, Steps0, Steps) :-
    (   to_be_apart(AtLeaf, Step)
    ->  all_apart(Captures),
        Steps0 = [Step|Steps]
    ;   Steps0 = Steps
    ).

inquiry_splits(inquiry(_, Asked, _), Splits) :-
    deciding(Asked, Questions),
    convlist(split, Questions, Splits).

split(apart(X, Y, false), X-Y).

% Either end of a permutation will do. The one that is better known has fewer cases.
deciding(swap(_, _, name, AtFrom, AtTo, _, _), Questions) => better_known(AtFrom, AtTo, Questions).
deciding(swap(From, To, term, _, _, Pair, _), Questions), From == To => Questions = [Pair].
deciding(link(_, _, name, AtFrom, AtTo), Questions) => better_known(AtFrom, AtTo, Questions).
deciding(fresh(Outer, _, _, _, _), Questions) => Questions = [Outer].
deciding(equation(All), Questions) => Questions = All.
deciding(_, Questions) => Questions = [].

better_known(AtFrom, AtTo, Questions) :-
    maplist(knowledge, [AtFrom, AtTo], [OfFrom, OfTo]),
    (   OfTo @> OfFrom
    ->  Questions = AtTo
    ;   Questions = AtFrom
    ).

knowledge(Questions, Count-IsAtom) :-
    include(is_apart, Questions, Answered),
    length(Answered, Count),
    (   Questions = [apart(_, Leaf, _)|_],
        atom(Leaf)
    ->  IsAtom = true
    ;   IsAtom = false
    ).
