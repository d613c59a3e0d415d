:- module(test_directives, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/programs').

% The predicate's first argument is `x\x` up to alpha, as only a nominal head can be.
takes_identity(Module:Name) :-
    call(Module:Name, a\a),
    \+ call(Module:Name, a\b).

malformed(nominal_pred(_), instantiation_error).
malformed(nominal_pred((p/1, _)), instantiation_error).
malformed(nominal_pred([p/1|_]), instantiation_error).
malformed(nominal_pred(_/1), instantiation_error).
malformed(nominal_pred(p/_), instantiation_error).
malformed(nominal_pred(_:p/1), instantiation_error).
malformed(nominal_pred(p/1 as _), instantiation_error).
malformed(nominal_pred(p), type_error(predicate_indicator, p)).
malformed(nominal_pred(3), type_error(predicate_indicator, 3)).
malformed(nominal_pred("p/1"), type_error(predicate_indicator, "p/1")).
malformed(nominal_pred(f(x)/1), type_error(atom, f(x))).
malformed(nominal_pred(p/one), type_error(_, one)).
malformed(nominal_pred(p/(-1)), type_error(nonneg, -1)).
malformed(nominal_pred(p//(-1)), type_error(nonneg, -1)).
malformed(nominal_pred(3:p/1), type_error(atom, 3)).
malformed(nominal_pred(p/1 as quick), domain_error(nominal_pred_option, quick)).
malformed(nominal_name(_), instantiation_error).
malformed(nominal_name([x|_]), instantiation_error).
malformed(nominal_name((x, 1)), type_error(name, 1)).
malformed(nominal_name(f(x)), type_error(name, f(x))).
malformed(nominal_name("x"), type_error(name, "x")).
malformed(nominal_const(_), instantiation_error).
malformed(nominal_const((z, s/1)), type_error(name, s/1)).

:- begin_tests(nominal_pred).

test(every_way_to_list_predicates,
     forall(member(Specs, [(p/1, q/1), [p/1, q/1], ([p/1], [[q/1]]), (p/1, q/1, p/1)]))) :-
    with_program([(:- nominal_pred(Specs)), p(x\x), q(y\y)], M,
                 ( takes_identity(M:p), takes_identity(M:q) )).

test(other_arities_stay_ordinary) :-
    with_program([(:- nominal_pred p/1), p(x\x), (p(S, T) :- S = T)], M,
                 ( takes_identity(M:p), \+ M:p(a\a, b\b) )).

test(other_modules_stay_ordinary) :-
    with_program([(:- nominal_pred same/2), same(X, X)], M,
                 with_program([same(X, X)], Other,
                              ( M:same(a\a, b\b), \+ Other:same(a\a, b\b) ))).

test(qualified_spec) :-
    with_program([(:- nominal_pred directives_guest:p/1), directives_guest:p(x\x)], _,
                 takes_identity(directives_guest:p)).

test(arity_zero) :-
    with_program([(:- nominal_pred p/0), (p :- a\a = b\b)], M, M:p).

test(name_of_a_library_predicate) :-
    with_program([ (:- nominal_pred member/2),
                   member(X, [X|_]),
                   (member(X, [_|Xs]) :- member(X, Xs))
                 ], M, M:member(a\a, [c, b\b])).

test(name_of_an_imported_predicate) :-
    with_program([ (:- use_module(library(lists))),
                   (:- nominal_pred last/2),
                   last([X], X)
                 ], M, _, M:last([a\a], b\b)).

test(declared_again_after_its_clauses) :-
    with_program([(:- nominal_pred p/1), p(x\x), (:- nominal_pred p/1)], M, takes_identity(M:p)).

test(too_late) :-
    with_program([p(1), (:- nominal_pred p/1)], M, Messages,
                 Messages = [2-error(permission_error(declare, defined_procedure, M:p/1), _)|_]).

test(called_as_a_goal) :-
    with_program([(:- forall(member(P, [p, q]), nominal_pred(P/1))), p(x\x), q(x\x)], M,
                 ( takes_identity(M:p), takes_identity(M:q) )).

test(qualified_directive) :-
    with_program([(:- directives_host:use_module(library(nominal))),
                  (:- directives_host:nominal_pred(p/1)),
                  directives_host:p(x\x)
                 ], _, takes_identity(directives_host:p)).

:- end_tests(nominal_pred).

:- begin_tests(nominal_clauses).

test(from_here_on) :-
    with_program([before(X, X), (:- nominal_clauses), after(X, X), (word(x\x) --> [])], M,
                 ( \+ M:before(a\a, b\b), M:after(a\a, b\b), phrase(M:word(a\a), []) )).

test(ends_with_the_file) :-
    with_program([(:- nominal_clauses), p(x\x)], M,
                 with_directory(Directory,
                                ( directory_file_path(Directory, 'more.pl', File),
                                  write_source(File, [same(X, X)]),
                                  load_files(M:File, []),
                                  \+ M:same(a\a, b\b)
                                ))).

test(does_not_reach_a_file_that_it_loads) :-
    with_directory(Directory,
                   ( directory_file_path(Directory, 'inner.pl', File),
                     write_source(File, [inner(X, X)]),
                     with_program([(:- nominal_clauses), (:- ensure_loaded(File)), outer(X, X)], M,
                                  ( \+ M:inner(a\a, b\b), M:outer(a\a, b\b) ))
                   )).

test(hooks_and_dynamic_facts_still_work, [Text, Count] == ["Seen a.", 1]) :-
    with_program([ (:- nominal_clauses),
                   (:- multifile prolog:message//1),
                   (prolog:message(directives_seen(X)) --> ['Seen ~w.'-[X]]),
                   (:- dynamic count/1),
                   count(1)
                 ], M,
                 ( message_to_string(directives_seen(a), Text), retract(M:count(Count)) )).

:- end_tests(nominal_clauses).

:- begin_tests(nominal_name).

test(new_at_each_use) :-
    with_program([(:- nominal_name x, y), (:- nominal_pred p/3 as generative), p(x, y, x)], M,
                 ( M:p(X, Y, Again), M:p(Next, _, _) )),
    Again == X,
    is_set([x, y, X, Y, Next]).

test(only_in_later_nominal_clauses, Seen == [x, x]) :-
    with_program([(:- nominal_pred early/1), early(x), (:- nominal_name x), ordinary(x)], M,
                 ( M:early(X), M:ordinary(Y) )),
    Seen = [X, Y].

test(only_in_this_file, X == x) :-
    with_program([(:- nominal_name x)], _,
                 with_program([(:- nominal_pred p/1), p(x)], M, M:p(X))).

test(not_a_goal_or_a_functor, Term = x(_)) :-
    with_program([(:- nominal_name x), (:- nominal_pred p/1 as generative), x,
                  (p(x(x)) :- x, call(x))], M,
                 M:p(Term)),
    Term \== x(x).

test(outside_a_file, error(existence_error(source_file, _))) :-
    thread_create(nominal_name(x), Thread),
    thread_join(Thread, exception(Error)),
    throw(Error).

:- end_tests(nominal_name).

:- begin_tests(nominal_const).

test(constants_are_no_names, Names == [a]) :-
    with_program([(:- nominal_const z, [int]), (names(T, Ns) :- free_names(T, Ns))], M,
                 M:names(f(z, int, a), Names)).

test(only_in_this_module) :-
    with_program([(:- nominal_const z), (named(A) :- is_name(A))], M, \+ M:named(z)),
    is_name(z).

test(stays_itself_in_a_nominal_clause, Term == z) :-
    with_program([(:- nominal_const z), (:- nominal_pred p/1), p(x\z)], M, M:p(_\Term)).

:- end_tests(nominal_const).

:- begin_tests(malformed_directives).

test(names_the_cause_the_directive_and_the_line, forall(malformed(Directive, Formal))) :-
    functor(Directive, Name, Arity),
    load_messages([first, (:- Directive)], Messages),
    assertion(subsumes_term([2-error(Formal, context(Name/Arity, _))], Messages)).

test(declares_nothing_and_loading_goes_on) :-
    with_program([(:- nominal_pred same/2, 3), same(X, X)], M, [_],
                 ( M:same(a, a), \+ M:same(a\a, b\b) )).

test(cyclic, error(domain_error(acyclic_term, _))) :-
    Specs = (p/1, Specs),
    nominal_pred(Specs).

:- end_tests(malformed_directives).
