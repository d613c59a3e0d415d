:- module(nominal_check_relations,
          [ relation/3,                 % +Module, +Goal, -Relation
            list_relation/3,            % +Module, +Goal, -Relation
            relation_rule/2,            % +Relation, -Rule
            relation_steps/3,           % +Relation, -Rule, -Steps
            head_skeleton/2,            % +Arguments, -Skeletons
            body_steps/4,               % +Scope, +Seen, +Body, -Steps
            step/2,                     % +Steps, -Step
            is_test/1,                  % +Goal
            sort_of/3                   % +Sorts, @Variable, -Sort
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [occurrences_of_var/3, sub_term/2]).
:- use_module('../base/goals', [no_arguments/2, conditional/4, disjunction/3, extended/3]).
:- use_module('../base/registry', [in_this_pack/1, is_users/1]).
:- use_module('../compiler/knowledge', [occurs_in/2]).
:- use_module('../sorts/freshness').
:- use_module('../sorts/rules').

/** <module> Read a program as relations

The search runs clauses in every direction, on terms with holes. That is
right only for pure goals, so each body is first reduced to a list of steps:

  - constraint(Goal): an equation, a freshness goal or a new name
  - call(Relation, Arguments)
  - either(Steps, Steps)
  - test(Module, Goal, Inputs): binds nothing, and needs its Inputs ground
  - opaque(Module, Goal, Inputs): Prolog that is run as it stands, once its
    Inputs, a list of Variable-Sort, are ground
  - substitution(Name, Inputs, Goal): alpha_subst/4 for one name, which like the
    Inputs of its third argument is a Variable-Sort
  - declares(Name): Name is about to be held fresh for a term, as by a context
  - relaxed: a cut was dropped here
  - impure: the solutions must be confirmed, as if a test were here
  - proviso(Module, Goal): the steps around it may have solutions too many unless
    Goal holds, as `X == Y` has when it is read as an equation

The steps have every solution that the body has on ground arguments, and no
others unless one of them is `relaxed` or a proviso is not met.

A scope is scope(Module, Sorts, Names): where goals are called, the sorts
that variables are certain to have, and the local names.
*/

%!  relation(+Module, +Goal, -Relation) is semidet.
%
%   The clauses that Goal runs can be read. Relation is
%   relation(Origin, Home, Name/Arity), Origin being `nominal`, `plain` or
%   `library`. Other origins come from mapped/4 and list_relation/3.

relation(Module, Goal, relation(Origin, Home, Name/Arity)) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)),
    origin(Home, Head, Origin).

origin(Home, Head, Origin) :-
    functor(Head, Name, Arity),
    (   nominal_registry:nominal_predicate(Home, Name, Arity, Options)
    ->  \+ memberchk(equivariant, Options),
        (   \+ \+ nominal_registry:source_rule(Head, Home, _, _)
        ->  true
        ;   \+ ( predicate_property(Home:Head, number_of_clauses(N)), N > 0 )
        ),
        Origin = nominal
    ;   is_users(Home),
        plain_clauses(Home:Head)
    ->  Origin = plain
    ;   \+ \+ library_rule(Head, _),
        ( memberchk(Home, [system, lists]) ; in_this_pack(Home) )
    ->  Origin = library
    ).

% A plain clause compares abstractions by their spelling, which rules cannot.
plain_clauses(Head) :-
    \+ current_prolog_flag(protect_static_code, true),
    predicate_property(Head, number_of_clauses(_)),
    \+ ( member(Property, [ssu, transparent, foreign, tabled]),
         predicate_property(Head, Property)
       ),
    \+ ( clause(Head, Body),
         sub_term(Term, Head-Body),
         subsumes_term(\(_, _), Term)
       ).

%!  head_skeleton(+Arguments:list, -Skeletons:list) is det.
%
%   Skeletons keep the principal functors, by which Prolog can pick clauses.

head_skeleton(Arguments, Skeletons) :-
    maplist(skeleton, Arguments, Skeletons).

skeleton(Term, Skeleton) :-
    (   atomic(Term)
    ->  Skeleton = Term
    ;   ( var(Term) ; functor(Term, \, 2, _) ; is_dict(Term) )
    ->  true
    ;   compound_name_arity(Term, Name, Arity),
        compound_name_arity(Skeleton, Name, Arity)
    ).

library_rule(member(X, [Y|Ys]), (X = Y ; member(X, Ys))).
library_rule(memberchk(X, Xs), (member(X, Xs), !)).
library_rule(alpha_member(X, Xs), member(X, Xs)).
library_rule(alpha_bind([], Body, Body), true).
library_rule(alpha_bind([X|Xs], Body, \(X, Rest)), alpha_bind(Xs, Body, Rest)).
library_rule(nominal_open([], Body, Body), true).
library_rule(nominal_open([X|Xs], Body, Abs),
             (new_name(X), Abs = \(X, Rest), nominal_open(Xs, Body, Rest))).
library_rule(nominal_fresh([], _), true).
library_rule(nominal_fresh([X|Xs], Term), (#(X, Term), nominal_fresh(Xs, Term))).
library_rule(append([], Ys, Ys), true).
library_rule(append([X|Xs], Ys, [X|Zs]), append(Xs, Ys, Zs)).
library_rule(length([], 0), true).
library_rule(length([_|Xs], N), (length(Xs, M), N is M + 1)).
library_rule(select(X, [X|Xs], Xs), true).
library_rule(select(X, [Y|Ys], [Y|Zs]), select(X, Ys, Zs)).

%!  list_relation(+Module, +Goal, -Relation) is semidet.
%
%   Goal is opaque, so that it uses up no depth, but a random derivation may read it
%   as Relation.

list_relation(Module, Goal, relation(list, Home, Name/Arity)) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    \+ \+ list_rule(Head, _),
    predicate_property(Module:Head, implementation_module(Home)),
    memberchk(Home, [lists, pairs]).

list_rule(same_length([], []), true).
list_rule(same_length([_|Xs], [_|Ys]), same_length(Xs, Ys)).
list_rule(reverse([], []), true).
list_rule(reverse([X|Xs], [Y|Ys]), (same_length(Xs, Ys), reverse(Xs, Zs), append(Zs, [X], [Y|Ys]))).
list_rule(nth0(0, [X|_], X), true).
list_rule(nth0(I, [_|Xs], X), (nth0(J, Xs, X), I is J + 1)).
list_rule(nth1(I, Xs, X), (nth0(J, Xs, X), I is J + 1)).
list_rule(pairs_keys_values([], [], []), true).
list_rule(pairs_keys_values([K-V|Ps], [K|Ks], [V|Vs]), pairs_keys_values(Ps, Ks, Vs)).
list_rule(pairs_keys(Ps, Ks), pairs_keys_values(Ps, Ks, _)).
list_rule(pairs_values(Ps, Vs), pairs_keys_values(Ps, _, Vs)).

%!  relation_rule(+Relation, -Rule) is nondet.
%
%   Rule is rule(Head, Body, Names) for each clause of Relation, in order.

relation_rule(relation(Origin, Home, Name/Arity), rule(Head, Body, Names)) :-
    functor(Head, Name, Arity),
    origin_rule(Origin, Home, Head, Body, Names).

origin_rule(nominal, Home, Head, Body, Names) :-
    nominal_registry:source_rule(Head, Home, Body, Names).
origin_rule(plain, Home, Head, Body, []) :-
    clause(Home:Head, Body).
origin_rule(library, _, Head, lists:Body, []) :-
    library_rule(Head, Body).
origin_rule(list, _, Head, Body, []) :-
    list_rule(Head, Body).
origin_rule(maplist(Name, Given), _, Head, Body, []) :-
    Head =.. [_|Arguments],
    length(Fixed, Given),
    append(Fixed, Lists, Arguments),
    (   maplist(=([]), Lists),
        Body = true
    ;   maplist(list_cell, Lists, Elements, Tails),
        Closure =.. [Name|Fixed],
        extended(Closure, Elements, First),
        Rest =.. [maplist, Closure|Tails],
        Body = (First, Rest)
    ).

list_cell([Element|Tail], Element, Tail).

% maplist/N over a relation is a relation too, of the closure's arguments and the lists.
mapped(Module, Goal, relation(maplist(Name, Given), Module, Own/Arity), Arguments) :-
    Goal =.. [maplist, Closure|Lists],
    callable(Closure),
    predicate_property(Module:Goal, implementation_module(apply)),
    extended(Closure, Lists, Call),
    Call \= _:_,
    relation(Module, Call, _),
    Call =.. [Name|Arguments],
    functor(Call, _, Arity),
    functor(Closure, _, Given, _),
    format(atom(Own), 'maplist ~q/~d', [Name, Given]).

%!  relation_steps(+Relation, -Rule, -Steps) is nondet.
%
%   Steps stand for the body of Rule, a clause of Relation.

relation_steps(Relation, Rule, Steps) :-
    Relation = relation(_, Home, _),
    relation_rule(Relation, Rule),
    Rule = rule(Head, Body, Names),
    % A predicate without declared sorts need not be well sorted.
    catch(infer_rule(Home, Rule, [], _, Sorts),
          error(type_error(_, _), sort_context(_, _)),
          Sorts = []),
    body_steps(scope(Home, Sorts, Names), Head-Names, Body, Steps0),
    (   predicate_property(Home:Head, tabled)
    ->  Steps = [relaxed|Steps0]        % only the real one is sure to stop
    ;   Steps = Steps0
    ).

%!  step(+Steps, -Step) is nondet.
%
%   Step is one of Steps, in whichever branch.

step(Steps, Step) :-
    member(Step0, Steps),
    (   Step0 = either(Left, Right)
    ->  ( step(Left, Step) ; step(Right, Step) )
    ;   Step = Step0
    ).

%!  body_steps(+Scope, +Seen, +Body, -Steps) is det.
%
%   Seen holds the variables that may have values before Body runs.

body_steps(Scope, Seen, Body, Steps) :-
    phrase(steps(Body, Scope, Seen), Steps).

steps(Goal, Scope, Seen) -->
    { var(Goal) },
    !,
    steps(call(Goal), Scope, Seen).
steps(Goal, Scope, Seen) -->
    { no_arguments(Goal, Name) },
    !,
    steps(Name, Scope, Seen).
steps(true, _, _) --> !.
steps(!, _, _) --> !, [relaxed].
steps((First, Second), Scope, Seen) -->
    !,
    steps(First, Scope, Seen),
    steps(Second, Scope, Seen-First).
steps(Goal, Scope, Seen) -->
    { disjunction(Goal, Left, Right) },
    !,
    { (   nonvar(Left),
          conditional(Left, _, If, _)
      ->  Otherwise = (\+ If, Right)
      ;   Otherwise = Right
      ),
      body_steps(Scope, Seen, Left, LeftSteps),
      body_steps(Scope, Seen, Otherwise, RightSteps)
    },
    [either(LeftSteps, RightSteps)].
steps((If -> Then), Scope, Seen) -->
    !,
    steps((once(If), Then), Scope, Seen).
steps((If *-> Then), Scope, Seen) -->
    !,
    steps((If, Then), Scope, Seen).
steps(once(Goal), Scope, Seen) -->
    !,
    (   { term_variables(Goal, Variables),
          inputs(Goal, Seen, Inputs),
          Inputs == Variables           % it gives no result to commit to, if they have values
        }
    ->  [proviso(system, ground(Inputs)), impure]
    ;   [relaxed]
    ),
    steps(Goal, Scope, Seen).
steps(_^Goal, Scope, Seen) -->
    !,
    steps(Goal, Scope, Seen).
steps(Module:Goal, scope(_, Sorts, Names), Seen) -->
    { atom(Module) },
    !,
    steps(Goal, scope(Module, Sorts, Names), Seen).
steps(Goal, Scope, _) -->
    { Scope = scope(Module, _, _),
      (   relation(Module, Goal, Relation)
      ->  Goal =.. [_|Arguments]
      ;   mapped(Module, Goal, Relation, Arguments)
      )
    },
    !,
    [call(Relation, Arguments)].
steps(Goal, Scope, Seen) -->
    pure(Goal, Scope, Seen),
    !.
steps(Goal, scope(Module, _, _), Seen) -->
    { is_test(Goal) },
    !,
    (   { needs_unbound(Goal) }
    ->  [relaxed]
    ;   { ( Goal = dif(_, _) ; Goal = alpha_dif(_, _) ) }
    ->  { term_variables(Goal, Inputs) },
        [test(Module, Goal, Inputs)]
    ;   { inputs(Goal, Seen, Inputs),
          copy_term_nat(Inputs-Goal, Inputs-Test) % the others may have values by the time it runs
        },
        [test(Module, Test, Inputs)]
    ).
steps(Goal, Scope, _) -->
    { Goal = alpha_subst(Old, _, Term, _),
      ( compound(Old) -> compound_name_arguments(Old, _, [Name]) ; Name = Old ),
      is_name(Scope, Name),
      term_variables(Term, Variables),
      maplist(input_sort(Scope, Goal), [Name|Variables], [Input|Inputs]),
      forall(member(_-Sort, Inputs), fully_known(Sort))
    },
    !,
    [substitution(Input, Inputs, Goal)].
steps(Goal, Scope, Seen) -->
    { Scope = scope(Module, _, _),
      input_arguments(Module, Goal, Arguments),
      inputs(Arguments, Seen, Variables),
      maplist(input_sort(Scope, Goal), Variables, Inputs)
    },
    [opaque(Module, Goal, Inputs)].

% Only `any`, `atom` and parameters can hold a name of a sort that nothing declares.
fully_known(Sort) :-
    \+ may_hold_name(Sort, name(none)).

inputs(Term, Seen, Inputs) :-
    term_variables(Term, Variables),
    include(occurs_in(Seen), Variables, Inputs).

pure(fail, _, _) --> [constraint(fail)].
pure(false, _, _) --> [constraint(fail)].
pure(has_sort(Term, Sort), scope(Module, _, _), _) --> [proviso(Module, has_sort(Term, Sort))].
pure(must_have_sort(Term, Sort), Scope, Seen) --> pure(has_sort(Term, Sort), Scope, Seen).
pure(new_name(Name), _, _) --> [constraint(nominal:new_name(Name))].
pure(new_name(Hint, Name), _, _) --> [constraint(nominal:new_name(Hint, Name))].
pure(swap_names(A, B, S, T), _, _) --> [constraint(nominal:swap_names(A, B, S, T))].
% Stopping short of the last binder is a solution too many, as if a cut were dropped.
pure(alpha_open(Abs, Names, Body), Scope, Seen) -->
    ( { is_list(Names) } -> [] ; [relaxed] ),
    (   { inputs(Names, Seen, []), term_variables(Names, New), ( var(Names) ; New == Names ) }
    ->  steps(lists:nominal_open(Names, Body, Abs), Scope, Seen)
    ;   steps(lists:alpha_bind(Names, Body, Abs), Scope, Seen)
    ).
pure(#(Names, Term), Scope, Seen) -->
    (   { is_list(Names) }
    ->  foldl(each_fresh(Scope, Seen, Term), Names)
    ;   { var(Names) -> variable_sort(Scope, Names, Sort), subsumes_term(data(_, _), Sort)
        ; Names = [_|_]
        },
        steps(lists:nominal_fresh(Names, Term), Scope, Seen)
    ).
pure(#(Name, Term), Scope, _) -->
    (   { Scope = scope(_, _, Names),
          is_name(Scope, Name),
          \+ occurs_in(Names, Name),
          variable_sort(Scope, Term, Sort),
          subsumes_term(data(_, _), Sort)
        }
    ->  [declares(Name)]
    ;   []
    ),
    fresh(Scope, Name, Term).
pure(Goal, _, _) -->
    { equation(Goal, Left, Right) },
    (   { functor(Goal, Name, _), memberchk(Name, [==, ~==]) }
    ->  [proviso(nominal, ~==(Left, Right))]
    ;   []
    ),
    [constraint(Left = Right)].
pure(Goal, Scope, Seen) -->
    { disequation(Goal, Left, Right),
      maplist(is_name(Scope), [Left, Right]),
      inputs(Goal, Seen, [_, _])
    },
    [proviso(system, ground(Left-Right))],
    fresh(Scope, Left, Right).
pure(with_new_names(List, Goal), Scope, Seen) -->
    { is_list(List),
      exempt(Goal, Exempt),
      term_variables(Goal, Variables),
      exclude(occurs_in(List-Exempt), Variables, Others)
    },
    foldl(new_name(Scope, Others), List),
    steps(Goal, Scope, Seen-List).

each_fresh(Scope, Seen, Term, Name) -->
    pure(#(Name, Term), Scope, Seen).

exempt(Goal, Exempt) :-
    (   nonvar(Goal), Goal = Variables^Inner
    ->  Exempt = Variables-More,
        exempt(Inner, More)
    ;   Exempt = []
    ).

new_name(Scope, Others, Name) -->
    [constraint(nominal:new_name(Name))],
    fresh(Scope, Name, Others).

equation(Goal, Left, Right) :-
    nonvar(Goal),
    Goal =.. [Name, Left, Right],
    memberchk(Name, [=, ==, ~=, ~==, unify_with_occurs_check]).

disequation(\+ Goal, Left, Right) =>
    equation(Goal, Left, Right).
disequation(Goal, Left, Right) =>
    Goal =.. [Name, Left, Right],
    memberchk(Name, [\=, \==, dif, alpha_dif]).

% Tuples and lists are taken apart, as some members may be trivially fresh.
fresh(scope(_, Sorts, Names), Name, Term) -->
    { trivially_fresh(Sorts, Names, Name, Term) },
    !.
fresh(Scope, Name, Term) -->
    { nonvar(Term), ( Term = (First, Rest) ; Term = [First|Rest] ) },
    !,
    fresh(Scope, Name, First),
    fresh(Scope, Name, Rest).
fresh(_, Name, Term) -->
    (   { Term == [] }
    ->  []
    ;   [constraint(#(Name, Term))]
    ).

is_name(Scope, Term) :-
    var(Term),
    variable_sort(Scope, Term, Sort),
    subsumes_term(name(_), Sort).

variable_sort(scope(_, Sorts, _), Variable, Sort) :-
    ignore(sort_of(Sorts, Variable, Sort)).

%!  sort_of(+Sorts:list(pair), @Variable, -Sort) is semidet.

sort_of(Sorts, Variable, Sort) :-
    member(Other-Sort, Sorts),
    Other == Variable,
    !.

%!  is_test(+Goal:callable) is semidet.
%
%   Goal binds nothing.

is_test(Goal) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity,
              [ (\+)/1, not/1, forall/2, (\=)/2, (\==)/2, dif/2, alpha_dif/2,
                (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, var/1, nonvar/1, atom/1,
                atomic/1, compound/1, number/1, integer/1, string/1, is_list/1,
                ground/1, is_name/1, alpha_variant/2, (=@=)/2, (\=@=)/2, (?=)/2,
                is_of_type/2
              ]).

% It would fail once its term is ground, though the program may reach it before.
needs_unbound(Test) :-
    member(Pattern, [var(_), \+ nonvar(_), \+ ground(_)]),
    subsumes_term(Pattern, Test).

% By convention the last of several arguments is the result.
input_arguments(_, _ is Expression, Arguments) =>
    Arguments = [Expression].
input_arguments(_, functor(Term, _, _), Arguments) =>
    Arguments = [Term].
input_arguments(Module, Goal, Arguments), ( arithmetic(Goal) ; inspects_last(Module, Goal) ) =>
    Arguments = [Goal].
input_arguments(_, Goal, Arguments) =>
    Goal =.. [_|All],
    (   append(Arguments, [_], All),
        Arguments \== []
    ->  true
    ;   Arguments = All
    ).

% Goal takes an unbound last argument for a term like any other, and does not compute it.
inspects_last(Module, Goal) :-
    functor(Goal, Name, Arity),
    Arity > 0,
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, ssu),
        predicate_property(Module:Head, implementation_module(Home)),
        is_users(Home)
    ->  catch(rule(Home:Head, (Left => _)), error(permission_error(_, _, _), _), fail),
        ( Left = (Own, _) -> true ; Own = Left ),
        strip_module(Own, _, Pattern),
        arg(Arity, Pattern, Last),
        \+ ( var(Last), occurrences_of_var(Last, Left, 1) )
    ;   Arity =:= 2,
        ( Name == subsumes_term ; predicate_property(Module:Head, implementation_module(occurs)) )
    ).

arithmetic(Goal) :-
    functor(Goal, Name, 2),
    memberchk(Name, [is, <, >, =<, >=, =:=, =\=]).

input_sort(Scope, Goal, Variable, Variable-Sort) :-
    variable_sort(Scope, Variable, Known),
    (   var(Known),
        arithmetic(Goal)
    ->  Sort = leaf(integer)
    ;   Sort = Known
    ).
