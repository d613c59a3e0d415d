:- module(test_apl_command, []).
:- use_module(library(plunit)).
:- use_module(library(lists)).
:- use_module('../../prolog/nominal/apl/cli/command').
:- use_module('../../prolog/nominal/apl/syntax/fixity').
:- use_module('../support/apl_answers').
:- use_module('../support/apl_trees').
:- use_module('../support/subprocess').

:- thread_local capturing/0, reported/1.
:- multifile user:message_hook/3.

user:message_hook(error(Formal, _), error, _) :-
    test_apl_command:capturing,
    assertz(test_apl_command:reported(Formal)).

% Run the command in this process, on a file that holds Text.
command(Flags, Text, Status-Errors, Output) :-
    setup_call_cleanup(
        assertz(capturing),
        with_text_file(apl, Text, File,
                       ( append(Flags, [File], Arguments),
                         with_output_to(string(Output), apl_command(Arguments, Status))
                       )),
        retractall(capturing)),
    findall(Name, ( retract(reported(Formal)), functor(Formal, Name, _) ), Errors).

:- begin_tests(apl_command).

test(status, [forall(ends(Flags, Text, Expected, Verdicts)), Outcome-Found == Expected-Verdicts]) :-
    command(Flags, Text, Outcome, Output),
    printed_answers(Output, Answers),
    findall(Verdict, member([Verdict|_], Answers), Found).

ends(['-q'], "? true. ? false.", 0-[], ["Yes.", "No."]).
ends(['-q', '-l', '-b', '3', '-cc', '-t', '0'], "? true.", 0-[], ["Yes."]).
ends(['-to'], "? true.", 0-[], []).
ends(['-q'], "? true. ? (.", 1-[syntax_error], []).
ends([], "? true. ? 1 = 'a'. ? true. ? p.", 1-[type_error, existence_error], ["Yes."]).
ends(['-q'], "? X is div 1 0. ? true.", 2-[evaluation_error], ["Yes."]).
ends(['-q', 'gone.apl'], "", 1-[existence_error], []).
ends(['-zz'], "", 2-[apl_usage], []).
ends(['--threads', none], "", 2-[apl_usage], []).
ends(['--help'], "? (", 0-[], []).

test(checks, [forall(checks(Flags, Directive, Expected)), Outcome == Expected-[]]) :-
    string_concat("t : type. k : t. s : t -> t. n : name_type. v : n -> t. \c
                   pred small t. small k. small (s k). func f t = t. f k = k. ", Directive, Text),
    command(['--threads=1'|Flags], Text, Outcome, _).

checks(['-q'], "#check \"c\" 3 : small X.", 0).
checks(['-check-nf'], "#check \"c\" 3 : small X => small (s X).", 1).
checks(['-check-nf'], "#check \"c\" 3 : small (s X) => f X = X.", 0).
checks(['-check-nf'], "#check \"c\" 3 : f X = X.", 0).
checks(['-check-nf'], "#check \"c\" 3 : forall X. gen_t X => new a. a # X.", 0).
checks(['-check-ne'], "#check \"c\" 3 : small (s X), not_small X => false.", 0).
checks(['-check-ne'], "#check \"c\" 3 : small X, neq_t(X, k) => false.", 1).
checks(['-check-ne'], "#check \"c\" 3 : small X, nfresh_n_t(A, X) => false.", 0).
checks(['-check-ne'], "#check \"c\" 3 : (exists X. gen_t X, not_small X) => false.", 1).
checks(['-check-ne'], "#check \"c\" 3 : not_small (v A).", 0).
checks(['-check-nf'], "#check \"c\" 3 : gen_list_X_pair_X_n_Y_t_Z_Z L => a # L.", 1).
checks(['-check-nf'], "#check \"c\" 3 : gen_abs_X_n_Y_t_Z A => A = A.", 0).
checks(['-check-ne'], "#check \"c\" 3 : small X, neq_list_X_t_Z([X], [k]) => false.", 1).
checks(['-check-ne'], "#check \"c\" 3 : nfresh_n_list_X_t_Z(A, [v A]) => false.", 1).
checks(['-check-ne'], "#check \"c\" 3 : gen_n A, eq_n(A, B), fresh_n(A, B) => false.", 0).
checks(['-check-ne'], "#check \"c\" 3 : (new a. not_small X), small X => false.", 0).
checks(['-check-ne'], "#check \"c\" 3 : (new a. neq_t(X, v a)) => small X.", 1).
checks(['-check-ne'], "#check \"c\" 3 : (new a. nfresh_n_t(a, X)) => false.", 0).
checks(['-check-ne'], "#check \"c\" 3 : (new a. exists X. nfresh_n_t(a, X)) => false.", 1).
checks(['-check-nf'], "#check \"c\" 3 : small _.", 1).
checks(['-check-nf'], "#check \"c\" 3 : small (s _) ; false.", 0).
checks(['-check-nf'], "#check \"c\" -1 : small X => X = k.", 1).
checks(['-check-nf'], "#check \"c\" -1 : small (s X) => X = k.", 0).
% A name that only a swap knows must not stand for one of another type.
checks(['-check-nf'], "m : name_type. w : m -> t. l : n\\t -> t. \c
                       pred of(t, m). of(l(y\\w A), A). \c
                       pred run(t, t). run(l(x\\B), C) :- C is B{k/v x}. \c
                       #check \"c\" 3 : of(X, A), run(X, Y) => Y = w A.", 0).
checks(['-check-nf'], "#check \"c\" 1 : gen_t X => X = k ; X = v _.", 0).
checks(['-check-nf', '--random', '60', '--seed', '2', '--coverage', '--explain'],
       "#check \"c\" 1 : gen_t X => X = k ; X = v _.", 1).
checks(['-check-nf'], "#check \"c\" 3 : small X => exists Y. Y is div 1 0.", 1).
checks(['-check-nf'], "#invalidate \"c\" 3 : small X.", 0).
checks(['-check-nf'], "#invalidate \"c\" 3 : small X => small X.", 1).

test(counterexamples_are_in_the_source_syntax, true(sub_string(Output, _, _, _, "X = c(k)(k)"))) :-
    command(['-check-nf'], "t : type. k : t. c : t -> t -> t. #check \"c\" 3 : X = k.", _, Output).

test(a_failed_goal_is_as_written, [forall(member(Conclusion-Goal,
        [ "p(X, X), not(p(X, X))"-"not p(k, k)", "p(X, X), size X < 1"-"1 < 1",
          "p(X, X), p(X ==> X ==> X, X)"-"p(k ==> k ==> k, k)"
        ])), true(sub_string(Output, _, _, _, Line))]) :-
    format(string(Text), "t : type. k : t. ==> : t -> t -> t. infixr ==> 5. pred p(t, t). p(X, X). \c
                          func size t = int. size k = 1. #check \"c\" 1 : ~s.", [Conclusion]),
    format(string(Line), "This goal fails: ~s~n", [Goal]),
    command(['-check-nf'], Text, _, Output).

test(prompt, Status-Lines == exit(0)-Expected) :-
    run_swipl(['app/apl.pl'],
              "#use \"list.apl\".\nList.mem(X,\n[1,2]).\n;\n;\nX = (.\nX = 1; X = 2.\n\c
               true.\n\n#quit.\nfalse.\n", Status, Output),
    split_string(Output, "\n", " ", All),
    subtract(All, ["", "?-"], [_Reading|Lines]),
    Expected = [ "Yes.", "X = 1", "Yes.", "X = 2", "No.",
                 "ERROR: <input>:1:6: Syntax error: expected a term, found `.`",
                 "Yes.", "X = 1", "Yes."
               ].

test(file, Status-Answers == exit(0)-Expected) :-
    run_swipl(['app/apl.pl', '-q', 'tests/apl/lambda.apl'], "", Status, Output),
    printed_answers(Output, Answers),
    Expected = [["Yes.", "T = (_1 ~> _2) ~> _1 ~> _2"], ["No."], ["Yes.", "M = fun(b1\\ref(b))"]].

% The comparison with AlphaProlog is only worth what this relation can reject.
test(same_answer, [forall(alike(Lines1, Lines2, Expected)), Same == Expected]) :-
    initial_fixities(Fixities),
    parse_term("p(X, Y, a, b)", Fixities, Query),
    (   same_answer(syntax([f], Fixities), Query, ["Yes."|Lines1], ["Yes."|Lines2])
    ->  Same = true
    ;   Same = false
    ).

alike(["X = x7\\f(x7,n3,T9)", "x7 # T9"], ["X = a\\f(a,n,_1)"], true).
alike(["X = (a~b)Y", "a # Y"], ["Y = (b~a)X", "b # X"], true).
alike(["X = f(n1,n2)"], ["X = f(n,n)"], false).
alike(["X = f(A,B)"], ["X = f(_1,_1)"], false).
alike(["X = f(a)"], ["X = f(b)"], false).
alike(["a # X"], [], false).

:- end_tests(apl_command).
