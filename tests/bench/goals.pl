:- module(bench_goals, [write_goal/3]).
:- use_module(library(nominal)).
:- use_module('../../examples/lam_syntax').
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [numlist/3, reverse/2]).
:- use_module(library(yall)).

/** <module> The same goal for each system

A goal succeeds only if it finds the type, the equality or the normal form.
*/

%!  write_goal(+System:oneof([nominal,aprolog,elpi]), +Workload, +Out:stream) is det.

write_goal(System, Workload, Out) :-
    goal(Workload, Goal),
    write_goal_term(System, Goal, Out).

goal(nothing, true).
goal(infer(N), (of([], Term, Type), Type ~= arr(_, _))) :-
    nest(a, N, Term).
goal(equal(N), S ~= T) :-
    nest(a, N, S),
    nest(b, N, T).
goal(normalise(N), Goal) :-
    Power is 2^N,
    maplist(church, [N, 2, Power], [Exponent, Two, Wanted]),
    goal(normal_form(app(Exponent, Two), Wanted), Goal).
goal(normal_form_in(Terms-NormalForms), Goal) :-
    read_lam_file(Terms, [Term]),
    read_lam_file(NormalForms, [Wanted]),
    goal(normal_form(Term, Wanted), Goal).
goal(normal_form(Term, Wanted), (nf(Term, Normal), Normal ~= Wanted)).
goal(enumerate(N), (gen([], Term, Height), of([], Term, _), fail ; true)) :-
    numlist(1, N, Levels),
    foldl([_, K, s(K)]>>true, Levels, z, Height).

% N binders, each used once in the body.
nest(Prefix, N, Term) :-
    numlist(1, N, Numbers),
    maplist(atom_concat(Prefix), Numbers, [First|Names]),
    foldl([Name, F, app(F, var(Name))]>>true, Names, var(First), Body),
    reverse([First|Names], InsideOut),
    foldl(lambda, InsideOut, Body, Term).

church(N, Term) :-
    numlist(1, N, Numbers),
    foldl([_, X, app(var(f), X)]>>true, Numbers, var(y), Body),
    foldl(lambda, [y, f], Body, Term).

lambda(Name, Body, Term) :-
    Term = lam(Name\Body).

write_goal_term(nominal, Goal, Out) :-
    write_term(Out, Goal, [quoted(true), module(nominal), fullstop(true), nl(true)]).
write_goal_term(aprolog, Goal, Out) :-
    format(Out, "? not(not((", []),
    write_peer(aprolog, Out, Goal),
    format(Out, "))).~n", []).
write_goal_term(elpi, Goal, Out) :-
    format(Out, "main :- ", []),
    write_peer(elpi, Out, Goal),
    format(Out, ", print \"done\".~n", []).

write_peer(System, Out, Term) :-
    (   var(Term)
    ->  format(Out, "V~w", [Term])
    ;   spelling(System, Term, Parts)
    ->  maplist(write_part(System, Out), Parts)
    ;   atom(Term),
        sub_atom(Term, 0, 1, _, Initial),
        ( char_type(Initial, upper) ; Term == (if) )
    ->  format(Out, "v_~w", [Term])     % a name that a peer would read otherwise
    ;   write(Out, Term)
    ).

write_part(System, Out, Part) :-
    (   string(Part)
    ->  write(Out, Part)
    ;   write_peer(System, Out, Part)
    ).

spelling(_, (A, B), Parts) => Parts = [A, ", ", B].
spelling(_, (A ; B), Parts) => Parts = ["(", A, " ; ", B, ")"].
spelling(_, S ~= T, Parts) => Parts = [S, " = ", T].
spelling(aprolog, fail, Parts) => Parts = ["not(true)"].
spelling(elpi, var(Name), Parts) => Parts = [Name].
spelling(elpi, of(_, Term, Type), Parts) => Parts = ["of ", Term, " ", Type].
spelling(System, Term, Parts), compound(Term) =>
    Term =.. [Name|Arguments],
    (   Name == (\)
    ->  Arguments = [Binder, Body],
        Parts = [Binder, "\\ ", Body]
    ;   System == elpi
    ->  foldl([Argument, [" ", Argument|Rest], Rest]>>true, Arguments, Spaced, [")"]),
        Parts = ["(", Name|Spaced]
    ;   foldl([Argument, [",", Argument|Rest], Rest]>>true, Arguments, [_|Listed], [")"]),
        Parts = [Name, "("|Listed]
    ).
spelling(_, _, _) => fail.
