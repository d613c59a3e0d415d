:- module(ml_anf, [anf/2]).
:- use_module(library(nominal)).
:- use_module(syntax).

/** <module> A-normal form

Every operand is simple, and no definition stands in the value of another. The pass
moves code into the scope of other binders, and invents names. Neither needs a check or
a counter: each binder was opened at a new name, and so is each `t`.
*/

:- nominal_pred anf(exp, exp), anf_scope(scope, scope), anf_definition(id-exp, id-exp),
                (flatten(exp, exp, exp, exp), simplify(exp, exp, exp, exp)) as generative.

%!  anf(+Expression, -Normal) is det.

anf(Expression, Normal) :-
    flatten(Expression, Last, Normal, Last).

%   flatten(+Expression, -Last, -Definitions, ?Hole) is det.
%   Expression means Last, if that is put in Hole, under Definitions.

flatten(int(Number), int(Number), Hole, Hole).
flatten(bool(Truth), bool(Truth), Hole, Hole).
flatten(var(X), var(X), Hole, Hole).
flatten(prim(Operation, Operands), prim(Operation, Simple), Out, Hole) :-
    foldl(simplify, Operands, Simple, Out, Hole).
flatten(if(Test0, Then0, Else0), if(Test, Then, Else), Out, Hole) :-
    simplify(Test0, Test, Out, Hole),
    anf(Then0, Then),
    anf(Else0, Else).
flatten(fun(Scope0), fun(Scope), Hole, Hole) :-
    anf_scope(Scope0, Scope).
flatten(app(Function0, Argument0), app(Function, Argument), Out, Hole) :-
    simplify(Function0, Function, Out, Next),
    simplify(Argument0, Argument, Next, Hole).
flatten(let(Value0, x\Body), Last, Out, Hole) :-
    flatten(Value0, Value, Out, let(Value, x\Next)),
    flatten(Body, Last, Next, Hole).
flatten(match(Value0, Scope0), Last, Out, Hole) :-
    alpha_open(Scope0, Names, Pattern-Body),
    alpha_bind(Names, Pattern-Next, Scope),
    flatten(Value0, Value, Out, match(Value, Scope)),
    flatten(Body, Last, Next, Hole).
flatten(letrec(Scope0), Last, letrec(Scope), Hole) :-
    alpha_open(Scope0, Names, Definitions0-Body),
    alpha_bind(Names, Definitions-Next, Scope),
    maplist(anf_definition, Definitions0, Definitions),
    flatten(Body, Last, Next, Hole).

% As flatten/4, but with a name for a result that is not simple.
simplify(Expression, Simple, Out, Hole) :-
    flatten(Expression, Last, Out, Next),
    (   is_simple(Last)
    ->  Simple = Last,
        Next = Hole
    ;   Simple = var(t),
        Next = let(Last, t\Hole)
    ).

anf_scope(Scope0, Scope) :-
    alpha_open(Scope0, Names, Pattern-Body0),
    alpha_bind(Names, Pattern-Body, Scope),
    anf(Body0, Body).

anf_definition(Name-Function0, Name-Function) :-
    anf(Function0, Function).
