:- module(test_apl_source, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module('../../prolog/nominal/apl/syntax/source').
:- use_module('../support/subprocess').

:- begin_tests(apl_source).

test(decoding, [forall(decoding(_Form, Bytes, Expected)), Codes == Expected]) :-
    with_text_file(apl, "", File,
                   ( setup_call_cleanup(open(File, write, Out, [type(binary)]),
                                        maplist(put_byte(Out), Bytes),
                                        close(Out)),
                     source_codes(File, Codes)
                   )).

decoding(empty, [], []).
decoding(utf8, [0'a, 0xC3,0xA9, 0xE2,0x89,0x88, 0xF0,0x9D,0x9B,0x8C], [0'a, 0xE9, 0x2248, 0x1D6CC]).
decoding(utf8_with_mark, [0xEF,0xBB,0xBF, 0'a, 0xC3,0xA9], [0'a, 0xE9]).
decoding(latin1, [0'a, 0xE9, 0'b], [0'a, 0xE9, 0'b]).
decoding(latin1_that_is_partly_utf8, [0xAB, 0xC9,0xBB], [0xAB, 0xC9, 0xBB]).
decoding(windows_1252, [0x80, 0x81, 0x93, 0x96, 0x9F], [0x20AC, 0x81, 0x201C, 0x2013, 0x178]).
decoding(utf8_with_a_stray_byte, [0xC3,0xA9, 0xEF, 0'a, 0xE2,0x89,0x88], [0xE9, 0xEF, 0'a, 0x2248]).
decoding(encoded_surrogate_is_no_utf8, [0xED,0xA0,0xA1], [0xED,0xA0,0xA1]).
decoding(utf16_little, [0xFF,0xFE, 0'a,0, 0x35,0xD8,0xCC,0xDE], [0'a, 0x1D6CC]).
decoding(utf16_big, [0xFE,0xFF, 0,0'a, 0x22,0x48], [0'a, 0x2248]).
decoding(utf16_little_unmarked, [0'a,0, 0xE9,0], [0'a, 0xE9]).
decoding(utf16_big_unmarked, [0,0'a, 0,0xE9], [0'a, 0xE9]).
decoding(utf16_broken, [0xFF,0xFE, 0x35,0xD8, 0'a,0, 0'b], [0xFFFD, 0'a, 0xFFFD]).

:- end_tests(apl_source).
