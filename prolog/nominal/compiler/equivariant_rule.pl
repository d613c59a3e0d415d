:- module(nominal_equivariant_rule,
          [ equivariant_clauses/2,
            equivariant_rule/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [term_atoms/2]).
:- use_module(equivariant_subst, [confined_name/4, named_substitutions/6]).
:- use_module(knowledge, [occurs_in/2]).
:- use_module(warn_escapes, [fresh_for_head/3]).
:- use_module('../base/goals', [conditional/4, conjuncts/2, goal_parts/4, is_control/1,
                                sub_goal/4]).
:- use_module('../equivariant/clause_names', []).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [mkconj/3]).

/** <module> Compiling equivariant clauses

Unifying a goal with a permuted clause comes to this: the local names of the clause
may be any distinct names. Its variables range over all terms, so permuting them
changes nothing. Each local name therefore becomes a name variable, and no
permutation variable is needed. A name that is provably fresh for the head stays a
new name, which is as general and much cheaper.

The clause does not split its constraints into cases: that would repeat answers,
and a cut would lose cases. It checks that they have a solution, before it commits
to anything and before it exits.
*/

%!  equivariant_clauses(+Module:atom, -Clauses:list) is det.
%   What `as equivariant` adds to a file: a .qlf file must load the run-time part.

equivariant_clauses(_, [(:- use_module(Source, []))]) :-
    module_property(nominal_equivariant_clause_names, file(File)),
    Library = library(nominal/equivariant/clause_names),
    (   absolute_file_name(Library, File, [file_type(prolog), access(read), file_errors(fail)])
    ->  Source = Library
    ;   Source = File
    ).

%!  equivariant_rule(+Module:atom, +Written, -Rule) is det.
%   Rule has the answers of all permutations of the rule Written, which is not bound.

equivariant_rule(Module, Written, rule(Head, Body, New)) :-
    Written = rule(Head0, Body0, Names),
    foldl(classify(Module, Written), Names, t(New, Open, Confined), t([], [], [])),
    pairs_values(New, NewNames),
    pairs_values(Open, OpenNames),
    rule_atoms(Module, Head0, Body0, Atoms),
    append(NewNames, Atoms, Taken),
    without_abstractions(Head0, Head, Equations0, []),
    term_variables(Head-Equations0-Body0, All),
    exclude(occurs_in(NewNames), All, Variables),
    named_substitutions(Module, OpenNames, Confined, Taken, Body0, Body1),
    checked_commits(Body1, nominal_equivariant_search:settle(Variables), Checked),
    (   Open == []
    ->  foldl(conjoin, Equations0, true, Unification),
        mkconj(Unification, Checked, Goals),
        checked_exit(Goals, Head, Variables, Body)
    ;   Enter = nominal_equivariant_clause_names:distinct_names(OpenNames, Taken, Module),
        Release = nominal_equivariant_clause_names:release_names(Own, Head, Variables),
        (   peels(Module, Head, Equations0, Body0, Open, Own, Opening, Later)
        ->  Equations = [Opening],
            (   Later == []
            ->  Leave = Release
            ;   Leave = (nominal_equivariant_search:settle(Variables), Release)
            )
        ;   t(Equations, Own, Leave) = t(Equations0, Open, Release)
        ),
        append(Equations, [nominal_equivariant_search:settle(OpenNames), Checked, Leave], Goals),
        foldl(conjoin, Goals, Enter, Body)
    ).

classify(Module, Rule, Hint-Name, t(New0, Open0, Confined0), t(New, Open, Confined)) :-
    (   fresh_for_head(Module, Rule, Name)
    ->  t(New0, Open0, Confined0) = t([Hint-Name|New], Open, Confined)
    ;   confined_name(Module, Rule, Name, Own)
    ->  t(New0, Open0, Confined0) = t([Hint-Name|New], Open, [Own|Confined])
    ;   t(New0, Open0, Confined0) = t(New, [Hint-Name|Open], Confined)
    ).

% As equivariant/prefixes.pl defines it. Later are the goals after the recursive call.
peels(Module, Head, [Place = Binder\Inner], Body, [Hint-Name], Own,
      nominal_equivariant_prefixes:open_prefix(Place, Hint-Name, Inner, Site, Own), Later) :-
    Binder == Name,
    var(Inner),
    occurrences_of_var(Inner, Head-Body, 1),
    conjuncts(Body, Goals),
    append(Before, [Call|Later], Goals),
    callable(Call),
    maplist(subsumes_term(_ = _), Before),
    functor(Head, Functor, Arity),
    compound(Call),
    functor(Call, Functor, Arity),
    arg(Position, Call, Passed),
    Passed == Inner,
    !,
    Site = site(Module:Head, Position).

conjoin(Goal, Before, Conjunction) :-
    mkconj(Before, Goal, Conjunction).

% The checks need a variable for what each abstraction meets. And a binder must be known
% to be a name before it is used, or a mismatch would be an error.
without_abstractions(Term, Skeleton, Equations0, Equations) :-
    (   \+ compound(Term)
    ->  Skeleton = Term,
        Equations0 = Equations
    ;   Term = _\_
    ->  Equations0 = [Skeleton = Term|Equations]
    ;   compound_name_arguments(Term, Name, Arguments),
        foldl(without_abstractions, Arguments, Skeletons, Equations0, Equations),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ).

% The atoms that the clause uses as data stand for themselves, so no local name is one.
rule_atoms(Module, Head, Body, Atoms) :-
    findall(Atom,
            (   (   compound(Head),
                    Data = Head
                ;   sub_goal(place(Module, 0, autoloadable), Body, Place, Goal),
                    goal_parts(Place, Goal, Parts, _),
                    member(term(Data, _), Parts)
                ),
                term_atoms(Data, Occurrences),
                member(Atom, Occurrences)
            ),
            Unsorted),
    sort(Unsorted, Atoms).

%   checked_commits(?Body0, +Check, -Body)
%
%   Body calls Check wherever Body0 is about to drop alternatives.

checked_commits(Goal, _, Checked), var(Goal) => Checked = Goal.
checked_commits(!, Check, Checked) => Checked = (Check, !).
checked_commits(\+ Goal, Check, Checked) =>
    Checked = (\+ Test),
    checked_test(Goal, Check, Test).
checked_commits(S \= T, Check, Checked) => Checked = (\+ (S = T, Check)).
checked_commits(once(Goal), Check, Checked) =>
    checked_commits((Goal -> true ; fail), Check, Checked).
checked_commits(Goal, Check, Checked), conditional(Goal, Arrow, If, Then) =>
    Checked =.. [Arrow, Test, Rest],
    checked_test(If, Check, Test),
    checked_commits(Then, Check, Rest).
checked_commits(Goal, Check, Checked), is_control(Goal) =>
    Goal =.. [Operator, A0, B0],
    Checked =.. [Operator, A, B],
    checked_commits(A0, Check, A),
    checked_commits(B0, Check, B).
checked_commits(Goal, _, Checked) => Checked = Goal.

checked_test(Goal, Check, (Checked, Check)) :-
    checked_commits(Goal, Check, Checked).

% A last call of the same predicate stays one, and checks its own arguments.
checked_exit(Body0, Head, Variables, Body) :-
    last_goal(Body0, Before, Last),
    (   callable(Last),
        functor(Head, Name, Arity, _),
        functor(Last, Name, Arity, _)
    ->  exclude(occurs_in(Last), Variables, Finished),
        foldl(conjoin, [nominal_equivariant_search:settle(Finished), Last], Before, Body)
    ;   mkconj(Body0, nominal_equivariant_search:settle(Variables), Body)
    ).

last_goal(Body, Before, Last) :-
    (   nonvar(Body),
        Body = (First, Rest)
    ->  last_goal(Rest, Middle, Last),
        mkconj(First, Middle, Before)
    ;   Before = true,
        Last = Body
    ).
