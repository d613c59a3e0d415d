:- module(nominal_unknowns,
          [ swap/4,
            permute_by/4,
            unify_abstractions/2,
            unknown_equation/3,
            unknown_image/3
          ]).
:- use_module(syntax).
:- use_module(core, [skeleton/3, swaps_permutation/2]).
:- use_module(freshness, [fresh/2, own_fresh_names/2]).
:- use_module(links, [link/4]).
:- use_module(permutations, [inverse/2]).
:- use_module(registry, [is_constant/2]).
:- use_module(solver, [unify/2, equate/3]).
:- use_module(waiting, [must_be_name/1, wait/3, wait/4]).
:- autoload(library(apply), [foldl/4, maplist/2, partition/4]).
:- autoload(library(error), [type_error/2, instantiation_error/1]).
:- autoload(library(lists), [reverse/2]).

/** <module> Permutations that are not known yet

    Unknown ::= swap(A, B)              A or B is a name variable
              | forward(Q, Module)      Q is a permutation variable
              | backward(Q, Module)     its inverse

A permutation changes only names, so shapes and other leaves pass through an
unknown one at once. What waits is an equation between two leaves, each a name
or a variable. Between two variables it is also a link. Q fixes the constants
of Module.
*/

%!  swap(?A, ?B, ?Term, ?Swapped) is semidet.

swap(A, B, Term, Swapped) :-
    must_be_name(A),
    must_be_name(B),
    unknown_equation(swap(A, B), Term, Swapped).

%!  permute_by(?Swaps, +Module:atom, ?Term, ?Image) is semidet.
%   Swaps is a list of A-B; it or its tail may be a permutation variable.

permute_by(Swaps, Module, Term, Image) :-
    '$skip_list'(_, Swaps, Tail),
    (   ( var(Tail) ; Tail == [] )
    ->  checked_swaps(Swaps, Known)
    ;   type_error(list, Swaps)
    ),
    (   Tail == []
    ->  Inner = Term
    ;   Known == []
    ->  Inner = Image,
        unknown_equation(forward(Tail, Module), Term, Inner)
    ;   unknown_equation(forward(Tail, Module), Term, Inner)
    ),
    (   ground(Known)
    ->  swaps_permutation(Known, Permutation),
        equate(Image, Permutation, Inner)
    ;   reverse(Known, InOrder),
        foldl(apply_swap, InOrder, Inner, Outer),
        unify(Image, Outer)
    ).

checked_swaps(Swaps, Known) :-
    (   ( var(Swaps) ; Swaps == [] )
    ->  Known = []
    ;   Swaps = [Swap|Rest],
        must_be_swap(Swap),
        Known = [Swap|Known1],
        checked_swaps(Rest, Known1)
    ).

must_be_swap(Swap) :-
    (   var(Swap)
    ->  instantiation_error(Swap)
    ;   Swap = A-B
    ->  must_be_name(A),
        must_be_name(B)
    ;   type_error(pair, Swap)
    ).

apply_swap(A-B, Term, Swapped) :-
    unknown_equation(swap(A, B), Term, Swapped).

%!  unify_abstractions(+S, +T) is semidet.
%   Unify two abstractions, at least one of them over a variable. This rule
%   holds whether or not the binders turn out equal, so it needs no search.

unify_abstractions(A\S, B\T) :-
    must_be_name(A),
    must_be_name(B),
    (   var(A),
        ( nonvar(T) ; var(S) )
    ->  fresh(A, B\T)
    ;   fresh(B, A\S)
    ),
    unknown_equation(swap(A, B), T, S).

%!  unknown_equation(+Unknown, ?From, ?To) is semidet.
%   To is From permuted. Unknown may have become known.

unknown_equation(backward(Q, Module), From, To) =>
    unknown_equation(forward(Q, Module), To, From).
unknown_equation(swap(A, B), From, To), A == B =>
    unify(To, From).
unknown_equation(swap(A, B), From, To), atom(A), atom(B) =>
    equate(To, swap(A, B), From).
unknown_equation(forward(Q, Module), From, To), nonvar(Q) =>
    permute_by(Q, Module, From, To).
unknown_equation(Unknown, From, To), compound(From), ( \+ ground(To) ; ground(From) ) =>
    unknown_image(Unknown, From, Image),
    unify(To, Image).
unknown_equation(Unknown, From, To), compound(To) =>
    inverse(unknown(Unknown), unknown(Inverse)),
    unknown_image(Inverse, To, Image),
    unify(From, Image).
unknown_equation(Unknown, From, To), ( is_fixed(Unknown, From) ; is_fixed(Unknown, To) ) =>
    unify(From, To).
unknown_equation(swap(A, B), From, To) =>
    swap_leaves(A, B, From, To).
unknown_equation(Unknown, From, To) =>
    wait_for(Unknown, From, To).

% Also true of a compound, which by now faces a ground leaf and will not unify.
is_fixed(_, Leaf) :-
    nonvar(Leaf),
    \+ atom(Leaf).
is_fixed(swap(A, B), Leaf) :-
    known_apart(Leaf, A),
    known_apart(Leaf, B).
is_fixed(forward(_, Module), Leaf) :-
    atom(Leaf),
    is_constant(Module, Leaf).

known_apart(X, Y) :-
    (   atom(X),
        atom(Y)
    ->  X \== Y
    ;   atom(X)
    ->  own_fresh_names(Y, Names),
        memberchk(X, Names)
    ;   atom(Y),
        known_apart(Y, X)
    ).

swap_leaves(A, B, From, To) :-
    (   From == A
    ->  To = B
    ;   From == B
    ->  To = A
    ;   To == A
    ->  From = B
    ;   To == B
    ->  From = A
    ;   atom(From),
        atom(To),
        From \== To
    ->  var(A),
        var(B),
        wait_for(swap(A, B), From, To)
    ;   wait_for(swap(A, B), From, To)
    ).

wait_for(Unknown, From, To) :-
    as_written(Unknown, From, To, Goal),
    Wake = unknown_equation(Unknown, From, To),
    (   var(From),
        var(To)
    ->  term_variables(Unknown, Variables),
        link(To, unknown(Unknown), From, Done),
        wait(Variables, Wake, Goal, Done)
    ;   term_variables(Wake, Variables),
        wait(Variables, Wake, Goal)
    ).

as_written(swap(A, B), From, To, nominal:swap_names(A, B, From, To)).
as_written(forward(Q, Module), From, To, nominal:permute_names(Qualified, From, To)) :-
    (   is_constant(Module, _)
    ->  Qualified = Module:Q
    ;   Qualified = Q
    ).

%!  unknown_image(+Unknown, ?Term, -Image) is semidet.
%   Image has the shape of Term, and a new variable for each name and variable.

unknown_image(Unknown, Term, Image) :-
    skeleton(Term, Image, Pending),
    partition(is_binder_item, Pending, Binders, Pairs0),
    maplist(binder_must_be_name, Binders),
    keysort(Pairs0, Pairs),
    equate_leaves(Pairs, Unknown).

is_binder_item(name(_)).

binder_must_be_name(name(Binder)) :-
    must_be_name(Binder).

equate_leaves([], _).
equate_leaves([From-To|Pairs], Unknown) :-
    (   Pairs = [Next-Same|_],
        Next == From
    ->  Same = To
    ;   unknown_equation(Unknown, From, To)
    ),
    equate_leaves(Pairs, Unknown).
