:- module(test_random_locality, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module(library(nominal/locality)).
:- use_module('../support/ground_terms').
:- use_module('../support/reference', [reference_permute/3]).
:- use_module('../support/trials').

/** <module> Locality with name variables, against brute force

Goals and bindings come in a random order, and half of the time the constraints are
replayed from their residual goals on the way. Neither may change the truth.
*/

random_problem(problem([N, M], [X, Y], Goals)) :-
    Names = [a, b, N, M],
    random_tree(2, Names, [f/2, g/1, bind(Names), bind(Names)], Skeleton),
    maplist(varied(Names, [X, Y]), [Skeleton, Skeleton], [S, T]),
    random_tree(2, [X, Y|Names], [f/2, bind(Names), nu(Names)], U),
    random_member(A, Names),
    copy_term([N, M, X, Y]-T, [a, c, 0, b]-Ground),
    random_member(Goals, [ [nu_unify(S, T)], [nu_unify(S, T)], [nu_local(A, U)], [nu_fresh(A, U)],
                           [nu_unify(S, T), nu_fresh(A, X)], [nu_unify(S, T), nu_local(A, X)],
                           [nu_unify(A\X, b\U)], [nu_fresh(A, X), nu_unify(X, U)],
                           [nu_unify(A\X, M\Y), nu_unify(X, U)], [nu_match(S, Ground)]
                         ]).

varied(Names, Holes, Term, Varied) :-
    (   maybe(0.2)
    ->  random_member(Body, Holes)
    ;   var(Term)
    ->  Body = Term
    ;   Term = Binder\Inner
    ->  random_member(Other, Names),
        reference_permute([Binder-Other], Inner, Swapped),
        varied(Names, Holes, Swapped, VariedInner),
        Body = Other\VariedInner
    ;   Term =.. [Functor|Arguments],
        maplist(varied(Names, Holes), Arguments, VariedArguments),
        Body =.. [Functor|VariedArguments]
    ),
    (   maybe(0.3)
    ->  random_subseq(Names, Listed, _),
        Varied = nu(Listed, Body)
    ;   Varied = Body
    ).

valuation(problem(Names, Holes, _)) :-
    maplist(one_of([a, b, c]), Names),
    maplist(one_of([0, a, b, nu([a], a), nu([b], b), nu([a], 0), nu([c], g(a))]), Holes).

one_of(Values, Value) :-
    member(Value, Values).

% Solutions are rare, so they are sought out.
check_problem(Problem, Outcome) :-
    findall(Truth-Problem,
            ( valuation(Problem), maybe(0.2), truth(holds(Problem), Truth) ),
            Valuations),
    random_permutation(Valuations, Shuffled),
    forall(( member(Truth, [true, false]), limit(4, member(Truth-Instance, Shuffled)) ),
           check_instance(Problem, Instance, Truth)),
    truth(memberchk(true-_, Valuations), Outcome).

check_instance(problem(Names, Holes, Goals), problem(NameValues, HoleValues, _), Expected) :-
    maplist(equation, Names, NameValues, NameBindings),
    maplist(equation, Holes, HoleValues, HoleBindings),
    random_member(Replay, [[], [replay]]),
    append([Goals, NameBindings, HoleBindings, Replay], Unordered),
    random_permutation(Unordered, Steps),
    truth(catch((maplist(#, Names, [[], []]), run(Steps)), error(type_error(name, _), _), fail),
          Found),
    expect(Found == Expected, steps(Steps, expected(Expected))).

equation(Variable, Value, nu_unify(Variable, Value)).

run([]).
run([replay|Steps]) :-
    !,
    copy_term(Steps, Copy, Goals),
    maplist(call, Goals),
    run(Copy).
run([Goal|Steps]) :-
    call(Goal),
    run(Steps).

holds(problem(_, _, Goals)) :-
    maplist(holds, Goals).
holds(nu_unify(S, T)) :-
    nu_de_bruijn(S, Form),
    nu_de_bruijn(T, Other),
    Form == Other.
holds(nu_match(S, T)) :-
    holds(nu_unify(S, T)).
holds(nu_local(Name, Term)) :-
    nu_de_bruijn(Term, Form),
    \+ is_exposed_in(Name, Form).
holds(nu_fresh(Name, Term)) :-
    nu_de_bruijn(Term, Form),
    \+ is_free_in(Name, Form).

:- begin_tests(random_locality).

test(order_of_binding_is_immaterial, Common == [false, true]) :-
    trials(1, 60, random_problem, check_problem, Outcomes),
    common_outcomes(Outcomes, Common).

:- end_tests(random_locality).
