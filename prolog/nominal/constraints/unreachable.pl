:- module(nominal_unreachable, [forget_unreachable/3]).
:- use_module('../base/core', [atom_set/2, generated_name/3, made_since/2]).
:- use_module(contexts, [retire_cells/0]).
:- use_module(fresh_store, [own_fresh_names/2]).
:- use_module(links, [variable_links/2]).
:- use_module(waiting, [is_name_variable/1, live_waits/2]).
:- autoload(residuals, [component_goals/2]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(ordsets), [ord_intersection/3, ord_subtract/3]).

/** <module> Forgetting constraints that can never matter

A variable that only links lead to can never be bound by itself, so what it implies is said
of the variables that can. A name that nothing holds can never be put into a term, so it is
fresh for all. Something holds a name if it is in a given term, a global variable or another
solver's attribute, or if Prolog counts a reference to the atom: from a clause, a record or a
table.
*/

%!  forget_unreachable(?Arguments, ?Before, +Moment:integer) is semidet.
%   The caller knows the local names made since Moment, and the variables that constraints
%   lead to, only through Arguments and Before (outermost.pl). If Before is still `later`, it
%   may know any variable that a link leads to.

forget_unreachable(Arguments, Before, Moment) :-
    Roots = Arguments-Before,
    term_attvars(Roots, Constrained),
    (   Constrained == []
    ->  true
    ;   \+ global_term(_, _),
        are_just_fresh(Constrained, Sets),
        acyclic_term(Roots)
    ->  keep_live_names(Constrained, Sets, Roots, Moment)
    ;   ( Before == later -> are_just_fresh(Constrained, _) ; true ),
        findall(Key, global_term(Key, _), Keys),
        maplist(nb_getval, Keys, Globals),
        '$term_size'(Globals, 20_000, _),       % large ones are not searched at each exit
        foldl(other_attributes, Constrained, Others, []),
        Shown = shown(Roots, Globals, Others),
        acyclic_term(Shown)
    ->  forget_variables(Constrained, Shown, Moment, Visible),
        maplist(fresh_attributes, Visible, Sets),
        maplist(variable_links, Visible, Links),
        keep_live_names(Visible, Sets, Shown-Links, Moment),
        maplist(drop_spent, Visible)
    ;   true
    ).

% A name, or a term that may hold one.
global_term(Key, Value) :-
    nb_current(Key, Value),
    Value \== [],
    \+ integer(Value),
    Key \== nominal_call.

are_just_fresh([], []).
are_just_fresh([Variable|Variables], [Set|Sets]) :-
    get_attrs(Variable, att(nominal_freshness, Set, [])),
    are_just_fresh(Variables, Sets).

forget_variables(Constrained, Shown, Moment, Visible) :-
    term_variables(Shown, Variables),
    include(attvar, Variables, Visible),
    term_variables(Visible-Constrained, All),
    append(Visible, Hidden, All),
    maplist(drop_if_idle, Hidden),
    include(is_linked, Visible, Linked),
    (   (   Linked == []
        ;   \+ ( member(Variable, Hidden), is_linked(Variable) ),
            maplist(fresh_attributes, Visible, Sets),
            live_names(Sets, Shown, Moment, _, false)
        )
    ->  true
    ;   relink(Linked)
    ).

other_attributes(Variable, Shown0, Shown) :-
    get_attrs(Variable, Attributes),
    other_attributes(Attributes, Variable, Shown0, Shown).

other_attributes([], _, Shown, Shown).
other_attributes(att(Module, Value, Attributes), Variable, Shown0, Shown) :-
    (   memberchk(Module, [nominal_freshness, nominal_contexts, nominal_links])
    ->  Shown0 = Shown1
    ;   Module == nominal_waiting
    ->  live_waits(Variable, Waits),
        ( is_name_variable(Variable) -> Shown0 = [Variable-Waits|Shown1] ; Shown0 = [Waits|Shown1] )
    ;   Shown0 = [Variable-Value|Shown1]
    ),
    other_attributes(Attributes, Variable, Shown1, Shown).

is_linked(Variable) :-
    variable_links(Variable, [_|_]).

% The image of a variable says nothing, unless it has a constraint of its own.
drop_if_idle(Hidden) :-
    (   get_attrs(Hidden, att(nominal_links, _, [])),
        variable_links(Hidden, [Link])
    ->  use_up(Link)
    ;   true
    ).

% Unknown permutations keep their links, which the goals that wait for them share.
relink(Linked) :-
    component_goals(Linked, Goals),
    maplist(unlink, Linked),
    maplist(call, Goals).

unlink(Variable) :-
    variable_links(Variable, Links),
    maplist(use_up, Links),
    del_attr(Variable, nominal_freshness).

use_up(link(Done, Permutation, _)) :-
    ( Permutation = unknown(_) -> true ; Done = true ).

keep_live_names(Variables, Sets, Shown, Moment) :-
    live_names(Sets, Shown, Moment, Alive, SomeDead),
    (   Alive == []
    ->  drop_names(Variables)
    ;   SomeDead == true
    ->  maplist(keep_names(Alive), Variables)
    ;   true
    ).

% The sets share their structure, so all are read at once.
live_names(Sets, Shown, Moment, Alive, SomeDead) :-
    atom_set(Sets, Fresh),
    private_names(Fresh, Moment, Private),
    (   Private == []
    ->  Dead = []
    ;   atom_set(Shown, Seen),
        ord_subtract(Private, Seen, Dead)
    ),
    ( Dead == Fresh -> Alive = [] ; ord_subtract(Fresh, Dead, Alive) ),
    ( Dead == [] -> SomeDead = false ; SomeDead = true ).

private_names([], _, []).
private_names([Name|Names], Moment, Private0) :-
    ( is_private(Moment, Name) -> Private0 = [Name|Private] ; Private0 = Private ),
    private_names(Names, Moment, Private).

fresh_attributes(Variable, Set-Cells) :-
    ( get_attr(Variable, nominal_freshness, Set) -> true ; Set = [] ),
    ( get_attr(Variable, nominal_contexts, Cells) -> true ; Cells = [] ).

is_private(Moment, Name) :-
    made_since(Moment, Name),
    generated_name(Name, _, local),
    '$atom_references'(Name, 0).

keep_names(Alive, Variable) :-
    own_fresh_names(Variable, Own),
    ord_intersection(Own, Alive, Kept),
    drop_names([Variable]),
    ( Kept == [] -> true ; put_attr(Variable, nominal_freshness, Kept) ).

drop_names([]).
drop_names([Variable|Variables]) :-
    (   get_attr(Variable, nominal_contexts, _)
    ->  del_attr(Variable, nominal_contexts),
        retire_cells
    ;   true
    ),
    del_attr(Variable, nominal_freshness),
    drop_names(Variables).

drop_spent(Variable) :-
    variable_links(Variable, Links),
    ( Links == [] -> del_attr(Variable, nominal_links) ; put_attr(Variable, nominal_links, Links) ),
    (   \+ is_name_variable(Variable),
        live_waits(Variable, [])
    ->  del_attr(Variable, nominal_waiting)
    ;   true
    ).
