:- module(nominal_check_last_argument,
          [ may_test_last/2             % +Module, +Goal
          ]).
:- use_module(library(apply), [exclude/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, nth1/3, nth1/4]).
:- use_module(library(nb_set), [add_nb_set/3, empty_nb_set/1, size_nb_set/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module('../base/goals', [conditional/4, conjuncts/2, extended/3, lambda/4, sub_goal/4]).
:- use_module('../base/registry', [in_this_pack/1, is_users/1]).
:- use_module('../compiler/knowledge', [occurs_in/2]).
:- use_module(relations, [is_test/1]).

/** <module> Whether a goal computes its last argument, or may test it

Called with an unbound last argument, nth0/3 lists the values for which it holds.
compare/3 does not, nor does a predicate that hands that argument to a negation or
a condition. To generate it for every goal would multiply the cases, so the clauses
that the goal can reach are read to tell the two kinds apart.
*/

%!  may_test_last(+Module, +Goal:callable) is semidet.

may_test_last(Module, Goal) :-
    functor(Goal, _, Arity, _),
    Arity > 0,
    own_variables(Goal, Arity, Variables),
    empty_nb_set(Seen),
    \+ \+ tests(Seen, Module, Goal, Variables).

own_variables(Goal, Position, Variables) :-
    Goal =.. [_|Arguments],
    nth1(Position, Arguments, Argument, Others),
    term_variables(Argument, All),
    exclude(occurs_in(Others), All, Variables).

tests(Seen, Module, Body, Variables) :-
    sub_goal(place(Module, 0, autoloadable), Body, place(Inner, 0, _), Goal),
    compound(Goal),
    member(Variable, Variables),
    (   conditional(Goal, _, If, _)
    ->  occurs_in(If, Variable)
    ;   arg(Position, Goal, Argument),
        occurs_in(Argument, Variable),
        tests_argument(Seen, Inner:Goal, Position)
    ).

tests_argument(_, _:Goal, _),
        (   is_test(Goal)
        ;   functor(Goal, Name, Arity),
            memberchk(Name/Arity, [(==)/2, '~=='/2, compare/3, subsumes_term/2, format/3])
        ) =>
    true.
% Given a pair, it is taken to look up a result.
tests_argument(_, _:memberchk(Item, _), _) =>
    var(Item).
% sub_goal/4 looks inside an argument that is a goal. A library collects the goal's solutions.
tests_argument(_, Module:Goal, Position),
        (   Goal = _:_
        ;   predicate_property(Module:Goal, meta_predicate(Modes)),
            arg(Nth, Modes, Mode),
            memberchk(Mode, [0, ^]),
            predicate_property(Module:Goal, implementation_module(Home)),
            ( Nth == Position ; \+ is_users(Home) )
        ) =>
    fail.
tests_argument(Seen, Module:phrase(Grammar, List), Position) =>
    tests_argument(Seen, Module:phrase(Grammar, List, []), Position).
tests_argument(Seen, Module:phrase(Grammar, _, _), Position), callable(Grammar) =>
    dcg_translate_rule((grammar --> Grammar), (grammar(List, Rest) :- Body)),
    arg(Position, phrase(Grammar, List, Rest), Argument),
    term_variables(Argument, Variables),
    tests(Seen, Module, Body, Variables).
tests_argument(Seen, Module:Goal, Position), Goal =.. [call, Qualified|Added] =>
    strip_module(Module:Qualified, Inner, Closure),
    Nth is Position - 1,
    (   nth1(Nth, Added, Argument),
        callable(Closure),
        (   lambda(Closure, _, Parameters, Body)
        ->  nth1(Nth, Parameters, Open)
        ;   extended(Closure, Added, Body),
            Open = Argument
        )
    ->  term_variables(Open, Variables),
        tests(Seen, Inner, Body, Variables)
    ;   true
    ).
tests_argument(Seen, Module:Goal, Position) =>
    predicate_property(Module:Goal, implementation_module(Home)),
    \+ in_this_pack(Home),
    \+ predicate_property(Module:Goal, foreign),
    with_closures(Module, Goal, Head),
    add_nb_set(Home:Head-Position, Seen, true),
    (   size_nb_set(Seen, Size),
        Size > 500                      % a closure may grow without end
    ->  true
    ;   rule_of(Home, Head, Body, Commits),
        own_variables(Head, Position, Variables),
        (   Commits == true,
            arg(Position, Head, Argument),
            Variables \== [Argument]
        ->  true
        ;   tests(Seen, Home, Body, Variables)
        )
    ).

% Head has only the closures of Goal, which are known by their modules from here on.
with_closures(Module, Goal, Head) :-
    Goal =.. [Name|Arguments],
    ( predicate_property(Module:Goal, meta_predicate(Modes)) -> true ; Modes = Goal ),
    Modes =.. [_|Kinds],
    maplist(closure(Module), Kinds, Arguments, Closures),
    Pattern =.. [Name|Closures],
    copy_term_nat(Pattern, Head).

closure(Module, Kind, Argument, Closure) :-
    (   subsumes_term(_:_, Argument)
    ->  Closure = Argument
    ;   integer(Kind),
        Kind \== Argument
    ->  Closure = Module:Argument
    ;   true
    ).

% A rule that commits has its head and its guard as a condition.
rule_of(Home, Head, Body, Commits) :-
    (   nominal_registry:source_rule(Head, Home, Body0, _)
    *-> Rule = (Head :- Body0)
    ;   catch(rule(Home:Head, Rule), error(permission_error(_, _, _), _), fail)
    ),
    (   Rule = (Left => Right)
    ->  ( Left = (Own, Guard) -> true ; Own-Guard = Left-true ),
        Commits-Body = true-(Guard -> Right)
    ;   Rule = (Own :- Whole),
        conjuncts(Whole, Goals),
        (   is_users(Home),
            append(Before, [Cut|After], Goals),
            Cut == !
        ->  comma_list(Guard, [true|Before]),
            comma_list(Right, [true|After]),
            Commits-Body = true-(Guard -> Right)
        ;   Commits-Body = false-Whole
        )
    ),
    strip_module(Own, _, Head).
