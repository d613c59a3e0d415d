:- module(nominal_clause_info, [source_layout/5]).
:- use_module('../compiler/positions', [argument_layouts/2]).
:- use_module('../loader/expansion', [grammar_rule/2, loaded_rule/3]).
:- autoload('../compiler/clause', [rule_clause/5]).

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
    % A rule with any test before its neck decompiles with a cut in the neck's place.
    (   Guard == true,
        term_variables(Head, Variables),
        term_singletons(Head, Singletons),
        Singletons == Variables
    ->  Neck = true
    ;   Neck = !
    ),
    pair_layout(Layout0, LeftLayout, BodyLayout, Committed),
    pair_layout(Layout0, GuardLayout, Committed, Guarded),
    pair_layout(Layout0, HeadLayout, Guarded, Layout1),
    source_layout((Head :- Guard, Neck, Body), Loaded, Module, Layout1, Layout).
source_layout(Read, Loaded, Module, Layout0, Layout) =>
    loaded_rule(Read, Module, Rule),
    (   Read = (_ :- _)
    ->  argument_layouts(Layout0, [HeadLayout, BodyLayout0])
    ;   HeadLayout = Layout0
    ),
    rule_clause(Module, Rule, HeadLayout-BodyLayout0, Compiled, _-BodyLayout),
    ignore(Compiled = Loaded),
    pair_layout(Layout0, HeadLayout, BodyLayout, Layout).

pair_layout(Whole, Left, Right, term_position(From, To, From, To, [Left, Right])) :-
    arg(1, Whole, From),
    arg(2, Whole, To).
