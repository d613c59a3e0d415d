:- module(test_ml, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).
:- use_module(library(nominal)).
:- use_module('../../examples/ml/compiler').
:- use_module('../../examples/ml/syntax').
:- use_module('../support/ml_programs').
:- use_module('../support/programs', [slow_tests/0]).
:- use_module('../support/subprocess').
:- use_module('../support/trials').

program("1 + 2 * 3 - 4 - 1", "2", "int").
program("let id x = x in (id 1, id true, ())", "(1, true, ())", "(int, bool, ())").
program("let (a, (b, c)) = (1, (2, 3)) in let (a, b) = (b, a) in a * 100 + b * 10 + c",
        "213", "int").
program("let rec even n = if n == 0 then true else odd (n - 1) \c
             and odd = fun n -> if n == 0 then false else even (n - 1) in (even 10, odd 10)",
        "(true, false)", "(bool, bool)").
program("let size = {size = 3; x = 1} in let get x = x.size in get size + get {size = 4}",
        "7", "int").
program("if true then {a = 1; b = 2} else {b = 3; a = 4}", "{a = 1; b = 2}", "{a : int; b : int}").
program("let y = 1 + 0 in let f x = x + y in let y = 10 + 0 in f y", "11", "int").
program("let t = 1 + 0 in (let t = 2 + 0 in t + t) * (t + 4) + t", "21", "int").
program("let add (a, b) = a + b in let twice f x = f (f x) in twice (fun n -> add (n, n)) 3",
        "12", "int").
program("let int = 1 in let tuple = (int, 2) in let var = tuple in var", "(1, 2)", "(int, int)").
program("fun f r -> f r.x", "<fun>", "('a -> 'b) -> {x : 'a; ..} -> 'b").

wrong("fun elem other -> if other then elem + other else 0",
      "Type error: `other` has type bool, but int is expected").
wrong("fun self -> self self", "Type error: `self` has type 'a -> 'b, but 'a is expected").
wrong("fun f -> let g = f in (g 1, g true)",
      "Type error: `true` has type bool, but int is expected").
wrong("let point = {x = 1} in point.y",
      "Type error: `point` has type {x : int}, but {y : 'a; ..} is expected").
wrong("let (a, b) = (1, 2, 3) in a",
      "Type error: `(1, 2, 3)` has type (int, int, int), but ('a, 'b) is expected").
wrong("let count = count in 1", "The variable count is not bound").
wrong("let x = 1\nin (x,", "Syntax error in line 2: expected an expression, found the end").
wrong("fun 1 -> 1", "Syntax error in line 1: expected a pattern, found 1").
wrong("let rec f = 1 in f", "Syntax error in line 1: expected `fun`, found 1").
wrong("fun (a, a) -> a", "Syntax error in line 1: a is repeated").
wrong("{a = 1; a = 2}", "Syntax error in line 1: a is repeated").

% Each stage is a closed program with one value, and until the last it can be read back.
stages_agree(Text, Shown, Type) :-
    compile_ml(Text, Type, Stages),
    pairs_values(Stages, Programs),
    expect(maplist(is_program, Programs), ill_formed),
    expect(maplist(shown_value, Programs, Values), stuck),
    expect(sort(Values, [Shown]), values(Values)),
    Programs = [Parsed, Normal, Inlined, Converted],
    expect(maplist(reads_back, [Parsed, Normal, Inlined]), misprinted),
    expect(maplist(is_normal, [Normal, Inlined, Converted]), not_normal),
    expect(forall(sub_term(closure(Code, _), Converted), is_closed(Code)), open_code).

shown_value(Program, Text) :-
    evaluate(Program, Value),
    value_text(Value, Text).

reads_back(Program) :-
    expression_text(Program, Text),
    parse(Text, Again),
    Again ~== Program.

is_normal(Program) :-
    forall(( sub_term(Term, Program), operands(Term, Operands) ), maplist(is_simple, Operands)),
    \+ ( sub_term(let(Value, _), Program),
         memberchk(Value, [let(_, _), match(_, _), letrec(_)])
       ).

operands(prim(_, Operands), Operands).
operands(app(Function, Argument), [Function, Argument]).
operands(if(Test, _, _), [Test]).

is_closed(Code) :-
    alpha_open(Code, Names, Function),
    free_names(Function, Free),
    subtract(Free, [false, true|Names], []).

has_a_value(Text, compiled) :-
    stages_agree(Text, _, int).

message_text(Error, Text) :-
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Printed), print_message_lines(current_output, '', Lines)),
    normalize_space(string(Text), Printed).

:- begin_tests(ml_compiler).

test(same_value_after_each_pass, [forall(program(Text, Value, Type)), Found == Value-Type]) :-
    stages_agree(Text, Shown, Inferred),
    type_text(Inferred, TypeText),
    Found = Shown-TypeText.

test(random_programs) :-
    trials(1, 40, random_program, has_a_value, _).

test(nested_lets, Shown == "5") :-
    nested_lets(50, Text),
    stages_agree(Text, Shown, int).

test(errors, [forall(wrong(Text, Message)), Found == Message]) :-
    catch(compile_ml(Text, _, _), Error, true),
    message_text(Error, Found).

test(names_survive_every_pass, Text == Expected) :-
    compile_ml("let base = 1 + 2 in let add n = n + base in let base = add 4 * 2 in add base",
               _, Stages),
    last(Stages, _-Program),
    expression_text(Program, Text),
    Expected = "let base = 1 + 2 in\n\c
                let add = closure [base] (code [base] fun n -> n + base) in\n\c
                let t = 4 + base in\n\c
                let base1 = t * 2 in\n\c
                base1 + base".

test(command,
     [condition(slow_tests), Last == "({x = 9; y = 6}, 117) : ({x : int; y : int}, int)"]) :-
    run_swipl(['examples/ml/main.pl', 'examples/ml/points.ml'], "", exit(0), Output),
    string_lines(Output, Lines),
    last(Lines, Last).

:- end_tests(ml_compiler).
