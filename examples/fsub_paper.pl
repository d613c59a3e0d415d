/*  System F-sub as it would stand in a paper: its rules, a derivation and a reduction graph.

        swipl -p library=prolog -g paper -t halt examples/fsub_paper.pl
        pdflatex fsub_rules.tex; pdflatex fsub_derivation.tex; dot -Tpdf -O fsub_graph.dot

    The rules are those of fsub.pl. This file only says how to write them.
*/

:- encoding(utf8).
:- use_module(library(nominal)).
:- use_module(library(nominal/show)).
:- use_module(fsub).

% Types and terms. A higher priority binds more loosely, as in op/3.
:- nominal_notation(top,           ["⊤"]).
:- nominal_notation(tvar(X),       [X]).
:- nominal_notation(arrow(S,T),    [S, " → ", T], right(500)).
:- nominal_notation(all(S, X\T),   ["∀", X, "<:", S, ". ", T], right(600)).
:- nominal_notation(var(X),        [X]).
:- nominal_notation(lam(T, X\M),   ["λ", X, ":", T, ". ", M], right(600)).
:- nominal_notation(tlam(T, X\M),  ["Λ", X, "<:", T, ". ", M], right(600)).
:- nominal_notation(app(M,N),      [M, " ", N], left(100)).
:- nominal_notation(tapp(M,T),     [M, " [", T, "]"], left(100)).

% Contexts grow to the right.
:- nominal_notation([],            ["∅"]).
:- nominal_notation([B],           [B]).
:- nominal_notation([B|G],         [G, ", ", B], left(690)).
:- nominal_notation(has(X,T),      [X, ":", T], none(650)).
:- nominal_notation(below(X,T),    [X, "<:", T], none(650)).

% Judgements.
:- nominal_notation(binds(G,B),     [B, " ∈ ", G]).
:- nominal_notation(wf_ctx(G),      [G, " ok"]).
:- nominal_notation(wf_type(G,T),   [G, " ⊢ ", T]).
:- nominal_notation(sub(G,S,T),     [G, " ⊢ ", S, " <: ", T]).
:- nominal_notation(promote(G,S,T), [G, " ⊢ ", S, " ⇑ ", T]).
:- nominal_notation(typeof(G,M,T),  [G, " ⊢ ", M, " : ", T]).
:- nominal_notation(step(M,N),      [M, " ⟶ ", N]).
:- forall(member(Name, [type_in_type, type_in_term, term_in_term]),
          ( Substitution =.. [Name, M, X, V, N],
            nominal_notation(Substitution, [M, "{", V, "/", X, "} = ", N])
          )).

% Metavariables, and the sorts of the grammar.
:- forall(member(Name-Letter, ['G'-"Γ", ctx-"Γ", ty-"T", tm-"M", id-"x", tid-"a", binding-"B"]),
          nominal_notation('$VAR'(Name), Letter)).

% Rules. The others are called after their predicate and constructor.
:- forall(member(Head-Label,
                 [ sub(_, _, top)-"S-Top", sub(_, tvar(X), tvar(X))-"S-Refl",
                   sub(_, tvar(_), _)-"S-Trans", sub(_, arrow(_,_), _)-"S-Arrow",
                   sub(_, all(_,_), _)-"S-All",
                   typeof(_, var(_), _)-"T-Var", typeof(_, lam(_,_), _)-"T-Abs",
                   typeof(_, app(_,_), _)-"T-App", typeof(_, tlam(_,_), _)-"T-TAbs",
                   typeof(_, tapp(_,_), _)-"T-TApp",
                   step(app(lam(_,_), _), _)-"E-β", step(tapp(tlam(_,_), _), _)-"E-Tβ",
                   step(app(_,_), _)-"E-App", step(tapp(_,_), _)-"E-TApp"
                 ]),
          nominal_notation((Head :- _), Label)).

identity(Id) :-
    Id = tlam(top, a\lam(tvar(a), x\var(x))).

rules(File) :-
    typeset_rules(fsub:[wf_ctx/1, wf_type/2, sub/3, promote/3, typeof/3, value/1, step/2], File).

derivation(File) :-
    typeset_derivation(fsub:sub([], all(top, a\arrow(top, tvar(a))),
                                    all(top, a\arrow(tvar(a), top))),
                       File, [omit([wf_ctx/1])]).

graph(File) :-
    identity(Id),
    reduction_graph(fsub:step, app(tapp(Id, arrow(top,top)), app(tapp(Id, top), Id)), File).

paper :-
    rules('fsub_rules.tex'),
    derivation('fsub_derivation.tex'),
    graph('fsub_graph.dot').
