:- module(nominal_check_outcomes,
          [ limited/3,                  % :Goal, +Inferences, -Outcome
            each_limited/3,             % :Goal, +Inferences, -Outcome
            ball_outcome/2,             % +Ball, -Outcome
            certain_outcome/3,          % :Goal, +Inferences, -Outcome
            certainly/2                 % :Goal, :Doubt
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module('../../nominal', [new_name/1]).
:- use_module('../constraints/waiting', [waiting_goals/2]).
:- autoload('../equivariant', [label_names/1]).

/** <module> Run a goal of the user's, which may loop, throw or leave goals waiting
*/

:- meta_predicate
    limited(0, +, -),
    each_limited(0, +, -),
    certain_outcome(0, +, -),
    certainly(0, 0).

%!  limited(:Goal, +Inferences:positive_integer, -Outcome) is det.
%!  each_limited(:Goal, +Inferences:positive_integer, -Outcome) is nondet.
%
%   Call Goal, once or for each solution. Outcome is `true`, `unknown` if it
%   took more than Inferences, the error that it raised, thrown(Ball) for another
%   ball, or for limited/3 `false`. A call of an undefined predicate is no
%   outcome: it ends the run.

limited(Goal, Inferences, Outcome) :-
    (   each_limited(Goal, Inferences, Outcome0)
    ->  Outcome = Outcome0
    ;   Outcome = false
    ).

each_limited(Goal, Inferences, Outcome) :-
    catch(call_with_inference_limit(Goal, Inferences, Result), Ball, Result = thrown(Ball)),
    (   Result == inference_limit_exceeded
    ->  Outcome = unknown
    ;   Result = thrown(Ball)
    ->  ball_outcome(Ball, Outcome)
    ;   Outcome = true
    ).

%!  ball_outcome(+Ball, -Outcome) is det.

ball_outcome(error(existence_error(procedure, Name), _), _) =>
    throw(error(existence_error(procedure, Name), _)).
ball_outcome(Ball, _), memberchk(Ball, [nominal_time_up, '$aborted', unwind(_)]) =>
    throw(Ball).
ball_outcome(error(Formal, Context), Outcome) => Outcome = error(Formal, Context).
ball_outcome(Ball, Outcome) => Outcome = thrown(Ball).

:- multifile user:exception/3.

% A limit that struck while a file is autoloaded would leave it half loaded for good. So
% a lane leaves that to another engine, which has no limit.
user:exception(undefined_predicate, Indicator, retry) :-
    nb_current(nominal_lane, _),
    strip_module(user:Indicator, Module, Name/Arity),
    functor(Head, Name, Arity),
    setup_call_cleanup(engine_create(done, predicate_property(Module:Head, defined), Engine),
                       engine_next(Engine, _),
                       engine_destroy(Engine)),
    current_predicate(Module:Name/Arity).

%!  certain_outcome(:Goal, +Inferences:positive_integer, -Outcome) is det.
%
%   As limited/3, binding nothing. Outcome is `doubtful` if every solution
%   rests on constraints that may have no solution themselves.

certain_outcome(Goal, Inferences, Outcome) :-
    Failure = outcome(false),
    limited(\+ \+ certainly(Goal, nb_setarg(1, Failure, doubtful)), Inferences, Outcome0),
    (   Outcome0 == false
    ->  arg(1, Failure, Outcome)
    ;   Outcome = Outcome0
    ).

%!  certainly(:Goal, :Doubt) is nondet.
%
%   The solutions of Goal whose constraints can be met. Calls Doubt and fails
%   for one of which that is not known.

certainly(Goal, Doubt) :-
    call_residue_vars(Goal, Variables),
    (   maplist(waits_only_for([]), Variables)
    ->  true
    ;   label_names(Variables),
        term_attvars(Variables, Left),
        (   can_be_met(Left)
        ->  true
        ;   call(Doubt),
            fail
        )
    ).

% Labelling has decided the goals about names. For the others, try one solution.
can_be_met(Variables) :-
    maplist(waits_only_for([#(_, _), permute_names(_, _, _), swap_names(_, _, _, _)]), Variables).
can_be_met(Variables) :-
    maplist(waits_only_for([_]), Variables),
    ( Order = Variables ; reverse(Variables, Order) ),
    catch(maplist(name_if_open, Order), error(_, _), fail).

name_if_open(Term) :-
    ( var(Term) -> new_name(Term) ; true ).

waits_only_for(Patterns, Variable) :-
    get_attrs(Variable, Attributes),
    known_attributes(Attributes),
    waiting_goals(Variable, Goals),
    \+ ( member(Qualified, Goals),
         strip_module(Qualified, _, Goal),
         \+ memberchk(Goal, Patterns)
       ).

known_attributes([]).
known_attributes(att(Module, _, Attributes)) :-
    ( Module == dif -> true ; sub_atom(Module, 0, _, _, nominal_) ),
    known_attributes(Attributes).
