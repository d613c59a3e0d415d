:- module(nominal_check_sort_tables,
          [ start_sort_tables/1,        % +Code
            sort_key/3                  % +Code, +Sort, -Key
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module('../sorts/freshness').
:- use_module('../sorts/signature').

/** <module> Compile what generators need to know about sorts

Each ground sort gets a key, an atom, and these clauses in the module Code:

  - kind(Key, Kind): `name`, `abs`, leaf(Type), `data` or `unknown`
  - shape(Key, Skeleton, Extra): a constructor, and how much larger than the
    smallest term of the sort its smallest term is; smallest first
  - holds(Key, NameKey): a term may have free names of that sort
  - Key(+Term, +Binders, +Size0, -Size)//: lists name(Atom, NameKey) for the
    names in Term and hole(Variable, Key, Binders) for its variables

Size counts constructors, except tuples and the members of an enumeration. A
hole counts as the smallest term that fits it.
*/

%!  start_sort_tables(+Code) is det.

start_sort_tables(Code) :-
    dynamic([Code:sort/3, Code:kind/2, Code:shape/3, Code:holds/2]).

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
    maplist(compile_sort(Code), New).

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
        (   Sort \= data(_, _), Sort \= abs(_, _)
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
kind(_, Kind) => Kind = unknown.

compile_shapes(Code, Key, Smallest, Constructors) :-
    findall(Extra-shape(Key, Skeleton, Extra),
            ( member(Constructor, Constructors),
              Constructor = Skeleton-_-_,
              constructor_size(Code, Constructor, Size),
              Extra is Size - Smallest
            ),
            Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shapes),
    forall(member(Shape, Shapes), assertz(Code:Shape)).

survey_clause(Key, Kind, Smallest, Constructors, (Head :- Body)) :-
    Head =.. [Key, Term, Binders, Size0, Size, Items0, Items],
    (   Body = ( var(Term), !,
                 Size is Size0 + Smallest,
                 Items0 = [hole(Term, Key, Binders)|Items]
               )
    ;   member(Term-Cost-Keys, Constructors),
        Term =.. [_|Arguments],
        (   Term = \(Binder, _)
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
