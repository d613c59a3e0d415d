:- module(compare_aprolog, []).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(main)).
:- use_module(library(process)).
:- use_module('../../prolog/nominal/apl/syntax/fixity').
:- use_module('../../prolog/nominal/apl/syntax/reader').
:- use_module('../support/apl_answers').
:- use_module('../support/subprocess').

/** <module> Compare app/apl.pl with AlphaProlog

    swipl tests/bench/compare_aprolog.pl APROLOG_CHECKOUT APROLOG_BINARY [CHECKER_EXAMPLES]

Both run every file in examples/simple. Each query must get the same verdict,
and answers that same_answer/4 accepts, unless it is a known difference.
*/

:- initialization(main, main).

main([Checkout, Binary|Rest]) :-
    files(Checkout, 'examples/simple/*.apl', Examples),
    directory_file_path(Checkout, lib, Library),
    maplist(compare_file(Binary, Library), Examples, Outcomes0),
    append(Outcomes0, Outcomes),
    tally('queries agree', Outcomes, Differences),
    (   Rest = [Models]
    ->  findall(Outcome, ( model(Models, Files), loads(Files, Outcome) ), Loads),
        tally('models load', Loads, Failures)
    ;   Failures = 0
    ),
    ( Differences + Failures =:= 0 -> true ; halt(1) ).

files(Directory, Pattern, Files) :-
    directory_file_path(Directory, Pattern, Path),
    expand_file_name(Path, Found),
    ( Found == [] -> existence_error(file, Path) ; maplist(absolute_file_name, Found, Files) ).

tally(What, Outcomes, Bad) :-
    include(==(ok), Outcomes, Good),
    length(Outcomes, Total),
    length(Good, Count),
    subtract(Outcomes, [ok, known], Failures),
    length(Failures, Bad),
    format("~d of ~d ~w~n", [Count, Total, What]).

compare_file(Binary, Library, File, Outcomes) :-
    ( sub_atom(Binary, _, _, _, /) -> Executable = Binary ; Executable = path(Binary) ),
    process_create(Executable, ['-q', '-L', Library, File], [stdout(pipe(Out))]),
    call_cleanup(read_string(Out, _, Theirs), close(Out)),
    run_swipl(['app/apl.pl', '-q', File], "", Status, Ours),
    initial_fixities(Initial),
    phrase(read_files([File], [], Initial, Fixities), Declarations),
    findall(Query, member(at(_, query(Query)), Declarations), Queries),
    findall(Name, member(at(_, symbol(_, Name, _, _)), Declarations), Symbols),
    (   Status == exit(0),
        maplist(printed_answers, [Theirs, Ours], [Expected, Found]),
        maplist(compare_query(syntax(Symbols, Fixities)), Queries, Expected, Found, Outcomes)
    ->  true
    ;   format("~w: ~q~n~s", [File, Status, Ours]),
        Outcomes = [broken]
    ).

compare_query(Syntax, Query, Expected, Found, Outcome) :-
    Query = at(pos(File, Line, _), _),
    (   same_answer(Syntax, Query, Expected, Found)
    ->  Outcome = ok
    ;   file_base_name(File, Base),
        known_difference(Base, Line, Expected, Verdict),
        Found = [Verdict|_]
    ->  Outcome = known,
        format("~w:~d: differs as docs/apl-differences.md says~n", [File, Line])
    ;   Outcome = different,
        format("~w:~d:~n  aprolog: ~q~n  apl:     ~q~n", [File, Line, Expected, Found])
    ).

% AlphaProlog does not rename the variables of a clause with two heads, and one
% of them is in these queries too.
known_difference('fol.apl', 67, ["No."], "Yes.").
known_difference('fol.apl', 72, ["No."], "Yes.").

model(Root, Files) :-
    member(Patterns, [ ['lambda/lam.apl', 'lambda/lam-*bug.apl', 'lambda/lam-check*.apl'],
                       ['lambda/lam.apl', 'lambda/lam-*bug.apl', 'lambda/permutations-nf.apl'],
                       ['Redex/stlcL.apl', 'Redex/stlcL-*.apl', 'Redex/check.apl']
                     ]),
    maplist(files(Root), Patterns, Choices),
    maplist(member, Files, Choices).

loads(Files, Outcome) :-
    run_swipl(['app/apl.pl', '-q'|Files], "", Status, Output),
    (   Status == exit(0)
    ->  Outcome = ok
    ;   format("~s", [Output]),
        Outcome = broken
    ).
