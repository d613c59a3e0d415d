:- module(nominal_check_ground_terms,
          [ sites/3,                    % +Roots, -Sites, -Free
            replaced/4,                 % +Path, +Term0, +New, -Term
            fill_sized/3,               % +Roots, +Size0, -Size
            sized_term//2,              % +Scope, +Root
            can_grow/1,                 % +Root
            one_of/2,                   % ?Element, +List
            random_style/1,             % -Style
            favoured/2,                 % +Style, +Number
            fill_random/3,              % +Style, +Size, +Roots
            random_term//4,             % +Style, +Scope, +Size, +Root
            random_shares/3,            % +Size, +Items, -Shares
            transplant//5               % +Style, +Scope, +Key, +Term0, -Term
          ]).
:- use_module(library(apply)).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists)).
:- use_module('../../nominal', [new_name/2]).
:- use_module(generators).
:- use_module(lane).

:- set_prolog_flag(optimise, true).

/** <module> Fill the holes of a case with whole terms, by size or at random

The sort tables and the rules are those of split/2: a binder is new, and a name is
bound around its place, free in the case, or new. A scope lists name(Atom, SortKey)
for the binders around a place, and Free does so for the free names.
*/

%!  sites(+Roots, -Sites:list, -Free:list) is det.
%
%   Sites has site(Term, SortKey, Scope, Path) for each subterm but the known
%   binders, outermost first. Path leads to it from the compound of the roots'
%   terms, and lists the last argument position first.

sites(Roots, Sites, Free) :-
    b_getval(nominal_case, case(Code, _, Known)),
    phrase(part_sites(Roots, 1, Code, [], []), Sites),
    exclude(only_may_be_name, Known, Names),
    foldl(free_name(Code), Sites, Names, Free).

only_may_be_name(name(Atom, _)) :-
    b_getval(nominal_literals, Literals),
    memberchk(name(Atom), Literals).

part_sites([], _, _, _, _) --> [].
part_sites([Term-Key|Parts], Position, Code, Scope, Path) -->
    [site(Term, Key, Scope, [Position|Path])],
    (   { nonvar(Term), parts(Code, Term-Key, Inner, _) }
    ->  (   { Inner = [Same-_], Same == Term }
        ->  part_sites(Inner, Position, Code, Scope, Path)
        ;   { Term = \(Binder, _), Inner = [_-NameKey, Body] }
        ->  ( { var(Binder) } -> [site(Binder, NameKey, Scope, [1, Position|Path])] ; [] ),
            part_sites([Body], 2, Code, [name(Binder, NameKey)|Scope], [Position|Path])
        ;   part_sites(Inner, 1, Code, Scope, [Position|Path])
        )
    ;   []
    ),
    { Next is Position + 1 },
    part_sites(Parts, Next, Code, Scope, Path).

parts(Code, Term-Key, Parts, Number) :-
    Code:shape(Key, Term, _, Parts, Number),
    \+ ( Term = \(_, _), Parts = [_] ),
    !.

free_name(Code, site(Term, Key, Scope, _), Free0, Free) :-
    (   atom(Term),
        Code:kind(Key, name),
        \+ ( member(name(Binder, _), Scope), Binder == Term ),
        \+ memberchk(name(Term, _), Free0)
    ->  Free = [name(Term, Key)|Free0]
    ;   Free = Free0
    ).

%!  replaced(+Path, +Term0, +New, -Term) is semidet.

replaced(Path, Term0, New, Term) :-
    reverse(Path, Positions),
    replaced_at(Positions, Term0, New, Term).

replaced_at([], _, New, New).
replaced_at([Position|Positions], Term0, New, Term) :-
    compound_name_arguments(Term0, Name, Arguments0),
    nth1(Position, Arguments0, Old, Others),
    replaced_at(Positions, Old, New, Argument),
    nth1(Position, Arguments, Argument, Others),
    compound_name_arguments(Term, Name, Arguments).

% The holes of Roots, and the free names of the whole case.
holes(Roots, Holes, Free) :-
    b_getval(nominal_case, case(_, CaseRoots, _)),
    sites(Roots, Sites, _),
    include(is_open, Sites, Holes),
    Holes \== [],
    sites(CaseRoots, _, Free).

is_open(site(Term, _, _, _)) :-
    var(Term).

%!  fill_sized(+Roots, +Size0:nonneg, -Size:nonneg) is nondet.
%!  sized_term(+Scope, +Root)// is nondet.
%
%   Make Roots ground in every way, each alpha-class once. A constructor takes
%   from Size0 what it adds to the smallest term. The state is Size-Free. Lanes
%   part ways when little of the size is left.

fill_sized(Roots, Size0, Size) :-
    (   ground(Roots)
    ->  Size = Size0
    ;   holes(Roots, Holes, Free)
    ->  foldl(sized_hole, Holes, Size0-Free, Size1-_),
        fill_sized(Roots, Size1, Size)
    ;   undecided(no_generator),
        fail
    ).

sized_hole(site(Hole, Key, Scope, _)) -->
    (   { var(Hole) }
    ->  sized_term(Scope, Term-Key),
        { Hole = Term }
    ;   []
    ).

sized_term(Scope, Term-Key, Size0-Free0, State) :-
    code(Code),
    sort_kind(Key, Kind),
    (   Kind == name
    ->  (   ( member(name(Term, Key), Scope) ; member(name(Term, Key), Free0) ),
            State = Size0-Free0
        ;   ( new_name(a, Term) ; unused_literal(Free0, Term) ),
            State = Size0-[name(Term, Key)|Free0]
        )
    ;   Kind = leaf(Type)
    ->  set_tally(truncated, true),
        leaf(Type, Size0 + 1, Term),
        ( number(Term) -> Size is Size0 - max(0, ceiling(abs(Term)) - 1) ; Size = Size0 ),
        State = Size-Free0
    ;   Kind == unknown
    ->  undecided(no_generator),
        fail
    ;   Code:shape(Key, Term, Extra, Parts0, _),
        ( Extra =< Size0 -> true ; !, set_tally(truncated, true), fail ),
        Size is Size0 - Extra,
        ( Size < 3 -> claim ; true ),
        new_binder(Term, Parts0, Parts, Scope, Inner),
        foldl(sized_term(Inner), Parts, Size-Free0, State)
    ).

unused_literal(Free, Atom) :-
    b_getval(nominal_literals, Literals),
    member(name(Atom), Literals),
    \+ memberchk(name(Atom, _), Free).

new_binder(Term, Parts0, Parts, Scope, Inner) :-
    (   nonvar(Term),
        Term = \(Binder, _)
    ->  Parts0 = [_-Key|Parts],
        new_name(a, Binder),
        Inner = [name(Binder, Key)|Scope]
    ;   Parts = Parts0,
        Inner = Scope
    ).

%!  one_of(?Element, +List) is semidet.
%
%   As random_member/2, without its checks.

one_of(Element, List) :-
    Elements =.. [elements|List],
    functor(Elements, _, Count),
    Count > 0,
    Nth is 1 + truncate(Count * random_float),
    arg(Nth, Elements, Element).

%!  random_style(-Style) is det.
%!  favoured(+Style, +Number:nonneg) is semidet.
%
%   Style is style(Mask, Openness): the constructors and clauses that one case
%   favours, and how likely a name is to be new. A bug that needs the same few
%   features several times shows much sooner so than with all of them at once.

random_style(style(Mask, Openness)) :-
    Mask is random(1 << 53) \/ random(1 << 53) /\ random(1 << 53),
    one_of(Openness, [0, 0, 0, 0, 0, 0, 0.1, 0.4]).

favoured(style(Mask, _), Number) :-
    Mask >> (Number mod 53) /\ 1 =:= 1.

%!  fill_random(+Style, +Size:nonneg, +Roots) is semidet.
%!  random_term(+Style, +Scope, +Size:integer, +Root)// is det.
%
%   Make Roots ground, with about Size constructors that are no leaves. The state
%   is Free.

fill_random(Style, Size, Roots) :-
    (   ground(Roots)
    ->  true
    ;   holes(Roots, Holes, Free),
        random_shares(Size, Holes, Sizes),
        foldl(random_hole(Style), Holes, Sizes, Free, _),
        fill_random(Style, 0, Roots)
    ).

% Constraints may refuse a term, and are least likely to if its names are new.
random_hole(style(Mask, Usual), site(Hole, Key, Scope, _), Size, Free0, Free) :-
    (   nonvar(Hole)
    ->  Free = Free0
    ;   member(Openness, [Usual, Usual, Usual, 1]),
        random_term(style(Mask, Openness), Scope, Size, Term-Key, Free0, Free),
        Hole = Term
    ->  true
    ).

random_term(Style, Scope, Size, Term-Key, Free0, Free) :-
    code(Code),
    sort_kind(Key, Kind),
    (   ( Kind == name ; Kind == unknown )
    ->  random_name(Style, Scope, Key, Term, Free0, Free)
    ;   Kind = leaf(Type)
    ->  random_leaf(Type, Size, Term),
        Free = Free0
    ;   shapes_to_try(Code, Key, Size, Style, Scope-Free0, Numbers),
        once(( between(1, 3, Try),
               one_of(Number, Numbers),
               ( Try =:= 3 ; favoured(Style, Number) )
             )),
        once(Code:shape(_, Term, _, Parts0, Number)),
        new_binder(Term, Parts0, Parts, Scope, Inner),
        ( ( Kind == abs ; var(Term) ) -> Rest = Size ; Rest is Size - 1 ),
        partition(can_grow, Parts, Growing, Bounded),
        foldl(random_term(Style, Inner, Size), Bounded, Free0, Free1),
        random_shares(Rest, Growing, Sizes),
        foldl(random_term(Style, Inner), Sizes, Growing, Free1, Free)
    ).

%!  can_grow(+Root:pair) is semidet.
%
%   The sort of Root has terms of any size.

can_grow(_-Key) :-
    code(Code),
    Code:choices(Key, _, [_|_]).

% Variables are the likeliest leaves. Where every leaf needs a name that is not in scope,
% a binder may supply it.
shapes_to_try(Code, Key, Size, style(_, Openness), Names, Numbers) :-
    Code:choices(Key, Leaves, Branches),
    (   Size > 0,
        Branches \== []
    ->  Numbers = Branches
    ;   exclude(lacks_name(Code, Openness, Names), Leaves, Usable),
        Usable \== []
    ->  (   random_float < 0.4,
            include(has_part(Code, name), Usable, Numbers),
            Numbers \== []
        ->  true
        ;   Numbers = Usable
        )
    ;   Size > -3,
        include(has_part(Code, abs), Branches, Numbers),
        Numbers \== []
    ->  true
    ;   findall(Number, Code:shape(Key, _, 0, _, Number), Numbers)
    ).

lacks_name(Code, 0, Scope-Free, Number) :-
    Code:shape(_, _, _, Parts, Number),
    member(_-Key, Parts),
    Code:kind(Key, name),
    \+ memberchk(name(_, Key), Scope),
    \+ memberchk(name(_, Key), Free).

has_part(Code, Kind, Number) :-
    Code:shape(_, _, _, Parts, Number),
    member(_-Key, Parts),
    Code:kind(Key, Kind).

random_name(style(_, Openness), Scope, Key, Name, Free0, Free) :-
    findall(Old, ( member(name(Old, Key), Scope) ; member(name(Old, Key), Free0) ), Olds),
    (   random_float >= Openness,
        one_of(Name, Olds)
    ->  Free = Free0
    ;   findall(Atom, ( Openness > 0, unused_literal(Free0, Atom) ), Atoms),
        ( random(3) =:= 0, one_of(Name, Atoms) -> true ; new_name(a, Name) ),
        Free = [name(Name, Key)|Free0]
    ).

% A number of the program is often a boundary, so its neighbours come too.
random_leaf(Type, Size, Term) :-
    b_getval(nominal_literals, Literals),
    (   random(4) =:= 0,
        include(is_of_type(Type), [c, d, "", "c", "d"|Literals], Fitting),
        one_of(Literal, Fitting),
        ( number(Literal) -> Term is Literal + random(3) - 1 ; Term = Literal ),
        is_of_type(Type, Term)
    ->  true
    ;   Slack is random(max(1, Size) + 1) << (random(8) // 7 * random(6)),
        findall(Leaf, leaf(Type, Slack, Leaf), Leaves),
        one_of(Term, Leaves)
    ).

%!  random_shares(+Size:integer, +Items:list, -Shares:list(integer)) is det.
%
%   Divide Size among Items. Each gets all of a debt.

random_shares(_, [], []).
random_shares(Size, [_|Items], [Share|Shares]) :-
    (   ( Items == [] ; Size =< 0 )
    ->  Share-Rest = Size-Size
    ;   length(Items, Others),
        Share is floor((Size + 1) * (1 - random_float ** (1/Others))),
        Rest is Size - Share
    ),
    random_shares(Rest, Items, Shares).

%!  transplant(+Style, +Scope, +Key, +Term0, -Term)// is det.
%
%   Term is the ground Term0 with new binders, and a random name for each that
%   would be out of scope. The state is Free.

transplant(Style, Scope, Key, Term0, Term) -->
    copied(Style, Scope, [], Term0-Key, Term-Key).

copied(Style, Scope, Renamed, Term0-Key, Term-Key, Free0, Free) :-
    code(Code),
    (   Code:kind(Key, name)
    ->  (   (   memberchk(Term0-Term, Renamed)
            ;   ( memberchk(name(Term0, Key), Scope) ; memberchk(name(Term0, Key), Free0) ),
                Term = Term0
            )
        ->  Free = Free0
        ;   random_name(Style, Scope, Key, Term, Free0, Free)
        )
    ;   parts(Code, Term0-Key, Parts0, Number)
    ->  once(Code:shape(_, Term, _, Parts1, Number)),
        new_binder(Term, Parts1, Parts, Scope, Inner),
        (   Term0-Term = \(Old, _)-(\(New, _))
        ->  Parts0 = [_|Olds],
            foldl(copied(Style, Inner, [Old-New|Renamed]), Olds, Parts, Free0, Free)
        ;   foldl(copied(Style, Scope, Renamed), Parts0, Parts, Free0, Free)
        )
    ;   Term = Term0,
        Free = Free0
    ).
