:- module(nominal_check_sort_tables,
          [ start_sort_tables/1,        % +Code
            sort_key/3                  % +Code, +Sort, -Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../sorts/freshness').
:- use_module('../sorts/signature').

/** <module> Compile what generators need to know about sorts

Each ground sort gets a key, an atom, and these clauses in the module Code:

  - kind(Key, Kind): `name`, `abs`, leaf(Type), `data` or `unknown`
  - shape(Key, Skeleton, Extra, Parts, Number): a constructor, and how much
    larger than the smallest term of the sort its smallest term is; smallest
    first. Parts has Variable-Key for its arguments. The sort `[N]\S` has the
    constructor `\`, and a Skeleton that is a variable: its own part, of sort S.
  - choices(Key, Leaves, Branches): the Numbers of the constructors whose terms
    have a bounded size, and of the others, once more for each argument of the
    same sort: an application should come more often than an abstraction
  - holds(Key, NameKey): a term may have free names of that sort
  - Key(+Term, +Binders, +Size0, -Size)//: lists name(Atom, NameKey) for the
    names in Term and hole(Variable, Key, Binders) for its variables

Size counts constructors, except tuples and the members of an enumeration. A
hole counts as the smallest term that fits it.
*/

%!  start_sort_tables(+Code) is det.

start_sort_tables(Code) :-
    dynamic([Code:sort/3, Code:kind/2, Code:shape/5, Code:choices/3, Code:holds/2]),
    assertz(Code:kind(unsorted, unknown)).

%!  sort_key(+Code, +Sort, -Key:atom) is det.
%
%   Compile Sort and the sorts it uses, if that is still to do. Nothing can
%   be generated where Sort has a variable or a parameter.

sort_key(Code, Sort0, Key) :-
    copy_term(Sort0, Sort),
    term_variables(Sort, Unknown),
    maplist(=(any), Unknown),
    phrase(register(Code, Sort, Key), New),
    smallest_sizes(Code, New),
    maplist(compile_sort(Code), New),
    forall(member(Added-_-_, New), compile_choices(Code, Added)).

% Lists Key-Sort-Constructors for the sorts that are new. Code:sort/3 has
% the size of each sort's smallest term, `inf` while none is known.
register(Code, Sort, Key) -->
    (   { Code:sort(Sort, Key, _) }
    ->  []
    ;   { term_size(Sort, Cells), Cells > 200 } % a nested sort never closes
    ->  register(Code, any, Key)
    ;   { predicate_property(Code:sort(_, _, _), number_of_clauses(Number)),
          atom_concat(sort_, Number, Key),
          assertz(Code:sort(Sort, Key, inf)),
          findall(Constructor, constructor(Sort, Constructor), Constructors0)
        },
        [Key-Sort-Constructors],
        foldl(register_constructor(Code), Constructors0, Constructors)
    ).

register_constructor(Code, Skeleton-Cost-Sorts, Skeleton-Cost-Keys) -->
    foldl(register(Code), Sorts, Keys).

constructor(abs(Binder, Body), \(_, _)-0-[Binder, Body]).
constructor(binders(Binder, Body), \(_, _)-1-[Binder, binders(Binder, Body)]).
constructor(binders(_, Body), _-0-[Body]).
constructor(Sort, Skeleton-Cost-Sorts) :-
    Sort = data(Name, _),
    (   (   Name = system:Builtin, Builtin \== list
        ;   forall(constructor_sorts(Sort, Other, _), atomic(Other))
        )
    ->  Cost = 0
    ;   Cost = 1
    ),
    constructor_sorts(Sort, Skeleton, Sorts),
    term_variables(Sorts, Hidden),
    maplist(=(leaf(integer)), Hidden).

smallest_sizes(Code, New) :-
    (   member(Key-Sort-Constructors, New),
        (   \+ memberchk(Sort, [data(_, _), abs(_, _), binders(_, _)])
        ->  Size = 0
        ;   member(Constructor, Constructors),
            constructor_size(Code, Constructor, Size)
        ),
        Code:sort(_, Key, Old),
        ( Old == inf -> true ; Size < Old )
    ->  retract(Code:sort(Sort, Key, Old)),
        assertz(Code:sort(Sort, Key, Size)),
        smallest_sizes(Code, New)
    ;   true
    ).

constructor_size(Code, _-Cost-Keys, Size) :-
    maplist(smallest(Code), Keys, Sizes),
    sum_list([Cost|Sizes], Size).

smallest(Code, Key, Size) :-
    Code:sort(_, Key, Size),
    Size \== inf.

compile_sort(Code, Key-Sort-Constructors) :-
    (   smallest(Code, Key, Smallest)
    ->  kind(Sort, Kind)
    ;   Smallest = 0,                   % no finite term has this sort
        Kind = data
    ),
    assertz(Code:kind(Key, Kind)),
    compile_shapes(Code, Key, Smallest, Constructors),
    forall(( Code:sort(name(Name), NameKey, _), may_hold_name(Sort, name(Name)) ),
           assertz(Code:holds(Key, NameKey))),
    forall(survey_clause(Key, Kind, Smallest, Constructors, Clause),
           assertz(Code:Clause)).

kind(name(_), Kind) => Kind = name.
kind(abs(_, _), Kind) => Kind = abs.
kind(leaf(Type), Kind) => Kind = leaf(Type).
kind(data(_, _), Kind) => Kind = data.
kind(binders(_, _), Kind) => Kind = data.
kind(_, Kind) => Kind = unknown.

compile_shapes(Code, Key, Smallest, Constructors) :-
    findall(Extra-Constructor,
            ( member(Constructor, Constructors),
              constructor_size(Code, Constructor, Size),
              Extra is Size - Smallest
            ),
            Pairs),
    keysort(Pairs, Sorted),
    forall(member(Extra-(Skeleton-_-Keys), Sorted),
           (   arguments(Skeleton, Arguments),
               pairs_keys_values(Parts, Arguments, Keys),
               predicate_property(Code:shape(_, _, _, _, _), number_of_clauses(Number)),
               assertz(Code:shape(Key, Skeleton, Extra, Parts, Number))
           )).

arguments(Skeleton, Arguments) :-
    ( var(Skeleton) -> Arguments = [Skeleton] ; Skeleton =.. [_|Arguments] ).

compile_choices(Code, Key) :-
    findall(Number, Code:shape(Key, _, _, _, Number), Numbers),
    partition(leads_to_cycle(Code, [], Key), Numbers, Growing, Leaves),
    findall(Number,
            ( member(Number, Growing),
              Code:shape(Key, _, _, Parts, Number),
              member(_-Key, [_-Key|Parts])
            ),
            Branches),
    assertz(Code:choices(Key, Leaves, Branches)).

leads_to_cycle(Code, Path, Key, Number) :-
    Code:shape(Key, _, _, Parts, Number),
    member(_-Part, Parts),
    (   memberchk(Part, [Key|Path])
    ->  true
    ;   Code:choices(Part, _, Branches)
    ->  Branches \== []
    ;   leads_to_cycle(Code, [Key|Path], Part, _)
    ).

survey_clause(Key, Kind, Smallest, Constructors, (Head :- Body)) :-
    Head =.. [Key, Term, Binders, Size0, Size, Items0, Items],
    (   Body = ( var(Term), !,
                 Size is Size0 + Smallest,
                 Items0 = [hole(Term, Key, Binders)|Items]
               )
    ;   member(Term-Cost-Keys, Constructors),
        arguments(Term, Arguments),
        (   nonvar(Term),
            Term = \(Binder, _)
        ->  Inner = [Binder|Binders]
        ;   Inner = Binders
        ),
        foldl(survey_goal(Inner), Keys, Arguments, Goals, Size1-Items0, Size-Items),
        comma_list(Body, [!, Size1 is Size0 + Cost|Goals])
    ;   Kind == name,
        Body = (atom(Term), !, Size = Size0, Items0 = [name(Term, Key)|Items])
    ;   Body = ( Size = Size0,
                 nominal_check_sort_tables:unsorted_holes(Term, Binders, Items0, Items)
               )
    ).

survey_goal(Binders, Key, Argument, Goal, Size0-Items0, Size-Items) :-
    Goal =.. [Key, Argument, Binders, Size0, Size, Items0, Items].

:- public unsorted_holes//2.

unsorted_holes(Term, Binders) -->
    { term_variables(Term, Variables) },
    foldl(unsorted_hole(Binders), Variables).

unsorted_hole(Binders, Variable) -->
    [hole(Variable, unsorted, Binders)].
