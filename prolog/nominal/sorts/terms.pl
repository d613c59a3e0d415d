:- module(nominal_sorts_terms,
          [ label_variable/2,           % +Variable, +Label
            share_subterm/1,            % +Equation
            variable_sort/2,            % +Variable, -Sort
            term//3,                    % +Term, ?Sort, +Context
            terms//3,                   % +Terms, +Sorts, +Context
            settle/3                    % +Obligations, -Complete, -Names
          ]).
:- use_module(library(apply)).
:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [append/3, member/2, same_length/2]).
:- use_module(context).
:- use_module(errors).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(signature).

/** <module> Check terms against sorts

Sorts flow from the outside in, so two sorts may share a constructor. What
cannot be checked yet becomes an obligation for settle/3:

  - equation(Left, Right, Context)
  - waiting(Term, Sort, Context): Sort was unknown
  - name(Term, Sort, Context): Sort must be a name sort
  - names(Term, Sort, Context): or a list of one
  - number(Term, Sort, Context): Sort must be numeric
  - unchecked(Term): no sort says what Term holds
  - those of context.pl, for atoms

The terms are private copies. Their variables have the attribute
variable(Sort, Label), or shared(Term, Checked) if they stand for a shared
subterm, with Sort-Region for each sort that it has been checked against. Those in
an unchecked term also get the attribute nominal_sorts_unchecked.
*/

%!  label_variable(+Variable, +Label) is det.
%
%   Errors show Variable as Label, unless it has a label already.

label_variable(Variable, Label) :-
    (   var(Variable),
        \+ attvar(Variable)
    ->  put_attr(Variable, nominal_sorts_terms, variable(_, Label))
    ;   true
    ).

%!  share_subterm(+Equation) is det.
%
%   Equation is `Variable = Term`: check Term, once, where Variable occurs.

share_subterm(Variable = Term) :-
    put_attr(Variable, nominal_sorts_terms, shared(Term, [])).

%!  variable_sort(+Variable, -Sort) is det.

variable_sort(Variable, Sort) :-
    label_variable(Variable, '$VAR'('_')),
    get_attr(Variable, nominal_sorts_terms, variable(Sort, _)).

%!  terms(+Terms:list, +Sorts:list, +Context)// is det.
%!  term(+Term, ?Sort, +Context)// is det.
%
%   Term has Sort if the obligations in the list are met.

terms(Terms, Sorts, Context) -->
    parts(Terms, Sorts, Context, none).

term(Term, Sort, Context) -->
    parts([Term], [Sort], Context, none).

% What remains to check is kept in a term, since terms may be very deep. Small
% arguments go before a large one, so that it stays short however a term nests.
parts([], [], _, Later0) -->
    (   { Later0 = later(Terms, Sorts, Context, Later) }
    ->  parts(Terms, Sorts, Context, Later)
    ;   []
    ).
parts([Term|Terms], [Sort|Sorts], Context, Later) -->
    { Terms \== [], compound(Term), \+ is_small(Term), is_small(Terms) },
    !,
    parts(Terms, Sorts, Context, later([Term], [Sort], Context, Later)).
parts([Term|Terms], [Sort|Sorts], Context, Later) -->
    outermost(Term, Sort, Context, Inside),
    (   { Inside = parts(Parts, PartSorts, PartContext) }
    ->  (   { Terms == [] }
        ->  parts(Parts, PartSorts, PartContext, Later)
        ;   parts(Parts, PartSorts, PartContext, later(Terms, Sorts, Context, Later))
        )
    ;   parts(Terms, Sorts, Context, Later)
    ).

is_small(Term) :-
    '$term_size'(Term, 200, _).

% Check the outermost symbol. Inside is parts(Terms, Sorts, Context) or `none`.
outermost(Term, Sort, _, none) -->
    { Sort == any },
    !,
    [unchecked(Term)].
outermost(Term, Sort, Context, Inside) -->
    { var(Term) },
    !,
    variable(Term, Sort, Context, Inside).
outermost('$at'(Where, Term), Sort, Context0, parts([Term], [Sort], Context)) -->
    !,
    { context_at(Where, Context0, Context) }.
outermost('$sort'(Term, Written), Sort, Context, parts([Term], [Found], Context)) -->
    !,
    { module_of(Context, Module),
      copy_term_nat(Written, Plain),
      resolve_sort(Module, Plain, Found)
    },
    agree(Term, Sort, Found, Context).
outermost(Term, Sort, Context, parts([Term], [Unfolded], Context)) -->
    { nonvar(Sort), Sort = binders(NameSort, BodySort) },
    !,
    { Term = \(_, _) -> Unfolded = abs(NameSort, Sort) ; Unfolded = BodySort }.
outermost(\(Name, Body), Sort, Context0, Inside) -->
    { Sort = abs(NameSort, BodySort) },
    !,
    (   { nonvar(NameSort), NameSort = name(_) }
    ->  []
    ;   [name(Name, NameSort, Context0)]
    ),
    (   { is_name(Name, Context0) }
    ->  under_binder(Name, NameSort, Context0, Context),
        { Inside = parts([Body], [BodySort], Context) }
    ;   { Inside = parts([Name, Body], [NameSort, BodySort], Context0) }
    ).
outermost(Term, Sort, Context, none) -->
    { atom(Term),
      (   binder_sort(Term, Context, _)
      ->  true
      ;   nonvar(Sort),
          free_atom_fits(Sort, Term, Context)
      )
    },
    !,
    atom_use(Term, Sort, Context).
outermost(Term, Sort, Context, none) -->
    { var(Sort) },
    !,
    [waiting(Term, Sort, Context)].
outermost(Term, Sort, Context, parts(Arguments, Sorts, Context)) -->
    { Sort = data(_, _),
      argument_sorts(Sort, Term, Context, Sorts)
    },
    !,
    { Term =.. [_|Arguments] }.
outermost(Term, leaf(Type), _, none) -->
    { is_of_type(Type, Term) },
    !.
outermost(Term, leaf(Type), Context, parts(Arguments, Sorts, Context)) -->
    { module_of(Context, Module),
      leaf_constructor(Module, Term, leaf(Type), Sorts)
    },
    !,
    { Term =.. [_|Arguments] }.
outermost(Term, Sort, Context, _) -->
    { apparent_sort(Term, Context, Found),
      mismatch(Term, Sort, Found, Context)
    }.

is_name(Term, Context) :-
    atom(Term),
    module_of(Context, Module),
    \+ is_constant(Module, Term).

free_atom_fits(name(_), Atom, Context) :- is_name(Atom, Context).
free_atom_fits(leaf(atom), _, _).
free_atom_fits(data(Key, Parameters), Atom, Context) :-
    argument_sorts(data(Key, Parameters), Atom, Context, []).

% The sorts of a shared subterm are unified where they can be, since each
% visit may bring new variables.
variable(Variable, Sort, Context, Inside) -->
    (   { get_attr(Variable, nominal_sorts_terms, shared(Term, Checked)) }
    ->  (   { member(Seen-Region, Checked), unify_with_occurs_check(Seen, Sort) }
        ->  { Inside = none }
        ;   { shared_context(Context, Region, Own),
              put_attr(Variable, nominal_sorts_terms, shared(Term, [Sort-Region|Checked])),
              Inside = parts([Term], [Sort], Own)
            }
        ),
        [inside(Region, Context)]
    ;   { variable_sort(Variable, Found), Inside = none },
        agree(Variable, Sort, Found, Context)
    ).

argument_sorts(data(Key, Parameters), Term, Context, Sorts) :-
    \+ is_dict(Term),
    functor(Term, Name, Arity, Type),
    ( Arity > 0 -> true ; Type \== compound ),
    cached(Context, key(Name, Arity, Key), declared_sorts(Key, Parameters, Name, Arity),
           General-Sorts),
    unify_with_occurs_check(General, Parameters).

declared_sorts(Key, Parameters, Name, Arity, General-Sorts) :-
    functor(Skeleton, Name, Arity),
    same_length(Parameters, General),
    constructor_sorts(data(Key, General), Skeleton, Sorts).

agree(Term, Expected, Found, Context) -->
    (   same_sort(Expected, Found)
    ->  []
    ;   { Found == leaf(atom), Expected = name(_), is_local_name(Term) }
    ->  { mismatch(Term, Found, Expected, Context) }    % the label is what is wrong
    ;   { mismatch(Term, Expected, Found, Context) }
    ).

is_local_name(Term) :-
    get_attr(Term, nominal_sorts_terms, variable(_, Label)),
    atom(Label).

same_sort(A, B) -->
    (   { unify_with_occurs_check(A, B) }
    ->  []
    ;   { nonvar(A), nonvar(B) },
        similar_sort(A, B)
    ).

similar_sort(any, _) --> [unchecked([])].
similar_sort(_, any) --> [unchecked([])].
similar_sort(abs(A, B), abs(C, D)) --> same_sort(A, C), same_sort(B, D).
similar_sort(binders(A, B), Other) --> !, instance_of_binders(Other, A, B).
similar_sort(Other, binders(A, B)) --> instance_of_binders(Other, A, B).
similar_sort(data(Key, As), data(Key, Bs)) --> foldl(same_sort, As, Bs).
similar_sort(leaf(A), leaf(B)) --> { subtype(A, B) ; subtype(B, A) }.

% The number of binders is not checked.
instance_of_binders(Sort, NameSort, BodySort) -->
    (   { Sort = binders(Own, Body) }
    ->  same_sort(Own, NameSort),
        same_sort(Body, BodySort)
    ;   { Sort = abs(Own, Body) }
    ->  same_sort(Own, NameSort),
        (   { var(Body) }
        ->  same_sort(Body, BodySort)
        ;   instance_of_binders(Body, NameSort, BodySort)
        )
    ;   same_sort(Sort, BodySort)
    ).

subtype(nonneg, integer).
subtype(nonneg, number).
subtype(integer, number).
subtype(float, number).

%   candidates(+Term, +Context, -Sorts) is det.
%
%   The sorts that Term may have, judged by its outermost symbol.

candidates(Term, Context, Sorts) :-
    module_of(Context, Module),
    constructor_candidates(Module, Term, Constructed),
    (   Term = \(_, _)
    ->  Sorts = [abs(_, _)]
    ;   member(Type, [integer, float, number, string]),
        is_of_type(Type, Term)
    ->  append(Constructed, [leaf(Type)], Sorts)
    ;   Sorts = Constructed
    ).

apparent_sort(Term, Context, Found) :-
    (   candidates(Term, Context, [Found|_])
    ->  ignore(attempt(Term, Found, Context))
    ;   is_name(Term, Context)
    ->  Found = leaf(atom)
    ;   Found = parameter(none)
    ).

% A mismatch inside the attempt is not described, so attempts do not nest.
attempt(Term, Sort, Context0) :-
    \+ attempting(Context0),
    context_at('$attempt', Context0, Context),
    catch(( phrase(term(Term, Sort, Context), Obligations),
            phrase(resolve_waiting(Obligations), _)
          ),
          error(type_error(_, _), _),
          fail).

%!  settle(+Obligations:list, -Complete:boolean, -Names:list(pair)) is det.
%
%   Meet the Obligations or raise a sort error. Complete is `false` if
%   something was left unchecked, so that inferred sorts are no guarantee.
%   Names pairs the atoms that are free names with their sorts.

settle(Obligations0, Complete, Names) :-
    partition(is_equation, Obligations0, Equations, Others),
    include(is_unchecked, Others, Unchecked),
    term_variables(Unchecked, Variables),
    maplist(mark_unchecked, Variables),
    phrase(foldl(equation, Equations), Obligations1, Others),
    phrase(resolve_waiting(Obligations1), Obligations),
    settle_atoms(Obligations, Names),
    maplist(final_check, Obligations),
    (   ( memberchk(unchecked(_), Obligations)
        ; memberchk(waiting(_, _, _), Obligations)
        )
    ->  Complete = false
    ;   Complete = true
    ).

is_equation(equation(_, _, _)).

is_unchecked(unchecked(_)).

% Every variable needs its own attribute first, or it would never get a label.
mark_unchecked(Variable) :-
    label_variable(Variable, '$VAR'('_')),
    put_attr(Variable, nominal_sorts_unchecked, true).

% An equation does not give a sort to a variable that only unchecked goals
% use, such as the token list of a grammar rule. The variable side goes
% first, so that a mismatch is found in the term.
equation(equation(Left, Right, Context)) -->
    (   { member(Side, [Left, Right]), sortless(Side) }
    ->  [unchecked(Left-Right)]
    ;   { var(Right), nonvar(Left) }
    ->  terms([Right, Left], [Sort, Sort], Context)
    ;   terms([Left, Right], [Sort, Sort], Context)
    ).

sortless(Variable) :-
    get_attr(Variable, nominal_sorts_unchecked, true),
    variable_sort(Variable, Sort),
    var(Sort).

% Use the sorts that are known before inferring any from a constructor.
resolve_waiting(Obligations0) -->
    (   { member(Step, [known, inferred]),
          phrase(resume_all(Obligations0, Step, Progress), Obligations),
          Progress == true
        }
    ->  resolve_waiting(Obligations)
    ;   Obligations0
    ).

resume_all([], _, _) --> [].
resume_all([Obligation|Obligations], Step, Progress) -->
    (   { Obligation = waiting(Term, Sort, Context),
          (   nonvar(Sort)
          ->  true
          ;   Step == inferred,
              infer(Term, Context, Sort)
          )
        }
    ->  { Progress = true },
        term(Term, Sort, Context)
    ;   [Obligation]
    ),
    resume_all(Obligations, Step, Progress).

infer(Term, Context, Sort) :-
    candidates(Term, Context, Candidates),
    (   Candidates = [Sort]
    ->  true
    ;   \+ attempting(Context),
        include(fits(Term, Context), Candidates, Fitting),
        (   Fitting == []
        ->  Candidates = [Sort|_]
        ;   Fitting = [Sort]
        )
    ).

fits(Term, Context, Sort) :-
    \+ \+ attempt(Term, Sort, Context).

final_check(names(Term, Sort, Context)) =>
    (   nonvar(Sort),
        Sort = data(system:list, [Each]),
        may_be_name(_, Each, Context)
    ->  true
    ;   final_check(name(Term, Sort, Context))
    ).
final_check(name(Term, Sort, Context)), \+ may_be_name(Term, Sort, Context) =>
    (   var(Sort)
    ->  apparent_sort(Term, Context, Found)
    ;   Found = Sort
    ),
    mismatch(Term, parameter(name), Found, Context).
final_check(number(Term, Sort, Context)), \+ may_be_number(Sort) =>
    mismatch(Term, leaf(number), Sort, Context).
final_check(_) =>
    true.

may_be_name(Term, Sort, Context) :-
    var(Sort),
    !,
    without_annotations(Term, Plain),
    ( var(Plain) -> true ; is_name(Plain, Context) ).
may_be_name(_, Sort, _) :-
    memberchk(Sort, [name(_), any, parameter(_), leaf(atom)]).

may_be_number(Sort) :-
    \+ \+ ( member(Sort, [any, leaf(number)])
          ; Sort = leaf(Type), subtype(Type, number)
          ).
