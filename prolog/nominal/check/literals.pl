:- module(nominal_check_literals,
          [ program_literals/4          % +Module, +Rule, -Names, -Others
          ]).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module('../base/goals', [full_goal/3, goal_parts/4, sub_goal/4]).
:- use_module('../base/registry', [is_constant/2, is_users/1]).
:- use_module('../sorts/rules').

/** <module> The atoms, strings and numbers that a program mentions

A program treats all other names alike, so one new name stands for them. These
it may treat specially, in whatever clause a property can reach.
*/

%!  program_literals(+Module, +Rule, -Names:list(pair), -Others:list(atomic)) is det.
%
%   Names pairs the atoms that are known to be names with their sorts. Others
%   has the rest, with name(Atom) too for an atom that no sort accounts for.

program_literals(Module, Rule, Names, Others) :-
    reached([Module-Rule], [], Rules),
    findall(Literal, ( member(Home-Used, Rules), literal(Module, Home, Used, Literal) ), Found),
    list_to_set(Found, Literals),
    findall(Atom-Sort, member(Atom-Sort, Literals), Names),
    findall(Other, ( member(Other, Literals), Other \= _-_ ), Others).

reached([], _, []).
reached([Module-Rule|Agenda0], Seen0, [Module-Rule|Rules]) :-
    arg(2, Rule, Body),
    findall(Predicate, called(Module, Body, Predicate), Called0),
    list_to_set(Called0, Called),
    subtract(Called, Seen0, New),
    append(New, Seen0, Seen),
    findall(Home-Next, ( member(Home:Indicator, New), rule_of(Home, Indicator, Next) ),
            Agenda, Agenda0),
    reached(Agenda, Seen, Rules).

called(Module, Body, Home:Name/Arity) :-
    sub_goal(place(Module, 0, autoloadable), Body, Place, Closure),
    full_goal(Place, Closure, Inner:Goal),
    predicate_property(Inner:Goal, implementation_module(Home)),
    is_users(Home),
    functor(Goal, Name, Arity, _).

rule_of(Home, Name/Arity, rule(Head, Body, Names)) :-
    functor(Head, Name, Arity),
    (   nominal_registry:source_rule(Head, Home, Body, Names)
    *-> true
    ;   Names = [],
        catch(clause(Home:Head, Body), error(permission_error(_, _, _), _), fail)
    ).

literal(Module, Home, Rule, Literal) :-
    findall(Atomic,
            ( rule_term(Home, Rule, Term),
              sub_term(Atomic, Term),
              atomic(Atomic),
              \+ memberchk(Atomic, [[], true, false]),
              \+ ( atom(Atomic), ( is_constant(Home, Atomic) ; is_constant(Module, Atomic) ) )
            ),
            Atomics),
    Atomics \== [],
    catch(infer_rule(Home, Rule, [names(Names), complete(Complete)], _, _),
          error(type_error(_, _), sort_context(_, _)),
          Names-Complete = []-false),
    pairs_keys(Names, Sorted),
    (   member(Literal, Names)
    ;   member(Atomic, Atomics),
        \+ memberchk(Atomic, Sorted),
        (   Literal = Atomic
        ;   atom(Atomic), Complete \== true, Literal = name(Atomic)
        )
    ).

rule_term(_, rule(Head, _, _), Term) :-
    compound(Head),
    arg(_, Head, Term).
rule_term(Module, rule(_, Body, _), Term) :-
    sub_goal(place(Module, 0, autoloadable), Body, Place, Goal),
    functor(Goal, Name, _, _),
    \+ memberchk(Name, [has_sort, must_have_sort, must_be, format, new_name]),
    goal_parts(Place, Goal, Parts, _),
    member(term(Term, _), Parts).
