:- module(nominal_tracing,
          [ labelled/2,
            print_name/1,
            print_traced_goal/3,
            readable_message//1
          ]).
:- use_module('../base/core', [generated_name/3, rename_atoms/3, swaps_permutation/2,
                               term_atoms/2]).
:- use_module('../compiler/runtime_goals').
:- use_module('../loader/specialised', [companion/2, companion_place/2]).
:- use_module(internals, [holds_generated_name/1, is_library_module/1]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, reverse/2]).

/** <module> Names and goals in traces and messages

readable_names/2 chooses afresh for each term, but a trace has to call a name
the same on every line. So a name gets a label, such as `x_1`, when it is first
shown. No label is used twice, and none is an atom that existed before.
*/

:- dynamic label/2.                     % Name, Label
:- volatile label/2.

% A label keeps its name from being collected, so only this many are remembered.
remembered_labels(100_000).

name_label(Name, Label) :-
    with_mutex(nominal_tracing, (label(Name, Known) -> true ; add_label(Name, Known))),
    Label = Known.

add_label(Name, Label) :-
    generated_name(Name, Hint, _),
    repeat,
    flag(nominal_labels, Count, Count+1),
    remembered_labels(Limit),
    (   Count mod Limit =:= 0
    ->  retractall(label(_, _))
    ;   true
    ),
    Number is Count+1,
    makes_new_atom([Hint, '_', Number], Label),
    !,
    assertz(label(Name, Label)).

% Prolog cannot look an atom up without making it, but it does count them.
makes_new_atom(Parts, Atom) :-
    statistics(atoms, Before),
    atomic_list_concat(Parts, Atom),
    statistics(atoms, After),
    After > Before.

%!  labelled(@Term, -Labelled) is det.
%   Labelled is Term with a label for each generated name, unless Term is cyclic.

labelled(Term, Labelled) :-
    (   holds_generated_name(Term)
    ->  term_atoms(Term, Backwards),
        include(is_generated, Backwards, Generated),
        reverse(Generated, Occurrences),
        list_to_set(Occurrences, Names),
        maplist(label_swap, Names, Swaps),
        swaps_permutation(Swaps, Permutation),
        rename_atoms(Permutation, Term, Labelled)
    ;   Labelled = Term
    ).

is_generated(Atom) :-
    generated_name(Atom, _, _).

label_swap(Name, Name-Label) :-
    name_label(Name, Label).

%!  print_name(+Name:atom) is det.
%   Write the label of a generated name, as part of a larger term.

print_name(Name) :-
    name_label(Name, Label),
    write_term(Label, [quoted(true), partial(true)]).

%!  print_traced_goal(+Stream, +Goal:callable, +WriteOptions:list) is semidet.
%   Write a goal of the library as the source has it. Fails if no source has it.

print_traced_goal(Stream, Goal, Options) :-
    source_goal(Goal, Source),
    write_term(Stream, Source, [module(nominal)|Options]).

source_goal(Module:Goal, Source), atom(Module), nonvar(Goal), runtime_goal(Module:Goal, Shown, _) =>
    Shown \== hidden,
    Source = Shown.
source_goal(_:Goal, Source), is_public(Goal) => Source = Goal.
source_goal(_, _) => fail.

is_public(Goal) :-
    callable(Goal),
    functor(Goal, Name, Arity, _),
    member(Library, [ nominal, nominal_apl, nominal_check, nominal_equivariant,
                      nominal_locality, nominal_rewrite
                    ]),
    current_module(Library),
    module_property(Library, exports(Exports)),
    memberchk(Name/Arity, Exports),
    !.

%!  readable_message(+Message)// is semidet.
%   The usual lines, with labels for names and without the library's internals.
%   The rule that writes them gets the real names, since it may look them up.
%   Fails when that translation comes back here.

readable_message(Message, Lines0, Lines) :-
    (   nb_current(nominal_message, Enclosing)
    ->  Enclosing \== translating(Message)
    ;   Enclosing = none
    ),
    without_internals(Message, Outer),
    b_setval(nominal_message, translating(Outer)),
    once(phrase(prolog:translate_message(Outer), Usual)),
    b_setval(nominal_message, Enclosing),
    labelled(Usual, Labelled),
    append(Labelled, Lines, Lines0).

without_internals(unhandled_exception(Error0), Message) =>
    Message = unhandled_exception(Error),
    without_internals(Error0, Error).
without_internals(error(Formal, context(prolog_stack(Frames0), Comment)), Error),
        is_list(Frames0) =>
    Error = error(Formal, context(prolog_stack(Frames), Comment)),
    reverse(Frames0, Calls),
    foldl(add_frame, Calls, stack(program, 0, []), stack(_, _, Frames)).
without_internals(error(Formal, context(Module:Name/Arity, Comment)), Error),
        is_library_module(Module), atom(Name), integer(Arity),
        \+ ( functor(Goal, Name, Arity), is_public(Goal) ) =>
    Error = error(Formal, context(_, Comment)).
without_internals(Message, Readable) =>
    Readable = Message.

%   add_frame(+Frame, +Stack0, -Stack) is det.
%
%   Frames arrive callers first. In stack(Place, Dropped, Frames), Place says
%   whether the program or the library is running. Levels close up over dropped
%   frames, since a gap would be reported as last-call optimisation.

add_frame(Frame, stack(Place0, Dropped0, Frames0), stack(Place, Dropped, Frames)) :-
    as_written(Frame, frame(Level0, Where, Goal0)),
    goal_place(Goal0, Place0, Place),
    (   shown_goal(Place0, Place, Goal0, Goal)
    ->  Level is Level0-Dropped0,
        Dropped = Dropped0,
        (   Place == library
        ->  Frames = [frame(Level, library, Goal)|Frames0]
        ;   Frames = [frame(Level, Where, Goal)|Frames0]
        )
    ;   Dropped is Dropped0+1,
        Frames = Frames0
    ).

% A companion stands for its clause. It may show a term before the names were put in.
as_written(frame(Level, Where0, nominal_specialised:Head), Frame),
        companion(Head, Module:Plain) =>
    ( Module == user -> Goal = Plain ; Goal = Module:Plain ),
    (   Where0 = clause(Reference, _),
        companion_place(Reference, File:Line)
    ->  Frame = frame(Level, pred_line(Goal, File:Line), Goal)
    ;   Frame = frame(Level, no_clause, Goal)
    ).
as_written(Other, Frame) =>
    Frame = Other.

% Prolog's own predicates work for whoever called them. A wakeup shows our attributes.
goal_place(Goal, Place0, Place) :-
    strip_module(user:Goal, Module, Plain),
    (   (   is_library_module(Module)
        ;   subsumes_term('$wakeup'(_), Plain)
        )
    ->  Place = library
    ;   is_prologs_own(Module, Plain)
    ->  Place = Place0
    ;   Place = program
    ).

% A backtrace qualifies neither the goals of `user` nor those of the system.
is_prologs_own(Module, Goal) :-
    (   Module == user
    ->  \+ ( callable(Goal),
             current_predicate(_, user:Goal),
             predicate_property(user:Goal, implementation_module(user))
           )
    ;   current_module(Module),
        module_property(Module, class(Class)),
        memberchk(Class, [system, library])
    ).

shown_goal(_, program, Goal, Goal).
shown_goal(program, library, Goal, Source) :-
    source_goal(Goal, Source).
