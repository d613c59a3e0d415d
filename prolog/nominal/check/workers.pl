:- module(nominal_check_workers,
          [ with_workers/4,             % +Count, +Deadline, -Workers, :Goal
            resume_engines/3,           % +Workers, +Tasks, -Answers
            local_state/1               % -Goals
          ]).
:- use_module(library(apply)).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module('../base/registry', [is_users/1]).
:- use_module(lane, [interrupt/0]).

/** <module> Run engines on a fixed set of threads

An engine stays with the thread that made it: SWI-Prolog 9.0.4 remembers the C
stack of an engine's first thread, and aborts when it is run on another.
*/

:- meta_predicate with_workers(+, +, -, 0).

:- thread_local engine/2.               % Key, Engine
:- dynamic busy/2.                      % Run, Engine

%!  with_workers(+Count:positive_integer, +Deadline:float, -Workers, :Goal) is semidet.
%
%   Call Goal once, with Count threads at its service, and then destroy their
%   engines. One worker needs no thread. From the time stamp Deadline on, every
%   engine that runs is interrupted.

with_workers(Count, Deadline, workers(Run, Pool), Goal) :-
    Run = run(Replies, Deadline),
    setup_call_cleanup(
        (   message_queue_create(Replies),
            ( Count =:= 1 -> Pool = [] ; length(Pool, Count) ),
            maplist(thread_create(serve(Run)), Pool),
            ( Deadline =:= inf -> Alarms = [] ; Alarms = [_] ),
            maplist(thread_create(watch(Run)), Alarms)
        ),
        once(Goal),
        (   destroy_engines,
            maplist(send(stop), Pool),
            maplist(await_end(Run), Pool),
            maplist(send(stop), Alarms),
            maplist(thread_join, Pool),
            maplist(thread_join, Alarms),
            message_queue_destroy(Replies)
        )).

% A thread cannot be joined while it runs an engine, as it may after an exception.
await_end(Run, Worker) :-
    arg(1, Run, Replies),
    (   thread_get_message(Replies, ended(Worker), [timeout(0.1)])
    ->  true
    ;   interrupt_engines(Run),
        await_end(Run, Worker)
    ).

% Again and again, since the program may catch the ball.
watch(Run) :-
    thread_self(Alarm),
    arg(2, Run, Deadline),
    get_time(Now),
    Wait is min(3600, max(0.1, Deadline - Now)),
    (   thread_get_message(Alarm, stop, [timeout(Wait)])
    ->  true
    ;   ( Now + Wait >= Deadline - 0.001 -> interrupt_engines(Run) ; true ),
        watch(Run)
    ).

interrupt_engines(Run) :-
    forall(busy(Run, Engine), catch(thread_signal(Engine, interrupt), error(_, _), true)).

send(Message, Queue) :-
    thread_send_message(Queue, Message).

serve(Run) :-
    thread_self(Worker),
    arg(1, Run, Replies),
    call_cleanup(serve(Run, Replies), ( destroy_engines, send(ended(Worker), Replies) )).

serve(Run, Replies) :-
    thread_get_message(Message),
    (   Message = task(Key, _, _),
        \+ thread_peek_message(stop)
    ->  catch(resume(Run, Message, Answer), Ball, Answer = raised(Ball)),
        send(Key-Answer, Replies),
        serve(Run, Replies)
    ;   true
    ).

%!  resume_engines(+Workers, +Tasks:list, -Answers:list) is det.
%
%   Do each task(Key, Start, Order): post Order to the engine that the integer
%   Key names, and take its next answer. If there is no such engine, it is made
%   to run call(Start, Answer). Only after paused(_) does it go on. The answer is
%   `none` if the time was up.

resume_engines(workers(Run, Pool), Tasks, Answers) :-
    (   Pool == []
    ->  maplist(resume(Run), Tasks, Answers)
    ;   maplist(submit(Pool), Tasks),
        maplist(collect(Run), Tasks, Answers)
    ).

submit(Pool, Task) :-
    arg(1, Task, Key),
    length(Pool, Count),
    Index is Key mod Count,
    nth0(Index, Pool, Worker),
    send(Task, Worker).

collect(run(Replies, _), task(Key, _, _), Answer) :-
    thread_get_message(Replies, Key-Answer),
    ( Answer = raised(Ball) -> throw(Ball) ; true ).

resume(run(_, Deadline), _, none) :-
    get_time(Now),
    Now >= Deadline,
    !.
resume(Run, task(Key, Start, Order), Answer) :-
    (   engine(Key, Engine)
    ->  true
    ;   engine_create(Last, call(Start, Last), Engine),
        assertz(engine(Key, Engine))
    ),
    setup_call_cleanup(assertz(busy(Run, Engine), Reference),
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
