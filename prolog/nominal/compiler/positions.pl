:- module(nominal_positions,
          [ argument_layouts/2,
            steps_body/3
          ]).
:- use_module('../base/goals', [is_control/1]).
:- use_module(last_calls, [last_step/2]).
:- use_module(library(apply), [maplist/3, maplist/4]).

/** <module> Source positions for compiled bodies

Every goal of a compiled clause points at the source text that it came from, so
that the debugger and backtraces can show it. A layout is a subterm position
(see read_term/2), or unbound where none is known.
*/

%!  argument_layouts(?Layout, ?Arguments:list) is det.
%   Arguments has the length of the term's arity.

argument_layouts(Layout, Arguments) :-
    (   nonvar(Layout),
        Layout = parentheses_term_position(_, _, Inner)
    ->  argument_layouts(Inner, Arguments)
    ;   nonvar(Layout),
        Layout = term_position(_, _, _, _, Known),
        Known = Arguments
    ->  true
    ;   true
    ).

%!  steps_body(+Steps:list, -Body:callable, -Layout) is det.
%   Steps is from clause.pl.

steps_body([], true, 0-0).
steps_body([Step|Steps], Body, Layout) :-
    (   Steps == []
    ->  last_step(Step, Last),
        step_goal(Last, Body, Layout)
    ;   step_goal(Step, Goal, GoalLayout),
        Body = (Goal, Rest),
        steps_body(Steps, Rest, RestLayout),
        compound_layout(GoalLayout, [GoalLayout, RestLayout], Layout)
    ).

step_goal(goal(Goal, Source), Goal, Layout) :-
    goal_layout(Source, Goal, Layout).
step_goal(control(Functor, Branches, Source), Goal, Layout) :-
    maplist(steps_body, Branches, Goals, Layouts),
    Goal =.. [Functor|Goals],
    compound_layout(Source, Layouts, Layout).

% The parts of a generated control construct all stand for the one source goal.
goal_layout(Source, Goal, Layout) :-
    (   is_control(Goal)
    ->  Goal =.. [_|Parts],
        maplist(goal_layout(Source), Parts, Layouts),
        compound_layout(Source, Layouts, Layout)
    ;   extent(Source, From, To),
        Layout = From-To
    ).

compound_layout(Source, Arguments, term_position(From, To, From, To, Arguments)) :-
    extent(Source, From, To).

extent(Layout, From, To) :-
    (   compound(Layout),
        arg(1, Layout, From),
        arg(2, Layout, To),
        integer(From)
    ->  true
    ;   From-To = 0-0
    ).
