:- module(test_apl_program, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module('../../prolog/nominal/apl').
:- use_module('../support/subprocess').

% What the queries of Text print, without their echo.
printed(Text, Lines) :-
    gensym(apl_test_, Module),
    string_concat("n : name_type. t : type. k : t. j : t. v : n -> t. b : n\\t -> t. \c
                   two : (t,t) -> t. pred p t. p k. p j.\n", Text, Program),
    with_text_file(apl, Program, File, with_output_to(string(Output), load_apl(Module:File))),
    split_string(Output, "\n", "", All),
    exclude(echo, All, Lines).

echo(Line) :-
    ( memberchk(Line, ["", "--------"]) ; string_concat("Query: ", _, Line) ),
    !.

:- begin_tests(apl_language).

test(answers, [forall(prints(_Topic, Text, Expected)), Lines == Expected]) :-
    printed(Text, Lines).

prints(values, "? X = (1, 'c', \"s\", (), [true], [k|T]).",
       ["Yes.", "X = (1,'c',\"s\",(),[true],[k|T])"]).
prints(aliases_and_unknowns, "? X = Y, Z = two(_, _1).", ["Yes.", "X = Y", "Z = two(_2,_1)"]).
prints(alpha, "? b(x\\v x) = b(y\\v y). ? b(x\\v y) = b(y\\v y).", ["Yes.", "No."]).
prints(constraints, "? x\\X = y\\Y. ? N # v a, N # M.",
       ["Yes.", "X = (x~y)Y", "x # Y", "Yes.", "a # N", "N # M"]).
prints(swaps_are_of_query_variables, "? b(x\\v M) = b(y\\X).",
       ["Yes.", "X = v((x~y)M)", "y # M"]).
prints(more_booleans, "maybe : bool. ? X = [maybe, true]. ? maybe. #type true.",
       ["Yes.", "X = [maybe,true]", "No.", "[] |- true : bool"]).
prints(occurs_check, "? X = two(X, k).", ["No."]).
prints(swap, "? X = (a~c)(v a, 'a', \"c\").", ["Yes.", "X = (v(c),'a',\"c\")"]).
prints(concretion, "? X = (x\\two(v x, v y))@z. ? X = (x\\v y)@y.",
       ["Yes.", "X = two(v(z),v(y))", "No."]).
prints(new_is_fresh_for_its_goal, "? new a. X = v a. ? new a. _ = v a. ? new a. exists X. X = v a.",
       ["No.", "No.", "Yes."]).
prints(new_then_concretion,
       "pred q (n\\t) t. q M N :- new a. M@a = N. ? q (x\\v x) N. ? q (x\\k) N.",
       ["No.", "Yes.", "N = k"]).
prints(quantifiers_hide, "? X = 1, exists X. X = k, exists x. p x.", ["Yes.", "X = 1"]).
prints(clause_names_are_new, "pred q n. q a. ? q a. ? q X, q Y, X # Y.",
       ["No.", "Yes.", "X = a", "Y = a1"]).
prints(new_names_avoid_symbols, "pred q t. q (v a). a : t. ? q X.", ["Yes.", "X = v(a1)"]).
prints(cut, "pred q t. q X :- p X, !. q _. ? q X, X = j.", ["No."]).
prints(negation, "? not(p (v a)), not(not(X = k)). ? not(p k).", ["Yes.", "No."]).
prints(guard, "pred q t int. q X N :- p X -> N = 1 | N = 2. ? q X A, q (v a) B. ? q X 1, X = j.",
       ["Yes.", "A = 1", "B = 2", "X = k", "No."]).
prints(clause_forms, "pred q t. forall X. p X => q (two(X,X)), q (b(x\\X)). true. \c
                      ? q (two(j,Y)), q (b(x\\Z)). ? q (b(x\\v x)).",
       ["Yes.", "Y = j", "Z = k", "No."]).
prints(queries_see_earlier_clauses, "pred q. ? q. q. ? q.", ["No.", "Yes."]).
prints(a_tuple_is_one_argument, "pred q(t,t). q P :- P = (k,j). ? q(X,Y), two Z = two(Y,X).",
       ["Yes.", "X = k", "Y = j", "Z = (j,k)"]).
prints(functions, "func size t = int. size k = 1. size (two(A,B)) = size A + size B. \c
                   cnst kk = t. kk = two(k,k). ? X = size kk, Y is X.",
       ["Yes.", "X = 1 + 1", "Y = 2"]).
prints(calls_in_the_head_come_first,
       "cnst any = t. any = X :- p X. pred q t t. q any Y :- p Y. ? q A B, not((A,B) = (k,k)).",
       ["Yes.", "A = k", "B = j"]).
prints(a_result_is_unified_after_the_call,
       "f :: t -> t. f _ = k :- !. f _ = j. ? f k = j.", ["No."]).
prints(arithmetic, "? X is 10 - 4 - 5, Y is div (-7) 2 * max 1 2, Z is 4611686018427387903 + 1.",
       ["Yes.", "X = 1", "Y = -6", "Z = 4611686018427387904"]).
prints(booleans_are_goals, "func pos int = bool. pos N = N > 0. ? pos 1, 1 >= 1 && neg (2 <= 1). \c
                            ? 1 < 1 || false.", ["Yes.", "No."]).
prints(substitution, "? X is (b(x\\v y)){v x/v y}, Y = (v y){k/v y}, Z is [Y].",
       ["Yes.", "X = b(x1\\v(x))", "Y = (v(y)){k/v(y)}", "Z = [k]"]).
prints(names_and_strings, "? A is Name.from_string \"a\", S is Name.to_string A, Name.lt A c, \c
                           (X,Y) is split_abs (mk_abs A (v A)), I is Name.names a c.",
       ["Yes.", "A = a", "I = -1", "S = \"a$0\"", "X = a", "Y = v(a)"]).
prints(a_string_never_names_a_constant,
       "? A is Name.from_string \"k\", A # k.", ["Yes.", "A = k$0"]).
prints(other_built_ins, "? rand(1,X), Y is random 1, Z = cons X nil. ? fail.",
       ["Yes.", "X = 0", "Y = 0", "Z = [0]", "No."]).
prints(grammar_rules, "pred as int string string. as 0 --> []. \c
                       as N --> ('a' ; \"bc\" ; ['d','e']), as M, {N is M + 1}. \c
                       ? as N \"abcde\" [].",
       ["Yes.", "N = 3"]).
prints(infix, "<+> : t -> t -> t. infixl <+> 5. ? X = k <+> j <+> (k <+> j).",
       ["Yes.", "X = k <+> j <+> (k <+> j)"]).
prints(namespaces, "namespace A ( k : t. namespace B ( i : t. p A.k. ). ). \c
                    ? p A.k, X = (k, A.B.i). #open A. ? X = (k, B.i).",
       ["Yes.", "X = (k,A.B.i)", "Yes.", "X = (A.k,A.B.i)"]).
prints(declaring_again_hides,
       "pred q t. q X :- p X. pred p int. p 1. k : int. ? q X, p Y, Z = [k,Y].",
       ["Yes.", "X = k", "Y = 1", "Z = [k,1]"]).
prints(polymorphism, "box : type -> type. put : A -> box A. type both A = (A, box A). \c
                      pred q (both A). q (X, put X). ? q (1, X), q (Y, put k).",
       ["Yes.", "X = put(1)", "Y = k"]).
prints(prolog_names_mean_nothing,
       "(\\) : t -> t -> t. pred var t. var k. pred == t t. infixn == 4. k == j. \c
        pred findall t t t. findall X X X. pred swap_names t t t t. \c
        ? var X, X == Y, findall ((\\) X Y) Z _. ? swap_names k k k k.",
       ["Yes.", "X = k", "Y = j", "Z = (\\)(k)(j)", "No."]).
prints(lists, "#use \"list.apl\". #open List. ? append(X, [3], [1,2,3]), reverse(X, Y), \c
               concat([X,Y], Z), remove(2, Z, W), mem(M, Y).",
       ["Yes.", "M = 2", "W = [1,1]", "X = [1,2]", "Y = [2,1]", "Z = [1,2,2,1]"]).
prints(options, "#use \"option.apl\". #open Option. #use \"option.apl\". \c
                 ? Option.get_opt (some 1) X. ? get_opt none X.", ["Yes.", "X = 1", "No."]).
prints(type_of, "#type b(x\\X). #type p X. #type [Y].",
       ["[X -> t, x -> n] |- b(x\\X) : t", "[X -> t] |- p(X) : prop", "[Y -> A] |- [Y] : [A]"]).
prints(quit, "? true. #quit. ? false.", ["Yes."]).

test(a_query_error_has_a_position,
     throws(error(instantiation_error, apl_query(pos(_, 2, 5), _)))) :-
    printed("? X is Y + 1.", _).

:- end_tests(apl_language).

:- begin_tests(apl_type_errors).

test(errors, [ forall(rejected(Text, Column, Formal)),
               throws(error(Formal, file(_, 2, Column, _)))
             ]) :-
    printed(Text, _).

rejected("p (two(k, 1)).", 11, type_error(apl_type("t", "int"), "1")).
rejected("? p X, X = \"a\".", 12, type_error(apl_type("t", "[char]"), "\"a\"")).
rejected("func f t = int. p (f k).", 20, type_error(apl_type("t", "int"), "f(k)")).
rejected("pred q A. q 1.", 13, type_error(apl_type("A", "int"), "1")).
rejected("? exists X:int. p X.", 19, type_error(apl_type("t", "int"), "X")).
rejected("p (two k).", 8, type_error(apl_type("(t,t)", "t"), "k")).
rejected("p X :- p (X@a).", 11, type_error(apl_type("_\\t", "t"), "X")).
rejected("p a.", 3, type_error(apl_type("a name type", "t"), "a")).
rejected("? k # X.", 3, type_error(apl_type("a name type", "t"), "k")).
rejected("p (b(X\\k)).", 6, type_error(apl_form(_), 'X')).
rejected("p k j.", 1, type_error(apl_arity(1, 2), p)).
rejected("k = j.", 1, type_error(apl_form(_), "k")).
rejected("? k.", 3, type_error(apl_form('a goal'), "k")).
rejected("c : t -> n.", 10, type_error(apl_form(_), "n")).
rejected("c : t\\t -> t.", 5, type_error(apl_form('a name type'), "t")).
rejected("type u = [A].", 1, type_error(apl_form(_), "[A]")).
rejected("pred q list.", 8, type_error(apl_arity(1, 0), list)).
rejected("p (f k).", 4, existence_error(apl_declaration(_), f)).
rejected("pred q u.", 8, existence_error(apl_declaration(type), u)).
rejected("#open M.", 1, existence_error(apl_declaration(namespace), 'M')).
rejected("#check \"c\" 1 : p 1.", 18, type_error(apl_type("t", "int"), "1")).
rejected("? gen_t X.", 3, existence_error(apl_declaration(predicate), gen_t)).
rejected("? X is N-1.", 9, syntax_error(apl_expected('a space after `-`', _))).

test(refused_by_name, [forall(unsupported(Text, Word)), Named == true]) :-
    catch(printed(Text, _), error(domain_error(apl_supported, Feature), file(_, 2, _, _)), true),
    ( sub_atom(Feature, _, _, _, Word) -> Named = true ; Named = Feature ).

unsupported("? forall X. p X.", forall).
unsupported("? p k => p j.", implication).
unsupported("? a ~= c.", ~=).
unsupported("? X = lambda x. k.", lambda).
unsupported("? X = Y $ k.", $).
unsupported("? call k.", call).
unsupported("? X = p k.", predicate).
unsupported("c : (t -> t) -> t.", 'higher-order').
unsupported("pred q prop.", prop).
unsupported("#break p.", '#break').

:- end_tests(apl_type_errors).
