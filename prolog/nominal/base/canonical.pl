:- module(nominal_canonical,
          [ canonical_form/2,
            canonical_binders/2,
            syntactic_hash/2
          ]).
:- use_module(core, []).
:- autoload(library(error), [instantiation_error/1]).

/** <module> Canonical forms

The work is done by c/ops/canonical.c and c/ops/hash.c.
*/

%!  canonical_form(+Term:ground, -Canonical:ground) is det.

canonical_form(Term, Canonical) :-
    (   ground(Term)
    ->  canonical_binders(Term, Canonical)
    ;   instantiation_error(Term)
    ).

%!  canonical_binders(@Term, -Renamed) is det.
%   Renamed is Term with each ground abstraction in canonical form.

%!  syntactic_hash(@Term, -Hash:nonneg) is det.
%   Term is any acyclic term. All variables hash alike.
