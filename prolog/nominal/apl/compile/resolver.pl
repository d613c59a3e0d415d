:- module(nominal_apl_resolver,
          [ resolve/5,                  % +Form, +Tree, +Scope, -Resolved, -Locals
            free_variables/2            % +Resolved, -Variables
          ]).
:- encoding(utf8).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, include/3, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [append/3]).
:- use_module(derived).
:- use_module('../syntax/errors').
:- use_module('../syntax/fixity', [initial_fixities/1]).
:- use_module('../syntax/printer', [term_text/3]).
:- use_module(scope).
:- use_module(types).

/** <module> Tell clauses, goals and terms apart, and resolve their identifiers

An identifier is a declared symbol if there is one, else what a quantifier binds,
else a variable or a name by its first letter. Variables and names both become
Prolog variables.

A resolved **term** is from(Tree, Node). Tree is its source, for errors. Node is
variable(V), name(V), literal(Atomic), build(Functor, Terms), apply(Symbol, Terms),
swap(Name, Name, Term) or concretion(Term, Name).

A **goal** is call(Symbol, Terms), equal(Term, Term), fresh(Term, Term),
evaluate(Term, Term), control(Functor, Goals), guard(If, Then, Else),
local(V, Goal) or new(V, Goal).

A **clause** is fact(Symbol, Terms), if(Clause, Goal), both(Clause, Clause) or `none`.

A **property** is given(Goal, Property), local(V, Property), new(V, Property) or
one_of(Goals).

The grammar rules collect free(Name, Node), bound(Name, Node) and annotations.
*/

%!  resolve(+Form:atom, +Tree:compound, +Scope:compound,
%!          -Resolved:compound, -Locals:compound) is det.
%
%   Read Tree as a `clause`, `goal`, `term` or `property`. Locals is
%   locals(Free, Bound, Annotations): two lists of Name-variable(V) and
%   Name-name(V), the first ordered, and a list of typed(V, Tree, Sort) and
%   named(V, Tree), which say what the variable V, written Tree, must be. Bound
%   also has Name-universal(V) for each variable that a property ranges over.

resolve(Form, Tree, Scope, Resolved, locals(Free, Bound, Annotations)) :-
    empty_assoc(Quantified),
    phrase(form(Form, Tree, context(Scope, Quantified), Resolved), Notes),
    convlist(free_note, Notes, Occurrences),
    share_by_key(Occurrences, Free),
    convlist(bound_note, Notes, Bound),
    include(typed_note, Notes, Typed),
    include(named_note, Notes, Uses),
    sort(1, @<, Uses, Named),
    append(Typed, Named, Annotations).

free_note(free(Name, Node), Name-Node).
bound_note(bound(Name, Node), Name-Node).
typed_note(typed(_, _, _)).
named_note(named(_, _)).

form(clause, Tree, Context, Clause) --> program(Tree, Context, Clause).
form(goal, Tree, Context, Goal) --> goal(Context, Tree, Goal).
form(term, Tree, Context, Term) --> term(Context, Tree, Term).
form(property, Tree, Context, Property) --> property(Tree, Context, [], Property).

		 /*******************************
		 *            CLAUSES           *
		 *******************************/

program(Tree, Context, Clause) -->
    { Tree = at(_, Node) },
    (   { implication(Node, Condition, Consequence) }
    ->  { Clause = if(Inner, Goal) },
        program(Consequence, Context, Inner),
        goal(Context, Condition, Goal)
    ;   { Node = infix(',', A, B) }
    ->  { Clause = both(First, Second) },
        program(A, Context, First),
        program(B, Context, Second)
    ;   { Node = quantified(Key, _, _, Body), memberchk(Key, [forall, new]) }
    ->  quantify(Node, Context, _, Inside),
        program(Body, Inside, Clause)
    ;   { Node == key(true) }
    ->  { Clause = none }
    ;   { Node = infix(=, Left, Right) }
    ->  { defined(function, Left, Context, Symbol, Arguments),
          append(Arguments, [Right], All),
          Clause = fact(Symbol, Terms)
        },
        foldl(term(Context), All, Terms)
    ;   { defined(predicate, Tree, Context, Symbol, Arguments),
          Clause = fact(Symbol, Terms)
        },
        foldl(term(Context), Arguments, Terms)
    ).

implication(infix(:-, Consequence, Condition), Condition, Consequence).
implication(infix(=>, Condition, Consequence), Condition, Consequence).
% `:-` binds more strongly than `->`, which would leave a guard around the clause.
implication(guard(at(Position, infix(:-, Head, If)), Then, Else),
            at(Position, guard(If, Then, Else)), Head).

defined(Role, Tree, Context, Symbol, Arguments) :-
    (   symbol(Tree, Context, Symbol, Arguments),
        Symbol = symbol(Role, Functor, _, _),
        sub_atom(Functor, 0, _, _, 'apl:')
    ->  true
    ;   format(atom(What), 'the head of a ~w of this program', [Role]),
        misplaced(Tree, Context, Role, What)
    ).

		 /*******************************
		 *             GOALS            *
		 *******************************/

goal(Context, Tree, Goal) -->
    { Tree = at(Position, Node) },
    (   goal_node(Node, Position, Context, Goal)
    ->  []
    ;   { symbol(Tree, Context, Symbol, Arguments) },
        (   { Symbol = symbol(predicate, _, _, _) }
        ->  { Goal = call(Symbol, Terms) },
            foldl(term(Context), Arguments, Terms)
        ;   { Symbol = symbol(_, _, _, Result), Result == bool },
            { Goal = evaluate(from(Tree, literal(true)), Term) },
            term(Context, Tree, Term)
        )
    ->  []
    ;   { misplaced(Tree, Context, predicate, 'a goal') }
    ).

goal_node(key(Key), _, _, control(Key, [])) -->
    { memberchk(Key, [true, false, !]) }.
goal_node(not(Tree), _, Context, control(\+, [Goal])) -->
    goal(Context, Tree, Goal).
goal_node(guard(A, B, C), _, Context, guard(If, Then, Else)) -->
    foldl(goal(Context), [A, B, C], [If, Then, Else]).
goal_node(quantified(Key, Name, Type, Body), Position, Context, Goal) -->
    {   Key == exists -> Goal = local(V, Inner)
    ;   Key == new -> Goal = new(V, Inner)
    ;   Key == forall -> unsupported(Position, '`forall` in a goal (hereditary Harrop formulas)')
    },
    quantify(quantified(Key, Name, Type, Body), Context, V, Inside),
    goal(Inside, Body, Inner).
goal_node(infix(Key, Left, Right), Position, Context, Goal) -->
    infix_goal(Key, Left, Right, Position, Context, Goal).

infix_goal(',', A, B, _, Context, control(',', Goals)) -->
    foldl(goal(Context), [A, B], Goals).
infix_goal(;, A, B, _, Context, control(;, Goals)) -->
    foldl(goal(Context), [A, B], Goals).
infix_goal(=, A, B, _, Context, equal(Left, Right)) -->
    foldl(term(Context), [A, B], [Left, Right]).
infix_goal(is, A, B, _, Context, evaluate(Left, Right)) -->
    foldl(term(Context), [A, B], [Left, Right]).
infix_goal(#, A, B, _, Context, fresh(Left, Right)) -->
    foldl(term(Context), [A, B], [Left, Right]).
infix_goal(~=, _, _, Position, _, _) -->
    { unsupported(Position, 'equivariant unification, `~=`') }.
infix_goal(Key, _, _, Position, _, _) -->
    { memberchk(Key, [=>, :-]),
      unsupported(Position, 'implication in a goal (hereditary Harrop formulas)')
    }.

quantify(quantified(Key, at(Position, Name), Type, _), context(Scope, Quantified0),
         V, context(Scope, Quantified)) -->
    { Tree = at(Position, app([Name], [])),
      phrase(type_sort(Type, Scope, Sort), _),
      put_assoc(Name, Quantified0, Node, Quantified)
    },
    (   { Key == new }
    ->  { Node = name(V) },
        [named(V, Tree)]
    ;   { Node = variable(V) }
    ),
    [bound(Name, Node), typed(V, Tree, Sort)].

		 /*******************************
		 *          PROPERTIES          *
		 *******************************/

% Denied are the goals whose failure was assumed. H, not_p(X) => C says the same
% as H => p(X) ; C.
property(Tree, Context, Denied0, Property) -->
    { Tree = at(_, Node) },
    (   { implication(Node, Condition, Consequence) }
    ->  { Property = given(Goal, Rest) },
        hypothesis(Condition, Context, Goal, Denied0, Denied),
        property(Consequence, Context, Denied, Rest)
    ;   { Node = quantified(Key, _, _, Body),
          memberchk(Key-Property, [forall-local(V, Rest), new-new(V, Rest)])
        }
    ->  universal(Node, Context, V, Inside),
        property(Body, Inside, Denied0, Rest)
    ;   implicit(Tree, Context, [], Negated, Holds)
    ->  (   { Negated = [Goal] }
        ->  { Property = given(Goal, one_of([control(false, [])|Denied0])) }
        ;   { Property = one_of([Holds|Denied0]) }
        )
    ;   { Node == key(false), Denied0 \== [] }
    ->  { Property = one_of(Denied0) }
    ;   conclusion(Context, Tree, Goal),
        { Property = one_of([Goal|Denied0]) }
    ).

hypothesis(Tree, Context, Goal, Denied0, Denied) -->
    (   { Tree = at(_, infix(',', A, B)) }
    ->  { Goal = control(',', [First, Second]) },
        hypothesis(A, Context, First, Denied0, Denied1),
        hypothesis(B, Context, Second, Denied1, Denied)
    ;   { Tree = at(_, Node), Node = quantified(exists, _, _, Body) }
    ->  { Goal = local(V, Inner) },
        universal(Node, Context, V, Inside),
        hypothesis(Body, Inside, Inner, Denied0, Denied)
    ;   { Tree = at(Position, Node), Node = quantified(new, _, _, Body) }
    ->  quantify(Node, Context, V, Inside),
        hypothesis(Body, Inside, Inner, [], Own),
        { ( Own == [] -> Variables = [] ; free_variables([Inner|Own], Variables) ),
          maplist(fresh_goal(at(Position, Node), V), Variables, Fresh),
          Goal = new(V, control(',', [Inner|Fresh])),
          append(Own, Denied0, Denied)
        }
    ;   implicit(Tree, Context, Denied0, Denied, Goal)
    ->  []
    ;   { Denied = Denied0 },
        goal(Context, Tree, Goal)
    ).

fresh_goal(Tree, Name, Variable,
           fresh(from(Tree, name(Name)), from(Tree, variable(Variable)))).

universal(Quantified, Context, V, Inside) -->
    quantify(Quantified, Context, V, Inside),
    (   { Quantified = quantified(Key, at(_, Name), _, _), Key \== new }
    ->  [bound(Name, universal(V))]
    ;   []
    ).

% The predicates that αProlog's checker derives from a program. The search
% generates values by itself, so of a generator only the type remains.
implicit(Tree, Context, Denied0, Denied, Goal) -->
    { Tree = at(Position, app([Name], Arguments)),
      \+ symbol(Tree, Context, _, _),
      Context = context(Scope, _),
      derived_predicate(Name, Scope, Meaning)
    },
    derived(Meaning, Arguments, Position, Context, Denied0, Denied, Goal).

derived(generator(Sort), [Tree], _, Context, Denied, Denied, control(true, [])) -->
    of_sort(Tree, Context, Sort).
derived(holds(Key, Left-Right), [at(_, infix(',', A, B))], Position, Context,
        Denied, Denied, Goal) -->
    of_sort(A, Context, Left),
    of_sort(B, Context, Right),
    goal(Context, at(Position, infix(Key, A, B)), Goal).
derived(fails(Key, Left-Right), [at(_, infix(',', A, B))], Position, Context,
        Denied, [Goal|Denied], control(true, [])) -->
    of_sort(A, Context, Left),
    of_sort(B, Context, Right),
    conclusion(Context, at(Position, infix(Key, A, B)), Goal).
derived(negation(Predicate), Arguments, Position, Context,
        Denied, [Goal|Denied], control(true, [])) -->
    conclusion(Context, at(Position, app([Predicate], Arguments)), Goal).

of_sort(Tree, Context, Sort) -->
    term(Context, Tree, from(_, Node)),
    ( { Node = variable(V) } -> [typed(V, Tree, Sort)] ; [] ).

% In an atomic conclusion `_` is universal like any variable, as in αProlog.
conclusion(Context, Tree, Goal) -->
    goal(Context, Tree, Goal),
    (   { functor(Goal, Form, _), memberchk(Form, [call, equal, fresh]) }
    ->  anonymous(Goal)
    ;   []
    ).

anonymous(from(at(_, key('_')), variable(V))) --> !, [bound('_', universal(V))].
anonymous(from(_, Node)) --> !, anonymous(Node).
anonymous(variable(_)) --> !.
anonymous(name(_)) --> !.
anonymous(symbol(_, _, _, _)) --> !.
anonymous(Node) -->
    { Node =.. [_|Parts] },
    foldl(anonymous, Parts).

		 /*******************************
		 *             TERMS            *
		 *******************************/

term(Context, Tree, from(Tree, Resolved)) -->
    { Tree = at(Position, Node) },
    (   term_node(Node, Position, Context, Resolved)
    ->  []
    ;   { misplaced(Tree, Context, 'constructor or function', 'a term') }
    ).

term_node(app(Path, Trees), Position, Context, Node) -->
    (   { symbol(at(Position, app(Path, Trees)), Context, Symbol, _) }
    ->  (   { Symbol = symbol(predicate, _, _, _) }
        ->  { unsupported(Position, 'a predicate as a term (higher-order programs)') }
        ;   { Node = apply(Symbol, Terms) },
            foldl(term(Context), Trees, Terms)
        )
    ;   local(at(Position, app(Path, Trees)), Context, Node)
    ).
term_node(int(Integer), _, _, literal(Integer)) --> [].
term_node(char(Code), _, _, literal(String)) -->
    { string_codes(String, [Code]) }.
term_node(key(Key), _, _, Node) -->
    { Key == '_' -> Node = variable(_) ; Key \== !, Node = literal(Key) }.
term_node(infix(Key, A, B), Position, Context, build(Functor, Terms)) -->
    {   Key == $
    ->  unsupported(Position, 'higher-order application, `$`')
    ;   memberchk(Key-Functor, [(',')-(','), (::)-'[|]'])
    },
    foldl(term(Context), [A, B], Terms).
term_node(abstraction(A, B), _, Context, build(\, [Name, Body])) -->
    name(A, Context, Name),
    term(Context, B, Body).
term_node(swap(A, B, C), _, Context, swap(Name, Other, Term)) -->
    name(A, Context, Name),
    name(B, Context, Other),
    term(Context, C, Term).
term_node(concretion(A, B), _, Context, concretion(Term, Name)) -->
    term(Context, A, Term),
    name(B, Context, Name).
term_node(substitution(A, B, C), Position, Context, Node) -->
    term_node(app(['{}'], [A, B, C]), Position, Context, Node).
term_node(quantified(lambda, _, _, _), Position, _, _) -->
    { unsupported(Position, 'higher-order terms, `lambda`') }.

name(at(Position, Name), Context, from(Tree, Node)) -->
    { Tree = at(Position, app([Name], [])),
      Context = context(Scope, _)
    },
    (   { \+ lookup(term, [Name], Scope, _) },
        local(Tree, Context, Node),
        { Node = name(_) }
    ->  []
    ;   { What = 'a name, which is neither declared nor a variable',
          throw_at(Position, type_error(apl_form(What), Name))
        }
    ).

local(Tree, context(_, Quantified), Node) -->
    { Tree = at(_, app([Name], [])) },
    (   { get_assoc(Name, Quantified, Node) }
    ->  []
    ;   { variable_identifier(Name) }
    ->  { Node = variable(_) },
        [free(Name, Node)]
    ;   { Node = name(V) },
        [free(Name, Node), named(V, Tree)]
    ).

% Tree applies a declared symbol. Raises an error unless it has all its arguments.
symbol(at(Position, app(Path, Arguments)), context(Scope, _), Symbol, Arguments) :-
    lookup(term, Path, Scope, Symbol),
    (   Symbol = symbol(_, _, Shape, _)
    ->  ( Shape = curried(Arity) -> true ; Arity = 1 ),
        must_have_arity(Arity, Arguments, Path, Position)
    ;   Symbol = unsupported(Feature),
        unsupported(Position, Feature)
    ).

unsupported(Position, Feature) :-
    throw_at(Position, domain_error(apl_supported, Feature)).

misplaced(Tree, context(Scope, _), Declaration, Form) :-
    Tree = at(Position, Node),
    (   Node = app([Variable], [at(Minus, int(Integer))|_]),
        variable_identifier(Variable),
        Integer < 0
    ->  throw_at(Minus, syntax_error(apl_expected('a space after `-`', 'a negative number')))
    ;   Node = app(Path, _),
        \+ lookup(term, Path, Scope, _)
    ->  path_text(Path, Name),
        throw_at(Position, existence_error(apl_declaration(Declaration), Name))
    ;   initial_fixities(Fixities),
        term_text(Tree, Fixities, Text),
        throw_at(Position, type_error(apl_form(Form), Text))
    ).

%!  free_variables(+Resolved:compound, -Variables:list(var)) is det.
%
%   Variables are those of a goal or property that no quantifier in it binds.

free_variables(Resolved, Variables) :-
    phrase(variables(Resolved), Notes),
    convlist(bound_note, Notes, Bound),
    term_variables(Bound, Hidden),
    term_variables(Hidden-Notes, All),
    append(Hidden, Variables, All).

variables(from(_, Node)) --> !, variables(Node).
variables(variable(V)) --> !, [used(V)].
variables(local(V, Body)) --> !, [bound(local, V)], variables(Body).
variables(new(_, Body)) --> !, variables(Body).
variables(name(_)) --> !.
variables(symbol(_, _, _, _)) --> !.
variables(Node) -->
    { Node =.. [_|Parts] },
    foldl(variables, Parts).
