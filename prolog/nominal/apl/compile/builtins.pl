:- module(nominal_apl_builtins,
          [ apl_apply/2,                % +Operation, ?Value
            apl_suspend/2,              % +Operation, ?Term
            apl_value/2,                % +Term, -Value
            apl_rand/2                  % +Bound, ?Integer
          ]).
:- encoding(utf8).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module('../../../nominal').
:- set_prolog_flag(optimise, true).

/** <module> αProlog's built-in operations at run time

Only `is` evaluates. Anywhere else an operation such as `1 + 2` stays a term,
here 'Prelude.+'(1, 2), which a later `is` may find inside a variable's value.
*/

% Until a term has been suspended, `is` need not search values for one.
:- dynamic any_suspended/0.

% The caller is a program's module, whose constants a new name must avoid.
:- module_transparent apl_apply/2, apl_value/2.

%!  apl_suspend(+Operation:callable, ?Term) is semidet.
%
%   Term is Operation, not evaluated.

apl_suspend(Operation, Term) :-
    ( any_suspended -> true ; assertz(any_suspended) ),
    Term ~= Operation.

%!  apl_value(+Term, -Value) is det.
%
%   Value is Term with all its operations applied.
%
%   @error instantiation_error unless Term is ground.

apl_value(Term, Value) :-
    (   integer(Term)
    ->  Value = Term
    ;   \+ ground(Term)
    ->  throw(error(instantiation_error, context(_, 'what `is` evaluates must be ground')))
    ;   any_suspended
    ->  context_module(Module),
        evaluated(Module, Term, Value)
    ;   Value = Term
    ).

evaluated(Module, Term, Value) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Functor, Arguments),
        maplist(evaluated(Module), Arguments, Values),
        compound_name_arguments(Operation, Functor, Values),
        applied(Operation, Module, Value)
    ;   Value = Term
    ).

%!  apl_apply(+Operation:callable, ?Value) is semidet.
%
%   Apply Operation to its arguments, which are values. A constructor is its own
%   value.

apl_apply(Operation, Value) :-
    context_module(Module),
    applied(Operation, Module, Result),
    ( compound(Value) -> Value ~= Result ; Value = Result ).

applied(Operation, Module, Value) :-
    (   operation(Operation, Result)
    ->  Value = Result
    ;   Operation = 'Name.from_string'(Characters)
    ->  atomic_list_concat(Characters, Text),
        (   nominal_registry:constant(Module, Text)
        ->  atom_concat(Text, '$0', Value)
        ;   Value = Text
        )
    ;   Value = Operation
    ).

operation('Prelude.+'(A, B), C) :- integers(A, B), C is A + B.
operation('Prelude.-'(A, B), C) :- integers(A, B), C is A - B.
operation('Prelude.*'(A, B), C) :- integers(A, B), C is A * B.
operation('Prelude.div'(A, B), C) :- integers(A, B), C is A // B.
operation('Prelude.min'(A, B), C) :- integers(A, B), C is min(A, B).
operation('Prelude.max'(A, B), C) :- integers(A, B), C is max(A, B).
operation('Prelude.random'(A), B) :- must_be(positive_integer, A), B is random(A).
operation('Prelude.<'(A, B), C) :- integers(A, B), ( A < B -> C = true ; C = false ).
operation('Prelude.<='(A, B), C) :- integers(A, B), ( A =< B -> C = true ; C = false ).
operation('Prelude.>'(A, B), C) :- operation('Prelude.<'(B, A), C).
operation('Prelude.>='(A, B), C) :- operation('Prelude.<='(B, A), C).
operation('Prelude.&&'(A, B), C) :- ( A == true -> C = B ; C = false ).
operation('Prelude.||'(A, B), C) :- ( A == true -> C = true ; C = B ).
operation('Prelude.neg'(A), B) :- ( A == true -> B = false ; B = true ).
operation('Prelude.mk_abs'(Name, Body), Abstraction) :-
    must_be(atom, Name),
    Abstraction = Name\Body.
operation('Prelude.split_abs'(Abstraction), (Name, Body)) :-
    Abstraction = Name\Body.
operation('Prelude.{}'(Term, New, Old), Result) :-
    alpha_subst(Old, New, Term, Result).
operation('Name.lt'(A, B), C) :-
    ( A @< B -> C = true ; C = false ).
operation('Name.names'(A, B), C) :-
    compare(Order, A, B),
    memberchk(Order-C, [(<)-(-1), (=)-0, (>)-1]).
operation('Name.to_string'(Name), Characters) :-
    must_be(atom, Name),
    (   sub_atom(Name, _, _, _, $)
    ->  Text = Name
    ;   atom_concat(Name, '$0', Text)
    ),
    atom_chars(Text, Atoms),
    maplist(atom_string, Atoms, Characters).

% A constant that a program declares as an `int` must not evaluate, as `pi` would.
integers(A, B) :-
    (   integer(A), integer(B)
    ->  true
    ;   must_be(integer, A),
        must_be(integer, B)
    ).

%!  apl_rand(+Bound, ?Integer:integer) is semidet.
%
%   Integer is drawn at random from 0 up to, but not including, Bound.

apl_rand(Bound, Integer) :-
    apl_value(Bound, Value),
    apl_apply('Prelude.random'(Value), Integer).
