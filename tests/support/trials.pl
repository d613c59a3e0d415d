:- module(trials,
          [ trials/5,                   % +Seed, +BaseCount, :Generate, :Check, -Outcomes
            common_outcomes/2,          % +Outcomes, -Common
            expect/2,                   % :Goal, +Complaint
            truth/2                     % :Goal, -Truth
          ]).
:- use_module(library(aggregate)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(scale).

/** <module> Seeded random trials that report their smallest failure
*/

:- meta_predicate
    trials(+, +, 1, 2, -),
    expect(0, +),
    truth(0, -).

%!  trials(+Seed:integer, +BaseCount:integer, :Generate, :Check, -Outcomes:list(pair)) is det.
%
%   Run call(Generate, Case), call(Check, Case, Outcome) BaseCount times
%   NOMINAL_TEST_SCALE times.  Outcomes pairs each outcome with its count.
%   If any check fails or throws, the error shows the smallest such case.

trials(Seed, BaseCount, Generate, Check, Outcomes) :-
    set_random(seed(Seed)),
    scaled(BaseCount, Count),
    findall(Result, (between(1, Count, _), trial(Generate, Check, Result)), Results),
    (   aggregate_all(min(Size, Text), member(wrong(Size, Text), Results), min(_, Smallest))
    ->  aggregate_all(count, member(wrong(_, _), Results), Wrong),
        throw(error(format("~D of ~D cases are wrong; the smallest:~n~s",
                           [Wrong, Count, Smallest]), _))
    ;   msort(Results, Sorted),
        clumped(Sorted, Outcomes)
    ).

trial(Generate, Check, Result) :-
    expect(call(Generate, Case), generator_failed),
    catch(expect(call(Check, Case, Outcome), check_failed), Complaint, true),
    (   var(Complaint)
    ->  Result = Outcome
    ;   with_output_to(string(Shown), show(Case)),
        with_output_to(string(Text), (write(Shown), show(Complaint))),
        string_length(Shown, Size),
        Result = wrong(Size, Text)
    ).

show(Term) :-
    copy_term_nat(Term, Copy),
    numbervars(Copy, 0, _),
    write_term(Copy, [quoted(true), numbervars(true), module(nominal), nl(true)]).

%!  common_outcomes(+Outcomes:list(pair), -Common:list) is det.
%
%   Common holds the outcomes of at least a tenth of the trials.  A test
%   states them, to notice a generator that has stopped finding any.

common_outcomes(Outcomes, Common) :-
    pairs_values(Outcomes, Counts),
    sum_list(Counts, Total),
    findall(Outcome, (member(Outcome-Count, Outcomes), Count*10 >= Total), Common).

%!  expect(:Goal, +Complaint) is det.
%
%   Call Goal once, and throw Complaint if it fails.

expect(Goal, Complaint) :-
    (   call(Goal)
    ->  true
    ;   throw(Complaint)
    ).

%!  truth(:Goal, -Truth:boolean) is det.
%
%   Truth says whether Goal succeeds.  Binds nothing else.

truth(Goal, Truth) :-
    (   \+ Goal
    ->  Truth = false
    ;   Truth = true
    ).
