:- module(test_apl_printer, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/nominal/apl/syntax/printer').
:- use_module('../support/apl_trees').
:- use_module('../support/scale').

:- begin_tests(apl_printer).

test(layout, [forall(layout(Source, Expected)), Text == Expected]) :-
    test_fixities(Fixities),
    parse_term(Source, Fixities, Tree),
    term_text(Tree, Fixities, Text).

layout("f a (b, c)", "f(a)(b,c)").
layout("p X, (q, r)", "p(X), q, r").
layout("(a ==> b) ==> (c ==> d)", "(a ==> b) ==> c ==> d").
layout("1 :: 2 :: T", "[1,2|T]").
layout("['a', '\"']", "\"a\\\"\"").
layout("x\\y\\(a ~ b) X", "x\\(y\\(a~b)X)").

test(print_and_reparse, Different == []) :-
    set_random(seed(6)),
    test_fixities(Fixities),
    scaled(500, Count),
    findall(Text,
            ( between(1, Count, _),
              random_tree(5, Tree),
              term_text(Tree, Fixities, Text),
              \+ reads_as(Text, Fixities, Tree)
            ),
            Different).

reads_as(Text, Fixities, Tree) :-
    catch(parse_term(Text, Fixities, Again), error(syntax_error(_), _), fail),
    without_positions(Tree, Plain),
    without_positions(Again, Plain).

:- end_tests(apl_printer).
