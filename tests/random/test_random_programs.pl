:- module(test_random_programs, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(solution_sequences)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module('../support/interpreter').
:- use_module('../support/random_programs').
:- use_module('../support/trials').

/** <module> Compiled nominal programs against the reference interpreter

Both must give the same answers in the same order.  Two answers differ in
their generated names and in how they spell binders and constraints, so
each is reduced to a fingerprint: its shape, and what becomes of that when
any one variable, or all of them, is bound to any name in sight.
*/

random_case(Kind, Program-Queries) :-
    random_program(Kind, Program),
    length(Queries, 6),
    maplist(random_query(Kind, Program), Queries).

check_case(Program-Queries, Outcome) :-
    load_program(Program),
    maplist(check_query(Program), Queries, Counts),
    (   sum_list(Counts, Total), Total >= 3
    ->  Outcome = answers
    ;   Outcome = few_answers
    ).

check_query(Program, Query, Count) :-
    Query = query(Constraints, Goal, Bindings),
    term_variables(Query, Variables),
    (   catch(answers((Constraints, Bindings, interpret(Program, Goal)), Variables, Expected),
              unknown_binder, fail)
    ->  answers((Constraints, random_program:Goal, Bindings), Variables, Found),
        expect(Found == Expected, Query-Variables-compiled(Found)-interpreted(Expected)),
        length(Found, Count)
    ;   Count = 0
    ).

answers(Goal, Variables, Fingerprints) :-
    findall(Fingerprint, (limit(6, Goal), fingerprint(Variables, Fingerprint)), Fingerprints).

% Each program replaces the one before, as when a user edits and reloads a file.
load_program(program(Declared, Clauses)) :-
    findall((:- nominal_name(Name)), member(Name, Declared), Declarations),
    append([ [ (:- module(random_program, [])),
               (:- use_module(library(nominal))),
               (:- nominal_pred((p/2, q/2, r/2)))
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
                      effect([Variable], Name, Opened, Effect)
                  ;   effect(Variables, Name, Opened, Effect)
                  )
                ),
                Effects),
        Fingerprint = Shape-Effects
    ;   throw(cannot_open(Answer))
    ).

effect(Variables, Name, Term, Effect) :-
    (   maplist(=(Name), Variables)
    ->  shape(Term, Effect)
    ;   Effect = refused
    ).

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

:- begin_tests(random_programs).

test(compiled_as_interpreted, forall(member(Kind-Count, [pure-80, any-100]))) :-
    trials(5, Count, random_case(Kind), check_case, Outcomes),
    common_outcomes(Outcomes, Common),
    memberchk(answers, Common).

:- end_tests(random_programs).
