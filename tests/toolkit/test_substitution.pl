:- module(test_substitution, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).

:- begin_tests(substitution).

test(renames_only_above_an_occurrence) :-
    Aside = lam(y\var(y)),
    alpha_subst(var(x), var(y), app(Aside, lam(y\app(var(x), var(y)))), app(Left, Right)),
    same_term(Left, Aside),
    Right ~== lam(z\app(var(y), var(z))).
test(bare_name, T == f(g, x\x)) :-
    alpha_subst(x, g, f(x, x\x), T).
test(old_is_found_up_to_alpha, T == f(id, lam(a\var(b)))) :-
    alpha_subst(lam(x\var(x)), id, f(lam(y\var(y)), lam(a\var(b))), T).
test(old_under_one_of_its_names_is_not_free, T == f(p, a\pair(a, b))) :-
    alpha_subst(pair(a, b), p, f(pair(a, b), a\pair(a, b)), T).
test(unbound_replacement_is_never_captured) :-
    alpha_subst(var(x), New, lam(y\var(x)), T),
    New = var(y),
    T ~== lam(z\var(y)).
test(unbound_part_waits) :-
    alpha_subst(var(x), var(y), lam(y\app(var(x), Part)), T),
    Part = app(var(y), var(Name)),
    Name = x,
    T ~== lam(z\app(var(y), app(var(z), var(y)))).
test(equal_parts_that_wait_have_one_result, [A, C] == [B, B]) :-
    alpha_subst(var(x), one, f(var(X), var(_), var(X), k\var(X)), f(A, Other, B, k\C)),
    Other \== A.
test(unbound_old_waits, T == one) :-
    alpha_subst(var(X), one, var(x), T),
    X = x.
test(given_result_is_compared_up_to_alpha) :-
    alpha_subst(var(x), one, lam(y\var(x)), lam(z\one)).
test(result_inside_the_replacement, fail) :-
    alpha_subst(x, f(T), x, T).
test(cyclic_replacement, error(type_error(acyclic_term, _))) :-
    New = f(New),
    alpha_subst(x, New, g(x), _).
test(bad_binder_out_of_the_way, [forall(member(New-T, [(1\b)-a, (1\b)-c])),
                                 error(type_error(name, 1))]) :-
    alpha_subst(a, New, T, _).
test(cycle_under_a_shadowing_binder, error(type_error(acyclic_term, _))) :-
    Cycle = f(Cycle),
    alpha_subst(x, b, x\Cycle, _).
test(result_under_a_shadowing_binder, fail) :-
    alpha_subst(x, b, x\T, T).
test(dict_keys_stay, T == t{x:one}) :-
    alpha_subst(x, one, t{x:x}, T).

:- end_tests(substitution).
