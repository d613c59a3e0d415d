#!/usr/bin/env swipl
:- module(apl_app, []).
:- use_module('../prolog/nominal/apl/command').

/** <module> The command for AlphaProlog source

    swipl app/apl.pl [-q] [-to] [-L DIR] FILE...
*/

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
