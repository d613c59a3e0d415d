:- module(scale, [scaled/2]).

/** <module> How hard the random tests work
*/

%!  scaled(+Base:integer, -Count:integer) is det.
%
%   Count is Base times NOMINAL_TEST_SCALE, which is 1 unless set.

scaled(Base, Count) :-
    (   getenv('NOMINAL_TEST_SCALE', Text)
    ->  atom_to_term(Text, Scale, _),
        must_be(positive_integer, Scale)
    ;   Scale = 1
    ),
    Count is Base*Scale.
