:- module(test_normalise, []).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../../examples/lam_syntax').
:- use_module('../support/subprocess').

parsed(Text, Terms) :-
    with_text_file(lam, Text, File, read_lam_file(File, Terms)).

parsed_in(Options, Text, Terms) :-
    with_text_file(lam, "", File,
                   ( setup_call_cleanup(open(File, write, Out, Options),
                                        write(Out, Text),
                                        close(Out)),
                     read_lam_file(File, Terms)
                   )).

normalise(Arguments, Status, Output) :-
    run_swipl(['examples/normalise.pl'|Arguments], "", Status, Output).

malformed("x\n\\x x",         2:5, 'expected `.`, found the end of the file').
malformed("\\x.\ny",          1:4, 'expected a term, found the end of the line').
malformed("(f\n  x",          2:4, 'expected `)`, found the end of the file').
malformed("f x)",             1:4, 'expected the end of the line, found `)`').
malformed("\\.x",             1:2, 'expected a name, found `.`').
malformed("let a = b c = d",  1:13, 'expected `;` or `in`, found `=`').
malformed("f \0\",            1:3, 'expected the end of the line, found the control character 0').

:- begin_tests(lam_syntax).

test(one_term_a_line, Terms == [app(app(var(f),var(x)),lam(y\lam(z\var(y)))), var('X\'')]) :-
    parsed("-- two terms\nf x \\y z.y -- the first\n\nX'", Terms).

test(let_is_sequential, Terms == [app(lam(a\app(lam(b\var(b)),var(a))),var(c))]) :-
    parsed("let a = c;\n    b = a;\nin\n  b\n", Terms).

test(written_terms_read_back, [String|Terms] == ["(\\x.x) (f x) y (\\y.y y)", Term]) :-
    Term = app(app(app(lam(x\var(x)),app(var(f),var(x))),var(y)),lam(y\app(var(y),var(y)))),
    lam_string(Term, String),
    parsed(String, Terms).

test(encodings,
     [ forall(member(Options, [ [encoding(utf8)], [encoding(utf8), bom(true)],
                                [encoding(utf16le), bom(true)], [encoding(iso_latin_1)]
                              ])),
       Terms == [lam('\u00e9'\var('\u00e9')), var(y), var(z)]
     ]) :-
    parsed_in(Options, "\\\u00e9.\u00e9 -- caf\u00e9\r\ny\rz", Terms).

test(greek_lambda, Terms == [lam(x\lam(y\var(x)))]) :-
    parsed("\u03bbx.\u03bby.x", Terms).

test(errors_give_the_position,
     [ forall(malformed(Text, Line:Column, Message)),
       throws(error(syntax_error(Message), file(_, Line, Column, _)))
     ]) :-
    parsed(Text, _).

:- end_tests(lam_syntax).

:- begin_tests(normalise_example).

test(normal_forms_and_counts, Status-Counts == exit(0)-["1", "1", "38"]) :-
    Expected = "\\a.\\b.a\n\\a.a\n\\s.\\z.s (s (s (s (s (s (s z))))))",
    with_text_file(lam, Expected, File,
                   normalise(['--count', '--expect', File, 'examples/church.lam'], Status, Output)),
    string_lines(Output, Lines),
    findall(Count, (member(Line, Lines), split_string(Line, ":", " ", [_, Count])), Counts).

test(wrong_expectation, Status == exit(1)) :-
    with_text_file(lam, "(\\x.x) y", File, normalise(['--expect', File, File], Status, Output)),
    once(sub_string(Output, _, _, _, "term 1: expected (\\x.x) y, found y")).

test(syntax_error, Status == exit(2)) :-
    with_text_file(lam, "x\n  (", File, normalise([File], Status, Output)),
    once(sub_string(Output, _, _, _, ".lam:2:4: Syntax error: expected a term")).

:- end_tests(normalise_example).
