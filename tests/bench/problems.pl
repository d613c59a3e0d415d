:- module(bench_problems,
          [ growth_problem/2,
            sharing_problem/2,
            problem/4
          ]).
:- use_module(library(nominal)).
:- use_module(library(nominal/equivariant)).
:- autoload(passes, [pass_problem/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(lists), [last/2, member/2, numlist/3, reverse/2]).
:- use_module(library(terms), [term_size/2]).

/** <module> The problems that need no peer

problem(+Name, +Size, -Goal, -Check) builds the input. Only Goal is timed, and
Check then says whether its answer is right.
*/

growth_problem(ground, "n nested binders, ground").
growth_problem(names, "n variables against names under them").
growth_problem(pairs, "n variable pairs under them, then all bound").
growth_problem(chain, "a chain of n equations, then one end bound").
growth_problem(freshness, "n freshness constraints, then a term of size n").
growth_problem(match, "`equivariant_match/3` on n nodes").

sharing_problem(shared(Shape, Operation), Label) :-
    member(Shape-Text, [plain-"f(X,X)", binders-"f(a\\X,b\\X)"]),
    member(Operation, [unify, compare, fresh, occurs, swap, subst]),
    format(string(Label), "~w, ~w", [Text, Operation]).

problem(pass(Name), N, bench_passes:Goal, bench_passes:Check) :-
    pass_problem(Name, N, Goal, Check).
problem(spec, N, spec(Scheme, Names, Type), (\+ Names = [X, X|_], Names = Bs, Type == Bs)) :-
    names(a, N, As),
    names(b, N, Bs),
    reverse(As, InsideOut),
    foldl(quantify, InsideOut, mono(As), Scheme).
problem(ground, N, S ~= T, true) :-
    names(a, N, As),
    names(b, N, Bs),
    nest(As, As, S),
    nest(Bs, Bs, T).
problem(names, N, S ~= T, Xs == As) :-
    names(a, N, As),
    names(b, N, Bs),
    length(Xs, N),
    nest(As, Xs, S),
    nest(Bs, Bs, T).
problem(pairs, N, (S ~= T, maplist(=, Ys, Bs)), Xs == As) :-
    names(a, N, As),
    names(b, N, Bs),
    length(Xs, N),
    length(Ys, N),
    nest(As, Xs, S),
    nest(Bs, Ys, T).
problem(chain, N, (foldl(chain_link, As, Xs, a-First, _), First = f(a)), Last == f(LastName)) :-
    names(a, N, As),
    length(Xs, N),
    last(As, LastName),
    last(Xs, Last).
problem(freshness, N, (maplist(fresh_for(X), As), X = [Y|Bs]), \+ Y = LastName) :-
    names(a, N, As),
    names(b, N, Bs),
    last(As, LastName).
problem(match, N, equivariant_match(Pattern, Ground, Q),
        (permute_names(Q, X, Image), Image == Cs)) :-
    Binders is N//6+1,
    names(a, Binders, As),
    names(b, Binders, Bs),
    names(c, Binders, Cs),
    foldl(bind_and_use, As, X, Pattern),
    foldl(bind_and_use, Bs, Cs, Ground).
problem(shared(Shape, Operation), N, Goal, Check) :-
    shared_problem(Operation, tower(Shape, N), Goal, Check).
problem(trees(Test), Depth, Goal, true) :-
    tree(Depth, x, y, S),
    (   Test == (==)
    ->  tree(Depth, x, y, T),
        Goal = (S == T)
    ;   tree(Depth, u, v, T),
        Goal =.. [Test, u\v\T, x\y\S]
    ).
problem(reverse(Reverse), N, forall(between(1, 200, _), call(Reverse, List, _)),
        (call(Reverse, List, Reversed), reverse(List, Reversed))) :-
    numlist(1, N, List),
    (   Reverse == plain_reverse
    ->  set_prolog_flag(occurs_check, true)
    ;   true
    ).
problem(churn, N, forall(between(1, N, _), make_name_and_scope), true).

names(Prefix, N, Names) :-
    numlist(1, N, Numbers),
    maplist(atom_concat(Prefix), Numbers, Names).

nest(Binders, Body, Term) :-
    reverse(Binders, InsideOut),
    foldl(abstract, InsideOut, Body, Term).

abstract(Name, Body, Term) :-
    Term = Name\Body.

bind_and_use(Name, Body, Term) :-
    Term = Name\f(Name, Body).

chain_link(Name, X, Previous-Y, Name-X) :-
    Previous\Y ~= Name\X.

fresh_for(Term, Name) :-
    Name # Term.

shared_problem(unify, Tower, S ~= T, X == g(c)) :-
    call(Tower, a, b, X, S),
    call(Tower, d, e, g(c), T).
shared_problem(compare, Tower, S ~== T, true) :-
    call(Tower, a, b, g(c), S),
    call(Tower, d, e, g(c), T).
shared_problem(fresh, Tower, c # T, \+ X = c) :-
    call(Tower, a, b, g(X, a), T).
shared_problem(occurs, Tower, (Y ~= T, \+ X ~= T), Y == T) :-
    call(Tower, a, b, X, T).
shared_problem(swap, Tower, swap_names(a, c, T, S), same_graph(S, Wanted)) :-
    call(Tower, a, b, g(a, c), T),
    call(Tower, c, b, g(c, a), Wanted).
shared_problem(subst, Tower, alpha_subst(var(c), var(a), T, S), same_graph(S, Wanted)) :-
    call(Tower, a, b, g(var(c)), T),
    call(Tower, d, b, g(var(a)), Wanted).

same_graph(Term, Wanted) :-
    Term ~== Wanted,
    term_size(Term, Cells),
    term_size(Wanted, Least),
    Cells =< 2*Least.

tower(Shape, Levels, A, B, Bottom, Term) :-
    numlist(1, Levels, Numbers),
    foldl(storey(Shape, A, B), Numbers, Bottom, Term).

storey(plain, _, _, _, X, f(X, X)).
storey(binders, A, B, _, X, Term) :-
    Term = f(A\X, B\X).

% An unshared lambda term of 6*2^Depth - 4 nodes, where a binder counts as one.
tree(0, A, _, Term) :-
    !,
    Term =.. [var, A].
tree(Depth, A, B, Term) :-
    Below is Depth-1,
    tree(Below, B, A, Left),
    tree(Below, A, B, Right),
    Term = lam(A\app(Left, Right)).

make_name_and_scope :-
    new_name(Name),
    Name\_ ~= a\_.

:- nominal_pred nominal_reverse/2, nominal_append/3.

nominal_reverse([], []).
nominal_reverse([H|T], R) :- nominal_reverse(T, RT), nominal_append(RT, [H], R).

nominal_append([], L, L).
nominal_append([H|T], L, [H|R]) :- nominal_append(T, L, R).

plain_reverse([], []).
plain_reverse([H|T], R) :- plain_reverse(T, RT), plain_append(RT, [H], R).

plain_append([], L, L).
plain_append([H|T], L, [H|R]) :- plain_append(T, L, R).

:- nominal_pred spec/3 as equivariant.

spec(mono(T), [], T).
spec(all(a\S), [a|Names], T) :- spec(S, Names, T).

quantify(Name, Body, Scheme) :-
    Scheme = all(Name\Body).
