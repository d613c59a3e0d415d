:- module(nominal_equivariant_witness, [has_witness/2, unless_misnamed/1]).
:- use_module('../base/core', [binders/3, local_name/2, term_atoms/2]).
:- use_module('../constraints/entailment', [alpha_equal/2]).
:- use_module('../constraints/residuals', [constraint_goals/2]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module(problem, [constraints/2, name_leaves/3]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [member/2]).

:- meta_predicate has_witness(+, 1), unless_misnamed(0).

/** <module> Satisfying the constraints that are not split into cases

A disequation, or an equation or a substitution that waits for names, is satisfiable
if some values make it true. They are sought in a copy that has only nominal
constraints, so that no other solver sees them.

A name variable need only try the atoms of the problem and one new name. Two terms
that differ do so at one position, so a term variable is made a list, with a cell
for each disequation: it holds a name, or a leaf that is in no other cell. The
open tail leaves the variable free to differ for the next one.
*/

%!  has_witness(+Variables:list(var), :Satisfiable) is semidet.
%   The constraints on Variables, which have no split left, have a solution.
%   call(Satisfiable, Term) says that of those without a disequation.

has_witness(Variables, Satisfiable) :-
    constraints(Variables, Constraints),
    convlist(obligation(Variables), Constraints, Unsorted),
    (   Unsorted == []
    ->  true
    ;   sort(0, @>, Unsorted, Obligations),     % disequations last, as the others bind
        constraint_goals(Variables, AllGoals),
        exclude(left_out, AllGoals, Goals),
        copy_term_nat(Goals-Obligations, Copy),
        \+ \+ witness(Copy, Satisfiable)
    ).

obligation(_, _-equation(S, T), names(Binders, true)) :-
    binders(S-T, Binders, _).
obligation(_, _-different(S, T), different(S, T)).
obligation(Variables, _-substitution(Goal, Read), names(Names, Goal)) :-
    term_variables(Read, Leaves),
    name_leaves(Variables, Leaves, Names),
    Names == Leaves.

% A disequation in the copy would vouch for itself. A substitution that waits for a term
% might refuse the few terms that are tried.
left_out(_:alpha_dif(_, _)).
left_out(_:alpha_subst(_, _, _)).
left_out(_:alpha_subst(_, _, _, _)).

witness(Goals-Obligations, Satisfiable) :-
    term_atoms(Goals-Obligations, Occurrences),
    sort(Occurrences, Atoms),
    term_variables(Goals-Obligations, Variables),
    maplist(call, Goals),
    \+ ( member(different(S, T), Obligations), alpha_equal(S, T) ),
    foldl(meet(Variables), Obligations, Atoms, _),
    term_attvars(Variables, Group),
    call(Satisfiable, Group).

meet(_, names(Names, Goal), Atoms0, Atoms) :-
    foldl(name_value, Names, Atoms0, Atoms),
    unless_misnamed(Goal).
meet(Problem, different(S, T), Atoms0, Atoms) :-
    (   clash(S, T)
    ->  Atoms = Atoms0
    ;   term_variables(S-T, Leaves),
        term_attvars(Problem, Group),
        name_leaves(Group, Leaves, Names),
        foldl(name_value, Names, Atoms0, Atoms1),
        make_different(S, T, Atoms1, Atoms)
    ).

make_different(S, T, Atoms0, Atoms) :-
    (   clash(S, T)
    ->  Atoms = Atoms0
    ;   term_variables(S-T, Holes),
        (   true
        ;   member([_|_], Holes)
        ),
        include(nonvar, Holes, Cells),
        foldl(name_cell, Cells, Atoms0, Atoms),
        maplist(unique_cell, Holes),
        clash(S, T)
    ).

clash(S, T) :-
    \+ unless_misnamed(unify(S, T)).

%!  unless_misnamed(:Goal) is nondet.
%   Goal tries a case. One that gives a name variable another value has no solution.

unless_misnamed(Goal) :-
    catch(Goal, error(type_error(name, _), _), fail).

name_cell([Name|_], Atoms0, Atoms) :-
    name_value(Name, Atoms0, Atoms).

% The string of a new name is a leaf that equals no other, and that no permutation moves.
unique_cell(Hole) :-
    (   var(Hole)
    ->  local_name(cell, Name),
        atom_string(Name, Leaf),
        Hole = [Leaf|_]
    ;   true
    ).

name_value(Name, Atoms0, Atoms) :-
    (   nonvar(Name)
    ->  Atoms = Atoms0
    ;   (   local_name(witness, Value),
            Atoms = [Value|Atoms0]
        ;   member(Value, Atoms0),
            Atoms = Atoms0
        ),
        unless_misnamed(Name = Value)
    ).
