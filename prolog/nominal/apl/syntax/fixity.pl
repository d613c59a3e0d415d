:- module(nominal_apl_fixity,
          [ initial_fixities/1,         % -Fixities
            fixities_after/3,           % +Declaration, +Fixities0, -Fixities
            infix/5,                    % +Token, +Fixities, -Left, -Strength, -Right
            form_strength/2             % ?Form, ?Strength
          ]).
:- encoding(utf8).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2, put_assoc/4]).

/** <module> How strongly αProlog's operators bind

The parser and the printer share this table. A declared operator of level N has
the strength 10N+1 if it is `infixl`, 10N+2 if `infixr` and 10N+3 if `infixn`.
The reserved operators lie between the levels.
*/

%!  initial_fixities(-Fixities:assoc) is det.

initial_fixities(Fixities) :-
    list_to_assoc([ (&&)-infixr(4), '||'-infixr(4),
                    (<)-infixr(5), (<=)-infixr(5), (>)-infixr(5), (>=)-infixr(5),
                    (+)-arithmetic, (-)-arithmetic,
                    (*)-infixr(7)
                  ], Fixities).

%!  fixities_after(+Declaration:compound, +Fixities0:assoc, -Fixities:assoc) is det.
%
%   αProlog groups `+` and `-` to the right, so that 10 - 4 - 5 is 11. We group
%   arithmetic to the left, but a program that declares its own `+` or `-` gets
%   the grouping that it was written for.

fixities_after(infix(Operator, Fixity), Fixities0, Fixities) :-
    !,
    put_assoc(Operator, Fixities0, Fixity, Fixities).
fixities_after(symbol(_, Operator, _, _), Fixities0, Fixities) :-
    get_assoc(Operator, Fixities0, arithmetic),
    !,
    put_assoc(Operator, Fixities0, infixr(6), Fixities).
fixities_after(_, Fixities, Fixities).

%!  infix(+Token:compound, +Fixities:assoc,
%!        -Left:integer, -Strength:integer, -Right:integer) is semidet.
%
%   Token is an infix operator whose operands must bind at least as strongly as
%   Left and Right.

infix(key(Key), _, Left, Strength, Right) :-
    reserved(Key, Strength, Grouping),
    operands(Grouping, Strength, Left, Right).
infix(op(Operator), Fixities, Left, Strength, Right) :-
    get_assoc(Operator, Fixities, Fixity),
    declared(Fixity, Strength, Grouping),
    operands(Grouping, Strength, Left, Right).

declared(infixl(Level), Strength, left) :- Strength is 10*Level + 1.
declared(infixr(Level), Strength, right) :- Strength is 10*Level + 2.
declared(infixn(Level), Strength, none) :- Strength is 10*Level + 3.
declared(arithmetic, 61, left).

reserved(->, 14, right).
reserved(=>, 14, right).
reserved(:-, 15, left).
reserved(;, 24, right).
reserved(',', 34, right).
reserved(=, 44, none).
reserved(#, 44, none).
reserved(is, 44, none).
reserved(~=, 44, none).
reserved(::, 64, right).
reserved(@, 102, left).
reserved($, 102, left).

operands(left, Strength, Strength, Right) :- Right is Strength + 1.
operands(right, Strength, Left, Strength) :- Left is Strength + 1.
operands(none, Strength, Both, Both) :- Both is Strength + 1.

%!  form_strength(?Form:atom, ?Strength:integer) is nondet.
%
%   The strengths of the places and forms that are not infix operators.

form_strength(any, 0).
form_strength(else, 17).
form_strength(element, 35).
form_strength(abstraction, 101).
form_strength(application, 110).
form_strength(argument, 120).
form_strength(primary, 130).
