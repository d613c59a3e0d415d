:- module(nominal_unifiers,
          [ match_open_term/2,
            unifier_goals/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [unify_terms/3]).
:- use_module('../constraints/residuals', [constraint_goals/2, detached/3]).
:- use_module('../constraints/entailment', [leaves_unchanged/2]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module(library(apply), [exclude/3, foldl/5, foldl/6, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- autoload(library(terms), [term_size/2]).

/** <module> Looking at a unifier before taking it
*/

%!  match_open_term(?Pattern, @Term) is semidet.
%   Implements alpha_match/2 for a Term with variables.

match_open_term(Pattern, Term) :-
    (   term_attvars(Pattern, [])
    ->  match(Pattern, Term)
    ;   term_variables(Term, Variables),
        other_solvers_goal_count(Variables, Count),
        match(Pattern, Term),
        other_solvers_goal_count(Variables, Count)
    ).

% An unbound binder of the pattern would leave goals on the variables below its
% partner. To give it that partner's name is less general, but constrains nothing.
match(Pattern, Term) :-
    (   leaves_unchanged(Term, unify(Pattern, Term))
    ->  true
    ;   unify_terms(Pattern, _, [_|_]),
        term_size(Pattern, Cells),
        Steps is 4*Cells,
        leaves_unchanged(Term, ( share_binders([Pattern-Term], Steps),
                                 unify(Pattern, Term)
                               ))
    ).

% Steps ends the walk in a heavily shared pattern.
share_binders([], _).
share_binders([Pattern-Term|Agenda0], Steps0) :-
    (   succ(Steps, Steps0)
    ->  (   compound(Pattern),
            compound(Term)
        ->  share_binder(Pattern, Term),
            compound_name_arguments(Pattern, Name, Patterns),
            compound_name_arguments(Term, Name, Terms),
            foldl(add_pair, Patterns, Terms, Agenda, Agenda0)
        ;   Agenda = Agenda0
        ),
        share_binders(Agenda, Steps)
    ;   true
    ).

share_binder(Binder\_, Partner\_), var(Binder) => Binder = Partner.
share_binder(_, _) => true.

add_pair(Pattern, Term, [Pattern-Term|Agenda], Agenda).

other_solvers_goal_count(Variables, Count) :-
    detached(Variables, _, Goals),
    exclude(is_nominal, Goals, Others),
    length(Others, Count).

is_nominal(nominal:_).

%!  unifier_goals(@S, @T, -Goals:list(callable)) is semidet.
%   Implements alpha_unifiable/3, on a copy that has only the nominal constraints.

unifier_goals(S, T, Goals) :-
    constraint_goals(S-T, Known),
    term_variables(S-T-Known, Variables),
    copy_term_nat(t(Variables, S, T, Known), t(Copies, CopyS, CopyT, Restore)),
    maplist(call, Restore),
    unify(CopyS, CopyT),
    constraint_goals(Copies, Remaining),
    copy_term_nat(Copies-Remaining, Values-Constraints),
    bindings(Variables, Values, Found, Added),
    sort(Known, Distinct),
    maplist(as_key, Distinct, Keyed),
    list_to_assoc(Keyed, Old),
    exclude(is_key(Old), Constraints, New),
    maplist(unqualified, New, Added),
    Goals = Found.

% A value that is a variable becomes the first of Variables that has it.
bindings(Variables, Values, Goals0, Goals) :-
    copy_term(Values, Marks),
    maplist(claim, Marks, Owners),
    foldl(binding, Owners, Variables, Values, Goals0, Goals).

claim(Mark, Owner) :-
    (   var(Mark)
    ->  Mark = claimed,
        Owner = true
    ;   Owner = false
    ).

% A link may bind the variable before its own goal runs, to an alpha-equal term.
binding(true, Variable, Variable, Goals, Goals).
binding(false, Variable, Value, [Goal|Goals], Goals) :-
    (   get_attr(Variable, nominal_links, _)
    ->  Goal = '~='(Variable, Value)
    ;   Goal = (Variable = Value)
    ).

as_key(Goal, Goal-true).

is_key(Assoc, Key) :-
    get_assoc(Key, Assoc, _).

unqualified(nominal:Plain, Goal) => Goal = Plain.
unqualified(Other, Goal) => Goal = Other.
