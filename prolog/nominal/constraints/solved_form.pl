:- module(nominal_solved_form,
          [ component/3,
            root_name/3
          ]).
:- use_module(freshness, [own_fresh_names/2]).
:- use_module(links, [variable_links/2]).
:- use_module('../base/permutations', [permutation_pairs/2]).
:- use_module(library(apply), [foldl/4, maplist/2]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, put_assoc/4, assoc_to_keys/2]).
:- use_module(library(lists), [append/3]).

/** <module> The solved form of linked variables

Solving never spells out a permutation or looks for a cycle of links. Printing
and entailment have to, and do it here.
*/

%!  component(-Root:var, -Members:list(pair(var,assoc)), -Fresh:ordset(atom)) is det.
%   Members are the variables that known permutations link to Root, Root first.
%   Each comes with a map from its names to Root's, for root_name/3. Fresh is all
%   that is fresh for Root, by way of any member or any cycle. Together they say
%   all that the links and freshness constraints of the component say.

component(Root, Members, Fresh) :-
    empty_assoc(Identity),
    put_attr(Root, nominal_solved_form, Identity),
    explore([Root-none], Members, Names, []),
    maplist(unmark, Members),
    sort(Names, Fresh).

unmark(Member-_) :-
    del_attr(Member, nominal_solved_form).

explore([], [], Names, Names).
explore([Member-Arrival|Agenda0], [Member-Map|Members], Names0, Names) :-
    get_attr(Member, nominal_solved_form, Map),
    own_fresh_names(Member, Own),
    foldl(fresh_at_root(Map), Own, Names0, Names1),
    variable_links(Member, Links),
    foldl(follow(Map, Arrival), Links, Agenda0-Names1, Agenda-Names2),
    explore(Agenda, Members, Names2, Names).

fresh_at_root(Map, Name, [AtRoot|Names], Names) :-
    root_name(Map, Name, AtRoot).

follow(Map, Arrival, link(Done, Permutation, Other), Agenda0-Names0, State) :-
    (   Done \== Arrival,
        var(Other),
        permutation_pairs(Permutation, Pairs)
    ->  foldl(map_through(Map), Pairs, Map, OtherMap),
        (   get_attr(Other, nominal_solved_form, Known)
        ->  disagreement(Known, OtherMap, Names0, Names),
            State = Agenda0-Names
        ;   put_attr(Other, nominal_solved_form, OtherMap),
            State = [Other-Done|Agenda0]-Names0
        )
    ;   State = Agenda0-Names0
    ).

map_through(Map, Name-Image, OtherMap0, OtherMap) :-
    root_name(Map, Name, AtRoot),
    put_assoc(Image, OtherMap0, AtRoot, OtherMap).

disagreement(Map1, Map2, Names0, Names) :-
    assoc_to_keys(Map1, Keys1),
    assoc_to_keys(Map2, Keys2),
    append(Keys1, Keys2, Keys),
    foldl(disagree_on(Map1, Map2), Keys, Names0, Names).

disagree_on(Map1, Map2, Name, Names0, Names) :-
    root_name(Map1, Name, AtRoot),
    (   root_name(Map2, Name, AtRoot)
    ->  Names0 = Names
    ;   Names0 = [AtRoot|Names]
    ).

%!  root_name(+Map:assoc, +Name:atom, ?AtRoot:atom) is semidet.
%   Where the member has Name, the root has AtRoot.

root_name(Map, Name, AtRoot) :-
    (   get_assoc(Name, Map, Moved)
    ->  AtRoot = Moved
    ;   AtRoot = Name
    ).
