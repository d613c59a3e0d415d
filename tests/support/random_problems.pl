:- module(random_problems,
          [ random_problem/2,           % +Kind, -Problem
            random_goal/2,              % +Pool, -Goal
            random_term/3,              % +Pool, +Depth, -Term
            shared_pair/3,              % +Pool, -Left, -Right
            lookalike/3,                % +Pool, +Term, -Similar
            weighted/2                  % +Choices, -Choice
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal), [op(_, _, _)]).
:- use_module(reference).

/** <module> Random nominal terms and problems

Terms draw on pool(Names, Variables); Names may hold name variables.  The
pools are small and the two sides of an equation are made alike, so that
shadowing, capture and cycles of equations are common, and a clash of
functors is rare.
*/

%!  weighted(+Choices:list(pair), -Choice) is det.
%
%   Pick from a list of Weight-Choice.

weighted(Choices, Choice) :-
    pairs_keys(Choices, Weights),
    sum_list(Weights, Total),
    Point is random(Total),
    choice_at(Choices, Point, Choice).

choice_at([Weight-First|Choices], Point, Choice) :-
    (   Point < Weight
    ->  Choice = First
    ;   Rest is Point-Weight,
        choice_at(Choices, Rest, Choice)
    ).

%!  random_problem(+Kind:oneof([tree,shared,name_variables]), -Problem) is det.
%
%   Problem is problem(Pool, Goals).

random_problem(tree, problem(Pool, Goals)) :-
    random_member(Names, [[a,b], [a,b,c], [a,b,c,d], [a,b,c,d,e]]),
    random_list(2, 6, Variables),
    Pool = pool(Names, Variables),
    random_list(1, 5, Goals),
    maplist(random_goal(Pool), Goals).
random_problem(shared, problem(Pool, Goals)) :-
    random_list(2, 4, Variables),
    Pool = pool([a,b,c,d], Variables),
    shared_pair(Pool, S, T),
    random_swaps(Pool, Swaps),
    random_name(Pool, Name),
    random_variable(Pool, X),
    weighted([ 6-[S ~= T], 1-[Name # S], 1-[permute_names(Swaps, S, T)],
               1-[permute_names(Swaps, S, X)], 1-[Name\X ~= T], 1-[X = S, X ~= T]
             ], Shared),
    random_list(0, 2, Others),
    maplist(random_goal(Pool), Others),
    append(Shared, Others, All),
    random_permutation(All, Goals).
random_problem(name_variables, problem(Pool, Goals)) :-
    random_list(1, 2, NameVariables),
    random_list(1, 3, Variables),
    Pool = pool([a,b|NameVariables], Variables),
    random_list(1, 3, Goals),
    maplist(random_goal(Pool), Goals).

random_list(Shortest, Longest, List) :-
    random_between(Shortest, Longest, Length),
    length(List, Length).

%!  random_goal(+Pool, -Goal) is det.

random_goal(Pool, Goal) :-
    weighted([ 5-alike, 5-variables, 2-variable_and_term, 3-fresh, 2-swap, 2-permute,
               2-alias, 2-bind, 2-bind_several
             ], Kind),
    goal(Kind, Pool, Goal).

goal(alike, Pool, S ~= T) :-
    random_term(Pool, 3, S),
    lookalike(Pool, S, T).
goal(variables, Pool, S ~= T) :-
    random_variable(Pool, X),
    random_variable(Pool, Y),
    under_binders(Pool, X-Y, S-T).
goal(variable_and_term, Pool, Goal) :-
    goal(bind, Pool, X = Term),
    under_binders(Pool, X-Term, S-T),
    random_member(Goal, [S ~= T, T ~= S]).
goal(fresh, Pool, Name # Term) :-
    random_name(Pool, Name),
    random_term(Pool, 1, Term).
goal(swap, Pool, swap_names(A, B, T, S)) :-
    random_swap(Pool, A-B),
    permuted_pair(Pool, [A-B], T, S).
goal(permute, Pool, permute_names(Swaps, T, S)) :-
    random_swaps(Pool, Swaps),
    permuted_pair(Pool, Swaps, T, S).
goal(alias, Pool, X = Y) :-
    random_variable(Pool, X),
    random_variable(Pool, Y).
goal(bind, Pool, X = Term) :-
    random_variable(Pool, X),
    random_term(Pool, 2, Term).
goal(bind_several, Pool, [X,Y,Z] = [S,T,U]) :-
    goal(bind, Pool, X = S),
    random_variable(Pool, Y),
    lookalike(Pool, S, T),
    goal(alias, Pool, Z = U).

permuted_pair(Pool, Swaps, T, S) :-
    random_between(0, 2, Depth),
    random_term(Pool, Depth, Term),
    reference_permute(Swaps, Term, Permuted),
    lookalike(Pool, Permuted, Similar),
    random_variable(Pool, X),
    random_variable(Pool, Y),
    random_member(T-S, [X-Y, X-Y, X-Term, Term-X, Term-Similar]).

under_binders(Pool, Bodies, Terms) :-
    random_list(1, 3, Binders),
    maplist(random_swap(Pool), Binders),
    foldl(bind_both, Binders, Bodies, Terms).

bind_both(A-B, S-T, (A\S)-(B\T)).

random_swaps(Pool, Swaps) :-
    random_list(0, 3, Swaps),
    maplist(random_swap(Pool), Swaps).

random_swap(Pool, A-B) :-
    random_name(Pool, A),
    random_name(Pool, B).

random_name(pool(Names, _), Name) :-
    random_member(Name, Names).

% A pool without variables gives ground terms.
random_variable(Pool, Variable) :-
    (   Pool = pool(_, [])
    ->  random_name(Pool, Variable)
    ;   Pool = pool(_, Variables),
        random_member(Variable, Variables)
    ).

%!  random_term(+Pool, +Depth:nonneg, -Term) is det.

random_term(Pool, Depth, Term) :-
    (   Depth =:= 0
    ->  weighted([5-variable, 4-name, 1-constant], Kind)
    ;   weighted([2-variable, 1-name, 5-abstraction, 3-f(_,_), 1-g(_), 1-h(_,_,_)], Kind)
    ),
    Below is Depth-1,
    term(Kind, Pool, Below, Term).

term(variable, Pool, _, Variable) :- !, random_variable(Pool, Variable).
term(name, Pool, _, Name) :- !, random_name(Pool, Name).
term(constant, _, _, Constant) :- !, random_member(Constant, [1, 1.0, "a", [], nil()]).
term(abstraction, Pool, Depth, Name\Body) :-
    !,
    random_name(Pool, Name),
    random_term(Pool, Depth, Body).
term(Compound, Pool, Depth, Compound) :-
    Compound =.. [_|Arguments],
    maplist(random_term(Pool, Depth), Arguments).

%!  lookalike(+Pool, +Term, -Similar) is det.
%
%   Similar has the shape of Term, but its binders are renamed without a
%   thought for capture, and a few parts are replaced.

lookalike(Pool, Term, Similar) :-
    (   var(Term)
    ->  weighted([3-same, 4-variable, 3-other], Change)
    ;   weighted([24-same, 4-variable, 1-other], Change)
    ),
    changed(Change, Pool, Term, Similar).

changed(variable, Pool, Term, Similar) :-
    (   Pool = pool(_, [])
    ->  Similar = Term
    ;   random_variable(Pool, Similar)
    ).
changed(other, Pool, _, Other) :-
    random_term(Pool, 1, Other).
changed(same, Pool, Term, Similar) :-
    (   \+ compound(Term)
    ->  Similar = Term
    ;   Term = A\Body
    ->  random_name(Pool, B),
        reference_permute([A-B], Body, Renamed),
        Similar = B\SimilarBody,
        lookalike(Pool, Renamed, SimilarBody)
    ;   mapargs(lookalike(Pool), Term, Similar)
    ).

%!  shared_pair(+Pool, -Left, -Right) is det.
%
%   Two term graphs of one shape, built bottom up from pairs of nodes.
%   A node is met under different binders, and may belong to both sides.

shared_pair(Pool, Left, Right) :-
    random_list(1, 2, Binders),
    maplist(random_swap(Pool), Binders),
    random_list(1, 3, Leaves),
    maplist(leaf_pair(Pool, Binders), Leaves),
    random_list(2, 5, Levels),
    foldl(add_level(Pool, Binders), Levels, Leaves, [Top|_]),
    foldl(bind_both, Binders, Top, Left-Right).

leaf_pair(Pool, Binders, Pair) :-
    random_member(A-B, Binders),
    random_variable(Pool, X),
    random_variable(Pool, Y),
    random_term(Pool, 1, Term),
    lookalike(Pool, Term, Similar),
    weighted([3-(g(A)-g(B)), 3-(g(X)-g(Y)), 2-(Term-Term), 2-(Term-Similar), 1-(X-Term)], Pair).

add_level(Pool, Binders, f(S1,S2)-f(T1,T2), [Last|Earlier], [f(S1,S2)-f(T1,T2),Last|Earlier]) :-
    random_member(Any, [Last|Earlier]),
    random_member(Other, [Last, Any]),
    random_permutation([Last, Other], Children),
    maplist(edge(Pool, Binders), Children, [S1-T1, S2-T2]).

edge(Pool, Binders, S-T, Pair) :-
    random_member(A-B, Binders),
    random_swap(Pool, C-D),
    weighted([ 8-(S-T), 4-((A\S)-(B\T)), 2-((C\S)-(C\T)), 2-((C\S)-(D\T)),
               1-(T-S), 1-((C\S)-(D\S))
             ], Pair).
