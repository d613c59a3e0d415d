:- module(nominal_apartness,
          [ known_apart/2,
            set_apart/2,
            atoms_apart/3,
            confine_to_names/1,
            fresh_abstraction/3,
            free_leaves/2
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [binders/3, free_atoms/2, local_name/2, names_absent/3]).
:- use_module(freshness, [fresh/2, fresh_name/2]).
:- use_module(fresh_store, [own_fresh_set/2]).
:- use_module('../base/name_sets', [set_parts/2]).
:- use_module(waiting, [is_name_variable/1, only_name/1, waiting_goals/2]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_del_element/3, ord_subset/2, ord_subtract/3]).
:- autoload(library(assoc), [get_assoc/3, list_to_assoc/2]).
:- autoload(library(pairs), [pairs_keys_values/3]).

/** <module> Freshness between leaves

A leaf is an atom or a variable. Two leaves are apart when one is a name that is
fresh for the other. What is known here is what was said of those two leaves
themselves; equivariant/graph.pl draws the further consequences.
*/

%!  known_apart(@X, @Y) is semidet.
%   Looks through the goals that wait for X, so X should be the less busy one.

known_apart(X, Y), atom(X), atom(Y) => X \== Y.
known_apart(X, Y), atom(X), var(Y) =>
    atoms_apart(Y, [X], Apart),
    Apart == [X].
known_apart(X, Y), var(X), atom(Y) => known_apart(Y, X).
known_apart(X, Y), var(X), var(Y) =>
    waiting_goals(X, Goals),
    member(_:'#'(Name, Term), Goals),
    ( Name-Term == X-Y ; Name-Term == Y-X ),
    !.
known_apart(_, _) => fail.

%!  set_apart(?Name, ?Leaf) is semidet.
%   Name # Leaf, without saying it twice. Name may stand on either side.

set_apart(Name, Leaf) :-
    (   var(Name),
        var(Leaf)
    ->  (   known_apart(Leaf, Name)
        ->  true
        ;   \+ is_name_variable(Name),
            is_name_variable(Leaf)
        ->  fresh(Leaf, Name)
        ;   fresh(Name, Leaf)
        )
    ;   atom(Leaf)
    ->  fresh_name(Leaf, Name)
    ;   fresh(Name, Leaf)
    ).

%!  atoms_apart(@Leaf, +Atoms:ordset(atom), -Apart:ordset(atom)) is det.
%   Apart are those of Atoms that are known to be apart from Leaf.

atoms_apart(Leaf, Atoms, Apart) :-
    (   Atoms == []
    ->  Apart = []
    ;   var(Leaf)
    ->  own_fresh_set(Leaf, Set),
        set_parts(Set, Parts),
        include(in_some_part(Parts), Atoms, Apart)
    ;   ord_del_element(Atoms, Leaf, Apart)
    ).

in_some_part(Parts, Atom) :-
    member(Part, Parts),
    \+ names_absent(Part, Atom, _),
    !.

%!  confine_to_names(?Term) is semidet.
%   As only_name/1, but a name variable of the user's keeps its type error.

confine_to_names(Term) :-
    (   is_name_variable(Term)
    ->  true
    ;   only_name(Term)
    ).

%!  free_leaves(@Term, -Leaves:list) is det.
%   The leaves that occur outside the abstractions over that very leaf. No other
%   leaf can add to the free names of Term.

free_leaves(Term, Leaves) :-
    term_variables(Term, Variables),
    copy_term_nat(Variables-Term, StandIns-Ground),
    maplist(local_name(leaf), StandIns),
    free_atoms(Ground, Atoms),
    pairs_keys_values(Pairs, StandIns, Variables),
    list_to_assoc(Pairs, Originals),
    maplist(original(Originals), Atoms, Leaves).

original(Originals, Atom, Leaf) :-
    (   get_assoc(Atom, Originals, Variable)
    ->  Leaf = Variable
    ;   Leaf = Atom
    ).

%!  fresh_abstraction(?Name, +Abstraction, -Rest:callable) is semidet.
%   Name # Abstraction, once Rest is called. Rest concerns only the leaves that a
%   binder may yet capture.

fresh_abstraction(Name, Abstraction, Rest) :-
    (   ground(Abstraction)
    ->  fresh(Name, Abstraction),
        Rest = true
    ;   free_leaves(Abstraction, Leaves),
        binders(Abstraction, Occurrences, _),
        sort(Occurrences, Binders),
        capturable(Leaves, Binders, Capturable, Free),
        exclude(apart_from(Name), Capturable, Doubtful),
        maplist(set_apart(Name), Free),
        Rest = nominal_apartness:fresh_unless_captured(Doubtful, Binders, Name, Abstraction)
    ).

apart_from(Name, Leaf) :-
    known_apart(Leaf, Name).

capturable(Leaves, Binders, Capturable, Free) :-
    partition(var, Binders, VariableBinders, AtomBinders),
    partition(var, Leaves, Variables, Unsorted),
    sort(Unsorted, Atoms),
    foldl(atoms_apart, VariableBinders, Atoms, FreeAtoms),
    ord_subtract(Atoms, FreeAtoms, CapturableAtoms),
    partition(beyond_capture(VariableBinders, AtomBinders), Variables,
              FreeVariables, CapturableVariables),
    append(FreeVariables, FreeAtoms, Free),
    append(CapturableVariables, CapturableAtoms, Capturable).

beyond_capture(VariableBinders, AtomBinders, Variable) :-
    atoms_apart(Variable, AtomBinders, Apart),
    ord_subset(AtomBinders, Apart),
    forall(member(Binder, VariableBinders),
           ( Binder == Variable ; known_apart(Variable, Binder) )).

:- public fresh_unless_captured/4.

fresh_unless_captured([], _, _, _) => true.
fresh_unless_captured(Leaves, [Binder], Name, _), member(Leaf, Leaves), Leaf == Name =>
    Name = Binder.
fresh_unless_captured([Leaf], [Binder], Name, _) => fresh(Name, Binder\Leaf).
fresh_unless_captured(Leaves, [Binder], Name, _) => fresh(Name, Binder\Leaves).
fresh_unless_captured(_, _, Name, Abstraction) => fresh(Name, Abstraction).
