:- module(ml_evaluator, [evaluate/2, value_text/2]).
:- use_module(library(assoc)).
:- use_module(library(nominal)).
:- use_module(printer).
:- use_module(syntax).

/** <module> An evaluator for the output of every pass

A value is int(N), bool(B), prim(Operation, Values) for a tuple or a record, or
function(Scope, Env). An environment maps each name to a value, or for a `let rec` to
recursive(Function, Definitions, Env), which is evaluated where the name is used.
*/

:- nominal_pred value(exp, _, _), value_in(_, exp, _), enter(scope, _, _, _).

%!  evaluate(+Expression, -Value) is semidet.
%   Fails if Expression has no type, or if the code of a closure has a free variable.

evaluate(Expression, Value) :-
    empty_assoc(Env),
    value(Expression, Env, Value).

value(int(Number), _, int(Number)).
value(bool(Truth), _, bool(Truth)).
value(var(X), Env, Value) :-
    get_assoc(X, Env, Entry),
    (   Entry = recursive(Function, Definitions, Outer)
    ->  define_all(Definitions, Outer, Inner),
        value(Function, Inner, Value)
    ;   Value = Entry
    ).
value(prim(Operation, Operands), Env, Value) :-
    maplist(value_in(Env), Operands, Values),
    primitive(Operation, Values, Value).
value(if(Test, Then, Else), Env, Value) :-
    value(Test, Env, bool(Truth)),
    (   Truth == true
    ->  value(Then, Env, Value)
    ;   value(Else, Env, Value)
    ).
value(fun(Scope), Env, function(Scope, Env)).
value(app(Function, Argument), Env, Value) :-
    value(Function, Env, function(Scope, Home)),
    value(Argument, Env, Given),
    enter(Scope, Given, Home, Value).
value(let(Expression, x\Body), Env, Value) :-
    value(Expression, Env, Given),
    put_assoc(x, Env, Given, Inner),
    value(Body, Inner, Value).
value(match(Expression, Scope), Env, Value) :-
    value(Expression, Env, Given),
    enter(Scope, Given, Env, Value).
value(letrec(Scope), Env, Value) :-
    alpha_open(Scope, _, Definitions-Body),
    define_all(Definitions, Env, Inner),
    value(Body, Inner, Value).
value(closure(Code, Captured), Env, Value) :-
    alpha_open(Code, Names, Function),
    maplist(captured(Env), Names, Captured, Entries),
    list_to_assoc(Entries, Own),
    value(Function, Own, Value).

value_in(Env, Expression, Value) :-
    value(Expression, Env, Value).

enter(Scope, Given, Env, Value) :-
    alpha_open(Scope, _, Pattern-Body),
    bind(Pattern, Given, Env, Inner),
    value(Body, Inner, Value).

bind(pvar(X), Value, Env, Inner) :- put_assoc(X, Env, Value, Inner).
bind(ptuple(Parts), prim(tuple(_), Values), Env, Inner) :- foldl(bind, Parts, Values, Env, Inner).

define_all(Definitions, Outer, Inner) :-
    foldl(define(Definitions, Outer), Definitions, Outer, Inner).

define(Definitions, Outer, Name-Function, Env, Inner) :-
    put_assoc(Name, Env, recursive(Function, Definitions, Outer), Inner).

captured(Env, Name, Outer, Name-Entry) :-
    get_assoc(Outer, Env, Entry).

primitive(op(Symbol), [int(A), int(B)], Value) => arithmetic(Symbol, A, B, Value).
primitive(field(Label), [prim(record(Labels), Values)], Value) =>
    pairs_keys_values(Fields, Labels, Values),
    memberchk(Label-Value, Fields).
primitive(Operation, Values, Value) =>
    ( Operation = tuple(_) -> true ; Operation = record(_) ),
    Value = prim(Operation, Values).

arithmetic("+", A, B, int(C)) :- C is A+B.
arithmetic("-", A, B, int(C)) :- C is A-B.
arithmetic("*", A, B, int(C)) :- C is A*B.
arithmetic("<", A, B, bool(Truth)) :- ( A < B -> Truth = true ; Truth = false ).
arithmetic("==", A, B, bool(Truth)) :- ( A =:= B -> Truth = true ; Truth = false ).

%!  value_text(+Value, -Text:string) is det.

value_text(Value, Text) :-
    shown(Value, Expression),
    expression_text(Expression, Text).

shown(function(_, _), Shown) => Shown = var('<fun>').
shown(prim(Operation, Values), Shown) =>
    maplist(shown, Values, Parts),
    Shown = prim(Operation, Parts).
shown(Literal, Shown) => Shown = Literal.
