:- module(nominal_apl_source,
          [ source_codes/2              % +File, -Codes
          ]).
:- encoding(utf8).
:- use_module(library(apply), [maplist/3]).
:- set_prolog_flag(optimise, true).

/** <module> The text of a source file, whatever its encoding

A byte order mark decides the encoding. Without one, a file whose first
character is half zero is UTF-16. The rest is UTF-8, unless at least half of its
other than ASCII characters would be malformed: then it is Windows-1252, which
extends Latin-1. So is a stray byte in UTF-8, as a second editor leaves one.
The syntax is ASCII, so only comments and literals depend on these choices.
*/

%!  source_codes(+File:atom, -Codes:list(code)) is det.
%
%   Codes are the characters of File, without a byte order mark.

source_codes(File, Codes) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]),
                       read_string(In, _, Octets),
                       close(In)),
    string_codes(Octets, Bytes),
    (   marked(Bytes, Encoding, Text)
    ->  decoded(Encoding, Text, Codes)
    ;   utf8_or_windows(Bytes, Codes)
    ).

marked([0xEF,0xBB,0xBF|Text], utf8, Text).
marked([0xFF,0xFE|Text], utf16(little), Text).
marked([0xFE,0xFF|Text], utf16(big), Text).
marked([Low,0|Rest], utf16(little), [Low,0|Rest]).
marked([0,Low|Rest], utf16(big), [0,Low|Rest]).

decoded(utf8, Bytes, Codes) :-
    utf8_or_windows(Bytes, Codes).
decoded(utf16(Order), Bytes, Codes) :-
    utf16(Bytes, Order, Codes).

% Prolog's streams warn about a malformed sequence instead of failing, so they
% cannot tell the two apart.
utf8_or_windows(Bytes, Codes) :-
    utf8(Bytes, Decoded, 0, Balance),
    (   Balance > 0
    ->  Codes = Decoded
    ;   maplist(windows_1252, Bytes, Codes)
    ).

% Balance counts well-formed sequences against stray bytes.
utf8([], [], Balance, Balance).
utf8([Byte|Bytes], [Code|Codes], Balance0, Balance) :-
    (   Byte < 0x80
    ->  Code = Byte,
        utf8(Bytes, Codes, Balance0, Balance)
    ;   between(0xC2, 0xF4, Byte),
        Count is 6 - msb(Byte xor 0xFF),
        Bits is Byte /\ (0x3F >> Count),
        continuation(Count, Bits, Code, Bytes, Rest),
        character(Code)
    ->  More is Balance0 + 1,
        utf8(Rest, Codes, More, Balance)
    ;   windows_1252(Byte, Code),
        Less is Balance0 - 1,
        utf8(Bytes, Codes, Less, Balance)
    ).

windows_1252(Byte, Code) :-
    (   Byte >= 0x80, Byte < 0xA0
    ->  Index is Byte - 0x7F,
        string_code(Index, "€\x81\‚ƒ„…†‡ˆ‰Š‹Œ\x8D\Ž\x8F\\x90\‘’“”•–—˜™š›œ\x9D\žŸ", Code)
    ;   Code = Byte
    ).

continuation(0, Code, Code, Bytes, Bytes) :- !.
continuation(Count, Bits0, Code, [Byte|Bytes], Rest) :-
    Byte >> 6 =:= 2,
    Bits is Bits0 << 6 \/ (Byte /\ 0x3F),
    Left is Count - 1,
    continuation(Left, Bits, Code, Bytes, Rest).

utf16([], _, []) :- !.
utf16(Bytes, Order, [Code|Codes]) :-
    (   unit(Order, Code, Bytes, Rest),
        character(Code)
    ->  true
    ;   unit(Order, High, Bytes, Middle), High >> 10 =:= 0x36,
        unit(Order, Low, Middle, Rest), Low >> 10 =:= 0x37
    ->  Code is 0x10000 + ((High /\ 0x3FF) << 10) + (Low /\ 0x3FF)
    ;   Code = 0xFFFD,
        ( unit(Order, _, Bytes, Rest) -> true ; Rest = [] )
    ),
    utf16(Rest, Order, Codes).

unit(little, Unit) --> [Low, High], { Unit is High << 8 \/ Low }.
unit(big, Unit) --> [High, Low], { Unit is High << 8 \/ Low }.

character(Code) :-
    Code =< 0x10FFFF,
    \+ between(0xD800, 0xDFFF, Code).
