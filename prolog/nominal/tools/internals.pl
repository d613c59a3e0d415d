:- module(nominal_internals,
          [ is_library_module/1,
            holds_generated_name/1,
            shows_generated_name/2
          ]).
:- use_module('../base/core', [generated_name/3, term_atoms/2]).
:- autoload(library(lists), [member/2]).

/** <module> What the tools hide: the library's own modules and names
*/

%!  is_library_module(@Module) is semidet.

is_library_module(Module) :-
    atom(Module),
    sub_atom(Module, 0, _, _, nominal),
    module_property(Module, file(File)),
    (   Module == nominal
    ->  true
    ;   module_property(nominal, file(Face)),
        file_name_extension(Directory, _, Face),
        atom_concat(Directory, /, Prefix),
        sub_atom(File, 0, _, _, Prefix)
    ).

%!  holds_generated_name(@Term) is semidet.
%   Fails for a cyclic term.

holds_generated_name(Term) :-
    acyclic_term(Term),
    term_atoms(Term, Atoms),
    member(Atom, Atoms),
    generated_name(Atom, _, _),
    !.

%!  shows_generated_name(@Term, +Depth:nonneg) is semidet.
%   A generated name is in the part of Term that max_depth(Depth) would write.

shows_generated_name(Term, Depth) :-
    (   compound(Term)
    ->  succ(Deeper, Depth),
        arg(_, Term, Argument),
        shows_generated_name(Argument, Deeper)
    ;   generated_name(Term, _, _)
    ),
    !.
