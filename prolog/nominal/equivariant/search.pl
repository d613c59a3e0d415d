:- module(nominal_equivariant_search,
          [ label/1,
            settle/1
          ]).
:- use_module('../constraints/apartness', [set_apart/2]).
:- use_module('../constraints/links', [variable_links/2]).
:- use_module('../constraints/waiting', [keeps_apart/1, live_waits/2]).
:- use_module(propagation).
:- use_module(witness).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/2]).

/** <module> The second phase: cases

Every choice is between two names being equal and their being apart, so no two
cases overlap. When no split is left, the constraints on names are a collapsed
permutation graph without a contradiction, and distinct new names for its
variables satisfy it. Only disequations then need a further look (witness.pl).
*/

%!  label(?Term) is nondet.
%   Enumerate the satisfiable cases of the constraints that Term reaches.

label(Term) :-
    independent_groups(Term, Groups),
    (   Groups = [_|Later]
    ->  maplist(group_is_satisfiable, Later)    % else each case of the first would find out anew
    ;   true
    ),
    maplist(label_group, Groups).

%!  settle(?Term) is semidet.
%   Add what follows from the constraints that Term reaches, and check that they
%   have a solution, but choose no case.

settle(Term) :-
    independent_groups(Term, Groups),
    maplist(settle_group, Groups).

% Names that need only be apart have a solution, which saves spelling out their row.
settle_group(Group) :-
    maplist(live_waits, Group, Lists),
    append(Lists, Waits),
    memberchk(wait(_, _, row(_)), Waits),
    maplist(keeps_apart, Waits),
    maplist(is_unlinked, Group),
    !.
settle_group(Group) :-
    propagate(label, Group, Variables, Splits),
    (   Splits == []
    ->  has_witness(Variables, group_is_satisfiable)
    ;   group_is_satisfiable(Variables)
    ).

is_unlinked(Variable) :-
    variable_links(Variable, []).

independent_groups(Term, Groups) :-
    term_attvars(Term, Variables),
    foldl(new_group, Variables, Groups, []),
    maplist(unmark, Variables).

new_group(Variable, Groups0, Groups) :-
    (   get_attr(Variable, nominal_equivariant_search, grouped)
    ->  Groups0 = Groups
    ;   term_attvars(Variable, Group),
        maplist(mark, Group),
        Groups0 = [Group|Groups]
    ).

mark(Variable) :-
    put_attr(Variable, nominal_equivariant_search, grouped).

unmark(Variable) :-
    del_attr(Variable, nominal_equivariant_search).

label_group(Group) :-
    propagate(label, Group, Variables, Splits),
    (   Splits = [X-Y|_]
    ->  lookahead_depth(Splits, Depth),
        (   \+ ( set_apart(X, Y), survives(Depth, Variables) )
        ->  X = Y
        ;   ( X = Y ; set_apart(X, Y) )
        ),
        label_group(Variables)
    ;   has_witness(Variables, group_is_satisfiable)
    ).

% Looking into the second case first saves a choice point where it is empty. The depth is
% bounded, or a hard second case would hold up an easy first one.
lookahead_depth(Splits, Depth) :-
    length(Splits, Count),
    (   Count =< 32
    ->  Depth = 6
    ;   Depth = 0
    ).

survives(Depth, Group) :-
    propagate(decide, Group, Variables, Splits),
    (   Splits == []
    ->  has_witness(Variables, group_is_satisfiable)
    ;   succ(Deeper, Depth)
    ->  Splits = [X-Y|_],
        ( set_apart(X, Y) ; X = Y ),
        survives(Deeper, Variables)
    ;   true
    ).

group_is_satisfiable(Group) :-
    \+ \+ solve(Group).

solve(Group) :-
    propagate(decide, Group, Variables, Splits),
    (   unless_misnamed(solve_apart(Splits, Variables))
    ->  true
    ;   Splits = [X-Y|_],
        ( Case = (X = Y) ; Case = set_apart(X, Y) ),
        unless_misnamed(( Case, solve(Variables) ))
    ).

% Most problems are solved by keeping all their names apart, which takes few rounds.
solve_apart([], Variables) =>
    has_witness(Variables, group_is_satisfiable).
solve_apart(Splits, Variables0) =>
    maplist(split_apart, Splits),
    propagate(decide, Variables0, Variables, Remaining),
    solve_apart(Remaining, Variables).

split_apart(X-Y) :-
    set_apart(X, Y).
