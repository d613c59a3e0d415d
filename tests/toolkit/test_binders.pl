:- module(test_binders, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module('../support/ground_terms').

variable(Name, var(Name)).

:- nominal_pred with_hole/1.

with_hole(x\f(x, _)).

:- begin_tests(several_binders).

test(bind, T == a\b\f(b, a)) :-
    alpha_bind([a, b], f(b, a), T).
test(bind_compares_up_to_alpha, Body == f(b, a)) :-
    alpha_bind([a, b], Body, x\y\f(y, x)).
test(bind_nothing, T == f) :-
    alpha_bind([], f, T).
test(open_all_with_the_hints_of_the_binders, Shown == [s, z]-f(z, s, y\y)) :-
    alpha_open(s\z\f(z, s, y\y), Names, Body),
    Names # [s, z],
    readable_names(Names-Body, Shown).
test(open_some, Body == b\f(c, b)) :-
    alpha_open(a\b\f(a, b), [c], Body).
test(open_no_abstraction, Names-Body == []-f(a)) :-
    alpha_open(f(a), Names, Body).
test(open_a_partial_list, Body == f(c, B)) :-
    alpha_open(a\b\f(a, b), [c|Later], Body),
    Later = [B].
test(open_a_repeated_binder, Body == B) :-
    alpha_open(a\a\a, [_, B], Body).
test(open_at_the_binders_exchanged, Body == f(b, a)) :-
    alpha_open(a\b\f(a, b), [b, a], Body).
test(open_at_a_name_that_is_bound_inside) :-
    alpha_open(a\b\f(a, c\g(b, c)), [c, d], Body),
    Body ~== f(c, e\g(d, e)).
test(open_in_step, S == T) :-
    alpha_open(a\b\f(a, b), Names, S),
    alpha_open(b\c\f(b, c), Names, T).
test(open_fails, [forall(member(T-Names, [ (a\f(a, c))-[c], (a\f(a))-[_, _], f-[_],
                                           (a\b\f(a))-[c, c]
                                         ])), fail]) :-
    alpha_open(T, Names, _).
test(a_hole_ends_the_binders, Body == f(B, A)) :-
    alpha_open(a\b\Hole, Names, Body),
    Names = [A, B],
    Hole = f(b, a).
test(a_hole_cannot_take_the_new_name, fail) :-
    alpha_open(a\b\Hole, [A, _], _),
    Hole = A.
test(open_builds_an_unbound_term) :-
    alpha_open(T, [A, B], f(B, A)),
    T ~== a\b\f(b, a).
test(occurs_check, [forall(member(Goal, [ alpha_open(a\f(X), _, X), alpha_bind([a], f(X), X),
                                          alpha_subst([a-f(X), b-c], a, X)
                                        ])), fail]) :-
    call(Goal).
test(instance) :-
    alpha_instance(x\y\lam(z\f(var(x), var(y), var(z))), var, [var(y), var(z)], T),
    T ~== lam(w\f(var(y), var(z), var(w))).
test(partial_instance) :-
    alpha_instance(x\y\f(var(x), var(y)), var, [var(y)], T),
    T ~== z\f(var(y), var(z)).
test(instance_keeps_no_binder_free) :-
    alpha_instance(x\f(var(x), x), var, [1], f(1, Name)),
    Name \== x.
test(too_many_terms, fail) :-
    alpha_instance(x\var(x), var, [1, 2], _).
test(fresh_list) :-
    [a, b] # f(a\a, X),
    \+ X = b,
    \+ [a, b] # b,
    [a, N] # c,
    \+ N = c.
test(errors, [forall(member(Goal-Error,
        [ alpha_bind(_, a, _)-instantiation_error,
          alpha_bind([1], a, _)-type_error(name, 1),
          (alpha_bind([N], a, _), N = 1)-type_error(name, 1),
          alpha_open(_, _, _)-instantiation_error,
          alpha_open(a\a, f, _)-type_error(list, f),
          alpha_open(a\a, [1], _)-type_error(name, 1),
          alpha_open(1\a, _, _)-type_error(name, 1),
          alpha_open(a\f(1\a), [_, _], _)-type_error(name, 1),
          (C = a\C, alpha_open(C, _, _))-type_error(acyclic_term, _),
          (C = a\f(C), alpha_open(C, [_], _))-type_error(acyclic_term, _),
          alpha_instance(a\a, _, [1], _)-instantiation_error,
          alpha_instance(a\a, var, 1, _)-type_error(list, 1),
          alpha_subst([a-1|_], a, _)-instantiation_error,
          alpha_subst([_], a, _)-instantiation_error,
          alpha_subst([a], a, _)-type_error(pair, a),
          alpha_subst([v(a)-1, b-2, v(a)-1], c, _)-domain_error(unrepeated_term, v(a)),
          alpha_subst([(a\a)-1, (b\b)-2], c, _)-domain_error(unrepeated_term, b\b),
          (alpha_subst([a-1, N-2], c, _), N = a)-domain_error(unrepeated_term, a),
          ([a, 1] # b)-type_error(name, 1),
          ([[a]] # b)-type_error(name, [a])
        ]))]) :-
    catch(Goal, error(Found, _), true),
    nonvar(Found),
    subsumes_term(Error, Found).
test(sharing_is_kept, true(Cells < 4000)) :-
    iterated(200, [X, f(c\X, d\X)]>>true, g(var(a), var(b), var(c)), Tower),
    alpha_instance(a\b\Tower, var, [var(c), var(d)], T),
    term_size(T, Cells).
test(thirty_thousand, Result == Numbers) :-
    numbered_names(x, 30000, Names),
    numlist(1, 30000, Numbers),
    maplist(variable, Names, Variables),
    alpha_bind(Names, Variables, Abstraction),
    alpha_instance(Abstraction, var, Numbers, Result).

:- end_tests(several_binders).

:- begin_tests(simultaneous_substitution).

test(exchange, T == f(var(y), var(x))) :-
    alpha_subst([var(x)-var(y), var(y)-var(x)], f(var(x), var(y)), T).
test(nothing, T == f(X)) :-
    alpha_subst([], f(X), T).
test(one_name_under_two_constructors, T == f(1, 2, w(3))) :-
    alpha_subst([u(x)-1, v(x)-2, x-3], f(u(x), v(x), w(x)), T).
test(a_binder_shadows_only_its_own, T == x\f(var(x), 2)) :-
    alpha_subst([var(x)-1, var(y)-2], x\f(var(x), var(y)), T).
test(the_outer_occurrence_wins_unless_shadowed, T == f(1, b\p(2, b))) :-
    alpha_subst([p(a, b)-1, a-2], f(p(a, b), b\p(a, b)), T).
test(leaves, T == [a, b, c, v(2)]) :-
    alpha_subst([v(1)-a, v("1")-b, v(1.0)-c], [v(1), v("1"), v(1.0), v(2)], T).
test(a_hole_under_a_shadowing_binder, T == x\f(var(x), 2)) :-
    alpha_subst([var(x)-1, var(y)-2], x\Hole, T),
    Hole = f(var(x), var(y)).
test(waits_as_one_goal, Goals == [nominal:alpha_subst([a-1, b-2], Hole, Part)]) :-
    alpha_subst([a-1, b-2], f(a, X), f(1, Y)),
    copy_term(X-Y, Hole-Part, Goals).

:- end_tests(simultaneous_substitution).

:- begin_tests(variants).

test(variants, forall(member(S-T,
        [ (a\a)-(b\b), f(X, Y, a\a)-f(Y, X, b\b), (a\f(a, X))-(a\f(a, Y)), (X\X)-(Y\Y) ]))) :-
    alpha_variant(S, T).
test(others, [forall(member(S-T,
        [ (a\a)-(b\a), f(X, X)-f(X, Y), X-a, (a\X)-(b\Y), f(a\X, X)-f(a\Y, _) ])), fail]) :-
    alpha_variant(S, T).
test(constraints_count) :-
    a # X,
    \+ alpha_variant(X, _),
    b # Y,
    alpha_variant(b\X, a\Y).
test(two_answers_of_one_clause) :-
    with_hole(S),
    with_hole(T),
    alpha_variant(S, T),
    T = _\f(Name, Hole),
    Name # Hole,
    \+ alpha_variant(S, T).
test(adds_nothing, Attributed == []) :-
    alpha_variant(a\X, a\Y),
    term_attvars(X-Y, Attributed).

:- end_tests(variants).
