:- module(test_core, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(terms)).
:- use_module(library(nominal/base/core)).

:- begin_tests(generated_names).

test(differ) :-
    findall(Name, (between(1, 2000, _), new_name(Name)), Names),
    sort(Names, Distinct),
    length(Distinct, 2000).
test(keep_their_hint, [forall(member(Hint, [x, '', 'λ', 'a$$b', 'x y'])), Found == Hint-requested]) :-
    new_name(Hint, Name),
    generated_name(Name, Text, Kind),
    Found = Text-Kind.
test(long_hint, Found == Hint) :-
    format(atom(Hint), "~`xt~500|", []),
    local_name(Hint, Name),
    generated_name(Name, Found, local).
test(hint_of_a_generated_hint, Hint == k) :-
    new_name(k, First),
    new_name(First, Second),
    generated_name(Second, Hint, _).
test(written_atoms_are_not_generated, [forall(member(Atom, [x, 'x$$', 'x$#abc', [], 1])), fail]) :-
    generated_name(Atom, _, _).
test(hint_must_be_a_name, error(type_error(name, f(x)))) :-
    new_name(f(x), _).
test(hint_must_be_bound, error(instantiation_error)) :-
    new_name(_, _).
test(name_must_be_unbound, error(uninstantiation_error(a))) :-
    new_name(a).

:- end_tests(generated_names).

tower(0, Bottom, Bottom) :-
    !.
tower(Levels, Bottom, Term) :-
    atom_concat(a, Levels, A),
    atom_concat(b, Levels, B),
    Below is Levels-1,
    tower(Below, Bottom, X),
    Term = f(A\X, B\X).

:- begin_tests(term_graphs).

test(small_terms_keep_their_sharing) :-
    X = g(a),
    swap_names(a, c, f(b\X, d\X), Swapped),
    Swapped = f(_\Left, _\Right),
    same_term(Left, Right).
test(other_binders_at_every_level, X == g(c)) :-
    tower(200, X, S),
    tower(200, g(c), T),
    a\S ~= b\T.
test(a_name_bound_on_one_path_only_is_free, fail) :-
    tower(200, g(a7), T),
    a7 # T.
test(a_name_bound_on_all_paths_is_fresh, X == c) :-
    tower(200, c\X, T),
    c # T,
    X = c.
test(free_atoms, Atoms == [a7, d]) :-
    tower(200, c\g(a7, c, d), T),
    free_names(T, Atoms).
test(bindings_that_double, true(Cells < 2000)) :-
    length(Xs, 300),
    foldl([X, f(Below, Below), Below, X]>>true, Xs, Values, a, Top),
    Xs ~= Values,
    term_size(Top, Cells).
test(bindings_that_double_into_a_cycle, fail) :-
    length(Xs, 300),
    foldl([X, f(Below, Below), Below, X]>>true, Xs, Values, Top, Top),
    Xs ~= Values.
test(substitution_renames_each_level_once, true(Cells < 4000)) :-
    tower(200, var(x), T),
    alpha_subst(var(x), T, T, S),
    term_size(S, Cells).
test(edit_after_edit_keeps_large_subterms_shared, true(Cells < 20000)) :-
    length(List, 500),
    maplist(=(a), List),
    numlist(1, 40, Rounds),
    foldl([_, X, Y]>>swap_names(a, b, f(X, X), Y), Rounds, List, Term),
    term_size(Term, Cells).
test(wide_cycle, error(type_error(acyclic_term, _))) :-
    functor(Term, f, 300000),
    arg(1, Term, Term),
    a\Term ~= b\Term.
test(long_cycle, error(type_error(acyclic_term, _))) :-
    numlist(1, 5000, Numbers),
    foldl([N, Inner, f(Inner, N)]>>true, Numbers, Cycle, Cycle),
    swap_names(a, b, Cycle, _).

:- end_tests(term_graphs).
