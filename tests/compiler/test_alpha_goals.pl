:- module(test_alpha_goals, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal), [op(_, _, _), alpha_assertz/1, alpha_retract/1]).
:- use_module('../support/programs').

% holds(Body, Good, Bad): `p(T) :- Body` holds for the first term, and not for the second.
holds("maplist([lam(x\\var(x))]>>true, T)", [lam(a\var(a)), lam(b\var(b))], [lam(a\var(b))]).
holds("maplist([X-X]>>true, T)", [(a\a)-(b\b)], [X-f(X)]).
holds("T = A-B, maplist([X, X]>>true, A, B)", [a\a]-[b\b], [a\a]-[b\a]).
holds("T = A-L, maplist({A}/[A]>>true, L)", (a\a)-[b\b], (a\a)-[b\a]).
holds("T = A-B, maplist([x\\M]>>(==(M)), A, B)", [a\c]-[c], [a\c]-[d]).
holds("T = A-B, maplist([M]>>(=(M)), A, B)", [a\a]-[b\b], [a\a]-[b\a]).
holds("maplist([L]>>maplist([x\\x]>>true, L), T)", [[a\a]], [[a\b]]).
holds(">>([x\\x], true, T)", a\a, a\b).
holds("foldl([x\\x, N0, N]>>succ(N0, N), T, 0, 2)", [a\a, b\b], [a\a, b\a]).
holds("phrase([lam(x\\var(x))], T)", [lam(a\var(a))], [lam(a\var(b))]).
holds("phrase(([A], [A] ; \"b\"), T)", [a\a, b\b], [a\a, b\a]).
holds("T = L-R, phrase([_], L, R)", [k, a\a]-[b\b], [k, a\a]-[b\a]).
holds("( phrase(([x\\x], !, [no]), T) ; T = [_, yes] )", [a\a, yes], [a\a, maybe]).
holds("maplist(phrase(([x\\x], [_])), T)", [[a\a, 1], [b\b, 1]], [[a\b, 1]]).
holds("bagof(N, L^(member(N-L, T), phrase(([x\\x], [N], [end]), L)), [1, 2])",
      [1-[a\a, 1, end], 2-[b\b, 2, end]], [1-[a\a, 1, end]]).
holds("call_dcg([x\\x], T, _)", [a\a], [a\b]).
holds("maplist(#(x), T), \\+ maplist(#(x), [x])", [var(x)], no_list).
holds("call(#, x, T), T \\== y", x, y).
holds("maplist(swap_names(a, b), T, [a])", [_], [b]).
holds("once([x, y] # T), T \\== z", x-y, z).
holds("alpha_open(T, [x, y], x-y)", y\x\(y-x), x\y\(y-x)).
holds("alpha_bind([x], T, A), A == y\\x0", x0, x).
holds("alpha_instance(var\\T, var, [k], k)", k, var).
holds("has_sort(T, name\\int)", a\1, a\a).
holds("maplist([A]>>has_sort(A, [name]\\int), T), int # T", [a\b\1, 2], [a\a]).

:- begin_tests(hidden_equations).

% library(yall) compiles a lambda expression only where it is loaded.
test(up_to_alpha, forall(( holds(Body, Good, Bad), member(Library, [lists, yall]) ))) :-
    format(string(Clause), "p(T) :- ~w.", [Body]),
    with_program([ (:- use_module(library(apply))), (:- use_module(library(Library))),
                   (:- nominal_pred p/1 as generative), Clause
                 ], M, ( M:p(Good), \+ M:p(Bad) )).

test(asserted_clause) :-
    with_program([(:- dynamic p/1)], M,
                 ( Clause = (p(T) :- maplist([x\x]>>true, T), phrase([y\y], T)),
                   alpha_assertz(M:Clause),
                   M:p([a\a]),
                   alpha_retract(M:Clause)
                 )).

% library(apply_macros) takes that check out of every clause.
test(phrase_checks_its_list,
     [condition(\+ current_module(apply_macros)), error(type_error(list, no_list))]) :-
    with_program([(:- nominal_pred p/1), (p(T) :- phrase([x\x], T))], M, M:p(no_list)).

test(data_is_no_closure, Term == #(x)) :-
    with_program([(:- nominal_pred p/1), (p(T) :- T = #(x))], M, M:p(Term)).

:- end_tests(hidden_equations).

same(Clauses, [goal_expansion(same(A, B), B = A), (:- nominal_pred p/2)|Clauses]).

:- begin_tests(macros).

test(equation_is_nominal,
     forall(member(Clause, [ (p(A, B) :- same(A, B)), (p(A, B), same(A, B) => true),
                             (p(A, B) :- \+ \+ once(same(A, B))),
                             (p(A, B) :- maplist(same(A), [B])),
                             (p(A, B) :- call({A}/[X]>>same(A, X), B))
                           ]))) :-
    same([(:- use_module(library(apply))), (:- use_module(library(yall))), Clause], Items),
    with_program(Items, M, ( M:p(a\a, b\b), \+ catch(M:p(V, f(V)), error(_, _), fail) )).

test(inside_an_autoloaded_goal) :-
    same([(p(A, B) :- maplist(same, [A], [B]), include({A}/[X]>>same(A, X), [B], [_]))], Items),
    with_program(Items, M, M:p(a\a, b\b)).

test(binder_is_a_local_name) :-
    with_program([ goal_expansion(identity(T), T = x\x), (:- nominal_pred p/1),
                   (p(T) :- identity(T))
                 ], M, ( M:p(a\a), M:p(Name\_), Name \== x )).

test(applied_once, Count == 1) :-
    flag(macro_calls, _, 0),
    with_program([ goal_expansion(q(X), (flag(macro_calls, N, N+1), q(X))),
                   (:- nominal_pred p/1), (p(x\Body) :- q(Body)), q(_)
                 ], M, M:p(a\b)),
    flag(macro_calls, Count, 0).

test(listing_shows_the_source, forall(member(Kind, [discontiguous, dynamic]))) :-
    Declaration =.. [Kind, p/2],
    same([(:- Declaration), (p(x\A, B) :- same(A, B), x # B)], Items),
    with_program(Items, M, with_output_to(string(Text), listing(M:p/2))),
    once(sub_string(Text, _, _, _, "same(A, B)")).

test(conditional_cuts_no_alternative, Found == [1, 2]) :-
    with_program([ goal_expansion(one(X), (true -> X = 1)), (:- nominal_pred p/1),
                   (p(X) :- ( one(X) ; X = 2 ))
                 ], M, findall(X, M:p(X), Found)).

test(bagof_gets_no_new_variables, Found == [[1, 2]]) :-
    with_program([ goal_expansion(key(X), member(X-_, [1-a, 2-b])), (:- nominal_pred p/1),
                   (p(L) :- bagof(X, key(X), L))
                 ], M, findall(L, M:p(L), Found)).

test(variable_properties, Found == false-true) :-
    with_program([ (goal_expansion(is_new(V, R), R = New) :- var_property(V, fresh(New))),
                   (:- nominal_pred p/2), (p(X, A-B) :- is_new(X, A), is_new(_, B))
                 ], M, M:p(_, Found)).

:- end_tests(macros).
