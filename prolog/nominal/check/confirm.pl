:- module(nominal_check_confirm,
          [ start_case/2,               % +Search, -Roots
            case_size/2,                % +Search, -Size
            case_terms/2,               % +Search, -Terms
            confirm/2,                  % +Search, +Derived
            hypotheses_hold/3,          % +Search, +Derived, -Outcome
            cover/1                     % +Search
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets), [ord_union/2]).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(library(terms), [mapsubterms/3]).
:- use_module('../../nominal').
:- use_module('../base/core', [generated_name/3, made_since/2, moment/1]).
:- use_module(complete).
:- use_module(generators).
:- use_module(lane).
:- use_module(outcomes).
:- use_module(prepare).

/** <module> Confirm and explain a counterexample, whichever strategy found it

It becomes the tally found(Size, Values, Notes). Notes has instance(Hypotheses,
Conclusion), failed(Goals) for a conclusion of several goals, and outputs(Names).
*/

%!  start_case(+Search, -Roots:list(pair)) is det.
%
%   Make the local names of Search, and start the generators.

start_case(Search, Roots) :-
    search_data(code, Search, Code),
    search_data(local_names, Search, Locals),
    search_data(known_names, Search, Names),
    search_data(literals, Search, Literals),
    search_data(roots, Search, Roots),
    maplist(local_name, Locals),
    start_generators(Code, Roots, Names, Literals).

local_name(Hint-Name) :-
    new_name(Hint, Name).

%!  case_size(+Search, -Size:nonneg) is det.
%!  case_terms(+Search, -Terms) is det.

case_size(Search, Size) :-
    search_data(universals, Search, Universals),
    roots_size(Universals, Size).

case_terms(Search, Locals-Values-Results) :-
    search_data(local_names, Search, Names),
    search_data(universals, Search, Universals),
    search_data(results, Search, Roots),
    pairs_values(Names, Locals),
    pairs_keys(Universals, Values),
    pairs_keys(Roots, Results).

%!  confirm(+Search, +Derived:boolean) is semidet.
%
%   The ground case is a counterexample, and has been recorded. Derived says
%   that the search has found a true derivation of its hypotheses.

confirm(Search, Derived) :-
    hypotheses_hold(Search, Derived, Assumed),
    (   Assumed == true
    ->  conclusion_holds(Search, Concluded),
        (   Concluded == false
        ->  record_counterexample(Search)
        ;   ( Concluded == true -> increment(supported) ; undecided(Concluded) ),
            fail
        )
    ;   Assumed \== false,
        undecided(Assumed),
        fail
    ).

%!  hypotheses_hold(+Search, +Derived:boolean, -Outcome) is det.

hypotheses_hold(Search, Derived, Outcome) :-
    complete_hypotheses(Search, Goal),
    case_terms(Search, Case),
    complete_outcome(Goal, Case, Outcome0),
    (   ( Outcome0 == true ; Outcome0-Derived == unknown-true )
    ->  Outcome = true
    ;   search_data(makes_names, Search, true),
        complete_outcome(with_names_remade(Search), Case, true)
    ->  Outcome = true
    ;   Outcome = Outcome0
    ).

% Results are computed afresh, since a predicate with a cut may accept a
% result that it would never give.
complete_hypotheses(Search, (Open = Values, Goal, Computed ~= Results)) :-
    search_data(complete_hypotheses, Search, Open-Computed-Goal),
    case_terms(Search, _-Values-Results).

% A goal that makes a name cannot be handed that name. So the hypotheses, given the other
% terms, must compute those that hold it, with new names in the same places.
with_names_remade(Search) :-
    search_data(complete_hypotheses, Search, Open-Unknown-Assume),
    case_terms(Search, Locals-Values-Results),
    append(Open, Unknown, Variables),
    append(Values, Results, Terms),
    limit(16, ( foldl(given_or_left, Variables, Terms, Given, Left, []),
                Left \== [],
                pairs_keys_values(Left, Computed, Expected),
                maplist(own_names(Locals-Given), Expected, Lists),
                \+ memberchk([], Lists)
              )),
    ord_union(Lists, Names),
    pairs_keys_values(Pairs, Names, Made),
    alpha_canonical(Expected, Apart),
    mapsubterms(replacement(Pairs), Apart, Pattern),
    moment(Start),
    each_limited(limit(32, Assume), 100_000, true),
    ground(Computed),
    Pattern ~= Computed,
    maplist(made_since(Start), Made),
    is_set(Made).

given_or_left(Term, Term, Term) --> [].
given_or_left(Variable, Term, []) -->
    { own_names([], Term, [_|_]) },
    [Variable-Term].

own_names(Others, Term, Names) :-
    free_names(Term, Free),
    findall(Name, ( member(Name, Free), generated_name(Name, _, _), Name # Others ), Names).

replacement(Pairs, Name, Variable) :-
    atom(Name),
    memberchk(Name-Variable, Pairs).

% The choices of old names multiply, so the complete program may not end where the
% real one has failed. Then that failure stands, unless one old name explains it.
conclusion_holds(Search, Outcome) :-
    search_data(real_conclusion, Search, Real),
    certain_outcome(Real, 1_000_000, Outcome0),
    (   Outcome0 == false
    ->  search_data(complete_conclusion, Search, Goal),
        case_terms(Search, Case),
        complete_outcome(Goal, Case, Outcome1),
        (   (   Outcome1 == true
            ;   Outcome1 == unknown,
                complete_outcome(with_one_old_name(Goal), Case, true)
            )
        ->  Outcome = lost_answer
        ;   Outcome1 == unknown
        ->  Outcome = false
        ;   Outcome = Outcome1
        )
    ;   Outcome = Outcome0
    ).

% Local names come first, so that they keep their spelling.
record_counterexample(Search) :-
    case_size(Search, Size),
    case_terms(Search, Locals-Values0-_),
    search_data(rule, Search, rule(Conclusion, Hypotheses, _)),
    search_data(claims, Search, Claims),
    (   Claims \= goal(_, _),
        limited(findall(Goal, failed_goal([Claims], Goal), Failed0), 2_000_000, true),
        acyclic_term(Failed0)
    ->  Failed = Failed0
    ;   Failed = []
    ),
    ( apparent_outputs(Search, Names) -> true ; Names = [] ),
    copy_term_nat([instance(Hypotheses, Conclusion), failed(Failed)], Notes0),
    readable_names(Locals-Values0-Notes0, _-Values-Notes),
    set_tally(found, found(Size, Values, [outputs(Names)|Notes])),
    set_tally(witnessed, true),
    set_tally(best, Size),
    ignore(( search_data(coverage, Search, true), cover(Search) )).

% The conclusion, given the other variables, computes a few values for these, and holds.
apparent_outputs(Search, Names) :-
    search_data(unassumed, Search, Bindings-Open-Goal),
    search_data(subjects, Search, Subjects),
    append(_, Suspects, Bindings),
    Suspects = [_|_],
    \+ same_length(Suspects, Subjects),
    same_length(Suspects, Results),
    append(Given, Results, Open),
    foldl(give, Given, Bindings, _),
    limited(findall(Results, limit(9, Goal), Answers), 100_000, true),
    \+ length(Answers, 9),
    member(Answer, Answers),
    maplist(nonvar, Answer),
    maplist(arg(1), Suspects, Names).

give(Value, [_=Value|Bindings], Bindings).

% The conjunction of Claims fails. Goal ends the longest attempt, in each
% branch if that is a disjunction.
failed_goal(Claims0, Goal) :-
    foldl(conjuncts, Claims0, Claims, []),
    length(Claims, Count),
    once(( between(1, Count, Skipped),
           Length is Count - Skipped,
           length(Held, Length),
           append(Held, [Failed|_], Claims),
           certainly(maplist(claim_holds, Held), true)
         )),
    (   Failed = any(Branches)
    ->  member(Branch, Branches),
        failed_goal([Branch], Goal)
    ;   Failed = goal(Goal, _)
    ).

conjuncts(all(Claims)) --> !, foldl(conjuncts, Claims).
conjuncts(Claim) --> [Claim].

claim_holds(all(Claims)) :- maplist(claim_holds, Claims).
claim_holds(any(Claims)) :- member(Claim, Claims), claim_holds(Claim).
claim_holds(goal(_, Goal)) :- call(Goal).

%!  cover(+Search) is semidet.
%
%   If the ground case meets the hypotheses, add the clauses that it uses to the
%   tally `used`, a bit set.

cover(Search) :-
    ( search_data(exact, Search, true) -> true ; hypotheses_hold(Search, true, true) ),
    complete_hypotheses(Search, Ground),
    search_data(complete_conclusion, Search, Conclusion),
    case_terms(Search, Case),
    (   search_data(makes_names, Search, true),
        \+ complete_outcome(Ground, Case, true)
    ->  Hypotheses = with_names_remade(Search)
    ;   Hypotheses = Ground
    ),
    traced(( \+ ( limit(4, Hypotheses), fail ) ), Case, note_use),
    traced(Conclusion, Case, note_use).

note_use(Path) :-
    tally(used, Used0),
    Used is Used0 \/ 1 << (Path /\ 0xffff),
    set_tally(used, Used).
