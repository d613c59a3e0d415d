:- module(run_tests, []).
:- use_module(library(apply)).
:- use_module(library(main)).
:- use_module(library(plunit)).

/** <module> The test runner

    swipl -p library=prolog tests/run.pl [-- FILE ...]

Runs the given test files, or else every tests/*/test_*.pl.  A test that
leaves a choice point, and any other warning or error that is printed
while loading or testing, fails the run.
*/

:- initialization(main, main).

:- dynamic summary/1.
:- multifile user:message_hook/3.

% Every supported plunit announces its totals in this message.
user:message_hook(plunit(Summary), silent, _) :-
    is_dict(Summary, plunit),
    assertz(summary(Summary)),
    fail.
% pack_install/2 would put each progress dot of 9.x on a line of its own.
user:message_hook(plunit(progress(_, _, passed)), _, _).

main(Arguments) :-
    test_files(Arguments, Files),
    maplist(load_test_file, Files),
    use_plain_output,
    ignore(run_tests),
    totals(Passed, Failed),
    format("~d passed, ~d failed~n", [Passed, Failed]),
    (   Passed > 0, Failed =:= 0
    ->  halt(0)
    ;   halt(1)
    ).

test_files([], Files) :-
    !,
    module_property(run_tests, file(Runner)),
    file_directory_name(Runner, Directory),
    directory_file_path(Directory, '*/test_*.pl', Pattern),
    expand_file_name(Pattern, Files).
test_files(Files, Files).

% Not into `user`, where each unit would see the sorts of every file.
load_test_file(File) :-
    catch(load_files(File, [imports([])]), Error, print_message(error, Error)).

% The plunit of 10.x would hide what a passing test prints, warnings included.
use_plain_output :-
    (   current_predicate(plunit:run_tests/2)
    ->  set_test_options([format(log), output(always)])
    ;   true
    ),
    set_prolog_flag(verbose, normal).

% Problems outside any failed test count as one failure, so the last line never looks clean.
totals(Passed, Failed) :-
    (   summary(Summary)
    ->  _{passed:Passed, failed:FailedTests} :< Summary
    ;   Passed = 0, FailedTests = 0
    ),
    statistics(errors, Errors),
    statistics(warnings, Warnings),
    (   Errors + Warnings > 0
    ->  format("~N~d errors and ~d warnings were printed~n", [Errors, Warnings]),
        Failed is max(1, FailedTests)
    ;   Failed = FailedTests
    ).
