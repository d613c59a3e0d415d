:- module(nominal_check,
          [ check_properties/0,
            check_properties/1,         % :Options
            check_properties/3,         % +Properties, :Options, -Results
            check_property/1,           % :Name
            check_property/2,           % :Name, +Options
            counterexample/2,           % :Property, +Depth
            counterexample/3,           % :Property, +Depth, +Options
            current_property/1,         % :Name
            random_solution/2,          % :Goal, +Options
            smallest_solution/1         % :Goal
          ]).
:- use_module('base/foreign', []).
:- use_module(library(apply)).
:- use_module(library(error)).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(option), [meta_options/3, option/2, option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module('check/declarations').
:- use_module('check/prepare').
:- use_module('check/report').
:- use_module('check/schedule').
:- use_module('check/scopes').
:- autoload('check/solutions', [random_solutions/3, smallest_solutions/1]).

/** <module> Search for counterexamples

State a property of predicates with sorts, with a name and a depth:

    property(preservation, 8),
        typeof([], M, T), step(M, N)
        => typeof([], N, T).

check_properties/0 then solves the hypotheses by iterative deepening, fills in
from the sorts what the conclusion needs, and prints a smallest case in which
the conclusion fails. At depth `inf` it also tries ground terms by size and at
random. Inside a plunit unit a property is also a test.

The predicates take these options:

  - depth(+Depth): use this bound for every property
  - time_limit(+Seconds): then stop, and report the depths completed
  - random(+Seconds): after a finite depth, go on at random for so long
  - seed(+Integer): of the random cases; by default 1
  - coverage(+Boolean): report the clauses that no case used
  - explain(+Boolean): show the derivations behind a counterexample
  - threads(+Count): by default, one for each core
  - report(+Level): print `all`, only `problems`, or `none`
*/

:- module_transparent check_properties/0.
:- meta_predicate
    check_properties(:),
    check_properties(+, :, -),
    check_property(:),
    check_property(:, +),
    counterexample(:, +),
    counterexample(:, +, +),
    current_property(:),
    random_solution(0, +),
    smallest_solution(0).

%!  check_properties is semidet.
%!  check_properties(:Options:list) is semidet.
%
%   Check all the properties of the calling module together, and fail if one
%   has a counterexample, or only undecided cases. Called from a module without
%   any, such as `user`, it checks every property that is loaded.

check_properties :-
    context_module(Module),
    check_properties(Module:[]).

check_properties(Module:Options) :-
    findall(Property, visible_property(Module, _, Property), Properties),
    (   Properties == []
    ->  existence_error(properties, Module)
    ;   all_hold(Properties, Options)
    ).

%!  check_property(:Name) is semidet.
%!  check_property(:Name, +Options:list) is semidet.
%
%   The same for one property.

check_property(Name) :-
    check_property(Name, []).

check_property(Module:Name, Options) :-
    must_be(ground, Name),
    (   visible_property(Module, Name, Property)
    ->  all_hold([Property], Options)
    ;   existence_error(property, Name)
    ).

all_hold(Properties, Options) :-
    check_properties(Properties, Options, Results),
    \+ memberchk(_-counterexample(_, _), Results),
    \+ memberchk(_-undecided(_, _), Results).

%!  current_property(:Name) is nondet.
%
%   check_properties/0 would check the property Name.

current_property(Module:Name) :-
    findall(Name, visible_property(Module, Name, _), Names),
    member(Name, Names).

%!  counterexample(:Property, +Depth:nonneg) is semidet.
%!  counterexample(:Property, +Depth:nonneg, +Options:list) is semidet.
%
%   Bind the variables of Property, which is `(Hypotheses => Conclusion)` or
%   just a conclusion, to a smallest counterexample within Depth. Prints
%   nothing. Write `V^Goal` for a variable that is not universal.
%
%   @error resource_error(time_limit) if the time is up first

counterexample(Property, Depth) :-
    counterexample(Property, Depth, []).

counterexample(Module:Statement, Depth, Options0) :-
    must_be(acyclic, Statement),
    term_variables(Statement, Variables),
    foldl(numbered, Variables, Bindings0, 0, _),
    statement_property(Module, query, Depth, Statement, Bindings0, [], Property),
    append(Options0, [report(none)], Options),
    check_properties([Property], Options, [_-Outcome]),
    (   Outcome = timeout(_)
    ->  resource_error(time_limit)
    ;   Outcome = counterexample(_, Bindings),
        maplist(bind(Bindings0), Bindings)
    ).

numbered(Variable, Name=Variable, Number, Next) :-
    format(atom(Name), '~W', ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1.

bind(Bindings, Binding) :-
    memberchk(Binding, Bindings).

%!  check_properties(+Properties:list, :Options:list, -Results:list(pair)) is det.
%
%   For front ends: check Properties, terms that check/prepare.pl describes.
%   The option term_writer(:Writer) shows a value as call(Writer, Value, Text).
%   Results pairs each name with one of
%
%     - counterexample(Where, Bindings), a list of Name=Value. Where is a depth,
%       size(Size) or random(Seed).
%     - passed(Depth, Statistics), which has cases(Count), undecided(Count),
%       vacuous(Boolean), and random(Count, Seed) if such cases were tried
%     - undecided(Depth, Statistics), if every case was undecided
%     - timeout(DepthCompleted)

check_properties(Properties0, QualifiedOptions, Results) :-
    get_time(Start),
    meta_options(==(term_writer), QualifiedOptions, Options),
    maplist(must_be_option, Options),
    maplist(with_depth(Options), Properties0, Properties1),
    maplist(scoped_property, Properties1, Properties),
    with_searches(Properties, Options, Searches,
                  run_searches(Properties, Searches, Start, Options, Outcomes)),
    report_summary(Outcomes, Options),
    maplist(arg(1), Properties, Names),
    pairs_keys_values(Results, Names, Outcomes).

must_be_option(depth(Depth)) => must_be_depth(Depth).
must_be_option(threads(Count)) => must_be(positive_integer, Count).
must_be_option(time_limit(Seconds)) => must_be(between(0.0, inf), Seconds).
must_be_option(random(Seconds)) => must_be(between(0.0, inf), Seconds).
must_be_option(seed(Seed)) => must_be(integer, Seed).
must_be_option(coverage(Wanted)) => must_be(boolean, Wanted).
must_be_option(explain(Wanted)) => must_be(boolean, Wanted).
must_be_option(report(Level)) => must_be(oneof([all, problems, none]), Level).
must_be_option(term_writer(_)) => true.
must_be_option(Option) => domain_error(check_option, Option).

with_depth(Options, property(Name, Depth0, Module, Rule, Own),
           property(Name, Depth, Module, Rule, Own)) :-
    (   option(depth(Depth), Options)
    ->  true
    ;   Depth = Depth0
    ).

%!  smallest_solution(:Goal) is nondet.
%
%   The solutions of Goal, those whose derivations have fewer clauses first. This
%   reaches each, where Prolog's order would descend for ever.

smallest_solution(Goal) :-
    must_be_goal(Goal),
    smallest_solutions(Goal).

%!  random_solution(:Goal, +Options:list) is nondet.
%
%   A ground solution of Goal at random, and on backtracking another, without end.
%   Fails if 2,000 attempts find none. Options:
%
%     - size(+Size): about so many constructors in all, by default 10
%     - seed(+Integer): by default, drawn from the caller's random numbers

random_solution(Goal, Options) :-
    must_be_goal(Goal),
    must_be(list, Options),
    maplist(must_be_solution_option, Options),
    option(size(Size), Options, 10),
    ( option(seed(Seed), Options) -> true ; Seed is random(1 << 53) ),
    random_solutions(Goal, Size, Seed).

must_be_goal(_:Goal) :-
    must_be(acyclic, Goal),
    must_be(callable, Goal).

must_be_solution_option(size(Size)) => must_be(nonneg, Size).
must_be_solution_option(seed(Seed)) => must_be(integer, Seed).
must_be_solution_option(Option) => domain_error(random_solution_option, Option).
