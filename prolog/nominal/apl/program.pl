:- module(nominal_apl_program,
          [ new_program/1,              % -Program
            extend_program/7            % :Handler, +Declarations, +Fixities,
                                        % +Program0, -Program, +State0, -State
          ]).
:- encoding(utf8).
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module('../../nominal', []).
:- use_module('../compiler', [rule_clause/3]).
:- use_module('../sorts', [checked_rule/3]).
:- use_module(builtins, []).
:- use_module(checker).
:- use_module(fixity, [initial_fixities/1]).
:- use_module(grammar_rules).
:- use_module(printer, [term_text/3]).
:- use_module(resolver, [resolve/5]).
:- use_module(signature).
:- use_module(translator).
:- use_module(types, [sort_text/2]).

/** <module> Compile αProlog declarations into a module

A program is program(Module, Scope, Fixities). The module is its own, and holds
its predicates and sorts.

Declarations are taken in two passes. The first declares every type and symbol,
so that the sorts are complete when the second uses them to drop freshness goals.
The second goes in order, so a query sees only the clauses above it.
*/

:- meta_predicate extend_program(3, +, +, +, -, +, -).

% The rules as written, for when a later file adds a constructor to their sorts.
:- dynamic written_rule/2.              % Module, Rule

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

extend_program(Handler, Declarations, Fixities, program(Module, Scope0, _),
               program(Module, Scope, Fixities), State0, State) :-
    phrase(declarations(Declarations, Module, Scope0, Scope), Steps),
    (   memberchk(at(_, symbol(constructor, _, _, _)), Declarations)
    ->  recompile(Module)
    ;   true
    ),
    foldl(step(Handler, Module, Fixities), Steps, State0, State).

declarations([], _, Scope, Scope) --> [].
declarations([at(Position, Node)|Declarations], Module, Scope0, Scope) -->
    (   { catch(declare(Node, Position, Module, Scope0, Scope1), error(Formal, Context), true) }
    ->  (   { var(Formal) }
        ->  { Next = Scope1 }
        ;   { Next = Scope0 },
            [step(error(error(Formal, Context)), Position, Scope0)]
        )
    ;   { Next = Scope0 },
        [step(Node, Position, Scope0)]
    ),
    (   { Node == quit }
    ->  { Scope = Next }
    ;   declarations(Declarations, Module, Next, Scope)
    ).

step(Handler, Module, Fixities, step(Node, Position, Scope), State0, State) :-
    catch(event(Node, Position, program(Module, Scope, Fixities), Event),
          error(Formal, Context),
          Event = error(error(Formal, Context))),
    (   Event == none
    ->  State = State0
    ;   call(Handler, Event, State0, State)
    ).

event(clause(Tree), _, Program, Event) =>
    Event = none,
    Program = program(_, Scope, _),
    resolve(clause, Tree, Scope, Clause, Locals),
    clause_parts(Clause, Parts),
    maplist(add_clause(Locals, Program), Parts).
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

		 /*******************************
		 *            CLAUSES           *
		 *******************************/

add_clause(Locals, Program, Head-Body) :-
    Program = program(Module, _, _),
    check_types(Head, Body, Locals, Program, Rule, _),
    assertz(written_rule(Module, Rule)),
    compile(Module, Rule).

compile(Module, Written) :-
    Written = rule(_, WrittenBody, _),
    (   tests_freshness(WrittenBody)
    ->  checked_rule(Module, Written, Rule)
    ;   Rule = Written
    ),
    Rule = rule(Head, Body, Names),
    assertz(nominal_registry:source_rule(Head, Module, Body, Names)),
    rule_clause(Module, Rule, Clause),
    assertz(Module:Clause).

tests_freshness(#(_, _)) :- !.
tests_freshness(Control) :-
    memberchk(Control, [(_,_), (_;_), (_->_), \+_]),
    arg(_, Control, Goal),
    tests_freshness(Goal),
    !.

recompile(Module) :-
    (   written_rule(Module, _)
    ->  forall(( predicate_name(Functor, Module, _, Arity),
                 functor(Head, Functor, Arity)
               ),
               ( retractall(Module:Head),
                 retractall(nominal_registry:source_rule(Head, Module, _, _))
               )),
        forall(written_rule(Module, Rule), compile(Module, Rule))
    ;   true
    ).

		 /*******************************
		 *     QUERIES AND DIRECTIVES   *
		 *******************************/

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
    include(universal(Resolved), Bound, Quantified),
    append(Free, Quantified, Universal),
    convlist(named_variable, Universal, Variables).

universal(local(Quantified, Property), Local) :-
    (   Local = _-variable(Variable), Variable == Quantified
    ->  true
    ;   universal(Property, Local)
    ).
universal(given(_, Property), Local) :- universal(Property, Local).
universal(new(_, Property), Local) :- universal(Property, Local).
