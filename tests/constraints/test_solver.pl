:- module(test_solver, []).
:- use_module(library(plunit)).
:- use_module(library(nominal)).

% The quiz of Urban, Pitts and Gabbay's "Nominal unification", and the judgements in its text.
:- begin_tests(cases_from_the_paper).

test(quiz_1, fail) :- a\b\app(X,vr(b)) ~= b\a\app(vr(a),X).
test(quiz_2, [X,Y] == [vr(b),vr(a)]) :- a\b\app(X,vr(b)) ~= b\a\app(vr(a),Y).
test(quiz_3, X == f(b,a,c)) :- a\b\app(vr(b),X) ~= b\a\app(vr(a),Y), Y = f(a,b,c).
test(quiz_4, X == vr(b)) :- a\b\app(vr(b),X) ~= a\a\app(vr(a),Y), Y = vr(a).
test(quiz_4_freshness) :- a\b\app(vr(b),_) ~= a\a\app(vr(a),Y), \+ Y = vr(b).
test(free_is_not_bound, fail) :- a\b ~= b\a.
test(freshness_then_binding) :- a # X, \+ a ~= X.
test(capture_is_wanted, X == a) :- a\X ~= b\b.
test(entailed_by_freshness) :- a # X, b # X, a\X ~== b\X.
test(not_entailed, fail) :- a\X ~== b\X.
test(disagreement_set, true(S ~== T)) :-
    a # X, c # X,
    permute_names([a-c,a-b], X, S),
    permute_names([b-c], X, T).

:- end_tests(cases_from_the_paper).

% What a closure machine gets wrong unless it takes care.
:- begin_tests(cases_for_closures).

test(occurs, fail) :- a\X ~= b\f(X).
test(occurs_through_equation) :- a\X ~= b\Y, \+ Y = f(X).
test(occurs_through_chain) :- a\X ~= b\Y, c\Y ~= d\Z, \+ X = f(Z).
test(same_variable) :- a\X ~= b\X, \+ X = f(b).
test(same_variable_other_name) :- a\X ~= b\X, X = f(c).
test(aliased_later) :- a\X ~= b\Y, X = Y, \+ Y = a.
test(shadowed_depth, fail) :- a\a\_ ~= b\c\b.
test(inner_binder_must_not_capture, true(X ~== c\f(c,a))) :- a\X ~= b\a\f(a,b).
test(bound_in_one_step) :- a\X ~= b\Y, [X,Y] = [c\f(c,a),d\f(d,b)].
test(bound_in_one_step_wrongly) :- a\X ~= b\Y, \+ [X,Y] = [f(a),f(a)].
test(swap_needs_a_new_name, [forall(member(Old, [a, b])), error(domain_error(new_name, Old))]) :-
    nominal_core:after_swap(perm([], []), a, b, Swapped),
    nominal_core:after_swap(Swapped, a, Old, _).

:- end_tests(cases_for_closures).

:- begin_tests(cases_in_prolog).

test(undone_on_backtracking) :- ( a # X, fail ; true ), X = a.
test(aliased_with_frozen) :- freeze(Y, true), a # X, X = Y, \+ Y = a.
test(findall_keeps_constraints) :- findall(X, a # X, [Y]), \+ Y = a.
test(copy_is_independent, V == b) :-
    a\X ~= b\Y,
    copy_term(X-Y, U-V),
    U = a,
    var(X), var(Y).
test(residual_once, Count == 1) :-
    a # X, a # X,
    copy_term(X, _, Goals),
    length(Goals, Count).
test(big_numbers) :- N is 7**80, M is 7**80, a\f(N,1r3,"a") ~= b\f(M,1r3,"a").
test(integer_is_not_float, fail) :- a\1 ~= b\1.0.
test(functor_is_not_a_name, T == a(b,"a")) :- swap_names(a, b, a(a,"a"), T).
test(no_arguments, T == g(f(),b)) :- swap_names(a, b, g(f(),a), T).
test(dict_values_not_keys, D == t{a:b,k:1}) :- a\t{a:a,k:1} ~= b\D.
test(name_variable_waits) :- N # [W], \+ N = W.
test(binder_waits, T == f(b)) :- N\T ~= a\f(a), N = b.
test(binder_must_be_a_name, error(type_error(name, f(x)))) :- f(x)\_ ~= a\a.
test(cyclic, error(type_error(acyclic_term, _))) :- X = f(X), a\X ~= b\X.

:- end_tests(cases_in_prolog).

:- begin_tests(cases_for_the_toolkit).

test(subst_avoids_capture, true(T ~== lam(z\var(y)))) :-
    alpha_subst(var(x), var(y), lam(y\var(x)), T).
test(subst_leaves_bound, true(T ~== lam(x\var(x)))) :- alpha_subst(var(x), one, lam(x\var(x)), T).
test(match_is_one_sided, fail) :- alpha_match(a\a, b\_).
test(dif_up_to_alpha, fail) :- alpha_dif(a\a, b\b).
test(dif_waits) :- alpha_dif(a\X, b\b), \+ X = a.
test(free_names, Names == [b,c]) :- free_names(f(a\g(a,b),c,1,[]), Names).

:- end_tests(cases_for_the_toolkit).
