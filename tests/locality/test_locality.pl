:- module(test_locality, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(nominal)).
:- use_module(library(nominal/locality)).
:- use_module('../support/ground_terms').
:- use_module('../support/programs', [run_goal/2]).
:- use_module('../support/reference', [reference_permute/3]).
:- use_module('../support/subprocess', [with_text_file/4]).
:- use_module('../support/trials').

:- nominal_pred is_private/1.

is_private(x\Process) :-
    x @ Process.

residual(Term, Copy-Goals) :-
    copy_term(Term, Copy, Qualified),
    maplist([_:Goal, Goal]>>true, Qualified, Goals).

:- begin_tests(locality).

test(local, forall(member(T, [b, 1, a\a, nu([a], f(a)), nu([b], f(nu([a], a))), t{a:b}]))) :-
    a @ T.

test(not_local, [forall(member(T, [a, b\a, nu([b], f(a)), f(nu([a], a), a)])), fail]) :-
    a @ T.

test(waits_for_a_variable, Values == [b, nu([a], a)]) :-
    a @ f(X),
    findall(X, member(X, [a, b, g(a), nu([a], a)]), Values).

test(follows_a_link, Values == [a, nu([b], b)]) :-
    a @ X,
    swap_names(a, b, X, Y),
    findall(Y, member(Y, [a, b, nu([a], b), nu([b], b)]), Values).

test(name_variable, Names == [a, c]) :-
    N @ f(nu([a], a), b),
    \+ M @ f(M),
    findall(N, member(N, [a, b, c]), Names).

test(name_variable_in_the_list, Names == [a]) :-
    a @ nu([N], a),
    findall(N, member(N, [a, b]), Names).

test(in_a_nominal_clause) :-
    is_private(a\nu([a], out(a))),
    \+ is_private(a\out(a)).

test(as_a_closure) :-
    maplist(@(a), [b, nu([a], a)]),
    \+ maplist(@(a), [a]).

test(built_in_still_calls_in_a_module, Module == lists) :-
    context_module(Module) @ lists.

test(built_in_next_door, Output == "plain") :-
    with_text_file(pl, ":- module(plain, []). in(G, M) :- @(G, M). hidden(T) :- a @ T.", File,
                   run_goal(( use_module(library(nominal/locality)), use_module(File),
                              plain:in(context_module(Module), plain), \+ plain:hidden(a),
                              write(Module)
                            ), Output)).

test(goal_as_data_gets_advice, true(sub_string(Text, _, _, _, "nu_local(Name, Term)"))) :-
    Goal =.. [@, a, f(b)],
    catch(Goal, Error, true),
    phrase(prolog:translate_message(Error), Lines),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)).

test(other_errors_get_no_advice,
     [forall(member(Goal, [assertz(f(x):foo), type_error(module, f(x))])), fail]) :-
    catch(Goal, Error, true),
    message_to_string(Error, Text),
    sub_string(Text, _, _, _, "nu_local").

test(name_variable_bound_last,
     forall(member(N-Name-Goal,
                   [ N-a-nu_unify(a\_, b\nu([N], 0)),
                     N-b-(nu_fresh(c, N\nu([c], X)), X = 0),
                     N-c-(nu_fresh(N, X), nu_unify(X, nu([c], 0))),
                     N-a-nu_unify(nu([N], nu([a], a)), nu([a, N], N)),
                     N-b-(N # [], nu_unify(N, nu([a], b)))
                   ]))) :-
    Goal,
    N = Name.

test(listing_is_no_occurrence) :-
    nu_fresh(a, nu([a], b)),
    \+ nu_fresh(a, nu([a], a)),
    \+ a # nu([a], b).

test(calves_fernandez_example, [forall(member(Solve, [nu_unify, nu_match])), fail]) :-
    call(Solve, nu([a], b\f(b, _)), c\f(c, a)).

test(equal,
     forall(member(S-T, [ nu([], a)-a,
                          nu([a], b)-b,
                          nu([], X)-X,
                          nu([a, b, a], f(a, b))-nu([b], nu([a], f(a, b))),
                          nu([a], f(nu([a], a)))-f(nu([a], a)),
                          (a\nu([a], a))-(b\nu([b], b)),
                          (a\nu([b], c))-(b\nu([a], c))
                        ]))) :-
    nu_unify(S, T).

test(unequal,
     [ forall(member(S-T, [ nu([a], a)-a,
                            nu([a], a)-nu([b], b),
                            nu([a], f(a))-f(nu([a], a)),
                            nu([a], X)-f(X),
                            X-nu([a], f(X)),
                            nu([a], _)-f(a),
                            (a\nu([c], _))-(b\f(a))
                          ])),
       fail
     ]) :-
    nu_unify(S, T).

test(unbound_body_waits, Values == [f(a), nu([a], f(a))]) :-
    nu_unify(nu([a], X), nu([a], f(a))),
    findall(X, member(X, [f(b), f(a), nu([a], f(a))]), Values).

test(same_body_asks_for_locality, Goals =@= Y-[nu_local(a, Y)]) :-
    nu_unify(nu([a, b], X), nu([b], X)),
    residual(X, Goals).

test(fresh_name_may_be_listed, X-Y == f(b)-nu([c], c)) :-
    a # X,
    nu_unify(X, nu([a], f(b))),
    nu_unify(a\Y, b\nu([a, c], c)).

test(variable_binder_waits, T == nu([b], b)) :-
    nu_unify(N\T, a\nu([a], a)),
    N = b.

test(dicts, Tag-X == t-b) :-
    nu_unify(b\Tag{a:X, k:nu([c], 1)}, a\t{a:a, k:1}).

test(match_is_one_sided) :-
    nu_match(nu([a], f(X)), nu([a], f(Y))),
    X == Y,
    \+ nu_match(f(a), nu([a], _)),
    \+ nu_match(nu([a], f(_)), f(_)).

test(match_uses_known_constraints) :-
    a @ X,
    a # Y,
    nu_match(nu([a], f(_, _)), f(X, Y)),
    nu_match(c\nu([a], f(_)), c\f(X)).

test(waiting_match_stays_one_sided, fail) :-
    nu_match(nu([a], X), nu([a], f(_))),
    X = f(b).

test(residual_once, Goals =@= Y-[nu_local(a, Y)]) :-
    a @ X,
    a @ f(X, X),
    residual(X, Goals).

test(residual_goals_restore, Values == [b\f(b, d)]) :-
    nu_unify(b\nu([a], X), c\f(c, Y)),
    copy_term(X-Y, U-V, Goals),
    maplist(call, Goals),
    findall(b\U, (member(V, [a, b, d]), member(U, [f(b, V), f(c, V)])), Values).

test(shared_terms) :-
    iterated(100, [S, f(a\S, b\S)]>>true, nu([c, d], c), Left),
    iterated(100, [T, f(d\T, e\T)]>>true, nu([c], c), Right),
    c @ Left,
    nu_unify(Left, Right),
    d # X,
    nu_unify(X, Left).

test(shared_through_variables) :-
    length(Xs, 100),
    length(Ys, 100),
    foldl([X, f(P, P), P, X]>>true, Xs, Ss, nu([a], b), LastX),
    foldl([Y, f(Q, Q), Q, Y]>>true, Ys, Ts, b, LastY),
    nu_unify(Xs-Ys-LastX, Ss-Ts-LastY).

test(deep_terms) :-
    numbered_names(a, 2000, As),
    numbered_names(b, 2000, Bs),
    foldl([A, S, A\nu([A], f(A, S))]>>true, As, c, Left),
    foldl([B, T, B\nu([B], f(B, T))]>>true, Bs, c, Right),
    nu_unify(Left, Right).

test(bad_input,
     [ forall(member(Goal-Error,
                     [ nu_local(1, a)-type_error(name, 1),
                       nu_local(a, nu(a, b))-type_error(list, a),
                       nu_unify(f(a, nu([1], a)), g)-type_error(name, 1),
                       nu_match(a, nu([a|_], a))-instantiation_error,
                       nu_unify(1\a, b)-type_error(name, 1),
                       (nu_local(a, X), X = nu(b, c))-type_error(list, b),
                       (nu_unify(nu([N], b), b), N = 1)-type_error(name, 1),
                       (C = nu([a], C), nu_unify(C, a))-type_error(acyclic_term, _)
                     ])),
       error(Error)
     ]) :-
    Goal.

test(unify_agrees_with_brute_force, Common == [solvable, unsolvable]) :-
    trials(5, 30, random_problem, agrees, Outcomes),
    common_outcomes(Outcomes, Common).

test(match_agrees_with_brute_force, Common == [match, no_match]) :-
    trials(6, 20, random_match, match_agrees, Outcomes),
    common_outcomes(Outcomes, Common).

:- end_tests(locality).

value(Value) :-
    member(Value, [a, b, c, g(a), nu([a], a), nu([b], b), nu([a], c), nu([a], g(a)),
                   g(nu([a], a)), nu([a, b], g(b))]).

% The two sides have one skeleton, and differ in their names, nus and variables.
random_sides(Lefts, Rights, S, T) :-
    random_tree(2, [a, b, c], [f/2, g/1, bind([a, b]), bind([a, b])], Skeleton),
    varied(Lefts, Skeleton, S),
    varied(Rights, Skeleton, T).

varied(Variables, Term, Varied) :-
    (   maybe(0.2)
    ->  random_member(Body, Variables)
    ;   Term = Binder\Inner
    ->  random_member(Other, [a, b]),
        reference_permute([Binder-Other], Inner, Swapped),
        varied(Variables, Swapped, VariedInner),
        Body = Other\VariedInner
    ;   Term =.. [Name|Arguments],
        maplist(varied(Variables), Arguments, VariedArguments),
        Body =.. [Name|VariedArguments]
    ),
    (   maybe(0.35)
    ->  random_subseq([a, b], Names, _),
        Varied = nu(Names, Body)
    ;   Varied = Body
    ).

% Constraints of library(nominal) come first: they would read a nu/2 as data.
random_problem(problem(X, Y, Goals)) :-
    random_member(First, [true, true, a # X, swap_names(a, b, X, Y), c\X ~= a\Y]),
    random_sides([X, X, Y], [X, Y, Y], S, T),
    random_tree(2, [a, b, X, Y, X, Y], [f/2, bind([a, b]), nu([a, b])], U),
    random_member(Extra, [true, true, nu_local(a, U), nu_fresh(a, U)]),
    random_permutation([nu_unify(S, T), Extra], Rest),
    Goals = [First|Rest].

agrees(problem(X, Y, Goals), Outcome) :-
    findall(X-Y, (value(X), value(Y), maplist(holds, Goals)), Expected),
    findall(V-W,
            ( maplist(call, Goals),
              value(V), nu_unify(X, V),
              value(W), nu_unify(Y, W)
            ),
            Found),
    expect(Found == Expected, found(Found, Expected)),
    (   Expected == []
    ->  Outcome = unsolvable
    ;   Outcome = solvable
    ).

random_match(problem(X, Y, S, T)) :-
    random_sides([X], [Y], S, T).

% Matching the open term is sound; matching each of its instances is exact.
match_agrees(problem(X, Y, S, T), Outcome) :-
    findall(X-Y, (value(Y), value(X), holds(nu_unify(S, T))), Expected),
    findall(V-Y, (value(Y), nu_match(S, T), value(V), nu_unify(X, V)), Found),
    expect(Found == Expected, found(Found, Expected)),
    (   nu_match(S, T)
    ->  Outcome = match,
        forall(value(W), expect(nu_unify(Y, W), constrained(W))),
        forall(( value(W), nu_unify(Y, W), value(V), nu_unify(X, V) ),
               expect(memberchk(V-W, Expected), wrong(V, W)))
    ;   Outcome = no_match
    ).

holds(true).
holds(nu_unify(S, T)) :-
    nu_de_bruijn(S, Form),
    nu_de_bruijn(T, Other),
    Form == Other.
holds(S ~= T) :-
    holds(nu_unify(S, T)).
holds(swap_names(A, B, S, T)) :-
    reference_permute([A-B], S, Swapped),
    holds(nu_unify(Swapped, T)).
holds(nu_local(Name, Term)) :-
    nu_de_bruijn(Term, Form),
    \+ is_exposed_in(Name, Form).
holds(nu_fresh(Name, Term)) :-
    nu_de_bruijn(Term, Form),
    \+ is_free_in(Name, Form).
holds(Name # Term) :-
    holds(nu_fresh(Name, Term)).
