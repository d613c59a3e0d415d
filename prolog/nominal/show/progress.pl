:- module(nominal_show_progress,
          [ new_session/2,
            in_session/3,
            remembered/3,
            is_first/1,
            is_under_way/1,
            is_explaining/0,
            attempt/3,
            hush/1,
            resume/1,
            furthest/3
          ]).
:- use_module(library(lists), [append/3, member/2]).

:- meta_predicate
    in_session(+, 0, -),
    remembered(+, 1, -),
    attempt(+, ?, 0).

/** <module> How far a proof has got

The state is in a global variable that backtracking restores, so that a goal inside a
meta-call needs no further argument. It is at(Session, Heard, Count, Depth, Done, Path):

  - Done has node(Goal, Reason, Done1) for each premise that holds so far, the last first.
  - Path has step(Goal, Reason, Done1) for each of the Depth goals under way, the innermost
    first. Done1 are the premises before it.
  - Count is the number of goals in the proof so far, which measures how far it has got.
  - Heard is `false` in a test, whose failure is no failure of the proof.

A session that explains keeps the failure with the greatest Count. It forgets what failed
inside a goal that holds: the fault is elsewhere.
*/

%!  new_session(+Steps:nonneg_or_inf, -Session) is det.
%   A session with a finite number of Steps explains, and throws `nominal_gave_up` after them.

new_session(Steps, session(Cache, Steps, none)) :-
    trie_new(Cache).

%!  in_session(+Session, :Goal, -Done:list) is nondet.

in_session(Session, Goal, Done) :-
    ( nb_current(nominal_show, Outer) -> true ; Outer = [] ),
    b_setval(nominal_show, at(Session, true, 0, 0, [], [])),
    call(Goal),
    b_getval(nominal_show, at(_, _, _, _, Done, _)),
    b_setval(nominal_show, Outer).

%!  remembered(+Key, :Compute, -Value) is det.
%   Value is a copy of what call(Compute, Value) gave the first time in this session.

remembered(Key, Compute, Value) :-
    b_getval(nominal_show, at(session(Cache, _, _), _, _, _, _, _)),
    (   trie_lookup(Cache, Key, Known)
    ->  true
    ;   call(Compute, Known),
        trie_insert(Cache, Key, Known)
    ),
    Value = Known.

%!  is_first(+Key) is semidet.
%   This session has not been asked about Key before.

is_first(Key) :-
    b_getval(nominal_show, at(session(Cache, _, _), _, _, _, _, _)),
    trie_insert(Cache, seen(Key), true).

%!  is_under_way(@Goal) is semidet.

is_under_way(Goal) :-
    b_getval(nominal_show, at(_, _, _, _, _, Path)),
    member(step(Outer, _, _), Path),
    copy_term_nat(Outer, Plain),
    Plain =@= Goal,
    !.

%!  is_explaining is semidet.

is_explaining :-
    b_getval(nominal_show, at(session(_, Steps, _), _, _, _, _, _)),
    Steps \== inf.

%!  hush(-Heard:boolean) is det.
%!  resume(+Heard:boolean) is det.
%   The goals between the two are a test.

hush(Heard) :- exchange_heard(Heard, false).
resume(Heard) :- exchange_heard(_, Heard).

exchange_heard(Old, New) :-
    b_getval(nominal_show, at(Session, Old, Count, Depth, Done, Path)),
    b_setval(nominal_show, at(Session, New, Count, Depth, Done, Path)).

%!  attempt(+Goal:callable, ?Reason, :Proof) is nondet.
%   Goal holds for Reason if Proof does, and has the goals that Proof attempts as premises.

attempt(Goal, Reason, Proof) :-
    b_getval(nominal_show, at(Session, Heard, Count0, Depth0, Done, Path)),
    succ(Count0, Count1),
    succ(Depth0, Depth),
    Entered = at(Session, Heard, Count1, Depth, [], [step(Goal, Reason, Done)|Path]),
    b_setval(nominal_show, Entered),
    (   arg(2, Session, inf)
    ->  call(Proof),
        b_getval(nominal_show, at(_, _, Count, _, Premises, _))
    ;   watched(Entered, Proof),
        b_getval(nominal_show, at(_, _, Count, _, Inner, _)),
        ( Reason == call -> Premises = Inner ; Premises = [] )
    ),
    b_setval(nominal_show,
             at(Session, Heard, Count, Depth0, [node(Goal, Reason, Premises)|Done], Path)).

% Saved has the furthest failure as it was when Proof was last entered, by a call or a redo.
% Every such failure is a copy that nb_setarg/3 made, so it can be linked.
watched(State, Proof) :-
    State = at(Session, Heard, _, _, _, _),
    count_step(Session, State),
    arg(3, Session, Before),
    Saved = saved(Before, _),
    (   call(Proof),
        nb_setarg(2, Saved, held),
        link(Saved, 1, Session, 3),
        ( true ; link(Session, 3, Saved, 1), fail )
    ;   (   arg(2, Saved, Held), Held == held
        ->  link(Saved, 1, Session, 3)
        ;   Heard == true
        ->  record(State, failed)
        ),
        fail
    ).

link(From, Source, To, Target) :-
    arg(Source, From, Failure),
    nb_linkarg(Target, To, Failure).

count_step(Session, State) :-
    (   arg(2, Session, Steps),
        succ(Left, Steps)
    ->  nb_setarg(2, Session, Left)
    ;   ( arg(3, Session, none) -> record(State, unfinished) ; true ),
        throw(nominal_gave_up)
    ).

% Only the innermost steps are copied, or a long search would take quadratic time.
record(at(Session, _, Count, Depth, _, Path), Outcome) :-
    (   arg(3, Session, attempt(Best, _, _, _)),
        Best >= Count
    ->  true
    ;   Kept is min(Depth, 50),
        Dropped is Depth-Kept,
        length(Steps, Kept),
        append(Steps, _, Path),
        nb_setarg(3, Session, attempt(Count, Outcome, Dropped, Steps))
    ).

%!  furthest(+Session, -StepsLeft:nonneg, -Attempt) is det.
%   Attempt is `none` or attempt(Count, Outcome, Dropped, Path). The first goal of Path has
%   `failed` or is `unfinished`, and Dropped outer steps are left out.

furthest(session(_, Left, Attempt), Left, Attempt).
