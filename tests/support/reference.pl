:- module(reference,
          [ reference_solution/3,       % +Term, +Goals, -Solution
            same_solutions/2,           % +Solution1, +Solution2
            reference_entails/2,        % +Goals, +Goal
            solution_instance/3,        % +Solution, :Value, -Ground
            has_unknown_binder/1,       % @Term
            reference_permute/3,        % +Swaps, +Term, -Permuted
            reference_subst/4           % +Old, +New, +Term, -Result
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(terms)).
:- use_module(library(nominal), [op(_, _, _)]).

/** <module> Nominal unification as Urban, Pitts and Gabbay define it

The transformations of Figure 3 of "Nominal unification" (Theoretical
Computer Science 323, 2004), with swap lists and eager substitution.  It
is slow and plain, and takes only its operators from the library.

Inside, terms are ground: a variable is the suspension susp(Swaps, Id).
The variable rigid(Id) is never substituted, which turns unification into
matching, or into the judgements of Figure 2.  A solution is
solution(Term, Context), where Context is an ordered set of Name-Id.
*/

:- meta_predicate solution_instance(+, 1, -).

%!  reference_solution(+Term, +Goals:list, -Solution) is semidet.
%
%   Solution is the most general instance of Term under which Goals
%   hold.  `=` counts as `~=`.  Binds nothing.

reference_solution(Term, Goals, solution(Instance, Context)) :-
    suspended(Term-Goals, Suspended-Problem),
    solve(Problem, Suspended, Instance, Context).

%!  same_solutions(+Solution1, +Solution2) is semidet.
%
%   The two solutions have the same ground instances.

same_solutions(Solution1, Solution2) :-
    more_general(Solution1, Solution2),
    more_general(Solution2, Solution1).

more_general(solution(General, Needed), solution(Specific, Known)) :-
    findall(Name # susp([], Id), member(Name-Id, Needed), Freshness),
    rigid(Specific, Rigid),
    follows_from(Known, [General ~= Rigid|Freshness]).

%!  reference_entails(+Goals:list, +Goal) is semidet.
%
%   Goals have a solution, and Goal holds in each one.

reference_entails(Goals, Goal) :-
    reference_solution(Goal, Goals, solution(Instance, Known)),
    rigid(Instance, Rigid),
    follows_from(Known, [Rigid]).

follows_from(Known, Problem) :-
    solve(Problem, [], _, Needed),
    forall(member(Name-rigid(Id), Needed), ord_memberchk(Name-Id, Known)).

%!  solution_instance(+Solution, :Value, -Ground) is det.
%
%   Replace each variable by a term from call(Value, Term).  Freshness
%   is ignored, so Ground is a solution or a near miss.

solution_instance(solution(Term, _), Value, Ground) :-
    ground_variables(Value, Term, Ground).

ground_variables(Value, Term, Ground) :-
    (   sub_term(susp(_, Id), Term)
    ->  call(Value, Replacement),
        substitute(Id, Replacement, Term, Next),
        ground_variables(Value, Next, Ground)
    ;   Ground = Term
    ).

%!  has_unknown_binder(@Term) is semidet.
%
%   Some binder in Term is a variable, which the paper does not allow.

has_unknown_binder(Term) :-
    sub_term(Part, Term),
    nonvar(Part),
    Part = Binder\_,
    var(Binder),
    !.

suspended(Term, Suspended) :-
    copy_term_nat(Term, Suspended),
    term_variables(Suspended, Variables),
    foldl(suspend, Variables, 1, _).

suspend(susp([], Id), Id, Next) :-
    Next is Id+1.

rigid(susp(Swaps, Id), susp(Swaps, rigid(Id))) :- !.
rigid(Term, Rigid) :- compound(Term), !, mapargs(rigid, Term, Rigid).
rigid(Leaf, Leaf).

% Equations go first; what they leave is a list of freshness problems.
solve(Problem, Term, Instance, Context) :-
    equations(Problem, Term-[], Instance-Freshness),
    foldl(fresh, Freshness, Pairs, []),
    sort(Pairs, Context).

equations([], State, State).
equations([Goal|Goals], Term-Freshness, State) :-
    step(Goal, Step),
    (   Step = replace(New)
    ->  append(New, Goals, Rest),
        equations(Rest, Term-Freshness, State)
    ;   Step = postpone
    ->  equations(Goals, Term-[Goal|Freshness], State)
    ;   Step = bind(Id, Value),
        substitute(Id, Value, Goals-(Term-Freshness), Rest-Next),
        equations(Rest, Next, State)
    ).

step(_ # _, postpone).
step(S = T, replace([S ~= T])).
step(S ~= T, Step) :- equation(S, T, Step).
step(swap_names(A, B, T, S), replace([permute_names([A-B], T, S)])).
step(permute_names(Swaps, T, S), replace([S ~= Permuted])) :-
    reference_permute(Swaps, T, Permuted).

equation(susp(P, Id), susp(Q, Id), replace(Freshness)) :-
    !,
    findall(Name # susp([], Id), disagreement(P, Q, Name), Freshness).
equation(S, T, bind(Id, Value)) :-
    (   S = susp(Swaps, Id), Id \= rigid(_)
    ->  Other = T
    ;   T = susp(Swaps, Id), Id \= rigid(_)
    ->  Other = S
    ),
    !,
    \+ sub_term(susp(_, Id), Other),
    reverse(Swaps, Inverse),
    reference_permute(Inverse, Other, Value).
equation(A\S, B\T, replace(Goals)) :-
    !,
    (   A == B
    ->  Goals = [S ~= T]
    ;   Goals = [swap_names(A, B, T, S), A # T]
    ).
equation(S, T, replace(Goals)) :-
    compound(S),
    !,
    S \= susp(_, _),
    compound(T),
    compound_name_arguments(S, Functor, Ss),
    compound_name_arguments(T, Functor, Ts),
    maplist(pair_equation, Ss, Ts, Goals).
equation(Leaf, Leaf, replace([])).

pair_equation(S, T, S ~= T).

disagreement(P, Q, Name) :-
    setof(Moved, (sub_term(Moved, P-Q), atom(Moved)), Names),
    member(Name, Names),
    reference_permute(P, Name, Image),
    \+ reference_permute(Q, Name, Image).

fresh(Name # Term) -->
    fresh(Name, Term).

fresh(Name, susp(Swaps, Id)) -->
    !,
    { foldl(swap, Swaps, Name, Preimage) },
    [Preimage-Id].
fresh(Name, Name\_) --> !.
fresh(Name, Term) -->
    { compound(Term), !, compound_name_arguments(Term, _, Arguments) },
    foldl(fresh(Name), Arguments).
fresh(Name, Leaf) -->
    { Name \== Leaf }.

substitute(Id, Value, susp(Swaps, Other), Result) :-
    !,
    (   Id == Other
    ->  reference_permute(Swaps, Value, Result)
    ;   Result = susp(Swaps, Other)
    ).
substitute(Id, Value, Term, Result) :-
    compound(Term),
    !,
    mapargs(substitute(Id, Value), Term, Result).
substitute(_, _, Leaf, Leaf).

%!  reference_permute(+Swaps:list(pair), +Term, -Permuted) is det.
%
%   Apply Swaps, the last one first.  Prolog variables stay as they are.

reference_permute(Swaps, Term, Permuted) :-
    (   ( Swaps == [] ; var(Term) )
    ->  Permuted = Term
    ;   Term = susp(Earlier, Id)
    ->  append(Swaps, Earlier, All),
        Permuted = susp(All, Id)
    ;   compound(Term)
    ->  mapargs(reference_permute(Swaps), Term, Permuted)
    ;   reverse(Swaps, InOrder),
        foldl(swap, InOrder, Term, Permuted)
    ).

swap(A-B, Leaf, Image) :-
    (   Leaf == A
    ->  Image = B
    ;   Leaf == B
    ->  Image = A
    ;   Image = Leaf
    ).

%!  reference_subst(+Old, +New, +Term, -Result) is det.
%
%   Capture-avoiding substitution on ground terms, outermost first: every
%   binder is renamed on the way down, so none hides Old or captures New.

reference_subst(Old, New, Term, Result) :-
    (   solve([Old ~= Term], [], _, _)
    ->  Result = New
    ;   Term = Name\Body
    ->  gensym(renamed, Unused),
        reference_permute([Name-Unused], Body, Renamed),
        Result = Unused\Substituted,
        reference_subst(Old, New, Renamed, Substituted)
    ;   compound(Term)
    ->  mapargs(reference_subst(Old, New), Term, Result)
    ;   Result = Term
    ).
