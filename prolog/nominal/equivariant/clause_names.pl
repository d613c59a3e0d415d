:- module(nominal_equivariant_clause_names,
          [ distinct_names/3,
            release_names/3,
            keep_solvable/1,
            substitute/4,
            substitution_parts/4
          ]).
:- use_module('../../nominal', []).
:- use_module('../base/operators').
:- use_module('../constraints/apartness', [set_apart/2]).
:- use_module('../base/core', [local_name/2, name_absent/4]).
:- use_module('../constraints/freshness', [fresh/2, fresh_set/2]).
:- use_module('../constraints/links', [variable_links/2]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module('../constraints/residuals', [constraint_goals/2, foreign_attributes//1]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module('../constraints/waiting', [keeps_apart/1, live_waits/2, name_kind/2, only_name/1,
                                         only_name/2]).
:- use_module('../constraints/watching', [watch_alone/3]).
:- use_module('../toolkit/binders', [abstraction/3]).
:- use_module('../toolkit/substitution', [substitute_all/4]).
:- use_module(prefixes, []).
:- use_module(search, [settle/1]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, include/3, maplist/2, maplist/3,
                               maplist/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).

/** <module> The local names of an equivariant clause, at run time

The goals that equivariant_rule.pl puts around the body, and into it.
*/

%!  distinct_names(?Names:list, +Taken:list(atom), +Module:atom) is semidet.
%   Names are distinct names, and neither in Taken nor constants of Module.

distinct_names([], _, _).
distinct_names([Name|Names], Taken, Module) :-
    (   name_kind(Name, name)
    ->  true
    ;   only_name(clause_name, Name)
    ),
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
%   With no Names, an outer clause does all this (prefixes.pl).

release_names([], _, _) =>
    true.
release_names(Names, Head, Variables) =>
    maplist(leave_clause, Names),
    settle(Names-Variables),
    unseen(Head, Names, Hidden),
    (   Hidden == []
    ->  true
    ;   term_attvars(Names-Variables, Attributed),
        foldl(demands, Attributed, Demands, []),
        unseen(Demands, Hidden, Idle),
        pairs_keys_values(Idle, Hints, Released),
        maplist(local_name, Hints, NewNames),
        Released = NewNames,
        watch_names(Hidden)
    ).

% The pairs whose name is a variable that is neither in Term nor in an earlier pair.
unseen(Term, Pairs, Unseen) :-
    term_variables(Term, Seen),
    copy_term_nat(Seen-Pairs, Marks-Copies),
    maplist(=(seen), Marks),
    foldl(first_unseen, Copies, Pairs, Unseen, []).

first_unseen(_-Copy, Pair) -->
    ( { var(Copy), Copy = seen } -> [Pair] ; [] ).

% What is asked of Variable, or waits for it, beyond freshness.
demands(Variable) -->
    { live_waits(Variable, Waits),
      exclude(keeps_apart, Waits, Others),
      maplist(arg(3), Others, Goals)
    },
    ( { variable_links(Variable, []) } -> [Goals] ; [Variable-Goals] ),
    foreign_attributes(Variable).

leave_clause(_-Name) :-
    (   name_kind(Name, clause_name)
    ->  only_name(Name)
    ;   true
    ).

%!  keep_solvable(?Names:list) is semidet.
%   The constraints on Names have a solution, now and after each later binding.

keep_solvable(Names) :-
    settle(Names),
    watch_names(Names).

% The result of a waiting substitution has no attribute of its own, and is watched too.
watch_names(Names) :-
    term_variables(Names, Open),
    term_attvars(Open, Attributed),
    foldl(demands, Attributed, Demands, []),
    term_variables(Attributed-Demands, Group),
    maplist(watch_variable(Open), Group).

% Each variable has a watch of its own, which outlasts the wakeups that its binding causes.
watch_variable(Names, Variable) :-
    watch_alone(Variable, check_again(Cause, Names, Variable), Cause).

% Other wakeups may be under way, hence the copy. An error is left for them to raise.
check_again(_, Names, _), ground(Names) =>
    true.
check_again(constrained, Names, Variable) =>
    watch_variable(Names, Variable).
check_again(bound, Names, Value) =>
    constraint_goals(Names, Goals),
    copy_term_nat(Goals, Copy),
    term_variables(Copy, Variables),
    \+ \+ catch(( maplist(call, Copy), settle(Variables) ), error(type_error(_, _), _), true),
    term_variables(Value, Parts),
    maplist(watch_variable(Names), Parts).

%!  substitute(+Goal:callable, +Open:list, +Confined:list, +Others) is semidet.
%   Goal is alpha_subst/3 or /4, and Open are the name variables of its clause. To replace
%   var(X) is to rename X to a new name Z, and then in one step to replace var(Z) and to
%   put X for any other Z. compiler/equivariant_subst.pl describes the last two arguments.

substitute(Goal, Open, Confined, others(Names, Taken, Module)) :-
    substitution_parts(Goal, Pairs, Term0, Result),
    must_be(list(pair), Pairs),
    pairs_keys_values(Pairs, Olds0, News),
    term_variables(Olds0-Term0, Variables),
    include(is_among(Variables), Open, Unknown),
    (   Unknown == []
    ->  Olds-Term-Renamed = Olds0-Term0-[]
    ;   maplist(stand_in, Unknown, StandIns),
        fresh_set(StandIns, Names),
        abstraction(Unknown, Olds0-Term0, Given),
        abstraction(StandIns, Olds-Term, Wanted),
        unify(Given, Wanted),
        pairs_keys_values(Renamed, StandIns, Unknown)
    ),
    exclude(is_used_up(Olds, Term), Confined, Left),
    maplist(left_over(Term0, Names-Taken, Module), Left, LeftOver),
    append(Renamed, LeftOver, All),
    exclude(is_replaced(Olds), All, Back),
    pairs_keys_values(Back, Froms, Tos),
    maplist(append, [Olds, News], [Froms, Tos], [AllOlds, AllNews]),
    substitute_all(AllOlds, AllNews, Term, Result).

%!  substitution_parts(+Goal:callable, -Pairs, -Term, -Result) is semidet.

substitution_parts(alpha_subst(Old, New, Term, Result), [Old-New], Term, Result).
substitution_parts(alpha_subst(Pairs, Term, Result), Pairs, Term, Result).

stand_in(_, Name) :-
    local_name(x, Name).

is_among(Terms, Term) :-
    member(Other, Terms),
    Other == Term,
    !.

is_replaced(Olds, Name-_) :-
    is_among(Olds, Name).

is_used_up(Olds, Term, confined(Name, _, _)) :-
    (   is_among(Olds, Name)
    ->  true
    ;   ground(Olds-Term),
        maplist(nothing, Olds, Nothings),
        substitute_all(Olds, Nothings, Term, Rest),
        name_absent(Name, Rest, _, _)
    ).

nothing(_, []).

left_over(Term, Names-Taken, Module, confined(Name, Any, Guarded), Name-Any) :-
    distinct_names([Any], Taken, Module),
    exclude(==(Any), Names, Others),
    fresh(Any, t(Name\Term, Guarded, Others)).
