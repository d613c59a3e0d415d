:- module(test_random_resolution, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(library(nominal/equivariant)).
:- use_module('../support/ground_terms').
:- use_module('../support/reference').
:- use_module('../support/trials').

/** <module> Equivariant clauses, tabled and not, against trying all their names

The variables of a goal are bound before the call or after it. In between, the answer may
be copied, replayed from its residual goals, or stored in a clause.
*/

:- nominal_const z.
:- nominal_pred spec/3 as equivariant, stepwise/3 as equivariant, stored/1.
:- dynamic stepwise/3, stored/1.

% The check of a substitution whose result is part of its input need not end.
random_case(Bodies, case(Clause, [N, M, H], t(S, T))) :-
    random_member(Left, [A, x\A, y\A, x\y\A, y\y\A, f(x, y\A), f(x\A, y)]),
    random_member(Right, [B, B, B, x\B, f(y, B)]),
    call(Bodies, A, B, Body),
    Clause = (t(Left, Right) :- Body),
    (   Bodies == renaming
    ->  maplist(similar([a, b, N, M], H), [Left, Right], [S, T])
    ;   random_permutation([H, 0], Holes),
        maplist(similar, [[a, b, N], [a, b, M]], Holes, [Left, Right], [S, Guess]),
        copy_term([N, H]-S, [c, v(a)]-Instance),
        ( maybe, for_some_names(Clause, t(Instance, Result)) -> T = Result ; T = Guess )
    ).

renaming(A, B, Body) :-
    random_member(Body, [ A = B, (A = B, x # A), swap_names(x, y, A, B), (x\A = y\B),
                          (A = B, y # B, x # y), B = v(x)
                        ]).

substituting(A, B, Body) :-
    random_member(Body, [ alpha_subst(v(x), 0, A, B), alpha_subst(v(x), v(y), A, B),
                          alpha_subst(x, y, A, B), (alpha_subst(v(x), 0, A, _), A = B),
                          (x # v(b), alpha_subst([v(x)-0, v(y)-v(x)], A, B)),
                          (y # B, alpha_subst(v(y), 0, A, B))
                        ]).

similar(Names, Hole, Pattern, Term), var(Pattern) =>
    random_member(Name, Names),
    random_tree(1, [Hole, 0, v(Name), v(Name)|Names], [v/1, v/1, bind(Names)], Term).
similar(Names, _, Pattern, Term), atom(Pattern) =>
    random_member(Term, Names).
similar(Names, Hole, Pattern, Term) =>
    mapargs(similar(Names, Hole), Pattern, Term).

check_case(case(Clause, Variables, Goal), Outcome) :-
    load_clause(Clause),
    findall(Truth-Variables,
            ( between(1, 12, _),
              maplist(random_member, Variables, [[a, b, c], [a, b, c], [0, a, v(a), v(c), a\v(b)]]),
              truth(for_some_names(Clause, Goal), Truth)
            ),
            All),
    sort(All, Valuations),
    forall(( member(Truth, [true, false]),
             limit(2, member(Truth-Values, Valuations)),
             member(Predicate, [plain, tabled])
           ),
           check_valuation(Predicate, Goal, Variables, Values, Truth)),
    truth(memberchk(true-_, Valuations), Outcome).

check_valuation(Predicate, t(S, T), Variables, Values, Expected) :-
    maplist(equation, Variables, Values, Bindings),
    random_subseq(Bindings, Before, Unordered),
    random_permutation(Unordered, After),
    random_member(Way, [kept, kept, copied, replayed, stored]),
    Call =.. [Predicate, S, T],
    Variables = [N, M, _],
    Steps = ([N, M] # [], maplist(call, Before), resolution:Call, carry(Way, After)),
    truth(unless_misnamed(Steps), Found),
    expect(Found == Expected, steps(Before, Call, Way, After, expected(Expected))).

equation(Variable, Value, Variable = Value).

% The user's name variable raises an error for a term that would not match anyway.
unless_misnamed(Goal) :-
    catch(Goal, error(type_error(name, _), _), fail).

carry(kept, Bindings) :-
    maplist(bind, Bindings).
carry(copied, Bindings) :-
    findall(Bindings, true, [Copy]),
    maplist(bind, Copy).
carry(replayed, Bindings) :-
    copy_term(Bindings, Copy, Goals),
    maplist(call, Goals),
    maplist(bind, Copy),
    label_names(Goals).
carry(stored, Bindings) :-
    retractall(stored(_)),
    alpha_assertz(stored(Bindings)),
    stored(Copy),
    maplist(bind, Copy).

bind(S = T) :-
    S ~= T.

load_clause((t(S, T) :- Body)) :-
    format(string(Text),
           ":- use_module(library(nominal)). :- nominal_name x, y. :- style_check(-singleton).~n\c
            :- nominal_pred plain/2 as equivariant, tabled/2 as (equivariant, tabled).~n~k.~n~k.~n",
           [(plain(S, T) :- Body), (tabled(S, T) :- Body)]),
    setup_call_cleanup(open_string(Text, In),
                       load_files(resolution:resolution, [stream(In)]),
                       close(In)).

% Two names beyond those of the goal are enough, and the clause's own atoms are excluded.
for_some_names(Clause, Goal) :-
    findall(Name, ( member(Name, [a, b, c, d, e]), free_of_var(Name, Clause) ), Pool),
    select(X, Pool, Rest),
    member(Y, Rest),
    copy_term(Clause, Copy),
    reference_permute([x-X, y-Y], Copy, (Head :- Body)),
    Head ~= Goal,
    holds(Body).

holds((A, B)) => holds(A), holds(B).
holds(S = T) => S ~= T.
holds(Goal) => call(Goal).

% A dynamic predicate opens its binders one by one.
spec(mono(T), [], T).
spec(all(a\S), [a|Names], T) :- spec(S, Names, T).
spec(some(a\S), Names, T) :- spec(S, Names, T).
spec(last(a\S), Names, T) :- spec(S, Others, T), append(Others, [a], Names).

stepwise(mono(T), [], T).
stepwise(all(a\S), [a|Names], T) :- stepwise(S, Names, T).
stepwise(some(a\S), Names, T) :- stepwise(S, Names, T).
stepwise(last(a\S), Names, T) :- stepwise(S, Others, T), append(Others, [a], Names).

random_scheme(scheme(Scheme, Names, Type)) :-
    random_tree(2, [a, b, c, z], [f/2, f/2, bind([a, b])], Body),
    random_between(2, 4, Count),
    length(Binders, Count),
    foldl(quantified, Binders, mono(Body)-[], Scheme-Names),
    random_member(Swaps, [[], [a-b], [a-d], [a-b, b-c]]),
    reference_permute(Swaps, Body, Type).

quantified(Binder, Scheme0-Names0, Scheme-Names) :-
    random_member(Binder, [a, b, c]),
    random_member(Constructor, [all, all, some, last]),
    ( Constructor == some -> Names = Names0 ; Names = [_|Names0] ),
    Scheme =.. [Constructor, Binder\Scheme0].

check_scheme(scheme(Scheme, Names, Type), Outcome) :-
    findall(Truth, ( between(1, 6, _), check_opening(Scheme, Names, Type, Truth) ), Truths),
    truth(memberchk(true, Truths), Outcome).

check_opening(Scheme, Names, Type, Expected) :-
    maplist(name_binding(Names), Names, Bindings),
    random_subseq([Found = Type|Bindings], Before, Unordered),
    random_permutation(Unordered, After),
    random_member(Way, [kept, kept, copied, replayed, stored]),
    truth(( maplist(bind, Before), stepwise(Scheme, Names, Found), carry(kept, After) ), Expected),
    truth(unless_misnamed(( maplist(bind, Before), spec(Scheme, Names, Found), carry(Way, After) )),
          Truth),
    expect(Truth == Expected, steps(Before, Way, After, expected(Expected))).

name_binding(Names, Name, Name = Value) :-
    random_member(Other, Names),
    random_member(Value, [a, b, c, d, Other]).

% The padding makes the scheme large enough to be opened at once at known names.
random_known_names(Scheme-Names) :-
    random_tree(3, [a, b, c], [f/2, bind([a, b, c, d])], Body),
    numlist(1, 50, Padding),
    Names = [_, _, _],
    maplist(known_name, [A, B, C|Names]),
    Scheme = all(A\all(B\all(C\mono(Body-Padding)))).

known_name(Name) :-
    random_member(Name, [a, b, c, d]).

check_spelling(Scheme-Names, Outcome) :-
    findall(Type, spec(Scheme, Names, Type), Found),
    findall(Type, stepwise(Scheme, Names, Type), Expected),
    expect(Found == Expected, found(Found, Expected)),
    truth(Found = [_], Outcome).

:- begin_tests(random_resolution, [cleanup(abolish_all_tables)]).

test(tabled_and_not, [forall(member(Bodies, [renaming, substituting])), Common == [false, true]]) :-
    trials(1, 12, random_case(Bodies), check_case, Outcomes),
    common_outcomes(Outcomes, Common).

test(prefix_opened_at_once, Common == [false, true]) :-
    trials(2, 15, random_scheme, check_scheme, Outcomes),
    common_outcomes(Outcomes, Common).

test(prefix_keeps_the_spelling, Common == [false, true]) :-
    trials(3, 40, random_known_names, check_spelling, Outcomes),
    common_outcomes(Outcomes, Common).

:- end_tests(random_resolution).
