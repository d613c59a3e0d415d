:- module(nominal_apl_scope,
          [ empty_scope/1,              % -Scope
            bind/5,                     % +Class, +Name, +Meaning, +Scope0, -Scope
            lookup/4,                   % +Class, +Path, +Scope, -Meaning
            enter_namespace/3,          % +Name, +Scope0, -Scope
            leave_namespace/2,          % +Scope0, -Scope
            open_namespace/3,           % +Path, +Scope0, -Scope
            full_name/3,                % +Name, +Scope, -FullName
            path_text/2,                % +Path, -Text
            variable_identifier/1       % +Name
          ]).
:- encoding(utf8).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(assoc), [assoc_to_list/2, empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [reverse/2]).

/** <module> What identifiers mean at a point of an αProlog program

Terms, types and namespaces are three separate classes of identifier. A later
binding hides an earlier one, but not from the clauses written in between.

A scope is scope(Visible, Own, Enclosing). Visible and Own map Class-Name to a
meaning; Own holds what the current namespace has bound, and becomes the meaning
of that namespace. Enclosing is `none` or inside(Name, OuterScope).
*/

%!  empty_scope(-Scope:compound) is det.

empty_scope(scope(Empty, Empty, none)) :-
    empty_assoc(Empty).

%!  bind(+Class:atom, +Name:atom, +Meaning, +Scope0:compound, -Scope:compound) is det.

bind(Class, Name, Meaning, scope(Visible0, Own0, Enclosing), scope(Visible, Own, Enclosing)) :-
    put_assoc(Class-Name, Visible0, Meaning, Visible),
    put_assoc(Class-Name, Own0, Meaning, Own).

%!  lookup(+Class:atom, +Path:list(atom), +Scope:compound, -Meaning) is semidet.

lookup(Class, [Name|Path], Scope, Meaning) :-
    Scope = scope(Visible, _, _),
    (   Path \== [],
        unfinished_namespace(Scope, Name, Own)
    ->  follow(Path, Class, Own, Found)
    ;   follow([Name|Path], Class, Visible, Found)
    ),
    Meaning = Found.

unfinished_namespace(scope(_, Own, inside(Current, Outer)), Name, Table) :-
    (   Current == Name
    ->  Table = Own
    ;   unfinished_namespace(Outer, Name, Table)
    ).

follow([Name|Path], Class, Table, Meaning) :-
    (   Path == []
    ->  get_assoc(Class-Name, Table, Meaning)
    ;   get_assoc(namespace-Name, Table, Inner),
        follow(Path, Class, Inner, Meaning)
    ).

%!  enter_namespace(+Name:atom, +Scope0:compound, -Scope:compound) is det.
%!  leave_namespace(+Scope0:compound, -Scope:compound) is det.

enter_namespace(Name, Outer, scope(Visible, Own, inside(Name, Outer))) :-
    Outer = scope(Visible, _, _),
    empty_assoc(Own).

leave_namespace(scope(_, Own, inside(Name, Outer)), Scope) :-
    bind(namespace, Name, Own, Outer, Scope).

%!  open_namespace(+Path:list(atom), +Scope0:compound, -Scope:compound) is semidet.
%
%   Bind all that the namespace Path holds. Fails if there is none.

open_namespace(Path, Scope0, Scope) :-
    lookup(namespace, Path, Scope0, Table),
    assoc_to_list(Table, Bindings),
    foldl(bind_pair, Bindings, Scope0, Scope).

bind_pair(Class-Name-Meaning, Scope0, Scope) :-
    bind(Class, Name, Meaning, Scope0, Scope).

%!  full_name(+Name:atom, +Scope:compound, -FullName:atom) is det.
%
%   FullName is how the top level refers to a Name declared in Scope.

full_name(Name, Scope, FullName) :-
    namespaces(Scope, Namespaces),
    reverse([Name|Namespaces], Path),
    path_text(Path, FullName).

namespaces(scope(_, _, Enclosing), Namespaces) :-
    (   Enclosing = inside(Name, Outer)
    ->  Namespaces = [Name|Rest],
        namespaces(Outer, Rest)
    ;   Namespaces = []
    ).

%!  path_text(+Path:list(atom), -Text:atom) is det.

path_text(Path, Text) :-
    atomic_list_concat(Path, '.', Text).

%!  variable_identifier(+Name:atom) is semidet.
%
%   Unless it is declared, Name is a variable.

variable_identifier(Name) :-
    sub_atom(Name, 0, 1, _, First),
    char_type(First, prolog_var_start).
