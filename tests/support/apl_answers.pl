:- module(apl_answers,
          [ printed_answers/2,          % +Output, -Answers
            same_answer/4               % +Syntax, +Query, +Lines1, +Lines2
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module('../../prolog/nominal').
:- use_module('../../prolog/nominal/apl/compile/scope', [variable_identifier/1]).
:- use_module(apl_trees).

/** <module> Printed AlphaProlog answers, compared up to renaming

Bound names are numbered by depth, and the names that a run has made by first
occurrence. Then each answer, with its constraints, must be an instance of the
other. Freshness constraints count only if their name is in the query.
*/

%!  printed_answers(+Output:string, -Answers:list(list(string))) is det.
%
%   Answers has the lines that follow each `Query:` line.

printed_answers(Output, Answers) :-
    atomic_list_concat([_|Blocks], '--------\nQuery: ', Output),
    maplist(answer_lines, Blocks, Answers).

answer_lines(Block, Lines) :-
    split_string(Block, "\n", " ", [_|All]),
    exclude(==(""), All, Lines).

%!  same_answer(+Syntax:compound, +Query:compound, +Lines1:list, +Lines2:list) is semidet.
%
%   Syntax is syntax(Symbols, Fixities), with the declared identifiers.

same_answer(syntax(Symbols, Fixities), Query, [Verdict|Lines1], [Verdict|Lines2]) :-
    without_positions(Query, Plain),
    findall(Name, ( sub_term(Name, Plain), atom(Name) ), Mentioned),
    include(variable_identifier, Mentioned, Variables),
    append(Symbols, Mentioned, Fixed),
    maplist(solution(Fixed, Variables, Fixities), [Lines1, Lines2], [First, Second]),
    \+ \+ alpha_match(First, Second),
    \+ \+ alpha_match(Second, First).

% The table's lists of variables and of made names are open, and grow as they are met.
solution(Fixed, Variables, Fixities, Lines, Values) :-
    Table = table(Fixed, _, _),
    maplist(identifier(Table, []), Variables, Values),
    maplist(line_tree(Fixities), Lines, Trees),
    maplist(post(Table), Trees).

% A value is printed without parentheses, however weak its operator.
line_tree(Fixities, Line, Plain) :-
    (   once(sub_string(Line, Before, _, After, " = "))
    ->  sub_string(Line, 0, Before, _, Variable),
        sub_string(Line, _, After, 0, Value),
        format(string(Text), "~s = (~s)", [Variable, Value])
    ;   Text = Line
    ),
    parse_term(Text, Fixities, Tree),
    without_positions(Tree, Plain).

post(Table, infix(=, Left, Right)) :-
    maplist(value(Table, []), [Left, Right], [A, B]),
    A ~= B.
post(Table, infix(#, Left, Right)) :-
    Table = table(Fixed, _, _),
    (   member(app([Name], []), [Left, Right]),
        \+ variable_identifier(Name),
        \+ memberchk(Name, Fixed)
    ->  true
    ;   maplist(value(Table, []), [Left, Right], [A, B]),
        A # B
    ).

value(Table, Bound, app([Name], []), Value) =>
    identifier(Table, Bound, Name, Value).
value(Table, Bound, abstraction(Name, Body), Value) =>
    Value = abstraction(Inner),
    value(Table, [Name|Bound], Body, Inner).
value(Table, Bound, swap(A, B, Term), Value) =>
    maplist(identifier(Table, Bound), [A, B], [Name, Other]),
    value(Table, Bound, Term, Inner),
    swap_names(Name, Other, Inner, Value).
% AlphaProlog prints (f(T)){U/V} as f(T){U/V}, which reads as f(T{U/V}).
value(Table, Bound, app(Path, [substitution(Term, New, Old)]), Value) =>
    value(Table, Bound, substitution(app(Path, [Term]), New, Old), Value).
value(Table, Bound, app(Path, Arguments), Value) =>
    atomic_list_concat(Path, '.', Functor),
    maplist(value(Table, Bound), Arguments, Values),
    compound_name_arguments(Value, Functor, Values).
value(Table, Bound, Node, Value), compound(Node) =>
    Node =.. [Functor|Parts],
    maplist(value(Table, Bound), Parts, Values),
    Value =.. [Functor|Values].
value(_, _, Leaf, Value) =>
    format(string(Value), "~w", [Leaf]).

identifier(table(Fixed, Variables, Made), Bound, Name, Value) :-
    (   variable_identifier(Name)
    ->  memberchk(Name-Value, Variables)
    ;   nth1(Index, Bound, Name)
    ->  atom_concat('bound ', Index, Value)
    ;   memberchk(Name, Fixed)
    ->  Value = Name
    ;   once(nth1(Index, Made, Name)),
        atom_concat('made ', Index, Value)
    ).
