:- module(nominal_clause_info, [source_layout/5]).
:- use_module('../compiler/positions', [argument_layouts/2, steps_body/3]).
:- use_module('../loader/expansion', [grammar_rule/2, loaded_rule/3]).
:- use_module('../base/goals', [mentions/2]).
:- use_module('../compiler/entry', [program_steps/6]).
:- use_module(library(lists), [append/2]).

/** <module> Where the goals of a compiled clause came from, for clause_info/4
*/

%!  source_layout(+Read, +Loaded, +Module:atom, +Layout0, -Layout) is semidet.
%   The nominal clause Read, with the positions Layout0, was compiled to Loaded.

source_layout(Rule, Loaded, Module, Layout0, Layout), grammar_rule(Rule, _) =>
    dcg_translate_rule(Rule, Layout0, Clause, Layout1),
    source_layout(Clause, Loaded, Module, Layout1, Layout).
source_layout((Left => Body), Loaded, Module, Layout0, Layout) =>
    argument_layouts(Layout0, [LeftLayout, BodyLayout]),
    (   Left = (Head, Guard)
    ->  argument_layouts(LeftLayout, [HeadLayout, GuardLayout])
    ;   Head-Guard-HeadLayout = Left-true-LeftLayout
    ),
    pair_layout(Layout0, GuardLayout, BodyLayout, Guarded),
    compiled_layout((Head :- Guard, Body), =>, Loaded, Module, HeadLayout-Guarded, Compiled),
    pair_layout(Layout0, HeadLayout, Compiled, Layout).
source_layout(Read, Loaded, Module, Layout0, Layout) =>
    (   Read = (_ :- _)
    ->  argument_layouts(Layout0, [HeadLayout, BodyLayout])
    ;   HeadLayout = Layout0
    ),
    compiled_layout(Read, :-, Loaded, Module, HeadLayout-BodyLayout, Compiled),
    pair_layout(Layout0, HeadLayout, Compiled, Layout).

% A rule with any test before its neck decompiles with a cut in the neck's place.
compiled_layout(Read, Neck, Loaded, Module, Layouts, Layout) :-
    loaded_rule(Read, Module, Rule),
    ( mentions(is_gate, Loaded) -> true ; Gate = [] ),
    program_steps(Module, Neck, Rule, Gate, Layouts, steps(Head, Guard, Body)),
    Layouts = HeadLayout-_,
    ( Guard == [] -> Cut = [] ; Cut = [goal(!, HeadLayout)] ),
    append([Guard, Cut, Body], Steps),
    steps_body(Steps, Goal, Layout),
    ignore((Head :- Goal) = Loaded).

is_gate(resume, 2).

pair_layout(Whole, Left, Right, term_position(From, To, From, To, [Left, Right])) :-
    arg(1, Whole, From),
    arg(2, Whole, To).
