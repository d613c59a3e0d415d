:- module(nominal_tabling, [table_up_to_alpha/1]).
:- use_module('../base/core', [must_be_term/1]).
:- use_module('../constraints/outermost', [enter_call/2, exit_call/1]).
:- use_module('../constraints/residuals', [detached_solved_form/3]).
:- use_module('../base/registry', []).
:- use_module('../toolkit/variant_keys').
:- use_module(stored_goals, [hidden_name_checks/3, storable/3]).
:- autoload('../equivariant/search', [settle/1]).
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
%   Indicator is qualified. Its existing tables are abolished, before it is wrapped:
%   doing that to an undefined predicate drops its wrappers.

table_up_to_alpha(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    (   \+ \+ ( current_table(Module:Variant, _), Variant = Head )
    ->  abolish_table_subgoals(Module:Head)
    ;   true
    ),
    wrap(Module:Head, nominal_answers, evaluate),
    table(Module:Name/Arity),
    wrap(Module:Head, nominal_calls, look_up).

wrap(Module:Head, Name, Action) :-
    Head =.. [Functor|Arguments],
    (   Arguments == []
    ->  true
    ;   \+ \+ wrap_predicate(Module:Head, Name, Inner,
                             call(nominal_tabling:Action, Module:Functor, Inner, Arguments))
    ).

:- public
    look_up/3,
    evaluate/3.

look_up(Predicate, Table, Arguments) :-
    must_be_term(Arguments),
    enter_call(Arguments, Call),
    (   nb_current(nominal_tabling_since, Moment),
        atom(Moment)
    ->  answer(Moment, Table, Arguments)
    ;   now(Moment),
        b_setval(nominal_tabling_since, Moment),
        answer(Moment, Table, Arguments),
        b_setval(nominal_tabling_since, [])
    ),
    (   is_equivariant(Predicate, Arguments)
    ->  settle(Arguments)               % the clauses saw only some of the call's constraints
    ;   true
    ),
    exit_call(Call).

is_equivariant(Module:Name, Arguments) :-
    length(Arguments, Arity),
    nominal_registry:nominal_predicate(Module, Name, Arity, Options),
    memberchk(equivariant, Options).

answer(Moment, Table, Arguments) :-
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
    Answer = key(Plain, Goals, _),
    ( Goals == [] -> Checks = [] ; hidden_name_checks(Plain, Goals, Checks) ),
    key_term(Answer, Names, Values, _),
    Variables = Values,
    maplist(call, Checks).

% tnot/1 enters the table from the side, with the arguments as they are spelled. That table
% only asks the one of their key, so the clauses still run once for all spellings.
evaluate(Module:Name, Clauses, Encoded) :-
    (   last(Encoded, Last),
        nonvar(Last),
        table_arguments(Key, Answer, Encoded)
    ->  b_getval(nominal_tabling_since, Moment),
        copy_term(Key, Own),
        key_term(Own, [], Arguments-Variables, Names),
        with_arguments(Clauses, Arguments, Goal),
        run(Goal, Moment, Variables),
        must_be_term(Variables),
        open_binders_renamed(Variables, Values),
        term_key(storable, Moment, Names, Values, Answer, _)
    ;   copy_term(Encoded, Arguments),
        Goal =.. [Name|Arguments],
        run(Module:Goal, [], [])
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

%   run(:Goal, +Moment, +Variables)
%
%   A goal that needs answers from an incomplete table is stored, and resumed later.
%   SWI-Prolog 9.0 then no longer binds all occurrences of an attributed variable
%   together, so the attributes travel beside their variables. So does the moment: the
%   table that resumes the goal may be one that has none.

run(Goal, Moment, Variables) :-
    reset(Goal, Request, Continuation),
    (   Continuation == 0
    ->  true
    ;   term_attvars(Continuation-Variables, Attributed),
        maplist(get_attrs, Attributed, Attributes),
        maplist(del_attrs, Attributed),
        shift_for_copy(Request),
        maplist(put_attrs, Attributed, Attributes),
        b_setval(nominal_tabling_since, Moment),
        run(Continuation, Moment, Variables)
    ).
