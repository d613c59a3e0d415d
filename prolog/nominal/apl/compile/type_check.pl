:- module(nominal_apl_type_check,
          [ check_types/6               % +Head, +Body, +Locals, +Program, -Rule, -Sorts
          ]).
:- encoding(utf8).
:- use_module(library(apply), [convlist/3, foldl/4]).
:- use_module(library(lists), [append/3]).
:- use_module('../../sorts', [rule_sorts/4, without_annotations/2]).
:- use_module('../syntax/errors').
:- use_module('../syntax/printer', [term_text/3]).
:- use_module(scope, [variable_identifier/1]).
:- use_module(types, [sort_text/2]).

/** <module> Type-check translated αProlog with the sort checker

This module puts the question to the sort checker, and its complaint into
αProlog's terms.
*/

%!  check_types(+Head:callable, +Body:callable, +Locals:compound, +Program:compound,
%!              -Rule:compound, -Sorts:list(pair)) is det.
%
%   Head and Body come from the translator, Locals from the resolver, and Program
%   is program(Module, Scope, Fixities). Rule is the plain rule, and Sorts pairs
%   its variables and names with their sorts.
%
%   @error type_error(apl_type(Expected, Found), Term), all three as text.

check_types(Head0, Body0, locals(Free, Bound, Annotations), program(Module, _, Fixities),
            rule(Head, Body, Names), Sorts) :-
    append(Free, Bound, Locals),
    convlist(local_name, Locals, Names),
    foldl(annotated, Annotations, Body0, Annotated),
    catch(rule_sorts(Module, rule(Head0, Annotated, Names), [], Sorts),
          error(type_error(Expected, _), sort_context(Found, Where)),
          mismatch(Where, Expected, Found, Fixities)),
    without_annotations(Head0-Body0, Head-Body).

% After `new A`, the name must still print as a name.
local_name(Written-name(Name), Hint-Name) :-
    ( variable_identifier(Written) -> atom_concat(n, Written, Hint) ; Hint = Written ).

annotated(Annotation, Body, (Goal, Body)) :-
    annotation_goal(Annotation, Goal).

% apl_value/2 takes any sort, and unlike an equation it is checked in its turn.
annotation_goal(typed(Variable, Tree, Sort), apl_value('$at'(Tree, '$sort'(Variable, Sort)), _)).
annotation_goal(named(Name, Tree), '$at'(Tree, #(Name, []))).

mismatch(wanted(Tree), Expected, Found, Fixities) :-
    !,
    (   Expected == name
    ->  mismatch(Tree, \(name, '$VAR'('_')), \(Found, '$VAR'('_')), Fixities)
    ;   mismatch(Tree, Found, Expected, Fixities)
    ).
mismatch(at(_, abstraction(at(Position, Name), _)), name, Found, Fixities) :-
    Found \= \(_, _),
    !,
    mismatch(at(Position, app([Name], [])), name, Found, Fixities).
mismatch(Tree, Expected, Found, Fixities) :-
    Tree = at(Position, _),
    term_text(Tree, Fixities, Term),
    ( Expected == name -> Wanted = "a name type" ; sort_text(Expected, Wanted) ),
    sort_text(Found, Actual),
    throw_at(Position, type_error(apl_type(Wanted, Actual), Term)).
