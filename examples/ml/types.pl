:- module(ml_types, [infer/2, type_text/2]).
:- use_module(library(assoc)).
:- use_module(library(nominal)).
:- use_module(printer).
:- use_module(syntax).

/** <module> Type inference, with polymorphic let and open records

    Type ::= int | bool | (Type -> Type) | tuple(Types) | record(Row) | a variable
    Row  ::= [] | [Label-Type|Row] | a variable

An environment is env(Schemes, Fixed). Schemes maps each name to forall(Variables, Type).
Fixed has the types of the enclosing parameters, whose variables a let may not generalise.
Every binder is opened at a new name, so nothing is ever shadowed.
*/

:- nominal_pred infer(exp, _, _), check(_, exp, _), check_definition(_, id-exp, _).

%!  infer(+Expression, -Type) is det.
%
%   @error ml(unbound(Name))
%   @error ml(mismatch(Expression, Found, Expected))

infer(Expression, Type) :-
    empty_assoc(Schemes),
    infer(Expression, env(Schemes, []), Type).

infer(int(_), _, int).
infer(bool(_), _, bool).
infer(var(X), env(Schemes, _), Type) :-
    (   get_assoc(X, Schemes, forall(Variables, General))
    ->  copy_term(Variables, General, _, Type)
    ;   throw(error(ml(unbound(X)), _))
    ).
infer(prim(Operation, Operands), Env, Type) :-
    signature(Operation, Types, Type),
    maplist(check(Env), Operands, Types).
infer(if(Test, Then, Else), Env, Type) :-
    check(Env, Test, bool),
    infer(Then, Env, Type),
    check(Env, Else, Type).
infer(fun(Scope), Env, (From -> To)) :-
    alpha_open(Scope, _, Pattern-Body),
    phrase(pattern(Pattern, From), Bindings),
    foldl(assume, Bindings, Env, Inner),
    infer(Body, Inner, To).
infer(app(Function, Argument), Env, To) :-
    check(Env, Function, (From -> To)),
    check(Env, Argument, From).
infer(let(Value, x\Body), Env, Type) :-
    infer(Value, Env, Found),
    generalise(x-Found, Env, Inner),
    infer(Body, Inner, Type).
infer(match(Value, Scope), Env, Type) :-
    alpha_open(Scope, _, Pattern-Body),
    phrase(pattern(Pattern, Expected), Bindings),
    check(Env, Value, Expected),
    foldl(generalise, Bindings, Env, Inner),
    infer(Body, Inner, Type).
infer(letrec(Scope), Env, Type) :-
    alpha_open(Scope, Names, Definitions-Body),
    pairs_keys_values(Bindings, Names, Types),
    foldl(assume, Bindings, Env, Recursive),
    maplist(check_definition(Recursive), Definitions, Types),
    foldl(generalise, Bindings, Env, Inner),
    infer(Body, Inner, Type).

check(Env, Expression, Expected) :-
    infer(Expression, Env, Found),
    (   agree(Found, Expected)
    ->  true
    ;   throw(error(ml(mismatch(Expression, Found, Expected)), _))
    ).

check_definition(Env, _-Function, Type) :-
    check(Env, Function, Type).

signature(op(Symbol), [int, int], Type) :-
    ( memberchk(Symbol, ["==", "<"]) -> Type = bool ; Type = int ).
signature(tuple(Count), Types, tuple(Types)) :-
    length(Types, Count).
signature(record(Labels), Types, record(Row)) :-
    pairs_keys_values(Row, Labels, Types).
signature(field(Label), [record([Label-Type|_])], Type).

pattern(pvar(X), Type) --> [X-Type].
pattern(ptuple(Parts), tuple(Types)) --> foldl(pattern, Parts, Types).

assume(X-Type, env(Schemes0, Fixed), env(Schemes, [Type|Fixed])) :-
    put_assoc(X, Schemes0, forall([], Type), Schemes).

generalise(X-Type, env(Schemes0, Fixed), env(Schemes, Fixed)) :-
    (   ground(Type)
    ->  Variables = []
    ;   term_variables(Fixed, Kept),
        term_variables(Kept-Type, All),
        append(Kept, Variables, All)
    ),
    put_assoc(X, Schemes0, forall(Variables, Type), Schemes).

% Unification, but for the order of fields.
agree(S, T), ( var(S) ; var(T) ) => unify_with_occurs_check(S, T).
agree((A -> B), (C -> D)) => agree(A, C), agree(B, D).
agree(tuple(Ss), tuple(Ts)) => maplist(agree, Ss, Ts).
agree(record(Row), record(Other)) => agree(Row, Other).
agree([Label-S|Row], Other) => selectchk(Label-T, Other, Rest), agree(Row, Rest), agree(S, T).
agree(S, T) => S == T.

%!  type_text(+Type, -Text:string) is det.

type_text(Type, Text) :-
    types_texts([Type], [Text]).

% The types share the letters of their variables.
types_texts(Types, Texts) :-
    copy_term(Types, Copies),
    numbervars(Copies, 0, _),
    maplist(text, Copies, Texts).

text('$VAR'(Number), Text) =>
    format(string(Capital), "'~p", ['$VAR'(Number)]),
    string_lower(Capital, Text).
text((From -> To), Text) =>
    maplist(text, [From, To], Texts),
    ( From = (_ -> _) -> Format = "(~w) -> ~w" ; Format = "~w -> ~w" ),
    format(string(Text), Format, Texts).
text(tuple(Types), Text) =>
    maplist(text, Types, Texts),
    enclosed("(~w)", ", ", Texts, Text).
text(record(Row), Text) =>
    row_texts(Row, Texts),
    enclosed("{~w}", "; ", Texts, Text).
text(Base, Text) =>
    atom_string(Base, Text).

row_texts([], []).
row_texts('$VAR'(_), [".."]).
row_texts([Label-Type|Row], [Text|Texts]) :-
    text(Type, Shown),
    format(string(Text), "~w : ~w", [Label, Shown]),
    row_texts(Row, Texts).

enclosed(Format, Separator, Texts, Text) :-
    atomic_list_concat(Texts, Separator, Joined),
    format(string(Text), Format, [Joined]).

:- multifile prolog:error_message//1.

prolog:error_message(ml(unbound(Name))) -->
    [ 'The variable ~w is not bound'-[Name] ].
prolog:error_message(ml(mismatch(Expression, Found, Expected))) -->
    { expression_text(Expression, Text),
      types_texts([Found, Expected], Types)
    },
    [ 'Type error: `~w` has type ~w, but ~w is expected'-[Text|Types] ].
