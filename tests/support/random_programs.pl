:- module(random_programs,
          [ random_program/2,           % +Kind, -Program
            random_query/3              % +Kind, +Program, -Query
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal), [op(_, _, _)]).
:- use_module(random_problems, [weighted/2]).

/** <module> Random nominal programs and queries

A program defines p/2, q/2 and r/2, and each calls only those before it,
so every query ends.  In clauses `z` is a declared name, `x` and `y` are
local wherever they are bound, and `a` is never local.

Terms draw on pool(Names, NameVariables, Variables).  A name stands only
under v/1 or in a name's place, so no name variable meets anything but a
name: which of an error and a failure comes first is not specified.
*/

%!  random_program(+Kind:oneof([pure,any]), -Program) is det.
%
%   Program is program(DeclaredNames, Clauses).  A pure one has no cut,
%   negation or comparison.

random_program(Kind, program([z], Clauses)) :-
    findall(Clause,
            ( append(Callable, [Predicate|_], [p, q, r]),
              random_between(1, 3, Count),
              between(1, Count, _),
              random_clause(Kind, Predicate, Callable, Clause)
            ),
            Clauses).

random_clause(Kind, Predicate, Callable, (Head :- Body)) :-
    random_member(Variables, [[_,_], [_,_,_], [_,_,_,_,_]]),
    random_member(Names, [[x], [x,y], [x,y,z]]),
    random_member(NameVariables, [[], [], [_], [_,_]]),
    Pool = pool(Names, NameVariables, Variables),
    call_of(Predicate, Pool, Head),
    random_between(0, 2, Depth),
    body(Kind, Pool, Callable, Depth, Body).

call_of(Predicate, Pool, Goal) :-
    maplist(shallow_term(Pool), [S, T]),
    Goal =.. [Predicate, S, T].

body(Kind, Pool, Callable, Depth, Body) :-
    (   Depth =:= 0
    ->  goal(Kind, Pool, Callable, Body)
    ;   choice(Kind, [10-(_, _), 3-(_ ; _), 1-call(_)],
               [ 2-(_, !), 1-(!, _), 3-(_ -> _ ; _), 1-(_ *-> _ ; _), 1-(\+ _), 1-once(_),
                 1-forall(_, _)
               ], Body),
        term_variables(Body, Parts),
        Below is Depth-1,
        maplist(body(Kind, Pool, Callable, Below), Parts)
    ).

goal(Kind, Pool, Callable, Goal) :-
    shallow_term(Pool, S),
    similar(Pool, S, T),
    term(Pool, 0, Leaf),
    maplist(variable(Pool), [X, Y]),
    binder(Pool, A),
    binder(Pool, B),
    (   random_member(Predicate, Callable)
    ->  call_of(Predicate, Pool, Call)
    ;   Call = true
    ),
    choice(Kind,
           [ 7-Call, 3-(X = S), 2-(S = T), 2-(X = A\Leaf), 1-(S ~= X), 3-(A # X), 2-(A # S),
             2-(A # X, Y = v(A)), 2-(A # X, Y = A\Leaf), 1-swap_names(A, B, S, X), 1-true
           ],
           [1-(S \= T), 1-(S == T), 1-(S \== T)], Goal).

choice(pure, Pure, _, Choice) :- weighted(Pure, Choice).
choice(any, Pure, Impure, Choice) :- append(Pure, Impure, All), weighted(All, Choice).

%!  random_query(+Kind:oneof([pure,any]), +Program, -Query) is det.
%
%   Query is query(Constraints, Goal, Bindings), and Goal looks like some
%   head.  It makes no difference whether Bindings come before or after Goal.

random_query(Kind, program(_, Clauses), query(Constraints, Goal, Bindings)) :-
    Names = [a,b,x],
    Pool = pool(Names, [N], [_,_,_]),
    random_member((Head :- _), Clauses),
    mapargs(similar(Pool), Head, Goal),
    maplist(variable(Pool), [X, Y, Z]),
    random_member(Constraints, [true, true, a # X, (a # X, b # Y), a\X ~= b\Y]),
    random_member(Name, Names),
    shallow_term(Pool, Term),
    (   Kind == pure
    ->  random_member(Bindings, [N = Name, (N = Name, Z ~= Term)])
    ;   Bindings = true
    ).

% Similar has the shape of Term and draws only on Pool.
similar(Pool, Term, Similar) :-
    (   var(Term)
    ->  shallow_term(Pool, Similar)
    ;   maybe(0.25)
    ->  variable(Pool, Similar)
    ;   Term = _\Body
    ->  binder(Pool, Name),
        Similar = Name\SimilarBody,
        similar(Pool, Body, SimilarBody)
    ;   Term = v(_)
    ->  term(name, Pool, 0, Similar)
    ;   compound(Term)
    ->  mapargs(similar(Pool), Term, Similar)
    ;   Similar = Term
    ).

shallow_term(Pool, Term) :-
    random_between(0, 2, Depth),
    term(Pool, Depth, Term).

term(Pool, Depth, Term) :-
    (   Depth =:= 0
    ->  weighted([12-variable, 5-name, 1-constant], Kind)
    ;   weighted([2-variable, 5-abstraction, 2-pair, 1-wrapped], Kind)
    ),
    Below is Depth-1,
    term(Kind, Pool, Below, Term).

term(variable, Pool, _, Variable) :- variable(Pool, Variable).
term(constant, _, _, 0).
term(name, pool(Names, NameVariables, _), _, v(Name)) :-
    append([[a], Names, Names, NameVariables], All),
    random_member(Name, All).
term(abstraction, Pool, Depth, Name\Body) :- binder(Pool, Name), term(Pool, Depth, Body).
term(pair, Pool, Depth, f(S, T)) :- maplist(term(Pool, Depth), [S, T]).
term(wrapped, Pool, Depth, g(T)) :- term(abstraction, Pool, Depth, T).

variable(pool(_, _, Variables), Variable) :-
    random_member(Variable, Variables).

binder(pool(Names, NameVariables, _), Name) :-
    (   maybe(0.1), random_member(Name, NameVariables)
    ->  true
    ;   random_member(Name, Names)
    ).
