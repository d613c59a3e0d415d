:- module(test_docs, []).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(readutil)).
:- use_module(support/subprocess).

/** <module> Run every example in README.md and docs/

The blocks of a page that are tagged `prolog` make one program, which
must load in silence; a page without any gets library(nominal).  In a
block tagged `text`, each query after `?- ` is typed at the toplevel and
must print the answers shown, white space aside.  An error is shown
without its backtrace.
*/

page(Page) :-
    member(Pattern, ['README.md', 'docs/*.md']),
    project_file(Pattern, Absolute),
    expand_file_name(Absolute, Pages),
    member(Page, Pages),
    exists_file(Page),
    \+ needs_missing_chr(Page).

% Prolog can be built without CHR.
needs_missing_chr(Page) :-
    \+ exists_source(library(chr)),
    read_file_to_string(Page, Markdown, [encoding(utf8)]),
    sub_string(Markdown, _, _, _, ":- use_module(library(chr)).").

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

:- begin_tests(docs).

test(examples_print_what_the_page_shows, [forall(page(Page)), Mistakes == []]) :-
    read_file_to_string(Page, Markdown, [encoding(utf8)]),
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

:- end_tests(docs).
