:- module(nominal_permutation_variables,
          [ home_module/3,
            known_image/3,
            known_preimage/3,
            record_edge/4,
            permutation_variable/2
          ]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(waiting, [waiting_goals/2]).
:- autoload(unknown_permutations, [permute_by/4]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4]).
:- use_module(library(lists), [member/2]).

/** <module> Looking up the edges of a permutation variable

An edge says that Q takes one leaf to another. It is a waiting goal, which is
found from its variables. The attribute of Q finds it from its atoms:

    edges(Home, Images, Preimages, Edges)

Q fixes the constants of the module Home. Each of Edges is edge(Done, From, To),
and counts until Done is bound. Images and Preimages map an atom to its edge.

unknown_permutations.pl looks before it adds an edge, so no two edges of Q leave or enter the
same leaf: the permutation graph is always collapsed.
*/

%!  home_module(-Q:var, +Module:atom, -Home:atom) is semidet.
%   Make Q fix the constants of Module. Those of Home, the first module to use Q,
%   need no edges.

home_module(Q, Module, Home) :-
    (   get_attr(Q, nominal_permutation_variables, edges(Home, _, _, _))
    ->  (   Home == Module
        ->  true
        ;   fix_constants(Module, Q, Home)
        )
    ;   Home = Module,
        empty_assoc(Empty),
        put_attr(Q, nominal_permutation_variables, edges(Home, Empty, Empty, []))
    ).

fix_constants(Module, Permutation, Home) :-
    findall(Constant, is_constant(Module, Constant), Constants),
    permute_by(Permutation, Home, Constants, Constants).

%!  known_image(-Q:var, @Leaf, -Image) is semidet.
%!  known_preimage(-Q:var, @Leaf, -Preimage) is semidet.

known_image(Q, Leaf, Image) :-
    (   atom(Leaf)
    ->  get_attr(Q, nominal_permutation_variables, edges(_, Images, _, _)),
        live_edge(Leaf, Images, _, Image)
    ;   variable_edge(Q, Leaf, From, Image),
        From == Leaf
    ->  true
    ).

known_preimage(Q, Leaf, Preimage) :-
    (   atom(Leaf)
    ->  get_attr(Q, nominal_permutation_variables, edges(_, _, Preimages, _)),
        live_edge(Leaf, Preimages, Preimage, _)
    ;   variable_edge(Q, Leaf, Preimage, To),
        To == Leaf
    ->  true
    ).

live_edge(Atom, Index, From, To) :-
    get_assoc(Atom, Index, edge(Done, From, To)),
    var(Done).

variable_edge(Q, Variable, From, To) :-
    waiting_goals(Variable, Goals),
    member(_:permute_names(Qualified, From, To), Goals),
    permutation_variable(Qualified, Other),
    Other == Q.

%!  permutation_variable(?Qualified, -Q) is det.
%   Q is the first argument of an edge's goal, without its module.

permutation_variable(Qualified, Q) :-
    (   nonvar(Qualified),
        Qualified = _:Plain
    ->  Q = Plain
    ;   Q = Qualified
    ).

%!  record_edge(-Q:var, -Done:var, ?From, ?To) is det.

record_edge(Q, Done, From, To) :-
    get_attr(Q, nominal_permutation_variables, edges(Home, Images0, Preimages0, Edges)),
    Edge = edge(Done, From, To),
    index(From, Edge, Images0, Images),
    index(To, Edge, Preimages0, Preimages),
    put_attr(Q, nominal_permutation_variables, edges(Home, Images, Preimages, [Edge|Edges])).

index(Leaf, Edge, Index0, Index) :-
    (   atom(Leaf)
    ->  put_assoc(Leaf, Index0, Edge, Index)
    ;   Index = Index0
    ).

% The edges move together, so that a long list of swaps is read once and not for each.
attr_unify_hook(edges(Home, _, _, Edges), Permutation) :-
    take_edges(Edges, Froms, Tos),
    fix_constants(Home, Permutation, Home),
    permute_by(Permutation, Home, Froms, Tos).

take_edges([], [], []).
take_edges([edge(Done, From, To)|Edges], Froms0, Tos0) :-
    (   var(Done)
    ->  Done = true,
        Froms0 = [From|Froms],
        Tos0 = [To|Tos]
    ;   Froms0 = Froms,
        Tos0 = Tos
    ),
    take_edges(Edges, Froms, Tos).

attribute_goals(_) -->
    [].
