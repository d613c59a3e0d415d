/*  Compile a program, print it after each pass, and run the result.

        swipl -p library=prolog examples/ml/main.pl examples/ml/points.ml
*/

:- use_module(library(main)).
:- use_module(library(readutil)).
:- use_module(compiler).

:- initialization(main, main).

main([File]) =>
    catch(run(File), error(Formal, _), ( print_message(error, error(Formal, _)), halt(1) )).
main(_) =>
    format(user_error, "Usage: main.pl FILE.ml~n", []),
    halt(2).

run(File) :-
    read_file_to_string(File, Text, [encoding(utf8)]),
    compile_ml(Text, Type, Stages),
    forall(member(Pass-Program, Stages),
           ( expression_text(Program, Shown),
             format("# ~w~n~w~n~n", [Pass, Shown])
           )),
    last(Stages, _-Compiled),
    evaluate(Compiled, Value),
    value_text(Value, ValueText),
    type_text(Type, TypeText),
    format("~w : ~w~n", [ValueText, TypeText]).
