:- module(nominal_check_prepare,
          [ with_searches/3,            % +Properties, -Searches, :Goal
            property_sorts/3,           % +Property, -Sorts, -Atoms
            search_data/3               % ?Field, +Search, -Value
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2, sub_var/2]).
:- use_module(library(option), [option/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(record)).
:- use_module('../base/goals', [map_goals/4]).
:- use_module('../base/registry', []).
:- use_module('../sorts/freshness', [may_hold_name/2]).
:- use_module('../sorts/rules').
:- use_module(bounded).
:- use_module(confirm).
:- use_module(relations).
:- use_module(sort_tables).

/** <module> Compile a property into a search

A property is property(Name, Depth, Module, rule(Conclusion, Hypotheses,
Names), Options). The variables in its option variable_names(Bindings) are
universal, and make up a counterexample. Any other variable is a result that
the hypotheses hand to the conclusion, if both have it, and else existential.
The option sorts(Pairs) gives variables sorts that inference would not find.
*/

:- meta_predicate with_searches(+, -, 0).

%!  search_data(?Field, +Search, -Value) is nondet.
%
%   Roots are lists of Variable-SortKey. The goals share their variables.

:- record search(
       code,                % the module of the compiled clauses
       local_names,         % Hint-Variable
       known_names,         % name(Name, SortKey), local and global
       universals,          % roots
       results,             % roots
       subjects,            % the roots that the conclusion has
       hypotheses,          % bounded
       exact,               % whether those have only true solutions
       conclusion,          % bounded(Budget, Goal), or `none` if it has a cut
       pure_conclusion,     % whether it may be run on general terms as it stands
       equation,            % Left = Right if that is the conclusion, or `none`
       real_conclusion,
       complete_hypotheses, % Results-Goal, with results of its own
       complete_conclusion).

%!  with_searches(+Properties:list, -Searches:list, :Goal) is semidet.
%
%   Call Goal once, while Searches are compiled.

with_searches(Properties, Searches, Goal) :-
    % Clauses may not mention a temporary module, so each thread reuses one.
    thread_self(Thread),
    thread_property(Thread, id(Number)),
    atom_concat(nominal_check_code_, Number, Code),
    call_cleanup(once(( compile_searches(Code, Properties, Searches), Goal )),
                 forget_code(Code)).

forget_code(Code) :-
    forall(( current_predicate(Code:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(Code:Head, implementation_module(Code))
           ),
           retractall(Code:Head)).

compile_searches(Code, Properties, Searches) :-
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(
        set_prolog_flag(optimise, true),
        (   start_code(Code),
            start_complete(Code),
            maplist(compile_search(Code), Properties, Searches)
        ),
        set_prolog_flag(optimise, Old)).

compile_search(Code, Property0, Search) :-
    copy_term(Property0, Property),
    Property = property(_, _, Module, rule(Conclusion, Hypotheses, Names), Options),
    option(variable_names(Bindings), Options, []),
    property_sorts(Property, Sorts, Atoms),
    maplist(arg(2), Bindings, Universals),
    pairs_values(Names, Locals),
    term_variables(Conclusion, Mentioned),
    include(is_result(Hypotheses, Universals-Locals), Mentioned, Results),
    append(Universals, Results, Variables),
    maplist(root(Code, Sorts), Universals, UniversalRoots),
    maplist(root(Code, Sorts), Results, ResultRoots),
    append(UniversalRoots, ResultRoots, Roots),
    include(is_subject(Conclusion), Roots, Subjects),
    Scope = scope(Module, Sorts, Names),
    body_steps(Scope, Universals-Locals, Hypotheses, Written),
    foldl(add_hypothesis(Results), Written, [], HypothesisSteps),
    body_steps(Scope, Variables-Locals, Conclusion, ConclusionSteps),
    append(Variables, Locals, Shared),
    compile_hypotheses(Code, Shared, HypothesisSteps, Solve),
    compile_conclusion(Code, Shared, ConclusionSteps, Budget, Prove),
    reachable(Code, HypothesisSteps, Assumed),
    reachable(Code, ConclusionSteps, Concluded),
    append(Assumed, Concluded, Features),
    known_names(Code, Roots, Sorts, Locals, Atoms, Features, Known),
    ( memberchk(impure, Assumed) -> Exact = false ; Exact = true ),
    ( memberchk(impure, Concluded) -> Pure = false ; Pure = true ),
    (   memberchk(relaxed, Concluded)
    ->  Bounded = none
    ;   Bounded = bounded(Budget, Prove)
    ),
    (   ConclusionSteps = [constraint(Left = Right)]
    ->  Equation = (Left = Right)
    ;   Equation = none
    ),
    compile_goal(Code, Module, Conclusion, Real),
    compile_complete(Code, Module, Conclusion, Complete),
    compile_complete(Code, Module, Hypotheses, Assume0),
    copy_term(Universals-Locals-(Results-Assume0), Universals-Locals-Assume),
    make_search([ code(Code), local_names(Names), known_names(Known),
                  universals(UniversalRoots), results(ResultRoots),
                  subjects(Subjects), hypotheses(Solve), exact(Exact),
                  conclusion(Bounded), pure_conclusion(Pure), equation(Equation),
                  real_conclusion(Real), complete_hypotheses(Assume),
                  complete_conclusion(Complete)
                ], Search).

% A call that computes a result goes ahead of calls that share no variable with
% it, since the conclusion may then be provable without solving those.
add_hypothesis(Results, Step, Steps0, Steps) :-
    (   Step = call(_, _),
        shares_variable(Results, Step)
    ->  once(( append(Before, After, Steps0), maplist(unrelated(Step), After) )),
        append(Before, [Step|After], Steps)
    ;   append(Steps0, [Step], Steps)
    ).

unrelated(Step, call(_, Arguments)) :-
    \+ shares_variable(Step, Arguments).

shares_variable(Term, Other) :-
    term_variables(Term, Variables),
    member(Variable, Variables),
    sub_var(Variable, Other),
    !.

is_result(Hypotheses, Others, Variable) :-
    sub_var(Variable, Hypotheses),
    \+ sub_var(Variable, Others).

is_subject(Conclusion, Variable-_) :-
    sub_var(Variable, Conclusion).

root(Code, Sorts, Variable, Variable-Key) :-
    sort_of(Sorts, Variable, Sort),
    sort_key(Code, Sort, Key).

sort_of(Sorts, Variable, Sort) :-
    member(Other-Sort, Sorts),
    Other == Variable,
    !.

known_names(Code, Roots, Sorts, Locals, Atoms, Features, Known) :-
    findall(Atom-Sort, member(name(Atom, Sort), Features), Global),
    maplist(local_name(Sorts), Locals, Local),
    append([Local, Atoms, Global], Pairs),
    convlist(known_name(Code, Roots), Pairs, Known).

local_name(Sorts, Variable, Variable-Sort) :-
    sort_of(Sorts, Variable, Sort).

% Nothing fixes the sort of x in `x # M => ...`, so it gets one that M holds.
known_name(Code, Roots, Name-Sort, name(Name, Key)) :-
    (   subsumes_term(name(_), Sort)
    ->  sort_key(Code, Sort, Key)
    ;   member(_-RootKey, Roots),
        Code:holds(RootKey, Key)
    ->  true
    ).

%!  property_sorts(+Property, -Sorts:list(pair), -Atoms:list(pair)) is det.
%
%   Check Property, and pair its variables and global names with sorts. A
%   type parameter that nothing fixes is tested at `int`.
%
%   @error existence_error(sort_of_variable, Variable, Property)

property_sorts(Property, Sorts, Atoms) :-
    Property = property(Name, _, Module, rule(Conclusion, Hypotheses, Names), Options),
    option(variable_names(Bindings), Options, []),
    option(sorts(Given), Options, []),
    convlist(given_sort, Given, Ascriptions),
    with_list_sorts(Module, (Hypotheses, Conclusion), Statement),
    append(Ascriptions, [Statement], Goals),
    comma_list(Body, Goals),
    infer_rule(Module, rule(true, Body, Names),
               [ variable_names(Bindings), where(property(Name)), names(Atoms),
                 complete(Complete)
               ], Sorts, _),
    maplist(settle_name_sort(Sorts, Body), Bindings),
    maplist(settle_sort(Name, Complete, Sorts), Bindings).

given_sort(Variable-Sort, has_sort(Variable, Sort)) :-
    nonvar(Sort).

% The lists in a property are taken to be well sorted: a call of library(lists)
% is checked as a goal that relates the same sorts.
with_list_sorts(Module, Goal0, Goal) :-
    map_goals(list_goal, place(Module, 0, loaded), Goal0, Goal).

list_goal(place(Module, 0, _), Goal0, Goal) :-
    same_sorts(Goal0, Goal),
    predicate_property(Module:Goal0, implementation_module(Home)),
    memberchk(Home, [lists, system]).

same_sorts(member(X, Xs),      Xs = [X]).
same_sorts(memberchk(X, Xs),   Xs = [X]).
same_sorts(append(Xs, Ys, Zs), [Xs, Ys, Zs] = [[_]]).
same_sorts(reverse(Xs, Ys),    [Xs, Ys] = [[_]]).
same_sorts(select(X, Xs, Ys),  [Xs, Ys] = [[X]]).
same_sorts(length(Xs, N),      (Xs = [_], N = 0)).

% Nothing fixes the sort of X in `X # M => ...`, so it gets one that M holds.
settle_name_sort(Sorts, Body, _=Variable) :-
    sort_of(Sorts, Variable, Sort),
    (   var(Sort),
        sub_term(Goal, Body),
        subsumes_term(#(_, _), Goal),
        Goal = #(Name, Term),
        Name == Variable
    ->  (   member(Other-Held, Sorts),
            sub_var(Other, Term),
            ground(Held),
            nominal_registry:sort_definition(Key, Home, name),
            may_hold_name(Held, name(Home:Key))
        ->  Sort = name(Home:Key)
        ;   Sort = name(system:name)
        )
    ;   true
    ).

settle_sort(Property, Complete, Sorts, Name=Variable) :-
    sort_of(Sorts, Variable, Sort),
    (   ground(Sort)
    ->  true
    ;   ( Complete == true ; nonvar(Sort) )
    ->  term_variables(Sort, Parameters),
        maplist(=(leaf(integer)), Parameters)
    ;   throw(error(existence_error(sort_of_variable, Name, Property), _))
    ).

:- multifile prolog:error_message//1.

prolog:error_message(existence_error(sort_of_variable, Name, Property)) -->
    [ 'The sort of ~w in property ~w is unknown.'-[Name, Property], nl,
      'Declare the sorts of its predicates, or add a hypothesis has_sort(~w, Sort).'-[Name]
    ].
