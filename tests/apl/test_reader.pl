:- module(test_apl_reader, []).
:- use_module(library(plunit)).
:- use_module(library(filesex)).
:- use_module(library(lists)).
:- use_module('../../prolog/nominal/apl/syntax/fixity').
:- use_module('../../prolog/nominal/apl/syntax/reader').

% Read main.apl among Files, which are pairs of a relative path and a text.
files_read(Files, Libraries, Read) :-
    tmp_file(apl, Root),
    setup_call_cleanup(forall(member(Path-Text, Files), create(Root, Path, Text)),
                       read_main(Root, Libraries, Read),
                       delete_directory_and_contents(Root)).

create(Root, Path, Text) :-
    directory_file_path(Root, Path, File),
    file_directory_name(File, Directory),
    make_directory_path(Directory),
    setup_call_cleanup(open(File, write, Out), write(Out, Text), close(Out)).

read_main(Root, Libraries, Read) :-
    maplist(directory_file_path(Root), ['main.apl'|Libraries], [Main|Directories]),
    initial_fixities(Fixities),
    phrase(read_files([Main], Directories, Fixities, _), Declarations),
    atom_concat(Root, /, Prefix),
    findall(Path,
            ( member(at(_, file(File)), Declarations),
              ( atom_concat(Prefix, Path, File) -> true ; Path = built_in )
            ),
            Read).

:- begin_tests(apl_reader).

test(beside_the_user_then_built_in, Read == ['main.apl', 'sub/a.apl', 'sub/b.apl', built_in]) :-
    files_read([ 'main.apl'-"#use \"sub/a.apl\". #use \"list.apl\".",
                 'sub/a.apl'-"#use \"b.apl\".", 'sub/b.apl'-""
               ], [], Read).

test(given_directories_come_first, Read == ['main.apl', 'lib/a.apl']) :-
    files_read(['main.apl'-"#use \"a.apl\".", 'a.apl'-"", 'lib/a.apl'-""], [lib], Read).

test(twice_is_no_cycle_and_fixities_carry_over, Read == ['main.apl', 'a.apl', 'a.apl']) :-
    files_read([ 'main.apl'-"#use \"a.apl\". #use \"a.apl\". ? [] ++ [].",
                 'a.apl'-"infixl ++ 5."
               ], [], Read).

test(cycle, throws(error(permission_error(use, apl_cycle([_, _, _]), _), file(_, 2, 1, _)))) :-
    files_read(['main.apl'-"#use \"a.apl\".", 'a.apl'-"\n#use \"./main.apl\"."], [], _).

test(missing, throws(error(existence_error(apl_file(_), 'gone.apl'), file(_, 1, 3, _)))) :-
    files_read(['main.apl'-"  #use \"gone.apl\"."], [], _).

test(impossible_name, throws(error(existence_error(apl_file(_), _), file(_, 1, 1, _)))) :-
    files_read(['main.apl'-"#use \"a\u0000b\"."], [], _).

:- end_tests(apl_reader).
