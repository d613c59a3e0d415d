:- module(nominal_check_confirm,
          [ start_complete/1,           % +Code
            compile_complete/4,         % +Code, +Module, +Body, -Goal
            complete_outcome/3          % :Goal, +Case, -Outcome
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module('../../nominal').
:- use_module('../base/goals', [map_goals/4]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(bounded).
:- use_module(lane).
:- use_module(relations).

/** <module> Run a program in full, to confirm a counterexample

Resolution makes each local name new, and so loses answers when one can be
free in the head: `p(x)` gives `p(X)` an answer, but fails for `p(a)`. Such a
failure must neither refute a conclusion nor dismiss a hypothesis. The complete
version of a program keeps its cuts and control, and lets a local name be, in
turn, a new name or one that is free in the call or the case.
*/

:- meta_predicate complete_outcome(0, +, -).

%!  start_complete(+Code) is det.

start_complete(Code) :-
    dynamic(Code:completed/1).

%!  compile_complete(+Code, +Module, +Body, -Goal) is det.
%
%   Goal runs Body in the complete version of the program.

compile_complete(Code, Module, Body0, Goal) :-
    map_goals(complete_call(Code), place(Module, 0, loaded), Body0, Body),
    compile_goal(Code, Module, Body, Goal).

complete_call(Code, place(Module, 0, _), Goal0, Code:Goal) :-
    Goal0 \= _:_,
    relation(Module, Goal0, Relation),
    Relation = relation(nominal, _, _),
    \+ predicate_property(Module:Goal0, tabled),
    complete_name(Code, Relation, Name),
    Goal0 =.. [_|Arguments],
    Goal =.. [Name|Arguments].

complete_name(Code, Relation, Name) :-
    Relation = relation(_, Home, Functor/Arity),
    format(atom(Name), 'complete ~q:~q', [Home, Functor]),
    (   Code:completed(Relation)
    ->  true
    ;   assertz(Code:completed(Relation)),
        dynamic(Code:Name/Arity),
        forall(relation_rule(Relation, Rule),
               complete_rule(Code, Home, Name, Rule))
    ).

complete_rule(Code, Home, Name, rule(Source, Body0, Names)) :-
    Source =.. [_|Patterns],
    map_goals(complete_call(Code), place(Home, 0, loaded), Body0, Body1),
    (   Names == []
    ->  Arguments = Patterns,
        Body = Body1
    ;   same_length(Patterns, Arguments),
        Body = ( nominal_check_confirm:choose_names(Names, Home, Arguments),
                 Arguments = Patterns,
                 Body1
               )
    ),
    Head =.. [Name|Arguments],
    add_rule(Code, Home, rule(Head, Body, [])).

:- public choose_names/3.

choose_names(Names, Module, Arguments) :-
    b_getval(confirming, Case),
    foldl(choose_name(Module, Arguments-Case), Names, [], _).

choose_name(Module, Term, Hint-Name, Chosen, [Name|Chosen]) :-
    (   new_name(Hint, Name)
    ;   findall(Atom, ( sub_term(Atom, Term), atom(Atom) ), Atoms0),
        list_to_set(Atoms0, Atoms),
        member(Name, Atoms),
        \+ memberchk(Name, Chosen),
        \+ is_constant(Module, Name),
        \+ Name # Term
    ).

%!  complete_outcome(:Goal, +Case, -Outcome) is det.
%
%   As limited/3, binding nothing. Case holds the names that Goal may use.
%   A solution that rests on constraints which may have no solution
%   themselves is `doubtful`.

complete_outcome(Goal, Case, Outcome) :-
    Doubt = doubt(false),
    limited(\+ \+ certain_solution(Goal, Case, Doubt), 400_000, Outcome0),
    (   Outcome0 == false,
        Doubt = doubt(true)
    ->  Outcome = doubtful
    ;   Outcome = Outcome0
    ).

certain_solution(Goal, Case, Doubt) :-
    b_setval(confirming, Case),
    call_residue_vars(Goal, Variables),
    copy_term(Variables, _, Constraints),
    (   maplist(satisfiable, Constraints)
    ->  true
    ;   nb_setarg(1, Doubt, true),
        fail
    ).

% New names satisfy any number of these together.
satisfiable(_:Constraint) => satisfiable(Constraint).
satisfiable(_ # _) => true.
satisfiable(swap_names(A, B, _, _)) => ground(A-B).
satisfiable(permute_names(Swaps, _, _)) => ground(Swaps).
satisfiable(_) => fail.
