:- module(nominal_directives,
          [ is_directive/1,
            directive_clauses/3,
            run_directive/2
          ]).
:- use_module('../base/registry', [loading_source/1]).
:- autoload('../base/goals', [no_arguments/2, extended/3]).
:- autoload('../compiler/equivariant_rule', [equivariant_clauses/2]).
:- autoload('../sorts/declarations', [type_declaration/3, predicate_declaration/3]).
:- autoload(library(apply), [foldl/4, maplist/2]).
:- autoload(library(error), [must_be/2, type_error/2, domain_error/2, instantiation_error/1]).
:- autoload(library(lists), [append/3]).

/** <module> The nominal_* directives

A directive is checked as a whole, and stands for facts in registry.pl.
*/

%!  is_directive(@Goal) is semidet.

is_directive(nominal_pred(_)) => true.
is_directive(nominal_clauses) => true.
is_directive(nominal_name(_)) => true.
is_directive(nominal_const(_)) => true.
is_directive(nominal_type(_)) => true.
is_directive(_) => fail.

%!  run_directive(+Directive:callable, +Module:atom) is det.
%   For a directive that is called as a goal.

run_directive(Directive, Module) :-
    directive_clauses(Directive, Module, Clauses),
    maplist(add_clause(Module), Clauses).

add_clause(Module, Clause) :-
    (   Clause = (:- Goal)
    ->  call(Module:Goal)
    ;   assertz(Module:Clause)
    ).

%!  directive_clauses(+Directive:callable, +Module:atom, -Clauses:list) is det.

directive_clauses(Directive, Module, Clauses) :-
    must_be(acyclic, Directive),
    functor(Directive, Name, Arity),
    catch(phrase(directive(Directive, Module), Clauses),
          error(Formal, Context),
          ( ignore(Context = context(Name/Arity, _)),
            throw(error(Formal, Context))
          )).

directive(nominal_pred(Specs), Module) -->
    predicates(Specs, Module, []).
directive(nominal_clauses, Module) -->
    { current_file(File) },
    [nominal_registry:nominal_file(File, Module)].
directive(nominal_name(Specs), Module) -->
    { current_file(File) },
    atoms(Specs, declared_name(File, Module)).
directive(nominal_const(Specs), Module) -->
    atoms(Specs, constant(Module)).
directive(nominal_type(Declaration), Module) -->
    { type_declaration(Module, Declaration, Clauses) },
    all(Clauses).

all(List, Clauses0, Clauses) :-
    append(List, Clauses, Clauses0).

current_file(File) :-
    (   loading_source(File)
    ->  true
    ;   throw(error(existence_error(source_file, being_loaded),
                    context(_, 'this directive speaks of the file that it is in')))
    ).

% Declarations are separated by commas, or stand in a list.
members(Specs, Members) :-
    phrase(members(Specs), Members).

members(Specs) -->
    (   { var(Specs) }
    ->  { instantiation_error(Specs) }
    ;   { Specs = (First, Rest) }
    ->  members(First),
        members(Rest)
    ;   { Specs == [] ; Specs = [_|_] }
    ->  { must_be(list, Specs) },
        foldl(members, Specs)
    ;   [Specs]
    ).

atoms(Specs, Closure) -->
    { members(Specs, Atoms) },
    foldl(atom_fact(Closure), Atoms).

atom_fact(Closure, Atom) -->
    {   atom(Atom)
    ->  extended(Closure, [Atom], Fact)
    ;   type_error(name, Atom)
    },
    [nominal_registry:Fact].

predicates(Specs, Module, Options) -->
    { members(Specs, Members) },
    foldl(predicate(Module, Options), Members).

predicate(_, Options, Module:Specs) -->
    !,
    { must_be(atom, Module) },
    predicates(Specs, Module, Options).
predicate(Module, Options0, Specs as More) -->
    !,
    { members(More, Added),
      maplist(must_be_option, Added),
      append(Added, Options0, Options1),
      sort(Options1, Options)
    },
    predicates(Specs, Module, Options).
predicate(Module, Options, Spec) -->
    signature(Spec, Module, Name/Arity),
    { must_be_undefined(Module, Name, Arity) },
    [nominal_registry:nominal_predicate(Module, Name, Arity, Options)],
    foldl(option_clauses(Module, Name/Arity), Options).

signature(Name/Arity, _, Name/Arity) -->
    !,
    { must_be(atom, Name),
      must_be(nonneg, Arity)
    }.
signature(Name//Arity0, Module, Name/Arity) -->
    !,
    signature(Name/Arity0, Module, _),
    { Arity is Arity0+2 }.
signature(//(Nonterminal), Module, Indicator) -->
    !,
    { must_be(callable, Nonterminal),
      extended(Nonterminal, [_, _], Head)
    },
    signature(Head, Module, Indicator).
signature(Head, _, Name/0) -->
    { no_arguments(Head, Name) },
    !.
signature(Head, Module, Name/Arity) -->
    { compound(Head),
      !,
      compound_name_arity(Head, Name, Arity),
      predicate_declaration(Module, Head, Clauses)
    },
    all(Clauses).
signature(Spec, _, _) -->
    { type_error(predicate_indicator, Spec) }.

% Clauses that were compiled before the declaration would stay ordinary.
must_be_undefined(Module, Name, Arity) :-
    functor(Head, Name, Arity),
    (   \+ nominal_registry:nominal_predicate(Module, Name, Arity, _),
        current_predicate(Module:Name/Arity),
        predicate_property(Module:Head, implementation_module(Module)),
        predicate_property(Module:Head, number_of_clauses(Count)),
        Count > 0
    ->  throw(error(permission_error(declare, defined_procedure, Module:Name/Arity),
                    context(_, 'the declaration must come before the clauses')))
    ;   true
    ).

must_be_option(Option) :-
    (   option(Option)
    ->  true
    ;   domain_error(nominal_pred_option, Option)
    ).

option(equivariant).
option(generative).
option(tabled).

% SWI-Prolog 9.0 drops all wrappers at the end of reloading a file, so they are put back then.
option_clauses(Module, Indicator, tabled) -->
    !,
    { Goal = nominal_stored:table_up_to_alpha(Module:Indicator) },
    [(:- initialization(Goal, now)), (:- initialization(Goal))].
option_clauses(Module, _, equivariant) -->
    !,
    { equivariant_clauses(Module, Clauses) },
    all(Clauses).
option_clauses(_, _, _) -->
    [].
