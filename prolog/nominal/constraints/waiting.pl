:- module(nominal_waiting,
          [ must_be_name/1,
            only_name/1,
            must_stay_term/1,
            is_name_variable/1,
            wait/3,
            wait/4,
            live_waits/2,
            waiting_goals/2
          ]).
:- use_module('../base/core', [variable_binders/2]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(library(apply), [include/3, maplist/2, maplist/3]).
:- autoload(library(error), [type_error/2]).

:- meta_predicate
    wait(+, 0, +),
    wait(+, 0, +, -).

/** <module> Name variables, and goals that wait

The attribute is waiting(Kind, Waits). Kind is `name` for a variable that has
stood in a name's place, `quiet_name` for one that the library made to stand for
a name, else `term`. Each of Waits is wait(Done, Wake, Goal),
shared by all the variables that it waits for. The first of them to be bound,
even to another variable, binds Done and calls Wake, which may wait again. Goal
is the same constraint as the user would write it.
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
    variable_binders(Term, Binders),
    (   Binders == []
    ->  true
    ;   maplist(must_be_name, Binders)
    ).

%!  only_name(?Term) is semidet.
%   As must_be_name/1, but anything else fails: the user broke no rule.

only_name(Term) :-
    (   var(Term)
    ->  state(Term, _, Waits),
        put_attr(Term, nominal_waiting, waiting(quiet_name, Waits))
    ;   atom(Term)
    ).

%!  is_name_variable(@Term) is semidet.

is_name_variable(Term) :-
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
    ;   Kind == quiet_name
    ->  only_name(Value)
    ;   true
    ),
    wake(Waits).

wake([]).
wake([wait(Done, Wake, _)|Waits]) :-
    (   var(Done)
    ->  Done = true,
        call(Wake)
    ;   true
    ),
    wake(Waits).

%!  live_waits(@Variable, -Waits:list) is det.
%   The wait/3 records of Variable that are not done.

live_waits(Variable, Waits) :-
    state(Variable, _, All),
    include(is_live, All, Waits).

is_live(wait(Done, _, _)) :-
    var(Done).

%!  waiting_goals(@Variable, -Goals:list(callable)) is det.

waiting_goals(Variable, Goals) :-
    live_waits(Variable, Waits),
    maplist(arg(3), Waits, Goals).

attribute_goals(Variable) -->
    residual_goals(Variable).
