:- module(test_freshness, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).

call_for(Goal, _) :-
    call(Goal).

:- begin_tests(freshness).

test(a_binder_lifts_only_its_own_name, [forall(member(Value-Ok, [a-true, b-false]))]) :-
    a # X, b # X,
    X = a\Y,
    ( Y = Value -> Ok == true ; Ok == false ).
test(many_names_pass_to_many_variables, Allowed == [n7]) :-
    numlist(1, 100, Numbers),
    maplist(atom_concat(n), Numbers, Names),
    foldl([Name, V, V]>>(Name # V), Names, X, X),
    X = f(_, n7\Y),
    findall(Y, member(Y, Names), Allowed).
test(free_under_a_variable_binder_picks_it, N == a) :-
    a # N\f(a).
test(absent_under_a_variable_binder_leaves_it_open) :-
    a # N\f(b),
    N = c.
test(waits_for_a_variable_binder, [forall(member(Binder-Ok, [a-true, b-false]))]) :-
    a # N\X,
    X = f(a, _),
    ( N = Binder -> Ok == true ; Ok == false ).
test(name_variable_beside_an_abstraction, fail) :-
    N # f(a\_, N).
test(name_variable_under_itself, Goals == [nominal:(N # [])]) :-
    N # N\N,
    copy_term(N, N0, Goals),
    del_attrs(N),
    N0 = N.
test(name_variable_bound_to_a_compound, error(type_error(name, f(b)))) :-
    N # a,
    N = f(b).
test(binder_that_no_walk_needs, [forall(member(Goal, [a # a\N\b, N\a ~= N\a,
                                                      swap_names(a, a, N\c, _),
                                                      permute_names([], N\c, _),
                                                      alpha_subst(a, N\b, a, _)])),
                                 error(type_error(name, 1))]) :-
    call(Goal),
    N = 1.
test(empty_list_of_names) :-
    [] # a.
test(repeats_take_no_room, [forall(member(Goal, [(a # X, b # X), [a,b] # f(X)])),
                            true(Size < 1000)]) :-
    length(Times, 2000),
    maplist(call_for(Goal), Times),
    term_size(X, Size),
    X \= a,
    X \= b.
:- end_tests(freshness).
