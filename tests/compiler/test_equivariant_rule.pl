:- module(test_equivariant_rule, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module(library(nominal/equivariant)).
:- use_module('../support/ground_terms', [numbered_names/3]).
:- use_module('../support/programs').

:- hindley_milner:ensure_loaded('../../examples/hindley_milner').

:- nominal_name m, n.
:- nominal_const int.
:- nominal_pred (spec/3, name/1, two/2, opened/2, beside/2, kind/2, both/1, tested/2, typeof/3,
                 beta/2, size/2, binders//1, erased/2, later/2, strip/2) as equivariant.
:- nominal_pred linked/2 as (equivariant, tabled).
:- nominal_pred lookup/3.

spec(mono(T), [], T).
spec(all(a\T), [a|Vs], U) :- spec(T, Vs, U).

name(n).
two(m, n).
opened(x\M, M).
beside(n, here).

kind(x\M, Kind) :- M = var(x), !, Kind = identity.
kind(_, other).

% The first clause leaves constraints that wait, and have no solution.
both(Result) :- swap_names(m, n, [a,c], [b,d]), !, Result = first.
both(second).

tested(A-B, Result) :- ( swap_names(A, B, [a,c], [b,d]) -> Result = then ; Result = else ).

typeof(G, var(X), T)        :- lookup(X, G, T).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

beta(app(lam(x\M), N), R) :- alpha_subst(var(x), N, M, R).

erased(x\M, M) :- alpha_subst(var(x), 0, M, _).

:- nominal_pred (unbound/2, helped/2, all_same/1, replaced/3, instantiated/2) as equivariant.

unbound(A, M) :- alpha_open(A, [x], M).
helped(x\M, N) :- open_at(x\M, x, N).
all_same(Terms) :- maplist([var(n)]>>true, Terms).
instantiated(n, R) :- has_sort(n, name), alpha_instance(x\var(x), var, [var(n)], R).

replaced(closure, x\M, R)   :- maplist(alpha_subst(var(x), 0), [M], [R]).
replaced(lambda, x\M, R)    :- maplist([A, B]>>alpha_subst([var(x)-0], A, B), [M], [R]).
replaced(qualified, x\M, R) :- nominal:alpha_subst(var(x), 0, M, R).

open_at(Abstraction, Name, Body) :- alpha_open(Abstraction, [Name], Body).

later(x\M, Go-R) :- freeze(Go, R = M).

strip(mono(T), T).
strip(all(a\S), T) :- strip(S, T).

scheme(Count, Scheme, Names, Type) :-
    numbered_names(a, Count, Names),
    Type =.. [f, free|Names],
    reverse(Names, InsideOut),
    foldl(quantified, InsideOut, mono(Type), Scheme).

quantified(Name, Body, Scheme) :-
    Scheme = all(Name\Body).

inferences(Goal, Count) :-
    statistics(inferences, Before),
    once(Goal),
    statistics(inferences, After),
    Count is After-Before.

size([], 0).
size([_|Rest], s(N)) :- size(Rest, N).

binders(var(_)) --> [].
binders(lam(x\M)) --> [x], binders(M).

linked(X, Y) :- linked(Y, X).
linked(v(m), w(m, n)).

:- begin_tests(equivariant_resolution).

test(example_4, U-Goals == tvar(b)-[]) :-
    call_residue_vars(spec(all(a\mono(tvar(a))), [b], U), Variables),
    copy_term(Variables, _, Goals).

test(backwards, [nondet, true(S ~== all(c\all(d\mono(f(tvar(c), tvar(d), tvar(e))))))]) :-
    spec(S, [a, b], f(tvar(a), tvar(b), tvar(e))).

test(names_from_the_type, Lists == [[b, a]]) :-
    findall(Names, spec(all(a\all(b\mono(f(a, b)))), Names, f(b, a)), Lists).

test(open_names_stay_general, U == f(A, B, c)) :-
    spec(all(a\all(b\mono(f(a, b, c)))), [A, B], U),
    \+ A = B,
    \+ A = c,
    \+ \+ A-B = b-a.

test(no_capture, fail) :- spec(all(a\mono(f(a, b))), [b], _).
test(any_name) :- name(c), name(n).
test(no_constant, fail) :- ( name(int) ; name(X), X = int ).
test(other_terms_fail, fail) :- ( name(f(a)) ; name(X), X = 1 ; spec(all(a\mono(a)), [[]], _) ).
test(names_are_distinct, fail) :- ( two(a, a) ; two(X, Y), X = Y ).
test(other_atoms_stand_for_themselves, fail) :- ( beside(a, there) ; beside(here, here) ).
test(by_way_of_a_variable) :- opened(a\f(a, c), f(b, c)), \+ opened(a\f(a, c), f(c, c)).
test(grammar_rule) :- phrase(binders(lam(a\lam(b\var(a)))), [b, c]).

test(cut, Kinds == [identity, other]) :-
    findall(Kind, ( member(T, [a\var(a), a\var(b)]), kind(T, Kind) ), Kinds).

test(cut_needs_a_solution, all(Result == [second])) :- both(Result).
test(condition_needs_a_solution, Result == else) :- tested(_, Result).

test(cut_loses_no_case, Bodies == [var(a), var(b)]) :-
    kind(N\Body, identity),
    findall(Body, member(N, [a, b]), Bodies).

test(hidden_name_is_checked_later, fail) :-
    opened(a\S, T),
    S-T = f(b, c)-f(c, b).

test(ordinary_rules_leave_nothing, Types =@= [((A->B)->A->B)-[]]) :-
    findall(Copy-Goals,
            ( typeof([], lam(f\lam(a\app(var(f), var(a)))), Type), copy_term(Type, Copy, Goals) ),
            Types).

test(substitution_does_not_wait, true(R ~== lam(c\var(b)))) :-
    beta(app(lam(a\lam(b\var(a))), var(b)), R).

test(substitution_waits_for_holes_alone, true(R ~== lam(c\f(0, b, 1)))) :-
    beta(app(lam(a\lam(c\f(var(a), H, 1))), 0), R),
    H = b.

test(substitution_loses_no_answer) :-
    erased(a\var(a), var(a)),
    \+ erased(a\f(var(a), b), f(var(b), b)).

test(substitution_leaves_any_name, Names == [a, c]) :-
    findall(N, ( beta(app(lam(a\f(a, b)), 0), f(N, b)), member(N, [a, b, c, int]) ), Names).

test(name_that_a_frozen_goal_holds) :-
    later(a\f(a), Go-R),
    Go-R = go-f(b).

test(prefix_takes_linear_work, [forall(member(Mode, [given, open, hidden])), true(Ratio < 12)]) :-
    findall(Work,
            ( member(Count, [30, 300]),
              scheme(Count, Scheme, Names, _),
              memberchk(Mode-Goal, [ given-spec(Scheme, Names, _), open-spec(Scheme, _, _),
                                     hidden-strip(Scheme, _) ]),
              inferences(Goal, Work)
            ),
            [Small, Large]),
    Ratio is Large/Small.

test(prefix_shows_its_pairs, Goals == Expected) :-
    spec(all(a\all(b\all(c\mono(f(b))))), Names, _),
    copy_term(Names, [a, b, c], Qualified),
    msort(Qualified, Goals),
    Expected = [nominal:(a # int), nominal:(b # int), nominal:(c # b), nominal:(c # int)].

test(prefix_is_whole_for_a_frozen_goal, Seen == [apart]) :-
    freeze(Rest, findall(apart, \+ First = free, Seen)),
    scheme(2, Scheme, _, _),
    spec(Scheme, [First|Rest], _).

test(last_call_stays_one) :-
    once(clause(size([_|_], _), (_, size(_, _)))).

test(tabled) :-
    findall(Y, linked(w(a, b), Y), [v(a)]),
    findall(Y, linked(v(a), Y), [w(a, N)]),
    \+ N = a,
    N = b.

test(sorts, Type == tvar(b)) :-
    with_program([ (:- nominal_type id is name),
                   (:- nominal_type ty ---> unit ; tvar(id)),
                   (:- nominal_type scheme ---> mono(ty) ; all(id\scheme)),
                   (:- nominal_pred spec(scheme, list(id), ty) as equivariant),
                   spec(mono(T), [], T),
                   (spec(all(a\S), [a|Vs], U) :- spec(S, Vs, U))
                 ], M,
                 ( \+ M:spec(all(a\mono(tvar(a))), [unit], _),
                   M:spec(all(a\mono(tvar(a))), [b], Type)
                 )).

test(marked_singletons_draw_no_warning, Messages == []) :-
    load_messages([(:- nominal_pred p/3 as equivariant), "p(x\\_Body, x, _Other) :- !."], Messages).

test(variable_goals_load, Messages == []) :-
    load_messages([ (:- nominal_pred p/2 as equivariant),
                    (p(A, G) :- G = f(y\A), G),
                    (p(x\M, G) :- G, p(M, x))
                  ], Messages).

test(asserted) :-
    with_program([ (:- nominal_pred p/2 as equivariant), (:- dynamic p/2),
                   (add :- alpha_assertz(p(x\T, T)))
                 ], M, ( M:add, M:p(a\f(a), f(b)) )).

test(quick_load_file, Output == "b") :-
    with_directory(Directory,
                   ( directory_file_path(Directory, 'open.pl', Source),
                     directory_file_path(Directory, 'open.qlf', Compiled),
                     write_program(Source, open,
                                   [(:- nominal_pred p/3 as equivariant), p(x\T, x, T)]),
                     run_goal(qcompile(Source), _),
                     delete_file(Source),
                     run_goal((load_files(Compiled), open:p(\(a, a), b, R), write(R)), Output)
                   )).

test(opening_at_a_name_of_the_clause, forall(member(Opens, [unbound, helped]))) :-
    call(Opens, a\f(a, c), f(b, c)),
    \+ call(Opens, a\f(a, c), f(c, c)).

test(sort_and_constructor_are_no_data, forall(member(Name, [var, name]))) :-
    instantiated(Name, var(Name)).

test(lambda_shares_the_names) :-
    all_same([var(a), var(a)]),
    \+ all_same([var(a), var(b)]).

test(substitution_in_any_goal, Results == [f(0, b), f(0, b), f(0, b)]) :-
    findall(Result, replaced(_, a\f(var(a), b), Result), Results).

:- end_tests(equivariant_resolution).

:- begin_tests(hindley_milner_example).

used_twice(pair(app(var(f), num(1)), app(var(f), var(f)))).

test(let_is_polymorphic, true(Scheme ~== all(a\mono(int*(tvar(a)->tvar(a)))))) :-
    used_twice(Body),
    hindley_milner:scheme(let(lam(x\var(x)), f\Body), Scheme).

test(lambda_is_not, fail) :-
    used_twice(Body),
    hindley_milner:scheme(lam(f\Body), _).

test(context_is_not_generalised, true(Scheme ~== all(a\mono(((int->tvar(a))->tvar(a)))))) :-
    hindley_milner:scheme(lam(g\let(var(g), f\app(var(f), num(1)))), Scheme).

test(two_quantifiers, true(Scheme ~== all(a\mono(int*(tvar(a)->int))))) :-
    hindley_milner:scheme(let(lam(x\lam(y\var(x))),
                              k\pair(app(app(var(k), num(1)), num(2)), app(var(k), num(3)))),
                          Scheme).

test(demo, Count == 6) :-
    with_output_to(string(Output), hindley_milner:demo),
    string_lines(Output, Lines),
    length(Lines, Count).

:- end_tests(hindley_milner_example).
