:- module(test_apl_parser, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module('../../prolog/nominal/apl/compile/program').
:- use_module('../../prolog/nominal/apl/syntax/source').
:- use_module('../support/apl_trees').
:- use_module('../support/scale').
:- use_module('../support/subprocess').

:- begin_tests(apl_parser).

test(grouping, [forall(groups(Text, Explicit)), Found == Expected]) :-
    test_fixities(Fixities),
    parse_term(Text, Fixities, Tree),
    parse_term(Explicit, Fixities, ExplicitTree),
    maplist(without_positions, [Tree, ExplicitTree], [Found, Expected]).

groups("h :- a, b ; c", "h :- ((a, b) ; c)").
groups("a, b -> c ; d | e, f", "(a, b) -> (c ; d) | (e, f)").
groups("a -> b | c -> d | e", "(a -> b | c) -> d | e").
groups("a, new x. b ; c", "a, (new x. (b ; c))").
groups("exists X, Y:t. a", "exists X. exists Y:t. a").
groups("x\\f a @ b ++ c", "(x\\((f a) @ b)) ++ c").
groups("a ++ b ++ c = d ==> e ==> f", "((a ++ b) ++ c) = (d ==> (e ==> f))").
groups("1 - 2 + 3 * 4 < 5", "((1 - 2) + (3 * 4)) < 5").
groups("f (a~b) X{c/d} e", "f (((a~b)X){c/d}) (e)").
groups("[a, b|T]", "a :: b :: T").
groups("\"ab\"", "['a', 'b']").
groups("(++) a b", "a ++ b").

test(a_declared_plus_groups_to_the_right, Found == Expected) :-
    parse_text("(+) : t -> t -> t. ? a + b + c. ? a + (b + c).", Declarations),
    maplist(without_positions, Declarations, [_, Found, Expected]).

test(declarations, [forall(declares(Text, Expected)), Found == Expected]) :-
    parse_text(Text, Declarations),
    maplist(without_positions, Declarations, Found).

declares("t : type -> type.", [kind(t, 1, type)]).
declares("c : n\\t -> [t].", [symbol(constructor, c, [binder(type([n], []), type([t], []))],
                                     list(type([t], [])))]).
declares("p :: () -> prop.", [symbol(predicate, p, [key('()')], key(prop))]).
declares("cnst c = _.", [symbol(function, c, [], key('_'))]).
declares("namespace N ( #open M. ).", [enter('N'), open(['M']), leave]).
declares("#invalidate \"n\" 2 : p.", [check(fails, n, 2, app([p], []))]).

test(errors, [ forall(rejected(Text, Expected, Line, Column)),
               throws(error(syntax_error(apl_expected(Expected, _)), file(_, Line, Column, _)))
             ]) :-
    parse_text(Text, _).

rejected("p(a.", '`)`', 1, 4).
rejected("p :- \n  q,.", 'a term', 2, 5).
rejected("p [a;b].", '`,`, `|` or `]`', 1, 5).
rejected("? a = b = c.", 'parentheses around a non-associative operator', 1, 9).
rejected("? a -> b.", '`|`', 1, 9).
rejected("c : t -> .", 'a type', 1, 10).
rejected("infixl ++ 10.", 'a precedence from 1 to 9', 1, 11).
rejected("namespace N ( p.", '`)` to close the namespace', 1, 17).
rejected("p", '`.`', 1, 2).

test(nesting_limit, [ forall(member(Level, ["(", "x\\"])),
                      throws(error(resource_error(apl_nesting(50_000)), file(_, 1, _, _)))
                    ]) :-
    length(Levels, 50_001),
    maplist(=(Level), Levels),
    atomic_list_concat(Levels, Text),
    parse_text(Text, _).

% A mutant may be a good program. If it is not, each error must say where.
test(mutants, Unlocated == []) :-
    set_random(seed(6)),
    project_file('tests/apl/lambda.apl', File),
    source_codes(File, Codes),
    scaled(60, Count),
    findall(Mutant-Outcome,
            ( between(1, Count, _),
              mutant(Codes, Mutant),
              outcome(Mutant, Outcome),
              Outcome \== located
            ),
            Unlocated).

mutant(Codes, Mutant) :-
    length(Codes, Length),
    random(0, Length, At),
    length(Front, At),
    append(Front, [_|Back], Codes),
    random_member(Other, Codes),
    random_member(Piece, [ [], [Other], `(`, `)`, `[`, `{`, `"`, `'`, `(*`, `.`, `,`, `\\`, `@a`,
                           ` new `, ` -> `, ` --> `, ` X `, [0], [0x2248]
                         ]),
    ( maybe(0.1) -> Rest = [] ; append(Piece, Back, Rest) ),
    format(string(Mutant), "~s~s", [Front, Rest]).

outcome(Text, Outcome) :-
    (   call_with_inference_limit(errors(Text, Errors), 1_000_000, Result)
    ->  (   Result \== inference_limit_exceeded,
            maplist(located, Errors)
        ->  Outcome = located
        ;   Outcome = Result-Errors
        )
    ;   Outcome = failed
    ).

errors(Text, Errors) :-
    new_program(Program),
    Program = program(_, _, Fixities),
    catch(( parse_text(Text, Declarations),
            extend_program(collect, Declarations, Fixities, Program, _, [], Errors)
          ),
          error(Formal, Context),
          Errors = [error(Formal, Context)]).

collect(Event, Errors0, Errors) :-
    ( Event = error(Error) -> Errors = [Error|Errors0] ; Errors = Errors0 ).

located(error(Formal, Context)) :-
    subsumes_term(file(_, _, _, _), Context),
    Context = file(_, Line, Column, _),
    Line >= 1,
    Column >= 1,
    phrase(prolog:error_message(Formal), _).

:- end_tests(apl_parser).
