:- module(nominal_substitution, [substitute_free/4]).
:- use_module('../base/core', [substitute/5, swaps_permutation/2]).
:- use_module('../constraints/freshness', [fresh_set/2]).
:- use_module('../constraints/solver', [unify/2, equate/3]).
:- use_module('../constraints/waiting', [must_stay_term/1, wait/3]).
:- autoload(library(pairs), [pairs_values/2]).

/** <module> Capture-avoiding substitution

C substitutes in all that is instantiated. A part that may yet become or hold
an occurrence is replaced by a variable, and substituted when more is known.
*/

%!  substitute_free(?Old, ?New, ?Term, ?Result) is semidet.
%   Implements alpha_subst/4.

substitute_free(Old, New, Term, Result) :-
    (   ground(Old)
    ->  substitute(Old, New, Term, Substituted, Pending),
        must_stay_term(New),
        (   var(Result),
            \+ attvar(Result),
            Result = Substituted,
            acyclic_term(Result)        % the occurs check, and cycles in what C skipped
        ->  true
        ;   must_stay_term(Substituted),
            unify(Result, Substituted)
        ),
        finish(Pending, Old, New)
    ;   must_stay_term(Old-New-Term),
        wait_on(Old, Old, New, Term, Result)
    ).

finish([], _, _).
finish([Item|Pending], Old, New) :-
    finish_item(Item, Old, New),
    finish(Pending, Old, New).

finish_item(fresh(Names, Term), _, _) :-
    fresh_set(Names, Term).
finish_item(rename(Swaps, Part, Result), _, _) :-
    rename(Swaps, Part, Result).
finish_item(subst(Swaps, Part, Result), Old, New) :-
    rename(Swaps, Part, Renamed),
    (   ground(Renamed)
    ->  substitute_free(Old, New, Renamed, Result)
    ;   wait_on(Renamed, Old, New, Renamed, Result)
    ).

rename(Swaps, Part, Renamed) :-
    (   Swaps == []
    ->  unify(Renamed, Part)
    ;   pairs_values(Swaps, NewNames),
        fresh_set(NewNames, Part),
        swaps_permutation(Swaps, Permutation),
        equate(Renamed, Permutation, Part)
    ).

wait_on(Blocking, Old, New, Term, Result) :-
    term_variables(Blocking, Variables),
    wait(Variables,
         substitute_free(Old, New, Term, Result),
         nominal:alpha_subst(Old, New, Term, Result)).
