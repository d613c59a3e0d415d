:- module(nominal_apl_exports,
          [ export_program/2,           % +Program, +Module
            declare_operators/1         % +Program
          ]).
:- encoding(utf8).
:- use_module(library(assoc), [gen_assoc/3]).
:- use_module('../syntax/errors', []).
:- use_module(signature, [predicate_name/4]).

/** <module> Make a program's predicates callable from a Prolog module

Each gets a clause under its own name that calls the compiled predicate. Like a
Prolog file, a program may define a name that a library or a non-ISO built-in
has. It never replaces an ISO built-in, or what the module defines or imports:
there the name gets the prefix `apl_`.
*/

:- dynamic
    bridge/3,                           % Name, Module, Arity
    exported/3.                         % Functor, ProgramModule, Module

%!  export_program(+Program:compound, +Module:atom) is det.
%
%   Define Program's predicates in Module, and make its constants Module's. Of
%   two declarations with one name and arity, the later wins.

export_program(Program, Module) :-
    Program = program(Home, _, _),
    declare_operators(Program),
    forall(( predicate_name(Functor, Home, Name, Arity),
             \+ exported(Functor, Home, Module)
           ),
           export_predicate(Home:Functor, Module:Name, Arity)),
    forall(( nominal_registry:constant(Home, Atom),
             \+ nominal_registry:constant(Module, Atom)
           ),
           assertz(nominal_registry:constant(Module, Atom))).

%!  declare_operators(+Program:compound) is det.
%
%   So that library(nominal/show) groups terms as Program does. Prolog's own operators stay,
%   except necks such as `==>`, which no term has.

declare_operators(program(Home, _, Fixities)) :-
    forall(gen_assoc(Operator, Fixities, Fixity), ignore(operator(Home, Operator, Fixity))).

operator(Home, Name, Fixity) :-
    \+ ( current_op(Own, _, system:Name), Own < 1200 ),
    Fixity =.. [Grouping, Level],
    memberchk(Grouping-Type, [infixl-yfx, infixr-xfy, infixn-xfx]),
    Priority is max(1, 690 - 10*Level),
    op(Priority, Type, Home:Name).

export_predicate(Home:Functor, Module:Natural, Arity) :-
    free_name(Natural, Module, Arity, Name),
    (   Name == Natural
    ->  true
    ;   print_message(warning, apl_taken(Natural/Arity, Name/Arity))
    ),
    length(Arguments, Arity),
    Head =.. [Name|Arguments],
    Goal =.. [Functor|Arguments],
    retractall(Module:Head),
    assertz(Module:(Head :- Home:Goal)),
    assertz(exported(Functor, Home, Module)).

free_name(Name, Module, Arity, Free) :-
    (   bridge(Name, Module, Arity)
    ->  Free = Name
    ;   \+ taken(Name, Module, Arity),
        catch(dynamic(Module:Name/Arity), error(permission_error(_, _, _), _), fail)
    ->  assertz(bridge(Name, Module, Arity)),
        Free = Name
    ;   atom_concat(apl_, Name, Prefixed),
        free_name(Prefixed, Module, Arity, Free)
    ).

taken(Name, Module, Arity) :-
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    \+ predicate_property(Module:Head, built_in),
    predicate_property(Module:Head, implementation_module(Definer)),
    \+ bridge(Name, Definer, Arity).
