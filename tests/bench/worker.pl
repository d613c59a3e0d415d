:- module(bench_worker, [work/0]).
:- use_module(problems).
:- use_module(library(lists), [member/2]).
:- use_module(library(readutil), [read_file_to_string/3]).

/** <module> One measurement, in a process of its own

Prints result(Seconds, Kilobytes): the CPU time of the goal, in all threads, and
how far the peak resident memory rose above that of the idle process.
*/

work :-
    current_prolog_flag(argv, [Text]),
    term_to_atom(Name-Size, Text),
    run(Name, 2, _),                    % loads what is loaded on demand
    peak_kilobytes(Idle),
    run(Name, Size, Seconds),
    peak_kilobytes(Peak),
    Kilobytes is Peak-Idle,
    format("~q.~n", [result(Seconds, Kilobytes)]).

run(Name, Size, Seconds) :-
    problem(Name, Size, Goal, Check),
    garbage_collect,
    statistics(process_cputime, Start),
    once(bench_problems:Goal),
    statistics(process_cputime, End),
    once(bench_problems:Check),
    Seconds is End-Start,
    !.

peak_kilobytes(Kilobytes) :-
    read_file_to_string('/proc/self/status', Status, []),
    split_string(Status, "\n", "", Lines),
    member(Line, Lines),
    split_string(Line, ":", " \tkB", ["VmHWM", Text]),
    !,
    number_string(Kilobytes, Text).
