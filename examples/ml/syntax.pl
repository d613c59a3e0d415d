:- module(ml_syntax, [is_program/1, is_simple/1]).
:- use_module(library(nominal)).

/** <module> The terms that every pass reads and writes

    let x = e in b                 let(E, x\B)
    let (x, y) = e in b            match(E, x\y\(ptuple([pvar(x), pvar(y)])-B))
    fun x -> b                     fun(x\(pvar(x)-B))
    let rec f = e and g = d in b   letrec(f\g\([f-E, g-D]-B))
    e.size + 1                     prim(op("+"), [prim(field("size"), [E]), int(1)])

Labels and operators are strings, and there are no constants: a program may call a
variable anything, and its binder would rename an atom of that spelling. The two
booleans are safe, being reserved words.
*/

:- nominal_type id is name.

:- nominal_type exp --->
      int(int)
    ; bool(bool)
    ; var(id)
    ; prim(operation, list(exp))
    ; if(exp, exp, exp)
    ; fun(scope)
    ; app(exp, exp)
    ; let(exp, id\exp)
    ; match(exp, scope)
    ; letrec([id]\(list(id-exp)-exp))
    ; closure([id]\exp, list(id)).      % closed code, and what its binders stand for

:- nominal_type scope = [id]\(pattern-exp).
:- nominal_type pattern ---> pvar(id) ; ptuple(list(pattern)).
:- nominal_type operation ---> op(string) ; tuple(int) ; record(list(string)) ; field(string).

%!  is_program(@Term) is semidet.
%   Term is an expression without free variables.

is_program(Term) :-
    has_sort(Term, exp),
    free_names(Term, Free),
    subset(Free, [false, true]).

%!  is_simple(+Expression) is semidet.
%   Expression takes no work to evaluate.

is_simple(int(_)).
is_simple(bool(_)).
is_simple(var(_)).
