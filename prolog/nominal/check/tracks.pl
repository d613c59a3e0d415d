:- module(nominal_check_tracks,
          [ new_track/2,                % +Strategy, -Track
            track_data/3,               % ?Field, +Track, -Value
            next_level/2,               % +Track0, -Track
            further_tracks/4,           % +Tracks0, +Due, +Seed, -Tracks
            narrowed_track/4,           % +Finder, +Found, +Track0, -Track
            plan_tracks//4,             % +Job, +Order, +Tracks, -Plans
            review_track/4,             % +Plan, -Track, +Spent0, -Spent
            used_clauses/2,             % +Tracks, -Used
            is_live/1,                  % +Track
            is_complete/2,              % +Track, +Bound
            track_tally/3,              % +Track, +Key, -Value
            track_place/2,              % +Track, -Where
            track_extent/2              % +Track, -Statistic
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(record)).
:- use_module(lane, [run_lane/3]).
:- use_module(search).
:- use_module(cases, [find_outputs/1, search_size/2]).
:- use_module(sampling, [search_random/3]).

/** <module> The progress of one strategy on one property

A *track* goes through levels, each of which its lanes share: depths, sizes, or
one endless level of random cases. The strategy `outputs` prepares the last two.
*/

% strategy(Strategy, Slot, Weight, Lanes): Weight is its share of the work.
strategy(depth,        0, 6, 16).
strategy(outputs,      1, 16, 1).
strategy(size(_),      1, 2, 8).
strategy(random(_, _), 2, 15, 2).

%!  track_data(?Field, +Track, -Value) is nondet.

:- record track(
       strategy,
       level = 0,
       lanes = [],          % Index-paused(Tallies), Index-done(Tallies) and the like
       spent = 0,           % ticks at this level
       frontier = 1,        % a depth that every lane can afford to search
       covered = 0,         % the last level up to which no case was undecided
       used = 0,            % the clauses that earlier levels used
       turns = 0).          % ticks in all, divided by the weight

%!  new_track(+Strategy, -Track) is det.
%!  next_level(+Track0, -Track) is det.
%
%   Start the next level if the last has ended. A cheap one gets only one lane.

new_track(Strategy, Track) :-
    make_track([strategy(Strategy)], Track).

next_level(Track0, Track) :-
    (   is_live(Track0)
    ->  Track = Track0
    ;   Track0 = track(Strategy, Previous, _, Spent, Frontier0, Covered0, _, Turns),
        Level is Previous + 1,
        ( Spent < 1_000 -> Frontier is max(1, Previous) ; Frontier = Frontier0 ),
        (   Covered0 >= Previous - 1,
            all_decided(Track0)
        ->  Covered = Previous
        ;   Covered = Covered0
        ),
        used_clauses([Track0], Used),
        strategy(Strategy, _, _, Most),
        ( Spent < 20_000, Strategy \= random(_, _) -> Count = 1 ; Count = Most ),
        findall(Index-paused(_{}), ( between(1, Count, Nth), Index is Nth - 1 ), Lanes),
        Track = track(Strategy, Level, Lanes, 0, Frontier, Covered, Used, Turns)
    ).

%!  used_clauses(+Tracks:list, -Used:nonneg) is det.
%
%   Used is the bit set of the clauses that their cases have used.

used_clauses(Tracks, Used) :-
    findall(Bits,
            ( member(Track, Tracks), ( track_used(Track, Bits) ; track_tally(Track, used, Bits) ) ),
            Sets),
    foldl(add_bits, Sets, 0, Used).

add_bits(Bits, Union0, Union) :-
    Union is Union0 \/ Bits.

all_decided(Track) :-
    \+ ( track_tally(Track, undecided, Count), Count > 0 ).

%!  further_tracks(+Tracks0:list, +Due:list(atom), +Seed:integer, -Tracks:list) is det.
%
%   Tracks go on with the strategies Due, beside the depth.

further_tracks(_, [], _, Tracks) =>
    Tracks = [].
further_tracks([], _, _, Tracks) =>
    Tracks = [Track],
    started(outputs, Track).
further_tracks([Track], Due, Seed, Tracks), track_strategy(Track, outputs), \+ is_live(Track) =>
    (   track_tally(Track, outputs, Outputs),
        Outputs \== none
    ->  findall(Strategy,
                ( member(Name, Due),
                  member(Name-Strategy, [size-size(Outputs), random-random(Outputs, Seed)])
                ),
                Strategies),
        maplist(started, Strategies, Tracks)
    ;   Tracks = []
    ).
further_tracks(Tracks0, _, _, Tracks) =>
    maplist(continued, Tracks0, Tracks).

started(Strategy, Track) :-
    new_track(Strategy, Track0),
    next_level(Track0, Track).

continued(Track0, Track) :-
    ( is_complete(Track0, 1000) -> Track = Track0 ; next_level(Track0, Track) ).

%!  narrowed_track(+Finder, +Found, +Track0, -Track) is det.
%
%   The track Finder has the counterexample Found. The rest of a depth may hold a
%   smaller one, and a random lane shrinks its own. All other lanes stop.

narrowed_track(Finder, Found, Track0, Track) :-
    track_lanes(Track0, Lanes0),
    (   Track0 == Finder,
        track_strategy(Finder, depth)
    ->  Lanes = Lanes0
    ;   maplist(narrowed_lane(Found), Lanes0, Lanes)
    ),
    set_lanes_of_track(Lanes, Track0, Track).

narrowed_lane(Found, Index-Answer0, Index-Answer) :-
    arg(1, Answer0, Tallies),
    (   get_dict(found, Tallies, Own),
        Own =@= Found
    ->  Answer = Answer0
    ;   put_dict(found, Tallies, none, Others),
        Answer = stopped(Others)
    ).

%!  plan_tracks(+Job, +Order, +Tracks:list, -Plans:list)// is det.
%!  review_track(+Plan, -Track, +Spent0:nonneg, -Spent:nonneg) is det.
%
%   List Task-Answer for the lanes that are to run, and take in the answers. Job is
%   job(Number, Search, State). The tracks share the quota of Order, and one that is
%   ahead of its share waits.

plan_tracks(Job, order(Quota, Best, Witnessed), Tracks, Plans) -->
    { aggregate_all(r(sum(Weight), min(Turns)),
                    (   member(Track, Tracks),
                        is_live(Track),
                        track_weight(Track, Weight),
                        track_turns(Track, Turns)
                    ),
                    r(Weights, Least)),
      Unit is Quota // Weights
    },
    foldl(plan_track(Job, order(Unit, Best, Witnessed), Least), Tracks, Plans).

plan_track(Job, order(Unit, Best, Witnessed), Least, Track, Plan) -->
    (   { is_live(Track), track_turns(Track, Turns), Turns < Least + Unit }
    ->  { track_lanes(Track, Lanes),
          aggregate_all(count, member(_-paused(_), Lanes), Live),
          track_weight(Track, Weight),
          Share is Unit*Weight // Live,
          Plan = plan(Track, Share, Answers)
        },
        foldl(plan_lane(Job, Track, order(Share, Best, Witnessed)), Lanes, Answers)
    ;   { Plan = resting(Track) }
    ).

track_weight(Track, Weight) :-
    track_strategy(Track, Strategy),
    strategy(Strategy, _, Weight, _).

% Keys decide the thread, and should spread the jobs' first lanes too. Only the
% task that makes the engine carries its goal.
plan_lane(job(Number, Search, State), Track, Order, Index-Lane, Answer) -->
    (   { Lane = paused(Tallies) }
    ->  { Track = track(Strategy, Level, Lanes, _, Frontier, _, _, _),
          strategy(Strategy, Slot, _, _),
          Key is (3*Number + Slot)*17 + Index,
          length(Lanes, Count),
          (   get_dict(ticks, Tallies, _)
          ->  Start = none
          ;   Start = nominal_check_tracks:start(Strategy, State, Search,
                                                 lane(Index, Count, Level, Frontier))
          )
        },
        [task(Key, Start, Order)-Answer]
    ;   { Answer = none }
    ).

:- public start/5.

start(Strategy, State, Search, Lane0, Answer) :-
    maplist(call, State),
    lane_goal(Strategy, Search, Lane0, Lane, Goal),
    run_lane(Lane, Goal, Answer).

lane_goal(depth, Search, Lane, Lane, search_depth(Search)).
lane_goal(outputs, Search, Lane, Lane, find_outputs(Search)).
lane_goal(size(Outputs), Search, Lane, Lane, search_size(Search, Outputs)).
lane_goal(random(Outputs, Seed), Search, lane(Index, Count, _, _), lane(0, 1, 1, 1),
          search_random(Search, Outputs, Own)) :-
    Own is Seed*Count + Index.

review_track(resting(Track), Track, Spent, Spent).
review_track(plan(Track0, Share, Answers), Track, Spent0, Spent) :-
    track_lanes(Track0, Lanes0),
    maplist(advance, Answers, Lanes0, Lanes),
    aggregate_all(sum(Share - Left),
                  ( member(Answer, Answers), lane_tally(Answer, ticks, Left) ),
                  Ticks),
    track_spent(Track0, Before),
    After is Before + Ticks,
    Spent is Spent0 + Ticks,
    track_turns(Track0, Turns0),
    track_weight(Track0, Weight),
    Turns is Turns0 + (Ticks + 200) / Weight,       % a round is never free
    set_track_fields([lanes(Lanes), spent(After), turns(Turns)], Track0, Track).

% A lane whose time is up has not ended its level.
advance(none, Lane, Next) => Next = Lane.
advance(stopped(Tallies), Index-_, Next) => Next = Index-paused(Tallies).
advance(Answer, Index-_, Next) => Next = Index-Answer.

%!  is_live(+Track) is semidet.
%!  is_complete(+Track, +Bound) is semidet.
%
%   A level that cut nothing short has covered all the greater ones.

is_live(Track) :-
    track_lanes(Track, Lanes),
    memberchk(_-paused(_), Lanes).

is_complete(Track, Bound) :-
    \+ is_live(Track),
    track_level(Track, Level),
    (   Level >= Bound
    ->  true
    ;   Level > 0,
        \+ track_tally(Track, truncated, true),
        all_decided(Track)
    ).

%!  track_tally(+Track, +Key:atom, -Value) is nondet.
%
%   The tally Key of each lane.

track_tally(Track, Key, Value) :-
    track_lanes(Track, Lanes),
    member(_-Answer, Lanes),
    lane_tally(Answer, Key, Value).

lane_tally(Answer, Key, Value) :-
    compound(Answer),
    arg(1, Answer, Tallies),
    get_dict(Key, Tallies, Value).

%!  track_place(+Track, -Where) is det.
%!  track_extent(+Track, -Statistic) is nondet.
%
%   Where Track is searching, and what it has covered, as check_properties/3 says them.

track_place(Track, Where) :-
    Track = track(Strategy, Level, _, _, _, _, _, _),
    memberchk(Strategy-Where, [depth-Level, size(_)-size(Level), random(_, Seed)-random(Seed)]).

track_extent(Track, size(Size)) :-
    track_strategy(Track, size(_)),
    track_covered(Track, Size).
track_extent(Track, random(Cases, Seed)) :-
    track_strategy(Track, random(_, Seed)),
    aggregate_all(sum(Count), track_tally(Track, cases, Count), Cases).
