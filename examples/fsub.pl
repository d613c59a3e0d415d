:- module(fsub, []).
:- use_module(library(nominal)).
:- use_module(library(nominal/check)).

/** <module> System F with subtyping: parts 1A and 2A of the POPLmark challenge

Check the properties at the end of this file. They have no depth bound, so give them a time:

    swipl -p library=prolog -g 'fsub:check_properties([time_limit(15)])' -t halt examples/fsub.pl

The environment variable BUG plants one of these mistakes, for the check to find:

  - covariant_arrow: a function type is covariant in its domain
  - covariant_bound: a quantified type is covariant in its bound
  - unchecked_bound: a type argument need not be below the bound
  - missing_congruence: the function of a type application is never evaluated
  - wrong_bound: the bodies of quantified types are compared under the larger bound
  - short_promotion: a type variable is below its bound, but not below what that is below
  - irreflexive_variable: a type variable is not below itself
  - flipped_argument: an argument's type must be above the domain
  - stale_annotation: substitution for a type variable skips the annotation of a λ
  - stale_bound: it skips the bound of a quantified type
*/

planted(Bug) :-
    getenv('BUG', Bug).

:- nominal_type [id, tid] is name.
:- nominal_type ty ---> top ; tvar(tid) ; arrow(ty, ty) ; all(ty, tid\ty).
:- nominal_type tm ---> var(id) ; lam(ty, id\tm) ; app(tm, tm)
                      ; tlam(ty, tid\tm) ; tapp(tm, ty).
:- nominal_type binding ---> has(id, ty) ; below(tid, ty).
:- nominal_type ctx = list(binding).

:- nominal_pred binds(ctx, binding), wf_type(ctx, ty), wf_ctx(ctx).

binds([B|_], B).
binds([_|G], B) :- binds(G, B).

wf_type(_, top).
wf_type(G, tvar(X))     :- binds(G, below(X,_)).
wf_type(G, arrow(S,T))  :- wf_type(G, S), wf_type(G, T).
wf_type(G, all(S, a\T)) :- a # (G,S), wf_type(G, S), wf_type([below(a,S)|G], T).

wf_ctx([]).
wf_ctx([has(X,T)|G])   :- X # G, wf_ctx(G), wf_type(G, T).
wf_ctx([below(X,T)|G]) :- X # G, wf_ctx(G), wf_type(G, T).

:- nominal_pred sub(ctx, ty, ty).

sub(G, S, top) :- wf_ctx(G), wf_type(G, S).
:- if(\+ planted(irreflexive_variable)).
sub(G, tvar(X), tvar(X)) :- wf_ctx(G), wf_type(G, tvar(X)).
:- endif.
:- if(planted(short_promotion)).
sub(G, tvar(X), T) :- wf_ctx(G), binds(G, below(X,T)).
:- else.
sub(G, tvar(X), T) :- binds(G, below(X,U)), sub(G, U, T).
:- endif.
:- if(planted(covariant_arrow)).
sub(G, arrow(S1,S2), arrow(T1,T2)) :- sub(G, S1, T1), sub(G, S2, T2).
:- else.
sub(G, arrow(S1,S2), arrow(T1,T2)) :- sub(G, T1, S1), sub(G, S2, T2).
:- endif.
:- if(planted(covariant_bound)).
sub(G, all(S1, a\S2), all(T1, a\T2)) :-
    a # (G,S1,T1), sub(G, S1, T1), sub([below(a,T1)|G], S2, T2).
:- elif(planted(wrong_bound)).
sub(G, all(S1, a\S2), all(T1, a\T2)) :-
    a # (G,S1,T1), sub(G, T1, S1), sub([below(a,S1)|G], S2, T2).
:- else.
sub(G, all(S1, a\S2), all(T1, a\T2)) :-
    a # (G,S1,T1), sub(G, T1, S1), sub([below(a,T1)|G], S2, T2).
:- endif.

%   Each of these puts its third argument for a variable in its first.

:- nominal_pred type_in_type(ty, tid, ty, ty), type_in_term(tm, tid, ty, tm),
                term_in_term(tm, id, tm, tm).

type_in_type(top, _, _, top).
type_in_type(tvar(X), X, U, U).
type_in_type(tvar(Y), X, _, tvar(Y)) :- X # Y.
type_in_type(arrow(S,T), X, U, arrow(S1,T1)) :-
    type_in_type(S, X, U, S1), type_in_type(T, X, U, T1).
:- if(planted(stale_bound)).
type_in_type(all(S, a\T), X, U, all(S, a\T1)) :- a # (X,U), type_in_type(T, X, U, T1).
:- else.
type_in_type(all(S, a\T), X, U, all(S1, a\T1)) :-
    a # (X,U), type_in_type(S, X, U, S1), type_in_type(T, X, U, T1).
:- endif.

type_in_term(var(Y), _, _, var(Y)).
:- if(planted(stale_annotation)).
type_in_term(lam(T, x\M), X, U, lam(T, x\M1)) :- type_in_term(M, X, U, M1).
:- else.
type_in_term(lam(T, x\M), X, U, lam(T1, x\M1)) :-
    type_in_type(T, X, U, T1), type_in_term(M, X, U, M1).
:- endif.
type_in_term(app(M,N), X, U, app(M1,N1)) :-
    type_in_term(M, X, U, M1), type_in_term(N, X, U, N1).
type_in_term(tlam(T, a\M), X, U, tlam(T1, a\M1)) :-
    a # (X,U), type_in_type(T, X, U, T1), type_in_term(M, X, U, M1).
type_in_term(tapp(M,T), X, U, tapp(M1,T1)) :-
    type_in_term(M, X, U, M1), type_in_type(T, X, U, T1).

term_in_term(var(X), X, V, V).
term_in_term(var(Y), X, _, var(Y))              :- X # Y.
term_in_term(lam(T, y\M), X, V, lam(T, y\M1))   :- y # (X,V), term_in_term(M, X, V, M1).
term_in_term(app(M,N), X, V, app(M1,N1)) :-
    term_in_term(M, X, V, M1), term_in_term(N, X, V, N1).
term_in_term(tlam(T, a\M), X, V, tlam(T, a\M1)) :- a # V, term_in_term(M, X, V, M1).
term_in_term(tapp(M,T), X, V, tapp(M1,T))       :- term_in_term(M, X, V, M1).

%   Typing is algorithmic: typeof/3 gives the least type, and promote/3 replaces a type
%   variable by its bound until it is none.

:- nominal_pred promote(ctx, ty, ty), typeof(ctx, tm, ty).

promote(_, top, top).
promote(G, tvar(X), T) :- binds(G, below(X,U)), promote(G, U, T).
promote(_, arrow(S,T), arrow(S,T)).
promote(_, all(S,B), all(S,B)).

typeof(G, var(X), T) :- wf_ctx(G), binds(G, has(X,T)).
typeof(G, lam(S, x\M), arrow(S,T)) :- x # G, wf_type(G, S), typeof([has(x,S)|G], M, T).
:- if(planted(flipped_argument)).
typeof(G, app(M,N), T) :-
    typeof(G, M, F), promote(G, F, arrow(S,T)), typeof(G, N, U), sub(G, S, U).
:- else.
typeof(G, app(M,N), T) :-
    typeof(G, M, F), promote(G, F, arrow(S,T)), typeof(G, N, U), sub(G, U, S).
:- endif.
typeof(G, tlam(S, a\M), all(S, a\T)) :-
    a # (G,S), wf_type(G, S), typeof([below(a,S)|G], M, T).
:- if(planted(unchecked_bound)).
typeof(G, tapp(M,U), T1) :-
    a # (G,U), typeof(G, M, F), promote(G, F, all(_, a\T)), wf_type(G, U),
    type_in_type(T, a, U, T1).
:- else.
typeof(G, tapp(M,U), T1) :-
    a # (G,U), typeof(G, M, F), promote(G, F, all(S, a\T)), sub(G, U, S),
    type_in_type(T, a, U, T1).
:- endif.

:- nominal_pred value(tm), step(tm, tm).

value(lam(_,_)).
value(tlam(_,_)).

step(app(lam(_, x\M), V), N)   :- value(V), x # V, term_in_term(M, x, V, N).
step(tapp(tlam(_, a\M), U), N) :- a # U, type_in_term(M, a, U, N).
step(app(M,N), app(M1,N))      :- step(M, M1).
step(app(V,N), app(V,N1))      :- value(V), step(N, N1).
:- if(\+ planted(missing_congruence)).
step(tapp(M,U), tapp(M1,U))    :- step(M, M1).
:- endif.

property(reflexivity, inf),
    wf_ctx(G), wf_type(G, T)
    => sub(G, T, T).

property(transitivity, inf),
    wf_ctx(G), sub(G, S, Q), sub(G, Q, T)
    => sub(G, S, T).

property(progress, inf),
    typeof([], M, _)
    => value(M) ; step(M, _).

property(preservation, inf),
    typeof([], M, T), step(M, N)
    => S^(typeof([], N, S), sub([], S, T)).
