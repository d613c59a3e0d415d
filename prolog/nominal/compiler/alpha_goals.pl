:- module(nominal_alpha_goals, [explicit_rule/3, alpha_goal/3]).
:- use_module('../base/operators').
:- use_module('../base/goals').
:- use_module(library(apply), [foldl/4, foldl/5]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Goals inside goals

Prolog itself would unify the parameters of a lambda expression and the terminals of a
grammar body, by their spelling. So they are written out as equations.

In a meta-call of a nominal clause, `=` and its kin are replaced by name only.
Such a goal may run many times, and bagof/3 would notice a new variable.
*/

alpha_version(=, nominal_solver, unify).
alpha_version(\=, nominal_solver, not_unifiable).
alpha_version(==, nominal_entailment, alpha_equal).
alpha_version(\==, nominal_entailment, not_alpha_equal).
alpha_version(dif, nominal_terms, alpha_dif).

%!  explicit_rule(+Module:atom, +Rule0, -Rule) is det.
%   Rule has an equation for each unification that the body of Rule0 leaves to a lambda
%   expression or a grammar body. A second pass changes nothing.

explicit_rule(Module, rule(Head, Body0, Names), rule(Head, Body, Names)) :-
    body_place(Module, Body0, Place),
    map_goals(inline, Place, Body0, Body1),
    map_goals(without_lambda, Place, Body1, Outside),
    term_variables(Head-Outside, Shared),
    map_goals(explicit(Shared), Place, Body1, Body).

body_place(Module, Body, place(Module, 0, Lookup)) :-
    (   mentions(hides_equations, Body)
    ->  Lookup = autoloadable
    ;   Lookup = loaded
    ).

hides_equations(Name, _) :-
    memberchk(Name, [>>, phrase, call_dcg]).

without_lambda(_, Goal, Free) :-
    lambda(Goal, Free, _, _).

% Outside any meta-call, the variables of the translation can be the clause's own. The two
% calls of phrase/3 raise its type errors.
inline(Place, phrase(Grammar, List), Goal), grammar_goal(Grammar, _, _, _) =>
    inline(Place, phrase(Grammar, List, []), Goal).
inline(_, phrase(Grammar, List, Rest), Goal),
        \+ mentions(is_cut, Grammar), grammar_goal(Grammar, S0, S, Body) =>
    Goal = (S0 = List, S = Rest, system:phrase([], S0, _), system:phrase([], S, _), Body).
inline(_, Goal0, Goal) =>
    \+ is_control(Goal0),
    Goal = Goal0.

is_cut(!, 0).

% Fails for a single nonterminal, and leaves a malformed body to raise its error when called.
grammar_goal(Grammar, S0, S, Body) :-
    nonvar(Grammar),
    ( is_control(Grammar) ; Grammar == [] ; Grammar = [_|_] ; Grammar = {_} ),
    !,
    catch(dcg_translate_rule((body --> Grammar), (body(S0, S) :- Body)), error(_, _), fail).

explicit(_, _, system:Goal0, Goal) =>
    Goal = system:Goal0.
explicit(_, place(Module, //, Lookup), Grammar, Goal), grammar_goal(Grammar, S0, S, Body) =>
    shared_lambda(Grammar, [S0, S], Body, Lambda),
    explicit([], place(Module, 2, Lookup), Lambda, Closure),
    Goal = call(Closure).               % library(apply_macros) would bind a bare one's parameters
explicit(Shared, Place, Left0>>Body0, Goal), lambda(Left0>>Body0, Free, Parameters0, _) =>
    term_variables(Free-Shared, Seen0),
    linear(Parameters0, Parameters1, Seen0-[], Seen-Equations),
    goal_parts(Place, Left0>>Body0, [_, goal(Inner, _, _)], _),
    map_goals(explicit(Seen), Inner, Body0, Body1),
    (   Equations == []
    ->  Goal = Left0>>Body1
    ;   arg(2, Inner, Extra),
        length(Added, Extra),
        append(Parameters1, Added, Parameters),
        ( Added == [] -> Last = Body1 ; Last =.. [call, Body1|Added] ),
        foldl(conjoin, Equations, Last, Body),
        ( Free == {} -> Goal = Parameters>>Body ; Goal = Free/Parameters>>Body )
    ).
explicit(Shared, Place, Goal0, Goal), compound(Goal0),
        compound_name_arguments(Goal0, >>, [Left, Body, First|Rest]) =>
    Call =.. [call, Left>>Body, First|Rest],
    map_goals(explicit(Shared), Place, Call, Goal).
explicit(_, _, _, _) =>
    fail.

conjoin(Goal, Rest, (Goal, Rest)).

% Linear has a new variable for each abstraction in Term, and each variable that was seen before.
linear(Term, Linear, Seen0-Equations0, State) :-
    (   ( var(Term) -> member(Known, Seen0), Known == Term ; Term = _\_ )
    ->  term_variables(Term-Seen0, Seen),
        State = Seen-[Linear = Term|Equations0]
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments0),
        foldl(linear, Arguments0, Arguments, Seen0-Equations0, State),
        compound_name_arguments(Linear, Name, Arguments)
    ;   Linear = Term,
        term_variables(Term-Seen0, Seen),
        State = Seen-Equations0
    ).

%!  alpha_goal(+Module:atom, ?Goal0, -Goal) is det.
%   Goal is Goal0 with alpha versions in all its goal positions. The qualifier
%   `system:` keeps a goal as it is.

alpha_goal(Module, Goal0, Goal) :-
    body_place(Module, Goal0, Place),
    map_goals(explicit([]), Place, Goal0, Goal1),
    map_goals(alpha_closure, place(Module, 0, autoloadable), Goal1, Goal).

alpha_closure(_, Goal0, Goal),
        ( \+ mentions(is_equality, Goal0) ; subsumes_term(system:_, Goal0) ) =>
    Goal = Goal0.
alpha_closure(place(_, Extra, _), Goal0, Goal) =>
    integer(Extra),
    functor(Goal0, Name, Given, _),
    Given+Extra =:= 2,
    alpha_version(Name, Home, Alpha),
    Goal0 =.. [_|Arguments],
    Closure =.. [Alpha|Arguments],
    Goal = Home:Closure.

is_equality(Name, _) :-
    alpha_version(Name, _, _).
