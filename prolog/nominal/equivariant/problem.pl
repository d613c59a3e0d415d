:- module(nominal_equivariant_problem,
          [ constraints/2,
            name_leaves/3,
            solved_edges/3,
            moving_edges/2
          ]).
:- use_module('../base/operators').
:- use_module('../constraints/freshness', [own_fresh_names/2]).
:- use_module('../constraints/links', [variable_links/2]).
:- use_module('../constraints/permutation_variables', [permutation_variable/2]).
:- use_module('../base/permutations', [permutation_pairs/2]).
:- use_module('../constraints/waiting', [is_name_variable/1, spelled_waits/2]).
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(library(pairs), [pairs_keys/2]).

/** <module> Reading the constraints off the variables

Each constraint comes as Done-Constraint, where binding Done withdraws it.

    apart(Name, Variable)             both are variables
    maps(Q, From, To)                 an edge of a permutation variable
    swap(A, B, From, To, Kind)        A or B is a variable
    link(Permutation, From, To, Kind) a known permutation between variables
    fresh(Name, Abstraction)          Name or the binder is a variable
    equation(S, T)                    shared terms that wait for their binders
    different(S, T)                   alpha_dif/2
    substitution(Goal, Read)          alpha_subst/3, which waits for the variables of Read

From and To are leaves. Kind is `name` if they can only be names, else `term`.
The first two, with the atoms that are fresh for each variable, make a
permutation graph. The others are what labelling works on.
*/

%!  constraints(+Variables:list(var), -Constraints:list(pair)) is det.
%   The constraints on Variables, each once. Variables must be closed under
%   term_attvars/2.

constraints(Variables, Constraints) :-
    foldl(variable_waits, Variables, Repeated, []),
    sort(1, @<, Repeated, Waits),
    convlist(constraint, Waits, Constraints),
    convlist(kind_of_leaf, Constraints, Kinds),
    leaf_kinds(Variables, Constraints, Kinds).

variable_waits(Variable, Waits0, Waits) :-
    spelled_waits(Variable, Own),
    append(Own, Waits1, Waits0),
    variable_links(Variable, Links),
    foldl(link_wait(Variable), Links, Waits1, Waits).

% A link by an unknown permutation has a waiting goal of its own.
link_wait(From, link(Done, Permutation, To), Waits0, Waits) :-
    (   Permutation = unknown(_)
    ->  Waits0 = Waits
    ;   Waits0 = [wait(Done, true, link(Permutation, From, To))|Waits]
    ).

constraint(wait(Done, _, Goal), Done-Constraint) :-
    strip_module(Goal, _, Plain),
    goal_constraint(Plain, Constraint).

goal_constraint('#'(Name, Term), Constraint), var(Term) => Constraint = apart(Name, Term).
goal_constraint('#'(Name, Term), Constraint) => Constraint = fresh(Name, Term).
goal_constraint(permute_names(Qualified, From, To), Constraint) =>
    permutation_variable(Qualified, Q),
    Constraint = maps(Q, From, To).
goal_constraint(swap_names(A, B, From, To), Constraint) => Constraint = swap(A, B, From, To, _).
goal_constraint(link(Permutation, From, To), Constraint) =>
    Constraint = link(Permutation, From, To, _).
goal_constraint('~='(S, T), Constraint) => Constraint = equation(S, T).
goal_constraint(alpha_dif(S, T), Constraint) => Constraint = different(S, T).
goal_constraint(alpha_subst(Old, New, Term, Result), Constraint) =>
    goal_constraint(alpha_subst([Old-New], Term, Result), Constraint).
goal_constraint(alpha_subst(Pairs, Term, Result), Constraint) =>
    pairs_keys(Pairs, Olds),
    Constraint = substitution(nominal:alpha_subst(Pairs, Term, Result), Olds-Term).
goal_constraint(_, _) => fail.

kind_of_leaf(_-swap(_, _, From, _, Kind), From-Kind).
kind_of_leaf(_-link(_, From, _, Kind), From-Kind).

%!  name_leaves(+Variables:list(var), +Leaves:list(var), -Names:list(var)) is det.
%   Names are those of Leaves that the constraints on Variables confine to names.

name_leaves(Variables, Leaves, Names) :-
    constraints(Variables, Constraints),
    maplist(with_kind, Leaves, Kinds),
    leaf_kinds(Variables, Constraints, Kinds),
    convlist(name_leaf, Kinds, Names).

with_kind(Leaf, Leaf-_).

name_leaf(Leaf-name, Leaf).

% Permutations keep the kind, so in a copy both ends of each become one term.
leaf_kinds(Variables, Constraints, Kinds) :-
    include(is_name_variable, Variables, Names),
    convlist(ends, Constraints, Ends),
    maplist(arg(1), Kinds, Leaves),
    copy_term_nat(t(Names, Ends, Leaves), t(NameCopies, EndCopies, LeafCopies)),
    maplist(=(name), NameCopies),
    maplist(same_kind, EndCopies),
    maplist(copy_kind, LeafCopies, Kinds).

ends(_-maps(_, From, To), From-To).
ends(_-swap(_, _, From, To, _), From-To).
ends(_-link(_, From, To, _), From-To).

same_kind(From-To) :-
    ignore(From = To).

copy_kind(Copy, _-Kind) :-
    (   var(Copy)
    ->  Kind = term
    ;   Kind = name
    ).

%!  solved_edges(+Variables:list(var), +Constraints:list(pair), -Edges:list) is det.
%   The permutation graph of the constraints that labelling leaves in place.

solved_edges(Variables, Constraints, Edges) :-
    foldl(freshness_edges, Variables, Edges, Others),
    convlist(solved_edge, Constraints, Others).

freshness_edges(Variable, Edges0, Edges) :-
    own_fresh_names(Variable, Names),
    foldl(freshness_edge(Variable), Names, Edges0, Edges).

freshness_edge(Variable, Name, [apart(Name, Variable)|Edges], Edges).

solved_edge(_-apart(Name, Variable), apart(Name, Variable)).
solved_edge(_-maps(Q, From, To), maps(Q, From, To)).

%!  moving_edges(+Constraints:list(pair), -Edges:list) is det.
%   What follows from swaps and links being permutations too.

moving_edges(Constraints, Edges) :-
    foldl(moves, Constraints, Edges, []).

moves(_-swap(A, B, From, To, _), Edges0, Edges) =>
    msort([A, B], Swap),
    Edges0 = [ maps(Swap, A, B), maps(Swap, B, A), maps(Swap, From, To), maps(Swap, To, From)
             | Edges
             ].
moves(Link-link(Permutation, From, To, _), Edges0, Edges) =>
    permutation_pairs(Permutation, Pairs),
    foldl(move(Link), [From-To|Pairs], Edges0, Edges).
moves(_, Edges0, Edges) =>
    Edges0 = Edges.

move(Permutation, From-To, [maps(Permutation, From, To)|Edges], Edges).
