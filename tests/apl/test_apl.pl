:- module(test_apl, []).
:- use_module(library(plunit)).
:- use_module('../../prolog/nominal/apl').
:- use_module('../support/subprocess').

:- dynamic warned/1.
:- multifile user:message_hook/3.

user:message_hook(apl_taken(Taken, Instead), warning, _) :-
    assertz(test_apl:warned(Taken-Instead)).

load_text(Module, Text) :-
    with_text_file(apl, Text, File, load_apl(Module:File)).

lambda(Module) :-
    gensym(apl_user_, Module),
    project_file('tests/apl/lambda', File),
    load_apl(Module:File, [queries(false)]).

:- begin_tests(apl).

test(predicates_are_callable, T =@= '~>'(A, '~>'(B, B))) :-
    lambda(M),
    once(M:has_type([], fun(a\fun(a\ref(a))), T0)),
    copy_term_nat(T0, T),
    A \== B.

test(a_function_takes_its_result_last, true(Result ~== fun(c\ref(b)))) :-
    lambda(M),
    once(M:put(ref(b), a, fun(b\ref(a)), Result)).

test(namespaces_are_part_of_the_name, all(X == [1, 2])) :-
    lambda(M),
    M:'List.mem'(X, [1, 2]).

test(constants_are_declared, true(nominal_registry:constant(M, base))) :-
    lambda(M).

test(query_bindings, all(Bindings == [['X'=[], 'Y'=["a"]], ['X'=["a"], 'Y'=[]]])) :-
    lambda(M),
    apl_query(M:"List.append(X, Y, \"a\")", Bindings).

test(printed_query, Output == "Yes.\nX = 3\n") :-
    with_output_to(string(Output), apl_query(apl_user_empty:'X is 1 + 2.')).

test(a_second_file_continues, all(X == [z])) :-
    gensym(apl_user_, M),
    load_text(M, "nat : type. z : nat."),
    load_text(M, "pred zero nat. zero z."),
    M:zero(X).

test(reloading_starts_over, all(X == [s(z)])) :-
    gensym(apl_user_, M),
    load_text(M, "nat : type. z : nat. s : int -> nat. pred one nat. one (s 0)."),
    load_text(M, "nat : type. z : nat. s : nat -> nat. pred one nat. one (s z)."),
    M:one(X).

test(taken_names_get_a_prefix, Found == [length/2-apl_length/2, mine/1-apl_mine/1]-1-2-3-prolog) :-
    gensym(apl_user_, M),
    assertz(M:mine(prolog)),
    retractall(test_apl:warned(_)),
    load_text(M, "pred length(int,int). length(X,X). pred mine int. mine 2. \c
                  pred plus(int,int,int). plus(_,X,X)."),
    findall(Warning, warned(Warning), Warnings),
    M:(apl_length(1, A), apl_mine(B), plus(1, 3, C), mine(D), length([], 0)),
    Found = Warnings-A-B-C-D.

test(missing_file, throws(error(existence_error(source_sink, 'no such file'), _))) :-
    load_apl('no such file').

:- end_tests(apl).
