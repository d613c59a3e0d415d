:- module(nominal_clause,
          [ rule_clause/3,
            rule_clause/5,
            guarded_rule_clause/4
          ]).
:- use_module('../base/goals', [conditional/4, disjunction/3]).
:- use_module(unification).
:- use_module(positions, [argument_layouts/2, steps_body/3]).
:- use_module(alpha_goals, [alpha_goal/3]).
:- use_module('../constraints/entailment', []).
:- use_module('../constraints/solver', []).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload(library(terms), [mapargs/3]).
:- use_module(library(ordsets), [ord_intersection/3]).

/** <module> Compiling rules to Prolog clauses

A rule (local_names.pl) becomes one ordinary clause, so indexing, cuts and last calls
are Prolog's own. What Prolog cannot unify moves from the head to the front of
the body, ahead of any cut. A local name is made as late as it can be, which is
at its first use or before the first goal that could be retried.

The body is compiled to a list of steps, which positions.pl turns into a goal:

    Step ::= goal(Goal, Layout) | control(Functor, ListsOfSteps, Layout)
*/

%!  rule_clause(+Module:atom, +Rule, -Clause) is det.
%   Clause shares the variables of Rule, and binds none.

rule_clause(Module, Rule, Clause) :-
    rule_clause(Module, Rule, _, Clause, _).

%!  rule_clause(+Module:atom, +Rule, ?Layout0, -Clause, -Layout) is det.
%   The layouts are pairs of the subterm positions of head and body.

rule_clause(Module, rule(Head0, Body0, Names), HeadLayout-BodyLayout0, Clause,
            HeadLayout-BodyLayout) :-
    new_context(Head0, Names, Context),
    phrase(( steps(head_pattern(Head0, Head, Context), HeadLayout),
             body(Body0, BodyLayout0, [], Module-Context)
           ),
           Steps),
    steps_body(Steps, Body, BodyLayout),
    forget_variables(t(Head0, Body0, Names, Head, Body)),
    (   Body == true
    ->  Clause = Head
    ;   Clause = (Head :- Body)
    ).

%!  guarded_rule_clause(+Module:atom, +Rule, +Neck:oneof([=>,?=>]), -Clause) is det.
%   For single-sided unification. The body of Rule is (Guard, Body). A repeated
%   variable in the head becomes a test for alpha-equality.
%
%   @error permission_error(match, abstraction, Head) for a head with an
%   abstraction or a local name, which subsumes next to nothing.

guarded_rule_clause(Module, rule(Head0, (Guard0, Body0), Names), Neck, Clause) :-
    new_context(Head0, Names, Context),
    phrase(( steps(head_tests(Head0, Head), _),
             body(Guard0, _, Body0, Module-Context)
           ),
           GuardSteps),
    phrase(body(Body0, _, [], Module-Context), BodySteps),
    steps_body(GuardSteps, Guard, _),
    steps_body(BodySteps, Body, _),
    forget_variables(t(Head0, Guard0, Body0, Names, Head, Guard, Body)),
    (   Guard == true
    ->  Clause =.. [Neck, Head, Body]
    ;   Clause =.. [Neck, (Head, Guard), Body]
    ).

steps(Nonterminal, Layout, Steps0, Steps) :-
    phrase(Nonterminal, Goals),
    foldl(step(Layout), Goals, Steps0, Steps).

step(Layout, Goal, [goal(Goal, Layout)|Steps], Steps).

%   body(?Goal, ?Layout, +After, +Module-Context)//
%
%   After holds the goals that may run later on this path.

body(Goal, Layout, After, Env, Steps0, Steps) :-
    (   var(Goal)
    ->  body(call(Goal), Layout, After, Env, Steps0, Steps)
    ;   goal(Goal, Layout, After, Env, Steps0, Steps)
    ->  true
    ).

goal(true, _, _, _) -->
    [].
goal((A, B), Layout, After, Env) -->
    { argument_layouts(Layout, [LayoutA, LayoutB]) },
    body(A, LayoutA, B-After, Env),
    body(B, LayoutB, After, Env).
goal(Goal, Layout, After, Env) -->
    { disjunction(Goal, A, B) },
    names_needed_later(After, Layout, Env),
    names_of_both(A, B, Layout, Env),
    { argument_layouts(Layout, [LayoutA, LayoutB]),
      unused_variables(A, FirstInA),
      left_branch(A, LayoutA, Env, StepsA),
      forget_uses(FirstInA),
      branch(B, LayoutB, [], Env, StepsB),
      Env = _-Context,
      phrase(use_terms(FirstInA, Context), _),
      has_effects(Context)
    },
    [control(;, [StepsA, StepsB], Layout)].
goal(Goal, Layout, After, Env) -->
    { conditional(Goal, _, _, _) },
    names_needed_later(After, Layout, Env),
    { left_branch(Goal, Layout, Env, [Step]) },
    [control(',', [[Step], []], Layout)].
goal(\+ Goal, Layout, After, Env) -->
    names_needed_later(After, Layout, Env),
    { argument_layouts(Layout, [Inner]),
      branch(Goal, Inner, [], Env, Steps)
    },
    [control(\+, [Steps], Layout)].
goal(S \= T, Layout, After, Env) -->
    body(\+ S = T, term_position(_, _, _, _, [Layout]), After, Env).
goal(Goal, Layout, After, Module-Context) -->
    (   { succeeds_once(Goal) }
    ->  []
    ;   names_needed_later(After, Layout, Module-Context)
    ),
    steps(simple_goal(Goal, Module, Context), Layout).

% Left of `;` a conditional must stay one, and nothing else may become one.
left_branch(Goal, Layout, Env, Steps) :-
    (   nonvar(Goal),
        conditional(Goal, Arrow, If, Then)
    ->  argument_layouts(Layout, [IfLayout, ThenLayout]),
        branch(If, IfLayout, Then, Env, IfSteps),
        branch(Then, ThenLayout, [], Env, ThenSteps),
        Steps = [control(Arrow, [IfSteps, ThenSteps], Layout)]
    ;   branch(Goal, Layout, [], Env, Steps)
    ).

branch(Goal, Layout, After, Env, Steps) :-
    phrase(body(Goal, Layout, After, Env), Steps).

% One use of a clause has one of each name, however often a goal is retried.
names_needed_later(After, Layout, _-Context) -->
    (   { all_names_made(Context) }
    ->  []
    ;   { term_variables(After, Later) },
        steps(make_names(Later, Context), Layout)
    ).

names_of_both(A, B, Layout, _-Context) -->
    (   { unused_variables(A, Unused),
          include(is_local_name, Unused, InA0),
          InA0 \== []
        }
    ->  { term_variables(B, InB0),
          maplist(sort, [InA0, InB0], [InA, InB]),
          ord_intersection(InA, InB, Both)
        },
        steps(make_names(Both, Context), Layout)
    ;   []
    ).

succeeds_once(Goal) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity,
              [ !/0, (=)/2, '#'/2, (==)/2, (\==)/2, (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2,
                (=:=)/2, (=\=)/2, succ/2, var/1, nonvar/1, atom/1, atomic/1, compound/1
              ]).

simple_goal(S = T, _, Context) -->
    !,
    equation(S, T, Context).
simple_goal('#'(Name, Term), _, Context) -->
    !,
    freshness(Name, Term, Context).
simple_goal(Goal0, Module, Context) -->
    use_terms(Goal0, Context),
    { alpha_goal(Module, Goal0, Goal1),
      names_free_in_lambdas(Goal1, Goal),
      has_effects(Context)
    },
    [Goal].

% library(yall) may compile a lambda expression, and then shares only the
% variables that stand before its `/`.
names_free_in_lambdas(Term0, Term) :-
    (   has_lambda(Term0),
        term_variables(Term0, Variables),
        include(is_local_name, Variables, Names),
        Names \== []
    ->  mapargs(names_free_in_lambdas, Term0, Term1),
        with_free(Term1, Names, Term)
    ;   Term = Term0
    ).

has_lambda(Term) :-
    compound(Term),
    (   Term = _>>_
    ->  true
    ;   arg(_, Term, Argument),
        has_lambda(Argument)
    ->  true
    ).

with_free(Parameters>>Body, Names, Lambda), is_list(Parameters) =>
    comma_list(Free, Names),
    Lambda = {Free}/Parameters>>Body.
with_free({Given}/Parameters>>Body, Names, Lambda), is_list(Parameters) =>
    comma_list(Free, [Given|Names]),
    Lambda = {Free}/Parameters>>Body.
with_free(Term0, _, Term) =>
    Term = Term0.
