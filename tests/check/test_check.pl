:- module(test_check, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(library(nominal/check)).
:- use_module('../support/programs').
:- use_module('../support/subprocess').

:- nominal_type id is name.
:- nominal_type nat ---> z ; s(nat).
:- nominal_type tm ---> var(id) ; app(tm, tm) ; lam(id\tm).
:- nominal_type note ---> ref(id) ; tag(nat) ; both(note, note) ; fn(id\note).
:- nominal_type tree ---> leaf ; node(tree, tree).

:- nominal_pred plus(nat, nat, nat), leq(nat, nat), max(nat, nat, nat), small(nat),
                even(nat), loop(nat), below(nat, nat), count(nat, int), faulty(nat),
                stuck(nat), lookup(id, list(id-T), T), free(tm, id), some_name(id),
                reserved(id), body(tm, tm), any_term(tm), mirror(tree, tree),
                rename(tm, tm), apart(list(id)), rising(list(int)), other(id, id).

plus(z, N, N).
plus(s(M), N, s(K)) :- plus(M, N, K).

leq(z, _).
leq(s(M), s(N)) :- leq(M, N).

max(M, N, K) :- leq(M, N), !, K = N.
max(M, _, M).

small(s(s(s(_)))) :- !, fail.
small(_).

even(z).
even(s(N)) :- \+ even(N).

loop(N) :- loop(N).

below(M, K) :- below(M, N), below(N, K).
below(M, s(M)).

count(z, 0).
count(s(N), K) :- count(N, J), K is J + 1.

faulty(N) :- count(N, K), _ is 1/K.

stuck(_) :- freeze(_, fail).

lookup(X, [Y-A|G], B) :- ( X == Y -> B = A ; lookup(X, G, B) ).

free(var(X), X).
free(app(M, N), X) :- free(M, X) ; free(N, X).
free(lam(y\M), X) :- y # X, free(M, X).

reserved(main).

any_term(_) :- !.

mirror(leaf, leaf).
mirror(node(A, B), node(D, C)) :- mirror(A, C), mirror(B, D).

rising([J, K]) :- J < K.

other(X, Y) :- X \= Y.

apart([]).
apart([X|Xs]) :- X # Xs, apart(Xs).

:- nominal_pred (some_name/1, body/2, rename/2) as generative.

some_name(X) :- X = x, x # [].

body(lam(x\M), M).

rename(app(lam(y\_), N), lam(y\N)).

:- nominal_pred tabled_body(tm, tm) as (tabled, generative).
:- nominal_pred beside(tm, tm) as generative.

tabled_body(lam(x\M), M).

beside(N, app(var(X), N)) :- new_name(X).

:- nominal_pred picks(int, list(id)) as generative.

% Each name could be any of those before it.
picks(K, Names) :- K > 0, x # [], J is K - 1, picks(J, [x|Names]).

plain_even(z).
plain_even(s(s(N))) :- plain_even(N).

special(var(k)).

listed(X), memberchk(X, [j, k]) => true.
listed(_) => fail.

label("main").

starts(Item, [First|_]) => Item == First.
starts(_, _) => fail.

doubled(0, Term, Term).
doubled(K, Term, Big) :- succ(J, K), doubled(J, Term-Term, Big).

without(Items, Unwanted, Rest) :- subtract(Items, Unwanted, Rest).

first(Items, Item) :- once(member(Item, Items)).

same(A, B) :- A == B.

differ(A, B) :- A \= B.

or_else(Item, Default) :- ( nonvar(Item) -> fail ; Item = Default ).

previous(s(M), N) => N = M.
previous(_, _) => fail.

unlike(A, B) => differ(A, B).

is_half(X) :- X =:= 0.5.

one --> [z], !.
one --> [s(_)].

not_zero --> \+ [z], [_].

gives_up :- catch(sleep(1000), _, fail).

unnamed_thread(Thread) :-
    thread_property(Thread, engine(_)),
    \+ thread_property(Thread, alias(_)).

uses_globals(N) :-
    forall(member(Key, [best, case, found, ticks, lane, private]), nb_setval(Key, N)),
    nb_getval(test_check_bound, Bound),
    forbidden(Forbidden),
    N \== Bound,
    N \== Forbidden.

:- thread_local forbidden/1.

% Every variable of Statement is universal.
outcome(Statement, Depth, Options, Outcome) :-
    property_of(Statement, Depth, Property),
    check_properties([Property], [report(none)|Options], [_-Outcome]).

property_of(Statement, Depth, Property) :-
    term_variables(Statement, Variables),
    foldl([V, Name=V, [Name|Names], Names]>>true, Variables, Bindings,
          ['A', 'B', 'C', 'D'], _),
    nominal_check_declarations:statement_property(test_check, p, Depth, Statement,
                                                  Bindings, [], Property).

passed(Statement, Depth, Statistic) :-
    outcome(Statement, Depth, [], passed(Depth, Statistics)),
    memberchk(Statistic, Statistics).

undecided(Statement, Depth, Statistic) :-
    outcome(Statement, Depth, [], undecided(Depth, Statistics)),
    memberchk(Statistic, Statistics).

printed(Statements, Options, Lines) :-
    maplist([Statement-Depth, Property]>>property_of(Statement, Depth, Property),
            Statements, Properties),
    with_output_to(string(Output), check_properties(Properties, Options, _)),
    string_lines(Output, Lines).

% Terms of one size with de Bruijn indices, and free names numbered as they appear.
nameless(1, Bound, Free0, Free) :-
    (   Choices is Bound + Free0,
        between(1, Choices, _),
        Free = Free0
    ;   Free is Free0 + 1
    ).
nameless(Size, Bound, Free0, Free) :-
    Size > 1,
    Rest is Size - 1,
    (   Inner is Bound + 1,
        nameless(Rest, Inner, Free0, Free)
    ;   between(1, Rest, Left),
        Right is Rest - Left,
        nameless(Left, Bound, Free0, Free1),
        nameless(Right, Bound, Free1, Free)
    ).

:- begin_tests(check_finds).

test(smallest, true(M-N-K == z-s(z)-s(z))) :-
    counterexample((plus(M, N, K) => K = M), 5).
test(without_hypotheses, true(N == s(s(s(z))))) :-
    counterexample(leq(N, s(s(z))), 5).
test(beyond_the_depth, fail) :-
    counterexample(leq(_, s(s(z))), 3).
test(old_name, true(X == Y)) :-
    counterexample((has_sort([X, Y], [id]) => X # Y), 1).
test(new_name, true(X \== Y)) :-
    counterexample((has_sort(X, id) => X = Y), 1).
test(local_name_keeps_its_spelling, true(M == var(x))) :-
    counterexample((has_sort(M, tm) => lam(x\M) = lam(y\M)), 2).
test(name_of_no_stated_sort, true(M == var(X))) :-
    counterexample((has_sort(M, tm) => X # M), 1).
test(names_of_no_stated_sort, [forall(member(Statement,
        [ ([X, Y] # M => X = Y), (swap_names(X, Y, M, M) => X = Y), (X\M = Y\M => X = Y),
          (alpha_bind(Names, M, _), Names = [X, Y] => X = Y)
        ]))]) :-
    Statement = (Hypotheses => Conclusion),
    counterexample((has_sort(M, tm), Hypotheses => Conclusion), 3),
    maplist(atom, [X, Y]),
    X \== Y.
test(names_that_are_not_held_apart, true(X == Z)) :-
    counterexample((apart([X, Y]), apart([Y, Z]) => apart([X, Y, Z])), 3).
test(substitution_avoids_capture, true(N == ref(y))) :-
    counterexample(( alpha_subst(ref(x), N, fn(y\both(tag(K), ref(x))), R), x # []
                   => R = fn(y\both(tag(K), N))
                   ), 3).
test(substitution_in_the_conclusion, true(M == ref(x))) :-
    counterexample((has_sort(M, note), x # [] => alpha_subst(ref(x), tag(z), M, M)), 3).
test(name_from_the_program, true(X == main)) :-
    counterexample(\+ reserved(X), 1).
test(name_that_escapes, true(M ~== lam(a\var(a)))) :-
    counterexample((body(M, N), free(N, X) => free(M, X)), 2).
test(made_name_that_escapes, [forall(member(Opening,
        [ alpha_open(B, [_], N), alpha_open(B, _, N), (new_name(Y), B = Y\N),
          with_new_names([Y], N^(B = Y\N)), (new_name(Y), alpha_instance(B, var, [var(Y)], N)),
          tabled_body(lam(B), N)
        ])), true(B ~== a\var(a))]) :-
    counterexample((has_sort([lam(B), N], [tm]), Opening, free(N, X) => free(lam(B), X)), 3).
test(made_name_is_in_no_input, fail) :-
    counterexample((beside(N, app(var(X), _)) => X # N), 3).
test(name_variable_as_binder, true(M \== N)) :-
    counterexample((has_sort(M, tm), lam(y\N) = lam(_\M) => M = N ; fail), 1).
test(swap_of_unknown_names, [forall(member(Statement,
        [ (swap_names(_, _, M, N) => M = N),
          (lam(_\M) = lam(_\N) => M = N),
          (b # M, swap_names(_, b, M, N) => M = N),
          (swap_names(x, y, M, P), swap_names(_, _, P, Q), swap_names(x, y, Q, N) => M = N)
        ])), true(M \== N)]) :-
    Statement = (Hypotheses => Conclusion),
    counterexample((has_sort([M, N], [tm]), Hypotheses => Conclusion), 2).
test(name_known_only_to_a_constraint, true(M ~== lam(b\var(y)))) :-
    counterexample(( free(lam(X\M), y), swap_names(x, y, M, lam(y\N))
                   => free(M, X) ; swap_names(x, y, lam(x\M), lam(y\N))
                   ), 3).
test(cut_in_the_conclusion, true(N == s(s(s(z))))) :-
    counterexample(small(N), 5).
test(case_that_a_cut_would_hide, true(M-N == s(z)-z)) :-
    counterexample((max(M, N, K) => K = N), 4).
test(negation_in_a_hypothesis, true(N == s(s(z)))) :-
    counterexample((even(N) => N = z), 4).
test(arithmetic, true(K == 3)) :-
    counterexample((count(_, K) => K < 3), 6).
test(list_predicate_and_type_parameter, true(G == [a-1, a-0])) :-
    counterexample((member(X-A, G) => lookup(X, G, A)), 4).
test(plain_predicate, true(N == s(s(z)))) :-
    counterexample((plain_even(N) => leq(N, z)), 3).
test(library_goal_in_a_clause_without_sorts, [forall(member(Hypotheses,
        [ without([X], [Y], [W]), (lam(x\var(X)) = lam(y\var(Z)), without([Z], [Y], [W]))
        ])), true(X \== Y)]) :-
    counterexample((has_sort([X, Y, W], [id]), Hypotheses => X = Y), 2).
test(goal_that_tests_its_last_argument, [forall(member(Test,
        [ subset([z], Ns), maplist(plain_even, Ns), call(maplist(plain_even), Ns),
          sub_term(s(z), Ns), starts(s(z), Ns), [s(z)] =@= Ns
        ]))]) :-
    counterexample((has_sort(Ns, [nat]), Test => Ns = [] ; Rest^(Ns = [z|Rest])), 6).
test(goal_that_misjudges_an_unbound_last_argument, [forall(member(Test,
        [ compare(<, z, N), compare(=, s(z), N), ord_seteq([s(z)], [N]), call(differ, z, N),
          maplist([M]>>(M \= z), [N]), maplist([M]>>memberchk(M, [z, s(z)]), [N]),
          phrase(not_zero, [N]), catch(throw(z), z, N \= z), freeze(z, N \= z),
          unlike(z, N), phrase(one, [N])
        ])), true(N == s(z))]) :-
    counterexample((has_sort(N, nat), Test => N = z), 4).
test(conclusion_that_meets_an_unbound_variable, [forall(member(Goal,
        [ (first([z, s(z)], V), V = s(z)), same(V, N), N == V, s(N) ~== s(V), other(V, a),
          (dif(V, z), V = N), (freeze(V, V \= z), V = N), (when(ground(V), V \= z), V = N)
        ])), true(N == z)]) :-
    counterexample((has_sort(N, nat) => V^Goal), 2).
test(hypothesis_that_meets_an_unbound_variable, [forall(member(Goal,
        [ or_else(V, N), (V \== N, V = N), (var(V), V = N)
        ])), true(N == s(z))]) :-
    counterexample((has_sort(N, nat), V^Goal => N = z), 2).
test(sort_in_the_conclusion, true(K == -1)) :-
    counterexample((has_sort(K, int) => has_sort(K, nonneg)), 2).
test(operand_in_a_clause_without_sorts, true(X == 0.5)) :-
    counterexample((has_sort(X, float), is_half(X) => fail), 2).
test(sort_of_a_result, true(N == z)) :-
    counterexample((has_sort(N, nat) => T^(doubled(1, N, T), has_sort(T, nat))), 2).
test(maplist_runs_backwards, true(Ms == [s(z), s(s(z))])) :-
    counterexample((has_sort(Ms, [nat]), maplist(plus(z), Ms, [s(z), s(s(z))]) => fail), 3).
test(name_of_a_constructor, true(Name == s)) :-
    counterexample((has_sort(N-Name, nat-atom), functor(N, Name, 1) => N = z), 2).
test(left_recursive_hypothesis, true(K == s(s(z)))) :-
    counterexample((below(M, K) => K = s(M)), 3).

test(failure_that_old_names_cannot_excuse) :-
    counterexample(picks(20, []), 1).
test(existential, true(N == z)) :-
    counterexample((leq(N, s(z)) => M^plus(s(z), M, N)), 3).
test(existential_inside_a_goal, true(N == z)) :-
    counterexample((leq(N, s(z)) => \+ \+ with_new_names([], (true, M^plus(s(z), M, N)))), 3).
test(variable_of_one_goal, [forall(member(Statement,
        [ \+ findall(M, leq(M, N), [z, s(z)]),
          \+ findall(M, K^plus(M, K, N), [z, s(z)]),
          \+ bagof(M, K^plus(M, K, N), [z, s(z)]),
          \+ setof(M, K^plus(M, K, N), [z, s(z)]),
          aggregate_all(count, (plus(M, K, N), plus(K, M, N)), 1),
          \+ \+ forall(plus(M, K, N), M == K),
          (findall(M, leq(M, N), [z]), findall(M, leq(M, N), [z])),
          maplist([M]>>(M == z), [N])
        ])), true(N == s(z))]) :-
    counterexample((has_sort(N, nat) => Statement), 3).
test(template_in_a_hypothesis, true(N-Ms == s(z)-[z, s(z)])) :-
    counterexample((has_sort(N, nat), findall(M, leq(M, N), Ms) => Ms = [z]), 5).
test(solutions_are_collected_once, [forall(member(Statement,
        [ (free(M, x), x # [] => \+ findall(X, free(lam(x\M), X), [y]), y # []),
          (free(M, x), [x, y] # [], findall(X, free(lam(x\M), X), [y]) => fail)
        ])), true(M == app(var(x), var(y)))]) :-
    counterexample(Statement, 3).
test(goal_that_shares_nothing_is_universal, true(M == s(z))) :-
    counterexample(forall(leq(M, s(z)), leq(M, z)), 3).
test(literal_of_an_ordinary_predicate, [forall(member(Sort-Goal-Expected,
        [ tm-special(X)-var(k), id-listed(X)-j, id-maplist(listed, [X])-j,
          atom-listed(X)-j, string-label(X)-"main", id-memberchk(X, [own])-own
        ])), true(X == Expected)]) :-
    counterexample((has_sort(X, Sort) => \+ Goal), 2).
test(conclusion_that_only_waits, true(Distinct == 4)) :-
    counterexample(( has_sort(Names, list(id)), Names = [A, B, C, D], apart(Names)
                   => [X, Y]^swap_names(X, Y, [A, C], [B, D])
                   ), 5),
    sort(Names, Set),
    length(Set, Distinct).
test(state_of_the_program, [ forall(member(Bound-Forbidden, [s(z)-none, none-s(z)])),
                             cleanup(retractall(test_check:forbidden(_))),
                             true(N == s(z))
                           ]) :-
    nb_setval(test_check_bound, Bound),
    assertz(test_check:forbidden(Forbidden)),
    counterexample((has_sort(N, nat) => uses_globals(N)), 4).
test(any_number_of_binders, true(T ~== a\b\var(a))) :-
    counterexample(( has_sort(T, [id]\tm), alpha_bind([X, Y], var(Z), T), Z # T
                   => Z = Y ; X = Y
                   ), 3).
test(binders_over_a_name, true(T ~== a\a)) :-
    counterexample((has_sort(T, [id]\id), alpha_open(T, Names, X) => Names # X), 3).
test(fresh_list, true(Names-M == [a]-var(a))) :-
    counterexample((has_sort(Names-M, list(id)-tm), Names # [] => Names # M), 3).
test(simultaneous_substitution, true(M-N == var(x)-var(y))) :-
    counterexample(( has_sort([M, N], [tm]), [x, y] # [],
                     alpha_subst([var(x)-var(y), var(y)-var(x)], M, N)
                   => M = N
                   ), 2).
test(instance, true(T ~== a\var(a))) :-
    counterexample(( has_sort(T, [id]\tm), alpha_instance(T, var, [lam(x\var(x))], M)
                   => X^(M = var(X))
                   ), 2).

:- end_tests(check_finds).

:- begin_tests(check_passes).

test(true_properties, [forall(member(Statement,
        [ (plus(M, N, K) => plus(N, M, K)),
          K^plus(M, M, K),
          (max(M, N, K) => leq(M, K)),
          (small(N) => leq(N, s(s(z)))),
          (even(N) => \+ even(s(N))),
          (lookup(X, G, A), lookup(X, G, B) => A = B),
          (x # M, y # M, has_sort(M, tm) => lam(x\M) = lam(y\M)),
          (has_sort([X, Y], [id]) => [P, Q]^swap_names(P, Q, [X], [Y])),
          (has_sort(M, tm) => P^dif(P, M)),
          (free(M, X) => with_new_names([Y], free(lam(Y\M), X)))
        ])), true(Undecided-Vacuous == 0-false)]) :-
    outcome(Statement, 4, [], passed(4, [_, undecided(Undecided), vacuous(Vacuous)])).

test(all_undecided, [forall(member(Statement-Remark,
        [ some_name(_)-lost_answer,
          (leq(N, z) => picks(20, []) ; some_name(main))-lost_answer,
          (leq(N, z) => throw(stuck))-thrown(stuck),
          (leq(N, z), throw(stuck) => N = z)-thrown(stuck),
          (leq(N, z) => stuck(N))-doubtful,
          (has_sort(N, nat), freeze(N, throw(stuck)) => N = z)-thrown(stuck)
        ]))]) :-
    undecided(Statement, 2, remark(Remark)).
test(some_undecided, [forall(member(Statement-Remark,
        [ faulty(_)-error(evaluation_error(_), _),
          (stuck(N) => N = z)-doubtful
        ]))]) :-
    passed(Statement, 2, remark(Remark)).
test(out_of_depth_is_undecided, true(Count == 3)) :-
    undecided(loop(_), 3, undecided(Count)).
test(vacuous, forall(member(Hypotheses, [leq(s(N), N), (even(N), even(s(N)))]))) :-
    passed((Hypotheses => N = z), 4, vacuous(true)).
test(unneeded_terms_are_not_generated, true(Cases == 1)) :-
    passed(free(app(var(X), _), X), 30, cases(Cases)).
test(each_alpha_class_once, true(Cases == Classes)) :-
    passed(any_term(_), 5, cases(Cases)),
    aggregate_all(count, ( between(1, 5, Size), nameless(Size, 0, 0, _) ), Classes).
test(names_held_apart, true(Cases == 6)) :-
    passed((apart(Names) => apart(Names)), 6, cases(Cases)).
test(lost_answers_are_not_enumerated, [forall(member(Statement,
        [ (rename(M, N) => rename(M, N)),
          (has_sort(M, tm), some_name(X) => some_name(X) ; M = app(M, M))
        ])), true(Undecided < 100)]) :-
    outcome(Statement, 7, [], Outcome),
    arg(2, Outcome, Statistics),
    memberchk(undecided(Undecided), Statistics).
test(number_keeps_to_the_depth_of_its_term, true(Cases == 3)) :-
    passed((rising(L) => \+ L = []), 3, cases(Cases)).
test(substitution_leaves_holes, [forall(member(Statement,
        [ (x # M, alpha_subst(ref(x), N, both(M, ref(x)), R) => R = both(M, N)),
          (has_sort([M, N], [note]), x # [] => R^alpha_subst(ref(x), N, M, R))
        ])), true(Cases == 1)]) :-
    passed(Statement, 9, cases(Cases)).
test(result_is_not_generated, [forall(member(Goal,
        [ nth0(1, [z], N), previous(z, N), foldl([_, M, K]>>previous(M, K), [z], z, N),
          maplist([M, K]>>previous(M, K), [z], [N]), include(differ(z), [z], [N]),
          bagof(M, previous(z, M), [N])
        ]))]) :-
    outcome((has_sort(N, nat), Goal => fail), inf, [time_limit(5)], passed(_, _)).
test(hole_in_a_term_without_sort, true(Vacuous == true)) :-
    passed((has_sort(T-N, any-nat), T = f(N), \+ leq(z, N) => fail), 3, vacuous(Vacuous)).
test(finite_search_ends) :-
    passed((plus(M, N, s(z)) => plus(N, M, s(z))), inf, cases(2)).

:- end_tests(check_passes).

:- begin_tests(check_runs).

test(report, true(Lines ==
        [ "Counterexample to p at depth 2:", "    A = s(z)",
          "Passed p to depth 2 (0 cases).",
          "Warning: p: the hypotheses had no solutions, so nothing was tested.",
          "2 properties: 1 passed, 1 refuted."
        ])) :-
    printed([leq(_, z)-5, (leq(s(N), N) => N = z)-2], [], Lines).

% The trees of up to 9 nodes, by the Catalan numbers: enough to need lanes.
test(lanes_share_the_cases, true(Lines == Alone)) :-
    Statements = [(mirror(A, B), mirror(B, C) => A = C)-19, small(_)-5],
    printed(Statements, [threads(1)], Alone),
    memberchk("Passed p to depth 19 (6,918 cases).", Alone),
    printed(Statements, [threads(3)], Lines).

test(expensive_property_hides_no_bug) :-
    printed([(mirror(A, B) => mirror(B, A))-99, small(_)-9], [time_limit(0.2)], Lines),
    Lines = ["Counterexample to p at depth 4:", _, Timeout, _],
    sub_string(Timeout, 0, _, _, "Time limit: p completed depth ").

test(failed_goal, [forall(member(Statement-Goals,
        [ (leq(N, s(z)) => M^(plus(N, N, M), leq(M, s(z)), leq(z, M)))-["leq(s(s(z)), s(z))"],
          (leq(N, s(z)) => N = z ; leq(z, N), leq(N, z))-["s(z) = z", "leq(s(z), z)"]
        ])), true(Shown == Goals)]) :-
    printed([Statement-3], [], [_, "    A = s(z)"|Lines]),
    maplist(string_concat("  This goal fails: "), Shown, Lines).

test(failed_goal_of_astronomical_size) :-
    printed([(leq(N, z) => T^(doubled(40, N, T), T = z))-1], [], [_, _, Line]),
    once(sub_string(Line, _, _, _, "...")).

test(output_that_is_universal, [forall(member(Statement-Count,
        [ (leq(N, z) => plus(N, N, _))-1, (leq(N, z) => leq(_, N), fail)-0, leq(_, z)-0
        ])), true(Found == Count)]) :-
    printed([Statement-3], [], Lines),
    aggregate_all(count, ( member(Line, Lines), string_concat("Note: p: ", _, Line) ), Found).

test(explained, true(Tail = [ "The hypotheses of p hold:", _, _,
                              "The conclusion of p does not:"
                            | _
                            ])) :-
    printed([(leq(N, s(z)) => leq(N, z))-3], [explain(true)], [_, _|Tail]).

test(undecided_is_not_passed, true(Lines ==
        [ "Undecided: no case of p to depth 1 could be decided.",
          "Warning: p: 1 case undecided: a goal threw stuck.",
          "Passed p to depth 1 (1 case).",
          "2 properties: 1 passed, 0 refuted, 1 undecided."
        ])) :-
    printed([(leq(_, z) => throw(stuck))-1, leq(z, _)-1], [], Lines).

test(coverage, [forall(member(Depth-Expected,
        [ 1-["clause 2 of even/1", "clause 2 of leq/2", "clause 1 of small/1"],
          5-["clause 2 of leq/2"]
        ])), true(Unused == Expected)]) :-
    printed([(even(N) => leq(z, N), ( small(N) ; true ))-Depth], [coverage(true)],
            [_, "Coverage: no case used"|Lines]),
    findall(Clause, ( member(Line, Lines), split_string(Line, "(", " ", [Clause, _]) ), Unused).

test(time_limit_interrupts, [ forall(( Threads = 1 ; slow_tests, Threads = 2 )),
                              true(Outcome == timeout(0))
                            ]) :-
    outcome((leq(_, z) => sleep(1000)), 2, [time_limit(0.05), threads(Threads)], Outcome).

test(caught_interrupt_refutes_nothing, true(Outcome == timeout(0))) :-
    outcome((leq(_, z) => gives_up), 2, [time_limit(0.05)], Outcome).

test(error_ends_all_threads, true(After == Before)) :-
    findall(Thread, unnamed_thread(Thread), Before),
    catch(printed([(leq(N, z) => absent(N))-1, (leq(_, z) => sleep(1000))-1], [threads(2)], _),
          error(existence_error(procedure, _), _),
          true),
    findall(Thread, unnamed_thread(Thread), After).

test(bad_input, [forall(member(Goal-Error,
        [ counterexample(leq(_, z), deep)-type_error(_, deep),
          counterexample(leq(_, z), 1, [threads(0)])-type_error(_, 0),
          counterexample(leq(_, z), 1, [limit(1)])-domain_error(check_option, limit(1)),
          counterexample(leq(_, z), 1, [seed(a)])-type_error(integer, a),
          counterexample(leq(_, z), 9, [time_limit(0)])-resource_error(time_limit),
          counterexample(leq(leaf, _), 1)-type_error(nat, leaf),
          counterexample(plain_even(_), 1)-existence_error(sort_of_variable, 'A', _),
          counterexample((leq(N, z) => absent(N)), 1)-existence_error(procedure, _),
          check_property(absent)-existence_error(property, absent)
        ])), throws(error(Error, _))]) :-
    call(Goal).

test(declared, true(Output == "Counterexample to zero at depth 2:\n    N = s(z)\n")) :-
    with_program([ ":- use_module(library(nominal/check)).",
                   ":- nominal_type nat ---> z ; s(nat).",
                   "property(zero, 3), has_sort(N, nat) => N = z.",
                   "property(shape, 3), has_sort(N, nat) => N = z ; N = s(_)."
                 ], Module,
                 ( findall(Name, current_property(Module:Name), [zero, shape]),
                   check_property(Module:shape, [report(problems)]),
                   with_output_to(string(Output), \+ check_property(Module:zero))
                 )).

test(goals_without_arguments, Output == "Counterexample to zero at depth 2:\n    N = s(z)\n") :-
    with_program([ ":- use_module(library(nominal/check)).",
                   ":- nominal_type nat ---> z ; s(nat).",
                   ":- nominal_pred ready/0.",
                   "ready() :- committed().",
                   "committed => true.",
                   "property(zero, 3), ready(), has_sort(N, nat) => N = z."
                 ], Module,
                 with_output_to(string(Output), \+ check_property(Module:zero))).

test(declared_in_a_saved_state, [condition(slow_tests), true(Status-Output == exit(0)-"p")]) :-
    with_directory(Directory,
                   ( maplist(directory_file_path(Directory), [state, 'late.pl'], [State, File]),
                     write_source(File, ["property(p, 1) => true."]),
                     Start = (consult(File), current_property(p), write(p)),
                     run_goal(( use_module(library(nominal/check)),
                                qsave_program(State, [goal(Start), toplevel(halt), autoload(false)])
                              ), _),
                     run_swipl(['-x', State], "", Status, Output)
                   )).

test(ill_sorted_declaration, true(Formal == type_error(int, "a"))) :-
    load_messages([ ":- use_module(library(nominal/check)).",
                    "property(p, 1), has_sort(N, int) => N = \"a\"."
                  ], [2-error(Formal, sort_context(_, property(p)))]).

property(is_a_test, 3), plus(M, z, K) => K = M.

test(property_became_a_test) :-
    plunit:current_test(check_runs, is_a_test, _, _, _).

:- end_tests(check_runs).
