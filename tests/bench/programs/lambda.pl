% The program that the peers are compared on: typing, normalising and enumerating lambda terms.
:- use_module(library(nominal)).
:- nominal_pred lookup/3, of/3, sub/4, whnf/2, nf/2, gen/3.

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

of(G, var(X), T)          :- lookup(X, G, T).
of(G, app(M,N), B)        :- of(G, M, arr(A,B)), of(G, N, A).
of(G, lam(x\M), arr(A,B)) :- x # G, of([x-A|G], M, B).

sub(var(X), X, N, N).
sub(var(Y), X, _, var(Y))     :- X # Y.
sub(app(A,B), X, N, app(C,D)) :- sub(A, X, N, C), sub(B, X, N, D).
sub(lam(y\M), X, N, lam(y\R)) :- y # X, y # N, sub(M, X, N, R).

whnf(app(F,A), R) :-
    !,
    whnf(F, G),
    (   G = lam(x\B)
    ->  sub(B, x, A, C), !, whnf(C, R)
    ;   R = app(G,A)
    ).
whnf(T, T).

nf(var(X), var(X)) :- !.
nf(lam(x\M), R) :- !, nf(M, N), R = lam(x\N).
nf(app(F,A), R) :-
    whnf(F, G),
    (   G = lam(x\B)
    ->  sub(B, x, A, C), !, nf(C, R)
    ;   nf(G, H), nf(A, D), R = app(H,D)
    ).

gen(G, var(X), _)      :- mem(X, G).
gen(G, app(M,N), s(K)) :- gen(G, M, K), gen(G, N, K).
gen(G, lam(x\M), s(K)) :- gen([x|G], M, K).

mem(X, [X|_]).
mem(X, [_|L]) :- mem(X, L).

% Reads a goal, runs it, and prints the CPU time of both.
run_goal(File) :-
    statistics(process_cputime, Start),
    setup_call_cleanup(open(File, read, In), read(In, Goal), close(In)),
    once(Goal),
    statistics(process_cputime, End),
    Seconds is End-Start,
    format("~q.~n", [done(Seconds)]).
