:- module(nominal_residuals,
          [ constraint_goals/2,
            component_goals/2,
            detached/3,
            detached_answer/3,
            detached_solved_form/3,
            residual_goals//1,
            foreign_attributes//1,
            nominal_attribute/1
          ]).
:- use_module('../base/operators').
:- use_module(solved_form, [component/3]).
:- use_module('../base/core', [generated_name/3, term_atoms/2]).
:- use_module('../base/permutations', [pairs_swaps/2]).
:- use_module(waiting, [is_name_variable/1, waiting_goals/2]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(assoc), [assoc_to_list/2, get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, member/2, reverse/2]).

/** <module> Constraints as goals

The goals are a projection. A variable that only links lead to is left out, and
what it implies is said of the variables that can be seen. Each component is
written relative to one of its members, so no constraint shows twice.
*/

%!  constraint_goals(@Term, -Goals:list(callable)) is det.
%   Goals restore all nominal constraints on the variables of Term. They share
%   those variables, and are qualified by their module.

constraint_goals(Term, Goals) :-
    projection(Term, _, Forms, Waiting),
    forms_goals(Forms, Waiting, Goals).

%!  component_goals(+Variables:list(var), -Goals:list(callable)) is det.
%   The same for the freshness and the known permutations among the distinct Variables.

component_goals(Variables, Goals) :-
    forms(Variables, Forms),
    forms_goals(Forms, [], Goals).

set_assoc(Elements, Assoc) :-
    sort(Elements, Set),
    maplist(as_key, Set, Pairs),
    ord_list_to_assoc(Pairs, Assoc).

as_key(Key, Key-true).

%!  nominal_attribute(?Module:atom) is nondet.
%   Module names an attribute that these goals account for.

nominal_attribute(nominal_contexts).
nominal_attribute(nominal_freshness).
nominal_attribute(nominal_links).
nominal_attribute(nominal_permutation_variables).
nominal_attribute(nominal_waiting).
nominal_attribute(nominal_watching).

%   projection(@Term, -Shown, -Forms, -Waiting)
%
%   Shown holds all that is visible: Term, the waiting goals and the attributes of other solvers.
%   Forms has form(Root, Kind, LinkGoals, Fresh) for each component with a visible member.

projection(Term, Shown, Forms, Waiting) :-
    term_attvars(Term, Reachable),
    maplist(waiting_goals, Reachable, Lists),
    append(Lists, Waiting0),
    sort(Waiting0, Waiting),
    foldl(foreign_attributes, Reachable, Foreign, []),
    Shown = shown(Term, Waiting, Foreign),
    term_variables(Shown, Variables),
    include(attvar, Variables, Visible),
    forms(Visible, Forms).

forms(Visible, Forms) :-
    maplist(mark(visible), Visible),
    reverse(Visible, Roots),
    foldl(component_form, Roots, [], Forms).

%!  foreign_attributes(+Variable:var)// is det.
%   Variable-Value for each attribute of another solver.

foreign_attributes(Variable, Values0, Values) :-
    get_attrs(Variable, Attributes),
    foreign_values(Attributes, Variable, Values0, Values).

foreign_values([], _, Values, Values).
foreign_values(att(Module, Value, Attributes), Variable, Values0, Values) :-
    (   ( nominal_attribute(Module) ; Module == nominal_residuals )
    ->  Values0 = Values1
    ;   Values0 = [Variable-Value|Values1]
    ),
    foreign_values(Attributes, Variable, Values1, Values).

mark(Mark, Variable) :-
    put_attr(Variable, nominal_residuals, Mark).

take_visible(Variable-_) :-
    get_attr(Variable, nominal_residuals, visible),
    del_attr(Variable, nominal_residuals).

component_form(Root, Forms0, Forms) :-
    (   take_visible(Root-_)
    ->  component(Root, Members, Fresh),
        include(take_visible, Members, Visible),
        set_assoc(Fresh, FreshSet),
        maplist(link_goal(Root, FreshSet), Visible, Links),
        (   member(Member-_, Members),
            is_name_variable(Member)
        ->  Kind = name
        ;   Kind = term
        ),
        Forms = [form(Root, Kind, Links, Fresh)|Forms0]
    ;   Forms = Forms0
    ).

% What a permutation does to a name that Root cannot hold is immaterial.
link_goal(Root, FreshSet, Member-Map, nominal:Goal) :-
    assoc_to_list(Map, Back),
    findall(AtRoot-Name,
            ( member(Name-AtRoot, Back),
              Name \== AtRoot,
              \+ get_assoc(AtRoot, FreshSet, _)
            ),
            Pairs),
    pairs_swaps(Pairs, Swaps),
    (   Swaps == []
    ->  Goal = '~='(Member, Root)
    ;   Swaps = [A-B]
    ->  Goal = swap_names(A, B, Root, Member)
    ;   Goal = permute_names(Swaps, Root, Member)
    ).

forms_goals(Forms, Waiting, Goals) :-
    foldl(name_places, Waiting, Places, []),
    set_assoc(Places, Named),
    foldl(form_goals(Named), Forms, Goals, Waiting).

name_places(_:'#'(Name, Term), Places0, Places), nonvar(Term), Term = Binder\_ =>
    Places0 = [Name, Binder|Places].
name_places(_:'#'(Name, _), Places0, Places) =>
    Places0 = [Name|Places].
name_places(_:swap_names(A, B, _, _), Places0, Places) =>
    Places0 = [A, B|Places].
name_places(_, Places0, Places) =>
    Places0 = Places.

% `N # []` says just that N is a name.
form_goals(Named, form(Root, Kind, Links, Fresh), Goals0, Goals) :-
    append(Links, Goals1, Goals0),
    (   Kind == name,
        Fresh == [],
        \+ get_assoc(Root, Named, _)
    ->  Goals1 = [nominal:'#'(Root, [])|Goals]
    ;   foldl(fresh_goal(Kind, Root), Fresh, Goals1, Goals)
    ).

fresh_goal(name, Root, Name, [nominal:'#'(Root, Name)|Goals], Goals).
fresh_goal(term, Root, Name, [nominal:'#'(Name, Root)|Goals], Goals).

%!  residual_goals(-Variable:var)// is det.
%   The attribute_goals//1 of all our attributes. The first call speaks for
%   every variable in reach, and marks them; callers undo that by backtracking.

residual_goals(Variable, Goals0, Goals) :-
    (   get_attr(Variable, nominal_residuals, printed)
    ->  Goals0 = Goals
    ;   term_attvars(Variable, Unordered),
        sort(0, @>, Unordered, Reached),
        constraint_goals(Reached, Own),
        maplist(mark(printed), Reached),
        append(Own, Goals, Goals0)
    ).

attr_unify_hook(_, _).

attribute_goals(_) -->
    [].

%!  detached(@Term, -Copy, -Goals:list(callable)) is det.
%   Copy has no attributes, and Goals give it all the constraints of Term, those of
%   other solvers too.

detached(Term, Copy, Goals) :-
    detach(all_goals(constraint_goals), Term, Copy, Goals).

%!  detached_answer(@Term, -Copy, -Goals:list(callable)) is det.
%   The same for a reader, who cannot write a local name that is only ever said to be fresh.

detached_answer(Term, Copy, Goals) :-
    detach(all_goals(answer_goals), Term, Copy, Goals).

answer_goals(Term, Goals) :-
    projection(Term, Shown, Forms0, Waiting),
    (   acyclic_term(Shown)
    ->  maplist(arg(3), Forms0, Links),
        term_atoms(Shown-Links, Atoms),
        set_assoc(Atoms, Seen),
        maplist(hide_local_names(Seen), Forms0, Forms)
    ;   Forms = Forms0
    ),
    forms_goals(Forms, Waiting, Goals).

hide_local_names(Seen, form(Root, Kind, Links, Fresh0), form(Root, Kind, Links, Fresh)) :-
    exclude(unseen_local_name(Seen), Fresh0, Fresh).

unseen_local_name(Seen, Name) :-
    generated_name(Name, _, local),
    \+ get_assoc(Name, Seen, _).

%!  detached_solved_form(@Term, -Copy, -Goals:list(callable)) is det.
%   The same for freshness and known permutations alone. Goals have no variable
%   that Copy has not.

detached_solved_form(Term, Copy, Goals) :-
    detach(solved_goals, Term, Copy, Goals).

detach(Describe, Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    (   Variables == []
    ->  copy_term(Term, Copy),
        Goals = []
    ;   findall(Plain-Found, call(Describe, Term, Variables, Plain, Found), [Copy-Goals])
    ).

all_goals(Describe, Term, Variables, Copy, Goals) :-
    call(Describe, Term, Own0),
    maplist(drop_attributes(nominal_attribute), Variables),
    copy_term(Term-Own0, Copy-Own, Foreign),
    append(Own, Foreign, Goals).

solved_goals(Term, Variables, Copy, Goals) :-
    maplist(drop_attributes(is_unsolved), Variables),
    constraint_goals(Term, Own),
    copy_term_nat(Term-Own, Copy-Goals).

is_unsolved(Module) :-
    \+ memberchk(Module, [nominal_contexts, nominal_freshness, nominal_links]).

drop_attributes(Unwanted, Variable) :-
    get_attrs(Variable, Attributes),
    drop_attributes(Attributes, Unwanted, Variable).

drop_attributes([], _, _).
drop_attributes(att(Module, _, Rest), Unwanted, Variable) :-
    drop_attributes(Rest, Unwanted, Variable),
    (   call(Unwanted, Module)
    ->  del_attr(Variable, Module)
    ;   true
    ).
