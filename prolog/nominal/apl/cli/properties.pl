:- module(nominal_apl_properties,
          [ check_program/4             % +Checks, +Program, +Options, -Unexpected
          ]).
:- encoding(utf8).
:- use_module(library(apply), [convlist/3, include/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- autoload('../../check', [check_properties/3]).
:- use_module('../compile/exports', [declare_operators/1]).
:- use_module(answers, [value_text/3]).

/** <module> Run `#check` directives with library(nominal/check)
*/

%!  check_program(+Checks:list(pair), +Program:compound, +Options:list,
%!                -Unexpected:list(atom)) is det.
%
%   Search for counterexamples to Checks, pairs Expectation-Property, and print
%   the outcome. Unexpected names those that have one or only undecided cases,
%   and those from `#invalidate` that have none.

check_program(Checks, Program, Options, Unexpected) :-
    pairs_keys_values(Checks, Expectations, Properties),
    include(search_option, Options, SearchOptions),
    declare_operators(Program),
    check_properties(Properties, [term_writer(value_text(Program))|SearchOptions], Results),
    pairs_keys_values(Outcomes, Expectations, Results),
    convlist(unexpected, Outcomes, Unexpected).

search_option(time_limit(_)).
search_option(threads(_)).
search_option(depth(_)).
search_option(random(_)).
search_option(seed(_)).
search_option(coverage(_)).
search_option(explain(_)).

unexpected(holds-(Name-counterexample(_, _)), Name).
unexpected(holds-(Name-undecided(_, _)), Name).
unexpected(fails-(Name-Outcome), Name) :-
    Outcome \= counterexample(_, _),
    format('#invalidate "~w" expected a counterexample, and none was found.~n', [Name]).
