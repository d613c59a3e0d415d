:- module(nominal_check_lane,
          [ start_lane/2,               % +Lane, :Shortcut
            lane_report/1,              % -Report
            lane_depth/1,               % -Depth
            allowance/1,                % -Budget
            out_of_budget/2,            % +Debt, -Budget
            claim/0,
            claimed/0,
            claim_after/1,              % +Steps
            tick/0,
            spend/1,                    % +Ticks
            as_conclusion/3,            % :Goal, +Inferences, -Outcome
            in_conclusion/0,
            give_up/0,
            tally/2,                    % +Key, -Value
            set_tally/2,                % +Key, +Value
            increment/1,                % +Key
            undecided/1,                % +Reason
            limited/3,                  % :Goal, +Inferences, -Outcome
            each_limited/3              % :Goal, +Inferences, -Outcome
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).

:- set_prolog_flag(optimise, true).

/** <module> The state of one lane of a search

The search of one property at one depth is shared among lanes, each an engine.
All lanes walk the top of the search tree, down to a frontier, and number the
nodes there alike; each goes on below its own share of them. A lane yields
after a quota of ticks, which count work and not time. So what is found, and
in which round, depends neither on the threads nor on the machine.

The state is in the engine's global variables. Backtracking restores

  - reserve: the part of a hypothesis's budget that is held back, so that its
    clauses come to out_of_budget/2; or `conclusion` while the conclusion runs;
  - claimed: whether the current branch is this lane's own.
*/

:- meta_predicate
    start_lane(+, 0),
    as_conclusion(0, +, -),
    limited(0, +, -),
    each_limited(0, +, -).

%!  start_lane(+Lane, :Shortcut) is det.
%
%   Lane is lane(Index, Count, Depth, Frontier). The engine has been posted
%   its first order. Shortcut succeeds if the case at hand needs no more search,
%   though its hypotheses are only partly solved.

start_lane(Lane, Shortcut) :-
    Lane = lane(_, Count, _, _),
    statistics(inferences, Inferences),
    forall(member(Key-Value,
                  [ lane-Lane, nodes-0, inferences-Inferences, credit-1024,
                    cases-0, undecided-0, truncated-false, found-none,
                    remark-none
                  ]),
           nb_setval(Key, Value)),
    b_setval(shortcut, Shortcut),
    b_setval(reserve, 0),
    (   Count =:= 1
    ->  b_setval(claimed, true)
    ;   b_setval(claimed, false)
    ),
    take_order.

% Best is the size of the smallest counterexample that any lane has found.
take_order :-
    engine_fetch(order(Quota, Best, Witnessed)),
    nb_setval(ticks, Quota),
    nb_setval(best, Best),
    nb_setval(witnessed, Witnessed).

%!  lane_report(-Report:list) is det.
%
%   Report has a term Key(Value) for each tally that the scheduler reads.

lane_report(Report) :-
    maplist(report_item,
            [ticks, cases, undecided, truncated, witnessed, found, remark],
            Report).

report_item(Key, Item) :-
    nb_getval(Key, Value),
    Item =.. [Key, Value].

%!  tally(+Key, -Value) is det.
%!  set_tally(+Key, +Value) is det.
%!  increment(+Key) is det.
%
%   Tallies survive backtracking.

tally(Key, Value) :-
    nb_getval(Key, Value).

set_tally(Key, Value) :-
    nb_setval(Key, Value).

increment(Key) :-
    nb_getval(Key, Old),
    New is Old + 1,
    nb_linkval(Key, New).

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

%!  lane_depth(-Depth:positive_integer) is det.

lane_depth(Depth) :-
    nb_getval(lane, lane(_, _, Depth, _)).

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
        b_setval(reserve, 0)
    ;   hold_back(All, Budget)
    ).

%!  out_of_budget(+Debt:negative_integer, -Budget:nonneg) is semidet.
%
%   A clause cannot pay for its calls, unless from the reserve.

out_of_budget(Debt, Budget) :-
    b_getval(reserve, Reserve),
    (   Reserve == conclusion
    ->  give_up
    ;   Left is Debt + Reserve,
        Left >= 0
    ->  lane_depth(Depth),
        Paid is Depth - Left,
        claim_after(Paid),
        checkpoint(Left, Budget)
    ;   nb_linkval(truncated, true),
        spend(1),
        fail
    ).

% Near the leaves a shortcut would cost more than it saves.
checkpoint(Left, Budget) :-
    (   Left < 2
    ->  b_setval(reserve, 0),
        Budget = Left
    ;   hold_back(Left, Budget)
    ).

hold_back(Left, 0) :-
    \+ ( claimed, shortcut ),
    b_setval(reserve, Left).

% Shortcuts that fail use up credit, which comes back slowly, or by success.
shortcut :-
    \+ in_debt,
    nb_getval(credit, Credit),
    b_getval(shortcut, Shortcut),
    (   call(Shortcut)
    ->  Raised is min(Credit + 256, 4096),
        nb_linkval(credit, Raised)
    ;   Lowered is Credit - 64,
        nb_linkval(credit, Lowered),
        fail
    ).

in_debt :-
    nb_getval(credit, Credit),
    Credit < 0,
    increment(credit).

%!  claim is semidet.
%
%   The current branch is this lane's own.

claim :-
    (   b_getval(claimed, true)
    ->  true
    ;   nb_getval(lane, lane(Index, Count, _, _)),
        nb_getval(nodes, Node),
        increment(nodes),
        Node mod Count =:= Index,
        b_setval(claimed, true)
    ).

%!  claimed is semidet.
%
%   The branch has been claimed. Until then nothing that only this lane knows
%   may steer the search, or the lanes would number the nodes differently.

claimed :-
    b_getval(claimed, true).

%!  claim_after(+Steps:nonneg) is semidet.
%
%   Claim the branch if so many calls or splits take it past the frontier.

claim_after(Steps) :-
    nb_getval(lane, lane(_, _, _, Frontier)),
    (   Steps > Frontier
    ->  claim
    ;   true
    ).

%!  tick is det.
%
%   Account for one case. Inferences weigh in only coarsely, because
%   autoloading makes their number vary a little from run to run.

tick :-
    statistics(inferences, Now),
    nb_getval(inferences, Before),
    nb_linkval(inferences, Now),
    Ticks is 4 + 100*((Now - Before) >> 12),
    spend(Ticks).

%!  spend(+Ticks:nonneg) is det.
%
%   Account for work, and yield if the quota is used up.

spend(Ticks) :-
    nb_getval(ticks, Left0),
    Left is Left0 - Ticks,
    nb_linkval(ticks, Left),
    (   Left > 0
    ->  true
    ;   lane_report(Report),
        engine_yield(paused(Report)),
        take_order
    ).

%!  as_conclusion(:Goal, +Inferences:positive_integer, -Outcome) is det.
%!  in_conclusion is semidet.
%!  give_up is failure.
%
%   As limited/3, binding nothing. If Goal fails after a branch of it gave
%   up, that refutes nothing, and Outcome is `unknown`.

as_conclusion(Goal, Inferences, Outcome) :-
    nb_linkval(gave_up, false),
    limited(holds(Goal), Inferences, Outcome0),
    (   Outcome0 == false,
        nb_getval(gave_up, true)
    ->  Outcome = unknown
    ;   Outcome = Outcome0
    ).

holds(Goal) :-
    \+ \+ ( b_setval(reserve, conclusion), call(Goal) ).

in_conclusion :-
    b_getval(reserve, conclusion).

give_up :-
    nb_linkval(gave_up, true),
    fail.

%!  limited(:Goal, +Inferences:positive_integer, -Outcome) is det.
%!  each_limited(:Goal, +Inferences:positive_integer, -Outcome) is nondet.
%
%   Call Goal, once or for each solution. Outcome is `true`, `unknown` if it
%   took more than Inferences, the error that it raised, or for limited/3
%   `false`. A call of an undefined predicate is no outcome: it ends the run.

limited(Goal, Inferences, Outcome) :-
    (   each_limited(Goal, Inferences, Outcome0)
    ->  Outcome = Outcome0
    ;   Outcome = false
    ).

each_limited(Goal, Inferences, Outcome) :-
    catch(call_with_inference_limit(Goal, Inferences, Result),
          error(Formal, Context),
          Result = error(Formal, Context)),
    (   Result == inference_limit_exceeded
    ->  Outcome = unknown
    ;   atom(Result)
    ->  Outcome = true
    ;   Formal = existence_error(procedure, _)
    ->  throw(error(Formal, _))
    ;   Outcome = Result
    ).
