:- module(nominal_check_bounded,
          [ start_code/1,               % +Code
            compile_hypotheses/4,       % +Code, +Variables, +Steps, -Goal
            compile_bounded/5,          % +Code, +Variables, +Steps, ?Budgets, -Goal
            compile_goal/4,             % +Code, +Module, +Body, -Goal
            add_rule/3,                 % +Code, +Module, +Rule
            input_root/3,               % +Code, +Input, -Root
            conjunction/2,              % +Goals, -Conjunction
            reachable/3                 % +Code, +Steps, -Features
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets), [ord_add_element/3, ord_memberchk/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(library(when), [when/2]).
:- use_module('../compiler/clause', [rule_clause/3]).
:- use_module(generators).
:- use_module(lane).
:- use_module(last_argument).
:- use_module(outcomes).
:- use_module(relations).
:- use_module(sort_tables).
:- use_module(substitution, []).

/** <module> Compile bounded versions of relations

The bounded version of a relation has two more arguments: the number of calls
that its derivation may still make, before and after. A clause pays for all
its calls before it makes the first, so no derivation is started that cannot
be finished.

The clauses go into a module Code that lasts for one run. There
feature(Relation, Feature) records what each relation's own clauses contain:
calls(Relation), `impure`, `relaxed` or `makes_names`.
*/

%!  start_code(+Code) is det.

start_code(Code) :-
    dynamic([Code:compiled/2, Code:feature/2, Code:goal/1]),
    start_sort_tables(Code).

%!  compile_hypotheses(+Code, +Variables, +Steps, -Goal) is det.
%
%   Goal runs Steps, giving each call the depth of the lane as its budget.

compile_hypotheses(Code, Variables, Steps, Code:Head) :-
    new_head(Code, Variables, Head),
    maplist(hypothesis(Code), Steps, Goals),
    conjunction(Goals, Body),
    add_rule(Code, nominal, rule(Head, Body, [])).

hypothesis(Code, either(Left, Right), Goal) =>
    compile_hypotheses(Code, Left, Left, LeftGoal),
    compile_hypotheses(Code, Right, Right, RightGoal),
    Goal = (LeftGoal ; RightGoal).
hypothesis(Code, call(Relation, Arguments), Goal) =>
    step_goal(Code, call(Relation, Arguments), Call, Budget, _),
    Goal = (nominal_check_lane:allowance(Budget), Call).
hypothesis(Code, Step, Goal) =>
    step_goal(Code, Step, Goal, _, _).

%!  compile_bounded(+Code, +Variables, +Steps, ?Budgets:pair, -Goal) is det.
%
%   Budgets is Budget-Left. Goal runs Steps within Budget calls in all.

compile_bounded(Code, Variables, Steps, Budget-Left, Code:Head) :-
    branch(Code, Steps, Body, Budget, Left),
    new_head(Code, [Budget, Left|Variables], Head),
    add_rule(Code, nominal, rule(Head, Body, [])).

%!  compile_goal(+Code, +Module, +Body, -Goal) is det.
%
%   Goal runs Body as a nominal clause of Module would, with no bound.

compile_goal(Code, Module, Body, Code:Head) :-
    new_head(Code, Body, Head),
    add_rule(Code, Module, rule(Head, Body, [])).

new_head(Code, Term, Head) :-
    predicate_property(Code:goal(_), number_of_clauses(Number)),
    atom_concat(goal_, Number, Name),
    assertz(Code:goal(Name)),
    term_variables(Term, Variables),
    Head =.. [Name|Variables].

%!  add_rule(+Code, +Module, +Rule) is det.
%
%   Add Rule to Code, with a body that runs in Module.

add_rule(Code, Module, Rule) :-
    compiled_clause(Module, Rule, Head, Body),
    assertz(Code:(Head :- Module:Body)).

compiled_clause(Module, Rule, Head, Body) :-
    rule_clause(Module, Rule, Clause),
    (   Clause = (Head :- Body)
    ->  true
    ;   Head = Clause,
        Body = true
    ).

%!  conjunction(+Goals:list, -Conjunction) is det.

conjunction(Goals, Conjunction) :-
    (   Goals == []
    ->  Conjunction = true
    ;   comma_list(Conjunction, Goals)
    ).

% The name of a relation's bounded version, compiled when first asked for.
bounded_name(Code, Relation, Name) :-
    (   Code:compiled(Relation, Name)
    ->  true
    ;   Relation = relation(_, Home, Functor/Arity),
        format(atom(Name), '~q:~q', [Home, Functor]),
        assertz(Code:compiled(Relation, Name)),
        BoundedArity is Arity + 2,
        dynamic(Code:Name/BoundedArity),
        forall(relation_steps(Relation, Rule, Steps),
               compile_rule(Code, Relation, Name, Rule, Steps))
    ).

compile_rule(Code, Relation, Name, rule(Source, _, Names), Steps) :-
    forall(steps_feature(Steps, Feature), assertz(Code:feature(Relation, Feature))),
    Source =.. [_|Arguments],
    bounded_goal(Name, Arguments, Budget0, Budget, Head0),
    branch(Code, Steps, Body0, Budget0, Left),
    (   Left == Budget0
    ->  % A variable twice in the head would be compiled to a call of ~=.
        compiled_clause(nominal, rule(Head0, Body0, Names), Head, Body),
        Head =.. Parts,
        reverse(Parts, [Same, Same|_])
    ;   Left = Budget,
        compiled_clause(nominal, rule(Head0, Body0, Names), Head, Body)
    ),
    assertz(Code:(Head :- nominal:Body)).

bounded_goal(Name, Arguments, Budget0, Budget, Goal) :-
    append(Arguments, [Budget0, Budget], All),
    Goal =.. [Name|All].

branch(Code, Steps, Goal, Budget0, Budget) :-
    aggregate_all(count,                % maplist/N pays only for the elements
                  ( member(call(relation(Origin, _, _), _), Steps), Origin \= maplist(_, _) ),
                  Calls),
    foldl(step_goal(Code), Steps, Goals, Paid, Budget),
    (   Calls =:= 0
    ->  Paid = Budget0,
        conjunction(Goals, Goal)
    ;   Payment = (   Budget0 >= Calls
                  ->  Paid is Budget0 - Calls
                  ;   Debt is Budget0 - Calls,
                      nominal_check_lane:out_of_budget(Debt, Paid)
                  ),
        conjunction([Payment|Goals], Goal)
    ).

step_goal(_, constraint(Goal), Goal, Budget, Budget).
step_goal(_, declares(_), true, Budget, Budget).
step_goal(_, relaxed, true, Budget, Budget).
step_goal(_, impure, true, Budget, Budget).
step_goal(Code, proviso(Module, Condition), nominal_check_bounded:provided(Goal), Budget, Budget) :-
    compile_goal(Code, Module, Condition, Goal).
step_goal(Code, call(Relation, Arguments), Code:Goal, Budget0, Budget) :-
    bounded_name(Code, Relation, Name),
    bounded_goal(Name, Arguments, Budget0, Budget, Goal).
step_goal(Code, either(Left, Right), Goal, Budget0, Budget) :-
    branch(Code, Left, LeftGoal, Budget0, AfterLeft),
    branch(Code, Right, RightGoal, Budget0, AfterRight),
    Goal = ( LeftGoal, Budget is AfterLeft ; RightGoal, Budget is AfterRight ).
step_goal(Code, test(Module, Test, Inputs),
          nominal_check_bounded:run_test(Inputs, Goal), Budget, Budget) :-
    compile_goal(Code, Module, Test, Goal).
step_goal(Code, opaque(Module, Opaque, Inputs),
          nominal_check_bounded:run_opaque(Roots, Suspect, Goal), Budget, Budget) :-
    ( may_test_last(Module, Opaque) -> Suspect = true ; Suspect = none ),
    maplist(input_root(Code), Inputs, Roots),
    compile_goal(Code, Module, Opaque, Goal).
step_goal(Code, substitution(Name, Inputs, Substitution),
          nominal_check_substitution:run_substitution(Root, Roots, Substitution),
          Budget, Budget) :-
    maplist(input_root(Code), [Name|Inputs], [Root|Roots]).

%!  input_root(+Code, +Input:pair, -Root:pair) is det.

input_root(Code, Variable-Sort, Variable-Key) :-
    sort_key(Code, Sort, Key).

steps_feature(Steps, Feature) :-
    step(Steps, Step),
    step_feature(Step, Feature).

step_feature(call(Relation, _), calls(Relation)).
step_feature(test(_, _, _), impure).
step_feature(opaque(_, _, _), impure).
step_feature(substitution(_, _, _), impure).
step_feature(impure, impure).
step_feature(relaxed, impure).
step_feature(relaxed, relaxed).
step_feature(constraint(nominal:Goal), makes_names) :- functor(Goal, new_name, _).
step_feature(opaque(_, _, _), makes_names).
step_feature(call(relation(_, Home, Name/Arity), _), makes_names) :-
    functor(Head, Name, Arity),
    predicate_property(Home:Head, tabled).

%!  reachable(+Code, +Steps, -Features:ordset) is det.
%
%   The features of Steps, which are compiled, and of all that they call.

reachable(Code, Steps, Features) :-
    findall(Feature, steps_feature(Steps, Feature), Own),
    closure(Own, Code, [], Features).

closure([], _, Features, Features).
closure([Feature|Agenda0], Code, Seen0, Features) :-
    (   ord_memberchk(Feature, Seen0)
    ->  closure(Agenda0, Code, Seen0, Features)
    ;   findall(Next, ( Feature = calls(Relation), Code:feature(Relation, Next) ),
                Agenda, Agenda0),
        ord_add_element(Seen0, Feature, Seen),
        closure(Agenda, Code, Seen, Features)
    ).

:- public provided/1, run_test/2, run_opaque/3.

% A solution too many is harmless to a search for cases. Who minds sets the global variable.
provided(Goal) :-
    (   nb_current(nominal_provisos, Provisos),
        memberchk(Provisos, [required, met]),
        \+ Goal
    ->  ( Provisos == required -> give_up ; b_setval(nominal_provisos, unmet) )
    ;   true
    ).

% In a hypothesis a test waits for its inputs, and lets pass what it cannot
% decide: every counterexample is confirmed later.
run_test(Inputs, Goal) :-
    (   in_conclusion
    ->  run_if_concrete(Inputs, Goal)
    ;   when(ground(Inputs), may_pass(Inputs, Goal))
    ).

may_pass(Inputs, Goal) :-
    (   general_term(Inputs, _)
    ->  true
    ;   limited(\+ Goal, 100_000, Outcome),
        Outcome \== true
    ).

run_opaque(Roots, Suspect, Goal) :-
    (   in_conclusion
    ->  run_if_concrete(Roots, Goal)
    ;   own_leaves(Roots, Leaves),
        generate(Leaves),
        generate(Roots),
        tied_roots(Roots, Unsorted),
        generate(Unsorted),
        answers(Suspect, Goal)
    ).

generate(Roots) :-
    (   ground(Roots)
    ->  true
    ;   set_tally(truncated, true),
        lane_depth(Depth),
        fill(Roots, Depth),
        tick
    ).

% A goal may be a test of its last argument if it is Suspect, or does not settle it, as
% subset/2 does not. Its answers then miss some values, so those are generated too.
answers(Suspect, Goal) :-
    Doubt = doubt(Suspect),
    (   own_answer(Goal, Doubt)
    ;   Doubt = doubt(Outcome),
        Outcome \== none,
        (   tied_roots(Goal, Open),
            Open \== []
        ->  generate(Open),
            answers(none, Goal)
        ;   Outcome \== true,
            tick,
            claim,
            undecided(Outcome),
            fail
        )
    ).

own_answer(Goal, Doubt) :-
    lane_depth(Depth),
    each_limited(call_nth(Goal, Nth), 100_000, Outcome),
    (   Outcome == true,
        Nth =< 10*Depth
    ->  acyclic_term(Goal),             % plain Prolog has no occurs check
        ( tied_roots(Goal, []) -> true ; nb_setarg(1, Doubt, true) )
    ;   !,
        ( Outcome == true -> set_tally(truncated, true) ; true ),
        nb_setarg(1, Doubt, Outcome),
        fail
    ).

% What Goal leaves waiting could be woken by a general term.
run_if_concrete(Inputs, Goal) :-
    (   ground(Inputs),
        \+ general_term(Goal, _)
    ->  call(Goal),
        ( term_attvars(Goal, []) -> true ; give_up )
    ;   give_up
    ).
