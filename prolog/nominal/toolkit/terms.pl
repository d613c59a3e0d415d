:- module(nominal_terms,
          [ is_name/1,
            free_names/2,
            alpha_variant/2,
            alpha_match/2,
            alpha_unifiable/3,
            alpha_dif/2,
            alpha_canonical/2,
            alpha_hash/2,
            alpha_member/2,
            alpha_memberchk/2,
            alpha_select/3,
            alpha_subtract/3,
            alpha_list_to_set/2,
            alpha_sort/2,
            alpha_distinct/1,
            alpha_distinct/2
          ]).
:- use_module('../base/core', [canonical_binders/2, free_atoms/2, must_be_term/1,
                               syntactic_hash/2]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module('../constraints/solver', [unify/2]).
:- autoload(collections, [first_occurrences/2, sorted_set/2, distinct_answers/2, variants/2]).
:- autoload(disequality, [differ/2]).
:- autoload(unifiers, [match_open_term/2, unifier_goals/3]).
:- autoload(library(apply), [exclude/3]).
:- autoload(library(error), [instantiation_error/1, must_be/2]).
:- autoload(library(lists), [member/2]).

:- meta_predicate
    alpha_distinct(0),
    alpha_distinct(?, 0).

% Not meta-predicates, which would read a term such as x:int as module-qualified.
:- module_transparent((is_name/1, free_names/2)).

/** <module> Inspecting, comparing and collecting terms up to alpha

Part of library(nominal). The larger implementations load on first use.
*/

% First, because help/1 reads no more PlDoc once an importer has read the first clause's.
free_names(Module, Term, Names) :-
    free_atoms(Term, Atoms),
    exclude(is_constant(Module), Atoms, Unsorted),
    sort(Unsorted, Names).

%!  is_name(@Term) is semidet.
%   Term is an atom that the calling module does not declare as a constant.

is_name(Term) :-
    atom(Term),
    context_module(Module),
    \+ is_constant(Module, Term).

%!  free_names(@Term, -Names:ordset(atom)) is det.
%   The names that are free in Term, without the calling module's constants.

free_names(Term, Names) :-
    context_module(Module),
    free_names(Module, Term, Names).

%!  alpha_variant(@S, @T) is semidet.
%   S and T differ only in bound names and in the identity of their variables, and
%   have the same constraints.

alpha_variant(S, T) :-
    variants(S, T).

%!  alpha_match(?Pattern, @Term) is semidet.
%   Unify up to alpha, without binding or constraining the variables of Term.

alpha_match(Pattern, Term) :-
    must_be_term(Pattern),
    must_be_term(Term),
    (   ground(Term)
    ->  unify(Pattern, Term)
    ;   match_open_term(Pattern, Term)
    ).

%!  alpha_unifiable(@S, @T, -Goals:list(callable)) is semidet.
%   Calling Goals has the effect of `S ~= T`: first the bindings, then the
%   constraints. As for unifiable/3, other solvers are not consulted.

alpha_unifiable(S, T, Goals) :-
    must_be_term(S),
    must_be_term(T),
    unifier_goals(S, T, Goals).

%!  alpha_dif(?S, ?T) is semidet.
%   S and T are not alpha-equal, now or after any later binding or constraint.

alpha_dif(S, T) :-
    must_be_term(S),
    must_be_term(T),
    differ(S, T).

%!  alpha_canonical(+Term:ground, -Canonical:ground) is det.
%   Canonical is alpha-equal to Term. Two canonical forms are `==` exactly when
%   the terms are alpha-equal, also if they come from different processes.

alpha_canonical(Term, Canonical) :-
    (   ground(Term)
    ->  canonical_binders(Term, Canonical)
    ;   instantiation_error(Term)
    ).

%!  alpha_hash(+Term:ground, -Hash:nonneg) is det.
%   Hash has 55 bits. It is the same for alpha-equal terms, in every process.

alpha_hash(Term, Hash) :-
    alpha_canonical(Term, Canonical),
    syntactic_hash(Canonical, Hash).

%!  alpha_member(?Element, ?List:list) is nondet.
%   As member/2, with `~=` for unification.

alpha_member(Element, List) :-
    must_be_term(Element),
    must_be_term(List),
    member(Member, List),
    unify(Element, Member).

%!  alpha_memberchk(?Element, ?List:list) is semidet.
%   The first solution of alpha_member/2.

alpha_memberchk(Element, List) :-
    once(alpha_member(Element, List)).

%!  alpha_select(?Element, ?List:list, ?Rest:list) is nondet.
%   As select/3, with `~=` for unification.

alpha_select(Element, List, Rest) :-
    must_be_term(Element-List-Rest),
    select_from(List, Element, Rest).

select_from([Member|Members], Element, Rest) :-
    unify(Element, Member),
    unify(Rest, Members).
select_from([Member|Members], Element, [Kept|Rest]) :-
    unify(Kept, Member),
    select_from(Members, Element, Rest).

%!  alpha_subtract(+List:list, +Unwanted:list, -Rest:list) is det.
%   As subtract/3, with alpha_memberchk/2 as the test.

alpha_subtract(List, Unwanted, Rest) :-
    must_be(list, List),
    must_be(list, Unwanted),
    exclude(is_among(Unwanted), List, Rest).

is_among(List, Element) :-
    alpha_memberchk(Element, List).

%!  alpha_list_to_set(+List:list, -Set:list) is det.
%   Set has the elements of List that are not `~==` to an earlier one.

alpha_list_to_set(List, Set) :-
    first_occurrences(List, Set).

%!  alpha_sort(+List:list, -Sorted:list) is det.
%   The elements that alpha_list_to_set/2 keeps, in the standard order of their
%   canonical forms.

alpha_sort(List, Sorted) :-
    sorted_set(List, Sorted).

%!  alpha_distinct(:Goal) is nondet.
%!  alpha_distinct(?Witness, :Goal) is nondet.
%   The solutions of Goal for which Witness, by default Goal's variables, is not
%   up to alpha a variant of an earlier one with the same constraints.

alpha_distinct(Goal) :-
    term_variables(Goal, Variables),
    distinct_answers(Variables, Goal).

alpha_distinct(Witness, Goal) :-
    distinct_answers(Witness, Goal).
