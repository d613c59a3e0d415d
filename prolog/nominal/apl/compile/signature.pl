:- module(nominal_apl_signature,
          [ prelude/2,                  % +Module, -Scope
            declare/5,                  % +Declaration, +Position, +Module, +Scope0, -Scope
            constructor_syntax/4,       % ?Functor, ?Module, ?Path, ?Shape
            predicate_name/4            % ?Functor, ?Module, ?FullName, ?Arity
          ]).
:- encoding(utf8).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../../base/registry', []).
:- use_module('../../sorts', [declare_sorts/2]).
:- use_module('../syntax/errors').
:- use_module('../syntax/printer', [type_text/2]).
:- use_module(scope).
:- use_module(types).

/** <module> Check αProlog's declarations and give them to the sort checker

In a scope, a term identifier means symbol(Role, Functor, Shape, Result):

  - Role is `constructor`, `predicate`, `function` (a predicate whose last
    argument is the result), or `operation` (a built-in that `is` evaluates).
  - Functor is unique in the program. For a constructor it is the name, unless
    that is taken. For a predicate it starts with `apl:`, so it is nothing else
    in Prolog.
  - Shape is curried(N), or tupled(N) if the one argument is declared as a tuple.
    Either way the Prolog term has N arguments.
  - Result is the sort of the result.

The sort checker sees an operation as a constructor of the sort
operation(Result), which apl_apply/2 and apl_suspend/2 turn into Result.
*/

%!  constructor_syntax(?Functor:atom, ?Module:atom, ?Path:list(atom), ?Shape:compound) is nondet.
%
%   In the program Module, the constructor or operation Functor is written Path.

:- dynamic constructor_syntax/4.

%!  predicate_name(?Functor:atom, ?Module:atom, ?FullName:atom, ?Arity:integer) is nondet.
%
%   The program Module declared a predicate or function FullName. The facts are
%   in the order of declaration.

:- dynamic predicate_name/4.

%!  prelude(+Module:atom, -Scope:compound) is det.
%
%   Declare the built-ins in a new program. Scope is where its first file starts.

prelude(Module, Scope) :-
    forall(support(Declaration), declare_sorts(Module, Declaration)),
    empty_scope(Empty),
    foldl(built_in_namespace(Module), ['Prelude', 'Name'], Empty, Closed),
    open_namespace(['Prelude'], Closed, Scope).

% Unlike the sort checker's own `bool`, this one can take more constructors.
support(data_sort(bool)).
support(constructor(false, bool)).
support(constructor(true, bool)).
support(data_sort(unit)).
support(constructor('()', unit)).
support(data_sort(operation(_))).
support(predicate(apl_apply(operation(A), A))).
support(predicate(apl_suspend(operation(A), A))).
support(predicate(apl_value(A, A))).
support(predicate(apl_rand(int, int))).

built_in_namespace(Module, Namespace, Outer, Scope) :-
    enter_namespace(Namespace, Outer, Scope0),
    findall(Name-What, built_in(Namespace, Name, What), BuiltIns),
    foldl(declare_built_in(Module), BuiltIns, Scope0, Scope1),
    leave_namespace(Scope1, Scope).

declare_built_in(Module, Name-What, Scope0, Scope) :-
    (   What = (Sorts -> Result)
    ->  length(Sorts, Arity),
        add_symbol(operation, Name, curried(Arity), Sorts, Result, Module, Scope0, Scope)
    ;   What = type(_, _)
    ->  bind(type, Name, What, Scope0, Scope)
    ;   bind(term, Name, What, Scope0, Scope)
    ).

built_in('Prelude', int, type([], int)).
built_in('Prelude', bool, type([], bool)).
built_in('Prelude', char, type([], string)).
built_in('Prelude', string, type([], list(string))).
built_in('Prelude', unit, type([], unit)).
built_in('Prelude', list, type([A], list(A))).
built_in('Prelude', nil, symbol(constructor, [], curried(0), list(_))).
built_in('Prelude', cons, symbol(constructor, '[|]', curried(2), list(_))).
built_in('Prelude', fail, symbol(predicate, fail, curried(0), prop)).
built_in('Prelude', rand, symbol(predicate, apl_rand, tupled(2), prop)).
built_in('Prelude', call, unsupported('the higher-order built-in `call`')).
built_in('Prelude', app, unsupported('the higher-order built-in `app`')).
built_in('Prelude', Name, ([int, int] -> int)) :- member(Name, [+, -, *, div, min, max]).
built_in('Prelude', Name, ([int, int] -> bool)) :- member(Name, [<, <=, >, >=]).
built_in('Prelude', Name, ([bool, bool] -> bool)) :- member(Name, [&&, '||']).
built_in('Prelude', neg, ([bool] -> bool)).
built_in('Prelude', random, ([int] -> int)).
built_in('Prelude', mk_abs, ([N, A] -> \(N, A))).
built_in('Prelude', split_abs, ([\(N, A)] -> (N, A))).
built_in('Prelude', '{}', ([A, B, B] -> A)).
built_in('Name', lt, ([N, N] -> bool)).
built_in('Name', names, ([N, N] -> int)).
built_in('Name', to_string, ([_] -> list(string))).
built_in('Name', from_string, ([list(string)] -> _)).

%!  declare(+Declaration:compound, +Position:compound, +Module:atom,
%!          +Scope0:compound, -Scope:compound) is semidet.
%
%   Check Declaration and add it to the program Module. Fails if it is of a kind
%   that binds no identifier.

declare(enter(Name), _, _, Scope0, Scope) :-
    enter_namespace(Name, Scope0, Scope).
declare(leave, _, _, Scope0, Scope) :-
    leave_namespace(Scope0, Scope).
declare(open(Path), Position, _, Scope0, Scope) :-
    (   open_namespace(Path, Scope0, Scope)
    ->  true
    ;   path_text(Path, Text),
        throw_at(Position, existence_error(apl_declaration(namespace), Text))
    ).
declare(kind(Name, Count, Kind), Position, Module, Scope0, Scope) :-
    (   Kind == name_type, Count > 0
    ->  throw_at(Position, type_error(apl_form('a name type without parameters'), Name))
    ;   true
    ),
    full_name(Name, Scope0, FullName),
    sort_functor(Kind, FullName, Functor),
    length(Parameters, Count),
    Sort =.. [Functor|Parameters],
    ( Kind == name_type -> Declaration = name_sort(Sort) ; Declaration = data_sort(Sort) ),
    % As in αProlog, a type that is declared again is the same type.
    catch(declare_sorts(Module, Declaration), error(permission_error(redeclare, _, _), _), true),
    bind(type, Name, type(Parameters, Sort), Scope0, Scope).
declare(alias(Name, Names, Type), Position, _, Scope0, Scope) :-
    phrase(type_sort(Type, Scope0, Sort), Occurrences),
    maplist(parameter, Names, Parameters, Declared),
    append(Declared, Occurrences, Pairs),
    share_by_key(Pairs, _),
    (   term_variables(Parameters-Sort, Variables),
        Variables == Parameters
    ->  bind(type, Name, type(Parameters, Sort), Scope0, Scope)
    ;   type_text(Type, Text),
        throw_at(Position, type_error(apl_form('a type over distinct, listed parameters'), Text))
    ).
declare(symbol(Role, Name, Arguments, ResultType), _, Module, Scope0, Scope) :-
    shape(Arguments, Shape, Types),
    phrase(( foldl(scoped_sort(Scope0), Types, Sorts),
             result_sort(Role, ResultType, Scope0, Result)
           ), Occurrences),
    share_by_key(Occurrences, _),
    ( Role == constructor -> must_be_constructible(Result, ResultType) ; true ),
    add_symbol(Role, Name, Shape, Sorts, Result, Module, Scope0, Scope).

parameter(Name, Variable, Name-Variable).

scoped_sort(Scope, Type, Sort) -->
    type_sort(Type, Scope, Sort).

result_sort(predicate, _, _, prop) --> !.
result_sort(_, Type, Scope, Sort) --> type_sort(Type, Scope, Sort).

shape([Tuple], tupled(Count), Components) :-
    Tuple = at(_, pair(_, _)),
    !,
    components(Tuple, Components),
    length(Components, Count).
shape(Arguments, curried(Count), Arguments) :-
    length(Arguments, Count).

components(at(_, pair(First, Rest)), [First|Components]) :-
    !,
    components(Rest, Components).
components(Last, [Last]).

must_be_constructible(Sort, Type) :-
    (   nonvar(Sort),
        Sort =.. [Functor|Parameters],
        ( sort_functor(type, _, Functor) ; memberchk(Functor, [int, bool, string, unit]) ),
        term_variables(Parameters, Variables),
        Variables == Parameters
    ->  true
    ;   Type = at(Position, _),
        type_text(Type, Text),
        throw_at(Position, type_error(apl_form('a data type over distinct variables'), Text))
    ).

add_symbol(Role, Name, Shape, Sorts, Result, Module, Scope0, Scope) :-
    full_name(Name, Scope0, FullName),
    (   memberchk(Role, [constructor, operation])
    ->  ( Role == operation -> Sort = operation(Result) ; Sort = Result ),
        add_constructor(FullName, Shape, Sorts, Sort, Module, Functor)
    ;   ( Role == function -> append(Sorts, [Result], All) ; All = Sorts ),
        add_predicate(FullName, All, Module, Functor)
    ),
    bind(term, Name, symbol(Role, Functor, Shape, Result), Scope0, Scope).

% A repeated declaration, as when two files use one library, adds nothing.
add_constructor(FullName, Shape, Sorts, Sort, Module, FullName) :-
    constructor_syntax(FullName, Module, _, Shape),
    Constructor =.. [FullName|Sorts],
    length(Sorts, Arity),
    functor(Known, FullName, Arity),
    nominal_registry:sort_constructor(Known, Module, KnownSort),
    Known-KnownSort =@= Constructor-Sort,
    !.
add_constructor(FullName, Shape, Sorts, Sort, Module, Functor) :-
    (   ( FullName == (\) ; constructor_syntax(FullName, Module, _, _) )
    ->  another(FullName, Functor)
    ;   Functor = FullName
    ),
    Constructor =.. [Functor|Sorts],
    declare_sorts(Module, constructor(Constructor, Sort)),
    atomic_list_concat(Path, '.', FullName),
    assertz(constructor_syntax(Functor, Module, Path, Shape)).

add_predicate(FullName, Sorts, Module, Functor) :-
    atom_concat('apl:', FullName, Plain),
    ( predicate_name(Plain, Module, _, _) -> another(Plain, Functor) ; Functor = Plain ),
    Head =.. [Functor|Sorts],
    declare_sorts(Module, predicate(Head)),
    length(Sorts, Arity),
    dynamic(Module:Functor/Arity),
    assertz(nominal_registry:nominal_predicate(Module, Functor, Arity, [])),
    assertz(predicate_name(Functor, Module, FullName, Arity)).

% No identifier holds a space.
another(Taken, Functor) :-
    flag(nominal_apl_functor, Number, Number + 1),
    atomic_list_concat([Taken, Number], ' ', Functor).
