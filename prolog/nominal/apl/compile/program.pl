:- module(nominal_apl_program,
          [ new_program/1,              % -Program
            extend_program/7            % :Handler, +Declarations, +Fixities,
                                        % +Program0, -Program, +State0, -State
          ]).
:- encoding(utf8).
:- use_module(library(apply), [convlist/3, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module('../../../nominal', []).
:- use_module('../../compiler/clause', [rule_clause/3]).
:- use_module('../../compiler/entry', [program_clause/6]).
:- use_module(builtins, []).
:- use_module(type_check).
:- use_module('../syntax/fixity', [initial_fixities/1]).
:- use_module(grammar_rules).
:- use_module('../syntax/printer', [term_text/3]).
:- use_module(resolver, [resolve/5]).
:- use_module(signature, [declare/5, prelude/2]).
:- use_module(translator).
:- use_module(types, [sort_text/2]).

/** <module> Compile αProlog declarations into a module

A program is program(Module, Scope, Fixities). The module is its own, and holds
its predicates and sorts.

Declarations are taken in order, so a query sees only the clauses above it. For
the same reason no freshness goal is dropped for its sort: a later constructor
may put names into any type.
*/

:- meta_predicate extend_program(3, +, +, +, -, +, -).

%!  new_program(-Program:compound) is det.

new_program(program(Module, Scope, Fixities)) :-
    flag(nominal_apl_program, Number, Number + 1),
    atom_concat(apl_program_, Number, Module),
    set_module(Module:base(system)),
    add_import_module(Module, nominal_apl_builtins, start),
    prelude(Module, Scope),
    initial_fixities(Fixities).

%!  extend_program(:Handler, +Declarations:list, +Fixities:assoc,
%!                 +Program0:compound, -Program:compound, +State0, -State) is det.
%
%   Add Declarations, and call(Handler, Event, State0, State) for each of
%
%     - file(File), `help`, `quit`
%     - error(Error), after which the declaration is skipped
%     - query(Tree, Variables, Names, Goal, Program): Variables is a list of
%       Name=Variable, and Names are the names that Tree mentions
%     - typing(Text), the answer to `#type`
%     - property(Expectation, Property), as library(nominal/check) takes it

extend_program(Handler, Declarations, Fixities, program(Module, Scope, _), Program,
               State0, State) :-
    steps(Declarations, Handler, program(Module, Scope, Fixities), Program, State0, State).

steps([], _, Program, Program, State, State).
steps([Declaration|Declarations], Handler, Program0, Program, State0, State) :-
    catch(step(Declaration, Program0, Program1, Event),
          error(Formal, Context),
          ( Event = error(error(Formal, Context)), Program1 = Program0 )),
    ( Event == none -> State1 = State0 ; call(Handler, Event, State0, State1) ),
    ( Event == quit -> Rest = [] ; Rest = Declarations ),
    steps(Rest, Handler, Program1, Program, State1, State).

step(at(Position, Node), Program0, Program, Event) :-
    Program0 = program(Module, Scope0, Fixities),
    (   declare(Node, Position, Module, Scope0, Scope)
    ->  Program = program(Module, Scope, Fixities),
        Event = none
    ;   event(Node, Position, Program0, Event)
    ->  Program = Program0
    ).

event(clause(Tree), Position, Program, Event) =>
    Event = none,
    Program = program(_, Scope, _),
    resolve(clause, Tree, Scope, Clause, Locals),
    clause_parts(Clause, Parts),
    maplist(add_clause(Position, Locals, Program), Parts).
event(grammar_rule(Head, Body), Position, Program, Event) =>
    grammar_clause(Head, Body, Tree),
    event(clause(Tree), Position, Program, Event).
event(query(Tree), _, Program, Event) =>
    query(Tree, Program, Event).
event(type_of(Tree), _, Program, Event) =>
    typing(Tree, Program, Text),
    Event = typing(Text).
event(check(Expectation, Name, Depth, Tree), _, Program, Event) =>
    property(Name, Depth, Tree, Program, Property),
    Event = property(Expectation, Property).
event(ignored(Directive), Position, _, Event) =>
    print_message(warning, apl_ignored(Position, Directive)),
    Event = none.
event(infix(_, _), _, _, Event) =>
    Event = none.
event(Node, _, _, Event) =>
    Event = Node.

add_clause(pos(File, Line, _), Locals, Program, Head0-Body0) :-
    Program = program(Module, _, _),
    check_types(Head0, Body0, Locals, Program, Rule, _),
    program_clause(Module-Module, :-, Rule, true, Clause, Facts),
    maplist(assertz, [Module:Clause|Facts]),
    Rule = rule(Head, Body, Names),
    assertz(nominal_registry:source_rule(Head, Module, Body, Names)),
    Locals = locals(Free, _, _),
    convlist(named_variable, Free, Bindings),
    assertz(nominal_registry:rule_origin(Head, Module, Body, File:Line, Bindings)).

% The free names of a query are atoms, so that the answer can mention them.
query(Tree, Program, query(Tree, Variables, Atoms, Module:Goal, Program)) :-
    Program = program(Module, Scope, _),
    resolve(goal, Tree, Scope, Resolved, Locals),
    goal_body(Resolved, Annotated),
    check_types(true, Annotated, Locals, Program, rule(_, Body, Names), _),
    Locals = locals(Free, _, _),
    convlist(name_as_atom, Free, Atoms),
    include(still_local, Names, NewNames),
    convlist(named_variable, Free, Variables),
    term_variables(Variables, Arguments),
    Head =.. [query|Arguments],
    rule_clause(Module, rule(Head, Body, NewNames), Clause),
    ( Clause = (Head :- Goal) -> true ; Clause = Head, Goal = true ).

name_as_atom(Atom-name(Atom), Atom).

still_local(_-Name) :- var(Name).

named_variable(Name-variable(Variable), Name=Variable).

typing(Tree, Program, Text) :-
    Program = program(_, Scope, Fixities),
    (   catch(resolve(term, Tree, Scope, Term, Locals), error(_, _), fail)
    ->  term_body(Term, Value, Body)
    ;   resolve(goal, Tree, Scope, Goal, Locals),
        goal_body(Goal, Body),
        Value = goal
    ),
    check_types(true, Body, Locals, Program, _, Sorts),
    maplist(bind_to_sort, Sorts),
    numbervars(Sorts),
    Locals = locals(Free, _, _),
    maplist(assumption, Free, Assumptions),
    atomic_list_concat(Assumptions, ', ', Context),
    term_text(Tree, Fixities, Shown),
    ( Value == goal -> Type = prop ; sort_text(Value, Type) ),
    format(string(Text), '[~w] |- ~w : ~w', [Context, Shown, Type]).

bind_to_sort(Sort-Sort).

assumption(Name-Local, Text) :-
    arg(1, Local, Sort),
    sort_text(Sort, Type),
    atomic_list_concat([Name, Type], ' -> ', Text).

property(Name, Depth, Tree, Program,
         property(Name, Depth, Module, rule(Conclusion, Hypotheses, Names),
                  [variable_names(Variables), sorts(Sorts)])) :-
    Program = program(Module, Scope, _),
    resolve(property, Tree, Scope, Resolved, Locals),
    property_parts(Resolved, Given, Concluded),
    check_types(true, (Given, Concluded), Locals, Program,
                rule(_, (Hypotheses, Conclusion), Names), Sorts),
    Locals = locals(Free, Bound, _),
    convlist(named_variable, Free, Unquantified),
    convlist(universal_variable, Bound, Quantified),
    append(Unquantified, Quantified, Variables).

universal_variable(Name-universal(Variable), Name=Variable).
