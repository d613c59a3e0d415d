/*  Hindley-Milner type inference, with let-polymorphism.

        swipl -p library=prolog examples/hindley_milner.pl
        ?- scheme(let(lam(x\var(x)), id\pair(var(id), app(var(id), num(1)))), Scheme).

    Terms are var(Name), num(Integer), pair(Term, Term), app(Term, Term),
    lam(Name\Term) and let(Term, Name\Term).  A type is int, Type*Type,
    (Type->Type), tvar(Name), or a Prolog variable while it is not known.
    A scheme is mono(Type) or all(Name\Scheme).
*/

:- use_module(library(nominal)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(terms)).

:- nominal_const int.
:- nominal_pred spec/3 as equivariant.
:- nominal_pred new_tvar/3 as generative.
:- nominal_pred typeof/3, lookup/3.

%!  spec(?Scheme, ?Names:list, ?Type) is nondet.
%
%   Scheme quantifies Names in Type.  The name `a` is free in the head, so
%   only equivariant resolution lets it be a name of the caller's.

spec(mono(T), [], T).
spec(all(a\S), [a|Names], T) :- spec(S, Names, T).

%!  scheme(+Term, -Scheme) is semidet.
%
%   Scheme is the principal type of the closed Term.

scheme(Term, Scheme) :-
    once(( typeof([], Term, Type),
           generalise([], Type, Scheme)
         )).

typeof(_, num(_), int).
typeof(G, var(X), T)        :- lookup(X, G, S), instantiate(S, T0), T = T0.
typeof(G, pair(M,N), A*B)   :- typeof(G, M, A), typeof(G, N, B).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-mono(A)|G], M, B).
typeof(G, let(M, x\N), B)   :- x # G, typeof(G, M, A), generalise(G, A, S), typeof([x-S|G], N, B).

lookup(X, [X-S|_], S).
lookup(X, [Y-_|G], S) :- X # Y, lookup(X, G, S).

% spec/3 backwards: name the unknown types that the context does not share, and quantify them.
generalise(Context, Type, Scheme) :-
    term_variables(Context, Shared),
    term_variables(Shared-Type, All),
    append(Shared, Own, All),
    maplist(new_tvar(Context), Names, Own),
    spec(Scheme, Names, Type).

% spec/3 forwards: open the quantifiers, and put an unknown type for each.
instantiate(Scheme, Type) :-
    spec(Scheme, Names, Opened),
    maplist(new_tvar(Scheme), Names, Quantified),
    pairs_keys(Replacements, Quantified),
    mapsubterms(replaced(Replacements), Opened, Type).

new_tvar(Others, t, tvar(t)) :- t # Others.

replaced(Replacements, Old, New) :-
    ground(Old),
    memberchk(Old-New, Replacements).

demo :-
    Identity = lam(x\var(x)),
    UsedTwice = pair(app(var(f), num(1)), app(var(f), var(f))),
    forall(member(Term, [ let(Identity, f\UsedTwice),
                          app(lam(f\UsedTwice), Identity),
                          lam(y\let(lam(x\pair(var(x), var(y))), f\UsedTwice))
                        ]),
           (   scheme(Term, Scheme)
           ->  readable_names(Scheme, Readable),
               format("~p~n  has the type ~p~n", [Term, Readable])
           ;   format("~p~n  has no type~n", [Term])
           )).
