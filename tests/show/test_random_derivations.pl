:- module(test_random_derivations, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(solution_sequences)).
:- use_module(library(nominal)).
:- use_module(library(nominal/show)).
:- use_module('../../prolog/nominal/constraints/residuals', [detached_solved_form/3]).
:- use_module('../../prolog/nominal/toolkit/variant_keys').
:- use_module('../support/programs').
:- use_module('../support/random_programs').
:- use_module('../support/trials').

/** <module> Derivations against the compiled program

Each predicate of a random program gets one of the forms below, and two more arguments, in
which it lists the clauses that it uses. derivation/2 must give the answers of the program in
their order, each with a tree of just those clauses, and why_not/1 must know if there is one.
*/

forms([static, static, grammar, guarded, dynamic, tabled, equivariant]).

random_case(Forms-Items-Queries) :-
    random_program(any, Program),
    Program = program(Declared, Clauses),
    forms(All),
    Forms = [P, Q, R],
    maplist(random_member, Forms, [All, All, [ordinary|All]]),
    foldl(predicate(Clauses), [p-P, q-Q, r-R], Definitions, []),
    Items = [(:- use_module(library(apply))), (:- nominal_name(Declared))|Definitions],
    length(Queries, 5),
    maplist(random_query(any, Program), Queries).

predicate(Clauses, Name-Form) -->
    declaration(Form, Name/4),
    { functor(Head, Name, 2),
      findall(Clause,
              ( call_nth(member((Head :- Body), Clauses), Nth),
                once(clause_in(Form, Name-Nth, Head, Body, Clause))
              ),
              Own)
    },
    Own.

declaration(ordinary, _) --> !.
declaration(dynamic, Indicator) --> !, [(:- nominal_pred(Indicator)), (:- dynamic(Indicator))].
declaration(Form, Indicator) -->
    (   { memberchk(Form, [tabled, equivariant]) }
    ->  [(:- nominal_pred(Indicator as Form))]
    ;   [(:- nominal_pred(Indicator))]
    ).

clause_in(grammar, Id, Head, Body, (Head --> [Id], Grammar)) :-
    grammar(Body, Grammar).
clause_in(guarded, Id, Head0, Body0, (Head, Guard => Used0 = [Id|Used1], Body)) :-
    Head0 =.. [Name, S, T],
    random_member(First-Guard0, [A-(A = S), f(A,B)-(A = S), f(A,A)-true, A-(nonvar(A), A = S)]),
    random_member(Guard, [Guard0, (Guard0, B = T)]),
    Head =.. [Name, First, B, Used0, Used],
    listing_uses(Body0, Used1, Used, Body).
clause_in(Form, Id, Head0, Body0, (Head :- Body)) :-
    ( Form == ordinary -> Used0 = Used1 ; Used0 = [Id|Used1] ),
    listing_uses(Head0, Used0, Used, Head),
    listing_uses(Body0, Used1, Used, Body).

is_call(Goal) :-
    functor(Goal, Name, 2),
    memberchk(Name, [p, q, r]).

listing_uses(Goal, Used0, Used, Listing), is_call(Goal) =>
    Goal =.. [Name, S, T],
    Listing =.. [Name, S, T, Used0, Used].
listing_uses(Goal, Used0, Used, Listing),
        Goal =.. [Name, A0, B0], memberchk(Name, [',', ->, *->]) =>
    listing_uses(A0, Used0, Used1, A),
    listing_uses(B0, Used1, Used, B),
    Listing =.. [Name, A, B].
listing_uses((A0 ; B0), Used0, Used, Listing) =>
    listing_uses(A0, Used0, Used, A),
    listing_uses(B0, Used0, Used, B),
    Listing = (A ; B).
listing_uses(call(Goal0), Used0, Used, Listing) =>
    listing_uses(Goal0, Used0, Used, Goal),
    random_member(Listing,
                  [call(Goal), catch(Goal, oops, true), maplist(call, [Goal]), (G = Goal, G)]).
listing_uses(once(Goal0), Used0, Used, Listing) =>
    listing_uses(Goal0, Used0, Used, Goal),
    Listing = once(Goal).
listing_uses(Goal0, Used0, Used, Listing) =>
    (   Goal0 =.. [Name|Tests0], memberchk(Name, [\+, forall])
    ->  maplist([Test0, Test]>>listing_uses(Test0, _, [], Test), Tests0, Tests),
        Goal =.. [Name|Tests]
    ;   Goal = Goal0
    ),
    Listing = (Goal, Used0 = Used).

grammar(Goal, Grammar), ( is_call(Goal) ; Goal == ! ) =>
    Grammar = Goal.
grammar(Goal, Grammar), Goal =.. [Name|Parts0], memberchk(Name, [',', ;, ->, *->, \+]) =>
    maplist(grammar, Parts0, Parts),
    Grammar =.. [Name|Parts].
grammar(Goal, Grammar), ( Goal = call(Inner) ; Goal = once(Inner) ; Goal = forall(_, Inner) ) =>
    Grammar = phrase(Part),
    grammar(Inner, Part).
grammar(Goal, Grammar) =>
    Grammar = {Goal}.

check_case(Forms-Items-Queries, Outcome) :-
    with_program(Items, Module, _, maplist(check_query(Module, Items), Queries, Counts)),
    ( sum_list(Counts, Total), Total >= 2 -> nth1(1, Forms, Outcome) ; Outcome = few_answers ).

check_query(Module, Items, query(Constraints, Goal0, _), Count) :-
    listing_uses(Goal0, Used, [], Goal),
    ( has_name_variable(Items-Goal) -> Compared = clauses ; Compared = Goal ),
    answers((Constraints, Module:Goal), Compared-Used, Expected),
    answers(( Constraints,
              derivation(Module:Goal, Tree),
              (   phrase(clauses(Module, Tree), Ids)
              ->  true
              ;   memberchk((:- nominal_pred(_ as tabled)), Items),
                  % Answers that differ only in their constraints may stay side conditions.
                  ( Compared == clauses -> true ; term_attvars(Tree, [_|_]) ),
                  Ids = Used
              )
            ),
            Compared-Ids, Found),
    expect(Found =@= Expected, Goal-derived(Found)-compiled(Expected)),
    (   is_list(Expected)
    ->  with_output_to(string(Text), \+ \+ ( Constraints, why_not(Module:Goal) )),
        ( Expected == [] -> Verdict = "[FAILS" ; Verdict = "does not fail" ),
        expect(sub_string(Text, _, _, _, Verdict), Goal-Text),
        length(Expected, Count)
    ;   Count = 0
    ).

% The goals that wait for one have no normal form, so answers cannot be compared by their keys.
has_name_variable(Program) :-
    sub_term(Term, Program),
    nonvar(Term),
    ( Term = Name\_ ; Term = (Name # _) ; Term = swap_names(A, B, _, _), member(Name, [A, B]) ),
    var(Name),
    !.

answers(Goal, Template, Answers) :-
    now(Moment),
    catch(findall(Key,
                  ( limit(6, Goal),
                    must_be(acyclic, Template),
                    open_binders_renamed(Template, Renamed),
                    term_key(detached_solved_form, Moment, [], Renamed, Key, _)
                  ),
                  Answers),
          error(Formal, _),
          functor(Formal, Answers, _)).

clauses(Module, derived(_, clause(Module:Name/_, Nth, _), Premises)) -->
    ( { is_nominal(Module, Name) } -> [Name-Nth] ; [] ),
    foldl(clauses(Module), Premises).
clauses(Module, condition(Goal, Premises)) -->
    { \+ ( functor(Goal, Name, 4), is_nominal(Module, Name) ) },
    foldl(clauses(Module), Premises).

is_nominal(Module, Name) :-
    nominal_registry:nominal_predicate(Module, Name, 4, _).

:- begin_tests(random_derivations).

test(as_the_compiled_program, Missing == []) :-
    trials(15, 45, random_case, check_case, Outcomes),
    forms(Forms),
    exclude([Form]>>memberchk(Form-_, Outcomes), Forms, Missing).

:- end_tests(random_derivations).
