:- module(nominal_check_derivations,
          [ start_derivations/1,        % +Code
            compile_derivation/3,       % +Code, +Steps, -Derivation
            derive/3                    % +Derivation, +Style, +Size
          ]).
:- encoding(utf8).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [map_list_to_pairs/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../nominal', [new_name/2]).
:- use_module(bounded).
:- use_module(generators).
:- use_module(ground_terms).
:- use_module(lane).
:- use_module(outcomes).
:- use_module(relations).
:- use_module(sort_tables).

:- set_prolog_flag(optimise, true).

/** <module> Derive the hypotheses at random

After Fetscher, Claessen, Pałka, Hughes and Findler, "Making Random Judgments":
resolve goals with clauses in random order, and start again rather than backtrack
for long. The result is only a candidate, so cuts may be ignored.

A goal is *guided* once the argument that its clauses take apart is bound. Guided
goals run first, and so refuse a bad choice at once. Of the others, that of the
highest *rank* runs, which reaches the most relations. So typing chooses a term,
subtyping its annotations, and well-formedness only what is still open. The order
written suits an algorithm better, so each is used as often as it has succeeded of late.

A goal is call(Key, Arguments), or prolog(Roots, Goal) which waits for ground Roots.
In the module Code, a relation or disjunction has a number Key and

  - judgement(Key, Source, Rank, Position): the argument that guides it, or 0
  - candidate(Key, Skeleton, Number, Growth, Role): its clauses, how many of their
    goals recurse, and whether they are for a `name`, an `abs` or `other`
  - unfold(Number, Arguments, Goals): runs the head and constraints of a clause
*/

%!  start_derivations(+Code) is det.

start_derivations(Code) :-
    dynamic([Code:judgement/4, Code:candidate/5, Code:unfold/3, Code:keyed/2]).

%!  compile_derivation(+Code, +Steps, -Derivation) is det.
%
%   The relations of Steps must have their bounded versions.

compile_derivation(Code, Steps, derivation(Code, Goal)) :-
    branches_goal(Code, 0, [Steps], Goal).

branches_goal(Code, Rank, Branches, call(Key, Arguments)) :-
    term_variables(Branches, Arguments),
    new_key(Code, branches, Key),
    assertz(Code:judgement(Key, branches, Rank, 0)),
    forall(member(Steps, Branches), compile_clause(Code, Key, Rank, Arguments, [], Steps)).

new_key(Code, Source, Key) :-
    predicate_property(Code:keyed(_, _), number_of_clauses(Key)),
    assertz(Code:keyed(Source, Key)).

relation_key(Code, Relation, Key) :-
    (   Code:keyed(Relation, Key)
    ->  true
    ;   new_key(Code, Relation, Key),
        reachable(Code, [call(Relation, [])], Features),
        aggregate_all(count, member(calls(_), Features), Rank),
        findall(Rule-Steps, relation_steps(Relation, Rule, Steps), Clauses),
        guiding_position(Clauses, Position),
        assertz(Code:judgement(Key, Relation, Rank, Position)),
        forall(member(rule(Head, _, Names)-Steps, Clauses),
               (   Head =.. [_|Arguments],
                   compile_clause(Code, Key, Rank, Arguments, Names, Steps)
               ))
    ).

% The first in which most heads have a constructor, or 0 if there is nothing to choose.
guiding_position(Clauses, Best) :-
    findall(Position,
            ( member(rule(Head, _, _)-_, Clauses),
              compound(Head),
              arg(Position, Head, Argument),
              nonvar(Argument)
            ),
            All),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    sort(2, @>=, Counts, Ranked),
    ( Clauses = [_, _|_], Ranked = [Best-_|_] -> true ; Best = 0 ).

compile_clause(Code, Key, Rank, Arguments, Names, Steps) :-
    convlist(step_constraint, Steps, Constraints),
    convlist(step_goal(Code, Rank), Steps, Goals),
    include(recurses(Code, Rank), Goals, Recursive),
    length(Recursive, Growth),
    predicate_property(Code:candidate(_, _, _, _, _), number_of_clauses(Number)),
    head_skeleton(Arguments, Skeleton),
    ( member(Term, Skeleton), role(Code, Term, Role) -> true ; Role = other ),
    assertz(Code:candidate(Key, Skeleton, Number, Growth, Role)),
    append(Constraints, [system:(Result = Goals)], All),
    conjunction(All, Body),
    add_rule(Code, nominal, rule(unfold(Number, Arguments, Result), Body, Names)).

role(Code, Term, Role) :-
    compound(Term),
    Code:shape(_, Term, _, Parts, _),
    member(_-Key, Parts),
    Code:kind(Key, Role),
    ( Role == abs ; Role == name, Parts = [_] ).

step_constraint(constraint(Goal), Goal).
step_constraint(declares(Name), nominal_check_derivations:declare(Name)).
step_constraint(substitution(_, _, Goal), Goal).

:- public declare/1.

% Freshness goals between unknown names are slow, and mostly end in a new name.
declare(Name) :-
    ( var(Name), random(16) > 0 -> new_name(a, Name) ; true ).

step_goal(Code, _, call(Relation, Arguments), call(Key, Arguments)) :-
    relation_key(Code, Relation, Key).
step_goal(Code, Rank, either(Left, Right), Goal) :-
    branches_goal(Code, Rank, [Left, Right], Goal).
step_goal(Code, _, test(Module, Test, Inputs), test(Inputs, Goal)) :-
    compile_goal(Code, Module, Test, Goal).
step_goal(Code, Rank, opaque(Module, Opaque, Inputs), Goal) :-
    (   list_relation(Module, Opaque, Relation)
    ->  Opaque =.. [_|Arguments],
        step_goal(Code, Rank, call(Relation, Arguments), Goal)
    ;   maplist(input_root(Code), Inputs, Roots),
        compile_goal(Code, Module, Opaque, Compiled),
        Goal = prolog(Roots, Compiled)
    ).

recurses(Code, Rank, call(Key, _)) :-
    Code:judgement(Key, Source, Rank, _),
    (   Source == branches
    ->  once(( Code:candidate(Key, _, _, Growth, _), Growth > 0 ))
    ;   true
    ).

%!  derive(+Derivation, +Style, +Size:nonneg) is semidet.
%
%   Bind the variables of the hypotheses, perhaps to terms with holes, by
%   about Size choices of a recursive clause. The tally `steps` counts the work.

derive(derivation(Code, Goal), Style, Size) :-
    Steps is 600 + 100*Size,
    tally(derived, Derived),
    tally(by_rank, Share0),
    ( random_float < 0.15 + 0.7*Share0 -> Order = rank ; Order = written ),
    Run = run(Code, Style, Steps, Derived, Order),
    task(Code, Goal, Size, Task),
    limited(solve([Task], Run), 500_000, Outcome),
    Run = run(_, _, Left, Used, _),
    tally(steps, Before),
    After is Before + Steps - Left,
    set_tally(steps, After),
    Outcome == true,
    Left > 0,
    set_tally(derived, Used),
    ( Order == rank -> Share is 0.95*Share0 + 0.05 ; Share is 0.95*Share0 ),
    set_tally(by_rank, Share).

% A task is task(Rank, Guide, Size, Goal).
task(Code, Goal, Size, task(Rank, Guide, Size, Goal)) :-
    (   Goal = call(Key, Arguments)
    ->  Code:judgement(Key, _, Rank, Position),
        ( nth1(Position, Arguments, Guide) -> true ; Guide = none )
    ;   arg(1, Goal, Guide),
        ( Goal = test(_, _) -> Rank = -2 ; Rank = -1 )
    ).

% Without steps left, it succeeds so as to leave all choice points behind. A dead
% end costs several steps.
solve(Tasks0, Run) :-
    (   ( Tasks0 == [] ; arg(3, Run, Steps), Steps =< 0 )
    ->  true
    ;   arg(5, Run, Order),
        next_task(Order, Tasks0, Before, Task, After),
        ( is_guided(Task) -> Cost = 0 ; Cost = 1 ),
        Task = task(Own, _, Size, Goal),
        (   expand(Goal, Own, Size, Cost, Run, Subtasks)
        *-> use_steps(Run, 2),
            append([Before, Subtasks, After], Tasks),
            solve(Tasks, Run)
        ;   use_steps(Run, 20),
            fail
        )
    ).

use_steps(Run, Count) :-
    arg(3, Run, Steps0),
    Steps is Steps0 - Count,
    nb_setarg(3, Run, Steps).

next_task(Order, Tasks, Before, Task, After) :-
    (   append(Before, [Task|After], Tasks),
        ( is_guided(Task) ; Order == written, arg(1, Task, Rank), Rank >= -1 )
    ->  true
    ;   foldl(higher_rank, Tasks, -2, Highest),
        Task = task(Highest, _, _, _),
        once(append(Before, [Task|After], Tasks))
    ).

is_guided(task(Rank, Guide, _, _)) :-
    ( Rank >= 0 -> nonvar(Guide) ; ground(Guide) ).

higher_rank(task(Rank, _, _, _), Highest0, Highest) :-
    Highest is max(Rank, Highest0).

expand(test(Inputs, Goal), _, _, _, _, []) :-
    ( ground(Inputs) -> once(Goal) ; true ).
expand(prolog(Roots, Goal), _, Size, Cost, run(_, Style, _, _, _), []) :-
    Tries is 1 + 3*Cost,
    survey(Roots, Survey),
    survey_holes(Survey, Holes),
    ( maplist(can_split, Holes) -> Sorted = Roots ; tied_roots(Roots, Sorted) ),
    own_leaves(Roots, Leaves),
    between(1, Tries, _),
    fill_random(Style, Size, Leaves),
    fill_random(Style, Size, Sorted),
    limit(8, Goal).
expand(call(Key, Arguments), Rank, Size, Cost, Run, Tasks) :-
    Run = run(Code, Style, _, Used0, _),
    findall(Number-Growth-Role, Code:candidate(Key, Arguments, Number, Growth, Role),
            Candidates),
    (   Candidates = [Number-Growth-_]
    ->  true
    ;   map_list_to_pairs(turn(Style, Used0, Size, Cost), Candidates, Pairs),
        keysort(Pairs, Ordered),
        member(_-(Number-Growth-_), Ordered)
    ),
    ( Growth*Cost =:= 0 -> true ; Size > -4 ),
    Code:unfold(Number, Arguments, Goals),
    Used is Used0 \/ 1 << Number,
    setarg(4, Run, Used),
    Rest is Size - Cost,
    length(Recursive, Growth),
    random_shares(Rest, Recursive, Shares),
    foldl(subtask(Code, Rank, Growth, Size), Goals, Tasks, Shares, _).

% Sorting by this gives a weighted random order. A clause weighs more if no derivation
% has used it, or if it uses a variable, as most bugs need. One that recurses weighs
% little once the size is used up, but a binder may then supply the missing variable.
turn(Style, Used, Size, Cost, Number-Growth-Role, Turn) :-
    (   Role == name
    ->  Weight0 = 3
    ;   Size > 0
    ->  ( Growth*Cost > 0 -> Weight0 = 3 ; Weight0 = 1 )
    ;   Role == abs
    ->  Weight0 is 0.5 ** (3*Cost*Growth)
    ;   Weight0 is 0.5 ** ((5*Cost + 1 - Size) * Growth)
    ),
    (   getbit(Used, Number) =:= 0
    ->  Weight is 3*Weight0
    ;   favoured(Style, Number)
    ->  Weight = Weight0
    ;   Weight is Weight0 / 4
    ),
    Turn is -log(random_float) / (Weight + 1.0e-9).

subtask(Code, Rank, Growth, Size, Goal, Task, Shares0, Shares) :-
    (   Shares0 = [Share|Shares],
        recurses(Code, Rank, Goal)
    ->  true
    ;   Shares = Shares0,
        (   Growth =:= 0
        ->  Share is round(Size * sqrt(random_float))
        ;   Share is floor(4 * random_float ** 2)
        )
    ),
    task(Code, Goal, Share, Task).
