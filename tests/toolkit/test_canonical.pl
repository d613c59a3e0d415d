:- module(test_canonical, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module('../support/random_problems').
:- use_module('../support/reference').
:- use_module('../support/scale').
:- use_module('../support/subprocess').
:- use_module('../support/trials').

canonical_names(First, Second, Third) :-
    alpha_canonical(a\b\c\f(a,b,c), First\Second\Third\_).

random_ground_pair(Shape, S-T) :-
    canonical_names(First, Second, Third),
    random_member(Names, [[a,b,c], [a,First,Second], [Third,First,a,b]]),
    Pool = pool(Names, []),
    (   Shape == shared
    ->  shared_pair(Pool, S, T)
    ;   random_term(Pool, 5, S),
        lookalike(Pool, S, T)
    ).

check_pair(S-T, Outcome) :-
    truth(reference_entails([], S ~= T), Outcome),
    maplist(alpha_canonical, [S,T], [FormS,FormT]),
    expect(reference_entails([], S ~= FormS), not_alpha_equal(FormS)),
    expect(truth(FormS == FormT, Outcome), forms(FormS, FormT)),
    unshared(S, Tree),
    expect(alpha_canonical(Tree, FormS), depends_on_sharing),
    maplist(alpha_hash, [S,Tree,T], [Hash,Hash,HashT]),
    truth(Hash == HashT, Outcome).

unshared(Term, Tree) :-
    (   compound(Term)
    ->  mapargs(unshared, Term, Tree)
    ;   Tree = Term
    ).

nested(0, _, Term, Term) :-
    !.
nested(Levels, Shape, Inner, Term) :-
    level(Shape, Levels, Inner, Outer),
    Left is Levels-1,
    nested(Left, Shape, Outer, Term).

level(shared(A,B), _, T, Outer) :- Outer = f(A\T,B\T).
level(deep(Prefix), I, Binders-Uses, Outer) :-
    atom_concat(Prefix, I, Name),
    Outer = [Name|Binders]-g(Name,Uses).
level(branching, I, T, Outer) :-
    atom_concat(a, I, A),
    atom_concat(b, I, B),
    Outer = f(A\T,B\T).

% Every binder is used at the very bottom.
deep_term(Levels, Prefix, Term) :-
    nested(Levels, deep(Prefix), []-end, Binders-Uses),
    foldl(bind, Binders, Uses, Term).

bind(Name, Body, Term) :-
    Term = Name\Body.

:- begin_tests(canonical).

test(agrees_with_reference, [forall(member(Shape, [tree, shared])), Common == [false, true]]) :-
    trials(1, 40, random_ground_pair(Shape), check_pair, Outcomes),
    pairs_keys(Outcomes, Common).

test(own_names_are_not_captured, Form == f(Second\g(Second,First), First\First)) :-
    canonical_names(First, Second, _),
    alpha_canonical(f(a\g(a,First), a\a), Form).

test(dict_labels_are_kept, Form == (First\a{a:First})) :-
    canonical_names(First, _, _),
    alpha_canonical(a\a{a:a}, Form).

test(leaves_hash_apart, Count == 12) :-
    Big is 7**80,
    Next is Big+1,
    maplist(alpha_hash, [1, 1.0, '1', "1", 1r3, Big, Next, f, f(), [], '[]', -0.0], Hashes),
    sort(Hashes, Distinct),
    length(Distinct, Count).

test(needs_ground_term, [forall(member(P, [alpha_canonical, alpha_hash])), error(instantiation_error)]) :-
    call(P, a\_, _).

test(same_in_another_process, Output == Expected) :-
    Goal = "term_string(T, \"f(p\\\\q\\\\g(p,r), t{zz9:1, aa9:1.5})\"),
            alpha_canonical(T, f(C,_)), alpha_hash(T, H), writeq(C-H)",
    alpha_canonical(a\b\g(a,r), Form),
    alpha_hash(f(Form, t{aa9:1.5, zz9:1}), Hash),
    format(string(Expected), "~W", [Form-Hash, [quoted(true), module(test_canonical)]]),
    run_swipl(['-g', 'use_module(library(nominal))', '-g', Goal, '-t', halt], "", _, Output).

test(deep) :-
    scaled(10000, Levels),
    deep_term(Levels, x, S),
    deep_term(Levels, y, T),
    alpha_canonical(S, Form),
    alpha_canonical(T, Form),
    S ~== Form,
    alpha_hash(S, Hash),
    alpha_hash(T, Hash).

test(stays_shared, true(Size < 10*Original)) :-
    nested(300, shared(a,b), g(a,b), S),
    nested(300, shared(c,d), g(c,d), T),
    alpha_canonical(a\b\S, Form),
    alpha_canonical(c\d\T, Form),
    a\b\S ~== Form,
    aggregate_all(count, alpha_distinct(X, member(X, [a\b\S, c\d\T])), 1),
    maplist(term_size, [S, Form], [Original, Size]).

test(form_that_cannot_be_shared_is_an_error, Status = exception(error(resource_error(_), _))) :-
    findall(Name, (between(1, 40, I), member(P, [a,b]), atom_concat(P, I, Name)), Names),
    nested(40, branching, Names, Term),
    thread_create(( set_prolog_flag(stack_limit, 20 000 000), alpha_canonical(Term, _) ), Thread),
    thread_join(Thread, Status).

:- end_tests(canonical).
