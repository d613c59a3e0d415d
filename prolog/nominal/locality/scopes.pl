:- module(nominal_locality_scopes,
          [ empty_scope/1,
            enter_binders/4,
            flipped/2,
            counterpart/3,
            enclose/5
          ]).
:- use_module('../base/operators').
:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).

/** <module> The binders above the two sides of an equation

    Scope ::= scope(Depth, Side, Side)
    Side  ::= side(Binders, Bound)

Binders come innermost first. Bound maps each to Depth-Opposite: where it was
bound last, and the binder that faced it.
*/

%!  empty_scope(-Scope) is det.

empty_scope(scope(0, side([], Bound), side([], Bound))) :-
    empty_assoc(Bound).

%!  enter_binders(+Left:atom, +Right:atom, +Outer, -Inner) is det.

enter_binders(Left, Right, Outer, Inner) :-
    (   Left == Right,
        counterpart(Outer, Left, Right)
    ->  Inner = Outer
    ;   Outer = scope(Depth0, LeftSide0, RightSide0),
        Depth is Depth0 + 1,
        bind(Left, Depth-Right, LeftSide0, LeftSide),
        bind(Right, Depth-Left, RightSide0, RightSide),
        Inner = scope(Depth, LeftSide, RightSide)
    ).

bind(Name, Place, side(Binders, Bound0), side([Name|Binders], Bound)) :-
    put_assoc(Name, Bound0, Place, Bound).

%!  flipped(+Scope, -Flipped) is det.
%   The scope of the same equation, read from right to left.

flipped(scope(Depth, Left, Right), scope(Depth, Right, Left)).

%!  counterpart(+Scope, +Left:atom, ?Right:atom) is semidet.
%   Right means on the right what Left does on the left. Fails if no name does.

counterpart(scope(_, side(_, LeftBound), side(_, RightBound)), Left, Right) :-
    (   get_assoc(Left, LeftBound, Depth-Opposite)
    ->  get_assoc(Opposite, RightBound, Depth-_),
        Right = Opposite
    ;   \+ get_assoc(Left, RightBound, _),
        Right = Left
    ).

%!  enclose(+Scope, ?Left, ?Right, -WholeLeft, -WholeRight) is det.
%   The same equation, with its binders written out.

enclose(scope(_, side(LeftBinders, _), side(RightBinders, _)), Left, Right,
        WholeLeft, WholeRight) :-
    foldl(abstract, LeftBinders, Left, WholeLeft),
    foldl(abstract, RightBinders, Right, WholeRight).

abstract(Name, Body, Name\Body).
