:- module(interpreter, [interpret/2]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(terms)).
:- use_module(library(nominal)).
:- use_module(reference, [has_unknown_binder/1]).

/** <module> A reference interpreter for nominal programs

It takes none of the clause compiler's shortcuts.  Each use of a clause
renames its variables and all its local names, and then unifies each
argument with ~=.
*/

%!  interpret(+Program, +Goal) is nondet.
%
%   Solve Goal in program(DeclaredNames, Clauses), a list of `Head :- Body`.
%
%   @throws unknown_binder if a unification meets an unbound binder.  How
%   much is then solved at once is not specified, and negation could tell.

interpret(Program, Goal) :-
    prolog_current_choice(Choice),
    solve(Goal, Program, Choice).

solve(true, _, _) => true.
solve(!, _, Choice) => prolog_cut_to(Choice).
solve((A, B), Program, Choice) =>
    solve(A, Program, Choice),
    solve(B, Program, Choice).
solve((If -> Then ; Else), Program, Choice) =>
    (   interpret(Program, If)
    ->  solve(Then, Program, Choice)
    ;   solve(Else, Program, Choice)
    ).
solve((If *-> Then ; Else), Program, Choice) =>
    (   ( interpret(Program, If) ; fail )       % a choice to cut to: *-> removes its own
    *-> solve(Then, Program, Choice)
    ;   solve(Else, Program, Choice)
    ).
solve((A ; B), Program, Choice) =>
    (   solve(A, Program, Choice)
    ;   solve(B, Program, Choice)
    ).
solve(\+ Goal, Program, _) => \+ interpret(Program, Goal).
solve(call(Goal), Program, _) => interpret(Program, Goal).
solve(once(Goal), Program, _) => once(interpret(Program, Goal)).
solve(forall(If, Then), Program, _) => forall(interpret(Program, If), interpret(Program, Then)).
solve(S = T, _, _) => unify(S, T).
solve(S ~= T, _, _) => unify(S, T).
solve(S \= T, _, _) => \+ unify(S, T).
solve(S == T, _, _) => S ~== T.
solve(S \== T, _, _) => \+ S ~== T.
solve(Name # T, _, _) => Name # T.
solve(swap_names(A, B, T, S), _, _) => swap_names(A, B, T, S).
solve(compound(T), _, _) => compound(T).
solve(member(X, List), _, _) => member(X, List).
solve(alpha_subst(Old, New, T, S), _, _) => alpha_subst(Old, New, T, S).
solve(alpha_open(T, Names, Body), _, _) => alpha_open(T, Names, Body).
solve(alpha_bind(Names, Body, T), _, _) => alpha_bind(Names, Body, T).
solve(maplist(Free/Parameters>>Goal, Xs, Ys), Program, _) =>
    maplist(lambda(Program, Free, Parameters-Goal), Xs, Ys).
solve(foldl(step(Fuel), Xs, Ys, V0, V), Program, _) =>
    foldl(step(Program, Fuel), Xs, Ys, V0, V).
solve(Goal, Program, _) =>
    Program = program(Declared, Clauses),
    prolog_current_choice(Choice),
    member(Clause, Clauses),
    Clause = (Written :- _),
    same_functor(Written, Goal),
    renamed(Declared, Clause, (Head :- Body)),
    mapargs(unify, Head, Goal),
    solve(Body, Program, Choice).

lambda(Program, Free, Lambda, X, Y) :-
    copy_term_nat(Free-Lambda, Free-([X, Y]-Goal)),
    interpret(Program, Goal).

step(Program, Fuel, X, Y, V0, V) :-
    interpret(Program, step(Fuel, X, Y, V0, V)).

unify(S, T) :-
    must_know_binders(S-T),
    S ~= T.

must_know_binders(Term) :-
    (   has_unknown_binder(Term)
    ->  throw(unknown_binder)
    ;   true
    ).

renamed(Declared, Clause, Renamed) :-
    findall(Name, local_name(Declared, Clause, Name), Names),
    sort(Names, Locals),
    maplist(new_name, Locals, New),
    pairs_keys_values(Renaming, Locals, New),
    copy_term(Clause, Copy),
    rename(Renaming, Copy, Renamed).

local_name(Declared, _, Name) :-
    member(Name, Declared).
local_name(_, Clause, Name) :-
    sub_term(Part, Clause),
    nonvar(Part),
    (   member(Part, [Name\_, Name # _, swap_names(Name, _, _, _), swap_names(_, Name, _, _)])
    ;   Part = (Names # _),
        is_list(Names),
        member(Name, Names)
    ),
    atom(Name).

rename(Renaming, Term, Renamed) :-
    (   compound(Term)
    ->  mapargs(rename(Renaming), Term, Renamed)
    ;   atom(Term), memberchk(Term-New, Renaming)
    ->  Renamed = New
    ;   Renamed = Term
    ).
