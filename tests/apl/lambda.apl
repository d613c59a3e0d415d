% The simply typed λ-calculus with let. Comments may hold any text: café, ≈.

#use "list.apl".

ident : name_type.
term  : type.
ty    : type.

ref   : ident -> term.
apply : (term, term) -> term.
fun   : ident\term -> term.
let   : (term, ident\term) -> term.

base : ty.
~>   : ty -> ty -> ty.
infixr ~> 5.

type context = [(ident, ty)].

(* Typing. (* A name is bound once in a context. *) *)
pred has_type(context, term, ty).
has_type(G, ref X, T)           :- List.mem((X, T), G).
has_type(G, apply(F, A), T)     :- has_type(G, F, S ~> T), has_type(G, A, S).
has_type(G, fun(x\B), S ~> T)   :- x # G, has_type([(x, S)|G], B, T).
has_type(G, let(A, B), T)       :- has_type(G, A, S), new x. has_type([(x, S)|G], B@x, T).

/* Substitution is a function. */
func put(term, ident, term) = term.
put(N, X, ref X)        = N.
put(N, X, ref Y)        = ref Y :- X # Y.
put(N, X, apply(F, A))  = apply(put(N, X, F), put(N, X, A)).
put(N, X, fun(y\B))     = fun(y\put(N, X, B)) :- y # (N, X).
put(N, X, let(A, y\B))  = let(put(N, X, A), y\put(N, X, B)) :- y # (N, X).

pred contracts(term, term).
contracts(apply(fun(x\B), A), put(A, x, B)).
contracts(let(A, x\B), put(A, x, B)).

? has_type([], fun(f\fun(a\apply(ref f, ref a))), T).
? has_type([], fun(a\apply(ref a, ref a)), T).
? contracts(apply(fun(a\fun(b\ref a)), ref b), M).
