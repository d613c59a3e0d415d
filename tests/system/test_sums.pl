:- module(test_sums, []).
:- use_module(library(plunit)).
:- use_module(library(nominal/check)).
:- use_module('../support/subprocess').

with_bug(Bug, Goal) :-
    project_file('examples/sums.pl', File),
    setup_call_cleanup(setenv('BUG', Bug), load_files(File, []), unsetenv('BUG')),
    call(Goal).

:- begin_tests(sums_example).

test(planted_bug_is_caught, [forall(member(Bug-Property,
        [ branch_types-preservation, wrong_branch-preservation, stuck_argument-progress,
          escaping_name-preservation, shadowing-substitution
        ])), fail]) :-
    with_bug(Bug, check_property(sums:Property, [report(none)])).

test(sound, forall(member(Property-Depth, [progress-7, preservation-7, substitution-3]))) :-
    with_bug(none, check_property(sums:Property, [depth(Depth), report(problems)])).

:- end_tests(sums_example).
