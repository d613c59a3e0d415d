:- module(nominal_specialise, [specialise_entry/1, specialise_file/1]).
:- use_module('../base/goals', [is_control/1, name_arguments/3]).
:- use_module('../base/registry', []).
:- use_module('../compiler/call_graph').
:- use_module('../compiler/clause', [rule_steps/6, steps_clause/3]).
:- use_module('../compiler/entry', [calling_steps/4, cutting_to/3, entry_rule/5]).
:- use_module('../compiler/knowledge', [later_goal/2]).
:- use_module('../constraints/closures', []).
:- use_module('../constraints/contexts', []).
:- use_module('../constraints/unreachable', []).
:- use_module(specialised).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3, maplist/5]).
:- use_module(library(lists), [append/3, member/2, nth1/3, nth1/4, same_length/2]).

/** <module> Making companions

An entry is compiled for a caller that knows nothing. Each call in it asks for a variant of its
predicate, whose clauses ask for more, until all exist.
*/

:- dynamic variant/3.                   % Predicate, Modes, Name/Index

%!  specialise_entry(+Key:atom) is det.
%!  specialise_file(+File:atom) is det.
%   Afterwards has_entry/2 knows Key, or each key of File.

specialise_entry(Key) :-
    specialise([Key]).

specialise_file(File) :-
    findall(Key,
            ( clause(nominal_registry:prepared_clause(_, _, _, Key, _, _, _), true, Reference),
              Key \== [],
              clause_property(Reference, source(File))
            ),
            Keys),
    specialise(Keys).

% An interrupt or an overflow may leave variants half made, so all are then made anew.
specialise(Keys) :-
    with_mutex(nominal_specialise,
               catch(( check_program,
                       forall(( member(Key, Keys), \+ has_entry(Key, _) ), add_entry(Key)),
                       current_stamps(Stamps),
                       replace(stamps(_), stamps(Stamps))
                     ),
                     Error,
                     ( forget_program, throw(Error) ))).

forget_program :-
    retractall(has_entry(_, _)),
    retractall(stamps(_)),
    retractall(variant(_, _, _)),
    forget_call_graph.

check_program :-
    (   \+ has_entry(_, _)
    ->  forget_program
    ;   ( is_current ; forall(looked_up(Indicator, Status), status(Indicator, Status)) )
    ->  true
    ;   forget_program
    ).

current_stamps(Stamps) :-
    findall(Module-Generation,
            ( looked_up(Caller:_, Status),
              ( Module = Caller ; Status = rules(Module, _) ),
              module_property(Module, last_modified_generation(Generation))
            ),
            All),
    sort(All, Stamps).

% Another thread finds the one or the other.
replace(Head, Clause) :-
    findall(Old, clause(nominal_specialised:Head, _, Old), Olds),
    asserta(nominal_specialised:Clause),
    forall(member(Old, Olds), erase(Old)).

add_entry(Key) :-
    (   clause(nominal_registry:prepared_clause(Name, Arity, Home, Key, Module, Neck, Prepared),
               true, Reference),
        entry_rule(Neck, Prepared, Head, Modes, Rest),
        resolved_rule(Module, Home:Name/Arity, Rest, Rule)
    ->  clause_place(Reference, Place),
        entry(Key, Home:Head, Place, Module, Neck, Modes, Rule),
        Predicate = Home:Name/Arity
    ;   Predicate = none
    ),
    assertz(has_entry(Key, Predicate)).

entry(Key, Home:Goal, Place, Module, Neck, Modes, Rule) :-
    Rule = rule(Arguments, Source, _),
    Arguments =.. [_|Variables],
    rule_steps(Module, :-, Rule, modes(Modes), _, steps(_, [], Steps0)),
    (   Neck == (:-),
        later_goal(Source, !)
    ->  cutting_to(Choice, Steps0, Steps),
        Prelude = (prolog_current_frame(Frame), clause_choice(Frame, Choice))
    ;   Steps-Prelude = Steps0-true
    ),
    functor(Goal, Functor, Arity, _),
    new_name(Home:Functor/Arity, Name),
    Head =.. [Name, Choice|Variables],
    assertz(companion(Head, Home:Goal)),
    add_clause(Module, :-, steps(Head, [], Steps), Place, Wanted, []),
    seal(Head),
    add_variants(Wanted),
    replace(resume(Key, _), (resume(Key, Arguments) :- !, pass_gate(Key), Prelude, Head)).

new_name(Predicate, Name) :-
    predicate_property(companion(_, _), number_of_clauses(Count)),
    format(atom(Name), '~w (~d)', [Predicate, Count]).

seal(Head) :-
    functor(Head, Name, Arity),
    compile_predicates([nominal_specialised:Name/Arity]).

add_variants([]).
add_variants([variant(Predicate, Modes, Variant)|Agenda0]) :-
    findall(Wanted,
            ( predicate_rule(Predicate, Module, Neck, Rule, Place),
              variant_steps(Variant, Modes, Module, Neck, Rule, Steps),
              add_clause(Module, Neck, Steps, Place, Wanted, [])
            ),
            Lists),
    foldl(append, Lists, Agenda0, Agenda),
    variant_head(Variant, Modes, States, Terms, Head),
    (   predicate_property(nominal_specialised:Head, ssu)
    ->  maplist(forced, States, Terms, Values, Forcing),
        source_goal(Predicate, Values, Goal),
        foldl(before, Forcing, Goal, Body),
        assertz(nominal_specialised:(Head => Body))
    ;   true
    ),
    seal(Head),
    add_variants(Agenda).

variant_head(Variant, Modes, States, Terms, Head) :-
    foldl(hidden_argument, Modes, States, Hidden, []),
    same_length(Modes, Terms),
    append(Terms, Hidden, Arguments),
    variant_goal(Variant, Arguments, Head).

% Prolog indexes a few clauses well only on the first argument. Those before Index bind nothing.
variant_goal(Name/Index, Arguments, Goal) :-
    (   nth1(Index, Arguments, First, Others)
    ->  Goal =.. [Name, First|Others]
    ;   Goal = Name
    ).

index_position(Predicate, Modes, Index) :-
    (   nth1(Index, Modes, Mode),
        Mode \== fresh,
        has_pattern(Predicate, Index)
    ->  true
    ;   Index = 1
    ).

source_goal(Home:Name/_, Arguments, Source) => Goal =.. [Name|Arguments], Source = Home:Goal.
source_goal(_, _, Source) => Source = none.

% If no rule matches, the predicate itself raises the error.
forced(closure(Map), Term, Value, Goal) => Goal = nominal_closures:force(Map, Term, Value).
forced(_, Term, Value, Goal) => Goal = true, Value = Term.

before(Goal, Rest, (Goal, Rest)).

% Only a clause that makes names can have made a closure, so its call has been entered.
variant_steps(Variant, Modes, Module, Neck, Rule, steps(Head, Guard, Body)) :-
    variant_head(Variant, Modes, States, Terms, Head),
    rule_steps(Module, Neck, Rule, modes(States), _, Steps0),
    (   memberchk(closure, Modes)
    ->  Steps = Steps0
    ;   calling_steps(Rule, _, Steps0, Steps)
    ),
    Steps = steps(Skeleton, Guard, Body),
    name_arguments(Skeleton, _, Terms).

hidden_argument(closure, closure(Map), [Map|Hidden], Hidden).
hidden_argument(context, context(Context), [Context|Hidden], Hidden).
hidden_argument(fresh, fresh, Hidden, Hidden).
hidden_argument(private, private, Hidden, Hidden).
hidden_argument(used, used, Hidden, Hidden).

% Wanted lists the variants that the clause is the first to call.
add_clause(Module, Neck, steps(Head, Guard0, Body0), Place, Wanted0, Wanted) :-
    foldl(linked_step(Module), Guard0, Guard, Wanted0, Wanted1),
    foldl(linked_step(Module), Body0, Body, Wanted1, Wanted),
    asserted_clause(Neck, Head, Guard, Body, Clause),
    assertz(nominal_specialised:Clause, Reference),
    assertz(companion_place(Reference, Place)).

% assertz/2 knows no guards. The first goal keeps Prolog from moving an equation into the head.
asserted_clause(Neck, Head, Guard, Body, Clause) :-
    (   Guard == []
    ->  steps_clause(Neck, steps(Head, [], Body), Clause)
    ;   ( Neck == (=>) -> Committed = [goal(!, _)|Body] ; Committed = Body ),
        append([goal(\+ fail, _)|Guard], Committed, Steps),
        steps_clause(?=>, steps(Head, [], Steps), Clause)
    ).

linked_step(Module, control(Functor, Branches0, At), Step, Wanted0, Wanted) =>
    Step = control(Functor, Branches, At),
    foldl(foldl(linked_step(Module)), Branches0, Branches, Wanted0, Wanted).
linked_step(Module, goal(Goal0, At), Step, Wanted0, Wanted) =>
    Step = goal(Goal, At),
    linked(Module, Goal0, Goal, Wanted0, Wanted).

linked(_, '$variant'(Predicate, Modes0, Arguments), Goal, Wanted0, Wanted) =>
    (   \+ variant(Predicate, Modes0, _),
        findall(Made, variant(Predicate, _, Made), All),
        length(All, Count),
        Count >= 12
    ->  maplist(less_particular, Modes0, Modes)
    ;   Modes = Modes0
    ),
    (   variant(Predicate, Modes, Variant)
    ->  Wanted0 = Wanted
    ;   new_name(Predicate, Name),
        index_position(Predicate, Modes, Index),
        Variant = Name/Index,
        variant_head(Variant, Modes, _, Terms, Head),
        source_goal(Predicate, Terms, Source),
        assertz(companion(Head, Source)),
        assertz(variant(Predicate, Modes, Variant)),
        Wanted0 = [variant(Predicate, Modes, Variant)|Wanted]
    ),
    variant_goal(Variant, Arguments, Goal).
linked(Module, Goal0, Goal, Wanted0, Wanted), is_control(Goal0) =>
    Goal0 =.. [Functor|Parts0],
    foldl(linked(Module), Parts0, Parts, Wanted0, Wanted),
    Goal =.. [Functor|Parts].
linked(Module, Goal0, Goal, Wanted0, Wanted) =>
    Wanted0 = Wanted,
    (   ( Goal0 = _:_ ; is_inlined(Goal0) )
    ->  Goal = Goal0
    ;   Goal = Module:Goal0
    ).

% Bounds the number of variants of a predicate with many outputs.
less_particular(Mode0, Mode) :-
    ( memberchk(Mode0, [fresh, private]) -> Mode = used ; Mode = Mode0 ).

is_inlined(Goal) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity, [!/0, true/0, (=)/2, (==)/2, (\==)/2, (is)/2, var/1, nonvar/1]).
