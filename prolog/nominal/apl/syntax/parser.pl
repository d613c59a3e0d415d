:- module(nominal_apl_parser,
          [ declaration//3,             % +Fixities, +Namespaces, -Declaration
            command//2,                 % +Fixities, -Declaration
            goal//2                     % +Fixities, -Declaration
          ]).
:- encoding(utf8).
:- use_module(errors).
:- use_module(term_parser).

/** <module> The grammar of αProlog's declarations

A declaration is at(Position, Node), where Node is one of

  | kind(Name, Parameters, Kind)          | `t : type -> type`; Parameters is a count |
  | alias(Name, Parameters, Type)         | `type t A = [A]` |
  | symbol(Role, Name, Arguments, Result) | Role is `constructor`, `function` or `predicate` |
  | infix(Operator, Fixity)               | `infixl ++ 5` |
  | clause(Term), grammar_rule(Head, Body), query(Goal) | |
  | enter(Name), leave                    | the two ends of a namespace |
  | use(File), open(Path), type_of(Term), help, quit | |
  | check(Expectation, Name, Depth, Term) | `#check`, `#validate`, `#invalidate` |
  | ignored(Key), ignored(Key, Directive) | `#trace`, `#save_to_file` |
  | end                                   | the end of the file |
*/

%!  declaration(+Fixities:assoc, +Namespaces:integer, -Declaration:compound)// is det.
%
%   The next declaration of a file, in which Namespaces namespaces are open.
%
%   @error syntax_error(apl_expected(Expected, Found))

declaration(Fixities, Namespaces, at(Position, Node)) -->
    position(Position),
    (   \+ \+ [end-_]
    ->  (   { Namespaces =:= 0 }
        ->  { Node = end }
        ;   expected('`)` to close the namespace')
        )
    ;   key(namespace)
    ->  { within_nesting_limit(Namespaces, Position) },
        required_identifier(Name),
        expect('('),
        { Node = enter(Name) }
    ;   (   { Namespaces > 0 }, key(')')
        ->  { Node = leave }
        ;   sentence(Fixities, Node)
        ),
        expect('.')
    ).

%!  command(+Fixities:assoc, -Declaration:compound)// is det.
%
%   A query or a directive, as typed at the prompt, where `?` is optional.

command(Fixities, at(Position, Node)) -->
    position(Position),
    (   directive(Fixities, Node)
    ->  []
    ;   term(Fixities, Goal),
        { Node = query(Goal) }
    ),
    expect('.').

%!  goal(+Fixities:assoc, -Declaration:compound)// is det.
%
%   A query, where both `?` and the full stop are optional.

goal(Fixities, at(Position, query(Goal))) -->
    position(Position),
    ( key(?) -> [] ; [] ),
    term(Fixities, Goal),
    ( key('.') -> [] ; [] ).

sentence(Fixities, Node) -->
    (   directive(Fixities, Node)
    ->  []
    ;   key(Key), signature(Key, Node)
    ->  []
    ;   identifier(Name), key(:)
    ->  classification(Name, Node)
    ;   identifier(Name), key(::)
    ->  type(Type),
        { curried(Type, Arguments, Result),
          ( Result = at(_, key(prop)) -> Role = predicate ; Role = function ),
          Node = symbol(Role, Name, Arguments, Result)
        }
    ;   term(Fixities, Term),
        (   key(-->)
        ->  grammar_body(Fixities, Body),
            { Node = grammar_rule(Term, Body) }
        ;   { Node = clause(Term) }
        )
    ).

signature(pred, symbol(predicate, Name, Arguments, at(Position, key(prop)))) -->
    position(Position),
    required_identifier(Name),
    simple_types(Arguments).
signature(func, symbol(function, Name, Arguments, Result)) -->
    required_identifier(Name),
    simple_types(Arguments),
    expect(=),
    type(Result).
signature(cnst, symbol(function, Name, [], Result)) -->
    required_identifier(Name),
    expect(=),
    type(Result).
signature(type, alias(Name, Parameters, Type)) -->
    required_identifier(Name),
    identifiers(Parameters),
    expect(=),
    type(Type).

classification(Name, Node) -->
    (   kind(First)
    ->  kinds(First, 0, Parameters, Kind),
        { Node = kind(Name, Parameters, Kind) }
    ;   type(Type),
        { curried(Type, Arguments, Result),
          Node = symbol(constructor, Name, Arguments, Result)
        }
    ).

kinds(Last, Count0, Count, Kind) -->
    (   key(->)
    ->  ( kind(Next) -> [] ; expected('`type` or `name_type`') ),
        { Count1 is Count0 + 1 },
        kinds(Next, Count1, Count, Kind)
    ;   { Count = Count0, Kind = Last }
    ).

kind(type) --> key(type).
kind(name_type) --> key(name_type).

curried(at(_, arrow(Argument, Rest)), [Argument|Arguments], Result) :-
    !,
    curried(Rest, Arguments, Result).
curried(Result, [], Result).

directive(Fixities, Node) -->
    [key(Key)-Position],
    directive(Key, Position, Fixities, Node).

directive(?, _, Fixities, query(Goal)) --> term(Fixities, Goal).
directive('#query', _, Fixities, query(Goal)) --> term(Fixities, Goal).
directive('#type', _, Fixities, type_of(Term)) --> term(Fixities, Term).
directive('#use', _, _, use(File)) --> text(File).
directive('#open', _, Fixities, open(Path)) -->
    ( path(Fixities, Path) -> [] ; expected('a namespace') ).
directive('#help', _, _, help) --> [].
directive('#quit', _, _, quit) --> [].
directive('#trace', _, _, ignored('#trace')) -->
    integer(0, inf, 'a trace level', _).
directive('#save_to_file', _, Fixities, ignored('#save_to_file', at(Position, Node))) -->
    text(_), text(_),
    position(Position),
    ( key(Key), property(Key, Fixities, Node) -> [] ; expected('`#check`') ).
directive(#, Position, _, _) -->
    [id(Name)-_],
    { format(atom(Feature), 'the directive #~w', [Name]),
      throw_at(Position, domain_error(apl_supported, Feature))
    }.
directive(Key, _, Fixities, Node) -->
    property(Key, Fixities, Node).
directive(Key, _, _, infix(Operator, Fixity)) -->
    { memberchk(Key, [infixl, infixr, infixn]) },
    required_identifier(Operator),
    integer(1, 9, 'a precedence from 1 to 9', Level),
    { Fixity =.. [Key, Level] }.

property(Key, Fixities, check(Expectation, Name, Depth, Term)) -->
    { expectation(Key, Expectation) },
    text(Name),
    (   [int(Bound)-_]
    ->  { Bound < 0 -> Depth = inf ; Depth = Bound }
    ;   expected('a depth bound')
    ),
    expect(:),
    term(Fixities, Term).

expectation('#check', holds).
expectation('#validate', holds).
expectation('#invalidate', fails).

integer(Low, High, What, Integer) -->
    ( [int(Integer)-_], { between(Low, High, Integer) } -> [] ; expected(What) ).

text(Text) -->
    ( [string(Codes)-_] -> { atom_codes(Text, Codes) } ; expected('a string') ).

identifiers([Name|Names]) --> identifier(Name), !, identifiers(Names).
identifiers([]) --> [].

required_identifier(Name) -->
    ( identifier(Name) -> [] ; expected('an identifier') ).

identifier(Name) --> [id(Name)-_].
identifier(Name) --> [op(Name)-_].
