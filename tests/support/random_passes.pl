:- module(random_passes,
          [ random_pass/1,              % -Program
            random_input/1              % -Query
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(random)).
:- use_module(library(nominal), [op(_, _, _)]).
:- use_module(random_problems, [weighted/2]).

/** <module> Random recursive passes over terms with binders

p/4 and q/4 call each other as Pass(Fuel, Input, Context, Output), with less fuel each time.
Terms are v(Name), `k`, 0, f(S,T), g(Name\T) and l(List), and `k` may be bound too. A clause
takes its input apart, recurs on the parts and puts a result together, with a few surprises.
outline/3 mostly looks at nothing but the shape of its input.
*/

%!  random_pass(-Program) is det.

random_pass(program([], [Step, Extend|Clauses])) :-
    Step = (step(F, X, Y, G, [Y|G]) :- q(F, X, G, Y)),
    Extend = (extend(N, H, [N-0|H]) :- N # H),
    findall(Clause,
            ( member(Name, [p, q]),
              random_between(0, 2, More),
              findall(Shape, ( between(1, More, _), shape(Shape) ), Extra),
              append(Extra, [binder, pair, name, list], Shapes0),
              random_permutation(Shapes0, Shapes),
              ( member(Shape, Shapes) ; Shape = any ),
              pass_clause(Name, Shape, Clause)
            ),
            Clauses, Outlines),
    findall(Clause, outline_clause(Clause), Outlines).

outline_clause((outline(_, v(k), constant) :- !)) :- maybe(0.7).
outline_clause((outline(_, Term, seen(Seen)) :- Body, !)) :-
    maybe(0.3),
    random_member(Term-Seen-Body, [ v(Seen)-Seen-true, f(A, A)-0-true, g(x\v(x))-0-true,
                                    f(v(x), g(x\_))-0-true, g(x\v(A))-0-(x # A)
                                  ]).
outline_clause((outline(s(F), g(x\A), g(R)) :- !, outline(F, A, R))).
outline_clause((outline(s(F), f(A, B), f(R, S)) :- !, outline(F, A, R), outline(F, B, S))).
outline_clause((outline(_, _, leaf) :- true)).

shape(Shape) :-
    random_member(Shape, [binder, nested, twice, eta, constant, pair, opened]).

% pattern(Shape, Names, Parts, Pattern)
pattern(binder, [x], [A], g(x\A)).
pattern(nested, [x, y], [A], g(x\g(y\A))).
pattern(twice, [x], [A, B], f(g(x\A), g(x\B))).
pattern(eta, [x], [A], g(x\f(A, v(x)))).
pattern(opened, [], [A], g(A)).
pattern(pair, [], [A, B], f(A, B)).
pattern(list, [], [A], l(A)).
pattern(name, [], [A], v(A)).
pattern(constant, [], [], v(k)).
pattern(any, [], [A], A).

pass_clause(Name, Shape, (Head :- Body)) :-
    pattern(Shape, Names, Parts, Pattern),
    pattern(Shape, _, Results, Built),
    Env = env(Fuel, Context, Names, Parts),
    work(Shape, Env, Results, Work),
    random_member(Leak, [v(x)|Parts]),
    weighted([ 6-(Built-[]), 1-(f(Built, Context)-[]), 1-(f(Built, Pattern)-[]), 1-(Leak-[]),
               2-(f(Built, Outline)-[outline(Fuel, Leak, Outline)])
             ], Result-Last),
    weighted([4-(Pattern-[]), 2-(In-[In = Pattern]), 1-(In-[In ~= Pattern])], Input-Before),
    weighted([4-(Result-[]-[]), 1-(Out-[Out = Result]-[]), 3-(Out-[]-[Out = Result])],
             Output-Early-Late),
    random_between(0, 2, Count),
    length(Surprises, Count),
    maplist(surprise(Env), Surprises),
    foldl(insert, Surprises, Work, Mixed),
    append([Before, Early, Mixed, Last, Late], Goals),
    conjunction(Goals, Body),
    Head =.. [Name, s(Fuel), Input, Context, Output].

work(Shape, env(_, _, _, Parts), Results, Work), memberchk(Shape, [name, any]) =>
    (   maybe(0.7)
    ->  Parts-Work = Results-[]
    ;   Work = [Parts = Results]
    ).
work(list, env(Fuel, Context, _, [List]), [Results], Work) =>
    random_member(Name, [p, q]),
    Call =.. [Name, Fuel, X, Context, Y],
    random_member(Work, [ [maplist({Fuel, Context}/[X, Y]>>Call, List, Results)],
                          [foldl(step(Fuel), List, Results, Context, _)],
                          [forall(member(X, List), Call), Results = List]
                        ]).
work(opened, env(Fuel, Context, _, [Abstraction]), [Result], Work) =>
    random_member(Names, [_, [_]]),
    recursion(env(Fuel, [Names|Context], [], []), Body, New, Call),
    Bind = alpha_bind(Names, New, Result),
    random_member(Rest, [[Call, Bind], [Bind, Call]]),
    Work = [alpha_open(Abstraction, Names, Body), Names # Context|Rest].
work(_, env(Fuel, Context, _, Parts), Results, Work), maybe(0.15) =>
    random_member(Name, [p, q]),
    Call =.. [Name, Fuel, X, Context, Y],
    random_member(Outputs-Last, [Results-[], List-[List = Results]]),
    random_member(Loop, [ maplist({Fuel, Context}/[X, Y]>>Call, Parts, Outputs),
                          foldl(step(Fuel), Parts, Outputs, Context, _)
                        ]),
    Work = [Loop|Last].
work(_, Env, Results, Work) =>
    Env = env(_, Context, Names, Parts),
    maplist(recursion(Env), Parts, Results, Calls),
    (   Names = [Name|_], maybe(0.7)
    ->  weighted([3-(Name # Context), 1-extend(Name, Context, _)], Fresh),
        Work = [Fresh|Calls]
    ;   Work = Calls
    ).

recursion(env(Fuel, Context, Names, _), Part, Result, Goal) :-
    random_member(Name, [p, q]),
    (   random_member(Bound, Names)
    ->  random_member(Inner, [Context, [Bound-0|Context], [Bound-_|Context], [Result|Context]]),
        weighted([ 8-(Part-Call), 1-(New-(alpha_subst(v(Bound), 0, Part, New), Call)),
                   1-(New-(alpha_subst(v(Bound), v(a), Part, New), Call))
                 ], Input-Goal)
    ;   Inner-Input-Goal = Context-Part-Call
    ),
    Call =.. [Name, Fuel, Input, Inner, Result].

surprise(Env, Goal) :-
    Env = env(_, Context, Names, Parts),
    ( random_member(A, Parts) -> true ; A = Context ),
    ( random_member(Name, Names) -> true ; Name = z ),
    recursion(Env, A, _, Call),
    recursion(Env, B, _, Inner),
    random_member(Wanted, [v(B), g(w\B), g(B), f(B, _), f(B, B), f(B, f(_, v(Name))), f(_, [B|_])]),
    recursion(Env, A, Wanted, Particular),
    weighted([ 4-( Particular -> true ; true ), 2-( Particular -> B \= Name ; true ),
               3-(!), 2-(Name # Context), 1-(Name # A),
               1-extend(Name, Context, _), 1-([Name, w] # f(Context, A)),
               1-(Context = [v(Name)|_]), 1-(Context = [_, v(Name)|_]),
               1-(Context = [_-v(Name)|_]), 1-(A \= v(_)),
               1-(A \== v(Name)), 1-compound(A), 1-(\+ \+ Call), 1-once(Call), 1-(Call -> ! ; true),
               2-(A = g(w\B) -> Inner ; true), 1-(A = f(B, _) -> true ; B = A),
               1-(A = f(B, B) ; true),
               1-(( A = g(Name\B) -> true ; B = 0 ), Inner), 1-(Call *-> true ; true)
             ], Goal).

insert(Goal, Goals0, Goals) :-
    length(Goals0, Length),
    random_between(0, Length, Index),
    nth0(Index, Goals, Goal, Goals0).

conjunction([], true).
conjunction([Goal|Goals], (Goal, Rest)) :-
    conjunction(Goals, Rest).

%!  random_input(-Query) is det.
%
%   As random_query/3. The input is ground or has holes, and may share subterms. The output may
%   be known, or have a goal frozen on it that takes a binder out.

random_input(query(Before, p(s(s(s(s(s(0))))), Input, Context, Output), After)) :-
    random_member(Holes, [[], [], [_], [_, _]]),
    input(Holes, 4, Input),
    random_member(Context, [[], [], [a-0], [C], [a-C], [C|Holes], Output]),
    input(Holes, 2, Other),
    weighted([ 6-true, 2-(Output = Input), 1-(Output = Other), 1-(a # Output), 1-(a # Holes),
               2-freeze(Output, ( Output = g(N\_), C = v(N) ; C = 0 ))
             ], Before),
    weighted([3-true, 1-(Output = g(M\_), C = v(M)), 1-(Holes = [v(a)|_])], After).

input(Holes, Depth, Term) :-
    Below is Depth-1,
    random_member(Name, [a, a, b, k]),
    ( random_member(Hole, Holes) -> true ; Hole = v(Name) ),
    (   Depth =:= 0
    ->  weighted([5-(v(Name)-[]), 1-(0-[]), 2-(Hole-[])], Term-Parts)
    ;   weighted([ 6-(g(Name\A)-[A]), 3-(f(A, B)-[A, B]), 1-(f(A, A)-[A]), 1-(l([A, B])-[A, B]),
                   1-(g(Name\f(A, v(Name)))-[A]), 1-(f(g(a\A), g(b\B))-[A, B]), 1-(v(Name)-[])
                 ], Term-Parts)
    ),
    maplist(input(Holes, Below), Parts).
