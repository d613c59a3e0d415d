:- module(nominal_goals,
          [ is_control/1,
            conjuncts/2,
            disjunction/3,
            conditional/4,
            name_arguments/3,
            no_arguments/2,
            extended/3,
            full_goal/3,
            lambda/4,
            shared_lambda/4,
            goal_parts/4,
            map_goals/4,
            sub_goal/4,
            called_goal/5,
            mentions/2
          ]).
:- use_module(registry, []).
:- autoload(library(apply), [foldl/4, maplist/2, partition/4]).
:- autoload(library(lists), [append/3, member/2]).
:- autoload(library(prolog_code), [comma_list/2]).

:- meta_predicate map_goals(3, +, ?, -), mentions(2, ?).

/** <module> Where the goals are in a clause body

Every walk over a body goes through here, so all agree on what is a goal.

    Place ::= place(Module, Mode, Lookup)

A goal at that place is called in Module with Mode more arguments, or as a grammar body if
Mode is `//`. Lookup says whose meta_predicate declarations count: those of the `loaded`
predicates, or of the `autoloadable` ones too, which costs loading their libraries.
*/

%!  conjuncts(?Body, -Goals:list) is det.
%   Unlike comma_list/2, this takes a variable for one goal.

conjuncts(Body, Goals) :-
    conjuncts(Body, Goals, []).

conjuncts((A, B), Goals0, Goals) => conjuncts(A, Goals0, Goals1), conjuncts(B, Goals1, Goals).
conjuncts(Goal, Goals0, Goals) => Goals0 = [Goal|Goals].

%!  disjunction(+Goal, -Left, -Right) is semidet.
%!  conditional(+Goal, -Arrow:atom, -If, -Then) is semidet.
%!  is_control(+Goal) is semidet.

disjunction((A ; B), A, B).
disjunction('|'(A, B), A, B).

conditional((If -> Then), ->, If, Then).
conditional((If *-> Then), *->, If, Then).

is_control(Goal) :-
    ( Goal = (_, _) ; Goal = (\+ _) ; disjunction(Goal, _, _) ; conditional(Goal, _, _, _) ),
    !.

%!  name_arguments(@Term, ?Name, ?Arguments:list) is semidet.
%   As `Term =.. [Name|Arguments]`, but also for `Name()`.

name_arguments(Term, Name, Arguments) :-
    ( compound(Term) -> compound_name_arguments(Term, Name, Arguments) ; Name-Arguments = Term-[] ).

%!  no_arguments(@Term, -Name:atom) is semidet.
%   Term is `Name()`, which as a goal or a head is the same as Name. Compiled clauses keep the
%   reader's own copy of such a term: in a branch, SWI-Prolog 9.0 looks at the cell after it.

no_arguments(Term, Name) :-
    compound(Term),
    compound_name_arity(Term, Name, 0).

%!  extended(+Closure:callable, +Added:list, -Goal:callable) is det.

extended(Closure, [], Goal) =>
    Goal = Closure.
extended(Closure, Added, Goal) =>
    name_arguments(Closure, Name, Given),
    append(Given, Added, Arguments),
    compound_name_arguments(Goal, Name, Arguments).

%!  full_goal(+Place, +Closure:callable, -Goal) is semidet.
%
%   Goal is what is called for Closure at Place, with its module.

full_goal(place(Module, Mode, _), Closure, Module:Goal) :-
    Closure \= _:_,
    ( Mode == (//) -> Count = 2 ; Count = Mode ),
    length(Added, Count),
    extended(Closure, Added, Goal).

%!  lambda(@Closure, -Free, -Parameters:list, -Body) is semidet.
%   Closure is a lambda expression of library(yall). Free is `{}` if it names no variables.

lambda(Free0/Parameters0>>Body0, Free, Parameters, Body) =>
    is_list(Parameters0),
    Free-Parameters-Body = Free0-Parameters0-Body0.
lambda(Parameters0>>Body0, Free, Parameters, Body) =>
    lambda({}/Parameters0>>Body0, Free, Parameters, Body).
lambda(_, _, _, _) =>
    fail.

%!  shared_lambda(@Closure, +Parameters:list, +Body, -Lambda) is det.
%   Lambda can stand for Closure, as it shares its variables. Those of Body alone are new
%   at each call.

shared_lambda(Closure, Parameters, Body, Lambda) :-
    (   term_variables(Closure, [First|Rest])
    ->  comma_list(Free, [First|Rest]),
        Lambda = {Free}/Parameters>>Body
    ;   Lambda = Parameters>>Body
    ).

%!  goal_parts(+Place, ?Goal0, -Parts:list, -Goal) is det.
%   Parts has goal(Place, Part0, Part) or term(Part0, Part) for each argument Part0 of
%   Goal0 but a module, a sort or a constructor. Goal is Goal0 with each Part in its place.

goal_parts(_, Goal0, Parts, Goal), ( \+ compound(Goal0) ; no_arguments(Goal0, _) ) =>
    Parts-Goal = []-Goal0.
goal_parts(place(_, Mode, Lookup), Module:Goal0, Parts, Goal), atom(Module) =>
    Parts-Goal = [goal(place(Module, Mode, Lookup), Goal0, Part)]-(Module:Part).
goal_parts(Place, Goal0, Parts, Goal) =>
    compound_name_arguments(Goal0, Name, Arguments0),
    (   argument_modes(Place, Goal0, Known)
    ->  true
    ;   Known = []
    ),
    parts(Arguments0, Known, Place, Parts, Arguments),
    compound_name_arguments(Goal, Name, Arguments).

parts([], _, _, [], []).
parts([Part0|Arguments0], Modes0, Place, Parts0, [Part1|Arguments]) :-
    (   Modes0 = [Written|Modes]
    ->  true
    ;   Written-Modes = (?)-[]
    ),
    Place = place(Module, _, Lookup),
    (   ( Written == (^) -> Mode = 0 ; ( integer(Written) ; Written == (//) ), Mode = Written )
    ->  Parts0 = [goal(place(Module, Mode, Lookup), Part0, Part1)|Parts]
    ;   Written == no_term
    ->  Parts0-Part1 = Parts-Part0
    ;   Parts0 = [term(Part0, Part1)|Parts]
    ),
    parts(Arguments0, Modes, Place, Parts, Arguments).

% As in a meta_predicate declaration. There may be more modes than arguments.
argument_modes(place(_, Mode, _), Goal, Modes), ( Mode == 0 ; Mode == (//) ), is_control(Goal) =>
    Modes = [Mode, Mode].
argument_modes(place(_, //, _), {_}, Modes) =>
    Modes = [0].
argument_modes(place(Module, //, Lookup), Goal, Modes) =>
    Goal \= [_|_],
    argument_modes(place(Module, 2, Lookup), Goal, Modes).
argument_modes(place(_, Extra, _), Goal, Modes), compound_name_arity(Goal, Name, Given),
        Arity is Given+Extra,
        memberchk(Name/Arity, [has_sort/2, must_have_sort/2, alpha_instance/4]) =>
    Modes = [?, no_term].
argument_modes(place(_, 0, _), _^_, Modes) =>
    Modes = [?, 0].
argument_modes(place(_, Extra, _), Left>>Body, Modes) =>
    (   lambda(Left>>Body, _, Parameters, _)
    ->  length(Parameters, Count),
        Mode is max(0, Extra-Count)
    ;   Mode = 0
    ),
    Modes = [?, Mode].
argument_modes(Place, Goal, Modes), compound_name_arguments(Goal, call, [Closure|Given]) =>
    Place = place(_, Extra, _),
    length(Given, Count),
    Mode is Count+Extra,
    (   callable(Closure),              % the further arguments may be goals of the closure
        Closure \= _>>_,
        extended(Closure, Given, Spread),
        compound(Spread),
        argument_modes(Place, Spread, All),
        functor(Closure, _, Own, _),
        length(Skipped, Own),
        append(Skipped, Further, All)
    ->  Modes = [Mode|Further]
    ;   Modes = [Mode]
    ).
argument_modes(place(Module, Extra, Lookup), Goal, Modes) =>
    compound_name_arity(Goal, Name, Given),
    Arity is Given+Extra,
    compound_name_arity(Head, Name, Arity),
    (   current_predicate(Module:Name/Arity)
    ->  Home = Module
    ;   Lookup == autoloadable,
        \+ nominal_registry:nominal_predicate(Module, Name, Arity, _),
        library_module(Module:Head, Home)
    ),
    predicate_property(Home:Head, meta_predicate(Declaration)),
    Declaration =.. [_|Modes].

% The library is not imported, as the file may yet define the name. The autoloader trusts
% its libraries, also while the program loads in a sandbox.
library_module(Predicate, Library) :-
    predicate_property(Predicate, autoload(File)),
    current_prolog_flag(sandboxed_load, Sandboxed),
    setup_call_cleanup(set_prolog_flag(sandboxed_load, false),
                       use_module(File, []),
                       set_prolog_flag(sandboxed_load, Sandboxed)),
    absolute_file_name(File, Path, [file_type(prolog), access(read)]),
    source_file_property(Path, module(Library)).

%!  map_goals(:Edit, +Place, ?Body0, -Body) is det.
%   Replace each outermost callable goal for which call(Edit, Place, Goal0, Goal) succeeds.

map_goals(Edit, Place, Goal0, Goal) :-
    (   callable(Goal0),
        call(Edit, Place, Goal0, Edited)
    ->  Goal = Edited
    ;   goal_parts(Place, Goal0, Parts, Goal),
        maplist(map_part(Edit), Parts)
    ).

map_part(Edit, goal(Place, Goal0, Goal)) => map_goals(Edit, Place, Goal0, Goal).
map_part(_, term(Term0, Term)) => Term = Term0.

%!  sub_goal(+Place0, ?Body, -Place, -Goal:callable) is nondet.
%   Goal is Body or a goal inside it, from left to right.

sub_goal(Place0, Body, Place, Goal) :-
    callable(Body),
    (   Place-Goal = Place0-Body
    ;   goal_parts(Place0, Body, Parts, _),
        member(goal(Inner, Part, _), Parts),
        sub_goal(Inner, Part, Place, Goal)
    ).

%!  called_goal(+Place, ?Body, -Module:Goal, -Terms:list, -Before:list) is nondet.
%   Body may call Goal, which has all its arguments even if it is written as a closure.
%   Terms are the data that it is handed, directly or by the goal that calls the closure.
%   Before has the goals and terms that come earlier on the way there, the latest first.

called_goal(Place, Body, Goal, Terms, Before) :-
    called_goal(Place, Body, [], [], Goal, Terms, Before).

called_goal(Place, Closure, Passed, Before0, Called, Terms, Before) :-
    callable(Closure),
    Place = place(Module, Mode, Lookup),
    (   integer(Mode),
        compound(Closure),
        compound_name_arguments(Closure, call, [Inner|Given]),
        callable(Inner),
        strip_module(Module:Inner, Home, Plain),
        Plain \= _>>_
    ->  extended(Plain, Given, Spread),
        called_goal(place(Home, Mode, Lookup), Spread, Passed, Before0, Called, Terms, Before)
    ;   goal_parts(Place, Closure, Parts, _),
        partition(is_term_part, Parts, Data, Goals),
        (   append(Earlier, [goal(At, Part, _)|_], Goals),
            (   Closure = _:_
            ->  Handed-Before1 = Passed-Before0
            ;   ( Closure = _>>_ ; disjunction(Closure, _, _) )
            ->  Handed-Before1 = []-[Data|Before0]
            ;   Earlier = [_|_]
            ->  Handed = [],
                foldl(earlier_goal, Earlier, [Data|Before0], Before1)
            ;   Before1 = Before0,
                ( arg(2, At, 0) -> Handed = [] ; Handed = Data )
            ),
            called_goal(At, Part, Handed, Before1, Called, Terms, Before)
        ;   \+ ( is_control(Closure) ; memberchk(Closure, [_:_, _>>_, _^_, [_|_], {_}]) ),
            full_goal(Place, Closure, Called),
            (   Goals = [goal(At, First, _)|_]      % as findall/3 runs it before it uses the data
            ->  Before = [\+ First|Before0],
                ( arg(2, At, 0) -> Terms = Data ; Terms = [] )
            ;   Before = Before0,
                append(Data, Passed, Terms)
            )
        )
    ).

is_term_part(term(Term, Term)).

earlier_goal(goal(_, Goal, _), Before, [Goal|Before]).

%!  mentions(:Test, @Term) is semidet.
%   call(Test, Name, Arity) holds for an atom or a compound in Term. This is far cheaper than
%   a walk that may load libraries.

mentions(Test, Term) :-
    callable(Term),
    (   functor(Term, Name, Arity, _),
        call(Test, Name, Arity)
    ;   compound(Term),
        arg(_, Term, Argument),
        mentions(Test, Argument)
    ),
    !.
