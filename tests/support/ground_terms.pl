:- module(ground_terms,
          [ de_bruijn/2,                % +Term, -Form
            nu_de_bruijn/2,             % +Term, -Form
            up_to_names/3,              % +Kept, +Form, -Open
            is_free_in/2,               % +Name, +Form
            is_exposed_in/2,            % +Name, +Form
            same_shape/2,               % @Pattern, +Term
            pool_permutation/2,         % +Pool, -Swaps
            random_tree/4,              % +Depth, +Leaves, +Nodes, -Term
            iterated/4,                 % +Count, :Wrap, +Leaf, -Term
            numbered_names/3            % +Prefix, +Count, -Names
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module(library(nominal), [op(_, _, _)]).

/** <module> Ground terms by brute force

Equal terms have the same de Bruijn form, in which a bound name is bound(Index).
Only the operators come from the library.
*/

:- meta_predicate iterated(+, 2, +, -).

%!  de_bruijn(+Term, -Form) is det.

de_bruijn(Term, Form) :-
    de_bruijn([], Term, Form).

de_bruijn(Binders, Term, Form) :-
    (   Term = Name\Body
    ->  Form = abstraction(BodyForm),
        de_bruijn([Name|Binders], Body, BodyForm)
    ;   compound(Term)
    ->  mapargs(de_bruijn(Binders), Term, Form)
    ;   nth0(Index, Binders, Term)
    ->  Form = bound(Index)
    ;   Form = Term
    ).

%!  nu_de_bruijn(+Term, -Form) is det.
%
%   Also merges nested nus, and keeps just the names that are exposed in the body.

nu_de_bruijn(Term, Form) :-
    de_bruijn(Term, Plain),
    tidy(Plain, Form).

tidy(nu(Outer, nu(Inner, Body)), Form) :-
    !,
    append(Outer, Inner, Names),
    tidy(nu(Names, Body), Form).
tidy(nu(Names, Body), Form) :-
    !,
    tidy(Body, BodyForm),
    findall(Name, (member(Name, Names), is_exposed_in(Name, BodyForm)), Exposed),
    sort(Exposed, Set),
    (   Set == []
    ->  Form = BodyForm
    ;   Form = nu(Set, BodyForm)
    ).
tidy(Term, Form) :-
    (   compound(Term)
    ->  mapargs(tidy, Term, Form)
    ;   Form = Term
    ).

%!  is_exposed_in(+Name, +Form) is semidet.
%
%   Name is free in Form, outside every nu that lists it.

is_exposed_in(Name, Name) :-
    !.
is_exposed_in(Name, nu(Names, Body)) :-
    !,
    \+ memberchk(Name, Names),
    is_exposed_in(Name, Body).
is_exposed_in(bound(Index), abstraction(Body)) :-
    !,
    Next is Index+1,
    is_exposed_in(bound(Next), Body).
is_exposed_in(Name, Form) :-
    compound(Form),
    arg(_, Form, Argument),
    is_exposed_in(Name, Argument),
    !.

%!  is_free_in(+Name:atom, +Form) is semidet.

is_free_in(Name, Form) :-
    contains_term(Name, Form).

%!  up_to_names(+Kept:list(atom), +Form, -Open) is det.
%
%   Open has a variable for each atom outside Kept, to be compared by =@=/2.

up_to_names(Kept, Form, Open) :-
    foldsubterms(forget_name(Kept), Form, Open, [], _).

forget_name(Kept, Name, Variable, Seen0, Seen) :-
    atom(Name),
    \+ memberchk(Name, Kept),
    (   memberchk(Name-Variable, Seen0)
    ->  Seen = Seen0
    ;   Seen = [Name-Variable|Seen0]
    ).

%!  same_shape(@Pattern, +Term) is semidet.
%
%   Term has the compounds of Pattern, and an atom where Pattern has one.

same_shape(Pattern, Term) :-
    (   var(Pattern)
    ->  true
    ;   compound(Pattern)
    ->  compound(Term),
        mapargs(same_shape, Pattern, Term)
    ;   atomic(Term)
    ).

%!  pool_permutation(+Pool:list(atom), -Swaps:list(pair)) is multi.
%
%   Each permutation of Pool, once.

pool_permutation([], []).
pool_permutation([Name|Pool], Swaps) :-
    pool_permutation(Pool, Rest),
    (   Swaps = Rest
    ;   member(Other, Pool),
        Swaps = [Name-Other|Rest]
    ).

%!  random_tree(+Depth:nonneg, +Leaves:list, +Nodes:list, -Term) is det.
%
%   A node is Name/Arity, bind(Binders) or nu(Names).

random_tree(Depth, Leaves, Nodes, Term) :-
    (   ( Depth == 0 ; maybe(0.15) )
    ->  random_member(Term, Leaves)
    ;   random_member(Node, Nodes),
        node_term(Node, Term, Children),
        Below is Depth-1,
        maplist(random_tree(Below, Leaves, Nodes), Children)
    ).

node_term(Name/Arity, Term, Children) :-
    length(Children, Arity),
    Term =.. [Name|Children].
node_term(bind(Binders), Binder\Body, [Body]) :-
    random_member(Binder, Binders).
node_term(nu(Pool), nu(Names, Body), [Body]) :-
    random_subseq(Pool, Some, _),
    random_permutation(Some, Names).

%!  iterated(+Count:nonneg, :Wrap, +Leaf, -Term) is det.
%
%   Apply Wrap Count times to Leaf.

iterated(0, _, Leaf, Leaf) :-
    !.
iterated(Count, Wrap, Leaf, Term) :-
    call(Wrap, Leaf, Next),
    Left is Count-1,
    iterated(Left, Wrap, Next, Term).

%!  numbered_names(+Prefix:atom, +Count:nonneg, -Names:list(atom)) is det.

numbered_names(Prefix, Count, Names) :-
    numlist(1, Count, Numbers),
    maplist(atom_concat(Prefix), Numbers, Names).
