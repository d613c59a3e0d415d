:- module(test_contexts, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal/constraints/contexts)).
:- use_module('../support/scale').

% Contexts grow, shrink, are copied and are bound, beside a plain list of what was told.
act(extend, State0, State) :-
    State0 = state(Old, _, _),
    random_member(Context, [[_|Old], [_|Old], [k|Old], [_, f(_)|Old], [g(Old, _)]]),
    act(grow(Context), State0, State).
act(push, State0, State) :-
    State0 = state(Old, _, _),
    act(grow([_|Old]), State0, State).
act(grow(Context), state(_, Summary0-_, Told), state(Context, Known, [Name-Context|Told])) :-
    Known = summary(Context, _, _)-Summary0,
    new_name(Name),
    fresh_for_context(Name, Known).
act(branch, state(Context, Known, Told0), state(Context, Known, Told)) :-
    act(extend, state(Context, Known, Told0), state(_, _, Told)).
act(tell_some, state(Context, Known, Told), state(Context, Known, [Name-Some|Told])) :-
    include([_]>>maybe(0.9), Context, Some),
    new_name(Name),
    Name # Some.
act(bind_to_a_name, State, State) :-
    State = state(Context, Known, _),
    term_variables(Context, [Variable|_]),
    \+ ( new_name(Name), Variable = f(Name), fresh_for_context(Name, Known) ).
act(bind, State, State) :-
    State = state(Context, _, _),
    term_variables(Context, Variables),
    random_member(Variable, Variables),
    random_member(Variable, [f(_, _), f(_, _), a\_]).
act(alias, State, State) :-
    State = state(Context, _, _),
    term_variables(Context, Variables),
    random_member(X, Variables),
    random_member(X, Variables).
act(copy, State, Copy) :-
    copy_term(State, Copy).
act(undo, State, State) :-
    \+ \+ act(extend, State, _).
act(tell_a_copy, State, State) :-
    copy_term(State, Copy),
    act(extend, Copy, _).

random_act(_, State0, State) :-
    random_member(Act, [extend, extend, extend, extend, tell_some, bind, alias, copy, undo,
                        tell_a_copy, branch, bind_to_a_name]),
    act(Act, State0, State).

holds_exactly(state(Context, _, Told)) :-
    term_variables(Context-Told, Variables),
    forall(( member(Name-Term, Told), member(Variable, Variables) ),
           (   free_of_var(Variable, Term)
           ->  \+ \+ Variable = Name
           ;   Variable \= Name
           )).

cells_after_binders(Count, Cells) :-
    numlist(1, Count, Steps),
    start([], Start),
    foldl([_]>>act(push), Steps, Start, state(Context, _, _)),
    term_size(Context, Cells).

start(Context, state(Context, summary(Context, _, _)-none, [])).

:- begin_tests(contexts).

test(each_variable_has_just_its_own_names, setup(set_random(seed(7)))) :-
    scaled(12, Runs),
    numlist(1, 25, Steps),
    forall(between(1, Runs, _),
           ( length(Context, 20),
             start(Context, Start),
             foldl(random_act, Steps, Start, State),
             holds_exactly(State)
           )).
test(contexts_take_linear_memory, true(Large < 3*Small)) :-
    cells_after_binders(300, Small),
    cells_after_binders(600, Large).

:- end_tests(contexts).
