:- module(lint, [lint/0]).
:- use_module(library(check)).

/** <module> Load one Prolog file and run check/0 on it

    swipl --on-warning=status --on-error=status -g lint .ci/lint.pl -- FILE

Each file gets a process of its own, so that no file leans on what
another has loaded.  Halting in lint/0 keeps the main/0 of a script from
running.
*/

lint :-
    current_prolog_flag(argv, Argv),
    last(Argv, File),
    load_files(user:File, [if(not_loaded)]),
    set_prolog_flag(verbose, silent),
    check,
    halt.
