:- module(test_robustness, []).
:- use_module(library(plunit)).
:- use_module(library(thread)).
:- use_module(library(time)).
:- use_module(library(nominal)).
:- use_module('../support/subprocess').

/** <module> Threads, interrupts, full stacks, other solvers and bad input
*/

% A list of Length abstractions, each of which uses its own name and Free.
abstractions(Length, Bound, Free, List) :-
    findall(Bound\f(Bound,Free), between(1, Length, _), List).

% Each holds for abstractions A over a and B over b, and visits all of them.
walk(unify, A, B) :- a\A ~= b\B.
walk(equal, A, B) :- a\A ~== b\B.
walk(fresh, A, _) :- b # A.
walk(swap,  A, B) :- swap_names(a, b, A, S), S ~== B.
walk(wake,  A, B) :- a\X ~= b\Y, X = A, Y ~== B.
walk(subst, A, B) :- alpha_subst(a, b, A, S), S ~== B.

walk(Name) :-
    clause(walk(Name, _, _), _).

all_walks_work(Length) :-
    abstractions(Length, x, a, A),
    abstractions(Length, y, b, B),
    forall(walk(Name), walk(Name, A, B)).

% The setup loads what is loaded on demand, so that no interrupt lands in the loader.
:- begin_tests(threads_and_interrupts, [setup(all_walks_work(1))]).

test(names_differ_between_threads, Count == 4000) :-
    length(PerThread, 4),
    findall(findall(N, (between(1, 1000, _), new_name(x, N)), Names),
            member(Names, PerThread), Goals),
    concurrent(4, Goals, []),
    findall(Name, (member(findall(_, _, Names), Goals), member(Name, Names)), All),
    sort(All, Distinct),
    length(Distinct, Count).

test(threads_walk_at_once) :-
    concurrent_forall(between(1, 40, _), all_walks_work(300), [threads(4)]).

test(time_limit_stops_a_walk, forall(walk(Name))) :-
    abstractions(20_000, x, a, A),
    abstractions(20_000, y, b, B),
    catch(call_with_time_limit(0.005, (repeat, \+ walk(Name, A, B))), Stop, true),
    Stop =@= time_limit_exceeded,
    all_walks_work(10).

% Only a handler that runs in the middle of the walk can see First bound and Last unbound.
test(signal_arrives_within_a_walk, throws(within)) :-
    abstractions(20_000, x, a, A),
    abstractions(20_000, y, b, B),
    b_setval(ends, First-Last),
    forall(between(1, 1000, _),
           setup_call_cleanup(alarm(0.0002, throw_if_half_bound, Alarm),
                              a\f(First,A,Last) ~= b\f(b,B,b),
                              remove_alarm(Alarm))).

throw_if_half_bound :-
    b_getval(ends, First-Last),
    (   nonvar(First), var(Last)
    ->  throw(within)
    ;   true
    ).

% A signal handler runs inside the walk, moves the stacks and calls the library itself.
test(walk_survives_a_handler, forall(walk(Name))) :-
    abstractions(20_000, x, a, A),
    abstractions(20_000, y, b, B),
    setup_call_cleanup(
        findall(Alarm,
                ( between(1, 3, Tick),
                  Delay is Tick/2000,
                  alarm(Delay, (length(_, 50_000), garbage_collect, all_walks_work(3)), Alarm)
                ),
                Alarms),
        walk(Name, A, B),
        maplist(remove_alarm, Alarms)).

% Keeps every result, until one no longer fits.
hoard(Goal, Result, [Copy|Copies]) :-
    copy_term(Goal-Result, Again-Copy),
    call(Again),
    hoard(Goal, Result, Copies).

test(stack_overflow_is_an_error,
     forall(member(A-S-Goal, [ A-S-swap_names(a, b, A, S),
                               A-S-(a\A ~= b\S),
                               A-S-(a\X ~= b\S, X = A),
                               A-S-alpha_subst(a, b, A, S)
                             ]))) :-
    thread_create(( abstractions(2000, x, a, A),
                    catch((hoard(Goal, S, Copies), ground(Copies)),
                          error(resource_error(_), _), true),
                    var(Copies),
                    all_walks_work(100)
                  ),
                  Thread, [stack_limit(2_000_000)]),
    thread_join(Thread).

:- end_tests(threads_and_interrupts).

:- begin_tests(constraints_in_prolog).

transport(T, C) :- findall(T, true, [C]).
transport(T, C) :- copy_term(T, C).
transport(T, C) :- duplicate_term(T, C).
transport(T, C) :- copy_term(T, C, Goals), maplist(call, Goals).
transport(T, C) :- catch(throw(T), C, true).
transport(T, C) :- nb_setval(transported, T), nb_getval(transported, C), nb_delete(transported).
transport(T, C) :- recorda(transported, T, Key), recorded(_, C, Key), erase(Key).
transport(T, T) :- garbage_collect, garbage_collect_atoms.
transport(T, C) :-
    thread_self(Me),
    thread_create(thread_send_message(Me, transported(T)), Thread),
    thread_join(Thread),
    thread_get_message(transported(C)).

constrained(X-Y) :-
    new_name(Hidden),
    a\c\X ~= Hidden\c\Z,
    Hidden\Z ~= b\Y,
    d # Y.

test(constraints_survive, Results == Expected) :-
    findall(Y-Refused,
            ( constrained(Original),
              transport(Original, X-Y),
              findall(Name, (member(Name, [a,b,c,d]), X \= Name), Refused),
              X = f(a,c)
            ),
            Results),
    findall(f(b,c)-[b,d], clause(transport(_, _), _), Expected).

test(constraints_outlive_their_thread, Y == f(b)) :-
    thread_self(Me),
    thread_create((constrained(Pair), thread_send_message(Me, made(Pair))), Thread),
    thread_join(Thread),
    garbage_collect_atoms,
    thread_get_message(made(f(a)-Y)).

test(dif_sees_a_derived_binding) :-
    dif(Y, b), a\X ~= b\Y,
    \+ X = a,
    X = c.

test(unifier_wakes_dif) :-
    dif(X, Y),
    \+ a\X ~= a\Y,
    \+ a\f(X,Y) ~= b\f(b,b).

test(freeze_runs_once_with_the_value, Output == "f(b)") :-
    with_output_to(string(Output), (freeze(Y, write(Y)), a\X ~= b\Y, X = f(a))).

test(frozen_goal_may_use_the_library, Z == f(c)) :-
    freeze(Y, b\Y ~= c\Z),
    a\f(a) ~= b\Y.

test(exception_from_a_frozen_goal, throws(woken)) :-
    freeze(Y, throw(woken)),
    a\X ~= b\Y,
    X = a.

test(aliasing_in_either_order, forall(member(Goals, [[dif(X,c), a # Y], [a # Y, dif(X,c)]]))) :-
    maplist(call, Goals),
    X = Y,
    \+ X = a, \+ X = c,
    X = b.

% In a process of its own, since library(clpfd) would rewrite goals in the other tests.
test(clpfd, Output == "[2,2][3,3]") :-
    run_swipl([ '-g', 'use_module(library(nominal)), use_module(library(clpfd))',
                '-g', 'X in 1..3, Y #> 1, c # X, a\\X ~= b\\Y, forall(label([X]), print([X,Y]))',
                '-t', halt
              ], "", exit(0), Output).

:- end_tests(constraints_in_prolog).

:- begin_tests(bad_input).

not_a_name(1).
not_a_name("a").
not_a_name([]).
not_a_name(f(a)).

needs_a_name(N, Goal) :-
    member(Goal, [ N\a ~= b\b,
                   g(b\b) ~= g(N\a),
                   N\a ~== b\b,
                   [N] # f(a),
                   a # N\a,
                   swap_names(N, a, f(a), _),
                   swap_names(a, N, _, _),
                   swap_names(a, b, N\a, _),
                   permute_names([a-b,N-c], f(a), _),
                   alpha_subst(v(a), v(b), N\v(a), _)
                 ]).

waits_for_a_name(N, Goal) :-
    member(Goal, [ N\_ ~= b\_,
                   N # _,
                   N # f(a),
                   a # N\_,
                   swap_names(N, a, f(a), _),
                   permute_names([a-b,N-c], _, _)
                 ]).

test(not_a_name,
     [forall((not_a_name(N), needs_a_name(N, Goal))), error(type_error(name, N))]) :-
    call(Goal).

test(not_a_name_later,
     [forall((not_a_name(Value), waits_for_a_name(N, Goal))), error(type_error(name, Value))]) :-
    call(Goal),
    N = Value.

cycle(T) :- T = f(T,c).
cycle(T) :- T = [c|T].
cycle(T) :- T = x\T.
cycle(T) :- T = f(x\T,y\T).

takes_a_term(T, Goal) :-
    member(Goal, [ T ~= T,
                   _ ~= T,
                   a\T ~= b\_,
                   a\T ~== b\T,
                   a # T,
                   (a # X, X = T),
                   (a\X ~= b\_, X = T),
                   swap_names(a, b, T, _),
                   permute_names([a-b], _, T),
                   alpha_subst(v(a), v(b), T, _),
                   readable_names(T, _)
                 ]).

test(cyclic_term, Missed == []) :-
    findall(Name/Nth,
            ( call_nth(cycle(T), Nth),
              takes_a_term(T, Goal),
              \+ catch((Goal, fail), error(type_error(acyclic_term, _), _), true),
              functor(Goal, Name, _)
            ),
            Missed).

test(swaps_are_no_list, error(type_error(_, swaps))) :- permute_names(swaps, f(a), _).
test(swap_is_no_pair, error(type_error(_, a+b))) :- permute_names([a+b], f(a), _).
test(cyclic_swaps, error(type_error(_, _))) :- Swaps = [a-b|Swaps], permute_names(Swaps, a, _).

:- end_tests(bad_input).
