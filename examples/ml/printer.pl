:- module(ml_printer, [expression_text/2]).
:- use_module(library(nominal)).
:- use_module(parser, [operator/2]).

/** <module> From terms to text

readable_names/2 settles how each name is spelled. After that the printer is ordinary
Prolog, and takes abstractions apart as they stand.
*/

%!  expression_text(+Expression, -Text:string) is det.
%   Unless Expression has a closure, parsing Text gives an alpha-equal term.

expression_text(Expression, Text) :-
    readable_names(Expression, Readable),
    with_output_to(string(Text), show(0, "\n", Readable)).

%   show(+Least:integer, +Break:string, +Expression) is det.
%   What binds less tightly than Least gets parentheses. Break follows each `in`: the
%   outermost definitions have a line each.

show(Least, Break, E) :-
    level(E, Level),
    (   Level < Least
    ->  out(["(", form(E, " "), ")"])
    ;   form(E, Break)
    ).

show(Least, E) :-
    show(Least, " ", E).

% Writes the atomic items, and calls the others.
out([]).
out([Item|Items]) :-
    ( atomic(Item) -> write(Item) ; call(Item) ),
    out(Items).

level(prim(op(Symbol), _), Level) => operator(Symbol, Level).
level(E, Level), ( E = app(_, _) ; E = closure(_, _) ) => Level = 4.
level(E, Level), ( E = int(_) ; E = bool(_) ; E = var(_) ; E = prim(_, _) ) => Level = 5.
level(_, Level) => Level = 0.

form(int(Number), _) => write(Number).
form(bool(Truth), _) => write(Truth).
form(var(X), _) => write(X).
form(prim(Operation, Operands), _) => operation(Operation, Operands).
form(app(Function, Argument), _) => out([show(4, Function), " ", show(5, Argument)]).
form(if(Test, Then, Else), _) =>
    out(["if ", show(0, Test), " then ", show(0, Then), " else ", show(0, Else)]).
form(fun(Scope), _) =>
    inside(Scope, _, Pattern-Body),
    out(["fun ", pattern(Pattern), " -> ", show(0, Body)]).
form(let(Value, Scope), Break) =>
    inside(Scope, [X], Body),
    form(match(Value, pvar(X)-Body), Break).
form(match(Value, Scope), Break) =>
    inside(Scope, _, Pattern-Body),
    out(["let ", pattern(Pattern), " = ", show(0, Value), " in", Break]),
    form(Body, Break).
form(letrec(Scope), Break) =>
    inside(Scope, _, Definitions-Body),
    string_concat(Break, "and ", And),
    out(["let rec ", separated(definition, And, Definitions), " in", Break]),
    form(Body, Break).
form(closure(Code, Captured), _) =>
    inside(Code, Names, Function),
    out([ "closure [", separated(write, ", ", Captured), "] ",
          "(code [", separated(write, ", ", Names), "] ", show(0, Function), ")"
        ]).

inside(Term, Names, Body) :-
    (   Term = X\Inner
    ->  Names = [X|Later],
        inside(Inner, Later, Body)
    ;   Names-Body = []-Term
    ).

operation(op(Symbol), [Left, Right]) =>
    operator(Symbol, Level),
    Tighter is Level+1,
    out([show(Level, Left), " ", Symbol, " ", show(Tighter, Right)]).
operation(tuple(_), Parts) =>
    out(["(", separated(show(0), ", ", Parts), ")"]).
operation(record(Labels), Values) =>
    pairs_keys_values(Fields, Labels, Values),
    out(["{", separated(definition, "; ", Fields), "}"]).
operation(field(Label), [Record]) =>
    out([show(5, Record), ".", Label]).

definition(Name-Value) :-
    out([Name, " = ", show(0, Value)]).

pattern(pvar(X)) :- write(X).
pattern(ptuple(Parts)) :- out(["(", separated(pattern, ", ", Parts), ")"]).

separated(Show, Separator, Items) :-
    forall(nth0(Position, Items, Item),
           ( ( Position > 0 -> write(Separator) ; true ), call(Show, Item) )).
