:- module(nominal_fresh_store,
          [ tell_name/2,
            tell_set/2,
            notice/1,
            stored_set/2,
            own_fresh_set/2,
            own_fresh_names/2
          ]).
:- use_module(outermost, [note_constraint/0]).
:- autoload('../base/core', [term_atoms/2]).
:- autoload('../base/name_sets', [set_names/2]).
:- autoload(watching, [notify/1]).
:- autoload(library(apply), [foldl/4]).
:- autoload(library(lists), [append/3]).

/** <module> Recording freshness on variables

The attribute nominal_freshness of a variable is a set of names (name_sets.pl), or
counted(Left, Set) once it has been added to. An addition does not look for a repeat. After
Left more, the repeats are taken out, and Left becomes the size of what remains. So additions
take constant time on average, and repeats take bounded room.
*/

%!  tell_name(+Variables:list(var), +Name:atom) is semidet.
%!  tell_set(+Variables:list(var), +Set) is semidet.
%   Variables may repeat.

tell_name([], _).
tell_name([Variable|Variables], Name) :-
    note_constraint,
    (   Variables == []
    ->  tell_each([Variable], Name)
    ;   term_variables([Variable|Variables], Distinct),
        tell_each(Distinct, Name)
    ).

tell_set([], _).
tell_set([Variable|Variables], Set) :-
    note_constraint,
    tell_each([Variable|Variables], Set).

tell_each([], _).
tell_each([Variable|Variables], Added) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  (   Stored = counted(Left, Old)
        ->  true
        ;   Left-Old = 16-Stored
        ),
        add(Added, Old, Set),
        counted(Left, Set, New)
    ;   atom(Added)
    ->  New = [Added]
    ;   New = Added
    ),
    put_attr(Variable, nominal_freshness, New),
    notice(Variable),
    tell_each(Variables, Added).

add(Added, Old, Set) :-
    (   same_term(Added, Old)
    ->  Set = Old
    ;   \+ atom(Added)
    ->  Set = union(Added, Old, _)
    ;   Old = [Added|_]
    ->  Set = Old
    ;   Set = [Added|Old]
    ).

counted(Left0, Set0, counted(Left, Set)) :-
    (   succ(Left, Left0)
    ->  Set = Set0
    ;   additions(Set0, Names0, Sets0),
        sort(Names0, Names),
        sort(1, @<, Sets0, Sets),
        foldl(unite, Sets, [], Unions),
        append(Names, Unions, Set),
        length(Names, NameCount),
        length(Sets, SetCount),
        Left is 16+NameCount+SetCount
    ).

% Each set comes after a key that leaves out the unbound index of its wrapping.
additions([], Names, Sets) =>
    Names-Sets = []-[].
additions([Name|Set], Names0, Sets) =>
    Names0 = [Name|Names],
    additions(Set, Names, Sets).
additions(union(Added, Set, _), Names, Sets0) =>
    ( Added = union(Key, [], _) -> true ; Key = Added ),
    Sets0 = [Key-Added|Sets],
    additions(Set, Names, Sets).
additions(Set, Names, Sets) =>
    Names-Sets = []-[Set-Set].

unite(_-Added, Set, union(Added, Set, _)).

%!  notice(+Variable) is semidet.
%   Variable has gained a constraint, which may fail a disequality.

notice(Variable) :-
    (   get_attr(Variable, nominal_watching, _)
    ->  notify(Variable)
    ;   true
    ).

%!  stored_set(+Stored, -Set) is det.
%   The attribute Stored stands for Set. Whoever inherits Set counts it as one addition.

stored_set(Stored, Set) :-
    (   Stored = counted(_, Own)
    ->  Set = union(Own, [], _)
    ;   Set = Stored
    ).

%!  own_fresh_set(@Variable, -Set) is det.
%!  own_fresh_names(@Variable, -Names:ordset(atom)) is det.
%   The names that were told to Variable itself, also as part of a context (contexts.pl).
%   Its links may imply more.

own_fresh_set(Variable, Set) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  ( Stored = counted(_, Own) -> true ; Own = Stored )
    ;   Own = []
    ),
    (   get_attr(Variable, nominal_contexts, Cells)
    ->  term_atoms(Cells, Names),
        append(Names, Own, Set)
    ;   Set = Own
    ).

own_fresh_names(Variable, Names) :-
    own_fresh_set(Variable, Set),
    set_names(Set, Names).
