:- module(nominal_solver,
          [ unify/2,
            not_unifiable/2,
            unify_remainder/2,
            solve/1,
            equate/3,
            image/3,
            name_like/2,
            open_new/4,
            open_at/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [unify_terms/3, permute/4, open_at_name/4, local_name/2]).
:- use_module(freshness, [fresh_name/2, fresh_set/2]).
:- use_module(links, [link/4, link_images/2]).
:- use_module('../base/permutations', [inverse/2]).
:- use_module(waiting, [must_be_name/1]).
:- autoload(unknown_permutations, [unknown_image/3, unknown_equation/3, unify_abstractions/2]).

/** <module> Solving equations

C does the walking. This module solves what C leaves pending, one item at a
time, so that every link is in place before the next variable is bound.
*/

%!  unify(?S, ?T) is semidet.
%   As ~=/2, but it checks only the parts that it has to look at.

unify(S, T) :-
    (   var(S)
    ->  unify_with_occurs_check(S, T)
    ;   var(T)
    ->  unify_with_occurs_check(T, S)
    ;   same_term(S, T)
    ->  true
    ;   unify_terms(S, T, Pending),
        solve(Pending)
    ).

%!  unify_remainder(?Remainder, ?List) is semidet.
%   As unify/2, for clauses that version 0.1 compiled.

unify_remainder(Remainder, List) :-
    unify(Remainder, List).

%!  not_unifiable(@S, @T) is semidet.

not_unifiable(S, T) :-
    \+ unify(S, T).

%!  solve(+Pending:list) is semidet.
%   Pending comes from unify_terms/3.

solve(Pending) :-
    (   Pending = [_, _, _|_]
    ->  batched(Pending, Batched),
        solve_items(Batched)
    ;   solve_items(Pending)
    ).

solve_items([]).
solve_items([Item|Pending]) :-
    solve_item(Item),
    solve_items(Pending).

solve_item(equal(S, Permutation, T)) :-
    equate(S, Permutation, T).
solve_item(fresh(Names, Term)) :-
    fresh_set(Names, Term).
solve_item(name(Binder)) :-
    must_be_name(Binder).

% Terms that wait under one scope may share subterms. Permuting them as one list visits
% each subterm once, and gives the images the same sharing.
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

%!  equate(?S, +Permutation, ?T) is semidet.
%   S is T permuted, up to alpha.

equate(S, Permutation, T) :-
    (   Permutation == identity
    ->  (   waits_for_binder(S, T)
        ->  unify_abstractions(S, T)
        ;   unify(S, T)
        )
    ;   Permutation = unknown(Unknown)
    ->  unknown_equation(Unknown, T, S)
    ;   nonvar(T)
    ->  image(Permutation, T, Image),
        unify(S, Image)
    ;   nonvar(S)
    ->  inverse(Permutation, Inverse),
        image(Inverse, S, Image),
        unify(T, Image)
    ;   link(S, Permutation, T, _)
    ).

waits_for_binder(S, T) :-
    nonvar(S),
    nonvar(T),
    S = A\_,
    T = B\_,
    \+ ground(A-B).

%!  image(+Permutation, ?Term, -Image) is det.
%   Image is Term permuted, with new variables that are linked to Term's.
%   Permutation is not `identity`.

image(Permutation, Term, Image) :-
    (   Permutation = unknown(Unknown)
    ->  unknown_image(Unknown, Term, Image)
    ;   permute(Permutation, Term, Image, Pending),
        link_images(Pending, Permutation)
    ).

%!  name_like(+Hint, -Name:atom) is det.
%   Make a local name. Hint is an atom, or binder(Term, Path, Otherwise) for the binder that
%   the argument positions Path lead to in Term, if it is there yet.

name_like(Hint, Name) :-
    (   Hint = binder(Term, Path, Otherwise)
    ->  (   binder_at(Path, Term, Binder)
        ->  local_name(Binder, Name)
        ;   name_like(Otherwise, Name)
        )
    ;   local_name(Hint, Name)
    ).

binder_at([], Binder0\_, Binder), atom(Binder0) => Binder = Binder0.
binder_at([Index|Path], Term, Binder), compound(Term) =>
    arg(Index, Term, Argument),
    binder_at(Path, Argument, Binder).
binder_at(_, _, _) => fail.

%!  open_new(?Abstraction, +Hint, -Name:atom, -Body) is semidet.
%   Make a local name like the binder, or else like Hint, and unify Abstraction with
%   Name\Body. Name and Body must occur nowhere else.

open_new(Abstraction, Hint, Name, Body) :-
    (   var(Abstraction)
    ->  name_like(Hint, Name),
        Abstraction = Name\Body
    ;   open_at_name(Abstraction, Name, Body, Pending)
    ->  (   Pending == []
        ->  true
        ;   constrain_opened(Pending, Abstraction, Name)
        )
    ;   Abstraction = _\_,
        name_like(binder(Abstraction, [], Hint), Name),
        unify(Abstraction, Name\Body)
    ).

constrain_opened(Pending, Binder\_, Name) :-
    link_images(Pending, swap(Binder, Name)),
    fresh_for_originals(Pending, Name).

fresh_for_originals([], _).
fresh_for_originals([Variable-_|Pending], Name) :-
    fresh_name(Name, Variable),
    fresh_for_originals(Pending, Name).

%!  open_at(?Abstraction, +Name:atom, -Body) is semidet.
%   Unify Abstraction with Name\Body. Body must occur nowhere else.

open_at(Abstraction, Name, Body) :-
    (   var(Abstraction)
    ->  Abstraction = Name\Body
    ;   open_at_name(Abstraction, Name, Body, Pending)
    ->  constrain_opened(Pending, Abstraction, Name)
    ;   Abstraction = Binder\Term,
        (   Binder == Name
        ->  Body = Term
        ;   unify(Abstraction, Name\Body)
        )
    ).
