:- module(lam_syntax,
          [ read_lam_file/2,            % +File, -Terms
            lam_string/2                % +Term, -String
          ]).
:- use_module(library(dcg/basics)).
:- use_module(library(utf8)).
:- use_module(library(nominal)).

/** <module> Read and write .lam files, for normalise.pl

    term    ::= \ name ... . term                   also with a Greek lambda
              | let name = term ; ... in term       each name is visible after its `;`
              | term term | ( term ) | name

A file holds one term a line.  Within parentheses, and from `let` to the
start of its body, a term runs on over lines.  `--` starts a comment.
*/

%!  read_lam_file(+File:atom, -Terms:list) is det.
%
%   Terms are built from var(Name), app(Term, Term) and lam(Name\Term).
%
%   @error syntax_error(Message), with the file, line and column.

read_lam_file(File, Terms) :-
    file_codes(File, Codes),
    phrase(tokens(1:1, Tokens), Codes),
    catch(phrase(terms(Terms), Tokens),
          unexpected(Token-(Line:Column), Wanted),
          (   token_text(Token, Found),
              format(atom(Message), "expected ~w, found ~w", [Wanted, Found]),
              throw(error(syntax_error(Message), file(File, Line, Column, 0)))
          )).

% A byte-order mark decides the encoding; without one it is UTF-8, or failing that Latin-1.
file_codes(File, Codes) :-
    setup_call_cleanup(open(File, read, In), stream_codes(In, Codes), close(In)).

stream_codes(In, Codes) :-
    (   stream_property(In, bom(true))
    ->  read_stream_to_codes(In, Codes)
    ;   set_stream(In, encoding(octet)),
        read_stream_to_codes(In, Bytes),
        (   phrase(utf8_codes(Codes), Bytes)
        ->  true
        ;   Codes = Bytes
        )
    ).

% Each token is paired with its Line:Column.
tokens(Line:Column, Tokens) -->
    (   eos
    ->  { Tokens = [end_of_file-(Line:Column)] }
    ;   ( "\r\n" | "\n" | "\r" )
    ->  { Tokens = [end_of_line-(Line:Column)|Rest], Below is Line+1 },
        tokens(Below:1, Rest)
    ;   lexeme(Token, Width),
        { Right is Column+Width,
          (   Token == layout
          ->  Tokens = Rest
          ;   Tokens = [Token-(Line:Column)|Rest]
          )
        },
        tokens(Line:Right, Rest)
    ).

lexeme(layout, 0) --> "--", !, string_without(`\r\n`, _).
lexeme(layout, 1) --> [Code], { invisible(Code) }, !.
lexeme(symbol(\), 1) --> [0x3BB], !.
lexeme(Token, Width) -->
    name_codes(Codes), { Codes \== [] },
    !,
    { atom_codes(Name, Codes),
      length(Codes, Width),
      (   memberchk(Name, [let, in])
      ->  Token = symbol(Name)
      ;   Token = name(Name)
      )
    }.
lexeme(symbol(Char), 1) --> [Code], { char_code(Char, Code) }.

% The two are the no-break space, and the byte-order mark left by joining files.
invisible(Code) :- code_type(Code, space).
invisible(0xA0).
invisible(0xFEFF).

name_codes([Code|Codes]) -->
    [Code], { Code == 0'\' ; Code \== 0x3BB, code_type(Code, prolog_identifier_continue) },
    !,
    name_codes(Codes).
name_codes([]) --> [].

token_text(end_of_file, 'the end of the file').
token_text(end_of_line, 'the end of the line').
token_text(name(Name), Text) :- token_text(symbol(Name), Text).
token_text(symbol(Symbol), Text) :-
    (   atom_codes(Symbol, [Code]), Code < 32
    ->  format(atom(Text), "the control character ~d", [Code])
    ;   format(atom(Text), "`~w`", [Symbol])
    ).

terms(Terms) -->
    line_ends(nested),
    (   [end_of_file-_]
    ->  { Terms = [] }
    ;   term(line, Term),
        (   \+ [name(_)-_], \+ [symbol(_)-_]
        ->  { Terms = [Term|Rest] },
            terms(Rest)
        ;   unexpected('the end of the line')
        )
    ).

% Where is `line` if the end of the line ends the term, and `nested` if it is layout.
line_ends(nested) --> [end_of_line-_], !, line_ends(nested).
line_ends(_) --> [].

token(Where, Token) --> line_ends(Where), [Token-_].

required(Where, Token, Wanted) -->
    (   token(Where, Token)
    ->  []
    ;   line_ends(Where), unexpected(Wanted)
    ).

unexpected(Wanted) --> [Token], { throw(unexpected(Token, Wanted)) }.

term(Where, Term) -->
    (   operand(Where, First)
    ->  applications(Where, First, Term)
    ;   line_ends(Where), unexpected('a term')
    ).

applications(Where, Function, Term) -->
    (   operand(Where, Argument)
    ->  applications(Where, app(Function,Argument), Term)
    ;   { Term = Function }
    ).

operand(Where, Term) --> token(Where, Token), operand(Token, Where, Term).

operand(name(Name), _, var(Name)) --> [].
operand(symbol('('), _, Term) --> term(nested, Term), required(nested, symbol(')'), '`)`').
operand(symbol(\), Where, Term) --> abstraction(Where, 'a name', Term).
operand(symbol(let), Where, Term) --> definitions(Where, Term).

abstraction(Where, Wanted, lam(Abstraction)) -->
    required(Where, name(Name), Wanted),
    (   token(Where, symbol('.'))
    ->  term(Where, Body)
    ;   abstraction(Where, '`.`', Body)
    ),
    { Abstraction = Name\Body }.

definitions(Where, app(lam(Abstraction),Value)) -->
    required(nested, name(Name), 'a name'),
    required(nested, symbol(=), '`=`'),
    term(nested, Value),
    (   token(nested, symbol(;)), \+ token(nested, symbol(in))
    ->  definitions(Where, Body)
    ;   ( token(nested, symbol(;)) -> [] ; [] ),
        required(nested, symbol(in), '`;` or `in`'),
        line_ends(nested),
        term(Where, Body)
    ),
    { Abstraction = Name\Body }.

%!  lam_string(+Term, -String:string) is det.
%
%   String is Term as a line of a .lam file.

lam_string(Term, String) :-
    readable_names(Term, Readable),
    phrase(written(Readable), Codes),
    string_codes(String, Codes).

written(var(Name)) --> atom(Name).
written(lam(Abstraction)) --> { Abstraction = Name\Body }, "\\", atom(Name), ".", written(Body).
written(app(Function,Argument)) -->
    ( { Function = lam(_) } -> parenthesised(Function) ; written(Function) ),
    " ",
    ( { Argument = var(_) } -> written(Argument) ; parenthesised(Argument) ).

parenthesised(Term) --> "(", written(Term), ")".
