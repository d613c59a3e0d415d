:- module(test_examples, []).
:- use_module(library(plunit)).
:- use_module(library(nominal)).

% The examples are plain files that each define demo/0, so each gets a module here.
:- stlc_example:ensure_loaded('../../examples/stlc').
:- pi_example:ensure_loaded('../../examples/pi').
:- cps_example:ensure_loaded('../../examples/cps').

demo_lines(Module, Lines) :-
    with_output_to(string(Output), Module:demo),
    string_lines(Output, Lines).

:- begin_tests(stlc_example).

test(inner_binder_shadows, Types =@= [(_->B->B)]) :-
    findall(Type, stlc_example:typeof([], lam(a\lam(a\var(a))), Type), Constrained),
    copy_term_nat(Constrained, Types).

test(self_application_has_no_type, fail) :-
    stlc_example:typeof([], lam(x\app(var(x),var(x))), _).

test(finds_the_smallest_term,
     true(Term ~== lam(f\lam(g\lam(x\app(var(g),app(var(f),var(x)))))))) :-
    once(stlc_example:inhabitant(((a->b)->(b->c)->a->c), Term)).

test(demo, Count == 5) :-
    demo_lines(stlc_example, Lines),
    length(Lines, Count).

:- end_tests(stlc_example).

:- begin_tests(pi_example).

steps(Process, Commitments) :-
    findall(Commitment, pi_example:step(Process, Commitment), Commitments).

test(private_channel_is_sent_bound, true(Steps ~== [bound_out(c, z\out(z,z,nil))])) :-
    steps(new(s\out(c,s,out(s,s,nil))), Steps).

test(private_channel_is_silent, Steps == []) :-
    steps(new(s\sum(out(s,c,nil), sum(out(s,s,nil), in(s,x\nil)))), Steps).

test(extrusion_captures_nothing, true(Nexts ~== [new(z\par(nil, out(z,s,nil)))])) :-
    findall(Next,
            pi_example:step(par(new(s\out(c,s,nil)), in(c,x\out(x,s,nil))), tau(Next)),
            Nexts).

test(received_channel_is_not_captured, true(Nexts ~== [par(new(z\out(d,z,nil)), nil)])) :-
    findall(Next,
            pi_example:step(par(in(c,x\new(d\out(x,d,nil))), out(c,d,nil)), tau(Next)),
            Nexts).

test(match_needs_one_channel, Steps == [tau(nil)]) :-
    steps(sum(match(c,d,out(c,c,nil)), match(c,c,tau(nil))), Steps).

test(demo, Count == 3) :-
    demo_lines(pi_example, Lines),
    length(Lines, Count).

:- end_tests(pi_example).

:- begin_tests(cps_example).

test(free_k_is_not_captured, true(Program ~== lam(c\app(var(c),var(k))))) :-
    cps_example:cps(var(k), Program).

test(function_takes_a_continuation,
     true(Program ~== lam(c\app(var(c), lam(x\lam(d\app(var(d),var(x)))))))) :-
    cps_example:cps(lam(k\var(k)), Program).

test(function_runs_before_argument,
     true(Program ~== lam(c\app(app(var(f),var(a)),
                                lam(u\app(app(var(g),var(k)),
                                          lam(v\app(app(var(u),var(v)),var(c))))))))) :-
    cps_example:cps(app(app(var(f),var(a)), app(var(g),var(k))), Program).

test(demo, Count == 6) :-
    demo_lines(cps_example, Lines),
    length(Lines, Count).

:- end_tests(cps_example).
