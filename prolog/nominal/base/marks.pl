:- module(nominal_marks,
          [ term_marks/2,
            term_marks/4
          ]).
:- use_module(core, []).

/** <module> Notes on the subterms of a term

A walk in Prolog cannot tell that it has met a subterm before, and so unfolds a
shared term into a tree. Marks have the shape of the term and its sharing:

    Mark ::= mark(Note, Marks)      Marks has one element for each argument
           | label                  a binder, or the tag or a key of a dict

Each Note starts unbound. What a walk leaves there, it finds again at every
other occurrence of that subterm.
*/

%!  term_marks(@Term, -Mark) is det.
%!  term_marks(@Term, -Mark, +Name:atom, -Subterms:list(compound)) is det.
%   Subterms are those with the functor Name/2, a shared one once. Raises the
%   error for a bad binder or a cycle.

term_marks(Term, Mark) :-
    term_marks(Term, Mark, \, _).
