:- module(nominal_check_workers,
          [ with_workers/4,             % +Count, +Deadline, -Workers, :Goal
            resume_engines/3,           % +Workers, +Tasks, -Answers
            local_state/1               % -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(library(thread), [concurrent/3]).
:- use_module(lane, [interrupt/0]).
:- use_module(relations, [is_users/1]).

/** <module> Run engines on a fixed set of threads

An engine stays with the thread that made it: SWI-Prolog 9.0.4 remembers the C
stack of an engine's first thread, and aborts when it is run on another.
*/

:- meta_predicate with_workers(+, +, -, 0).

:- thread_local engine/2.               % Key, Engine
:- dynamic busy/2.                      % Alarm, Engine

%!  with_workers(+Count:positive_integer, +Deadline:float, -Workers, :Goal) is semidet.
%
%   Call Goal once, with Count threads at its service, and then destroy their
%   engines. One worker needs no thread. From the time stamp Deadline on, every
%   engine that runs is interrupted.

with_workers(Count, Deadline, workers(alarm(Alarm, Deadline), Pool), Goal) :-
    (   Deadline =:= inf
    ->  Alarm = none,
        with_pool(Count, Pool, Goal)
    ;   setup_call_cleanup(thread_create(watch(Deadline), Alarm),
                           with_pool(Count, Pool, Goal),
                           ( send(stop, Alarm), thread_join(Alarm) ))
    ).

% Again and again, since the program may catch the ball.
watch(Deadline) :-
    thread_self(Alarm),
    get_time(Now),
    Wait is min(3600, max(0.1, Deadline - Now)),
    (   thread_get_message(Alarm, stop, [timeout(Wait)])
    ->  true
    ;   forall(( Now + Wait >= Deadline - 0.001, busy(Alarm, Engine) ),
               catch(thread_signal(Engine, interrupt), error(_, _), true)),
        watch(Deadline)
    ).

with_pool(1, inline, Goal) :-
    !,
    call_cleanup(once(Goal), destroy_engines).
with_pool(Count, Pool, Goal) :-
    length(Queues, Count),
    Pool = pool(Queues, Replies),
    maplist(worker_goal(Replies), Queues, Servers),
    current_output(Output),
    Threads is Count + 1,
    setup_call_cleanup(
        maplist(message_queue_create, [Replies|Queues]),
        concurrent(Threads, [direct(Goal, Output, Queues)|Servers], []),
        maplist(message_queue_destroy, [Replies|Queues])).

worker_goal(Replies, Queue, call_cleanup(serve(Queue, Replies), destroy_engines)).

direct(Goal, Output, Queues) :-
    set_output(Output),
    once(Goal),
    maplist(send(stop), Queues).

send(Message, Queue) :-
    thread_send_message(Queue, Message).

serve(Queue, Replies) :-
    thread_get_message(Queue, Message),
    (   Message = Alarm-Task
    ->  resume(Alarm, Task, Answer),
        arg(1, Task, Key),
        send(Key-Answer, Replies),
        serve(Queue, Replies)
    ;   true
    ).

%!  resume_engines(+Workers, +Tasks:list, -Answers:list) is det.
%
%   Do each task(Key, Start, Order): post Order to the engine that the integer
%   Key names, and take its next answer. If there is no such engine, it is made
%   to run call(Start, Answer). Only after paused(_) does it go on. The answer is
%   `none` if the time was up.

resume_engines(workers(Alarm, inline), Tasks, Answers) =>
    maplist(resume(Alarm), Tasks, Answers).
resume_engines(workers(Alarm, pool(Queues, Replies)), Tasks, Answers) =>
    maplist(submit(Alarm, Queues), Tasks),
    maplist(collect(Replies), Tasks, Answers).

submit(Alarm, Queues, Task) :-
    arg(1, Task, Key),
    length(Queues, Count),
    Index is Key mod Count,
    nth0(Index, Queues, Queue),
    send(Alarm-Task, Queue).

collect(Replies, task(Key, _, _), Answer) :-
    thread_get_message(Replies, Key-Answer).

resume(alarm(_, Deadline), _, none) :-
    get_time(Now),
    Now >= Deadline,
    !.
resume(alarm(Alarm, _), task(Key, Start, Order), Answer) :-
    (   engine(Key, Engine)
    ->  true
    ;   engine_create(Last, call(Start, Last), Engine),
        assertz(engine(Key, Engine))
    ),
    setup_call_cleanup(assertz(busy(Alarm, Engine), Reference),
                       catch(engine_post(Engine, Order, Answer), nominal_time_up, Answer = none),
                       erase(Reference)),
    (   Answer = done(_)
    ->  retractall(engine(Key, _)),
        engine_destroy(Engine)
    ;   true
    ).

% An engine that raised an exception has gone already.
destroy_engines :-
    forall(( retract(engine(_, Engine)), is_engine(Engine) ),
           engine_destroy(Engine)).

%!  local_state(-Goals:list(callable)) is det.
%
%   Goals give an engine the global variables and thread-local clauses that
%   the user's program has in this thread.

local_state(Goals) :-
    findall(Goal, state_goal(Goal), Goals).

state_goal(nb_setval(Key, Value)) :-
    nb_current(Key, Value),
    \+ ( member(Prefix, [$, nominal_]), sub_atom(Key, 0, _, _, Prefix) ).
state_goal(assertz(Module:(Head :- Body))) :-
    current_module(Module),
    is_users(Module),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, thread_local),
    predicate_property(Module:Head, implementation_module(Module)),
    clause(Module:Head, Body).
