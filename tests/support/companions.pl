:- module(companions, [with_companions/1, without_companions/1]).
:- use_module(library(prolog_wrap)).
:- use_module(library(nominal), []).
:- use_module(library(nominal/constraints/closures), []).

/** <module> Run a goal on companions however small its terms are, or on none
*/

:- meta_predicate with_companions(0), without_companions(0).

%!  with_companions(:Goal) is nondet.
%!  without_companions(:Goal) is nondet.
%
%   The setting lasts until Goal has no more solutions, or is cut.

with_companions(Goal) :-
    setup_call_cleanup(
        ( wrap_predicate(nominal_companions:stays(Key, _), test, _, companions:stays(Key)),
          wrap_predicate(nominal_closures:is_small(_), test, _, fail)
        ),
        Goal,
        ( unwrap_predicate(nominal_companions:stays/2, test),
          unwrap_predicate(nominal_closures:is_small/1, test)
        )).

:- public stays/1.

stays(Key) :-
    prolog_current_frame(Frame),
    \+ nominal_companions:opens(Key, Frame).

without_companions(Goal) :-
    setup_call_cleanup(set_prolog_flag(nominal_specialise, false), Goal,
                       set_prolog_flag(nominal_specialise, true)).
