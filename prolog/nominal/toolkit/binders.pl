:- module(nominal_binders,
          [ abstraction/3,
            open_binders/3,
            instance/4
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [local_name/2, nameless/2, open_at_names/3]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module('../constraints/waiting', [must_be_name/1, must_stay_term/1, name_kind/2]).
:- use_module(substitution, [substitute_all/4]).
:- autoload(library(apply), [maplist/4]).
:- autoload(library(error), [instantiation_error/1, is_of_type/2, must_be/2, type_error/2]).

/** <module> Several binders at once

Binding [a,b] in T is a\b\T, so all that is done here could be done by unification.
Opening a ground term takes a shortcut, which walks it once.
*/

%!  abstraction(+Names:list, ?Body, -Abstraction) is det.

abstraction([], Body, Body).
abstraction([Name|Names], Body, Name\Inner) :-
    abstraction(Names, Body, Inner).

%!  open_binders(?Abstraction, ?Names:list, ?Body) is semidet.
%   Implements alpha_open/3.

open_binders(Abstraction, Names, Body) :-
    (   is_list(Names)
    ->  true
    ;   \+ is_of_type(list_or_partial_list, Names)
    ->  type_error(list, Names)
    ;   var(Abstraction)
    ->  instantiation_error(Abstraction)
    ;   acyclic_term(Abstraction)
    ->  true
    ;   type_error(acyclic_term, Abstraction)
    ),
    name_binders(Names, Abstraction),
    (   nameless(Body, _),
        ground(Names),
        open_at_names(Abstraction, Names, Opened)
    ->  Body = Opened
    ;   must_stay_term(Abstraction-Body),
        abstraction(Names, Body, Pattern),
        unify(Abstraction, Pattern)
    ).

% The open end of a list takes the binders that are there now.
name_binders(Names, Term) :-
    (   nonvar(Term),
        Term = Binder\Body,
        Names = [Name|Later]
    ->  name_binder(Binder, Name),
        name_binders(Later, Body)
    ;   Names = []
    ->  true
    ;   Names = [Name|Later],
        name_binder(_, Name),
        name_binders(Later, _)
    ).

% A variable that stands for a name of an equivariant clause is a given name.
name_binder(Binder, Name) :-
    (   nonvar(Name)
    ->  must_be_name(Name)
    ;   name_kind(Name, Kind),
        Kind \== name
    ->  true
    ;   atom(Binder)
    ->  local_name(Binder, Name)
    ;   local_name(x, Name)
    ).

%!  instance(?Abstraction, +Constructor:atom, +Terms:list, ?Result) is semidet.
%   Implements alpha_instance/4. The binders are opened first, so that a name which
%   does not stand under Constructor cannot show how it was spelled.

instance(Abstraction, Constructor, Terms, Result) :-
    must_be(atom, Constructor),
    must_be(list, Terms),
    maplist(occurrence(Constructor), Terms, Names, Olds),
    open_binders(Abstraction, Names, Body),
    substitute_all(Olds, Terms, Body, Result).

occurrence(Constructor, _, Name, Occurrence) :-
    compound_name_arguments(Occurrence, Constructor, [Name]).
