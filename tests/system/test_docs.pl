:- module(test_docs, []).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module('../support/subprocess').

/** <module> Run every example in README.md and docs/

The blocks of a page that are tagged `prolog` make one program, which
must load in silence; a page without any gets library(nominal).  In a
block tagged `text`, each query after `?- ` is typed at the toplevel and
must print the answers shown, white space aside.  An error is shown
without its backtrace.

The index in docs/reference.md must list exactly what each public library
exports.
*/

page(Page) :-
    member(Pattern, ['README.md', 'docs/*.md']),
    project_file(Pattern, Absolute),
    expand_file_name(Absolute, Pages),
    member(Page, Pages),
    exists_file(Page).

% Prolog can be built without CHR.  The section that needs it is the last of its page.
runnable_part(Page, Markdown) :-
    read_file_to_string(Page, Whole, [encoding(utf8)]),
    (   \+ exists_source(library(chr)),
        sub_string(Whole, Before, _, _, "## Together with library(chr)")
    ->  sub_string(Whole, 0, Before, _, Markdown)
    ;   Markdown = Whole
    ).

page_mistakes(Markdown, Mistakes) :-
    split_string(Markdown, "\n", "\r", Lines),
    tag_lines(Lines, prose, Tagged),
    phrase(examples(Examples), Tagged),
    (   memberchk("prolog"-_, Tagged)
    ->  maplist(program_line, Tagged, ProgramLines),
        atomic_list_concat(ProgramLines, '\n', Program),
        example_mistakes(Program, Examples, Mistakes)
    ;   Examples == []
    ->  Mistakes = []
    ;   example_mistakes(":- use_module(library(nominal)).", Examples, Mistakes)
    ).

% Pairs each line with the tag of its block, or with `prose`.
tag_lines([], _, []).
tag_lines([Line|Lines], Tag, [Pair|Pairs]) :-
    split_string(Line, "", " ", [Bare]),
    (   string_concat("```", Opened, Bare)
    ->  Pair = prose-Line,
        (   Tag == prose
        ->  Next = Opened
        ;   Next = prose
        )
    ;   Pair = Tag-Bare,
        Next = Tag
    ),
    tag_lines(Lines, Next, Pairs).

% Other lines stay as empty ones, so that messages give the line in the page.
program_line(Tag-Line, Text) :-
    (   Tag == "prolog"
    ->  Text = Line
    ;   Text = ""
    ).

examples([example(Query, Shown)|Examples]) -->
    ["text"-Line], { string_concat("?- ", First, Line) },
    !,
    query_lines(First, Lines), { atomic_list_concat(Lines, '\n', Query) },
    answer_lines(Shown),
    examples(Examples).
examples(Examples) --> [_], !, examples(Examples).
examples([]) --> [].

query_lines(Line, [Line|Lines]) -->
    (   { \+ string_concat(_, ".", Line) }, ["text"-Next]
    ->  query_lines(Next, Lines)
    ;   { Lines = [] }
    ).

answer_lines([Line|Lines]) -->
    ["text"-Line], { \+ string_concat("?- ", _, Line) },
    !,
    answer_lines(Lines).
answer_lines([]) --> [].

example_mistakes(Program, Examples, Mistakes) :-
    maplist(example_query, Examples, Queries),
    toplevel_session(Program, Queries, LoadOutput, Outputs),
    foldl(answer_mistake, Examples, Outputs, Wrong, []),
    (   LoadOutput == ""
    ->  Mistakes = Wrong
    ;   Mistakes = [loading(LoadOutput)|Wrong]
    ).

example_query(example(Query, Shown), Query-More) :-
    include(asks_for_more, Shown, Requests),
    length(Requests, More).

asks_for_more(Line) :-
    string_concat(_, " ;", Line).

answer_mistake(example(Query, Shown), Output) -->
    { split_string(Output, "\n", "", Lines),
      without_backtrace(Lines, Printed),
      maplist(without_request, Shown, Expected)
    },
    (   { essence(Expected, Essence), essence(Printed, Essence) }
    ->  []
    ;   [printed(Query, Output)]
    ).

without_backtrace(Lines, Kept) :-
    (   append(Kept, ["ERROR: In:"|_], Lines)
    ->  true
    ;   Kept = Lines
    ).

without_request(Line, Answer) :-
    (   string_concat(Answer, " ;", Line)
    ->  true
    ;   Answer = Line
    ).

% What remains of an answer without layout and without what differs between Prolog versions.
essence(Lines, Essence) :-
    atomic_list_concat(Lines, ' ', Text),
    string_codes(Text, Codes),
    phrase(essential(Kept), Codes),
    string_codes(Essence, Kept).

essential([]) --> ( "." -> [] ; [] ), blanks, eos, !.
essential(Codes) --> ( blank ; "Unhandled exception:" ), !, essential(Codes).
essential([0'., 0'., 0'.|Codes]) --> [0x2026], !, essential(Codes).
essential([0'_|Codes]) --> "_", digit(_), !, digits(_), essential(Codes).
essential([Code|Codes]) --> [Code], essential(Codes).

public_library(nominal).
public_library(nominal/Name) :-
    member(Name, [equivariant, rewrite, locality, apl, check, sorts, show]).

% An export is a string, spelled as in the index.
exported(Library, Export) :-
    use_module(library(Library), []),
    absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
    module_property(Module, file(File)),
    (   module_property(Module, exports(Predicates)),
        member(Name/Arity, Predicates),
        format(string(Export), "~w/~w", [Name, Arity])
    ;   module_property(Module, exported_operators(Operators)),
        member(op(Priority, Type, Name), Operators),
        format(string(Export), "op(~w, ~w, ~w)", [Priority, Type, Name])
    ).

% The code in the first column of the table under the library's heading.
indexed(Library, Export) :-
    project_file('docs/reference.md', Page),
    read_file_to_string(Page, Markdown, [encoding(utf8)]),
    atomic_list_concat(Sections, '\n#', Markdown),
    format(string(Heading), "## library(~w)", [Library]),
    member(Section, Sections),
    split_string(Section, "\n", "\r", [Heading|Lines]),
    member(Line, Lines),
    split_string(Line, "|", "", ["", Cell|_]),
    split_string(Cell, "`", "", Parts),
    nth0(Position, Parts, Export),
    Position mod 2 =:= 1.

documented(Library, Export) :-
    indexed(Library, Export).
documented(nominal/apl, Export) :-
    indexed(nominal, Export).

:- begin_tests(docs).

test(examples_print_what_the_page_shows, [forall(page(Page)), Mistakes == []]) :-
    runnable_part(Page, Markdown),
    page_mistakes(Markdown, Mistakes).

test(only_wrong_answers_are_reported, Queries == ['p(X), X > 1.']) :-
    atomic_list_concat([ "```prolog", "p(1).", "p(2).", "```",
                         "```text",
                         "?- p(X).", "X = 1 ;", "X = 2.",
                         "?- p(X), X > 1.", "X = 1.",
                         "?- p(X),", "   true.", "X = 1.",
                         "```"
                       ], '\n', Markdown),
    page_mistakes(Markdown, Mistakes),
    findall(Query, member(printed(Query, _), Mistakes), Queries).

test(the_index_lists_the_exports, [forall(public_library(Library)), Missing-Stale == []-[]]) :-
    setof(Export, exported(Library, Export), Exports),
    setof(Export, documented(Library, Export), Documented),
    subtract(Exports, Documented, Missing),
    subtract(Documented, Exports, Stale).

:- end_tests(docs).
