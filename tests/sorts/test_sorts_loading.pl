:- module(test_sorts_loading, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(nominal)).
:- use_module('../support/programs').

lambda([ ":- nominal_pred size(tm, nat), uses(id, ty).",
         ":- nominal_type tm ---> var(id) ; lam(ty, id\\tm).",
         ":- nominal_type ty ---> base ; (ty -> ty).",
         ":- nominal_type id is name, nat = int."
       | More ], More).

message_text(Message, Text) :-
    phrase(prolog:translate_message(Message), Lines),
    with_output_to(string(Printed), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Text), Printed).

:- begin_tests(sorts_loading).

test(error_has_line_subterm_and_sorts,
     true(Line-Text == 6-"Sort error in a clause of size/2: Type expected: tm found: ty")) :-
    lambda(Items, ["size(var(_), 1).", "size(lam(Type, x\\_), N) :- size(Type, N)."]),
    load_messages(Items, [Line-Message]),
    message_text(Message, Text).

test(local_name_is_shown_as_written,
     true(Error == type_error(name, x))) :-
    lambda(Items, ["size(lam(x, _), 1) :- x # []."]),
    load_messages(Items, [5-error(Error, sort_context(_, _))]).

test(a_bound_label_is_told_to_be_a_string,
     forall(member(Clause, [ "p(both(lam(x\\var(x)), get(x))).",
                             "p(both(get(x), lam(x\\var(x))))."
                           ]))) :-
    load_messages([ ":- nominal_type id is name.",
                    ":- nominal_type t ---> var(id) ; lam(id\\t) ; get(atom) ; both(t, t).",
                    ":- nominal_pred p(t).",
                    Clause
                  ], [_-Message]),
    message_text(Message, Text),
    once(sub_string(Text, _, _, _, "Use a string for a label")).

test(trivial_freshness_leaves_no_constraint, true(Goals == [])) :-
    lambda(Items, ["uses(X, T) :- X # T."]),
    with_program(Items, Module, Module:uses(a, Type)),
    copy_term(Type, _, Goals).

test(unknown_sort_is_reported_at_its_declaration,
     true(Formal-Line == existence_error(sort, idd/0)-2)) :-
    load_messages([":- nominal_type id is name.", ":- nominal_type tm ---> var(idd).", ""],
                  [_-error(Formal, file(_, Line, _, _))]).

test(grammar_rule, true(Lines == [7])) :-
    lambda(Items, [ ":- nominal_pred term(tm, _, _).",
                    "term(var(X)) --> ['(', X, 1].",
                    "term(base) --> []."
                  ]),
    load_messages(Items, Messages),
    pairs_keys(Messages, Lines).

test(reloading_replaces_the_sorts) :-
    with_program([":- nominal_type t ---> old."], Module,
                 ( module_property(Module, file(File)),
                   write_program(File, Module, [":- nominal_type t ---> new."]),
                   messages(load_files(File, []), []),
                   has_sort(new, Module:t),
                   \+ has_sort(old, Module:t)
                 )).

test(sorts_of_a_used_module, true(Formal == type_error(tm, base))) :-
    lambda(Items, []),
    with_program(Items, Module,
                 ( module_property(Module, file(File)),
                   load_messages([ (:- use_module(File)),
                                   ":- nominal_pred closed(tm).",
                                   "closed(lam(base, x\\var(x))).",
                                   "closed(base)."
                                 ], [4-error(Formal, _)])
                 )).

test(constructors_of_a_used_module_are_constants, Names == [a]) :-
    lambda(Items, []),
    with_program(Items, Module,
                 ( module_property(Module, file(File)),
                   with_program([(:- use_module(File)), "names(T, Ns) :- free_names(T, Ns)."],
                                User, User:names(f(base, a), Names))
                 )).

test(used_module_without_its_source, Output == "[a]") :-
    with_directory(Directory,
                   ( directory_file_path(Directory, 'nats.pl', File),
                     directory_file_path(Directory, 'nats.qlf', Quick),
                     write_program(File, nats, [":- nominal_type nat ---> z ; s(nat)."]),
                     run_goal(qcompile(File), _),
                     delete_file(File),
                     run_goal(( use_module(library(nominal)), use_module(Quick),
                                has_sort(z, nat), free_names(z-a, Names), write(Names)
                              ), Output)
                   )).

test(every_control_construct_is_checked,
     [ forall(member(Body, [ "( X = z | X = foo )", "( X = z ; X = foo )", "( X = z *-> X = foo )",
                             "call(forall, true, X = foo)", "bagof(X, Y^(Y = X, Y = foo), _)"
                           ])),
       true(Formal == type_error(nat, foo))
     ]) :-
    format(string(Clause), "r(X) :- ~w.", [Body]),
    load_messages([":- nominal_type nat ---> z ; s(nat).", ":- nominal_pred r(nat).", Clause],
                  [_-error(Formal, _)]).

test(both_libraries_load_together, Messages == []) :-
    load_messages([":- use_module(library(nominal/sorts))."], Messages).

:- end_tests(sorts_loading).
