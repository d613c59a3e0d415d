/*  The simply typed lambda calculus: infer a type, or find a term for one.

        swipl -p library=prolog examples/stlc.pl
        ?- typeof([], lam(f\lam(x\app(var(f), var(x)))), Type).
        ?- inhabitant((a->b->a), Term).

    Terms are var(Name), app(Term, Term) and lam(Name\Term).  A type is
    (Type->Type), or anything else as a base type.
*/

:- use_module(library(nominal)).
:- use_module(library(nominal/check), [smallest_solution/1]).

:- nominal_pred typeof/3, lookup/3.

%!  typeof(+Context:list(pair), ?Term, ?Type) is nondet.
%
%   The typing rules as on paper.  The occurs check rejects `x x`.

typeof(G, var(X), T)        :- lookup(X, G, T).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

%!  inhabitant(+Type, -Term) is nondet.
%
%   Term is a closed term of Type, smallest derivation first.  The search
%   does not end if there is none.  Prolog's own order would descend into
%   ever larger applications.

inhabitant(Type, Term) :-
    smallest_solution(typeof([], Term, Type)).

demo :-
    forall(member(Term, [ lam(x\lam(x\var(x))),
                          lam(f\lam(x\app(var(f), app(var(f), var(x))))),
                          lam(x\app(var(x), var(x)))
                        ]),
           (   typeof([], Term, Type)
           ->  show("~p has type ~p~n", [Term, Type])
           ;   show("~p has no type~n", [Term])
           )),
    forall(member(Type, [(a->b->a), ((a->b)->(b->c)->a->c)]),
           (   once(inhabitant(Type, Term)),
               show("~p is the type of ~p~n", [Type, Term])
           )).

show(Format, Terms) :-
    readable_names(Terms, Readable),
    copy_term_nat(Readable, Plain),
    numbervars(Plain, 0, _),
    format(Format, Plain).
