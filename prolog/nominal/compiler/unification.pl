:- module(nominal_unification,
          [ head_pattern/4,
            head_tests//3,
            guard_tests//2,
            equation//3,
            closure_of/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/goals', [conjuncts/2, name_arguments/3, no_arguments/2]).
:- use_module(knowledge).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, include/3, maplist/2, partition/4]).
:- use_module(library(lists), [append/2, member/2]).

/** <module> Compiling unification

The nonterminals here describe lists of goals. Prolog's own unification is left with what it
cannot get wrong: patterns with no abstraction and no local name, whose variables are unbound
and occur once. That is the skeleton of a pattern. Each other part faces a new variable, its
place, and the two are unified afterwards.

A skeleton is matched against a term of some Mode, the state that its variables get (knowledge.pl):
`used`, `fresh`, `private`, closure(Map) or within(Context). In a closure an atom may stand for a
new name.
*/

%!  head_pattern(+Head:callable, +Modes:list, -Skeleton:callable, -Goals:list) is det.
%   Skeleton is the part of Head that Prolog can unify and index, and the source Goals do the
%   rest. Modes has one for each argument, or context(Context).

head_pattern(Head, Modes, Skeleton, Goals) :-
    head_skeleton(unified, Head, Modes, Skeleton, Rest),
    in_order(Rest, Goals).

%!  head_tests(+Head:callable, +Modes:list, -Skeleton:callable)// is det.
%   The same for a head that is matched, not unified.

head_tests(Head, Modes, Skeleton) -->
    { head_skeleton(matched, Head, Modes, Skeleton, Rest) },
    foldl(head_test(Head), Rest).

head_test(Head, Goal) -->
    (   { Goal = _:_ }
    ->  [Goal]
    ;   { Goal = (Place = Term), var(Term), \+ is_local_name(Term) }
    ->  use_terms(Goal, env(general, true)),
        [nominal_entailment:alpha_equal(Place, Term)]
    ;   { copy_term_nat(Head, Culprit),
          throw(error(permission_error(match, abstraction, Culprit),
                      context(_, 'in a => rule, open it with = in the guard')))
        }
    ).

%!  guard_tests(+Head:callable, +Guard:callable)// is det.
%   Prolog only matches an argument that is unified with a pattern at the start of a guard. These
%   goals do the same, whatever is compiled in front of them.

guard_tests(Head, Guard) -->
    { name_arguments(Head, _, Arguments),
      include(var, Arguments, Variables),
      conjuncts(Guard, Goals)
    },
    leading_tests(Goals, Variables).

leading_tests(Goals0, Variables0) -->
    (   { Goals0 = [Goal|Goals], nonvar(Goal), ( Goal = (S = T) ; Goal = true ) }
    ->  (   { ( Variable-Pattern = S-T ; Variable-Pattern = T-S ),
              nonvar(Pattern),
              partition(==(Variable), Variables0, [_|_], Variables)
            }
        ->  { closure_of(Variable, Term, _) },
            shape_tests(Term, Pattern)
        ;   { Variables = Variables0 }
        ),
        leading_tests(Goals, Variables)
    ;   []
    ).

shape_tests(Term, Pattern) -->
    (   { var(Pattern) ; Pattern = _\_ ; is_dict_access(Pattern) }
    ->  []
    ;   { compound(Pattern), \+ no_arguments(Pattern, _) }
    ->  { compound_name_arity(Pattern, Name, Arity),
          compound_name_arity(Shape, Name, Arity),
          compound_name_arguments(Pattern, _, Patterns),
          compound_name_arguments(Shape, _, Parts)
        },
        [nonvar(Term), Term = Shape],
        foldl(shape_tests, Parts, Patterns)
    ;   [nonvar(Term)]
    ).

head_skeleton(Way, Head, Modes, Skeleton, Rest) :-
    (   compound(Head)
    ->  compound_name_arguments(Head, Name, Arguments),
        foldl(head_argument(Way), Modes, Arguments, Skeletons, Rest, []),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ;   Skeleton-Rest = Head-[]
    ).

head_argument(Way, Mode, Term, Skeleton, Rest0, Rest) :-
    (   Mode = context(Context),
        nonvar(Term)
    ->  skeleton(Way, within(Context), Term, Skeleton, Rest0, Rest)
    ;   skeleton(Way, Mode, Term, Skeleton, Rest0, Rest)
    ).

skeleton(Way, Mode, Term, Skeleton, Rest0, Rest) :-
    (   is_unused(Term)
    ->  new_variable(Mode, Term, Skeleton),
        Rest0 = Rest
    ;   Way == unified,
        needs_no_check(Mode, Term)
    ->  Skeleton = Term,
        Rest0 = Rest
    ;   ( var(Term) ; Term = _\_ ; is_dict_access(Term) ; is_dict(Term), Mode = closure(_) )
    ->  new_variable(Mode, Place, Skeleton),
        Rest0 = [Place = Term|Rest]
    ;   compound(Term),
        \+ no_arguments(Term, _)
    ->  compound_name_arguments(Term, Name, Arguments),
        foldl(skeleton(Way, Mode), Arguments, Skeletons, Rest0, Rest),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ;   Skeleton = Term,
        (   atom(Term),
            Mode = closure(Map)
        ->  Rest0 = [nominal_closures:is_unmapped(Map, Term)|Rest]
        ;   Rest0 = Rest
        )
    ).

new_variable(closure(Map), Variable, Skeleton) =>
    set_state(Variable, closure(Skeleton, Map)).
new_variable(State, Variable, Skeleton) =>
    set_state(Variable, State),
    Skeleton = Variable.

% Nothing leads to a fresh variable, so it may be bound to anything.
needs_no_check(Mode, Term) :-
    state(Term, State),
    State \= closure(_, _),
    \+ is_local_name(Term),
    (   Mode == fresh
    ->  true
    ;   State == fresh,
        Mode \= closure(_),
        set_state(Term, Mode)
    ).

% Functional notation is expanded after us, into a goal that may give any term.
is_dict_access(Term) :-
    compound(Term),
    compound_name_arity(Term, '.', 2).

% Cheap tests come first, and abstractions before the names that they can make. What is only
% built comes last, since that can neither fail nor wake a goal.
in_order(Rest, Goals) :-
    partition(is_constant_test, Rest, Constants, Equations),
    partition(is_only_built, Equations, Built, Unified),
    partition(faces(is_local_name), Unified, Names, Others),
    partition(faces(var), Others, Repeats, Abstractions),
    append([Constants, Repeats, Abstractions, Names, Built], Goals).

is_constant_test(_:_).

is_only_built(Place = _) :-
    state(Place, fresh).

faces(Test, _ = Term) :-
    call(Test, Term).

%!  equation(?S, ?T, +Env)// is det.
%   Unify S and T up to alpha.

equation(S, T, Env) -->
    (   { can_be_built(S, T) }
    ->  build(S, T, Env)
    ;   { can_be_built(T, S) }
    ->  build(T, S, Env)
    ;   { has_value(S) }
    ->  match(S, T, Env)
    ;   { has_value(T) }
    ->  match(T, S, Env)
    ;   general_equation(S, T, Env)
    ).

can_be_built(Variable, Term) :-
    is_unbound(Variable),
    \+ occurs_in(Term, Variable).

build(Variable, Term, Env) -->
    (   { is_unused(Variable), state(Term, closure(Raw, Map)) }
    ->  { set_state(Variable, closure(Raw, Map)) }
    ;   { phrase(binder_checks(Term), []) }
    ->  use_to_build(Variable, Term, Env),
        [Variable = Term]
    ;   use_terms(Variable-Term, Env),
        binder_checks(Term),
        [Variable = Term]
    ).

match(Variable, Pattern, Env) -->
    (   { is_local_name(Pattern) }
    ->  use_terms(Variable-Pattern, Env),
        [Variable = Pattern]
    ;   { var(Pattern) }
    ->  {   Variable \== Pattern, member(Private, [Variable, Pattern]), is_private(Private)
        ->  Test = var(Private)
        ;   Test = atomic(Pattern)
        },
        use_terms(Variable-Pattern, Env),
        [ (   Test
          ->  Variable = Pattern
          ;   nominal_solver:unify(Variable, Pattern)
          ) ]
    ;   { Pattern = Name\Body, is_local_name(Name), few_abstractions(Body, 8, _) }
    ->  { give_away(Variable) },
        open_abstraction(Variable, Name, Body, Env)
    ;   { Pattern = _\_ ; is_dict_access(Pattern) }
    ->  general_equation(Variable, Pattern, Env)
    ;   (   { is_dict(Pattern) }        % its tag and keys are not mapped
        ->  use_terms(Variable, Env)
        ;   []
        ),
        {   state(Variable, closure(Term, Map))
        ->  Mode = closure(Map)
        ;   state(Variable, context(Context))
        ->  Term-Mode = Variable-within(Context)
        ;   Env = env(_, Later),
            is_private(Variable),
            \+ occurs_in(Pattern-Later, Variable)
        ->  Term-Mode = Variable-private
        ;   Term-Mode = Variable-used
        },
        { give_away(Variable) },
        { skeleton(unified, Mode, Pattern, Skeleton, Rest, []),
          in_order(Rest, Goals)
        },
        [Term = Skeleton],
        rest_of_pattern(Goals, Env)
    ).

% Other variables will lead into it.
give_away(Variable) :-
    ( state(Variable, private) -> set_state(Variable, used) ; true ).

rest_of_pattern([], _) -->
    [].
rest_of_pattern([Goal|Goals], env(Kind, Later)) -->
    (   { Goal = (Place = Term) }
    ->  { foldl(ahead_of, Goals, Later, Remaining) },
        equation(Place, Term, env(Kind, Remaining))
    ;   [Goal]
    ),
    rest_of_pattern(Goals, env(Kind, Later)).

ahead_of(Goal, Later, (Goal, Later)).

% Opening copies the body, so opening n nested binders would take quadratic time.
few_abstractions(Term, Allowed0, Allowed) :-
    (   \+ compound(Term)
    ->  Allowed = Allowed0
    ;   Term = _\Body
    ->  succ(Allowed1, Allowed0),
        few_abstractions(Body, Allowed1, Allowed)
    ;   compound_name_arguments(Term, _, Arguments),
        foldl(few_abstractions, Arguments, Allowed0, Allowed)
    ).

open_abstraction(Place, Name, Body, Env) -->
    (   { is_unused(Body) }
    ->  open_into(Place, Name, Body, Env)
    ;   { state(Name, made(_)), has_value(Body) }
    ->  general_equation(Place, Name\Body, Env)
    ;   { Env = env(Kind, Later) },
        open_into(Place, Name, Opened, env(Kind, (Opened = Body, Later))),
        equation(Opened, Body, Env)
    ).

open_into(Place, Name, Body, Env) -->
    (   { state(Name, unmade(Written)) }
    ->  { name_hint(Name, Written, Env, Hint) },
        ask_contexts(Name, Env, Made),
        { set_state(Name, Made) },
        (   { opens_lazily(Place, Body, Env, Term, Map, Opened, Inner) }
        ->  { Open = nominal_closures:open_closure(Map, Term, Hint, Name, Inner, Opened) },
            (   { Map == plain }
            ->  [Open]
            ;   { Link = ( Inner = opened(Binder, Name, Moment, Root, Map),
                           nominal_core:name_for(Binder, Name, Moment)
                         ),
                  (   is_never_seen(Name, Body, Env, Binder, Test)
                  ->  Extend = ( Test -> Inner = Map ; Link )
                  ;   Extend = Link
                  )
                },
                [( Map = opened(_, _, _, Root, _) -> Term = Binder\Opened, Extend ; Open )]
            )
        ;   [nominal_solver:open_new(Place, Hint, Name, Body)]
        )
    ;   { opens_lazily(Place, Body, Env, Term, Map, Opened, Inner) }
    ->  [ (   var(Term),
              Map == plain
          ->  Inner = plain,
              Term = Name\Opened
          ;   nominal_closures:open_closure_at(Map, Term, Name, Inner, Opened)
          ) ]
    ;   [ (   var(Place)
          ->  Place = Name\Body
          ;   nominal_solver:open_at(Place, Name, Body)
          ) ]
    ),
    { is_unused(Body) -> set_state(Body, used) ; true }.

% If Binder passes Test, nothing could tell whether it was replaced, so Name need not be made.
is_never_seen(Name, Body, env(_, Later), Binder, Test) :-
    \+ occurs_in(Later, Name),
    only_passed(Body, Later, Passes),
    foldl(unseen_by(Binder), Passes, atom(Binder), Test).

unseen_by(Binder, _-uses(shape(Atoms), _), Test0, Test) :-
    foldl(differs(Binder), Atoms, Test0, Test).

differs(Binder, Atom, Test, (Test, Binder \== Atom)).

% A body that would only be forced might as well be copied at once.
opens_lazily(Place, Body, env(specialised(_), Later), Term, Map, Opened, Inner) :-
    (   state(Place, closure(_, _))
    ;   \+ occurs_in(Later, Body)
    ;   later_goal(Later, Goal),
        takes_closure(Goal, Taken),
        occurs_in(Taken, Body)
    ),
    !,
    closure_of(Place, Term, Map),
    set_state(Body, closure(Opened, Inner)).

takes_closure(S = T, Taken) => ( var(S), nonvar(T), Taken = S ; var(T), nonvar(S), Taken = T ).
takes_closure('$call'(_, Wanted), Taken) => member(uses(Closure, _)-Taken, Wanted), Closure \== no.
takes_closure('$library'(alpha_open(Term, _, _)), Taken) => Taken = Term.
takes_closure('$library'(alpha_subst(_, _, Term, _)), Taken) => Taken = Term.
takes_closure(_, _) => fail.

%!  closure_of(+Variable:var, -Term, -Map) is det.
%   Any variable with a value can be taken for a closure.

closure_of(Variable, Term, Map) :-
    (   state(Variable, closure(Own, OwnMap))
    ->  Term-Map = Own-OwnMap
    ;   give_away(Variable),
        Term-Map = Variable-plain
    ).

general_equation(S, T, env(Kind, Later)) -->
    use_terms(S-T, env(Kind, (S = T, Later))),
    binder_checks(S-T),
    [nominal_solver:unify(S, T)].

% A binder written in the clause must be a name, even if no walk ever meets it.
binder_checks(Term) -->
    (   { \+ compound(Term) }
    ->  []
    ;   { Term = Binder\Body }
    ->  (   { atom(Binder) ; is_local_name(Binder) }
        ->  []
        ;   [nominal_waiting:must_be_name(Binder)]
        ),
        binder_checks(Body)
    ;   { compound_name_arguments(Term, _, Arguments) },
        foldl(binder_checks, Arguments)
    ).
