:- module(nominal_apl_errors,
          [ throw_at/2,                 % +Position, +Formal
            within_nesting_limit/2      % +Depth, +Position
          ]).
:- encoding(utf8).

/** <module> Errors in αProlog source, and their messages

A position is pos(File, Line, Column), both counted from 1. Every error is
error(Formal, file(File, Line, Column, _)), the context that Prolog's own reader
uses, so print_message/2 and editors show where it is.
*/

%!  throw_at(+Position:compound, +Formal:compound) is erroneous.

throw_at(pos(File, Line, Column), Formal) :-
    throw(error(Formal, file(File, Line, Column, _))).

%!  within_nesting_limit(+Depth:integer, +Position:compound) is det.
%
%   The limit keeps every clause within what assertz/1 can compile on the usual
%   C stack of 8 MB.
%
%   @error resource_error(apl_nesting(Limit)) if Depth is past the limit.

within_nesting_limit(Depth, Position) :-
    Limit = 50_000,
    (   Depth =< Limit
    ->  true
    ;   throw_at(Position, resource_error(apl_nesting(Limit)))
    ).

:- multifile prolog:error_message//1, prolog:message//1.

prolog:error_message(syntax_error(apl_expected(Expected, Found))) -->
    [ 'Syntax error: expected ~w, found ~w'-[Expected, Found] ].
prolog:error_message(resource_error(apl_nesting(Limit))) -->
    [ 'Nesting is deeper than the limit of ~D levels'-[Limit] ].
prolog:error_message(existence_error(apl_file(Directories), File)) -->
    [ 'File "~w" not found'-[File] ],
    (   { Directories == [] }
    ->  []
    ;   { atomic_list_concat(Directories, ', ', Searched) },
        [ '; looked in ~w'-[Searched] ]
    ).
prolog:error_message(permission_error(use, apl_cycle(Files), _)) -->
    { atomic_list_concat(Files, ' uses ', Cycle) },
    [ 'Cycle of #use directives: ~w'-[Cycle] ].
prolog:error_message(existence_error(apl_declaration(What), Name)) -->
    [ 'Type error: expected a declared ~w, found `~w`'-[What, Name] ].
prolog:error_message(type_error(apl_type(Expected, Found), Term)) -->
    [ 'Type error: expected ~w, but `~w` has type ~w'-[Expected, Term, Found] ].
prolog:error_message(type_error(apl_form(Expected), Found)) -->
    [ 'Type error: expected ~w, found `~w`'-[Expected, Found] ].
prolog:error_message(type_error(apl_arity(Expected, Found), Name)) -->
    [ 'Type error: expected ~d argument(s) for `~w`, found ~d'-[Expected, Name, Found] ].
prolog:error_message(domain_error(apl_supported, Feature)) -->
    [ 'Not supported: ~w'-[Feature] ].

prolog:message(error(Formal, Query)) -->
    { nonvar(Query),
      Query = apl_query(pos(File, Line, Column), Context)
    },
    [ url(File:Line:Column), ': in this query: ' ],
    (   { Formal = resource_error(_), is_dict(Context, stack_overflow) }
    ->  [ 'Stack limit exceeded; the search probably does not end' ]
    ;   { ignore(Context = context(_, Comment)) },
        prolog:translate_message(error(Formal, context(_, Comment)))
    ).
prolog:message(apl_ignored(pos(File, Line, Column), Directive)) -->
    [ url(File:Line:Column), ': ' ],
    [ '~w is not supported and has no effect'-[Directive] ].
prolog:message(apl_taken(Taken, Instead)) -->
    [ '~q is taken in Prolog; call the predicate of that name as ~q'-[Taken, Instead] ].
