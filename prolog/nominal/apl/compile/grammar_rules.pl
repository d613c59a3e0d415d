:- module(nominal_apl_grammar_rules,
          [ grammar_clause/3            % +Head, +Body, -Clause
          ]).
:- encoding(utf8).
:- use_module(library(lists), [append/3]).
:- use_module('../syntax/errors').

/** <module> αProlog's grammar rules as clauses

A nonterminal takes the input and the rest as two more curried arguments. As in
αProlog, `{Goal}` unifies the two before it calls Goal. The variables for the
inputs have a `$` in their names, so no program can mention them.
*/

%!  grammar_clause(+Head:compound, +Body:compound, -Clause:compound) is det.
%
%   Clause is the syntax tree of the clause that `Head --> Body` stands for.

grammar_clause(Head0, Body0, at(Position, infix(:-, Head, Body))) :-
    Head0 = at(Position, _),
    nonterminal(Head0, 0, 1, Head),
    body(Body0, 0, 1, Body, 2, _).

% body(+Body, +From, +To, -Goal, +Unused0, -Unused): inputs are numbered.
body(at(Position, infix(',', A0, B0)), From, To, Goal, Middle, Unused) =>
    Goal = at(Position, infix(',', A, B)),
    Unused0 is Middle + 1,
    body(A0, From, Middle, A, Unused0, Unused1),
    body(B0, Middle, To, B, Unused1, Unused).
body(at(Position, infix(;, A0, B0)), From, To, Goal, Unused0, Unused) =>
    Goal = at(Position, infix(;, A, B)),
    body(A0, From, To, A, Unused0, Unused1),
    body(B0, From, To, B, Unused1, Unused).
body(at(Position, goal(Inner)), From, To, Goal, Unused0, Unused) =>
    Goal = at(Position, infix(',', Same, Inner)),
    body(at(Position, key([])), From, To, Same, Unused0, Unused).
body(Symbol, From, To, Goal, Unused0, Unused) =>
    Unused = Unused0,
    Symbol = at(Position, _),
    input(From, Position, Input),
    input(To, Position, Rest),
    (   terminals(Symbol, Rest, List)
    ->  Goal = at(Position, infix(=, Input, List))
    ;   nonterminal(Symbol, From, To, Goal)
    ).

terminals(at(Position, Node), Rest, List) :-
    (   Node == key([])
    ->  List = Rest
    ;   Node = char(_)
    ->  List = at(Position, infix(::, at(Position, Node), Rest))
    ;   Node = infix(::, First, Others),
        List = at(Position, infix(::, First, Tail)),
        Others \= at(_, char(_)),
        terminals(Others, Rest, Tail)
    ).

nonterminal(at(Position, Node), From, To, at(Position, app(Path, Arguments))) :-
    (   Node = app(Path, Given)
    ->  input(From, Position, Input),
        input(To, Position, Rest),
        append(Given, [Input, Rest], Arguments)
    ;   throw_at(Position, syntax_error(apl_expected('a nonterminal', 'another term')))
    ).

input(Number, Position, at(Position, app([Name], []))) :-
    atom_concat('Input$', Number, Name).
