:- module(nominal_closures,
          [ open_closure/6,
            open_closure_at/5,
            open_closure_binders/5,
            bind_names/3,
            substitute_opened/5,
            force/3,
            is_unmapped/2,
            lighten/4,
            is_small/1
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [apply_map/3, made_since/2, moment/1, must_be_term/1, name_for/3,
                               new_index/1, newest_name/3, substitute_only/4]).
:- use_module(solver, [open_at/3, open_new/4]).
:- use_module(waiting, [must_be_name/1]).

/** <module> Opening binders without copying

Specialised clauses pass the body of an abstraction as a closure: the body as it was, and a
map from the binders that were opened above it to their new names.

    Map  ::= plain                                  nothing is to be renamed
           | ground                                 nor has the term a variable or a cycle
           | opened(Binder, Name, Moment, Root, Map)
    Root ::= root(Index, Term, Credit)

Under opened/5 the term is ground and acyclic, and each Name is newer than all in the term and
in the rest of the map. So opening can neither fail nor leave a constraint, and the closure
stands for exactly the copy that opening each binder in turn would have made. To force it is to
make that copy. The compiler writes the commonest cases in line; c/ops/closure.c does the lookups.

A program might force overlapping parts again and again, which could cost more than copying at
each binder. Credit is what may still be forced before lighten/4 gives up the root, Term.
*/

%!  open_closure(+Map, ?Abstraction, +Hint, -Name:atom, -Inner, -Body) is semidet.
%   As open_new/4. Map and Inner go with Abstraction and Body.

open_closure(Map, Abstraction, Hint, Name, Inner, Body) :-
    (   root(Map, Abstraction, Root)
    ->  Abstraction = Binder\Body,
        name_for(Binder, Name, Moment),
        Inner = opened(Binder, Name, Moment, Root, Map)
    ;   Inner = plain,
        open_new(Abstraction, Hint, Name, Body)
    ).

% A small term is copied sooner than a root is made.
root(opened(_, _, _, Root, _), _, Root).
root(ground, Term, root(Index, Term, unknown)) :-
    new_index(Index).
root(plain, Term, Root) :-
    nonvar(Term),
    Term = _\_,
    \+ is_small(Term),
    ground(Term),
    acyclic_term(Term),
    root(ground, Term, Root).

%!  is_small(@Term) is semidet.

:- dynamic small/1.                     % in cells; the tests lower it

small(100).

is_small(Term) :-
    small(Cells),
    '$term_size'(Term, Cells, _).

%!  open_closure_at(+Map, ?Abstraction, +Name:atom, -Inner, -Body) is semidet.
%   As open_at/3.

open_closure_at(Map, Abstraction, Name, Inner, Body) :-
    (   root(Map, Abstraction, Root),
        open_link(Root, Map, Abstraction, Name, Inner, Body)
    ->  true
    ;   Inner = plain,
        force(Map, Abstraction, Forced),
        open_at(Forced, Name, Body)
    ).

% Fails if Name is given, and may be in the closure.
open_link(Root, Map, Binder\Body, Name, opened(Binder, Name, Moment, Root, Map), Body) :-
    (   var(Name)
    ->  name_for(Binder, Name, Moment)
    ;   must_be_name(Binder),
        ( Map = opened(_, Newest, _, _, _) -> true ; newest_name(Body, Newest, _) ),
        made_since(Newest, Name),
        Binder \== Name,
        moment(Moment)
    ).

%!  open_closure_binders(+Map, ?Abstraction, ?Names:list, -Inner, -Body) is semidet.
%!  bind_names(?Names:list, ?Body, -Abstraction) is semidet.
%!  substitute_opened(?Old, ?New, +Map, ?Term, -Result) is semidet.
%   The usual cases of alpha_open/3, alpha_bind/3 and alpha_subst/4. Each fails for any other.

open_closure_binders(Map, Abstraction, Names, Inner, Body) :-
    ( var(Names) ; is_list(Names) ),
    term_attvars(Names, []),
    root(Map, Abstraction, Root),
    !,
    open_links(Names, Root, Map, Abstraction, Inner, Body).

open_links(Names, Root, Map, Term, Inner, Body) :-
    (   Term = _\_,
        Names = [Name|Later]
    ->  open_link(Root, Map, Term, Name, Next, Rest),
        open_links(Later, Root, Next, Rest, Inner, Body)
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
    atom(Outer),
    compound(Old),
    compound_name_arguments(Old, Constructor, [Replaced]),
    Replaced == Name,
    ground(New),
    must_be_term(New),
    compound_name_arguments(Occurrence, Constructor, [Binder]),
    substitute_only([Occurrence], [New], Term, Result).

%!  force(+Map, ?Term, -Value) is det.

force(Map, Term, Value) :-
    (   Map = opened(_, _, _, Root, _)
    ->  apply_map(Map, Term, Value),
        ( compound(Term), \+ is_small(Term) -> charge(Root, Term) ; true )
    ;   Value = Term
    ).

charge(Root, Forced) :-
    Root = root(_, Whole, Credit0),
    (   Credit0 == unknown
    ->  '$term_size'(Whole, _, Size),
        Before is 2*Size
    ;   Before = Credit0
    ),
    '$term_size'(Forced, _, Cost),
    Credit is max(0, Before-Cost),
    nb_setarg(3, Root, Credit).

%!  is_unmapped(+Map, +Atom:atom) is semidet.
%   Atom in the term of a closure stands for itself.

is_unmapped(Map, Atom) :-
    (   compound(Map)
    ->  apply_map(Map, Atom, Atom)
    ;   true
    ).

%!  lighten(+Map0, ?Term0, -Map, -Term) is det.
%   The same closure, forced if its root is out of credit.

lighten(Map0, Term0, Map, Term) :-
    (   Map0 = opened(_, _, _, root(_, _, 0), _)
    ->  apply_map(Map0, Term0, Term),
        Map = ground
    ;   Map-Term = Map0-Term0
    ).
