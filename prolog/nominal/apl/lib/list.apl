% The namespace List. Where several answers are possible, shorter prefixes and
% earlier elements come first.

namespace List (

  pred mem(A, [A]).
  mem(First, First::_).
  mem(Later, _::Rest) :- mem(Later, Rest).

  pred append([A], [A], [A]).
  append([], Back, Back).
  append(First::Front, Back, First::Whole) :- append(Front, Back, Whole).

  pred concat([[A]], [A]).
  concat([], []).
  concat(Part::Parts, Whole) :- concat(Parts, Back), append(Part, Back, Whole).

  % remove(Unwanted, List, Kept): Kept is List without any Unwanted.
  pred remove(A, [A], [A]).
  remove(_, [], []).
  remove(Unwanted, Unwanted::Rest, Kept) :- remove(Unwanted, Rest, Kept).
  remove(Unwanted, Other::Rest, Other::Kept) :-
    remove(Unwanted, Rest, Kept), not(Unwanted = Other).

  % rev(Done, Todo, Whole): Whole is Todo reversed, followed by Done.
  pred rev([A], [A], [A]).
  rev(Done, [], Done).
  rev(Done, Next::Todo, Whole) :- rev(Next::Done, Todo, Whole).

  pred reverse([A], [A]).
  reverse(Forward, Backward) :- rev([], Forward, Backward).

).
