:- module(nominal_check_search,
          [ run_lane/3                  % +Search, +Lane, -Answer
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module('../../nominal').
:- use_module(confirm).
:- use_module(generators).
:- use_module(lane).
:- use_module(prepare).

:- set_prolog_flag(optimise, true).

/** <module> Search one lane of one depth for a counterexample

Each solution of the hypotheses is a case, with holes. If the conclusion can
be proved whatever fills them, the case is done. Otherwise a hole that the
conclusion looks at is split, and each part is examined in the same way. A
ground case whose conclusion fails is confirmed before it counts.
*/

%!  run_lane(+Search, +Lane, -Answer) is det.
%
%   The goal of a lane's engine, which yields paused(Report) until its Answer
%   is done(Report). A counterexample is the tally found(Size, Values).

run_lane(Search, Lane, done(Report)) :-
    start_lane(Lane, settled_early(Search)),
    forall(case(Search), ignore(examine(Search, 0))),
    lane_report(Report).

case(Search) :-
    search_data(code, Search, Code),
    search_data(local_names, Search, Locals),
    search_data(known_names, Search, Names),
    search_data(universals, Search, Universals),
    search_data(results, Search, Results),
    search_data(hypotheses, Search, Hypotheses),
    maplist(local_name, Locals),
    append(Universals, Results, Roots),
    start_generators(Code, Roots, Names),
    call(Hypotheses),
    (   tally(witnessed, true)
    ->  true
    ;   look_for_witness(Search, Roots)
    ).

local_name(Hint-Name) :-
    new_name(Hint, Name).

% A solution of inexact hypotheses does not show that they can be met.
look_for_witness(Search, Roots) :-
    lane_depth(Depth),
    (   (   search_data(exact, Search, true)
        ;   \+ \+ ( fill(Roots, Depth), tick, hypotheses_hold(Search, true) )
        )
    ->  set_tally(witnessed, true)
    ;   true
    ).

% Until the hypotheses are known to have a solution, each must be finished.
settled_early(Search) :-
    tick,
    (   \+ may_be_smallest(Search)
    ->  true
    ;   tally(witnessed, true),
        (   search_data(equation, Search, Left = Right)
        ->  Left ~== Right
        ;   prove(Search, _, true)
        ),
        increment(cases)
    ).

% Always fails in the end, leaving what it finds in the tallies.
examine(Search, Splits) :-
    tick,
    may_be_smallest(Search),
    verdict(Search, Verdict),
    (   Verdict = split(Hole)
    ->  split_hole(Hole),
        Next is Splits + 1,
        claim_after(Next),
        examine(Search, Next)
    ;   claim,
        increment(cases),
        conclude(Verdict, Search),
        fail
    ).

split_hole(names(Holes)) :-
    !,
    split_names(Holes).
split_hole(Hole) :-
    lane_depth(Depth),
    (   is_name_hole(Hole)
    ->  true
    ;   set_tally(truncated, true)
    ),
    split(Hole, Depth).

may_be_smallest(Search) :-
    tally(best, Best),
    (   ( Best == none ; \+ claimed )
    ->  true
    ;   case_size(Search, Size),
        Size < Best
    ).

case_size(Search, Size) :-
    search_data(universals, Search, Universals),
    survey(Universals, Survey),
    survey_size(Survey, Size).

conclude(true, _) => true.
conclude(false, Search) => refute(Search).
conclude(Outcome, _) => undecided(Outcome).

%   verdict(+Search, -Verdict) is det.
%
%   Verdict is split(Hole), split(names(Holes)), or an outcome of limited/3
%   for every instance.

verdict(Search, Verdict) :-
    search_data(equation, Search, Left = Right),
    Left ~== Right,
    !,
    Verdict = true.
verdict(Search, Verdict) :-
    prove(Search, Holes, Outcome),
    (   Outcome == true
    ->  Verdict = true
    ;   Holes == []
    ->  ground_verdict(Outcome, Search, Verdict)
    ;   loses_answers(Search)
    ->  Verdict = lost_answer
    ;   include(can_split, Holes, Splittable),
        search_data(conclusion, Search, Conclusion),
        open_verdict(Outcome, Conclusion, Splittable, Verdict)
    ).

% Try to prove the conclusion for whatever fills its Holes.
prove(Search, Holes, Outcome) :-
    search_data(subjects, Search, Subjects),
    (   ground(Subjects)
    ->  Survey = []
    ;   survey(Subjects, Survey)
    ),
    survey_holes(Survey, Holes),
    (   search_data(conclusion, Search, bounded(Budget, Goal))
    ->  bounded_outcome(general_proof(Survey, Holes, Budget, Goal), Outcome)
    ;   Outcome = unknown
    ).

% Once resolution has lost an answer, it will lose many. Showing that the
% conclusion is true all the same saves confirming each instance.
loses_answers(Search) :-
    tally(remark, lost_answer),
    claimed,
    search_data(pure_conclusion, Search, true),
    search_data(subjects, Search, Subjects),
    survey(Subjects, Survey),
    survey_holes(Survey, Holes),
    search_data(complete_conclusion, Search, Goal),
    case_terms(Search, Case),
    complete_outcome(( generalise(Survey, Holes), Goal ), Case, true).

general_proof(Survey, Holes, Budget, Goal) :-
    generalise(Survey, Holes),
    run_bounded(Budget, Goal).

run_bounded(Budget, Goal) :-
    lane_depth(Depth),
    Budget is 3*Depth + 10,
    call(Goal).

bounded_outcome(Goal, Outcome) :-
    patience(Inferences),
    as_conclusion(Goal, Inferences, Outcome).

% A conclusion that loops must not cost the full limit in every case.
patience(Inferences) :-
    tally(undecided, Undecided),
    (   ( Undecided < 20 ; \+ claimed )
    ->  Inferences = 200_000
    ;   Inferences = 2_000
    ).

ground_verdict(false, _, Verdict) =>
    Verdict = false.
ground_verdict(_, Search, Verdict) =>
    search_data(real_conclusion, Search, Goal),
    patience(Inferences),
    limited(\+ \+ Goal, Inferences, Verdict).

% The conclusion, run with the holes as variables, shows which it looks at.
open_verdict(_, _, [], Verdict) =>
    Verdict = no_generator.
open_verdict(error(_, _), _, Holes, Verdict),
        include(is_name_hole, Holes, Names),
        Names \== [] =>
    Verdict = split(names(Names)).
open_verdict(_, none, [Hole|_], Verdict) =>
    Verdict = split(Hole).
open_verdict(_, bounded(Budget, Goal), Holes, Verdict) =>
    Demand = demand(0),
    bounded_outcome(( run_bounded(Budget, Goal), note_demand(Holes, Demand) ), Outcome),
    (   Outcome == false
    ->  Verdict = false
    ;   arg(1, Demand, Index),
        (   nth1(Index, Holes, Hole)
        ;   member(Hole, Holes), is_name_hole(Hole)
        ;   Holes = [Hole|_]
        )
    ->  Verdict = split(Hole)
    ).

note_demand(Holes, Demand) :-
    (   nth1(Index, Holes, hole(Term, _, _)),
        nonvar(Term)
    ->  nb_setarg(1, Demand, Index)
    ;   true
    ).

% The conclusion fails in every instance: find the smallest that is real.
refute(Search) :-
    search_data(universals, Search, Universals),
    search_data(results, Search, Results),
    append(Universals, Results, Roots),
    survey(Roots, Survey),
    names_have_one_sort(Survey),
    survey_holes(Survey, Holes),
    (   Holes \== [],
        loses_answers(Search)
    ->  undecided(lost_answer)
    ;   member(Hole, Holes),
        can_split(Hole)
    ->  split_hole(Hole),
        tick,
        may_be_smallest(Search),
        refute(Search)
    ;   Holes == []
    ->  confirm(Search)
    ;   undecided(no_generator)
    ).

confirm(Search) :-
    spend(100),                         % what two complete runs tend to cost
    hypotheses_hold(Search, Assumed),
    (   Assumed == true
    ->  conclusion_holds(Search, Concluded),
        (   Concluded == false
        ->  record_counterexample(Search)
        ;   Concluded == true
        ->  true
        ;   undecided(Concluded)
        )
    ;   Assumed == false
    ->  true
    ;   undecided(Assumed)
    ).

% Results are computed afresh, since a predicate with a cut may accept a
% result that it would never give.
hypotheses_hold(Search, Outcome) :-
    search_data(complete_hypotheses, Search, Computed-Goal),
    search_data(results, Search, Roots),
    pairs_keys(Roots, Results),
    case_terms(Search, Case),
    complete_outcome((Goal, Computed ~= Results), Case, Outcome0),
    (   Outcome0 == unknown,
        search_data(exact, Search, true)
    ->  Outcome = true                  % the search has found a derivation
    ;   Outcome = Outcome0
    ).

conclusion_holds(Search, Outcome) :-
    search_data(real_conclusion, Search, Real),
    limited(\+ \+ Real, 1_000_000, Outcome0),
    (   Outcome0 == false
    ->  search_data(complete_conclusion, Search, Goal),
        case_terms(Search, Case),
        complete_outcome(Goal, Case, Outcome1),
        (   Outcome1 == true
        ->  Outcome = lost_answer
        ;   Outcome = Outcome1
        )
    ;   Outcome = Outcome0
    ).

case_terms(Search, Locals-Values-Results) :-
    search_data(local_names, Search, Names),
    search_data(universals, Search, Universals),
    search_data(results, Search, Roots),
    pairs_values(Names, Locals),
    pairs_keys(Universals, Values),
    pairs_keys(Roots, Results).

% Local names come first, so that they keep their spelling.
record_counterexample(Search) :-
    case_size(Search, Size),
    case_terms(Search, Locals-Values0-_),
    readable_names(Locals-Values0, _-Values),
    set_tally(found, found(Size, Values)),
    set_tally(witnessed, true),
    set_tally(best, Size).
