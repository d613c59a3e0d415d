:- module(test_random_rewriting, []).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(library(nominal/rewrite)).
:- use_module('../support/ground_terms').
:- use_module('../support/reference', [reference_solution/3]).
:- use_module('../support/trials').

/** <module> Rewriting against brute force

The reference tries every assignment of names to a rule, with the matcher of
Urban, Pitts and Gabbay, and keeps one that has the most new names.
*/

:- nominal_const z.

:- begin_tests(random_rewriting).

test(one_step, Common == [normal, reducible]) :-
    trials(5, 100, random_problem, same_steps, Outcomes),
    common_outcomes(Outcomes, Common).

test(normal_forms,
     [forall(member(Strategy, [innermost, outermost])), Common == [normal, reduced]]) :-
    trials(6, 30, random_problem, same_normal_form(Strategy), Outcomes),
    common_outcomes(Outcomes, All),
    subtract(All, [too_long], Common).

:- end_tests(random_rewriting).

% The term is built around instances of the left sides, with any names.
random_problem([Rule1, Rule2]-Term) :-
    random_rule(Rule1, Left1),
    random_rule(Rule2, Left2),
    near_instance([], Left2, Inner),
    near_instance([Inner], Left1, Outer),
    random_tree(1, [Outer, Outer, Inner], [f/2, g/1, bind([a, b])], Term).

random_rule(Left ~> Right where Guards, Left) :-
    Nodes = [f/2, g/1, bind([a, b]), bind([a, N])],
    random_member(Left, [f(_, _), f(_, _), g(_)]),
    Left =.. [_|Arguments],
    maplist(random_argument([a, b, z, X, X, X, _, N], Nodes), Arguments),
    term_variables(Left, Variables),
    append([[a, b], Variables, Variables], Leaves),
    include(==(N), Variables, NameVariables),
    random_tree(2, Leaves, [h/2, g/1, bind([a, b|NameVariables])], Right),
    (   maybe(0.4)
    ->  random_member(Name, [a, b|NameVariables]),
        guard_nodes(Name, GuardNodes),
        random_tree(1, Leaves, GuardNodes, Guarded),
        Guards = [Name # Guarded]
    ;   Guards = []
    ).

% The reference would satisfy N # b\N by taking b to be N, where the library makes b new.
guard_nodes(Name, Nodes) :-
    (   var(Name)
    ->  Nodes = [h/2]
    ;   Nodes = [h/2, bind([a, b])]
    ).

random_argument(Leaves, Nodes, Argument) :-
    random_between(0, 2, Depth),
    random_tree(Depth, Leaves, Nodes, Argument).

near_instance(Redexes, Left, Instance) :-
    copy_term(Left, Copy),
    variable_binders(Copy, Binders),
    maplist([Binder]>>random_member(Binder, [a, b, c]), Binders),
    term_variables(Copy, Variables),
    maplist(random_argument([a, b, c|Redexes], [h/2, bind([a, b])]), Variables),
    mapsubterms([Old, New]>>(atom(Old), maybe(0.2), random_member(New, [a, b, c])), Copy, Instance).

variable_binders(Term, Binders) :-
    foldsubterms(add_variable_binder, Term, [], Found),
    term_variables(Found, Binders).

add_variable_binder(Term, Binders0, [Binder, Inner|Binders0]) :-
    nonvar(Term),
    Term = Binder\Body,
    variable_binders(Body, Inner).

same_steps(Rules-Term, Outcome) :-
    rewrite_steps(Rules, Term, Found),
    findall(Next, reference_step(outermost, Rules, Term, Next), All),
    maplist(de_bruijn, All, Forms),
    list_to_set(Forms, Distinct),
    maplist(de_bruijn, Found, FoundForms),
    expect(maplist(same_but_for_new_names, FoundForms, Distinct), steps(Found, All)),
    (   Found == []
    ->  Outcome = normal
    ;   Outcome = reducible
    ).

same_but_for_new_names(Form1, Form2) :-
    maplist(up_to_names([a, b, c, z]), [Form1, Form2], [Open1, Open2]),
    Open1 =@= Open2.

% A shared redex is reduced once, so the library may need fewer steps.
same_normal_form(Strategy, Rules-Term, Outcome) :-
    (   reference_normal_form(4, Strategy, Rules, Term, Expected)
    ->  normal_form(Rules, Term, Found, [strategy(Strategy), max_steps(4)]),
        maplist(de_bruijn, [Found, Expected], [Form1, Form2]),
        expect(same_but_for_new_names(Form1, Form2), normal_form(Found, Expected)),
        (   Expected == Term
        ->  Outcome = normal
        ;   Outcome = reduced
        )
    ;   Outcome = too_long
    ).

reference_normal_form(Limit, Strategy, Rules, Term, Normal) :-
    (   reference_step(Strategy, Rules, Term, Next)
    ->  succ(Left, Limit),
        reference_normal_form(Left, Strategy, Rules, Next, Normal)
    ;   Normal = Term
    ).

reference_step(outermost, Rules, Term, Next) :-
    (   step_at_root(Rules, Term, Next)
    ;   step_inside(outermost, Rules, Term, Next)
    ).
reference_step(innermost, Rules, Term, Next) :-
    (   step_inside(innermost, Rules, Term, Next)
    ;   step_at_root(Rules, Term, Next)
    ).

step_inside(Strategy, Rules, Term, Next) :-
    Term =.. [Name|Arguments],
    select(Argument, Arguments, Reduct, Reducts),
    reference_step(Strategy, Rules, Argument, Reduct),
    Next =.. [Name|Reducts].

step_at_root(Rules, Term, Next) :-
    member(Rule, Rules),
    Rule = (Left ~> _ where _),
    same_shape(Left, Term),
    de_bruijn(Term, Form),
    findall(Name, (sub_term(Name, Form), atom(Name), Name \== z), Free),
    sort(Free, Old),
    length(New, 3),
    maplist(gensym(new), New),
    aggregate_all(max(Count, Result), instance(Rule, Old, New, Term, Count, Result), max(_, Next)).

instance(Rule, Old, [NewA, NewB, NewN], Term, Count, Result) :-
    member(A, [NewA|Old]),
    member(B, [NewB|Old]),
    A \== B,
    mapsubterms(image_in([a-A, b-B]), Rule, Instance),
    variable_binders(Instance, Binders),
    (   Binders = [N]
    ->  member(N, [NewN, NewA, NewB|Old])
    ;   true
    ),
    Instance = (Left ~> Right where Guards),
    reference_solution(Right-Guards, [Left ~= Term], solution(Result-Conditions, _)),
    forall(member(Fresh # Guarded, Conditions),
           ( atom(Fresh), de_bruijn(Guarded, Form), \+ is_free_in(Fresh, Form) )),
    sort([A, B|Binders], Chosen),
    subtract(Chosen, Old, Unused),
    length(Unused, Count).

image_in(Pairs, Name, Image) :-
    atom(Name),
    memberchk(Name-Image, Pairs).
