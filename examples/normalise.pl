/*  Normalise the lambda terms in .lam files, by normal-order reduction.

        swipl -p library=prolog examples/normalise.pl --count examples/church.lam

    Prints one normal form a line.  The exit status is 1 if they are not
    the expected ones, and 2 if a file cannot be read.  lam_syntax.pl
    describes the files.
*/

:- use_module(library(main)).
:- use_module(library(nominal)).
:- use_module(lam_syntax).

:- initialization(main, main).

%!  normal_form(+Term, -Normal, -Substitutions:nonneg) is det.
%
%   Does not end if Term has no normal form.

normal_form(Term, Normal, Substitutions) :-
    normalise(Term, Normal, 0, Substitutions).

% These are ordinary clauses: alpha_subst/4 renames a binder where it must, so the
% reducer can keep the name that it finds.
normalise(var(X), var(X), N, N).
normalise(lam(Abstraction), Normal, N0, N) :-
    Abstraction = X\Body,
    Normal = lam(X\NormalBody),
    normalise(Body, NormalBody, N0, N).
normalise(app(F,A), Normal, N0, N) :-
    weak_head(app(F,A), Head, N0, N1),
    normalise_parts(Head, Normal, N1, N).

normalise_parts(Head, Normal, N0, N) :-
    (   Head = app(F,A)
    ->  Normal = app(NormalF,NormalA),
        normalise_parts(F, NormalF, N0, N1),
        normalise(A, NormalA, N1, N)
    ;   normalise(Head, Normal, N0, N)
    ).

weak_head(var(X), var(X), N, N).
weak_head(lam(B), lam(B), N, N).
weak_head(app(F,A), Result, N0, N) :-
    weak_head(F, Head, N0, N1),
    (   Head = lam(X\Body)
    ->  alpha_subst(var(X), A, Body, Reduct),
        N2 is N1+1,
        weak_head(Reduct, Result, N2, N)
    ;   Result = app(Head,A),
        N = N1
    ).

opt_type(count, count, boolean).
opt_type(expect, expect, file).

opt_meta(expect, 'FILE').

opt_help(help(usage), " [--count] [--expect=FILE] FILE.lam ...").
opt_help(count, "Follow each normal form with its number of substitutions").
opt_help(expect, "Compare with the normal forms in FILE, up to bound names").

main(Arguments) :-
    argv_options(Arguments, Files, Options),
    (   Files == []
    ->  argv_usage(debug),
        halt(2)
    ;   maplist(read_terms, Files, PerFile),
        append(PerFile, Terms),
        (   option(expect(File), Options)
        ->  read_terms(File, Expected),
            maplist(print_normal_form(Options), Terms, Normals),
            compare_all(Normals, Expected, File)
        ;   maplist(print_normal_form(Options), Terms, _)
        )
    ).

read_terms(File, Terms) :-
    catch(read_lam_file(File, Terms), error(Formal, Context),
          ( print_message(error, error(Formal, Context)), halt(2) )).

print_normal_form(Options, Term, Normal) :-
    normal_form(Term, Normal, Substitutions),
    lam_string(Normal, String),
    (   option(count(true), Options)
    ->  format("~s  -- substitutions: ~d~n", [String, Substitutions])
    ;   format("~s~n", [String])
    ).

compare_all(Normals, Expected, File) :-
    findall(Difference, difference(Normals, Expected, Difference), Differences),
    (   Differences == []
    ->  length(Normals, Count),
        format("-- all ~d as in ~w~n", [Count, File])
    ;   forall(member(Difference, Differences),
               format(user_error, "~w: ~s~n", [File, Difference])),
        halt(1)
    ).

difference(Normals, Expected, Difference) :-
    (   pairs_keys_values(Pairs, Normals, Expected)
    ->  nth1(Index, Pairs, Normal-Wanted),
        \+ Normal ~== Wanted,
        maplist(lam_string, [Wanted, Normal], [Right, Wrong]),
        format(string(Difference), "term ~d: expected ~s, found ~s", [Index, Right, Wrong])
    ;   maplist(length, [Expected, Normals], Counts),
        format(string(Difference), "~d normal forms for ~d terms", Counts)
    ).
