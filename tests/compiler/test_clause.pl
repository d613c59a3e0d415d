:- module(test_clause, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(nominal/compiler/clause)).
:- use_module(library(nominal/compiler/local_names)).

:- nominal_pred (after_a_branch/1, retried/2, failure_driven/1, bound_context/2, escapes/2,
                 explicit/2, written_binder/1) as generative.

after_a_branch(A) :- ( A = x\M -> true ; true ), x # M.
retried(X, Name) :- lists:member(X, [1, 2]), Name = x, x # [].
failure_driven(Same) :- State = s(_), ( nb_setarg(1, State, x), fail ; x # [], arg(1, State, Y) ),
                        ( Y == x -> Same = true ; Same = false ).
bound_context(x\M, G) :- x # G, escapes(M, [k|G]).
escapes(M, G) :- y # G, M = y.
explicit(S, T) :- S ~= T.
written_binder(_\_).

:- nominal_pred later/2, in_each_branch/2, collected/1, leaked/2, opened_twice/2, closures/1,
                lambda/1, grouped/1, plain/2, not_a_condition/1, deep/1.
:- nominal_pred (later/2, in_each_branch/2) as generative.

later(Choice, Name) :- ( Choice = yes, x # [] ; Choice = no ), Name = x.
in_each_branch(Term, Body) :- ( Term = f(x\Body) ; Term = g(x\Body) ).
collected(Names) :- x # [], findall(x, member(_, [1, 2]), Names).
leaked(x\Body, Body) :- x # Body.
opened_twice(x\Body, Other) :- Other = Body, x # Other.
closures(Terms) :- maplist(=(x\x), Terms), call(==, y\y, z\z).
lambda(Terms) :- forall(member(Term, Terms), call([T]>>(T \= x\x), Term)).
grouped(Xs) :- bagof(X, Y^(lists:member(X-Y, [1-(a\a), 2-(b\c)]), Y = c\c), Xs).
plain(S, T) :- system:(S = T).
not_a_condition(X) :- ( ( true -> X = 1 ), true ; X = 2 ).

:- nominal_pred tokens//0, nothing//0, spread/2.

tokens --> [_], nothing, !, tokens.
tokens --> [].
nothing --> [].
spread(S, T) :- call(once, S = T).

deep(a\b\c\d\f(a, d)).

compiled(Source, Clause) :-
    clause_rule(user, Source, [], Rule),
    rule_clause(user, Rule, Clause).

:- begin_tests(local_names).

test(found_by_binding_swapping_and_freshness, Hints == [a, b, c, d, e, f]) :-
    clause_rule(user, (p(a\_, k) :- b # _, swap_names(c, d, _, _), permute_names([e-f], _, _)),
                [unused], rule(_, _, Names)),
    pairs_keys(Names, Hints).
test(goals_and_functors_are_no_names, Rule =@= rule(x(X\X), (x, x:x(X), call(x, X)), [x-X])) :-
    clause_rule(user, (x(x\x) :- x, x:x(x), call(x, x)), [], Rule).
test(sorts_are_no_names, Rule =@= rule(p(id, X\T), has_sort(X\T, id\x\tm), [x-X])) :-
    clause_rule(user, (p(id, x\T) :- has_sort(x\T, id\x\tm)), [], Rule).
test(dict_keys_and_tags_are_no_names, Rule =@= rule(p(x{x:X}), true, [x-X])) :-
    clause_rule(user, p(x{x:x}), [x], Rule).

:- end_tests(local_names).

:- begin_tests(clause).

test(linear_clause_is_left_alone, Clause == Source) :-
    Source = (p(f(X), [Y|_]) :- Z = g(X), !, q(Y, Z)),
    compiled(Source, Clause).
test(name_exists_after_every_branch, all(Choice == [yes, no])) :-
    later(Choice, Name),
    atom(Name).
test(name_is_made_in_each_branch, [forall(member(Term, [f(a\a), g(a\a)])), nondet]) :-
    in_each_branch(Term, Body),
    atom(Body),
    Body \== a.
test(one_name_throughout_a_meta_call) :-
    collected([A, B]),
    A == B.
test(new_name_in_an_opened_body, fail) :-
    leaked(a\a, _).
test(new_name_passed_on_by_an_equation, fail) :-
    opened_twice(a\a, _).
test(new_name_in_a_body_opened_in_a_branch, fail) :-
    after_a_branch(a\a).
test(one_name_for_all_solutions) :-
    findall(Name, retried(_, Name), [A, B]),
    A == B.
test(one_name_for_all_branches, Same == true) :-
    failure_driven(Same).
test(context_that_binds_the_new_name, fail) :-
    length(Others, 30),
    bound_context(A, [A|Others]).
test(explicit_unification_checks_its_terms, error(type_error(name, 1))) :-
    explicit(1\a, _).
test(written_binder_must_stay_a_name, error(type_error(name, 1))) :-
    written_binder(T),
    T = 1\a.
test(goal_as_an_extra_argument) :-
    spread(a\a, b\b).
test(remainder_of_a_ground_input) :-
    numlist(1, 50000, Input),
    phrase(tokens, Input).
test(remainder_has_an_occurs_check, fail) :-
    phrase(nothing, [a, b], _),
    phrase(nothing, [a|Rest], Rest).
test(closures) :-
    closures([a\a, b\b]).
test(lambdas) :-
    lambda([a\b]),
    \+ lambda([a\a]).
test(bagof_gets_no_new_variables, [all(Xs == [[1]])]) :-
    grouped(Xs).
test(system_qualifier_keeps_plain_unification, fail) :-
    plain(a\a, b\b).
test(conditional_in_a_conjunction_cuts_no_alternative, all(X == [1, 2])) :-
    not_a_condition(X).
test(nested_binders) :-
    deep(p\q\q\s\f(p, s)),
    \+ deep(p\p\q\s\f(p, s)).

:- end_tests(clause).

:- nominal_pred output_first/2, after_a_call/2, in_branches/2, guarded_first/3, inside/2, id/2,
                in_meta_call/2.

output_first(g(x\C), g(x\B)) :- id(B, C).
after_a_call(T, R) :- id(T, U), U = g(x\B), R = g(x\B).
in_branches(T, R) :- ( T = f(x\B) -> true ; T = g(x\B) ), R = g(x\B).
guarded_first(G, T, g(x\C)) :- x # G, T = g(x\B), C = B.
inside(g(y\g(x\B)), g(y\g(x\B))).
in_meta_call(g(A), g(B)) :- findall(x\M, once(A = x\M), [B]).
id(X, X).

:- begin_tests(clause_hints).

test(from_the_binder,
     [ forall(member(Goal, [ output_first(Result, T), after_a_call(T, Result),
                             in_branches(T, Result), guarded_first([], T, Result), inside(T, Result),
                             in_meta_call(T, Result)
                           ])),
       Readable == T
     ]) :-
    T = g(elem\g(other\f(elem, other))),
    Goal,
    readable_names(Result, Readable).
test(from_the_clause_if_there_is_none, Readable == g(x\0)) :-
    after_a_call(_, Result),
    Result = g(_\0),
    readable_names(Result, Readable).

:- end_tests(clause_hints).
