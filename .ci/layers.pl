:- module(layers, [layers/0]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(prolog_source)).
:- use_module(library(readutil)).
:- use_module(library(ugraphs)).
:- use_module('../prolog/nominal/compiler/runtime_goals').

/** <module> Refuse a dependency that runs against the layers of docs/design.md

    swipl --on-error=status -g layers -t halt .ci/layers.pl

A dependency is an import, an autoload, a term qualified by another file's module, or an
#include. A unit is a Prolog file, or a C file with its header, without the extension.
*/

% A unit may depend on its own folder and on earlier rows.
rows([ ['c/base'], ['c/walk'], ['c/ops'], ['c/nominal'],
       [base], [constraints], [toolkit], [equivariant/_], [sorts/_], [compiler], [loader], [tools],
       ['prolog/nominal'], [equivariant, sorts], [rewrite, locality, show], [check],
       [apl/syntax], [apl/compile], [apl/cli], [apl], [app]
     ]).

layers :-
    findall(From-To, ( dependency(From, To), From \== To ), Found),
    sort(Found, Edges),
    forall(( member(From-To, Edges), \+ allowed(From, To) ),
           print_message(error, format("~w may not depend on ~w", [From, To]))),
    exclude(exempt_from_cycles, Edges, Checked),
    vertices_edges_to_ugraph([], Checked, Graph),
    transitive_closure(Graph, Closure),
    forall(( member(Unit-Reached, Closure), memberchk(Unit, Reached) ),
           print_message(error, format("~w depends on itself", [Unit]))).

% The residual goals of an equivariant clause are spelled nominal:Goal.
exception('prolog/nominal/equivariant/clause_names', 'prolog/nominal').

% Solving and waking call each other.
exempt_from_cycles(From-To) :-
    (   exception(From, To)
    ->  true
    ;   layer(From, _, constraints)
    ).

allowed(From, To) :-
    exception(From, To).
allowed(From, To) :-
    layer(From, FromRow, FromLayer),
    layer(To, ToRow, ToLayer),
    (   FromLayer = ToLayer
    ->  true
    ;   FromLayer = sorts/_
    ->  ToLayer == base
    ;   ToRow < FromRow
    ).

% The first layer that the path of Unit starts with. `Folder/_` leaves out Folder.pl.
layer(Unit, Row, Layer) :-
    rows(Rows),
    atomic_list_concat(Path, /, Unit),
    once(( nth1(Row, Rows, Layers), member(Layer, Layers), lies_in(Path, Layer) )).

lies_in([prolog, nominal], 'prolog/nominal').
lies_in([prolog, nominal, Folder|_], Folder).
lies_in([prolog, nominal, Folder, Inner|_], Folder/Pattern) :-
    subsumes_term(Pattern, Inner).
lies_in([c, Folder|_], Layer) :-
    atom_concat('c/', Folder, Layer).
lies_in([app|_], app).

dependency(From, To) :-
    directory_member(c, File, [recursive(true), extensions([c, h])]),
    read_file_to_string(File, Text, []),
    split_string(Text, "\n", "", Lines),
    member(Line, Lines),
    split_string(Line, "\"", " ", ["#include", Header|_]),
    atom_concat('c/', Header, Included),
    maplist(unit, [File, Included], [From, To]).
dependency(From, To) :-
    findall(Unit-Terms, source(Unit, Terms), Sources),
    member(From-Terms, Sources),
    sub_term(Term, Terms),
    reference(Term, From, Sources, To).

unit(File, Unit) :-
    file_name_extension(Unit, _, File).

source(Unit, Terms) :-
    member(Top, [prolog, app]),
    directory_member(Top, File, [recursive(true), extensions([pl])]),
    unit(File, Unit),
    setup_call_cleanup(prolog_open_source(File, In), read_terms(In, Terms),
                       prolog_close_source(In)).

read_terms(In, Terms) :-
    prolog_read_source_term(In, Term, _, [syntax_errors(error)]),
    (   Term == end_of_file
    ->  Terms = []
    ;   Terms = [Term|Rest],
        read_terms(In, Rest)
    ).

reference((:- Import), From, _, To) =>
    compound(Import),
    compound_name_arguments(Import, Verb, [Spec|_]),
    memberchk(Verb, [use_module, autoload, reexport, ensure_loaded]),
    ground(Spec),
    working_directory(Root, Root),
    directory_file_path(Root, From, Path),
    file_directory_name(Path, Folder),
    absolute_file_name(Spec, File, [relative_to(Folder), file_type(prolog), access(read)]),
    atom_concat(Root, Relative, File),
    unit(Relative, To).
% Goals of a public library and run-time goals are written for users' programs, not called.
reference(Module:Goal, _, Sources, To), atom(Module) =>
    \+ ( nonvar(Goal), runtime_goal(Module:Goal, _, _) ),
    member(To-[(:- module(Module, _))|_], Sources),
    atomic_list_concat(Path, /, To),
    Path = [_, _, _, _|_].
reference(_, _, _, _) =>
    fail.
