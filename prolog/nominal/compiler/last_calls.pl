:- module(nominal_last_calls, [last_step/2]).
:- use_module('../base/goals', [disjunction/3, is_control/1]).
:- use_module(knowledge, [occurs_in/2]).
:- use_module(library(apply), [foldl/5]).
:- use_module(library(lists), [member/2]).

/** <module> Keep a variable whole that a last call has twice

SWI-Prolog 9 and 10 move the arguments of a last call within the frame if none is a compound. An
unbound variable that lives in the frame is then copied, so `p(_, _, X) :- q(X, X)` may give q/2
two variables. Unifying it with a new variable first moves it out of the frame.
*/

%!  last_step(+Step0, -Step) is det.
%   Step0 (clause.pl) ends a body or a branch.

last_step(goal(Goal0, Layout), Step) =>
    Step = goal(Goal, Layout),
    last_goal(Goal0, Goal).
last_step(Step0, Step) =>
    Step = Step0.

last_goal(Goal0, Goal), \+ compound(Goal0) =>
    Goal = Goal0.
last_goal(Goal0, Goal), is_control(Goal0) =>
    (   Goal0 =.. [Functor, First0, Second0]
    ->  ( disjunction(Goal0, _, _) -> last_goal(First0, First) ; First = First0 ),
        last_goal(Second0, Second),
        Goal =.. [Functor, First, Second]
    ;   Goal = Goal0
    ).
last_goal(Module:Goal0, Goal), atom(Module), compound(Goal0) =>
    aliased(Goal0, Call, Goal, Module:Call).
last_goal(Goal0, Goal) =>
    aliased(Goal0, Call, Goal, Call).

% Goal is the equations that Call needs, and then End.
aliased(Call0, Call, Goal, End) :-
    compound_name_arguments(Call0, Name, Arguments0),
    (   ( Arguments0 == [] ; member(Argument, Arguments0), compound(Argument) )
    ->  Call-Goal = Call0-End
    ;   foldl(alias, Arguments0, Arguments, []-Goal, _-End),
        compound_name_arguments(Call, Name, Arguments)
    ).

alias(Argument, Alias, Seen-Goal, [Argument|Seen]-Rest) :-
    (   occurs_in(Seen, Argument)
    ->  Goal = (Alias = Argument, Rest)
    ;   Alias-Goal = Argument-Rest
    ).
