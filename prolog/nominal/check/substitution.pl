:- module(nominal_check_substitution,
          [ run_substitution/3          % +Name, +Roots, +Substitution
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module('../../nominal').
:- use_module('../constraints/freshness', [own_fresh_names/2]).
:- use_module(generators).
:- use_module(lane).

/** <module> Substitute for a name in a case with holes

alpha_subst(var(x), New, Term, Result) needs nothing of New, and of Term only
the parts that can hold x. The rest stays open: the types in a typed λ-term,
for example.
*/

%!  run_substitution(+Name:pair, +Roots:list(pair), +Substitution) is nondet.
%
%   Substitution is alpha_subst(Old, New, Term, Result), where Old is Name or
%   a constructor around it. Name is a root, and Roots are those of Term.

run_substitution(Name-Key, Roots, alpha_subst(Old, New, Term, Result)) :-
    (   in_conclusion
    ->  general_substitution(Name, Old, New, Term, Result)
    ;   lane_depth(Depth),
        (   ground(Name-Term)
        ->  true
        ;   set_tally(truncated, true),
            fill([Name-Key], Depth),
            fill(may_hide(Name, Key), Roots, Depth),
            tick
        ),
        substituted(Name, Old, New, Term, Substituted),
        Result ~= Substituted
    ).

may_hide(Name, Key, Hole) :-
    (   is_name_hole(Hole)
    ->  true
    ;   hole_holds(Hole, Key),
        arg(1, Hole, Variable),
        own_fresh_names(Variable, Fresh),
        \+ memberchk(Name, Fresh)
    ).

% No variable of Term can hold Name, or is a binder.
substituted(_, _, _, Term, Result), var(Term) =>
    Result = Term.
substituted(_, Old, New, Term, Result), ground(Term) =>
    alpha_subst(Old, New, Term, Result).
substituted(Name, Old, New, Term, Result), functor(Term, \, 2) =>
    Term = Binder\Body,
    (   Binder == Name
    ->  Result = Term
    ;   new_name(Binder, Other),
        Other # Body-New,
        swap_names(Binder, Other, Body, Renamed),
        substituted(Name, Old, New, Renamed, Inside),
        Result = Other\Inside
    ).
substituted(Name, Old, New, Term, Result) =>
    compound_name_arguments(Term, Functor, Arguments),
    maplist(substituted(Name, Old, New), Arguments, Results),
    compound_name_arguments(Result, Functor, Results).

% Where a general term may hold Name, the result is a general term too: equal
% to the same substitution only, and fresh for what is fresh for all its parts.
general_substitution(Name, Old, New, Term, Result) :-
    (   \+ ground(Old-New-Term)
    ->  give_up
    ;   (   \+ atom(Name)
        ;   general_term(Term, General),
            sub_var(Name, General)
        )
    ->  Result ~= '$hole'(alpha_subst(Old, New, Term), [])
    ;   alpha_subst(Old, New, Term, Result)
    ).
