:- module(apl_trees,
          [ parse_text/2,               % +Text, -Declarations
            parse_term/3,               % +Text, +Fixities, -Tree
            without_positions/2,        % +Tree, -Plain
            test_fixities/1,            % -Fixities
            random_tree/2               % +Depth, -Tree
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(terms), [mapargs/3]).
:- use_module('../../prolog/nominal/apl/syntax/fixity').
:- use_module('../../prolog/nominal/apl/syntax/reader').
:- use_module(subprocess).

/** <module> AlphaProlog syntax trees for the tests
*/

parse_text(Text, Declarations) :-
    initial_fixities(Fixities),
    with_text_file(apl, Text, File,
                   phrase(read_files([File], [], Fixities, _), [_|Declarations])).

parse_term(Text, Fixities, Tree) :-
    string_codes(Text, Codes),
    read_query(Codes, Fixities, at(_, query(Tree))).

without_positions(at(_, Node), Plain) =>
    without_positions(Node, Plain).
without_positions(Node, Plain), compound(Node) =>
    mapargs(without_positions, Node, Plain).
without_positions(Leaf, Plain) =>
    Plain = Leaf.

test_fixities(Fixities) :-
    initial_fixities(Initial),
    foldl(fixities_after,
          [ infix(++, infixl(5)), infix(==>, infixr(5)), infix(<>, infixn(5)),
            infix('|-', infixn(1)), infix(^^, infixl(3)), infix(**, infixr(9))
          ], Initial, Fixities).

random_tree(Depth, at(none, Node)) :-
    (   Depth =:= 0
    ->  random_member(Node, [ app([x], []), app(['X\''], []), app(['List', mem], []),
                              app([++], []), int(7), int(-1), char(0'a), char(0'\'),
                              char(0'\n), char(0'\\), key('_'), key(true), key([]),
                              key('()')
                            ])
    ;   random_member(Key, [',', ;, =, #, is, ~=, =>, :-, ::, ::, $]),
        random_member(Operator, [++, ==>, <>, '|-', ^^, **, +, -, <, &&, '?!']),
        random_member(Quantifier, [new, exists, forall, lambda]),
        random_member(Type, [ key('_'), type([id], []), list(at(none, key('()'))),
                              arrow(at(none, type([t], [at(none, key(prop))])),
                                    at(none, binder(at(none, type([a], [])),
                                                    at(none, type(['B'], [])))))
                            ]),
        Name = at(none, a),
        random_member(Node-Parts,
                      [ infix(Key, A, B)-[A, B], infix(Key, A, B)-[A, B],
                        app([Operator], [A, B])-[A, B], app([Operator], [A, B])-[A, B],
                        app([f], [A])-[A], app(['N', ++], [A, B])-[A, B],
                        abstraction(Name, A)-[A], swap(Name, Name, A)-[A],
                        concretion(A, Name)-[A], substitution(A, B, C)-[A, B, C],
                        not(A)-[A], guard(A, B, C)-[A, B, C],
                        quantified(Quantifier, Name, at(none, Type), A)-[A]
                      ]),
        maplist(random_subtree(Depth), Parts)
    ).

random_subtree(Above, Tree) :-
    random(0, Above, Depth),
    random_tree(Depth, Tree).
