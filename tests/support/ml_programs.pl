:- module(ml_programs, [nested_lets/2, random_program/1]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).

/** <module> Source text for the compiler in examples/ml
*/

%!  nested_lets(+Count:nonneg, -Text:string) is det.
%
%   Count nested definitions of every kind, in groups of ten. Each group shadows
%   the names of the last, and adds one to the value.

nested_lets(Count, Text) :-
    Groups is Count // 10,
    with_output_to(string(Text),
                   ( writeln("let v0 = 0 in"),
                     forall(between(1, Groups, Group), group(Group)),
                     format("v~d", [Groups])
                   )).

group(Number) :-
    Last is Number-1,
    forall(member(Format-Arguments,
                  [ "a = v~d * 2 + 1"-[Last],
                    "b = a"-[],
                    "id x = x"-[],
                    "add x = x + v0"-[],
                    "(c, d) = (add a, id true)"-[],
                    "r = {left = c; right = b}"-[],
                    "rec down n = if n < 1 then r.left else down (n - 1)"-[],
                    "e = if d then down 2 else 0"-[],
                    "a = id e - r.right"-[],
                    "v~d = v~d + a + 1"-[Number, Last]
                  ]),
           format("let ~@ in~n", [format(Format, Arguments)])).

%!  random_program(-Text:string) is det.
%
%   A program of type int that ends. It has few names, so that they shadow each other,
%   and some are those that the passes use.

random_program(Text) :-
    with_output_to(string(Text), integer_expression(3, [])).

% Env pairs each name in scope with its type, `int` or `function`.
integer_expression(Depth, Env) :-
    (   Depth =:= 0
    ->  findall(Name, visible(Env, Name, int), Names),
        random_between(0, 9, Number),
        random_member(Leaf, [Number|Names]),
        write(Leaf)
    ;   random_permutation([x, t, y], [X, Y|_]),
        findall(form("~w ~@", [F, Env]), visible(Env, F, function), Calls),
        forms(X, Y, Env, Forms),
        append([Calls, Calls, Forms], Choices),
        random_member(form(Format, Parts), Choices),
        Below is Depth-1,
        maplist(part(Below), Parts, Arguments),
        format("(~@)", [format(Format, Arguments)])
    ).

visible(Env, Name, Type) :-
    member(Name, [x, t, y]),
    memberchk(Name-Found, Env),
    Found == Type.

% A part that is an environment stands for an expression in it.
forms(X, Y, Env,
      [ form("~@ - ~@", [Env, Env]),
        form("if ~@ < 4 then ~@ else ~@", [Env, Env, Env]),
        form("let ~w = ~@ in ~@", [X, Env, [X-int|Env]]),
        form("let (~w, ~w) = (~@, ~@) in ~@", [X, Y, Env, Env, [X-int, Y-int|Env]]),
        form("let ~w ~w = ~@ in ~@", [X, Y, [Y-int|Env], [X-function|Env]]),
        form("(fun ~w ~w -> ~@) ~@ ~@", [X, Y, [X-int, Y-int|Env], Env, Env]),
        form("{~w = ~@; ~w = ~@}.~w", [X, Env, Y, Env, Y]),
        form("let rec ~w ~w = if ~w < 9 then ~w 9 else ~@ in ~@",
             [X, Y, Y, X, [Y-int, X-hidden|Env], [X-function|Env]])
      ]).

part(Depth, Part, Argument) :-
    (   is_list(Part)
    ->  Argument = ml_programs:integer_expression(Depth, Part)
    ;   Argument = Part
    ).
