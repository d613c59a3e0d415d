#!/usr/bin/env swipl
:- module(apl_app, []).

/** <module> The command for AlphaProlog source

    swipl app/apl.pl [-q] [-to] [-L DIR] FILE...
*/

% The script may be run through a symbolic link.
:- prolog_load_context(file, Script),
   ( read_link(Script, _, Target) -> true ; Target = Script ),
   absolute_file_name('../prolog/nominal/base/foreign.pl', Foreign, [relative_to(Target)]),
   absolute_file_name('../prolog/nominal/apl/cli/command.pl', Command, [relative_to(Target)]),
   use_module([Foreign, Command]).

:- initialization(main, main).

main :-
    current_prolog_flag(argv, Arguments),
    set_prolog_flag(message_context, []),
    on_signal(int, _, interrupt),
    on_signal(pipe, _, default),
    catch(apl_command(Arguments, Status), interrupted, Status = 130),
    halt(Status).

interrupt(_) :-
    throw(interrupted).
