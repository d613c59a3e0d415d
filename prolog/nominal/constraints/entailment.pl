:- module(nominal_entailment,
          [ alpha_equal/2,
            not_alpha_equal/2,
            leaves_unchanged/2
          ]).
:- use_module('../base/core', [compare_terms/3, generated_name/3, term_atoms/2]).
:- use_module(solver, [solve/1]).
:- use_module(waiting, [must_stay_term/1]).
:- autoload(solved_form, [component/3, root_name/3]).
:- autoload(links, [variable_links/2]).
:- autoload('../base/name_sets', [set_names/2]).
:- autoload('../base/permutations', [permutation_pairs/2]).
:- autoload(residuals, [constraint_goals/2]).
:- autoload(library(apply), [exclude/3, foldl/4, include/3, maplist/2]).
:- autoload(library(assoc), [assoc_to_keys/2, list_to_assoc/2]).
:- autoload(library(lists), [append/3, delete/3, member/2]).
:- autoload(library(ordsets), [ord_memberchk/2, ord_subset/2]).
:- autoload(library(pairs), [pairs_keys/2, transpose_pairs/2]).

:- meta_predicate leaves_unchanged(?, 0).

/** <module> What the constraints already imply
*/

%!  alpha_equal(@S, @T) is semidet.
%   As ~==/2, but it checks only the parts that it has to look at.

alpha_equal(S, T) :-
    compare_terms(S, T, Pending),
    (   Pending == []
    ->  true
    ;   \+ \+ foldl(item_holds, Pending, [], _)
    ).

%   An equation that was just solved comes back as the very constraints that it
%   left. Finding those is cheap, as long as equal scopes are compared only once:
%   Equal has the last pair of maps found equal, for each kind of scope.

item_holds(Item, Equal0, Equal) :-
    (   stored_scope(Item, Kind, Wanted, Stored),
        (   memberchk(Kind-(Map1=Map2), Equal0),
            same_term(Map1, Wanted),
            same_term(Map2, Stored)
        ->  Equal = Equal0
        ;   Wanted == Stored,
            delete(Equal0, Kind-_, Others),
            Equal = [Kind-(Wanted=Stored)|Others]
        )
    ->  true
    ;   holds(Item),
        Equal = Equal0
    ).

stored_scope(fresh(names(_, Wanted), Variable), names, Wanted, Stored) :-
    get_attr(Variable, nominal_freshness, names(_, Stored)).
stored_scope(equal(X, perm(Wanted, _), Y), perm, Wanted, Stored) :-
    variable_links(Y, Links),
    member(link(_, perm(Stored, _), Other), Links),
    Other == X.

%!  not_alpha_equal(@S, @T) is semidet.

not_alpha_equal(S, T) :-
    \+ alpha_equal(S, T).

holds(fresh(Set, Variable)), var(Variable) =>
    component(Variable, _, Fresh),
    set_names(Set, Names),
    ord_subset(Names, Fresh).
holds(equal(X, Permutation, Y)), var(X), var(Y) =>
    component(Y, Members, Fresh),
    (   member(Member-Map, Members),
        Member == X
    ->  agrees(Permutation, Map, Fresh)
    ).
holds(Item) =>
    leaves_unchanged(Item, solve([Item])).

% The two ways from X to Y differ only on names that Y cannot hold.
agrees(Permutation, Map, Fresh) :-
    permutation_pairs(Permutation, Pairs),
    transpose_pairs(Pairs, Back),
    list_to_assoc(Back, Wanted),
    pairs_keys(Back, Keys1),
    assoc_to_keys(Map, Keys2),
    append(Keys1, Keys2, Keys),
    findall(AtRoot,
            ( member(Name, Keys),
              root_name(Map, Name, AtRoot),
              \+ root_name(Wanted, Name, AtRoot)
            ),
            Differing),
    sort(Differing, Needed),
    ord_subset(Needed, Fresh).

%!  leaves_unchanged(?Term, :Goal) is semidet.
%   Goal succeeds without binding, aliasing or further constraining the
%   variables of Term. It is no news that binders are names, or that a name
%   which Goal made for itself is fresh.

leaves_unchanged(Term, Goal) :-
    must_stay_term(Term),
    term_variables(Term, Variables),
    constraint_goals(Variables, Before),
    term_atoms(Goal-Before, Atoms),
    sort(Atoms, Known),
    include(attvar, Variables, Constrained),
    maplist(guard, Constrained),
    once(Goal),
    maplist(unguard, Constrained),
    term_variables(Variables, Remaining),
    Remaining == Variables,
    constraint_goals(Variables, All),
    exclude(of_unknown_local_name(Known), All, After),
    sort(Before, Goals1),
    sort(After, Goals2),
    Goals1 == Goals2.

% The first attribute wakes first, so binding a guarded variable fails before it
% can raise a type error or run a delayed goal.
guard(Variable) :-
    get_attrs(Variable, Attributes),
    put_attrs(Variable, att(nominal_entailment, guarded, Attributes)).

unguard(Variable) :-
    del_attr(Variable, nominal_entailment).

attr_unify_hook(guarded, Value) :-
    var(Value),
    \+ get_attr(Value, nominal_entailment, _),
    guard(Value).

of_unknown_local_name(Known, _:'#'(A, B)) :-
    member(Name, [A, B]),
    generated_name(Name, _, local),
    \+ ord_memberchk(Name, Known).
