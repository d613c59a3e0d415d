:- module(nominal_sorts_signature,
          [ resolve_sort/3,             % +Module, +Written, -Sort
            written_sort/3,             % +Module, +Sort, -Written
            constructor_sorts/3,        % +Sort, ?Skeleton, -ArgumentSorts
            leaf_constructor/4,         % +Module, +Term, +Sort, -ArgumentSorts
            constructor_candidates/3,   % +Module, +Term, -Sorts
            goal_signature/3            % +Module, +Goal, -Sorts
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [existence_error/2, permission_error/3, type_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../base/registry', [visible_module/3]).

/** <module> Look up sorts, constructors and predicate signatures

Declarations are stored as written and resolved when they are used, so they
may refer to each other in any order. The facts, in nominal_registry, are

  - sort_definition(Head, Module, Kind), Kind being `name`, `data` or alias(Sort)
  - sort_constructor(Constructor, Module, Sort)
  - predicate_sorts(Head, Module)

A resolved sort is one of

  - name(Module:Name)
  - data(Module:Name, Sorts), lists and tuples included
  - abs(NameSort, Sort)
  - binders(NameSort, Sort), written `[N]\S`: a Sort, or abs(NameSort, binders(NameSort, Sort))
  - leaf(Type), for a Type of is_of_type/2
  - any
  - parameter(Label), a type parameter that may not be instantiated
  - a variable, for a sort that is not known yet
*/

% Built-in sorts belong to the module `system`.

definition(Module, Head, Kind) :-
    (   Module = system,
        built_in(Head, Kind)
    ;   nominal_registry:sort_definition(Head, Module, Kind)
    ).

built_in(name,    name).
built_in(any,     any).
built_in(term,    alias(any)).
built_in(int,     leaf(integer)).
built_in(integer, alias(int)).
built_in(nonneg,  leaf(nonneg)).
built_in(float,   leaf(float)).
built_in(number,  leaf(number)).
built_in(atom,    leaf(atom)).
built_in(string,  leaf(string)).
built_in(bool,    data).
built_in(boolean, alias(bool)).
built_in(list(_), data).
built_in(list,    alias(list(any))).
built_in(pair(A,B), alias(A-B)).
built_in((_,_),   data).
built_in(_-_,     data).
built_in(_:_,     data).
built_in(_=_,     data).
built_in(_/_,     data).

constructor(system, Constructor, Sort) :-
    built_in_constructor(Constructor, Sort).
constructor(Module, Constructor, Sort) :-
    nominal_registry:sort_constructor(Constructor, Module, Sort).

built_in_constructor(false,       bool).
built_in_constructor(true,        bool).
built_in_constructor([],          list(_)).
built_in_constructor([A|list(A)], list(A)).
built_in_constructor((A,B),       (A,B)).
built_in_constructor(A-B,         A-B).
built_in_constructor(A:B,         A:B).
built_in_constructor(A=B,         A=B).
built_in_constructor(A/B,         A/B).

visible_definition(Module, Written, Home, Head, Kind) :-
    callable(Written),
    skeleton(Written, Head),
    findall(Candidate, definition(Candidate, Head, _), Candidates),
    visible_module(Module, Candidates, Home),
    definition(Home, Head, Kind),
    !.

skeleton(Term, Skeleton) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        compound_name_arity(Skeleton, Name, Arity)
    ;   Skeleton = Term
    ).

%!  resolve_sort(+Module, +Written, -Sort) is det.
%
%   Sort is what Written means in Module. The two share their variables.
%
%   @error existence_error(sort, Name/Arity)
%   @error type_error(name_sort, Binder)
%   @error type_error(non_abstraction_sort, S) for `[N]\S`

resolve_sort(Module, Written, Sort) :-
    resolve(Module, [], Written, Sort).

resolve(_, _, Written, Sort), var(Written) =>
    Sort = Written.
resolve(Module, Aliases, \(Binder0, Body0), Sort) =>
    resolve(Module, Aliases, Binder0, Binder),
    resolve(Module, Aliases, Body0, Body),
    (   \+ Binder \= name(_)
    ->  Sort = abs(Binder, Body)
    ;   Binder = data(system:list, [Each]),
        \+ Each \= name(_)
    ->  (   nonvar(Body),
            ( Body = abs(_, _) ; Body = binders(_, _) )
        ->  type_error(non_abstraction_sort, Body0)
        ;   Sort = binders(Each, Body)
        )
    ;   type_error(name_sort, Binder0)
    ).
resolve(Module, Aliases, [Element], Sort) =>
    resolve(Module, Aliases, Element, ElementSort),
    Sort = data(system:list, [ElementSort]).
resolve(Module, Aliases, Qualifier:Written, Sort),
        atom(Qualifier),
        current_module(Qualifier),
        \+ visible_definition(Module, Qualifier, _, _, _) =>
    resolve_named(Qualifier, Module, Aliases, Written, Sort).
resolve(Module, Aliases, Written, Sort) =>
    resolve_named(Module, Module, Aliases, Written, Sort).

resolve_named(Scope, Module, Aliases, Written, Sort) :-
    (   visible_definition(Scope, Written, Home, Head, Kind)
    ->  Written =.. [Name|WrittenArguments],
        maplist(resolve(Module, Aliases), WrittenArguments, Arguments),
        defined_sort(Kind, Home:Name, Head, Arguments, Aliases, Sort)
    ;   callable(Written)
    ->  functor(Written, Name, Arity),
        existence_error(sort, Name/Arity)
    ;   throw(error(type_error(sort, Written), _))
    ).

defined_sort(name, Key, _, _, _, name(Key)).
defined_sort(any, _, _, _, _, any).
defined_sort(leaf(Type), _, _, _, _, leaf(Type)).
defined_sort(data, Key, _, Arguments, _, data(Key, Arguments)).
defined_sort(alias(Written), Home:Name, Head, Arguments, Aliases, Sort) :-
    functor(Head, _, Arity),
    (   memberchk(Home:Name/Arity, Aliases)
    ->  permission_error(expand, recursive_alias, Name/Arity)
    ;   resolve(Home, [Home:Name/Arity|Aliases], Written, Sort),
        Head =.. [_|Arguments]
    ).

%!  written_sort(+Module, +Sort, -Written) is det.
%
%   Written is how Module would write Sort.

written_sort(_, Sort, Written), var(Sort) =>
    Written = Sort.
written_sort(Module, name(Key), Written) =>
    written_sort(Module, data(Key, []), Written).
written_sort(Module, data(Home:Name, Sorts), Written) =>
    maplist(written_sort(Module), Sorts, Arguments),
    Plain =.. [Name|Arguments],
    (   visible_definition(Module, Plain, Home0, _, _),
        Home0 == Home
    ->  Written = Plain
    ;   Written = Home:Plain
    ).
written_sort(Module, abs(Binder, Body), Written) =>
    maplist(written_sort(Module), [Binder, Body], [A, B]),
    Written = \(A, B).
written_sort(Module, binders(Binder, Body), Written) =>
    maplist(written_sort(Module), [Binder, Body], [A, B]),
    Written = \([A], B).
written_sort(Module, leaf(Type), Written) =>
    once(built_in(Name, leaf(Type))),
    written_sort(Module, data(system:Name, []), Written).
written_sort(_, any, Written) =>
    Written = any.
written_sort(_, parameter(Label), Written) =>
    Written = Label.

%!  constructor_sorts(+Sort, ?Skeleton, -ArgumentSorts:list) is nondet.
%
%   Skeleton, whose arguments are distinct variables, is a constructor of
%   the data sort Sort. Constructors come in the order of declaration.

constructor_sorts(data(Home:Name, Parameters), Skeleton, ArgumentSorts) :-
    (   var(Skeleton)
    ->  true
    ;   skeleton(Skeleton, Constructor)
    ),
    length(Parameters, Arity),
    functor(Result, Name, Arity),
    constructor(Home, Constructor, Result),
    skeleton(Constructor, Skeleton),
    resolve_sort(Home, Result, Sort),
    Constructor =.. [_|Arguments],
    maplist(resolve_sort(Home), Arguments, ArgumentSorts),
    unify_with_occurs_check(Sort, data(Home:Name, Parameters)).

%!  leaf_constructor(+Module, +Term, +Sort, -ArgumentSorts:list) is semidet.
%
%   Module declares Term's constructor for the built-in Sort, as a language
%   does whose `1 + 2` is an `int`.

leaf_constructor(Module, Term, Sort, ArgumentSorts) :-
    skeleton(Term, Constructor),
    constructor(Module, Constructor, Result),
    resolve_sort(Module, Result, Found),
    Found == Sort,
    !,
    Constructor =.. [_|Arguments],
    maplist(resolve_sort(Module), Arguments, ArgumentSorts).

%!  constructor_candidates(+Module, +Term, -Sorts:list) is det.
%
%   Sorts are the sorts visible in Module that have Term's constructor.

constructor_candidates(Module, Term, Sorts) :-
    skeleton(Term, Constructor),
    findall(Sort,
            ( constructor(Home, Constructor, Result),
              once(visible_module(Module, [Home], _)),
              resolve_sort(Home, Result, Sort)
            ),
            Sorts).

%!  goal_signature(+Module, +Goal, -Sorts:list) is semidet.
%
%   Sorts are the declared argument sorts of the predicate that Goal calls
%   in Module, with new variables for its type parameters.

goal_signature(Module, Goal, Sorts) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    (   Home = Module
    ;   predicate_property(Module:Head, implementation_module(Home))
    ),
    nominal_registry:predicate_sorts(Head, Home),
    !,
    Head =.. [_|Written],
    maplist(resolve_sort(Home), Written, Sorts).
