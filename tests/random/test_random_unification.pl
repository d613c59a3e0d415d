:- module(test_random_unification, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module('../support/random_problems').
:- use_module('../support/reference').
:- use_module('../support/trials').

/** <module> The library against the reference, on random problems

An answer is read back from its bindings and residual goals, and must
have exactly the ground instances of the reference's.  It is then put to
work: solutions and near misses are bound in several ways, in the answer
itself and in a copy restored from the residual goals.
*/

% A case fixes when the walks switch to the term-graph algorithm.
case(Generate, Threshold-Problem) :-
    random_between(1, 12, Steps),
    random_member(Threshold, [default, 0, Steps]),
    call(Generate, Problem).

check_case(Check, Threshold-Problem, Outcome) :-
    setup_call_cleanup(nominal_core:set_graph_threshold(Threshold),
                       once(call(Check, Problem, Outcome)),
                       nominal_core:set_graph_threshold(default)).

outcomes(Seed, Count, Generate, Check, Common) :-
    trials(Seed, Count, case(Generate), check_case(Check), Outcomes),
    common_outcomes(Outcomes, Common).

% Plain = means ~= only if the sides unify as they are spelled, with no unknown binder.
post(S = T) :-
    !,
    (   copy_term_nat(S-T, S1-T1),
        \+ has_unknown_binder(S1-T1),
        unify_with_occurs_check(S1, T1)
    ->  S = T
    ;   S ~= T
    ).
post(Goal) :-
    call_cleanup(Goal, Done = true),
    expect(Done == true, choice_point(Goal)).

assign(Term, Value) :-
    post(Term = Value).

check_problem(Problem, Outcome) :-
    Problem = problem(pool(_, Variables), Goals),
    copy_term(Problem, problem(Pool, Posted)),
    (   reference_solution(Variables, Goals, Solution)
    ->  Outcome = solvable,
        expect(maplist(post, Posted), lost_all_solutions),
        Pool = pool(_, Answer),
        check_answer(Answer, Solution),
        expect(restored(Answer, Restored), cannot_replay),
        forall(between(1, 2, _), check_instance(Problem, Solution, [Answer, Restored])),
        forall(between(1, 2, _), check_entailment(Problem, Answer))
    ;   Outcome = unsolvable,
        expect(\+ maplist(post, Posted), solved_the_unsolvable)
    ).

residual_goals(Answer, Copy, Goals) :-
    copy_term(Answer, Copy, Qualified),
    maplist(unqualified, Qualified, Goals).

unqualified(Qualified, Goal) :-
    strip_module(Qualified, _, Goal).

restored(Answer, Restored) :-
    copy_term(Answer, Restored, Goals),
    random_permutation(Goals, Shuffled),
    maplist(call, Shuffled).

check_answer(Answer, Solution) :-
    residual_goals(Answer, Copy, Goals),
    expect(is_set(Goals), repeated_goal(Copy, Goals)),
    expect(\+ unseen_name(Copy, Goals), unseen_name(Copy, Goals)),
    expect(( reference_solution(Copy, Goals, Found),
             same_solutions(Found, Solution)
           ),
           wrong_answer(Copy, Goals, expected(Solution))).

% The names of a problem are single letters.
generated(Name) :-
    atom(Name),
    \+ atom_length(Name, 1).

unseen_name(Answer, Goals) :-
    sub_term(Name, Goals),
    generated(Name),
    \+ ( sub_term(Seen, Answer), Seen == Name ).

check_instance(problem(pool(Names, Variables), Goals), Solution, Answers) :-
    Ground = pool([z|Names], []),
    solution_instance(Solution, random_term(Ground, 1), Instance),
    maplist(sometimes_changed(Ground), Instance, Values),
    truth((Variables = Values, reference_solution([], Goals, _)), Expected),
    forall(member(Answer, Answers),
           ( random_member(Way, [one_by_one, at_once, aliased, in_stages]),
             truth(bind(Way, Answer, Values), Found),
             expect(Found == Expected, binding(Way, Values, expected(Expected)))
           )).

sometimes_changed(Pool, Value, Changed) :-
    (   maybe(0.25)
    ->  lookalike(Pool, Value, Changed)
    ;   Changed = Value
    ).

bind(at_once, Terms, Values) :-
    assign(Terms, Values).
bind(one_by_one, Terms, Values) :-
    pairs_keys_values(Pairs, Terms, Values),
    random_permutation(Pairs, Shuffled),
    pairs_keys_values(Shuffled, ShuffledTerms, ShuffledValues),
    maplist(assign, ShuffledTerms, ShuffledValues).
bind(aliased, Terms, Values) :-
    pairs_keys_values(Pairs, Values, Terms),
    keysort(Pairs, Sorted),
    alias_neighbours(Sorted),
    bind(one_by_one, Terms, Values).
bind(in_stages, Terms, Values) :-
    foldl(with_holes, Values, Outlines, Fillings, []),
    maplist(assign, Terms, Outlines),
    pairs_keys_values(Fillings, Holes, Parts),
    bind(one_by_one, Holes, Parts).

alias_neighbours([Value1-S, Value2-T|Pairs]) :-
    !,
    (   Value1 == Value2
    ->  post(S = T)
    ;   true
    ),
    alias_neighbours([Value2-T|Pairs]).
alias_neighbours(_).

with_holes(Value, Outline) -->
    (   { maybe(0.3) }
    ->  [Outline-Value]
    ;   { Value = Name\Body }
    ->  { Outline = Name\BodyOutline },
        with_holes(Body, BodyOutline)
    ;   { compound(Value) }
    ->  { compound_name_arguments(Value, Functor, Arguments) },
        foldl(with_holes, Arguments, Outlines),
        { compound_name_arguments(Outline, Functor, Outlines) }
    ;   { Outline = Value }
    ).

check_entailment(problem(Pool, Goals), Answer) :-
    question(Pool, Goals, S ~= T),
    truth(reference_entails(Goals, S ~= T), Expected),
    Pool = pool(_, Variables),
    copy_term(Variables-(S ~== T), Answer-Question),
    copy_term(Answer, Copy, Residue),
    (   call(Question)
    ->  expect(Expected == true, not_entailed(Variables, S ~== T)),
        copy_term(Answer, CopyAfter, ResidueAfter),
        expect(Copy-Residue =@= CopyAfter-ResidueAfter, changed_by(Variables, S ~== T))
    ;   expect(Expected == false, entailed(Variables, S ~== T))
    ).

% An equation of the problem, as it stands or under two more binders, or a new one.
question(Pool, Goals, Question) :-
    random_member(Goal, Goals),
    Pool = pool(Names, _),
    (   Goal = (S ~= T), maybe(0.7)
    ->  random_member(A, Names),
        random_member(B, Names),
        random_member(Question, [T ~= S, A\S ~= B\T, A\S ~= B\S])
    ;   repeat,
        random_goal(Pool, Question),
        Question = (_ ~= _)
    ->  true
    ).

% Two names beyond those of the problem cover every way to value two name variables.
check_valuations(Problem, Outcome) :-
    Problem = problem(pool(Names, Variables), Goals),
    term_variables(Names, Unknowns),
    findall(Unknowns-Expected,
            ( maplist(pool_name, Unknowns),
              Unknowns \= [d|_],
              (   reference_solution(Variables, Goals, Solution)
              ->  Expected = Solution
              ;   Expected = none
              )
            ),
            Valuations),
    copy_term(Unknowns-Variables-Goals, Answer-Posted),
    % Goals that wait may be unsolvable, and another order of posting may show it.
    (   unless_misnamed((maplist(post, Posted), restored(Answer, Restored)))
    ->  forall(member(Valuation, Valuations),
               ( random_member(Tested, [Answer, Restored]),
                 check_valuation(Tested, Valuation)
               ))
    ;   expect(\+ memberchk(_-solution(_, _), Valuations), lost_all_solutions)
    ),
    (   memberchk(_-solution(_, _), Valuations)
    ->  Outcome = solvable
    ;   Outcome = unsolvable
    ).

pool_name(Name) :-
    member(Name, [a, b, c, d]).

check_valuation(Unknowns-Answer, Names-Expected) :-
    random_member(Way, [one_by_one, at_once, aliased]),
    (   unless_misnamed(bind(Way, Unknowns, Names))
    ->  expect(Expected \== none, accepted(Way, Names)),
        catch(check_answer(Answer, Expected), Complaint,
              throw(given(Way, Names, Complaint)))
    ;   expect(Expected == none, refused(Way, Names))
    ).

% A name variable that is forced to be something else has no valuation.
unless_misnamed(Goal) :-
    catch(Goal, error(type_error(name, _), _), fail).

random_substitution(Shape, subst(Old, New, Term)) :-
    Pool = pool([a,b,c], []),
    (   Shape == shared
    ->  shared_pair(Pool, Term, _)
    ;   random_term(Pool, 4, Term)
    ),
    findall(Part, sub_term(Part, Term), Parts),
    random_member(Part, Parts),
    random_member(Old, [a, g(a), Part, Part]),
    random_term(Pool, 2, New).

check_substitution(subst(Old, New, Term), Outcome) :-
    reference_subst(Old, New, Term, Expected),
    post(alpha_subst(Old, New, Term, Found)),
    expect(reference_entails([], Found ~= Expected), found(Found, expected(Expected))),
    check_late_substitution([Old, New, Term], Expected),
    (   reference_entails([], Term ~= Expected)
    ->  Outcome = unchanged
    ;   Outcome = changed
    ).

% Parts of the arguments are filled in only after the call.
check_late_substitution(Arguments, Expected) :-
    foldl(with_holes, Arguments, [Old, New, Term], Fillings, []),
    pairs_keys_values(Fillings, Holes, Parts),
    copy_term(alpha_subst(Old, New, Term), Call),
    expect(post(alpha_subst(Old, New, Term, Result)), failed(Call)),
    expect(restored(Holes-Result, Restored), cannot_replay(Call)),
    forall(member(Unfilled-Found, [Holes-Result, Restored]),
           (   random_member(Way, [one_by_one, at_once, aliased, in_stages]),
               expect(( bind(Way, Unfilled, Parts),
                        reference_entails([], Found ~= Expected)
                      ),
                      filled_later(Call, Way))
           )).

:- begin_tests(random_unification).

test(problems_on_trees, Common == [solvable, unsolvable]) :-
    outcomes(1, 800, random_problem(tree), check_problem, Common).

test(problems_on_shared_terms, Common == [solvable, unsolvable]) :-
    outcomes(2, 200, random_problem(shared), check_problem, Common).

test(name_variables_against_brute_force, Common == [solvable, unsolvable]) :-
    outcomes(3, 100, random_problem(name_variables), check_valuations, Common).

test(substitution, [forall(member(Shape, [tree, shared])), Common == [changed, unchanged]]) :-
    outcomes(4, 100, random_substitution(Shape), check_substitution, Common).

:- end_tests(random_unification).
