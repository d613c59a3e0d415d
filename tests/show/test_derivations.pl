:- module(test_show_derivations, []).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module(library(nominal/show)).

:- nominal_pred typeof/3, lookup/3.

typeof(G, var(X), T)        :- lookup(X, G, T).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

:- begin_tests(show_derivations).

test(tree, Nth-Premise == 1-lookup(a, [a-int], int)) :-
    once(derivation(typeof([a-int], var(a), _),
                    derived(_, clause(_, Nth, _), [derived(Premise, _, [])]))).

:- end_tests(show_derivations).
