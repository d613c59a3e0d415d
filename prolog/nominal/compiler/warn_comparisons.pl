:- module(nominal_warn_comparisons, [warn_comparisons/2]).
:- use_module('../base/operators').
:- use_module('../base/goals', [called_goal/5, mentions/2]).
:- use_module('../base/registry', [loading_source/1]).
:- autoload('../toolkit/binders', [abstraction/3]).
:- use_module(knowledge, [occurs_in/2]).
:- use_module(library(lists), [member/2]).
:- autoload(library(occurs), [occurrences_of_var/3]).

/** <module> Warning about binders that ordinary code would match by spelling

A local name is new, so an abstraction over it unifies with no other in plain Prolog. That
does no harm if ordinary code only passes the term on or takes it apart. The warning is for
a *pattern*, an abstraction that the goal is to fill in, whatever the predicate: it has a
variable that nothing before can have given a value, such as T in `get_assoc(K, A, all(a\T))`.

Whether a finished term is compared cannot be seen from the clause. That is reported for the
built-ins whose purpose it is to compare, with their alpha versions.

The binder may be written in the goal, or in an earlier equation with one of its variables. A
goal that names its library, as in `lists:member(X, L)`, is taken to mean it.
*/

:- multifile
    system:term_expansion/4,
    prolog:message//1.

:- thread_local postponed/5.            % Source, File, Line, Module:Indicator, Kind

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
syntactic((=@=)/2, system, [1, 2], use(alpha_variant/2)).
syntactic((\=@=)/2, system, [1, 2], use(alpha_variant/2)).
syntactic(unify_with_occurs_check/2, system, [1, 2], use('~='/2)).
syntactic(subsumes_term/2, system, [1, 2], use(alpha_match/2)).
syntactic(unifiable/3, system, [1, 2], use(alpha_unifiable/3)).

%!  warn_comparisons(+Module:atom, +Rule) is det.
%   Warn once for each predicate, when the file has had its chance to define it.

warn_comparisons(Module, rule(Head, Body, Names)) :-
    (   mentions(binds, Body)
    ->  findall((Home:Name/Arity)-Kind,
                ( called_goal(place(Module, 0, autoloadable), Body, Home:Goal, Terms, Before),
                  ( Home == Module -> true ; \+ is_library(Home) ),
                  functor(Goal, Name, Arity, _),
                  \+ memberchk(Name/Arity, [(=)/2, (\=)/2, (==)/2, (\==)/2, dif/2]),
                  (   compares_binder(Goal, Head, Before)
                  ->  Kind = comparison
                  ;   has_pattern(Terms, Before, rule(Head, Body, Names), Kind)
                  )
                ),
                Found),
        sort(Found, Suspects),
        forall(member(Predicate-Kind, Suspects), postpone(Predicate, Kind))
    ;   true
    ).

is_abstraction(\, 2).

binds(\, 2).
binds(alpha_bind, 3).

is_library(Module) :-
    module_property(Module, class(Class)),
    memberchk(Class, [system, library]).

equation(Goal, One, Other) :-
    nonvar(Goal),
    (   Goal = (S = T)
    ;   Goal = '~='(S, T)
    ;   Goal = alpha_bind(Names, Body, S),
        is_list(Names),
        abstraction(Names, Body, T)
    ),
    ( One-Other = S-T ; One-Other = T-S ).

compares_binder(Goal, Head, Before) :-
    functor(Goal, Name, Arity, _),
    syntactic(Name/Arity, _, Compared, _),
    % A variable that is new here is bound to each element, and compared with none.
    \+ ( ( Goal = member(Element, _) ; Goal = select(Element, _, _) ),
         var(Element),
         \+ occurs_in(Head-Before, Element)
       ),
    binder_variables(Before, [], Variables),
    member(Index, Compared),
    arg(Index, Goal, Argument),
    has_binder(Argument, Variables).

% Variables are those that an earlier equation makes a term with a binder.
binder_variables(Before, Variables0, Variables) :-
    (   member(Earlier, Before),
        called_goal(place(user, 0, loaded), Earlier, _:Goal, _, _),
        equation(Goal, Variable, Term),
        var(Variable),
        \+ occurs_in(Variables0, Variable),
        has_binder(Term, Variables0)
    ->  binder_variables(Before, [Variable|Variables0], Variables)
    ;   Variables = Variables0
    ).

has_binder(Term, Variables) :-
    (   mentions(is_abstraction, Term)
    ;   member(Variable, Variables),
        occurs_in(Term, Variable)
    ),
    !.

% An equation that only gives a term a name fills none of its variables. One from the head
% cannot hold a name that is first mentioned here, unless the goal puts it there; but if
% the clause has no other use for the name, it may only be building a `vacuous` abstraction.
has_pattern(Terms0, Before, rule(Head, Whole, Names), Kind) :-
    definitions(Before, Head, Terms0, Terms, Goals),
    abstraction(Terms, Name\Body),
    occurs_in(Names, Name),
    term_variables(Body, Variables),
    member(Variable, Variables),
    \+ occurs_in(Names-Goals, Variable),
    (   \+ occurs_in(Head, Variable)
    ->  Kind = pattern
    ;   \+ occurs_in(Head-Goals-Body, Name),
        ( occurrences_of_var(Name, Whole, 1) -> Kind = vacuous ; Kind = pattern )
    ).

definitions([], _, Terms, Terms, []).
definitions([Goal|Before], Head, Terms0, Terms, Goals0) :-
    (   equation(Goal, Variable, Term),
        var(Variable),
        \+ occurs_in(Head-Before, Variable),
        occurs_in(Terms0, Variable)
    ->  definitions(Before, Head, [Term|Terms0], Terms, Goals),
        Goals0 = [Variable|Goals]
    ;   definitions(Before, Head, Terms0, Terms, Goals),
        Goals0 = [Goal|Goals]
    ).

abstraction(Term, Abstraction) :-
    compound(Term),
    (   Term = _\_,
        Abstraction = Term
    ;   arg(_, Term, Argument),
        abstraction(Argument, Abstraction)
    ).

postpone(Predicate, Kind) :-
    (   Predicate = _:Name/Arity,
        \+ current_predicate(system:Name/Arity),
        loading_source(Source),
        source_location(File, Line)
    ->  assertz(postponed(Source, File, Line, Predicate, Kind))
    ;   warn(Predicate, Kind)
    ).

warn(Module:Name/Arity, Kind) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, implementation_module(Home)),
        \+ nominal_registry:nominal_predicate(Home, Name, Arity, _),
        \+ ( Home == nominal ; sub_atom(Home, 0, _, _, nominal_) ),
        warning(Kind, Home:Name/Arity, Warning)
    ->  print_message(warning, nominal(Warning))
    ;   true
    ).

% Built-ins mostly take terms in, and a predicate that is not defined yet may turn out nominal.
warning(comparison, Home:Indicator, syntactic_comparison(Library:Indicator, Advice)) :-
    syntactic(Indicator, Library, _, Advice),
    ( Home == Library ; module_property(Home, class(system)) ).
warning(vacuous, Home:Indicator, Warning) :-
    \+ module_property(Home, class(system)),
    warning(pattern, Home:Indicator, Warning).
warning(pattern, Home:Indicator, pattern_for_ordinary_goal(Indicator)) :-
    ( current_predicate(Home:Indicator) ; is_library(Home) ).

warn_postponed(Source) :-
    source_location(LastFile, LastLine),
    forall(retract(postponed(Source, File, Line, Predicate, Kind)),
           ( '$set_source_location'(File, Line),
             warn(Predicate, Kind)
           )),
    '$set_source_location'(LastFile, LastLine).

prolog:message(nominal(pattern_for_ordinary_goal(Indicator))) -->
    [ '~q is not nominal, so a pattern with a binder that it is given can never match.'-[Indicator],
      nl,
      'Give it a variable, and match that with = afterwards.', nl,
      'If the term is being built, mention its variables before the goal, as in "must_be(var, H)".'
    ].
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

system:term_expansion(end_of_file, _, _, _) :-
    loading_source(Source),
    \+ \+ postponed(Source, _, _, _, _),
    warn_postponed(Source),
    fail.
