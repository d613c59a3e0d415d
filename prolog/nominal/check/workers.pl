:- module(nominal_check_workers,
          [ with_workers/3,             % +Count, -Workers, :Goal
            resume_engines/3            % +Workers, +Tasks, -Answers
          ]).
:- use_module(library(apply)).
:- use_module(library(lists), [nth0/3]).
:- use_module(library(thread), [concurrent/3]).

/** <module> Run engines on a fixed set of threads

An engine stays with the thread that made it: SWI-Prolog 9.0.4 remembers the C
stack of an engine's first thread, and aborts when it is run on another.
*/

:- meta_predicate with_workers(+, -, 0).

:- thread_local engine/2.               % Key, Engine

%!  with_workers(+Count:positive_integer, -Workers, :Goal) is semidet.
%
%   Call Goal once, with Count threads at its service, and then destroy their
%   engines. One worker needs no thread.

with_workers(1, inline, Goal) :-
    !,
    call_cleanup(once(Goal), destroy_engines).
with_workers(Count, Workers, Goal) :-
    length(Queues, Count),
    Workers = workers(Queues, Replies),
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
    (   Message = task(Key, _, _)
    ->  resume(Message, Answer),
        send(Key-Answer, Replies),
        serve(Queue, Replies)
    ;   true
    ).

%!  resume_engines(+Workers, +Tasks:list, -Answers:list) is det.
%
%   Do each task(Key, Start, Order): post Order to the engine that the integer
%   Key names, and take its next answer. If there is no such engine, it is made
%   to run call(Start, Answer). It ends with the answer done(_).

resume_engines(inline, Tasks, Answers) :-
    maplist(resume, Tasks, Answers).
resume_engines(workers(Queues, Replies), Tasks, Answers) :-
    maplist(submit(Queues), Tasks),
    maplist(collect(Replies), Tasks, Answers).

submit(Queues, Task) :-
    arg(1, Task, Key),
    length(Queues, Count),
    Index is Key mod Count,
    nth0(Index, Queues, Queue),
    send(Task, Queue).

collect(Replies, task(Key, _, _), Answer) :-
    thread_get_message(Replies, Key-Answer).

resume(task(Key, Start, Order), Answer) :-
    (   engine(Key, Engine)
    ->  true
    ;   engine_create(Last, call(Start, Last), Engine),
        assertz(engine(Key, Engine))
    ),
    engine_post(Engine, Order, Answer),
    (   Answer = done(_)
    ->  retractall(engine(Key, _)),
        engine_destroy(Engine)
    ;   true
    ).

% An engine that raised an exception has gone already.
destroy_engines :-
    forall(( retract(engine(_, Engine)), is_engine(Engine) ),
           engine_destroy(Engine)).
