:- module(release_record, [record/1]).
:- use_module(library(nominal)).
:- use_module(library(nominal/locality)).

/** <module> What the release writes down for verify.pl

The facts held/1 and path/1 say which predicates and libraries program.qlf names.
*/

:- dynamic requested/1.
user:prolog_load_file(release_program:Path, _) :- assertz(requested(Path)), fail.

:- use_module(program).

record(File) :-
    findall(Fact, stored(Fact), All),
    sort(All, Facts),
    setup_call_cleanup(open(File, write, Out, [encoding(utf8)]),
                       forall(member(Fact, Facts), format(Out, "~k.~n", [Fact])),
                       close(Out)).

stored(example(Name)) :-
    clause(example(Name), _).
stored(names([Compiled, New, Wide])) :-
    compiled_name(Compiled), new_name(n, New), new_name('\x3BB\', Wide).
stored(canonical(Term, Form, Hash)) :-
    compiled_name(Name),
    member(Term, [a\b\f(a,b,c), f(a\a, b\[b, 1, 2.5, "s"]), a\t{key:a}, Name\a\g(Name), a\Name]),
    alpha_canonical(Term, Form), alpha_hash(Term, Hash).
stored(residual(Copy, Goals, Good, Bad)) :-
    constraint(Term, Good, Bad), copy_term(Term, Copy, Goals).
stored(export(Library, Export)) :-
    (   Library = nominal
    ;   member(Part, [equivariant, rewrite, locality, apl, check, sorts]), Library = nominal/Part
    ),
    use_module(library(Library), []),
    absolute_file_name(library(Library), File, [file_type(prolog), access(read)]),
    module_property(Module, file(File)),
    ( module_property(Module, exports(All)) ; module_property(Module, exported_operators(All)) ),
    member(Exported, All),
    Export = Module:Exported.
stored(path(Path)) :-
    requested(Path).
stored(held(Module:Name/Arity)) :-
    compiled_clause(Owner, Clause),
    (   Named = Owner
    ;   '$xr_member'(Clause, Named)
    ;   clause(_, Body, Clause), sub_term(Named, Body)
    ),
    Named = Module:Head, atom(Module), callable(Head),
    sub_atom(Module, 0, _, _, nominal),
    functor(Head, Name, Arity).
stored(held(Module:Name/Arity)) :-
    module_property(release_program, file(File)),
    system:'$init_goal'(File, Goal, _),
    strip_module(Goal, Module, Head), functor(Head, Name, Arity).

compiled_clause(Module:Head, Clause) :-
    module_property(release_program, file(File)),
    member(Module, [release_program, nominal_registry, nominal_check_declarations]),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    nth_clause(Module:Head, _, Clause),
    clause_property(Clause, source(File)).

% constraint(Term, Good, Bad): Term can then be Good, and cannot be Bad.
constraint(X-Y, a-b, b-a) :- a\X ~= b\Y.
constraint(A-X-Y, a-a-b, a-b-b) :- A\X ~= b\Y.
constraint(A-X, c-b, a-b) :- swap_names(A, b, c, X).
constraint(Q-X, [a-b]-b, [a-b]-a) :- permute_names(Q, a, X).
constraint(X, b, a) :- alpha_dif(a\X, b\b).
constraint(X-Y, var(a)-var(b), var(a)-var(a)) :- alpha_subst(var(a), var(b), X, Y).
constraint(X, nu([a], a), a) :- a @ X.
constraint(X, f(a), f(b)) :- nu_unify(nu([a], X), nu([a], f(a))).
