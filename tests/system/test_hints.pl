:- module(test_hints, []).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/ground_terms').
:- use_module('../support/subprocess').

/** <module> The programmer's names come out as they went in
*/

:- nominal_pred copy/2, check/1.

copy(var(X), var(X)).
copy(app(M0, N0), app(M, N)) :- copy(M0, M), copy(N0, N).
copy(lam(x\M0), lam(x\M)) :- copy(M0, M).

check(lam(x\lam(y\_))) :- type_error(var(x), var(y)).

:- begin_tests(hints).

% The larger term is copied by the companions of the clauses.
test(through_many_passes, [forall(member(Size, [1, 100])), Shown == Term]) :-
    iterated(Size, [Body, app(Body, lam(succ\lam(zero\lam(zero\app(var(succ), var(zero))))))]>>true,
             var(zero), Term),
    iterated(5, copy, Term, Copy),
    readable_names(Copy, Shown).

test(through_substitution, Shown == lam(elem1\lam(other\app(var(elem1), var(elem))))) :-
    alpha_instance(x\lam(elem\lam(other\app(var(elem), var(x)))), var, [var(elem)], Result),
    readable_names(Result, Shown).

test(in_messages) :-
    catch(check(lam(elem\lam(other\var(elem)))), Error, true),
    message_to_string(Error, Text),
    once(sub_string(Text, _, _, _, "var(elem_")),
    once(sub_string(Text, _, _, _, "var(other_")).

test(in_an_apl_answer) :-
    Program = "id : name_type. tm : type. var : id -> tm. lam : id\\tm -> tm. \c
               func copy(tm) = tm. copy(var(X)) = var(X). copy(lam(x\\M)) = lam(x\\copy(M)). \c
               ? X = copy(lam(succ\\lam(zero\\var(succ)))).",
    with_text_file(apl, Program, File, run_swipl(['app/apl.pl', File], "", _, Output)),
    once(sub_string(Output, _, _, _, "X = lam(succ\\lam(zero\\var(succ)))")).

:- end_tests(hints).
