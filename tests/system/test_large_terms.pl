:- module(test_large_terms, []).
:- use_module(library(plunit)).
:- use_module(library(terms)).
:- use_module(library(time)).
:- use_module(library(nominal)).
:- use_module('../support/scale').

/** <module> Every operation on very deep terms and on heavily shared ones
*/

% operation(Name, A, B) holds if A and B differ only in that the free name a
% of A is the free name b of B.  Neither holds c or z.
operation(unify,     A, B) :- a\A ~= b\B.
operation(clash,     A, B) :- \+ A ~= B.
operation(equal,     A, B) :- a\A ~== b\B, \+ A ~== B.
operation(fresh,     A, _) :- b # A, \+ a # A.
operation(unswap,    A, B) :- swap_names(a, b, S, B), S ~== A.
operation(occurs,    A, _) :- \+ a\X ~= c\f(A,X,A).
operation(wake_both, A, B) :- a\X ~= b\Y, z # X, X-Y = A-B.
operation(readable,  A, _) :- new_name(N), swap_names(a, N, A, S), readable_names(S, R), N # R.
operation(new_names, A, _) :- with_new_names([N], N # A).
operation(Name,      A, B) :- renaming(Name, A, S), S ~== B.

% Each builds A with v(b) for v(a).
renaming(swap,    A, S) :- swap_names(a, b, A, S).
renaming(permute, A, S) :- permute_names([b-c,a-c], A, S).
renaming(bind,    A, S) :- a\A ~= b\S.
renaming(wake,    A, S) :- a\X ~= b\S, X = A.
renaming(subst,   A, S) :- alpha_subst(v(a), v(b), A, S).

renaming(Name) :-
    clause(renaming(Name, _, _), _).

failed_operations(A, B, Failed) :-
    findall(Name,
            ( ( clause(operation(Name, _, _), _), atom(Name) ; renaming(Name) ),
              \+ operation(Name, A, B)
            ),
            Failed).

level(first,    _, T, Outer) :- Outer = f(T,1).
level(middle,   _, T, Outer) :- Outer = f(g(1),T,g(1)).
level(last,     _, T, Outer) :- Outer = [1|T].
level(shadowed, _, T, Outer) :- Outer = x\T.
level(binders,  I, T, Outer) :- atom_concat(x, I, Name), Outer = f(Name\T,Name).
level(doubled,  _, T, Outer) :- Outer = f(T,T).
level(scoped,   _, T, Outer) :- Outer = f(x\T,y\T).
level(renamed,  _, T, Outer) :- Outer = f(b\g(b),T,T).

nested(_, 0, Term, Term) :- !.
nested(Shape, Levels, Inner, Term) :-
    level(Shape, Levels, Inner, Outer),
    Left is Levels-1,
    nested(Shape, Left, Outer, Term).

nested_pair(Shape, Levels, A, B) :-
    nested(Shape, Levels, v(a), A),
    nested(Shape, Levels, v(b), B).

% Recursion in C would overflow the small stack long before the lesser depth.
depth(Depth) :-
    (   scaled(1, 1)
    ->  Depth = 10_000
    ;   Depth = 1_000_000
    ).

with_small_c_stack(Goal) :-
    thread_create(Goal, Thread, [c_stack(200_000)]),
    thread_join(Thread).

link(Y, X, Y) :-
    a\X ~= b\Z,
    b\Z ~= a\Y.

:- begin_tests(deep_terms).

test(every_operation, forall(member(Shape, [first, middle, last, shadowed, binders]))) :-
    depth(Depth),
    with_small_c_stack(( nested_pair(Shape, Depth, A, B),
                         failed_operations(A, B, Failed),
                         ( Failed == [] -> true ; throw(failed(Failed)) )
                       )).

test(long_chain_of_equations) :-
    depth(Depth),
    Length is Depth//10,
    with_small_c_stack(( length(Links, Length),
                         foldl(link, Links, First, Last),
                         First = f(a,c),
                         Last == f(a,c)
                       )).

:- end_tests(deep_terms).

:- begin_tests(shared_terms).

% The limits only turn 2^300 steps into a failure.
test(every_operation, [forall(member(Shape, [doubled, scoped, renamed])), Failed == []]) :-
    nested_pair(Shape, 300, A, B),
    call_with_time_limit(60, failed_operations(A, B, Failed)).

test(results_stay_shared,
     [forall((member(Shape, [doubled, scoped, renamed]), renaming(Name))), true(Size < 4*Given)]) :-
    nested(Shape, 300, v(a), A),
    call_with_time_limit(60, renaming(Name, A, S)),
    term_size(A, Given),
    term_size(S, Size).

test(unchanged_subterms_are_reused, forall(renaming(Name))) :-
    nested(binders, 5, v(z), Untouched),
    renaming(Name, f(v(a), Untouched), S),
    arg(2, S, Kept),
    same_term(Kept, Untouched).

:- end_tests(shared_terms).
