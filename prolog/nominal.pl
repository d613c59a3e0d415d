:- module(nominal,
          [ (~=)/2,
            (~==)/2,
            (#)/2,
            swap_names/4,
            permute_names/3,
            new_name/1,
            new_name/2,
            with_new_names/2,
            alpha_bind/3,
            alpha_open/3,
            alpha_subst/3,
            alpha_subst/4,
            alpha_instance/4,
            readable_names/2,
            has_sort/2,
            must_have_sort/2,
            (nominal_pred)/1,
            nominal_clauses/0,
            (nominal_name)/1,
            (nominal_const)/1,
            (nominal_type)/1,
            op(200, xfy, \),
            op(700, xfx, ~=),
            op(700, xfx, ~==),
            op(700, xfx, #),
            op(1150, fx, nominal_pred),
            op(1150, fx, nominal_name),
            op(1150, fx, nominal_const),
            op(1150, fx, nominal_type),
            op(1130, xfx, --->)
          ]).
:- use_module('nominal/base/foreign', []).
:- reexport('nominal/toolkit/terms').
:- reexport('nominal/loader/stored').
:- use_module('nominal/base/core', [unify_terms/3, must_be_term/1, requested_name/2]).
:- use_module('nominal/constraints/entailment', [alpha_equal/2]).
:- use_module('nominal/constraints/freshness', [fresh/2, fresh_set/2]).
:- use_module('nominal/constraints/solver', [solve/1, equate/3]).
:- use_module('nominal/toolkit/substitution', [substitute_all/4]).
:- use_module('nominal/constraints/waiting', [must_be_name/1, must_stay_term/1]).
:- use_module('nominal/loader/directives', [run_directive/2]).
:- use_module('nominal/loader/companions', []).
:- use_module('nominal/loader/expansion', []).
:- use_module('nominal/tools/toplevel', []).
:- use_module('nominal/tools/hooks', []).
:- autoload('nominal/toolkit/binders', [abstraction/3, open_binders/3, instance/4]).
:- autoload('nominal/toolkit/readable', [readable_term/2]).
:- autoload('nominal/constraints/unknown_permutations', [swap/4, permute_by/4]).
:- autoload('nominal/sorts/checker', [term_has_sort/2, term_must_have_sort/2]).
:- autoload(library(apply), [maplist/2, maplist/4]).
:- autoload(library(error), [must_be/2]).
:- autoload(library(lists), [append/3]).

:- meta_predicate
    permute_names(:, ?, ?),
    with_new_names(+, ^),
    has_sort(?, :),
    must_have_sort(?, :).

:- module_transparent
    (nominal_pred)/1,
    nominal_clauses/0,
    (nominal_name)/1,
    (nominal_const)/1,
    (nominal_type)/1.

/** <module> Programming with names and binders

The term `x\Body` binds the name `x` in Body. This library unifies such terms
up to the renaming of bound names, so that rules can be written as on paper:

```
:- use_module(library(nominal)).
:- nominal_pred typeof/3, lookup/3.

typeof(G, var(X), T)        :- lookup(X, G, T).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).
```

The third clause opens any lambda term at a name `x` that is new each time:

```
?- typeof([], lam(a\lam(a\var(a))), T).
T = (_A->_B->_B).
```

Terms are ordinary Prolog terms, and a name is an atom. What cannot be decided
yet stays behind as a constraint, which any later binding wakes:

```
?- a\X ~= b\Y.
swap_names(a, b, Y, X),
a#Y.
```

A variable in a name's place stands for a name. Anything else there raises
`type_error(name, Culprit)`, and a cyclic term raises
`type_error(acyclic_term, Term)`.
*/

% A walk that succeeds has seen both terms whole. One that fails may have
% stopped short of a bad binder or a cycle.
% This comes first: help/1 skips a file whose first clause's PlDoc it has seen.
fail_on_good_terms(S, T) :-
    must_be_term(S),
    must_be_term(T),
    fail.

%!  ~=(?S, ?T) is semidet.
%
%   Unify S and T up to alpha-equivalence, with occurs check. The result is the
%   most general one.

S ~= T :-
    (   unify_terms(S, T, Pending),
        solve(Pending)
    *-> true
    ;   fail_on_good_terms(S, T)
    ).

%!  ~==(@S, @T) is semidet.
%
%   S and T are alpha-equal already, under the constraints now known.

S ~== T :-
    (   alpha_equal(S, T)
    ->  true
    ;   fail_on_good_terms(S, T)
    ).

%!  #(?Name:atom, ?Term) is semidet.
%!  #(+Names:list(atom), ?Term) is semidet.
%
%   Name, or each of Names, is not free in Term, now or after any later binding.

Name # Term :-
    must_stay_term(Term),
    fresh(Name, Term).

%!  swap_names(?A:atom, ?B:atom, ?Term, ?Swapped) is semidet.
%
%   Swapped is Term with A and B exchanged everywhere, up to alpha-equivalence.
%   Works both ways, and on unbound terms.

swap_names(A, B, Term, Swapped) :-
    (   (   atom(A),
            atom(B),
            A \== B
        ->  equate(Swapped, swap(A, B), Term)
        ;   must_stay_term(Term-Swapped),
            swap(A, B, Term, Swapped)
        )
    *-> true
    ;   fail_on_good_terms(Term, Swapped)
    ).

%!  permute_names(:Swaps:list(pair(atom,atom)), ?Term, ?Permuted) is semidet.
%
%   As swap_names/4 for a list of swaps A-B, the last applied first. Unbound,
%   Swaps is a permutation variable, which fixes the calling module's constants.

permute_names(Module:Swaps, Term, Permuted) :-
    must_stay_term(Term-Permuted),
    permute_by(Swaps, Module, Term, Permuted).

%!  new_name(-Name:atom) is det.
%!  new_name(+Hint:atom, -Name:atom) is det.
%
%   Name differs from every other name, in every thread and process.
%   readable_names/2 and the toplevel show it as Hint, by default `x`.

new_name(Name) :-
    new_name(x, Name).

new_name(Hint, Name) :-
    (   var(Name)
    ->  requested_name(Hint, Name)
    ;   must_be(var, Name)
    ).

%!  with_new_names(-Names:list(var), :Goal) is nondet.
%
%   Bind Names to new names that stay fresh for the other variables of Goal, and
%   call Goal. As in bagof/3, `V^Goal` exempts the variables of V.

with_new_names(Names, Goal0) :-
    must_be(list(var), Names),
    without_exemptions(Goal0, Goal, Exempt),
    term_variables(Names, Distinct),
    term_variables(Distinct-Exempt, Unaffected),
    term_variables(Unaffected-Goal, All),
    append(Unaffected, Others, All),
    maplist(new_name, Distinct),
    (   Distinct == []
    ->  true
    ;   fresh_set(Distinct, Others)
    ),
    call(Goal).

without_exemptions(Qualified, Goal, Exempt) :-
    strip_module(Qualified, Module, Plain),
    (   nonvar(Plain),
        Plain = Variables^Inner
    ->  Exempt = Variables-More,
        without_exemptions(Module:Inner, Goal, More)
    ;   Goal = Module:Plain,
        Exempt = []
    ).

%!  alpha_bind(+Names:list(atom), ?Body, ?Abstraction) is semidet.
%
%   Abstraction binds Names in Body, the first outermost: for `[a,b]` it is
%   `a\b\Body`, up to alpha.

alpha_bind(Names, Body, Abstraction) :-
    must_be(list, Names),
    maplist(must_be_name, Names),
    abstraction(Names, Body, Bound),
    Abstraction ~= Bound.

%!  alpha_open(+Abstraction, ?Names:list(atom), ?Body) is semidet.
%
%   Open the leading binders of Abstraction: one for each element of Names, or all
%   if Names is unbound. A variable in Names gets a new name, with the hint of its
%   binder. Fails if a given name would be captured, or if there are too few binders.

alpha_open(Abstraction, Names, Body) :-
    open_binders(Abstraction, Names, Body).

%!  alpha_subst(+Pairs:list(pair), ?Term, ?Result) is semidet.
%
%   As alpha_subst/4, for each Old-New of Pairs at the same time.
%
%   @error domain_error(unrepeated_term, Old) if two pairs have alpha-equal Olds.

alpha_subst(Pairs, Term, Result) :-
    must_be(list, Pairs),
    maplist(old_and_new, Pairs, Olds, News),
    substitute_all(Olds, News, Term, Result).

old_and_new(Old0-New0, Old, New) => Old-New = Old0-New0.
old_and_new(Other, _, _) => must_be(pair, Other).

%!  alpha_subst(?Old, ?New, ?Term, ?Result) is semidet.
%
%   Result is Term with New for each free occurrence of the subterm Old, such as
%   `var(x)`. Binders that would capture a name of New are renamed. The goal waits
%   for Old to be ground, and for each part of Term that could yet hold Old.

alpha_subst(Old, New, Term, Result) :-
    substitute_all([Old], [New], Term, Result).

%!  alpha_instance(+Abstraction, +Constructor:atom, +Terms:list, ?Result) is semidet.
%
%   Open a binder of Abstraction for each of Terms, and put that term for
%   Constructor(Name). Beta reduction is `alpha_instance(B, var, [Argument], R)`.

alpha_instance(Abstraction, Constructor, Terms, Result) :-
    instance(Abstraction, Constructor, Terms, Result).

%!  readable_names(@Term, -Readable) is det.
%
%   Readable is Term with each generated name replaced by its hint, with a suffix
%   where two names would be confused. The two share their variables.

readable_names(Term, Readable) :-
    readable_term(Term, Readable).

%!  has_sort(@Term, :Sort) is semidet.
%
%   Term has Sort, as declared by nominal_type/1, or may still get it.

has_sort(Term, Sort) :-
    term_has_sort(Term, Sort).

%!  must_have_sort(@Term, :Sort) is det.
%
%   As has_sort/2, but raises an error that shows the offending subterm.

must_have_sort(Term, Sort) :-
    term_must_have_sort(Term, Sort).

%!  nominal_pred(+Specs) is det.
%
%   Directive: these predicates are nominal. Their heads unify up to alpha, and
%   `=`, `\=`, `==`, `\==` and dif/2 in their bodies mean the alpha versions. An
%   atom that a clause binds, swaps or has left of `#` is a name, new at each use
%   of the clause. A spec is `Name/Arity`, `Name//Arity` or a head with sorts, and
%   may be followed by `as Options`.

nominal_pred(Specs) :-
    context_module(Module),
    run_directive(nominal_pred(Specs), Module).

%!  nominal_clauses is det.
%
%   Directive: every predicate from here to the end of the file is nominal.

nominal_clauses :-
    context_module(Module),
    run_directive(nominal_clauses, Module).

%!  nominal_name(+Atoms) is det.
%
%   Directive: in this file's nominal clauses, Atoms are local names.

nominal_name(Atoms) :-
    context_module(Module),
    run_directive(nominal_name(Atoms), Module).

%!  nominal_const(+Atoms) is det.
%
%   Directive: Atoms are constants of this module, and not names.

nominal_const(Atoms) :-
    context_module(Module),
    run_directive(nominal_const(Atoms), Module).

%!  nominal_type(+Declaration) is det.
%
%   Directive: declare a sort, as in `id is name` or `tm ---> var(id) ; lam(id\tm)`.

nominal_type(Declaration) :-
    context_module(Module),
    run_directive(nominal_type(Declaration), Module).
