:- module(test_loading, []).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

has(Output, Part) :-
    once(sub_string(Output, _, _, _, Part)).

% What is printed when Goal runs after the library of Pack and a plain file have been loaded.
after_loading(Pack, Options, Goal, Output) :-
    format(atom(Load), "use_module('~w/prolog/nominal')", [Pack]),
    with_text_file(pl, "later :- write(later_file_works).", File,
                   ( format(atom(Later), "consult('~w'), later", [File]),
                     append(Options, ['-g', Load, '-g', Later, '-g', Goal, '-t', halt], Arguments),
                     run_swipl(Arguments, "", _, Output)
                   )).

refused(Pack, Options, Reason) :-
    after_loading(Pack, Options, 'catch(\'~=\'([], [x]), error(Error, _), print(Error))', Output),
    aggregate_all(count, sub_string(Output, _, _, _, "is not loaded"), Count),
    assertion(Count == 1),
    assertion(\+ has(Output, "Warning:")),
    forall(member(Part, [Reason, "later_file_works", "permission_error(load,pack,nominal)"]),
           assertion(has(Output, Part))).

:- begin_tests(refusal).

test(traditional) :-
    project_file('.', Pack),
    refused(Pack, ['--traditional'], "--traditional").

test(not_built, condition(slow_tests)) :-
    with_directory(Directory, ( copy_pack(Directory, Pack),
                                directory_file_path(Pack, lib, Libraries),
                                delete_directory_and_contents(Libraries),
                                refused(Pack, [], "run make")
                              )).

% The flag cannot be set, so the library is made to give another version.
test(built_for_another_version) :-
    project_file('.', Pack),
    refused(Pack, ['-g', 'assertz(goal_expansion(_:built_for(V), V = 80402))'],
            "built for SWI-Prolog 8.4.2").

:- end_tests(refusal).

precompile(Pack) :-
    directory_file_path(Pack, 'prolog/nominal/tools/precompile.pl', File),
    run_swipl(['-g', precompile, '-t', halt, File], "", exit(0), "").

% How says whether the solver came from its .qlf file.
loaded(Pack, Goal, How, Output) :-
    format(atom(Solver), "~w/prolog/nominal/constraints/solver.pl", [Pack]),
    Watch = assertz((message_hook(load_file(start(_, file(_, Solver))), _, _) :- write(source))),
    installed_goal(Pack, (Watch, use_module(library(nominal)), Goal), Printed),
    (   string_concat("source", Output, Printed)
    ->  How = source
    ;   How-Output = qlf-Printed
    ).

:- begin_tests(precompiled, [condition(slow_tests)]).

test(never_stale, Seen == [qlf-"", source-"edited", qlf-"edited", source-"edited"]) :-
    Probe = ignore(( current_predicate(nominal_operators:edited/0), write(edited) )),
    with_directory(Directory,
                   ( copy_pack(Directory, Pack),
                     precompile(Pack),
                     loaded(Pack, Probe, Built, A),
                     directory_file_path(Pack, 'prolog/nominal/base/operators.pl', Imported),
                     setup_call_cleanup(open(Imported, append, Out), writeln(Out, 'edited.'),
                                        close(Out)),
                     set_time_file(Imported, _, [modified(1000)]),
                     loaded(Pack, Probe, Edited, B),
                     precompile(Pack),
                     loaded(Pack, Probe, Rebuilt, C),
                     directory_file_path(Directory, moved, Elsewhere),
                     rename_file(Pack, Elsewhere),
                     loaded(Elsewhere, Probe, Moved, D)
                   )),
    Seen = [Built-A, Edited-B, Rebuilt-C, Moved-D].

test(tools_work_on_compiled_files, condition(exists_source(library(help)))) :-
    with_directory(Directory,
                   ( copy_pack(Directory, Pack),
                     precompile(Pack),
                     directory_file_path(Directory, state, State),
                     loaded(Pack, (help(alpha_subst/4), make), qlf, Help),
                     assertion(has(Help, "free occurrence")),
                     Start = (alpha_dif(\(a, a), b), write(restored)),
                     loaded(Pack, qsave_program(State, [goal(Start), toplevel(halt)]), qlf, _),
                     directory_file_path(Pack, prolog, Sources),
                     delete_directory_and_contents(Sources),
                     run_goal(shell(State), Output)
                   )),
    has(Output, "restored").

:- end_tests(precompiled).
