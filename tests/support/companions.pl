:- module(companions, [with_companions/1, without_companions/1]).
:- use_module(library(nominal), []).

/** <module> Run a goal on companions however small its terms are, or on none
*/

:- meta_predicate with_companions(0), without_companions(0).

%!  with_companions(:Goal) is nondet.
%!  without_companions(:Goal) is nondet.
%
%   The setting lasts until Goal has no more solutions, or is cut.

with_companions(Goal) :-
    setup_call_cleanup(asserta((nominal_closures:small(0) :- !), Clause), Goal, erase(Clause)).

without_companions(Goal) :-
    setup_call_cleanup(set_prolog_flag(nominal_specialise, false), Goal,
                       set_prolog_flag(nominal_specialise, true)).
