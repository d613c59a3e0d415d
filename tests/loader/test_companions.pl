:- module(test_companions, []).
:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_stack)).
:- use_module(library(prolog_wrap)).
:- use_module(library(nominal)).
:- use_module('../support/companions').
:- use_module('../support/programs').

:- nominal_pred depth/3, by_equation/3, by_rule/3, same/2, typed/3, children/2, many/3, value/2,
                probed/2, carried/3, kept/2, first/2, constant/1, countdown/2, stops/1, record/3,
                guarded/2, completes/1, complete/2,
                scoped/2, closure/3, loops/1, twin/2, ends_in_v50/1, listed/2, summed/3, as_data/1,
                snoc/2, helped/2, extend/3.
:- nominal_pred (names//1, inner/2, after_negation/2, guard/3) as generative.

depth(end(_), N, N).
depth(let(_, x\B), N0, N) :- N1 is N0+1, depth(B, N1, N).

by_equation(T, N0, N) :- ( T = let(_, x\B) -> N1 is N0+1, by_equation(B, N1, N) ; N = N0 ).

by_rule(let(_, Scope), N0, N) => Scope = x\B, N1 is N0+1, by_rule(B, N1, N).
by_rule(end(_), N0, N) => N = N0.

guarded(let(_, x\B), Which) :- guard(B, _, Which).

guard(end(T), Hole, Which), Hole = f(v(y), _) => y # T, Which = bound.
guard(Term, _, Which), Term = end(f(_)) => Which = bound.
guard(Term, _, Which), Term = let(_, y\B) => guard(B, _, Which).
guard(_, _, Which) => Which = matched.

completes(let(_, x\B)) :- complete(B, _).

complete(let(_, _), Hole), Hole ~= f(y\y) => true.

after_negation(T, Name), \+ T = end(x\_) => T = let(_, x\_), Name = x.

same(end(X), end(X)).
same(let(T, x\A), let(T, x\B)) :- same(A, B).

names(end(_)) --> [].
names(let(_, x\B)) --> [x], names(B).

typed(_, end(_), unit).
typed(G, let(T, x\B), (T->U)) :- x # G, typed([x-T|G], B, U).

record(_, end(_), unit).
record(env(G, D), let(T, x\B), U) :- x # G, put_assoc(x, G, T, H), record(env(H, D), B, U).

children(end(X), end(X)).
children(let(T, x\A), let(T, x\B)) :- maplist(children, [A], [B]).

listed(let(T, x\A), let(T, x\B)) :- maplist(listed, [end(T), A], Results), Results = [_, B].
listed(end(X), end(X)).

summed(let(T, x\B), N0, N) :- foldl([P, I, J]>>summed(P, I, J), [end(T), B], N0, N).
summed(end(_), N0, N) :- N is N0+1.

as_data(let(_, x\B)) :- T = a\a, U = b\b, maplist(once, [(depth(B, 0, _), T = U)]).

snoc(_, end(_)).
snoc(G, let(T, x\B)) :- x # G, snoc(with(G, x, T), B).

helped(_, end(_)).
helped(G, let(_, x\B)) :- extend(G, x, H), helped(H, B).
extend(G, X, [X|G]) :- X # G.

many(end(_), _, done).
many(let(T, A), G, let(T, B)) :-
    alpha_open(A, Names, Body0), Names # G, many(Body0, [Names|G], Body),
    alpha_bind(Names, Body, B).

value(end(_), end).
value(let(_, x\B), V) :- alpha_subst(use(x), 0, B, C), value(C, V).

probed(T, 0) :- is_end(T), !.
probed(let(_, x\B), N) :- probed(B, N).
probed(wrap(B), N) :- probed(B, N).

is_end(T) :- functor(T, end, _).

carried([], S, S).
carried([X|Xs], S0, S) :- kept(S0, S1), carried(Xs, [X|S1], S).
kept(S, S).

scoped(end(_), _).
scoped(let(_, x\B), Env) :- closure(x\x, Env, closure(y\_, Home)), scoped(B, [x|Home]).
closure(Scope, Env, closure(Scope, Env)).

loops(let(_, x\_)) :- ( twin(A, f(A, _)) ; twin(_, f(B, B)) ; twin(_, f(x\C, C)) ).
twin(A, f(f(A), A)).
twin(A, f(x\f(A), A)) :- x # A.

first(let(_, x\B), one) :- ( depth(B, 0, _) -> ! ; true ).
first(_, two).

ends_in_v50(let(_, x\B)) :- ends_in_v50(B).
ends_in_v50(v50).

constant(let(_, x\B)) :- constant(B).
constant(end([use(v1)|_])).

inner(let(_, x\B), Name) :- ( B = end(_) -> Name = x ; inner(B, Name) ).

countdown(N, let(T, Scope)) :- Scope = x\B, B = let(_, _), again(N, let(T, Scope)).

again(0, _) :- !, statistics(localused, Used), nb_setval(test_companions, Used).
again(N, T) :- M is N-1, countdown(M, T).

stops(let(_, x\B)) :- stops(B).
stops(end(X)) :- atom_length(f(X), Length), Length > 0.

% N lets, whose annotations are numbers or variables.
lets(N, Annotation, Term) :-
    numlist(1, N, Numbers),
    maplist(use, Numbers, Uses),
    foldl(add_let(Annotation), Numbers, Term, end(Uses)).

use(Number, use(Name)) :-
    atom_concat(v, Number, Name).

add_let(Annotation, Number, let(Copy, Scope), Rest) :-
    copy_term(Annotation, Copy),
    atom_concat(v, Number, Name),
    Scope = Name\Rest.

% C and Prolog's built-ins count as one inference however much they walk, but a walk that copies
% takes cells.
cost(Goal, Cost) :-
    setup_call_cleanup(
        set_prolog_flag(gc, false),
        ( statistics(globalused, Bytes0),
          statistics(inferences, Before),
          once(Goal),
          statistics(inferences, After),
          statistics(globalused, Bytes)
        ),
        set_prolog_flag(gc, true)),
    Cost is After-Before + (Bytes-Bytes0)//8.

pass(T, depth(T, 0, _)).
pass(T, by_equation(T, 0, _)).
pass(T, by_rule(T, 0, _)).
pass(T, phrase(names(T), _)).
pass(T, same(T, _)).
pass(T, same(T, T)).
pass(T, typed([], T, _)).
pass(T, record(env(t, d), T, _)).
pass(T, children(T, _)).
pass(T, many(T, [], _)).
pass(T, listed(T, _)).
pass(T, summed(T, 0, _)).

cost_at(N, Annotation, Template, Cost) :-
    copy_term(Template, Term-Goal),
    lets(N, Annotation, Term),
    cost(Goal, Cost).

wrapped(N, let(0, Scope)) :-
    numlist(1, N, Numbers),
    foldl(wrap, Numbers, Body, end(a)),
    Scope = a\Body.

wrap(_, wrap(Inner), Inner).

% Those in which one side is like Pattern.
calls(Module:Name, Pattern, Goal, Calls) :-
    Count = count(0),
    Head =.. [Name, S, T],
    setup_call_cleanup(
        wrap_predicate(Module:Head, count, Wrapped, ( test_companions:count(S, T), Wrapped )),
        ( b_setval(test_companions, Pattern-Count), Goal ),
        unwrap_predicate(Module:Name/2, count)),
    nb_delete(test_companions),
    arg(1, Count, Calls).

:- begin_tests(companions).

test(growth_is_linear, [forall(( pass(Term, Goal), member(Annotation, [0, _]),
                                 \+ ( var(Annotation), Goal = typed(_, _, _) ),
                                 \+ ( var(Annotation), Goal == same(Term, Term) ),
                                 \+ ( var(Annotation), Goal = record(_, _, _) )
                               )),
                        true(Large < 3*Small)]) :-
    cost_at(60, Annotation, Term-Goal, _),
    cost_at(200, Annotation, Term-Goal, Small),
    cost_at(400, Annotation, Term-Goal, Large).
test(the_flag_turns_them_off, true(Large > 3*Small)) :-
    without_companions(( cost_at(200, 0, T-depth(T, 0, _), Small),
                         cost_at(400, 0, T-depth(T, 0, _), Large)
                       )).
test(a_context_may_grow_in_any_argument, true(Snoc < 3*List)) :-
    cost_at(60, 0, T-snoc(empty, T), _),
    cost_at(400, 0, T-snoc(empty, T), Snoc),
    cost_at(400, 0, T-typed([], T, _), List).
test(a_helper_may_extend_the_context, Walks == 0) :-
    lets(100, 0, Term),
    calls(nominal_freshness:fresh, [_, _|_], helped([], Term), Walks).
test(a_goal_in_a_list_is_data, [forall(member(N, [2, 100])), fail]) :-
    lets(N, 0, Term),
    as_data(Term).
test(repeated_forcing_costs_about_one_copy, true(Large < 3*Small)) :-
    maplist(wrapped, [500, 1000], [Short, Long]),
    cost(probed(Short, _), Small),
    cost(probed(Long, _), Large).
test(repeated_variable_is_bound_without_a_walk, Calls == 1) :-
    numlist(1, 500, List),
    calls(nominal_solver:unify, _, carried(List, [], _), Calls).
test(so_is_one_in_a_pattern, Calls == 0) :-
    lets(100, 0, Term),
    calls(nominal_solver:unify, [_, _|_], scoped(Term, []), Calls).
test(occurs_check_is_kept_where_it_can_fire, fail) :-
    numlist(1, 500, List),
    carried(List, [Log], Log).
test(substitution, Value == end) :-
    lets(100, 0, Term),
    value(Term, Value).
test(cut_in_a_branch, all(Which == [one])) :-
    lets(100, 0, Term),
    first(Term, Which).
test(cut_reaches_no_further, all(N == [1, 2])) :-
    lets(100, 0, Term),
    member(N, [1, 2]),
    first(Term, _).
test(guard_only_matches_an_argument, [forall(member(N, [2, 100])), Which == matched]) :-
    lets(N, 0, Term),
    guarded(Term, Which).
test(guard_that_unifies_binds_an_argument) :-
    lets(100, 0, Term),
    completes(Term).
test(name_that_a_guard_only_negates, Readable == v1) :-
    lets(100, 0, Term),
    after_negation(Term, Name),
    readable_names(Name, Readable).
test(pattern_that_repeats_a_variable_is_checked, fail) :-
    lets(100, 0, Term),
    loops(Term).
test(bound_name_is_no_constant, fail) :-
    lets(100, 0, Term),
    constant(Term).
test(name_that_nothing_sees_is_not_made, true(After-Before < 10)) :-
    lets(1000, 0, Term),
    nominal_core:moment(Before),
    depth(Term, 0, 1000),
    nominal_core:moment(After).
test(constant_sees_its_binder, all(N == [49])) :-
    member(N, [49, 50, 100]),
    numlist(1, N, Numbers),
    foldl(add_let(0), Numbers, Term, v50),
    ends_in_v50(Term).
test(hint_of_the_binder, Readable == v100) :-
    lets(100, 0, Term),
    inner(Term, Name),
    readable_names(Name, Readable).
test(name_is_fresh_for_a_hole_under_its_binder, fail) :-
    lets(100, Hole, Term0),
    Term = let(0, a\let(Hole, b\Term0)),
    phrase(names(Term), [Name|_]),
    Hole = Name.
test(name_may_fill_a_hole_outside_its_binder) :-
    lets(100, 0, Term0),
    Term = let(0, a\let(Hole, b\Term0)),
    once(phrase(names(Term), [_, Name|_])),
    Hole = Name.
test(last_calls_through_ordinary_code, true(Many < Few+1000)) :-
    lets(100, 0, Term),
    countdown(10, Term),
    nb_getval(test_companions, Few),
    countdown(1000, Term),
    nb_getval(test_companions, Many),
    nb_delete(test_companions).
test(cyclic_input, error(type_error(acyclic_term, _))) :-
    numlist(1, 100, Numbers),
    foldl(add_let(0), Numbers, Term, Term),
    depth(Term, 0, _).
test(bad_binder, error(type_error(name, 1))) :-
    numlist(1, 100, Numbers),
    foldl(add_let(0), Numbers, Term, let(0, 1\end(a))),
    depth(Term, 0, _).
test(no_rule_matches, true(Error =@= Expected)) :-
    numlist(1, 100, Numbers),
    foldl(add_let(0), Numbers, Term, other),
    catch(by_rule(Term, 0, _), error(Error, _), true),
    without_companions(catch(by_rule(Term, 0, _), error(Expected, _), true)),
    nonvar(Error).
test(backtrace_shows_the_clause) :-
    lets(100, 0, Term),
    catch_with_backtrace(stops(Term), Error, true),
    message_to_string(Error, Text),
    assertion(sub_string(Text, _, _, _, "test_companions:stops(end(")),
    assertion(sub_string(Text, _, _, _, "test_companions.pl:")),
    assertion(\+ sub_string(Text, _, _, _, "nominal_")).
test(only_its_clause_opens_a_gate, fail) :-
    lets(100, 0, let(T, Scope)),
    nominal_registry:prepared_clause(depth, 3, test_companions, Key, _, _, _),
    Key \== [],
    Arguments = arguments(T, Scope, 0, _),
    assertion(nominal_companions:stays(Key, Arguments)),
    nominal_specialised:resume(Key, Arguments).

:- end_tests(companions).

:- public count/2.

count(S, T) :-
    b_getval(test_companions, Pattern-Count),
    (   ( subsumes_term(Pattern, S) ; subsumes_term(Pattern, T) )
    ->  arg(1, Count, Before),
        After is Before+1,
        nb_setarg(1, Count, After)
    ;   true
    ).

walker(Result, Items) :-
    Items = [ (:- nominal_pred walk/2, result/1),
              (walk(let(_, x\B), R) :- walk(B, R)),
              (walk(end(_), R) :- result(R)),
              result(Result)
            ].

:- begin_tests(changing_programs).

test(reloading, Results == [old, new]) :-
    lets(100, 0, Term),
    maplist(walker, [old, new], [Old, New]),
    with_program(Old, Module,
                 ( Module:walk(Term, Before),
                   module_property(Module, file(File)),
                   write_program(File, Module, New),
                   messages(load_files(File, []), []),
                   Module:walk(Term, After)
                 )),
    Results = [Before, After].
test(redefining, [forall(change(Module, Change)), After == new]) :-
    lets(100, 0, Term),
    walker(old, Items),
    with_program(Items, Module, ( Module:walk(Term, old), Change, Module:walk(Term, After) )).

change(Module, (abolish(Module:result/1), assertz(Module:result(new)))).
change(Module, (dynamic(Module:result/1), asserta(Module:result(new)))).
change(Module, wrap_predicate(Module:result(R), test, _, R = new)).

:- end_tests(changing_programs).
