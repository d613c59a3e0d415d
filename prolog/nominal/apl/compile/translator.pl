:- module(nominal_apl_translator,
          [ clause_parts/2,             % +Clause, -Parts
            goal_body/2,                % +Goal, -Body
            term_body/3,                % +Term, -Value, -Body
            property_parts/3            % +Property, -Hypotheses, -Conclusion
          ]).
:- encoding(utf8).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(lists), [append/3, select/3]).
:- use_module(resolver, [free_variables/2]).

/** <module> Resolved αProlog as the heads and bodies of nominal rules

Function calls, concretions, swaps and operations are flattened: each leaves a
variable in its place and a goal that comes first, inner calls before outer ones
and from left to right. The goals from a clause's head come before its body.

Every term is wrapped as '$at'(Tree, Term) for the sort checker. What a goal
equates with Tree is wrapped as '$at'(wanted(Tree), Term): there the sort that
the checker finds is the one expected of Tree, and the other way round.
*/

%!  clause_parts(+Clause:compound, -Parts:list(pair)) is det.
%
%   Parts has Head-Body for each head of Clause.

clause_parts(Clause, Parts) :-
    phrase(parts(Clause, []), Parts).

parts(none, _) --> [].
parts(both(First, Second), Conditions) -->
    parts(First, Conditions),
    parts(Second, Conditions).
parts(if(Clause, Goal), Conditions) -->
    parts(Clause, [Goal|Conditions]).
parts(fact(Symbol, Terms), Conditions) -->
    { phrase(( applied(Symbol, Terms, Head), foldl(goal, Conditions) ), Goals),
      conjunction(Goals, Body)
    },
    [Head-Body].

%!  goal_body(+Goal:compound, -Body:callable) is det.

goal_body(Goal, Body) :-
    phrase(goal(Goal), Goals),
    conjunction(Goals, Body).

%!  term_body(+Term:compound, -Value:var, -Body:callable) is det.
%
%   Body binds Value to Term.

term_body(Term, Value, Body) :-
    Term = from(Tree, _),
    goal_body(equal(from(Tree, variable(Value)), Term), Body).

%!  property_parts(+Property:compound, -Hypotheses:callable, -Conclusion:callable) is det.
%
%   As in αProlog, the function calls of an atomic conclusion are hypotheses: it
%   must hold for each of their results.

property_parts(Property, Hypotheses, Conclusion) :-
    phrase(property(Property, Conclusion), Goals),
    conjunction(Goals, Hypotheses).

property(given(Goal, Property), Conclusion) -->
    goal(Goal),
    property(Property, Conclusion).
property(local(_, Property), Conclusion) -->
    property(Property, Conclusion).
property(new(Name, Property), Conclusion) -->
    { free_variables(Property, Variables) },
    foldl(fresh_for(Name), Variables),
    property(Property, Conclusion).
property(one_of([Goal|Goals]), Conclusion) -->
    ( atomic_goal(Goal, First) -> [] ; { goal_body(Goal, First) } ),
    (   { Goals == [] }
    ->  { Conclusion = First }
    ;   { Conclusion = (First ; Rest) },
        property(one_of(Goals), Rest)
    ).

conjunction([], true).
conjunction([Goal|Goals], Body) :-
    (   Goals == []
    ->  Body = Goal
    ;   Body = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

goal(control(',', Goals)) -->
    !,
    foldl(goal, Goals).
goal(control(true, [])) -->
    !.
goal(control(Functor, Goals)) -->
    !,
    { maplist(goal_body, Goals, Bodies),
      Control =.. [Functor|Bodies]
    },
    [Control].
goal(guard(A, B, C)) -->
    !,
    { maplist(goal_body, [A, B, C], [If, Then, Else]) },
    [(If -> Then ; Else)].
goal(local(_, Goal)) -->
    !,
    goal(Goal).
goal(new(Name, Goal)) -->
    !,
    { free_variables(Goal, Variables),
      phrase(goal(Goal), Goals)
    },
    new(Name, Variables, Goals).
goal(evaluate(Left, Right)) -->
    !,
    term(Left, Target),
    operands(Right, Expression),
    (   { Expression = operation(_, _, _) }
    ->  value(Expression, '$at'(_, Target))
    ;   value(Expression, Value),
        [Target = Value]
    ).
goal(Goal) -->
    atomic_goal(Goal, Atom),
    [Atom].

atomic_goal(call(Symbol, Terms), Goal) -->
    applied(Symbol, Terms, Goal).
atomic_goal(equal(A, B), Left = Right) -->
    foldl(term, [A, B], [Left, Right]).
atomic_goal(fresh(A, B), '$at'(Tree, #(Name, Term))) -->
    { A = from(Tree, _) },
    foldl(term, [A, B], [Name, Term]).

% `M = x\B` implies `x # M`, and the clause compiler makes it one step if x is unused.
new(Name, Variables, [Goal|Goals]) -->
    { Goal = ('$at'(_, Opened) = '$at'(wanted(_), \('$at'(_, Binder), _))),
      Binder == Name,
      select(Variable, Variables, Others),
      Variable == Opened
    },
    !,
    [Goal],
    new(Name, Others, Goals).
new(Name, Variables, Goals) -->
    foldl(fresh_for(Name), Variables),
    foldl(emit, Goals).

fresh_for(Name, Variable) --> [#(Name, Variable)].

emit(Goal) --> [Goal].

% The right side of `is`, with the terms under its operations flattened.
operands(from(Tree, apply(symbol(operation, Functor, curried(_), _), Terms)),
         operation(Tree, Functor, Operands)) -->
    !,
    foldl(operands, Terms, Operands).
operands(Term, operand(Flat)) -->
    term(Term, Flat).

value(operand('$at'(Tree, Term)), '$at'(Tree, Value)) -->
    (   { atomic(Term) }
    ->  { Value = Term }
    ;   [apl_value('$at'(Tree, Term), Value)]
    ).
value(operation(Tree, Functor, Operands), '$at'(Tree, Value)) -->
    foldl(value, Operands, Values),
    { Operation =.. [Functor|Values] },
    [apl_apply(Operation, '$at'(wanted(Tree), Value))].

term(from(Tree, Node), '$at'(Tree, Term)) -->
    node(Node, '$at'(wanted(Tree), Term), Term).

% node(+Node, +Result, -Term): Result is Term, wrapped for a goal that binds it.
node(variable(Variable), _, Variable) --> [].
node(name(Name), _, Name) --> [].
node(literal(Atomic), _, Term) -->
    { memberchk(Atomic, [true, false]) -> Term = '$sort'(Atomic, bool) ; Term = Atomic }.
node(build(Functor, Terms), _, Compound) -->
    foldl(term, Terms, Arguments),
    { Compound =.. [Functor|Arguments] }.
node(swap(A, B, C), Result, _) -->
    foldl(term, [A, B, C], [Name, Other, Term]),
    [swap_names(Name, Other, Term, Result)].
node(concretion(A, B), Result, _) -->
    foldl(term, [A, B], [Abstraction, Name]),
    { A = from(Tree, _) },
    [Abstraction = '$at'(wanted(Tree), \(Name, Result))].
node(apply(Symbol, Terms), Result, Term) -->
    applied(Symbol, Terms, Applied),
    { arg(1, Symbol, Role) },
    result(Role, Applied, Result, Term).

result(constructor, Term, _, Term) --> [].
result(operation, Operation, Result, _) -->
    [apl_suspend(Operation, Result)].
result(function, Call, Result, _) -->
    { Call =.. Parts,
      append(Parts, [Result], All),
      Goal =.. All
    },
    [Goal].

% In the head of a function, the result follows the tuple.
applied(symbol(_, Functor, Shape, _), Terms, Applied) -->
    (   { Shape = tupled(Count), Terms = [Tuple|Rest] }
    ->  components(Count, Tuple, Arguments, More),
        foldl(term, Rest, More)
    ;   foldl(term, Terms, Arguments)
    ),
    { Applied =.. [Functor|Arguments] }.

components(1, Last, [Term|Tail], Tail) -->
    !,
    term(Last, Term).
components(Count, Tuple, [Term|Terms], Tail) -->
    (   { Tuple = from(_, build(',', [First, Rest])) }
    ->  []
    ;   { Tuple = from(Tree, _),
          First = from(Tree, variable(A)),
          Rest = from(Tree, variable(B))
        },
        term(Tuple, Whole),
        ['$at'(wanted(Tree), (A, B)) = Whole]
    ),
    term(First, Term),
    { Left is Count - 1 },
    components(Left, Rest, Terms, Tail).
