:- module(nominal_apl_reader,
          [ read_files//4,              % +Files, +Directories, +Fixities0, -Fixities
            read_command//4,            % +Codes, +Directories, +Fixities0, -Fixities
            read_query/3,               % +Codes, +Fixities, -Declaration
            namespaces_after/3          % +Node, +Count0, -Count
          ]).
:- encoding(utf8).
:- use_module(library(error), [existence_error/2]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(errors).
:- use_module(fixity, [fixities_after/3]).
:- use_module(lexer, [tokens/3]).
:- use_module(parser).
:- use_module(source).
:- use_module(term_parser, [expected//1]).

/** <module> From files to one list of declarations

The reader replaces each `#use` by the declarations of the file that it names.
Those of a file start with at(Position, file(File)).

The context is reading(Directories, Files): where else `#use` looks, and the
files being read, innermost first.
*/

%!  read_files(+Files:list(atom), +Directories:list(atom),
%!             +Fixities0:assoc, -Fixities:assoc)// is det.
%
%   The declarations of Files, in order.

read_files([], _, Fixities, Fixities) --> [].
read_files([File|Files], Directories, Fixities0, Fixities) -->
    {   access_file(File, exist), \+ exists_directory(File)
    ->  true
    ;   existence_error(apl_file([]), File)
    },
    file(File, reading(Directories, []), Fixities0, Fixities1),
    read_files(Files, Directories, Fixities1, Fixities).

%!  read_command(+Codes:list(code), +Directories:list(atom),
%!               +Fixities0:assoc, -Fixities:assoc)// is det.
%
%   The declarations that one query or directive stands for.

read_command(Codes, Directories, Fixities0, Fixities) -->
    { parse_input(command(Fixities0, Command), Codes) },
    expanded(Command, reading(Directories, []), Fixities0, Fixities).

%!  read_query(+Codes:list(code), +Fixities:assoc, -Declaration:compound) is det.
%
%   Codes hold one goal, with or without a full stop.

read_query(Codes, Fixities, Declaration) :-
    parse_input(goal(Fixities, Declaration), Codes).

:- meta_predicate parse_input(//, +).

parse_input(Nonterminal, Codes) :-
    tokens(Codes, '<input>', Tokens),
    phrase(Nonterminal, Tokens, Rest),
    ( Rest = [end-_] -> true ; expected('the end of the input', Rest, _) ).

file(File, reading(Directories, Files), Fixities0, Fixities) -->
    [at(pos(File, 1, 1), file(File))],
    { source_codes(File, Codes),
      tokens(Codes, File, Tokens)
    },
    declarations(Tokens, 0, reading(Directories, [File|Files]), Fixities0, Fixities).

declarations(Tokens, Namespaces0, Reading, Fixities0, Fixities) -->
    { declaration(Fixities0, Namespaces0, Declaration, Tokens, Rest),
      Declaration = at(_, Node)
    },
    (   { Node == end }
    ->  { Fixities = Fixities0 }
    ;   { namespaces_after(Node, Namespaces0, Namespaces) },
        expanded(Declaration, Reading, Fixities0, Fixities1),
        declarations(Rest, Namespaces, Reading, Fixities1, Fixities)
    ).

%!  namespaces_after(+Node:compound, +Count0:integer, -Count:integer) is det.
%
%   Count namespaces are open after a declaration, if Count0 were before it.

namespaces_after(enter(_), Count0, Count) :- !, Count is Count0 + 1.
namespaces_after(leave, Count0, Count) :- !, Count is Count0 - 1.
namespaces_after(_, Count, Count).

expanded(at(Position, use(Name)), Reading, Fixities0, Fixities) -->
    !,
    { used_file(Name, Position, Reading, File),
      must_not_cycle(File, Position, Reading)
    },
    file(File, Reading, Fixities0, Fixities).
expanded(at(Position, ignored(Key, Directive)), _, Fixities, Fixities) -->
    !,
    [at(Position, ignored(Key)), Directive].
expanded(at(Position, Node), _, Fixities0, Fixities) -->
    [at(Position, Node)],
    { fixities_after(Node, Fixities0, Fixities) }.

used_file(Name, Position, reading(Given, _), File) :-
    Position = pos(User, _, _),
    file_directory_name(User, Beside),
    library_directory(Library),
    ( Beside == '.' -> Usual = ['.', Library] ; Usual = [Beside, '.', Library] ),
    append(Given, Usual, Directories),
    (   member(Directory, Directories),
        % No file has a name that is too long or holds a NUL.
        catch(( in_directory(Directory, Name, File), exists_file(File) ), error(_, _), fail)
    ->  true
    ;   throw_at(Position, existence_error(apl_file(Directories), Name))
    ).

in_directory(Directory, Name, File) :-
    (   ( Directory == '.' ; is_absolute_file_name(Name) )
    ->  File = Name
    ;   atomic_list_concat([Directory, Name], /, File)
    ).

library_directory(Directory) :-
    module_property(nominal_apl_reader, file(Reader)),
    file_directory_name(Reader, Here),
    absolute_file_name('../lib', Directory, [relative_to(Here)]).

must_not_cycle(File, Position, reading(_, Files)) :-
    (   append(Inner, [Again|_], Files),
        same_file(Again, File)
    ->  reverse([File|Inner], Used),
        throw_at(Position, permission_error(use, apl_cycle([Again|Used]), File))
    ;   true
    ).
