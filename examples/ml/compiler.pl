:- module(ml_compiler, [compile_ml/3]).
:- reexport(evaluator).
:- reexport(parser, [parse/2]).
:- reexport(printer).
:- reexport(types).
:- use_module(anf).
:- use_module(closures).
:- use_module(inline).

/** <module> A compiler for a small ML

syntax.pl has the terms, and each pass has a file. docs/syntax.md is a guide to them.
*/

%!  compile_ml(+Text, -Type, -Stages:list(pair)) is det.
%   Stages pairs the name of each pass with the program after it.
%
%   @error ml(Cause), with a message, for a program that is wrong.

compile_ml(Text, Type, Stages) :-
    Stages = [parsed-Parsed, normalised-Normal, inlined-Inlined, converted-Converted],
    parse(Text, Parsed),
    infer(Parsed, Type),
    anf(Parsed, Normal),
    inline(Normal, Nested),
    anf(Nested, Inlined),
    convert_closures(Inlined, Converted).
