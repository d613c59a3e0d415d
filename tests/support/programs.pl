:- module(programs,
          [ with_program/3,             % +Items, -Module, :Goal
            with_program/4,             % +Items, -Module, -Messages, :Goal
            load_messages/2,            % +Items, -Messages
            write_program/3,            % +File, +Module, +Items
            write_source/2,             % +File, +Items
            messages/2,                 % :Goal, -Messages
            with_directory/2,           % -Directory, :Goal
            run_goal/2,                 % +Goal, -Output
            copy_pack/2,                % +Directory, -Pack
            installed_goal/3,           % +Pack, +Goal, -Output
            slow_tests/0
          ]).
:- use_module(library(apply)).
:- use_module(library(filesex)).
:- use_module(library(gensym)).
:- use_module(library(lists)).
:- use_module(library(nominal)).
:- use_module(scale).
:- use_module(subprocess).

/** <module> Load a program from a file, and hear what the loader says

A program is a list of items. Each goes on a line of its own: a string as it
stands, any other term as a clause.
*/

:- meta_predicate
    with_program(+, -, 0),
    with_program(+, -, -, 0),
    messages(0, -),
    with_directory(-, 0).

:- thread_local heard/1.

%!  with_program(+Items:list, -Module:atom, :Goal) is semidet.
%
%   As with_program/4, for a program that must load in silence.

with_program(Items, Module, Goal) :-
    with_program(Items, Module, Messages, (must_be(oneof([[]]), Messages), Goal)).

%!  with_program(+Items:list, -Module:atom, -Messages:list(pair), :Goal) is semidet.
%
%   Load Items as the new Module, which imports library(nominal), and call Goal
%   once while the file exists. The first item is on line 1.

with_program(Items, Module, Messages, Goal) :-
    gensym(program, Module),
    with_text_file(pl, "", File,
                   ( write_program(File, Module, Items),
                     messages(load_files(File, []), Messages),
                     Goal
                   )).

%!  load_messages(+Items:list, -Messages:list(pair)) is det.

load_messages(Items, Messages) :-
    with_program(Items, _, Messages, true).

%!  write_program(+File:atom, +Module:atom, +Items:list) is det.

write_program(File, Module, Items) :-
    format(string(Header), ":- module(~q, []). :- use_module(library(nominal)). ", [Module]),
    write_file(File, Header, Items).

%!  write_source(+File:atom, +Items:list) is det.
%
%   File holds Items and nothing else.

write_source(File, Items) :-
    write_file(File, "", Items).

write_file(File, Header, Items) :-
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       ( write(Out, Header),
                         maplist(write_item(Out), Items)
                       ),
                       close(Out)).

write_item(Out, Item) :-
    (   string(Item)
    ->  writeln(Out, Item)
    ;   \+ \+ ( numbervars(Item, 0, _, [singletons(true)]),
                write_term(Out, Item, [ quoted(true), numbervars(true), module(programs),
                                        fullstop(true), nl(true)
                                      ])
              )
    ).

%!  messages(:Goal, -Messages:list(pair)) is semidet.
%
%   Call Goal once. Messages has Line-Term for each warning and error, which is
%   not printed. Line is 0 outside a load.

messages(Goal, Messages) :-
    setup_call_cleanup(
        asserta((user:thread_message_hook(Term, Kind, _) :- programs:hear(Kind, Term)), Hook),
        ( once(Goal),
          findall(Message, heard(Message), All)
        ),
        ( erase(Hook),
          retractall(heard(_))
        )),
    Messages = All.

hear(Kind, Term) :-
    memberchk(Kind, [warning, error]),
    (   source_location(_, Line)
    ->  true
    ;   Line = 0
    ),
    assertz(heard(Line-Term)).

%!  with_directory(-Directory:atom, :Goal) is semidet.

with_directory(Directory, Goal) :-
    tmp_file(nominal, Directory),
    setup_call_cleanup(make_directory(Directory),
                       once(Goal),
                       delete_directory_and_contents(Directory)).

%!  run_goal(+Goal:callable, -Output:string) is det.
%
%   Output is all that Goal prints in a new process, which must end well.

run_goal(Goal, Output) :-
    format(atom(Text), "~k", [Goal]),
    run_swipl(['-q', '--on-error=status', '--on-warning=status', '-g', Text, '-t', halt], "",
              Status, Output),
    (   Status == exit(0)
    ->  true
    ;   throw(error(format("~q ended in ~q:~n~s", [Goal, Status, Output]), _))
    ).

%!  copy_pack(+Directory:atom, -Pack:atom) is det.
%
%   Pack is a new directory in Directory, with what an installed pack needs to run.

copy_pack(Directory, Pack) :-
    directory_file_path(Directory, nominal, Pack),
    make_directory(Pack),
    project_file('pack.pl', Description),
    copy_file(Description, Pack),
    forall(member(Part, [prolog, lib]),
           ( project_file(Part, From),
             directory_file_path(Pack, Part, To),
             copy_directory(From, To)
           )).

%!  installed_goal(+Pack:atom, +Goal:callable, -Output:string) is det.
%
%   As run_goal/2, with the library taken from Pack.

installed_goal(Pack, Goal, Output) :-
    directory_file_path(Pack, prolog, Library),
    run_goal((pack_attach(Pack, []), asserta(file_search_path(library, Library)), Goal), Output).

%!  slow_tests is semidet.
%
%   There is time for tests that start several processes or load a large library.

slow_tests :-
    scaled(1, Scale),
    Scale > 1.
