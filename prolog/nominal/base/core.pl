:- module(nominal_core,
          [ unify_terms/3,
            compare_terms/3,
            name_absent/4,
            names_absent/3,
            index_names/3,
            permute/4,
            skeleton/3,
            rename_atoms/3,
            open_at_name/4,
            open_at_names/3,
            swaps_permutation/2,
            substitute/5,
            substitute_only/4,
            must_be_term/1,
            variable_binders/2,
            outer_parts/2,
            nameless/2,
            plain_head/2,
            free_atoms/2,
            term_atoms/2,
            atom_set/2,
            binders/3,
            term_marks/2,
            term_marks/4,
            canonical_binders/2,
            syntactic_hash/2,
            match_names/3,
            normal_graph/7,
            local_name/2,
            requested_name/2,
            generated_name/3,
            moment/1,
            made_since/2,
            newest_name/3,
            new_index/1,
            name_for/3,
            apply_map/3,
            after_swap/4,
            set_graph_threshold/1
          ]).
:- use_module(foreign, []).

/** <module> The foreign library

The predicates written in C. They know nothing of constraints: each does what
can be done on the terms alone, and returns the rest as a list, Pending. Those
that walk a term raise `type_error(name, _)` for a bad binder and
`type_error(acyclic_term, _)` for a cycle.

c/base/scope.h defines the terms Permutation and Names; c/ops/pending.h and
c/ops/subst_graph.h define the elements of Pending.
*/

%!  unify_terms(?S, ?T, -Pending:list) is semidet.
%   Unify up to alpha, provided that Pending is solved.

%!  compare_terms(@S, @T, -Pending:list) is semidet.
%   S and T are alpha-equal, provided that Pending already holds.

%!  name_absent(+Name:atom, @Term, -Variables:list, -Blocked:list) is semidet.
%   Name is not free in Term, outside Variables and the abstractions over a
%   variable or over Name that Blocked lists. Both may have repeats.

%!  names_absent(+Names, @Term, -Pending:list) is semidet.
%   The same for many names. Pending has terms fresh(Names1, Open).

%!  index_names(+List:list(atom), +Names0, -Names) is det.
%   Names is Names0 and List together, as names/2 or `[]`.

%!  permute(+Permutation, @Term, -Image, -Pending:list) is det.
%   Apply swap/2 or perm/2. Pending has Old-New for each variable that was
%   replaced, and name(Old) for each that is a binder.

%!  skeleton(@Term, -Copy, -Pending:list) is det.
%   As permute/4 for an unknown permutation: names are replaced too.

%!  rename_atoms(+Permutation, @Term, -Renamed) is det.
%   Apply perm/2 to any acyclic term, and keep its variables.

%!  open_at_name(+Abstraction, ?Name:atom, -Body, -Pending:list) is semidet.
%   Swap the binder for Name, by default a new local name, as permute/4 would. Fails if
%   Abstraction is none, has Name in it, or has a variable as a binder anywhere.

%!  open_at_names(+Abstraction, +Names:list(atom), -Body) is semidet.
%   The same for a binder for each of Names. Fails unless Body is ground.

%!  swaps_permutation(+Swaps:list(pair(atom,atom)), -Permutation) is det.
%   The product of Swaps, the last applied first.

%!  substitute(+Olds:list, +News:list, ?Term, -Result, -Pending:list) is det.
%   Simultaneous capture-avoiding substitution for the ground terms Olds.

%!  substitute_only(+Olds:list, +News:list, +Term, -Result) is semidet.
%   The same if each old term is a constructor around a name that is free nowhere else, and
%   one walk of Term as a tree will do. Fails otherwise.

%!  must_be_term(@Term) is det.
%   Raise the error for a bad binder or a cycle, if Term has one.

must_be_term(Term) :-
    variable_binders(Term, _).

%!  variable_binders(@Term, -Binders:list(var)) is det.
%   The same, and list the variables that are binders.

%!  outer_parts(@Term, -Parts:list) is det.
%   The names, variables and abstractions that lie under no binder.

%!  nameless(@Term, -Variables:list) is semidet.
%   Term has no name and no abstraction. Variables may repeat.

%!  plain_head(@Term, -Name:atom) is semidet.
%   Term has the functor Name, and is small enough to see at a glance that it has no abstraction.

%!  free_atoms(@Term, -Atoms:list(atom)) is det.
%   The atoms that no name binds, each once.

%!  term_atoms(@Term, -Atoms:list(atom)) is det.
%   The atoms of any acyclic term, the last first, with repeats.

%!  atom_set(@Term, -Atoms:list(atom)) is det.
%   The same as an ordered set.

atom_set(Term, Atoms) :-
    term_atoms(Term, Occurrences),
    sort(Occurrences, Atoms).

%!  binders(@Term, -Binders:list, -Unfoldable:boolean) is det.
%   The binder of each distinct abstraction in Term. Unfoldable is false if
%   sharing hides many more abstractions than Term has.

%!  term_marks(@Term, -Mark) is det.
%!  term_marks(@Term, -Mark, +Name:atom, -Subterms:list(compound)) is det.
%   A walk in Prolog cannot tell that it has met a subterm before, and so unfolds a
%   shared term into a tree. Marks have the shape of the term and its sharing:
%
%       Mark ::= mark(Note, Marks)      Marks has one element for each argument
%              | label                  a binder, or the tag or a key of a dict
%
%   Each Note starts unbound. What a walk leaves there, it finds again at every other
%   occurrence of that subterm. Subterms are those with the functor Name/2, each once.

term_marks(Term, Mark) :-
    term_marks(Term, Mark, \, _).

%!  canonical_binders(@Term, -Renamed) is det.
%   Renamed is Term with each ground abstraction in canonical form.

%!  syntactic_hash(@Term, -Hash:nonneg) is det.
%   Term is any acyclic term. All variables hash alike.

%!  match_names(?Pattern, +Ground, -Pending:list) is semidet.
%   See c/ops/equivariant_match.c, which describes Pending.

%!  normal_graph(+Variables:nonneg, +Same:list(pair), +Apart:list(pair),
%!               +Permutations:list(list(pair)), +Questions:list(pair),
%!               -Values:list, -Answers:list(boolean)) is semidet.
%   For normalise_graph/3. A vertex is a name, or the number of a variable.

%!  local_name(+Hint:atom, -Name:atom) is det.
%!  requested_name(+Hint:atom, -Name:atom) is det.
%   A new name, for the library's own use or for the program.

%!  generated_name(@Name, -Hint:atom, -Kind:oneof([local,requested])) is semidet.
%   Name came from one of those two, in this process or another.

%!  moment(-Now:positive_integer) is det.
%!  made_since(+Moment, @Name) is semidet.
%   This process generated Name after Moment, which is from moment/1 or another name.

%!  newest_name(@Term, -Moment:nonneg, -Variables:list) is semidet.
%   No name in Term was made since Moment. Fails if Term has a variable as a binder.

%!  new_index(-Index:blob) is det.
%!  name_for(+Binder:atom, -Name:atom, -Now:positive_integer) is det.
%!  apply_map(+Map, +Term:ground, -Image) is det.
%   For closures.pl: the index of a new root, the parts of a new link, and a lookup.

%!  after_swap(+Permutation0, +Binder:atom, +Name:atom, -Permutation) is det.
%   Permutation swaps the two and then applies Permutation0, a perm/2 that fixes Name.

%!  set_graph_threshold(+Steps:nonneg) is det.
%   For tests: this thread's walks switch to the term-graph algorithms after
%   Steps steps, shared or not. The atom `default` undoes that.
