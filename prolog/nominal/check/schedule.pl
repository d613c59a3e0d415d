:- module(nominal_check_schedule,
          [ run_searches/4              % +Properties, +Searches, +Options, -Outcomes
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(record)).
:- use_module(report).
:- use_module(search).
:- use_module(workers).

/** <module> Deepen several searches together

Work is done in rounds. In each, the properties that have had the least work
so far get one more quota, which their lanes share, and threads run the lanes.
What a round finds is reported when it ends, in the order of the properties.
So an expensive property holds up a cheap one only for as long as the cheap
one takes, and the number of threads changes nothing but the time.
*/

quota(40_000).                          % ticks, some tens of milliseconds
lanes_when_shared(16).

:- record job(
       number,
       property,
       search,
       outcome = running,
       depth = 0,
       lanes = [],          % live(Key, Start, Report) or done(Report)
       spent = 0,           % ticks in all
       spent_before = 0,    % ticks when this depth began
       frontier = 1,        % a depth that every lane can afford to search
       witnessed = false,
       shown = none).       % the counterexample printed so far

%!  run_searches(+Properties, +Searches, +Options, -Outcomes:list) is det.
%
%   Options and Outcomes are those of check_properties/3.

run_searches(Properties, Searches, Options, Outcomes) :-
    current_prolog_flag(cpu_count, Cores),
    option(threads(Wanted), Options, Cores),
    lanes_when_shared(Lanes),
    length(Properties, Count),
    Threads is max(1, min(Wanted, Count*Lanes)),
    foldl(new_job, Properties, Searches, Jobs, 0, _),
    get_time(Start),
    with_workers(Threads, Workers,
                 call_cleanup(run_jobs(run(Workers, Start, Options), Jobs, Outcomes),
                              clear_progress(Options))).

new_job(Property, Search, Job, Number, Next) :-
    make_job([number(Number), property(Property), search(Search)], Job),
    Next is Number + 1.

run_jobs(Run, Jobs0, Outcomes) :-
    Run = run(_, _, Options),
    maplist(deepen(Options), Jobs0, Jobs1),
    rounds(Run, Jobs1, Jobs),
    maplist(job_outcome, Jobs, Outcomes).

rounds(Run, Jobs0, Jobs) :-
    include(running, Jobs0, Running),
    Run = run(Workers, Start, Options),
    get_time(Now),
    Elapsed is Now - Start,
    (   Running == []
    ->  Jobs = Jobs0
    ;   option(time_limit(Limit), Options),
        Elapsed >= Limit
    ->  maplist(stop(Options), Jobs0, Jobs)
    ;   maplist(job_spent, Running, Spent),
        min_list(Spent, Least),
        once(( member(Neediest, Running), job_spent(Neediest, Least) )),
        show_job(Neediest, Elapsed, Options),
        foldl(plan(Least), Jobs0, Plans, Pairs, []),
        pairs_keys_values(Pairs, Tasks, Answers),
        resume_engines(Workers, Tasks, Answers),
        maplist(review(Options), Plans, Jobs1),
        rounds(Run, Jobs1, Jobs)
    ).

running(Job) :-
    job_outcome(Job, running).

show_job(Job, Elapsed, Options) :-
    job_property(Job, Property),
    job_depth(Job, Depth),
    total(Job, cases, Cases),
    show_progress(Property, Depth, Cases, Elapsed, Options).

% Lists Task-Answer for the lanes that are to run.
plan(Least, Job, planned(Job, Share, Answers)) -->
    { running(Job),
      quota(Quota),
      job_spent(Job, Spent),
      Spent < Least + Quota
    },
    !,
    { job_lanes(Job, Lanes),
      aggregate_all(count, member(live(_, _, _), Lanes), Live),
      Share is Quota // Live,
      ( smallest(Job, found(Size, _)) -> Best = Size ; Best = none ),
      job_witnessed(Job, Witnessed)
    },
    foldl(plan_lane(order(Share, Best, Witnessed)), Lanes, Answers).
plan(_, Job, resting(Job)) --> [].

plan_lane(Order, Lane, Answer) -->
    (   { Lane = live(Key, Start, _) }
    ->  [task(Key, Start, Order)-Answer]
    ;   { Answer = none }
    ).

review(_, resting(Job0), Job) =>
    Job = Job0.
review(Options, planned(Job0, Share, Answers), Job) =>
    job_lanes(Job0, Lanes0),
    maplist(advance, Answers, Lanes0, Lanes),
    aggregate_all(sum(Share - Left),
                  ( member(Answer, Answers), lane_item(Answer, ticks(Left)) ),
                  Used),
    job_spent(Job0, Spent0),
    Spent is Spent0 + Used,
    set_job_fields([lanes(Lanes), spent(Spent)], Job0, Job1),
    (   reported(Job1, witnessed(true))
    ->  set_witnessed_of_job(true, Job1, Job2)
    ;   Job2 = Job1
    ),
    announce(Options, Job2, Job3),
    (   memberchk(live(_, _, _), Lanes)
    ->  Job = Job3
    ;   smallest(Job3, _)
    ->  stop(Options, Job3, Job)
    ;   deepen(Options, Job3, Job)
    ).

advance(none, Lane, Lane).
advance(done(Report), _, done(Report)).
advance(paused(Report), live(Key, Start, _), live(Key, Start, Report)).

lane_item(Lane, Item) :-
    memberchk(Lane, [done(Report), paused(Report), live(_, _, Report)]),
    memberchk(Item, Report).

reported(Job, Item) :-
    job_lanes(Job, Lanes),
    member(Lane, Lanes),
    lane_item(Lane, Item).

total(Job, Key, Total) :-
    Item =.. [Key, Number],
    aggregate_all(sum(Number), reported(Job, Item), Total).

smallest(Job, found(Size, Values)) :-
    findall(Size0-Values0, reported(Job, found(found(Size0, Values0))), Pairs),
    keysort(Pairs, [Size-Values|_]).

announce(Options, Job0, Job) :-
    (   job_shown(Job0, none),
        smallest(Job0, Found)
    ->  job_property(Job0, Property),
        refutation(Job0, Found, Outcome),
        report(Property, Outcome, Options),
        set_shown_of_job(Found, Job0, Job)
    ;   Job = Job0
    ).

refutation(Job, found(_, Values), counterexample(Depth, Bindings)) :-
    job_depth(Job, Depth),
    job_property(Job, property(_, _, _, _, PropertyOptions)),
    option(variable_names(Variables), PropertyOptions, []),
    maplist(binding, Variables, Values, Bindings).

binding(Name=_, Value, Name=Value).

% Ends a job that has a counterexample, or no time left.
stop(Options, Job0, Job) :-
    job_property(Job0, Property),
    (   \+ running(Job0)
    ->  Job = Job0
    ;   smallest(Job0, Found)
    ->  refutation(Job0, Found, Outcome),
        (   job_shown(Job0, Found)
        ->  true
        ;   report(Property, smaller(Outcome), Options)
        ),
        set_outcome_of_job(Outcome, Job0, Job)
    ;   job_depth(Job0, Depth),
        Completed is Depth - 1,
        report(Property, timeout(Completed), Options),
        set_outcome_of_job(timeout(Completed), Job0, Job)
    ).

% A depth that cut nothing short has covered all the greater ones.
deepen(Options, Job0, Job) :-
    job_property(Job0, Property),
    Property = property(_, Bound, _, _, _),
    job_depth(Job0, Depth),
    (   (   Depth >= Bound
        ;   Depth > 0,
            \+ reported(Job0, truncated(true)),
            total(Job0, undecided, 0)
        )
    ->  statistics_of(Job0, Statistics),
        report(Property, passed(Bound, Statistics), Options),
        set_outcome_of_job(passed(Bound, Statistics), Job0, Job)
    ;   start_depth(Job0, Job)
    ).

statistics_of(Job, [cases(Cases), undecided(Undecided), vacuous(Vacuous)|Remarks]) :-
    total(Job, cases, Cases),
    total(Job, undecided, Undecided),
    (   job_witnessed(Job, true)
    ->  Vacuous = false
    ;   Vacuous = true
    ),
    (   reported(Job, remark(Remark)),
        Remark \== none
    ->  Remarks = [remark(Remark)]
    ;   Remarks = []
    ).

start_depth(Job0, Job) :-
    job_depth(Job0, Previous),
    job_spent(Job0, Spent),
    job_spent_before(Job0, Before),
    Depth is Previous + 1,
    (   Spent - Before < 1_000
    ->  Frontier is max(1, Previous)
    ;   job_frontier(Job0, Frontier)
    ),
    (   Spent - Before < 20_000
    ->  Count = 1
    ;   lanes_when_shared(Count)
    ),
    job_search(Job0, Search),
    Last is Count - 1,
    job_number(Job0, Number),
    lanes_when_shared(Most),
    % Keys decide the thread, and should spread the jobs' first lanes too.
    findall(live(Key, Start, []),
            ( between(0, Last, Index),
              Key is Number*(Most + 1) + Index,
              Start = nominal_check_search:run_lane(Search,
                                                    lane(Index, Count, Depth, Frontier))
            ),
            Lanes),
    set_job_fields([depth(Depth), lanes(Lanes), spent_before(Spent),
                    frontier(Frontier)], Job0, Job).
