:- module(nominal_show,
          [ derivation/2,               % :Goal, -Tree
            print_derivation/1,         % :Goal
            print_derivation/2,         % :Goal, +Options
            why_not/1,                  % :Goal
            why_not/2,                  % :Goal, +Options
            reduction_graph/3,          % :Step, +Term, +File
            reduction_graph/4,          % :Step, +Term, +File, +Options
            typeset_rules/2,            % :Indicators, +File
            typeset_rules/3,            % :Indicators, +File, +Options
            typeset_derivation/2,       % :Goal, +File
            typeset_derivation/3,       % :Goal, +File, +Options
            nominal_notation/2,         % :Pattern, +Parts
            nominal_notation/3,         % :Pattern, +Parts, +Precedence
            notation_string/2           % :Term, -String
          ]).
:- use_module('base/foreign', []).
:- use_module('../nominal', []).
:- use_module('show/derivations', [derivation_tree/3]).
:- use_module('show/failures', [explain/2]).
:- use_module('show/naming', [named/3]).
:- use_module('show/notation', [declare_notation/4, notation_modules/3, term_tokens/3]).
:- use_module('show/progress', [new_session/2]).
:- use_module('show/text', [print_tree/3, tokens_string/2]).
:- autoload('show/graph', [write_graph/4]).
:- autoload('show/latex', [write_derivation/4, write_rules/3]).
:- autoload('show/output', [draw_to/2, write_to/2]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(option), [option/3]).

:- meta_predicate
    derivation(0, -),
    print_derivation(0),
    print_derivation(0, +),
    why_not(0),
    why_not(0, +),
    reduction_graph(2, +, +),
    reduction_graph(:, +, +, +),
    typeset_rules(:, +),
    typeset_rules(:, +, +),
    typeset_derivation(0, +),
    typeset_derivation(0, +, +),
    nominal_notation(:, +),
    nominal_notation(:, +, +),
    notation_string(:, -).

/** <module> See a program's rules at work

Derivations, the reason why a goal fails, reduction graphs, and rules for a paper:

```
:- nominal_notation(typeof(G,M,T), [G, " |- ", M, " : ", T]).
:- nominal_notation(lam(X\M), ["fun ", X, ". ", M], right(800)).
:- nominal_notation(var(X), [X]).

?- print_derivation(typeof([], lam(x\var(x)), _)).
[] |- fun x. x : A -> A   [typeof-lam]
  x # []
  [x-A] |- x : A   [typeof-var]
    lookup(x, [x-A], A)   [lookup-1]
```
*/

%!  derivation(:Goal, -Tree) is nondet.
%
%   Call Goal. It has the same answers in the same order, and Tree says how each was found:
%
%     - derived(Instance, clause(Module:Name/Arity, Nth, Place), Premises)
%       By the Nth clause. Place is File:Line, or `asserted`.
%     - condition(Goal, Premises)
%       A goal that Prolog ran. Premises are the goals that it called, as for maplist/2.

derivation(Goal, Tree) :-
    new_session(inf, Session),
    derivation_tree(Session, Goal, Found),
    Tree = Found.

%!  print_derivation(:Goal) is semidet.
%!  print_derivation(:Goal, +Options:list) is semidet.
%
%   Call Goal once, and print its derivation as an indented tree. The option
%   omit(Indicators) leaves out the premises that call these predicates.

print_derivation(Goal) :-
    print_derivation(Goal, []).

print_derivation(Module:Goal, Options) :-
    once(derivation(Module:Goal, Tree)),
    print_tree(Module, Tree, Options).

%!  why_not(:Goal) is det.
%!  why_not(:Goal, +Options:list) is det.
%
%   Print the attempt at Goal that got furthest, down to the goal that failed, or say that
%   Goal does not fail. Binds nothing. It gives up after steps(Count), by default 50,000.

why_not(Goal) :-
    why_not(Goal, []).

why_not(Goal, Options) :-
    option(steps(Steps), Options, 50_000),
    must_be(positive_integer, Steps),
    explain(Goal, Steps).

%!  reduction_graph(:Step, +Term, +File) is det.
%!  reduction_graph(:Step, +Term, +File, +Options:list) is det.
%
%   Draw the states that call(Step, From, To) reaches from Term, each once up to alpha.
%   File is stream(Out) or ends in `.dot`, or in `.svg`, `.pdf` or `.png`, which need Graphviz.
%
%     - limit(+Count)
%       The most states to draw, by default 100.
%     - labels(+Kind)
%       Label the edges with their `rules`, the default; with `none`; or, for `step`,
%       with the Action of call(Step, From, Action, To).
%
%   @error existence_error(graphviz, dot)

reduction_graph(Step, Term, File) :-
    reduction_graph(Step, Term, File, []).

reduction_graph(Step, Term, File, Options) :-
    draw_to(File, write_graph(Step, Term, Options)).

%!  typeset_rules(:Indicators, +File) is det.
%!  typeset_rules(:Indicators, +File, +Options:list) is det.
%
%   Write the sorts of these predicates as a grammar, and their clauses as inference rules,
%   in LaTeX. File may be stream(Out). The options are fragment(true), for a file to `\input`,
%   grammar(false), and omit(Indicators) as for print_derivation/2.

typeset_rules(Indicators, File) :-
    typeset_rules(Indicators, File, []).

typeset_rules(Indicators, File, Options) :-
    write_to(File, write_rules(Indicators, Options)).

%!  typeset_derivation(:Goal, +File) is semidet.
%!  typeset_derivation(:Goal, +File, +Options:list) is semidet.
%
%   Call Goal once, and write its derivation as a proof tree in LaTeX. File and the options
%   fragment(true) and omit(Indicators) are as for typeset_rules/3.

typeset_derivation(Goal, File) :-
    typeset_derivation(Goal, File, []).

typeset_derivation(Module:Goal, File, Options) :-
    once(derivation(Module:Goal, Tree)),
    write_to(File, write_derivation(Module, Tree, Options)).

%!  nominal_notation(:Pattern, +Parts:list) is det.
%!  nominal_notation(:Pattern, +Parts:list, +Precedence) is det.
%
%   Directive: show an instance of Pattern as Parts, a list of texts and variables of Pattern.
%   Precedence is left(Priority), right(Priority) or none(Priority), with the priorities of
%   op/3; by default none(1200). A pattern (Head :- Body) gives rules their label.

nominal_notation(Pattern, Parts) :-
    nominal_notation(Pattern, Parts, none(1200)).

nominal_notation(Module:Pattern, Parts, Precedence) :-
    declare_notation(Module, Pattern, Parts, Precedence).

%!  notation_string(:Term, -String:string) is det.
%
%   String is Term in the declared notation, with readable names.

notation_string(Module:Term, String) :-
    notation_modules(Module, [Module], Modules),
    named(Term, Named, _),
    term_tokens(Modules, Named, Tokens),
    tokens_string(Tokens, String).
