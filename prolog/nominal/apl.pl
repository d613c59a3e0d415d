:- module(nominal_apl,
          [ load_apl/1,                 % :Files
            load_apl/2,                 % :Files, +Options
            apl_query/1,                % :Text
            apl_query/2                 % :Text, -Bindings
          ]).
:- encoding(utf8).
:- reexport('../nominal').
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(option), [option/3]).
:- use_module('apl/compile/exports').
:- use_module('apl/cli/answers').
:- use_module('apl/compile/program').
:- use_module('apl/syntax/reader').
:- use_module('apl/compile/scope', [lookup/4]).

/** <module> Load αProlog source

Given this in lambda.apl,

    id : name_type.  tm : type.
    var : id -> tm.  lam : id\tm -> tm.  app : (tm,tm) -> tm.

    pred eta(tm,tm).
    eta(lam(x\app(M,var(x))), M) :- x # M.

its predicates can be called from Prolog, or asked about in their own syntax:

    ?- load_apl(lambda), eta(lam(a\app(var(f),var(a))), M).
    M = var(f).

    ?- apl_query("eta(lam(a\\app(var a,var a)), M)").
    No.

The text goes through apl/source, lexer, parser and reader; apl/signature,
resolver and checker check it; apl/translator and program compile it.
*/

:- meta_predicate
    load_apl(:),
    load_apl(:, +),
    apl_query(:),
    apl_query(:, -).

:- dynamic loaded/2.                    % Module, Program

%!  load_apl(:Files) is det.
%!  load_apl(:Files, +Options:list) is det.
%
%   Load a file of αProlog, or a list of them, and define their predicates and
%   functions in the calling module. The files continue the program that the
%   module has loaded, unless they declare one of its types or constructors
%   again: then they start a new one. Options:
%
%     - queries(+Boolean)
%       Whether to run the queries in the files and print their answers.
%       The default is `true`.
%     - library(+Directory)
%       Where `#use` looks first. May be repeated.
%
%   @error error(Formal, file(File, Line, Column, _)) for the first syntax or
%   type error.

load_apl(Files) :-
    load_apl(Files, []).

load_apl(Qualified, Options) :-
    strip_module(Qualified, Module, Specs),
    must_be(list, Options),
    option(queries(Run), Options, true),
    must_be(boolean, Run),
    findall(Directory, member(library(Directory), Options), Directories),
    ( is_list(Specs) -> maplist(apl_file, Specs, Files) ; apl_file(Specs, File), Files = [File] ),
    (   loaded(Module, Program0),
        read_for(Program0, Files, Directories, Fixities, Declarations),
        \+ starts_over(Declarations, Program0)
    ->  true
    ;   new_program(Program0),
        read_for(Program0, Files, Directories, Fixities, Declarations)
    ),
    extend_program(file_event(Run), Declarations, Fixities, Program0, Program, none, _),
    retractall(loaded(Module, _)),
    assertz(loaded(Module, Program)),
    export_program(Program, Module).

apl_file(Spec, File) :-
    (   prolog_load_context(directory, Directory)
    ->  true
    ;   working_directory(Directory, Directory)
    ),
    absolute_file_name(Spec, File,
                       [extensions([apl, '']), access(read), relative_to(Directory)]).

read_for(program(_, _, Fixities0), Files, Directories, Fixities, Declarations) :-
    phrase(read_files(Files, Directories, Fixities0, Fixities), Declarations).

starts_over(Declarations, program(_, Scope, _)) :-
    top_level(Declarations, 0, Node),
    (   Node = kind(Name, _, _),
        lookup(type, [Name], Scope, _),
        \+ lookup(type, ['Prelude', Name], Scope, _)
    ;   Node = symbol(constructor, Name, _, _),
        lookup(term, [Name], Scope, symbol(constructor, Name, _, _))
    ).

top_level([at(_, First)|Declarations], Namespaces0, Node) :-
    (   Namespaces0 =:= 0,
        Node = First
    ;   namespaces_after(First, Namespaces0, Namespaces),
        top_level(Declarations, Namespaces, Node)
    ).

file_event(_, error(Error), _, _) =>
    throw(Error).
file_event(Run, Event, State0, State) =>
    ( ( Run == false ; Event = file(_) ) -> true ; show_event(Event) ),
    State = State0.

%!  apl_query(:Text:text) is det.
%
%   Print the first answer to the αProlog query Text, as the `apl` command does.

apl_query(Text) :-
    compiled_query(Text, Query),
    answer(Query, fail).

%!  apl_query(:Text:text, -Bindings:list) is nondet.
%
%   The αProlog query Text holds in the program that the calling module has
%   loaded. Bindings has Name=Value for each of its variables, in alphabetical
%   order. The final full stop is optional.

apl_query(Text, Bindings) :-
    compiled_query(Text, query(_, Variables, _, Goal, _)),
    call(Goal),
    Bindings = Variables.

compiled_query(Qualified, Query) :-
    strip_module(Qualified, Module, Text),
    must_be(text, Text),
    (   loaded(Module, Program)
    ->  true
    ;   new_program(Program),
        assertz(loaded(Module, Program))
    ),
    Program = program(_, _, Fixities),
    text_to_string(Text, String),
    string_codes(String, Codes),
    read_query(Codes, Fixities, Declaration),
    extend_program(query_event, [Declaration], Fixities, Program, _, none, Query).

query_event(error(Error), _, _) =>
    throw(Error).
query_event(Event, _, Query) =>
    Query = Event.
