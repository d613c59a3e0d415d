:- module(test_apl_lexer, []).
:- use_module(library(plunit)).
:- use_module(library(pairs)).
:- use_module('../../prolog/nominal/apl/syntax/lexer').

text_tokens(Text, Tokens) :-
    string_codes(Text, Codes),
    tokens(Codes, f, Tokens).

:- begin_tests(apl_lexer).

test(tokens, [forall(reads(Text, Expected)), Found == Expected]) :-
    text_tokens(Text, Tokens),
    pairs_keys(Tokens, Found).

reads("x' _Y _ new newt", [id('x\''), id('_Y'), key('_'), key(new), id(newt), end]).
reads("N-1 - 2", [id('N'), int(-1), op(-), int(2), end]).
reads("a.b.++ a. b", [path([a, b, ++]), id(a), key('.'), id(b), end]).
reads("(**) (*) (* (* *) *) /* (* */ % c", [id(**), id(*), end]).
reads(":-! :: --> ->-", [key(:-), key(!), key(::), key(-->), op(->-), end]).
reads("#use a#used", [key('#use'), id(a), key(#), id(used), end]).
reads("'a' '\\n' '\\' '\\''", [char(0'a), char(0'\n), char(0'\\), char(0'\'), end]).
reads("\"-\\n%\\\r\n\\q\"", [string(`-\n%\\q`), end]).

test(line_ends, [forall(member(Break, ["\n", "\r\n", "\r"])), Positions == Expected]) :-
    atomic_list_concat(["a % c", "(* ", " *) b", "\tc"], Break, Text),
    text_tokens(Text, Tokens),
    pairs_values(Tokens, Positions),
    Expected = [pos(f, 1, 1), pos(f, 3, 5), pos(f, 4, 2), pos(f, 4, 3)].

test(errors, [ forall(rejected(Text, Expected, Line, Column)),
               throws(error(syntax_error(apl_expected(Expected, _)), file(f, Line, Column, _)))
             ]) :-
    text_tokens(Text, _).

rejected("a\n (* (* *)", '`*)` to close this comment', 2, 2).
rejected("/* a", '`*/` to close this comment', 1, 1).
rejected("a \"b\nc\"", '`"` to close this string', 1, 3).
rejected("a *)", 'a token', 1, 3).
rejected("'ab'", 'one character in quotes', 1, 1).
rejected("a `b`", 'a token', 1, 3).

:- end_tests(apl_lexer).
