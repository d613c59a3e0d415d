:- module(nominal_check_report,
          [ report/3,                   % +Property, +Event, +Options
            report_summary/2,           % +Outcomes, +Options
            report_coverage/2,          % +Unused, +Options
            show_progress/5,            % +Property, +Depth, +Cases, +Seconds, +Options
            clear_progress/1            % +Options
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module('../base/goals', [map_goals/4, name_arguments/3]).
:- use_module('../compiler/alpha_goals', [alpha_goal/3]).
:- use_module(outcomes, [limited/3]).
:- autoload('../show', [print_derivation/1, why_not/1]).
:- autoload('../show/rules', [apl_name/2, rule_place/3]).
:- autoload('../show/text', [goal_text/2]).

/** <module> Tell the user what a search finds

The report goes to the current output and holds no times, so that two runs can
be compared. The progress line goes to standard error, if that is a terminal.
*/

%!  report(+Property, +Event, +Options) is det.
%
%   Event is ended(Outcome, Statistics), or found(Turn, Where, Bindings, Notes) for a
%   counterexample. Turn is `first`, and later `smaller`, or `last` if it is the same.

report(Property, Event, Options) :-
    option(report(Level), Options, all),
    (   Level == none
    ->  true
    ;   clear_progress(Options),
        event(Event, Property, Level, Options),
        flush_output
    ).

event(found(Turn, Where, Bindings, Notes), Property, _, Options) :-
    Property = property(Name, _, Module, _, _),
    (   Turn == first
    ->  format("~NCounterexample to ~w at ~@:~n", [Name, place(Where)])
    ;   Turn == smaller
    ->  format("~NA smaller counterexample to ~w:~n", [Name])
    ;   true
    ),
    ( Turn == last -> true ; case(Module, Bindings, Notes, Options) ),
    ( Turn == first -> true ; final_notes(Name, Module, Notes, Options) ).
event(ended(Outcome, Statistics), Property, Level, _) :-
    Property = property(Name, Bound, _, _, _),
    option(cases(Cases), Statistics),
    (   Outcome = timeout(Depth)
    ->  format("~NTime limit: ~w completed depth ~d of ~w~@.~n",
               [Name, Depth, Bound, extent(Statistics)])
    ;   Outcome = undecided(_, _)
    ->  format("~NUndecided: no case of ~w to depth ~w could be decided.~n", [Name, Bound])
    ;   Level == all
    ->  ( Bound == inf -> Beyond = [] ; Beyond = Statistics ),
        format("~NPassed ~w to depth ~w (~@)~@.~n", [Name, Bound, cases(Cases), extent(Beyond)])
    ;   true
    ),
    forall(warning(Property, Outcome, Statistics, Format, Arguments),
           format("~NWarning: ~w: ~@.~n", [Name, format(Format, Arguments)])).

place(size(Size)) => format("size ~d", [Size]).
place(random(Seed)) => format("random (seed ~d)", [Seed]).
place(Depth) => format("depth ~d", [Depth]).

extent(Statistics) :-
    forall(memberchk(size(Size), Statistics), format(", size ~d", [Size])),
    forall(memberchk(random(Cases, Seed), Statistics),
           format(", and ~@ at random (seed ~d)", [cases(Cases), Seed])).

cases(1) :- !, format("1 case").
cases(Cases) :- format("~D cases", [Cases]).

% `Hypotheses => false` claims that there are none.
warning(property(_, _, _, rule(Conclusion, _, _), _), passed(_, _), Statistics,
        "the hypotheses had no solutions, so nothing was tested", []) :-
    option(vacuous(true), Statistics),
    Conclusion \== false,
    Conclusion \== fail.
warning(_, _, Statistics, "~@ undecided: ~w", [cases(Undecided), Reason]) :-
    option(undecided(Undecided), Statistics),
    Undecided > 0,
    option(remark(Remark), Statistics, unknown),
    reason(Remark, Reason).

reason(unknown, "a goal ran out of depth").
reason(doubtful, "a goal left constraints that may have no solution").
reason(many_answers, "a hypothesis had too many solutions").
reason(no_generator, "a term of unknown sort was needed").
reason(lost_answer,
       "the conclusion holds only if a local name of some clause is an old name").
reason(thrown(Ball), Reason) :-
    format(string(Reason), "a goal threw ~p", [Ball]).
reason(error(Formal, Context), Reason) :-
    phrase(prolog:translate_message(error(Formal, Context)), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Reason), Text).

case(Module, Bindings, Notes, Options) :-
    option(term_writer(Writer), Options, prolog_text(Module)),
    (   Bindings == []
    ->  format("    (the property has no variables)~n")
    ;   forall(( member(Name=Value, Bindings), call(Writer, Value, Text) ),
               format("    ~w = ~w~n", [Name, Text]))
    ),
    option(failed(Goals), Notes),
    forall(( member(Goal, Goals), goal_text(Module:Goal, Text) ),
           format("  This goal fails: ~w~n", [Text])).

final_notes(Property, Module, Notes, Options) :-
    (   option(explain(true), Options)
    ->  memberchk(instance(Hypotheses, Conclusion), Notes),
        explain(Property, Module, Hypotheses, Conclusion)
    ;   true
    ),
    option(outputs(Names), Notes),
    forall(member(Name, Names),
           format("Note: ~w: only the conclusion has ~w, so it must hold for every ~w. \c
                   If ~w is an output, make it existential.~n", [Property, Name, Name, Name])).

explain(Property, Module, Hypotheses, Conclusion) :-
    maplist(callable_body(Module), [Hypotheses, Conclusion], [Assumed, Concluded]),
    (   Hypotheses == true
    ->  true
    ;   format("The hypotheses of ~w hold:~n", [Property]),
        limited(\+ \+ print_derivation(Module:Assumed), 20_000_000, true)
    ->  true
    ;   format("    (Prolog's own search does not find the derivation.)~n")
    ),
    format("The conclusion of ~w does not:~n", [Property]),
    why_not(Module:Concluded).

% The module of a .apl program does not import `#`.
callable_body(Module, Body0, Body) :-
    map_goals(public_goal, place(Module, 0, loaded), Body0, Body1),
    alpha_goal(Module, Body1, Body).

public_goal(_, Goal0, nominal:Goal) :-
    name_arguments(Goal0, Name0, [Left, Right]),
    memberchk(Name0-Name, [(#)-(#), (=)-(~=), (==)-(~==)]),
    Goal =.. [Name, Left, Right].

prolog_text(Module, Term, Text) :-
    format(string(Text), "~W",
           [Term, [quoted(true), priority(699), portray(true), module(Module),
                   spacing(next_argument), numbervars(true)]]).

%!  report_summary(+Outcomes:list, +Options) is det.

report_summary(Outcomes, Options) :-
    (   option(report(all), Options, all),
        length(Outcomes, Count),
        Count =\= 1
    ->  aggregate_all(count, member(passed(_, _), Outcomes), Passed),
        aggregate_all(count, member(counterexample(_, _), Outcomes), Refuted),
        format("~N~d properties: ~d passed, ~d refuted", [Count, Passed, Refuted]),
        forall(( member(Outcome-Words, [undecided(_, _)-undecided, timeout(_)-'out of time']),
                 aggregate_all(count, member(Outcome, Outcomes), Others),
                 Others > 0
               ),
               format(", ~d ~w", [Others, Words])),
        format(".~n")
    ;   true
    ).

%!  report_coverage(+Unused:list(pair), +Options) is det.
%
%   Unused has Predicate-Nth for the clauses that no case used.

report_coverage(Unused, Options) :-
    clear_progress(Options),
    (   option(report(none), Options)
    ->  true
    ;   Unused == []
    ->  format("~NCoverage: every clause was used.~n")
    ;   format("~NCoverage: no case used~n"),
        forall(member((Module:Indicator)-Nth, Unused),
               unused_clause(Module, Indicator, Nth))
    ).

unused_clause(Module, Name/Arity, Nth) :-
    ( apl_name(Name, Written) -> true ; Written = Name ),
    format("    clause ~d of ~w/~d", [Nth, Written, Arity]),
    (   rule_place(Module:Name/Arity, Nth, File:Line)
    ->  file_base_name(File, Base),
        format(" (~w:~d)~n", [Base, Line])
    ;   nl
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
