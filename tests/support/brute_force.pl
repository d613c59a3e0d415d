:- module(brute_force,
          [ random_name_problem/2,      % +Shape, -Problem
            random_term/4,              % +Depth, +Names, +Leaves, -Term
            valuation/1,                % ?Unknowns
            holds/1,                    % +Goal
            pairs_permutation/2         % +Pairs, -Swaps
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal), [op(_, _, _), (~=)/2]).

/** <module> Problems with unknown names, and their meaning on ground terms

The meaning takes nothing from the library. A problem is problem(Unknowns, Goals),
where Unknowns pairs each variable with the values that are tried for it. The atom
`z` is a constant: no permutation moves it.
*/

%!  random_name_problem(+Shape, -Problem) is det.
%   Shape is shape(Pool, NameVariables, TermVariables, Permutations), the last three
%   being counts.

random_name_problem(shape(Pool, NameCount, TermCount, PermutationCount),
                    problem(Unknowns, Goals)) :-
    length(Names, NameCount),
    length(Terms, TermCount),
    length(Permutations, PermutationCount),
    findall(Swaps, pool_permutation(Pool, Swaps), AllSwaps),
    append(Pool, [z, f(a), f(c), f(a,b), a\a, a\b], TermValues),
    maplist(unknown(Pool), Names, OfNames),
    maplist(unknown(TermValues), Terms, OfTerms),
    maplist(unknown(AllSwaps), Permutations, OfPermutations),
    append([OfNames, OfTerms, OfPermutations], Ordered),
    random_permutation(Ordered, Unknowns),
    append([a, b|Names], Names, Binders),
    append([[z|Binders], Terms, Terms], Leaves),
    random_between(1, 4, Count),
    length(Random, Count),
    maplist(random_goal(Binders, Leaves, Permutations), Random),
    maplist(is_a_name, Names, Declarations),
    append(Declarations, Random, Goals).

unknown(Values, Variable, Variable-Values).

is_a_name(Name, Name # []).

random_goal(Names, Leaves, Permutations, Goal) :-
    random_member(A, Names),
    random_member(B, Names),
    random_member(X, Leaves),
    random_member(Y, Leaves),
    random_between(0, 3, Depth),
    random_term(Depth, Names, Leaves, S),
    similar_term(Names, Leaves, S, T),
    foldl(permutation_goals(S, T, X, Y), Permutations, Goals,
          [ S ~= T, A\S ~= B\T, A\X ~= B\Y, A # S, A # B\X, alpha_dif(S, T), alpha_dif(X, Y),
            swap_names(A, B, S, T), swap_names(A, B, X, Y), permute_names([A-B, a-b], X, Y)
          ]),
    random_member(Goal, Goals).

permutation_goals(S, T, X, Y, Q, Goals0, Goals) :-
    Goals0 = [permute_names(Q, S, T), permute_names(Q, T, S), permute_names(Q, X, Y)|Goals].

%!  random_term(+Depth:nonneg, +Names:list, +Leaves:list, -Term) is det.

random_term(Depth, Names, Leaves, Term) :-
    (   succ(Deeper, Depth),
        random_member(Shape, [leaf, pair, binder, binder]),
        Shape \== leaf
    ->  random_term(Deeper, Names, Leaves, Last),
        (   Shape == pair
        ->  random_term(Deeper, Names, Leaves, First),
            Term = f(First, Last)
        ;   random_member(Binder, Names),
            Term = Binder\Last
        )
    ;   random_member(Term, Leaves)
    ).

% Unrelated terms would seldom have a solution.
similar_term(Names, Leaves, Term, Similar) :-
    (   ( \+ compound(Term) ; maybe(0.1) )
    ->  (   maybe(0.3)
        ->  Similar = Term
        ;   random_member(Similar, Leaves)
        )
    ;   Term = _\Body
    ->  random_member(Binder, Names),
        Similar = Binder\SimilarBody,
        similar_term(Names, Leaves, Body, SimilarBody)
    ;   mapargs(similar_term(Names, Leaves), Term, Similar)
    ).

pool_permutation(Pool, Swaps) :-
    permutation(Pool, Images),
    pairs_keys_values(Pairs, Pool, Images),
    pairs_permutation(Pairs, Swaps).

%!  pairs_permutation(+Pairs:list(pair), -Swaps:list(pair)) is det.
%   Swaps takes each key to its value, if Pairs is an injection.

pairs_permutation(Pairs, Swaps) :-
    foldl(also_take, Pairs, [], Swaps).

also_take(From-To, Swaps, [Image-To|Swaps]) :-
    permuted(Swaps, From, Image).

%!  valuation(?Unknowns:list(pair)) is nondet.
%   Give each variable one of its values. A name variable refuses any other term.

valuation([]).
valuation([Variable-Values|Unknowns]) :-
    member(Value, Values),
    catch(same_value(Variable, Value), error(type_error(name, _), _), fail),
    valuation(Unknowns).

same_value(Variable, Value) :-
    (   ground(Variable)
    ->  equal(Variable, Value)
    ;   Variable ~= Value
    ).

%!  holds(+Goal) is semidet.
%   The ground Goal is true, by Figure 1 of Cheney's paper.

holds(S ~= T) :- equal(S, T).
holds(alpha_dif(S, T)) :- \+ equal(S, T).
holds(Name # Term) :- atom(Name), fresh(Name, Term).
holds(swap_names(A, B, S, T)) :- holds(permute_names([A-B], S, T)).
holds(permute_names(Swaps, S, T)) :- permuted(Swaps, S, Image), equal(Image, T).

equal(Left, Right), Left = A\S, Right = B\T, A \== B =>
    fresh(A, T),
    permuted([A-B], T, Swapped),
    equal(S, Swapped).
equal(S, T), compound(S), compound(T) => mapargs(equal, S, T).
equal(S, T) => S == T.

fresh(Name, Term), Term = Name\_ => true.
fresh(Name, Term), compound(Term) => forall(arg(_, Term, Argument), fresh(Name, Argument)).
fresh(Name, Leaf) => Name \== Leaf.

permuted(Swaps, Term, Image), compound(Term) => mapargs(permuted(Swaps), Term, Image).
permuted([], Leaf, Image) => Image = Leaf.
permuted([A-B|Swaps], Leaf, Image) =>
    permuted(Swaps, Leaf, Inner),
    (   Inner == A
    ->  Image = B
    ;   Inner == B
    ->  Image = A
    ;   Image = Inner
    ).
