:- module(bench_passes, [pass_shape/2, pass_problem/4]).
:- use_module(library(nominal)).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [numlist/3, reverse/2]).
:- use_module('../../examples/ml/compiler', [compile_ml/3]).
:- use_module('../support/ml_programs', [nested_lets/2]).

/** <module> Passes over a chain of definitions

Each problem is as in problems.pl. programs/passes.elpi has the first four passes, and those
named plain_... are the same clauses with no regard for binders.
*/

pass_shape(size, "`size`: count the leaves").
pass_shape(copy, "`copy`").
pass_shape(of, "`of`: type check, with `x # G`").
pass_shape(equations, "the binder opened by an equation in a branch").
pass_shape(mutual, "mutual recursion").
pass_shape(grammar, "a grammar rule that prints").
pass_shape(map, "`maplist/3` over children").
pass_shape(fold, "`foldl/4` over children").
pass_shape(in_step, "two inputs in step").
pass_shape(holes, "A-normal form, into a hole").
pass_shape(tree_context, "`x # G` with an assoc as the context").
pass_shape(inference, "inference, with variables in the context").
pass_shape(annotations, "type check, with variables as annotations").
pass_shape(compiler, "`examples/ml`, from text to closures").

pass_problem(size, N, leaves(T, 0, Count), Count =:= 2*N+2) :-
    definitions(N, T).
pass_problem(plain_size, N, plain_leaves(T, 0, Count), Count =:= 2*N+2) :-
    definitions(N, T).
pass_problem(copy, N, rebuilt(T, Copy), T ~== Copy) :-
    definitions(N, T).
pass_problem(plain_copy, N, plain_rebuilt(T, Copy), T == Copy) :-
    definitions(N, T).
pass_problem(of, N, typed([], T, Type), Type == number) :-
    definitions(N, T).
pass_problem(plain_of, N, plain_typed(T, [], Type), Type == number) :-
    definitions(N, T).
pass_problem(eval, N, value(T, Value), Value == N) :-
    definitions(N, T).
pass_problem(equations, N, depth(T, 0, Depth), Depth =:= N+1) :-
    definitions(N, T).
pass_problem(mutual, N, even(T, Parity), Parity =:= (N+1) mod 2) :-
    definitions(N, T).
pass_problem(grammar, N, phrase(tokens(T), Tokens), (length(Tokens, Count), Count =:= 6*N+5)) :-
    definitions(N, T).
pass_problem(map, N, mapped(T, Copy), T ~== Copy) :-
    chain(block, N, T).
pass_problem(fold, N, folded(T, 0, Count), Count =:= N+1) :-
    chain(block, N, T).
pass_problem(in_step, N, rebuilt(T, Other), true) :-
    definitions(N, T),
    alpha_canonical(T, Other).
pass_problem(holes, N, flat(T, Value, Flat, Value), leaves(Flat, 0, _)) :-
    definitions(N, T).
pass_problem(tree_context, N, typed_in_tree(Empty, T, Type), Type == number) :-
    empty_assoc(Empty),
    definitions(N, T).
pass_problem(inference, N, typed([], T, Type), term_attvars(Type, [])) :-
    chain(function, N, T).
pass_problem(annotations, N, typed([], def(_, lit(0), Scope), Type), Type == number) :-
    chain(annotated, N, Body),
    Scope = v0\Body.
pass_problem(compiler, N, compile_ml(Text, Type, _), Type == int) :-
    nested_lets(N, Text).
pass_problem(nbe, K, normal(Term, Normal), Normal ~== Wanted) :-
    power(K, Term, Wanted).
pass_problem(plain_nbe, K, plain_normal(Term, Normal), Normal ~== Wanted) :-
    power(K, Term, Wanted).
pass_problem(state, N, record(Events, [], Log), reverse(Events, Log)) :-
    numlist(1, N, Events).
pass_problem(plain_state, N, plain_record(Events, [], Log), reverse(Events, Log)) :-
    numlist(1, N, Events).

definitions(N, def(lit(0), Scope)) :-
    chain(definition, N, Body),
    Scope = v0\Body.

% N links, each of which binds a name and uses the one before.
chain(Kind, N, Term) :-
    numlist(1, N, Numbers),
    foldl(add_link(Kind), Numbers, v0-Term, Last-ref(Last)).

add_link(Kind, Number, Previous-Term, Name-Rest) :-
    atom_concat(v, Number, Name),
    link(Kind, ref(Previous), Name\Rest, Term).

link(definition, Use, Scope, def(sum(Use, lit(1)), Scope)).
link(annotated, Use, Scope, def(_, sum(Use, lit(1)), Scope)).
link(block, Use, Scope, block([Use, fun(Scope)])).
link(function, _, Scope, fun(Scope)).

power(K, call(Exponent, Two), Wanted) :-
    Power is 2^K,
    maplist(numeral, [K, 2, Power], [Exponent, Two, Wanted]).

numeral(N, Term) :-
    numlist(1, N, Numbers),
    foldl(one_more, Numbers, ref(zero), Body),
    Term = fun(next\fun(zero\Body)).

one_more(_, Term, call(ref(next), Term)).

:- nominal_pred leaves/3, rebuilt/2, typed/3, bound/3, value/2, depth/3, even/2, odd/2, mapped/2,
                folded/3, typed_in_tree/3, normal/2, meaning/3, applied/3, term/2, record/3,
                unchanged/2.
:- nominal_pred (tokens//1, flat/4) as generative.

leaves(lit(_), Count0, Count) :- Count is Count0+1.
leaves(ref(_), Count0, Count) :- Count is Count0+1.
leaves(sum(L, R), Count0, Count) :- leaves(L, Count0, Count1), leaves(R, Count1, Count).
leaves(def(D, v\B), Count0, Count) :- leaves(D, Count0, Count1), leaves(B, Count1, Count).

rebuilt(lit(I), lit(I)).
rebuilt(ref(V), ref(V)).
rebuilt(sum(L0, R0), sum(L, R)) :- rebuilt(L0, L), rebuilt(R0, R).
rebuilt(def(D0, v\B0), def(D, v\B)) :- rebuilt(D0, D), rebuilt(B0, B).

typed(_, lit(_), number).
typed(G, ref(V), T) :- bound(G, V, T).
typed(G, sum(L, R), number) :- typed(G, L, number), typed(G, R, number).
typed(G, def(D, v\B), T) :- v # G, typed(G, D, Own), typed([v:Own|G], B, T).
typed(G, def(Own, D, v\B), T) :- v # G, typed(G, D, Own), typed([v:Own|G], B, T).
typed(G, fun(v\B), to(Own, T)) :- v # G, typed([v:Own|G], B, T).

bound([V:T|_], V, T) :- !.
bound([W:_|G], V, T) :- V # W, bound(G, V, T).

value(lit(I), I).
value(sum(L, R), I) :- value(L, J), value(R, K), I is J+K.
value(def(D, v\B), I) :- value(D, J), alpha_subst(ref(v), lit(J), B, Rest), value(Rest, I).

depth(T, Depth0, Depth) :-
    ( T = def(_, v\B) -> Depth1 is Depth0+1, depth(B, Depth1, Depth) ; Depth = Depth0 ).

even(def(_, v\B), Parity) :- odd(B, Parity).
even(ref(_), 0).
odd(def(_, v\B), Parity) :- even(B, Parity).
odd(ref(_), 1).

tokens(lit(I)) --> [I].
tokens(ref(V)) --> [V].
tokens(sum(L, R)) --> tokens(L), [+], tokens(R).
tokens(def(D, v\B)) --> [v, =], tokens(D), [;], tokens(B).

mapped(ref(V), ref(V)).
mapped(fun(v\B0), fun(v\B)) :- mapped(B0, B).
mapped(block(Ts0), block(Ts)) :- maplist(mapped, Ts0, Ts).

folded(ref(_), Count0, Count) :- Count is Count0+1.
folded(fun(v\B), Count0, Count) :- folded(B, Count0, Count).
folded(block(Ts), Count0, Count) :- foldl(folded, Ts, Count0, Count).

flat(lit(I), lit(I), Hole, Hole).
flat(ref(V), ref(V), Hole, Hole).
flat(sum(L, R), ref(t), Flat, Hole) :-
    flat(L, A, Flat, Next), flat(R, B, Next, def(sum(A, B), t\Hole)).
flat(def(D, v\B), Value, Flat, Hole) :-
    flat(D, A, Flat, def(A, v\Next)), flat(B, Value, Next, Hole).

typed_in_tree(_, lit(_), number).
typed_in_tree(G, ref(V), T) :- get_assoc(V, G, T).
typed_in_tree(G, sum(L, R), number) :- typed_in_tree(G, L, number), typed_in_tree(G, R, number).
typed_in_tree(G, def(D, v\B), T) :-
    v # G, typed_in_tree(G, D, Own), put_assoc(v, G, Own, Inner), typed_in_tree(Inner, B, T).

normal(Term, Normal) :- meaning(Term, [], Value), term(Value, Normal).

meaning(ref(V), Env, Value) :- memberchk(V=Value, Env).
meaning(fun(Scope), Env, closure(Scope, Env)).
meaning(call(F, A), Env, Value) :- meaning(F, Env, G), meaning(A, Env, B), applied(G, B, Value).

applied(closure(v\B, Env), Argument, Value) :- meaning(B, [v=Argument|Env], Value).
applied(neutral(F), Argument, neutral(call(F, Argument))).

term(closure(Scope, Env), fun(v\B)) :-
    applied(closure(Scope, Env), neutral(ref(v)), Value), term(Value, B).
term(neutral(ref(V)), ref(V)).
term(neutral(call(F0, A0)), call(F, A)) :- term(neutral(F0), F), term(A0, A).

record([], Log, Log).
record([Event|Events], Log0, Log) :- unchanged(Log0, Log1), record(Events, [Event|Log1], Log).

unchanged(Log, Log).

plain_leaves(lit(_), Count0, Count) :- Count is Count0+1.
plain_leaves(ref(_), Count0, Count) :- Count is Count0+1.
plain_leaves(sum(L, R), Count0, Count) :-
    plain_leaves(L, Count0, Count1), plain_leaves(R, Count1, Count).
plain_leaves(def(D, _\B), Count0, Count) :-
    plain_leaves(D, Count0, Count1), plain_leaves(B, Count1, Count).

plain_rebuilt(lit(I), lit(I)).
plain_rebuilt(ref(V), ref(V)).
plain_rebuilt(sum(L0, R0), sum(L, R)) :- plain_rebuilt(L0, L), plain_rebuilt(R0, R).
plain_rebuilt(def(D0, V\B0), def(D, V\B)) :- plain_rebuilt(D0, D), plain_rebuilt(B0, B).

plain_typed(lit(_), _, number).
plain_typed(ref(V), G, T) :- plain_bound(G, V, T).
plain_typed(sum(L, R), G, number) :- plain_typed(L, G, number), plain_typed(R, G, number).
plain_typed(def(D, V\B), G, T) :- plain_typed(D, G, Own), plain_typed(B, [V:Own|G], T).

plain_bound([V:T|_], V, T) :- !.
plain_bound([W:_|G], V, T) :- V \== W, plain_bound(G, V, T).

plain_normal(Term, Normal) :- plain_meaning(Term, [], Value), plain_term(Value, Normal).

plain_meaning(ref(V), Env, Value) :- memberchk(V=Value, Env).
plain_meaning(fun(Scope), Env, closure(Scope, Env)).
plain_meaning(call(F, A), Env, Value) :-
    plain_meaning(F, Env, G), plain_meaning(A, Env, B), plain_applied(G, B, Value).

plain_applied(closure(V\B, Env), Argument, Value) :- plain_meaning(B, [V=Argument|Env], Value).
plain_applied(neutral(F), Argument, neutral(call(F, Argument))).

plain_term(closure(Scope, Env), fun(V\B)) :-
    new_name(V), plain_applied(closure(Scope, Env), neutral(ref(V)), Value), plain_term(Value, B).
plain_term(neutral(ref(V)), ref(V)).
plain_term(neutral(call(F0, A0)), call(F, A)) :- plain_term(neutral(F0), F), plain_term(A0, A).

plain_record([], Log, Log).
plain_record([Event|Events], Log0, Log) :-
    plain_unchanged(Log0, Log1), plain_record(Events, [Event|Log1], Log).

plain_unchanged(Log, Log).
