:- module(nominal_equivariant,
          [ label_names/1,
            equivariant_unify/3
          ]).
:- use_module('base/foreign', []).
:- reexport('toolkit/matching', [equivariant_match/3]).
:- use_module('../nominal', []).
:- use_module('base/core', [must_be_term/1]).
:- use_module('constraints/outermost', [enter_call/2, exit_call/1]).
:- use_module('constraints/unknown_permutations', [permute_by/4]).
:- use_module('equivariant/search', [label/1]).

:- meta_predicate equivariant_unify(?, ?, :).

/** <module> Unification up to a permutation of names

library(nominal) never searches. Where a binder, a swap or a permutation is
unknown, it solves what it can and lets the rest wait, and what waits may have no
solution. This library finds the solutions, by the algorithm of James Cheney's
"Equivariant Unification":

```
?- equivariant_unify(x\f(x, a, Y), y\f(y, b, b), Q).
Y = a,
permute_names(Q, a, b).

?- swap_names(A, b, c, X), label_names(X).
A = c, X = b ;
X = c, A#c.
```

The problem is NP-complete. Searches can be interrupted.
*/

% First, because help/1 reads no more PlDoc once an importer has read the first clause's.
% Solving may cut a constraint off from the terms, so its variables are noted beforehand.
permute_and_label(Q, Module, S, T) :-
    enter_call(t(S, T, Q), Call),
    term_attvars(S-T-Q, Constrained),
    permute_by(Q, Module, S, T),
    label(t(S, T, Q, Constrained)),
    exit_call(Call).

%!  label_names(?Term) is nondet.
%
%   Split the waiting name constraints that Term reaches into cases. Each case is
%   satisfiable, no two have a solution in common, and together they have all
%   solutions. In a case, what remains of names is `#` and the edges of permutation
%   variables.

label_names(Term) :-
    enter_call(Term, Call),
    label(Term),
    exit_call(Call).

%!  equivariant_unify(?S, ?T, :Q) is nondet.
%
%   T is S with its names permuted by Q, up to alpha: permute_names/3 followed by
%   label_names/1. An unbound Q stays a permutation variable, which fixes the
%   constants of the calling module and takes further constraints.

equivariant_unify(S, T, Module:Q) :-
    must_be_term(S),
    must_be_term(T),
    permute_and_label(Q, Module, S, T).
