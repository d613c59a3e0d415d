:- module(nominal_foreign, []).

/** <module> Loading the foreign library, or refusing to run

Every public library loads this file first. If the pack cannot work in this Prolog, that is
said once and none of its internal files is loaded, so no hook is left to harm other code.
A call of the pack then raises the same error.
*/

:- multifile user:file_search_path/2, prolog:message//1.
:- dynamic user:file_search_path/2.

% An attached pack has this directory on its path already; a checkout has not.
term_expansion(library_directory, user:file_search_path(foreign, Directory)) :-
    pack_path(lib, Libraries),
    current_prolog_flag(arch, Arch),
    atomic_list_concat([Libraries, Arch], /, Directory).

pack_path(Relative, Path) :-
    module_property(nominal_foreign, file(Here)),
    atom_concat('../../../', Relative, FromHere),
    absolute_file_name(FromHere, Path, [relative_to(Here)]).

library_directory.

% The C code depends on how its version of Prolog represents terms, and installs nothing
% but built_for/1 in any other.
load_into(Module) :-
    (   current_prolog_flag(traditional, true)
    ->  refuse(traditional)
    ;   current_prolog_flag(shared_object_extension, Extension),
        absolute_file_name(foreign(nominal), _,
                           [extensions([Extension]), access(read), file_errors(fail)]),
        use_foreign_library(Module:foreign(nominal)),
        current_predicate(Module:built_for/1)
    ->  Module:built_for(Version),
        (   current_prolog_flag(version, Version)
        ->  true
        ;   refuse(built_for(Version))
        )
    ;   refuse(not_built)
    ).

refuse(Reason) :-
    Error = error(permission_error(load, pack, nominal), nominal_unusable(Reason)),
    pack_path('prolog/nominal', Root),
    asserta((user:prolog_load_file(_:Spec, _) :- nominal_foreign:is_internal(Spec, Root))),
    assertz((user:exception(undefined_predicate, nominal:_, _) :-
                 \+ prolog_load_context(module, nominal),
                 throw(Error))),
    print_message(error, Error).

:- public is_internal/2.

is_internal(Spec, Root) :-
    absolute_file_name(Spec, File, [file_type(prolog), access(read), file_errors(fail)]),
    atom_concat(Root, Relative, File),
    atomic_list_concat(['', _Folder, _|_], /, Relative).

prolog:message(error(_, Context)) -->
    { subsumes_term(nominal_unusable(_), Context),
      arg(1, Context, Reason)
    },
    [ 'The pack nominal is not loaded: '-[] ],
    reason(Reason).

reason(traditional) -->
    !,
    [ 'it does not work under --traditional.'-[] ].
reason(Reason) -->
    foreign_reason(Reason),
    { pack_path('.', Pack) },
    [ nl, 'Build it for this Prolog: call pack_rebuild(nominal), or run make in ~w'-[Pack] ].

foreign_reason(not_built) -->
    [ 'its foreign library is missing or out of date.'-[] ].
foreign_reason(built_for(Version)) -->
    { Major is Version // 10000, Minor is Version // 100 mod 100, Patch is Version mod 100 },
    [ 'its foreign library was built for SWI-Prolog ~d.~d.~d.'-[Major, Minor, Patch] ].

% Without autoloading, the libraries of 10.1 need each other in a circle, and load only from here.
:- if(current_prolog_flag(autoload, false)).
:- use_module(library(debug), []).
:- endif.

:- load_into(nominal_core).
