:- module(nominal_stored,
          [ alpha_assertz/1,
            alpha_assertz/2,
            alpha_asserta/1,
            alpha_asserta/2,
            alpha_retract/1,
            alpha_retractall/1,
            alpha_clause/2,
            alpha_clause/3
          ]).
:- use_module('../base/registry', []).
:- autoload(dynamic_clauses, [add_clause/3, erase_all/1, erase_clause/1, live_rule/4,
                              matching_clause/3]).
:- autoload(tabling, [table_up_to_alpha/1]).
:- autoload(library(apply), [maplist/2]).
:- autoload(library(lists), [member/2]).

:- meta_predicate
    alpha_assertz(:),
    alpha_assertz(:, -),
    alpha_asserta(:),
    alpha_asserta(:, -),
    alpha_retract(:),
    alpha_retractall(:),
    alpha_clause(:, ?),
    alpha_clause(:, ?, -).

/** <module> Dynamic nominal predicates

Part of library(nominal). It is always loaded, so it also has what dynamic and
tabled predicates call: they may come from a .qlf file.
*/

:- public
    written_as/2,
    restore/1.

% The first goal of a dynamic clause that is not its own source; see dynamic_clauses.pl.
written_as(_Rule, _Constraints).

restore(Constraints) :-
    maplist(call, Constraints).

%!  alpha_assertz(:Clause) is det.
%!  alpha_assertz(:Clause, -Reference:blob) is det.
%!  alpha_asserta(:Clause) is det.
%!  alpha_asserta(:Clause, -Reference:blob) is det.
%
%   Add Clause as a nominal clause, last or first, with the constraints on its
%   variables. Its local names are found as in a file, except that a name stands
%   for itself if it is free in a fact, if a constraint mentions it, or if only
%   ground abstractions bind it.

alpha_assertz(Clause) :-
    add_clause(assertz, Clause, _).

alpha_assertz(Clause, Reference) :-
    add_clause(assertz, Clause, Reference).

alpha_asserta(Clause) :-
    add_clause(asserta, Clause, _).

alpha_asserta(Clause, Reference) :-
    add_clause(asserta, Clause, Reference).

%!  alpha_clause(:Head:callable, ?Body:callable) is nondet.
%!  alpha_clause(:Head:callable, ?Body:callable, -Reference:blob) is nondet.
%
%   Unify `Head :- Body` up to alpha with a clause as it was written, and restore
%   its constraints. Its local names are new, unless they meet those of the query.

alpha_clause(Head, Body) :-
    alpha_clause(Head, Body, _).

alpha_clause(Head, Body, Reference) :-
    matching_clause(Head, Body, Reference).

%!  alpha_retract(:Clause) is nondet.
%   Erase a clause that alpha_clause/2 finds.

alpha_retract(Clause) :-
    erase_clause(Clause).

%!  alpha_retractall(:Head:callable) is det.
%   Erase all clauses whose head unifies with Head up to alpha.

alpha_retractall(Head) :-
    erase_all(Head).

% The rules of a dynamic predicate are read from its clauses.
nominal_registry:source_rule(Head, Module, Body, Names) :-
    (   callable(Head)
    ->  functor(Head, Name, Arity, _)
    ;   true
    ),
    findall(Module:Name/Arity, is_dynamic(Module:Name/Arity), Found),
    sort(Found, Predicates),
    member(Module:Name/Arity, Predicates),
    functor(Head, Name, Arity),
    live_rule(Module, Head, Body, Names).

is_dynamic(Module:Name/Arity) :-
    nominal_registry:nominal_predicate(Module, Name, Arity, _),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, dynamic),
    \+ clause(nominal_registry:source_rule(Head, Module, _, _), true).
