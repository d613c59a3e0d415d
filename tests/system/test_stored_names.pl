:- module(test_stored_names, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(nominal)).
:- use_module(library(nominal/constraints/residuals), [detached_answer/3]).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

/** <module> Generated names in another process

Each process makes the same names in the same order, so only what is drawn anew
in each process keeps them apart.
*/

shared_program(Items) :-
    Items = [ (:- nominal_pred (opened/2, word//1) as generative, identity/1),
              (:- nominal_const z),
              opened(x\_, x),
              identity(lam(x\var(x))),
              (word(x\x) --> [x]),
              ( sample(t(A, B, Local, Wide, Lambda)) :-
                    new_name(a, A), new_name(a, B), opened(_, Local), new_name('\x3BB\', Wide),
                    Lambda = lam(A\app(var(A), var(B)))
              ),
              ( arrived(Stored) :-
                    sample(Own),
                    Stored = t(_, B, _, _, Lambda),
                    Lambda ~= lam(c\app(var(c), var(B))),
                    free_names(Stored-Own, Names), length(Names, 8),
                    readable_names(Stored, t(a, a1, x, '\x3BB\', _)),
                    identity(lam(B\var(B))), phrase(word(a\a), [_]), \+ is_name(z),
                    write(arrived)
              )
            ].

with_sample_program(More, Directory, File, Goal) :-
    shared_program(Shared),
    append(Shared, More, Items),
    with_directory(Directory, ( directory_file_path(Directory, 'sample.pl', File),
                                write_program(File, sample, [(:- encoding(utf8))|Items]),
                                Goal
                              )).

stored_at_load_time([ (term_expansion(store, (stored(T) :- T = Term)) :- sample(Term)),
                      store,
                      (main :- stored(Term), arrived(Term))
                    ]).

% Every part of the library that loads on demand and that a running program may need.
on_demand(Goal) :-
    Goal = ( a\X ~= b\Y, copy_term(X-Y, _, [_, _]),
             swap_names(A, b, f(a), Swapped), A = a, Swapped == f(b),
             permute_names(_, a, _),
             has_sort(1, int),
             alpha_subst(var(a), var(b), lam(b\var(a)), Result), Result ~= lam(c\var(b)),
             new_name(Name), format(string("x_1"), "~p", [Name]),
             with_output_to(string(Listing), listing(sample:identity/1)),
             sub_string(Listing, _, _, _, "identity(lam(x\\var(x)))")
           ).

run_state(State, Output) :-
    current_prolog_flag(executable, Swipl),
    process_create(Swipl, ['-x', State], [stdin(null), stdout(pipe(Out)), process(Process)]),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, exit(0)).

:- begin_tests(stored_names).

test(fast_terms_and_text, Output == "arrived") :-
    with_sample_program(
        [], Directory, File,
        ( directory_file_path(Directory, stored, Store),
          run_goal(( consult(File), sample:sample(Term),
                         fast_term_serialized(Term, Bytes),
                         sample:readable_names(Term-a, Readable),
                         open(Store, write, Out, [encoding(utf8)]),
                         format(Out, "~k.~n", [stored(Bytes, Term, Readable)]),
                         close(Out)
                       ), _),
          read_file_to_terms(Store, [stored(Bytes, Quoted, Text)], [encoding(utf8)]),
          load_files(File, []),
          source_file_property(File, module(M)),
          fast_term_serialized(Fast, Bytes),
          with_output_to(string(Output), M:arrived(Fast))
        )),
    assertion(Quoted == Fast),
    assertion(Text == t(a1, a2, x, '\x3BB\', lam(a1\app(var(a1), var(a2))))-a).

test(names_from_the_first_release, Readable-Goals =@= Expected-[nominal:(chan#Open)]) :-
    project_file('tests/fixtures/names.terms', File),
    read_file_to_terms(File, [stored(Term, Local, Expected)], [encoding(utf8)]),
    readable_names(Term, Readable),
    Local # Variable,
    chan # Variable,
    detached_answer(Variable, Open, Goals).

test(quick_load_file, Outputs == ["arrived", "arrived"]) :-
    stored_at_load_time(Items),
    with_sample_program(
        Items, Directory, File,
        ( run_goal(qcompile(File), _),
          directory_file_path(Directory, 'sample.qlf', Quick),
          Run = run_goal(( load_files(Quick, []), sample:main,
                               with_output_to(string(Listing), listing(sample:word//1)),
                               sub_string(Listing, _, _, _, "word(x\\x")
                             )),
          call(Run, WithSource),
          delete_file(File),
          call(Run, WithoutSource)
        )),
    Outputs = [WithSource, WithoutSource].

test(saved_state, [ condition(slow_tests),
                    forall(member(Options-Lost, [[]-[prolog], [foreign(save)]-[prolog, lib]])),
                    Output == "arrived"
                  ]) :-
    stored_at_load_time(Items),
    on_demand(Goal),
    with_sample_program(
        [(start :- Goal, main)|Items], Directory, File,
        ( copy_pack(Directory, Pack),
          directory_file_path(Directory, state, State),
          installed_goal(Pack, ( consult(File),
                                 qsave_program(State, [goal(sample:start), toplevel(halt)|Options])
                               ), _),
          delete_file(File),
          forall(member(Part, Lost), ( directory_file_path(Pack, Part, Path),
                                       delete_directory_and_contents(Path)
                                     )),
          run_state(State, Output)
        )).

:- end_tests(stored_names).
