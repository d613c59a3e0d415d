:- module(nominal_alpha_goals,
          [ control/2,
            loaded_meta_spec/3,
            meta_spec/3,
            alpha_goal/3
          ]).
:- use_module(library(apply), [maplist/3, maplist/4]).
:- use_module(library(lists), [append/3]).

/** <module> Goals inside goals

In a meta-call of a nominal clause, `=` and its kin are replaced by name only.
Such a goal may run many times, and bagof/3 would notice a new variable.
*/

%!  control(+Goal:callable, -Parts:list) is semidet.
%   Goal is a control construct, and Parts are its arguments.

control((A, B), [A, B]).
control((A ; B), [A, B]).
control('|'(A, B), [A, B]).
control((A -> B), [A, B]).
control((A *-> B), [A, B]).
control(\+ A, [A]).

%!  loaded_meta_spec(+Module:atom, +Goal:compound, -Spec:compound) is semidet.
%   The meta_predicate declaration of Goal, without loading anything.

loaded_meta_spec(Module, Goal, Spec) :-
    compound_name_arity(Goal, Name, Arity),
    current_predicate(Module:Name/Arity),
    predicate_property(Module:Goal, meta_predicate(Spec)).

%!  meta_spec(+Module:atom, +Goal:compound, -Spec:compound) is semidet.
%   The same for a goal that may be autoloaded. Its library is loaded but not
%   imported, as the file may yet define the name.

meta_spec(Module, Goal, Spec) :-
    compound_name_arity(Goal, Name, Arity),
    (   current_predicate(Module:Name/Arity)
    ->  predicate_property(Module:Goal, meta_predicate(Spec))
    ;   predicate_property(Module:Goal, autoload(File)),
        load_as_autoloader(File),
        absolute_file_name(File, Path, [file_type(prolog), access(read)]),
        source_file_property(Path, module(Library)),
        loaded_meta_spec(Library, Goal, Spec)
    ).

% The autoloader trusts its libraries, also while the program loads in a sandbox.
load_as_autoloader(File) :-
    current_prolog_flag(sandboxed_load, Sandboxed),
    setup_call_cleanup(set_prolog_flag(sandboxed_load, false),
                       use_module(File, []),
                       set_prolog_flag(sandboxed_load, Sandboxed)).

alpha_version(=, nominal_solver, unify).
alpha_version(\=, nominal_solver, not_unifiable).
alpha_version(==, nominal_entailment, alpha_equal).
alpha_version(\==, nominal_entailment, not_alpha_equal).
alpha_version(dif, nominal, alpha_dif).

%!  alpha_goal(+Module:atom, ?Goal0, -Goal) is det.
%   Goal is Goal0 with alpha versions in all its goal positions. The qualifier
%   `system:` keeps a goal as it is.

alpha_goal(Module, Goal0, Goal) :-
    alpha_closure(Module, 0, Goal0, Goal).

alpha_closure(_, _, Goal0, Goal), \+ mentions_equality(Goal0) =>
    Goal = Goal0.
alpha_closure(_, Extra, Module:Goal0, Goal), atom(Module), Module \== system =>
    alpha_closure(Module, Extra, Goal0, Goal1),
    Goal = Module:Goal1.
alpha_closure(_, _, Module:Goal0, Goal) =>
    Goal = Module:Goal0.
alpha_closure(Module, 0, Call, Goal), spread_call(Call, Goal0) =>
    Goal = call(Goal1),
    alpha_goal(Module, Goal0, Goal1).
alpha_closure(Module, _, Parameters>>Body0, Goal) =>
    Goal = (Parameters>>Body),
    alpha_goal(Module, Body0, Body).
alpha_closure(Module, Extra, Goal0, Goal) =>
    name_arguments(Goal0, Name, Arguments0),
    length(Arguments0, Given),
    Arity is Given+Extra,
    (   Arity =:= 2,
        alpha_version(Name, Home, Alpha)
    ->  Closure =.. [Alpha|Arguments0],
        Goal = Home:Closure
    ;   Given > 0,
        compound_name_arity(Full, Name, Arity),
        meta_spec(Module, Full, Spec)
    ->  Spec =.. [_|Modes0],
        length(Modes, Given),
        append(Modes, _, Modes0),
        maplist(alpha_argument(Module), Modes, Arguments0, Arguments),
        Goal =.. [Name|Arguments]
    ;   Goal = Goal0
    ).

% The extra arguments of call/N may be goals of its closure.
spread_call(Call, Goal) :-
    name_arguments(Call, call, [Closure, First|More]),
    callable(Closure),
    Closure \= _:_,
    Closure \= _>>_,
    name_arguments(Closure, Name, Given),
    append(Given, [First|More], Arguments),
    Goal =.. [Name|Arguments].

name_arguments(Goal, Name, Arguments) :-
    (   compound(Goal)
    ->  compound_name_arguments(Goal, Name, Arguments)
    ;   Name = Goal,
        Arguments = []
    ).

alpha_argument(Module, Extra, Goal0, Goal), integer(Extra) =>
    alpha_closure(Module, Extra, Goal0, Goal).
alpha_argument(Module, ^, Variable^Goal0, Goal) =>
    Goal = Variable^Goal1,
    alpha_argument(Module, ^, Goal0, Goal1).
alpha_argument(Module, ^, Goal0, Goal) =>
    alpha_goal(Module, Goal0, Goal).
alpha_argument(Module, //, {Goal0}, Body) =>
    Body = {Goal},
    alpha_goal(Module, Goal0, Goal).
alpha_argument(Module, //, Body0, Body), compound(Body0), control(Body0, Parts0) =>
    compound_name_arity(Body0, Name, _),
    maplist(alpha_argument(Module, //), Parts0, Parts),
    Body =.. [Name|Parts].
alpha_argument(_, _, Argument0, Argument) =>
    Argument = Argument0.

mentions_equality(Term) :-
    (   atom(Term)
    ->  alpha_version(Term, _, _)
    ;   compound(Term),
        (   compound_name_arity(Term, Name, _),
            alpha_version(Name, _, _)
        ->  true
        ;   arg(_, Term, Argument),
            mentions_equality(Argument)
        ->  true
        )
    ).
