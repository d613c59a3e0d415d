:- module(nominal_refusal, [refuse/1]).
:- use_module(precompiled, [pack_path/2]).

/** <module> Refusing to run

If the pack cannot work in this Prolog, that is said once and none of its internal files is
loaded, so no hook is left to harm other code. A call of the pack raises the same error.
*/

:- multifile prolog:message//1.

%!  refuse(+Reason) is det.
%   Reason is `traditional`, `not_built` or built_for(Version).

refuse(Reason) :-
    Error = error(permission_error(load, pack, nominal), nominal_unusable(Reason)),
    pack_path('prolog/nominal', Root),
    asserta((user:prolog_load_file(_:Spec, _) :- nominal_refusal:is_internal(Spec, Root))),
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
