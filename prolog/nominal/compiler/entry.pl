:- module(nominal_entry,
          [ program_clause/6,
            program_steps/6,
            entry_rule/5,
            calling_steps/4,
            cutting_to/3
          ]).
:- use_module('../base/goals', [conditional/4, is_control/1, lambda/4, mentions/2, sub_goal/4]).
:- use_module('../base/registry', []).
:- use_module('../constraints/outermost', []).
:- use_module(clause, [rule_steps/6, steps_clause/3]).
:- use_module(knowledge, [declare_name/1, declares_shared/2, forget_variables/1, occurs_in/2]).
:- use_module(unification, [head_pattern/4]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> The ways into and out of a program's clause

A clause that makes names notes whether it is the outermost to do so (outermost.pl). One that
could gain by specialisation starts with a gate, where a call on large terms goes over to the
clause's companion (companions.pl):

    Head :- enter_call(Arguments, Call),
            ( stays(Key, Arguments) -> Body ; resume(Key, Arguments) ),
            exit_call(Call).

A call on small terms thus runs just the clauses that the user can see.
*/

%!  program_clause(+Modules:pair(atom,atom), +Neck:atom, +Rule, +Fixed:boolean, -Clause,
%!                 -Facts:list) is det.
%   Modules are those of the body and of the head. Fixed says that the predicate's clauses will
%   not change while it runs; Facts, for the registry, then let it be specialised.

program_clause(Module-Home, Neck, Rule, Fixed, Clause, Facts) :-
    (   Fixed == true,
        can_specialise(Module, Rule)
    ->  Rule = rule(Head, _, _),
        functor(Head, Name, Arity, _),
        copy_term_nat(Rule, Plain),
        variant_sha1(Module-Home-Neck-Plain, Key),
        (   may_gain(Module, Rule)
        ->  Gate = Key
        ;   Gate = []
        ),
        Facts = [nominal_registry:prepared_clause(Name, Arity, Home, Gate, Module, Neck, Plain)]
    ;   Gate-Facts = []-[]
    ),
    program_steps(Module, Neck, Rule, Gate, _, Steps),
    steps_clause(Neck, Steps, Named),
    lone_variables(Steps, Lone),
    copy_term(Lone, Named, _, Clause).

% The branches that are added here would make Prolog warn of a variable that one goal has.
lone_variables(steps(Head, Guard, Body), Lone) :-
    phrase(( foldl(step_goals, Guard), foldl(step_goals, Body) ), Goals),
    maplist(term_variables, Goals, Lists),
    term_variables(Head, Shared),
    append(Shared, Shared, Twice),
    term_singletons(Twice-Lists, Lone).

step_goals(Step) -->
    (   { Step = goal(Goal, _) }
    ->  [Goal]
    ;   { Step = control(->, [[goal(nominal_outermost:must_exit(Call), _)], _], _) }
    ->  [Call]                          % the other branch has the same goal
    ;   { Step = control(_, Branches, _) },
        foldl(foldl(step_goals), Branches)
    ).

% Companions get no goal expansion, which evaluates dicts and may change what a lambda
% expression shares. Nor are they checked by the sandbox, or for determinism.
can_specialise(Module, Rule) :-
    \+ current_prolog_flag(sandboxed_load, true),
    \+ mentions(needs_own_clause, Rule),
    \+ ( current_module(yall),
         Rule = rule(_, Body, _),
         mentions(is_lambda, Body),
         sub_goal(place(Module, 0, autoloadable), Body, _, Lambda),
         lambda(Lambda, _, _, _),
         \+ declares_shared(Lambda, Rule)
       ).

needs_own_clause(Name, Arity) :-
    memberchk(Name/Arity, ['.'/2, ($)/0, ($)/1]).

is_lambda(>>, 2).

% The clause opens binders, or gives a nominal predicate a variable that is new.
may_gain(Module, rule(Head, Body, Names)) :-
    (   has_names(Names, Body)
    ;   sub_goal(place(Module, 0, loaded), Body, _, Goal),
        compound(Goal),
        (   is_nominal(Module, Goal),
            arg(_, Goal, Argument),
            var(Argument),
            \+ occurs_in(Head, Argument),
            \+ is_earlier(Argument, Goal, Body)
        ;   compound_name_arguments(Goal, foldl, [_|_])
        )
    ),
    !.

is_earlier(Variable, Goal, Body) :-
    nonvar(Body),
    Body = (First, Rest),
    First \== Goal,
    (   occurs_in(First, Variable)
    ->  \+ is_control(First)
    ;   is_earlier(Variable, Goal, Rest)
    ).

has_names(Names, Body) :-
    ( Names \== [] -> true ; mentions(makes_names, Body) ).

makes_names(alpha_open, 3).
makes_names(release_names, 3).

% Under nominal_clauses/0, and in an .apl program, the callee may be yet to come.
is_nominal(Module, Goal) :-
    compound_name_arity(Goal, Name, Arity),
    (   nominal_registry:nominal_predicate(_, Name, Arity, _)
    ;   nominal_registry:prepared_clause(Name, Arity, _, _, _, _, _)
    ;   ( nominal_registry:nominal_file(_, Module) ; \+ prolog_load_context(module, Module) ),
        \+ current_predicate(system:Name/Arity)
    ),
    !.

%!  program_steps(+Module:atom, +Neck:atom, +Rule, +Gate, ?Layouts:pair, -Steps) is det.
%   As rule_steps/6. Gate is the key of the clause, or `[]`.

program_steps(Module, Neck, Rule, Gate, Layouts, Steps) :-
    Layouts = Layout-_,
    rule_steps(Module, Neck, Rule, general, Layouts, steps(Head, Guard, Own)),
    (   Gate == []
    ->  Body = Own
    ;   entry_arguments(Neck, Rule, Head, Arguments),
        Stays = goal(nominal_companions:stays(Gate, Arguments), Layout),
        Resume = goal(nominal_specialised:resume(Gate, Arguments), Layout),
        Body = [control(;, [[control(->, [[Stays], Own], Layout)], [Resume]], Layout)]
    ),
    calling_steps(Rule, Layout, steps(Head, Guard, Body), Steps).

entry_arguments(Neck, rule(Written, Body, _), Head, Arguments) :-
    (   Neck == (:-)
    ->  arguments(Head, Arguments)
    ;   Body = (Guard, _),
        arguments(Written-Guard, Arguments)
    ).

% An atom if there are none; see no_arguments/2.
arguments(Term, Arguments) :-
    term_variables(Term, Variables),
    Arguments =.. [arguments|Variables].

%!  entry_rule(+Neck:atom, +Rule, -Head:callable, -Modes:list, -Rest) is det.
%   Rest is the rule for what comes after the gate of the clause with this Head. Its own head is
%   the Arguments of resume/2, which have these Modes: a guard may have made names.

entry_rule(Neck, Rule, Head, Modes, rule(Arguments, Rest, Later)) :-
    Rule = rule(Written, Body, Names),
    (   Neck == (:-)
    ->  maplist(declare_name, Names),
        functor(Written, _, Arity, _),
        findall(used, between(1, Arity, _), Unknown),
        head_pattern(Written, Unknown, Head, Goals),
        forget_variables(Rule-Head),
        append(Goals, [Body], All),
        comma_list(Rest, All)
    ;   Head-Body = Written-(_, Rest)
    ),
    entry_arguments(Neck, Rule, Head, Arguments),
    exclude(is_made(Arguments), Names, Later),
    Arguments =.. [_|Variables],
    maplist(entry_mode(Names), Variables, Modes).

entry_mode(Names, Variable, Mode) :-
    ( occurs_in(Names, Variable) -> Mode = made([]) ; Mode = used ).

is_made(Arguments, _-Name) :-
    occurs_in(Arguments, Name).

%!  calling_steps(+Rule, ?Layout, +Steps0, -Steps) is det.
%   Steps enter and exit the call, if Rule makes names.

calling_steps(rule(_, Source, Names), Layout, steps(Head, Guard0, Body0), Steps) :-
    Steps = steps(Head, Guard, Body),
    (   has_names(Names, Source)
    ->  arguments(Head, Arguments),
        Enter = goal(nominal_outermost:enter_call(Arguments, Call), Layout),
        exiting(Body0, Call, Layout, Exiting),
        ( Guard0 == [] -> Guard-Body = []-[Enter|Exiting] ; Guard-Body = [Enter|Guard0]-Exiting )
    ;   Guard-Body = Guard0-Body0
    ).

% The last call of each branch stays one, except in the outermost clause.
exiting(Steps0, Call, Layout, Steps) :-
    Exit = goal(nominal_outermost:exit_call(Call), Layout),
    (   append(Before, [Last0], Steps0),
        (   Last0 = control(;, Branches0, At)
        ->  maplist(exiting_branch(Call, Layout), Branches0, Branches),
            Last = control(;, Branches, At)
        ;   Last0 = goal(Goal, _),
            may_recurse(Goal),
            Test = goal(nominal_outermost:must_exit(Call), Layout),
            Last = control(;, [[control(->, [[Test], [Last0, Exit]], Layout)], [Last0]], Layout)
        )
    ->  append(Before, [Last], Steps)
    ;   append(Steps0, [Exit], Steps)
    ).

exiting_branch(Call, Layout, Steps0, Steps) :-
    (   Steps0 = [control(Arrow, [If, Then0], At)],
        conditional(_, Arrow, _, _)
    ->  exiting(Then0, Call, Layout, Then),
        Steps = [control(Arrow, [If, Then], At)]
    ;   exiting(Steps0, Call, Layout, Steps)
    ).

may_recurse(Goal) :-
    (   Goal = Module:_
    ->  \+ memberchk(Module, [nominal_core, nominal_solver, nominal_freshness])
    ;   functor(Goal, Name, Arity, _),
        \+ memberchk(Name/Arity, [!/0, (=)/2, (is)/2, (;)/2, fail/0])
    ).

%!  cutting_to(?Choice, +Steps0:list, -Steps:list) is det.
%   Steps cut back to Choice where Steps0 cut their clause.

cutting_to(Choice, Steps0, Steps) :-
    maplist(cutting_step(Choice), Steps0, Steps).

cutting_step(Choice, goal(!, At), Step) =>
    Step = goal(prolog_cut_to(Choice), At).
cutting_step(Choice, control(Functor, [First0, Second0], At), Step) =>
    ( conditional(_, Functor, _, _) -> First = First0 ; cutting_to(Choice, First0, First) ),
    cutting_to(Choice, Second0, Second),
    Step = control(Functor, [First, Second], At).
cutting_step(_, Step0, Step) =>
    Step = Step0.
