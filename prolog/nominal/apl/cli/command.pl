:- module(nominal_apl_command,
          [ apl_command/2               % +Arguments, -Status
          ]).
:- encoding(utf8).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(options).
:- use_module(answers).
:- use_module('../compile/program').
:- use_module('../syntax/reader').
:- autoload(prompt, [prompt_loop/2]).
:- autoload(properties, [check_program/4]).

/** <module> What app/apl.pl does

While the files load, the state is run(Status, Checks, Quit): the exit status so
far, the properties met, latest first, and whether `#quit` was met.
*/

%!  apl_command(+Arguments:list(atom), -Status:integer) is det.
%
%   Act on the command line Arguments. Status is the exit status.

apl_command(Arguments, Status) :-
    (   reported(command_options(Arguments, Options, Files))
    ->  (   memberchk(help(_), Options)
        ->  print_usage,
            Status = 0
        ;   run(Files, Options, Status)
        )
    ;   Status = 2
    ).

reported(Goal) :-
    catch(Goal, error(Formal, Context), ( report(error(Formal, Context)), fail )).

report(Message) :-
    flush_output,
    print_message(error, Message).

run(Files, Options, Status) :-
    forall(( member(trace(Level), Options), Level > 0 ),
           print_message(warning, format('-t is not supported and has no effect', []))),
    findall(Directory, member(library(Directory), Options), Directories),
    new_program(Empty),
    Empty = program(_, _, Fixities0),
    (   reported(phrase(read_files(Files, Directories, Fixities0, Fixities), Declarations))
    ->  extend_program(event(Options), Declarations, Fixities, Empty, Program,
                       run(0, [], false), run(Loaded, Checks, Quit)),
        checked(Loaded, Checks, Program, Options, Status),
        (   Loaded =\= 1, Quit == false, wants_prompt(Options)
        ->  prompt_loop(Program, Directories)
        ;   true
        )
    ;   Status = 1
    ).

wants_prompt(Options) :-
    \+ memberchk(quit(_), Options),
    \+ memberchk(types_only(_), Options),
    ( memberchk(check(_), Options) -> memberchk(prompt_after_check(_), Options) ; true ).

% After an error in the program, what follows is checked but not run.
event(_, error(Error), run(_, Checks, Quit), Run) =>
    report(Error),
    Run = run(1, Checks, Quit).
event(_, property(Expectation, Property), run(Status, Checks, Quit), Run) =>
    Run = run(Status, [Expectation-Property|Checks], Quit).
event(_, quit, run(Status, Checks, _), Run) =>
    Run = run(Status, Checks, true).
event(Options, Query, run(Status0, Checks, Quit), Run), Query = query(_, _, _, _, _) =>
    Run = run(Status, Checks, Quit),
    (   ( Status0 =:= 1 ; memberchk(types_only(_), Options) )
    ->  Status = Status0
    ;   reported(show_event(Query))
    ->  Status = Status0
    ;   Status = 2
    ).
event(_, Event, Run0, Run) =>
    show_event(Event),
    Run = Run0.

checked(Loaded, Latest, Program, Options, Status) :-
    (   Loaded =\= 1,
        memberchk(check(Method), Options),
        \+ memberchk(types_only(_), Options)
    ->  (   Method == ne
        ->  format('Negation elimination is not used: searching by negation as failure instead.~n')
        ;   true
        ),
        reverse(Latest, Checks),
        (   reported(check_program(Checks, Program, Options, Unexpected))
        ->  ( Unexpected == [] -> Status = Loaded ; Status = 1 )
        ;   Status = 2
        )
    ;   Status = Loaded
    ).
