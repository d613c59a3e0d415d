:- module(nominal_apl_answers,
          [ show_event/1,               % +Event
            answer/2,                   % +Query, :More
            value_text/3                % +Program, +Value, -Text
          ]).
:- encoding(utf8).
:- use_module('../../constraints/residuals', [detached_answer/3]).
:- use_module(library(apply), [exclude/3, foldl/4, foldl/5, include/3, maplist/2, maplist/3,
                               maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, reverse/2]).
:- use_module(library(ordsets), [ord_subtract/3]).
:- use_module('../../../nominal').
:- use_module('../../base/core', [atom_set/2]).
:- use_module('../../toolkit/readable', [readable_term/3]).
:- use_module('../syntax/printer', [datum_text/3, term_text/3]).
:- use_module('../compile/scope', [lookup/4]).
:- use_module('../compile/signature', [constructor_syntax/4]).

/** <module> Answers in αProlog syntax

An answer is a line `X = Term` for each variable that has a value, in
alphabetical order, and then a line for each constraint. A variable that waits
for a swap of another is shown as `(a~b)Y`, here the term '$swap'(a, b, Y).
*/

:- meta_predicate answer(+, 0).

%!  show_event(+Event:compound) is det.
%
%   Print what αProlog prints for an event of extend_program/7 in a file. For a
%   query, that is the query and its first answer.

show_event(Query), Query = query(Tree, _, _, _, program(_, _, Fixities)) =>
    term_text(Tree, Fixities, Text),
    format('--------~nQuery: ~w~n', [Text]),
    flush_output,
    answer(Query, fail).
show_event(file(File)) =>
    format('Reading file ~w...~n', [File]).
show_event(typing(Text)) =>
    writeln(Text).
show_event(help) =>
    forall(member(Line,
                  [ "GOAL.           answer a query; then type ; for more, or an empty line",
                    "#use \"FILE\".    load a file",
                    "#open NAME.     make the contents of a namespace visible",
                    "#type TERM.     print the type of a term",
                    "infixl OP N.    make OP infix at level N, from 1 to 9; also infixr, infixn",
                    "#help.          print this text",
                    "#quit.          leave, as does the end of the input"
                  ]),
           writeln(Line)).
show_event(_) =>
    true.

%!  answer(+Query:compound, :More) is det.
%
%   Print an answer to Query, and the next for as long as More succeeds. An error
%   that Query raises gets its position.

answer(Query, More) :-
    Query = query(at(Position, _), _, _, Goal, _),
    (   \+ \+ ( catch(Goal, error(Formal, Context),
                      throw(error(Formal, apl_query(Position, Context)))),
                format('Yes.~n'),
                print_answer(Query),
                \+ More
              )
    ->  true
    ;   format('No.~n')
    ).

%   print_answer(+Query:compound) is det.
%
%   Print what the variables of Query, which has just succeeded, are bound to.

print_answer(query(_, Variables, Names, _, Program)) :-
    Program = program(Module, Scope, Fixities),
    maplist(arg(2), Variables, Values0),
    values_and_residue(Values0, Values1, Residue),
    phrase(foldl(residual_goal, Residue), Constraints0),
    readable(Names-Values1-Constraints0, [], Scope, _-Values-Constraints1),
    maplist(rebound, Variables, Values, Bindings0),
    reverse(Bindings0, Latest),
    maplist(name_variable, Latest),
    exclude(unbound, Bindings0, Bindings),
    name_other_variables(Bindings-Constraints1, Variables),
    list_to_set(Constraints1, Constraints),
    forall(member(Name=Value, Bindings),
           ( value_text(Program, Value, Text),
             format('~w = ~w~n', [Name, Text])
           )),
    forall(member(Constraint, Constraints),
           ( tree(Module, Constraint, Tree),
             term_text(Tree, Fixities, Text),
             format('~w~n', [Text])
           )).

% Linked variables are described in terms of the last one, so those of the query go last.
values_and_residue(Values0, Values, Residue) :-
    include(var, Values0, Unbound),
    term_variables(Unbound, Named),
    term_variables(Named-Values0, All),
    append(Named, Unnamed, All),
    detached_answer(Unnamed-Named-Values0, _-_-Values, Residue).

residual_goal(Qualified) -->
    { strip_module(Qualified, _, Goal) },
    constraint(Goal).

constraint(Name # Term) -->
    (   { Term == [] }                  % says that Name is a name, as its type does
    ->  []
    ;   { var(Name), atom(Term) }
    ->  ['$infix'(#, Term, Name)]
    ;   ['$infix'(#, Name, Term)]
    ).
constraint(Left ~= Right) -->
    constraint(permute_names([], Right, Left)).
constraint(swap_names(A, B, Term, Swapped)) -->
    constraint(permute_names([A-B], Term, Swapped)).
constraint(permute_names(Swaps, Term, Permuted)) -->
    { reverse(Swaps, Applied),
      foldl(swapped, Applied, Term, Suspension)
    },
    (   { var(Permuted), unify_with_occurs_check(Permuted, Suspension) }
    ->  []
    ;   ['$infix'(=, Permuted, Suspension)]
    ).

swapped(A-B, Term, '$swap'(A, B, Term)).

% A generated name must not look like a declared symbol. Avoid has those found so far.
readable(Answer0, Avoid, Scope, Answer) :-
    readable_term(Answer0, Avoid, Answer1),
    maplist(atom_set, [Answer0, Answer1], [Before, After]),
    ord_subtract(After, Before, Chosen),
    include(declared(Scope), Chosen, Clashes),
    (   Clashes == []
    ->  Answer = Answer1
    ;   append(Clashes, Avoid, More),
        readable(Answer0, More, Scope, Answer)
    ).

declared(Scope, Name) :-
    lookup(term, [Name], Scope, _).

rebound(Name=_, Value, Name=Value).

name_variable(Name=Value) :-
    ( var(Value) -> Value = '$VAR'(Name) ; true ).

unbound(Name='$VAR'(Name)).

name_other_variables(Answer, Named) :-
    term_variables(Answer, Variables),
    foldl(number_variable(Named), Variables, 1, _).

number_variable(Named, Variable, Number, Next) :-
    atom_concat('_', Number, Name),
    Following is Number + 1,
    (   memberchk(Name=_, Named)
    ->  number_variable(Named, Variable, Following, Next)
    ;   Variable = '$VAR'(Name),
        Next = Following
    ).

%!  value_text(+Program:compound, +Value, -Text:string) is det.
%
%   Text shows Value, whose variables are '$VAR'(Name), in Program's syntax.

value_text(program(Module, _, Fixities), Value, Text) :-
    tree(Module, Value, Tree),
    datum_text(Tree, Fixities, Text).

tree(Module, Value, at(none, Node)) :-
    node(Value, Module, Node).

node(Integer, _, Node), integer(Integer) =>
    Node = int(Integer).
node(String, _, Node), string(String) =>
    string_codes(String, [Code]),
    Node = char(Code).
node('$VAR'(Name), _, Node) =>
    Node = app([Name], []).
node(Key, _, Node), memberchk(Key, [[], '()', true, false]) =>
    Node = key(Key).
node([Head|Tail], Module, Node) =>
    node('$infix'(::, Head, Tail), Module, Node).
node((First, Second), Module, Node) =>
    node('$infix'(',', First, Second), Module, Node).
node('$infix'(Key, A, B), Module, Node) =>
    Node = infix(Key, Left, Right),
    tree(Module, A, Left),
    tree(Module, B, Right).
node(Abstraction, Module, Node), Abstraction = Name\Body =>
    Node = abstraction(Binder, Tree),
    binder(Name, Binder),
    tree(Module, Body, Tree).
node('$swap'(A, B, Term), Module, Node) =>
    Node = swap(Name, Other, Tree),
    maplist(binder, [A, B], [Name, Other]),
    tree(Module, Term, Tree).
node('Prelude.{}'(A, B, C), Module, Node) =>
    Node = substitution(Term, New, Old),
    maplist(tree(Module), [A, B, C], [Term, New, Old]).
node(Term, Module, Node) =>
    Term =.. [Functor|Values],
    (   constructor_syntax(Functor, Module, Qualified, Shape)
    ->  ( Qualified = ['Prelude', Name] -> Path = [Name] ; Path = Qualified )
    ;   Path = [Functor],
        Shape = curried(_)
    ),
    ( Shape = tupled(_) -> tuple(Values, Tuple), Arguments = [Tuple] ; Arguments = Values ),
    Node = app(Path, Trees),
    maplist(tree(Module), Arguments, Trees).

binder(Name, at(none, Identifier)) :-
    ( Name = '$VAR'(Identifier) -> true ; Identifier = Name ).

tuple([Last], Last) :- !.
tuple([First|Values], (First, Rest)) :-
    tuple(Values, Rest).
