:- module(nominal_locality_names,
          [ nu_marks/3,
            marked_arguments/4,
            local/2,
            without_listed/3,
            lists_only_occurring/1
          ]).
:- use_module('../base/operators').
:- use_module('../constraints/solved_form', [component/3, root_name/3]).
:- use_module('../base/core', [name_absent/4, term_marks/2, term_marks/4]).
:- use_module('../constraints/freshness', [fresh/2]).
:- use_module('../constraints/waiting', [is_name_variable/1, must_be_name/1, must_stay_term/1,
                                         wait/3, waiting_goals/2]).
:- use_module(library(apply), [exclude/3, maplist/2, maplist/3, maplist/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(ordsets), [ord_memberchk/2]).

/** <module> One name in a term with nu/2

The walks leave a note on each subterm (marks.pl), and so enter a shared one once.
*/

%!  nu_marks(?Term, -Mark, -Lists:list(list)) is det.
%   Lists are the first arguments of the nu/2 terms in Term, checked to hold names.

nu_marks(Term, Mark, Lists) :-
    must_stay_term(Term),
    term_marks(Term, Mark, nu, Nus),
    maplist(nu_names, Nus, Lists).

nu_names(nu(Names, _), Names) :-
    must_be(list, Names),
    maplist(must_be_name, Names).

%!  marked_arguments(+Compound, +Mark, -Arguments:list, -Marks:list) is det.
%   Compound may have been a variable when it was marked.

marked_arguments(Compound, mark(_, Known), Arguments, Marks) :-
    compound_name_arguments(Compound, _, Arguments),
    (   Known == []
    ->  nu_marks(Compound, mark(_, Marks), _)
    ;   Marks = Known
    ).

%!  local(?Name, ?Term) is semidet.
%   Name @ Term, for a Term that nu_marks/3 has checked.

local(Name, Term) :-
    (   is_absent(Name, Term)
    ->  true
    ;   term_marks(Term, Mark),
        local(Name, Term, Mark)
    ).

is_absent(Name, Term) :-
    atom(Name),
    name_absent(Name, Term, [], []).

local(Name, Term, Mark) :-
    (   Mark = mark(Note, _),
        var(Note)
    ->  Note = seen,
        local_in_new(Name, Term, Mark)
    ;   true
    ).

local_in_new(Name, Term, _), ( atomic(Term) ; is_name_variable(Term) ) =>
    fresh(Name, Term).
local_in_new(Name, Term, _), var(Term) =>
    (   known_local(Name, Term)
    ->  true
    ;   wait_local(Term, Name, Term)
    ).
local_in_new(Name, Term, Mark), hides(Term, Hidden) =>
    marked_arguments(Term, Mark, [_, Body], [_, BodyMark]),
    maplist(must_be_name, Hidden),
    (   member(Other, Hidden),
        Other == Name
    ->  true
    ;   ( Hidden == [] ; ground(Name-Hidden) )
    ->  local(Name, Body, BodyMark)
    ;   is_absent(Name, Body)
    ->  true
    ;   wait_local(Hidden, Name, Term)
    ).
local_in_new(Name, Term, Mark) =>
    marked_arguments(Term, Mark, Arguments, Marks),
    maplist(local(Name), Arguments, Marks).

hides(Binder\_, [Binder]).
hides(nu(Names, _), Names).

wait_local(Open, Name, Term) :-
    term_variables(Name-Open, Variables),
    Goal = nominal_locality:nu_local(Name, Term),
    wait(Variables, Goal, Goal).

% Implied by a freshness or locality constraint on a variable linked to this one.
known_local(Name, Variable) :-
    atom(Name),
    attvar(Variable),
    component(Variable, Members, Fresh),
    (   ord_memberchk(Name, Fresh)
    ;   member(Member-Map, Members),
        waiting_goals(Member, Goals),
        member(nominal_locality:nu_local(Known, Subject), Goals),
        Subject == Member,
        atom(Known),
        root_name(Map, Known, Name)
    ),
    !.

%!  lists_only_occurring(@Term) is semidet.
%   Each nu/2 in Term lists some names, and all are known to be free in its body. So it
%   does not matter to the other constraints whether they read it as data.

lists_only_occurring(Term) :-
    term_marks(Term, _, nu, Nus),
    \+ memberchk(nu([], _), Nus),
    forall(( member(nu(Names, Body), Nus), member(Name, Names) ),
           ( atom(Name), \+ name_absent(Name, Body, _, _) )).

%!  without_listed(+Which, @Term, -Pruned) is det.
%   Take `all` names out of the lists of nu/2, or only(Name) where it is not bound.
%   If that Name is fresh for Pruned, the two terms are equal.

without_listed(Which, Term, Pruned) :-
    term_marks(Term, Mark),
    prune(Which, Term, Mark, Pruned).

prune(Which, Term, Mark, Pruned) :-
    (   \+ compound(Term)
    ->  Pruned = Term
    ;   Mark = mark(Note, Marks),
        (   nonvar(Note)
        ->  true
        ;   prune_compound(Term, Which, Marks, New),
            Note = pruned(New)
        ),
        Note = pruned(Pruned)
    ).

prune_compound(Binder\Body, only(Name), _, Pruned), ( var(Binder) ; Binder == Name ) =>
    Pruned = Binder\Body.
prune_compound(nu(Names, Body), Which, [_, Mark], Pruned) =>
    prune(Which, Body, Mark, PrunedBody),
    (   Which = only(Name),
        exclude(==(Name), Names, [Other|Others])
    ->  Pruned = nu([Other|Others], PrunedBody)
    ;   Pruned = PrunedBody
    ).
prune_compound(Term, Which, Marks, Pruned) =>
    compound_name_arguments(Term, Functor, Arguments),
    maplist(prune(Which), Arguments, Marks, PrunedArguments),
    compound_name_arguments(Pruned, Functor, PrunedArguments).
