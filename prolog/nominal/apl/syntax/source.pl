:- module(nominal_apl_source,
          [ source_codes/2              % +File, -Codes
          ]).
:- encoding(utf8).
:- use_module(library(lists), [member/2]).
:- set_prolog_flag(optimise, true).

/** <module> The text of a source file, whatever its encoding

A byte order mark decides the encoding. Without one, a file whose first
character is half zero is UTF-16, valid UTF-8 is UTF-8, and the rest is Latin-1.
The syntax is ASCII, so only comments and literals depend on the last choice.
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
    ;   utf8_or_latin1(Bytes, Codes)
    ).

marked([0xEF,0xBB,0xBF|Text], utf8, Text).
marked([0xFF,0xFE|Text], utf16(little), Text).
marked([0xFE,0xFF|Text], utf16(big), Text).
marked([Low,0|Rest], utf16(little), [Low,0|Rest]).
marked([0,Low|Rest], utf16(big), [0,Low|Rest]).

decoded(utf8, Bytes, Codes) :-
    utf8_or_latin1(Bytes, Codes).
decoded(utf16(Order), Bytes, Codes) :-
    utf16(Bytes, Order, Codes).

% Prolog's streams warn about a malformed sequence instead of failing, so they
% cannot tell UTF-8 from Latin-1.
utf8_or_latin1(Bytes, Codes) :-
    (   once(( member(Byte, Bytes), Byte >= 0x80 )),
        utf8(Bytes, Decoded)
    ->  Codes = Decoded
    ;   Codes = Bytes
    ).

utf8([], []).
utf8([Byte|Bytes], [Code|Codes]) :-
    (   Byte < 0x80
    ->  Code = Byte,
        utf8(Bytes, Codes)
    ;   between(0xC2, 0xF4, Byte),
        Count is 6 - msb(Byte xor 0xFF),
        Bits is Byte /\ (0x3F >> Count),
        continuation(Count, Bits, Code, Bytes, Rest),
        character(Code),
        utf8(Rest, Codes)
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
