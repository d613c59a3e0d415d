:- module(nominal_batching, [batched/2]).
:- use_module('../base/permutations', [inverse/2]).

/** <module> Pending work that shares a scope

Terms that wait under one scope may share subterms. Permuting them as one list
visits each subterm once, and gives the images the same sharing.
*/

%!  batched(+Pending:list, -Batched:list) is det.
%   Batched says the same as Pending, with each run of items under one scope as a
%   single item about lists.

batched(Pending, Batched) :-
    sort_items(Pending, Forward, Backward, Fresh, Others),
    merge_runs(Fresh, Batched, Batched1),
    merge_runs(Forward, Batched1, Batched2),
    merge_runs(Backward, Batched2, Others).

sort_items([], [], [], [], []).
sort_items([Item|Items], Forward0, Backward0, Fresh0, Others0) :-
    (   Item = fresh(names(_, _), Term),
        compound(Term)
    ->  Fresh0 = [Item|Fresh],
        sort_items(Items, Forward0, Backward0, Fresh, Others0)
    ;   Item = equal(S, perm(_, _), T),
        var(S),
        compound(T)
    ->  Forward0 = [Item|Forward],
        sort_items(Items, Forward, Backward0, Fresh0, Others0)
    ;   Item = equal(S, Permutation, T),
        Permutation = perm(_, _),
        var(T),
        compound(S)
    ->  inverse(Permutation, Inverse),
        Backward0 = [equal(T, Inverse, S)|Backward],
        sort_items(Items, Forward0, Backward, Fresh0, Others0)
    ;   Others0 = [Item|Others],
        sort_items(Items, Forward0, Backward0, Fresh0, Others)
    ).

merge_runs([], Batched, Batched).
merge_runs([Item|Items0], [Batch|Batched0], Batched) :-
    item(Item, Scope, Left, Right),
    run(Items0, Scope, Lefts, Rights, Items),
    batch(Scope, [Left|Lefts], [Right|Rights], Batch),
    merge_runs(Items, Batched0, Batched).

item(fresh(Names, Term), Names, [], Term).
item(equal(S, Permutation, T), Permutation, S, T).

batch(names(Count, Map), _, Terms, fresh(names(Count, Map), Terms)).
batch(perm(Image, Preimage), Ss, Ts, equal(Ss, perm(Image, Preimage), Ts)).

% The second argument of either kind of scope is a map that determines it.
run(Items0, Scope, Lefts, Rights, Items) :-
    (   Items0 = [Item|Items1],
        item(Item, Other, Left, Right),
        arg(2, Scope, Map),
        arg(2, Other, OtherMap),
        same_term(Map, OtherMap)
    ->  Lefts = [Left|Lefts1],
        Rights = [Right|Rights1],
        run(Items1, Scope, Lefts1, Rights1, Items)
    ;   Lefts = [],
        Rights = [],
        Items = Items0
    ).
