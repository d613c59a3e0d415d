:- module(test_tracing, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_stack)).
:- use_module(library(nominal)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

printed(Term, Text) :-
    format(string(Text), "~p", [Term]).

holds(Text, Part) :-
    once(sub_string(Text, _, _, _, Part)).

error_text(Goal, Text) :-
    catch_with_backtrace(Goal, Error, true),
    message_to_string(Error, Text).

:- begin_tests(labels).

test(hint_and_number) :-
    new_name(chan, Name),
    printed(Name, Text),
    string_concat("chan_", Digits, Text),
    number_string(_, Digits).

test(stable_and_distinct, Term =@= f(X, _, X)) :-
    new_name('V', A),
    new_name('V', B),
    maplist(printed, [A, B, A], Quoted),
    maplist(term_string, Labels, Quoted),
    format(string(Text), "f(~w, ~w, ~w)", Labels),
    term_string(Term, Text).

test(tokens_stay_apart, Read = (Label mod Label)) :-
    new_name(Name),
    printed(Name mod Name, Text),
    term_string(Read, Text).

test(never_an_atom_that_exists, true(Second \== Taken)) :-
    new_name(clash, A),
    new_name(clash, B),
    printed(A, First),
    split_string(First, "_", "", [_, Digits]),
    number_string(Number, Digits),
    Next is Number+1,
    atom_concat(clash_, Next, Taken),
    format(atom(Second), "~p", [B]).

test(writeq_keeps_the_name, Read == Name) :-
    new_name(Name),
    format(string(Text), "~q", [Name]),
    term_string(Read, Text).

:- end_tests(labels).

:- begin_tests(messages).

test(any_directive_shows_the_label, Text == Expected) :-
    new_name(Name),
    message_to_string(format("~w ~q ~a", [Name, f(Name), Name]), Text),
    format(string(Expected), "~p f(~p) ~p", [Name, Name, Name]).

test(a_message_rule_gets_the_real_name, Text == Expected) :-
    new_name(Name),
    atom_length(Name, Length),
    with_program([ (:- multifile prolog:message//1),
                   (prolog:message(name_length(A)) --> { atom_length(A, N) }, ['~w ~d'-[A, N]])
                 ], _, message_to_string(name_length(Name), Text)),
    format(string(Expected), "~p ~d", [Name, Length]).

test(the_error_term_keeps_the_name, Culprit == Name) :-
    new_name(Name),
    catch(must_be(integer, Name), error(type_error(_, Culprit), _), true).

test(cyclic_culprit) :-
    Term = f(Term),
    error_text(Term ~= a, Text),
    holds(Text, "acyclic_term"),
    \+ holds(Text, "nominal_").

test(shared_culprit_is_not_unfolded) :-
    new_name(Name),
    numlist(1, 60, Levels),
    foldl([_, Half, f(Half, Half)]>>true, Levels, Name, Term),
    message_to_string(format("~W", [Term, [max_depth(2)]]), Text),
    string_length(Text, Length),
    Length < 100.

test(no_internals, forall(member(Goal, [ swap_names(a, b, f(1\a), _), 1\a ~= a\a,
                                         (X # a, X = 1), free_names(1\a, _)
                                       ]))) :-
    forall(( error_text(Goal, Text)
           ; catch(Goal, Error, message_to_string(Error, Text))
           ),
           assertion(( holds(Text, "`name' expected"), \+ holds(Text, "nominal_") ))).

test(backtrace_shows_the_equation_and_the_callers) :-
    with_program([(:- nominal_pred p/1), (p(x\M) :- q(M), q(M)), q(_)], Module,
                 error_text(Module:p(1\a), Text)),
    assertion(holds(Text, "~=")),
    assertion(holds(Text, ".pl:2")),
    assertion(\+ holds(Text, "nominal_")).

:- end_tests(messages).

:- begin_tests(at_the_toplevel).

test(trace_and_errors) :-
    toplevel_session(":- use_module(library(nominal)).
                      :- nominal_pred p/2, bad/1.
                      p(x\\M, T) :- x # T, q(M).
                      q(_).
                      bad(x\\M) :- atom_length(f(M), _).",
                     [ "leash(-all), \\+ \\+ (trace, p(a\\a, T), T = b, notrace), nodebug."-0,
                       "catch(bad(a\\a), error(Formal, _), true)."-0,
                       "bad(a\\a)."-0
                     ],
                     "", [Trace, Caught, Uncaught]),
    forall(member(Line, ["a\\a~=a_1\\a_1", "a_1#_", "{fresh([a_1])}", "q(a_1)"]),
           assertion(holds(Trace, Line))),
    assertion(\+ holds(Trace, "nominal")),
    assertion(holds(Caught, ", f(a))")),
    assertion(holds(Uncaught, "found `f(a_2)'")).

:- end_tests(at_the_toplevel).
