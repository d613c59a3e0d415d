:- module(nominal_dynamic_clauses,
          [ add_clause/3,
            dynamic_clause/5,
            matching_clause/3,
            erase_clause/1,
            erase_all/1,
            live_rule/4,
            stored_rule/4
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [canonical_binders/2, free_atoms/2, local_name/2, must_be_term/1,
                               term_atoms/2]).
:- use_module('../base/goals', [no_arguments/2]).
:- use_module('../compiler/entry', [program_clause/6]).
:- use_module('../compiler/prepare', [prepared_rule/3]).
:- use_module('../base/registry', []).
:- use_module('../compiler/local_names', [clause_rule/4]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module(stored_goals, [hidden_name_checks/3, storable/3]).
:- use_module(library(apply), [include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(error), [must_be/2, permission_error/3]).
:- use_module(library(lists), [append/3, is_set/1, subtract/3]).
:- use_module(library(ordsets), [ord_intersection/3, ord_subtract/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload(library(terms), [mapsubterms/3]).

:- meta_predicate add_clause(2, +, -).

/** <module> Dynamic nominal clauses

A dynamic clause is compiled like any other, so it is indexed like any other. Unless
that leaves it as it was, its first goal is

    nominal_stored:written_as(Rule, Constraints)

which does nothing but hold a copy of the source (local_names.pl). With no second record
to keep in step, plain retractall/1, erase/1, transactions and saved states all work.
The clauses and heads that the exports take are qualified by a module.
*/

%!  add_clause(:Assert, +Clause, -Reference:blob) is det.
%   Assert is assertz or asserta.

add_clause(Assert, Qualified, Reference) :-
    clause_parts(Qualified, Module, Named:Head0, Body0),
    must_be_term(Head0-Body0),
    home_for_writing(Named:Head0, Home),
    storable(Head0-Body0, Head-Body, Goals),
    hidden_name_checks(Head-Body, Goals, Checks),
    append(Goals, Checks, Constraints),
    asserted_rule(Module, Head, Body, Constraints, Written),
    prepared_rule(Home, Written, Rule),
    dynamic_clause(Module-Home, Written, Constraints, Rule, Clause),
    (   Clause = (Left :- Right)
    ->  call(Assert, Module:(Home:Left :- Right), Reference)
    ;   call(Assert, Home:Clause, Reference)
    ),
    clause_property(Reference, predicate(Indicator)),
    register(Indicator).

clause_parts(Qualified, Module, Head, Body) :-
    strip_module(Qualified, Module, Clause),
    (   nonvar(Clause),
        Clause = (Left :- Body)
    ->  true
    ;   Left-Body = Clause-true
    ),
    checked_head(Module:Left, Head).

checked_head(Qualified, Module:Head) :-
    strip_module(Qualified, Module, Written),
    must_be(callable, Written),
    ( no_arguments(Written, Name) -> Head = Name ; Head = Written ),
    (   ( Head = (_ => _) ; Head = (_ --> _) )
    ->  permission_error(modify, rule, Head)
    ;   true
    ).

home(Module:Head, Home) :-
    (   is_visible(Module:Head),
        predicate_property(Module:Head, imported_from(Exporter))
    ->  Home = Exporter
    ;   Home = Module
    ).

% Without autoloading.
is_visible(Module:Head) :-
    functor(Head, Name, Arity, _),
    current_predicate(Module:Name/Arity).

% assertz/1 would hide a predicate that the module only inherits, as a plunit unit
% does, behind a new one. That cannot be meant for one that is declared nominal.
home_for_writing(Module:Head, Home) :-
    (   home(Module:Head, Owner),
        functor(Head, Name, Arity, _),
        nominal_registry:nominal_predicate(Owner, Name, Arity, _)
    ->  Home = Owner
    ;   Home = Module
    ).

% So that listing/1 and the counterexample search know it. An ordinary predicate from
% a file is left out, or reloading the file would make its clauses nominal.
register(Home:Name/Arity) :-
    functor(Head, Name, Arity),
    (   (   nominal_registry:nominal_predicate(Home, Name, Arity, _)
        ;   predicate_property(Home:Head, file(_))
        )
    ->  true
    ;   assertz(nominal_registry:nominal_predicate(Home, Name, Arity, []))
    ).

asserted_rule(Module, Head0, Body0, Constraints, rule(Head, Body, Names)) :-
    local_atoms(Module, Head0, Body0, Constraints, Locals),
    (   Locals == []
    ->  Head-Body-Names = Head0-Body0-[]
    ;   clause_rule(Module, (Head0 :- Body0), [], rule(Head, Body, Candidates)),
        partition(has_hint_in(Locals), Candidates, Names, Others),
        maplist(as_written, Others)
    ).

has_hint_in(Atoms, Hint-_) :-
    memberchk(Hint, Atoms).

as_written(Hint-Hint).

local_atoms(_, Head, Body, _, Locals), Body == true, ground(Head) =>
    Locals = [].
local_atoms(Module, Head, Body, Constraints, Locals) =>
    hints(Module, (Head :- Body), Candidates),
    canonical_binders((Head :- Body), Anonymous),
    hints(Module, Anonymous, Essential),
    (   Body == true
    ->  free_atoms(Head, Free)
    ;   Free = []
    ),
    term_atoms(Constraints, Mentioned),
    append(Free, Mentioned, Fixed0),
    sort(Fixed0, Fixed),
    ord_intersection(Candidates, Essential, Placed),
    ord_subtract(Placed, Fixed, Locals).

hints(Module, Clause, Hints) :-
    clause_rule(Module, Clause, [], rule(_, _, Names)),
    pairs_keys(Names, Hints).

%!  dynamic_clause(+Modules:pair(atom,atom), +Written, +Constraints:list, +Rule, -Clause) is det.
%   Compile Rule, which was prepared from Written. Modules are those of its body
%   and of its head.

dynamic_clause(Module-Home, Written, Constraints, rule(Head0, Body0, Names), Clause) :-
    (   Constraints == []
    ->  Body1 = Body0
    ;   Body1 = (nominal_stored:restore(Constraints), Body0)
    ),
    program_clause(Module-Home, :-, rule(Head0, Body1, Names), false, Compiled, _),
    (   Compiled = (Head :- Body)
    ->  true
    ;   Head-Body = Compiled-true
    ),
    (   Written == rule(Head, true, []),
        Body == true
    ->  Clause = Head
    ;   source_goal(Module-Home, Written, Constraints, Source),
        Clause = (Head :- Source, Body)
    ).

source_goal(Module-Home, rule(Head, Body0, Names), Constraints,
            nominal_stored:written_as(Source, Goals)) :-
    (   ( Module == Home ; Body0 == true )
    ->  Body = Body0
    ;   Body = Module:Body0
    ),
    copy_term_nat(rule(Head, Body, Names)-Constraints, Rule-Goals),
    (   prolog_load_context(term, _),
        mapsubterms(renamed_functor('.', '$dot'), Rule, Quoted),
        Quoted \== Rule
    ->  Source = quoted(Quoted)
    ;   Source = Rule
    ).

% The loader would evaluate the functional notation on dicts in the copy too.
renamed_functor(Old, New, Term0, Term) :-
    compound(Term0),
    compound_name_arguments(Term0, Old, [Left0, Right0]),
    maplist(mapsubterms(renamed_functor(Old, New)), [Left0, Right0], Arguments),
    compound_name_arguments(Term, New, Arguments).

%!  stored_rule(+Probe:callable, -Rule, -Constraints:list, ?Reference:blob) is nondet.
%   Rule is the source of a clause whose compiled head unifies with the qualified Probe.

stored_rule(Home:Probe, Rule, Constraints, Reference) :-
    clause(Home:Probe, Body, Reference),
    (   written_as(Body, Source, Goals)
    ->  unquoted(Source, Rule),
        Constraints = Goals
    ;   Rule = rule(Probe, Body, []),
        Constraints = []
    ).

written_as((First, _), Source, Goals) => written_as(First, Source, Goals).
written_as(nominal_stored:written_as(Own, Needed), Source, Goals) => Source-Goals = Own-Needed.
written_as(_:Body, Source, Goals) => written_as(Body, Source, Goals).
written_as(_, _, _) => fail.

unquoted(quoted(Quoted), Rule) => mapsubterms(renamed_functor('$dot', '.'), Quoted, Rule).
unquoted(Plain, Rule) => Rule = Plain.

% As much of Term as indexing can use and plain unification cannot get wrong.
probe(Depth, Term, Probe) :-
    (   atomic(Term)
    ->  Probe = Term
    ;   compound(Term),
        Term \= _\_,
        succ(Deeper, Depth)
    ->  compound_name_arguments(Term, Name, Arguments),
        maplist(probe(Deeper), Arguments, Probes),
        compound_name_arguments(Probe, Name, Probes)
    ;   true
    ).

%!  live_rule(+Home:atom, ?Head:callable, -Body:callable, -Names:list) is nondet.
%   The rules of a dynamic predicate, with their constraints in front of the body.

live_rule(Home, Head, Body, Names) :-
    functor(Head, Name, Arity),
    functor(Probe, Name, Arity),
    stored_rule(Home:Probe, rule(Head, Own, Names), Constraints, _),
    (   Own == true,
        Constraints \== []
    ->  Goals = Constraints
    ;   append(Constraints, [Own], Goals)
    ),
    comma_list(Body, Goals).

%!  matching_clause(+Head:callable, ?Body:callable, ?Reference:blob) is nondet.
%   Implements alpha_clause/3.

matching_clause(Qualified, Body, Reference) :-
    checked_head(Qualified, Module:Head),
    must_be_term(Head-Body),
    home(Module:Head, Home),
    (   ( var(Body) ; Body == true )
    ->  Spelled = []
    ;   hints(Home, (Head :- Body), Spelled)
    ),
    candidate(Home:Head, rule(OwnHead, OwnBody, Names), Constraints, Reference),
    maplist(call, Constraints),
    unify_rule(Spelled, Names, OwnHead-OwnBody, Head-Body).

candidate(Home:Head, Rule, Constraints, Reference) :-
    (   was_static(Home:Head, General)
    ->  Rule = rule(General, Body, Names),
        Constraints = [],
        clause(nominal_registry:source_rule(General, Home, Body, Names), true, Reference)
    ;   probe(4, Head, Probe),
        stored_rule(Home:Probe, Rule, Constraints, Reference)
    ).

% The predicate was not dynamic when its clauses were compiled.
was_static(Home:Head, General) :-
    functor(Head, Name, Arity, Type),
    functor(General, Name, Arity, Type),
    \+ \+ clause(nominal_registry:source_rule(General, Home, _, _), true).

% A query that spells out a clause must find it, so the local names of the clause
% may become those that the query would have as a clause.
unify_rule(Spelled, Names, Own, Query) :-
    (   ( Spelled == [] ; Names == [] )
    ->  maplist(make_name, Names),
        unify(Own, Query)
    ;   term_atoms(Own, Taken),
        subtract(Spelled, Taken, Available),
        catch(unify(Own, Query), error(type_error(name, _), _), fail),
        pairs_values(Names, Variables),
        include(nonvar, Variables, Met),
        subtract(Met, Available, []),
        is_set(Variables),
        maplist(make_name, Names)
    ).

make_name(Hint-Name) :-
    (   var(Name)
    ->  local_name(Hint, Name)
    ;   true
    ).

%!  erase_clause(+Clause) is nondet.
%   Implements alpha_retract/1.

erase_clause(Qualified) :-
    clause_parts(Qualified, Module, Named:Head, Body0),
    home(Named:Head, Home),
    (   ( Module == Home ; var(Body0) ; Body0 == true )
    ->  Body = Body0
    ;   Body = Module:Body0
    ),
    must_be_dynamic(Home:Head),
    matching_clause(Home:Head, Body, Reference),
    erase_once(Reference).

%!  erase_all(+Head:callable) is det.
%   Implements alpha_retractall/1.

erase_all(Qualified) :-
    checked_head(Qualified, Module:Head),
    home_for_writing(Module:Head, Home),
    (   is_visible(Home:Head)
    ->  must_be_dynamic(Home:Head),
        forall(matching_clause(Home:Head, _, Reference), ignore(erase_once(Reference)))
    ;   retractall(Home:Head)
    ).

must_be_dynamic(Home:Head) :-
    (   is_visible(Home:Head),
        ( \+ predicate_property(Home:Head, dynamic) ; was_static(Home:Head, _) )
    ->  functor(Head, Name, Arity, _),
        permission_error(modify, static_procedure, Home:Name/Arity)
    ;   true
    ).

% Another thread, or a goal since the search began, may have been first.
erase_once(Reference) :-
    catch(erase(Reference), error(existence_error(_, _), _), fail).
