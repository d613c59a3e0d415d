:- module(nominal_unification,
          [ new_context/3,
            all_names_made/1,
            head_pattern//3,
            head_tests//2,
            equation//3,
            freshness//3,
            use_terms//2,
            make_names//2,
            has_effects/1,
            is_local_name/1,
            unused_variables/2,
            forget_uses/1,
            forget_variables/1
          ]).
:- use_module('../base/operators').
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, partition/4]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Compiling unification and freshness

The nonterminals here describe lists of goals. They go through a clause from
left to right, and keep what is known of each variable in an attribute:

    (none)              a variable that has not occurred yet
    used(Era)           any other; if Era is current, it may hold a new name
    unmade(Hint)        a local name that does not exist yet
    made(Era, Hint)     one that does

An era lasts until the next goal that could put a name into an older term. So a
name of the current era is free only in the variables of that era.

Prolog's own unification is left with what it cannot get wrong: patterns with no
abstraction and no local name, whose variables all occur for the first time.
*/

%!  new_context(+Head:callable, +Names:list(pair(atom,var)), -Context) is det.
%   Start on a rule with this head and these local names.

new_context(Head, Names, context(0, Names, Remainder)) :-
    (   compound(Head),
        compound_name_arity(Head, _, Arity),
        arg(Arity, Head, Last),
        Arity >= 2,
        var(Last),
        term_singletons(Head, Singletons),
        member(Singleton, Singletons),
        Singleton == Last
    ->  Remainder = Last                % if this is a grammar rule
    ;   true
    ),
    maplist(declare_name, Names).

declare_name(Hint-Name) :-
    set(Name, unmade(Hint)).

set(Variable, State) :-
    put_attr(Variable, nominal_unification, State).

state(Variable, State) :-
    get_attr(Variable, nominal_unification, State).

is_unused(Term) :-
    var(Term),
    \+ state(Term, _).

is_used(Term) :-
    state(Term, used(_)).

%!  is_local_name(@Term) is semidet.

is_local_name(Term) :-
    state(Term, State),
    State \= used(_).

%!  all_names_made(+Context) is semidet.

all_names_made(context(_, Names, _)) :-
    \+ ( member(_-Name, Names),
         state(Name, unmade(_))
       ).

%!  has_effects(+Context) is det.
%   The goal just compiled ends the era.

has_effects(Context) :-
    arg(1, Context, Era0),
    Era is Era0+1,
    setarg(1, Context, Era).

%!  unused_variables(@Term, -Variables:list(var)) is det.
%   The variables and local names of Term that have not occurred yet.

unused_variables(Term, Variables) :-
    term_variables(Term, All),
    include(has_not_occurred, All, Variables).

has_not_occurred(Variable) :-
    (   state(Variable, State)
    ->  State = unmade(_)
    ;   true
    ).

%!  forget_uses(+Variables:list(var)) is det.
%   Variables have not occurred after all: an alternative branch follows.

forget_uses(Variables) :-
    maplist(forget_use, Variables).

forget_use(Variable) :-
    (   state(Variable, made(_, Hint))
    ->  set(Variable, unmade(Hint))
    ;   is_used(Variable)
    ->  forget_variable(Variable)
    ;   true
    ).

%!  forget_variables(?Term) is det.
%   Remove the attributes.

forget_variables(Term) :-
    term_variables(Term, Variables),
    maplist(forget_variable, Variables).

forget_variable(Variable) :-
    del_attr(Variable, nominal_unification).

%!  make_names(+Variables:list(var), +Context)// is det.
%   Make the local names among Variables that do not exist yet.

make_names(Variables, Context) -->
    foldl(make_name(Context), Variables).

make_name(context(Era, _, _), Variable) -->
    (   { state(Variable, unmade(Hint)) }
    ->  { set(Variable, made(Era, Hint)) },
        [nominal_core:local_name(Hint, Variable)]
    ;   []
    ).

%!  use_terms(?Terms, +Context)// is det.
%   Get ready for a goal that mentions Terms.

use_terms(Terms, Context) -->
    { term_variables(Terms, Variables),
      maplist(use_variable(old), Variables)
    },
    make_names(Variables, Context).

use_variable(Era, Variable) :-
    (   is_unused(Variable)
    ->  set(Variable, used(Era))
    ;   true
    ).

%!  head_pattern(+Head:callable, -Skeleton:callable, +Context)// is det.
%   Skeleton is the part of Head that Prolog can unify and index.

head_pattern(Head, Skeleton, Context) -->
    { argument_skeletons(Head, Skeleton, Rest, []) },
    rest_of_pattern(Rest, Context).

%!  head_tests(+Head:callable, -Skeleton:callable)// is det.
%   The same for a head that is matched, not unified.

head_tests(Head, Skeleton) -->
    { argument_skeletons(Head, Skeleton, Rest, []) },
    foldl(head_test(Head), Rest).

head_test(Head, Place-Term) -->
    (   { is_used(Term) }
    ->  [nominal_entailment:alpha_equal(Place, Term)]
    ;   { copy_term_nat(Head, Culprit),
          throw(error(permission_error(match, abstraction, Culprit),
                      context(_, 'in a => rule, open it with = in the guard')))
        }
    ).

skeleton(Term, Skeleton, Rest0, Rest) :-
    (   is_unused(Term)
    ->  use_variable(old, Term),
        Skeleton = Term,
        Rest0 = Rest
    ;   ( var(Term) ; Term = _\_ ; is_dict_access(Term) )
    ->  use_variable(old, Skeleton),
        Rest0 = [Skeleton-Term|Rest]
    ;   argument_skeletons(Term, Skeleton, Rest0, Rest)
    ).

% Functional notation is expanded after us, into a goal that may give any term.
is_dict_access(Term) :-
    compound(Term),
    compound_name_arity(Term, '.', 2).

argument_skeletons(Term, Skeleton, Rest0, Rest) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, Name, Arguments),
        foldl(skeleton, Arguments, Skeletons, Rest0, Rest),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ;   Skeleton = Term,
        Rest0 = Rest
    ).

% Cheap tests come first, and abstractions before the names that they can make.
rest_of_pattern(Rest, Context) -->
    { partition(faces(is_used), Rest, Repeats, Others),
      partition(faces(is_local_name), Others, Names, Abstractions),
      append(Abstractions, Names, Later)
    },
    foldl(place(Context), Repeats),
    foldl(place(Context), Later).

faces(Test, _-Term) :-
    call(Test, Term).

%   place(+Context, +Place-Term)//
%
%   Unify a variable that is in use with a variable or an abstraction.

place(Context, Place-Term) -->
    (   { is_local_name(Term) }
    ->  make_names([Term], Context),
        [Place = Term],
        { has_effects(Context) }
    ;   { var(Term),
          arg(3, Context, Remainder),
          ( Term == Remainder -> List = Place ; Place == Remainder, List = Term )
        }
    ->  [nominal_solver:unify_remainder(Remainder, List)],
        { has_effects(Context) }
    ;   { var(Term) }
    ->  [ (   atomic(Term)
          ->  Place = Term
          ;   nominal_solver:unify(Place, Term)
          ) ],
        { has_effects(Context) }
    ;   { Term = Name\Body,
          is_local_name(Name),
          few_abstractions(Body, 2, _)
        }
    ->  open_abstraction(Place, Name, Body, Context)
    ;   general_equation(Place, Term, Context)
    ).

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

open_abstraction(Place, Name, Body, Context) -->
    (   { is_unused(Body) }
    ->  open_into(Place, Name, Body, Context)
    ;   { state(Name, unmade(_)) }
    ->  open_into(Place, Name, Opened, Context),
        equation(Opened, Body, Context)
    ;   general_equation(Place, Name\Body, Context)
    ).

open_into(Place, Name, Body, context(Era, _, _)) -->
    { use_variable(Era, Body) },
    (   { state(Name, unmade(Hint)) }
    ->  { set(Name, made(Era, Hint)) },
        [nominal_solver:open_new(Place, Hint, Name, Body)]
    ;   [ (   var(Place)
          ->  Place = Name\Body
          ;   nominal_solver:open_at(Place, Name, Body)
          ) ]
    ).

general_equation(S, T, Context) -->
    use_terms(S-T, Context),
    binder_checks(S-T),
    [nominal_solver:unify(S, T)],
    { has_effects(Context) }.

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

%!  equation(?S, ?T, +Context)// is det.
%   Unify S and T up to alpha.

equation(S, T, Context) -->
    (   { is_first_use(S, T) ; is_first_use(T, S) }
    ->  use_terms(S-T, Context),
        binder_checks(S-T),
        [S = T],
        { has_effects(Context) }
    ;   { is_used(S) }
    ->  match(S, T, Context)
    ;   { is_used(T) }
    ->  match(T, S, Context)
    ;   general_equation(S, T, Context)
    ).

is_first_use(Variable, Term) :-
    is_unused(Variable),
    \+ \+ ( forget_variables(Term),
            unify_with_occurs_check(Variable, Term)
          ).

match(Variable, Pattern, Context) -->
    (   { is_dict_access(Pattern) }
    ->  general_equation(Variable, Pattern, Context)
    ;   { var(Pattern) ; Pattern = _\_ }
    ->  place(Context, Variable-Pattern)
    ;   { argument_skeletons(Pattern, Skeleton, Rest, []),
          has_effects(Context)
        },
        [Variable = Skeleton],
        rest_of_pattern(Rest, Context)
    ).

%!  freshness(?Name, ?Term, +Context)// is det.
%   Name # Term. A name that is too new to be in Term concerns only its variables.

freshness(Name, Term, Context) -->
    (   { is_used(Name),
          is_used(Term)
        }
    ->  [ (   atom(Name),
              atom(Term)
          ->  Name \== Term
          ;   nominal_freshness:fresh(Name, Term)
          ) ],
        { has_effects(Context) }
    ;   { is_local_name(Name) }
    ->  use_terms(Name-Term, Context),
        (   { too_new_for(Name, Term, Context) }
        ->  [ (   ground(Term)
              ->  true
              ;   nominal_freshness:fresh_new_name(Name, Term)
              ) ]
        ;   [nominal_freshness:fresh_name(Name, Term)],
            { has_effects(Context) }
        )
    ;   use_terms(Name-Term, Context),
        [nominal_freshness:fresh(Name, Term)],
        { has_effects(Context) }
    ).

too_new_for(Name, Term, context(Era, _, _)) :-
    state(Name, made(Era, _)),
    term_variables(Term, Variables),
    \+ ( member(Variable, Variables),
         ( Variable == Name ; state(Variable, used(Era)) )
       ).
