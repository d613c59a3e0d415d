:- module(ml_closures, [convert_closures/2]).
:- use_module(library(nominal)).
:- use_module(library(ordsets)).
:- use_module(syntax).

/** <module> Closure conversion

Each function becomes closure(Code, Captured), where Code binds the variables that were
free in the function. The pass lists used(X) and bound(X) as it goes. No name is bound
twice, so the free variables of a function are the difference of the two.
*/

:- nominal_pred (convert(exp, exp, _, _), convert_scope(scope, scope, _, _),
                 convert_definition(id-exp, id-exp, _, _)) as generative.

%!  convert_closures(+Expression, -Converted) is det.

convert_closures(Expression, Converted) :-
    phrase(convert(Expression, Converted), _).

convert(int(Number), int(Number)) --> [].
convert(bool(Truth), bool(Truth)) --> [].
convert(var(X), var(X)) --> used(X).
convert(prim(Operation, Operands0), prim(Operation, Operands)) -->
    foldl(convert, Operands0, Operands).
convert(if(Test0, Then0, Else0), if(Test, Then, Else)) -->
    convert(Test0, Test),
    convert(Then0, Then),
    convert(Else0, Else).
convert(fun(Scope0), closure(Code, Captured)) -->
    { convert_scope(Scope0, Scope, Notes, []),
      free(Notes, Captured),
      alpha_bind(Captured, fun(Scope), Code)
    },
    foldl(used, Captured).
convert(app(Function0, Argument0), app(Function, Argument)) -->
    convert(Function0, Function),
    convert(Argument0, Argument).
convert(let(Value0, x\Body0), let(Value, x\Body)) -->
    bound(x),
    convert(Value0, Value),
    convert(Body0, Body).
convert(match(Value0, Scope0), match(Value, Scope)) -->
    convert(Value0, Value),
    convert_scope(Scope0, Scope).
convert(letrec(Scope0), letrec(Scope)) -->
    { alpha_open(Scope0, Names, Definitions0-Body0) },
    foldl(bound, Names),
    foldl(convert_definition, Definitions0, Definitions),
    convert(Body0, Body),
    { alpha_bind(Names, Definitions-Body, Scope) }.

convert_scope(Scope0, Scope) -->
    { alpha_open(Scope0, Names, Pattern-Body0) },
    foldl(bound, Names),
    convert(Body0, Body),
    { alpha_bind(Names, Pattern-Body, Scope) }.

convert_definition(Name-Function0, Name-Function) -->
    convert(Function0, Function).

used(X) --> [used(X)].
bound(X) --> [bound(X)].

free(Notes, Free) :-
    sort(Notes, Sorted),
    findall(X, member(used(X), Sorted), Used),
    findall(X, member(bound(X), Sorted), Bound),
    ord_subtract(Used, Bound, Free).
