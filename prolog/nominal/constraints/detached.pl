:- module(nominal_detached,
          [ detached/3,
            detached_solved_form/3
          ]).
:- use_module(residuals, [constraint_goals/2, nominal_attribute/1]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/3]).

/** <module> Constraints as goals on a copy

Clauses and tables hold no attributes. Unlike copy_term/3, these predicates keep
the freshness of local names that the term does not show: whoever stores the term
may still have the name.
*/

%!  detached(@Term, -Copy, -Goals:list(callable)) is det.
%   Copy has no attributes, and Goals give it all the constraints of Term, those of
%   other solvers too.

detached(Term, Copy, Goals) :-
    detach(all_goals, Term, Copy, Goals).

%!  detached_solved_form(@Term, -Copy, -Goals:list(callable)) is det.
%   The same for freshness and known permutations alone. Goals have no variable
%   that Copy has not.

detached_solved_form(Term, Copy, Goals) :-
    detach(solved_goals, Term, Copy, Goals).

detach(Describe, Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    (   Variables == []
    ->  copy_term(Term, Copy),
        Goals = []
    ;   findall(Plain-Found, call(Describe, Term, Variables, Plain, Found), [Copy-Goals])
    ).

all_goals(Term, Variables, Copy, Goals) :-
    constraint_goals(Term, Own0),
    maplist(drop_attributes(nominal_attribute), Variables),
    copy_term(Term-Own0, Copy-Own, Foreign),
    append(Own, Foreign, Goals).

solved_goals(Term, Variables, Copy, Goals) :-
    maplist(drop_attributes(is_unsolved), Variables),
    constraint_goals(Term, Own),
    copy_term_nat(Term-Own, Copy-Goals).

is_unsolved(Module) :-
    \+ memberchk(Module, [nominal_freshness, nominal_links]).

drop_attributes(Unwanted, Variable) :-
    get_attrs(Variable, Attributes),
    drop_attributes(Attributes, Unwanted, Variable).

drop_attributes([], _, _).
drop_attributes(att(Module, _, Rest), Unwanted, Variable) :-
    drop_attributes(Rest, Unwanted, Variable),
    (   call(Unwanted, Module)
    ->  del_attr(Variable, Module)
    ;   true
    ).
