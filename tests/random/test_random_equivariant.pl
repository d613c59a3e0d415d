:- module(test_random_equivariant, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(library(nominal/equivariant)).
:- use_module('../support/brute_force').
:- use_module('../support/scale').

:- nominal_const z.

% The first problem, by its seed, on which Check finds a fault.
faults(Base, Check, Faults) :-
    scaled(Base, Count),
    findall(Seed-Fault,
            once(( between(1, Count, Seed),
                   set_random(seed(Seed)),
                   call(Check, Fault)
                 )),
            Faults).

% Each valuation that solves the problem is in exactly one case, and no other is in any.
labelling_fault(Shape, Fault-Goals) :-
    random_name_problem(Shape, Problem),
    Problem = problem(Unknowns, Goals),
    pairs_keys(Unknowns, Variables),
    instances([Problem], maplist(holds), Expected),
    findall(Problem, ( post(Goals), label_names(Variables) ), Cases),
    (   instances(Cases, Found),
        Found \== Expected,
        Fault = cases
    ;   maplist(replayed, Cases, Replayed),
        instances(Replayed, Found),
        Found \== Expected,
        Fault = residual_goals
    ;   findall(Problem, post(Goals), Unlabelled),
        instances(Unlabelled, Found),
        Found \== Expected,
        Fault = waiting_constraints
    ;   member(Case, Cases),
        \+ has_solution(Case),
        Fault = empty_case
    ;   member(Case, Cases),
        \+ findall(x, label_names(Case), [_]),
        Fault = unfinished_case
    ).

post(Goals) :-
    catch(maplist(call, Goals), error(type_error(name, _), _), fail).

replayed(Case, Copy) :-
    copy_term(Case, Copy, Goals),
    maplist(call, Goals).

% An instance is known by the positions of its values, as they may be spelled differently.
instances(Problems, Instances) :-
    instances(Problems, nonvar, Instances).

instances(Problems, Test, Instances) :-
    findall(Positions,
            ( member(problem(Unknowns, Goals), Problems),
              maplist(choose, Unknowns, Positions),
              \+ \+ label_names(Unknowns),      % a value does not determine a binder in it
              call(Test, Goals)
            ),
            Unsorted),
    msort(Unsorted, Instances).

choose(Variable-Values, Position) :-
    nth1(Position, Values, Value),
    valuation([Variable-[Value]]).

% The pool may be too small, so this draws on more names, and reads permutations off their edges.
has_solution(problem(Unknowns, Goals)) :-
    partition(is_permutation, Unknowns, Permutations, Others),
    pairs_keys(Permutations, Qs),
    term_variables(Others, Variables),
    foldl(any_value, Variables, 1, Next),
    term_attvars(Qs, Reachable),
    exclude(among(Qs), Reachable, Hidden),
    foldl(any_value, Hidden, Next, _),
    maplist(close_permutation, Qs),
    maplist(holds, Goals),
    !.

is_permutation(_-[Value|_]) :-
    is_list(Value).

among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable.

any_value(Variable, Number, Next) :-
    Next is Number+1,
    (   var(Variable)
    ->  findall(Name, ( between(1, Number, N), atom_concat(n, N, Name) ), Names),
        reverse(Names, NewestFirst),
        append(NewestFirst, [a, b, z, g(a, b), g(NewestFirst)], Values),
        valuation([Variable-Values])
    ;   true
    ).

close_permutation(Q) :-
    copy_term(Q, Copy, Goals),
    findall(From-To,
            ( member(_:permute_names(_:Other, From, To), Goals), Other == Copy ),
            Edges),
    pairs_permutation(Edges, Q).

% An equivariant fact holds of a ground term if it does for some choice of its names.
resolution_fault(Fault-(Pattern-Guard-Goal)) :-
    random_term(3, [x, y], [x, y, x, y, M, M, _, z], Pattern),
    random_member(Guard, [true, true, x # M]),
    Unknowns = [A-[a, b, c], B-[a, b, c], X-[a, c, z, f(a, b), a\a, a\b]],
    similar_goal(Pattern, [a, b, A, B], [a, b, A, B, X, z], Goal),
    load_clause((fact(Pattern) :- Guard)),
    Problem = problem(Unknowns, Goal),
    instances([Problem], for_some_names(Pattern-Guard), Expected),
    findall(Problem, post([A # [], B # [], equivariant_fact:fact(Goal)]), Answers),
    (   instances(Answers, Found),
        Found \== Expected,
        Fault = answers
    ;   Answers = [_, _|_],
        Fault = repeated
    ;   member(Answer, Answers),
        \+ label_names(Answer),
        Fault = unsatisfiable
    ).

similar_goal(Pattern, Names, Leaves, Goal), Pattern \= f(_, _), Pattern \= _\_ =>
    random_term(0, Names, Leaves, Goal).
similar_goal(Pattern, Names, Leaves, Goal), ( var(Pattern) ; maybe(0.1) ) =>
    random_term(1, Names, Leaves, Goal).
similar_goal(f(S, T), Names, Leaves, Goal) =>
    Goal = f(S1, T1),
    similar_goal(S, Names, Leaves, S1),
    similar_goal(T, Names, Leaves, T1).
similar_goal(Abstraction, Names, Leaves, Goal) =>
    arg(2, Abstraction, Body),
    random_member(Binder, Names),
    similar_goal(Body, Names, Leaves, Similar),
    Goal = Binder\Similar.

load_clause(Clause) :-
    format(string(Text),
           ":- use_module(library(nominal)). :- nominal_name x, y. :- nominal_const z.~n\c
            :- nominal_pred fact/1 as equivariant. :- style_check(-singleton).~n~k.~n",
           [Clause]),
    setup_call_cleanup(open_string(Text, In),
                       load_files(equivariant_fact:equivariant_fact, [stream(In)]),
                       close(In)).

for_some_names(Clause, Goal) :-
    \+ \+ ( select(X, [a, b, c, d, e], Rest),
            member(Y, Rest),
            mapsubterms(renamed([x-X, y-Y]), Clause, Pattern-Guard),
            Pattern ~= Goal,
            Guard
          ).

renamed(Pairs, Old, New) :-
    atom(Old),
    memberchk(Old-New, Pairs).

:- begin_tests(random_equivariant).

test(name_variables, Faults == []) :-
    faults(25, labelling_fault(shape([a, b, c, d], 3, 0, 0)), Faults).

test(term_variables, Faults == []) :-
    faults(15, labelling_fault(shape([a, b, c], 2, 2, 0)), Faults).

test(one_permutation, Faults == []) :-
    faults(15, labelling_fault(shape([a, b, c, d], 2, 0, 1)), Faults).

test(permutation_of_terms, Faults == []) :-
    faults(8, labelling_fault(shape([a, b, c], 1, 2, 1)), Faults).

test(two_permutations, Faults == []) :-
    faults(15, labelling_fault(shape([a, b, c], 2, 0, 2)), Faults).

test(resolution, Faults == []) :-
    faults(15, resolution_fault, Faults).

:- end_tests(random_equivariant).
