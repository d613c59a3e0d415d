:- module(test_show_notation, []).
:- encoding(utf8).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module(library(nominal/show)).
:- use_module('../support/programs').
:- use_module('../support/shown').

:- nominal_notation(var(X), [X]).
:- nominal_notation(app(M,N), [M, " ", N], left(100)).
:- nominal_notation(lam(X\M), ["λ", X, ". ", M], right(800)).
:- nominal_notation(neg(M), ["¬", M], right(200)).
:- nominal_notation(ref(M), ["ref ", M], right(100)).
:- nominal_notation(plus(M,N), [M, " + ", N], left(500)).
:- nominal_notation(plus(M,1), [M, "++"], left(50)).
:- nominal_notation(less(M,N), [M, " < ", N], none(600)).
:- nominal_notation((A->B), [A, " → ", B], right(700)).
:- nominal_notation(pair(M,N), ["⟨", M, ", ", N, "⟩"]).
:- nominal_notation(fold(M,N), ["fold ", M, " ", N], left(100)).
:- nominal_notation(typeof(G,M,T), [G, " ⊢ ", M, " : ", T]).
:- nominal_notation((typeof(_,var(_),_) :- _), "Var").
:- nominal_notation('$VAR'('G'), "Γ").

spelled(app(app(f,a),b), "f a b").
spelled(app(f,app(a,b)), "f (a b)").
spelled(((a->b)->a->b), "(a → b) → a → b").
spelled(less(less(a,b),less(a,b)), "(a < b) < (a < b)").
spelled(plus(app(f,a),neg(b)), "f a + ¬b").
spelled(neg(plus(a,b)), "¬(a + b)").
spelled(plus(plus(a,b),1), "(a + b)++").
spelled(pair(plus(a,b),(c,d)), "⟨a + b, (c, d)⟩").
spelled(fold(app(f,a),b), "fold (f a) b").
spelled(f((a->b), [a-1,b-(-1)|c], {a,b}, 'A b', "s"),
        "f(a → b, [a-1, b - -1|c], {a, b}, 'A b', \"s\")").
spelled(f(((a,b)->c), (a->b->c,d), (a->b->c)), "f((a, b) → c, a → b → (c, d), a → b → c)").
spelled(app(ref(a),b), "(ref a) b").
spelled(ref(ref(app(a,b))), "ref ref (a b)").
spelled(app(f,-1), "f (-1)").
spelled(f((-1)^2, -a, a-(-b), -(1)), "f((-1)^2, -a, a - -b, -(1))").
spelled(f(X, _, X), "f(A, B, A)").
spelled(Term, Text) :-
    Id = lam(x\var(x)),
    member(Term-Text,
           [ lam(f\Id)-"λf. λx. x", app(Id,Id)-"(λx. x) (λx. x)", plus(a,Id)-"a + λx. x",
             plus(plus(a,Id),b)-"a + (λx. x) + b", plus(neg(Id),b)-"¬(λx. x) + b",
             pair(Id,Id)-"⟨λx. x, λx. x⟩", typeof([],Id,(a->a))-"[] ⊢ λx. x : a → a"
           ]).

:- begin_tests(notation).

test(no_more_parentheses_than_needed, [forall(spelled(Term, Expected)), String == Expected]) :-
    notation_string(test_show_notation:Term, String).

test(a_comma_in_an_argument_is_enclosed, String == "f((a, b -> c), (a -> b -> c, d))") :-
    notation_string(lists:f((a,b->c), (a->b->c,d)), String).

test(belongs_to_its_module, String == "app(f, a)") :-
    notation_string(lists:app(f,a), String).

test(comes_with_a_module_that_is_loaded, String == "<a>") :-
    with_program([":- use_module(library(nominal/show)).", ":- nominal_notation(f(X), [<, X, >])."],
                 Syntax,
                 ( module_property(Syntax, file(File)),
                   with_program([(:- use_module(File))], Module, true)
                 )),
    notation_string(Module:f(a), String).

test(a_new_declaration_replaces_the_old, String == "two") :-
    nominal_notation(replaced, "one"),
    nominal_notation(replaced, "two"),
    notation_string(replaced, String).

test(serves_text, Line == "[a-base] ⊢ a : base   [Var]") :-
    printed(print_derivation(test_show_notation:typeof([a-base], var(a), _)), [Line|_]).

test(serves_graphs) :-
    written(Out, reduction_graph(test_show_notation:step, app(var(f),var(a)), Out), Text),
    once(sub_string(Text, _, _, _, "label=\"f a\"")).

test(serves_latex) :-
    written(Out, typeset_rules(test_show_notation:typeof/3, Out), Text),
    once(sub_string(Text, _, _, _, "{${\\Gamma}\\;{\\vdash}\\;M\\;N\\;{:}\\;B$}")).

test(a_variable_must_be_in_the_pattern, error(domain_error(text_or_variable_of_the_pattern, _))) :-
    nominal_notation(f(_), [_]).

test(precedence, error(domain_error(notation_precedence, yfx))) :-
    nominal_notation(f(X), [X], yfx).

:- end_tests(notation).
