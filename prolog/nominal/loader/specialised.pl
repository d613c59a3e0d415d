:- module(nominal_specialised,
          [ resume/2,
            has_entry/2,
            is_current/0,
            stamps/1,
            companion/2,
            companion_place/2
          ]).

/** <module> The module that holds the companions

specialise.pl fills it. A companion is never removed, since another thread may be running it.
*/

%!  resume(+Key:atom, ?Arguments) is nondet.
%   Run the clause Key from its gate on.

%!  has_entry(?Key:atom, ?Predicate) is nondet.
%!  stamps(?Stamps:list(pair(atom,integer))) is nondet.
%   The entries are those of the program as it was when each module had that generation.
%   Predicate is the Home:Name/Arity of Key, or `none` if that has no companions.

%!  companion(?Head:callable, ?Source) is nondet.
%   Head does the work of the qualified goal Source, or of a loop if that is `none`.

%!  companion_place(?Clause:blob, ?Place) is nondet.
%   Clause was compiled from the clause at File:Line.

:- dynamic resume/2, has_entry/2, stamps/1, companion/2, companion_place/2.
:- volatile has_entry/2, stamps/1, companion_place/2.

%!  is_current is semidet.

is_current :-
    stamps(Stamps),
    !,
    are_current(Stamps).

are_current([]).
are_current([Module-Generation|Stamps]) :-
    module_property(Module, last_modified_generation(Generation)),
    are_current(Stamps).

:- public pass_gate/1, clause_choice/2.

pass_gate(Key) :-
    nb_current(nominal_gate, Key),
    nb_setval(nominal_gate, []).

% Frame runs resume/2. A cut in the clause that called it would go back to Choice. If that was
% a last call, the clause has no choice left, and the level of Frame shows it.
clause_choice(Frame, Choice) :-
    prolog_current_choice(Latest),
    prolog_frame_attribute(Frame, parent, Parent),
    prolog_frame_attribute(Frame, level, Level),
    prolog_frame_attribute(Parent, level, ParentLevel),
    (   Level =:= ParentLevel+1
    ->  choice_before(Parent, Latest, Choice)
    ;   Choice = Latest
    ).

% Later frames lie higher. They are those of goals that the head woke.
choice_before(Frame, Choice0, Choice) :-
    (   prolog_choice_attribute(Choice0, frame, Owner),
        Owner >= Frame
    ->  prolog_choice_attribute(Choice0, parent, Older),
        choice_before(Frame, Older, Choice)
    ;   Choice = Choice0
    ).
