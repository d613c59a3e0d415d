% The program of lambda.pl, for alphaProlog.
id : name_type. tm : type. ty : type. nat : type.
var : id -> tm. app : (tm,tm) -> tm. lam : id\tm -> tm. arr : (ty,ty) -> ty. z : nat. s : nat -> nat.
pred lookup(id,[(id,ty)],ty).
lookup(X,[(X,T)|_],T).
lookup(X,[(Y,_)|G],T) :- X # Y, lookup(X,G,T).
pred of([(id,ty)],tm,ty).
of(G,var(X),T) :- lookup(X,G,T).
of(G,app(M,N),B) :- of(G,M,arr(A,B)), of(G,N,A).
of(G,lam(x\M),arr(A,B)) :- x # G, of([(x,A)|G],M,B).
pred sub(tm,id,tm,tm).
sub(var(X),X,N,N).
sub(var(Y),X,_,var(Y)) :- X # Y.
sub(app(A,B),X,N,app(C,D)) :- sub(A,X,N,C), sub(B,X,N,D).
sub(lam(y\M),X,N,lam(y\R)) :- y # X, y # N, sub(M,X,N,R).
pred whnf(tm,tm).
whnf(app(F,A),R) :- !, whnf(F,G), ( G = lam(x\B) -> (sub(B,x,A,C), !, whnf(C,R)) | R = app(G,A) ).
whnf(T,T).
pred nf(tm,tm).
nf(var(X),var(X)) :- !.
nf(lam(x\M),R) :- !, nf(M,N), R = lam(x\N).
nf(app(F,A),R) :- whnf(F,G), ( G = lam(x\B) -> (sub(B,x,A,C), !, nf(C,R)) | (nf(G,H), nf(A,D), R = app(H,D)) ).
pred mem(id,[id]).
mem(X,[X|_]).
mem(X,[_|L]) :- mem(X,L).
pred gen([id],tm,nat).
gen(G,var(X),_) :- mem(X,G).
gen(G,app(M,N),s(K)) :- gen(G,M,K), gen(G,N,K).
gen(G,lam(x\M),s(K)) :- gen([x|G],M,K).
