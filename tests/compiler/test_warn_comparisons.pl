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
                             findall(T, member(T, [x\x]), _),
                             (memberchk(key-T, _), T = x\_),
                             (read(T), (T = x\_ -> true ; msort(T, _)))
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

pattern_warnings(Clause, Indicators) :-
    load_messages([ (:- nominal_pred (p/2, typed/1) as generative), (:- dynamic stored/1),
                    Clause, typed(_), "plain(_)."
                  ], Messages),
    maplist([_-nominal(pattern_for_ordinary_goal(Indicator)), Indicator]>>true,
            Messages, Indicators).

pattern("p(E, R) :- get_assoc(id, E, all(a\\T)), R = T.", get_assoc/3).
pattern("p(E, T) :- get_assoc(id, E, all(a\\T)).", get_assoc/3).
pattern("p(E, R) :- P = all(a\\T), Q = k-P, last(E, Q), R = T.", last/2).
pattern("p(L, _) :- alpha_bind([x, y], _, P), last(L, P).", last/2).
pattern("p(L, _) :- append(_, [lam(x\\_)], L).", append/3).
pattern("p(G, _) :- catch(G, stuck(x\\B), print(B)).", catch/3).
pattern("p(T, R) :- arg(1, T, x\\B), R = B.", arg/3).
pattern("p(T, B) :- arg(1, T, x\\B), x # B.", arg/3).
pattern("p(T, R) :- ( T = x\\B ; arg(1, T, x\\B) ), R = B.", arg/3).
pattern("p(x\\M, _) :- plain(x\\N), N = M.", plain/1).
pattern("p(_, _) :- \\+ stored(lam(x\\_)).", stored/1).
pattern("p(_, _) :- call(plain, x\\_).", plain/1).
pattern("p(_, _) :- maplist(plain, [x\\_]).", plain/1).
pattern("p(_, L) :- findall(B, plain(x\\B), L).", plain/1).
pattern("p(_, _) :- findall(T, typed(T), [x\\_]).", findall/3).

correct("p(_, _) :- format(atom(_), '~p', [lam(x\\var(x))]).").
correct("p(M, A) :- format(atom(A), '~p', [lam(x\\M)]).").
correct("p(x\\M, _) :- plain(x\\M).").
correct("p(M, L) :- x # M, append([x\\M], [], L).").
correct("p(_, L) :- typed(B), append([x\\B], [], L).").
correct("p(_, L) :- must_be(var, Hole), append([x\\Hole], [], L).").
correct("p(_, L) :- findall(x\\B, typed(x-B), L).").
correct("p(T, _) :- arg(1, T, N\\B), plain(N-B).").
correct("p(_, _) :- typed(x\\_), maplist(typed, [x\\_]), call(typed, x\\_).").
correct("p(_, _) :- setup_call_cleanup(true, typed(B), plain(x\\B)).").
correct("p(G, _) :- call(G, x\\_).").
correct("p(L, _) :- alpha_member(x\\_, L), maplist(=(x\\_), L), phrase([x\\_], L).").
correct("p(L, _) :- maplist([B]>>plain(x\\B), L), lists:last(L, x\\_).").

:- begin_tests(patterns_for_ordinary_code).

test(warns, [forall(pattern(Clause, Indicator)), Warned == [Indicator]]) :-
    pattern_warnings(Clause, Warned).

test(correct_code, [forall(correct(Clause)), Warned == []]) :-
    pattern_warnings(Clause, Warned).

:- end_tests(patterns_for_ordinary_code).
