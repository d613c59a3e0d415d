:- module(nominal_sorts_checker,
          [ term_has_sort/2,            % @Term, :Sort
            term_must_have_sort/2,      % @Term, :Sort
            checked_rule/3,             % +Module, +Rule0, -Rule
            rule_sorts/4                % +Module, +Rule, +Options, -Sorts
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(freshness).
:- use_module(rules).
:- use_module(context).
:- use_module(signature).
:- use_module(terms).

/** <module> Checking terms and rules against their sorts

A mismatch raises error(type_error(Expected, Subterm), sort_context(Found,
Where)). Found is `none` for a term of no sort.
*/

:- meta_predicate
    term_has_sort(?, :),
    term_must_have_sort(?, :).

%!  term_has_sort(@Term, :Sort) is semidet.
%
%   Term has Sort, given one sort for each of its free names and variables.

term_has_sort(Term, Sort) :-
    catch(term_must_have_sort(Term, Sort),
          error(type_error(Type, Culprit), Context),
          (   \+ subsumes_term(sort_context(_, _), Context),
              throw(error(type_error(Type, Culprit), Context))
          )).

%!  term_must_have_sort(@Term, :Sort) is det.
%
%   As term_has_sort/2, but raise a type error for the offending subterm.

term_must_have_sort(Term, Qualified) :-
    strip_module(Qualified, Module, Written),
    must_be(nonvar, Written),
    must_be_acyclic(Written),
    must_be_acyclic(Term),
    \+ \+ check_term(Module, Term, Written).

must_be_acyclic(Term) :-
    (   acyclic_term(Term)
    ->  true
    ;   type_error(acyclic_term, Term)
    ).

check_term(Module, Term0, Written0) :-
    copy_term_nat(Written0, Written),
    resolve_sort(Module, Written, Sort),
    copy_term_nat(Term0, Term),
    % Unlike term_factorized/3, this finds shared cells in linear time.
    '$factorize_term'(Term, Skeleton, Shared),
    maplist(share_subterm, Shared),
    new_context(Module, term, Context),
    phrase(term(Skeleton, Sort, Context), Obligations),
    settle(Obligations, _, _).

%!  checked_rule(+Module, +Rule0, -Rule) is det.
%
%   Check Rule0, a rule(Head, Body, Names). Rule has `true` in place of each
%   freshness goal that the sorts make true.

checked_rule(Module, Rule0, Rule) :-
    Rule0 = rule(Head, _, _),
    functor(Head, Name, Arity),
    (   prolog_load_context(variable_names, Bindings)
    ->  true
    ;   Bindings = []
    ),
    infer_rule(Module, Rule0,
               [variable_names(Bindings), where(clause(Name/Arity))],
               _, Certain),
    drop_trivial_freshness(Module, Certain, Rule0, Rule).

%!  rule_sorts(+Module, +Rule, +Options, -Sorts:list(pair)) is det.
%
%   Check Rule and pair each of its variables and local names with its sort,
%   as Module would write it. To check a goal, give it the head `true`.
%
%   A term or goal may be wrapped as '$at'(Where, T), and a term as
%   '$sort'(T, Sort). An error reports the innermost Where. The option
%   variable_names(Bindings) names the variables in errors.

rule_sorts(Module, Rule, Options, Sorts) :-
    infer_rule(Module, Rule, Options, Resolved, _),
    maplist(written_pair(Module), Resolved, Sorts).

written_pair(Module, Variable-Sort, Variable-Written) :-
    written_sort(Module, Sort, Written).
