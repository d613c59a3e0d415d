:- module(nominal_apl_output,
          [ show_event/1,               % +Event
            answer/2                    % +Query, :More
          ]).
:- encoding(utf8).
:- use_module(library(lists), [member/2]).
:- use_module(answers).
:- use_module('../syntax/printer', [term_text/3]).

/** <module> What queries and directives print
*/

:- meta_predicate answer(+, 0).

%!  show_event(+Event:compound) is det.
%
%   Print what αProlog prints for an event of extend_program/7 in a file. For a
%   query, that is the query and its first answer.

show_event(Query), Query = query(Tree, _, _, _, program(_, _, Fixities)) =>
    term_text(Tree, Fixities, Text),
    format('--------~nQuery: ~w~n', [Text]),
    flush_output,
    answer(Query, fail).
show_event(file(File)) =>
    format('Reading file ~w...~n', [File]).
show_event(typing(Text)) =>
    writeln(Text).
show_event(help) =>
    forall(member(Line,
                  [ "GOAL.           answer a query; then type ; for more, or an empty line",
                    "#use \"FILE\".    load a file",
                    "#open NAME.     make the contents of a namespace visible",
                    "#type TERM.     print the type of a term",
                    "infixl OP N.    make OP infix at level N, from 1 to 9; also infixr, infixn",
                    "#help.          print this text",
                    "#quit.          leave, as does the end of the input"
                  ]),
           writeln(Line)).
show_event(_) =>
    true.

%!  answer(+Query:compound, :More) is det.
%
%   Print an answer to Query, and the next for as long as More succeeds. An error
%   that Query raises gets its position.

answer(Query, More) :-
    Query = query(at(Position, _), _, _, Goal, _),
    (   \+ \+ ( catch(Goal, error(Formal, Context),
                      throw(error(Formal, apl_query(Position, Context)))),
                format('Yes.~n'),
                print_answer(Query),
                \+ More
              )
    ->  true
    ;   format('No.~n')
    ).
