:- module(bench, [bench/0]).
:- use_module('../support/subprocess', [project_file/2]).
:- use_module(measure).
:- use_module(passes, [pass_shape/2]).
:- use_module(plot).
:- use_module(problems, [growth_problem/2, sharing_problem/2]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(filesex), [directory_file_path/3]).
:- use_module(library(lists), [append/2, member/2]).

/** <module> make bench

Prints the tables of docs/performance.md, and draws its plot in build/growth.svg.
The arguments choose sections; without any, all run.
*/

sections([passes, shapes, growth, sharing, overhead, peers, start, memory]).

bench :-
    sections(All),
    current_prolog_flag(argv, Chosen),
    must_be(list(oneof(All)), Chosen),
    (   Chosen == []
    ->  maplist(section, All)
    ;   maplist(section, Chosen)
    ).

section(passes) :-
    heading(["Pass", "Definitions", "Time", "ELPI", "ratio", "Plain Prolog", "ratio"]),
    forall(( member(Size, [4000, 40_000]), member(Pass, [size, copy, of]) ), pass_row(Pass, Size)),
    pass_row(eval, 4000).
section(shapes) :-
    heading(["Shape", "n", "Time at n", "at 10n", "Growth: time", "memory"]),
    forall(pass_shape(Name, Label),
           ( ( Name == compiler -> Size = 2000 ; Size = 10_000 ),
             shape_row(Label, pass(Name), Size)
           )),
    shape_row("the equivariant `spec/3` on n binders", spec, 1000).
section(start) :-
    heading(["Process", "Time", "Ratio to a bare `swipl`"]),
    measure_start(['-g', true, '-t', halt], Bare),
    forall(start(Label, Arguments),
           ( measure_start(Arguments, Seconds),
             row([Label, time(Seconds), ratio(Seconds, Bare)])
           )).
section(growth) :-
    heading(["Problem", "n = 10^4", "n = 10^5", "Time", "Memory"]),
    findall(Label-Points, (growth_problem(Name, Label), growth(Name, Label, Points)), Series),
    project_file('build/growth.svg', File),
    setup_call_cleanup(open(File, write, Out), write_plot(Out, Series), close(Out)).
section(sharing) :-
    heading(["300 levels of", "Time"]),
    forall(sharing_problem(Name, Label),
           ( measure_problem(Name, 300, Seconds, _),
             row([Label, time(Seconds)])
           )).
section(overhead) :-
    heading(["Work", "Time", "Plain Prolog", "Ratio"]),
    forall(overhead(Label, Name, Plain, Size),
           ( measure_problem(Name, Size, Seconds, _),
             measure_problem(Plain, Size, Base, _),
             row([Label, time(Seconds), time(Base), ratio(Seconds, Base)])
           )).
section(peers) :-
    heading(["Workload", "Peer", "Goal: ours", "peer's", "ratio",
             "Process: ours", "peer's", "ratio"]),
    forall(( workload(Peer, Workload), peer_available(Peer) ), compare_with(Peer, Workload)),
    forall(( lennart(Files), peer_available(elpi) ), compare_normaliser(Files)),
    forall(( member(Peer, [aprolog, elpi]), \+ peer_available(Peer) ),
           format("~n~w was not found; see docs/performance.md.~n", [Peer])).
section(memory) :-
    heading(["Names and scopes made", "Time", "Peak memory above idle"]),
    forall(member(Count, [1_000_000, 100_000_000]),
           ( measure_problem(churn, Count, Seconds, Kilobytes),
             row([count(Count), time(Seconds), kilobytes(Kilobytes)])
           )).

shape_row(Label, Problem, Size) :-
    Larger is 10*Size,
    measure_problem(Problem, Size, Short, Small),
    measure_problem(Problem, Larger, Long, Large),
    row([Label, count(Size), time(Short), time(Long), ratio(Long, Short), ratio(Large, Small)]).

pass_row(Pass, Size) :-
    measure_problem(pass(Pass), Size, Seconds, _),
    (   peer_available(elpi)
    ->  measure_elpi_pass(Pass, Size, Elpi),
        Peer = [time(Elpi), ratio(Elpi, Seconds)]
    ;   Peer = ["", ""]
    ),
    (   Pass == eval
    ->  Plain = ["", ""]
    ;   atom_concat(plain_, Pass, Twin),
        measure_problem(pass(Twin), Size, Base, _),
        Plain = [time(Base), ratio(Seconds, Base)]
    ),
    format(string(Label), "`~w`", [Pass]),
    append([[Label, count(Size), time(Seconds)], Peer, Plain], Cells),
    row(Cells).

start("a bare `swipl`", ['-g', true, '-t', halt]).
start("a program of 16 clauses", ['-g', 'of([], lam(a\\var(a)), _)', '-t', halt,
                                  'tests/bench/programs/lambda.pl']).
start("a small `.apl` file", ['app/apl.pl', '-q', 'tests/bench/programs/lambda.apl']).

growth(Name, Label, Points) :-
    findall(Size-Seconds/Kilobytes,
            ( member(Size, [1000, 10_000, 100_000, 300_000]),
              measure_problem(Name, Size, Seconds, Kilobytes)
            ),
            Results),
    Results = [_, _-Short/Small, _-Long/Large, _],
    row([Label, time(Short), time(Long), ratio(Long, Short), ratio(Large, Small)]),
    findall(Size-Seconds, member(Size-Seconds/_, Results), Points).

overhead("`~==` against `==`, trees of 1.5 million nodes", trees('~=='), trees(==), 18).
overhead("`~=` against `==`, the same trees", trees('~='), trees(==), 18).
overhead("naive reverse, against `occurs_check` on",
         reverse(nominal_reverse), reverse(plain_reverse), 300).
overhead("`nbe`: 2^13 by evaluation", pass(nbe), pass(plain_nbe), 13).
overhead("`state`: a growing list through a repeated variable, 8,192 times",
         pass(state), pass(plain_state), 8192).

workload(aprolog, infer(40)).
workload(aprolog, equal(1000)).
workload(aprolog, normalise(8)).
workload(aprolog, enumerate(4)).
workload(elpi, infer(2000)).
workload(elpi, equal(16000)).

compare_with(Peer, Workload) :-
    measure_workload(nominal, Workload, times(Goal, Process)),
    measure_workload(Peer, Workload, times(PeerGoal, PeerProcess)),
    Workload =.. [Name, Size],
    format(string(Label), "`~w ~w`", [Name, Size]),
    row([Label, Peer, time(Goal), time(PeerGoal), ratio(PeerGoal, Goal),
         time(Process), time(PeerProcess), ratio(PeerProcess, Process)]).

lennart(Terms-NormalForms) :-
    getenv('LAMBDA', Directory),
    maplist(directory_file_path(Directory), ['lennart.lam', 'lennart.nf.lam'],
            [Terms, NormalForms]),
    exists_file(Terms).

compare_normaliser(Files) :-
    measure_normaliser(Files, Process),
    measure_workload(elpi, normal_form_in(Files), times(PeerGoal, PeerProcess)),
    row(["`lennart.lam`", elpi, "", "", "",
         time(Process), time(PeerProcess), ratio(PeerProcess, Process)]),
    measure_workload(nominal, normal_form_in(Files), times(Goal, Clauses)),
    row(["`lennart.lam`, substitution as clauses", elpi, time(Goal), time(PeerGoal),
         ratio(PeerGoal, Goal), time(Clauses), time(PeerProcess), ratio(PeerProcess, Clauses)]).

heading(Titles) :-
    nl,
    row(Titles),
    findall("---", member(_, Titles), Rule),
    row(Rule).

row(Cells) :-
    forall(member(Cell, Cells), format("| ~@ ", [cell(Cell)])),
    format("|~n"),
    flush_output.

cell(time(Seconds)), Seconds >= 1 => format("~2f s", [Seconds]).
cell(time(Seconds)), Seconds >= 0.01 => format("~0f ms", [Seconds*1000]).
cell(time(Seconds)) => format("~2f ms", [Seconds*1000]).
cell(ratio(A, B)), A >= 100*B => format("~0fx", [A/B]).
cell(ratio(A, B)) => format("~1fx", [A/B]).
cell(kilobytes(Kilobytes)) => format("~1f MB", [Kilobytes/1024]).
cell(count(Count)) => format("~D", [Count]).
cell(Text) => write(Text).
