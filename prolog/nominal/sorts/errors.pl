:- module(nominal_sorts_errors,
          [ sort_error/5,               % +Module, +Term, +Expected, +Found, +Where
            without_annotations/2       % +Term0, -Term
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(terms), [mapargs/3]).
:- use_module(signature).

/** <module> Raise and print sort errors
*/

:- op(200, xfy, \).

%!  sort_error(+Module, +Term, +Expected, +Found, +Where) is det.
%
%   Raise error(type_error(Expected, Term), sort_context(Found, Where)),
%   with the sorts as Module writes them.

sort_error(Module, Term0, Expected0, Found0, Where) :-
    (   Where == term
    ->  Term = Term0                    % user data, perhaps deep or shared
    ;   without_annotations(Term0, Term)
    ),
    written_sort(Module, Expected0, Expected),
    written_sort(Module, Found0, Found),
    term_variables(Expected-Found, Unknown),
    maplist(=('$VAR'('_')), Unknown),
    throw(error(type_error(Expected, Term), sort_context(Found, Where))).

%!  without_annotations(+Term0, -Term) is det.
%
%   Term is Term0 without the wrappers '$at'(Where, T) and '$sort'(T, Sort).

without_annotations('$at'(_, Term0), Term) =>
    without_annotations(Term0, Term).
without_annotations('$sort'(Term0, _), Term) =>
    without_annotations(Term0, Term).
without_annotations(Term0, Term), compound(Term0) =>
    mapargs(without_annotations, Term0, Term).
without_annotations(Term0, Term) =>
    Term = Term0.

:- multifile prolog:message//1.

prolog:message(error(type_error(Expected, Term), Context)) -->
    { nonvar(Context),
      Context = sort_context(Found, Where)
    },
    [ 'Sort error' ], place(Where), [ ': ' ], shown(Term), [ nl ],
    [ '    expected: ' ], expected(Expected), [ nl ],
    [ '    found:    ' ], found(Found, Term),
    advice(Expected, Term).

% Only a binder can keep these atoms from having the sort.
advice(Expected, Term) -->
    (   { Expected == atom, atom(Term) ; Expected == bool, ( Term == true ; Term == false ) }
    ->  [ nl, '~q is bound here, and would be renamed with its binder.'-[Term],
          nl, 'Use a string for a label or a literal, or give the binder another name.'
        ]
    ;   []
    ).

place(clause(Indicator)) --> !, [ ' in a clause of ~q'-[Indicator] ].
place(property(Name)) --> !, [ ' in property ~w'-[Name] ].
place(_) --> [].

expected(name) --> !, [ 'a name' ].
expected(Sort) --> shown(Sort).

found(none, Term) -->
    { compound(Term), !, compound_name_arity(Term, Name, Arity) },
    [ 'no sort (~q is not a declared constructor)'-[Name/Arity] ].
found(none, _) --> !, [ 'a constant of no sort' ].
found(Sort, _) --> shown(Sort).

shown(Term) -->
    [ '~W'-[ Term,
             [ quoted(true), numbervars(true), portray(true), max_depth(12),
               module(nominal_sorts_errors)
             ]
           ]
    ].
