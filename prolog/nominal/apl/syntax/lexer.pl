:- module(nominal_apl_lexer,
          [ tokens/3,                   % +Codes, +File, -Tokens
            token_description/2,        % +Token, -Description
            symbolic/1,                 % +Identifier
            escape/2                    % ?Letter, ?Code
          ]).
:- encoding(utf8).
:- use_module(errors).
:- set_prolog_flag(optimise, true).

/** <module> The tokens of αProlog

The longest match wins, as in αProlog: `N-1` is `N` and `-1`, and `(**)` is an
identifier, not a comment. A token is one of

  | key(Atom)      | a keyword, directive, bracket or reserved operator |
  | id(Atom)       | `x'`, `_Y`, or an operator in parentheses          |
  | op(Atom)       | any other run of operator characters               |
  | path(Atoms)    | `List.mem`                                         |
  | int(Integer)   |                                                    |
  | char(Code)     |                                                    |
  | string(Codes)  |                                                    |
  | end            | the end of the text                                |
*/

%!  tokens(+Codes:list(code), +File:atom, -Tokens:list(pair)) is det.
%
%   Tokens is a list of Token-Position that ends with the token `end`.
%
%   @error syntax_error(apl_expected(Expected, Found))

tokens(Codes, File, Tokens) :-
    scan(Codes, File, 1, 1, 0, Tokens).

% The parser limits nesting too. Counting brackets here saves reading the rest.
scan([], File, Line, Column, _, [end-pos(File, Line, Column)]).
scan([Code|Codes], File, Line, Column, Open, Tokens) :-
    (   blank(Code)
    ->  Next is Column + 1,
        scan(Codes, File, Line, Next, Open, Tokens)
    ;   line_break(Code, Codes, Rest)
    ->  Next is Line + 1,
        scan(Rest, File, Next, 1, Open, Tokens)
    ;   Position = pos(File, Line, Column),
        (   token(Code, Token, Width, Codes, Rest)
        ->  Tokens = [Token-Position|More],
            Next is Column + Width,
            brackets(Token, Position, Open, StillOpen),
            scan(Rest, File, Line, Next, StillOpen, More)
        ;   passage(Code, Position, Tokens, More, EndLine:EndColumn, Codes, Rest)
        ->  scan(Rest, File, EndLine, EndColumn, Open, More)
        ;   stray(Code, Position)
        )
    ).

brackets(Token, Position, Open0, Open) :-
    (   Token = key(Key), bracket(Key, Change)
    ->  Open is Open0 + Change,
        within_nesting_limit(Open, Position)
    ;   Open = Open0
    ).

bracket('(', 1).
bracket('[', 1).
bracket(')', -1).
bracket(']', -1).

blank(0'\s).
blank(0'\t).
blank(0'\f).
blank(0xA0).                            % no-break space
blank(0xFEFF).                          % the byte order mark of an appended file
blank(0x1A).                            % DOS end of file

line_break(0'\n) --> [].
line_break(0'\r) --> ( "\n" -> [] ; [] ).

stray(0'\', Position) :-
    !,
    throw_at(Position, syntax_error(apl_expected('one character in quotes', 'a stray `''`'))).
stray(0'*, Position) :-
    !,
    throw_at(Position, syntax_error(apl_expected('a token', 'an unmatched comment end'))).
stray(Code, Position) :-
    (   between(0'!, 0'~, Code)
    ->  format(atom(Found), '`~c`', [Code])
    ;   format(atom(Found), 'the character U+~|~`0t~16R~4+ outside a comment or a literal', [Code])
    ),
    throw_at(Position, syntax_error(apl_expected('a token', Found))).

		 /*******************************
		 *      TOKENS WITHIN A LINE    *
		 *******************************/

% token(+First, -Token, -Width)// fails on comments, strings and stray characters.
token(First, Token, Width) -->
    (   { letter(First) }
    ->  word(First, Word, Width0),
        qualified(Path, Width0, Width),
        { word_token(Path, Word, Token) }
    ;   number(First, Integer, Width)
    ->  { Token = int(Integer) }
    ;   { operator_character(First) }
    ->  operator(First, Token, Width)
    ;   punctuation(First, Token, Width)
    ).

word(First, Word, Width) -->
    word_characters(Codes),
    { atom_codes(Word, [First|Codes]),
      atom_length(Word, Width)
    }.

qualified([Part|Path], Width0, Width) -->
    ".", [First], { letter(First) },
    !,
    word(First, Part, Length),
    { Width1 is Width0 + 1 + Length },
    qualified(Path, Width1, Width).
qualified([Operator], Width0, Width) -->
    ".", operator_run(Operator, Length),
    !,
    { Width is Width0 + 1 + Length }.
qualified([], Width, Width) --> [].

word_token([], Word, Token) :-
    ( keyword(Word) -> Token = key(Word) ; Token = id(Word) ).
word_token([Part|Path], Word, path([Word,Part|Path])).

number(First, Integer, Width) -->
    (   { digit(First) }
    ->  digits(Digits)
    ;   { First == 0'- },
        digits(Digits),
        { Digits \== [] }
    ),
    { number_codes(Integer, [First|Digits]),
      length([First|Digits], Width)
    }.

operator(0'#, key(Directive), Width) -->
    word(0'#, Directive, Width),
    { directive(Directive) },
    !.
operator(0'*, _, _) -->
    ( ")" ; "/" ),
    !,
    { fail }.
operator(First, Token, Width) -->
    operator_characters(Codes),
    { atom_codes(Operator, [First|Codes]),
      atom_length(Operator, Width),
      ( reserved(Operator) -> Token = key(Operator) ; Token = op(Operator) )
    }.

operator_run(Operator, Width) -->
    operator_characters([Code|Codes]),
    { atom_codes(Operator, [Code|Codes]),
      atom_length(Operator, Width)
    }.

punctuation(0'(, Token, Width) -->
    (   operator_run(Operator, Length), ")"
    ->  { Token = id(Operator), Width is Length + 2 }
    ;   \+ "*",
        { Token = key('('), Width = 1 }
    ).
punctuation(0':, key(Key), Width) -->
    (   "-" -> { Key = (:-), Width = 2 }
    ;   ":" -> { Key = (::), Width = 2 }
    ;   { Key = (:), Width = 1 }
    ).
punctuation(0'\', char(Code), Width) -->
    (   "\\", [Letter], "'", { escape(Letter, Code) }
    ->  { Width = 4 }
    ;   [Code], "'", { Code >= 0'\s, Code \== 0'\', Width = 3 }
    ).
punctuation(0'/, key(/), 1) --> \+ "*".
punctuation(0'), key(')'), 1) --> [].
punctuation(0'[, key('['), 1) --> [].
punctuation(0'], key(']'), 1) --> [].
punctuation(0'{, key('{'), 1) --> [].
punctuation(0'}, key('}'), 1) --> [].
punctuation(0'., key('.'), 1) --> [].
punctuation(0',, key(','), 1) --> [].
punctuation(0';, key(;), 1) --> [].

word_characters([Code|Codes]) -->
    [Code], { letter(Code) ; digit(Code) ; Code == 0'\' }, !, word_characters(Codes).
word_characters([]) --> [].

operator_characters([Code|Codes]) -->
    [Code], { operator_character(Code) }, !, operator_characters(Codes).
operator_characters([]) --> [].

digits([Code|Codes]) --> [Code], { digit(Code) }, !, digits(Codes).
digits([]) --> [].

letter(Code) :-
    (   Code >= 0'a
    ->  Code =< 0'z
    ;   Code > 0'Z
    ->  Code == 0'_
    ;   Code >= 0'A
    ).

digit(Code) :-
    Code >= 0'0,
    Code =< 0'9.

		 /*******************************
		 *     COMMENTS AND STRINGS     *
		 *******************************/

% passage(+First, +Start, -Tokens, ?Tail, -End)// reads what may span lines. End
% is the Line:Column after it.
passage(0'%, pos(_, Line, Column), Tokens, Tokens, Line:End) -->
    rest_of_line(Column, End).
passage(0'/, Start, Tokens, Tokens, End) -->
    "*", { after(Start, 2, Here) },
    comment(['*/'], Start, Here, End).
passage(0'(, Start, Tokens, Tokens, End) -->
    "*", { after(Start, 2, Here) },
    comment(['*)'], Start, Here, End).
passage(0'", Start, [string(Codes)-Start|Tokens], Tokens, End) -->
    { after(Start, 1, Here) },
    string(Codes, Start, Here, End).

after(pos(_, Line, Column), Width, Here) :-
    advance(Line:Column, Width, Here).

advance(Line:Column0, Width, Line:Column) :-
    Column is Column0 + Width.

rest_of_line(Column0, Column) -->
    { Column1 is Column0 + 1 },
    (   [Code], { Code \== 0'\n, Code \== 0'\r }
    ->  rest_of_line(Column1, Column)
    ;   { Column = Column1 }
    ).

new_line(Line0:_, Line:1) -->
    [Code], line_break(Code),
    { Line is Line0 + 1 }.

% The first argument lists the closing marks still awaited.
comment([], _, End, End) --> [].
comment([Close|Outer], Start, Here, End) -->
    (   comment_mark(Close, Outer, Open)
    ->  { advance(Here, 2, Next) }
    ;   { Open = [Close|Outer] },
        (   new_line(Here, Next)
        ->  []
        ;   [_]
        ->  { advance(Here, 1, Next) }
        ;   { unclosed(Close, comment, 'the end of the input', Start) }
        )
    ),
    comment(Open, Start, Next, End).

comment_mark('*/', Outer, Outer) --> "*/".
comment_mark('*)', Outer, Outer) --> "*)".
comment_mark('*)', Outer, ['*)','*)'|Outer]) --> "(*".

string(Codes, Start, Here, End) -->
    (   "\""
    ->  { Codes = [], advance(Here, 1, End) }
    ;   "\\", new_line(Here, Next)
    ->  string(Codes, Start, Next, End)
    ;   "\\", [Letter], { escape(Letter, Code) }
    ->  { Codes = [Code|More], advance(Here, 2, Next) },
        string(More, Start, Next, End)
    ;   \+ new_line(Here, _), [Code]
    ->  { Codes = [Code|More], advance(Here, 1, Next) },
        string(More, Start, Next, End)
    ;   { unclosed('"', string, 'the end of the line', Start) }
    ).

unclosed(Close, What, Found, Start) :-
    format(atom(Expected), '`~w` to close this ~w', [Close, What]),
    throw_at(Start, syntax_error(apl_expected(Expected, Found))).

		 /*******************************
		 *          VOCABULARY          *
		 *******************************/

%!  escape(?Letter:code, ?Code:code) is nondet.
%
%   In a literal, a backslash and Letter stand for Code.

escape(0'n, 0'\n).
escape(0't, 0'\t).
escape(0'\\, 0'\\).
escape(0'\', 0'\').
escape(0'", 0'").

%!  symbolic(+Identifier:atom) is semidet.
%
%   Identifier is made of operator characters.

symbolic(Identifier) :-
    string_code(1, Identifier, First),
    operator_character(First).

%!  token_description(+Token:compound, -Description:atom) is det.
%
%   Description names Token in an error message.

token_description(end, 'the end of the input') :- !.
token_description(string(_), 'a string') :- !.
token_description(char(_), 'a character') :- !.
token_description(path(Path), Description) :-
    !,
    atomic_list_concat(Path, '.', Name),
    token_description(id(Name), Description).
token_description(Token, Description) :-
    arg(1, Token, Text),
    format(atom(Description), '`~w`', [Text]).

term_expansion(table(Name, Entries), Facts) :-
    findall(Fact, ( member(Entry, Entries), Fact =.. [Name, Entry] ), Facts).

table(operator_character, `|*+<>=-&^$#@!~?\\`).
table(reserved, [=, ~=, '|', =>, ->, -->, @, ?, !, #, \, ~, $]).
table(keyword, ['_', cnst, exists, false, forall, func, infixl, infixn, infixr, is, lambda,
                name_type, namespace, new, not, pred, prop, true, type]).
table(directive, ['#check', '#help', '#invalidate', '#open', '#query', '#quit',
                  '#save_to_file', '#trace', '#type', '#use', '#validate']).
