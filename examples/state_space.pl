/*  The state space of a recursive pi-calculus process, as a Graphviz graph.

        swipl -p library=prolog -g demo -t halt examples/state_space.pl
        swipl -p library=prolog -g dot -t halt examples/state_space.pl | dot -Tsvg > states.svg

    A server makes a new session channel for every client, so no run ever
    repeats a state to the letter. Up to the renaming of bound names, and of
    names made on the way, there are five. `as tabled` finds just those, and so
    does reduction_graph/4.

    Processes are out(C, D, P), in(C, x\P), par(P, Q), new(x\P) and
    call(Agent). Actions are tau, out(C, D), in(C, D) and bound_out(C, D),
    which sends a channel D that was private.
*/

:- use_module(library(nominal)).
:- use_module(library(nominal/show)).
:- use_module(library(aggregate)).
:- use_module(library(lists)).

:- nominal_pred agent/2, meet/4, restricted/3.
:- nominal_pred (move/3, visible/1, step/3) as generative.
:- nominal_pred (reachable/2, transition/4) as tabled.

agent(server(C), new(s\out(C, s, in(s, x\call(server(C)))))) :- s # C, x # C.
agent(client(C), in(C, s\out(s, hello, call(client(C)))))  :- s # C.

system(par(call(server(c)), call(client(c)))).

%!  move(+Process, +Action, -Next) is nondet.
%
%   Action is known as far as its kind and, for an input, the name received.

move(out(C,D,P), out(C,D), P).
move(in(C,x\P), in(C,D), Q)        :- alpha_subst(x, D, P, Q).
move(call(Agent), A, Q)            :- agent(Agent, P), move(P, A, Q).
move(par(P,Q), A, par(P1,Q))       :- move(P, A, P1).
move(par(P,Q), A, par(P,Q1))       :- move(Q, A, Q1).
move(par(P,Q), tau, R)             :- meet(P, Q, P1-Q1, X), restricted(X, par(P1,Q1), R).
move(par(P,Q), tau, R)             :- meet(Q, P, Q1-P1, X), restricted(X, par(P1,Q1), R).
move(new(x\P), A, R)               :- move(P, A, Q), x # A, restricted([x], Q, R).
move(new(x\P), bound_out(C,x), Q)  :- move(P, out(C,x), Q), x # C.

% P sends and Q receives. The last argument lists the channel if it was private.
meet(P, Q, P1-Q1, [])  :- move(P, out(C,D), P1), move(Q, in(C,D), Q1).
meet(P, Q, P1-Q1, [X]) :- move(P, bound_out(C,X), P1), move(Q, in(C,X), Q1).

% A private channel that is no longer used is dropped, or the states would keep growing.
restricted([], P, P).
restricted([X], P, R) :- ( X # P -> R = P ; R = new(X\P) ).

% The environment takes any output, and sends only names that are new.
:- nominal_name stranger.

visible(tau).
visible(out(_,_)).
visible(bound_out(_,_)).
visible(in(_,stranger)).

step(From, Action, To) :- visible(Action), move(From, Action, To).

%!  reachable(+Start, -State) is multi.
%!  transition(+Start, -From, -Action, -To) is nondet.

reachable(Start, Start).
reachable(Start, To) :- transition(Start, _, _, To).

transition(Start, From, Action, To) :- reachable(Start, From), step(From, Action, To).

:- nominal_notation(call(Agent),    [Agent]).
:- nominal_notation(par(P,Q),       [P, " | ", Q], left(500)).
:- nominal_notation(new(X\P),       ["new ", X, " (", P, ")"]).
:- nominal_notation(out(C,D,P),     [C, "!", D, ".", P], right(200)).
:- nominal_notation(in(C,X\P),      [C, "?", X, ".", P], right(200)).
:- nominal_notation(out(C,D),       [C, "!", D]).
:- nominal_notation(in(C,D),        [C, "?", D]).
:- nominal_notation(bound_out(C,D), [C, "!(new ", D, ")"], none(200)).
:- nominal_notation(step(P,A,Q),    [P, "  --", A, "-->  ", Q]).

dot :-
    system(Start),
    reduction_graph(step, Start, stream(current_output), [labels(step)]).

demo :-
    system(Start),
    aggregate_all(count, reachable(Start, _), States),
    findall(Line,
            ( transition(Start, From, Action, To),
              notation_string(step(From, Action, To), Line)
            ),
            Found),
    sort(Found, Lines),
    length(Lines, Transitions),
    format("~d states, ~d transitions~n", [States, Transitions]),
    forall(member(Line, Lines), writeln(Line)).
