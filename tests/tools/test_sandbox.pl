:- module(test_sandbox, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(sandbox)).
:- use_module(library(nominal)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

% These declare, change the database, or call a goal.
has_effects(Name) :-
    (   member(Prefix, [nominal_, alpha_assert, alpha_retract, alpha_clause]),
        sub_atom(Name, 0, _, _, Prefix)
    ;   memberchk(Name, [with_new_names, alpha_distinct])
    ).

pure_export(Goal) :-
    module_property(nominal, exports(Exports)),
    member(Name/Arity, Exports),
    \+ has_effects(Name),
    functor(Goal, Name, Arity).

:- nominal_pred every_form/3.

every_form(lam(x\M), T, T) :-
    x # T,
    M # T,
    M = y\x\_,
    T = x\Body,
    Body \= x,
    Body == M,
    Body \== y,
    dif(M, T),
    findall(x, M = T, _),
    forall(M \= T, true).

load_sandboxed(Items, Module, Messages) :-
    gensym(sandboxed, Module),
    with_text_file(pl, "", File,
                   ( write_source(File, [(:- use_module(library(nominal)))|Items]),
                     messages(load_files(Module:File, [sandboxed(true)]), Messages)
                   )).

:- begin_tests(sandbox).

test(pure_exports, forall(pure_export(Goal))) :-
    safe_goal(Goal).

test(compiled_clauses) :-
    safe_goal(every_form(_, _, _)).

test(attribute_hooks, forall(member(Module, [nominal_freshness, nominal_links]))) :-
    safe_goal(put_attr(_, Module, [])).

test(hook_that_calls_its_attribute, error(_)) :-
    safe_goal(put_attr(_, nominal_waiting, _)).

test(safe_inner_goal) :-
    safe_goal(with_new_names([A], B^every_form(A, B, _))).

test(unsafe_inner_goal, error(permission_error(call, sandboxed, _))) :-
    safe_goal(with_new_names([_], _^nb_setval(key, 1))).

test(distinct_answers) :-
    safe_goal((alpha_distinct(every_form(_, _, _)), alpha_distinct(T, every_form(T, _, _)))).

test(refused, [ forall(member(Goal, [ alpha_distinct(nb_setval(key, 1)),
                                      alpha_distinct(_, nb_setval(key, 1)),
                                      alpha_assertz(p), alpha_asserta(p), alpha_retract(p),
                                      alpha_retractall(p), alpha_clause(p, _), nominal_pred(p/0),
                                      nominal_stored:table_up_to_alpha(lists:append/3)
                                    ])),
                error(_)
              ]) :-
    safe_goal(Goal).

test(dynamic_clause_with_constraints) :-
    with_program([(:- dynamic p/2), (:- nominal_pred p/2), p(x\x, _)], M,
                 ( a\X ~= b\Y,
                   alpha_assertz(M:p(X, Y)),
                   @(safe_goal(p(_, _)), M)
                 )).

test(unknown_inner_goal, error(instantiation_error)) :-
    safe_goal(with_new_names([_], _)).

test(unsafe_nominal_clause, error(permission_error(call, sandboxed, _))) :-
    with_program([(:- nominal_pred p/1), (p(x\M) :- nb_setval(key, M))], Module,
                 @(safe_goal(p(_)), Module)).

test(sandboxed_load, Messages == []) :-
    load_sandboxed([ (:- nominal_type id is name),
                     (:- nominal_type tm ---> var(id) ; lam(id\tm)),
                     (:- nominal_const z),
                     (:- nominal_name n),
                     (:- nominal_pred p(tm), g//1 as generative, t/1 as tabled),
                     t(x\x),
                     t(y\y),
                     p(lam(x\var(x))),
                     (g(x\x) --> [n]),
                     (:- nominal_clauses),
                     (q(T) :- limit(1, T = x\x))
                   ], M, Messages),
    @(safe_call((p(lam(a\var(a))), phrase(g(a\a), [_]), q(a\a), findall(T, t(T), [_]))), M).

test(sandboxed_equivariant_predicate, Messages == []) :-
    load_sandboxed([(:- nominal_pred p/2 as equivariant), p(x\T, T)], M, Messages),
    @(safe_call(p(a\a, b)), M).

test(sandboxed_load_declares_for_no_other_module) :-
    load_sandboxed([(:- nominal_pred safety_other:p/1)], _,
                   [2-error(permission_error(assert, sandboxed_clause, _), _)]).

:- end_tests(sandbox).
