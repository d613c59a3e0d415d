:- module(nominal_foreign, []).
:- use_module(precompiled, [pack_path/2]).
:- autoload(refusal, [refuse/1]).

/** <module> Loading the foreign library

Every public library loads this file first, and it refuses if the pack cannot work here.
*/

:- multifile user:file_search_path/2.
:- dynamic user:file_search_path/2.

% An attached pack has this directory on its path already; a checkout has not.
term_expansion(library_directory, user:file_search_path(foreign, Directory)) :-
    pack_path(lib, Libraries),
    current_prolog_flag(arch, Arch),
    atomic_list_concat([Libraries, Arch], /, Directory).

library_directory.

% The C code depends on how its version of Prolog represents terms, and installs nothing
% but built_for/1 in any other.
load_into(Module) :-
    (   current_prolog_flag(traditional, true)
    ->  refuse(traditional)
    ;   absolute_file_name(foreign(nominal), _,
                           [file_type(executable), access(read), file_errors(fail)]),
        use_foreign_library(Module:foreign(nominal)),
        current_predicate(Module:built_for/1)
    ->  Module:built_for(Version),
        (   current_prolog_flag(version, Version)
        ->  true
        ;   refuse(built_for(Version))
        )
    ;   refuse(not_built)
    ).

% Without autoloading, the libraries of 10.1 need each other in a circle, and load only from here.
:- if(current_prolog_flag(autoload, false)).
:- use_module(library(debug), []).
:- endif.

:- use_module(library(shlib), []).
:- load_into(nominal_core).
