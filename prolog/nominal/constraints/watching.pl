:- module(nominal_watching,
          [ watch/3,
            watch_alone/3,
            notify/1
          ]).
:- autoload(solved_form, [component/3]).
:- autoload(contexts, [retire_cells/0]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(library(apply), [maplist/2]).

:- meta_predicate watch(+, 0, ?), watch_alone(-, 0, -).

/** <module> Goals that wait for more constraints

A binding wakes a goal that waits (waiting.pl), but a new link or fresh name binds
nothing. So whoever adds one calls notify/1. The attribute lists watch(Spent,
Done, Goal), shared by all the variables that Goal watches.
*/

%!  watch(+Variables:list(var), :Goal, ?Done) is det.
%   Call Goal once, when a variable that is linked to one of Variables is bound
%   or further constrained, unless Done is bound by then.

watch(Variables, Goal, Done) :-
    maplist(watch_component(watch(_, Done, Goal)), Variables).

%!  watch_alone(-Variable:var, :Goal, -Cause:oneof([bound,constrained])) is det.
%   The same for Variable itself, whatever becomes of those that are linked to it.

watch_alone(Variable, Goal, Cause) :-
    attach(watch(Cause, _, Goal), Variable-_).

watch_component(Watch, Variable) :-
    (   get_attr(Variable, nominal_watching, [Latest|_]),
        same_term(Latest, Watch)
    ->  true
    ;   get_attr(Variable, nominal_links, _)
    ->  component(Variable, Members, _),
        maplist(attach(Watch), Members)
    ;   attach(Watch, Variable-_)
    ).

attach(Watch, Variable-_) :-
    (   get_attr(Variable, nominal_watching, Watches)
    ->  true
    ;   Watches = []
    ),
    put_attr(Variable, nominal_watching, [Watch|Watches]),
    (   get_attr(Variable, nominal_contexts, _)      % a cell would take a name unnoticed
    ->  retire_cells
    ;   true
    ).

%!  notify(+Variable) is semidet.
%   Variable has gained a constraint.

notify(Variable) :-
    (   get_attr(Variable, nominal_watching, Watches)
    ->  del_attr(Variable, nominal_watching),
        maplist(trigger(constrained), Watches)
    ;   true
    ).

attr_unify_hook(Watches, _) :-
    maplist(trigger(bound), Watches).

trigger(Cause, watch(Spent, Done, Goal)) :-
    (   var(Spent),
        var(Done)
    ->  Spent = Cause,
        call(Goal)
    ;   true
    ).

attribute_goals(Variable) -->
    residual_goals(Variable).

attr_portray_hook(_, _) :-
    write(watched).
