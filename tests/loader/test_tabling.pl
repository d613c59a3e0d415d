:- module(test_tabling, []).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module('../support/programs', [write_program/3]).
:- use_module('../support/random_problems').
:- use_module('../support/subprocess').
:- use_module('../support/trials').

:- state_space_example:ensure_loaded('../../examples/state_space').

:- nominal_pred step/2, lookup/3.
:- nominal_pred (reduces/2, typeof/3, counted/1, same/2, swapped/2, guarded/1, unlike/1, linked/2,
                 related/2, stored/1, sum//0, wins/1, nothing/0, ticket/1) as tabled.
:- nominal_pred (invented/1, chain/2) as (tabled, generative).
:- nominal_pred (opened/3, name_or_term/1, hiding/2, exchanged/2) as (tabled, equivariant).
:- nominal_pred move/2, (winning/1, nominal_half/1) as tabled.
:- table plain_half/0.
:- dynamic stored/1, edge/2, calls/1.

step(app(lam(x\B),A), R)    :- alpha_subst(var(x), A, B, R).
step(app(M,N), app(M1,N))   :- step(M, M1).
step(app(M,N), app(M,N1))   :- step(N, N1).
step(lam(x\M), lam(x\M1))   :- step(M, M1).

reduces(M, M).
reduces(M, N) :- reduces(M, L), step(L, N).

typeof(G, var(X), T)        :- lookup(X, G, T).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

counted(_) :- assertz(calls(once)).

same(X, X).

swapped(X, X).
swapped(X, Z) :- exchange(Y, Z), swapped(X, Y).

guarded(f(X)) :- keep_out(X).
guarded(X) :- guarded(X).

unlike(X) :- dif(X, x\x).
unlike(X) :- system:freeze(X, X \== 1), unlike(X).

linked(lam(x\M), lam(x\N)) :- linked(M, N).
linked(var(X), ref(X)).

related(X, Y) :- edge(X, Y).
related(X, Z) :- related(X, Y), edge(Y, Z).

sum --> sum, [+], [x\x].
sum --> [x\x].

wins(X) :- edge(X, Y), tnot(wins(Y)).

nothing :- nothing.

ticket(N) :- new_name(N).
ticket(N) :- ticket(_), new_name(N).

invented(pair(x,y)) :- x # y, y # x.
invented(pair(x,Y)) :- invented(pair(Y,_)), x # Y.

chain(X, X).
chain(X, Z) :- x # X, chain(x, Z).

opened(x\M, x, M).
opened(T, X, M) :- opened(T, X, M).

name_or_term(X) :- X = x, x # [].
name_or_term(f(_)).

hiding(y\y\A, B) :- swap_names(x, y, A, B).

exchanged(A, B) :- swap_names(A, B, a, c).

move(l(x\on(x)), l(x\off(x))).
move(l(x\off(x)), l(x\on(x))).
move(l(x\last(x)), l(x\end(x))).

winning(S) :- move(S, T), tnot(winning(T)).

plain_half :- nominal_half(start).

nominal_half(start) :- ( plain_half ; true ), x # [], nominal_half(held(x)).
nominal_half(held(_)) :- assertz(calls(once)).

exchange(X, Y) :- swap_names(a, b, X, Y).
keep_out(X) :- a # X.

forget_calls :-
    retractall(calls(_)).

with_edges(Edges) :-
    abolish_all_tables,
    retractall(edge(_, _)),
    forall(member(From-To, Edges), alpha_assertz(edge(From, To))).

random_graph(Nodes-Edges) :-
    length(Nodes, 4),
    maplist(random_term(pool([a,b], []), 1), Nodes),
    findall(From-To,
            ( between(1, 6, _),
              maplist(random_respelling(Nodes), [From, To])
            ),
            Edges).

random_respelling(Nodes, Term) :-
    random_member(Node, Nodes),
    lookalike(pool([a,b], []), Node, Term).

check_closure([Start|_]-Edges, Outcome) :-
    with_edges(Edges),
    findall(Form, (related(Start, To), alpha_canonical(To, Form)), Found),
    findall(Pair, (member(Edge, Edges), alpha_canonical(Edge, Pair)), Pairs),
    alpha_canonical(Start, Root),
    vertices_edges_to_ugraph([Root], Pairs, Graph),
    transitive_closure(Graph, Closure),
    memberchk(Root-Expected, Closure),
    msort(Found, Expected),
    truth(Expected = [_,_|_], Outcome).

% Going through a table changes no solution of a constrained goal.
random_round_trip(Goal-S-T-(Chosen ~= Values)) :-
    random_problem(tree, problem(Pool, [Goal|_])),
    random_term(Pool, 3, S),
    lookalike(Pool, S, T),
    Pool = pool(Names, Variables),
    random_subseq(Variables, Chosen, _),
    same_length(Chosen, Values),
    maplist(random_term(pool(Names, []), 0), Values).

check_round_trip(Goal-S-T-Probe, Outcome) :-
    (   Goal = (X = Y)
    ->  Post = (X ~= Y)
    ;   Post = Goal
    ),
    truth(( Post, S ~= T, Probe ), Outcome),
    truth(( Post, same(S, T), S ~== T, Probe ), Outcome).

program(":- use_module(library(nominal)).
         :- nominal_pred p/1 as tabled.
         p(x\\x).
         p(y\\y).
         p(X) :- p(X).
         :- nominal_pred d/1.
         :- dynamic d/1.
         d(x\\x).
         main :- aggregate_all(count, p(_), N), write(N), alpha_clause(d(a\\a), B), write(B).
        ").

well_founded(Goal, Truth) :-
    (   call_delays(Goal, Condition)
    ->  ( Condition == true -> Truth = true ; Truth = undefined )
    ;   Truth = false
    ).

% subset/2 is also the name of a library predicate, which must not be loaded in its place.
directive_answers(File, Name, Answers) :-
    write_program(File, tabled_directive,
                  [ (:- nominal_pred subset/2 as tabled),
                    subset(a, a), subset(a, a), subset(a, Name),
                    (:- findall(X, subset(a, X), Xs), nb_setval(tabled_directive, Xs))
                  ]),
    load_files(File, [if(true)]),
    nb_getval(tabled_directive, Unsorted),
    msort(Unsorted, Answers).

goal_output(Format, Arguments, Output) :-
    format(atom(Goal), Format, Arguments),
    run_swipl(['-q', '-g', Goal, '-t', halt], "", _, Output).

:- begin_tests(tabling, [cleanup(abolish_all_tables)]).

test(left_recursion_on_a_loop, Count == 2) :-
    Omega = app(lam(a\app(var(a),var(a))), lam(b\app(var(b),var(b)))),
    aggregate_all(count, reduces(lam(c\app(lam(d\var(d)), Omega)), _), Count).

test(calls_are_identified, Count == 3) :-
    forget_calls,
    forall(member(T, [a\a, b\b, a\b, c\b]), counted(T)),
    forall(member(T, [a\X, b\X]), ( a # X, b # X, counted(T) )),
    aggregate_all(count, calls(_), Count).

test(abolishing, [forall(member(Goal, [ abolish_all_tables, abolish_module_tables(test_tabling),
                                        abolish_table_subgoals(counted(_)) ])),
                  Count == 1]) :-
    counted(1),
    forget_calls,
    call(Goal),
    counted(1),
    aggregate_all(count, calls(_), Count).

test(types, Types =@= [((A->B)->A->B)]) :-
    findall(Plain, ( typeof([], lam(f\lam(a\app(var(f),var(a)))), Type), copy_term_nat(Type, Plain) ),
            Types).

test(binder_above_a_variable, Bodies == [ref(b)]) :-
    findall(N, linked(lam(a\var(a)), lam(b\N)), Bodies).

test(links_in_answers, Images == [a, b]) :-
    findall(Y, ( swapped(X, Y), X = a ), Found),
    msort(Found, Images).

test(freshness_in_answers, Goals = [[_:(a # _)]]) :-
    findall(Residual, ( guarded(X), copy_term(X, _, Residual) ), Goals).

test(waiting_goals_in_answers, Counts == [0, 1, 2]) :-
    findall(Count,
            ( member(Value, [a\a, 1, 2]),
              aggregate_all(count, ( unlike(X), X = Value ), Count)
            ),
            Counts).

test(constraints_on_calls, [forall(member(Goal, [b # Y, alpha_dif(Y, b), freeze(Y, Y \== b)])),
                            Reached == [c]]) :-
    with_edges([a-b, b-c]),
    findall(Y, ( Goal, related(a, Y) ), Reached).

test(escaping_names_are_new_at_each_use, Count == 4) :-
    findall(T, invented(T), [First]),
    findall(T, invented(T), [Second]),
    free_names(First-Second, Names),
    length(Names, Count).

test(new_names_in_calls, Kinds == [false, true]) :-
    findall(Kind, ( chain(a, Z), truth(Z == a, Kind) ), Found),
    msort(Found, Kinds).

test(requested_names_are_new_too) :-
    findall(N, ticket(N), [First]),
    findall(N, ticket(N), [Second]),
    First \== Second.

test(older_generated_names_stand_for_themselves, Reached == [B]) :-
    maplist(new_name, [A, B]),
    with_edges([A-B]),
    findall(To, related(A, To), Reached),
    \+ related(B, _).

test(equivariant, Bodies == [f(b), f(b)]) :-
    findall(M, ( opened(a\f(a), b, M) ; opened(a\f(a), X, M), X = b ), Bodies).

test(grammar) :-
    phrase(sum, [a\a, +, b\b, +, c\c]).

test(negation, Winners == [b]) :-
    with_edges([a-b, b-c]),
    findall(X, wins(X), Winners).

test(negation_up_to_alpha,
     [ forall(member(State/Expected,
                     [on/(undefined-undefined), last/(true-false), end/(false-true)])),
       Positive-Negative == Expected
     ]) :-
    Body =.. [State, a],
    abolish_all_tables,
    well_founded(tnot(winning(l(a\Body))), Negative),
    abolish_all_tables,
    well_founded(winning(l(a\Body)), Positive).

test(new_names_after_a_plain_table_resumes, Count == 1) :-
    abolish_all_tables,
    forget_calls,
    plain_half,
    aggregate_all(count, calls(_), Count).

test(other_terms_do_not_match_a_name, Found == [f(0)]) :-
    findall(X, ( name_or_term(X), X = f(0) ), Found).

test(hidden_name_is_checked_later, Names == [b]) :-
    findall(N, ( hiding(b\c\N\v(a), c\v(a)), member(N, [a, b]) ), Names).

test(answer_is_checked_against_the_call, fail) :-
    swap_names(A, B, b, d),
    exchanged(A, B).

test(tabled_for_its_own_directives, Found == [[a, b], [a, c]]) :-
    with_text_file(pl, "", File,
                   maplist(directive_answers(File), [b, c], Found)).

test(no_arguments, fail) :-
    nothing.

test(dynamic_and_tabled, Count == 1) :-
    alpha_assertz(stored(a\a)),
    alpha_assertz((stored(b\X) :- stored(b\X))),
    aggregate_all(count, stored(_), Count).

test(closure_agrees_with_ugraphs, Common == [false, true]) :-
    trials(1, 60, random_graph, check_closure, Outcomes),
    pairs_keys(Outcomes, Common).

test(tables_keep_constraints, Common == [false, true]) :-
    trials(2, 150, random_round_trip, check_round_trip, Outcomes),
    pairs_keys(Outcomes, Common).

test(reloading_and_quick_load_file, Outputs == ["1true1true", "1true"]) :-
    Outputs = [Reloaded, Compiled],
    program(Text),
    with_text_file(pl, Text, File,
                   goal_output("qcompile(~q), main, consult(~q), main", [File, File], Reloaded)),
    file_name_extension(Base, pl, File),
    file_name_extension(Base, qlf, Quick),
    call_cleanup(goal_output("load_files(~q), main", [Quick], Compiled), delete_file(Quick)).

:- end_tests(tabling).

:- begin_tests(state_space_example).

test(counts, Summary == "5 states, 10 transitions") :-
    with_output_to(string(Output), state_space_example:demo),
    string_lines(Output, [Summary|_]).

:- end_tests(state_space_example).
