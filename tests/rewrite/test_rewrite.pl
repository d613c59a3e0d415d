:- module(test_rewrite, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module(library(nominal/rewrite)).
:- use_module('../support/ground_terms').

:- prenex_example:ensure_loaded('../../examples/prenex').

:- nominal_const z, true, gensym.

% The two systems in the introduction of Cheney's "Equivariant unification".
system(subst,
       [ subst(var(a), T, a) ~> T,
         subst(var(b), T, a) ~> var(b),
         subst(app(E1, E2), T, a) ~> app(subst(E1, T, a), subst(E2, T, a)),
         subst(lam(b\E), T, a) ~> lam(b\subst(E, T, a)) where b # T
       ]).
system('subst\'',
       [ 'subst\''(a\var(a), T) ~> T,
         'subst\''(a\var(B), T) ~> var(B) where a # B,
         'subst\''(a\app(E1, E2), T) ~> app('subst\''(a\E1, T), 'subst\''(a\E2, T)),
         'subst\''(a\lam(b\E), T) ~> lam(b\'subst\''(a\E, T)) where b # T
       ]).

substitution(subst, E, T, A, subst(E, T, A)).
substitution('subst\'', E, T, A, Term) :-
    Term = 'subst\''(A\E, T).

addition([plus(z, Y) ~> Y, plus(s(X), Y) ~> s(plus(X, Y))]).

numeral(Count, Numeral) :-
    iterated(Count, [N, s(N)]>>true, z, Numeral).

strategy(innermost).
strategy(outermost).

:- begin_tests(rewrite).

test(cheney_example_5, Nexts == [var(a)]) :-
    system(subst, Rules),
    rewrite_steps(Rules, subst(var(b), var(a), b), Nexts).

test(cheney_substitution,
     [ forall(( system(Name, Rules), strategy(Strategy) )),
       true(Normal ~== app(lam(u\app(var(y), var(u))), app(lam(u\var(u)), var(w))))
     ]) :-
    Body = app(lam(y\app(var(x), var(y))), app(lam(x\var(x)), var(w))),
    substitution(Name, Body, var(y), x, Term),
    normal_form(Rules, Term, Normal, [strategy(Strategy)]).

test(guard_blocks_a_step, Nexts == [f(var(g), lam(x\app(var(x), var(x))))]) :-
    rewrite_steps([lam(a\app(F, var(a))) ~> F where a # F],
                  f(lam(x\app(var(g), var(x))), lam(x\app(var(x), var(x)))), Nexts).

test(several_guards, forall(member(Guards, [[a # X, a # Y], (a # X, a # Y)]))) :-
    Rules = [f(a, X, Y) ~> z where Guards],
    rewrite_steps(Rules, g(f(a, b, a), f(a, a, b), f(a, b, b)), [_]).

test(outermost_results_come_first, Nexts == [g(f(a), f(b)), f(g(a, f(b))), f(g(f(a), b))]) :-
    rewrite_steps([f(X) ~> X], f(g(f(a), f(b))), Nexts).

test(results_come_once_up_to_alpha, Nexts == [f(c\c)]) :-
    rewrite_steps([f(X) ~> X, f(a\a) ~> b\b], f(f(c\c)), Nexts).

test(binders_and_keys_are_not_rewritten, Normal == a\a{a:z, b:[z]}) :-
    normal_form([x ~> z], a\a{a:a, b:[c]}, Normal).

test(dict_in_a_rule, Normal == z{j:b}) :-
    normal_form([Tag{k:X} ~> Tag{j:X}], z{k:b}, Normal).

test(binder_on_the_right_captures_nothing, true(Next ~== b\g(b, a))) :-
    rewrite_steps([f(X) ~> a\g(a, X)], f(a), [Next]).

test(wider_scope_captures_nothing, true(Next ~== b\g(b, a))) :-
    rewrite_steps([f(a\X, Y) ~> a\g(X, Y)], f(a\a, a), [Next]).

test(escaping_name_is_new, Count == 1) :-
    rewrite_steps([f(a\X) ~> X], a\f(a\a), [Next]),
    free_names(Next, Names),
    length(Names, Count).

test(each_step_has_its_own_new_name, [forall(strategy(Strategy)), true(A \== B)]) :-
    Shared = g(gensym),
    normal_form([gensym ~> var(a)], f(Shared, Shared), f(g(A), g(B)), [strategy(Strategy)]).

test(name_only_in_a_guard, Next == a) :-
    rewrite_steps([f(X) ~> X where a # X], f(a), [Next]).

test(repeat_forces_a_binder, Next == h(c)) :-
    rewrite_steps([f(a\X, X) ~> h(a)], f(b\g(b), g(c)), [Next]).

test(variable_in_the_place_of_a_name, Nexts == [g(f(z), f(h(a)), a\a)]) :-
    rewrite_steps([f(N) ~> N\N], g(f(z), f(h(a)), f(a)), Nexts).

test(result_unifies_up_to_alpha) :-
    once(rewrite_step([f(X) ~> X], f(a\a), b\b)),
    normal_form([f(X) ~> X], f(a\a), b\b).

test(compiled_system, Normal == s(s(z))) :-
    addition(Rules),
    rewrite_system(Rules, System),
    normal_form(System, plus(s(z), s(z)), Normal).

test(outermost_skips_a_loop, Normal == a) :-
    normal_form([fst(X, _) ~> X, loop(Y) ~> loop(Y)], fst(a, loop(z)), Normal,
                [strategy(outermost)]).

test(innermost_enters_the_loop, error(resource_error(rewrite_steps))) :-
    normal_form([fst(X, _) ~> X, loop(Y) ~> loop(Y)], fst(a, loop(z)), _, [max_steps(100)]).

test(outermost_sees_a_change_far_below, Normal == true) :-
    normal_form([eq(X, X) ~> true, f(Y) ~> Y, loop(Z) ~> loop(Z)],
                eq(s(s(s(p(f(z), loop(z))))), s(s(s(p(z, loop(z)))))), Normal,
                [strategy(outermost), max_steps(2)]).

test(limit_is_exact, [forall(strategy(Strategy)), error(resource_error(rewrite_steps))]) :-
    addition(Rules),
    catch(normal_form(Rules, plus(s(z), z), _, [strategy(Strategy), max_steps(2)]), _, fail),
    normal_form(Rules, plus(s(z), z), _, [strategy(Strategy), max_steps(1)]).

test(deep_term, [forall(strategy(Strategy)), true(Sum == Expected)]) :-
    addition(Rules),
    numeral(2000, Half),
    numeral(4000, Expected),
    normal_form(Rules, plus(Half, Half), Sum, [strategy(Strategy), max_steps(inf)]).

test(shared_normal_term_is_walked_once, forall(strategy(Strategy))) :-
    iterated(200, [S, f(a\S, b\S)]>>true, a, Tower),
    Rules = [g(X) ~> X],
    normal_form(Rules, g(Tower), Normal, [strategy(Strategy)]),
    rewrite_steps(Rules, g(Tower), [Next]),
    Normal ~== Tower,
    Next ~== Tower.

test(shared_redex_is_reduced_once, true(Normal ~== Expected)) :-
    iterated(200, [S, f(S, S)]>>true, g(a), Tower),
    iterated(200, [T, f(T, T)]>>true, a, Expected),
    normal_form([g(X) ~> X], Tower, Normal, [max_steps(1)]).

test(malformed_rule,
     [ forall(member(Rule-Cause,
                     [ (f(a) -> a)-'a rule is',
                       (_ ~> a)-'the left side is a variable',
                       (f(a) ~> _)-'the right side has a variable',
                       (f(a) ~> a where a # _)-'a guard has a variable',
                       (f(X) ~> a where X == a)-'a guard is',
                       (f(a) ~> a where _)-'a guard is'
                     ])),
       true(sub_atom(Message, 0, _, _, Cause))
     ]) :-
    catch(rewrite_system([Rule], _),
          error(domain_error(rewrite_rule, _), context(_, Message)),
          true).

test(bad_input,
     [ forall(member(Goal-Error,
                     [ rewrite_system(_, _)-instantiation_error,
                       rewrite_system([_], _)-instantiation_error,
                       rewrite_system(f(a) ~> a, _)-type_error(list, _),
                       rewrite_system([f(1\a) ~> a], _)-type_error(name, 1),
                       rewrite_system([f(a) ~> z\a], _)-type_error(name, z),
                       rewrite_system([f(X) ~> a where g(a) # X], _)-type_error(name, g(a)),
                       (a # V, rewrite_system([f(V) ~> a], _))-domain_error(rewrite_rule, _),
                       rewrite_step([], f(_), _)-instantiation_error,
                       rewrite_step([], z\a, _)-type_error(name, z),
                       (C = f(C), normal_form([], C, _))-type_error(acyclic_term, _),
                       normal_form([], a, _, [strategy(up)])-domain_error(rewrite_strategy, up),
                       normal_form([], a, _, [max_steps(-1)])-type_error(nonneg, -1)
                     ])),
       error(Error)
     ]) :-
    Goal.

test(a_renamed_binder_keeps_its_hint, Shown == all(elem1\and(p(elem1), q(elem)))) :-
    rewrite_steps([and(all(x\F), G) ~> all(x\and(F, G))], and(all(elem\p(elem)), q(elem)), [Next]),
    readable_names(Next, Shown).
test(guard_on_a_list, Nexts == [g(f(c, a, b))]) :-
    rewrite_steps([f(a, b, X) ~> g(X) where [a, b] # X], f(d, e, f(c, a, b)), [First|_]),
    Nexts = [First],
    rewrite_steps([f(a, b, X) ~> g(X) where [a, b] # X], f(d, e, e), []).

:- end_tests(rewrite).

:- begin_tests(prenex_example).

test(free_variable_is_not_captured, true(Prenex ~== all(y\and(p(y), q(x))))) :-
    prenex_example:prenex(and(all(x\p(x)), q(x)), Prenex).

test(premise_flips_its_quantifier, true(Prenex ~== some(x\some(y\implies(p(x), p(y)))))) :-
    prenex_example:prenex(implies(all(x\p(x)), some(x\p(x))), Prenex).

test(demo, true(sub_string(Output, _, _, _, "some(x\\all(y\\not(implies(p(x),r(x,y)))))"))) :-
    with_output_to(string(Output), prenex_example:demo).

:- end_tests(prenex_example).
