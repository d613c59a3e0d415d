:- module(nominal_show_rules,
          [ definition/2,
            has_whole_rules/1,
            reaches_nominal/1,
            written_rule/5,
            rule_place/3,
            rule_place/4,
            shown_rule/3,
            named_rule/4,
            shown_goal/2,
            apl_name/2
          ]).
:- use_module('../base/goals', [full_goal/3, map_goals/4, sub_goal/4]).
:- use_module('../base/registry', [is_users/1]).
:- use_module('../compiler/call_graph', [clause_place/2]).
:- use_module('../compiler/runtime_goals', [runtime_goal/3]).
:- use_module('../loader/dynamic_clauses', [stored_rule/4]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- autoload(library(terms), [foldsubterms/4]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload(library(prolog_source), [read_source_term_at_location/3]).

/** <module> The clauses of a predicate, as they were written

A predicate is Home:Name/Arity, and a rule is that of compiler/local_names.pl.
*/

%!  definition(+Goal:callable, -Defined:callable) is semidet.
%   Defined is Home:Head, which the qualified Goal runs, and its clauses may be read.
%   A predicate that load_apl/1 has defined stands for the one that it calls.

definition(Module:Goal, Defined) :-
    predicate_property(Module:Goal, number_of_clauses(Count)),
    predicate_property(Module:Goal, implementation_module(Home)),
    functor(Goal, Name, Arity, _),
    functor(Head, Name, Arity),
    (   is_nominal(Home:Name/Arity)
    ->  Defined = Home:Goal
    ;   is_users(Home),
        \+ predicate_property(Home:Head, ssu),
        current_prolog_flag(protect_static_code, false),
        (   Count == 1,
            clause(Home:Head, Other:Called),
            atom(Other),
            sub_atom(Other, 0, _, _, apl_program_),
            \+ predicate_property(Home:Head, file(_))
        ->  Head-Defined = Goal-(Other:Called)
        ;   Defined = Home:Goal
        )
    ).

is_nominal(Home:Name/Arity) :-
    \+ \+ nominal_registry:nominal_predicate(Home, Name, Arity, _).

%!  has_whole_rules(+Predicate) is semidet.
%   Its rules say all that Predicate does. They do not if the loader had yet to expand
%   functions on dicts, or has not kept them.

has_whole_rules(Predicate) :-
    Predicate = Home:Name/Arity,
    functor(Head, Name, Arity),
    (   predicate_property(Home:Head, ssu)
    ->  \+ predicate_property(Home:Head, dynamic),
        once(written_rule(Predicate, _, _, _, _))
    ;   true
    ),
    \+ ( written_rule(Predicate, _, _, Rule, _),
         sub_term(Term, Rule),
         compound(Term),
         compound_name_arity(Term, '.', 2)
       ).

%!  reaches_nominal(+Predicate) is semidet.
%   Predicate is nominal, or its clauses lead to one that is.

reaches_nominal(Predicate) :-
    trie_new(Seen),
    once(reaches_nominal(Predicate, Seen)).

reaches_nominal(Predicate, _) :-
    is_nominal(Predicate).
reaches_nominal(Home:Name/Arity, Seen) :-
    trie_insert(Seen, Home:Name/Arity),
    functor(Head, Name, Arity),
    clause(Home:Head, Body),
    sub_goal(place(Home, 0, loaded), Body, Place, Closure),
    full_goal(Place, Closure, Goal),
    definition(Goal, Other:Called),
    functor(Called, OtherName, OtherArity, _),
    reaches_nominal(Other:OtherName/OtherArity, Seen).

%!  written_rule(+Predicate, ?Nth:positive_integer, -Kind:oneof([nominal,guarded,plain]),
%!               -Rule, -Reference:blob) is nondet.
%   A guarded rule has the body Module:(Guard, Body). A plain one is an ordinary Prolog clause.

written_rule(Home:Name/Arity, Nth, Kind, rule(Head, Body, Names), Reference) :-
    functor(Head, Name, Arity),
    Stored = nominal_registry:source_rule(Head, Home, Body, Names),
    (   \+ \+ clause(Stored, true)
    ->  Kind = nominal,
        call_nth(clause(Stored, true, Reference), Nth)
    ;   predicate_property(Home:Head, ssu)
    ->  Kind-Body = guarded-(Module:(Guard, Rest)),
        Guarded = nominal_registry:guarded_rule(Head, Home, Module:Guard, Module:Rest, Names),
        call_nth(clause(Guarded, true, Reference), Nth)
    ;   functor(Probe, Name, Arity),
        call_nth(stored_rule(Home:Probe, Rule, Constraints, Reference), Nth),
        Rule = rule(Head, Own, Names),
        ( Constraints == [] -> Body = Own ; Body = (nominal_stored:restore(Constraints), Own) ),
        clause(Home:_, Compiled, Reference),
        ( Compiled =@= Own -> Kind = plain ; Kind = nominal )
    ).

%!  rule_place(+Predicate, +Nth:positive_integer, -Place) is det.
%!  rule_place(+Predicate, +Nth:positive_integer, +Reference:blob, -Place) is det.
%   Place is File:Line, or `asserted`.

rule_place(Predicate, Nth, Place) :-
    once(written_rule(Predicate, Nth, _, _, Reference)),
    rule_place(Predicate, Nth, Reference, Place).

rule_place(Predicate, Nth, Reference, Place) :-
    (   ( clause_place(Reference, File:Line) ; recorded_origin(Predicate, Nth, _, File:Line, _) )
    ->  Place = File:Line
    ;   Place = asserted
    ).

recorded_origin(Home:Name/Arity, Nth, Clause, Place, Bindings) :-
    functor(Head, Name, Arity),
    call_nth(nominal_registry:rule_origin(Head, Home, Body, Place, Bindings), Nth),
    Clause = (Head :- Body).

%!  shown_rule(+Predicate, ?Nth:positive_integer, -Clause) is nondet.
%!  named_rule(+Predicate, ?Nth:positive_integer, -Clause, -Bindings:list) is nondet.
%   Clause is Head :- Body, with its local names as written. Bindings has Name=Variable, as
%   far as the source can still be read.

shown_rule(Predicate, Nth, Clause) :-
    written_rule(Predicate, Nth, _, Rule, _),
    as_written(Predicate, Rule, Clause).

named_rule(Predicate, Nth, Clause, Bindings) :-
    written_rule(Predicate, Nth, _, Rule, Reference),
    Predicate = Home:_,
    Rule = rule(Head, Body, _),
    (   recorded_origin(Predicate, Nth, (Head :- Body), _, Bindings)
    ->  foldsubterms(own_value, Body, _, _),
        as_written(Predicate, Rule, Clause)
    ;   as_written(Predicate, Rule, Clause),
        ( source_bindings(Reference, Home, Clause, Found) -> Bindings = Found ; Bindings = [] )
    ).

% An .apl program evaluates each operand by a goal of its own, which a reader can do without.
own_value(Goal, State, State) :-
    subsumes_term(apl_value(_, _), Goal),
    Goal = apl_value(Term, Term).

as_written(Home:_, rule(Head0, Body0, Names), (Head :- Body)) :-
    pairs_keys_values(Names, Hints, Hints),
    maplist(shown_goal, [Home:Head0, Home:Body0], [Head, Body]).

source_bindings(Reference, Home, (Head :- Body), Bindings) :-
    clause_place(Reference, File:Line),
    exists_file(File),
    setup_call_cleanup(
        open(File, read, In, [encoding(utf8)]),
        read_source_term_at_location(In, Term,
                                     [line(Line), module(Home), variable_names(Bindings)]),
        close(In)),
    plain_clause(Term, ReadHead, ReadBody0),
    shown_goal(Home:ReadBody0, ReadBody),
    member(Read-Own, [(ReadHead-ReadBody)-(Head-Body), ReadHead-Head]),
    Read =@= Own,
    Read = Own.

plain_clause((Left --> Right), Head, Body) => dcg_translate_rule((Left --> Right), (Head :- Body)).
plain_clause((Left, Guard => Right), Head, Body) => Head-Body = Left-(Guard, Right).
plain_clause((Left => Right), Head, Body) => Head-Body = Left-(true, Right).
plain_clause((Left :- Right), Head, Body) => Head-Body = Left-Right.
plain_clause(Fact, Head, Body) => Head-Body = Fact-true.

%!  shown_goal(+Goal:callable, -Shown:callable) is det.
%   Shown is the qualified Goal without modules, and without what the compilers put in.

shown_goal(Goal, Shown) :-
    map_goals(shown, place(user, 0, loaded), Goal, Shown).

shown(Place, (Goal, Check), Shown), nonvar(Check), runtime_goal(Check, hidden, _) =>
    map_goals(shown, Place, Goal, Shown).
shown(Place, nominal_stored:restore(Goals), Shown) =>
    comma_list(Conjunction, Goals),
    map_goals(shown, Place, Conjunction, Shown).
shown(place(_, Mode, Lookup), Module:Goal, Shown), atom(Module) =>
    (   nonvar(Goal),
        runtime_goal(Module:Goal, Source, _)
    ->  Shown = Source
    ;   map_goals(shown, place(Module, Mode, Lookup), Goal, Shown)
    ).
shown(Place, (apl_value(Term, Term), Goal), Shown) => map_goals(shown, Place, Goal, Shown).
shown(_, apl_value(Term, Term), Shown) => Shown = true.
shown(_, apl_value(Term, Value), Shown) => Shown = (Value is Term).
shown(_, apl_apply(Test, true), Shown) => apl_name(Test, Shown).
shown(_, apl_apply(Operation, Value), Shown) => apl_name(Operation, Term), Shown = (Value is Term).
shown(_, apl_suspend(Operation, Value), Shown) => apl_name(Operation, Term), Shown = (Value = Term).
shown(_, Goal, Shown) => apl_name(Goal, Shown).

%!  apl_name(+Term0, -Term) is semidet.
%   The functor of Term0 is one that apl/compile/signature.pl made, and Term has the user's.

apl_name(Term0, Term) :-
    callable(Term0),
    functor(Term0, Functor, _, _),
    member(Prefix, ['apl:', 'Prelude.', 'Name.', 'type ', 'name_type ']),
    atom_concat(Prefix, Numbered, Functor),
    !,
    atomic_list_concat([Name|_], ' ', Numbered),
    Term0 =.. [_|Arguments],
    Term =.. [Name|Arguments].
