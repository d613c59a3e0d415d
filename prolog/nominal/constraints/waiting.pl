:- module(nominal_waiting,
          [ must_be_name/1,
            only_name/1,
            only_name/2,
            must_stay_term/1,
            is_name_variable/1,
            name_kind/2,
            wait/3,
            wait/4,
            wake/1,
            keeps_apart/1,
            live_waits/2,
            spelled_waits/2,
            waiting_goals/2
          ]).
:- use_module('../base/core', [variable_binders/2]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- autoload(library(error), [type_error/2]).

:- meta_predicate
    wait(+, 0, +),
    wait(+, 0, +, -).

/** <module> Name variables, and goals that wait

The attribute is waiting(Kind, Waits). Kind is `name` for a variable that has
stood in a name's place, `quiet_name` for one that the library made to stand for
a name, `clause_name` for such a one while its equivariant clause runs, else `term`.
Each of Waits is wait(Done, Wake, Goal), shared by all the variables that it waits
for. The first of them to be bound, even to another variable, binds Done and calls
Wake, which may wait again. Goal is the same constraint as the user would write it.
*/

%!  must_be_name(?Name) is det.
%   Name is a name, or a variable that can only ever be bound to one.
%
%   @error type_error(name, Name), now or at that binding.

must_be_name(Name) :-
    (   atom(Name)
    ->  true
    ;   nonvar(Name)
    ->  type_error(name, Name)
    ;   is_name_variable(Name)
    ->  true
    ;   state(Name, _, Waits),
        put_attr(Name, nominal_waiting, waiting(name, Waits))
    ).

%!  must_stay_term(?Term) is det.
%   Term is acyclic and has names as binders, now and after any later binding.

must_stay_term(Term) :-
    (   compound(Term),
        variable_binders(Term, Binders),
        Binders \== []
    ->  maplist(must_be_name, Binders)
    ;   true
    ).

%!  only_name(?Term) is semidet.
%!  only_name(+Kind:oneof([quiet_name,clause_name]), ?Term) is semidet.
%   As must_be_name/1, but anything else fails: the user broke no rule.

only_name(Term) :-
    only_name(quiet_name, Term).

only_name(Kind, Term) :-
    (   var(Term)
    ->  state(Term, _, Waits),
        put_attr(Term, nominal_waiting, waiting(Kind, Waits))
    ;   atom(Term)
    ).

%!  is_name_variable(@Term) is semidet.
%!  name_kind(@Term, -Kind:atom) is semidet.

is_name_variable(Term) :-
    name_kind(Term, _).

name_kind(Term, Kind) :-
    get_attr(Term, nominal_waiting, waiting(Kind, _)),
    Kind \== term.

state(Variable, Kind, Waits) :-
    (   get_attr(Variable, nominal_waiting, State)
    ->  State = waiting(Kind, Waits)
    ;   Kind = term,
        Waits = []
    ).

%!  wait(+Variables:list(var), :Wake, +Goal:callable) is det.
%!  wait(+Variables:list(var), :Wake, +Goal:callable, -Done) is det.
%   Call Wake once, when one of Variables is bound, unless Done is bound first.

wait(Variables, Wake, Goal) :-
    wait(Variables, Wake, Goal, _).

wait(Variables, Wake, Goal, Done) :-
    attach(Variables, wait(Done, Wake, Goal)).

attach([], _).
attach([Variable|Variables], Wait) :-
    state(Variable, Kind, Waits0),
    drop_done(Waits0, Waits),
    put_attr(Variable, nominal_waiting, waiting(Kind, [Wait|Waits])),
    attach(Variables, Wait).

% A goal that waits again finds its old self in front.
drop_done(Waits0, Waits) :-
    (   Waits0 = [wait(Done, _, _)|Waits1],
        nonvar(Done)
    ->  drop_done(Waits1, Waits)
    ;   Waits = Waits0
    ).

attr_unify_hook(waiting(Kind, Waits), Value) :-
    (   Kind == name
    ->  must_be_name(Value)
    ;   Kind == term
    ->  true
    ;   only_name(Kind, Value)
    ),
    wake(Waits).

%!  wake(+Waits:list) is semidet.
%   A goal may be woken early: it then waits again.

wake([]).
wake([wait(Done, Wake, _)|Waits]) :-
    (   var(Done)
    ->  Done = true,
        call(Wake)
    ;   true
    ),
    wake(Waits).

%!  live_waits(@Variable, -Waits:list) is det.
%!  spelled_waits(@Variable, -Waits:list) is det.
%   The wait/3 records of Variable that are not done. For a row (rows.pl), spelled_waits/2
%   has a record for each pair with Variable, which nothing can withdraw.

live_waits(Variable, Waits) :-
    state(Variable, _, All),
    include(is_live, All, Waits).

spelled_waits(Variable, Waits) :-
    live_waits(Variable, Stored),
    (   memberchk(wait(_, _, row(_)), Stored)
    ->  foldl(spelled_out(Variable), Stored, Waits, [])
    ;   Waits = Stored
    ).

spelled_out(Variable, wait(_, _, row(Row))) --> !, row_pairs(Row, Variable, []).
spelled_out(_, Wait) --> [Wait].

row_pairs([], _, _) --> [].
row_pairs([Name-Use|Row], Variable, Used) -->
    (   { Name == Variable }
    ->  foldl(apart(Name), Used)
    ;   []
    ),
    (   { Use \== used }
    ->  row_pairs(Row, Variable, Used)
    ;   { Name == Variable }
    ->  foldl(later_apart(Name), Row)
    ;   row_pairs(Row, Variable, [Name|Used])
    ).

later_apart(Name, Later-_) --> apart(Later, Name).

apart(Later, Earlier) --> [wait(_, true, nominal:'#'(Later, Earlier))].

is_live(wait(Done, _, _)) :-
    var(Done).

%!  keeps_apart(+Wait) is semidet.
%   Wait says only that some variables are fresh for others.

keeps_apart(wait(_, _, Goal)) :-
    ( Goal = _:'#'(_, Other) -> var(Other) ; Goal = row(_) ).

%!  waiting_goals(@Variable, -Goals:list(callable)) is det.

waiting_goals(Variable, Goals) :-
    spelled_waits(Variable, Waits),
    maplist(arg(3), Waits, Goals).

attribute_goals(Variable) -->
    residual_goals(Variable).
