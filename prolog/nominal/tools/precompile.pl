:- module(nominal_precompile, [precompile/0]).
:- use_module('../base/precompiled').

/** <module> Compiling the pack to .qlf files, for `make`

base/precompiled.pl says when they are used. The libraries of Prolog that the pack imports are
compiled too, since Debian ships them as source only. This file loads none before its hook is
in place, as it would then be too late to compile them.
*/

:- dynamic entry/1.

%!  precompile is det.
%   Bring the files up to date, in a process that has loaded nothing else of the pack. After
%   a warning there is no index, so the warning shows each time the file is loaded.

precompile :-
    compiled(_, _, _, _),
    !.
precompile :-
    cache_file(index, Index),
    file_directory_name(Index, Directory),
    ( exists_directory(Directory) -> true ; make_directory(Directory) ),
    ( exists_file(Index) -> delete_file(Index) ; true ),
    asserta((user:prolog_load_file(Spec, _) :- nominal_precompile:compile(Spec), fail)),
    asserta((user:term_expansion(Old, New) :- nominal_precompile:quick_import(Old, New))),
    use_module(library(filesex), []),
    pack_path(prolog, Root),
    forall(directory_member(Root, Source, [recursive(true), extensions([pl])]),
           ( use_module(Source, []), ignore(add_entry(Source, _)) )),
    (   statistics(errors, 0),
        statistics(warnings, 0)
    ->  write_index(Index)
    ;   true
    ).

:- public compile/1, quick_import/2.

compile(_:Spec) :-
    absolute_file_name(Spec, Source, [file_type(prolog), access(read), file_errors(fail)]),
    \+ source_file(Source),
    add_entry(Source, Qlf),
    bare_load(Options),
    call(load_files(Source), ['$qlf'(Qlf)|Options]).

% The stamp is taken first, so that an edit during the build makes the index stale.
add_entry(Source, Qlf) :-
    \+ entry(compiled(_, Source, _, _)),
    stamp(Source, Stamp),
    alias(Source, Key),
    variant_sha1(Source, Hash),
    sub_atom(Hash, 0, 12, _, Short),
    file_name_extension(Short, qlf, File),
    cache_file(File, Qlf),
    assertz(entry(compiled(Key, Source, Stamp, Qlf))).

alias(Source, Spec) :-
    (   pack_path(prolog, Root),
        Spec = nominal_source(Relative)
    ;   absolute_file_name(swi(library), Root, [file_type(directory)]),
        Spec = library(Relative)
    ),
    atom_concat(Root, /, Prefix),
    atom_concat(Prefix, File, Source),
    file_name_extension(Relative, pl, File),
    !.

% Autoloading reads the head of the source for each predicate, and every program needs these.
quick_import((:- autoload(library(Name), Imports)), (:- use_module(library(Name), Imports))) :-
    memberchk(Name, [apply, lists]),
    prolog_load_context(source, Source),
    alias(Source, nominal_source(_)).
quick_import((:- Import0), (:- Import)) :-
    Import0 =.. [Verb, Spec|Rest],
    memberchk(Verb, [use_module, reexport, autoload]),
    absolute_file_name(Spec, Source, [file_type(prolog), access(read), file_errors(fail)]),
    alias(Source, Alias),
    Alias = nominal_source(_),
    Import =.. [Verb, Alias|Rest].

write_index(Index) :-
    findall(Entry, entry(Entry), Entries),
    owner(Owner),
    atom_concat(Index, '.new', New),
    setup_call_cleanup(open(New, write, Out, [type(binary)]), fast_write(Out, Owner-Entries),
                       close(Out)),
    rename_file(New, Index).
