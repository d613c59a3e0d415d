:- module(ml_parser, [parse/2, operator/2]).
:- use_module(library(dcg/basics), [digits//1, eos//0, string_without//2]).
:- use_module(library(nominal)).

/** <module> From text to terms

    e ::= fun p ... -> e | let p = e in e | let f p ... = e in e
        | let rec f p ... = e and ... in e | if e then e else e
        | e op e | e e | e.label | x | 12 | true | false | (e, ...) | {label = e; ...}
    p ::= x | (p, ...)

`#` starts a comment. The parser needs no table of scopes: an identifier becomes the
atom of its spelling, and `\` gives it its scope.
*/

%!  parse(+Text, -Expression) is det.
%
%   @error ml(syntax(Line, Message))

parse(Text, Expression) :-
    string_codes(Text, Codes),
    phrase(tokens(1, Tokens), Codes),
    phrase(( expression(Expression), expect(end) ), Tokens).

%!  operator(?Symbol:string, ?Level:integer) is nondet.
%   A higher level binds more tightly. All operators associate to the left.

operator("==", 1).
operator("<", 1).
operator("+", 2).
operator("-", 2).
operator("*", 3).

tokens(Line, Tokens) -->
    (   eos
    ->  { Tokens = [end-Line] }
    ;   "\n"
    ->  { Next is Line+1 },
        tokens(Next, Tokens)
    ;   ( "#", string_without(`\n`, _) ; [Code], { code_type(Code, space) } )
    ->  tokens(Line, Tokens)
    ;   token(Token)
    ->  { Tokens = [Token-Line|Rest] },
        tokens(Line, Rest)
    ).

token(int(Number)) -->
    digits([Digit|Digits]),
    { number_codes(Number, [Digit|Digits]) }.
token(Token) -->
    word([Code|Codes]),
    { atom_codes(Word, [Code|Codes]),
      ( keyword(Word) -> Token = Word ; Token = name(Word) )
    }.
token(->) --> "->".
token(==) --> "==".
token(Symbol) --> [Code], { char_code(Symbol, Code) }.

word(Codes) -->
    (   [Code], { code_type(Code, csym) }
    ->  { Codes = [Code|Rest] },
        word(Rest)
    ;   { Codes = [] }
    ).

keyword(Word) :-
    memberchk(Word, [let, rec, and, in, fun, if, then, else, true, false]).

next(Token) --> [Token-_].

expect(Token) --> ( next(Token) -> [] ; unexpected(Token) ).

unexpected(Wanted) -->
    peek(Found-Line),
    { maplist(token_text, [Wanted, Found], Texts),
      complain(Line, "expected ~w, found ~w", Texts)
    }.

peek(Item), [Item] --> [Item].

token_text(name(Name), Text), var(Name) => Text = "a name".
token_text(end, Text) => Text = "the end".
token_text(Token, Text), compound(Token) => arg(1, Token, Text).
token_text(Token, Text) => format(string(Text), "`~w`", [Token]).

complain(Line, Format, Arguments) :-
    format(string(Message), Format, Arguments),
    throw(error(ml(syntax(Line, Message)), _)).

all_different(Items) -->
    peek(_-Line),
    {   msort(Items, Sorted),
        nextto(Item, Item, Sorted)
    ->  complain(Line, "~w is repeated", [Item])
    ;   true
    }.

expression(E) -->
    (   next(let)
    ->  ( next(rec) -> recursive_let(E) ; let(E) )
    ;   next(fun)
    ->  function(->, E)
    ;   next(if)
    ->  { E = if(Test, Then, Else) },
        expression(Test), expect(then), expression(Then), expect(else), expression(Else)
    ;   operation(1, E)
    ).

let(E) -->
    (   next(name(X))
    ->  { E = let(Value, X\Body) },
        parameters(=, Value)
    ;   { E = match(Value, Scope) },
        scope(Scope, Body), expect(=), expression(Value)
    ),
    expect(in),
    expression(Body).

% A body is bound while it is still a hole, so that binding it has nothing to walk.
recursive_let(letrec(Scope)) -->
    separated(definition, and, Definitions),
    { pairs_keys(Definitions, Names) },
    all_different(Names),
    { alpha_bind(Names, Definitions-Body, Scope) },
    expect(in),
    expression(Body).

definition(Name-Function) -->
    expect(name(Name)),
    (   next(=)
    ->  expect(fun),
        function(->, Function)
    ;   function(=, Function)
    ).

function(Arrow, fun(Scope)) -->
    scope(Scope, Body),
    parameters(Arrow, Body).

parameters(Arrow, E) -->
    ( next(Arrow) -> expression(E) ; function(Arrow, E) ).

scope(Scope, Body) -->
    pattern(Pattern),
    { phrase(pattern_names(Pattern), Names) },
    all_different(Names),
    { alpha_bind(Names, Pattern-Body, Scope) }.

pattern(Pattern) -->
    (   next(name(X))
    ->  { Pattern = pvar(X) }
    ;   next('(')
    ->  enclosed(pattern, ',', ')', Parts),
        { Parts = [Pattern] -> true ; Pattern = ptuple(Parts) }
    ;   unexpected(what("a pattern"))
    ).

pattern_names(pvar(X)) --> [X].
pattern_names(ptuple(Parts)) --> foldl(pattern_names, Parts).

operation(Level, E) -->
    (   { operator(_, Level) }
    ->  { Tighter is Level+1 },
        operation(Tighter, Left),
        operations(Level, Left, E)
    ;   argument(Function)
    ->  arguments(Function, E)
    ;   unexpected(what("an expression"))
    ).

operations(Level, Left, E) -->
    (   next(Token), { atom(Token), atom_string(Token, Symbol), operator(Symbol, Level) }
    ->  { Tighter is Level+1 },
        operation(Tighter, Right),
        operations(Level, prim(op(Symbol), [Left, Right]), E)
    ;   { E = Left }
    ).

arguments(Function, E) -->
    ( argument(Argument) -> arguments(app(Function, Argument), E) ; { E = Function } ).

argument(E) -->
    next(Token),
    operand(Token, Record),
    fields(Record, E).

fields(Record, E) -->
    ( next('.') -> label(Label), fields(prim(field(Label), [Record]), E) ; { E = Record } ).

operand(int(Number), int(Number)) --> [].
operand(true, bool(true)) --> [].
operand(false, bool(false)) --> [].
operand(name(X), var(X)) --> [].
operand('(', E) -->
    enclosed(expression, ',', ')', Parts),
    { Parts = [E] -> true ; length(Parts, Count), E = prim(tuple(Count), Parts) }.
operand('{', prim(record(Labels), Values)) -->
    enclosed(field, ;, '}', Fields),
    { pairs_keys_values(Fields, Labels, Values) },
    all_different(Labels).

field(Label-Value) --> label(Label), expect(=), expression(Value).

label(Label) --> expect(name(Word)), { atom_string(Word, Label) }.

enclosed(Item, Separator, Close, Items) -->
    ( next(Close) -> { Items = [] } ; separated(Item, Separator, Items), expect(Close) ).

separated(Item, Separator, [First|Rest]) -->
    call(Item, First),
    ( next(Separator) -> separated(Item, Separator, Rest) ; { Rest = [] } ).

:- multifile prolog:error_message//1.

prolog:error_message(ml(syntax(Line, Message))) -->
    [ 'Syntax error in line ~d: ~w'-[Line, Message] ].
