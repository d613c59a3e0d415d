:- module(test_fsub, []).
:- use_module(library(plunit)).
:- use_module(library(nominal/check)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

with_bug(Bug, Goal) :-
    project_file('examples/fsub.pl', File),
    setup_call_cleanup(setenv('BUG', Bug), load_files(File, []), unsetenv('BUG')),
    call(Goal).

:- begin_tests(fsub_example).

test(planted_bug_is_caught, [condition(slow_tests), forall(member(Bug-Property,
        [ covariant_arrow-preservation, covariant_bound-preservation,
          unchecked_bound-preservation, missing_congruence-progress, wrong_bound-transitivity,
          short_promotion-transitivity, irreflexive_variable-reflexivity,
          flipped_argument-preservation, stale_annotation-preservation, stale_bound-preservation
        ])), fail]) :-
    with_bug(Bug, check_property(fsub:Property, [time_limit(300), report(none)])).

% Last, so that other tests find the example as it should be.
test(sound) :-
    with_bug(none, check_properties(fsub:[depth(4), report(none)])).
test(sound_at_random, condition(slow_tests)) :-
    with_bug(none, check_properties(fsub:[time_limit(3), report(none)])).

:- end_tests(fsub_example).
