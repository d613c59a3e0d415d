:- module(nominal_show_text,
          [ labels/4,
            label/3,
            labelled_tree/4,
            omitted/2,
            is_omitted/2,
            print_tree/3,
            print_line/2,
            print_constraints/2,
            goal_text/2,
            tokens_string/2,
            verbatim/2
          ]).
:- use_module(naming, [abridged/2, named/3, rule_labels/3]).
:- use_module(notation, [goal_tokens/3, notation_modules/3]).
:- use_module(rules, [shown_goal/2]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [list_to_set/2, member/2, nth1/3]).
:- use_module(library(option), [option/3]).
:- autoload(library(prolog_code), [pi_head/2]).

/** <module> Derivations with labels and readable names, and as text
*/

%!  labelled_tree(+Module:atom, +Tree, +Options:list, -Shown) is det.
%   Shown is shown(Modules, Node, Constraints), with readable names throughout. A node is
%   node(Goal, Label, Premises), and the label of a side condition is "".

labelled_tree(Module, Tree, Options, shown(Modules, Node, Constraints)) :-
    omitted(Options, Omitted),
    phrase(reasons(Tree), Reasons),
    labels(Module, Reasons, Modules, Labels),
    labelled(Labels, Omitted, Tree, Plain),
    named(Plain, Node, Constraints).

reasons(derived(_, Reason, Premises)) --> [Reason], foldl(reasons, Premises).
reasons(condition(_, Premises)) --> foldl(reasons, Premises).

%!  labels(+Module:atom, +Reasons:list, -Modules:list(atom), -Labels) is det.
%!  label(+Labels, +Reason, -Label:string) is det.
%   Labels has the label of each clause/3 in Reasons.

labels(Module, Reasons, Modules, Labels) :-
    findall(Predicate, member(clause(Predicate, _, _), Reasons), Found),
    list_to_set(Found, Predicates),
    findall(Home, member(Home:_, Predicates), Homes),
    notation_modules(Module, Homes, Modules),
    findall(Predicate-Own, ( member(Predicate, Predicates), rule_labels(Modules, Predicate, Own) ),
            Labels).

label(Labels, clause(Predicate, Nth, _), Label) :-
    memberchk(Predicate-Own, Labels),
    ( nth1(Nth, Own, Found) -> Label = Found ; Label = "retracted" ).

labelled(Labels, Omitted, Tree, node(Goal, Label, Nodes)) :-
    (   Tree = derived(Goal, Reason, Premises)
    ->  label(Labels, Reason, Label)
    ;   Tree = condition(Goal, Premises),
        Label = ""
    ),
    exclude(concludes_omitted(Omitted), Premises, Kept),
    maplist(labelled(Labels, Omitted), Kept, Nodes).

concludes_omitted(Omitted, Tree) :-
    arg(1, Tree, Goal),
    is_omitted(Omitted, Goal).

%!  omitted(+Options:list, -Omitted:list) is det.
%!  is_omitted(+Omitted:list, +Goal:callable) is semidet.
%   Omitted has Name/Arity for the option omit(Indicators).

omitted(Options, Omitted) :-
    option(omit(Indicators), Options, []),
    must_be(list, Indicators),
    maplist(plain_indicator, Indicators, Omitted).

plain_indicator(Indicator, Name/Arity) :-
    pi_head(Indicator, Qualified),
    strip_module(Qualified, _, Head),
    functor(Head, Name, Arity, _).

is_omitted(Omitted, Goal) :-
    functor(Goal, Name, Arity, _),
    memberchk(Name/Arity, Omitted).

%!  print_tree(+Module:atom, +Tree, +Options:list) is det.

print_tree(Module, Tree, Options) :-
    labelled_tree(Module, Tree, Options, shown(Modules, Node, Constraints)),
    print_node(Modules, 0, Node),
    print_constraints(Modules, Constraints).

print_node(Modules, Depth, node(Goal, Label, Premises)) :-
    print_line(Modules, line(Depth, Goal, Label)),
    succ(Depth, Below),
    maplist(print_node(Modules, Below), Premises).

%!  print_line(+Modules:list(atom), +Line) is det.
%!  print_constraints(+Modules:list(atom), +Constraints:list) is det.

print_line(Modules, line(Depth, Goal, Note)) :-
    goal_string(Modules, Goal, Text),
    Indent is 2*Depth,
    format("~N~*c~s", [Indent, 0'\s, Text]),
    ( Note == "" -> nl ; format("   [~s]~n", [Note]) ).

print_constraints(_, []) :- !.
print_constraints(Modules, Constraints) :-
    maplist(goal_string(Modules), Constraints, Strings),
    atomic_list_concat(Strings, ', ', Text),
    format("where ~w~n", [Text]).

%!  goal_text(+Goal:callable, -String:string) is det.
%   The qualified Goal as why_not/1 would show it. Binds its variables.

goal_text(Module:Goal, String) :-
    notation_modules(Module, [Module], Modules),
    shown_goal(Module:Goal, Shown),
    abridged(Shown, Short),
    numbervars(Short, 0, _, [singletons(true)]),
    goal_string(Modules, Short, String).

goal_string(Modules, Goal, String) :-
    goal_tokens(Modules, Goal, Tokens),
    tokens_string(Tokens, String).

%!  tokens_string(+Tokens:list, -String:string) is det.
%   Atoms and strings are quoted as Prolog would read them.

tokens_string(Tokens, String) :-
    with_output_to(string(String), maplist(write_token, Tokens)).

write_token(spaced(Name)) => format(" ~w ", [Name]).
write_token(leaf(Leaf)) => writeq(Leaf).
write_token(functor(Name)) => writeq(Name).
write_token(Token) => arg(1, Token, Text), write(Text).

%!  verbatim(+Token, -String:string) is det.
%   For a picture: an atom or a string has its own characters, between quotes if Prolog needs
%   them. A control character, which no picture can show, is escaped unless it ends a line.

verbatim(Token, String) :-
    tokens_string([Token], Written),
    arg(1, Token, Value),
    (   sub_string(Written, 0, 1, _, Quote),
        memberchk(Quote, ["'", "\""]),
        ( Token = leaf(_) ; Token = functor(_) )
    ->  atomics_to_string([Quote, Value, Quote], Raw)
    ;   Raw = Written
    ),
    string_chars(Raw, Chars),
    maplist(visible, Chars, Parts),
    atomics_to_string(Parts, String).

visible(Char, Text) :-
    char_code(Char, Code),
    (   Code \== 0'\n,
        ( Code < 0x20 ; between(0x7F, 0x9F, Code) ; between(0xFFFE, 0xFFFF, Code) )
    ->  ( Code == 0'\t -> Text = '\\t' ; format(atom(Text), "\\x~16R\\", [Code]) )
    ;   Text = Char
    ).
