:- module(nominal_sorts_rules, [infer_rule/5]).
:- use_module('../base/goals', [no_arguments/2, goal_parts/4]).
:- use_module(library(apply)).
:- use_module(library(lists), [reverse/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [pairs_keys_values/3]).
:- use_module(context).
:- use_module(signature).
:- use_module(terms).

/** <module> Infer the sorts of a rule's variables and local names
*/

%!  infer_rule(+Module, +Rule, +Options, -Sorts, -Certain) is det.
%
%   Check Rule. Sorts pairs each of its variables with a resolved sort.
%   Certain does too, but leaves a sort unbound where an unchecked goal might
%   supply a term of another sort. Options:
%
%     - variable_names(+Bindings)
%     - where(+Where): the place that errors report
%     - names(-Pairs): the atoms that Rule uses as names, with their sorts
%     - complete(-Boolean): whether every goal and term was checked

infer_rule(Module, Rule, Options, Sorts, Certain) :-
    option(variable_names(Bindings0), Options, []),
    option(where(Where), Options, none),
    term_variables(Rule, Originals),
    copy_term_nat(Originals-Rule-Bindings0,
                  Variables-rule(Head, Body, Names)-Bindings),
    maplist(label_name, Names),
    maplist(label_binding, Bindings),
    maplist(variable_sort, Variables, Inferred),
    new_context(Module, Where, Context),
    phrase(head(Head, Context), Obligations, Rest),
    copy_term(Inferred, Declared),
    phrase(( goal(Body, Context),
             foldl(local_name(Context), Names)
           ), Rest),
    settle(Obligations, Complete, Atoms),
    option(names(Atoms), Options, _),
    option(complete(Complete), Options, _),
    pairs_keys_values(Sorts, Originals, Inferred),
    (   Complete == true
    ->  Certain = Sorts
    ;   pairs_keys_values(Certain, Originals, Declared)
    ).

label_name(Hint-Variable) :-
    label_variable(Variable, Hint).

label_binding(Name=Variable) :-
    label_variable(Variable, '$VAR'(Name)).

local_name(Context, _-Variable) -->
    { variable_sort(Variable, Sort) },
    [name(Variable, Sort, Context)].

% A clause must serve every instance of its predicate's type parameters.
head('$at'(Where, Head), Context0) -->
    !,
    { context_at(Where, Context0, Context) },
    head(Head, Context).
head(Head, Context) -->
    { module_of(Context, Module),
      Head =.. [_|Arguments]
    },
    (   { goal_signature(Module, Head, Sorts) }
    ->  { term_variables(Sorts, Parameters),
          foldl(rigid, Parameters, 0, _)
        },
        terms(Arguments, Sorts, Context)
    ;   foldl(unchecked, Arguments)
    ).

rigid(parameter('$VAR'(Number)), Number, Next) :-
    Next is Number + 1.

unchecked(Term) --> [unchecked(Term)].

goal(Goal, _) -->
    { \+ callable(Goal) ; no_arguments(Goal, _) },
    !,
    unchecked(Goal).
goal('$at'(Where, Goal), Context0) -->
    !,
    { context_at(Where, Context0, Context) },
    goal(Goal, Context).
goal(Module:Goal, Context0) -->
    !,
    (   { atom(Module) }
    ->  { context_in(Module, Context0, Context) },
        goal(Goal, Context)
    ;   unchecked(Goal)
    ).
goal(Goal, Context) -->
    { module_of(Context, Module),
      Goal =.. [_|Arguments]
    },
    (   { goal_signature(Module, Goal, Sorts) }
    ->  terms(Arguments, Sorts, Context)
    ;   known_goal(Goal, Context)
    ->  []
    ;   { goal_parts(place(Module, 0, loaded), Goal, Parts, _) },
        foldl(part(Context), Parts)
    ).

part(Context, goal(place(_, 0, _), Goal, _)) --> !, goal(Goal, Context).
part(_, goal(_, Closure, _)) --> !, unchecked(Closure).
part(_, term(Term, _)) --> unchecked(Term).

known_goal(Goal, Context) -->
    { Goal =.. [Name, Left, Right] },
    (   { memberchk(Name, [=, \=, ==, \==, ~=, ~==, dif, alpha_dif,
                           alpha_match, alpha_variant, unify_with_occurs_check]) }
    ->  [equation(Left, Right, Context)]
    ;   { memberchk(Name, [is, <, >, =<, >=, =:=, =\=]) }
    ->  arithmetic(Context, Left),
        arithmetic(Context, Right)
    ).
known_goal(#(Names, Term), Context) -->
    (   { var(Names) }
    ->  term(Names, Sort, Context),
        [names(Names, Sort, Context)]
    ;   { Names == [] ; Names = [_|_] }
    ->  any_names(Names, Context)
    ;   name(Names, _, Context)
    ),
    mixed(Context, Term).
known_goal(swap_names(A, B, Term, Swapped), Context) -->
    name(A, NameSort, Context),
    terms([B, Term, Swapped], [NameSort, Sort, Sort], Context).
known_goal(alpha_subst(Old, New, Term, Result), Context) -->
    terms([Old, New, Term, Result], [Part, Part, Whole, Whole], Context).
known_goal(alpha_subst(Pairs, Term, Result), Context) -->
    (   { is_list(Pairs) }
    ->  foldl(replacement(Context), Pairs)
    ;   term(Pairs, data(system:list, [data(system:(-), [Part, Part])]), Context)
    ),
    terms([Term, Result], [Whole, Whole], Context).
known_goal(alpha_bind(Names, Body, Abstraction), Context) -->
    binding(Names, Body, Abstraction, Context).
known_goal(alpha_open(Abstraction, Names, Body), Context) -->
    binding(Names, Body, Abstraction, Context).
known_goal(alpha_instance(Abstraction, Constructor, Terms, Result), Context) -->
    { atom(Constructor) },
    (   { is_list(Terms) }
    ->  foldl(argument(Constructor, Context), Terms, Names)
    ;   argument(Constructor, Context, Term, Name),
        [equation(Terms, [Term], Context), equation(Names, [Name], Context)]
    ),
    binding(Names, Result, Abstraction, Context).
known_goal(alpha_member(Element, List), Context) -->
    terms([Element, List], [Sort, data(system:list, [Sort])], Context).
known_goal(Goal, Context) -->
    { memberchk(Goal, [has_sort(Term, Sort), must_have_sort(Term, Sort)]),
      nonvar(Sort)
    },
    term('$sort'(Term, Sort), _, Context).
known_goal(new_name(Name), Context) -->
    name(Name, _, Context).
known_goal(new_name(_, Name), Context) -->
    name(Name, _, Context).
known_goal(with_new_names(Names, Goal), Context) -->
    { term_variables(Names, Variables),
      pairs_keys_values(Pairs, _, Variables)
    },
    foldl(local_name(Context), Pairs),
    goal(Goal, Context).
known_goal(_^Goal, Context) -->
    goal(Goal, Context).
known_goal(findall(Template, Goal, List), Context) -->
    goal(Goal, Context),
    [equation(List, [Template], Context)].

name(Term, Sort, Context) -->
    term(Term, Sort, Context),
    [name(Term, Sort, Context)].

any_names(Names, Context) -->
    (   { Names == [] }
    ->  []
    ;   { nonvar(Names), Names = [Name|Rest] }
    ->  name(Name, _, Context),
        any_names(Rest, Context)
    ;   term(Names, data(system:list, [Sort]), Context),
        [name(_, Sort, Context)]
    ).

replacement(Context, Pair) -->
    term(Pair, data(system:(-), [Part, Part]), Context).

argument(Constructor, Context, Term, Name) -->
    { Occurrence =.. [Constructor, Name] },
    [equation(Term, Occurrence, Context)].

% Names that are written out may differ in sort.
binding(Names, Body, Abstraction, Context) -->
    (   { is_list(Names) }
    ->  { reverse(Names, Innermost),
          foldl(bind, Innermost, Body, Pattern)
        },
        [equation(Abstraction, Pattern, Context)]
    ;   terms([Abstraction, Names, Body],
              [binders(NameSort, Sort), data(system:list, [NameSort]), Sort], Context),
        [name(_, NameSort, Context)]
    ).

bind(Name, Body, \(Name, Body)).

% `x # [Context, Term]` lists terms of several sorts.
mixed(Context, Term) -->
    (   { is_list(Term) }
    ->  foldl(mixed(Context), Term)
    ;   term(Term, _, Context)
    ).

arithmetic(Context, Term) -->
    { var(Term) },
    !,
    term(Term, Sort, Context),
    [number(Term, Sort, Context)].
arithmetic(Context0, '$at'(Where, Term)) -->
    !,
    { context_at(Where, Context0, Context) },
    arithmetic(Context, Term).
arithmetic(Context, Term) -->
    { compound(Term), !, compound_name_arguments(Term, _, Arguments) },
    foldl(arithmetic(Context), Arguments).
arithmetic(_, _) --> [].
