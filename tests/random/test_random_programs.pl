:- module(test_random_programs, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(prolog_code)).
:- use_module(library(prolog_wrap)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(library(nominal/constraints/holes), []).
:- use_module(library(nominal/constraints/unreachable), []).
:- use_module(library(nominal/constraints/waiting), [is_name_variable/1]).
:- use_module(library(nominal/loader/specialise), []).
:- use_module('../support/companions').
:- use_module('../support/interpreter').
:- use_module('../support/programs', [slow_tests/0]).
:- use_module('../support/random_passes').
:- use_module('../support/random_programs').
:- use_module('../support/trials').

/** <module> Compiled nominal programs against the reference interpreter

The clauses as written, their companions and the interpreter must give
the same answers in the same order.  Two answers differ in
their generated names and in how they spell binders and constraints, so
each is reduced to a fingerprint: its shape, and what becomes of that when
any one variable, or all of them, is bound to any name in sight. The
interpreter has no `=>` rules, so for those only the first two are compared.
*/

random_case(guarded, program(Declared, Rules)-Queries) :-
    !,
    random_member(Kind, [any, passes]),
    random_case(Kind, program(Declared, Clauses)-Queries),
    maplist(guarded(Kind), Clauses, Guarded),
    findall((Head => fail),
            ( member(Name, [p, q, r]), member(Arity, [2, 4]), functor(Head, Name, Arity)
            ; member(Name/Arity, [step/5, outline/3, extend/3]), functor(Head, Name, Arity)
            ),
            Last),
    append(Guarded, Last, Rules).
random_case(passes, Program-Queries) :-
    !,
    random_pass(Program),
    length(Queries, 6),
    maplist(random_input, Queries).
random_case(Kind, Program-Queries) :-
    random_program(Kind, Program),
    length(Queries, 6),
    maplist(random_query(Kind, Program), Queries).

% The guard has the equations of the head and the first goals of the body.
guarded(Kind, (Head0 :- Body0), (Head, Guard => Body)) :-
    Head0 =.. [Name|Patterns],
    maplist(equation(Kind), Patterns, Arguments, Equations),
    Head =.. [Name|Arguments],
    comma_list(Body0, Goals0),
    append(Equations, Goals0, Goals),
    findall(Length, ( append(Prefix, _, Goals), length(Prefix, Length) ), Lengths),
    random_member(Count, Lengths),
    length(Before, Count),
    append(Before, After, Goals),
    comma_list(Guard, [true|Before]),
    comma_list(Body, [true|After]).

% Only passes have no name variables, for which `~=` may leave other goals waiting.
equation(any, Pattern, Argument, Argument = Pattern).
equation(passes, Pattern, Argument, Equation) :-
    random_member(Equation, [Argument = Pattern, Argument ~= Pattern]).

check_case(Kind, Program-Queries, Outcome) :-
    load_program(Program),
    maplist(check_query(Kind, Program), Queries, Counts),
    (   sum_list(Counts, Total), Total >= 3
    ->  Outcome = answers
    ;   Outcome = few_answers
    ).

% A pass may have very many solutions, or raise an error on a term of the wrong kind. A frozen
% goal may see a pattern before its abstractions are in it. Then only the compiled ones agree.
check_query(Kind, Program, Query, Count) :-
    Query = query(Constraints, Goal, Bindings),
    term_variables(Query, Variables),
    Compiled = (Constraints, random_program:Goal, Bindings),
    (   Kind == passes
    ->  Interpreted = (Constraints, interpret(Program, Goal), Bindings)
    ;   Interpreted = (Constraints, Bindings, interpret(Program, Goal))
    ),
    (   answers(without_companions(Compiled), Variables, 100_000, Written)
    ->  expect(answers(with_companions(Compiled), Variables, 10_000_000, Found), Query-endless),
        expect(Found == Written, Query-Variables-companions(Found)-written(Written)),
        (   Kind == guarded
        ->  ( is_list(Written) -> length(Written, Count) ; Count = 0 )
        ;   Constraints \= freeze(_, _),
            answers(Interpreted, Variables, 1_000_000, Expected),
            Expected \== unknown_binder,
            ( Kind \== passes ; is_list(Written), is_list(Expected) )
        ->  expect(Written == Expected, Query-Variables-compiled(Written)-interpreted(Expected)),
            length(Written, Count)
        ;   Count = 0
        )
    ;   expect(memberchk(Kind, [passes, guarded]), Query-endless),
        Count = 0
    ).

% Fails if that takes too long.
answers(Goal, Variables, Limit, Fingerprints) :-
    catch(( call_with_inference_limit(findall(Variables, limit(6, Goal), Answers), Limit, Result),
            Result \== inference_limit_exceeded,
            maplist(fingerprint, Answers, Fingerprints)
          ),
          Error,
          ( error_kind(Error, Fingerprints) -> true ; throw(Error) )).

error_kind(unknown_binder, unknown_binder).
error_kind(error(type_error(Type, _), _), Type) :-
    memberchk(Type, [name, list]).
error_kind(error(instantiation_error, _), instantiation).

% Each program replaces the one before, as when a user edits and reloads a file.
load_program(program(Declared, Clauses)) :-
    findall((:- nominal_name(Name)), member(Name, Declared), Declarations),
    append([ [ (:- module(random_program, [])),
               (:- use_module(library(nominal))),
               (:- nominal_pred((p/2, q/2, r/2, p/4, q/4, step/5, outline/3, extend/3)))
             ], Declarations, Clauses
           ], Terms),
    with_output_to(string(Text), forall(member(Term, Terms), format("~k .~n", [Term]))),
    setup_call_cleanup(
        ( open_string(Text, In),
          asserta(user:thread_message_hook(_, warning, _), Quiet)
        ),
        load_files(random_program, [stream(In)]),
        ( erase(Quiet),
          close(In)
        )).

fingerprint(Answer, Fingerprint) :-
    (   opened(0, Answer, Opened)
    ->  shape(Opened, Shape),
        term_variables(Opened, Variables),
        findall(Name, (sub_term(Name, [a,b,x|Opened]), atom(Name)), Occurrences),
        list_to_set(Occurrences, Names),
        findall(Effect,
                ( member(Name, Names),
                  (   sub_term(Variable, Opened),
                      var(Variable),
                      effect([Variable], Name, Names, Opened, Effect)
                  ;   effect(Variables, Name, Names, Opened, Effect)
                  )
                ),
                Effects),
        Fingerprint = Shape-Effects
    ;   throw(cannot_open(Answer))
    ).

% A goal that waits for a binder may hide a value, or that there is no solution.
effect(Variables, Name, Names, Term, Effect) :-
    (   maplist(=(Name), Variables),
        term_variables(Term, Left),
        include(is_name_variable, Left, Binders),
        maplist(some_name(Names), Binders)
    ->  shape(Term, Effect)
    ;   Effect = refused
    ).

some_name(Names, Name) :-
    ( var(Name) -> ( new_name(Name) ; member(Name, Names) ) ; true ).

% Every binder gets a name that only its depth decides.
opened(Depth, Term, Opened) :-
    (   \+ compound(Term)
    ->  Opened = Term
    ;   Term = _\_
    ->  atom_concat(bound, Depth, Name),
        Term ~= Name\Body,
        Below is Depth+1,
        Opened = bind(Name, OpenedBody),
        opened(Below, Body, OpenedBody)
    ;   mapargs(opened(Depth), Term, Opened)
    ).

% Generated names are numbered as they come.  All variables look alike, since two that are
% constrained to be equal are as good as one.
shape(Term, Shape) :-
    copy_term_nat(Term, Copy),
    term_variables(Copy, Variables),
    maplist(=(?), Variables),
    foldsubterms(generated_name, Copy, Shape, [], _).

generated_name(Name, new(Number), Seen, Next) :-
    atom(Name),
    \+ atom_length(Name, 1),
    \+ sub_atom(Name, 0, _, _, bound),
    (   memberchk(Name-Number, Seen)
    ->  Next = Seen
    ;   length(Seen, Number),
        Next = [Name-Number|Seen]
    ).

% fault(Predicate, Wrapped, Replacement): each breaks one thing that companions rely on.
fault(nominal_closures:force(_, Term, Value), _, Value = Term).
fault(nominal_closures:is_unmapped(_, _), _, true).
fault(nominal_closures:open_link(Map, Term, Name, Inner, Body), Wrapped,
      ( Wrapped -> true ; Map = opened(_, _, _, Root, _), Term = Binder\Body,
        nominal_core:moment(Now), Inner = opened(Binder, Name, Now, Root, Map) )).
fault(nominal_holes:open_in_tree(Tree, _, _, Inner), _, Inner = Tree).
fault(nominal_closures:substitute_opened(_, _, _, Term, Result), Wrapped,
      (\+ \+ Wrapped, Result = Term)).
fault(nominal_contexts:is_closed(_, Closed), _, Closed = true).
fault(nominal_contexts:fresh_for_context(_, _), _, true).
fault(nominal_specialised:clause_choice(_, Choice), _, prolog_current_choice(Choice)).
fault(nominal_calls:mode(_, Wanted, Mode), Wrapped,
      (   Wrapped, Mode \== used
      ->  true
      ;   Wanted = _-Term, ( var(Term) -> Mode = fresh ; Mode = used )
      )).
fault(nominal_unification:differs(_, _, Test0, Test), _, Test = Test0).
fault(nominal_call_graph:shape_part(_, _, _, Agenda0, Agenda), Wrapped,
      ( Wrapped -> true ; Agenda = Agenda0 )).
fault(nominal_clause:join(_, _, _, _, Left, Right), _, Left-Right = []-[]).
fault(nominal_unreachable:keep_live_names(Variables, _, _, _), _,
      nominal_unreachable:drop_names(Variables)).

is_noticed(Predicate, Wrapped, Replacement) :-
    set_random(seed(11)),
    setup_call_cleanup(
        wrap_predicate(Predicate, fault, Wrapped, Replacement),
        once(( between(1, 400, _),
               random_case(passes, Case),
               \+ catch(check_case(passes, Case, _), _, fail)
             )),
        unwrap_predicate(Predicate, fault)).

:- begin_tests(random_programs).

test(compiled_as_interpreted,
     forall(member(Kind-Count, [pure-60, any-80, passes-15, guarded-20]))) :-
    trials(5, Count, random_case(Kind), check_case(Kind), Outcomes),
    common_outcomes(Outcomes, Common),
    memberchk(answers, Common).

test(planted_fault_is_noticed, [condition(slow_tests), forall(fault(Predicate, Wrapped, Fault))]) :-
    is_noticed(Predicate, Wrapped, Fault).

:- end_tests(random_programs).
