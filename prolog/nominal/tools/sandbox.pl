:- module(nominal_sandbox, [safe_calls/2, safe_clause/1]).
:- use_module('../base/registry', [loading_source/1]).
:- use_module('../compiler/runtime_goals').

/** <module> What library(sandbox) may allow

The sandbox refuses foreign predicates, so it has to be told which of ours touch
nothing but their arguments. Whatever is not listed here it analyses as usual.
*/

%!  safe_calls(+Goal:callable, -Calls:list(callable)) is semidet.
%   The qualified Goal is safe, provided that Calls are.

safe_calls(Module:Goal, Calls) :-
    callable(Goal),
    (   meta_call(Module, Goal, Called)
    ->  Calls = Called
    ;   \+ \+ runtime_goal(Module:Goal, _, pure)
    ->  Calls = []
    ;   functor(Goal, Name, Arity),
        pure(Module, Indicators),
        memberchk(Name/Arity, Indicators)
    ->  Calls = []
    ).

meta_call(nominal, with_new_names(_, Goal0), [Goal]) :-
    without_exemptions(Goal0, Goal).
meta_call(nominal_terms, alpha_distinct(Goal), [Goal]).
meta_call(nominal_terms, alpha_distinct(_, Goal), [Goal]).
meta_call(nominal_stored, restore(Goals), Goals) :-
    is_list(Goals).
meta_call(Module, table_up_to_alpha(Indicator), []) :-
    memberchk(Module, [nominal_stored, nominal_tabling]),
    ground(Indicator),
    is_declared_tabled(Indicator).

is_declared_tabled(Module:Name/Arity) :-
    nominal_registry:nominal_predicate(Module, Name, Arity, Options),
    is_list(Options),
    memberchk(tabled, Options),
    functor(Head, Name, Arity),
    \+ ( current_predicate(Module:Name/Arity),
         predicate_property(Module:Head, imported_from(_))
       ).

without_exemptions(_^Inner, Goal) =>
    without_exemptions(Inner, Goal).
without_exemptions(Module:Inner, Goal) =>
    Goal = Module:Plain,
    without_exemptions(Inner, Plain).
without_exemptions(Plain, Goal) =>
    Goal = Plain.

pure(nominal,
     [ '~='/2, '~=='/2, '#'/2, swap_names/4, permute_names/3, new_name/1, new_name/2,
       alpha_bind/3, alpha_open/3, alpha_subst/3, alpha_subst/4, alpha_instance/4,
       readable_names/2, has_sort/2, must_have_sort/2
     ]).
pure(nominal_terms,
     [ is_name/1, free_names/2, alpha_match/2, alpha_unifiable/3, alpha_dif/2,
       alpha_canonical/2, alpha_hash/2, alpha_member/2, alpha_memberchk/2, alpha_select/3,
       alpha_subtract/3, alpha_list_to_set/2, alpha_sort/2, alpha_variant/2
     ]).
pure(nominal_equivariant, [label_names/1, equivariant_unify/3]).
% The hooks that put_attr/3 would bring into play. Those that call a goal from the
% attribute, like that of waiting.pl, must stay out.
pure(nominal_freshness, [attr_unify_hook/2, attribute_goals/3]).
pure(nominal_links, [attr_unify_hook/2, attribute_goals/3]).

%!  safe_clause(@Fact) is semidet.
%   A sandboxed file may add Fact to registry.pl: it speaks of nothing but that
%   file and its module.

safe_clause(Fact) :-
    prolog_load_context(module, Module),
    loading_source(File),
    own_fact(Module, File, Own),
    subsumes_term(Own, Fact),
    !.

own_fact(Module, _, nominal_predicate(Module, _, _, _)).
own_fact(Module, _, source_rule(_, Module, _, _)).
own_fact(Module, _, guarded_rule(_, Module, _, _, _)).
own_fact(Module, _, macro_source(_, Module, _, _)).
own_fact(Module, _, constant(Module, _)).
own_fact(Module, _, sort_definition(_, Module, _)).
own_fact(Module, _, sort_constructor(_, Module, _)).
own_fact(Module, _, predicate_sorts(_, Module)).
own_fact(Module, File, nominal_file(File, Module)).
own_fact(Module, File, declared_name(File, Module, _)).
