:- module(nominal_holes, [binder_tree/2, open_in_tree/4]).
:- use_module('../base/operators').
:- use_module('../base/core', [moment/1]).
:- use_module(contexts, [join/2, tell_cell/2, watch_names/2]).

/** <module> The variables under each binder of a term

Opening a binder at a new name makes that name fresh for the variables under it. So that it need
not look for them each time, each is given a cell (contexts.pl) for the innermost binder above
it, which leads to the cells of the outer ones.

    Tree ::= tree(Abstraction, Cell, Below, Next)

Below has a tree for each abstraction directly under this one. Next, a tail of Below that
changes by setarg/3, is where to look first: most programs open them in order.
*/

%!  binder_tree(+Abstraction, -Tree) is semidet.
%   Tree has just Abstraction below it. Fails if that has a dict or a variable as a binder, or
%   is far larger as a tree than it is in memory.

binder_tree(Abstraction, tree(_, [], Below, [])) :-
    watch_names(Abstraction, _),
    '$term_size'(Abstraction, _, Cells),
    Steps is 2*Cells,
    moment(Moment),
    trees(Abstraction, Moment, [], Below, [], Steps, _).

trees(Term, Moment, Cell, Trees0, Trees, Steps0, Steps) :-
    (   \+ compound(Term)
    ->  ( var(Term) -> join([Term], Cell) ; true ),
        Trees0-Steps = Trees-Steps0
    ;   succ(Steps1, Steps0),
        (   Term = _\Body
        ->  Inner = cell(Moment, [], Cell, _),
            Trees0 = [tree(Term, Inner, Below, [])|Trees],
            trees(Body, Moment, Inner, Below, [], Steps1, Steps)
        ;   \+ is_dict(Term),
            compound_name_arguments(Term, _, Arguments),
            each_tree(Arguments, Moment, Cell, Trees0, Trees, Steps1, Steps)
        )
    ).

each_tree([], _, _, Trees, Trees, Steps, Steps).
each_tree([Term|Terms], Moment, Cell, Trees0, Trees, Steps0, Steps) :-
    trees(Term, Moment, Cell, Trees0, Trees1, Steps0, Steps1),
    each_tree(Terms, Moment, Cell, Trees1, Trees, Steps1, Steps).

%!  open_in_tree(+Tree, +Abstraction, +Name:atom, -Inner) is semidet.
%   Make Name fresh for Abstraction, whose tree is Inner. Fails if Name may be in it, or if it
%   came into the term after Tree was made.

open_in_tree(Tree, Abstraction, Name, Inner) :-
    Tree = tree(_, _, Below, Next),
    (   find(Next, Abstraction, Inner, Rest)
    ->  true
    ;   find(Below, Abstraction, Inner, Rest)
    ),
    setarg(4, Tree, Rest),
    arg(2, Inner, Cell),
    tell_cell(Cell, [Name]).

find([Tree|Trees], Abstraction, Found, Rest) :-
    (   arg(1, Tree, Own),
        same_term(Own, Abstraction)
    ->  Found-Rest = Tree-Trees
    ;   find(Trees, Abstraction, Found, Rest)
    ).
