:- module(nominal_closures,
          [ open_closure/6,
            open_closure_at/5,
            open_closure_binders/5,
            bind_names/3,
            substitute_opened/5,
            force/3,
            is_unmapped/2,
            binds_attributed/2,
            lighten/4
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [after_swap/4, apply_map/3, made_since/2, moment/1, must_be_term/1,
                               name_for/3, new_index/1, newest_name/3, substitute_only/4]).
:- use_module(solver, [image/3, open_at/3, open_new/4]).
:- autoload(holes, [binder_tree/2, open_in_tree/4]).
:- use_module(waiting, [must_be_name/1]).

/** <module> Opening binders without copying

Specialised clauses pass the body of an abstraction as a closure: the body as it was, and a
map from the binders that were opened above it to their new names.

    Map  ::= plain                                  nothing is to be renamed
           | ground                                 nor has the term a variable or a cycle
           | opened(Binder, Name, Moment, Root, Map)
           | swapped(Permutation, Name, Tree, Root)
    Root ::= root(Index, Term, Credit)

Under opened/5 the term is ground and acyclic, and each Name is newer than all in the term and
in the rest of the map. So opening can neither fail nor leave a constraint, and the closure
stands for exactly the copy that opening each binder in turn would have made. To force it is to
make that copy. The compiler writes the commonest cases in line; c/ops/closure.c does the lookups.

Under swapped/4 the term has variables. Permutation has all the swaps, the last for Name, and Tree
(holes.pl) tells the variables what is fresh for them. A pattern may bind them as they stand.

A program might force overlapping parts again and again, which could cost more than copying at
each binder. Credit is what may still be forced before lighten/4 gives up the root, Term.
*/

%!  open_closure(+Map, ?Abstraction, +Hint, -Name:atom, -Inner, -Body) is semidet.
%   As open_new/4. Map and Inner go with Abstraction and Body.

open_closure(Map, Abstraction, Hint, Name, Inner, Body) :-
    (   rooted(Map, Abstraction, Rooted),
        open_link(Rooted, Abstraction, Name, Inner, Body)
    ->  true
    ;   Inner = plain,
        force(Map, Abstraction, Forced),
        open_new(Forced, Hint, Name, Body)
    ).

% Rooted says the same as Map, and has a root. A small term is copied sooner than one is made.
rooted(Map, Term, Rooted) :-
    nonvar(Term),
    Term = _\_,
    (   compound(Map)
    ->  Rooted = Map
    ;   ( Map == ground ; \+ is_small(Term) )
    ->  Root = root(Index, Term, untouched),
        (   ( Map == ground ; ground(Term), acyclic_term(Term) )
        ->  new_index(Index),
            Rooted = Root
        ;   binder_tree(Term, Tree),
            Rooted = swapped(perm([], []), 0, Tree, Root)
        )
    ).

% Fails if Name is given, and may be in the closure.
open_link(Map, Abstraction, Name, Inner, Body) :-
    Abstraction = Binder\Body,
    (   var(Name)
    ->  name_for(Binder, Name, Moment)
    ;   must_be_name(Binder),
        ( Map = root(_, _, _) -> newest_name(Abstraction, Newest, _) ; arg(2, Map, Newest) ),
        made_since(Newest, Name),
        moment(Moment)
    ),
    (   Map = swapped(Permutation0, _, Tree0, Root)
    ->  open_in_tree(Tree0, Abstraction, Name, Tree),
        after_swap(Permutation0, Binder, Name, Permutation),
        Inner = swapped(Permutation, Name, Tree, Root)
    ;   Map = opened(_, _, _, Root, _)
    ->  Inner = opened(Binder, Name, Moment, Root, Map)
    ;   Inner = opened(Binder, Name, Moment, Map, ground)
    ).

is_small(Term) :-
    '$term_size'(Term, 100, _).

%!  open_closure_at(+Map, ?Abstraction, +Name:atom, -Inner, -Body) is semidet.
%   As open_at/3.

open_closure_at(Map, Abstraction, Name, Inner, Body) :-
    (   rooted(Map, Abstraction, Rooted),
        open_link(Rooted, Abstraction, Name, Inner, Body)
    ->  true
    ;   Inner = plain,
        force(Map, Abstraction, Forced),
        open_at(Forced, Name, Body)
    ).

%!  open_closure_binders(+Map, ?Abstraction, ?Names:list, -Inner, -Body) is semidet.
%!  bind_names(?Names:list, ?Body, -Abstraction) is semidet.
%!  substitute_opened(?Old, ?New, +Map, ?Term, -Result) is semidet.
%   The usual cases of alpha_open/3, alpha_bind/3 and alpha_subst/4. Each fails for any other.

open_closure_binders(Map, Abstraction, Names, Inner, Body) :-
    ( var(Names) ; is_list(Names) ),
    term_attvars(Names, []),
    rooted(Map, Abstraction, Rooted),
    !,
    Names \== [],
    open_links(Names, Rooted, Abstraction, Inner, Body).

open_links(Names, Map, Term, Inner, Body) :-
    (   nonvar(Term),
        Term = _\_,
        Names = [Name|Later]
    ->  open_link(Map, Term, Name, Next, Rest),
        open_links(Later, Next, Rest, Inner, Body)
    ;   Names = [],
        Inner-Body = Map-Term
    ).

bind_names([], Body, Abstraction) =>
    Abstraction = Body.
bind_names([Name|Names], Body, Abstraction), atom(Name) =>
    Abstraction = Name\Inner,
    bind_names(Names, Body, Inner).
bind_names(_, _, _) =>
    fail.

% The only name in the map is replaced wherever it occurs, so the copy is never made.
substitute_opened(Old, New, opened(Binder, Name, _, _, Outer), Term, Result) :-
    Outer == ground,
    compound(Old),
    compound_name_arguments(Old, Constructor, [Replaced]),
    Replaced == Name,
    ground(New),
    must_be_term(New),
    compound_name_arguments(Occurrence, Constructor, [Binder]),
    substitute_only([Occurrence], [New], Term, Result).

%!  force(+Map, ?Term, -Value) is det.

force(Map, Term, Value) :-
    (   atom(Map)
    ->  Value = Term
    ;   (   Map = swapped(Permutation, _, _, _)
        ->  image(Permutation, Term, Value)
        ;   apply_map(Map, Term, Value)
        ),
        ( compound(Term), \+ is_small(Term) -> arg(4, Map, Root), charge(Root, Term) ; true )
    ).

% Measuring costs more than copying, and most roots are forced at most once.
charge(Root, Forced) :-
    Root = root(_, Whole, Before),
    (   Before == untouched
    ->  Credit = unmeasured
    ;   ( Before == unmeasured -> '$term_size'(Whole, _, Left) ; Left = Before ),
        '$term_size'(Forced, _, Cost),
        Credit is max(0, Left-Cost)
    ),
    nb_setarg(3, Root, Credit).

%!  is_unmapped(+Map, +Atom:atom) is semidet.
%   Atom in the term of a closure stands for itself.

is_unmapped(Map, Atom) :-
    force(Map, Atom, Image),
    Image == Atom.

%!  binds_attributed(@Pattern, @Term) is semidet.
%   Term has an attributed variable where Pattern has more than a variable.

binds_attributed(Pattern, Term) :-
    nonvar(Pattern),
    (   attvar(Term)
    ->  true
    ;   compound(Pattern),
        compound(Term),
        compound_name_arity(Pattern, Name, Arity),
        compound_name_arity(Term, Name, Arity),
        arg(Index, Pattern, Part),
        arg(Index, Term, Argument),
        binds_attributed(Part, Argument)
    ->  true
    ).

%!  lighten(+Map0, ?Term0, -Map, -Term) is det.
%   The same closure, forced if its root is out of credit.

lighten(Map0, Term0, Map, Term) :-
    (   compound(Map0),
        arg(4, Map0, root(_, _, 0))
    ->  force(Map0, Term0, Term),
        Map = plain
    ;   Map-Term = Map0-Term0
    ).
