:- module(nominal_apl_printer,
          [ term_text/3,                % +Term, +Fixities, -Text
            datum_text/3,               % +Term, +Fixities, -Text
            type_text/2                 % +Type, -Text
          ]).
:- encoding(utf8).
:- use_module(library(lists), [member/2]).
:- use_module(fixity).
:- use_module(lexer, [escape/2, symbolic/1]).

/** <module> Syntax trees as αProlog text

The text parses back to the tree. It is laid out as αProlog lays out answers:
`f(a)(b)` for two curried arguments, `f(a,b)` for a tuple.
*/

%!  term_text(+Term:compound, +Fixities:assoc, -Text:string) is det.
%
%   Text shows Term as a goal or a clause.

term_text(Term, Fixities, Text) :-
    with_output_to(string(Text), goal(Term, Fixities)).

%!  datum_text(+Term:compound, +Fixities:assoc, -Text:string) is det.
%
%   Text shows Term as a value, so a tuple keeps its parentheses.

datum_text(Term, Fixities, Text) :-
    ( Term = at(_, infix(',', _, _)) -> Place = element ; Place = any ),
    with_output_to(string(Text), term(Place, Term, Fixities)).

% The outermost commas join goals, and get a space.
goal(at(_, infix(',', Left, Right)), Fixities) :-
    !,
    infix(key(','), Fixities, LeftStrength, _, RightStrength),
    operand(Left, LeftStrength, Fixities),
    write(', '),
    (   Right = at(_, infix(',', _, _))
    ->  goal(Right, Fixities)
    ;   operand(Right, RightStrength, Fixities)
    ).
goal(Term, Fixities) :-
    term(any, Term, Fixities).

term(Place, Term, Fixities) :-
    form_strength(Place, Weakest),
    operand(Term, Weakest, Fixities).

operand(at(_, Node), Weakest, Fixities) :-
    strength(Node, Fixities, Strength),
    (   Strength >= Weakest
    ->  node(Node, Fixities)
    ;   write('('), node(Node, Fixities), write(')')
    ).

strength(Node, Fixities, Strength) :-
    (   binary(Node, Token, _, _),
        infix(Token, Fixities, _, Found, _)
    ->  Strength = Found
    ;   Node = concretion(_, _)
    ->  infix(key(@), Fixities, _, Strength, _)
    ;   form(Node, Form)
    ->  form_strength(Form, Strength)
    ;   form_strength(primary, Strength)
    ).

binary(infix(Key, Left, Right), key(Key), Left, Right) :-
    Key \== (::).
binary(app([Operator], [Left, Right]), op(Operator), Left, Right) :-
    symbolic(Operator).

form(app(_, [_|_]), application).
form(not(_), application).
form(abstraction(_, _), abstraction).
form(substitution(_, _, _), argument).
form(guard(_, _, _), any).
form(quantified(_, _, _, _), any).

node(Node, Fixities) :-
    binary(Node, Token, Left, Right),
    infix(Token, Fixities, LeftStrength, _, RightStrength),
    !,
    operand(Left, LeftStrength, Fixities),
    arg(1, Token, Operator),
    ( Operator == ',' -> write(',') ; format(' ~w ', [Operator]) ),
    operand(Right, RightStrength, Fixities).
node(app(Path, Arguments), Fixities) :-
    path(Path),
    arguments(Arguments, Fixities).
node(infix(::, Head, Tail), Fixities) :-
    (   characters(at(_, infix(::, Head, Tail)), Codes)
    ->  quoted(Codes, 0'")
    ;   write('['), elements(Head, Tail, Fixities), write(']')
    ).
node(key(Key), _) :-
    write(Key).
node(int(Integer), _) :-
    write(Integer).
node(char(Code), _) :-
    quoted([Code], 0'\').
node(abstraction(Name, Body), Fixities) :-
    identifier(Name),
    write(\),
    separated(application, Body, Fixities).
node(swap(Name, Other, Term), Fixities) :-
    write('('), identifier(Name), write(~), identifier(Other), write(')'),
    term(primary, Term, Fixities).
node(concretion(Term, Name), Fixities) :-
    term(application, Term, Fixities),
    write(' @ '),
    identifier(Name).
node(substitution(Term, New, Old), Fixities) :-
    term(argument, Term, Fixities),
    write('{'), term(any, New, Fixities), write(/), term(any, Old, Fixities), write('}').
node(not(Goal), Fixities) :-
    write(not),
    arguments([Goal], Fixities).
node(guard(If, Then, Else), Fixities) :-
    term(else, If, Fixities), write(' -> '),
    term(else, Then, Fixities), write(' | '),
    term(else, Else, Fixities).
node(quantified(Key, Name, Type, Body), Fixities) :-
    format('~w ', [Key]),
    identifier(Name),
    ( Type = at(_, key('_')) -> true ; write(:), type(Type) ),
    write('. '),
    goal(Body, Fixities).

% Write Term after an operator character, which must not run into a minus sign.
separated(Place, Term, Fixities) :-
    ( starts_negative(Term) -> write(' ') ; true ),
    term(Place, Term, Fixities).

starts_negative(at(_, Node)) :-
    (   Node = int(Integer)
    ->  Integer < 0
    ;   (   binary(Node, _, First, _)
        ;   Node = substitution(First, _, _)
        ;   Node = concretion(First, _)
        )
    ->  starts_negative(First)
    ).

identifier(at(_, Name)) :-
    path([Name]).

path([Name]) :-
    symbolic(Name),
    !,
    format('(~w)', [Name]).
path(Path) :-
    atomic_list_concat(Path, '.', Text),
    write(Text).

arguments([], _).
arguments([Argument|Arguments], Fixities) :-
    write('('),
    term(any, Argument, Fixities),
    write(')'),
    arguments(Arguments, Fixities).

elements(Head, at(Position, Tail), Fixities) :-
    term(element, Head, Fixities),
    (   Tail = infix(::, Next, Rest)
    ->  write(','), elements(Next, Rest, Fixities)
    ;   Tail == key([])
    ->  true
    ;   write('|'),
        separated(element, at(Position, Tail), Fixities)
    ).

characters(at(_, key([])), []).
characters(at(_, infix(::, at(_, char(Code)), Tail)), [Code|Codes]) :-
    characters(Tail, Codes).

quoted(Codes, Quote) :-
    put_code(Quote),
    forall(member(Code, Codes),
           (   escape(Letter, Code)
           ->  format('\\~c', [Letter])
           ;   put_code(Code)
           )),
    put_code(Quote).

%!  type_text(+Type:compound, -Text:string) is det.

type_text(Type, Text) :-
    with_output_to(string(Text), type(Type)).

type(at(_, Node)) :-
    type_node(Node).

type_node(key(Key)) :-
    write(Key).
type_node(type(Path, Arguments)) :-
    path(Path),
    forall(member(Argument, Arguments), ( write(' '), simple_type(Argument) )).
type_node(list(Element)) :-
    write('['), type(Element), write(']').
type_node(pair(First, Rest)) :-
    write('('), components(First, Rest), write(')').
type_node(binder(Name, Body)) :-
    simple_type(Name),
    write(\),
    ( Body = at(_, arrow(_, _)) -> simple_type(Body) ; type(Body) ).
type_node(arrow(From, To)) :-
    simple_type(From), write(' -> '), type(To).

components(First, Rest) :-
    type(First),
    write(','),
    ( Rest = at(_, pair(Next, More)) -> components(Next, More) ; type(Rest) ).

simple_type(at(_, Node)) :-
    (   ( Node = type(_, [_|_]) ; Node = binder(_, _) ; Node = arrow(_, _) )
    ->  write('('), type_node(Node), write(')')
    ;   type_node(Node)
    ).
