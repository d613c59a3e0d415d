:- module(test_random_binders, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(library(nominal/base/core), [set_graph_threshold/1]).
:- use_module('../support/ground_terms').
:- use_module('../support/trials').

/** <module> Many names at once, against one at a time and against de Bruijn forms

A case is ground. It is run as it is, and with holes that are filled afterwards.
*/

name(Name) :-
    random_member(Name, [a, b, c, d]).

term(Depth, Term) :-
    random_tree(Depth, [a, b, c, v(a), v(b), v(c), v(d), w(a), "s"],
                [f/2, f/2, w/1, bind([a, b, c, d])], Tree),
    (   maybe(0.3)
    ->  name(Binder),
        Term = f(Tree, Binder\Tree)
    ;   Term = Tree
    ).

list_of(Most, Generate, List) :-
    random_between(0, Most, Length),
    length(List, Length),
    maplist(Generate, List).

% Calls Goal with holes in Terms, and then fills them in any order.
with_holes(Terms, Open, Goal) :-
    random_member(Chance, [0, 0, 0.2]),
    foldl(punch(Chance), Terms, Open, Fillings, []),
    random_member(Threshold, [default, default, 0, 3]),
    setup_call_cleanup(set_graph_threshold(Threshold),
                       ( call(Goal),
                         random_permutation(Fillings, Shuffled),
                         maplist(call, Shuffled)
                       ),
                       set_graph_threshold(default)).

punch(Chance, Term, Open) -->
    (   { maybe(Chance) }
    ->  [Open ~= Term]
    ;   { compound(Term) }
    ->  { compound_name_arguments(Term, Name, Arguments) },
        foldl(punch(Chance), Arguments, Opens),
        { compound_name_arguments(Open, Name, Opens) }
    ;   { Open = Term }
    ).

substitution_case(Olds-News-Term) :-
    list_of(4, old, Repeated),
    alpha_list_to_set(Repeated, Olds),
    same_length(Olds, News),
    maplist(term(1), News),
    term(4, Term).

old(Old) :-
    (   maybe(0.7)
    ->  name(Name),
        Old = v(Name)
    ;   term(1, Old)
    ).

substitution_agrees(Olds-News-Term, Outcome) :-
    with_holes([Term|News], [OpenTerm|OpenNews],
               ( pairs_keys_values(Pairs, Olds, OpenNews),
                 alpha_subst(Pairs, OpenTerm, Result)
               )),
    de_bruijn(Result, Found),
    maplist(de_bruijn, [Term|Olds], [Form|OldForms]),
    maplist(de_bruijn, News, NewForms),
    pairs_keys_values(Forms, OldForms, NewForms),
    mapsubterms(replaced(Forms), Form, Wanted),
    expect(Found == Wanted, differs(Result)),
    (   forall(member(Old, Olds), ( Old = v(Name), atom(Name) ))
    ->  one_at_a_time(Olds, News, Term, Stepwise),
        expect(Result ~== Stepwise, differs(Result, Stepwise))
    ;   true
    ),
    ( Found == Form -> Outcome = unchanged ; Outcome = changed ).

replaced(Forms, Old, New) :-
    memberchk(Old-New, Forms).

one_at_a_time(Olds, News, Term, Result) :-
    maplist([_, Marker]>>new_name(Marker), Olds, Markers),
    foldl(alpha_subst, Olds, Markers, Term, Marked),
    foldl(alpha_subst, Markers, News, Marked, Result).

opening_case(Abstraction-Names) :-
    list_of(4, name, Binders),
    term(2, Body),
    alpha_bind(Binders, Body, Abstraction),
    list_of(3, [Name]>>( maybe -> name(Name) ; true ), Names).

opening_agrees(Abstraction-Names, Outcome) :-
    (   with_holes([Abstraction], [Open], alpha_open(Open, Names, Body))
    ->  Outcome = opened,
        expect(( foldl(open_one, Names, Abstraction, Wanted), Body ~== Wanted ), differs(Body))
    ;   Outcome = refused,
        term_variables(Names, Unnamed),
        maplist(new_name, Unnamed),
        expect(\+ foldl(open_one, Names, Abstraction, _), refused)
    ).

open_one(Name, Abstraction, Body) :-
    Abstraction ~= Name\Body.

variant_case(S-T) :-
    term(2, S),
    ( maybe -> alpha_canonical(S, T) ; name(A), name(B), swap_names(A, B, S, T) ).

% The variables lie under no binder, so de Bruijn forms decide.
variant_agrees(S-T, Truth) :-
    truth(alpha_variant(f(X, S, Y), f(Y, T, X)), Truth),
    expect(truth(( de_bruijn(S, Form), de_bruijn(T, Form) ), Truth), differs),
    punch(0.3, S, Open, _, []),
    copy_term(Open, Copy),
    expect(alpha_variant(Open, Copy), not_a_variant_of_its_copy(Open)).

:- begin_tests(random_binders).

test(substitution, Common == [changed, unchanged]) :-
    trials(1, 1000, substitution_case, substitution_agrees, Outcomes),
    common_outcomes(Outcomes, Common).
test(opening, Common == [opened, refused]) :-
    trials(2, 1000, opening_case, opening_agrees, Outcomes),
    common_outcomes(Outcomes, Common).
test(variants, Common == [false, true]) :-
    trials(3, 200, variant_case, variant_agrees, Outcomes),
    common_outcomes(Outcomes, Common).

:- end_tests(random_binders).
