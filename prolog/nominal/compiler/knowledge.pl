:- module(nominal_knowledge,
          [ state/2,
            set_state/2,
            declare_name/1,
            is_unused/1,
            is_unbound/1,
            is_private/1,
            is_local_name/1,
            has_value/1,
            occurs_in/2,
            declares_shared/2,
            states/2,
            restore_states/2,
            forget_variables/1,
            later_goal/2,
            only_passed/3,
            opening/4,
            use_terms//2,
            use_to_build//3,
            make_names//2,
            name_hint/4,
            ask_contexts//3,
            context_of//5
          ]).
:- use_module('../base/operators').
:- use_module('../base/goals', [is_control/1, lambda/4]).
:- autoload('../toolkit/binders', [abstraction/3]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- autoload(library(occurs), [occurrences_of_var/3]).

/** <module> What the compiler knows of each variable

The compiler goes through a clause once, from left to right. At each point the attribute of a
variable says what is true of it whenever the compiled clause gets there:

    (none)              it has not occurred, so it is unbound and nothing else refers to it
    used                nothing is known
    unmade(Hint)        it is a local name that does not exist yet
    made(Asked)         it is one that does. Asked has Variable-Closed for each context that
                        was asked, before the name was made, whether it is ground

A specialised clause (calls.pl) is told more by its caller:

    fresh               it is unbound, has no attribute, and no other variable that this clause
                        can still use leads to it
    private             it is a term whose variables are all like that, and occur in it once
    closure(Term, Map)  it is unbound, and stands for this closure (closures.pl)
    context(Context)    it is the term of this context (contexts.pl)
    within(Context)     it is a part of that term

That is the whole invariant. A goal that the compiler does not understand makes its variables
`used`, forcing them first, and so sees what it would see with no analysis at all.

    Env ::= env(Kind, Later)

Kind is `general`, or specialised(Contexts) with Position-Context for the head's contexts. Later
is a body with all that may run after the goal in hand.
*/

%!  state(@Term, -State) is semidet.
%!  set_state(-Variable:var, +State) is det.

state(Variable, State) :-
    get_attr(Variable, nominal_knowledge, State).

set_state(Variable, State) :-
    put_attr(Variable, nominal_knowledge, State).

%!  declare_name(+Local:pair(atom,var)) is det.

declare_name(Hint-Name) :-
    set_state(Name, unmade(Hint)).

%!  is_unused(@Term) is semidet.
%!  is_unbound(@Term) is semidet.
%!  is_private(@Term) is semidet.
%!  is_local_name(@Term) is semidet.
%!  has_value(@Term) is semidet.
%   An unbound variable is unused or fresh, and counts as private. One with a value is neither
%   unbound nor a name.

is_unused(Term) :-
    var(Term),
    \+ state(Term, _).

is_unbound(Term) :-
    var(Term),
    ( state(Term, State) -> State == fresh ; true ).

is_private(Term) :-
    ( is_unbound(Term) -> true ; state(Term, private) ).

is_local_name(Term) :-
    state(Term, State),
    ( State = unmade(_) -> true ; State = made(_) ).

has_value(Term) :-
    state(Term, State),
    State \== fresh,
    \+ is_local_name(Term).

%!  occurs_in(@Term, @Variable) is semidet.

occurs_in(Term, Variable) :-
    term_variables(Term, Variables),
    member(Other, Variables),
    Other == Variable,
    !.

%!  declares_shared(+Lambda, +Rule) is semidet.
%   The lambda expression shares no variable with its Rule but local names and those that it
%   declares.

declares_shared(Lambda, Rule) :-
    lambda(Lambda, Free, _, _),
    Rule = rule(_, _, Names),
    term_variables(Lambda, Variables),
    forall(member(Variable, Variables),
           (   occurs_in(Free-Names, Variable)
           ;   occurrences_of_var(Variable, Lambda, Count),
               occurrences_of_var(Variable, Rule, Count)
           )).

%!  states(+Variables:list(var), -States:list) is det.
%!  restore_states(+Variables:list(var), +States:list) is det.
%!  forget_variables(?Term) is det.

states(Variables, States) :-
    maplist(state_or_none, Variables, States).

state_or_none(Variable, State) :-
    ( state(Variable, Known) -> State = Known ; State = none ).

restore_states(Variables, States) :-
    maplist(restore_state, Variables, States).

restore_state(Variable, State) :-
    ( State == none -> del_attr(Variable, nominal_knowledge) ; set_state(Variable, State) ).

forget_variables(Term) :-
    term_attvars(Term, Variables),
    maplist(forget_variable, Variables).

forget_variable(Variable) :-
    restore_state(Variable, none).

%!  later_goal(?Body, -Goal:callable) is nondet.
%   Goal is in Body, and the compiler will come to it: it is in no meta-call.

later_goal(Body, Goal) :-
    callable(Body),
    (   is_control(Body)
    ->  arg(_, Body, Part),
        later_goal(Part, Goal)
    ;   Goal = Body
    ).

%!  only_passed(+Variable:var, ?Body, -Passes:list(pair)) is semidet.
%   Variable occurs in Body only as an argument of resolved calls (call_graph.pl). Passes has
%   Predicate-Position-Uses for each.

only_passed(Variable, Body, Passes) :-
    findall(Predicate-Position-Uses,
            ( later_goal(Body, '$call'(Predicate, Wanted)),
              nth1(Position, Wanted, Uses-Argument),
              Argument == Variable
            ),
            Passes),
    occurrences_of_var(Variable, Body, Count),
    length(Passes, Count).

%!  opening(+Goal:callable, +Name:var, -Term, -Path:list(integer)) is nondet.
%   Goal unifies Term with a pattern that has a binder Name at the argument positions Path.

opening(Goal, Name, Term, Path) :-
    pattern_goal(Goal, Term, Pattern),
    binder_path(Pattern, Name, Path).

pattern_goal(alpha_open(Abstraction, Names, Body), Term, Pattern), is_list(Names) =>
    Term = Abstraction,
    abstraction(Names, Body, Pattern).
pattern_goal('$library'(Goal), Term, Pattern) =>
    pattern_goal(Goal, Term, Pattern).
pattern_goal(alpha_bind(Names, Body, Abstraction), Term, Pattern) =>
    pattern_goal(alpha_open(Abstraction, Names, Body), Term, Pattern).
pattern_goal(Goal, Term, Pattern) =>
    ( Goal = (S = T) ; Goal = '~='(S, T) ),
    ( Term-Pattern = S-T ; Term-Pattern = T-S ).

binder_path(Pattern, Name, Path) :-
    compound(Pattern),
    (   Pattern = Binder\_,
        Binder == Name
    ->  Path = []
    ;   Path = [Index|Rest],
        arg(Index, Pattern, Argument),
        binder_path(Argument, Name, Rest)
    ).

%!  use_terms(?Terms, +Env)// is det.
%   Get ready for a goal that mentions Terms.

use_terms(Terms, Env) -->
    { term_variables(Terms, Variables) },
    make_names(Variables, Env),
    foldl(use_variable, Variables).

use_variable(Variable) -->
    (   { is_private(Variable) }
    ->  { set_state(Variable, used) }
    ;   { state(Variable, closure(Term, Map)) }
    ->  { set_state(Variable, used) },
        [ (   Map == plain
          ->  Variable = Term
          ;   integer(Term)
          ->  Variable = Term
          ;   Map = opened(Term, Variable, _, _, _)
          ->  true
          ;   nominal_closures:force(Map, Term, Variable)
          ) ]
    ;   []
    ).

%!  use_to_build(?Output, ?Term, +Env)// is det.
%   Get ready for a goal that only binds Output, to a term around Term. The holes in an output
%   that this clause is done with are as private as the output was.

use_to_build(Output, Term, Env) -->
    {   Env = env(_, Later),
        state(Output, fresh),
        \+ occurs_in(Later, Output)
    ->  term_variables(Term, Variables),
        include(is_unbound, Variables, Holes)
    ;   Holes = []
    },
    use_terms(Output-Term, Env),
    { maplist(is_hole, Holes) }.

is_hole(Variable) :-
    set_state(Variable, fresh).

%!  make_names(+Variables:list(var), +Env)// is det.
%   Make the local names among Variables that do not exist yet.

make_names(Variables, Env) -->
    foldl(make_name(Env), Variables).

make_name(Env, Name) -->
    (   { state(Name, unmade(Written)) }
    ->  { name_hint(Name, Written, Env, Hint) },
        ask_contexts(Name, Env, Made),
        { set_state(Name, Made) },
        (   { atom(Hint) }
        ->  [nominal_core:local_name(Hint, Name)]
        ;   [nominal_solver:name_like(Hint, Name)]
        )
    ;   []
    ).

%!  name_hint(+Name:var, +Written:atom, +Env, -Hint) is det.
%   Hint, for name_like/2, prefers the binders that Name will replace.

name_hint(Name, Written, env(_, Later), Hint) :-
    term_variables(Later, Variables),
    include(has_value, Variables, Terms),
    findall(Index-Path,
            ( compound_part(Later, Goal),
              opening(Goal, Name, Term, Path),
              var(Term),
              position(Terms, Term, Index)
            ),
            Sources),
    hint(Sources, Terms, Written, Hint).

% A hint changes no answer, so whatever looks like a goal will do, also in a meta-call.
compound_part(Term, Part) :-
    compound(Term),
    ( Part = Term ; arg(_, Term, Argument), compound_part(Argument, Part) ).

position([First|Terms], Term, Index) :-
    (   First == Term
    ->  Index = 1
    ;   position(Terms, Term, Later),
        Index is Later+1
    ).

hint([], _, Written, Written).
hint([Index-Path|Sources], Terms, Written, binder(Term, Path, Otherwise)) :-
    Table =.. [terms|Terms],
    arg(Index, Table, Variable),
    ( state(Variable, closure(Own, _)) -> Term = Own ; Term = Variable ),
    hint(Sources, Terms, Written, Otherwise).

%!  ask_contexts(+Name:var, +Env, -State)// is det.
%   Name is about to be made, and then has State. It will be fresh for what is ground now.

ask_contexts(Name, Env, made(Asked)) -->
    (   { Env = env(specialised(_), Later) }
    ->  { term_variables(Later, Variables),
          include(is_context_of(Name, Later), Variables, Terms)
        },
        foldl(ask_context(Env), Terms, Asked)
    ;   { Asked = [] }
    ).

is_context_of(Name, Later, Variable) :-
    has_value(Variable),
    \+ state(Variable, closure(_, _)),
    later_goal(Later, '#'(Names, Term)),
    occurs_in(Names, Name),
    occurs_in(Term, Variable),
    !.

ask_context(Env, Variable, Variable-Closed) -->
    (   { state(Variable, within(Context)) }
    ->  []
    ;   context_of(Variable, _, Env, _, Context)
    ),
    [nominal_contexts:is_closed(Context, Closed)].

%!  context_of(?Term, ?Position:integer, +Env, -Value, -Context)// is det.
%   Context is that of Term, which is ready for use and is built once, as Value. It is taken to
%   have grown from a context in Term, or else from the head's at the same Position, or from any.

context_of(Term, Position, env(specialised(Contexts), _), Value, Context) -->
    ( { compound(Term) } -> [Value = Term] ; { Value = Term } ),
    (   { state(Term, context(Own)) }
    ->  { Context = Own }
    ;   (   { term_variables(Term, Variables),
              member(Variable, Variables),
              ( state(Variable, context(Older)) ; state(Variable, within(Older)) )
            ; member(Position-Older, Contexts)
            ; member(_-Older, Contexts)
            }
        ->  [ Older = Summary-Earlier,
              Summary = summary(_, Closed, _),
              ( var(Closed) -> Base = Earlier ; Base = Summary )
            ]
        ;   { Base = none }
        ),
        [Context = summary(Value, _, _)-Base],
        { var(Term), \+ is_local_name(Term) -> set_state(Term, context(Context)) ; true }
    ).
