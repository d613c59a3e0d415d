:- module(nominal_check_scopes,
          [ scoped_property/2           % +Property0, -Property
          ]).
:- use_module(library(apply)).
:- use_module(library(lists), [member/2, select/4]).
:- use_module(library(occurs), [occurrences_of_var/3, sub_var/2]).
:- use_module('../base/goals').
:- use_module('../compiler/knowledge', [occurs_in/2]).

/** <module> Variables that belong to one goal of a property

The template of findall/3 is not universal: given a value, it would select
one solution, and a false property could pass.
*/

%!  scoped_property(+Property0, -Property) is det.
%
%   Property has new variables for those that are local to a goal, and no
%   quantifier `V^` that Prolog could not call.

scoped_property(property(Name, Depth, Module, rule(Conclusion0, Hypotheses0, Names), Options0),
                property(Name, Depth, Module, rule(Conclusion, Hypotheses, Names), Options)) :-
    Place = place(Module, 0, autoloadable),
    Body0 = (Hypotheses0, Conclusion0),
    map_goals(outer_part, Place, Body0, Outer),
    map_goals(renamed_apart(Outer-Names), Place, Body0, Body1),
    map_goals(unquantified, Place, Body1, (Hypotheses, Conclusion)),
    (   select(variable_names(Bindings0), Options0, variable_names(Bindings), Options)
    ->  exclude(has_gone(Body0, Body1), Bindings0, Bindings)
    ;   Options = Options0
    ).

has_gone(Before, After, _=Variable) :-
    sub_var(Variable, Before),
    \+ sub_var(Variable, After).

% scope(Goal, Template, Inner, Outer). The other variables of bagof/3 are results.
scope(findall(Template, Goal, List), Template, Goal, List).
scope(findall(Template, Goal, List, Tail), Template, Goal, List-Tail).
scope(findnsols(Count, Template, Goal, List), Template, Goal, Count-List).
scope(aggregate_all(Template, Goal, Result), Template, Goal, Result).
scope(aggregate_all(Template, Key, Goal, Result), Template-Key, Goal, Result).
scope(forall(Condition, Action), [], Condition-Action, []).
scope(foreach(Condition, Action), [], Condition-Action, []).
scope(Parameters>>Goal, Parameters, Goal, []).
scope(bagof(Template, Goal, List), Template, [], Goal-List).
scope(setof(Template, Goal, List), Template, [], Goal-List).
scope(aggregate(Template, Goal, Result), Template, [], Goal-Result).

outer_part(_, Goal, Variables) :-
    scope(Goal, Template, _, Outer),
    term_variables(Outer, All),
    exclude(occurs_in(Template), All, Variables).

renamed_apart(Outside, Place, Goal0, Goal) :-
    scope(Goal0, _, Inner, _),
    term_variables(Goal0, Variables),
    exclude(is_local(Outside, Place, Goal0, Inner), Variables, Shared),
    copy_term(Shared-Goal0, Shared-Goal).

% A goal that shares nothing with the rest is about its own variables.
is_local(Outside, Place, Goal, Inner, Variable) :-
    \+ sub_var(Variable, Outside),
    (   sub_goal(Place, Goal, _, Part),
        scope(Part, Template, _, _),
        sub_var(Variable, Template)
    ;   occurrences_of_var(Variable, Inner, Count),
        Count > 1,
        Outside = Outer-_,
        term_variables(Inner, Others),
        member(Other, Others),
        sub_var(Other, Outer)
    ).

unquantified(Place, _^Goal0, Goal) =>
    map_goals(unquantified, Place, Goal0, Goal).
unquantified(Place, Goal0, Goal) =>
    functor(Goal0, Name, _, _),
    memberchk(Name, [bagof, setof, aggregate, with_new_names]),
    goal_parts(Place, Goal0, Parts, Goal),
    maplist(below_quantifiers, Parts).

below_quantifiers(goal(Place, Bound^Goal0, Part)) =>
    Part = Bound^Goal,
    below_quantifiers(goal(Place, Goal0, Goal)).
below_quantifiers(goal(Place, Goal0, Goal)) => map_goals(unquantified, Place, Goal0, Goal).
below_quantifiers(term(Term0, Term)) => Term = Term0.
