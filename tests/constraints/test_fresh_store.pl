:- module(test_fresh_store, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal/constraints/freshness), [fresh_new_name/2]).
:- use_module('../support/scale').

% Contexts grow, shrink, are copied and are bound, beside a plain list of what was told.
act(extend, Context0-Told, Context-[Name-Context|Told]) :-
    Context = [_|Context0],
    new_name(Name),
    fresh_new_name(Name, Context).
act(tell_some, Context-Told, Context-[Name-Some|Told]) :-
    include([_]>>maybe(0.9), Context, Some),
    new_name(Name),
    Name # Some.
act(bind, Context-Told, Context-Told) :-
    term_variables(Context, Variables),
    random_member(Variable, Variables),
    Variable = f(_, _).
act(alias, Context-Told, Context-Told) :-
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
                        tell_a_copy]),
    act(Act, State0, State).

holds_exactly(Context-Told) :-
    term_variables(Context, Variables),
    forall(( member(Name-Term, Told), member(Variable, Variables) ),
           (   free_of_var(Variable, Term)
           ->  \+ \+ Variable = Name
           ;   Variable \= Name
           )).

cells_after_binders(Count, Cells) :-
    numlist(1, Count, Steps),
    foldl([_]>>act(extend), Steps, []-[], Context-_),
    maplist([Variable, Attributes]>>get_attrs(Variable, Attributes), Context, All),
    term_size(All, Cells).

:- begin_tests(fresh_groups).

test(each_variable_has_just_its_own_names, setup(set_random(seed(7)))) :-
    scaled(12, Runs),
    numlist(1, 25, Steps),
    forall(between(1, Runs, _),
           ( length(Context, 20),
             foldl(random_act, Steps, Context-[], State),
             holds_exactly(State)
           )).
test(contexts_take_linear_memory, true(Large < 3*Small)) :-
    cells_after_binders(300, Small),
    cells_after_binders(600, Large).

:- end_tests(fresh_groups).
