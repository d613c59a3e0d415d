:- module(nominal_precompiled,
          [pack_path/2, cache_file/2, stamp/2, owner/1, compiled/4, bare_load/1]).

/** <module> Starting from the .qlf files that `make` compiles

Prolog would trust a .qlf file beside its source after an edit of a file that it was
compiled against, and in another version. So they lie in lib/ARCH/qlf-VERSION, with an index
of where every source lay, when it was written and how long it was. If any of that has
changed, none of them is used. The flag `source` turns them off as well.

This file and foreign.pl are compiled at every start, so keep them short.
*/

:- multifile user:prolog_load_file/2, user:file_search_path/2, loaded/1.
:- dynamic user:prolog_load_file/2, user:file_search_path/2.

%!  compiled(?Spec, ?Source:atom, ?Stamp, ?Qlf:atom) is nondet.
%   Qlf may stand for Source, and has not been loaded yet. The .qlf files name Source as Spec,
%   with an alias, which Prolog resolves once where it would a relative path each time.

:- dynamic compiled/4.
:- volatile compiled/4.

%!  pack_path(+Relative:atom, -Path:atom) is det.
%!  cache_file(+Name:atom, -Path:atom) is det.
%!  stamp(+File:atom, -Stamp) is semidet.
%!  owner(-Owner) is det.
%   Owner tells this build of Prolog and this place of the pack from any other.

pack_path(Relative, Path) :-
    module_property(nominal_precompiled, file(Here)),
    atom_concat('../../../', Relative, FromHere),
    absolute_file_name(FromHere, Path, [relative_to(Here)]).

cache_file(Name, Path) :-
    current_prolog_flag(arch, Arch),
    current_prolog_flag(version, Version),
    atomic_list_concat(['lib/', Arch, '/qlf-', Version, /, Name], Relative),
    pack_path(Relative, Path).

stamp(File, Time-Size) :-
    catch(( time_file(File, Time), size_file(File, Size) ), error(_, _), fail).

owner(Home-Built-Pack) :-
    current_prolog_flag(home, Home),
    current_prolog_flag(compiled_at, Built),
    pack_path(prolog, Pack).

user:file_search_path(nominal_source, Directory) :-
    pack_path(prolog, Directory).

% The hook always fails. Prolog then finds the file loaded, and imports from it as usual. The
% entry goes last, so that another thread waits for the file to be whole. Other code loads
% Prolog's libraries as it always did.
user:prolog_load_file(Module:Spec, Options) :-
    memberchk(if(not_loaded), Options),
    \+ current_prolog_flag(source, true),
    \+ current_prolog_flag(pldoc_collecting, true),
    (   ( sub_atom(Module, 0, _, _, nominal) ; nb_current(nominal_precompiled, loading) )
    ->  true
    ;   Key = nominal_source(_)
    ),
    (   ( Spec = nominal_source(_) ; Spec = library(Name), atom(Name), Name \== nominal )
    ->  Key = Spec
    ;   absolute_file_name(Spec, Source, [file_type(prolog), access(read), file_errors(fail)])
    ),
    compiled(Key, Source, Stamp, Qlf),
    with_mutex(Qlf, load(Source, Stamp, Qlf)),
    retractall(compiled(_, Source, _, _)),
    fail.

%!  bare_load(-Options:list) is det.
%   For load_files/2, to leave no trace of who asked.

bare_load([imports([]), register(false)]).

load(Source, Stamp, Qlf) :-
    (   \+ source_file(Source),
        stamp(Source, Stamp),
        catch(open(Qlf, read, In, [type(binary)]), error(_, _), fail)
    ->  b_setval(nominal_precompiled, loading),
        bare_load(Options),
        call_cleanup(load_files(Qlf, [stream(In), format(qlf)|Options]), close(In)),
        forall(( source_file_property(Source, module(Module)), loaded(Module) ), true)
    ;   true
    ).

add_if_current([]).
add_if_current([compiled(Spec, Source, Stamp, Qlf)|Entries]) :-
    stamp(Source, Stamp),
    add_if_current(Entries),
    assertz(compiled(Spec, Source, Stamp, Qlf)).

:- cache_file(index, Index),
   catch(setup_call_cleanup(open(Index, read, In, [type(binary)]), fast_read(In, Read), close(In)),
         error(_, _), true),
   owner(Owner),
   ignore(( nonvar(Read), Read = Owner-Entries, add_if_current(Entries) )).
