:- module(nominal_apl_types,
          [ type_sort//3,               % +Type, +Scope, -Sort
            sort_functor/3,             % +Kind, ?FullName, ?Functor
            name_sort/1,                % @Sort
            must_have_arity/4,          % +Arity, +Arguments, +Path, +Position
            share_by_key/2,             % +Pairs, -Distinct
            sort_text/2                 % +Sort, -Text
          ]).
:- encoding(utf8).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [last/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module('../syntax/errors').
:- use_module('../syntax/printer', [type_text/2]).
:- use_module(scope).

/** <module> αProlog's types as sorts, and back

In a scope, a type identifier means type(Parameters, Sort), so aliases are
expanded here. The type `char` is the
sort `string`: a character is a string of length one, which no swap can mistake
for a name.
*/

%!  type_sort(+Type:compound, +Scope:compound, -Sort)// is det.
%
%   Sort is what Type means. The list gets Name-Variable for each occurrence of
%   a type variable.

type_sort(at(Position, Node), Scope, Sort) -->
    node_sort(Node, Position, Scope, Sort).

node_sort(type(Path, Arguments), Position, Scope, Sort) -->
    (   { lookup(type, Path, Scope, Meaning) }
    ->  { copy_term(Meaning, type(Parameters, Sort)),
          length(Parameters, Arity),
          must_have_arity(Arity, Arguments, Path, Position)
        },
        type_sorts(Arguments, Scope, Parameters)
    ;   { Path = [Name], Arguments == [], variable_identifier(Name) }
    ->  [Name-Sort]
    ;   { path_text(Path, Text),
          throw_at(Position, existence_error(apl_declaration(type), Text))
        }
    ).
node_sort(list(Type), _, Scope, list(Sort)) -->
    type_sort(Type, Scope, Sort).
node_sort(pair(First, Second), _, Scope, (A,B)) -->
    type_sorts([First, Second], Scope, [A,B]).
node_sort(binder(Name, Body), Position, Scope, \(A,B)) -->
    type_sorts([Name, Body], Scope, [A,B]),
    {   ( var(A) ; name_sort(A) )
    ->  true
    ;   type_text(Name, Text),
        throw_at(Position, type_error(apl_form('a name type'), Text))
    }.
node_sort(arrow(_, _), Position, _, _) -->
    { throw_at(Position, domain_error(apl_supported, 'higher-order types')) }.
node_sort(key(Key), Position, _, Sort) -->
    {   Key == prop
    ->  throw_at(Position, domain_error(apl_supported, '`prop` as the type of a term'))
    ;   Key == '()'
    ->  Sort = unit
    ;   true
    }.

type_sorts([], _, []) --> [].
type_sorts([Type|Types], Scope, [Sort|Sorts]) -->
    type_sort(Type, Scope, Sort),
    type_sorts(Types, Scope, Sorts).

%!  sort_functor(+Kind:atom, ?FullName:atom, ?Functor:atom) is semidet.
%
%   Functor names the sort of a declared `type` or `name_type`. It shows the
%   kind, and differs from every built-in sort.

sort_functor(Kind, FullName, Functor) :-
    atom_concat(Kind, ' ', Prefix),
    atom_concat(Prefix, FullName, Functor).

%!  name_sort(@Sort) is semidet.

name_sort(Sort) :-
    atom(Sort),
    sort_functor(name_type, _, Sort).

%!  must_have_arity(+Arity:integer, +Arguments:list, +Path:list(atom),
%!                  +Position:compound) is det.

must_have_arity(Arity, Arguments, Path, Position) :-
    length(Arguments, Found),
    (   Found =:= Arity
    ->  true
    ;   path_text(Path, Text),
        throw_at(Position, type_error(apl_arity(Arity, Found), Text))
    ).

%!  share_by_key(+Pairs:list(pair), -Distinct:list(pair)) is det.
%
%   Unify the values that have the same key. Distinct is ordered by key.

share_by_key(Pairs, Distinct) :-
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(shared, Groups, Distinct).

shared(Key-Values, Key-Value) :-
    maplist(=(Value), Values).

%!  sort_text(+Sort, -Text:string) is det.
%
%   Text shows Sort, whose variables are '$VAR' terms, as an αProlog type.

sort_text(Sort, Text) :-
    sort_type(Sort, Type),
    type_text(Type, Text).

sort_type(Sort, at(none, Node)) :-
    sort_node(Sort, Node).

sort_node('$VAR'(Label), Node) =>
    (   atom(Label)
    ->  Name = Label
    ;   format(atom(Name), '~p', ['$VAR'(Label)])
    ),
    Node = type([Name], []).
sort_node(list(Element), Node) =>
    sort_type(Element, Type),
    Node = list(Type).
sort_node((A,B), Node) =>
    maplist(sort_type, [A,B], [First, Second]),
    Node = pair(First, Second).
sort_node(\(A,B), Node) =>
    maplist(sort_type, [A,B], [Name, Body]),
    Node = binder(Name, Body).
sort_node(string, Node) =>
    Node = type([char], []).
sort_node(Sort, Node) =>
    Sort =.. [Functor|Sorts],
    atomic_list_concat(Words, ' ', Functor),
    last(Words, Name),
    maplist(sort_type, Sorts, Arguments),
    Node = type([Name], Arguments).
