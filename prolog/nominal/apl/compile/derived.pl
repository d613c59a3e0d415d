:- module(nominal_apl_derived,
          [ derived_predicate/3         % +Name, +Scope, -Meaning
          ]).
:- encoding(utf8).
:- use_module(library(dcg/basics), [string//1]).
:- use_module(scope, [lookup/4]).
:- use_module(types, [name_sort/1]).

/** <module> The predicates that αProlog's checker derives from a program

Their names spell out a type: `gen_list_X_pair_X_id_Y_ty_Z_Z` generates the
type `[(id,ty)]`.
*/

%!  derived_predicate(+Name:atom, +Scope:compound, -Meaning:compound) is semidet.
%
%   Meaning is generator(Sort), negation(Predicate), or for `=` and `#` on a
%   pair holds(Operator, Sorts) or fails(Operator, Sorts), Sorts being
%   Left-Right.

derived_predicate(Name, Scope, Meaning) :-
    (   atom_concat(not_, Predicate, Name)
    ->  lookup(term, [Predicate], Scope, symbol(predicate, _, _, _)),
        Meaning = negation(Predicate)
    ;   atom_codes(Name, Codes),
        once(phrase(derived(Scope, Meaning), Codes))
    ).

derived(Scope, generator(Sort)) --> "gen_", type(Scope, Sort).
derived(Scope, holds(=, Sort-Sort)) --> "eq_", name_type(Scope, Sort).
derived(Scope, holds(#, Sort-Sort)) --> "fresh_", name_type(Scope, Sort).
derived(Scope, fails(=, Sort-Sort)) --> "neq_", type(Scope, Sort).
derived(Scope, fails(#, Name-Sort)) -->
    "nfresh_", name_type(Scope, Name), "_", type(Scope, Sort).

type(Scope, list(Sort)) -->
    "list_X_", type(Scope, Sort), "_Z".
type(Scope, (First, Second)) -->
    "pair_X_", type(Scope, First), "_Y_", type(Scope, Second), "_Z".
type(Scope, \(Binder, Body)) -->
    "abs_X_", name_type(Scope, Binder), "_Y_", type(Scope, Body), "_Z".
type(Scope, Sort) -->
    string(Codes),
    { atom_codes(Name, Codes),
      lookup(type, [Name], Scope, type([], Sort))
    }.

name_type(Scope, Sort) -->
    type(Scope, Sort),
    { name_sort(Sort) }.
