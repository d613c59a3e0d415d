:- module(nominal_stored_goals,
          [ storable/3,
            hidden_name_checks/3
          ]).
:- use_module('../constraints/residuals', [constraint_goals/2, detached/3]).
:- use_module('../constraints/solved_form', [component/3]).
:- use_module('../constraints/waiting', [is_name_variable/1, name_kind/2]).
:- autoload('../equivariant/clause_names', [keep_solvable/1]).
:- use_module(library(apply), [convlist/3, foldl/4, include/3]).
:- use_module(library(lists), [append/3]).

/** <module> Constraints that go into a table or a clause

Residual goals say which values the variables may take. Two more things must survive
storing. A name variable that the library made just fails to match another term, and
one that the term does not show is still checked for a value: nobody could label it.
*/

%!  storable(@Term, -Copy, -Goals:list(callable)) is det.
%   As detached/3, with a goal only_name/1 for each such name variable.

storable(Term, Copy, Goals) :-
    (   term_attvars(Term, [])
    ->  Quiet = []
    ;   constraint_goals(Term, Shown),
        term_variables(Term-Shown, Variables),
        include(is_quiet, Variables, Quiet)
    ),
    detached(Term-Quiet, Copy-Names, Plain),
    foldl(quiet_goal, Names, Goals, Plain).

is_quiet(Variable) :-
    attvar(Variable),
    component(Variable, Members, _),
    convlist(member_kind, Members, Kinds),
    Kinds \== [],
    \+ memberchk(name, Kinds).

member_kind(Member-_, Kind) :-
    name_kind(Member, Kind).

quiet_goal(Name, [nominal_waiting:only_name(Name)|Goals], Goals).

%!  hidden_name_checks(@Copy, @Goals:list(callable), -Checks:list(callable)) is det.
%   Checks are to be called after Goals, and after Copy has met the caller's terms.

hidden_name_checks(Copy, Goals, Checks) :-
    term_variables(Copy, Visible),
    term_variables(Visible-Goals, All),
    append(Visible, Hidden, All),
    (   Hidden == []
    ->  Checks = []
    ;   Checks = [nominal_stored_goals:check_hidden(Hidden)]
    ).

:- public check_hidden/1.

check_hidden(Variables) :-
    include(is_name_variable, Variables, Names),
    (   Names == []
    ->  true
    ;   keep_solvable(Names)
    ).
