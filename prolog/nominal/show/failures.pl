:- module(nominal_show_failures, [explain/2]).
:- use_module(naming, [abridged/2, named/3, name_variable/1]).
:- use_module(progress, [new_session/2, in_session/3, furthest/3]).
:- use_module(prover, [prove/1]).
:- use_module(rules, [named_rule/4, rule_place/3, shown_goal/2, shown_rule/3]).
:- use_module(text, [labels/4, label/3, print_line/2, print_constraints/2]).
:- use_module(library(apply), [maplist/2, maplist/4]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(lists), [member/2, reverse/2, sum_list/2]).

/** <module> Why a goal fails
*/

%!  explain(+Goal:callable, +Steps:positive_integer) is det.
%   Implements why_not/2 for a qualified Goal.

explain(Goal, Steps) :-
    new_session(Steps, Session),
    Inferences is 400*Steps+1_000_000,  % for goals that Prolog runs by itself
    catch(call_with_inference_limit(
              ( \+ in_session(Session, prove(Goal), _) -> Outcome = failed ; Outcome = held ),
              Inferences, _),
          Ball,
          ( is_limit(Ball) -> true ; throw(Ball) )),
    furthest(Session, Left, Attempt),
    Goal = Module:_,
    (   ( var(Outcome) ; Left =:= 0 )   % the program may have caught the ball
    ->  format("~NGave up: no answer within ~D steps, but there may be one.", [Steps]),
        print_attempt(Attempt, Module)
    ;   Outcome == failed
    ->  format("~NThe goal fails."),
        print_attempt(Attempt, Module)
    ;   format("~NThe goal does not fail.~n")
    ).

is_limit(nominal_gave_up).
is_limit(error(resource_error(_), _)).

print_attempt(none, _) :-
    nl.
print_attempt(attempt(_, Outcome, Dropped, [step(Goal, Reason, Done)|Path]), Module) :-
    format(" The attempt that got furthest:~n"),
    ( Dropped > 0 -> format("(~D rules on the way are left out)~n", [Dropped]) ; true ),
    ( Outcome == failed, var(Reason), nearest_rule(Goal, Head, Rule) -> true ; Rule = none ),
    findall(Clause, member(step(_, Clause, _), Path), Reasons),
    labels(Module, [Rule|Reasons], Modules, Labels),
    reverse(Path, Steps),
    verdict(Outcome, Reason, Reasons, Verdict),
    phrase(( steps(Steps, Labels, 0, Depth),
             premises(Done, Depth),
             line(Depth, Goal, Verdict),
             nearest(Rule, Head, Labels, Depth)
           ),
           Lines),
    named(Lines, Named, Constraints),
    maplist(print_line(Modules), Named),
    print_constraints(Modules, Constraints).

verdict(unfinished, _, _, "gave up here").
verdict(failed, Reason, Reasons, Verdict) :-
    ( var(Reason) -> What = "FAILS: no rule applies" ; What = "FAILS" ),
    (   memberchk(clause(_, _, Place), Reasons)
    ->  placed(What, Place, Verdict)
    ;   Verdict = What
    ).

steps([], _, Depth, Depth) --> [].
steps([step(Goal, Reason, Done)|Steps], Labels, Depth0, Depth) -->
    premises(Done, Depth0),
    (   { Reason == call }
    ->  { Depth1 = Depth0 }
    ;   { ( rule_note(Labels, Reason, Note) -> true ; Note = "" ),
          succ(Depth0, Depth1)
        },
        line(Depth0, Goal, Note)
    ),
    steps(Steps, Labels, Depth1, Depth).

premises([], _) --> [].
premises([node(Goal, Reason, Done)|Before], Depth) -->
    premises(Before, Depth),
    (   { Reason == call ; shown_goal(Goal, Shown), Shown == true }
    ->  premises(Done, Depth)
    ;   line(Depth, Goal, "holds")
    ).

nearest(none, _, _, _) --> !.
nearest(Rule, Head, Labels, Depth0) -->
    { rule_note(Labels, Rule, Label),
      string_concat("nearest: ", Label, Note),
      succ(Depth0, Depth)
    },
    line(Depth, Head, Note).

line(Depth, Goal, Note) -->
    { shown_goal(Goal, Shown),
      abridged(Shown, Short)
    },
    [line(Depth, Short, Note)].

rule_note(Labels, Reason, Note) :-
    Reason = clause(_, _, Place),
    label(Labels, Reason, Label),
    placed(Label, Place, Note).

placed(Text, asserted, Text).
placed(Text, File:Line, Placed) :-
    working_directory(Here, Here),
    ( atom_concat(Here, Short, File) -> true ; Short = File ),
    format(string(Placed), "~s, ~w:~d", [Text, Short, Line]).

% The first of the rules whose head shares most constructors with Goal. Earlier arguments break
% a tie, as they tend to be the inputs.
nearest_rule(Home:Goal, Home:Head, clause(Predicate, Nth, Place)) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, Terms),
    length(Terms, Arity),
    Predicate = Home:Name/Arity,
    findall([Sum|Counts]-Index,
            ( shown_rule(Predicate, Index, (Own :- _)),
              Own =.. [_|Patterns],
              maplist(shared, Patterns, Terms, Counts),
              sum_list(Counts, Sum)
            ),
            Ranked),
    sort(1, @>=, Ranked, [_-Nth|_]),
    once(named_rule(Predicate, Nth, (Head :- _), Bindings)),
    maplist(name_variable, Bindings),
    term_singletons(Head, Anonymous),
    maplist(=('$VAR'('_')), Anonymous),
    rule_place(Predicate, Nth, Place).

shared(Pattern, Term, Count) :-
    aggregate_all(count, shared(Pattern, Term), Count).

shared(Pattern, Term) :-
    nonvar(Pattern),
    nonvar(Term),
    functor(Pattern, Name, Arity, _),
    functor(Term, Name, Arity, _),
    (   true
    ;   compound(Pattern),
        arg(Position, Pattern, Inner),
        arg(Position, Term, Part),
        shared(Inner, Part)
    ).
