:- module(test_internals, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_clause)).
:- use_module(library(prolog_stack)).
:- use_module(library(prolog_wrap)).
:- use_module(library(readutil)).
:- use_module(library(time)).
:- use_module(library(nominal)).
:- use_module(library(nominal/base/core), [term_marks/2]).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

/** <module> One test for each row of docs/internals.md
*/

:- multifile prolog:message//1, prolog:message//2.
:- dynamic seen/1.

prolog:message(internals_probe) --> [plain].
prolog:message(_, internals_probe) --> [with_language].

% Goal is called while a directive of an included file runs.
while_including(Goal, Outer, Inner) :-
    with_text_file(pl, "", Inner,
                   ( write_source(Inner, [(:- Goal, assertz(test_internals:seen(Goal)))]),
                     with_program([(:- include(Inner))], M, module_property(M, file(Outer)))
                   )),
    retract(seen(Goal)).

ancestor(Frame, Frame).
ancestor(Frame, Ancestor) :-
    prolog_frame_attribute(Frame, parent, Parent),
    ancestor(Parent, Ancestor).

is_woken :-
    prolog_current_frame(Frame),
    ancestor(Frame, Ancestor),
    prolog_frame_attribute(Ancestor, predicate_indicator, Indicator),
    strip_module(Indicator, _, '$wakeup'/1),
    !.

own_frame(Frame) :-
    prolog_current_frame(Frame),
    must_be(integer, Frame).

% Levels has the level of the frame of each call, all of which are last calls.
levels([]).
levels([Level|Levels]) :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, level, Level),
    levels(Levels).

% Garbage lies between the levels, so that a collection moves them by different amounts.
shared_levels(0, leaf) :-
    !.
shared_levels(Level, f(Below, Below, Text, Number)) :-
    Lower is Level-1,
    shared_levels(Lower, Below),
    numlist(1, 3, _),
    number_string(Level, Text),
    Number is Level+0.5.

sees_sharing(mark(_, Marks)) :-
    (   Marks = [First, Second|_]
    ->  same_term(First, Second),
        sees_sharing(First)
    ;   true
    ).

page_words(Words) :-
    project_file('docs/internals.md', Page),
    read_file_to_string(Page, Text, []),
    split_string(Text, "`'", "", Words).

% A name that Prolog defines, where the pack's own terms use others.
called_internal(Name) :-
    member(Folder, [prolog, app]),
    project_file(Folder, Root),
    directory_member(Root, File, [recursive(true), extensions([pl])]),
    read_file_to_string(File, Text, []),
    split_string(Text, "'", "", Parts),
    member(Name, Parts),
    sub_string(Name, 0, _, _, "$"),
    atom_string(Atom, Name),
    Atom \== ($),
    once(current_predicate(system:Atom/_)).

:- begin_tests(internals).

test(every_call_is_listed, Unlisted == []) :-
    page_words(Words),
    setof(Name, called_internal(Name), Names),
    subtract(Names, Words, Unlisted).

test(term_size) :-
    numlist(1, 100, List),
    '$term_size'(List, 1000, 300),
    \+ '$term_size'(List, 100, _).

test(factorize_term, Skeleton-Shared =@= f(V, V, g(b))-[V=g(a)]) :-
    Part = g(_),
    arg(1, Part, a),
    duplicate_term(f(Part, Part, g(b)), Term),
    '$factorize_term'(Term, Skeleton, Shared).

test(atom_references, true(( Before =:= 0, After > 0 ))) :-
    new_name(Name),
    '$atom_references'(Name, Before),
    assertz(seen(Name), Reference),
    '$atom_references'(Name, After),
    erase(Reference).

test(own_predicates) :-
    '$c_current_predicate'(_, test_internals:seen(_)),
    '$get_predicate_attribute'(test_internals:seen(_), dynamic, 1),
    '$get_predicate_attribute'(test_internals:member(_, _), imported, lists),
    \+ '$c_current_predicate'(_, test_internals:file_search_path(_, _)).

test(hidden_from_the_tracer) :-
    with_program([p, q], M, ( '$set_predicate_attribute'(M:p, hide_childs, true),
                              predicate_property(M:p, nodebug),
                              '$hide'(M:q/0),
                              predicate_property(M:q, notrace)
                            )).

test(find_predicate, Found == [test_internals:ancestor/2]) :-
    '$find_predicate'(test_internals:ancestor, Found).

test(input_context) :-
    while_including('$input_context'(Inputs), Outer, _),
    Inputs = [input(include, Includer, _, _)|_],
    Includer == Outer.

test(load_input, [First, Second] == [Inner, Outer]) :-
    while_including(findall(File, system:'$load_input'(File, _), [First, Second|_]), Outer, Inner).

test(load_context, Loaders == [User]) :-
    with_program([], Used,
                 ( module_property(Used, file(File)),
                   with_program([(:- use_module(File))], User, true)
                 )),
    findall(Loader, ( system:'$load_context_module'(File, Loader, _), Loader \== programs ),
            Loaders).

test(source_location, File:Line == elsewhere:7) :-
    while_including(( '$set_source_location'(elsewhere, 7), source_location(File, Line) ), _, _).

test(variable_info, Marked-Unmarked == false-true) :-
    '$expand':mark_vars_non_fresh([Variable]),
    var_property(Variable, fresh(Marked)),
    del_attr(Variable, '$var_info'),
    var_property(Variable, fresh(Unmarked)).

test(qlf_elsewhere, Files == ['other.qlf', 'source.pl']) :-
    with_directory(Directory,
                   ( maplist(directory_file_path(Directory), ['source.pl', 'other.qlf'],
                             [Source, Qlf]),
                     write_source(Source, [(:- module(internals_qlf, []))]),
                     call(load_files(Source), ['$qlf'(Qlf)]),
                     directory_files(Directory, Entries)
                   )),
    subtract(Entries, ['.', '..'], Found),
    msort(Found, Files).

test(toplevel_variables) :-
    toplevel_session(":- use_module(library(nominal)).",
                     ["new_name(N)."-0, "( atom($N) -> write(kept) ; true )."-0], _, [_, Output]),
    sub_string(Output, 0, _, _, "kept").

test(message_with_language, Lines == [with_language]) :-
    once(phrase(prolog:translate_message(internals_probe), Lines)).

test(backtrace) :-
    catch_with_backtrace(atom_length(_, _), Error, true),
    subsumes_term(error(_, context(prolog_stack([frame(_, _, _)|_]), _)), Error).

test(backtrace_place) :-
    Frames = [frame(1, pred_line(p, 'some.pl':7), p)],
    with_output_to(string(Text), print_prolog_backtrace(current_output, Frames)),
    once(sub_string(Text, _, _, _, "some.pl:7")).

test(wakeup) :-
    \+ is_woken,
    freeze(Variable, is_woken),
    Variable = bound.

test(frame_order, true(Inner > Outer)) :-
    prolog_current_frame(Outer),
    own_frame(Inner),
    must_be(integer, Inner).            % and so no last call

test(last_call_level, true(Second =:= First+1)) :-
    levels([First, Second]).

test(locate_clauses) :-
    with_program([(:- nominal_pred p/1), p(x\x)], M, with_output_to(string(Text), listing(M:p/1))),
    once(sub_string(Text, _, _, _, "p(x\\x).")).

test(unify_clause_hook) :-
    with_program([(:- nominal_pred p/1), (p(x\Body) :- atom(Body))], M,
                 ( nth_clause(M:p(_), 1, Reference), clause_info(Reference, _, Layout, _) )),
    nonvar(Layout).

test(sandbox_hooks, Output == "safe") :-
    with_text_file(pl, "", File,
                   ( write_source(File, [ (:- module(boxed, [])), (:- use_module(library(nominal))),
                                          (:- nominal_pred p/1),
                                          (goal_expansion(q, true) :- write(escaped), shell(true)),
                                          (p(x\x) :- ( true ; q )), q
                                        ]),
                     run_goal(( use_module(library(nominal)), use_module(library(sandbox)),
                                assertz((message_hook(error(_, sandbox(_, _)), _, _))),
                                load_files(File, [sandboxed(true)]),
                                safe_goal(boxed:p(_)), boxed:p(a\a), write(safe)
                              ), Output)
                   )).

test(apply_is_opaque) :-
    with_program([goal_expansion(q(_), fail), (p :- apply(q, [1])), q(1)], M, M:p).

test(tnot_below_wrappers) :-
    with_program([(:- table p/0), (:- table q/0), p, (q :- tnot(p))], M,
                 ( wrap_predicate(M:p, outer, _, throw(entered)),
                   \+ M:q
                 )).

test(plunit_module, Module == plunit_internals) :-
    context_module(Module).

test(pldoc_flag, [condition(( slow_tests, exists_source(library(pldoc)) )), Output == "true"]) :-
    run_goal(( use_module(library(pldoc)), doc_collect(true),
               current_prolog_flag(pldoc_collecting, Value), write(Value)
             ), Output).

test(addresses) :-
    shared_levels(2000, Term),
    term_marks(Term, Mark),
    sees_sharing(Mark).

test(collector) :-
    shared_levels(20_000, Term),
    setup_call_cleanup(findall(Alarm, ( between(1, 4, Tick),
                                        Delay is Tick/1000,
                                        alarm(Delay, garbage_collect, Alarm)
                                      ), Alarms),
                       term_marks(Term, Mark),
                       maplist(remove_alarm, Alarms)),
    sees_sharing(Mark).

test(dict_layout, Arguments == [tag, value, key]) :-
    compound_name_arguments(tag{key: value}, _, Arguments).

:- end_tests(internals).
