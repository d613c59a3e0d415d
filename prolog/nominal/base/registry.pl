:- module(nominal_registry,
          [ is_constant/2,
            visible_module/3,
            is_users/1,
            in_this_pack/1,
            written_body/4,
            loading_source/1,
            store_facts/1
          ]).
:- autoload(library(lists), [member/2]).

/** <module> What programs have declared

Directives and clauses leave facts here. The facts belong to the user's file,
so that reloading replaces them and a .qlf file or saved state holds them.
Such files outlive a release: add predicates here, and do not change these.

  - nominal_predicate(Module, Name, Arity, Options)
  - source_rule(Head, Module, Body, Names): each clause of a nominal predicate,
    in order, as a rule (local_names.pl); for dynamic ones, see stored.pl
  - guarded_rule(Head, Module, Guard, Body, Names): the same for a `=>` rule
  - rule_origin(Head, Module, Body, File:Line, Bindings): for each source_rule/4 that was not
    read by Prolog, in order, its place and the names of its variables
  - macro_source(Head, Module, Written, Expanded): goal expansion changed this body
  - prepared_clause(Name, Arity, Home, Gate, Module, Neck, Rule): each clause of a predicate
    that can be specialised, in order, as it was compiled (entry.pl)
  - constant(Module, Atom)
  - nominal_file(File, Module): the file has passed nominal_clauses/0
  - declared_name(File, Module, Atom)
  - sort_definition/3, sort_constructor/3, predicate_sorts/2: see sorts.pl
*/

:- multifile((nominal_predicate/4, source_rule/4, guarded_rule/5, rule_origin/5, macro_source/4,
              prepared_clause/7, constant/2, nominal_file/2, declared_name/3,
              sort_definition/3, sort_constructor/3, predicate_sorts/2)).
:- dynamic((nominal_predicate/4, source_rule/4, guarded_rule/5, rule_origin/5, macro_source/4,
            prepared_clause/7, constant/2, nominal_file/2, declared_name/3,
            sort_definition/3, sort_constructor/3, predicate_sorts/2)).

%!  written_body(+Module:atom, +Head:callable, +Body, -Written) is det.
%   Goal expansion made Body, in which local names are atoms, from Written.

written_body(Module, Head, Body, Written) :-
    copy_term(Head, Own),
    (   macro_source(Own, Module, Source, Expanded),
        Own-Expanded =@= Head-Body
    ->  Own-Expanded-Source = Head-Body-Written
    ;   Written = Body
    ).

%!  is_constant(+Module:atom, ?Atom:atom) is nondet.
%   Module declares Atom, or sees a sort with that constructor. A plunit unit also has
%   the constants of the module around it.

is_constant(Module, Atom) :-
    constant(Home, Atom),
    (   Home == Module
    ->  true
    ;   sub_atom(Module, 0, _, _, plunit_),
        import_module(Module, Home)
    ->  true
    ;   sort_constructor(Atom, Home, _),
        visible_module(Module, [Home], _)
    ->  true
    ).

%!  visible_module(+Module:atom, +Candidates:list(atom), -Visible:atom) is nondet.
%   Module sees the sorts of Visible. Nearest first.
%   What `user` declares must not change the meaning of a
%   built-in sort in a library, so only test units see it before `system`.

visible_module(Module, Candidates, Visible) :-
    (   default_module(Module, Scope),
        Scope \== system,
        (   Scope == user
        ->  ( Module == user -> true ; module_property(Module, class(test)) )
        ;   true
        ),
        own_or_used_module(Scope, Candidates, Visible)
    ;   member(Visible, [system, user]),
        memberchk(Visible, Candidates)
    ).

own_or_used_module(Module, Candidates, Module) :-
    memberchk(Module, Candidates).
own_or_used_module(Module, Candidates, Used) :-
    member(Used, Candidates),
    Used \== system,
    module_property(Used, file(Source)),
    (   system:'$load_context_module'(Source, Module, _)
    ->  true
    ;   file_name_extension(Base, _, Source),
        file_name_extension(Base, qlf, Compiled),
        system:'$load_context_module'(Compiled, Module, _)
    ->  true
    ).

%!  is_users(+Module:atom) is semidet.
%!  in_this_pack(+Module:atom) is semidet.
%   Module is part of the user's program, or of this pack.

is_users(Module) :-
    module_property(Module, class(Class)),
    memberchk(Class, [user, test, temporary]),
    \+ in_this_pack(Module).

in_this_pack(Module) :-
    ( Module == nominal -> true ; sub_atom(Module, 0, _, _, nominal_) ).

%!  loading_source(-File:atom) is semidet.
%   File is being loaded, and owns the clauses of the files that it includes.

loading_source(File) :-
    prolog_load_context(source, Source),
    '$input_context'(Inputs),
    including_file(Inputs, Source, File).

% During term expansion, 10.x gives the included file as the source.
including_file([input(expand_term, _, _, _)|Inputs], File0, File) =>
    including_file(Inputs, File0, File).
including_file([input(include, Includer, _, _)|Inputs], _, File) =>
    including_file(Inputs, Includer, File).
including_file(_, File0, File) =>
    File = File0.

%!  store_facts(+Facts:list(callable)) is det.
%   Add module-qualified facts to the file being loaded, without making the
%   predicate that it is defining discontiguous.

store_facts(Facts) :-
    compile_aux_clauses(Facts).
