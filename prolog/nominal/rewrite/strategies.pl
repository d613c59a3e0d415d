:- module(nominal_rewrite_strategies,
          [ step/4,
            normalise/6
          ]).
:- use_module(apply, [contract/6, horizon/3, is_generative/1, rules_for/3]).
:- use_module(library(apply), [maplist/2, maplist/3]).

/** <module> Where to rewrite

Every term travels with its mark (marks.pl), whose note says what is known:

  - `normal`: it has no redex
  - `reducible`: it has one
  - becomes(Normal, Mark): its innermost normal form

A step hands the marks of a rule's variables on to the result, so a normal
subterm is walked once, however often it is moved or copied. Renaming keeps a
term normal, since rules are closed under permutations.
*/

%!  step(+System, +Term, +Mark, -Next) is nondet.
%   Rewrite one redex, outermost and leftmost first.

step(System, Term, Mark, Next) :-
    survey(System, Term, Mark),
    step_at(System, Term, Mark, Next).

% Notes must be made ahead of the search, which would undo them.
survey(System, Term, Mark) :-
    (   Mark = mark(Note, Marks),
        var(Note)
    ->  arguments(Term, Arguments),
        maplist(survey(System), Arguments, Marks),
        (   maplist(is_normal, Marks),
            \+ root_step(System, Term, Mark, _, _)
        ->  Note = normal
        ;   Note = reducible
        )
    ;   true
    ).

step_at(System, Term, Mark, Next) :-
    Mark = mark(reducible, Marks),
    (   root_step(System, Term, Mark, Next, _)
    ;   Marks \== [],
        compound_name_arguments(Term, Name, Arguments),
        step_in_one(Arguments, Marks, System, NextArguments),
        compound_name_arguments(Next, Name, NextArguments)
    ).

step_in_one([Term|Terms], [Mark|_], System, [Next|Terms]) :-
    step_at(System, Term, Mark, Next).
step_in_one([Term|Terms], [_|Marks], System, [Term|Nexts]) :-
    step_in_one(Terms, Marks, System, Nexts).

root_step(System, Term, Mark, Result, ResultMark) :-
    rules_for(System, Term, Rules),
    contract(System, Rules, Term, Mark, Result, ResultMark).

arguments(Term, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments)
    ;   Arguments = []
    ).

is_normal(label).
is_normal(mark(Note, _)) :-
    Note == normal.

%!  normalise(+Strategy:oneof([innermost,outermost]), +System, +Limit, +Term, +Mark,
%!            -Normal) is det.
%   Limit is a number of steps, or `inf`.

normalise(innermost, System, Limit, Term, Mark, Normal) :-
    innermost(Term, Mark, run(System, Limit, 0), Normal, _).
normalise(outermost, System, Limit, Term, Mark, Normal) :-
    outermost(Term, Mark, 0, -1, run(System, Limit, 0), Normal, _, _).

count_step(Run) :-
    Run = run(_, Limit, Steps0),
    (   Steps0 == Limit
    ->  format(atom(Message), 'no normal form within max_steps(~d)', [Limit]),
        throw(error(resource_error(rewrite_steps), context(_, Message)))
    ;   Steps is Steps0 + 1,
        nb_setarg(3, Run, Steps)
    ).

% Keeps Term, and so its sharing, if no argument has changed.
with_arguments(Term, Mark, Arguments, Marks, New, NewMark) :-
    (   Mark = mark(_, OldMarks),
        maplist(same_term, OldMarks, Marks)
    ->  New = Term,
        NewMark = Mark
    ;   compound_name_arity(Term, Name, _),
        compound_name_arguments(New, Name, Arguments),
        NewMark = mark(_, Marks)
    ).

innermost(Term, Mark, Run, Normal, NormalMark) :-
    (   is_normal(Mark)
    ->  Normal = Term,
        NormalMark = Mark
    ;   Mark = mark(Note, _),
        nonvar(Note)
    ->  Note = becomes(Normal, NormalMark)
    ;   reduce_innermost(Term, Mark, Run, Normal, NormalMark),
        Mark = mark(Note, _),
        arg(1, Run, System),
        (   var(Note),
            \+ is_generative(System)
        ->  Note = becomes(Normal, NormalMark)
        ;   true
        )
    ).

reduce_innermost(Term, Mark, Run, Normal, NormalMark) :-
    Mark = mark(Note, Marks0),
    (   Note == normal
    ->  Normal = Term,
        NormalMark = Mark
    ;   arguments(Term, Arguments0),
        innermost_all(Arguments0, Marks0, Run, Arguments, Marks),
        with_arguments(Term, Mark, Arguments, Marks, Redex, RedexMark),
        arg(1, Run, System),
        (   root_step(System, Redex, RedexMark, Result, ResultMark)
        ->  count_step(Run),
            reduce_innermost(Result, ResultMark, Run, Normal, NormalMark)
        ;   RedexMark = mark(normal, _),
            Normal = Redex,
            NormalMark = RedexMark
        )
    ).

innermost_all([], [], _, [], []).
innermost_all([Term|Terms], [Mark|Marks], Run, [Normal|Normals], [NormalMark|NormalMarks]) :-
    innermost(Term, Mark, Run, Normal, NormalMark),
    innermost_all(Terms, Marks, Run, Normals, NormalMarks).

%   outermost(+Term, +Mark, +Depth, +Watched, +Run, -New, -NewMark, -Outcome)
%
%   Term lies at Depth. A step at a depth up to Watched may make a redex of a term
%   above, and so ends the call with the Outcome stepped(StepDepth). Otherwise New
%   is normal, and Outcome is `normal`.

outermost(Term, Mark, Depth, Watched, Run, New, NewMark, Outcome) :-
    arg(1, Run, System),
    (   is_normal(Mark)
    ->  New = Term,
        NewMark = Mark,
        Outcome = normal
    ;   rules_for(System, Term, Rules)
    ->  (   contract(System, Rules, Term, Mark, Result, ResultMark)
        ->  count_step(Run),
            resume(stepped(Depth), Result, ResultMark, Depth, Watched, Run, New, NewMark, Outcome)
        ;   horizon(Rules, Term, Horizon),
            Below is max(Watched, Depth + Horizon),
            descend(Term, Mark, Depth, Watched, Below, Run, New, NewMark, Outcome)
        )
    ;   descend(Term, Mark, Depth, Watched, Watched, Run, New, NewMark, Outcome)
    ).

descend(Term, Mark, Depth, Watched, WatchedBelow, Run, New, NewMark, Outcome) :-
    arguments(Term, Arguments0),
    Mark = mark(_, Marks0),
    Deeper is Depth + 1,
    outermost_all(Arguments0, Marks0, Deeper, WatchedBelow, Run, Arguments, Marks, Inner),
    with_arguments(Term, Mark, Arguments, Marks, Rebuilt, RebuiltMark),
    resume(Inner, Rebuilt, RebuiltMark, Depth, Watched, Run, New, NewMark, Outcome).

resume(normal, Term, Mark, _, _, _, Term, Mark, normal) :-
    Mark = mark(normal, _).
resume(stepped(StepDepth), Term, Mark, Depth, Watched, Run, New, NewMark, Outcome) :-
    (   StepDepth =< Watched
    ->  New = Term,
        NewMark = Mark,
        Outcome = stepped(StepDepth)
    ;   outermost(Term, Mark, Depth, Watched, Run, New, NewMark, Outcome)
    ).

outermost_all([], [], _, _, _, [], [], normal).
outermost_all([Term|Terms], [Mark|Marks], Depth, Watched, Run, [New|News], [NewMark|NewMarks],
              Outcome) :-
    outermost(Term, Mark, Depth, Watched, Run, New, NewMark, First),
    (   First == normal
    ->  outermost_all(Terms, Marks, Depth, Watched, Run, News, NewMarks, Outcome)
    ;   News = Terms,
        NewMarks = Marks,
        Outcome = First
    ).
