:- module(test_listing, []).
:- use_module(library(listing)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/programs').

% Text is what listing/1 prints, with single spaces for layout.
listed(Spec, Text) :-
    with_output_to(string(Listing), listing(Spec)),
    normalize_space(string(Text), Listing).

program_listed(Items, Spec, Text) :-
    with_program(Items, M, listed(M:Spec, Text)).

:- begin_tests(listing).

test(as_written, Text == ":- nominal_pred p/2. p(Ctx, lam(x\\Body)) :- x#Ctx, Body=var(x).") :-
    program_listed([":- nominal_pred p/2.", "p(Ctx, lam(x\\Body)) :- x # Ctx, Body = var(x)."],
                   p, Text).

test(without_the_source, Text == ":- nominal_pred p/2. p(A, x\\_) :- x#A.") :-
    with_program([":- nominal_pred p/2.", "p(Ctx, x\\_) :- x # Ctx."], M, true),
    listed(M:p/2, Text).

test(after_the_source_has_changed, Text == ":- nominal_pred p/1. p(x\\x).") :-
    with_program([(:- nominal_pred p/1), p(x\x)], M,
                 ( module_property(M, file(File)),
                   write_program(File, M, [(:- nominal_pred p/1), p(y\z)]),
                   listed(M:p/1, Text)
                 )).

test(empty_parentheses, Text == ":- nominal_pred p/0. p :- q, x#k().") :-
    program_listed([":- nominal_pred p/0.", "p() :- q(), x # k().", "q."], p/0, Text).

test(clauses_that_share_a_line, Text == ":- nominal_pred p/1. p(x\\x). p(y\\b).") :-
    program_listed([":- nominal_pred p/1.", "p(x\\x). p(y\\b)."], p/1, Text).

test(grammar_rule, Text == ":- nominal_pred g//1 as generative. g(x\\M) --> [x], g(M).") :-
    program_listed([":- nominal_pred g//1 as generative.", "g(x\\M) --> [x], g(M)."], g//1, Text).

test(single_sided_rule, Text == ":- nominal_pred s/2. s(T, T), T=x\\x => true.") :-
    program_listed([":- nominal_pred s/2.", "s(T, T), T = x\\x => true."], s/2, Text).

test(declarations,
     Text == ":- multifile p/1. :- nominal_pred p/1 as generative. :- nominal_name n. \c
              p(x\\n).") :-
    program_listed([(:- multifile p/1), (:- nominal_name n, x), (:- nominal_pred p/1 as generative),
                    p(x\n)], p, Text).

test(sorts,
     Text == ":- nominal_pred p(list(name-A), [name]\\A, _) as generative. p([], x\\_, 1).") :-
    program_listed([":- nominal_pred p(+list(name-T), [name]\\T, _) as generative.",
                    "p([], x\\_, 1)."], p, Text).

test(head_picks_clauses, Text == ":- nominal_pred p/2. p(2, y\\y).") :-
    program_listed([(:- nominal_pred p/2), p(1, x\x), p(2, y\y)], p(2, _), Text).

test(ordinary_namesake, Text == ":- nominal_pred p/1. p(x\\x). p(1, 2).") :-
    program_listed([(:- nominal_pred p/1), p(x\x), p(1, 2)], p, Text).

test(reads_back_as_the_same_program, Again == Text) :-
    Items = [(:- nominal_name n), (:- nominal_pred p/2 as generative),
             (p(x\M, n) :- x # M, \+ M = y\y)],
    program_listed(Items, p, Text),
    program_listed([Text], p, Again).

test(generated_names_in_facts, Text == Expected) :-
    new_name(a, A),
    new_name(a, B),
    with_program([(:- dynamic p/3)], M, ( assertz(M:p(A, B, A)), listed(M:p, Text) )),
    format(string(Expected), ":- dynamic p/3. p(~p, ~p, ~p).", [A, B, A]).

test(dynamic_predicate,
     Text == ":- dynamic p/1. :- nominal_pred p/1. p(x\\A) :- x#A. p(A) :- nominal:(a#A).") :-
    with_program([(:- dynamic p/1), (:- nominal_pred p/1), p(y\y), (p(x\T) :- x # T)], M,
                 ( alpha_retract(M:p(z\z)),
                   a # Open,
                   alpha_assertz(M:p(Open)),
                   listed(M:p, Text)
                 )).

test(nominal_clause_of_an_ordinary_predicate, Text == ":- dynamic p/2. p(1, 2). p(A, A).") :-
    with_program([(:- dynamic p/2), p(1, 2)], M, ( alpha_assertz(M:p(X, X)), listed(M:p, Text) )).

test(tabled_predicate, Text == ":- nominal_pred p/1 as tabled. p(x\\x).") :-
    program_listed([(:- nominal_pred p/1 as tabled), p(x\x)], p, Text).

test(other_predicates_as_ever, Text == ":- dynamic p/1. p(a).") :-
    program_listed([(:- dynamic p/1), p(a)], p, Text).

:- end_tests(listing).
