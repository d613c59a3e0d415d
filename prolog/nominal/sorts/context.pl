:- module(nominal_sorts_context,
          [ new_context/3,              % +Module, +Where, -Context
            module_of/2,                % +Context, -Module
            context_in/3,               % +Module, +Context0, -Context
            context_at/3,               % +Where, +Context0, -Context
            attempting/1,               % +Context
            cached/4,                   % +Context, +Key, :Compute, -Value
            under_binder//4,            % +Atom, ?NameSort, +Context0, -Context
            binder_sort/3,              % +Atom, +Context, -NameSort
            atom_use//3,                % +Atom, ?Sort, +Context
            shared_context/3,           % +Context0, -Region, -Context
            settle_atoms/2,             % +Obligations, -Names
            mismatch/4                  % +Term, +Expected, +Found, +Context
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [empty_assoc/1, get_assoc/3, ord_list_to_assoc/2, put_assoc/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [group_pairs_by_key/2]).
:- use_module(errors).

:- meta_predicate cached(+, +, 1, -).

/** <module> Where the sort checker is in a term, and what its atoms stand for there

    context(Module, Where, Memory, Region, Bound)

Module's sorts are visible, errors report Where, and Bound maps each bound atom to the
sort of its binder. Every occurrence in that scope must have this sort, or renaming the
binder would change the sort of the term. A free name has one sort throughout.

A shared subterm is checked once, as a Region of its own in which nothing is bound; the
whole term is region 0. These obligations say what is left to do:

  - free(Atom, Sort, Context): Atom occurs free in the region of Context
  - binder(Atom, Sort)
  - inside(Region, Context): the region occurs here

Only an atom that has two sorts somewhere can clash with a binder, so only those are
followed from a region to its occurrences.
*/

%!  new_context(+Module:atom, +Where, -Context) is det.
%!  module_of(+Context, -Module:atom) is det.
%!  context_in(+Module:atom, +Context0, -Context) is det.
%!  context_at(+Where, +Context0, -Context) is det.

new_context(Module, Where, context(Module, Where, memory(Listed, Empty, 0), 0, Empty)) :-
    trie_new(Listed),
    empty_assoc(Empty).

module_of(context(Module, _, _, _, _), Module).

context_in(Module, context(_, Where, Memory, Region, Bound),
           context(Module, Where, Memory, Region, Bound)).

context_at(Where, context(Module, _, Memory, Region, Bound),
           context(Module, Where, Memory, Region, Bound)).

%!  attempting(+Context) is semidet.
%   The check is only a trial, whose obligations are dropped.

attempting(context(_, '$attempt', _, _, _)).

%!  cached(+Context, +Key:ground, :Compute, -Value) is semidet.
%   Value is a copy of the first answer of call(Compute, Value). Copies share their ground
%   parts, which keeps the agenda of a deep term small.

cached(context(_, _, Memory, _, _), Key, Compute, Value) :-
    arg(2, Memory, Values0),
    (   get_assoc(Key, Values0, Known)
    ->  true
    ;   once(call(Compute, Known)),
        put_assoc(Key, Values0, Known, Values),
        setarg(2, Memory, Values)
    ),
    copy_term(Known, Value).

% The obligation, unless one with this Key has been listed.
listed_once(Key, Obligation, Context) -->
    (   { Context = context(_, _, memory(Listed, _, _), _, _),
          ground(Key),
          \+ attempting(Context),
          \+ trie_insert(Listed, Key)
        }
    ->  []
    ;   [Obligation]
    ).

%!  under_binder(+Atom:atom, ?NameSort, +Context0, -Context)// is det.

under_binder(Atom, Sort, Context0, Context) -->
    (   { binder_sort(Atom, Context0, Outer), Outer == Sort }
    ->  { Context = Context0 }
    ;   { Context0 = context(Module, Where, Memory, Region, Bound0),
          put_assoc(Atom, Bound0, Sort, Bound),
          Context = context(Module, Where, Memory, Region, Bound)
        },
        listed_once(binder(Atom, Sort), binder(Atom, Sort), Context)
    ).

%!  binder_sort(+Atom:atom, +Context, -NameSort) is semidet.
%   Atom is bound here.

binder_sort(Atom, context(_, _, _, _, Bound), Sort) :-
    get_assoc(Atom, Bound, Sort).

%!  atom_use(+Atom:atom, ?Sort, +Context)// is det.
%   Atom stands where a term of Sort belongs.

atom_use(Atom, Sort, Context) -->
    (   { binder_sort(Atom, Context, Found) }
    ->  { unify_with_occurs_check(Sort, Found) -> true ; mismatch(Atom, Sort, Found, Context) }
    ;   { arg(4, Context, Region), ( Region > 0 ; Sort = name(_) ) }
    ->  listed_once(free(Atom, Sort, Region), free(Atom, Sort, Context), Context)
    ;   []
    ).

%!  shared_context(+Context0, -Region:positive_integer, -Context) is det.

shared_context(context(Module, Where, Memory, _, _), Region,
               context(Module, Where, Memory, Region, Empty)) :-
    arg(3, Memory, Last),
    Region is Last+1,
    nb_setarg(3, Memory, Region),
    empty_assoc(Empty).

%!  settle_atoms(+Obligations:list, -Names:list(pair)) is det.
%   Meet the obligations above or raise a sort error. Names pairs the free names of
%   region 0 with their sorts.

settle_atoms(Obligations, Names) :-
    grouped(region_place, Obligations, Places),
    (   Places == []
    ->  Uses = Obligations
    ;   ord_list_to_assoc(Places, Regions),
        grouped(atom_sort, Obligations, Sorts),
        include(is_contested, Sorts, Pairs),
        ord_list_to_assoc(Pairs, Contested),
        phrase(outwards(Obligations, Contested, Regions), Uses)
    ),
    grouped(free_name, Uses, Groups),
    maplist(one_sort, Groups, Names).

grouped(Select, Obligations, Groups) :-
    convlist(Select, Obligations, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups).

region_place(inside(Region, Context), Region-Context).

atom_sort(free(Atom, Sort, _), Atom-Sort).
atom_sort(binder(Atom, Sort), Atom-Sort).

free_name(free(Atom, Sort, Context), Atom-(Sort-Context)) :-
    arg(4, Context, 0),
    Sort = name(_).

is_contested(_-Sorts) :-
    sort(Sorts, [_, _|_]).

outwards([], _, _) --> [].
outwards([Use|Uses], Contested, Regions) -->
    (   { Use = free(Atom, Sort, context(_, _, _, Region, _)),
          get_assoc(Atom, Contested, _),
          get_assoc(Region, Regions, Places)
        }
    ->  { foldl(atom_use(Atom, Sort), Places, Agenda, Uses) }
    ;   [Use],
        { Agenda = Uses }
    ),
    outwards(Agenda, Contested, Regions).

one_sort(Atom-[Found-_|Uses], Atom-Found) :-
    (   member(Expected-Context, Uses),
        Expected \== Found
    ->  mismatch(Atom, Expected, Found, Context)
    ;   true
    ).

%!  mismatch(+Term, +Expected, +Found, +Context) is det.
%   Raise the sort error, with labels and shared subterms in place of variables.

mismatch(Term, Expected, Found, context(Module, Where, _, _, _)) :-
    term_attvars(Term, Variables),
    maplist(reveal, Variables),
    sort_error(Module, Term, Expected, Found, Where).

reveal(Variable) :-
    get_attr(Variable, nominal_sorts_terms, Attribute),
    del_attrs(Variable),
    (   Attribute = shared(Variable, _)
    ->  true
    ;   Attribute = variable(_, Variable)
    ).
