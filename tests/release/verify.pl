:- module(release_verify, []).
:- use_module(library(plunit)).
:- use_module(library(time)).
:- use_module(library(nominal)).

/** <module> Use what the release compiled and stored

.ci/release runs this file beside program.qlf and stored.terms, without program.pl.
*/

% A .qlf file that loads only library(nominal) must find these, so look before loading more.
:- dynamic loaded_at_once/1.
:- forall(module_property(Module, file(_)), assertz(loaded_at_once(Module))).

:- use_module(library(nominal/check)).
:- use_module(program).

stored(Fact) :-
    module_property(release_verify, file(Here)),
    read_file_to_terms('stored.terms', Facts, [relative_to(Here), encoding(utf8)]),
    ( member(Fact, Facts) *-> true ; existence_error(stored_fact, Fact) ).

% What compiled code names.  A file may move, but its module must keep these predicates.
pinned(nominal_core, [local_name/2]).
pinned(nominal_waiting, [must_be_name/1]).
pinned(nominal_solver, [unify/2, unify_remainder/2, not_unifiable/2, open_new/4, open_at/3]).
pinned(nominal_freshness, [fresh/2, fresh_name/2, fresh_new_name/2]).
pinned(nominal_entailment, [alpha_equal/2, not_alpha_equal/2]).
pinned(nominal_stored,
       [ written_as/2, restore/1, table_up_to_alpha/1, alpha_assertz/1, alpha_assertz/2,
         alpha_asserta/1, alpha_asserta/2, alpha_retract/1, alpha_retractall/1, alpha_clause/2,
         alpha_clause/3 ]).
pinned(nominal_terms,
       [ is_name/1, free_names/2, alpha_match/2, alpha_unifiable/3, alpha_dif/2, alpha_canonical/2,
         alpha_hash/2, alpha_member/2, alpha_memberchk/2, alpha_select/3, alpha_subtract/3,
         alpha_list_to_set/2, alpha_sort/2, alpha_distinct/1, alpha_distinct/2 ]).
pinned(nominal_registry,
       [ nominal_predicate/4, source_rule/4, constant/2, nominal_file/2, declared_name/3,
         sort_definition/3, sort_constructor/3, predicate_sorts/2 ]).
pinned(nominal_matching, [equivariant_match/3]).
pinned(nominal_equivariant_search, [settle/1]).
pinned(nominal_equivariant_clause_names, [distinct_names/3, release_names/3]).
pinned(nominal_check_declarations, [declared/3]).

:- nominal_pred release_program:extension/1, identity_type(release_program:ty).

release_program:extension(lam(x\var(x))).

identity_type(T) :- typeof([], lam(x\var(x)), T).

:- begin_tests(release).

test(the_program_holds_every_pinned_name, [forall(pinned(Module, Pinned)), Missing == []]) :-
    findall(Indicator, stored(held(Module:Indicator)), Held),
    subtract(Pinned, Held, Missing).

test(the_program_holds_the_pinned_path) :-
    Path = library(nominal/equivariant/clause_names),
    once(stored(path(Path))), exists_source(Path).

test(held_names_are_defined, forall(stored(held(Module:Indicator)))) :-
    module_property(Module, file(_)),
    Indicator = Name/Arity, functor(Head, Name, Arity),
    once(predicate_property(Module:Head, defined)).

test(the_library_loads_what_compiled_clauses_call,
     forall(member(Job, [core, waiting, solver, freshness, entailment, stored, terms, registry]))
    ) :-
    atom_concat(nominal_, Job, Module), loaded_at_once(Module).

test(nothing_exported_has_gone, forall(stored(export(Library, Module:Export)))) :-
    use_module(library(Library), []),
    ( Export = op(_, _, _) -> Property = exported_operators(All) ; Property = exports(All) ),
    module_property(Module, Property),
    memberchk(Export, All).

% The tabled example would not end if its table were lost.
test(compiled_clauses_run, forall(stored(example(Name)))) :-
    call_with_time_limit(20, example(Name)).

test(new_code_calls_compiled_clauses, T =@= (A->A)) :-
    once(identity_type(T)).

test(listing_shows_the_clauses_as_written) :-
    with_output_to(string(Text), listing(release_program:typeof/3)),
    once(sub_string(Text, _, _, _, "lam(x\\")),
    \+ sub_string(Text, _, _, _, "nominal_solver").

test(compiled_properties_are_checked) :-
    check_property(release_program:variables_have_types, [report(none)]),
    \+ check_properties(release_program:[report(none)]).

test(names_stay_generated_and_distinct, Shown == [n, n1, '\x3BB\', n2]) :-
    once(stored(names([Compiled|Names]))), compiled_name(Compiled), new_name(n, New),
    append([Compiled|Names], [New], All), readable_names(All, Shown).

test(canonical_forms_and_hashes_are_the_same,
     [forall(stored(canonical(Term, Form, Hash))), NewForm-NewHash == Form-Hash]) :-
    alpha_canonical(Term, NewForm), alpha_hash(Term, NewHash).

test(residual_goals_restore_constraints, forall(stored(residual(Term, Goals, Good, Bad)))) :-
    maplist(call, Goals), Term \= Bad, Term = Good.

:- end_tests(release).
