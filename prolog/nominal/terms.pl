:- module(nominal_terms,
          [ is_name/1,
            free_names/2,
            alpha_match/2,
            alpha_dif/2
          ]).
:- use_module(core, [free_atoms/2, must_be_term/1]).
:- use_module(entailment, [alpha_equal/2, leaves_unchanged/2]).
:- use_module(registry, [is_constant/2]).
:- use_module(solver, [unify/2]).
:- use_module(waiting, [wait/3]).
:- autoload(library(apply), [exclude/3]).

% Not meta-predicates, which would read a term such as x:int as module-qualified.
:- module_transparent((is_name/1, free_names/2)).

/** <module> Inspecting and comparing terms up to alpha
*/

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

free_names(Module, Term, Names) :-
    free_atoms(Term, Atoms),
    exclude(is_constant(Module), Atoms, Unsorted),
    sort(Unsorted, Names).

%!  alpha_match(?Pattern, @Term) is semidet.
%   Unify up to alpha, without binding or constraining the variables of Term.

alpha_match(Pattern, Term) :-
    must_be_term(Pattern-Term),
    (   ground(Term)
    ->  unify(Pattern, Term)
    ;   leaves_unchanged(Term, unify(Pattern, Term))
    ).

%!  alpha_dif(?S, ?T) is semidet.
%   S and T are not alpha-equal, now or after any later binding.

alpha_dif(S, T) :-
    must_be_term(S-T),
    (   \+ unify(S, T)
    ->  true
    ;   \+ alpha_equal(S, T),
        term_variables(S-T, Variables),
        wait(Variables, alpha_dif(S, T), nominal:alpha_dif(S, T))
    ).
