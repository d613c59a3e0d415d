:- module(test_show_derivations, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module(library(nominal/show)).
:- use_module('../support/programs').
:- use_module('../support/shown').

:- nominal_pred sign/2, all_closed/1, same/2, field/2, plain/2, only_a/1, noted/1, edge/2,
                apply_to/2, guarded/1, grows/1, descends/1, caught/0.
:- nominal_pred (path/2, reduces/2, twins/2) as tabled.
:- nominal_pred history/1 as (tabled, generative).
:- dynamic noted/1.
:- meta_predicate apply_to(1, ?).

goal_expansion(equal(A, B), A = B).

sign(N, Sign) :- ( N < 0 -> Sign = minus ; Sign = plus ).
all_closed(Terms) :- maplist(closed, Terms).
same(A, B) :- equal(A, B).
field(Dict, Value) :- ( is_dict(Dict), Value = Dict.key -> true ; Value = none ).
plain(A, B) :- system:(A = B).
only_a(a) => true.
apply_to(Closure, X) :- call(Closure, X).

closed(Term) :- typeof([], Term, _).

even(0).
even(s(s(N))) :- even(N).

edge(1, 2). edge(2, 1). edge(2, 3).

path(X, Z) :- path(X, Y), path(Y, Z).
path(X, Y) :- edge(X, Y).

reduces(M, N) :- reduces(M, L), step(L, N).
reduces(M, M).

twins(_, x\f(B, B)).

history(last(x, start)) :- x # start.
history(last(x, Y))     :- history(last(Y, _)), x # Y.

guarded(M) :- ( typeof([], M, _) -> true ; M = var(a) ).
grows(X) :- grows(f(X, X)).
descends(_) :- descends(0).
caught :- catch(grows(a), _, true).

% The clauses of a tree, as a term.
outline(derived(_, clause(_:Name/_, Nth, _), Premises), Outline) :-
    convlist(outline, Premises, Outlines),
    Outline =.. [Name, Nth|Outlines].

:- begin_tests(derivation).

test(instances_and_side_conditions) :-
    once(derivation(typeof([], lam(a\var(a)), Type), Tree)),
    Tree = derived(typeof([], _, Same), clause(shown:typeof/3, 3, File:Line), Premises),
    Premises = [condition(X # [], []), condition(Y # B, []), derived(Body, _, [_])],
    assertion([Same, Y, Body] == [Type, X, typeof([X-B], var(X), B)]),
    assertion(sub_atom(File, _, _, 0, 'shown.pl')),
    assertion(integer(Line)).

test(freshness_that_the_sorts_make_true_is_shown_but_not_run, Goals == []) :-
    once(derivation(typeof([], lam(a\var(a)), Type), _)),
    term_attvars(Type, Goals).

test(one_choice_of_names,
     Lines == [ "typeof([x-base], lam(x\\var(x)), A -> A)   [typeof-lam]",
                "  x1 # [x-base]",
                "  x1 # A",
                "  typeof([x1-A, x-base], var(x1), A)   [typeof-var]",
                "    lookup(x1, [x1-A, x-base], A)   [lookup-1]"
              ]) :-
    printed(print_derivation(typeof([x-base], lam(x\var(x)), _)), Lines).

test(omitted_premises, Lines == ["typeof([a-base], var(a), base)   [typeof-var]"]) :-
    printed(print_derivation(typeof([a-base], var(a), _), [omit([lookup/3])]), Lines).

test(constraints_follow, Last == "where a # A") :-
    printed(print_derivation(a # _), Lines),
    last(Lines, Last).

test(no_derivation, fail) :-
    print_derivation(typeof([], var(a), _)).

test(else_branch, Lines == ["sign(1, plus)   [sign]", "  not (1 < 0)", "  plus = plus"]) :-
    printed(print_derivation(sign(1, _)), Lines).

test(through_meta_calls_and_ordinary_clauses,
     Outline == closed(1, typeof(3, typeof(1, lookup(1))))) :-
    once(derivation(all_closed([lam(a\var(a))]), derived(_, _, [condition(_, [Tree])]))),
    outline(Tree, Outline).

test(an_ordinary_predicate_that_is_asked_about, Outline == even(2, even(1))) :-
    once(derivation(even(s(s(0))), Tree)),
    outline(Tree, Outline).

test(closures_keep_their_module, Outline == apply_to(1, edge(1))) :-
    once(derivation(apply_to(edge(1), _), Tree)),
    outline(Tree, Outline).

test(macros_and_dicts, One-None == 1-none) :-
    once(derivation(( same(a\a, b\b), field(_{key:1}, One), field(a, None) ),
                    condition(_, [_, _, _]))).

test(plain_equation, fail) :-
    derivation(plain(a\a, b\b), _).

test(no_matching_rule, error(existence_error(matching_rule, test_show_derivations:only_a(b)))) :-
    derivation(only_a(b), _).

test(asserted_clauses_keep_their_kind, [Numbers == [2], cleanup(retractall(noted(_)))]) :-
    assertz(noted(a\a)),
    alpha_assertz(noted(a\a)),
    findall(Nth, derivation(noted(b\b), derived(_, clause(_, Nth, asserted), _)), Numbers).

test(left_recursive_table, Outline == path(1, path(2, edge(1)), path(2, edge(3)))) :-
    once(derivation(path(1, 3), Tree)),
    outline(Tree, Outline).

test(table_with_binders, Outline == reduces(1, reduces(2), step(4, step(1)))) :-
    once(derivation(reduces(lam(a\app(lam(b\var(b)), var(a))), lam(c\var(c))), Tree)),
    outline(Tree, Outline).

test(table_with_equal_variables, Outline == twins(1)) :-
    once(derivation(twins(A, b\A), Tree)),
    outline(Tree, Outline).

test(table_with_new_names, Inner == Older) :-
    derivation(history(last(_, Older)), Tree),
    Older \== start,
    !,
    Tree = derived(_, _, [derived(history(last(Inner, start)), clause(_, 1, _), _)|_]).

test(loading_the_library_is_on_request, Output == "false") :-
    run_goal(( use_module(library(nominal)), ( current_module(nominal_show) ; write(false) ) ),
             Output).

test(any_indicator_is_omitted,
     [forall(member(Omitted, [shown:lookup/3, lookup//1])), Count == 1]) :-
    printed(print_derivation(typeof([a-base], var(a), _), [omit([Omitted])]), Lines),
    length(Lines, Count).

test(only_indicators_are_omitted, error(type_error(predicate_indicator, lookup))) :-
    print_derivation(typeof([a-base], var(a), _), [omit([lookup])]).

:- end_tests(derivation).

:- begin_tests(why_not).

test(freshness,
     Lines == [ "The goal fails. The attempt that got furthest:",
                "eta(lam(x\\app(var(x), var(x))), var(x))   [eta, shown.pl]",
                "  x # var(x)   [FAILS, shown.pl]"
              ]) :-
    printed(why_not(eta(lam(x\app(var(x), var(x))), _)), Lines).

test(premise,
     Lines == [ "The goal fails. The attempt that got furthest:",
                "typeof([f-(base -> base)], app(var(f), var(a)), base)   [typeof-app, shown.pl]",
                "  typeof([f-(base -> base)], var(f), base -> base)   [holds]",
                "  typeof([f-(base -> base)], var(a), base)   [typeof-var, shown.pl]",
                "    lookup(a, [f-(base -> base)], base)   [lookup-2, shown.pl]",
                "      a # f   [holds]",
                "      lookup(a, [], base)   [FAILS: no rule applies, shown.pl]",
                "        lookup(X, [X-T|_], T)   [nearest: lookup-1, shown.pl]"
              ]) :-
    printed(why_not(typeof([f-(base->base)], app(var(f), var(a)), _)), Lines).

test(the_nearest_rule, [forall(member(Goal-Nth, [of(yes, nat)-2, of(not(not(yes)), nat)-4]))]) :-
    with_program([ ":- nominal_pred of/2.", "of(zero, nat).", "of(yes, bool).",
                   "of(not(yes), bool).", "of(not(not(_)), bool)."
                 ], Module, with_output_to(string(Text), why_not(Module:Goal))),
    Line is Nth + 1,
    format(string(End), ".pl:~d]~n", [Line]),
    string_concat(_, End, Text).

test(the_line_is_that_of_the_clause) :-
    with_program([":- nominal_pred p/1.", "p(1).", "p(2) :- fail."], Module,
                 with_output_to(string(Text), why_not(Module:p(2)))),
    once(sub_string(Text, _, _, 0, ".pl:3]\n")).

test(the_failure_of_a_test_is_not_the_reason, Last == "  lam(a\\var(b)) = var(a)") :-
    failed_goal(guarded(lam(a\var(b))), Last).

test(a_later_premise_can_be_nearer_the_root, Last == "1 > 2") :-
    failed_goal(( once(( typeof([], lam(a\lam(b\var(c))), _) ; true )), 1 > 2 ), Last).

test(negation, Last == "not edge(1, 2)") :-
    failed_goal(\+ edge(1, _), Last).

test(table, Last == "    edge(3, A)") :-
    failed_goal(path(3, 1), Last).

test(binds_nothing, Lines-Type =@= ["The goal does not fail."]-_) :-
    printed(why_not(typeof([a-base], var(a), Type)), Lines).

test(gives_up, forall(member(Goal, [grows(a), caught, (repeat, fail), \+ (repeat, fail)]))) :-
    printed(why_not(Goal, [steps(12)]), [First|_]),
    string_concat("Gave up: no answer within 12 steps", _, First).

test(a_deep_attempt_is_cut_short, Second-Count == "(151 rules on the way are left out)"-52) :-
    printed(why_not(descends(0), [steps(200)]), Lines),
    Lines = [_, Second|_],
    length(Lines, Count).

test(gives_up_inside_prolog) :-
    printed(why_not(findall(x, (repeat, fail), _), [steps(1)]), [First]),
    string_concat("Gave up", _, First).

test(errors_pass, error(type_error(evaluable, a/0))) :-
    why_not(sign(a, _)).

failed_goal(Goal, Failed) :-
    printed(why_not(Goal), Lines),
    once(( member(Line, Lines), sub_string(Line, Before, _, _, "   [FAILS") )),
    sub_string(Line, 0, Before, _, Failed).

:- end_tests(why_not).
