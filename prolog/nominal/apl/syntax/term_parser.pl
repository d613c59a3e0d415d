:- module(nominal_apl_term_parser,
          [ term//2,                    % +Fixities, -Term
            grammar_body//2,            % +Fixities, -Body
            type//1,                    % -Type
            simple_types//1,            % -Types
            key//1,                     % ?Key
            expect//1,                  % +Key
            expected//1,                % +What
            position//1,                % -Position
            path//2                     % +Fixities, -Path
          ]).
:- encoding(utf8).
:- use_module(library(assoc), [empty_assoc/1]).
:- use_module(errors).
:- use_module(fixity).
:- use_module(lexer, [token_description/2]).

/** <module> The grammar of αProlog's terms and types

Goals and clauses are terms too. Every node is at(Position, Node), and so is
every name in a binder, a swap or a concretion. A Node of a term is one of

  | app(Path, Arguments)             | `x`, `X`, `List.mem A`, `A ++ B` |
  | infix(Key, Left, Right)          | a reserved operator; lists use `::` |
  | key(Key)                         | `_`, `!`, `true`, `false`, `[]`, `()` |
  | int(Integer), char(Code)         | a string is a list of characters |
  | abstraction(Name, Body)          | `x\T`                 |
  | swap(Name, Name, Term)           | `(a~b)T`              |
  | concretion(Term, Name)           | `T@a`                 |
  | substitution(Term, New, Old)     | `T{New/Old}`          |
  | not(Goal), guard(If, Then, Else) |                       |
  | quantified(Key, Name, Type, Body) | `new a:id. G`        |

and a Node of a type is type(Path, Arguments), arrow(A,B), binder(A,B),
pair(A,B), list(A), or key(Key) for `_`, `()` and `prop`.

The parser never backtracks past a token, so it takes linear time and reports an
error where it is. Depth counts the enclosing nodes, except that the links of a
list, tuple, conjunction or disjunction are free.
*/

%!  term(+Fixities:assoc, -Term:compound)// is det.
%
%   @error syntax_error(apl_expected(Expected, Found))

term(Fixities, Term) -->
    term(any, Fixities, 0, Term).

term(Place, Fixities, Depth, Term) -->
    { form_strength(Place, Weakest) },
    operation(Weakest, Fixities, Depth, Term).

operation(Weakest, Fixities, Depth0, Term) -->
    deeper(Depth0, Depth),
    operand(Fixities, Depth, First),
    operators(Weakest, Fixities, Depth, First, Term).

deeper(Depth0, Depth) -->
    position(Position),
    { Depth is Depth0 + 1,
      within_nesting_limit(Depth, Position)
    }.

operators(Weakest, Fixities, Depth, Left, Term) -->
    [Token-Position],
    { infix(Token, Fixities, LeftStrength, Strength, Right),
      Strength >= Weakest
    },
    !,
    right_side(Token, Right, Fixities, Depth, Left, Node),
    not_chained(LeftStrength, Strength, Right, Fixities),
    deeper(Depth, Next),
    operators(Weakest, Fixities, Next, at(Position, Node), Term).
operators(_, _, _, Term, Term) --> [].

right_side(op(Operator), Strength, Fixities, Depth, Left, app([Operator], [Left, Right])) -->
    operation(Strength, Fixities, Depth, Right).
right_side(key(Key), Strength, Fixities, Depth, Left, Node) -->
    (   { Key == (->) }
    ->  term(any, Fixities, Depth, Then),
        expect('|'),
        term(else, Fixities, Depth, Else),
        { Node = guard(Left, Then, Else) }
    ;   { Key == @ }
    ->  required_name(Fixities, Name),
        { Node = concretion(Left, Name) }
    ;   { link(Key) -> Outer is Depth - 1 ; Outer = Depth },
        operation(Strength, Fixities, Outer, Right),
        { Node = infix(Key, Left, Right) }
    ).

link(',').
link(;).
link(::).

not_chained(Both, Strength, Both, Fixities) -->
    \+ \+ ( [Token-_], { infix(Token, Fixities, _, Strength, _) } ),
    !,
    expected('parentheses around a non-associative operator').
not_chained(_, _, _, _) --> [].

operand(Fixities, Depth, Term) -->
    position(Position),
    (   key(Key), { quantifier(Key) }
    ->  quantified(Key, Position, Fixities, Depth, Term)
    ;   key(not)
    ->  required_argument(Fixities, Depth, Goal),
        { Term = at(Position, not(Goal)) }
    ;   name(Fixities, Name), key(\)
    ->  term(abstraction, Fixities, Depth, Body),
        { Term = at(Position, abstraction(Name, Body)) }
    ;   path(Fixities, Path), \+ key('{')
    ->  arguments(Fixities, Depth, Arguments),
        { Term = at(Position, app(Path, Arguments)) }
    ;   required_argument(Fixities, Depth, Term)
    ).

quantifier(forall).
quantifier(exists).
quantifier(new).
quantifier(lambda).

quantified(Key, Position, Fixities, Depth0, at(Position, quantified(Key, Name, Type, Body))) -->
    required_name(Fixities, Name),
    (   key(:)
    ->  type(Type)
    ;   { Type = at(Position, key('_')) }
    ),
    (   key(',')
    ->  deeper(Depth0, Depth),
        quantified(Key, Position, Fixities, Depth, Body)
    ;   expect('.'),
        term(any, Fixities, Depth0, Body)
    ).

arguments(Fixities, Depth, [Argument|Arguments]) -->
    argument(Fixities, Depth, Argument),
    !,
    arguments(Fixities, Depth, Arguments).
arguments(_, _, []) --> [].

required_argument(Fixities, Depth, Term) -->
    ( argument(Fixities, Depth, Term) -> [] ; expected('a term') ).

% Fails at once if the next token cannot start an argument.
argument(Fixities, Depth, Term) -->
    primary(Fixities, Depth, Primary),
    substitutions(Fixities, Depth, Primary, Term).

substitutions(Fixities, Depth, Subject, Term) -->
    [key('{')-Position],
    !,
    term(any, Fixities, Depth, New),
    expect(/),
    term(any, Fixities, Depth, Old),
    expect('}'),
    deeper(Depth, Next),
    substitutions(Fixities, Next, at(Position, substitution(Subject, New, Old)), Term).
substitutions(_, _, Term, Term) --> [].

primary(Fixities, Depth, Term) -->
    position(Position),
    (   path(Fixities, Path)
    ->  { Term = at(Position, app(Path, [])) }
    ;   [Token-_],
        primary(Token, Position, Fixities, Depth, Term)
    ->  []
    ).

primary(int(Integer), Position, _, _, at(Position, int(Integer))) --> [].
primary(char(Code), Position, _, _, at(Position, char(Code))) --> [].
primary(string(Codes), Position, _, _, List) -->
    { characters(Codes, Position, List) }.
primary(key(Key), Position, _, _, at(Position, key(Key))) -->
    { memberchk(Key, ['_', !, true, false]) }.
primary(key('['), Position, Fixities, Depth, List) -->
    (   key(']')
    ->  { List = at(Position, key([])) }
    ;   elements(Position, Fixities, Depth, List)
    ).
primary(key('('), Position, Fixities, Depth, Term) -->
    (   key(')')
    ->  { Term = at(Position, key('()')) }
    ;   name(Fixities, Name), key(~)
    ->  required_name(Fixities, Other),
        expect(')'),
        deeper(Depth, Next),
        ( primary(Fixities, Next, Subject) -> [] ; expected('a term') ),
        { Term = at(Position, swap(Name, Other, Subject)) }
    ;   term(any, Fixities, Depth, Term),
        expect(')')
    ).

characters([], Position, at(Position, key([]))).
characters([Code|Codes], Position, at(Position, infix(::, at(Position, char(Code)), Rest))) :-
    characters(Codes, Position, Rest).

elements(Position, Fixities, Depth, at(Position, infix(::, Element, Rest))) -->
    term(element, Fixities, Depth, Element),
    (   [key(',')-Next]
    ->  elements(Next, Fixities, Depth, Rest)
    ;   key('|')
    ->  term(element, Fixities, Depth, Rest),
        expect(']')
    ;   [key(']')-End]
    ->  { Rest = at(End, key([])) }
    ;   expected('`,`, `|` or `]`')
    ).

required_name(Fixities, Name) -->
    ( name(Fixities, Name) -> [] ; expected('an identifier') ).

name(Fixities, at(Position, Name)) -->
    position(Position),
    path(Fixities, [Name]).

%!  path(+Fixities:assoc, -Path:list(atom))// is semidet.
%
%   An identifier with its namespaces. An operator is one until it is declared
%   infix.

path(Fixities, Path) -->
    [Token-_],
    { token_path(Token, Fixities, Path) }.

token_path(id(Name), _, [Name]).
token_path(path(Path), _, Path).
token_path(op(Name), Fixities, [Name]) :-
    \+ infix(op(Name), Fixities, _, _, _).

%!  grammar_body(+Fixities:assoc, -Body:compound)// is det.
%
%   The right side of `-->`: terms joined by `,` and `;`, and goal(Goal) for a
%   goal in braces.

grammar_body(Fixities, Body) -->
    alternatives(Fixities, 0, Body).

alternatives(Fixities, Depth, Body) -->
    sequence(Fixities, Depth, First),
    (   [key(;)-Position]
    ->  { Body = at(Position, infix(;, First, Rest)) },
        alternatives(Fixities, Depth, Rest)
    ;   { Body = First }
    ).

sequence(Fixities, Depth, Body) -->
    grammar_symbol(Fixities, Depth, First),
    (   [key(',')-Position]
    ->  { Body = at(Position, infix(',', First, Rest)) },
        sequence(Fixities, Depth, Rest)
    ;   { Body = First }
    ).

grammar_symbol(Fixities, Depth, Symbol) -->
    (   [key('{')-Position]
    ->  term(any, Fixities, Depth, Goal),
        expect('}'),
        { Symbol = at(Position, goal(Goal)) }
    ;   key('(')
    ->  deeper(Depth, Next),
        alternatives(Fixities, Next, Symbol),
        expect(')')
    ;   term(application, Fixities, Depth, Symbol)
    ).

		 /*******************************
		 *             TYPES            *
		 *******************************/

%!  type(-Type:compound)// is det.

type(Type) -->
    type(0, Type).

type(Depth0, Type) -->
    deeper(Depth0, Depth),
    binder_type(Depth, Left),
    (   [key(->)-Position]
    ->  { Type = at(Position, arrow(Left, Right)) },
        type(Depth, Right)
    ;   { Type = Left }
    ).

binder_type(Depth, Type) -->
    position(Position),
    (   type_path(Path)
    ->  simple_types(Depth, Arguments),
        { Left = at(Position, type(Path, Arguments)) }
    ;   simple_type(Depth, Left)
    ->  []
    ;   expected('a type')
    ),
    (   key(\)
    ->  { Type = at(Position, binder(Left, Right)) },
        deeper(Depth, Next),
        binder_type(Next, Right)
    ;   { Type = Left }
    ).

%!  simple_types(-Types:list)// is det.
%
%   Any number of types, each an identifier or in brackets.

simple_types(Types) -->
    simple_types(0, Types).

simple_types(Depth, [Type|Types]) -->
    simple_type(Depth, Type),
    !,
    simple_types(Depth, Types).
simple_types(_, []) --> [].

simple_type(Depth, Type) -->
    position(Position),
    (   type_path(Path)
    ->  { Type = at(Position, type(Path, [])) }
    ;   key(Key), { memberchk(Key, ['_', prop]) }
    ->  { Type = at(Position, key(Key)) }
    ;   key('[')
    ->  type(Depth, Element),
        expect(']'),
        { Type = at(Position, list(Element)) }
    ;   key('('), key(')')
    ->  { Type = at(Position, key('()')) }
    ;   key('('),
        components(Position, Depth, Type)
    ).

components(Position, Depth, Type) -->
    type(Depth, First),
    (   [key(',')-Next]
    ->  { Type = at(Position, pair(First, Rest)) },
        components(Next, Depth, Rest)
    ;   expect(')'),
        { Type = First }
    ).

% Types have no infix operators.
type_path(Path) -->
    { empty_assoc(None) },
    path(None, Path).

		 /*******************************
		 *            TOKENS            *
		 *******************************/

%!  key(?Key:atom)// is semidet.

key(Key) --> [key(Key)-_].

%!  expect(+Key:atom)// is det.

expect(Key) -->
    (   key(Key)
    ->  []
    ;   { token_description(key(Key), What) },
        expected(What)
    ).

%!  expected(+What:atom)// is erroneous.
%
%   Throw a syntax error at the next token.

expected(What) -->
    [Token-Position],
    { token_description(Token, Found),
      throw_at(Position, syntax_error(apl_expected(What, Found)))
    }.

%!  position(-Position:compound)// is det.
%
%   Position is that of the next token, which stays unread.

position(Position, Tokens, Tokens) :-
    Tokens = [_-Position|_].
