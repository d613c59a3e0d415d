:- module(nominal_check_prepare,
          [ with_searches/4,            % +Properties, +Options, -Searches, :Goal
            with_code/2,                % -Code, :Goal
            compile_search/4,           % +Code, +Options, +Property, -Search
            property_sorts/3,           % +Property, -Sorts, -Atoms
            search_data/3               % ?Field, +Search, -Value
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_var/2]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(record)).
:- use_module('../base/goals', [conditional/4, conjuncts/2, disjunction/3, is_control/1,
                                map_goals/4, sub_goal/4]).
:- use_module('../base/registry', []).
:- use_module('../sorts/freshness', [may_hold_name/2]).
:- use_module('../sorts/rules').
:- use_module('../sorts/signature', [written_sort/3]).
:- use_module(bounded).
:- use_module(complete).
:- use_module(derivations, [start_derivations/1, compile_derivation/3]).
:- use_module(literals).
:- use_module(relations).
:- use_module(sort_tables).

/** <module> Compile a property into a search

A property is property(Name, Depth, Module, rule(Conclusion, Hypotheses,
Names), Options). The variables in its option variable_names(Bindings) are
universal, and make up a counterexample. Any other variable is a result that
the hypotheses hand to the conclusion, if both have it, and else existential.
The option sorts(Pairs) gives variables sorts that inference would not find,
and open_sorts(true) lets sorts stay unknown.
*/

:- meta_predicate
    with_searches(+, +, -, 0),
    with_code(-, 0).

:- dynamic code_in_use/1.

%!  search_data(?Field, +Search, -Value) is nondet.
%
%   Roots are lists of Variable-SortKey. The goals share their variables.

:- record search(
       code,                % the module of the compiled clauses
       local_names,         % Hint-Variable
       known_names,         % name(Name, SortKey), local and global
       literals,            % as program_literals/4 gives them
       universals,          % roots
       results,             % roots
       roots,               % both
       unassumed,           % Bindings-Open-Goal: the universals that no hypothesis has, and
                            % the real conclusion with the variables Open in their place
       subjects,            % the roots that the conclusion has
       hypotheses,          % bounded
       whole_hypotheses,    % bounded(Budget, Left, Goal), with one budget for all
       exact,               % whether those have only true solutions
       uncut,               % whether they do once their terms are ground
       conclusion,          % bounded(Budget, Goal), or `none` if it has a cut
       pure_conclusion,     % whether it may be run on general terms as it stands
       equation,            % Left = Right if that is the conclusion, or `none`
       real_conclusion,
       complete_hypotheses, % Universals-Results-Goal, with variables of its own
       makes_names,         % whether they may make names other than local ones
       complete_conclusion,
       rule,                % as written
       claims,              % the conclusion as all(Claims), any(Claims) or goal(Source, Goal)
       premises,            % each a constraint(Goal) or a call(Source, Goal, Derivation)
       derivation,          % the hypotheses for derive/3
       watched,             % the hypotheses and the conclusion, for successful_paths/2
       coverage).           % whether to note the clauses that are used

%!  with_searches(+Properties:list, +Options:list, -Searches:list, :Goal) is semidet.
%
%   Call Goal once, while Searches are compiled.

with_searches(Properties, Options, Searches, Goal) :-
    with_code(Code, once(( maplist(compile_search(Code, Options), Properties, Searches),
                           Goal
                         ))).

%!  with_code(-Code:atom, :Goal) is nondet.
%
%   Code is an empty module for compiled clauses, until Goal has ended. Clauses
%   may not mention a temporary module, so these are reused.

with_code(Code, Goal) :-
    setup_call_cleanup(with_mutex(nominal_check, take_code(Code)), Goal, forget_code(Code)).

take_code(Code) :-
    between(1, inf, Number),
    atom_concat(nominal_check_code_, Number, Code),
    \+ code_in_use(Code),
    !,
    assertz(code_in_use(Code)),
    start_code(Code),
    start_complete(Code),
    start_derivations(Code).

forget_code(Code) :-
    forall(( current_predicate(Code:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(Code:Head, implementation_module(Code))
           ),
           retractall(Code:Head)),
    retractall(code_in_use(Code)).

%!  compile_search(+Code, +Options:list, +Property, -Search) is det.
%
%   Options are those of check_properties/3.

compile_search(Code, Options, Property, Search) :-
    current_prolog_flag(optimise, Old),
    setup_call_cleanup(set_prolog_flag(optimise, true),
                       once(compiled_search(Code, Options, Property, Search)),
                       set_prolog_flag(optimise, Old)).

compiled_search(Code, RunOptions, Property0, Search) :-
    copy_term(Property0, Property),
    Property = property(_, Depth, Module, Rule, Options),
    Rule = rule(Conclusion, Hypotheses, Names),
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
    compile_bounded(Code, Shared, ConclusionSteps, Budget-_, Prove),
    compile_bounded(Code, Shared, Written, All-Spare, Whole),
    reachable(Code, HypothesisSteps, Assumed),
    reachable(Code, ConclusionSteps, Concluded),
    program_literals(Module, rule(true, (Hypotheses, Conclusion), Names), Global, Literals),
    known_names(Code, Roots, Sorts, Locals, [Atoms, Global], Literals, Known),
    ( memberchk(impure, Assumed) -> Exact = false ; Exact = true ),
    ( memberchk(relaxed, Assumed) -> Uncut = false ; Uncut = true ),
    ( memberchk(makes_names, Assumed) -> Makes = true ; Makes = false ),
    ( memberchk(impure, Concluded) -> Pure = false ; Pure = true ),
    (   memberchk(relaxed, Concluded)
    ->  Bounded = none
    ;   Bounded = bounded(Budget, Prove)
    ),
    (   (   ConclusionSteps = [constraint(Left = Right)]
        ;   ConclusionSteps = [proviso(nominal, _), constraint(Left = Right)]
        )
    ->  Equation = (Left = Right)
    ;   Equation = none
    ),
    compile_goal(Code, Module, Conclusion, Real),
    compile_version(Code-complete, Module, Conclusion, Complete),
    compile_version(Code-complete, Module, Hypotheses, Assume0),
    copy_term(Locals-(Universals-Results-Assume0), Locals-Assume),
    exclude(shares_variable(Hypotheses), Bindings, Unassumed),
    exclude(shares_variable(Unassumed), Shared, Others),
    maplist(arg(2), Unassumed, Unknown),
    copy_term(Others-Unknown-Real, Others-Open-Opened),
    claims(Code, Module, Conclusion, Claims),
    (   ( Depth == inf ; option(random(_), RunOptions) )
    ->  conjuncts(Hypotheses, Conjuncts),
        compile_derivation(Code, Written, Derivation),
        convlist(premise(Code, Scope, Shared), Conjuncts, Premises),
        compile_version(Code-watched, Module, (Hypotheses, Conclusion), Watched)
    ;   true
    ),
    option(coverage(Coverage), RunOptions, false),
    make_search([ code(Code), local_names(Names), known_names(Known), literals(Literals),
                  universals(UniversalRoots), results(ResultRoots), roots(Roots),
                  unassumed(Unassumed-Open-Opened), rule(Rule), claims(Claims),
                  premises(Premises), derivation(Derivation), watched(Watched),
                  coverage(Coverage),
                  subjects(Subjects), hypotheses(Solve), exact(Exact), uncut(Uncut),
                  whole_hypotheses(bounded(All, Spare, Whole)),
                  conclusion(Bounded), pure_conclusion(Pure), equation(Equation),
                  real_conclusion(Real), complete_hypotheses(Assume),
                  complete_conclusion(Complete), makes_names(Makes)
                ], Search).

claims(Code, Module, (First, Second), Claims) =>
    maplist(claims(Code, Module), [First, Second], Parts),
    Claims = all(Parts).
claims(Code, Module, Goal, Claims),
        nonvar(Goal), disjunction(Goal, Left, Right), \+ conditional(Left, _, _, _) =>
    maplist(claims(Code, Module), [Left, Right], Parts),
    Claims = any(Parts).
claims(Code, Module, Source, Claims) =>
    compile_goal(Code, Module, Source, Goal),
    Claims = goal(Source, Goal).

premise(Code, Scope, Seen, Source, Premise) :-
    Scope = scope(Module, _, _),
    \+ subsumes_term(has_sort(_, _), Source),
    compile_goal(Code, Module, Source, Goal),
    (   subsumes_term(#(_, _), Source)
    ->  Premise = constraint(Goal)
    ;   body_steps(Scope, Seen, Source, Steps),
        compile_derivation(Code, Steps, Derivation),
        Premise = call(Source, Goal, Derivation)
    ).

% A call that computes a result goes ahead of calls that share no variable with
% it, since the conclusion may then be provable without solving those.
add_hypothesis(Results, Step, Steps0, Steps) :-
    (   Step = call(_, _),
        shares_variable(Results, Step)
    ->  once(( append(Before, After, Steps0), maplist(unrelated(Step), After) )),
        append(Before, [Step|After], Steps)
    ;   append(Steps0, [Step], Steps)
    ).

unrelated(_, proviso(_, _)).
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

known_names(Code, Roots, Sorts, Locals, Global, Literals, Known) :-
    maplist(local_name(Sorts), Locals, Local),
    findall(Atom-Sort,
            ( member(name(Atom), Literals), Sort = name(_), Code:sort(Sort, _, _) ),
            Possible),
    append([Local, Possible|Global], Pairs),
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
    maplist(settle_name_sorts(Module, rule(true, Body, Names), Sorts), Bindings),
    (   option(open_sorts(true), Options)
    ->  true
    ;   maplist(settle_sort(Name, Complete, Sorts), Bindings)
    ).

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

% Nothing fixes the sort of X in `X # M => ...`, but it is no number. So it gets a sort of
% names that M holds.
settle_name_sorts(Module, Rule, Sorts, _=Variable) :-
    sort_of(Sorts, Variable, Sort),
    term_variables(Sort, Parameters),
    include(is_for_names(Module, Rule, Variable-Sort), Parameters, Open),
    (   Open \== [],
        arg(2, Rule, Body),
        (   sub_goal(place(Module, 0, loaded), Body, _, Near),
            \+ is_control(Near),
            sub_var(Variable, Near)
        ;   Near = Body
        ),
        member(Other-Held, Sorts),
        sub_var(Other, Near),
        ground(Held),
        nominal_registry:sort_definition(Key, Home, name),
        may_hold_name(Held, name(Home:Key))
    ->  maplist(=(name(Home:Key)), Open)
    ;   maplist(=(name(system:name)), Open)
    ).

is_for_names(Module, rule(Head, Body, Names), Variable-Sort, Parameter) :-
    \+ ( Parameter = leaf(integer),
         written_sort(Module, Sort, Written),
         catch(infer_rule(Module, rule(Head, (has_sort(Variable, Written), Body), Names), [], _, _),
               error(type_error(_, _), _),
               fail)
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
