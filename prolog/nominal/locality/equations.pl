:- module(nominal_locality_equations,
          [ solve_nu/3
          ]).
:- use_module('../base/operators').
:- use_module('../constraints/solved_form', [component/3]).
:- use_module('../base/core', [free_atoms/2, variable_binders/2]).
:- use_module('../constraints/freshness', [fresh_name/2]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module('../constraints/waiting', [is_name_variable/1, must_be_name/1, live_waits/2, wait/3,
                                         wake/1]).
:- use_module(names, [lists_only_occurring/1, local/2, marked_arguments/4, nu_marks/3,
                      without_listed/3]).
:- use_module(scopes, [counterpart/3, empty_scope/1, enclose/5, enter_binders/4, flipped/2]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3, maplist/5]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).

/** <module> Equations between terms with nu/2

Both terms are walked under one scope. A variable is handed to the core solver
with its binders around it, so it gets the same links and freshness constraints
as under ~=/2. Those read the list of a nu/2 as data; a name that must be fresh
is therefore taken out of such lists first, which changes no meaning. If it
depends on a name variable which names those are, the equation waits.
*/

%!  solve_nu(+Mode:oneof([nu_unify,nu_match]), ?S, ?T) is semidet.
%   For nu_match, avoid binding T or waiting for it wherever there is a choice.

solve_nu(Mode, S, T) :-
    nu_marks(S, SMark, SLists),
    nu_marks(T, TMark, TLists),
    (   SLists-TLists == []-[],
        term_attvars(S-T, [])           % a wakeup could bring in a nu/2
    ->  unify(S, T)
    ;   empty_scope(Scope),
        equal(Mode, Scope, S, SMark, T, TMark)
    ).

equal(Mode, Scope, S, SMark, T, TMark) :-
    (   SMark == label
    ->  unify_with_occurs_check(S, T)
    ;   solved_before(Scope, S, SMark, T, TMark)
    ->  true
    ;   note_visit(Scope, S, SMark, T, TMark),
        peel(S, SMark, Left),
        peel(T, TMark, Right),
        equal_sides(Mode, Scope, Left, Right)
    ).

%   The note of a left compound lists the shared compounds that it has faced,
%   each with its scope. That of a right one says that it has been met.

note_visit(Scope, S, SMark, T, mark(Met, _)) :-
    (   compound(S),
        compound(T)
    ->  arg(1, SMark, Visits),
        (   var(Met)
        ->  Met = true
        ;   var(Visits)
        ->  Visits = [T-Scope]
        ;   setarg(1, SMark, [T-Scope|Visits])
        )
    ;   true
    ).

solved_before(Scope, S, mark(Visits, _), T, mark(Met, _)) :-
    nonvar(Visits),
    nonvar(Met),
    member(Faced-Earlier, Visits),
    same_term(Faced, T),
    (   same_term(Earlier, Scope)
    ;   agree_on(S, Earlier, Scope)
    ;   flipped(Earlier, Flipped1),
        flipped(Scope, Flipped2),
        agree_on(T, Flipped1, Flipped2)
    ).

agree_on(Term, Scope1, Scope2) :-
    ground(Term),
    free_atoms(Term, Names),
    forall(( member(Name, Names), counterpart(Scope1, Name, Opposite) ),
           counterpart(Scope2, Name, Opposite)),
    forall(( member(Name, Names), counterpart(Scope2, Name, Opposite) ),
           counterpart(Scope1, Name, Opposite)).

% A side is side(Whole, Names, Body, BodyMark), with the outer nus of Whole merged.
peel(Term, Mark, side(Term, Names, Body, BodyMark)) :-
    peel(Term, Mark, Names, Body, BodyMark).

peel(Term, Mark, Names, Body, BodyMark) :-
    (   nonvar(Term),
        Term = nu(_, _)
    ->  marked_arguments(Term, Mark, [Outer, Inner], [_, InnerMark]),
        append(Outer, More, Names),
        peel(Inner, InnerMark, More, Body, BodyMark)
    ;   Names = [],
        Body = Term,
        BodyMark = Mark
    ).

equal_sides(Mode, Scope, Left, Right) :-
    Left = side(S, SNames, SBody, SMark),
    Right = side(T, TNames, TBody, TMark),
    (   nonvar(SBody),
        nonvar(TBody)
    ->  equal_bodies(Mode, Scope, SBody, SMark, TBody, TMark),
        equal_names(Mode, Scope, Left, Right)
    ;   ( nonvar(S) ; nonvar(T) ),
        are_linked(SBody, TBody)
    ->  unify_under(Scope, SBody, TBody),
        equal_names(Mode, Scope, Left, Right)
    ;   var(SBody),
        SNames == []
    ->  bind(Mode, Scope, SBody, T)
    ;   var(TBody),
        TNames == [],
        Mode == nu_unify
    ->  flipped(Scope, Flipped),
        bind(Mode, Flipped, TBody, S)
    ;   wait_for_body(Mode, Scope, Left, Right)
    ).

are_linked(X, Y) :-
    var(X),
    var(Y),
    component(X, Members, _),
    member(Member-_, Members),
    Member == Y,
    !.

unify_under(Scope, S, T) :-
    enclose(Scope, S, T, WholeS, WholeT),
    unify(WholeS, WholeT).

equal_bodies(_, Scope, S, _, T, _), atom(S) =>
    atom(T),
    counterpart(Scope, S, T).
equal_bodies(_, _, S, _, T, _), ( atomic(S) ; atomic(T) ) =>
    S == T.
equal_bodies(Mode, Scope, S, SMark, T, TMark) =>
    compound_name_arity(S, Name, Arity),
    compound_name_arity(T, Name, Arity),
    marked_arguments(S, SMark, Ss, SMarks),
    marked_arguments(T, TMark, Ts, TMarks),
    (   S = A\SBody,
        T = B\TBody
    ->  (   atom(A),
            atom(B)
        ->  enter_binders(A, B, Scope, Inner),
            SMarks-TMarks = [_, SBodyMark]-[_, TBodyMark],
            equal(Mode, Inner, SBody, SBodyMark, TBody, TBodyMark)
        ;   wait_for_binders(Mode, Scope, S, T)
        )
    ;   maplist(equal(Mode, Scope), Ss, SMarks, Ts, TMarks)
    ).

equal_names(Mode, Scope, side(S, SNames, SBody, _), side(T, TNames, TBody, _)) :-
    (   SNames-TNames == []-[]
    ->  true
    ;   ground(SNames-TNames)
    ->  flipped(Scope, Flipped),
        unmatched_are_local(Scope, SNames, SBody, TNames),
        unmatched_are_local(Flipped, TNames, TBody, SNames)
    ;   SNames == TNames,
        empty_scope(Scope)
    ->  true
    ;   TNames == []
    ->  maplist(local_in(SBody), SNames)
    ;   SNames == []
    ->  maplist(local_in(TBody), TNames)
    ;   postpone(Mode, Scope, S, T, SNames, TNames)
    ).

unmatched_are_local(Scope, Names, Body, Opposite) :-
    sort(Opposite, Keys),
    pairs_keys_values(Pairs, Keys, Keys),
    ord_list_to_assoc(Pairs, Listed),
    exclude(is_listed(Scope, Listed), Names, Unmatched),
    maplist(local_in(Body), Unmatched).

is_listed(Scope, Listed, Name) :-
    counterpart(Scope, Name, Opposite),
    get_assoc(Opposite, Listed, _).

local_in(Term, Name) :-
    local(Name, Term).

% The binding that woke this equation may have woken freshness for Variable too, whose turn
% has not come yet. So that goes first, and if it binds or links, the equation starts again.
bind(Mode, Scope, Variable, Term) :-
    (   compound(Term),
        ( attvar(Variable) ; \+ empty_scope(Scope) ),
        nu_marks(Term, _, [List|Lists])
    ->  linked_waits(Variable, Members, _, Waits),
        term_variables(Members-Term, Before),
        wake(Waits),
        (   var(Variable),
            linked_waits(Variable, Now, _, _),
            term_variables(Now-Term, After),
            Now-After == Members-Before
        ->  append([List|Lists], Listed),
            bind_listing(Mode, Scope, Variable, Term, Listed)
        ;   enclose(Scope, Variable, Term, S, T),
            solve_nu(Mode, S, T)
        )
    ;   unify_under(Scope, Variable, Term)
    ).

linked_waits(Variable, Members, Fresh, Waits) :-
    component(Variable, Pairs, Fresh),
    pairs_keys(Pairs, Members),
    maplist(live_waits, Members, Lists),
    append(Lists, All),
    exclude(knows_nu, All, Waits).

knows_nu(wait(_, _, nominal_locality:_)).

bind_listing(Mode, Scope, Variable, Term, Listed) :-
    linked_waits(Variable, Members, Fresh, Waits),
    (   Term = nu(Names, Body),
        include(is_name_variable, Members, [_|_])
    ->  bind(Mode, Scope, Variable, Body),
        maplist(local_in(Body), Names)
    ;   unknown_names(Waits, Term, Listed, [Unknown|More]),
        \+ lists_only_occurring(Term)
    ->  postpone(Mode, Scope, Variable, Term, [], [Variable, Unknown|More])
    ;   include(atom, Listed, Atoms),
        sort(Atoms, Candidates),
        flipped(Scope, Flipped),
        exclude(is_allowed(Flipped, Fresh), Candidates, Barred),
        foldl(unlisted, Barred, Term, Value),
        unify_under(Scope, Variable, Value)
    ).

unlisted(Name, Term, Pruned) :-
    without_listed(only(Name), Term, Pruned).

% What has to be known to tell which of the Listed names a variable can hold.
unknown_names(Waits, Term, Listed, Unknown) :-
    maplist(arg(3), Waits, Goals),
    term_variables(Goals, Variables),
    include(stands_for_names, Variables, Awaited),
    variable_binders(Term, Binders),
    term_variables(Listed-Binders-Awaited, Unknown).

stands_for_names(Variable) :-
    ( is_name_variable(Variable) ; get_attr(Variable, nominal_permutation_variables, _) ),
    !.

% The variable on the left, for which Fresh are fresh, can hold this name of the right.
is_allowed(Scope, Fresh, Name) :-
    counterpart(Scope, Name, Opposite),
    \+ ord_memberchk(Opposite, Fresh).

% The body may itself turn out to be a nu/2, so no one binding is most general.
wait_for_body(Mode, Scope, Left, Right) :-
    Left = side(S, _, SBody, _),
    Right = side(T, _, TBody, _),
    include(var, [SBody], Ss),
    include(var, [TBody], Ts),
    postpone(Mode, Scope, S, T, Ss, Ts),
    (   nonvar(SBody)
    ->  flipped(Scope, Flipped),
        can_be_solved(Flipped, Right, S)
    ;   ( nonvar(TBody) ; Mode == nu_match )
    ->  can_be_solved(Scope, Left, T)
    ;   true
    ).

% What nu(Names, Variable) = Term asks of Term, whatever Variable becomes.
can_be_solved(Scope, side(_, Names, Variable, _), Term) :-
    without_listed(all, Term, Bare),
    term_variables(Bare, Variables),
    \+ ( member(Other, Variables), Other == Variable ),
    findall(Opposite,
            ( member(Name, Names), atom(Name), counterpart(Scope, Name, Opposite) ),
            Opposites),
    maplist(local_in(Term), Opposites),
    free_atoms(Term, Free),
    flipped(Scope, Flipped),
    exclude(is_allowed(Flipped, []), Free, Barred),
    maplist(fresh_for(Bare), Barred).

fresh_for(Term, Name) :-
    fresh_name(Name, Term).

wait_for_binders(Mode, Scope, A\S, B\T) :-
    must_be_name(A),
    must_be_name(B),
    (   nu_marks(S-T, _, [])
    ->  unify_under(Scope, A\S, B\T)
    ;   A == B,
        empty_scope(Scope)
    ->  solve_nu(Mode, S, T)
    ;   postpone(Mode, Scope, A\S, B\T, A, B)
    ).

% Matching waits for the pattern alone if it can: a goal on T would constrain T.
postpone(Mode, Scope, S, T, OpenInS, OpenInT) :-
    (   Mode == nu_match,
        \+ ground(OpenInS)
    ->  term_variables(OpenInS, Variables)
    ;   term_variables(OpenInS-OpenInT, Variables)
    ),
    enclose(Scope, S, T, WholeS, WholeT),
    Goal =.. [Mode, WholeS, WholeT],
    wait(Variables, nominal_locality:Goal, nominal_locality:Goal).
