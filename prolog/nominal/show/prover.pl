:- module(nominal_show_prover, [prove/1, by_rules/1]).
:- use_module('../base/goals', [conditional/4, disjunction/3, extended/3, goal_parts/4,
                                is_control/1]).
:- use_module('../compiler/alpha_goals', [explicit_rule/3]).
:- use_module('../compiler/clause', [rule_clause/3, guarded_rule_clause/4]).
:- use_module('../compiler/prepare', [prepared_rule/3]).
:- use_module('../compiler/runtime_goals', [runtime_goal/3]).
:- use_module('../compiler/unification', [guard_tests//2]).
:- use_module(progress).
:- use_module(rules).
:- use_module(library(apply), [maplist/2, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [contains_var/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [mapargs/3]).

:- meta_predicate solve(0).

/** <module> Running a program, and noting its steps

Each rule is compiled again by the clause compiler, with its goals reported to progress.pl.
Its control constructs and cuts stay Prolog's own, so it runs as the program does.
The Reason for a goal is one of

  - clause(Predicate, Nth, Place), or unbound while no clause applies
  - `condition`: Prolog ran it
  - `call`: it only calls its premises
  - table(Call, Answer): a table gave it; these are copies of the goal before and after
*/

%!  prove(+Goal:callable) is nondet.
%   Call the qualified Goal in a session. Its own clauses count, even if they are ordinary.

prove(Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   callable(Goal),
        Goal \= _:_,
        definition(Module:Goal, Home:Head)
    ->  functor(Head, Name, Arity, _),
        remembered(Home:Name/Arity, truth(has_whole_rules(Home:Name/Arity)), _)
    ;   true
    ),
    solve(Module:Goal).

solve(Qualified) :-
    strip_module(Qualified, Module, Goal),
    solve_goal(Goal, Module).

solve_goal(Goal, Module), ( \+ callable(Goal) ; Goal = _:_ ; is_hidden(Module:Goal) ) =>
    call(Module:Goal).
solve_goal(Goal, Module), ( is_control(Goal) ; Goal == true ; Goal == ! ) =>
    traced(Module-[], Goal, Traced),
    call(Module:Traced).
solve_goal(Goal, Module), compound(Goal), compound_name_arguments(Goal, call, [Closure0|Added]),
        strip_module(Module:Closure0, Inner, Closure), callable(Closure), Closure \= _:_ =>
    extended(Closure, Added, Called),
    solve_goal(Called, Inner).
solve_goal(Goal, Module), has_rules(Module:Goal, Defined) =>
    (   predicate_property(Defined, tabled)
    ->  by_table(Defined)
    ;   by_rules(Defined)
    ).
solve_goal(Goal, Module), opened(Goal, Module, Reason, Proof) =>
    attempt(Module:Goal, Reason, Module:Proof).
solve_goal(Goal, Module) =>
    attempt(Module:Goal, condition, Module:Goal).

is_hidden(Goal) :-
    runtime_goal(Goal, hidden, _).

:- public solve/2, solve/3, solve/4, solve/5, solve/6, solve/7, holds/1, fails/1.

solve(G, A) :- solve(call(G, A)).
solve(G, A, B) :- solve(call(G, A, B)).
solve(G, A, B, C) :- solve(call(G, A, B, C)).
solve(G, A, B, C, D) :- solve(call(G, A, B, C, D)).
solve(G, A, B, C, D, E) :- solve(call(G, A, B, C, D, E)).
solve(G, A, B, C, D, E, F) :- solve(call(G, A, B, C, D, E, F)).

holds(Goal) :- attempt(Goal, condition, true).
fails(Goal) :- attempt(Goal, condition, fail).

%   opened(+Goal, +Module, -Reason, -Proof) is semidet.
%
%   Goal is a meta-call that is known to do nothing with its goals but call them.

opened(phrase(Body, List), Module, Reason, Proof) =>
    opened(phrase(Body, List, []), Module, Reason, Proof).
opened(phrase(Body, List, Rest), Module, Reason, Proof) =>
    strip_module(Module:Body, _, Plain),
    nonvar(Plain),
    forall(member(End, [List, Rest]), ( var(End) ; End == [] ; End = [_|_] )),
    dcg_translate_rule((phrase --> Body), (phrase(List0, Rest0) :- Goal)),
    Reason-Proof = call-(List0-Rest0 = List-Rest, nominal_show_prover:solve(Module:Goal)).
opened(Goal, Module, Reason, Proof), compound(Goal),
        compound_name_arguments(Goal, >>, [Parameters, Body|Arguments]) =>
    Reason = call,
    Proof =.. [>>, Parameters, nominal_show_prover:solve(Module:Body)|Arguments].
opened(Goal, Module, Reason, Proof) =>
    predicate_property(Module:Goal, meta_predicate(_)),
    predicate_property(Module:Goal, implementation_module(Home)),
    functor(Goal, Name, Arity),
    (   memberchk(Name/Arity, [once/1, ignore/1, catch/3, with_new_names/2])
    ->  ( Home == nominal ; module_property(Home, class(system)) ),
        Reason = call
    ;   ( Home == apply ; Name/Arity == forall/2 ),
        Reason = condition
    ),
    goal_parts(place(Module, 0, loaded), Goal, Parts, Proof),
    maplist(solved_part, Parts).

solved_part(term(Term, Same)) => Same = Term.
solved_part(goal(Place, Exempt^Goal, Solved)) =>
    Solved = Exempt^Inner,
    solved_part(goal(Place, Goal, Inner)).
solved_part(goal(place(Module, _, _), Goal, Solved)) =>
    Solved = nominal_show_prover:solve(Module:Goal).

has_rules(Module:Goal, Home:Qualified) :-
    definition(Module:Goal, Home:Head),
    functor(Head, Name, Arity, _),
    Predicate = Home:Name/Arity,
    remembered(Predicate, truth((reaches_nominal(Predicate), has_whole_rules(Predicate))), true),
    (   predicate_property(Home:Head, meta_predicate(Modes))
    ->  map_pairs(qualified_argument(Module), Modes, Head, Qualified)
    ;   \+ predicate_property(Home:Head, transparent),
        Qualified = Head
    ).

map_pairs(Goal, Term1, Term2, Term) :-
    Term1 =.. [Name|Arguments1],
    Term2 =.. [Name|Arguments2],
    maplist(Goal, Arguments1, Arguments2, Arguments),
    Term =.. [Name|Arguments].

truth(Goal, Truth) :-
    ( call(Goal) -> Truth = true ; Truth = false ).

qualified_argument(Module, Mode, Argument, Qualified) :-
    (   ( integer(Mode) ; memberchk(Mode, [:, ^, //]) )
    ->  strip_module(Module:Argument, Inner, Plain),
        Qualified = Inner:Plain
    ;   Qualified = Argument
    ).

% A call that has no answer is explained by its clauses, once, and not by a call of itself.
% The table ran them on another spelling of the call, so an error here is not the program's.
by_table(Goal) :-
    copy_term(Goal, Call),
    (   is_explaining,
        \+ Goal
    ->  copy_term_nat(Goal, Key),
        \+ is_under_way(Key),
        (   is_first(Key),
            catch(by_rules(Goal), error(_, _), fail),
            fail
        ;   attempt(Goal, condition, fail)
        )
    ;   attempt(Goal, table(Call, Answer), (Goal, copy_term(Goal, Answer)))
    ).

%!  by_rules(+Goal:callable) is nondet.
%   Resolve Goal, which is qualified by its home, with each of its clauses.

by_rules(Home:Goal) :-
    functor(Goal, Name, Arity, _),
    functor(Head, Name, Arity),
    Head =.. [_|Arguments],
    ( Arity == 0 -> true ; Goal =.. [_|Arguments] ),
    Predicate = Home:Name/Arity,
    findall(Clause,
            ( written_rule(Predicate, Nth, Kind, Rule, Reference),
              \+ clashes(Rule, Head),
              remembered(Reference, compiled(Predicate, Nth, Kind, Rule, Reference), Clause)
            ),
            Clauses),
    attempt(Home:Head, Reason, try(Clauses, Home:Head, Reason)).

clashes(rule(Head, _, _), Goal) :-
    compound(Head),
    arg(Position, Head, Pattern),
    arg(Position, Goal, Term),
    nonvar(Pattern),
    nonvar(Term),
    functor(Pattern, Name, Arity, _),
    \+ functor(Term, Name, Arity, _).

% A cut in Body removes the other branch, and with it the clauses that are left.
try([], Home:Goal, _) :-
    predicate_property(Home:Goal, ssu),
    functor(Goal, Name, Arity),
    ( Home == user -> Culprit = Goal ; Culprit = Home:Goal ),
    throw(error(existence_error(matching_rule, Culprit), context(Home:Name/Arity, _))).
try([compiled(Own, Head, Body)|Clauses], Home:Goal, Reason) :-
    call(( Own-Head = Reason-Goal, Body ; try(Clauses, Home:Goal, Reason) )).

% `system:` is no module of a clause: it keeps an equation plain.
compiled(Predicate, Nth, Kind, rule(Head0, Qualified, Names), Reference,
         compiled(clause(Predicate, Nth, Place), Head, Module:Body)) :-
    Predicate = Home:_,
    rule_place(Predicate, Nth, Reference, Place),
    (   nonvar(Qualified), Qualified = Module:Body0, atom(Module), Module \== system
    ->  true
    ;   Module-Body0 = Home-Qualified
    ),
    traced_clause(Kind, Home-Module, rule(Head0, Body0, Names), Head, Body).

traced_clause(plain, _-Module, rule(Head, Body0, _), Head, Body) :-
    traced(Module-[], Body0, Body).
traced_clause(nominal, Home-Module, Written, Head, Body) :-
    traced_rule(Home-Module, Written, _, Rule),
    rule_clause(Module, Rule, Clause),
    ( Clause = (Head :- Body) -> true ; Clause-true = Head-Body ).
traced_clause(guarded, Home-Module, Written, Goal,
              (subsumes_term(Head, Goal), Goal = Head, Guard, !, Body)) :-
    traced_rule(Home-Module, Written, (Untraced, _), rule(Head0, (Guard0, Body0), Names)),
    phrase(guard_tests(Head0, Untraced), Tests,
           [nominal_show_progress:hush(Heard), Guard0, nominal_show_progress:resume(Heard)]),
    comma_list(Test, Tests),
    guarded_rule_clause(Module, rule(Head0, (Test, Body0), Names), =>, ((Head, Guard) => Body)).

traced_rule(Home-Module, Written, Complete, rule(Head, Body, Names)) :-
    prepared_rule(Home, Written, rule(Head, Prepared, Names)),
    Written = rule(_, Body0, _),
    with_implied(Module, Body0, Prepared, Implied),
    explicit_rule(Module, rule(Head, Implied, Names), rule(_, Complete, _)),
    term_variables(Written, Own),
    term_variables(Own-Head, All),
    append(Own, Added, All),
    traced(Module-Added, Complete, Body).

% A freshness goal that the sorts make true is not run, but is still a side condition.
with_implied(Module, '#'(Name, Term), true, Goal) =>
    Goal = nominal_show_prover:holds(Module:'#'(Name, Term)).
with_implied(Module, Written, Prepared, Goal), nonvar(Written), is_control(Written),
        nonvar(Prepared), functor(Written, Name, Arity), functor(Prepared, Name, Arity) =>
    map_pairs(with_implied(Module), Written, Prepared, Goal).
with_implied(_, _, Prepared, Goal) =>
    Goal = Prepared.

%   traced(+Module-Added, ?Body, -Traced)
%
%   Added are variables that stand for parts of the head: their equations are no premises.

traced(Module-_, Goal, Traced), var(Goal) =>
    Traced = nominal_show_prover:solve(Module:Goal).
traced(_-Added, Goal, Traced),
        (   memberchk(Goal, [!, true])
        ;   subsumes_term(nominal_show_prover:_, Goal)
        ;   Goal = (Part = _), var(Part), contains_var(Part, Added)
        ) =>
    Traced = Goal.
traced(_-Added, Module:Goal, Traced), atom(Module) =>
    Traced = Module:Inner,
    traced(Module-Added, Goal, Inner).
traced(Env, Goal, Traced), disjunction(Goal, Left, Else0), nonvar(Left),
        conditional(Left, Arrow, If0, Then0) =>
    Env = Module-_,
    test(If0, Env, If),
    traced(Env, Then0, Then),
    traced(Env, Else0, Else),
    Branch =.. [Arrow, If, Then],
    Traced = (Branch ; nominal_show_prover:holds(Module:(\+ If0)), Else).
traced(Env, \+ Goal, Traced) =>
    Env = Module-_,
    test(Goal, Env, Test),
    Traced = (   Test
             ->  nominal_show_prover:fails(Module:(\+ Goal))
             ;   nominal_show_prover:holds(Module:(\+ Goal))
             ).
traced(Env, Goal, Traced), is_control(Goal) =>
    mapargs(traced(Env), Goal, Traced).
% The clause compiler has to see these, and they are shown as they were written.
traced(Module-_, Goal, Traced), functor(Goal, Name, 2, _), memberchk(Name, [=, \=, ==, \==, #]) =>
    Traced = (   Goal
             *-> nominal_show_prover:holds(Module:Goal)
             ;   nominal_show_prover:fails(Module:Goal)
             ).
traced(Module-_, Goal, Traced) =>
    Traced = nominal_show_prover:solve(Module:Goal).

test(Goal, Env, (nominal_show_progress:hush(Heard), Test, nominal_show_progress:resume(Heard))) :-
    traced(Env, Goal, Test).
