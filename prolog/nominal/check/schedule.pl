:- module(nominal_check_schedule,
          [ run_searches/5              % +Properties, +Searches, +Start, +Options, -Outcomes
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(record)).
:- use_module(complete, [unused_clauses/3]).
:- use_module(prepare, [search_data/3]).
:- use_module(report).
:- use_module(tracks).
:- use_module(workers).

/** <module> Share the work among properties and strategies

Work is done in rounds. In each, the properties that have had the least work
so far get one more quota, which their tracks share, and threads run the lanes.
What a round finds is reported when it ends, in the order of the properties.
So an expensive property holds up a cheap one only for as long as the cheap
one takes, and the number of threads changes nothing but the time.
*/

quota(40_000).                          % ticks, some tens of milliseconds
head_start(20_000).                     % so the depth alone settles an easy property
grace(0.3).                             % seconds for the last round to end by itself

:- record job(
       number,
       property,
       search,
       outcome = running,
       tracks = [],         % that of the depth is first
       spent = 0,           % ticks in all
       witnessed = false,
       until = inf,         % when the random search after a finite depth ends
       shown = none).       % the counterexample printed so far

%!  run_searches(+Properties, +Searches, +Start:float, +Options, -Outcomes:list) is det.
%
%   Options and Outcomes are those of check_properties/3, which began at Start.

run_searches(Properties, Searches, Start, Options, Outcomes) :-
    current_prolog_flag(cpu_count, Cores),
    option(threads(Wanted), Options, Cores),
    length(Properties, Count),
    Threads is max(1, min(Wanted, 16*Count)),
    foldl(new_job, Properties, Searches, Jobs, 0, _),
    option(time_limit(Limit), Options, inf),
    grace(Grace),
    ( Limit =:= inf -> Deadline = inf ; Deadline is Start + Limit + Grace ),
    local_state(State),
    with_workers(Threads, Deadline, Workers,
                 call_cleanup(run_jobs(run(Workers, Start, State, Options), Jobs, Outcomes),
                              clear_progress(Options))).

new_job(Property, Search, Job, Number, Next) :-
    new_track(depth, Track),
    make_job([number(Number), property(Property), search(Search), tracks([Track])], Job),
    Next is Number + 1.

run_jobs(Run, Jobs0, Outcomes) :-
    Run = run(_, _, _, Options),
    maplist(go_on(Options), Jobs0, Jobs1),
    rounds(Run, Jobs1, Jobs),
    maplist(job_outcome, Jobs, Outcomes),
    (   option(coverage(true), Options),
        Jobs = [Job|_]
    ->  maplist(job_tracks, Jobs, Lists),
        append(Lists, Tracks),
        used_clauses(Tracks, Used),
        job_search(Job, Search),
        search_data(code, Search, Code),
        unused_clauses(Code, Used, Unused),
        report_coverage(Unused, Options)
    ;   true
    ).

rounds(Run, Jobs0, Jobs) :-
    include(running, Jobs0, Running),
    Run = run(Workers, Start, State, Options),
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
        foldl(plan(State, Least), Jobs0, Plans, Pairs, []),
        pairs_keys_values(Pairs, Tasks, Answers),
        resume_engines(Workers, Tasks, Answers),
        maplist(review(Options), Plans, Jobs1),
        rounds(Run, Jobs1, Jobs)
    ).

running(Job) :-
    job_outcome(Job, running).

show_job(Job, Elapsed, Options) :-
    job_property(Job, Property),
    job_tracks(Job, [Track|_]),
    track_data(level, Track, Depth),
    sum(Job, _, cases, Cases),
    show_progress(Property, Depth, Cases, Elapsed, Options).

% Lists Task-Answer for the lanes that are to run.
plan(State, Least, Job, planned(Job, Plans)) -->
    { running(Job),
      quota(Quota),
      job_spent(Job, Spent),
      Spent < Least + Quota
    },
    !,
    { job_tracks(Job, Tracks),
      ( smallest(Job, _, found(Size, _, _)) -> Best = Size ; Best = none ),
      job_witnessed(Job, Witnessed),
      job_number(Job, Number),
      job_search(Job, Search)
    },
    plan_tracks(job(Number, Search, State), order(Quota, Best, Witnessed), Tracks, Plans).
plan(_, _, Job, resting(Job)) --> [].

review(_, resting(Job0), Job) =>
    Job = Job0.
review(Options, planned(Job0, Plans), Job) =>
    job_spent(Job0, Spent0),
    foldl(review_track, Plans, Tracks, Spent0, Spent),
    set_job_fields([tracks(Tracks), spent(Spent)], Job0, Job1),
    (   total(Job1, _, witnessed, true)
    ->  set_witnessed_of_job(true, Job1, Job2)
    ;   Job2 = Job1
    ),
    (   smallest(Job2, Track, Found)
    ->  pursue(Options, Track, Found, Job2, Job)
    ;   go_on(Options, Job2, Job)
    ).

total(Job, Strategy, Key, Value) :-
    job_tracks(Job, Tracks),
    member(Track, Tracks),
    track_data(strategy, Track, Strategy),
    track_tally(Track, Key, Value).

sum(Job, Strategy, Key, Sum) :-
    aggregate_all(sum(Number), total(Job, Strategy, Key, Number), Sum).

% The first track that has a counterexample, and its smallest.
smallest(Job, Track, Found) :-
    job_tracks(Job, Tracks),
    member(Track, Tracks),
    findall(Size-Any, ( track_tally(Track, found, Any), Any = found(Size, _, _) ), Pairs),
    keysort(Pairs, [_-Found|_]),
    !.

% Only the lanes that may find a smaller one go on.
pursue(Options, Track, Found, Job0, Job) :-
    (   job_shown(Job0, none)
    ->  announce(first, Options, Job0, Track, Found, _),
        job_tracks(Job0, Tracks0),
        maplist(narrowed_track(Track, Found), Tracks0, Tracks),
        set_job_fields([shown(Found), tracks(Tracks)], Job0, Job1)
    ;   Job1 = Job0
    ),
    (   job_tracks(Job1, Left),
        member(Busy, Left),
        is_live(Busy)
    ->  Job = Job1
    ;   stop(Options, Job1, Job)
    ).

announce(Event, Options, Job, Track, found(_, Values, Notes), counterexample(Where, Bindings)) :-
    track_place(Track, Where),
    job_property(Job, Property),
    Property = property(_, _, _, _, PropertyOptions),
    option(variable_names(Variables), PropertyOptions, []),
    maplist(binding, Variables, Values, Bindings),
    report(Property, found(Event, Where, Bindings, Notes), Options).

binding(Name=_, Value, Name=Value).

% Ends a job that has a counterexample, is complete, or has no time left.
stop(Options, Job0, Job) :-
    job_property(Job0, Property),
    (   \+ running(Job0)
    ->  job_outcome(Job0, Outcome)
    ;   smallest(Job0, Track, Found)
    ->  ( job_shown(Job0, Shown), Shown =@= Found -> Event = last ; Event = smaller ),
        announce(Event, Options, Job0, Track, Found, Outcome)
    ;   statistics_of(Job0, Statistics),
        job_tracks(Job0, [Track|_]),
        arg(2, Property, Bound),
        (   \+ is_complete(Track, Bound)
        ->  track_data(level, Track, Depth),
            Completed is Depth - 1,
            Outcome = timeout(Completed)
        ;   sum(Job0, _, supported, 0),
            \+ sum(Job0, _, undecided, 0)
        ->  Outcome = undecided(Bound, Statistics)
        ;   Outcome = passed(Bound, Statistics)
        ),
        report(Property, ended(Outcome, Statistics), Options)
    ),
    set_outcome_of_job(Outcome, Job0, Job).

statistics_of(Job, [cases(Cases), undecided(Undecided), vacuous(Vacuous)|More]) :-
    sum(Job, depth, cases, Cases),
    sum(Job, _, undecided, Undecided),
    ( job_witnessed(Job, true) -> Vacuous = false ; Vacuous = true ),
    findall(Item, further_statistic(Job, Item), More).

further_statistic(Job, remark(Remark)) :-
    once(( total(Job, _, remark, Remark), Remark \== none )).
further_statistic(Job, Item) :-
    job_tracks(Job, Tracks),
    member(Track, Tracks),
    track_extent(Track, Item).

% Starts what is due, in a job without a counterexample.
go_on(Options, Job0, Job) :-
    job_property(Job0, property(_, Bound, _, _, _)),
    job_tracks(Job0, [Depth0|Others0]),
    job_until(Job0, Until0),
    get_time(Now),
    (   \+ is_complete(Depth0, Bound)
    ->  next_level(Depth0, Depth),
        Until = Until0,
        job_spent(Job0, Spent),
        ( Bound == inf, head_start(Ticks), Spent >= Ticks -> Due = [size, random] ; Due = [] )
    ;   Bound \== inf,
        option(random(Seconds), Options),
        \+ is_complete(Depth0, inf)
    ->  Depth = Depth0,
        Until is min(Until0, Now + Seconds),
        Due = [random]
    ;   Until = Now
    ),
    (   Until > Now
    ->  option(seed(Seed), Options, 1),
        further_tracks(Others0, Due, Seed, Others),
        set_job_fields([tracks([Depth|Others]), until(Until)], Job0, Job)
    ;   stop(Options, Job0, Job)
    ).
