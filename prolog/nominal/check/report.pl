:- module(nominal_check_report,
          [ report/3,                   % +Property, +Event, +Options
            report_summary/2,           % +Outcomes, +Options
            show_progress/5,            % +Property, +Depth, +Cases, +Seconds, +Options
            clear_progress/1            % +Options
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2, option/3]).

/** <module> Tell the user what a search finds

The report goes to the current output and holds no times, so that two runs can
be compared. The progress line goes to standard error, if that is a terminal.
*/

%!  report(+Property, +Event, +Options) is det.
%
%   Event is an outcome, or smaller(Outcome) for a counterexample that
%   replaces the one reported before.

report(Property, Event, Options) :-
    option(report(Level), Options, all),
    (   Level == none
    ->  true
    ;   clear_progress(Options),
        event(Event, Property, Level, Options),
        flush_output
    ).

event(counterexample(Depth, Bindings), Property, _, Options) :-
    arg(1, Property, Name),
    format("~NCounterexample to ~w at depth ~d:~n", [Name, Depth]),
    bindings(Bindings, Property, Options).
event(smaller(counterexample(_, Bindings)), Property, _, Options) :-
    arg(1, Property, Name),
    format("~NA smaller counterexample to ~w:~n", [Name]),
    bindings(Bindings, Property, Options).
event(timeout(Depth), property(Name, Bound, _, _, _), _, _) :-
    format("~NTime limit: ~w completed depth ~d of ~w.~n", [Name, Depth, Bound]).
event(passed(Depth, Statistics), Property, Level, _) :-
    arg(1, Property, Name),
    option(cases(Cases), Statistics),
    (   Level == all
    ->  format("~NPassed ~w to depth ~w (~@).~n", [Name, Depth, cases(Cases)])
    ;   true
    ),
    forall(warning(Property, Statistics, Format, Arguments),
           format("~NWarning: ~w: ~@.~n", [Name, format(Format, Arguments)])).

cases(1) :- !, format("1 case").
cases(Cases) :- format("~D cases", [Cases]).

% `Hypotheses => false` claims that there are none.
warning(property(_, _, _, rule(Conclusion, _, _), _), Statistics,
        "the hypotheses had no solutions, so nothing was tested", []) :-
    option(vacuous(true), Statistics),
    Conclusion \== false,
    Conclusion \== fail.
warning(_, Statistics, "~@ undecided: ~w", [cases(Undecided), Reason]) :-
    option(undecided(Undecided), Statistics),
    Undecided > 0,
    option(remark(Remark), Statistics, unknown),
    reason(Remark, Reason).

reason(unknown, "a goal ran out of depth").
reason(doubtful, "the hypotheses left constraints that may have no solution").
reason(no_generator, "a term of unknown sort was needed").
reason(lost_answer,
       "the conclusion holds only if a local name of some clause is an old name").
reason(error(Formal, Context), Reason) :-
    phrase(prolog:translate_message(error(Formal, Context)), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Reason), Text).

bindings([], _, _) :-
    !,
    format("    (the property has no variables)~n").
bindings(Bindings, property(_, _, Module, _, _), Options) :-
    option(term_writer(Writer), Options, prolog_text(Module)),
    forall(member(Name=Value, Bindings),
           (   call(Writer, Value, Text),
               format("    ~w = ~w~n", [Name, Text])
           )).

prolog_text(Module, Term, Text) :-
    format(string(Text), "~W",
           [Term, [quoted(true), priority(699), portray(true), module(Module),
                   spacing(next_argument)]]).

%!  report_summary(+Outcomes:list, +Options) is det.

report_summary(Outcomes, Options) :-
    (   option(report(all), Options, all),
        length(Outcomes, Count),
        Count =\= 1
    ->  aggregate_all(count, member(passed(_, _), Outcomes), Passed),
        aggregate_all(count, member(counterexample(_, _), Outcomes), Refuted),
        Stopped is Count - Passed - Refuted,
        format("~N~d properties: ~d passed, ~d refuted", [Count, Passed, Refuted]),
        (   Stopped > 0
        ->  format(", ~d out of time.~n", [Stopped])
        ;   format(".~n")
        )
    ;   true
    ).

%!  show_progress(+Property, +Depth, +Cases, +Seconds, +Options) is det.
%!  clear_progress(+Options) is det.

show_progress(property(Name, Bound, _, _, _), Depth, Cases, Seconds, Options) :-
    progress(Options, "\r\e[K~w: depth ~d of ~w, ~@, ~1f s",
             [Name, Depth, Bound, cases(Cases), Seconds]).

clear_progress(Options) :-
    progress(Options, "\r\e[K\r", []).

progress(Options, Format, Arguments) :-
    (   option(report(all), Options, all),
        stream_property(user_error, tty(true))
    ->  format(user_error, Format, Arguments),
        flush_output(user_error)
    ;   true
    ).
