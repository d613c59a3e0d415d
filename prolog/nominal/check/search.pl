:- module(nominal_check_search,
          [ search_depth/1              % +Search
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../nominal').
:- use_module(complete).
:- use_module(confirm).
:- use_module(generators).
:- use_module(lane).
:- use_module(outcomes).
:- use_module(prepare).

:- set_prolog_flag(optimise, true).

/** <module> Search one lane of one depth for a counterexample

Each solution of the hypotheses is a case, with holes. If the conclusion can
be proved whatever fills them, the case is done. Otherwise a hole that the
conclusion looks at is split, and each part is examined in the same way. A
ground case whose conclusion fails is confirmed before it counts.
*/

%!  search_depth(+Search) is det.
%
%   Search this lane's share of its depth, leaving the results in the tallies.

search_depth(Search) :-
    forall(case(Search), ignore(guarded(examine(Search, 0)))).

case(Search) :-
    start_case(Search, Roots),
    set_shortcut(settled_early(Search)),
    search_data(hypotheses, Search, Hypotheses),
    call(Hypotheses),
    (   tally(witnessed, true)
    ->  true
    ;   look_for_witness(Search, Roots)
    ).

% A solution of inexact hypotheses does not show that they can be met.
look_for_witness(Search, Roots) :-
    lane_depth(Depth),
    (   (   search_data(exact, Search, true)
        ;   \+ \+ ( fill(Roots, Depth), tick, hypotheses_hold(Search, false, true) )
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
        search_data(coverage, Search, false),
        (   search_data(equation, Search, Left = Right)
        ->  Left ~== Right
        ;   prove(Search, _, true)
        ),
        increment(cases),
        increment(supported)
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

conclude(true, Search) =>
    increment(supported),
    (   search_data(coverage, Search, true),
        search_data(roots, Search, Roots),
        limit(8, fill(Roots, 0)),
        tick,
        cover(Search)
    ->  true
    ;   true
    ).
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
    b_setval(nominal_provisos, required),
    certainly(run_bounded(Budget, Goal), give_up).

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
    certain_outcome(Goal, Inferences, Verdict).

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
    search_data(roots, Search, Roots),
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
    ->  spend(100),                     % what two complete runs tend to cost
        search_data(exact, Search, Derived),
        confirm(Search, Derived)
    ;   undecided(no_generator)
    ).
