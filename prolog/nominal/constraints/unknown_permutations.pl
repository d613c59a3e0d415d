:- module(nominal_unknown_permutations,
          [ swap/4,
            permute_by/4,
            unify_abstractions/2,
            unknown_equation/3,
            unknown_image/3
          ]).
:- use_module('../base/operators').
:- use_module(apartness).
:- use_module('../base/core', [binders/3, swaps_permutation/2]).
:- use_module(links, [link/4]).
:- use_module(unknown_images, [outline/6, complete_outline/1]).
:- use_module('../base/permutations', [inverse/2]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(solver, [unify/2, equate/3]).
:- use_module(waiting, [must_stay_term/1, must_be_name/1, wait/3, wait/4, waiting_goals/2]).
:- autoload(permutation_variables, [home_module/3, known_image/3, known_preimage/3, record_edge/4]).
:- use_module(library(apply), [foldl/4, maplist/2, partition/4]).
:- autoload(library(error), [instantiation_error/1, is_of_type/2, type_error/2]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(library(pairs), [pairs_keys/2]).

/** <module> Permutations that are not known yet

    Unknown ::= swap(A, B)              A or B is a name variable
              | forward(Q, Module)      Q is a permutation variable
              | backward(Q, Module)     its inverse

This is the first phase of Cheney's algorithm, without its branching. A
permutation changes only names, so shapes and other leaves pass through an
unknown one at once. What waits is an equation between two leaves, each a name
or a variable. Between two variables it is also a link. Q fixes the constants
of Module. The second phase is in equivariant/.
*/

%!  swap(?A, ?B, ?Term, ?Swapped) is semidet.

swap(A, B, Term, Swapped) :-
    must_be_name(A),
    must_be_name(B),
    unknown_equation(swap(A, B), Term, Swapped).

%!  permute_by(?Swaps, +Module:atom, ?Term, ?Image) is semidet.
%   Swaps is a list of A-B; it or its tail may be a permutation variable.

permute_by(Swaps, Module, Term, Image) :-
    (   is_of_type(list_or_partial_list, Swaps)
    ->  checked_swaps(Swaps, Known, Tail)
    ;   type_error(list, Swaps)
    ),
    (   Tail == []
    ->  apply_swaps(Known, Term, Image)
    ;   home_module(Tail, Module, Home),
        (   Known == []
        ->  unknown_equation(forward(Tail, Home), Term, Image)
        ;   apply_swaps(Known, Inner, Image),
            unknown_equation(forward(Tail, Home), Term, Inner)
        )
    ).

apply_swaps(Swaps, Term, Image) :-
    (   ground(Swaps)
    ->  swaps_permutation(Swaps, Permutation),
        equate(Image, Permutation, Term)
    ;   reverse(Swaps, InOrder),
        foldl(apply_swap, InOrder, Term, Swapped),
        unify(Image, Swapped)
    ).

checked_swaps(Swaps, Known, Tail) :-
    (   ( var(Swaps) ; Swaps == [] )
    ->  Known-Tail = []-Swaps
    ;   Swaps = [Swap|Rest],
        must_be_swap(Swap),
        Known = [Swap|Known1],
        checked_swaps(Rest, Known1, Tail)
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
%   Unify two abstractions, at least one of them over a variable. Each such step
%   copies a body, so where both terms share many abstractions the whole equation
%   waits for its binders.

unify_abstractions(S, T) :-
    (   S == T
    ->  must_stay_term(S)
    ;   binders(S, BindersS, false),
        binders(T, BindersT, false)
    ->  term_variables(BindersS-BindersT, Binders),
        maplist(must_be_name, Binders),
        term_variables(S-T, Variables),
        wait(Variables, unify(S, T), nominal:'~='(S, T))
    ;   better_source(S, T)
    ->  open_as(S, T)
    ;   open_as(T, S)
    ).

better_source(A\S, B\T) :-
    \+ ground(B\T),
    (   ground(A\S)
    ;   var(T),
        ( nonvar(S) ; nonvar(A) )
    ),
    !.

% This rule holds whether or not the binders turn out equal, so it needs no search.
open_as(B\T, A\S) :-
    must_be_name(A),
    must_be_name(B),
    (   A == B
    ->  unify(S, T)
    ;   fresh_abstraction(A, B\T, Rest),
        unknown_equation(swap(A, B), T, S),
        call(Rest)                      % the latest to wait wakes first, and the swap needs it
    ).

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
    permute_into(Unknown, From, To).
unknown_equation(Unknown, From, To), compound(To) =>
    inverse(unknown(Unknown), unknown(Inverse)),
    permute_into(Inverse, To, From).
unknown_equation(_, From, To), ( is_nameless(From) ; is_nameless(To) ) =>
    unify(From, To).
unknown_equation(swap(A, B), From, To) =>
    swap_leaves(A, B, From, To).
unknown_equation(forward(Q, Module), From, To) =>
    home_module(Q, Module, Home),
    permute_leaves(Q, Home, From, To).

% Also true of a compound, which by now faces a ground leaf and will not unify.
is_nameless(Leaf) :-
    nonvar(Leaf),
    \+ atom(Leaf).

% The occurs check needs the links of Source first. Without any, Target tells what it can.
permute_into(Unknown, Source, Target) :-
    \+ atomic(Target),
    outline(Unknown, Source, Target, Image, Leaves, Rest),
    (   Rest == none,
        ground(Source)
    ->  unify(Target, Image),
        equate_leaves(Leaves, Unknown)
    ;   equate_leaves(Leaves, Unknown),
        complete_outline(Rest),
        unify(Target, Image)
    ).

%!  unknown_image(+Unknown, ?Term, -Image) is semidet.
%   Image is Term permuted, with a variable for each leaf whose image is not known.

unknown_image(Unknown, Term, Image) :-
    (   compound(Term)
    ->  permute_into(Unknown, Term, Image)
    ;   unknown_equation(Unknown, Term, Image)
    ).

% One look at the freshness of A and B serves for all the atoms.
equate_leaves(Leaves, swap(A, B)) =>
    partition(from_atom, Leaves, FromAtoms, Others),
    pairs_keys(FromAtoms, Unsorted),
    sort(Unsorted, Atoms),
    foldl(atoms_apart, [A, B], Atoms, Fixed),
    keysort(FromAtoms, Sorted),
    equate_moved(Sorted, Fixed, swap(A, B)),
    maplist(equate_leaf(swap(A, B)), Others).
equate_leaves(Leaves, Unknown) =>
    maplist(equate_leaf(Unknown), Leaves).

from_atom(From-_) :-
    atom(From).

equate_moved([], _, _).
equate_moved([From-To|Leaves], Fixed0, Unknown) :-
    (   Fixed0 = [From|Fixed]
    ->  To = From
    ;   Fixed = Fixed0,
        unknown_equation(Unknown, From, To)
    ),
    equate_moved(Leaves, Fixed, Unknown).

equate_leaf(Unknown, From-To) :-
    unknown_equation(Unknown, From, To).

swap_leaves(A, B, From, To), From == A => To = B.
swap_leaves(A, B, From, To), From == B => To = A.
swap_leaves(A, B, From, To), To == A => From = B.
swap_leaves(A, B, From, To), To == B => From = A.
swap_leaves(A, B, From, To), ( avoids(From, A, B) ; avoids(To, A, B) ) =>
    unify(From, To).
swap_leaves(A, B, From, To), From == To,
        ( known_apart(From, A) ; known_apart(From, B) ; known_apart(A, B) ) =>
    set_apart(A, From),
    set_apart(B, From).
swap_leaves(A, B, From, To), known_apart(From, To), ( known_apart(From, A) ; known_apart(To, B) ) =>
    From-To = B-A.
swap_leaves(A, B, From, To), known_apart(From, To), ( known_apart(From, B) ; known_apart(To, A) ) =>
    From-To = A-B.
swap_leaves(A, B, From, To), swapped_before(A, B, From, Image) => unify(To, Image).
swap_leaves(A, B, From, To), swapped_before(A, B, To, Image) => unify(From, Image).
swap_leaves(A, B, From, To) =>
    wait_for(swap(A, B), From, To, nominal:swap_names(A, B, From, To), _).

avoids(Leaf, A, B) :-
    known_apart(Leaf, A),
    known_apart(Leaf, B).

swapped_before(A, B, Variable, Image) :-
    var(Variable),
    waiting_goals(Variable, Goals),
    member(_:swap_names(C, D, From, To), Goals),
    ( C-D == A-B ; C-D == B-A ),
    (   From == Variable
    ->  Image = To
    ;   To == Variable
    ->  Image = From
    ).

permute_leaves(_, Home, From, To), ( is_fixed(Home, From) ; is_fixed(Home, To) ) =>
    unify(From, To).
permute_leaves(Q, _, From, To), known_image(Q, From, Image) =>
    unify(To, Image).
permute_leaves(Q, _, From, To), known_preimage(Q, To, Preimage) =>
    unify(From, Preimage).
permute_leaves(Q, Home, From, To) =>
    (   is_constant(Home, _)
    ->  Qualified = Home:Q
    ;   Qualified = Q
    ),
    wait_for(forward(Q, Home), From, To, nominal:permute_names(Qualified, From, To), Done),
    record_edge(Q, Done, From, To).

is_fixed(Home, Leaf) :-
    atom(Leaf),
    is_constant(Home, Leaf).

wait_for(Unknown, From, To, Goal, Done) :-
    term_variables(Goal, Variables),
    (   var(From),
        var(To)
    ->  wait(Variables, wake_link(Unknown, From, To), Goal, Done),
        link(To, unknown(Unknown), From, Done)
    ;   wait(Variables, unknown_equation(Unknown, From, To), Goal, Done)
    ).

% The wait has woken before its link. A compound must still pass through a link, since
% binding a whole component in one step is what makes propagation end.
wake_link(Unknown, From, To), compound(From), var(To) =>
    link(To, unknown(Unknown), StandIn, _),
    StandIn = From.
wake_link(Unknown, From, To), var(From), compound(To) =>
    link(StandIn, unknown(Unknown), From, _),
    StandIn = To.
wake_link(Unknown, From, To) =>
    unknown_equation(Unknown, From, To).
