:- module(nominal_clause,
          [ rule_clause/3,
            guarded_rule_clause/4,
            rule_steps/6,
            steps_clause/3
          ]).
:- use_module('../base/goals', [conditional/4, disjunction/3]).
:- use_module('../constraints/entailment', []).
:- use_module('../constraints/solver', []).
:- use_module(alpha_goals, [alpha_goal/3]).
:- use_module(calls).
:- use_module(knowledge).
:- use_module(positions, [argument_layouts/2, steps_body/3]).
:- use_module(unification).
:- use_module(library(apply), [foldl/4, foldl/6, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload(library(terms), [mapargs/3]).

/** <module> Compiling rules to Prolog clauses

A rule (local_names.pl) becomes one ordinary clause, so indexing, cuts and last calls
are Prolog's own. What Prolog cannot unify moves from the head to the front of
the body, ahead of any cut. knowledge.pl has the invariant of this one pass.

A local name is made where it opens a binder, whose hint it takes. Any other is made at its
first use, or before the first goal that could be retried.

The body is compiled to a list of steps, which positions.pl turns into a goal:

    Step ::= goal(Goal, Layout) | control(Functor, ListsOfSteps, Layout)
*/

%!  rule_clause(+Module:atom, +Rule, -Clause) is det.
%   Clause shares the variables of Rule, and binds none.

rule_clause(Module, Rule, Clause) :-
    rule_steps(Module, :-, Rule, general, _, Steps),
    steps_clause(:-, Steps, Clause).

%!  guarded_rule_clause(+Module:atom, +Rule, +Neck:oneof([=>,?=>]), -Clause) is det.
%   For single-sided unification. The body of Rule is (Guard, Body). A repeated
%   variable in the head becomes a test for alpha-equality.
%
%   @error permission_error(match, abstraction, Head) for a head with an
%   abstraction or a local name, which subsumes next to nothing.

guarded_rule_clause(Module, Rule, Neck, Clause) :-
    rule_steps(Module, Neck, Rule, general, _, Steps),
    steps_clause(Neck, Steps, Clause).

%!  steps_clause(+Neck:atom, +Steps, -Clause) is det.

steps_clause(Neck, steps(Head, GuardSteps, BodySteps), Clause) :-
    append(GuardSteps, BodySteps, All),
    (   Neck == (:-)
    ->  steps_body(All, Body, _),
        ( Body == true -> Clause = Head ; Clause = (Head :- Body) )
    ;   steps_body(GuardSteps, Guard, _),
        steps_body(BodySteps, Body, _),
        ( Guard == true -> Clause =.. [Neck, Head, Body] ; Clause =.. [Neck, (Head, Guard), Body] )
    ).

%!  rule_steps(+Module:atom, +Neck:atom, +Rule, +Caller, ?Layouts:pair, -Steps) is det.
%   Steps is steps(Head, Guard, Body). Caller is `general`, or modes(Modes) for a specialised
%   clause (unification.pl). Layouts has the subterm positions of the head and the body.

rule_steps(Module, Neck, rule(Head0, Body0, Names), Caller, HeadLayout-Layout, Steps) :-
    Steps = steps(Head, Guard, Body),
    caller_kind(Caller, Head0, Modes, Kind),
    maplist(declare_name, Names),
    Env = Module-Kind,
    (   Neck == (:-)
    ->  head_pattern(Head0, Modes, Head, Rest),
        Guard = [],
        phrase(( head_goals(Rest, HeadLayout, Body0, Env), body(Body0, Layout, true, Env) ), Body)
    ;   Body0 = (Test, Committed),
        argument_layouts(Layout, [TestLayout, CommittedLayout]),
        phrase(( steps(head_tests(Head0, Modes, Head), HeadLayout),
                 steps(guard_tests(Head0, Test), HeadLayout),
                 body(Test, TestLayout, Committed, Env),
                 steps(shared_names(Test, env(Kind, Committed)), TestLayout)
               ), Guard),
        phrase(body(Committed, CommittedLayout, true, Env), Body)
    ),
    forget_variables(t(Head0, Body0, Names, Steps)).

% A negation in the guard leaves its names unmade, but the gate (entry.pl) must have them all.
shared_names(Guard, Env) -->
    { Env = env(_, Body),
      term_variables(Guard, Variables),
      include(occurs_in(Body), Variables, Shared)
    },
    make_names(Shared, Env).

caller_kind(general, Head, Modes, general) :-
    functor(Head, _, Arity, _),
    length(Modes, Arity),
    maplist(=(used), Modes).
caller_kind(modes(Modes), _, Modes, specialised(Contexts)) :-
    foldl(head_context, Modes, 1-Contexts, _-[]).

head_context(Mode, Position-Contexts0, Next-Contexts) :-
    Next is Position+1,
    ( Mode = context(Context) -> Contexts0 = [Position-Context|Contexts] ; Contexts0 = Contexts ).

head_goals([], _, _, _) -->
    [].
head_goals([Goal|Goals], Layout, Body, Env) -->
    (   { Goal = (_ = _) }
    ->  { append(Goals, [Body], Later), comma_list(After, Later) },
        body(Goal, Layout, After, Env)
    ;   [goal(Goal, Layout)]
    ),
    head_goals(Goals, Layout, Body, Env).

steps(Nonterminal, Layout, Steps0, Steps) :-
    phrase(Nonterminal, Goals),
    foldl(step(Layout), Goals, Steps0, Steps).

step(Layout, Goal, [goal(Goal, Layout)|Steps], Steps).

%   body(?Goal, ?Layout, +After, +Module-Kind)//
%
%   After is a body with the goals that may run later on this path.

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
    body(A, LayoutA, (B, After), Env),
    body(B, LayoutB, After, Env).
goal(Goal, Layout, After, Env) -->
    { disjunction(Goal, A, B) },
    { term_variables(B, InB), term_variables(A, InA), include(is_local_name, InA, NamesInA),
      include(occurs_in(InB), NamesInA, InBoth)
    },
    early_names(InBoth-After, (Goal, After), Layout, Env),
    { argument_layouts(Layout, [LayoutA, LayoutB]),
      term_variables(Goal-After, Variables),
      states(Variables, Before),
      left_branch(A, LayoutA, After, Env, StepsA, EndA),
      states(Variables, AfterA),
      restore_states(Variables, Before),
      body(B, LayoutB, After, Env, StepsB, EndB),
      join(Variables, AfterA, After, Layout, EndA, EndB)
    },
    [control(;, [StepsA, StepsB], Layout)].
goal(Goal, Layout, After, Env) -->
    { conditional(Goal, _, _, _) },
    early_names(After, (Goal, After), Layout, Env),
    { left_branch(Goal, Layout, After, Env, [Step], []) },
    [control(',', [[Step], []], Layout)].
goal(\+ Goal, Layout, After, Env) -->
    early_names(After, (\+ Goal, After), Layout, Env),
    { argument_layouts(Layout, [Inner]),
      term_variables(Goal, Variables),
      states(Variables, Before),
      body(Goal, Inner, true, Env, Steps, []),
      restore_states(Variables, Before)
    },
    [control(\+, [Steps], Layout)].
goal(S \= T, Layout, After, Env) -->
    body(\+ S = T, term_position(_, _, _, _, [Layout]), After, Env).
goal(Goal, Layout, After, Module-Kind) -->
    (   { succeeds_once(Goal) }
    ->  []
    ;   early_names(After, (Goal, After), Layout, Module-Kind)
    ),
    steps(simple_goal(Goal, Module, env(Kind, After)), Layout).

% Left of `;` a conditional must stay one, and nothing else may become one. The branch goes
% on at End.
left_branch(Goal, Layout, After, Env, Steps, End) :-
    (   nonvar(Goal),
        conditional(Goal, Arrow, If, Then)
    ->  argument_layouts(Layout, [IfLayout, ThenLayout]),
        body(If, IfLayout, (Then, After), Env, IfSteps, []),
        body(Then, ThenLayout, After, Env, ThenSteps, End),
        Steps = [control(Arrow, [IfSteps, ThenSteps], Layout)]
    ;   body(Goal, Layout, After, Env, Steps, End)
    ).

%   join(+Variables, +Left:list, +After, ?Layout, -LeftEnd:list, -RightEnd:list) is det.
%
%   Left has the states at the end of the left branch; the current ones are those of the right.
%   Where they differ, each branch ends by giving the variable its value, if that is needed.

join(Variables, Left, After, Layout, LeftEnd, RightEnd) :-
    states(Variables, Right),
    foldl(if_different, Variables, Left, Right, Different, []),
    term_variables(After, Later),
    include(occurs_in(Later), Different, Needed),
    steps(use_terms(Needed, env(general, After)), Layout, RightEnd, []),
    restore_states(Variables, Left),
    steps(use_terms(Needed, env(general, After)), Layout, LeftEnd, []),
    maplist(know_nothing, Needed).

if_different(Variable, Left, Right, Different0, Different) :-
    ( Left == Right -> Different0 = Different ; Different0 = [Variable|Different] ).

know_nothing(Variable) :-
    ( is_local_name(Variable) -> set_state(Variable, made([])) ; set_state(Variable, used) ).

% One use of a clause has one of each name, however often a goal is retried, unless it is the
% name of a binder that is yet to be found.
early_names(Term, Body, Layout, _-Kind) -->
    { term_variables(Term, Variables),
      include(is_early(Body), Variables, Names)
    },
    steps(make_names(Names, env(Kind, Body)), Layout).

is_early(Body, Name) :-
    state(Name, unmade(_)),
    first_use(Body, Name, other).

% Use is `none`, `opens`, `some` if there are paths of both those kinds, or else `other`.
first_use(Goal, Name, Use) :-
    (   \+ occurs_in(Goal, Name)
    ->  Use = none
    ;   var(Goal)
    ->  Use = other
    ;   ( Goal = (A, B) ; conditional(Goal, _, A, B) )
    ->  first_use(A, Name, First),
        (   memberchk(First, [opens, other])
        ->  Use = First
        ;   first_use(B, Name, Second),
            ( Second == none -> Use = First ; Use = Second )
        )
    ;   ( disjunction(Goal, A, B) ; Goal = (\+ A), B = true )
    ->  first_use(A, Name, Left),
        first_use(B, Name, Right),
        (   Left == Right
        ->  Use = Left
        ;   ( Left == other ; Right == other )
        ->  Use = other
        ;   Use = some
        )
    ;   \+ \+ opening(Goal, Name, _, _)
    ->  Use = opens
    ;   Use = other
    ).

succeeds_once(Goal) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity,
              [ !/0, (=)/2, '#'/2, (==)/2, (\==)/2, (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2,
                (=:=)/2, (=\=)/2, succ/2, var/1, nonvar/1, atom/1, atomic/1, compound/1
              ]).

simple_goal(S = T, _, Env) -->
    !,
    equation(S, T, Env).
simple_goal('#'(Name, Term), _, Env) -->
    !,
    freshness(Name, Term, Env).
simple_goal('$call'(Predicate, Wanted), _, Env) -->
    { Env = env(specialised(_), _) },
    !,
    specialised_call(Predicate, Wanted, Env).
simple_goal('$library'(Goal), Module, Env) -->
    { Env = env(specialised(_), _) },
    !,
    (   library_call(Goal, Env)
    ->  []
    ;   simple_goal(Goal, Module, Env)
    ).
simple_goal(Goal0, Module, env(Kind, Later)) -->
    use_terms(Goal0, env(Kind, (Goal0, Later))),
    { alpha_goal(Module, Goal0, Goal1),
      names_free_in_lambdas(Goal1, Goal)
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
