:- module(bench_measure,
          [ measure_problem/4,
            measure_workload/3,
            measure_normaliser/2,
            measure_elpi_pass/3,
            measure_start/2,
            peer_available/1
          ]).
:- use_module('../support/subprocess', [project_file/2, with_text_file/4]).
:- use_module(goals).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [append/3, member/2, min_member/2]).
:- use_module(library(process), [process_create/3, process_wait/2]).
:- use_module(library(readutil), [read_file_to_string/3]).

/** <module> Timing processes

Every run is a process of its own, and the fastest of a few is kept.
*/

runs(5).

%!  measure_problem(+Name, +Size:nonneg, -Seconds:float, -Kilobytes:nonneg) is det.

measure_problem(Name, Size, Seconds, Kilobytes) :-
    project_file('tests/bench/worker.pl', Worker),
    term_to_atom(Name-Size, Problem),
    (   Name == churn
    ->  Runs = 1
    ;   runs(Runs)
    ),
    findall(Result,
            ( between(1, Runs, _),
              run_prolog(['-g', work, '-t', halt, Worker, '--', Problem], "result(", Output, _),
              term_string(Result, Output)
            ),
            Results),
    min_member(result(Seconds, Kilobytes), Results).

%!  peer_available(?System:oneof([aprolog,elpi])) is nondet.

peer_available(System) :-
    peer(System, _, _, _).

peer(aprolog, Program, ['-q'], "Yes.") :-
    getenv('APROLOG', Program),
    Program \== ''.
peer(elpi, Program, ['-no-tc', '-test'], "done") :-
    absolute_file_name(path(elpi), Program, [access(execute), file_errors(fail)]).

%!  measure_workload(+System:atom, +Workload, -Times) is det.
%   Times is times(Goal, Process), in seconds: reading and running the goal, and
%   the whole process. A peer's Goal is Process less that of an empty goal.

measure_workload(nominal, Workload, times(Goal, Process)) :-
    !,
    with_output_to(string(Text), write_goal(nominal, Workload, current_output)),
    project_file('tests/bench/programs/lambda.pl', Program),
    with_text_file(pl, Text, File,
                   ( format(atom(Run), "~q", [run_goal(File)]),
                     fastest(Seconds-Wall,
                             ( run_prolog(['-g', Run, '-t', halt, Program], "done(", Output, Wall),
                               term_string(done(Seconds), Output)
                             ),
                             Goal-Process)
                   )).
measure_workload(Peer, Workload, times(Goal, Process)) :-
    peer_process(Peer, nothing, Idle),
    peer_process(Peer, Workload, Process),
    Goal is Process-Idle.

peer_process(Peer, Workload, Seconds) :-
    peer(Peer, Program, Options, Success),
    peer_extension(Peer, Extension),
    atom_concat('tests/bench/programs/lambda.', Extension, Relative),
    project_file(Relative, Source),
    read_file_to_string(Source, Clauses, []),
    with_output_to(string(Text), (write(Clauses), write_goal(Peer, Workload, current_output))),
    with_text_file(Extension, Text, File,
                   ( append(Options, [File], Arguments),
                     fastest(Wall-Wall, run(Program, Arguments, Success, _, Wall), Seconds-_)
                   )).

peer_extension(aprolog, apl).
peer_extension(elpi, elpi).

%!  measure_normaliser(+Files:pair(atom,atom), -Seconds:float) is det.
%   The whole process of the example normaliser, on Terms-NormalForms.

measure_normaliser(Terms-NormalForms, Seconds) :-
    project_file('examples/normalise.pl', Normaliser),
    atom_concat('--expect=', NormalForms, Expect),
    fastest(Wall-Wall, run_prolog([Normaliser, Expect, Terms], "", _, Wall), Seconds-_).

%!  measure_elpi_pass(+Pass:atom, +Size:nonneg, -Seconds:float) is det.
%   By ELPI's own clock, without the time to read the term.

measure_elpi_pass(Pass, Size, Seconds) :-
    peer(elpi, Program, Options, Success),
    project_file('tests/bench/programs/passes.elpi', Source),
    read_file_to_string(Source, Clauses, []),
    with_output_to(string(Text),
                   ( format("~smain :- run \"~w\" (def (lit 0) v0\\ ", [Clauses, Pass]),
                     forall(( between(1, Size, Number), succ(Before, Number) ),
                            format("def (sum v~d (lit 1)) v~d\\ ", [Before, Number])),
                     format("v~d).~n", [Size])
                   )),
    with_text_file(elpi, Text, File,
                   ( append(Options, [File], Arguments),
                     fastest(Time-Time,
                             ( run(Program, Arguments, Success, Output, _),
                               split_string(Output, "\n", "", Lines),
                               member(Line, Lines),
                               split_string(Line, " ", "", ["done", Digits]),
                               number_string(Time, Digits)
                             ),
                             Seconds-_)
                   )).

%!  measure_start(+Arguments:list, -Seconds:float) is det.
%   The whole process, with the root of the pack as the working directory.

measure_start(Arguments, Seconds) :-
    aggregate_all(min(Wall), ( between(1, 30, _), run_prolog(Arguments, "", _, Wall) ), Seconds).

fastest(A-B, Goal, LeastA-LeastB) :-
    runs(Runs),
    aggregate_all(r(min(A), min(B)), (between(1, Runs, _), once(Goal)), r(LeastA, LeastB)).

run_prolog(Arguments, Success, Output, Seconds) :-
    current_prolog_flag(executable, Swipl),
    project_file(prolog, Library),
    atom_concat('library=', Library, Path),
    run(Swipl, ['-f', none, '--no-packs', '-p', Path|Arguments], Success, Output, Seconds).

run(Program, Arguments, Success, Output, Seconds) :-
    get_time(Start),
    process_create(Program, Arguments,
                   [stdin(null), stdout(pipe(Out)), stderr(null), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status),
    get_time(End),
    Seconds is End-Start,
    (   Status == exit(0),
        sub_string(Output, _, _, _, Success)
    ->  true
    ;   throw(error(format("wrong answer from ~w ~q (~w)", [Program, Arguments, Status]), _))
    ).
