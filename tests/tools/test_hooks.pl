:- module(test_hooks, []).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_xref)).
:- use_module(library(nominal)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

user_program(Items) :-
    Items = [ (:- export(main/0)),
              (:- nominal_type id is name),
              (:- nominal_type tm ---> var(id) ; lam(id\tm)),
              (:- nominal_const z),
              (:- nominal_name n),
              (:- nominal_pred p(tm), g//1 as generative, s/1),
              (p(lam(x\M)) :- x # M, M \= var(x), is_name(x)),
              (g(x\M) --> [n], { with_new_names([A], helper(A, M)) }),
              (s(T), T = x\x => true),
              (helper(A, M) :- free_names(M, [A])),
              (main :- p(_), phrase(g(_), _), s(a\a))
            ].

:- begin_tests(hooks).

test(cross_referencer, [Messages, Undefined, Unused] == [[], [], []]) :-
    user_program(Items),
    with_text_file(pl, "", File,
                   ( write_program(File, never_loaded, Items),
                     messages(xref_source(File, [silent(false)]), Messages)
                   )),
    findall(Goal, ( xref_called(File, Goal, _),
                    \+ xref_defined(File, Goal, _),
                    \+ current_predicate(_, system:Goal)
                  ), Undefined),
    findall(Head, ( xref_defined(File, Head, local(_)),
                    \+ xref_called(File, Head, _),
                    \+ xref_exported(File, Head)
                  ), Unused).

test(check, [condition(slow_tests), Output == ""]) :-
    user_program(Items),
    with_text_file(pl, "", File, ( write_program(File, checked, Items),
                                   run_goal((consult(File), check), Output)
                                 )).

test(check_still_finds_a_mistake_and_its_line, condition(slow_tests)) :-
    with_text_file(pl, "", File,
                   ( write_program(File, checked,
                                   [(:- nominal_pred p/1), "p(x\\M) :- x # M,", "missing(M)."]),
                     run_swipl(['-g', list_undefined, '-t', halt, File], "", _, Output)
                   )),
    format(string(Place), "~w:3:", [File]),
    once(sub_string(Output, _, _, _, Place)).

test(help_on_every_export_of_the_pack, condition((slow_tests, exists_source(library(help))))) :-
    module_property(nominal, exports(Exports)),
    with_directory(Directory,
                   ( copy_pack(Directory, Pack),
                     installed_goal(Pack, (use_module(library(nominal)), maplist(help, Exports)),
                                    Output)
                   )),
    forall(member(Name/_, Exports), assertion(sub_atom(Output, _, _, _, Name))),
    \+ sub_string(Output, _, _, _, "No matches").

test(messages_without_the_foreign_library, condition(slow_tests)) :-
    with_directory(Directory,
                   ( project_file(prolog, Sources),
                     directory_file_path(Directory, prolog, Copy),
                     copy_directory(Sources, Copy),
                     directory_file_path(Copy, 'nominal.pl', Library),
                     run_swipl(['-g', 'print(shown), atom_length(f(x), _)', '-t', halt, Library],
                               "", _, Output)
                   )),
    assertion(sub_string(Output, _, _, _, "shown")),
    assertion(sub_string(Output, _, _, _, "found `f(x)'")),
    \+ sub_string(Output, _, _, _, "nominal_hooks").

test(other_programs_notice_nothing, With == Without) :-
    with_text_file(pl, "same(X, X). p(T) :- member(\\(a, a), T), atom_length(f(x), _).", File,
                   ( Use = ( consult(File), listing(same), print(f('x$1', "s")),
                             ( same(\(a, a), \(b, b)) -> write(yes) ; write(no) ),
                             catch(p([_]), Error, true),
                             message_to_string(Error, Text), write(Text),
                             findall(Flag, current_prolog_flag(generate_debug_info, Flag), Flags),
                             findall(M, ( member(M, [sandbox, nominal_tracing, nominal_sandbox]),
                                          module_property(M, file(_)) ), Loaded),
                             print(Flags-Loaded)
                           ),
                     run_goal(Use, Without),
                     run_goal((use_module(library(nominal), []), Use), With)
                   )).

test(large_message_is_not_walked, true(Used < 50_000)) :-
    length(List, 200_000),
    maplist(=(a), List),
    Wide =.. [f|List],
    statistics(inferences, Before),
    print_message(silent, progress(List, Wide)),
    statistics(inferences, After),
    Used is After-Before.

test(large_answer_is_not_walked, true(Used < 50_000)) :-
    length(List, 200_000),
    maplist(=(a), List),
    statistics(inferences, Before),
    \+ user:expand_answer(['X'=List], _),
    statistics(inferences, After),
    Used is After-Before.

test(plain_file_loads_in_about_as_many_inferences, true(With < 1.1*Without)) :-
    findall(Clause, ( between(1, 200, N),
                      member(Clause, [p(N, [a, b]), (p(N, X) :- q(X), r(X))])
                    ), Clauses),
    with_text_file(pl, "", File,
                   ( write_source(File, [(:- use_module(library(lists)))|Clauses]),
                     Count = ( use_module(library(lists)),
                               statistics(inferences, A), consult(File), statistics(inferences, B),
                               Used is B-A, write(Used)
                             ),
                     run_goal(Count, Plain),
                     run_goal((use_module(library(nominal)), Count), Loaded)
                   )),
    maplist(number_string, [Without, With], [Plain, Loaded]).

:- end_tests(hooks).
