:- module(nominal_warn_comparisons, [warn_comparisons/2]).
:- use_module('../base/operators').
:- use_module('../base/goals', [extended/3, goal_parts/4, is_control/1]).
:- use_module('../base/registry', [loading_source/1]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Warning about syntactic comparisons

member/2, sort/2 and the like tell `a\a` from `b\b`. A nominal clause that gives
them a binder is warned about, unless the goal names its module, as in
`lists:member(X, L)`. The binder may be written in the goal, or in an equation
with one of its variables.
*/

:- multifile
    system:term_expansion/4,
    prolog:message//1.

:- thread_local postponed/5.            % Source, File, Line, Module, Indicator

%   syntactic(?Name/Arity, ?Home, -Compared:list(integer), -Advice)
%
%   The predicate of the module Home compares its arguments Compared.

syntactic(member/2, lists, [1, 2], use(alpha_member/2)).
syntactic(memberchk/2, system, [1, 2], use(alpha_memberchk/2)).
syntactic(select/3, lists, [1, 2], use(alpha_select/3)).
syntactic(selectchk/3, lists, [1, 2], use(alpha_select/3)).
syntactic(select/4, lists, [1, 2], search).
syntactic(nth0/3, lists, [3], search).
syntactic(nth1/3, lists, [3], search).
syntactic(delete/3, lists, [1, 2], use(alpha_subtract/3)).
syntactic(subtract/3, lists, [1, 2], use(alpha_subtract/3)).
syntactic(intersection/3, lists, [1, 2], search).
syntactic(union/3, lists, [1, 2], search).
syntactic(subset/2, lists, [1, 2], search).
syntactic(list_to_set/2, lists, [1], use(alpha_list_to_set/2)).
syntactic(is_set/1, lists, [1], use(alpha_list_to_set/2)).
syntactic(distinct/1, solution_sequences, [1], use(alpha_distinct/1)).
syntactic(distinct/2, solution_sequences, [1], use(alpha_distinct/2)).
syntactic(sort/2, system, [1], sort).
syntactic(msort/2, system, [1], canonical).
syntactic(sort/4, system, [3], canonical).
syntactic(setof/3, system, [1], use(alpha_sort/2)).
syntactic(compare/3, system, [2, 3], canonical).
syntactic((@<)/2, system, [1, 2], canonical).
syntactic((@=<)/2, system, [1, 2], canonical).
syntactic((@>)/2, system, [1, 2], canonical).
syntactic((@>=)/2, system, [1, 2], canonical).
syntactic(list_to_ord_set/2, ordsets, [1], canonical).
syntactic(ord_memberchk/2, ordsets, [1, 2], canonical).
syntactic(ord_add_element/3, ordsets, [1, 2], canonical).
syntactic(ord_del_element/3, ordsets, [1, 2], canonical).
syntactic(ord_union/3, ordsets, [1, 2], canonical).
syntactic(ord_subtract/3, ordsets, [1, 2], canonical).
syntactic(get_assoc/3, assoc, [1], canonical).
syntactic(put_assoc/4, assoc, [1], canonical).
syntactic(rb_lookup/3, rbtrees, [1], canonical).
syntactic(rb_insert/4, rbtrees, [2], canonical).
syntactic(add_nb_set/2, nb_set, [1], canonical).
syntactic(add_nb_set/3, nb_set, [1], canonical).
syntactic(term_hash/2, system, [1], use(alpha_hash/2)).
syntactic(variant_sha1/2, system, [1], use(alpha_hash/2)).
syntactic(variant_hash/2, system, [1], use(alpha_hash/2)).
syntactic((=@=)/2, system, [1, 2], use('~=='/2)).
syntactic((\=@=)/2, system, [1, 2], use('~=='/2)).
syntactic(unify_with_occurs_check/2, system, [1, 2], use('~='/2)).
syntactic(subsumes_term/2, system, [1, 2], use(alpha_match/2)).
syntactic(unifiable/3, system, [1, 2], use(alpha_unifiable/3)).

%!  warn_comparisons(+Module:atom, +Rule) is det.
%   Warn once for each such predicate that the body of Rule gives a binder.

warn_comparisons(Module, rule(Head, Body, _)) :-
    (   has_binder(Body, [])
    ->  phrase(goals(place(Module, 0, autoloadable), Body), Goals),
        binder_variables(Goals, [], Variables),
        findall(Indicator, compares_binder(Head, Goals, Variables, Indicator), Found),
        sort(Found, Indicators),
        forall(member(Indicator, Indicators), report(Module, Indicator))
    ;   true
    ).

%   goals(+Place, ?Closure)//
%
%   The goals that Closure runs. Each comes after whatever may have bound its variables.

goals(Place, Closure) -->
    (   { Place = place(_, Extra, _), integer(Extra), callable(Closure), Closure \= _:_ }
    ->  { length(Added, Extra),
          extended(Closure, Added, Goal)
        },
        (   { compound(Goal), compound_name_arguments(Goal, call, [Called|Given]),
              callable(Called), Called \= _:_, Called \= _>>_ }
        ->  { extended(Called, Given, Spread), Place = place(Module, _, Lookup) },
            goals(place(Module, 0, Lookup), Spread)
        ;   { is_control(Goal) ; Closure = _>>_ ; Closure = _^_ }
        ->  { goal_parts(Place, Closure, Parts, _) },
            foldl(part_goals, Parts)
        ;   { mentions_comparison(Closure) }
        ->  { goal_parts(Place, Closure, Parts, _) },
            foldl(inner_goals, Parts),
            [Goal]
        ;   [Goal]
        )
    ;   [call(Closure)]
    ).

part_goals(goal(Place, Goal, _)) --> goals(Place, Goal).
part_goals(term(Term, _)) --> [parameters(Term)].

inner_goals(goal(Place, Goal, _)) --> goals(Place, Goal).
inner_goals(term(_, _)) --> [].

% Finding a meta_predicate declaration may load a library, so look for a reason first.
mentions_comparison(Goal) :-
    compound(Goal),
    arg(_, Goal, Argument),
    compound(Argument),
    (   compound_name_arity(Argument, Name, _),
        syntactic(Name/_, _, _, _)
    ;   mentions_comparison(Argument)
    ),
    !.

% Variables are those that an equation makes a term with a binder.
binder_variables(Goals, Variables0, Variables) :-
    (   member(Goal, Goals),
        equation(Goal, Variable, Term),
        var(Variable),
        \+ has_binder(Variable, Variables0),
        has_binder(Term, Variables0)
    ->  binder_variables(Goals, [Variable|Variables0], Variables)
    ;   Variables = Variables0
    ).

equation(Goal, One, Other) :-
    ( Goal = (S = T) ; Goal = '~='(S, T) ),
    ( One-Other = S-T ; One-Other = T-S ).

has_binder(Term, Variables) :-
    (   var(Term)
    ->  member(Variable, Variables),
        Variable == Term
    ;   compound(Term),
        (   Term = _\_
        ;   arg(_, Term, Argument),
            has_binder(Argument, Variables)
        )
    ),
    !.

compares_binder(Head, Goals, Variables, Name/Arity) :-
    append(Before, [Goal|_], Goals),
    functor(Goal, Name, Arity, _),
    syntactic(Name/Arity, _, Compared, _),
    \+ enumerates(Goal, Head-Before),
    member(Index, Compared),
    arg(Index, Goal, Argument),
    has_binder(Argument, Variables).

% A variable that is new here is bound to each element, and compared with none.
enumerates(Goal, Earlier) :-
    ( Goal = member(Element, _) ; Goal = select(Element, _, _) ),
    var(Element),
    term_variables(Earlier, Variables),
    \+ has_binder(Element, Variables).

% The file may yet define a predicate of its own under a library predicate's name.
report(Module, Indicator) :-
    (   \+ syntactic(Indicator, system, _, _),
        loading_source(Source),
        source_location(File, Line)
    ->  assertz(postponed(Source, File, Line, Module, Indicator))
    ;   warn(Module, Indicator)
    ).

warn(Module, Name/Arity) :-
    syntactic(Name/Arity, Home, _, Advice),
    functor(Head, Name, Arity),
    (   (   nominal_registry:nominal_predicate(Module, Name, Arity, _)
        ;   current_predicate(Module:Name/Arity),
            predicate_property(Module:Head, implementation_module(Definer)),
            Definer \== Home,
            \+ module_property(Definer, class(system))
        )
    ->  true
    ;   print_message(warning, nominal(syntactic_comparison(Home:Name/Arity, Advice)))
    ).

warn_postponed(Source) :-
    source_location(LastFile, LastLine),
    forall(retract(postponed(Source, File, Line, Module, Indicator)),
           ( '$set_source_location'(File, Line),
             warn(Module, Indicator)
           )),
    '$set_source_location'(LastFile, LastLine).

prolog:message(nominal(syntactic_comparison(Home:Indicator, Advice))) -->
    [ '~q is given a term with a binder, but compares terms syntactically.'-[Indicator], nl ],
    advice(Advice),
    [ nl, 'If that is what you mean, qualify the goal with "~q:".'-[Home] ].

advice(use(Indicator)) -->
    [ 'Use ~q to compare up to alpha.'-[Indicator] ].
advice(sort) -->
    advice(use(alpha_sort/2)),
    [ ' For keys, use alpha_canonical/2.' ].
advice(search) -->
    [ 'Use alpha_member/2, or define a nominal predicate, to compare up to alpha.' ].
advice(canonical) -->
    [ 'Apply alpha_canonical/2 to each term first, to compare up to alpha.' ].

system:term_expansion(Term, _, _, _) :-
    Term == end_of_file,
    loading_source(Source),
    \+ \+ postponed(Source, _, _, _, _),
    warn_postponed(Source),
    fail.
