:- module(nominal_check_lane,
          [ run_lane/3,                 % +Lane, :Goal, -Answer
            set_shortcut/1,             % :Shortcut
            lane_depth/1,               % -Depth
            set_depth/1,                % +Depth
            allowance/1,                % -Budget
            out_of_budget/2,            % +Debt, -Budget
            claim/0,
            claimed/0,
            claim_after/1,              % +Steps
            tick/0,
            spend/1,                    % +Ticks
            spend_inferences/0,
            pause/0,
            interrupt/0,
            as_conclusion/3,            % :Goal, +Inferences, -Outcome
            in_conclusion/0,
            give_up/0,
            tally/2,                    % +Key, -Value
            set_tally/2,                % +Key, +Value
            increment/1,                % +Key
            undecided/1,                % +Reason
            guarded/1                   % :Goal
          ]).
:- use_module(outcomes).

:- set_prolog_flag(optimise, true).

/** <module> The state of one lane of a search

The search of one property at one depth or size is shared among lanes, each an
engine. All lanes walk the top of the search tree, down to a frontier, and number
the nodes there alike; each goes on below its own share of them. A lane yields
after a quota of ticks, which count work and not time. So what is found, and
in which round, depends neither on the threads nor on the machine.

The state is in the engine's global variables, whose names start with `nominal_`
because the user's program runs there too. Backtracking restores

  - reserve: the part of a hypothesis's budget that is held back, so that its
    clauses come to out_of_budget/2; or `conclusion` while the conclusion runs;
  - claimed: whether the current branch is this lane's own.
*/

:- meta_predicate
    run_lane(+, 0, -),
    set_shortcut(0),
    guarded(0),
    as_conclusion(0, +, -).

%!  run_lane(+Lane, :Goal, -Answer) is det.
%
%   The goal of a lane's engine, which has been posted its first order. Lane is
%   lane(Index, Count, Depth, Frontier). It yields paused(Tallies) until its
%   Answer is done(Tallies), or stopped(Tallies) if the time is up first.

run_lane(Lane, Goal, Answer) :-
    Lane = lane(_, Count, _, _),
    statistics(inferences, Inferences),
    nb_setval(nominal_lane, Lane),
    nb_setval(nominal_tallies,
              tallies{ nodes:0, inferences:Inferences, credit:1024, gave_up:false,
                       cases:0, supported:0, undecided:0, remark:none, truncated:false,
                       found:none, best:none, witnessed:false, used:0, outputs:none,
                       derived:0, by_rank:0.5, steps:0, ticks:0
                     }),
    b_setval(nominal_reserve, 0),
    (   Count =:= 1
    ->  b_setval(nominal_claimed, true)
    ;   b_setval(nominal_claimed, false)
    ),
    catch(( take_order, \+ \+ Goal ), nominal_time_up, true),
    (   nb_current(nominal_stopped, Tallies)
    ->  Answer = stopped(Tallies)
    ;   tallies(Tallies),
        Answer = done(Tallies)
    ).

%!  interrupt is erroneous.
%
%   Stop this lane, from a signal. The program may catch the ball and go on to a
%   wrong result, so only the tallies of this moment count.

interrupt :-
    (   \+ nb_current(nominal_stopped, _),
        nb_current(nominal_tallies, Tallies)
    ->  nb_setval(nominal_stopped, Tallies)
    ;   true
    ),
    nb_setval(nominal_ticks, 0),
    throw(nominal_time_up).

% Best is the size of the smallest counterexample that any lane has found.
take_order :-
    engine_fetch(order(Quota, Best, Witnessed)),
    nb_setval(nominal_ticks, Quota),
    set_tally(best, Best),
    set_tally(witnessed, Witnessed).

tallies(Tallies) :-
    nb_getval(nominal_ticks, Left),
    set_tally(ticks, Left),
    nb_getval(nominal_tallies, Tallies).

%!  set_shortcut(:Shortcut) is det.
%
%   Shortcut succeeds if the case at hand needs no more search, though its
%   hypotheses are only partly solved.

set_shortcut(Shortcut) :-
    b_setval(nominal_shortcut, Shortcut).

%!  tally(+Key, -Value) is det.
%!  set_tally(+Key, +Value) is det.
%!  increment(+Key) is det.
%
%   Tallies survive backtracking. Of the `cases`, those are `supported` in which
%   the conclusion was shown to hold.

tally(Key, Value) :-
    nb_getval(nominal_tallies, Tallies),
    get_dict(Key, Tallies, Value).

set_tally(Key, Value) :-
    nb_getval(nominal_tallies, Tallies),
    nb_set_dict(Key, Tallies, Value).

increment(Key) :-
    nb_getval(nominal_tallies, Tallies),
    get_dict(Key, Tallies, Old),
    New is Old + 1,
    nb_set_dict(Key, Tallies, New).

%!  undecided(+Reason) is det.
%
%   Count an undecided case, and keep the first Reason other than `unknown`.

undecided(Reason) :-
    increment(undecided),
    (   Reason \== unknown,
        tally(remark, none)
    ->  copy_term_nat(Reason, Remark),
        set_tally(remark, Remark)
    ;   true
    ).

%!  guarded(:Goal) is nondet.
%
%   Filling a hole may wake a goal of the user's. If that throws, the rest of Goal is
%   one undecided case.

guarded(Goal) :-
    catch(Goal, Ball, ( ball_outcome(Ball, Outcome), undecided(Outcome), fail )).

%!  lane_depth(-Depth:positive_integer) is det.
%!  set_depth(+Depth:nonneg) is det.

lane_depth(Depth) :-
    nb_getval(nominal_lane, lane(_, _, Depth, _)).

set_depth(Depth) :-
    nb_getval(nominal_lane, Lane),
    nb_setarg(3, Lane, Depth).

%!  allowance(-Budget:nonneg) is semidet.
%
%   Start a hypothesis, unless the shortcut makes it needless. Its budget is
%   held in reserve while the frontier lies ahead or shortcuts are worth trying.

allowance(Budget) :-
    spend(1),
    lane_depth(Depth),
    All is Depth - 1,
    (   claimed,
        in_debt
    ->  Budget = All,
        b_setval(nominal_reserve, 0)
    ;   hold_back(All, Budget)
    ).

%!  out_of_budget(+Debt:negative_integer, -Budget:nonneg) is semidet.
%
%   A clause cannot pay for its calls, unless from the reserve.

out_of_budget(Debt, Budget) :-
    b_getval(nominal_reserve, Reserve),
    (   Reserve == conclusion
    ->  give_up
    ;   Left is Debt + Reserve,
        Left >= 0
    ->  lane_depth(Depth),
        Paid is Depth - Left,
        claim_after(Paid),
        checkpoint(Left, Budget)
    ;   set_tally(truncated, true),
        spend(1),
        fail
    ).

% Near the leaves a shortcut would cost more than it saves.
checkpoint(Left, Budget) :-
    (   Left < 2
    ->  b_setval(nominal_reserve, 0),
        Budget = Left
    ;   hold_back(Left, Budget)
    ).

hold_back(Left, 0) :-
    \+ ( claimed, shortcut ),
    b_setval(nominal_reserve, Left).

% Shortcuts that fail use up credit, which comes back slowly, or by success.
shortcut :-
    \+ in_debt,
    tally(credit, Credit),
    b_getval(nominal_shortcut, Shortcut),
    (   call(Shortcut)
    ->  Raised is min(Credit + 256, 4096),
        set_tally(credit, Raised)
    ;   Lowered is Credit - 64,
        set_tally(credit, Lowered),
        fail
    ).

in_debt :-
    tally(credit, Credit),
    Credit < 0,
    increment(credit).

%!  claim is semidet.
%
%   The current branch is this lane's own.

claim :-
    (   b_getval(nominal_claimed, true)
    ->  true
    ;   nb_getval(nominal_lane, lane(Index, Count, _, _)),
        tally(nodes, Node),
        increment(nodes),
        Node mod Count =:= Index,
        b_setval(nominal_claimed, true)
    ).

%!  claimed is semidet.
%
%   The branch has been claimed. Until then nothing that only this lane knows
%   may steer the search, or the lanes would number the nodes differently.

claimed :-
    b_getval(nominal_claimed, true).

%!  claim_after(+Steps:nonneg) is semidet.
%
%   Claim the branch if so many calls or splits take it past the frontier.

claim_after(Steps) :-
    nb_getval(nominal_lane, lane(_, _, _, Frontier)),
    (   Steps > Frontier
    ->  claim
    ;   true
    ).

%!  tick is det.
%!  spend_inferences is det.
%
%   Account for one case. Inferences weigh in only coarsely, because their
%   number varies a little from run to run. A ground case has no other measure,
%   and there they weigh in fully.

tick :-
    new_inferences(Inferences),
    Ticks is 4 + 100*(Inferences >> 12),
    spend(Ticks).

spend_inferences :-
    new_inferences(Inferences),
    Ticks is 1 + (Inferences >> 5),
    spend(Ticks).

new_inferences(Inferences) :-
    statistics(inferences, Now),
    tally(inferences, Before),
    set_tally(inferences, Now),
    Inferences is Now - Before.

%!  spend(+Ticks:nonneg) is det.
%!  pause is det.
%
%   Account for work, and pause if the quota is used up.

spend(Ticks) :-
    nb_getval(nominal_ticks, Left0),
    Left is Left0 - Ticks,
    nb_linkval(nominal_ticks, Left),
    (   Left > 0
    ->  true
    ;   pause
    ).

pause :-
    ( nb_current(nominal_stopped, _) -> throw(nominal_time_up) ; true ),
    tallies(Tallies),
    engine_yield(paused(Tallies)),
    take_order.

%!  as_conclusion(:Goal, +Inferences:positive_integer, -Outcome) is det.
%!  in_conclusion is semidet.
%!  give_up is failure.
%
%   As limited/3, binding nothing. If Goal fails after a branch of it gave
%   up, that refutes nothing, and Outcome is `unknown`.

as_conclusion(Goal, Inferences, Outcome) :-
    set_tally(gave_up, false),
    limited(holds(Goal), Inferences, Outcome0),
    (   Outcome0 == false,
        tally(gave_up, true)
    ->  Outcome = unknown
    ;   Outcome = Outcome0
    ).

holds(Goal) :-
    \+ \+ ( b_setval(nominal_reserve, conclusion), call(Goal) ).

in_conclusion :-
    b_getval(nominal_reserve, conclusion).

give_up :-
    set_tally(gave_up, true),
    fail.
