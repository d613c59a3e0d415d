:- module(lint, [lint/0]).
:- use_module(library(check)).

/** <module> Load Prolog files and run check/0 on them

    swipl --on-warning=status --on-error=status -g lint .ci/lint.pl -- FILE ...

Halting in lint/0 keeps the main/0 of a script from running.
*/

lint :-
    create_prolog_flag(source, true, []),       % and not the .qlf files
    current_prolog_flag(argv, Files),
    forall(member(File, Files), load_files(user:File, [if(not_loaded), imports([])])),
    set_prolog_flag(verbose, silent),
    check,
    halt.
