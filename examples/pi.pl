/*  Transitions of the pi-calculus, with scope extrusion.

        swipl -p library=prolog examples/pi.pl
        ?- step(par(new(s\out(c, s, nil)), in(c, x\out(x, x, nil))), Commitment).

    Processes, with channels C and D:

        nil               do nothing           par(P, Q)        P and Q side by side
        tau(P)            work, then P         sum(P, Q)        P or Q
        out(C, D, P)      send D on C          new(x\P)         P with a private channel x
        in(C, x\P)        receive x on C       match(C, D, P)   P if C is D

    A commitment joins an action to the process that follows it: tau(P),
    out(C, D, P), in(C, x\P), or bound_out(C, x\P) for sending a private
    channel.  So the name that an action binds is bound in the term too.
*/

:- use_module(library(nominal)).

:- nominal_pred step/2, communicate/3, restrict/3, lift/3, plug/3, channels/2.

%!  step(+Process, -Commitment) is nondet.
%
%   The late transition relation.

step(tau(P), tau(P)).
step(out(C,D,P), out(C,D,P)).
step(in(C,x\P), in(C,x\P)).
step(match(C,C,P), A)  :- step(P, A).
step(sum(P,Q), A)      :- ( step(P, A) ; step(Q, A) ).
step(par(P,Q), A)      :- step(P, B), lift(B, left_of(Q), A).
step(par(P,Q), A)      :- step(Q, B), lift(B, right_of(P), A).
step(par(P,Q), tau(R)) :- step(P, A), step(Q, B), communicate(A, B, R).
step(new(x\P), A)      :- step(P, B), restrict(B, x, A).

% The last two clauses widen the scope of a private channel to take in the receiver.
communicate(out(C,D,P), in(C,x\Q), par(P,R)) :- alpha_subst(x, D, Q, R).
communicate(in(C,x\P), out(C,D,Q), par(R,Q)) :- alpha_subst(x, D, P, R).
communicate(bound_out(C,x\P), in(C,x\Q), new(x\par(P,Q))).
communicate(in(C,x\P), bound_out(C,x\Q), new(x\par(P,Q))).

% An action gets past new(X\_) if it sends X on another channel, or does not mention X.
restrict(out(C,X,P), X, bound_out(C,X\P)) :- X # C.
restrict(B, X, A) :- channels(B, Cs), X # Cs, lift(B, under(X), A).

channels(tau(_), []).
channels(out(C,D,_), [C,D]).
channels(in(C,_), [C]).
channels(bound_out(C,_), [C]).

% Put what follows an action back into its frame, which a bound name must not capture.
lift(tau(P), Frame, tau(Q))                     :- plug(Frame, P, Q).
lift(out(C,D,P), Frame, out(C,D,Q))             :- plug(Frame, P, Q).
lift(in(C,x\P), Frame, in(C,x\Q))               :- x # Frame, plug(Frame, P, Q).
lift(bound_out(C,x\P), Frame, bound_out(C,x\Q)) :- x # Frame, plug(Frame, P, Q).

plug(left_of(Q), P, par(P,Q)).
plug(right_of(P), Q, par(P,Q)).
plug(under(X), P, new(X\P)).

% The left process sends its private s, and the right one answers on it with another s.
demo :-
    run(par(new(s\out(c, s, in(s, y\out(done, y, nil)))),
            in(c, x\out(x, s, nil)))).

run(Process) :-
    readable_names(Process, Readable),
    format("~p~n", [Readable]),
    (   step(Process, tau(Next))
    ->  write('  --tau--> '),
        run(Next)
    ;   true
    ).
