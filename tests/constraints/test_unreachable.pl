:- module(test_unreachable, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/companions').

:- nominal_pred typeof/3, changing/2, stored/2, made/2, frozen/2, apart/1, closed/2.
:- nominal_pred (stored/2, made/2) as generative.
:- dynamic changing/2, held/1.

typeof(G, var(X), T) :- memberchk(X-T, G).
typeof(G, app(M, N), B) :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).
typeof(G, lam(A, x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).
typeof(G, padded(_, x\M), T) :- findall(G-U, typeof([x-unit|G], M, U), [G-T]).

changing(lam(x\M), T) :- x # T, M = var(x).

stored(Store, V) :- x # V, call(Store, x).

made(x, V) :- x # V.

frozen(x\_, G) :- x # G.

apart(V) :- x # V, V = f(_).

store(in_clause, in_clause_back).
store(in_record, in_record_back).
store(nb_setval(test_unreachable), taken).
store(b_setval(test_unreachable), taken).
store(in_global_term, from_global_term).

in_clause(Name) :- assertz(held(f(Name))).
in_clause_back(Name) :- retract(held(f(Name))).
in_record(Name) :- recordz(test_unreachable, f(Name)).
in_record_back(Name) :- recorded(test_unreachable, f(Name), Record), erase(Record).
in_global_term(Name) :- b_setval(test_unreachable, f(Name)).
from_global_term(Name) :- taken(f(Name)).

taken(Value) :-
    nb_getval(test_unreachable, Value),
    nb_delete(test_unreachable).

closed(lam(a\lam(b\var(a))), (A->_->A)).
closed(lam(a\lam(b\app(var(a), var(b)))), ((A->B)->A->B)).
closed(app(lam(a\lam(b\var(a))), lam(c\lam(d\var(d)))), (_->_->A->A)).

:- begin_tests(unreachable).

test(type_of_a_closed_term_is_plain,
     [forall(( closed(Term, Wanted), member(Way, [without_companions, with_companions]) )),
      Type =@= Wanted]) :-
    once(call(Way, typeof([], Term, Type))).
test(type_from_findall_is_plain, [forall(member(Size, [1, 200])), Type =@= (A->_->A)]) :-
    numlist(1, Size, Padding),
    once(typeof([], padded(Padding, c\lam(a\lam(b\var(a)))), Type)).
test(in_debug_mode, Type =@= (A->_->A)) :-
    setup_call_cleanup(set_prolog_flag(debug, true),
                       once(typeof([], lam(a\lam(b\var(a))), Type)),
                       set_prolog_flag(debug, false)).
test(dynamic_clause, Attributed == []) :-
    changing(lam(a\var(a)), T),
    term_attvars(T, Attributed).
test(hidden_variables_go, Attributed == []) :-
    once(typeof([], lam(a\lam(Annotation, b\var(a))), Type)),
    Type = (_->Image->_),
    Image = int,
    Annotation == int,
    term_attvars(Type, Attributed).
test(freshness_of_the_caller_stays, Goals =@= [nominal:(a # Copy)]) :-
    a # V,
    apart(V),
    V = f(Part),
    copy_term(Part, Copy, Goals).
test(links_of_the_caller_stay, Other == f(b)) :-
    a\V ~= b\Other,
    apart(V),
    V = f(a).
test(returned_name_stays, fail) :-
    made(Name, V),
    V = Name.
test(stored_name_stays, [forall(store(Store, Fetch)), fail]) :-
    stored(Store, V),
    assertion(attvar(V)),
    once(call(Fetch, Name)),
    V = Name.
test(name_of_a_delayed_goal_stays, [forall(member(Size, [0, 200])), fail]) :-
    length(Padding, Size),
    freeze(Trigger, made(Name, V)),
    stored(trigger(Trigger, Padding), V),
    V = Name.
test(first_constraint_made_by_a_delayed_goal, fail) :-
    length(Padding, 200),
    freeze(U, made(Name, V)),
    late(U, V, Padding),
    V = Name.
test(delayed_goal_that_takes_the_binder_out, fail) :-
    freeze(T, (T = N\_, G = f(N))),
    frozen(T, G).

:- end_tests(unreachable).

trigger(go, _, _).

:- nominal_pred late/3.

late(x\_, _, _).
