:- module(nominal_show_notation,
          [ declare_notation/4,
            notation_modules/3,
            declared/4,
            notation_binds/2,
            goal_tokens/3,
            term_tokens/3
          ]).
:- use_module('../../nominal', [op(_, _, _)]).
:- use_module('../base/registry', [visible_module/3]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(lists), [append/2, last/2, list_to_set/2, member/2]).
:- use_module(library(occurs), [contains_var/2]).

/** <module> Terms in the user's notation

Text, graphs and LaTeX all print the same tokens:

    Token ::= text(String)              from a notation, or punctuation
            | op(Atom) | spaced(Atom)   an infix operator of Prolog
            | functor(Atom) | leaf(Atomic) | variable(Atom)

Modules are those whose notations and operators apply, the nearest first. The terms are ground:
a variable has become '$VAR'(Name) or '$VAR'(Number).
*/

:- dynamic notation/4.                  % Pattern, Module, Parts, Precedence

%!  declare_notation(+Module:atom, +Pattern, +Parts, +Precedence) is det.
%   Implements nominal_notation/3.

declare_notation(Module, Pattern, Written, Precedence) :-
    must_be(nonvar, Pattern),
    must_be(ground, Precedence),
    (   Precedence =.. [Grouping, Priority], memberchk(Grouping, [left, right, none])
    ->  must_be(between(1, 1200), Priority)
    ;   domain_error(notation_precedence, Precedence)
    ),
    ( is_list(Written) -> List = Written ; List = [Written] ),
    maplist(part(Pattern), List, Parts),
    forall(( clause(notation(Old, Module, _, _), true, Reference), Old =@= Pattern ),
           erase(Reference)),
    assertz(notation(Pattern, Module, Parts, Precedence)).

part(Pattern, Written, Part) :-
    (   atomic(Written)
    ->  format(string(Text), "~w", [Written]),
        Part = text(Text)
    ;   var(Written), contains_var(Written, Pattern)
    ->  Part = hole(Written)
    ;   domain_error(text_or_variable_of_the_pattern, Written)
    ).

%!  notation_modules(+Module:atom, +Homes:list(atom), -Modules:list(atom)) is det.
%   The modules whose notations and sorts apply when Module shows predicates of Homes.

notation_modules(Module, Homes0, Modules) :-
    list_to_set(Homes0, Homes),
    findall(Own, ( notation(_, Own, _, _) ; nominal_registry:sort_definition(_, Own, _) ), Found),
    sort(Found, Candidates),
    findall(Used, ( member(Home, Homes), visible_module(Home, Candidates, Used) ), Visible),
    append([[Module], Homes, Visible, [user]], All),
    list_to_set(All, Modules).

%!  declared(+Modules:list(atom), @Term, -Parts:list, -Precedence) is semidet.
%   Of the patterns that match, the first that no other one refines.

declared(Modules, Term, Parts, Precedence) :-
    functor(Term, Name, Arity, Type),
    functor(Pattern, Name, Arity, Type),
    findall(Pattern-(Parts0-Precedence0),
            ( member(Module, Modules),
              notation(Pattern, Module, Parts0, Precedence0),
              subsumes_term(Pattern, Term)
            ),
            Found),
    member(Best-(Parts-Precedence), Found),
    \+ ( member(Other-_, Found), subsumes_term(Best, Other), Best \=@= Other ),
    !,
    Best = Term.

%!  notation_binds(+Modules:list(atom), +Place) is semidet.
%   A notation takes apart an abstraction at Place, which is Name/Arity-Position.

notation_binds(Modules, Name/Arity-Position) :-
    functor(Pattern, Name, Arity),
    member(Module, Modules),
    notation(Pattern, Module, _, _),
    arg(Position, Pattern, Argument),
    subsumes_term(_\_, Argument),
    !.

%!  goal_tokens(+Modules:list(atom), +Goal, -Tokens:list) is det.
%!  term_tokens(+Modules:list(atom), +Term, -Tokens:list) is det.

goal_tokens(Modules, Goal, Tokens) :-
    term_tokens(Modules, '$goal'(Goal), Tokens).

term_tokens(Modules, Term, Tokens) :-
    phrase(term(Term, 1200, last, Modules), Tokens).

%   term(+Term, +Limit, +Place:oneof([last,inner]), +Modules)//
%
%   A term whose priority is above Limit needs parentheses, unless it starts with text and
%   nothing follows that it could swallow, as in `A -> all X. B`. The Limit left(P) or right(P)
%   is P, but not for a term that groups the other way.

term(Term, Limit, Place, Modules) -->
    { once(form(Term, Modules, Parts, Precedence)) },
    (   { Parts = [hole(Only)] }
    ->  term(Only, Limit, Place, Modules)
    ;   {   is_within(Precedence, Limit)
        ;   Parts \= [hole(_)|_], ( Place == last ; \+ last(Parts, hole(_)) )
        }
    ->  parts(Parts, start, Precedence, Place, Modules)
    ;   [text("(")], parts(Parts, start, Precedence, last, Modules), [text(")")]
    ).

is_within(Precedence, Limit) :-
    arg(1, Precedence, Priority),
    (   integer(Limit)
    ->  Priority =< Limit
    ;   arg(1, Limit, Most),
        ( Priority < Most ; memberchk(Precedence, [Limit, none(Most)]) )
    ).

parts([], _, _, _, _) --> [].
parts([Part|Parts], Before, Precedence, Place, Modules) -->
    (   { Part = hole(Term) }
    ->  { ( Parts = [After|_] -> true ; After = end ),
          once(operand(Before, After, Precedence, Place, Limit, Inner))
        },
        term(Term, Limit, Inner, Modules)
    ;   { Part = argument(Term) }
    ->  { is_arrow(Term) -> Limit = 1050 ; Limit = 999 },
        term(Term, Limit, last, Modules)
    ;   [Part]
    ),
    parts(Parts, Part, Precedence, Place, Modules).

% An argument may be a bare function type, unless a comma of its own would show.
is_arrow(From -> To) :-
    From \= (_, _),
    To \= (_, _),
    ( To = (_ -> _) -> is_arrow(To) ; true ).

% What may stand between Before and After. Blank text sets nothing apart: `f (lam x. x)`.
operand(start, _, Precedence, _, Limit, inner) :-
    limit(left, Precedence, Limit).
operand(Before, end, Precedence, Place, Limit, Inner) :-
    limit(right, Precedence, Limit),
    ( is_blank(Before) -> Inner = inner ; Inner = Place ).
operand(Before, After, Precedence, _, Limit, inner) :-
    ( is_blank(Before) ; is_blank(After) ),
    limit(middle, Precedence, Limit).
operand(Before, After, _, _, 999, last) :-
    member(text(Text), [Before, After]),
    sub_string(Text, _, _, _, ",").
operand(_, _, _, _, 1200, last).

limit(Side, Precedence, Limit) :-
    Precedence =.. [Grouping, Priority],
    ( Grouping == Side -> Limit = Precedence ; Limit is Priority-1 ).

is_blank(hole(_)).
is_blank(text(Text)) :- split_string(Text, "", " ", [""]).

%   form(+Term, +Modules, -Parts, -Precedence) is multi.

form('$goal'(Goal), _, Parts, Precedence) :-
    (   connective(Goal, Words, Precedence)
    ->  maplist(word_part, Words, Parts)
    ;   Parts-Precedence = [hole(Goal)]-none(0)
    ).
form(Term, Modules, Parts, Precedence) :-
    declared(Modules, Term, Parts, Precedence).
form('$VAR'(Name), Modules, Parts, none(0)) :-
    (   integer(Name)
    ->  format(atom(Letter), "~W", ['$VAR'(Name), [numbervars(true)]]),
        Parts = [variable(Letter)]
    ;   atom(Name),
        (   sub_atom(Name, Length, _, 0, Digits),
            atom_number(Digits, Index), integer(Index),
            sub_atom(Name, 0, Length, _, Stem),
            declared(Modules, '$VAR'(Stem), [text(Text)], _)
        ->  atom_concat(Text, Digits, Renamed),
            Parts = [variable(Renamed)]
        ;   Parts = [variable(Name)]
        )
    ).
form(Term, _, [text("-"), hole(Operand)], right(200)) :-
    negated(Term, Operand).
form(Leaf, _, [leaf(Leaf)], none(0)) :-
    atomic(Leaf).
form([Head|Tail], _, [text("["), argument(Head)|Parts], none(0)) :-
    phrase(elements(Tail), Parts).
form({Term}, _, [text("{"), hole(Term), text("}")], none(0)).
form(Dict, _, [argument(Tag), text("{")|Parts], none(0)) :-
    is_dict(Dict),
    dict_pairs(Dict, Tag, Pairs),
    findall(Key:Value, member(Key-Value, Pairs), Entries),
    phrase(arguments(Entries, "}"), Parts).
form(Term, Modules, [hole(Left)|Parts], Precedence) :-
    compound_name_arguments(Term, Name, [Left, Right]),
    infix(Name, Modules, Precedence),
    (   Name == ','
    ->  Parts = [text(", "), hole(Right)]
    ;   memberchk(Name, [+, -, *, /, :, ^, \]),
        \+ negated(Right, _)
    ->  Parts = [op(Name), hole(Right)]
    ;   Parts = [spaced(Name), hole(Right)]
    ).
form(Term, _, [functor(Name), text("(")|Parts], none(0)) :-
    compound_name_arguments(Term, Name, Arguments),
    phrase(arguments(Arguments, ")"), Parts).

negated(-Term, Term) :- \+ number(Term).
negated(Number, Positive) :- number(Number), Number < 0, Positive is -Number.

connective((If -> Then ; Else), ["if ", goal(If), " then ", goal(Then), " else ", goal(Else)],
           right(1150)).
connective((If -> Then), [goal(If), " and then ", goal(Then)], right(1050)).
connective((A ; B), [goal(A), " or ", goal(B)], right(1100)).
connective((A, B), [goal(A), " and ", goal(B)], right(1000)).
connective(\+ A, ["not ", goal(A)], right(600)).

word_part(goal(Goal), Part) => Part = hole('$goal'(Goal)).
word_part(Text, Part) => Part = text(Text).

infix(Name, Modules, Precedence) :-
    (   ( member(Module, Modules) ; Module = nominal_show_notation ),
        current_op(Priority, Type, Module:Name),
        memberchk(Type-Grouping, [yfx-left, xfy-right, xfx-none])
    ->  Precedence =.. [Grouping, Priority]
    ;   atom(Name),
        forall(sub_atom(Name, _, 1, _, Char), char_type(Char, prolog_symbol)),
        Name \== '',
        Precedence = none(699)
    ).

elements([]) --> !, [text("]")].
elements([Head|Tail]) --> !, [text(", "), argument(Head)], elements(Tail).
elements(Tail) --> [text("|"), argument(Tail), text("]")].

arguments([], Close) --> [text(Close)].
arguments([Term|Terms], Close) -->
    [argument(Term)],
    ( { Terms == [] } -> [] ; [text(", ")] ),
    arguments(Terms, Close).
