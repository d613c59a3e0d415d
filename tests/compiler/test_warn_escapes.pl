:- module(test_warn_escapes, []).
:- use_module(library(lists)).
:- use_module(library(plunit)).
:- use_module(library(nominal)).
:- use_module('../support/programs').

warnings(Declarations, Clause, Warnings) :-
    append(Declarations, [Clause], Items),
    load_messages(Items, Messages),
    findall(Name-Way, member(_-nominal(escaping_name(_, Name, Way)), Messages), Warnings).

warnings(Clause, Warnings) :-
    warnings([(:- nominal_clauses), (:- nominal_name n)], Clause, Warnings).

escapes("p(n).", n-directly).
escapes("spec(all(a\\T), [a|Vs], U) :- spec(T, Vs, U).", a-directly).
escapes("p(x\\M, M).", x-through('M')).
escapes("p(x\\M, y\\M) :- y # M.", x-through('M')).
escapes("p(X) :- X = var(n).", n-directly).
escapes("p(T, M) :- ( T = nil ; T = lam(x\\M) ).", x-through('M')).
escapes("p(x\\M, M) :- ( x # M -> true ; q ).", x-through('M')).
escapes("p(x\\M, M) :- \\+ x # M.", x-through('M')).
escapes("p(A, B) :- alpha_open(A, [x, y], B), x # B.", y-through('B')).
escapes("p(A, B) :- alpha_bind([x], B, A).", x-through('B')).
escapes("p(A, B) :- alpha_open(A, _, B).", '$VAR'('_')-through('B')).
escapes("p(A, B) :- alpha_open(A, [N, x], B), x # B, q(N).", '$VAR'('N')-through('B')).
escapes("p(x\\y\\M, M) :- [x, z] # M.", y-through('M')).
escapes("p(A, C) :- alpha_open(A, Ns, B), ( Ns = [] -> C = none ; C = B ).",
        '$VAR'('Ns')-through('C')).
escapes("g(x\\M) --> [x], g(M).", x-directly).

usual("typeof(G, lam(x\\M), (A->B)) :- x # G, typeof([x-A|G], M, B).").
usual("typeof(G, tlam(a\\M), all(a\\T)) :- a # G, typeof(G, M, T).").
usual("sub(lam(y\\M), X, N, lam(y\\R)) :- y # X, y # N, sub(M, X, N, R).").
usual("sub(x\\var(Y), _, var(Y)) :- x # Y.").
usual("sub(x\\var(Y), _, var(Y)) :- Y # x.").
usual("sub(x\\var(x), N, N).").
usual("step(app(lam(x\\M), N), R) :- sub(M, x, N, R).").
usual("p(x\\y\\M, M) :- [x, y] # M.").
usual("p(A, B) :- alpha_open(A, Ns, B), Ns # B.").
usual("p(A, Ns, B) :- alpha_open(A, Ns, B).").
usual("p(A, B) :- q(Ns), alpha_open(A, Ns, B).").
usual("p(A, C) :- alpha_open(A, Ns, B), q(B, D), alpha_bind(Ns, D, C).").
usual("p(A, C, T) :- alpha_open(A, Ns, B), alpha_open(C, Ns, D), q(B, D, T).").
usual("p(A, C) :- alpha_open(A, Ns, B), reverse(Ns, Rs), alpha_bind(Rs, B, C).").
usual("p(A, C) :- alpha_open(A, Ns, B), Ns = [N|Rest], alpha_bind(Rest, B, D), C = N\\D.").
usual("p(A, C) :- alpha_open(A, Ns, B), ( Ns == [] -> C = B ; alpha_bind(Ns, B, C) ).").
usual("p(Ns, B, A) :- x # B, alpha_bind([x|Ns], B, A).").
usual("p(x\\Ms, Ms) :- maplist(#(x), Ms).").
usual("eta(lam(x\\app(F, var(x))), F) :- x # F.").
usual("nf(app(F, A), R) :- nf(F, G), ( G = lam(x\\B) -> sub(B, x, A, R) ; R = app(G, A) ).").
usual("p(T, R) :- ( T = lam(x\\B) -> q(B, R) ; T = app(B, _), R = B ).").
usual("cps(var(X), lam(k\\app(var(k), var(X)))) :- k # X.").
usual("step(par(P, Q), out(C, x\\par(R, Q))) :- step(P, out(C, x\\R)), x # (C, Q).").

:- begin_tests(escaping_names).

test(warns, [forall(escapes(Clause, Warning)), Warnings == [Warning]]) :-
    warnings(Clause, Warnings).

test(usual_rules, [forall(usual(Clause)), Warnings == []]) :-
    warnings(Clause, Warnings).

test(meant, [forall(member(Option, [generative, equivariant])), Warnings == []]) :-
    warnings([(:- nominal_pred p/2 as Option)], "p(x\\M, M).", Warnings).

test(sorts_say_where_a_name_can_be, [forall(member(Sort-Expected, [ty-[], tm-[x-through('T')]])),
                                     Warnings == Expected]) :-
    warnings([ (:- nominal_type id is name), (:- nominal_type ty ---> base),
               (:- nominal_type tm ---> var(id)), (:- nominal_pred p(id\Sort, Sort))
             ], "p(x\\T, T).", Warnings).

test(shared_subterms_are_not_unfolded, Warnings == []) :-
    findall(Goal,
            ( between(1, 60, N), M is N-1, format(string(Goal), "X~d = f(X~d, X~d)", [N, M, M]) ),
            Goals),
    atomic_list_concat(Goals, ', ', Body),
    format(string(Clause), "p(x\\X0, X60) :- x # X0, ~w.", [Body]),
    warnings(Clause, Warnings).

test(message_names_the_remedies) :-
    once(phrase(prolog:message(nominal(escaping_name(m:p/2, x, through('M')))), Lines)),
    with_output_to(string(Text), print_message_lines(current_output, '', Lines)),
    forall(member(Part, ["m:p/2", "as equivariant", "as generative", "x # M"]),
           sub_string(Text, _, _, _, Part)).

test(equivariance_is_advised_only_where_it_helps,
     [ forall(member(Clause, ["p(A, B) :- alpha_open(A, _, B).", "p(A, B), A = x\\M => B = M."])),
       Remedies == ["as generative"]
     ]) :-
    load_messages([(:- nominal_pred p/2), Clause], [_-Message]),
    message_to_string(Message, Text),
    include([Part]>>sub_string(Text, _, _, _, Part), ["as equivariant", "as generative"], Remedies).

:- end_tests(escaping_names).
