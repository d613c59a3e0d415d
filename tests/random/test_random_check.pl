:- module(test_random_check, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module(library(nominal/check)).
:- use_module('../support/trials').

% Random properties, against trying every small ground instance.

:- nominal_type id is name.
:- nominal_type tm ---> var(id) ; app(tm, tm) ; lam(id\tm).
:- nominal_pred free(tm, id), rename(tm, id, id, tm), part(tm, tm), head(tm, tm), closed(tm),
                subst(id, tm, tm, tm).

free(var(X), X).
free(app(M, N), X) :- free(M, X) ; free(N, X).
free(lam(z\M), X) :- z # X, free(M, X).

rename(var(X), X, Y, var(Y)).
rename(var(Z), X, _, var(Z)) :- Z \== X.
rename(app(M, N), X, Y, app(M1, N1)) :- rename(M, X, Y, M1), rename(N, X, Y, N1).
rename(lam(z\M), X, Y, lam(z\N)) :- z # (X, Y), rename(M, X, Y, N).

part(M, M).
part(app(M, N), P) :- part(M, P) ; part(N, P).
part(lam(z\M), P) :- z # P, part(M, P).

head(app(M, _), H) :- !, head(M, H).
head(M, M).

subst(X, N, M, P) :- alpha_subst(var(X), N, M, P).

closed(M) :- \+ free(M, _).

special(var(k)).

% The variables are v(M, N, X), and x and y are names.
random_property(property(Variables, Hypotheses, Conclusion)) :-
    Variables = v(_, _, _),
    random_between(1, 2, Count),
    length(Goals, Count),
    maplist(random_goal(Variables), [First, Second|Goals]),
    comma_list(Hypotheses, Goals),
    random_member(Conclusion, [First, (First ; Second), (First ; Second)]).

random_goal(Variables, Goal) :-
    Variables = v(M, _, X),
    maplist(random_term(Variables), [S, T]),
    maplist(random_name(Variables), [A, B]),
    random_member(Goal, [ free(S, A), A # S, S ~= T, rename(M, A, B, T), part(S, T),
                          head(S, T), closed(S), swap_names(x, y, S, T), \+ part(S, T),
                          swap_names(A, B, S, T),
                          subst(A, var(B), S, T), subst(A, S, M, T),
                          \+ findall(F, free(S, F), [B]), forall(free(S, F), F # T), special(S),
                          \+ special(T), P^(free(S, P), free(T, P)),
                          [P, Q]^swap_names(P, Q, [A, B, X], [B, X, A]), [A, B] # S
                        ]).

random_term(v(M, N, X), Term) :-
    random_member(Term, [M, N, M, N, var(X), lam(x\M), lam(y\N), lam(X\M)]).

random_name(v(_, _, X), Name) :-
    random_member(Name, [x, y, X, X]).

% No goal takes more than three steps on these terms.
term(Names, var(Name)) :-
    member(Name, Names).
term(Names, lam(Abstraction)) :-
    member(Name, [b|Names]),
    Abstraction = b\var(Name).
term(Names, app(var(A), var(B))) :-
    member(A, Names),
    member(B, Names).

refutes(Hypotheses, Conclusion) :-
    \+ \+ holds(Hypotheses),
    \+ holds(Conclusion).

% A swap that matters has names of its terms, or two others.
holds((A, B)) => holds(A), holds(B).
holds((A ; B)) => holds(A) ; holds(B).
holds([P, Q]^Goal) => Goal = swap_names(_, _, Names, _), maplist(among([c, d|Names]), [P, Q]), Goal.
holds(_^Goal) => call(Goal).
holds(Goal) => call(Goal).

among(Names, Name) :-
    member(Name, Names).

agrees(property(v(M, N, X), Hypotheses, Conclusion), Outcome) :-
    Sorts = has_sort((M, N, X, x, y), (tm, tm, id, id, id)),
    (   counterexample((Sorts, Hypotheses => Conclusion), 3, [threads(1)])
    ->  expect(refutes(Hypotheses, Conclusion), false_counterexample(M, N, X)),
        Outcome = refuted
    ;   Names = [x, y, a, k],
        forall(( member(X, Names), term(Names, M), term(Names, N) ),
               expect(\+ refutes(Hypotheses, Conclusion), missed(M, N, X))),
        Outcome = passed
    ).

:- begin_tests(random_check).

test(agrees_with_brute_force, true(Common == [passed, refuted])) :-
    trials(7, 25, random_property, agrees, Outcomes),
    common_outcomes(Outcomes, Common).

:- end_tests(random_check).
