:- module(nominal_runtime_goals, [runtime_goal/3]).
:- use_module('../base/operators').

/** <module> The goals that the compiler writes into users' programs

Users' .qlf files hold these goals, so none may be renamed, moved or removed.
*/

%!  runtime_goal(?Goal:callable, -Source:callable, -Effect:oneof([pure,calls])) is nondet.
%   The tracer shows the qualified Goal as Source, unless that is `hidden`. A pure goal
%   touches nothing but its arguments, or does only what the clause that holds it would.

runtime_goal(nominal_core:local_name(Hint, Name), new_name(Hint, Name), pure).
runtime_goal(nominal_solver:name_like(_, Name), new_name(Name), pure).
runtime_goal(nominal_solver:unify(S, T), '~='(S, T), pure).
runtime_goal(nominal_solver:unify_remainder(S, T), '~='(S, T), pure).
runtime_goal(nominal_solver:not_unifiable(S, T), \+ '~='(S, T), pure).
runtime_goal(nominal_solver:open_new(S, _, Name, Body), '~='(S, Name\Body), pure).
runtime_goal(nominal_solver:open_at(S, Name, Body), '~='(S, Name\Body), pure).
runtime_goal(nominal_entailment:alpha_equal(S, T), '~=='(S, T), pure).
runtime_goal(nominal_entailment:not_alpha_equal(S, T), \+ '~=='(S, T), pure).
runtime_goal(nominal_freshness:fresh(Name, Term), '#'(Name, Term), pure).
runtime_goal(nominal_freshness:fresh_name(Name, Term), '#'(Name, Term), pure).
runtime_goal(nominal_freshness:fresh_new_name(Name, Term), '#'(Name, Term), pure).
runtime_goal(nominal_waiting:must_be_name(Name), '#'(Name, []), pure).
runtime_goal(nominal_outermost:enter_call(_, _), hidden, pure).
runtime_goal(nominal_outermost:must_exit(_), hidden, pure).
runtime_goal(nominal_outermost:exit_call(_), hidden, pure).
runtime_goal(nominal_companions:stays(_, _), hidden, pure).
runtime_goal(nominal_companions:prepare_companions(_), hidden, calls).
runtime_goal(nominal_specialised:resume(_, _), hidden, pure).
runtime_goal(nominal_equivariant_clause_names:distinct_names(_, _, _), hidden, pure).
runtime_goal(nominal_equivariant_clause_names:release_names(_, _, _), hidden, pure).
runtime_goal(nominal_equivariant_clause_names:substitute(Goal, _, _, _), Goal, pure).
runtime_goal(nominal_equivariant_prefixes:open_prefix(_, _, _, _, _), hidden, pure).
runtime_goal(nominal_equivariant_search:settle(_), hidden, pure).
runtime_goal(nominal_stored:written_as(_, _), true, pure).
runtime_goal(nominal_stored:restore(Goals), maplist(call, Goals), calls).
runtime_goal(nominal_stored:table_up_to_alpha(_), hidden, calls).
