:- module(sums, []).
:- use_module(library(nominal)).
:- use_module(library(nominal/check)).

/** <module> A typed language with functions and sums, and its soundness

Check the properties at the end of this file:

    swipl -p library=prolog -g sums:check_properties -t halt examples/sums.pl

The environment variable BUG plants one of these mistakes, for the check to find:

  - branch_types: the branches of `case` may differ in type
  - wrong_branch: `case` takes the first branch for `inr`
  - stuck_argument: the argument of a function is never evaluated
  - escaping_name: β-reduction forgets to substitute
  - shadowing: a variable has the type of the innermost binder
*/

planted(Bug) :-
    getenv('BUG', Bug).

:- nominal_type id is name.
:- nominal_type ty ---> one ; fun(ty, ty) ; sum(ty, ty).
:- nominal_type tm ---> unit ; var(id) ; lam(id\tm) ; app(tm, tm)
                      ; inl(tm) ; inr(tm) ; case(tm, id\tm, id\tm).
:- nominal_type ctx = list(id-ty).

:- nominal_pred lookup(id, ctx, ty), typeof(ctx, tm, ty).

:- if(planted(shadowing)).
lookup(_, [_-T|_], T).
:- else.
lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).
:- endif.

typeof(_, unit, one).
typeof(G, var(X), T)          :- lookup(X, G, T).
typeof(G, lam(x\M), fun(A,B)) :- x # G, typeof([x-A|G], M, B).
typeof(G, app(M,N), B)        :- typeof(G, M, fun(A,B)), typeof(G, N, A).
typeof(G, inl(M), sum(A,_))   :- typeof(G, M, A).
typeof(G, inr(M), sum(_,B))   :- typeof(G, M, B).
:- if(planted(branch_types)).
typeof(G, case(M, x\L, y\R), T) :-
    x # G, y # G,
    typeof(G, M, sum(A,B)), typeof([x-A|G], L, T), typeof([y-B|G], R, _).
:- else.
typeof(G, case(M, x\L, y\R), T) :-
    x # G, y # G,
    typeof(G, M, sum(A,B)), typeof([x-A|G], L, T), typeof([y-B|G], R, T).
:- endif.

:- nominal_pred subst(tm, id, tm, tm), instance(id\tm, tm, tm).

%   subst(M, X, V, N): N is M with V for the variable X.

subst(unit, _, _, unit).
subst(var(X), X, V, V).
subst(var(Y), X, _, var(Y))            :- X # Y.
subst(lam(y\M), X, V, lam(y\N))        :- y # (X,V), subst(M, X, V, N).
subst(app(M1,M2), X, V, app(N1,N2))    :- subst(M1, X, V, N1), subst(M2, X, V, N2).
subst(inl(M), X, V, inl(N))            :- subst(M, X, V, N).
subst(inr(M), X, V, inr(N))            :- subst(M, X, V, N).
subst(case(M, y\L, z\R), X, V, case(N, y\L1, z\R1)) :-
    y # (X,V), z # (X,V),
    subst(M, X, V, N), subst(L, X, V, L1), subst(R, X, V, R1).

instance(x\M, V, N) :- x # V, subst(M, x, V, N).

:- nominal_pred value(tm), step(tm, tm).

value(unit).
value(lam(_)).
value(inl(V)) :- value(V).
value(inr(V)) :- value(V).

:- if(planted(escaping_name)).
:- nominal_pred step/2 as generative.
step(app(lam(x\M), V), M)      :- value(V).
:- else.
step(app(lam(Body), V), N)     :- value(V), instance(Body, V, N).
:- endif.
step(case(inl(V), L, _), N)    :- value(V), instance(L, V, N).
:- if(planted(wrong_branch)).
step(case(inr(V), L, _), N)    :- value(V), instance(L, V, N).
:- else.
step(case(inr(V), _, R), N)    :- value(V), instance(R, V, N).
:- endif.
step(app(M, N), app(M1, N))    :- step(M, M1).
:- if(\+ planted(stuck_argument)).
step(app(V, N), app(V, N1))    :- value(V), step(N, N1).
:- endif.
step(inl(M), inl(N))           :- step(M, N).
step(inr(M), inr(N))           :- step(M, N).
step(case(M,L,R), case(N,L,R)) :- step(M, N).

property(progress, 8),
    typeof([], M, _)
    => value(M) ; step(M, _).

property(preservation, 8),
    typeof([], M, T), step(M, N)
    => typeof([], N, T).

property(substitution, 4),
    x # (G, V), typeof([x-A|G], M, B), typeof(G, V, A), subst(M, x, V, N)
    => typeof(G, N, B).
