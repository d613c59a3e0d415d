:- module(nominal_show_latex, [write_rules/3, write_derivation/4]).
:- use_module('../base/goals', [conjuncts/2]).
:- use_module('../base/registry', []).
:- use_module(latex_symbols).
:- use_module(naming, [paper_rules/3, rule_labels/3]).
:- use_module(notation, [declared/4, goal_tokens/3, notation_modules/3, term_tokens/3]).
:- use_module(rules, [apl_name/2, definition/2, shown_goal/2]).
:- use_module(text, [is_omitted/2, labelled_tree/4, omitted/2, tokens_string/2]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(dcg/basics), [atom//1]).
:- use_module(library(dcg/high_order), [sequence//3]).
:- use_module(library(error), [existence_error/2, must_be/2, type_error/2]).
:- use_module(library(lists), [intersection/3, list_to_set/2, max_member/2, member/2, nth1/3,
                               nth1/4]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(terms), [mapargs/3]).
:- use_module(library(readutil), [read_file_to_string/3]).

/** <module> Rules, grammars and proof trees in LaTeX

macros.tex does the layout. TeX cannot measure much more than five metres, and nobody can read a
proof that is shrunk to fit, so widths are estimated here, in characters.
*/

page_width(125).

%!  write_rules(+Indicators, +Options:list, +Out:stream) is det.
%   Implements typeset_rules/3 for qualified Indicators.

write_rules(Module:Indicators, Options, Out) :-
    phrase(predicates(Module, Indicators), Predicates),
    findall(Home, member(Home:_, Predicates), Homes),
    notation_modules(Module, Homes, Modules),
    omitted(Options, Omitted),
    option(grammar(Grammar), Options, true),
    must_be(boolean, Grammar),
    paper_rules(Modules, Predicates, Rules),
    document(( ( { Grammar == true } -> grammar(Modules, Predicates) ; [] ),
               foldl(judgement(Modules, Omitted), Predicates, Rules)
             ),
             Options, Out).

document(Body, Options, Out) :-
    option(fragment(Fragment), Options, false),
    must_be(boolean, Fragment),
    phrase(Body, Codes),
    module_property(nominal_show_latex, file(Here)),
    absolute_file_name('macros.tex', File, [relative_to(Here)]),
    read_file_to_string(File, Macros, []),
    (   Fragment == true
    ->  format(Out, "~s~n~s", [Macros, Codes])
    ;   format(Out, "\\documentclass{article}~n\\usepackage[margin=2cm]{geometry}~n\c
                     \\usepackage{amsmath,amssymb,graphicx}~n\\pagestyle{empty}~n~s\c
                     \\begin{document}~n~s\\end{document}~n", [Macros, Codes])
    ).

predicates(_, Spec) --> { var(Spec) }, !, { must_be(nonvar, Spec) }.
predicates(_, []) --> !.
predicates(Module, Spec) --> { Spec = [A|B] ; Spec = (A, B) }, !,
    predicates(Module, A),
    predicates(Module, B).
predicates(_, Module:Spec) --> !, predicates(Module, Spec).
predicates(Module, Name//Given) --> { integer(Given) }, !,
    { Arity is Given+2 },
    predicates(Module, Name/Arity).
predicates(Module, Name/Arity) --> { atom(Name), integer(Arity) }, !,
    (   { functor(Goal, Name, Arity), definition(Module:Goal, Home:Head), functor(Head, Own, _) }
    ->  [Home:Own/Arity]
    ;   { existence_error(procedure, Module:Name/Arity) }
    ).
predicates(_, Spec) --> { type_error(predicate_indicator, Spec) }.

% The sorts that the predicates mention, or all of their modules if none declares its sorts.
grammar(Modules, Predicates) -->
    { findall(Head,
              ( member(Home:Name/Arity, Predicates),
                functor(Head, Name, Arity),
                nominal_registry:predicate_sorts(Head, Home)
              ),
              Heads),
      findall(Sort, sort_in(Modules, Heads, Sort), Mentioned),
      findall(Sort, sort_of(Modules, Sort, _, _), Declared),
      list_to_set(Declared, All),
      ( Heads == [] -> Needed = All ; closure(Mentioned, Modules, [], Needed) ),
      intersection(All, Needed, Sorts)
    },
    (   { Sorts == [] }
    ->  []
    ;   "\\begin{center}\n\\begin{tabular}{r@{\\ }c@{\\ }p{.7\\linewidth}}\n",
        foldl(production(Modules), Sorts),
        "\\end{tabular}\n\\end{center}\n"
    ).

closure([], _, Sorts, Sorts).
closure([Sort|Agenda0], Modules, Seen, Sorts) :-
    findall(Part, ( \+ memberchk(Sort, Seen),
                    sort_of(Modules, Sort, _, Forms),
                    sort_in(Modules, Forms, Part)
                  ), Agenda, Agenda0),
    closure(Agenda, Modules, [Sort|Seen], Sorts).

sort_in(Modules, Term, Name/Arity) :-
    sub_term(Part, Term),
    callable(Part),
    functor(Part, Name, Arity, _),
    once(sort_of(Modules, Name/Arity, _, _)).

% Forms are the alternatives of the sort Head, and none for a sort of names.
sort_of(Modules, Name/Arity, Head, Forms) :-
    member(Module, Modules),
    nominal_registry:sort_definition(Head, Module, Kind),
    functor(Head, Name, Arity),
    (   Kind = alias(Sort)
    ->  ( nonvar(Sort), Sort = list(Element) -> Forms = [[], [Element|Head]] ; Forms = [Sort] )
    ;   findall(Head-Form, nominal_registry:sort_constructor(Form, Module, Head), Pairs),
        pairs_keys_values(Pairs, Heads, Forms),
        maplist(=(Head), Heads)
    ).

production(Modules, Sort) -->
    { once(sort_of(Modules, Sort, Head, Forms)),
      numbervars(Head-Forms, 0, _),
      metavariables(Head, Left),
      (   nominal_registry:sort_definition(Head, _, alias(_))
      ->  maplist(metavariables, Forms, Right)
      ;   maplist(in_arguments, Forms, Right)
      )
    },
    term(Modules, Left),
    (   { nominal_registry:sort_definition(Head, _, name) }
    ->  " & & a name",
        (   { declared(Modules, Left, _, _), Left = '$VAR'(Name) }
        ->  " of sort ", plain_text(Name)
        ;   []
        )
    ;   " & $::=$ & \\raggedright ", sequence(term(Modules), `\n  \\ $\\mid$ \\ `, Right)
    ),
    " \\tabularnewline[2pt]\n".

metavariables(Sort, Shown) :-
    ( apl_name(Sort, Written) -> true ; Written = Sort ),
    ( atom(Written) -> Shown = '$VAR'(Written) ; in_arguments(Written, Shown) ).

in_arguments(Term0, Term) :-
    ( compound(Term0) -> mapargs(metavariables, Term0, Term) ; Term = Term0 ).

term(Modules, Term) -->
    { term_tokens(Modules, Term, Tokens) },
    "$", formula(Modules, Tokens), "$".

judgement(Modules, Omitted, Predicate, Rules) -->
    { rule_labels(Modules, Predicate, Labels),
      Predicate = Home:Name/Arity,
      functor(Sorts, Name, Arity)
    },
    (   { nominal_registry:predicate_sorts(Sorts, Home) }
    ->  { numbervars(Sorts, 0, _),
          in_arguments(Sorts, Head),
          shown_goal(Home:Head, Form)
        },
        "\\nominalform{", term(Modules, Form), "}\n"
    ;   []
    ),
    "\\nominalgroup{%\n", foldl(rule(Modules, Omitted), Labels, Rules), "}\n".

rule(Modules, Omitted, Label, (Head :- Body)) -->
    { conjuncts(Body, Goals),
      findall(leaf(Tokens),
              ( member(Goal, Goals),
                \+ is_omitted([true/0|Omitted], Goal),
                goal_tokens(Modules, Goal, Tokens)
              ),
              Premises),
      goal_tokens(Modules, Head, Conclusion)
    },
    "\\nominalfit{", proof(Modules, infer(Label, Premises, Conclusion)), "}%\n".

%!  write_derivation(+Module:atom, +Tree, +Options:list, +Out:stream) is det.
%   Implements typeset_derivation/3.

write_derivation(Module, Tree, Options, Out) :-
    labelled_tree(Module, Tree, Options, shown(Modules, Node, Constraints)),
    phrase(split(Modules, Node, Root, 0, _), Parts),
    document(( foldl(part(Modules), Parts),
               "\\nominalgroup{\\nominalfit{", proof(Modules, Root), "}}\n",
               where(Modules, Constraints)
             ),
             Options, Out).

part(Modules, Number-Proof) -->
    "\\nominalgroup{\\nominalfit{", proof(Modules, see(Number)), "$\\;=\\;$",
    proof(Modules, Proof), "}}\n".

where(_, []) --> !.
where(Modules, Constraints) -->
    "\\nominalgroup{where ", sequence(term(Modules), `,\n`, Constraints), "}\n".

%   split(+Modules, +Node, -Proof, +Count0, -Count)//
%
%   Proof fits a page. It refers by number to the proofs that this describes.
%
%       Proof ::= infer(Label, Proofs, Tokens) | leaf(Tokens) | see(Number)

split(Modules, node(Goal, Label, Nodes), Proof, Count0, Count) -->
    { goal_tokens(Modules, Goal, Tokens) },
    (   { Label-Nodes == ""-[] }
    ->  { Proof-Count = leaf(Tokens)-Count0 }
    ;   splits(Nodes, Modules, Premises, Count0, Count1),
        narrowed(infer(Label, Premises, Tokens), Proof, Count1, Count)
    ).

splits([], _, [], Count, Count) --> [].
splits([Node|Nodes], Modules, [Proof|Proofs], Count0, Count) -->
    split(Modules, Node, Proof, Count0, Count1),
    splits(Nodes, Modules, Proofs, Count1, Count).

narrowed(Proof0, Proof, Count0, Count) -->
    (   { size(Proof0, Width-Height),
          page_width(Page),
          ( Width > Page ; Height > 20 ),
          Proof0 = infer(Label, Premises0, Tokens),
          findall(Size-Nth, ( nth1(Nth, Premises0, Some), Some = infer(_, _, _), size(Some, Size) ),
                  Sizes),
          max_member(_-Largest, Sizes)
        }
    ->  { succ(Count0, Number),
          nth1(Largest, Premises0, Part, Others),
          nth1(Largest, Premises, see(Number), Others)
        },
        [Number-Part],
        narrowed(infer(Label, Premises, Tokens), Proof, Number, Count)
    ;   { Proof-Count = Proof0-Count0 }
    ).

size(see(_), 3-1).
size(leaf(Tokens), Width-1) :-
    tokens_string(Tokens, String),
    string_length(String, Width).
size(infer(Label, Premises, Tokens), Width-Height) :-
    size(leaf(Tokens), Own-_),
    foldl(add_size, Premises, 0-0, Above-Below),
    string_length(Label, Length),
    Width is max(Own+Length, Above),
    succ(Below, Height).

add_size(Proof, Width0-Height0, Width-Height) :-
    size(Proof, Own-Tall),
    Width is Width0+Own+4,
    Height is max(Height0, Tall).

proof(_, see(Number)) -->
    "$\\mathcal{D}_{", atom(Number), "}$".
proof(Modules, leaf(Tokens)) -->
    (   { size(leaf(Tokens), Width-_), page_width(Page), Width > Page }
    ->  "\\nominallines{$", foldl(breakable(Modules), Tokens), "$}"
    ;   "$", formula(Modules, Tokens), "$"
    ).
proof(Modules, infer(Label, Premises, Tokens)) -->
    "\\nominalinfer{", plain_text(Label), "}{%\n",
    (   { foldl(add_size, Premises, 0-0, Width-1), page_width(Page), Width > Page }
    ->  "\\nominalpremise{\\nominallines{", sequence(boxed(Modules), `\\qquad\n`, Premises), "}}%\n"
    ;   foldl(premise(Modules), Premises)
    ),
    "}{", proof(Modules, leaf(Tokens)), "}".

breakable(Modules, Token) --> formula(Modules, [Token]), "\\allowbreak\n".
boxed(Modules, Proof) --> "\\mbox{", proof(Modules, Proof), "}".
premise(Modules, Proof) --> "\\nominalpremise{", proof(Modules, Proof), "}%\n".
