:- module(show_rendering, []).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(process)).
:- use_module(library(readutil)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).
:- use_module(library(nominal/apl)).
:- use_module(library(nominal/show)).
:- use_module('../support/programs').
:- use_module('../support/shown').
:- use_module('../support/subprocess').

/** <module> What the real dot and pdflatex make of the output

`make check-show` runs these. `make check` does not, as they need Graphviz, TeX and pdftotext.
*/

:- dynamic characters/1.

:- meta_predicate
    drawn(1, -),
    typeset(1, -).

% Texts has the lines of text in the SVG that call(Write, File) draws.
drawn(Write, Texts) :-
    with_directory(Directory,
                   ( directory_file_path(Directory, '-o $(exit); "graph".svg', File),
                     call(Write, File),
                     load_xml(File, Document, [space(preserve), ignore_doctype(true)])
                   )),
    findall(Text, xpath(Document, //text(content), [Text]), Texts).

% Text is what the PDF shows, without white space. Nothing is missing or runs off the page.
typeset(Write, Text) :-
    with_directory(Directory,
                   ( directory_file_path(Directory, 'paper.tex', File),
                     call(Write, File),
                     run(Directory, pdflatex, ['-interaction=nonstopmode', '-halt-on-error',
                                               '-no-shell-escape', 'paper.tex'], Log),
                     run(Directory, pdftotext, ['-raw', '-enc', 'UTF-8', 'paper.pdf', -], Spaced)
                   )),
    assertion(\+ sub_string(Log, _, _, _, "Overfull")),
    assertion(\+ sub_string(Log, _, _, _, "Missing character")),
    without_space(Spaced, Text).

run(Directory, Program, Arguments, Output) :-
    process_create(path(Program), Arguments,
                   [ cwd(Directory), stdout(pipe(Out)), stderr(null), process(Process) ]),
    ( Program == pdflatex -> set_stream(Out, encoding(octet)) ; set_stream(Out, encoding(utf8)) ),
    call_cleanup(read_string(Out, _, Output), close(Out)),
    process_wait(Process, Status),
    ( Status == exit(0) -> true ; throw(error(format("~w: ~s", [Program, Output]), _)) ).

without_space(Spaced, Text) :-
    split_string(Spaced, " \n\f", "", Words),
    atomics_to_string(Words, Text).

shows(Text, Part) :-
    without_space(Part, Plain),
    assertion(sub_string(Text, _, _, _, Plain)).

fsub_paper(Name, File) :-
    format(atom(Goal), "~q(~q)", [Name, File]),
    run_swipl(['-g', Goal, '-t', halt, 'examples/fsub_paper.pl'], "", exit(0), "").

with_goal(Goal, File) :-
    typeset_derivation(Goal, File).

% Two fragments in one paper.
with_fragments(File) :-
    file_directory_name(File, Directory),
    maplist(directory_file_path(Directory), ['a.tex', 'b.tex'], [A, B]),
    typeset_rules(typeof/3, A, [fragment(true)]),
    typeset_derivation(eta(lam(a\app(var(f),var(a))), _), B, [fragment(true)]),
    write_source(File, [ "\\documentclass{article}\\usepackage{amsmath,amssymb,graphicx}",
                         "\\begin{document}\\tracinglostchars=2 \\input{a}\\input{b}\\end{document}"
                       ]).

long_text(Text) :-
    length(Codes, 17_000),
    maplist(=(0'a), Codes),
    string_codes(Text, Codes).

:- begin_tests(dot).

test(text_is_as_written) :-
    drawn(reduction_graph(to_awkward, start), Texts),
    atomic_list_concat(Texts, '\n', All),
    forall(awkward(Text), assertion(sub_atom(All, _, _, _, Text))).

test(a_long_string, Count == 1) :-
    long_text(Text),
    drawn(reduction_graph(step, Text), Texts),
    length(Texts, Count).

test(the_limit_is_in_the_picture) :-
    drawn(reduction_graph(succ, 0), Texts),
    memberchk('Stopped at the limit of 100 states: the dashed ones go on', Texts).

test(fsub) :-
    drawn(fsub_paper(graph), Texts),
    memberchk('Λa<:⊤. λx:a. x', Texts).

:- end_tests(dot).

:- begin_tests(pdflatex).

test(text_is_as_written, forall(awkward(Awkward))) :-
    typeset(with_goal(atomic(Awkward)), Text),
    split_string(Awkward, "\n", "", Lines),
    maplist(shows(Text), Lines).

test(no_character_is_an_error, cleanup(retractall(characters(_)))) :-
    forall(( ( between(0, 0x52, Row) ; between(0x200, 0x22F, Row) ; member(Row, [0x4E2, 0x1F60]) ),
             findall(Code, ( between(1, 16, Column), Code is 16*Row+Column ), Codes),
             string_codes(String, Codes),
             atom_codes(Atom, Codes)
           ),
           ( string_chars(String, Chars),
             nominal_notation(sign(Row), Chars),
             assertz(characters([String, Atom, sign(Row)]))
           )),
    typeset(typeset_rules(characters/1), Text),
    maplist(shows(Text), ["бвгд", "中", "U+1F601"]).

test(fsub_rules) :-
    typeset(fsub_paper(rules), Text),
    maplist(shows(Text), ["Γ ⊢ S1 → S2 <: T1 → T2", "S-All", "T-TApp"]).

test(fsub_derivation_has_every_premise) :-
    typeset(fsub_paper(derivation), Text),
    maplist(shows(Text), ["a # (∅, ⊤, ⊤)", "∅ ⊢ ⊤ <: ⊤", "S-Arrow", "S-All"]).

test(a_deep_and_wide_derivation) :-
    findall(Name-base, ( between(1, 150, N), atom_concat(x, N, Name) ), Context),
    typeset(with_goal(typeof(Context, var(x150), _)), Text),
    shows(Text, "typeof-var").

test(a_long_string) :-
    long_text(Long),
    sub_string(Long, 0, 4_000, _, Page),
    typeset(with_goal(string(Page)), Text),
    shows(Text, "aaaa").

test(fragments) :-
    typeset(with_fragments, Text),
    maplist(shows(Text), ["typeof-lam", "eta"]).

test(apl) :-
    project_file('tests/apl/lambda.apl', File),
    load_apl(rendered_apl:File, [queries(false)]),
    typeset(typeset_rules(rendered_apl:[has_type/3, put/4]), Text),
    maplist(shows(Text), ["has_type-let", "term ::="]).

:- end_tests(pdflatex).
