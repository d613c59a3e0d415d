:- module(nominal_calls,
          [ freshness//3,
            specialised_call//3,
            library_call//2
          ]).
:- use_module('../base/operators').
:- use_module('../base/goals', [mentions/2]).
:- use_module(knowledge).
:- use_module(unification, [closure_of/3, equation//3]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/2, maplist/3, maplist/4,
                               partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- autoload(library(occurs), [occurrences_of_var/3]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> Compiling the goals that can use what is known

In a general clause that is `#` alone. The rule of a specialised clause has been resolved
(call_graph.pl), and its calls go to the variant of the callee for what is known of each argument:

    '$variant'(Predicate, Modes, Arguments)

A mode is `used`, `fresh`, `private`, `closure` or `context`. Arguments end with a map for each
closure and a context for each context.
*/

%!  freshness(?Names, ?Term, +Env)// is det.
%   Names # Term.

freshness(Names, Term, env(Kind, Later)) -->
    { Env = env(Kind, ('#'(Names, Term), Later)) },
    (   { is_list(Names), maplist(is_local_name, Names) }
    ->  foldl(name_is_fresh(Term, Env), Names)
    ;   { is_local_name(Names) }
    ->  name_is_fresh(Term, Env, Names)
    ;   { has_value(Names), has_value(Term) }
    ->  use_terms(Names-Term, Env),
        [ (   atom(Names),
              atom(Term)
          ->  Names \== Term
          ;   nominal_freshness:fresh(Names, Term)
          ) ]
    ;   use_terms(Names-Term, Env),
        [nominal_freshness:fresh(Names, Term)]
    ).

name_is_fresh(Term, Env, Name) -->
    make_names([Name], Env),
    (   { Env = env(specialised(_), _), is_first_order(Term), \+ occurs_in(Term, Name) }
    ->  { term_variables(Term, Variables) },
        foldl(fresh_for_variable(Name, Env), Variables)
    ;   use_terms(Term, Env),
        [nominal_freshness:fresh_name(Name, Term)]
    ).

is_first_order(Term) :-
    \+ mentions(has_own_scope, Term).

% The functor of a dict, which has keys that are no names, is no text.
has_own_scope(Name, Arity) :-
    ( Name/Arity == (\)/2 -> true ; \+ atom(Name) ).

fresh_for_variable(Name, Env, Variable) -->
    (   { is_local_name(Variable) }
    ->  []
    ;   { state(Variable, closure(Term, Map)) }
    ->  [ (   Map = opened(_, Newest, _, _, _),
              nominal_core:made_since(Newest, Name)
          ->  true
          ;   nominal_closures:force(Map, Term, Value),
              nominal_freshness:fresh_name(Name, Value)
          ) ]
    ;   use_terms(Variable, Env),
        {   state(Variable, context(Context))
        ->  Goal = nominal_contexts:fresh_for_context(Name, Context)
        ;   Goal = nominal_freshness:fresh_name(Name, Variable)
        },
        (   { state(Name, made(Asked)), member(Known-Closed, Asked), Known == Variable }
        ->  [( Closed == true -> true ; Goal )]
        ;   [Goal]
        )
    ).

%!  specialised_call(+Predicate, +Wanted:list(pair), +Env)// is det.
%   Wanted has uses(Closure, Context)-Argument for each argument; see call_graph.pl.

specialised_call(Predicate, Wanted, Env) -->
    { maplist(mode(Wanted), Wanted, Modes) },
    arguments(Modes, Wanted, 1, Env, Arguments, Extra),
    { append(Arguments, Extra, All) },
    ['$variant'(Predicate, Modes, All)].

mode(All, uses(Closure, Context)-Argument, Mode) :-
    (   term_variables(Argument, Variables),
        exclude(is_local_name, Variables, [First|Others]),
        forall(member(Variable, [First|Others]),
               ( is_private(Variable), occurrences_of_var(Variable, All, 1) ))
    ->  ( is_unbound(Argument) -> Mode = fresh ; Mode = private )
    ;   Closure \== no,
        shared_map(Argument, _)
    ->  Mode = closure
    ;   Context == yes
    ->  Mode = context
    ;   Mode = used
    ).

% Term is put together from closures with one map, and has no atom that the map might rename.
shared_map(Term, Map) :-
    term_variables(Term, [First|Variables]),
    state(First, closure(_, Map)),
    forall(member(Variable, Variables), ( state(Variable, closure(_, Other)), Other == Map )),
    \+ mentions(is_name_or_binder, Term).

is_name_or_binder(Name, Arity) :-
    ( Arity =:= 0 ; has_own_scope(Name, Arity) ).

% Closures are read first, as another argument may force the same variable.
arguments([], [], _, _, [], []) -->
    [].
arguments([Mode|Modes], [uses(Use, _)-Term|Wanted], Position, Env, [Argument|Arguments], Extra0) -->
    { Next is Position+1 },
    (   { Mode == closure }
    ->  { shared_map(Term, Map0),
          term_variables(Term, Variables),
          maplist(closure_of, Variables, Raws, _),
          copy_term_nat(Variables-Term, Raws-Raw),
          Extra0 = [Map|Extra]
        },
        (   { Use == again }
        ->  [nominal_closures:lighten(Map0, Raw, Map, Argument)]
        ;   { Map-Argument = Map0-Raw }
        ),
        arguments(Modes, Wanted, Next, Env, Arguments, Extra)
    ;   arguments(Modes, Wanted, Next, Env, Arguments, Extra),
        use_terms(Term, Env),
        (   { Mode == context }
        ->  context_of(Term, Position, Env, Argument, Context),
            { Extra0 = [Context|Extra] }
        ;   { Argument-Extra0 = Term-Extra }
        )
    ).

%!  library_call(+Goal:callable, +Env)// is semidet.
%   Goal is one of the library's or of Prolog's own. Fails if nothing known is of use to it.

library_call(names_of(Goal), env(Kind, Later)) -->
    { term_variables(Goal, Variables) },
    make_names(Variables, env(Kind, Later)).
% The next goal was `~=`, and as `=` it binds in stages. Where that could wake a goal too early, a
% copy of the pattern, with new names and new variables for those not yet used, is bound first.
library_call(at_once, Env) -->
    { Env = env(_, (S = T, _)),
      ( var(S) -> Variable-Pattern = S-T ; Variable-Pattern = T-S )
    },
    (   { has_value(Variable), \+ is_private(Variable) }
    ->  { term_variables(Pattern, Variables),
          partition(is_new_in(Pattern), Variables, New, Old)
        },
        use_terms(Old, Env),
        { closure_of(Variable, Term, Map),
          copy_term_nat(Pattern, Shape),
          copy_term_nat(New-Old-Pattern, Copies-Old-Copy),
          states(New, States),
          restore_states(Copies, States),
          phrase(use_terms(Copy, Env), Making, [nominal:'~='(Value, Copy)]),
          comma_list(Bind, [nominal_closures:force(Map, Term, Value)|Making])
        },
        [( nominal_closures:binds_attributed(Shape, Term) -> Bind ; true )]
    ;   []
    ).
library_call(Test, _) -->
    { Test =.. [Name, Variable],
      state(Variable, closure(Term, _)),
      OnTerm =.. [Name, Term]
    },
    [OnTerm].
library_call('#'(Names, Term), Env) -->
    use_terms(Names-Term, Env),
    context_of(Term, _, Env, _, Context),
    [nominal_contexts:fresh_for_context(Names, Context)].
library_call(alpha_open(Abstraction, Names, Body), env(Kind, Later)) -->
    { has_value(Abstraction) },
    use_terms(Names, env(Kind, (alpha_open(Abstraction, Names, Body), Later))),
    { is_linear_and_new(Body),
      closure_of(Abstraction, Term, Map),
      set_state(Whole, closure(Opened, Inner))
    },
    [ (   nominal_closures:open_closure_binders(Map, Term, Names, Inner, Opened)
      ->  true
      ;   nominal_closures:force(Map, Term, Value),
          Inner = plain,
          alpha_open(Value, Names, Opened)
      ) ],
    equation(Whole, Body, env(Kind, Later)).
library_call(alpha_bind(Names, Body, Abstraction), Env) -->
    { is_unbound(Abstraction),
      \+ occurs_in(Names-Body, Abstraction)
    },
    use_terms(Names, Env),
    use_to_build(Abstraction, Body, Env),
    [ (   nominal_closures:bind_names(Names, Body, Abstraction)
      ->  true
      ;   alpha_bind(Names, Body, Abstraction)
      ) ].
library_call(alpha_subst(Old, New, Closure, Result), Env) -->
    use_terms(Old-New, Env),
    { state(Closure, closure(Term, Map)),
      is_unused(Result),
      set_state(Result, closure(Substituted, Inner))
    },
    [ (   nominal_closures:substitute_opened(Old, New, Map, Term, Substituted)
      ->  Inner = ground
      ;   nominal_closures:force(Map, Term, Value),
          Inner = plain,
          alpha_subst(Old, New, Value, Substituted)
      ) ].

is_new_in(Pattern, Variable) :-
    ( is_unbound(Variable) -> true ; state(Variable, unmade(_)), \+ is_free_in(Pattern, Variable) ).

is_free_in(Term, Name) :-
    (   compound(Term)
    ->  \+ ( Term = Binder\_, Binder == Name ),
        once(( arg(_, Term, Argument), is_free_in(Argument, Name) ))
    ;   Term == Name
    ).

is_linear_and_new(Pattern) :-
    term_variables(Pattern, Variables),
    maplist(is_unused, Variables),
    term_singletons(Pattern, Singletons),
    Singletons == Variables.
