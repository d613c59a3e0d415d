:- module(test_show_pictures, []).
:- encoding(utf8).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal/apl)).
:- use_module(library(nominal/show)).
:- use_module('../support/programs').
:- use_module('../support/shown').
:- use_module('../support/subprocess').

/** <module> The DOT and LaTeX that is written; rendering.pl has them drawn
*/

:- state_space_example:ensure_loaded('../../examples/state_space').

% The lines of states and edges, and the caption.
graph(Step, Term, Options, Lines) :-
    written(Out, reduction_graph(Step, Term, Out, Options), Text),
    graph_lines(Text, Lines).

graph_lines(Text, Lines) :-
    split_string(Text, "\n", " ;", All),
    include([Line]>>( member(Start, ["s", "label"]), string_concat(Start, _, Line) ), All, Lines).

occurrences(Text, Part, Count) :-
    aggregate_all(count, sub_string(Text, _, _, _, Part), Count).

shows(Text, Part) :-
    assertion(sub_string(Text, _, _, _, Part)).

next(N, M) :- succ(N, M).
any(_, N) :- between(1, inf, N).
doubles(X, f(X, X)).
noisy(a, b) :- write(noise).

:- begin_tests(reduction_graph).

test(states_up_to_alpha_with_rules_and_normal_forms,
     Lines == [ "s0 [label=\"app(lam(a\\\\var(a)), app(lam(b\\\\var(b)), var(c)))\", penwidth=2]",
                "s0 -> s1 [label=\" step-app-1 \"]",
                "s1 [label=\"app(lam(b\\\\var(b)), var(c))\"]",
                "s1 -> s2 [label=\" step-app-1 \"]",
                "s2 [label=\"var(c)\", peripheries=2]"
              ]) :-
    graph(step, app(lam(a\var(a)), app(lam(b\var(b)), var(c))), [], Lines).

test(a_congruence_through_a_helper, Edge == "s0 -> s1 [label=\" go-old \"]") :-
    with_program([ ":- nominal_pred go/2, in_list/2.", "go(old, new).",
                   "go(all(Ms), all(Ns)) :- in_list(Ms, Ns).",
                   "in_list([M|Ms], [N|Ms]) :- go(M, N).",
                   "in_list([M|Ms], [M|Ns]) :- in_list(Ms, Ns)."
                 ], Module, graph(Module:go, all([new, old]), [], [_, Edge, _])).

test(a_step_that_is_passed_on, [forall(member(Step-Start,
        [ go-s(s(old)), at_once-s(old), pair-(z-old)
        ])), true(Edge == "s0 -> s1 [label=\" contract-old \"]")]) :-
    with_program([ ":- nominal_type tm ---> old ; new ; z ; s(tm).",
                   ":- nominal_pred go/2, contract(tm, tm), at_once/2, under/3.",
                   "contract(old, new).", "contract(z, new).",
                   "go(M, N) :- contract(M, N).", "go(s(M), s(N)) :- go(M, N).",
                   "under(0, M, M).", "under(1, M, s(M)).",
                   "at_once(M, N) :- under(C, R, M), contract(R, S), under(C, S, N).",
                   "pair(S-M, S-N) :- contract(M, N)."
                 ], Module, graph(Module:Step, Start, [], [_, Edge, _])).

test(labels_of_a_machine, [forall(member(Rules-Start-Label,
        [ ["go(st(a, K), K).", "go(st(b, K), K)."]-st(b, z)-"go-b",
          ["go(ev(a), z).", "go(ev(b), z).", "go(ret(a), z)."]-ev(b)-"go-ev-b",
          ["go([], z).", "go([push|_], z).", "go([pop|_], z)."]-[pop]-"go-pop"
        ]))]) :-
    with_program(Rules, Module, graph(Module:go, Start, [], [_, Edge, _])),
    split_string(Edge, "\"", " ", [_, Label, _]).

test(a_loop_is_no_normal_form, Edge == "s0 -> s0 [label=\" step-app-1 \"]") :-
    graph(step, app(lam(a\app(var(a),var(a))), lam(b\app(var(b),var(b)))), [], [State, Edge]),
    occurrences(State, "peripheries", 0).

test(the_limit_shows,
     Lines == [ "s0 [label=\"0\", penwidth=2]", "s0 -> s1 [label=\" next \"]",
                "s1 [label=\"1\", style=\"rounded,dashed\"]",
                "label=\"Stopped at the limit of 2 states: the dashed ones go on\""
              ]) :-
    graph(next, 0, [limit(2)], Lines).

test(a_limit_that_just_suffices_does_not, Count == 3) :-
    graph(step, app(lam(a\var(a)), var(b)), [limit(2), labels(none)], Lines),
    length(Lines, Count).

test(infinitely_many_successors, Count == 10) :-
    graph(any, 0, [limit(3)], Lines),
    length(Lines, Count).

test(a_huge_shared_state_is_abridged) :-
    numlist(1, 60, Rounds),
    foldl([_, X, f(X, X)]>>true, Rounds, a, Huge),
    graph(doubles, Huge, [limit(1)], [State|_]),
    shows(State, "...").

test(the_programs_output_stays_out, Noise-Count == "noise"-0) :-
    with_text_file(dot, "", File,
                   ( with_output_to(string(Noise), reduction_graph(noisy, a, File)),
                     read_file_to_string(File, Text, [])
                   )),
    occurrences(Text, "noise", Count).

test(escapes) :-
    written(Out, reduction_graph(to_awkward, start, Out), Text),
    maplist(shows(Text), [ "text(\\\"say \\\"hi\\\"\\\")", "'a\\\\b\\\\N\\\\'", "'<b>&amp;amp;'",
                           "'two\\nlines'", "'café ß ø'"
                         ]).

test(without_graphviz, [setup(getenv('PATH', Path)), cleanup(setenv('PATH', Path))]) :-
    with_directory(Directory,
                   ( setenv('PATH', Directory),
                     directory_file_path(Directory, 'graph.svg', File),
                     catch(reduction_graph(next, 0, File), Error, true),
                     \+ exists_file(File)
                   )),
    message_text(Error, Message),
    shows(Message, "Install Graphviz").

test(unknown_format, error(domain_error(_, jpg))) :-
    reduction_graph(next, 0, 'graph.jpg').

test(a_file_is_no_command, error(type_error(text, pipe(true)))) :-
    typeset_rules(eta/2, pipe(true)).

test(state_space_example, States-Edges == 5-10) :-
    with_output_to(string(Text), state_space_example:dot),
    graph_lines(Text, Lines),
    partition([Line]>>occurrences(Line, " -> ", 0), Lines, StateLines, EdgeLines),
    maplist(length, [StateLines, EdgeLines], [States, Edges]).

message_text(Error, Message) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Message), print_message_lines(current_output, '', Lines)).

:- end_tests(reduction_graph).

:- begin_tests(typeset).

test(rules_have_the_names_of_the_source) :-
    written(Out, typeset_rules([eta/2], Out), Text),
    shows(Text, "\\nominalpremise{$x\\;\\#\\;F$}"),
    shows(Text, "\\documentclass").

test(the_grammar_has_the_sorts_in_use, Counts == [2, 0]) :-
    written(Out, typeset_rules(typeof/3, Out), Text),
    maplist(occurrences(Text), ["::=", "unused"], Counts).

test(a_sort_keeps_its_parameters) :-
    with_program([":- nominal_type two(_,B) ---> second(B).", ":- nominal_pred p(two(int,int)).",
                  "p(second(1))."],
                 Module, true),
    written(Out, typeset_rules(Module:p/1, Out), Text),
    shows(Text, "\\textsf{second}(B)").

test(fragment_without_grammar, Counts == [0, 0, 5]) :-
    written(Out, typeset_rules([typeof/3, lookup/3], Out, [fragment(true), grammar(false)]), Text),
    maplist(occurrences(Text), ["{document}", "::=", "\\nominalfit{"], Counts).

test(unknown_predicate, error(existence_error(procedure, _:absent/1))) :-
    typeset_rules(absent/1, stream(current_output)).

test(a_large_derivation_is_split_and_loses_nothing, Rules == 31) :-
    findall(Name-base, ( between(1, 30, N), atom_concat(x, N, Name) ), Context),
    written(Out, typeset_derivation(typeof(Context, var(x30), _), Out), Text),
    shows(Text, "\\mathcal{D}_{2}"),
    occurrences(Text, "\\nominalinfer{$", Rules).

test(no_text_is_a_command, Counts == [0, 0, 0]) :-
    written(Out, typeset_derivation(findall(T, awkward(T), _), Out), Whole),
    sub_string(Whole, Before, _, _, "\\begin{document}"),
    !,
    sub_string(Whole, Before, _, 0, Text),
    maplist(occurrences(Text), ["\\input", "^^", "100%"], Counts).

:- end_tests(typeset).

:- begin_tests(show_apl, [setup(load_lambda)]).

load_lambda :-
    project_file('tests/apl/lambda.apl', File),
    load_apl(shown_apl:File, [queries(false)]).

% The predicates exist only once the program is loaded.
in_program(Goal, shown_apl:Goal).

test(derivation, Line == "has_type([], fun(x\\ref(x)), A ~> A)   [has_type-fun]") :-
    in_program(has_type([], fun(x\ref(x)), _), Goal),
    printed(print_derivation(Goal), [Line|_]).

test(why_not, Line == "has_type([], ref(a), A)   [has_type-ref, lambda.apl]") :-
    in_program(has_type([], ref(a), _), Goal),
    printed(why_not(Goal), [_, Line|_]).

test(graph, Edge == "s0 -> s1 [label=\" contracts-let \"]") :-
    in_program(contracts, Step),
    graph(Step, let(ref(b), a\ref(a)), [], [_, Edge, _]).

test(rules) :-
    written(Out, typeset_rules(shown_apl:has_type/3, Out), Text),
    maplist(shows(Text), ["$\\textit{term}$ & $::=$", "$x\\;\\#\\;G$",
                          "\\textsf{apply}(F{,}\\;A)"]).

test(arithmetic, Lines == ["twice(2, 4)   [twice]", "  4 is 2+2"]) :-
    with_text_file(apl, "pred twice(int,int). twice(N,M) :- M is N + N.", File,
                   load_apl(shown_apl:File)),
    in_program(twice(2, _), Goal),
    printed(print_derivation(Goal), Lines).

:- end_tests(show_apl).
