:- module(nominal_check_cases,
          [ find_outputs/1,             % +Search
            plan/4,                     % +Search, +Outputs, -Inputs, -Stages
            search_size/2,              % +Search, +Outputs
            assume/5,                   % +Search, +Stages, :Fill, +State0, -State
            judge/2,                    % +Search, -Outcome
            random_instance/2           % +Search, +Size
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [call_nth/2, limit/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../base/core', [generated_name/3]).
:- use_module('../compiler/knowledge', [occurs_in/2]).
:- use_module(confirm).
:- use_module(derivations).
:- use_module(generators).
:- use_module(ground_terms).
:- use_module(lane).
:- use_module(outcomes).
:- use_module(prepare).

/** <module> Run ground cases on the user's own program

In `typeof([], M, T), step(M, N)` only M need be generated: it is an *input*, and
the program computes the *outputs* T and N. Outputs lists their positions among the
roots. The hypotheses run from left to right, each once all that it has, but for its
own outputs, is ground.
*/

:- meta_predicate assume(+, +, 3, +, -), samples(+, 1, -).

most_answers(32).

%!  find_outputs(+Search) is det.
%
%   Set the tally `outputs`. A variable is an output of the first hypothesis that has
%   it if, in some sample solutions, the hypothesis soon lists all its values.

find_outputs(Search) :-
    set_random(seed(0)),
    start_case(Search, Roots),
    pairs_keys(Roots, Variables),
    samples(Variables, random_instance(Search), Samples),
    search_data(premises, Search, Premises),
    foldl(premise_outputs(Search, Variables, Samples), Premises, []-[], _-Found),
    findall(Position, ( nth1(Position, Variables, Variable), sub_var(Variable, Found) ), Outputs),
    set_tally(outputs, Outputs).

samples(Variables, Solver, Samples) :-
    findall(Variables,
            limit(24, ( between(1, 120, Try),
                        spend_inferences,
                        Size is Try mod 6,
                        call(Solver, Size)
                      )),
            Samples).

% Hypotheses that are hard to meet together are sampled one by one.
premise_outputs(_, _, _, constraint(_), State, State).
premise_outputs(Search, Variables, Joint, call(Source, Goal, Derivation),
                Seen-Outputs0, [Source|Seen]-Outputs) :-
    (   Joint = [_, _, _, _|_]
    ->  Samples = Joint
    ;   samples(Variables, premise_instance(Search, Derivation, Goal), Alone),
        append(Joint, Alone, Samples)
    ),
    term_variables(Source, Mentioned),
    include(occurs_in(Variables), Mentioned, Own),
    exclude(occurs_in(Seen), Own, New),
    reverse(New, Candidates),
    foldl(try_output(Variables, Samples, Own, Goal), Candidates, [], Found),
    append(Found, Outputs0, Outputs).

try_output(Variables, Samples, Own, Goal, Candidate, Open0, Open) :-
    (   \+ same_length(Own, [Candidate|Open0]),
        maplist(computes(Goal, [Candidate|Open0], Variables), Samples, Votes),
        sum_list(Votes, Sum),
        Sum > 0
    ->  Open = [Candidate|Open0]
    ;   Open = Open0
    ).

% Vote is 1 if Goal binds the first of Open, and -1 if it only hands it on. New names
% differ from run to run, so any name may stand for one.
computes(Goal, Open, Variables, Sample, Vote) :-
    findall(Own, once(sample_vote(Goal, Open, Variables, Sample, Own)), [Vote]).

sample_vote(Goal, Open, Variables, Sample, Vote) :-
    statistics(inferences, Before),
    \+ \+ ( Variables = Sample, limited(Goal, 100_000, _) ),
    statistics(inferences, After),
    Patience is 3_000 + 10*(After - Before),
    spend_inferences,
    foldl(give_unless_open(Open), Variables, Sample, Expected, []),
    most_answers(Most),
    limited(findall(Open-Expected, limit(Most, Goal), Constrained), Patience, true),
    \+ length(Constrained, Most),
    copy_term_nat(Constrained, Answers),
    member([First|_]-Answer, Answers),
    \+ ( member(Computed-Value, Answer),
         mapsubterms(any_name, Value, Pattern),
         Computed \= Pattern
       ),
    ( var(First) -> Vote = -1 ; Vote = 1 ).

give_unless_open(Open, Variable, Value) -->
    (   { sub_var(Variable, Open) }
    ->  [Variable-Value]
    ;   { Variable = Value }
    ).

any_name(Name, _) :-
    atom(Name),
    generated_name(Name, _, _).

%!  random_instance(+Search, +Size:nonneg) is semidet.
%
%   Bind the roots to a ground solution of the hypotheses.

random_instance(Search, Size) :-
    search_data(derivation, Search, Derivation),
    derived_case(Search, Derivation, Size),
    search_data(uncut, Search, Derived),
    hypotheses_hold(Search, Derived, true).

premise_instance(Search, Derivation, Goal, Size) :-
    derived_case(Search, Derivation, Size),
    limited(Goal, 100_000, true).

derived_case(Search, Derivation, Size) :-
    search_data(roots, Search, Roots),
    random_style(Style),
    derive(Derivation, Style, Size),
    Rest is random(Size + 1),
    limited(fill_random(Style, Rest, Roots), 500_000, true),
    acyclic_term(Roots).

%!  plan(+Search, +Outputs:list(integer), -Inputs:list(pair), -Stages:list) is det.
%
%   Inputs are the other roots, and Stages are the hypotheses for assume/5.

plan(Search, Outputs, Inputs, Stages) :-
    search_data(roots, Search, Roots),
    search_data(premises, Search, Premises),
    maplist(argument_of(Roots), Outputs, Computed),
    exclude(is_root_of(Computed), Roots, Inputs),
    stages(Premises, Roots, Computed, Stages).

argument_of(Roots, Position, Variable) :-
    nth1(Position, Roots, Variable-_).

is_root_of(Term, Variable-_) :-
    sub_var(Variable, Term).

% Of a goal whose Shared variables are ground, one solution is enough.
stages([], _, _, []).
stages([constraint(Goal)|Premises], Roots, Computed, [constraint(Goal)|Stages]) :-
    stages(Premises, Roots, Computed, Stages).
stages([call(Source, Goal, _)|Premises], Roots, Computed, [call(Inputs, Shared, Goal)|Stages]) :-
    include(is_root_of(Source), Roots, Own),
    exclude(is_root_of(Computed), Own, Inputs),
    term_variables(Source, Variables),
    include(occurs_in(Roots-Premises), Variables, Shared),
    exclude(occurs_in(Source), Computed, Later),
    stages(Premises, Roots, Later, Stages).

%!  assume(+Search, +Stages, :Fill, +State0, -State) is nondet.
%
%   Solve the hypotheses, and make the case ground. call(Fill, Roots, State0, State)
%   fills holes.

assume(Search, Stages, Fill, State0, State) :-
    foldl(stage(Fill), Stages, State0, State1),
    search_data(roots, Search, Roots),
    guarded(call(Fill, Roots, State1, State)).

stage(_, constraint(Goal), State, State) :-
    call(Goal).
stage(Fill, call(Inputs, Shared, Goal), State0, State) :-
    guarded(call(Fill, Inputs, State0, State)),
    patience(Inferences),
    (   ground(Shared)
    ->  limited(Goal, Inferences, Outcome)
    ;   most_answers(Most),
        each_limited(call_nth(Goal, Nth), Inferences, Outcome0),
        (   Outcome0 == true,
            Nth > Most
        ->  !,
            Outcome = many_answers
        ;   Outcome = Outcome0
        )
    ),
    (   Outcome == true
    ->  acyclic_term(Goal)              % plain Prolog has no occurs check
    ;   \+ memberchk(Outcome, [false, error(type_error(acyclic_term, _), _)]),
        claim,
        undecided(Outcome),
        fail
    ).

% A program that loops often must not cost the full limit each time.
patience(Inferences) :-
    tally(undecided, Undecided),
    tally(cases, Cases),
    (   ( Undecided < 20 + Cases // 100 ; \+ claimed )
    ->  Inferences = 200_000
    ;   Inferences = 10_000
    ).

%!  judge(+Search, -Outcome:oneof([refuted,supported,none])) is det.
%
%   Run the conclusion of a ground case, and record it if it is a counterexample.

judge(Search, Outcome) :-
    increment(cases),
    search_data(real_conclusion, Search, Goal),
    patience(Inferences),
    certain_outcome(Goal, Inferences, Concluded),
    (   Concluded == true
    ->  increment(supported),
        set_tally(witnessed, true),
        ignore(( search_data(coverage, Search, true), cover(Search) )),
        Outcome = supported
    ;   Concluded \== false
    ->  undecided(Concluded),
        Outcome = none
    ;   search_data(roots, Search, Roots),
        survey(Roots, Survey),
        names_have_one_sort(Survey),
        confirm(Search, true)
    ->  Outcome = refuted
    ;   Outcome = none
    ).

%!  search_size(+Search, +Outputs) is det.
%
%   Try this lane's share of the cases whose inputs have exactly its size, until one
%   is a counterexample. Filling a hole in an output adds to the size.

search_size(Search, Outputs) :-
    start_case(Search, _),
    plan(Search, Outputs, Inputs, Stages),
    roots_size(Inputs, Least),
    lane_depth(Size),
    Extra is Size - Least,
    (   Extra < 0
    ->  set_tally(truncated, true)
    ;   ignore(( assume(Search, Stages, fill_share, Extra, 0), claim, judge(Search, refuted) ))
    ).

fill_share(Roots, Size0, Size) :-
    fill_sized(Roots, Size0, Size),
    spend_inferences.
