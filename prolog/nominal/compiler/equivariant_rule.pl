:- module(nominal_equivariant_rule,
          [ equivariant_clauses/2,
            equivariant_rule/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [term_atoms/2]).
:- use_module(warn_escapes, [fresh_for_head/3]).
:- use_module('../base/goals', [conditional/4, goal_parts/4, is_control/1, sub_goal/4]).
:- use_module('../equivariant/clause_names', []).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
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
    anonymous_singletons(Written, Rule0),
    Rule0 = rule(Head0, Body0, Names),
    partition(stays_new(Module, Rule0), Names, New, Open),
    pairs_values(New, NewNames),
    without_abstractions(Head0, Head, Equations, []),
    term_variables(Head-Equations-Body0, All),
    exclude(occurs_in(NewNames), All, Variables),
    checked_commits(Body0, nominal_equivariant_search:settle(Variables), Checked),
    (   Open == []
    ->  foldl(conjoin, Equations, true, Unification),
        mkconj(Unification, Checked, Goals),
        checked_exit(Goals, Head, Variables, Body)
    ;   pairs_values(Open, OpenNames),
        rule_atoms(Module, Head0, Body0, Atoms),
        append(NewNames, Atoms, Taken),
        Enter = nominal_equivariant_clause_names:distinct_names(OpenNames, Taken, Module),
        Leave = nominal_equivariant_clause_names:release_names(Open, Head, Variables),
        append(Equations, [nominal_equivariant_search:settle(OpenNames), Checked, Leave], Goals),
        foldl(conjoin, Goals, Enter, Body)
    ).

% The checks mention every variable again, and the compiler would complain of `_Name`.
anonymous_singletons(Rule0, Rule) :-
    term_singletons(Rule0, Singletons),
    term_variables(Rule0, All),
    exclude(occurs_in(Singletons), All, Repeated),
    copy_term_nat(Repeated-Rule0, Repeated-Rule).

stays_new(Module, Rule, _-Name) :-
    fresh_for_head(Module, Rule, Name).

occurs_in(Term, Variable) :-
    term_variables(Term, Variables),
    member(Other, Variables),
    Other == Variable,
    !.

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
                ;   sub_goal(place(Module, 0, loaded), Body, Place, Goal),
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
