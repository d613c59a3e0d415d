:- module(nominal_check_complete,
          [ start_complete/1,           % +Code
            compile_version/4,          % +Version, +Module, +Body, -Goal
            complete_outcome/3,         % :Goal, +Case, -Outcome
            with_one_old_name/1,        % :Goal
            traced/3,                   % :Goal, +Case, :Observer
            successful_paths/2,         % :Goal, -Paths
            unused_clauses/3            % +Code, +Used, -Clauses
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module('../../nominal').
:- use_module('../base/goals', [no_arguments/2, full_goal/3, goal_parts/4, map_goals/4]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(bounded).
:- use_module(outcomes).
:- use_module(relations).

/** <module> Versions of the program that lose no answers, or can be watched

Resolution makes each local name new, and so loses answers when one can be
free in the head: `p(x)` gives `p(X)` an answer, but fails for `p(a)`. Such a
failure must neither refute a conclusion nor dismiss a hypothesis. The complete
version of a program keeps its cuts and control, and lets a local name be, in
turn, a new name or one that is free in the call or the case.
The watched version makes local names new, as the program does.

The clauses of both are numbered from 1, and have a first argument more: the
path, which packs the numbers of the two clauses above into 16 bits each.
*/

:- set_prolog_flag(optimise, true).

:- meta_predicate
    complete_outcome(0, +, -),
    with_one_old_name(0),
    traced(0, +, 1),
    successful_paths(0, -).

%!  start_complete(+Code) is det.

start_complete(Code) :-
    dynamic([Code:completed/1, Code:numbered/4]).

%!  compile_version(+Version:pair, +Module, +Body, -Goal) is det.
%
%   Goal runs Body in Version, which is Code-complete or Code-watched.

compile_version(Code-Kind, Module, Body0, Goal) :-
    map_goals(complete_call(Code-Kind, 0), place(Module, 0, autoloadable), Body0, Body),
    compile_goal(Code, Module, Body, Goal).

% A clause that ends in `!, fail` has been used too.
complete_call(_, Path, place(_, 0, _), (!, Fail), Goal), ( Fail == fail ; Fail == false ) =>
    Goal = (!, nominal_check_complete:used(Path, []), fail).
% Old names would give a solution several times, and so change what is collected.
complete_call(Code-complete, Path, Place, Goal0, Goal),
        Place = place(_, 0, _),
        functor(Goal0, Name, Arity, _),
        Arity >= 3,
        memberchk(Name, [findall, findnsols, bagof, setof, aggregate, aggregate_all]) =>
    goal_parts(Place, Goal0, Parts, Collect),
    maplist(complete_part(Code-complete, Path), Parts),
    Goal = ( system:b_getval(nominal_old_names, Allowed),
             system:b_setval(nominal_old_names, none),
             Collect,
             system:b_setval(nominal_old_names, Allowed)
           ).
complete_call(Version, Path, Place, Closure, Goal), no_arguments(Closure, Name) =>
    complete_call(Version, Path, Place, Name, Goal).
complete_call(Code-Kind, Path, Place, Closure, Goal) =>
    full_goal(Place, Closure, Module:Full),
    relation(Module, Full, Relation),
    Relation = relation(Origin, _, _),
    Origin \== library,
    \+ predicate_property(Module:Full, tabled),
    \+ ( Origin == plain, predicate_property(Module:Full, dynamic) ),
    complete_name(Code-Kind, Relation, Name),
    Closure =.. [_|Arguments],
    Call =.. [Name, Path|Arguments],
    Goal = Code:Call.

complete_part(Version, Path, goal(Place, Goal0, Goal)) =>
    map_goals(complete_call(Version, Path), Place, Goal0, Goal).
complete_part(_, _, term(Term0, Term)) =>
    Term = Term0.

complete_name(Code-Kind, Relation, Name) :-
    Relation = relation(_, Home, Functor/Arity),
    format(atom(Name), '~w ~q:~q', [Kind, Home, Functor]),
    (   Code:completed(Kind-Relation)
    ->  true
    ;   assertz(Code:completed(Kind-Relation)),
        WithPath is Arity + 1,
        dynamic(Code:Name/WithPath),
        forall(call_nth(relation_rule(Relation, Rule), Nth),
               complete_rule(Code-Kind, Relation, Nth, Name, Rule))
    ).

complete_rule(Code-Kind, Relation, Nth, Name, rule(Source, Body0, Names)) :-
    Relation = relation(Origin, Home, Indicator),
    predicate_property(Code:numbered(_, _, _, _), number_of_clauses(Count)),
    Number is Count + 1,
    assertz(Code:numbered(Number, Kind, Home:Indicator, Nth)),
    Source =.. [_|Patterns],
    map_goals(complete_call(Code-Kind, Path), place(Home, 0, autoloadable), Body0, Body1),
    (   ( Names == [] ; Kind == watched )
    ->  Arguments-Locals-Body2 = Patterns-Names-Body1
    ;   head_skeleton(Patterns, Arguments),
        Locals = [],
        Body2 = ( nominal_check_complete:choose_names(Names, Home, Arguments),
                  Arguments = Patterns,
                  Body1
                )
    ),
    Head =.. [Name, Above|Arguments],
    last([[]|Patterns], Result),
    Body = ( Path is (Above /\ 0xffff_ffff) << 16 + Number,
             Body2,
             nominal_check_complete:used(Path, Result)
           ),
    (   Origin == plain
    ->  assertz(Code:(Head :- Home:Body))
    ;   add_rule(Code, Home, rule(Head, Body, Locals))
    ).

:- public choose_names/3, used/2.

used(Path, Result) :-
    b_getval(nominal_observer, Observer),
    (   Observer = paths(Paths)
    ->  (   compound(Result)
        ->  compound_name_arity(Result, Name, _),
            term_hash(Name, Hash)
        ;   Hash = 0
        ),
        Marked is Path + (Hash /\ 0x7f) << 48,
        setarg(1, Observer, [Marked|Paths])
    ;   Observer == none
    ->  true
    ;   call(Observer, Path)
    ).

choose_names(Names, Module, Arguments) :-
    b_getval(nominal_confirming, Case),
    foldl(choose_name(Module, Arguments-Case), Names, [], _).

choose_name(Module, Term, Hint-Name, Chosen, [Name|Chosen]) :-
    (   new_name(Hint, Name)
    ;   b_getval(nominal_old_names, Allowed),
        Allowed \== none,
        ( Allowed == one -> b_setval(nominal_old_names, none) ; true ),
        findall(Atom, ( sub_term(Atom, Term), atom(Atom) ), Atoms0),
        list_to_set(Atoms0, Atoms),
        member(Name, Atoms),
        \+ memberchk(Name, Chosen),
        \+ is_constant(Module, Name),
        \+ Name # Term
    ).

%!  complete_outcome(:Goal, +Case, -Outcome) is det.
%
%   As certain_outcome/3. Case holds the names that Goal may use.

complete_outcome(Goal, Case, Outcome) :-
    certain_outcome(run(Goal, Case, none), 400_000, Outcome).

%!  with_one_old_name(:Goal) is nondet.
%
%   Inside complete_outcome/3: the solutions in which at most one local name is old.

with_one_old_name(Goal) :-
    b_setval(nominal_old_names, one),
    call(Goal).

%!  traced(:Goal, +Case, :Observer) is det.
%
%   Run Goal, and call Observer with the path of each clause that succeeds,
%   which ends in its own number.

traced(Goal, Case, Observer) :-
    limited(\+ run(Goal, Case, Observer), 400_000, _).

%!  successful_paths(:Goal, -Paths:list(nonneg)) is semidet.
%
%   The paths of the clauses in the first derivation of Goal, a watched one.
%   Their high bits tell apart the constructors of each clause's last argument.

successful_paths(Goal, Paths) :-
    duplicate_term(paths([]), Observer),
    limited(run(Goal, none, Observer), 400_000, true),
    arg(1, Observer, Paths).

run(Goal, Case, Observer) :-
    b_setval(nominal_confirming, Case),
    b_setval(nominal_observer, Observer),
    b_setval(nominal_old_names, any),
    call(Goal).

%!  unused_clauses(+Code, +Used:nonneg, -Clauses:list(pair)) is det.
%
%   Clauses has Predicate-Nth for each clause whose number is no bit of Used.

unused_clauses(Code, Used, Clauses) :-
    findall(Predicate-Nth,
            ( Code:numbered(Number, complete, Predicate, Nth), getbit(Used, Number) =:= 0 ),
            Found),
    sort(Found, Clauses).
