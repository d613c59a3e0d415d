:- module(nominal_disequality, [differ/2]).
:- use_module('../base/operators').
:- use_module('../base/core', [unify_terms/3]).
:- use_module('../constraints/entailment', [alpha_equal/2]).
:- use_module('../constraints/solver', [solve/1, unify/2]).
:- use_module('../constraints/waiting', [wait/4]).
:- use_module('../constraints/watching', [watch/3]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- autoload(library(terms), [term_size/2]).

:- meta_predicate trial(0).

/** <module> Disequality

Two terms are alpha-equal when all the parts into which their equation splits
are. Each undecided part waits by itself, so a binding costs only as much as it
adds. The constraint is over when one part differs, and fails when none is left.

    State ::= state(Undecided, Dones, Goal)     the first two change by setarg/3
    Part  ::= part(S, T, Scope)
    Scope ::= scope(Left, Right, Binders)

Binders has the pairs of binders above the part, the innermost first. Left and
Right map each binder on that side to its latest partner.
*/

%!  differ(?S, ?T) is semidet.
%   Implements alpha_dif/2 for well-formed terms.

differ(S, T) :-
    (   ground(S-T)
    ->  \+ alpha_equal(S, T)
    ;   unify_terms(S-T, _, NameVariables),
        solve(NameVariables),
        (   may_unify(S, T)
        ->  empty_assoc(Empty),
            State = state(1, [], nominal:alpha_dif(S, T)),
            settle(State, 0, part(S, T, scope(Empty, Empty, [])))
        ;   true
        )
    ).

% A trial on the terms themselves would wake every goal that waits on them.
may_unify(S, T) :-
    \+ \+ ( copy_term_nat(S-T, PlainS-PlainT),
            trial(unify(PlainS, PlainT))
          ).

% A name variable that would have to be something else keeps the sides apart.
trial(Goal) :-
    catch(Goal, error(type_error(name, _), _), fail).

% Replace a part by the undecided ones that it splits into.
settle(State, Visits0, Part) :-
    split(Part, Visits0, Visits, Parts, Outcome),
    (   Outcome == different
    ->  arg(2, State, Dones),
        maplist(=(true), Dones)
    ;   length(Parts, Count),
        recount(State, Count),
        maplist(await(State, Visits), Parts)
    ).

recount(State, Replacements) :-
    arg(1, State, Undecided0),
    Undecided is Undecided0+Replacements-1,
    Undecided > 0,
    setarg(1, State, Undecided).

await(State, Visits, Part) :-
    State = state(_, Dones, Goal),
    setarg(2, State, [Done|Dones]),
    (   lacks_shape(Part, Variable)
    ->  wait([Variable], wake(State, Visits, Part), Goal, Done)
    ;   part_variables(Part, Variables),
        wait(Variables, wake(State, Visits, Part), Goal, Done),
        watch(Variables, review(State, Part, Done), Done)
    ).

% No constraint makes a variable equal to a term that is none.
lacks_shape(part(S, T, _), Variable) :-
    (   var(S)
    ->  nonvar(T),
        Variable = S
    ;   var(T),
        Variable = T
    ).

part_variables(part(S, T, _), Variables) :-
    term_variables(S-T, Variables).

wake(State, Visits, Part) :-
    (   is_probing
    ->  true
    ;   settle(State, Visits, Part)
    ).

review(State, Part, Done) :-
    (   is_probing
    ->  true
    ;   holds(Part)
    ->  Done = true,
        recount(State, 0)
    ;   part_variables(Part, Variables),
        watch(Variables, review(State, Part, Done), Done)
    ).

% To decide entailment with name variables is to try the equation. Were other
% disequalities to answer with trials of their own, the work would be factorial.
holds(Part) :-
    \+ is_unrelated(Part),
    closed_sides(Part, S, T),
    \+ \+ ( b_setval(nominal_probing, true),
            trial(alpha_equal(S, T))
          ).

is_probing :-
    nb_current(nominal_probing, true).

is_unrelated(part(S, T, _)) :-
    var(S),
    var(T),
    S \== T,
    \+ get_attr(S, nominal_links, _).

closed_sides(part(S0, T0, scope(_, _, Binders)), S, T) :-
    foldl(abstract, Binders, S0-T0, S-T).

abstract(A-B, S-T, A\S-B\T).

%   split(+Part, +Visits0, -Visits, -Parts, -Outcome) is det.
%
%   Outcome is `different`, or else Parts must all hold for Part to. C judges a large
%   part whole much faster than Prolog splits it, so splitting waits until the part
%   has been visited often. A walk that takes far more steps than the terms have cells
%   is in a shared or cyclic term, which stays whole.

split(Part, Visits0, Visits, Parts, Outcome) :-
    (   (   walk([Part], 1000, Parts, Outcome)
        ;   Visits0 mod 8 =:= 7,
            Part = part(S, T, _),
            term_size(S-T, Cells),
            Steps is 2*Cells,
            walk([Part], Steps, Parts, Outcome)
        )
    ->  Visits = 0
    ;   Visits is Visits0+1,
        judge(Part, Verdict),
        continue(Verdict, Part, [], 0, Parts, Outcome)
    ).

walk([], _, [], undecided).
walk([Part|Agenda], Steps0, Parts, Outcome) :-
    succ(Steps, Steps0),
    verdict(Part, Verdict),
    continue(Verdict, Part, Agenda, Steps, Parts, Outcome).

continue(different, _, _, _, [], different).
continue(equal, _, Agenda, Steps, Parts, Outcome) :-
    walk(Agenda, Steps, Parts, Outcome).
continue(undecided, Part, Agenda, Steps, [Part|Parts], Outcome) :-
    walk(Agenda, Steps, Parts, Outcome).
continue(inside(Ss, Ts, Scope), _, Agenda0, Steps, Parts, Outcome) :-
    foldl(add_part(Scope), Ss, Ts, Agenda, Agenda0),
    walk(Agenda, Steps, Parts, Outcome).

add_part(Scope, S, T, [part(S, T, Scope)|Agenda], Agenda).

verdict(part(S, T, scope(_, _, [])), Verdict), same_term(S, T) =>
    Verdict = equal.
verdict(Part, Verdict), lacks_shape(Part, _) =>
    Verdict = undecided.
verdict(part(A\S, B\T, Scope0), Verdict), atom(A), atom(B) =>
    enter(A, B, Scope0, Scope),
    Verdict = inside([S], [T], Scope).
verdict(part(S, T, Scope), Verdict), ( var(S) ; S = _\_ ; is_dict(S) ) =>
    judge(part(S, T, Scope), Verdict).
verdict(part(S, T, Scope), Verdict), compound(S), compound(T) =>
    compound_name_arguments(S, Name, Ss),
    (   compound_name_arguments(T, Name, Ts),
        compound_name_arity(S, Name, Arity),
        length(Ts, Arity)
    ->  Verdict = inside(Ss, Ts, Scope)
    ;   Verdict = different
    ).
verdict(part(S, T, Scope), Verdict), leaves_agree(S, T, Scope) =>
    Verdict = equal.
verdict(_, Verdict) =>
    Verdict = different.

judge(Part, Verdict) :-
    (   holds(Part)
    ->  Verdict = equal
    ;   (   Part = part(S, _, _),
            var(S)
        ;   closed_sides(Part, S, T),
            may_unify(S, T)
        )
    ->  Verdict = undecided
    ;   Verdict = different
    ).

enter(A, B, Scope0, Scope) :-
    Scope0 = scope(Left0, Right0, Binders),
    (   A == B,
        is_unpaired(A, Scope0)
    ->  Scope = Scope0
    ;   put_assoc(A, Left0, B, Left),
        put_assoc(B, Right0, A, Right),
        Scope = scope(Left, Right, [A-B|Binders])
    ).

is_unpaired(Name, scope(Left, Right, _)) :-
    \+ get_assoc(Name, Left, _),
    \+ get_assoc(Name, Right, _).

leaves_agree(S, T, Scope) :-
    Scope = scope(Left, Right, _),
    (   atom(S),
        get_assoc(S, Left, Partner)
    ->  Partner == T,
        get_assoc(T, Right, S)
    ;   S == T,
        is_unpaired(S, Scope)
    ).
