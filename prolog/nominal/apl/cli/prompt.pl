:- module(nominal_apl_prompt,
          [ prompt_loop/2               % +Program, +Directories
          ]).
:- encoding(utf8).
:- use_module(library(lists), [append/3]).
:- use_module('../compile/program').
:- use_module(library(readutil), [read_line_to_string/2]).
:- use_module(answers).
:- use_module('../syntax/reader').

/** <module> The interactive prompt

Input is read by lines. After an answer, the line `;` asks for the next one. A
line that ends in a full stop is taken as the next query, so that a script need
not reply to each answer.
*/

:- thread_local unread_line/1.

%!  prompt_loop(+Program:compound, +Directories:list(atom)) is det.
%
%   Answer queries and directives from standard input, until it ends or `#quit`.

prompt_loop(Program0, Directories) :-
    (   catch(interaction(Program0, Directories, Program), Error,
              ( report(Error), Program = Program0 ))
    ->  prompt_loop(Program, Directories)
    ;   true
    ).

report(Error) :-
    (   Error = error(io_error(_, _), _)
    ->  throw(Error)
    ;   Error = error(_, _)
    ->  print_message(error, Error)
    ;   Error == interrupted
    ->  format('~nInterrupted.~n')
    ;   throw(Error)
    ).

interaction(Program0, Directories, Program) :-
    Program0 = program(_, _, Fixities0),
    prompted_line('?- ', Line),
    (   split_string(Line, "", " \t\r", [""])
    ->  Program = Program0
    ;   string_codes(Line, Codes),
        command(Codes, Directories, Fixities0, Fixities, Declarations),
        ( Declarations = [at(_, query(_))] -> Source = typed ; Source = file ),
        extend_program(event, Declarations, Fixities, Program0, Program, Source, State),
        State \== quit
    ).

% A command goes on over further lines for as long as it is incomplete.
command(Codes, Directories, Fixities0, Fixities, Declarations) :-
    Incomplete = error(syntax_error(apl_expected(_, 'the end of the input')),
                       file('<input>', _, _, _)),
    catch(phrase(read_command(Codes, Directories, Fixities0, Fixities), Declarations),
          Incomplete,
          (   prompted_line('   ', Line)
          ->  string_codes(Line, More),
              append(Codes, [0'\n|More], Longer),
              command(Longer, Directories, Fixities0, Fixities, Declarations)
          ;   throw(Incomplete)
          )).

event(error(Error), _, _) =>
    throw(Error).
event(quit, _, State) =>
    State = quit.
event(Query, typed, State), Query = query(_, _, _, _, _) =>
    answer(Query, wants_more),
    State = typed.
event(Event, Source, State) =>
    show_event(Event),
    State = Source.

wants_more :-
    next_line(Line),
    split_string(Line, "", " \t\r", [Reply]),
    (   Reply == ";"
    ->  true
    ;   sub_string(Reply, _, _, 0, "."),
        assertz(unread_line(Line)),
        fail
    ).

% Without a terminal nothing echoes the line break, and `Yes.` must start a line.
prompted_line(Prompt, Line) :-
    write(Prompt),
    (   next_line(Line)
    ->  ( stream_property(user_input, tty(true)) -> true ; nl )
    ;   nl,
        fail
    ).

next_line(Line) :-
    retract(unread_line(Line)),
    !.
next_line(Line) :-
    flush_output,
    prompt(_, ''),
    % An exception from Ctrl-C would leave the input at its end for good.
    setup_call_cleanup(on_signal(int, Handler, keep_reading),
                       read_line_to_string(user_input, Line),
                       on_signal(int, _, Handler)),
    Line \== end_of_file.

keep_reading(_).
