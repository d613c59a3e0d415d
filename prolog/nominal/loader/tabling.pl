:- module(nominal_tabling, [table_up_to_alpha/1]).
:- use_module('../base/core', [must_be_term/1]).
:- use_module('../constraints/residuals', [detached/3, detached_solved_form/3]).
:- use_module('../toolkit/variant_keys').
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [last/2]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).

/** <module> Tabling up to alpha

The predicate is tabled by table/1, between two wrappers. The outer one turns a
call into a key (variant_keys.pl), the inner one turns it back and runs the clauses, and
each answer goes the other way. The table sees the arguments of the key, the last
of them replaced by

    '$nominal'(Last, Variables, Goals, Count, Answer)

Answer is the key of the values of Variables. The key of a call has its freshness
constraints and links. Its other constraints stay with the caller, and are woken by
each answer.

The names that count as new are those made since the outermost tabled call began.
They are nobody else's, so no stored clause can tell one from another.
*/

%!  table_up_to_alpha(+Indicator:predicate_indicator) is det.
%   Indicator is qualified. Its existing tables are abolished.

table_up_to_alpha(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    wrap(Module:Head, nominal_answers, evaluate),
    table(Module:Name/Arity),
    wrap(Module:Head, nominal_calls, look_up),
    abolish_table_subgoals(Module:Head).

wrap(Module:Head, Name, Action) :-
    Head =.. [_|Arguments],
    (   Arguments == []
    ->  true
    ;   \+ \+ wrap_predicate(Module:Head, Name, Inner,
                             call(nominal_tabling:Action, Inner, Arguments))
    ).

:- public
    look_up/2,
    evaluate/2.

look_up(Table, Arguments) :-
    must_be_term(Arguments),
    (   nb_current(nominal_tabling_since, Moment),
        atom(Moment)
    ->  look_up(Moment, Table, Arguments)
    ;   now(Moment),
        b_setval(nominal_tabling_since, Moment),
        look_up(Moment, Table, Arguments),
        b_setval(nominal_tabling_since, [])
    ).

look_up(Moment, Table, Arguments) :-
    open_binders_renamed(Arguments, Renamed),
    term_variables(Renamed, Variables),
    term_key(detached_solved_form, Moment, [], Renamed-Variables, Key, Names),
    table_arguments(Key, Answer, Encoded),
    (   Variables == []                 % a ground call is complete at its first answer
    ->  Answer = key([], [], Count),
        length(Names, Count)
    ;   true
    ),
    with_arguments(Table, Encoded, Goal),
    call(Goal),
    key_term(Answer, Names, Values, _),
    Variables = Values.

% tnot/1 enters the table from the side, with the arguments as they are.
evaluate(Clauses, Encoded) :-
    (   last(Encoded, Last),
        nonvar(Last),
        table_arguments(Key, Answer, Encoded)
    ->  b_getval(nominal_tabling_since, Moment),
        copy_term(Key, Own),
        key_term(Own, [], Arguments-Variables, Names),
        with_arguments(Clauses, Arguments, Goal),
        run(Goal, Variables),
        must_be_term(Variables),
        open_binders_renamed(Variables, Values),
        term_key(detached, Moment, Names, Values, Answer, _)
    ;   run(Clauses, [])
    ).

table_arguments(key(Arguments-Variables, Goals, Count), Answer, Encoded) :-
    with_last(Arguments, Last, Encoded, '$nominal'(Last, Variables, Goals, Count, Answer)).

with_last([Last0], Last0, [Last], Last) :-
    !.
with_last([Argument|Arguments0], Last0, [Argument|Arguments], Last) :-
    with_last(Arguments0, Last0, Arguments, Last).

with_arguments(call(Closure0), Arguments, call(Closure)) :-
    compound_name_arity(Closure0, Name, _),
    compound_name_arguments(Closure, Name, Arguments).

%   run(:Goal, +Variables)
%
%   A goal that needs answers from an incomplete table is stored, and resumed later.
%   SWI-Prolog 9.0 then no longer binds all occurrences of an attributed variable
%   together, so the attributes travel beside their variables.

run(Goal, Variables) :-
    reset(Goal, Request, Continuation),
    (   Continuation == 0
    ->  true
    ;   term_attvars(Continuation-Variables, Attributed),
        maplist(get_attrs, Attributed, Attributes),
        maplist(del_attrs, Attributed),
        shift_for_copy(Request),
        maplist(put_attrs, Attributed, Attributes),
        run(Continuation, Variables)
    ).
