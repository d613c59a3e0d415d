:- module(nominal_call_graph,
          [ predicate_rule/5,
            has_pattern/2,
            resolved_rule/4,
            clause_place/2,
            looked_up/2,
            status/2,
            forget_call_graph/0
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [atom_set/2]).
:- use_module('../base/goals').
:- use_module('../base/registry', []).
:- use_module(knowledge, [declares_shared/2, later_goal/2, occurs_in/2, only_passed/3,
                          opening/4]).
:- use_module(library(apply), [foldl/4, foldl/5, foldl/6, maplist/2, maplist/3, maplist/5,
                               partition/4]).
:- use_module(library(lists), [append/2, append/3, member/2, nth1/3]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- autoload(library(occurs), [occurrences_of_var/3]).
:- autoload(library(prolog_code), [comma_list/2]).

/** <module> Which predicates a rule calls, and what they can use

A resolved rule has, in place of some goals:

    '$call'(Predicate, Wanted)      a call of a static nominal predicate, Home:Name/Arity, or of
                                    loop(Hash), which stands for maplist/N or foldl/N over one
    '$library'(Goal)                a goal that calls.pl knows

Wanted has uses(Closure, Context)-Argument. Closure is `no` unless Predicate takes the argument
apart, and `again` if an earlier goal or clause may have had the same term. Context is `yes` if
Predicate wants a new name fresh for the argument. None of these can change an answer.

Closure may also be shape(Atoms), which is a promise: all that Predicate ever learns of a ground
argument is its shape, its numbers and strings, and where Atoms are free in it.

The tables here belong to the thread that holds the mutex of companions.pl.
*/

:- dynamic
    looked_up/2,                        % Module:Name/Arity, Status
    stored_rule/5,                      % Predicate, Module, Neck, Rule, Place
    known_use/4.                        % Predicate, Position, Kind, Answer

%!  looked_up(?Indicator, ?Status) is nondet.
%   The resolved rules rest on status/2 having said this.

%!  forget_call_graph is det.

forget_call_graph :-
    retractall(looked_up(_, _)),
    retractall(stored_rule(_, _, _, _, _)),
    retractall(known_use(_, _, _, _)).

%!  status(+Indicator, -Status) is det.
%   What Module:Name/Arity calls now: rules(Home, Generation) if it can be specialised, else
%   other(Home).

status(Module:Name/Arity, Status) :-
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)),
    (   current_predicate(Home:Name/Arity),
        findall(Body, prepared_body(Home:Name/Arity, Body), Bodies),
        length(Bodies, Count),
        Count > 0,
        predicate_property(Home:Head, number_of_clauses(Count)),
        \+ ( member(Property, [multifile, tabled, transparent, det, wrapped(_)]),
             predicate_property(Home:Head, Property)
           ),
        % The predicates of an .apl program are dynamic, but change only between queries.
        \+ ( predicate_property(Home:Head, dynamic),
             nominal_registry:nominal_predicate(Home, Name, Arity, _)
           ),
        \+ ( Count > 200, maplist(==(true), Bodies) )
    ->  predicate_property(Home:Head, last_modified_generation(Generation)),
        Status = rules(Home, Generation)
    ;   Status = other(Home)
    ).

prepared_body(Home:Name/Arity, Body) :-
    nominal_registry:prepared_clause(Name, Arity, Home, _, _, _, rule(_, Body, _)).

look_up(Module, Goal, Status) :-
    functor(Goal, Name, Arity, _),
    (   looked_up(Module:Name/Arity, Known)
    ->  true
    ;   status(Module:Name/Arity, Known),
        assertz(looked_up(Module:Name/Arity, Known))
    ),
    Status = Known.

%!  predicate_rule(+Predicate, -Module:atom, -Neck:atom, -Rule, -Place) is nondet.
%   The resolved rules of Predicate, in order. Place is File:Line, or `none`.

predicate_rule(Predicate, Module, Neck, Rule, Place) :-
    findall(rule(Module, Neck, Rule, Place), own_rule(Predicate, Module, Neck, Rule, Place), All),
    append(Earlier, [rule(Module, Neck, Rule, Place)|_], All),
    Rule = rule(Head, _, _),
    (   \+ \+ member(rule(_, _, rule(Head, _, _), _), Earlier)
    ->  note_uses(again, Rule)
    ;   note_uses(yes, Rule)
    ).

%!  has_pattern(+Predicate, +Position:positive_integer) is semidet.
%   Some head has more than a variable there.

has_pattern(Predicate, Position) :-
    own_rule(Predicate, _, _, rule(Head, _, _), _),
    arg(Position, Head, Term),
    nonvar(Term),
    !.

own_rule(Predicate, Module, Neck, Rule, Place) :-
    (   Predicate = Home:Name/Arity,
        \+ stored_rule(Predicate, _, _, _, _)
    ->  forall(( clause(nominal_registry:prepared_clause(Name, Arity, Home, _, From, Own, Prepared),
                        true, Reference),
                 resolve(From, Prepared, Resolved)
               ),
               ( clause_place(Reference, At),
                 assertz(stored_rule(Predicate, From, Own, Resolved, At))
               ))
    ;   true
    ),
    stored_rule(Predicate, Module, Neck, Rule, Place).

%!  clause_place(+Reference:blob, -Place) is det.

clause_place(Reference, Place) :-
    (   clause_property(Reference, file(File)),
        clause_property(Reference, line_count(Line))
    ->  Place = File:Line
    ;   Place = none
    ).

%!  resolved_rule(+Module:atom, +Predicate, +Rule0, -Rule) is semidet.
%   Rule0 is the rest of a clause of Predicate. Fails if that cannot be specialised.

resolved_rule(Module, Home:Name/Arity, Rule0, Rule) :-
    functor(Head, Name, Arity),
    look_up(Home, Head, rules(_, _)),
    resolve(Module, Rule0, Rule),
    note_uses(yes, Rule).

resolve(Module, Rule, rule(Head, Body, Names)) :-
    Rule = rule(Head, Body0, Names),
    resolve_body(Rule, Module, Body0, Body).

resolve_body(Rule, Module, Body0, Body) :-
    map_goals(resolve_goal(Rule), place(Module, 0, loaded), Body0, Body).

resolve_goal(Rule, place(Module, _, _), Goal0, Goal) :-
    \+ is_control(Goal0),
    (   nominal_call(Module, Goal0, Call)
    ->  Goal = Call
    ;   known_goal(Goal0, Rule, Module, Home, Known),
        look_up(Module, Goal0, other(Home))
    ->  Goal = Known
    ;   Goal = Goal0
    ).

nominal_call(Context, Qualified, Call) :-
    strip_module(Context:Qualified, Module, Goal),
    callable(Goal),
    (   compound(Goal),
        compound_name_arguments(Goal, call, [Closure|Given])
    ->  strip_module(Module:Closure, Inner, Plain),
        callable(Plain),
        extended(Plain, Given, Spread),
        nominal_call(Inner, Spread, Call)
    ;   functor(Goal, Name, Arity, _),
        once(nominal_registry:prepared_clause(Name, Arity, _, _, _, _, _)),
        look_up(Module, Goal, rules(Home, _)),
        name_arguments(Goal, _, Arguments),
        new_call(Home:Name/Arity, Arguments, Call)
    ).

new_call(Predicate, Arguments, '$call'(Predicate, Wanted)) :-
    pairs_values(Wanted, Arguments).

% Goal means this, if it is that of the module Home.
known_goal(Goal, Rule, Module, Home, Resolved), control_call(Goal, Control) =>
    Home = system,
    written_out(Goal, Control, Rule, Module, Resolved).
known_goal('~='(S, T), rule(_, _, Names), _, Home, Resolved) =>
    once(( member(_-Name, Names), opening(S = T, Name, Term, _), var(Term) )),
    % The first goal also keeps `=` from the start of a guard, where it would only match.
    Home-Resolved = nominal-('$library'(at_once), S = T).
known_goal('#'(Names, Term), Rule, _, Home, Resolved) =>
    var(Names),
    once(may_be_new(Names, Term, Rule)),
    Home-Resolved = nominal-'$library'('#'(Names, Term)).
known_goal(Goal, Rule, Module, Home, Resolved), compound(Goal) =>
    compound_name_arguments(Goal, Name, [First|Others]),
    length([First|Others], Arity),
    (   library_goal(Name, Arity, Home)
    ->  Resolved = '$library'(Goal)
    ;   loop_arguments(Name, Others, Lists, States),
        Home = apply,
        (   unrolled(Rule, Module, First, Lists, States, Steps)
        ->  written_out(Goal, Steps, Rule, Module, Resolved)
        ;   loop(Rule, Module, First, Lists, States, Resolved)
        )
    ).
known_goal(_, _, _, _, _) =>
    fail.

% Names were opened here, or the clause is a helper that adds its caller's names to Context.
may_be_new(Names, _, rule(_, Body, _)) :-
    later_goal(Body, alpha_open(_, Opened, _)),
    Opened == Names.
may_be_new(Names, Context, rule(Head, Body, Local)) :-
    name_arguments(Head, _, Arguments),
    forall(member(Variable, [Names, Context]), ( member(Own, Arguments), Own == Variable )),
    var(Context),
    \+ occurs_in(Local, Names),
    ( member(Both, Arguments) ; later_goal(Body, Both), Both \= '#'(_, _) ),
    occurs_in(Both, Names),
    occurs_in(Both, Context).

% Goal's local names are made before any part of it runs.
written_out(Goal, Control, Rule, Module, ('$library'(names_of(Goal)), Body)) :-
    resolve_body(Rule, Module, Control, Body),
    once(later_goal(Body, '$call'(_, _))).

control_call(once(Goal), (Goal -> true ; fail)).
control_call(ignore(Goal), (Goal -> true ; true)).
control_call(forall(Goal, Action), \+ (Goal, \+ Action)).

library_goal(alpha_open, 3, nominal).
library_goal(alpha_bind, 3, nominal).
library_goal(alpha_subst, 4, nominal).
library_goal(Test, 1, system) :-
    memberchk(Test, [ var, nonvar, atom, atomic, compound, callable, number, integer, float,
                      string, is_list, ground
                    ]).

loop_arguments(maplist, [List|Lists], [List|Lists], []).
loop_arguments(foldl, Arguments, [List|Lists], [Before, After]) :-
    append([List|Lists], [Before, After], Arguments).

% The elements of a list that is written in the clause may each be a closure with a map of its own.
% One list may be a variable. With two, a goal that the first wakes could tell the difference.
unrolled(Rule, Module, Closure, [List|Lists], States, Steps) :-
    is_list(List),
    partition(var, Lists, Unknown, Known),
    Unknown \= [_, _|_],
    (   List == []
    ->  maplist(==([]), Known),
        ( Unknown = [Open] -> Close = (Open = []) ; Close = true ),
        ( States = [V0, V] -> Steps = (Close, system:(V0 = V)) ; Steps = Close )
    ;   maplist(list_cell, [List|Lists], Cells, Elements, Tails),
        foldl(take_apart, [List|Lists], Cells, Steps, (Goal, Rest)),
        ( States = [V0, V] -> Step-Next = [V0, V1]-[V1, V] ; Step-Next = []-[] ),
        append(Elements, Step, Parameters),
        loop_body(Rule, Closure, Parameters, Given, Given, Goal),
        ( lambda(Closure, _, _, _) -> true ; nominal_call(Module, Goal, _) ),   % data stays data
        unrolled(Rule, Module, Closure, Tails, Next, Rest)
    ).

take_apart(List, Cell, Steps, Rest) :-
    ( var(List) -> Steps = (List = Cell, Rest) ; List-Steps = Cell-Rest ).

% The rules of library(apply), with the closure written out and its data as further arguments.
loop(Rule, Module, Closure, Lists, States, Call) :-
    maplist(list_cell, Lists, Cells, Elements, Tails),
    (   States == []
    ->  Threads = []-[]-[]-[]-true
    ;   Threads = [V0, V1]-[V0, V]-[V1, V]-[V0, V]-(system:(V0 = V))
    ),
    Threads = Step-Own-Next-Last-End,
    append(Elements, Step, Parameters),
    loop_body(Rule, Closure, Parameters, Given, Fixed, Goal0),
    resolve_body(Rule, Module, Goal0, Goal),
    once(later_goal(Goal, '$call'(_, _))),
    copy_term_nat(Module-Parameters-Fixed-Goal, Plain),
    variant_sha1(End-Plain, Hash),
    findall([], member(_, Lists), Empty),
    maplist(append, [[Empty, Last, Fixed], [Cells, Own, Fixed], [Tails, Next, Fixed]], Groups),
    Groups = [Done, More, Rest],
    (   stored_rule(loop(Hash), _, _, _, _)
    ->  true
    ;   maplist(loop_head, [Done, More], [Base, Recursive]),
        new_call(loop(Hash), Rest, Again),
        assertz(stored_rule(loop(Hash), Module, :-, rule(Base, End, []), none)),
        assertz(stored_rule(loop(Hash), Module, :-, rule(Recursive, (Goal, Again), []), none))
    ),
    append([Lists, States, Given], Arguments),
    new_call(loop(Hash), Arguments, Call).

list_cell(_, [Element|Tail], Element, Tail).

loop_head(Arguments, Head) :-
    Head =.. [loop|Arguments].

% Goal has the variables Fixed where Closure has the terms Given.
loop_body(Rule, Closure, Parameters, Given, Fixed, Goal) :-
    (   lambda(Closure, Free, Patterns, Body)
    ->  Rule = rule(_, _, Names),
        declares_shared(Closure, Rule),
        \+ later_goal(Body, !),
        term_variables(Free-Names, Given),
        copy_term_nat(Given-Patterns-Body, Fixed-Own-Inner),
        foldl(parameter(Fixed-Parameters), Parameters, Own, Goals, [Inner]),
        comma_list(Goal, Goals)
    ;   callable(Closure),
        name_arguments(Closure, Name, Given),
        Name \== (:),
        maplist(new_variable, Given, Fixed),
        append(Fixed, Parameters, Arguments),
        Goal =.. [Name|Arguments]
    ).

parameter(Outer, Parameter, Pattern, Goals0, Goals) :-
    (   var(Parameter),
        var(Pattern),
        \+ occurs_in(Outer, Pattern)
    ->  Pattern-Goals0 = Parameter-Goals
    ;   Goals0 = [Pattern = Parameter|Goals]
    ).

new_variable(_, _).

note_uses(First, rule(Head, Body, _)) :-
    findall(Uses, ( later_goal(Body, '$call'(Predicate, Wanted)),
                    foldl(argument_uses(Predicate, First, Head, Body), Wanted, Uses, 1, _)
                  ), All),
    calls(Body, Calls, []),
    maplist(maplist(note_use), Calls, All).

calls(Goal, Calls0, Calls) :-
    (   nonvar(Goal), Goal = '$call'(_, Wanted)
    ->  Calls0 = [Wanted|Calls]
    ;   nonvar(Goal), is_control(Goal)
    ->  Goal =.. [_|Parts],
        foldl(calls, Parts, Calls0, Calls)
    ;   Calls0 = Calls
    ).

note_use(Use-_, Use).

argument_uses(Predicate, First, Head, Body, _-Argument, uses(Closure, Context), Position, Next) :-
    Next is Position+1,
    can_use(Predicate, Position, context, Context),
    (   can_use(Predicate, Position, shape, shape(Atoms))
    ->  Closure = shape(Atoms)
    ;   can_use(Predicate, Position, closure, no)
    ->  Closure = no
    ;   occurs_in(Head, Argument),
        occurrences_of_var(Argument, Body, 1)
    ->  Closure = First
    ;   Closure = again
    ).

can_use(Predicate, Position, Kind, Answer) :-
    (   known_use(Predicate, Position, Kind, Known)
    ->  true
    ;   ( use(Kind, [Predicate-Position], Use) -> Known = Use ; Known = no ),
        assertz(known_use(Predicate, Position, Kind, Known))
    ),
    Answer = Known.

use(shape, Agenda, Use) =>
    shape_patterns(Agenda, [], Patterns),
    atom_set(Patterns, Atoms),
    Use = shape(Atoms).
use(Kind, Agenda, Use) =>
    leads_to_use(Agenda, [], Kind),
    Use = yes.

% The arguments meet nothing but Patterns, which can neither compare two parts nor hand one out.
% The error of a `=>` rule would show the term.
shape_patterns([], _, []).
shape_patterns([Predicate-Position|Agenda0], Seen, Patterns0) :-
    (   memberchk(Predicate-Position, Seen)
    ->  shape_patterns(Agenda0, Seen, Patterns0)
    ;   findall(Neck-Rule, own_rule(Predicate, _, Neck, Rule, _), Rules),
        foldl(shape_pattern(Position), Rules, Own, Agenda0, Agenda),
        Patterns0 = [Own|Patterns],
        shape_patterns(Agenda, [Predicate-Position|Seen], Patterns)
    ).

shape_pattern(Position, (:-)-Rule, Pattern, Agenda0, Agenda) :-
    Rule = rule(Head, _, _),
    arg(Position, Head, Pattern),
    term_variables(Pattern, Variables),
    foldl(shape_part(Rule, Pattern), Variables, Agenda0, Agenda).

shape_part(rule(Head, Body, Names), Pattern, Variable, Agenda0, Agenda) :-
    occurrences_of_var(Variable, Head, 1),
    \+ ( occurs_in(Names, Variable), \+ opening(_ = Pattern, Variable, _, _) ),
    only_passed(Variable, Body, Passes),
    pairs_keys(Passes, Arguments),
    append(Arguments, Agenda0, Agenda).

leads_to_use([Predicate-Position|Agenda], Seen, Kind) :-
    (   ( memberchk(Predicate-Position, Seen) ; known_use(Predicate, Position, Kind, no) )
    ->  leads_to_use(Agenda, Seen, Kind)
    ;   findall(Term-Body-Names,
                ( own_rule(Predicate, _, _, rule(Head, Body, Names), _),
                  arg(Position, Head, Term)
                ),
                Cases),
        (   member(Case, Cases),
            is_used_as(Kind, Case, Cases)
        ->  true
        ;   findall(Next, ( member(Term-Body-_, Cases), passed_to(Kind, Term, Body, Next) ),
                    All, Agenda),
            leads_to_use(All, [Predicate-Position|Seen], Kind)
        )
    ).

is_used_as(closure, Term-Body-_, _) :-
    (   var(Term)
    ->  later_goal(Body, Goal),
        ( Goal = (S = T) ; Goal = (T = S) ; Goal = '$library'(alpha_open(S, _, _)), T = Goal ),
        S == Term,
        compound(T)
    ;   compound(Term)
    ).
is_used_as(context, Term-Body-Names, Cases) :-
    later_goal(Body, Goal),
    (   Goal = '$library'('#'(_, Context))
    ;   Goal = '#'(Left, Context),
        member(_-Name, Names),
        occurs_in(Left, Name)
    ),
    term_variables(Term, Variables),
    member(Variable, Variables),
    occurs_in(Context, Variable),
    (   var(Term)
    ->  true
    ;   Term \= [_|_],                  % a record of contexts, and no data that is walked
        functor(Term, Functor, Arity, Type),
        forall(member(Other-_-_, Cases), functor(Other, Functor, Arity, Type))
    ).

passed_to(Kind, Term, Body, Predicate-Position) :-
    var(Term),
    later_goal(Body, '$call'(Predicate, Wanted)),
    nth1(Position, Wanted, _-Argument),
    ( Kind == closure -> Argument == Term ; occurs_in(Argument, Term) ).
