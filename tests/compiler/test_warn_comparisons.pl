:- module(test_warn_comparisons, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/programs').

% Warned has Line-Indicator for each warning; there must be no other message.
warned(Items, Warned) :-
    load_messages(Items, Messages),
    maplist(warning, Messages, Warned).

warning(Line-nominal(syntactic_comparison(_:Indicator, _)), Line-Indicator).

body_warned(Body, Indicators) :-
    warned([(:- nominal_pred p/2), (p(_, _) :- Body)], Warned),
    pairs_values(Warned, Indicators).

:- begin_tests(syntactic_comparisons).

test(names_the_alpha_version,
     forall(member(Goal-Advice,
                   [ member(x\x, _)-"alpha_member/2", memberchk(x\x, _)-"alpha_memberchk/2",
                     sort([x\x], _)-"alpha_sort/2", msort([x\x], _)-"alpha_canonical/2",
                     term_hash(f(x\x), _)-"alpha_hash/2", union([x\x], _, _)-"alpha_member/2",
                     subsumes_term(x\_, _)-"alpha_match/2"
                   ]))) :-
    load_messages([(:- nominal_pred p/0), (p :- Goal)], [2-Message]),
    message_to_string(Message, Text),
    once(sub_string(Text, _, _, _, Advice)).

test(inside_other_goals,
     [ forall(( Goal = member(lam(x\x), L),
                member(Body, [ (true, Goal), (fail ; Goal), (Goal -> true), (true *-> Goal),
                               \+ Goal, once(Goal), findall(_, Goal, _), forall(true, Goal),
                               bagof(_, L^Goal, _), catch(Goal, _, true), limit(1, Goal),
                               call(member, lam(x\x), L), call(member(lam(x\x)), L),
                               maplist(member(lam(x\x)), L), maplist([_]>>Goal, L),
                               maplist([T]>>member(T, [x\x]), L), (Goal, Goal)
                             ])
              )),
       Warned == [member/2]
     ]) :-
    body_warned(Body, Warned).

test(through_equations, Warned == [memberchk/2]) :-
    body_warned((Abs = x\x, lam(Abs) ~= Term, memberchk(Term, _)), Warned).

test(list_of_binders, Warned == [2-member/2]) :-
    warned([(:- nominal_pred p/1), (p(T) :- member(T, [x\x]))], Warned).

test(grammar_and_single_sided_rules, Warned == [2-memberchk/2, 3-sort/2]) :-
    warned([ (:- nominal_pred g//1, s/1),
             (g(L) --> { memberchk(x\x, L) }),
             (s(L) => sort([x\x], L))
           ], Warned).

test(each_at_its_own_line, Warned == [2-member/2, 4-select/3, 5-singleton]) :-
    load_messages([ (:- nominal_pred p/1),
                    (p(L) :- member(x\x, L)),
                    p([]),
                    (p(L) :- select(x\x, L, _)),
                    "p(Unused)."
                  ], Messages),
    findall(Line-What, ( member(Line-Message, Messages),
                         ( warning(Line-Message, Line-What) -> true ; What = singleton )
                       ), Unsorted),
    msort(Unsorted, Warned).

test(nothing_is_compared,
     [ forall(member(Body, [ (_ = x\x, member(var(x), _)), member(_, [x\x]), length([x\x], _),
                             get_assoc(key, _, x\x), _ = member(x\x, _), sort(_, _),
                             findall(T, member(T, [x\x]), _)
                           ])),
       Warned == []
     ]) :-
    body_warned(Body, Warned).

test(qualified_means_it, Warned == []) :-
    body_warned((lists:member(x\x, _), system:sort([x\x], _)), Warned).

test(ordinary_clause, Warned == []) :-
    warned([(p(L) :- member(x\x, L))], Warned).

test(the_programs_own_predicate,
     [ forall(( Use = (p(L) :- member(x\x, L)),
                Own = member(X, [X|_]),
                member(Items, [ [(:- nominal_pred p/1, member/2), Use, Own],
                                [(:- nominal_pred p/1), Use, (:- nominal_pred member/2), Own],
                                [(:- nominal_clauses), Use, Own],
                                [(:- nominal_pred p/1), Use, Own]
                              ])
              )),
       Warned == []
     ]) :-
    warned(Items, Warned).

test(a_nominal_predicate_from_another_module, Warned == []) :-
    with_program([(:- nominal_pred member/2), member(X, [X|_])], M,
                 ( export(M:member/2),
                   warned([ (:- import(M:member/2)), (:- nominal_pred p/1),
                            (p(L) :- member(x\x, L))
                          ], Warned)
                 )).

:- end_tests(syntactic_comparisons).
