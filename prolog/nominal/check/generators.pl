:- module(nominal_check_generators,
          [ start_generators/4,         % +Code, +Roots, +Names, +Literals
            survey/2,                   % +Roots, -Survey
            survey_holes/2,             % +Survey, -Holes
            roots_size/2,               % +Roots, -Size
            tied_roots/2,               % +Term, -Roots
            own_leaves/2,               % +Roots, -Leaves
            names_have_one_sort/1,      % +Survey
            code/1,                     % -Code
            sort_kind/2,                % +Key, ?Kind
            is_name_hole/1,             % +Hole
            can_split/1,                % +Hole
            hole_holds/2,               % +Hole, +NameKey
            split/2,                    % +Hole, +Depth
            split_names/1,              % +Holes
            fill/2,                     % +Roots, +Depth
            fill/3,                     % :Wanted, +Roots, +Depth
            leaf/3,                     % +Type, +Slack, -Term
            generalise/2,               % +Survey, +Holes
            general_term/2              % +Term, -General
          ]).
:- use_module(library(apply)).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2, sub_var/2]).
:- use_module('../../nominal', [new_name/2]).
:- use_module('../base/core', [generated_name/3, term_atoms/2]).
:- use_module('../constraints/freshness', [own_fresh_names/2]).
:- use_module('../constraints/links', [variable_links/2]).
:- use_module('../constraints/waiting', [waiting_goals/2]).

:- set_prolog_flag(optimise, true).

/** <module> Instantiate the holes of a case, one constructor at a time

A case is a list of roots, Term-SortKey, whose variables are its holes. A
hole is split into the constructors that keep some root around it within the
depth, and always into its smallest ones.

A hole for a name is split into the names of the case and one new name. A
hole for an abstraction gets a new binder, which is private: no hole outside
its scope may use it. So each α-class comes once, up to a renaming of the free
names.
*/

:- meta_predicate fill(1, +, +).

%!  start_generators(+Code, +Roots, +Names, +Literals) is det.
%
%   Begin a case. Code holds its sort tables, Names lists name(Atom, SortKey)
%   for the names that the property and the program mention, and Literals are
%   the others of program_literals/4.

start_generators(Code, Roots, Names, Literals) :-
    b_setval(nominal_case, case(Code, Roots, Names)),
    b_setval(nominal_literals, Literals),
    b_setval(nominal_private, []).

%!  survey(+Roots, -Survey:list) is det.
%!  survey_holes(+Survey, -Holes:list) is det.
%!  roots_size(+Roots, -Size:nonneg) is det.
%
%   Survey has Size-Items for each root. Holes has hole(Variable, SortKey,
%   Binders) for each occurrence of a variable.

survey(Roots, Survey) :-
    b_getval(nominal_case, case(Code, _, _)),
    survey(Roots, Code, Survey).

survey([], _, []).
survey([Term-Key|Roots], Code, [Size-Items|Survey]) :-
    call(Code:Key, Term, [], 0, Size, Items, []),
    survey(Roots, Code, Survey).

survey_holes([], []).
survey_holes([_-Items|Survey], Holes) :-
    holes(Items, Holes, Rest),
    survey_holes(Survey, Rest).

holes([]) --> [].
holes([Item|Items]) -->
    (   { Item = hole(_, _, _) }
    ->  [Item]
    ;   []
    ),
    holes(Items).

roots_size(Roots, Size) :-
    survey(Roots, Survey),
    foldl(add_size, Survey, 0, Size).

add_size(Size-_, Sum0, Sum) :-
    Sum is Sum0 + Size.

%!  tied_roots(+Term, -Roots:list(pair)) is det.
%
%   Roots are the holes of the case, of known sort, that Term has or is constrained by.
%   A clause without sorts learns from them what its variables stand for.

tied_roots(Term, Roots) :-
    (   ground(Term)
    ->  Roots = []
    ;   b_getval(nominal_case, case(_, CaseRoots, _)),
        survey(CaseRoots, Survey),
        survey_holes(Survey, Holes),
        term_attvars(Term, Constrained),
        convlist(tied_root(Term-Constrained), Holes, Roots)
    ).

tied_root(Term, Hole, Variable-Key) :-
    Hole = hole(Variable, Key, _),
    can_split(Hole),
    once(sub_var(Variable, Term)).

%!  own_leaves(+Roots, -Leaves:list(pair)) is det.
%
%   An operand without a sort is taken for an integer. Leaves are those that the case
%   knows better, to be filled first.

own_leaves(Roots, Leaves) :-
    include(is_leaf_root, Roots, Operands),
    tied_roots(Operands, Tied),
    include(is_leaf_root, Tied, Leaves).

is_leaf_root(_-Key) :-
    sort_kind(Key, leaf(_)).

%!  names_have_one_sort(+Survey) is semidet.
%
%   A name that only a swap knows has no sort yet, so it may have been given
%   to a hole of one sort and have turned up later at another.

names_have_one_sort(Survey) :-
    foldl(names, Survey, Occurrences, []),
    sort(Occurrences, Uses),
    \+ nextto(name(Name, _), name(Name, _), Uses).

%!  code(-Code:atom) is det.
%!  sort_kind(+Key:atom, ?Kind) is semidet.
%
%   The sort tables of the case, and the kind that they give Key.

code(Code) :-
    b_getval(nominal_case, case(Code, _, _)).

sort_kind(Key, Kind) :-
    code(Code),
    once(Code:kind(Key, Kind)).

%!  is_name_hole(+Hole) is semidet.
%!  can_split(+Hole) is semidet.
%!  hole_holds(+Hole, +NameKey) is semidet.

is_name_hole(hole(_, Key, _)) :-
    sort_kind(Key, name).

can_split(hole(_, Key, _)) :-
    \+ sort_kind(Key, unknown).

hole_holds(hole(_, Key, _), NameKey) :-
    code(Code),
    once(Code:holds(Key, NameKey)).

%!  split(+Hole, +Depth) is nondet.
%
%   Bind Hole, a hole of the case, to each outermost shape it can have.

split(Hole, Depth) :-
    b_getval(nominal_case, case(_, Roots, _)),
    split(Hole, Roots, Depth).

split(Hole, Roots, Depth) :-
    b_getval(nominal_case, case(Code, CaseRoots, _)),
    Hole = hole(Variable, Key, Binders),
    sort_kind(Key, Kind),
    (   Kind == name
    ->  survey(Roots, Survey),
        case_names(Survey, Occurrences),
        list_to_set(Occurrences, Names),
        (   old_or_new_name(Hole, Names, _)
        ;   hidden_name(Variable, Names, Name),
            Variable = Name,
            survey(Roots, Swapped),
            names_have_one_sort(Swapped)
        )
    ;   Kind == abs
    ->  private_binder(Variable)
    ;   Kind = leaf(Type)
    ->  slack(Variable, CaseRoots, Depth, Slack),
        leaf(Type, Slack, Term),
        Variable = Term
    ;   slack(Variable, Roots, Depth, Slack),
        Code:shape(Key, Term, Extra, Parts, _),
        Extra =< Slack,
        (   var(Term)
        ->  Parts = [_-BodyKey],
            split(hole(Variable, BodyKey, Binders), Roots, Depth)
        ;   Term = \(_, _)
        ->  private_binder(Variable)
        ;   Variable = Term
        )
    ).

private_binder(Variable) :-
    new_name(a, Binder),
    b_getval(nominal_private, Private),
    b_setval(nominal_private, [Binder|Private]),
    Variable = \(Binder, _).

% An atom that only may be a name comes last: a counterexample is clearer without.
old_or_new_name(hole(Variable, Key, Binders), Names0, Names) :-
    b_getval(nominal_literals, Literals),
    (   member(name(Name, Key), Names0),
        in_scope(Name, Binders),
        \+ memberchk(name(Name), Literals),
        Names = Names0
    ;   new_name(a, Name),
        append(Names0, [name(Name, Key)], Names)
    ;   member(name(Name), Literals),
        Names = Names0
    ),
    Variable = Name.

%!  split_names(+Holes:list) is nondet.
%
%   Split the first of Holes, which are holes for names. Those that freshness
%   goals hold apart have few choices, and are split in the same step, unless
%   binding one could bring new names into the case.

split_names([First|Others]) :-
    include(is_held_apart, Others, Apart),
    b_getval(nominal_case, case(_, Roots, _)),
    (   Apart \== [],
        term_attvars([First|Apart], Constrained),
        maplist(only_fresh, Constrained)
    ->  survey(Roots, Survey),
        case_names(Survey, Occurrences),
        list_to_set(Occurrences, Names),
        foldl(name_if_open, [First|Apart], Names, _)
    ;   split(First, Roots, 0)
    ).

is_held_apart(hole(Variable, _, _)) :-
    waiting_goals(Variable, [_|_]).

only_fresh(Variable) :-
    variable_links(Variable, []),
    waiting_goals(Variable, Goals),
    forall(member(Goal, Goals), ( Goal = _:'#'(_, Term), var(Term) )).

name_if_open(Hole, Names0, Names) :-
    (   arg(1, Hole, Variable),
        var(Variable)
    ->  old_or_new_name(Hole, Names0, Names)
    ;   Names = Names0
    ).

% A swap that waits on the hole may need it to be a name that no term shows.
hidden_name(Variable, Names, Name) :-
    term_attvars(Variable, Constrained),
    foldl(swaps, Constrained, Swaps, []),
    term_atoms(Swaps, Atoms0),
    list_to_set(Atoms0, Atoms),
    member(Name, Atoms),
    generated_name(Name, _, _),
    \+ memberchk(name(Name, _), Names).

swaps(Variable) -->
    { variable_links(Variable, Links),
      waiting_goals(Variable, Goals)
    },
    [Links, Goals].

% Constraints may tie a hole to renamed copies in other roots, so those are
% found by binding it. Where the hole has no sort, it would never add to the size.
slack(Variable, Roots, Depth, Slack) :-
    survey(Roots, Survey),
    findall(Size,
            ( catch(Variable = '$hole'(_, _), error(_, _), fail),
              member(Size-Items, Survey),
              once(( member(hole(Bound, Key, _), Items), nonvar(Bound), Key \== unsorted ))
            ;   member(Size-Items, Survey),
              once(( member(hole(Same, Key, _), Items), Same == Variable, Key \== unsorted ))
            ),
            Sizes),
    min_list([Depth|Sizes], Smallest),
    Slack is Depth - Smallest.

%!  leaf(+Type, +Slack:integer, -Term) is multi.
%
%   The values that are tried for the sort leaf(Type), smallest first.

leaf(integer, Slack, Integer) :-
    leaf(nonneg, Slack, Natural),
    (   Integer = Natural
    ;   Natural > 0,
        Integer is -Natural
    ).
leaf(nonneg, Slack, Natural) :-
    Most is max(1, Slack),
    between(0, Most, Natural).
leaf(number, Slack, Integer) :-
    leaf(integer, Slack, Integer).
leaf(float, Slack, Float) :-
    leaf(integer, Slack, Integer),
    Float is Integer / 2.0.
leaf(atom, _, Atom) :-
    with_literals(atom, [a, b], Atom).
leaf(string, _, String) :-
    with_literals(string, ["a", "b"], String).

with_literals(Type, Usual, Term) :-
    b_getval(nominal_literals, Literals),
    (   member(Term, Usual)
    ;   member(Term, Literals),
        is_of_type(Type, Term),
        \+ memberchk(Term, Usual)
    ).

% With repeats, and in order of occurrence: the standard order of new names
% varies from run to run.
case_names(Survey, Names) :-
    b_getval(nominal_case, case(_, _, Fixed)),
    foldl(names, Survey, Found, []),
    append(Fixed, Found, Names).

names(_-Items) -->
    item_names(Items).

item_names([]) --> [].
item_names([Item|Items]) -->
    (   { Item = name(_, _) }
    ->  [Item]
    ;   []
    ),
    item_names(Items).

in_scope(Name, Binders) :-
    b_getval(nominal_private, Private),
    (   memberchk(Name, Private)
    ->  once(( member(Binder, Binders), Binder == Name ))
    ;   true
    ).

%!  fill(+Roots, +Depth) is nondet.
%!  fill(:Wanted, +Roots, +Depth) is nondet.
%
%   Split the holes of Roots, which need not be roots of the case, until
%   only holes of unknown sort are left, or none that is Wanted.

fill(Roots, Depth) :-
    fill(can_split, Roots, Depth).

fill(Wanted, Roots, Depth) :-
    survey(Roots, Survey),
    survey_holes(Survey, Holes),
    (   member(Hole, Holes),
        call(Wanted, Hole)
    ->  b_getval(nominal_case, case(_, CaseRoots, _)),
        append(Roots, CaseRoots, AllRoots),
        split(Hole, AllRoots, Depth),
        fill(Wanted, Roots, Depth)
    ;   true
    ).

%!  generalise(+Survey, +Holes) is semidet.
%
%   Bind each of Survey's Holes to a term that stands for all its instances:
%   '$hole'(Number, Names), Names being those that may be free in it. That
%   term equals only itself, is fresh for just the other names, and swaps as
%   its instances do. So what a pure program proves of it holds of them all.
%   Constraints may be dropped on the way, which only adds instances.

generalise(Survey, Holes) :-
    b_getval(nominal_case, case(Code, Roots, _)),
    include(is_linked, Holes, Linked),
    (   Linked == []
    ->  Next = 0
    ;   term_attvars(Linked, Constrained),
        maplist(loosen, Constrained, Kinds),
        (   memberchk(unknown, Kinds)
        ->  maplist(unlink, Constrained),
            Next = 0
        ;   survey(Roots, Whole),       % a link may swap names that occur only outside Survey
            generalise(Linked, Code, Whole, _, 0, Next)
        )
    ),
    generalise(Holes, Code, Survey, _, Next, _).

is_linked(hole(Variable, _, _)) :-
    variable_links(Variable, [_|_]).

% What waits for a name would refuse the general term. A swap of a name variable may move
% any name, not only those that the general term lists.
loosen(Variable, Kind) :-
    del_attr(Variable, nominal_waiting),
    variable_links(Variable, Links),
    ( memberchk(link(_, unknown(_), _), Links) -> Kind = unknown ; Kind = known ).

unlink(Variable) :-
    del_attr(Variable, nominal_links).

generalise([], _, _, _, Number, Number).
generalise([hole(Variable, Key, Binders)|Holes], Code, Survey, Names, Number0, Number) :-
    (   nonvar(Variable)
    ->  true
    ;   (   Key \== unsorted,
            \+ Code:holds(Key, _)
        ->  Possible = []
        ;   (   var(Names)
            ->  case_names(Survey, Occurrences),
                sort(Occurrences, Names)
            ;   true
            ),
            own_fresh_names(Variable, Fresh),
            possible_names(Names, Code, Key, Binders, Fresh, Possible)
        ),
        bind_general(Variable, Number0, Possible)
    ),
    Number1 is Number0 + 1,
    generalise(Holes, Code, Survey, Names, Number1, Number).

possible_names([], _, _, _, _, []).
possible_names([name(Name, NameKey)|Names], Code, Key, Binders, Fresh, Possible0) :-
    (   \+ memberchk(Name, Fresh),
        ( Code:holds(Key, NameKey) -> true ; Key == unsorted ),
        in_scope(Name, Binders)
    ->  Possible0 = [Name|Possible]
    ;   Possible0 = Possible
    ),
    possible_names(Names, Code, Key, Binders, Fresh, Possible).

% Through its links a variable may be fresh for more names than it was told.
bind_general(Variable, Number, Possible) :-
    (   variable_links(Variable, [])
    ->  del_attrs(Variable),
        Variable = '$hole'(Number, Possible)
    ;   Variable = '$hole'(Number, Possible)
    ->  true
    ;   include(admits(Variable), Possible, Free),
        Variable = '$hole'(Number, Free)
    ).

admits(Variable, Name) :-
    \+ Variable \= '$hole'(_, [Name]).

%!  general_term(+Term, -General) is nondet.
%
%   General is a part of Term that stands for all the instances of a hole.

general_term(Term, General) :-
    sub_term(General, Term),
    compound(General),
    General = '$hole'(_, _).
