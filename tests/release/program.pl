:- module(release_program, [example/1, typeof/3, compiled_name/1]).
:- use_module(library(nominal)).
:- use_module(library(nominal/apl), [apl_query/2]).
:- use_module(library(nominal/check)).
:- use_module(library(nominal/equivariant)).
:- use_module(library(nominal/locality)).
:- use_module(library(nominal/rewrite)).

/** <module> A user's program, which .ci/release compiles with the release

It uses every directive and option, and makes the compiler emit each of its goals.
Every clause of example/1 must succeed.
*/

:- nominal_const zero.
:- nominal_name k.
:- nominal_type id is name.
:- nominal_type tm ---> var(id) ; app(tm, tm) ; lam(id\tm).
:- nominal_type ty ---> base ; (ty -> ty).
:- nominal_type ctx = list(id-ty).
:- nominal_pred typeof(ctx, tm, ty), lookup(id, ctx, ty), same/3, extension/1, seen/1.
:- nominal_pred binders//1 as generative, orbit/2 as tabled, spec/3 as equivariant.
:- dynamic seen/1.
:- multifile extension/1.

typeof(G, var(X), T) :- lookup(X, G, T).
typeof(G, app(M,N), B) :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

property(variables_have_types, 3), lookup(X, G, T) => typeof(G, var(X), T).
property(types_are_unique, 5), typeof([], M, T), typeof([], M, U) => T = U.

same(X, X, Answer) => Answer = yes.
same(_, _, Answer) => Answer = no.

binders(var(_)) --> [].
binders(lam(x\M)) --> [x], binders(M).

orbit(T, T).
orbit(T, x\y\M) :- orbit(T, y\x\M).

spec(mono(T), [], T).
spec(all(a\S), [a|Names], T) :- spec(S, Names, T).

seen(lam(x\M)) :- x # M.

% Only an asserted clause has constraints to restore, so without_a/1 copies the code of one.
term_expansion(without_a, (without_a(Term) :- Body)) :-
    a # X, alpha_assertz(seen(X), Reference), clause(seen(Term), Body, Reference), erase(Reference).
term_expansion(compiled_name, compiled_name(Name)) :- new_name(n, Name).

without_a.
compiled_name.

example(sorts) :-
    typeof([], lam(a\lam(a\var(a))), (A->B->C)), A \== B, B == C,
    \+ typeof([], lam(a\app(var(a), var(a))), _),
    has_sort([a-base], ctx), \+ has_sort(base, tm), must_have_sort(var(a), tm).
example(single_sided) :- same(a\a, b\b, yes), same(a\b, b\b, no).
example(grammar) :- phrase(binders(lam(a\lam(a\var(a)))), [X, Y]), X \== Y.
example(tabled) :- findall(T, orbit(a\b\f(a,b), T), Ts), length(Ts, 2).
example(equivariant) :- spec(all(a\mono(f(a))), [b], T), T == f(b).
example(dynamic) :-
    seen(lam(a\var(b))), \+ seen(lam(a\var(a))), without_a(b), \+ without_a(a),
    alpha_assertz(seen(a\a)), alpha_asserta(seen(b\c)), alpha_retract(seen(c\c)),
    alpha_assertz(seen(1), Last), alpha_asserta(seen(2), First), alpha_clause(seen(1), true, Last),
    alpha_clause(seen(2), true), erase(First), alpha_retractall(seen(a\c)), \+ seen(a\_).
example(calls_new_code) :- extension(lam(a\var(a))), \+ extension(lam(a\var(b))).
example(names) :-
    is_name(a), \+ is_name(zero), \+ is_name(base), free_names(f(a\a, b, zero), [b]),
    new_name(A), with_new_names([B], B # A), readable_names(A, x),
    swap_names(a, b, a\c, b\c), permute_names([a-b], a, b),
    alpha_subst(var(a), var(b), lam(b\var(a)), S), S ~== lam(c\var(b)).
example(comparing) :-
    alpha_match(a\X, b\b), X == a, alpha_unifiable(a\Y, b\b, [Y=a]), \+ alpha_dif(a\a, b\b),
    alpha_canonical(a\a, C), alpha_canonical(b\b, C), alpha_hash(a\a, H), alpha_hash(b\b, H).
example(collecting) :-
    Twins = [a\a, b\b], alpha_member(c\c, Twins), alpha_memberchk(c\c, Twins),
    alpha_select(c\c, Twins, [_]), alpha_subtract(Twins, [c\c], []),
    alpha_list_to_set(Twins, [_]), alpha_sort(Twins, [_]),
    \+ ( alpha_distinct(member(S, Twins)), S == b\b ),
    \+ ( alpha_distinct(T, member(T, Twins)), T == b\b ).
example(matching) :-
    equivariant_match(f(a,X), f(b,b), _), X == a, \+ equivariant_unify(f(a,a), f(b,c), _),
    findall(Y, (swap_names(_, b, c, Y), label_names(Y)), [b, c]).
example(locality) :- a @ nu([a], a), \+ a @ f(a), nu_unify(nu([a,b], f(a)), nu([a], f(a))).
example(rewriting) :- normal_form([f(a\X) ~> X where a # X], f(b\f(c\c)), N), N ~== f(c\c).
example(apl) :- once(apl_query("X is 1 + 2", ['X'=3])).
example(nominal_clauses) :- goals(a\a, b\b).

:- nominal_clauses.

goals(x\M, x\N) :-
    M == N, M \== k, M \= k, k # M, dif(M, k), _\_ = y\y, forall(y\y \= z\z, fail).
