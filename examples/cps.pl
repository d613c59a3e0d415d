/*  A call-by-value CPS transform that leaves no administrative redexes.

        swipl -p library=prolog examples/cps.pl
        ?- cps(lam(k\app(var(k), var(k))), Program).

    Terms are var(Name), app(Term, Term) and lam(Name\Term).  The names
    k, f and a below are new at each use of their clause, so the
    transform needs no counter and captures nothing.
*/

:- use_module(library(nominal)).

:- nominal_pred cps/2, cps/3, cps_value/2.

%!  cps(+Term, -Program) is det.
%
%   Program takes a continuation and passes it the value of Term.

cps(M, lam(k\R)) :- k # M, cps(M, var(k), R).

% R evaluates the term and passes its value to K.
cps(var(X), K, app(K,V)) :- cps_value(var(X), V).
cps(lam(B), K, app(K,V)) :- cps_value(lam(B), V).
cps(app(M,N), K, R) :-
    (   M = app(_,_)
    ->  f # N-K, cps(app(var(f),N), K, Rest), cps(M, lam(f\Rest), R)
    ;   N = app(_,_)
    ->  a # M-K, cps(app(M,var(a)), K, Rest), cps(N, lam(a\Rest), R)
    ;   cps_value(M, F), cps_value(N, A), R = app(app(F,A),K)
    ).

cps_value(var(X), var(X)).
cps_value(lam(x\M), lam(x\R)) :- cps(M, R).

demo :-
    forall(member(Term, [ var(k),
                          lam(x\var(x)),
                          app(app(var(f), var(a)), app(var(g), var(k)))
                        ]),
           (   cps(Term, Program),
               readable_names(Program, Readable),
               format("~p~n  in CPS is ~p~n", [Term, Readable])
           )).
