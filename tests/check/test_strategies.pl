:- module(test_strategies, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(nominal)).
:- use_module(library(nominal/check)).
:- use_module('../support/programs').

% The search by size and at random, and the solutions of a goal.

:- nominal_type id is name.
:- nominal_type nat ---> z ; s(nat).
:- nominal_type tm ---> var(id) ; app(tm, tm) ; lam(id\tm).
:- nominal_type ty ---> base ; fun(ty, ty).

:- nominal_pred typeof(list(id-ty), tm, ty), plus(nat, nat, nat), even(nat), slow(int),
                nodes(tm, int), laboured(tm, int), same(tm, tm), below(nat, nat).

typeof(G, var(X), T)          :- alpha_member(X-T, G).
typeof(G, app(M,N), B)        :- typeof(G, M, fun(A,B)), typeof(G, N, A).
typeof(G, lam(x\M), fun(A,B)) :- x # G, typeof([x-A|G], M, B).

plus(z, N, N).
plus(s(M), N, s(K)) :- plus(M, N, K).

even(z).
even(s(N)) :- \+ even(N).

below(M, K) :- below(M, N), below(N, K).
below(M, s(M)).

nodes(var(_), 1).
nodes(app(M, N), K) :- nodes(M, I), nodes(N, J), K is I + J + 1.
nodes(lam(x\M), K) :- nodes(M, J), K is J + 1.

% The helper's clauses use up any depth that a test could reach.
laboured(M, K) :- slow(300), nodes(M, K).

slow(0).
slow(K) :- K > 0, J is K - 1, slow(J).

same(M, M).

summand(K, M) :- once(plus(M, _, K)).

predecessor(K, N) :- K == s(M), N = M.

first_summand(K, N) :- summand(K, M), N = M.

loop(M, N), M = app(var(_), _) => N = app(N, N).
loop(M, N) => N = M.

:- dynamic seen/1.

note(Term) :-
    readable_names(Term, Readable),
    assertz(seen(Readable)).

% The terms that Goal hands to note/1.
noted(Goal, Terms) :-
    retractall(seen(_)),
    call(Goal),
    findall(Term, seen(Term), Terms).

property(small, inf), laboured(M, _) => K^(nodes(M, K), K < 3).
property(small_typed, 2), typeof([], M, _) => note(M), K^(nodes(M, K), K < 9).
property(large_number, 1), has_sort(K, int) => K < 12.
property(untyped, 1), has_sort(M, tm), M = app(_, _), loop(M, N) => same(N, N).
property(commutes, 2), plus(M, N, K) => plus(N, M, K).

run(Name, Options, Outcome, Lines) :-
    once(nominal_check_declarations:declared(test_strategies, Name, Property)),
    with_output_to(string(Output), check_properties([Property], Options, [_-Outcome])),
    string_lines(Output, Lines).

% Runs Goal in the lanes of one level, on the search for Statement.
in_lanes(Statement, Count, Level, Search, Goal, Tallies) :-
    term_variables(Statement, Variables),
    findall(Name=_, nth1(Name, Variables, _), Numbered),
    maplist([Number=_, Variable, Name=Variable]>>atom_concat('V', Number, Name),
            Numbered, Variables, Bindings),
    nominal_check_declarations:statement_property(test_strategies, p, inf, Statement, Bindings,
                                                  [], Property),
    nominal_check_prepare:with_searches([Property], [], [Search],
        test_strategies:findall(Own, lane_tallies(Count, Level, Goal, Own), Tallies)).

lane_tallies(Count, Level, Goal, Tallies) :-
    between(1, Count, Nth),
    Index is Nth - 1,
    Lane = lane(Index, Count, Level, 1),
    engine_create(Answer, nominal_check_lane:run_lane(Lane, Goal, Answer), Engine),
    engine_post(Engine, order(100_000_000, none, false), First),
    arg(1, First, Tallies),
    engine_destroy(Engine).

has_nine_nodes(M) :-
    nodes(M, 9).

cases_of_seed(Seed, Cases) :-
    Statement = (typeof([], M, _) => note(M), \+ has_nine_nodes(M)),
    noted(in_lanes(Statement, 1, 1, Search,
                   nominal_check_sampling:search_random(Search, [2], Seed), _),
          Cases).

:- begin_tests(check_strategies).

% Lambda terms of five nodes, up to alpha and to a renaming of the free names.
test(each_class_of_a_size_once, [forall(member(Count, [1, 3])), true(Cases-Classes == 52-52)]) :-
    noted(in_lanes((has_sort(M, tm) => note(M)), Count, 5, Search,
                   nominal_check_cases:search_size(Search, []), _),
          Terms),
    length(Terms, Cases),
    alpha_sort(Terms, Set),
    length(Set, Classes).

test(outputs, [forall(member(Hypotheses-Expected,
        [ typeof([], _, _)-[2], typeof(_, _, _)-[3], (nodes(M, _), same(M, _))-[2, 3],
          even(_)-[], (plus(_, _, K), even(K))-[3], (nodes(_, J), J > 99)-[2]
        ])), true(Outputs == Expected)]) :-
    in_lanes((Hypotheses => true), 1, 1, Search, nominal_check_cases:find_outputs(Search),
             [Tallies]),
    get_dict(outputs, Tallies, Outputs).

test(helpers_hide_no_small_case, true(Nodes == 3)) :-
    run(small, [], counterexample(Where, ['M'=M]), [First|_]),
    \+ integer(Where),
    string_concat("Counterexample to small at ", _, First),
    once(nodes(M, Nodes)).

test(finite_depth_is_all, true(Lines == ["Passed large_number to depth 1 (3 cases)."])) :-
    run(large_number, [], passed(1, _), Lines).

test(number_is_shrunk, true(Outcome == counterexample(random(7), ['K'=12]))) :-
    run(large_number, [random(60), seed(7)], Outcome, _).

test(rare_leaves, [forall(member(Statement-Expected,
        [ (has_sort(X, int), X > 100_000 => fail)-100_001,
          (has_sort(X, string) => string_length(X, 1))-""
        ])), true(X == Expected)]) :-
    counterexample(Statement, 1, [random(60)]).

test(term_is_shrunk_and_stays_real, [forall(between(1, 2, Seed)), true(Nodes == 9)]) :-
    run(small_typed, [random(60), seed(Seed)], counterexample(random(Seed), ['M'=M]), _),
    must_have_sort(M, tm),
    once(typeof([], M, _)),
    once(nodes(M, Nodes)).

test(seed_decides_the_cases, true(Again == Cases)) :-
    maplist(cases_of_seed, [5, 5, 6], [Cases, Again, Other]),
    Other \== Cases.

test(threads_change_nothing, [condition(slow_tests), true(Shared == Alone)]) :-
    run(small_typed, [random(60), threads(1)], _, Alone),
    run(small_typed, [random(60), threads(3)], _, Shared).

test(cyclic_output_is_no_case) :-
    run(untyped, [random(0.2)], passed(1, _), _).

test(random_search_ends) :-
    run(commutes, [random(0.1)], passed(2, Statistics), _),
    memberchk(undecided(0), Statistics).

:- end_tests(check_strategies).

:- begin_tests(check_solutions).

test(smallest_first, true(Terms ~== [ lam(x\var(x)), lam(x\lam(y\var(y))), lam(x\lam(y\var(x)))
                                    ])) :-
    findall(M, limit(3, smallest_solution(typeof([], M, _))), Terms).
test(all_and_then_no_more, true(Pairs == [z-s(s(z)), s(z)-s(z), s(s(z))-z])) :-
    findall(M-N, smallest_solution(plus(M, N, s(s(z)))), Pairs).
test(left_recursion, true(K == s(s(z)))) :-
    once(( smallest_solution(below(z, K)), K \== s(z) )).
test(negation, true(Numbers == [z, s(s(z)), s(s(s(s(z))))])) :-
    findall(N, limit(3, smallest_solution(even(N))), Numbers).
test(arithmetic, true(Counts == [1, 2, 3])) :-
    findall(K, limit(3, distinct(K, smallest_solution(nodes(_, K)))), Counts).
test(commitment_to_a_result, true(Numbers == [z])) :-
    findall(N, smallest_solution(first_summand(s(z), N)), Numbers).
test(identity_is_no_unification, true(Pairs == [z-z])) :-
    \+ smallest_solution(predecessor(s(z), _)),
    findall(M-N, smallest_solution((M == N, plus(M, z, z))), Pairs).
test(constraints_of_the_caller, true(M == s(z))) :-
    dif(M, z),
    once(smallest_solution(plus(M, _, _))).
test(nested, true(Pairs == [z-z, s(z)-z, s(z)-s(z)])) :-
    findall(M-N,
            ( smallest_solution(plus(M, _, s(z))), smallest_solution(plus(N, _, M)) ),
            Pairs).

test(random_solutions_are_real_and_of_about_the_size, true(Distinct > 15)) :-
    findall(M, limit(20, random_solution(typeof([], M, fun(base, base)), [size(12), seed(1)])),
            Terms),
    forall(member(M, Terms),
           ( ground(M), typeof([], M, fun(base, base)), nodes(M, K), between(6, 18, K) )),
    alpha_sort(Terms, Set),
    length(Set, Distinct).
test(list_goals_run_backwards, [forall(member(Goal-Expected,
        [ reverse(X, [1, 2, 3])-[3, 2, 1], pairs_keys_values(X, [7], [8])-[7-8],
          (same_length(X, [_, _]), nth0(0, X, 7), nth1(2, X, 8))-[7, 8],
          (pairs_keys(X, [7]), pairs_values(X, [8]))-[7-8]
        ])), true(X == Expected)]) :-
    once(random_solution(Goal, [size(0), seed(1)])).
test(seed, true(M ~== N)) :-
    once(random_solution(typeof([], M, _), [seed(3)])),
    once(random_solution(typeof([], N, _), [seed(3)])).
test(size_that_no_solution_has, true(M == z)) :-
    once(random_solution(plus(M, z, z), [])).
test(no_solution, fail) :-
    random_solution(plus(s(_), _, z), []).

test(bad_input, [forall(member(Goal-Error,
        [ smallest_solution(_)-instantiation_error,
          smallest_solution(_ is 1/0)-evaluation_error(_),
          smallest_solution(absent(_))-existence_error(procedure, _),
          random_solution(even(_), [size(a)])-type_error(_, a),
          random_solution(even(_), [depth(1)])-domain_error(_, depth(1))
        ])), throws(error(Error, _))]) :-
    call(Goal).

:- end_tests(check_solutions).
