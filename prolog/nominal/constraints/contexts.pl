:- module(nominal_contexts,
          [ is_closed/2,
            fresh_for_context/2,
            watch_names/2,
            join/2,
            tell_cell/2,
            retire_cells/0
          ]).
:- use_module('../base/core', [atom_set/2, made_since/2, moment/1, newest_name/3]).
:- use_module(freshness, [fresh/2, fresh_set/2]).
:- use_module(outermost, [note_constraint/0]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(library(apply), [maplist/2]).
:- autoload(library(lists), [append/3, member/2]).
:- autoload(library(ordsets), [ord_disjoint/2]).

/** <module> Freshness for a term that grows

`x # G` under n binders looks at each part of the context G once. Specialised clauses pass,
beside G, what is known of it and of the context that it grew from:

    Context ::= Summary-Summary | Summary-none
    Summary ::= summary(Term, Closed, Cell)

Closed is `true` if Term is ground, `false` if it may not be, and unbound until asked. A name
that is made after the answer `true` is fresh for Term; Cell starts as the moment of that answer.

Otherwise each variable of Term is given a cell, once, as its attribute: cell(Moment, Names,
Later, _). A name is told to the variables of a context by adding it to one cell, with
setarg/3. Later has the cells of the contexts that grew from this one, so the names that are
fresh for a variable are all the atoms in its attribute. A bound variable hands its cells on.
The last argument keeps copy_term/2 from sharing a cell.

That is right only for a name that is in no such context. The global variable nominal_newest
bounds the moments of those that are. Cells from before the moment nominal_retired take no
more names. Both only ever grow, which is safe.
*/

%!  is_closed(+Context, -Closed:boolean) is det.

is_closed(summary(Term, Closed, Moment)-Base, Closed) :-
    (   nonvar(Closed)
    ->  true
    ;   (   Base = summary(Old, OldClosed, _)
        ->  OldClosed == true,
            (   nonvar(Term),
                Term = [Added|Rest],
                same_term(Rest, Old)
            ->  true
            ;   additions(Term, Old, Added, _)
            ),
            ground(Added)
        ;   ground(Term)
        )
    ->  Closed = true,
        moment(Moment)
    ;   Closed = false
    ).

%   additions(@Term, @Old, -Added, -Extent) is det.
%
%   What is not in Added, Term shares with Old. Extent is `whole` if that is all of Old, as
%   when a list has grown at the front. A tree is followed along the path that was copied.

additions(Term, Old, Added, Extent) :-
    (   nonvar(Term),
        Term = [_|_],
        prefix(Term, Old, 1000, Prefix)
    ->  Added-Extent = Prefix-whole
    ;   changes(64, Term, Old, Added-whole, []-Extent)
    ).

prefix([Element|Rest], Old, Limit, [Element|Prefix]) :-
    (   same_term(Rest, Old)
    ->  Prefix = []
    ;   nonvar(Rest),
        succ(Left, Limit),
        prefix(Rest, Old, Left, Prefix)
    ).

changes(Depth, Term, Old, Added0-Extent0, State) :-
    (   same_term(Term, Old)
    ->  State = Added0-Extent0
    ;   compound(Term),
        compound_name_arguments(Term, Name, Arguments),
        atom(Name),
        Name \== (\),
        (   compound(Old),
            compound_name_arguments(Old, Name, OldArguments),
            one_change(Arguments, OldArguments, Change, Added0-Extent0, Others),
            \+ ( Change = Child-_, same_term(Child, Old) ),
            succ(Deeper, Depth)
        ->  ( Change = New-Before -> changes(Deeper, New, Before, Others, State) ; State = Others )
        ;   append(Left, [Argument|Right], Arguments),
            same_term(Argument, Old)
        ->  Added0 = [Left, Right|Added],
            State = Added-Extent0
        )
    ->  true
    ;   replaced(Term, Old, Added0-Extent0, State)
    ).

% Change is the one compound argument that differs, if any.
one_change([], [], Change, State, State) :-
    ignore(Change = none).
one_change([Term|Terms], [Old|Olds], Change, State0, State) :-
    (   same_term(Term, Old)
    ->  State1 = State0
    ;   compound(Term)
    ->  var(Change),
        Change-State1 = (Term-Old)-State0
    ;   replaced(Term, Old, State0, State1)
    ),
    one_change(Terms, Olds, Change, State1, State).

replaced(Term, Old, [Term|Added]-Extent0, Added-Extent) :-
    ( atomic(Old) -> Extent = Extent0 ; Extent = part ).

%!  fresh_for_context(?Names, +Context) is semidet.
%   Names # Term, for the term of Context.

fresh_for_context(Names, Summary-Base) :-
    (   cell(Summary, Base, Cell)
    ->  true
    ;   Cell = none
    ),
    (   ( is_list(Names) -> List = Names ; List = [Names] ),
        tell_cell(Cell, List)
    ->  true
    ;   arg(1, Summary, Term),
        fresh(Names, Term)
    ).

%!  tell_cell(+Cell, ?Names:list) is semidet.
%   Fails if Cell takes no more names, or if one of Names may be in a term that it speaks for.

tell_cell(Cell, Names) :-
    is_current(Cell),
    bound(nominal_newest, Newest),
    maplist(made_since(Newest), Names),
    arg(2, Cell, Told),
    append(Names, Told, All),
    setarg(2, Cell, All).

%!  watch_names(@Term, -Variables:list(var)) is semidet.
%   Cells are to speak for Term. Fails if it has a variable as a binder.

watch_names(Term, Variables) :-
    newest_name(Term, Newest, Variables),
    raise(nominal_newest, Newest).

cell(Summary, Base, Cell) :-
    Summary = summary(Term, Closed, Own),
    ignore(Closed = false),
    (   is_current(Own)
    ->  Cell = Own
    ;   (   Base = summary(Old, _, Parent),
            ( integer(Parent) ; is_current(Parent) ),
            additions(Term, Old, Added, Extent),
            ( integer(Parent) ; Extent == whole )
        ->  true
        ;   Added-Parent = Term-0
        ),
        watch_names(Added, Variables),
        (   integer(Parent)
        ->  raise(nominal_newest, Parent),
            moment(Moment),
            Cell = cell(Moment, [], [], _)
        ;   Variables == []
        ->  Cell = Parent
        ;   Parent = cell(Moment, _, Later, _),
            Cell = cell(Moment, [], [], _),
            setarg(3, Parent, [Cell|Later])
        ),
        join(Variables, Cell),
        setarg(3, Summary, Cell)
    ).

is_current(Cell) :-
    compound(Cell),
    arg(1, Cell, Moment),
    bound(nominal_retired, Retired),
    Moment > Retired.

bound(Key, Moment) :-
    ( nb_current(Key, Known) -> Moment = Known ; Moment = 0 ).

raise(Key, Moment) :-
    bound(Key, Known),
    ( Moment > Known -> nb_setval(Key, Moment) ; true ).

%!  retire_cells is det.
%   Some variable's cells no longer say all that a new name must do to it.

retire_cells :-
    moment(Moment),
    nb_setval(nominal_retired, Moment).

%!  join(+Variables:list(var), +Cells) is det.

join([], _).
join([Variable|Variables], Cells) :-
    note_constraint,
    (   get_attr(Variable, nominal_contexts, Own)
    ->  ( same_term(Own, Cells) -> true ; put_attr(Variable, nominal_contexts, Cells-Own) )
    ;   put_attr(Variable, nominal_contexts, Cells)
    ),
    ( get_attr(Variable, nominal_watching, _) -> retire_cells ; true ),
    join(Variables, Cells).

% Only generated names are told, and most values have none. A watched variable must notice them.
attr_unify_hook(Cells, Value) :-
    (   newest_name(Value, Newest, Variables),
        \+ ( member(Variable, Variables), get_attr(Variable, nominal_watching, _) ),
        (   Newest == 0
        ->  true
        ;   raise(nominal_newest, Newest),
            maplist(atom_set, [Cells, Value], [Told, Atoms]),
            ord_disjoint(Told, Atoms)
        )
    ->  join(Variables, Cells)
    ;   retire_cells,
        atom_set(Cells, Told),
        ( Told == [] -> true ; fresh_set(Told, Value) )
    ).

attribute_goals(Variable) -->
    residual_goals(Variable).

attr_portray_hook(_, _) :-
    write(in_context).
