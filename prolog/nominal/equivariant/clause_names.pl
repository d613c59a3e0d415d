:- module(nominal_equivariant_clause_names,
          [ distinct_names/3,
            release_names/3
          ]).
:- use_module('../../nominal', []).
:- use_module('../constraints/apartness', [confine_to_names/1, set_apart/2]).
:- use_module('../base/core', [local_name/2]).
:- use_module('../constraints/freshness', [fresh_set/2]).
:- use_module('../constraints/links', [variable_links/2]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module('../constraints/residuals', [constraint_goals/2, nominal_attribute/1]).
:- use_module('../constraints/waiting', [waiting_goals/2]).
:- use_module('../constraints/watching', [watch/3]).
:- use_module(search, [settle/1]).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(lists), [member/2]).

/** <module> The local names of an equivariant clause, at run time

The goals that equivariant_rule.pl puts around the body.
*/

%!  distinct_names(?Names:list, +Taken:list(atom), +Module:atom) is semidet.
%   Names are distinct names, and neither in Taken nor constants of Module.

distinct_names([], _, _).
distinct_names([Name|Names], Taken, Module) :-
    confine_to_names(Name),
    (   atom(Name)
    ->  \+ memberchk(Name, Taken),
        \+ is_constant(Module, Name)
    ;   findall(Constant, is_constant(Module, Constant), Excluded, Taken),
        (   Excluded == []
        ->  true
        ;   fresh_set(Excluded, Name)
        )
    ),
    distinct_names(Names, Taken, Module),
    maplist(set_apart(Name), Names).

%!  release_names(?Names:list(pair), ?Head, ?Variables:list) is semidet.
%   The constraints on Variables have a solution. Of the Hint-Name pairs, a name
%   that the caller cannot see becomes a new one if it need only be fresh. Nobody
%   else would label it, so otherwise it is checked again after each later binding.

release_names(Names, Head, Variables) :-
    settle(Variables),
    include(is_hidden(Head), Names, Hidden),
    maplist(release_name, Hidden),
    term_variables(Hidden, Open),
    term_attvars(Open, Group),
    maplist(watch_variable(Open), Group).

is_hidden(Head, _-Name) :-
    var(Name),
    term_variables(Head, Visible),
    term_variables(Visible-Name, More),
    More \== Visible.

release_name(Hint-Name) :-
    (   need_only_be_fresh(Name)
    ->  local_name(Hint, Name)
    ;   true
    ).

% Each variable has a watch of its own, which outlasts the wakeups that its binding causes.
watch_variable(Names, Variable) :-
    watch([Variable], check_again(Names, Variable), _).

% Other wakeups may be under way, hence the copy. An error is left for them to raise.
check_again(Names, _), ground(Names) =>
    true.
check_again(Names, Variable), var(Variable) =>
    watch_variable(Names, Variable).
check_again(Names, Value) =>
    constraint_goals(Names, Goals),
    copy_term_nat(Goals, Copy),
    term_variables(Copy, Variables),
    \+ \+ catch(( maplist(call, Copy), settle(Variables) ), error(type_error(_, _), _), true),
    term_variables(Value, Parts),
    maplist(watch_variable(Names), Parts).

need_only_be_fresh(Name) :-
    get_attrs(Name, Attributes),
    only_nominal(Attributes),
    variable_links(Name, []),
    waiting_goals(Name, Goals),
    forall(member(_:Goal, Goals),
           ( Goal = '#'(_, Other), var(Other) )).

only_nominal([]).
only_nominal(att(Module, _, Attributes)) :-
    nominal_attribute(Module),
    only_nominal(Attributes).
