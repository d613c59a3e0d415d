:- module(nominal_equivariant_graph, [normalise_graph/3]).
:- use_module('../base/core', [normal_graph/7]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/4]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_values/2]).

/** <module> Permutation graphs

    Edge ::= same(V, W) | apart(V, W) | maps(Permutation, V, W)

A vertex is a name or a variable. Permutation is any term; two edges belong to
one permutation if they have the same. c/ops/equivariant_solve.c has the algorithm.

A variable may also stand for a term, as long as every `apart` edge has a name
at one end: permutations preserve freshness as they do difference.
*/

%!  normalise_graph(@Edges:list, +Questions:list, -Equations:list(pair)) is semidet.
%   Fails if Edges cannot be satisfied. Equations has Variable-Vertex for each
%   variable that collapses. Each of Questions is apart(V, W, Answer), where Answer
%   becomes `true` if the normal form has that freshness edge, else `false`.

normalise_graph(Edges, Questions, Equations) :-
    maplist(question, Questions, Asked, Answers),
    foldl(classify, Edges, edges(Same, Apart, Arrows), edges([], [], [])),
    keysort(Arrows, Sorted),
    group_pairs_by_key(Sorted, Groups),
    pairs_values(Groups, Permutations),
    Graph = graph(Same, Apart, Permutations, Asked),
    term_variables(Graph, Variables),
    copy_term_nat(Variables-Graph, Numbers-graph(Same1, Apart1, Permutations1, Asked1)),
    foldl(number_vertex, Numbers, 0, Count),
    normal_graph(Count, Same1, Apart1, Permutations1, Asked1, Values, Answers),
    Table =.. [variables|Variables],
    foldl(equation(Table), Numbers, Values, Equations, []).

question(apart(V, W, Answer), V-W, Answer).

classify(same(V, W), edges([V-W|Same], Apart, Arrows), edges(Same, Apart, Arrows)).
classify(apart(V, W), edges(Same, [V-W|Apart], Arrows), edges(Same, Apart, Arrows)).
classify(maps(P, V, W), edges(Same, Apart, [P-(V-W)|Arrows]), edges(Same, Apart, Arrows)).

number_vertex(Number, Number, Next) :-
    Next is Number+1.

equation(Table, Number, Value, Equations0, Equations) :-
    (   Value == Number
    ->  Equations0 = Equations
    ;   vertex(Table, Number, Variable),
        vertex(Table, Value, Vertex),
        Equations0 = [Variable-Vertex|Equations]
    ).

vertex(Table, Numbered, Vertex) :-
    (   integer(Numbered)
    ->  Index is Numbered+1,
        arg(Index, Table, Vertex)
    ;   Vertex = Numbered
    ).
