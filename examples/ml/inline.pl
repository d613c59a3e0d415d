:- module(ml_inline, [inline/2]).
:- use_module(library(assoc)).
:- use_module(library(nominal)).
:- use_module(syntax).

/** <module> Inlining, on A-normal form

A variable that is defined as a simple expression is replaced by it, and a call of a small
function by its body. Known maps such names to their values, which saves a substitution
at each let. Bodies may bring definitions with them, so the result needs anf/2 again.
*/

:- nominal_pred inline(exp, _, exp), inline_in(_, exp, exp), inline_scope(scope, _, scope),
                inline_definition(_, id-exp, id-exp), applied(scope, exp, exp).

%!  inline(+Expression, -Inlined) is det.

inline(Expression, Inlined) :-
    empty_assoc(Known),
    inline(Expression, Known, Inlined).

inline(int(Number), _, int(Number)).
inline(bool(Truth), _, bool(Truth)).
inline(var(X), Known, Result) :-
    (   get_assoc(X, Known, Value),
        is_simple(Value)
    ->  Result = Value
    ;   Result = var(X)
    ).
inline(prim(Operation, Operands0), Known, prim(Operation, Operands)) :-
    maplist(inline_in(Known), Operands0, Operands).
inline(if(Test0, Then0, Else0), Known, if(Test, Then, Else)) :-
    inline(Test0, Known, Test),
    inline(Then0, Known, Then),
    inline(Else0, Known, Else).
inline(fun(Scope0), Known, fun(Scope)) :-
    inline_scope(Scope0, Known, Scope).
inline(app(Function0, Argument0), Known, Result) :-
    inline(Function0, Known, Function),
    inline(Argument0, Known, Argument),
    (   Function = var(F),
        get_assoc(F, Known, fun(Scope))
    ->  applied(Scope, Argument, Result)
    ;   Result = app(Function, Argument)
    ).
inline(let(Value0, x\Body0), Known0, Result) :-
    inline(Value0, Known0, Value),
    (   is_simple(Value)
    ->  Result = Body
    ;   Result = let(Value, x\Body)
    ),
    remember(x, Value, Known0, Known),
    inline(Body0, Known, Body).
inline(match(Value0, Scope0), Known, match(Value, Scope)) :-
    inline(Value0, Known, Value),
    inline_scope(Scope0, Known, Scope).
inline(letrec(Scope0), Known, letrec(Scope)) :-
    alpha_open(Scope0, Names, Definitions0-Body0),
    alpha_bind(Names, Definitions-Body, Scope),
    maplist(inline_definition(Known), Definitions0, Definitions),
    inline(Body0, Known, Body).

inline_in(Known, Expression, Result) :-
    inline(Expression, Known, Result).

inline_scope(Scope0, Known, Scope) :-
    alpha_open(Scope0, Names, Pattern-Body0),
    alpha_bind(Names, Pattern-Body, Scope),
    inline(Body0, Known, Body).

inline_definition(Known, Name-Function0, Name-Function) :-
    inline(Function0, Known, Function).

applied(Scope, Argument, Result) :-
    (   alpha_instance(Scope, var, [Argument], pvar(_)-Body)
    ->  Result = Body
    ;   Result = match(Argument, Scope)
    ).

% A function is small if it has at most 30 compounds.
remember(X, Value, Known0, Known) :-
    (   (   is_simple(Value)
        ;   Value = fun(_),
            size_abstract_term(30, Value, Top),
            ground(Top)
        )
    ->  put_assoc(X, Known0, Value, Known)
    ;   Known = Known0
    ).
