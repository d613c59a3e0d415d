:- module(measure_check, []).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(pairs)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(nominal/check)).
:- use_module('../support/subprocess').

/** <module> Measure the counterexample search

    swipl tests/bench/measure_check.pl SEEDS LIMIT LET_POLY CHECKER_EXAMPLES APROLOG_BINARY

An empty path skips its models. The exit status is 1 if a verdict is wrong; the
times are only reported.
*/

:- initialization(main, main).

main([SeedText, LimitText, LetPoly, Checkout, AProlog]) :-
    maplist(atom_number, [SeedText, LimitText], [Seeds, Limit]),
    project_file('examples/fsub.pl', FSub),
    findall(Verdict,
            (   Checkout \== '',
                peers(Checkout, AProlog, Verdict)
            ;   member(File-Bugs,
                       [ LetPoly-[1, 2, 3, 4, 5, 6, 7],
                         FSub-[ covariant_arrow, covariant_bound, unchecked_bound,
                                missing_congruence, wrong_bound, short_promotion,
                                irreflexive_variable, flipped_argument, stale_annotation,
                                stale_bound
                              ]
                       ]),
                File \== '',
                Seeds > 0,
                deep(File, Bugs, Seeds, Limit, Verdict)
            ),
            Verdicts),
    (   memberchk(wrong, Verdicts)
    ->  halt(1)
    ;   true
    ).

% A model with properties of depth `inf`, in which BUG plants a bug. BUG=0 plants none.
deep(File, Bugs, Seeds, Limit, Verdict) :-
    file_base_name(File, Base),
    format("~n~w~t~24|refuted~t~34|wall: median, worst~t~56|CPU: median, worst~n", [Base]),
    (   member(Bug, Bugs),
        planted(File, Bug, Module),
        findall(Wall-CPU,
                ( between(1, Seeds, Seed), refutation_time(Module, Seed, Limit, Wall, CPU) ),
                Times),
        length(Times, Count),
        pairs_keys_values(Times, Walls, CPUs),
        format("~w~t~24|~d of ~d~t~34|~@~t~56|~@~n",
               [Bug, Count, Seeds, spread(Walls), spread(CPUs)]),
        verdict(Count*10 >= Seeds*9, Verdict)
    ;   planted(File, 0, Module),
        verdict(check_properties(Module:[time_limit(Limit)]), Verdict)
    ).

planted(File, Bug, Module) :-
    setenv('BUG', Bug),
    absolute_file_name(File, Path),
    load_files(Path, []),
    source_file_property(Path, module(Module)).

% From the call to the first counterexample, whose printing ends the run.
refutation_time(Module, Seed, Limit, Wall, CPU) :-
    get_time(Start),
    statistics(process_cputime, Before),
    Options = [seed(Seed), time_limit(Limit), term_writer(measure_check:end_run)],
    catch(( with_output_to(string(_), check_properties(Module:Options)), fail ), refuted, true),
    get_time(End),
    statistics(process_cputime, After),
    Wall is End - Start,
    CPU is After - Before.

:- public end_run/2.

end_run(_, _) :-
    throw(refuted).

spread([]).
spread([Time|Times]) :-
    msort([Time|Times], Sorted),
    length(Times, Others),
    Middle is (Others + 1) // 2,
    nth0(Middle, Sorted, Median),
    last(Sorted, Worst),
    format("~2f s, ~2f s", [Median, Worst]).

% These times are those of whole processes.
peers(Checkout, AProlog, Verdict) :-
    format("Redex model~t~14|refuted after~t~30|wall~t~40|CPU~n"),
    (   ( between(1, 9, Number), atom_concat(bug, Number, Model) ; Model = debug ),
        redex(Checkout, Model, Verdict)
    ;   AProlog \== '',
        ( lambda_bugs(Checkout, AProlog, Verdict) ; lambda_speed(Checkout, AProlog, Verdict) )
    ).

% The fourth mutant's bug needs an addition, which the model lacks.
redex(Checkout, Model, Verdict) :-
    format(atom(File), 'stlcL-~w.apl', [Model]),
    files(Checkout, 'Redex', ['stlcL.apl', File, 'check.apl'], Files),
    ours(Files, run(Lines, Wall, CPU)),
    (   member(Time-Line, Lines),
        refuted(Line, _)
    ->  format(atom(First), "~2f s", [Time]),
        Refuted = true
    ;   First = never,
        Refuted = false
    ),
    format("~w~t~14|~w~t~30|~2f s~t~40|~2f s~n", [Model, First, Wall, CPU]),
    (   memberchk(Model, [bug4, debug])
    ->  verdict(( Refuted == false, passed(Lines, 2) ), Verdict)
    ;   verdict(Refuted == true, Verdict)
    ).

lambda_bugs(Checkout, AProlog, Verdict) :-
    files(Checkout, lambda, ['lam.apl', 'lam-bug.apl', 'lam-check.apl'], Files),
    ours(Files, run(Lines, _, _)),
    findall(Name, ( member(_-Line, Lines), refuted(Line, Name) ), Ours),
    run(AProlog, ['-q', '-check-nf'|Files], run(PeerLines, _, _)),
    pairs_values(PeerLines, Texts),
    findall(Name, peer_refuted(Texts, Name), Theirs),
    maplist(length, [Ours, Theirs], Counts),
    format("~nlam-bug: ~d properties refuted, ~d by AlphaProlog~n", Counts),
    verdict(( Theirs \== [], subset(Theirs, Ours) ), Verdict).

lambda_speed(Checkout, AProlog, Verdict) :-
    files(Checkout, lambda, ['lam.apl', 'lam-debug.apl', 'lam-check.apl'], Files),
    ours(Files, run(Lines, Wall, CPU)),
    run(AProlog, ['-q', '-check-nf'|Files], run(_, PeerWall, PeerCPU)),
    format("lam-debug: wall ~2f s against ~1f s (~1fx), CPU ~2f s against ~1f s (~1fx)~n",
           [Wall, PeerWall, PeerWall/Wall, CPU, PeerCPU, PeerCPU/CPU]),
    verdict(passed(Lines, 9), Verdict).

verdict(Goal, Verdict) :-
    (   call(Goal)
    ->  Verdict = right
    ;   format("    wrong verdict~n"),
        Verdict = wrong
    ).

refuted(Line, Name) :-
    split_string(Line, " ", "", ["Counterexample", "to", Name|_]).

passed(Lines, Count) :-
    format(string(Summary), "~d properties: ~d passed, 0 refuted.", [Count, Count]),
    memberchk(_-Summary, Lines),
    \+ ( member(_-Line, Lines), sub_string(Line, 0, _, _, "Warning") ).

% AlphaProlog prints the name, the depths, the time, and then any bindings.
peer_refuted(Texts, Name) :-
    append(_, [Name, _, Time, Binding|_], Texts),
    sub_string(Time, 0, _, _, "Total:"),
    sub_string(Binding, _, _, _, " = ").

files(Checkout, Directory, Names, Files) :-
    findall(File,
            ( member(Name, Names),
              atomic_list_concat([Checkout, Directory, Name], /, Path),
              absolute_file_name(Path, File, [access(read)])
            ),
            Files).

ours(Files, Run) :-
    current_prolog_flag(executable, Swipl),
    project_file('app/apl.pl', Application),
    run(Swipl, [Application, '-q', '-check-nf'|Files], Run).

% The shell's `times` ends with the user and system time of its children.
run(Program, Arguments, run(Lines, Wall, CPU)) :-
    get_time(Start),
    process_create(path(sh), ['-c', '"$@" 2>&1; times', sh, Program|Arguments],
                   [stdout(pipe(Out))]),
    call_cleanup(timed_lines(Out, Start, Lines), close(Out)),
    last(Lines, Wall-Times),
    string_codes(Times, Codes),
    phrase(( seconds(User), blanks, seconds(System) ), Codes),
    CPU is User + System.

timed_lines(Out, Start, Lines) :-
    read_line_to_string(Out, Line),
    (   Line == end_of_file
    ->  Lines = []
    ;   get_time(Now),
        Time is Now - Start,
        Lines = [Time-Line|Rest],
        timed_lines(Out, Start, Rest)
    ).

seconds(Seconds) -->
    integer(Minutes), "m", number(Rest), "s",
    { Seconds is 60*Minutes + Rest }.
