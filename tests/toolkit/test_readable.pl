:- module(test_readable, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(occurs)).
:- use_module(library(terms)).
:- use_module('../support/ground_terms').
:- use_module('../support/trials').

random_named_term(Term) :-
    maplist(new_name, [x, x, x, x1], Generated),
    Pool = [x, x1|Generated],
    random_tree(3, [1, 2, 3|Pool], [f/2, bind(Pool), bind(Pool)], Term).

% Only the free generated names change, and they stay apart.
keeps_meaning(Term, Outcome) :-
    readable_names(Term, Readable),
    free_names(Term, Free),
    intersection(Free, [x, x1], Written),
    maplist(de_bruijn, [Term, Readable], Forms),
    maplist(up_to_names(Written), Forms, [Before, After]),
    expect(Before =@= After, confused(Readable)),
    ( sub_term(x2, Readable) -> Outcome = suffixed ; Outcome = plain ).

:- begin_tests(readable).

test(left_to_right, T == f(x, x1, k, x)) :-
    new_name(A), new_name(B), new_name(k, K),
    readable_names(f(B, A, K, B), T).
test(avoids_free_atoms_and_binders_above, T == f(x\x2, x1, k, k1)) :-
    new_name(A), new_name(k, K),
    readable_names(f(x\A, x1, k, K), T).
test(no_suffix_without_confusion, T == f(x\x\x, x\x, x\x, x, t{x:x})) :-
    maplist(new_name, [A, B, C, D]),
    readable_names(f(A\B\B, C\C, x\x, D, t{x:D}), T).
test(the_binder_that_would_capture_gets_the_suffix, T == x\x1\f(x, x1, x\x)) :-
    maplist(new_name, [A, B, C]),
    readable_names(A\B\f(A, B, C\C), T).
test(a_hole_may_hold_any_binder_above_it, T == f(x\x1\Hole, x2\Hole, x\x)) :-
    maplist(new_name, [A, B, C, D]),
    readable_names(f(A\B\Hole, C\Hole, D\D), T).
test(sharing_is_kept, true(Cells < 2000)) :-
    maplist(new_name, [A, B]),
    iterated(100, [X, f(X, X)]>>true, A\B\A, Tower),
    readable_names(Tower, T),
    T ~== Tower,
    term_size(T, Cells).
test(random_terms_keep_their_meaning, Common == [plain, suffixed]) :-
    trials(1, 500, random_named_term, keeps_meaning, Outcomes),
    common_outcomes(Outcomes, Common).
test(hints_do_not_clash_with_numbered_ones, T == [x, x2, x1]) :-
    new_name(A), new_name(B), new_name(x1, C),
    readable_names([A, B, C], T).
test(variables_are_shared, T == f(x, V)) :-
    new_name(A),
    readable_names(f(A, V), T).
test(any_term_will_do, T == 1\x) :-
    new_name(A),
    readable_names(1\A, T).

:- end_tests(readable).
