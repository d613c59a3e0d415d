:- module(nominal_check_solutions,
          [ smallest_solutions/1,       % :Goal
            random_solutions/3          % :Goal, +Size, +Seed
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nb_set)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../../nominal').
:- use_module(cases, [random_instance/2]).
:- use_module(confirm).
:- use_module(generators).
:- use_module(lane).
:- use_module(prepare).
:- use_module(scopes).
:- use_module(workers, [local_state/1]).

/** <module> The search's generators, for a goal of the user's

The goal is compiled as the hypotheses of a property, and solved in one lane.
*/

:- meta_predicate
    smallest_solutions(0),
    random_solutions(0, +, +).

%!  smallest_solutions(:Goal) is nondet.
%!  random_solutions(:Goal, +Size:nonneg, +Seed:integer) is nondet.

smallest_solutions(Goal) :-
    solutions(Goal, 1, smallest).

random_solutions(Goal, Size, Seed) :-
    solutions(Goal, inf, at_random(Size, Seed)).

solutions(Module:Goal, Depth, Solver) :-
    term_variables(Goal, Variables),
    copy_term_nat(Variables-Goal, Copies-Copy),
    foldl(binding, Copies, Bindings, 1, _),
    scoped_property(property(goal, Depth, Module, rule(true, Copy, []),
                             [variable_names(Bindings), open_sorts(true)]),
                    Property),
    Property = property(_, _, _, _, [variable_names(Kept)|_]),
    maplist(original(Variables), Kept, Originals),
    local_state(State),
    with_code(Code,
              (   compile_search(Code, [], Property, Search),
                  Solve = ( maplist(call, State),
                            run_lane(lane(0, 1, 1, 1), serve(Solver, Search, Originals), Last)
                          ),
                  setup_call_cleanup(engine_create(Last, Solve, Engine),
                                     answer(Engine, Values),
                                     engine_destroy(Engine))
              )),
    Originals ~= Values.

binding(Copy, Number=Copy, Number, Next) :-
    Next is Number + 1.

original(Variables, Number=_, Variable) :-
    nth1(Number, Variables, Variable).

% The pauses let this thread see its signals.
answer(Engine, Values) :-
    repeat,
    engine_post(Engine, order(10_000, none, true), Answer),
    (   Answer = done(_)
    ->  !,
        fail
    ;   Answer = solution(Values)
    ).

serve(Solver, Search, Values) :-
    start_case(Search, Roots),
    forall(( pairs_keys(Roots, Values), call(Solver, Search, Roots) ),
           ( engine_yield(solution(Values)), engine_fetch(_) )).

% Steps that are not exact give candidates: made ground, checked, and told apart by a set.
% An exception may come from a false one, so it waits until there are no more.
smallest(Search, Roots) :-
    search_data(whole_hypotheses, Search, bounded(Budget, Left, Goal)),
    empty_nb_set(Seen),
    between(0, inf, Budget),
    (   Budget > 0,
        tally(truncated, false)
    ->  !,
        tally(remark, Remark),
        ( Remark = error(_, _) -> throw(Remark) ; Remark = thrown(Ball), throw(Ball) )
    ;   set_tally(truncated, false),
        set_depth(Budget),
        b_setval(nominal_provisos, met),
        call(Goal),
        (   search_data(exact, Search, true)
        ->  Left =:= 0,
            \+ ( b_getval(nominal_provisos, unmet),
                 once(fill(Roots, 0)),
                 hypotheses_hold(Search, true, false)
               )
        ;   real_solution(Search, Roots, Budget, Seen)
        )
    ).

real_solution(Search, Roots, Budget, Seen) :-
    ( ground(Roots) -> true ; set_tally(truncated, true) ),
    fill(Roots, Budget),
    tick,
    term_attvars(Roots, Open),
    maplist(without_tests, Open),
    search_data(uncut, Search, Derived),
    hypotheses_hold(Search, Derived, true),
    copy_term_nat(Roots, Plain),
    alpha_canonical(Plain, Canonical),
    readable_names(Canonical, Key),
    add_nb_set(Key, Seen, true).

without_tests(Variable) :-
    del_attr(Variable, when).

% A size that no solution has is given up by degrees, and at last the goal.
at_random(Size, Seed, Search, Roots) :-
    set_random(seed(Seed)),
    repeat,
    (   between(0, 2000, Try),
        spend_inferences,
        Aim is random(min(Size, 2000 - Try) + 1),
        random_instance(Search, Aim),
        solution_size(Roots, Found),
        abs(Found - Size) =< Size * (0.25 + Try/100) + Try // 50
    ->  true
    ;   !,
        fail
    ).

solution_size(Roots, Size) :-
    (   roots_size(Roots, Size),
        Size > 0
    ->  true
    ;   aggregate_all(count,            % without sorts, every compound counts
                      ( member(Term-_, Roots), sub_term(Part, Term), compound(Part) ),
                      Size)
    ).
