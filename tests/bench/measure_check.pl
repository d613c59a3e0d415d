:- module(measure_check, []).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(pairs)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module('../support/subprocess').

/** <module> Measure the counterexample search

    swipl tests/bench/measure_check.pl CHECKER_EXAMPLES APROLOG_BINARY

Times are those of whole processes. The exit status is 1 if a verdict is
wrong; the times are only reported.
*/

:- initialization(main, main).

main([Checkout, AProlog]) :-
    numlist(1, 9, Numbers),
    maplist(atom_concat(bug), Numbers, Mutants),
    append(Mutants, [debug], Models),
    format("Redex model~t~14|refuted after~t~30|wall~t~40|CPU~n"),
    maplist(redex(Checkout), Models, Verdicts),
    lambda_bugs(Checkout, AProlog, Found),
    lambda_speed(Checkout, AProlog, Passed),
    (   memberchk(wrong, [Found, Passed|Verdicts])
    ->  halt(1)
    ;   true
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
