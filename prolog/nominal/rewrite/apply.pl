:- module(nominal_rewrite_apply,
          [ build_system/3,
            system_module/2,
            is_generative/1,
            rules_for/3,
            contract/6,
            horizon/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [compare_terms/3, local_name/2, match_names/3, name_absent/4,
                               unify_terms/3]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module('../constraints/solver', [solve/1]).
:- use_module(rules, [compile_rule/3, op(_, _, #)]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [is_set/1, member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, map_list_to_pairs/3]).

/** <module> Applying rules at the root of a ground term

A system is rewrite_system(Module, Index, Generative). Index maps the principal
functor of a left side to its rules (rules.pl), in their order.
*/

%!  build_system(+Module:atom, +Sources:list, -System) is det.

build_system(Module, Sources, rewrite_system(Module, Index, Generative)) :-
    maplist(compile_rule(Module), Sources, Rules),
    map_list_to_pairs(rule_key(Module), Rules, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, Index),
    (   member(rule(_, _, _, Traits), Rules),
        memberchk(generative, Traits)
    ->  Generative = true
    ;   Generative = false
    ).

% The shape of a name is a variable.
rule_key(Module, rule(Shape, _, _, _), Key) :-
    (   var(Shape)
    ->  Key = any(name)
    ;   term_key(Module, Shape, Key)
    ).

term_key(Module, Term, Key) :-
    (   compound(Term)
    ->  compound_name_arity(Term, Name, Arity),
        Key = Name/Arity
    ;   is_name(Module, Term)
    ->  Key = any(name)
    ;   Key = Term
    ).

is_name(Module, Term) :-
    atom(Term),
    \+ is_constant(Module, Term).

%!  system_module(+System, -Module:atom) is det.

system_module(rewrite_system(Module, _, _), Module).

%!  is_generative(+System) is semidet.
%   A step can leave a new name free, so two equal redexes have unequal results.

is_generative(rewrite_system(_, _, true)).

%!  rules_for(+System, +Term, -Rules:list) is semidet.
%   The rules for the principal functor of Term, if there are any.

rules_for(rewrite_system(Module, Index, _), Term, Rules) :-
    term_key(Module, Term, Key),
    get_assoc(Key, Index, Rules).

%!  contract(+System, +Rules:list, +Redex, +Mark, -Result, -ResultMark) is nondet.
%   One answer for each of Rules that applies.

contract(rewrite_system(Module, _, _), Rules, Redex, Mark, Result, ResultMark) :-
    member(rule(Shape, Ways, _, _), Rules),
    \+ Shape \= Redex,
    (   member(Way, Ways),
        copy_term(Way, way(Redex, Mark, Match, Checks, Result, ResultMark)),
        match(Match),
        check(Checks, Module)
    ->  true
    ).

match(as_written(Repeats)) :-
    maplist(same_value, Repeats).
match(renaming(Pattern, Redex, Hints)) :-
    match_names(Pattern, Redex, Pending),
    maplist(keep_free_name, Pending),
    maplist(name_if_open, Hints),
    unify_terms(Pattern, Redex, Equations),
    solve(Equations).

same_value(First-Later) :-
    (   same_term(First, Later)
    ->  true
    ;   compare_terms(First, Later, [])
    ).

% The rule's names are variables, so the permutation can be the identity.
keep_free_name(Item) :-
    (   Item = free(Name, Preimage)
    ->  Preimage = Name
    ;   true
    ).

name_if_open(Hint-Name) :-
    (   var(Name)
    ->  local_name(Hint, Name)
    ;   true
    ).

check(checks(Distinct, New, Binders, Guards), Module) :-
    all_names(Distinct, Module),
    is_set(Distinct),
    all_names(Binders, Module),
    maplist(name_if_open, New),
    maplist(holds, Guards).

all_names([], _).
all_names([Name|Names], Module) :-
    is_name(Module, Name),
    all_names(Names, Module).

holds(Name # Term) :-
    atom(Name),
    name_absent(Name, Term, _, _).

%!  horizon(+Rules:list, +Term, -Depth:nonneg) is det.
%   None of Rules applies to Term. A step below Depth cannot change that.

horizon(Rules, Term, Depth) :-
    foldl(farther(Term), Rules, 0, Depth).

farther(Term, rule(Shape, _, Reach, Traits), Depth0, Depth) :-
    (   memberchk(deep, Traits),
        \+ Shape \= Term
    ->  current_prolog_flag(max_tagged_integer, Depth)
    ;   Depth is max(Depth0, Reach)
    ).
