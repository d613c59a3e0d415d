:- module(test_coexistence, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

:- begin_tests(other_libraries_and_flags).

test(yall) :-
    with_program([ (:- use_module(library(yall))),
                   (:- use_module(library(apply))),
                   (:- nominal_pred p/2, q/1),
                   (p(Ss, Ts) :- maplist([S, T]>>(S = T), Ss, Ts)),
                   (q(x\Ts) :- maplist([T]>>(T == x), Ts))
                 ], M, ( M:p([a\a], [b\b]), M:q(a\[a, a]), \+ M:q(a\[b]) )).

test(dicts, Body == b) :-
    with_program([ (:- nominal_pred p/2 as generative, q/1),
                   "p(Dict, Body) :- Dict.term = x\\Body.",
                   "q(x\\_{x: x})."
                 ], M, ( M:p(_{term: a\b}, Body), M:q(a\t{x: a}), \+ M:q(a\t{x: x}) )).

test(double_quotes, forall(member(Flag-Text, [codes-[0'x], chars-[x], atom-x, string-"x"]))) :-
    with_program([ (:- set_prolog_flag(double_quotes, Flag)),
                   (:- nominal_pred p/1),
                   "p(y\\\"x\")."
                 ], M, M:p(a\Text)).

test(optimise, Size == 2) :-
    with_program([ (:- set_prolog_flag(optimise, true)),
                   (:- nominal_pred size/2),
                   size(var(_), 1),
                   (size(lam(x\M), N) :- size(M, Inner), N is Inner+1)
                 ], Module, Module:size(lam(a\var(a)), Size)).

test(occurs_check, forall(member(Flag, [true, error]))) :-
    current_prolog_flag(occurs_check, Old),
    setup_call_cleanup(
        set_prolog_flag(occurs_check, Flag),
        with_program([(:- nominal_pred p/2), (p(x\M, M) :- x # M)], Module,
                     ( Module:p(a\X, Y), X = f(Z), Z = b, Y == f(b) )),
        set_prolog_flag(occurs_check, Old)).

% These libraries are slow to load, or change how every later file is compiled.
test(apply_macros_without_autoloading) :-
    runs_quietly([ (:- set_prolog_flag(autoload, false)),
                   (:- use_module(library(nominal))),
                   (:- use_module(library(apply), [maplist/3])),
                   (:- use_module(library(apply_macros))),
                   (:- nominal_pred p/2, g//1 as generative),
                   (p(Ss, Ts) :- maplist(=, Ss, Ts), forall(Ss = [x\M], M == x)),
                   (g(x\x) --> [x]),
                   (main :- p([a\a], [b\b]), phrase(g(a\a), [_]),
                            a\X ~= b\Y, copy_term(X-Y, _, [_, _]))
                 ]).

test(clpfd, condition(slow_tests)) :-
    runs_quietly([ (:- use_module(library(nominal))),
                   (:- use_module(library(clpfd))),
                   (:- nominal_pred depth/2),
                   depth(var(_), 0),
                   "depth(lam(x\\M), N) :- N #> 0, N #= Inner+1, x # N, depth(M, Inner).",
                   (main :- depth(lam(a\lam(b\var(a))), 2), depth(T, 1), T ~= lam(a\var(a)))
                 ]).

test(chr, [ condition((slow_tests, exists_source(library(chr)))),
            forall(member(Declaration, [nominal_pred(note/1), nominal_clauses]))
          ]) :-
    runs_quietly([ (:- use_module(library(chr))),
                   ":- use_module(library(nominal), except([op(_, _, \\), op(_, _, #)])).",
                   (:- Declaration),
                   ":- chr_constraint seen/1.",
                   "seen(S) \\ seen(T) <=> S ~== T | true.",
                   ":- op(200, xfy, \\), op(700, xfx, #).",
                   (note(x\M) :- seen(x\M)),
                   (main :- note(a\a), note(b\b), findall(T, find_chr_constraint(seen(T)), [_]))
                 ]).

:- end_tests(other_libraries_and_flags).

runs_quietly(Items) :-
    with_text_file(pl, "", File, ( write_source(File, Items),
                                   run_goal((consult(File), main), Output)
                                 )),
    assertion(Output == "").
