/*  The state space of a recursive pi-calculus process, as a Graphviz graph.

        swipl -p library=prolog -g demo -t halt examples/state_space.pl
        swipl -p library=prolog -g dot -t halt examples/state_space.pl | dot -Tsvg > states.svg

    A server makes a new session channel for every client, so no run ever
    repeats a state to the letter. Up to the renaming of bound names, and of
    names made on the way, there are five, and `as tabled` finds just those.

    Processes are out(C, D, P), in(C, x\P), par(P, Q), new(x\P) and
    call(Agent). Actions are tau, out(C, D), in(C, D) and bound_out(C, D),
    which sends a channel D that was private.
*/

:- use_module(library(nominal)).
:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).

:- nominal_pred agent/2, meet/4, restricted/3.
:- nominal_pred (move/3, visible/1) as generative.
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

%!  reachable(+Start, -State) is multi.
%!  transition(+Start, -From, -Action, -To) is nondet.

reachable(Start, Start).
reachable(Start, To) :- transition(Start, _, _, To).

transition(Start, From, Action, To) :-
    reachable(Start, From),
    visible(Action),
    move(From, Action, To).

%!  edges(+Start, -Edges:ordset) is det.
%
%   Edges has edge(From, Action, To) as strings. Tabled answers have canonical
%   binders, and readable_names/2 numbers names from the left, so each state has
%   one spelling. An action is spelled with the names of the state that it leaves.

edges(Start, Edges) :-
    findall(edge(FromText, ActionText, ToText),
            ( transition(Start, From, Action, To),
              readable_names(From-Action, ShortFrom-ShortAction),
              readable_names(To, ShortTo),
              maplist(text, [ShortFrom, ShortAction, ShortTo], [FromText, ActionText, ToText])
            ),
            Found),
    sort(Found, Edges).

text(Term, Text) :-
    phrase(notation(Term), Codes),
    string_codes(Text, Codes).

notation(Term) --> { layout(Term, Parts) }, !, foldl(notation, Parts).
notation(Name) --> atom(Name).

layout(call(Agent), Parts)    => Agent =.. [Name,C], Parts = [Name, '(', C, ')'].
layout(par(P,Q), Parts)       => Parts = [P, ' | ', Q].
layout(new(Scope), Parts)     => Scope = X\P, Parts = ['new ', X, ' (', P, ')'].
layout(out(C,D,P), Parts)     => Parts = [out(C,D), '.', P].
layout(in(C,Scope), Parts), Scope = X\P => Parts = [in(C,X), '.', P].
layout(in(C,D), Parts)        => Parts = [C, ?, D].
layout(out(C,D), Parts)       => Parts = [C, !, D].
layout(bound_out(C,D), Parts) => Parts = [C, '!(new ', D, ')'].
layout(_, _)                  => fail.

%!  write_graph(+Start) is det.

write_graph(Start) :-
    edges(Start, Edges),
    alpha_canonical(Start, Canonical),
    readable_names(Canonical, Short),
    text(Short, Initial),
    format("digraph states {~n  nodesep=0.8;~n  node [shape=box, style=rounded];~n"),
    format("  ~q [penwidth=2];~n", [Initial]),
    forall(member(edge(From, Action, To), Edges),
           format("  ~q -> ~q [label=~q];~n", [From, To, Action])),
    format("}~n").

dot :-
    system(Start),
    write_graph(Start).

demo :-
    system(Start),
    aggregate_all(count, reachable(Start, _), States),
    edges(Start, Edges),
    length(Edges, Transitions),
    format("~d states, ~d transitions~n", [States, Transitions]),
    forall(member(edge(From, Action, To), Edges),
           format("~s  --~s-->  ~s~n", [From, Action, To])).
