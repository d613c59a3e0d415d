:- module(test_toplevel, []).
:- use_module(library(plunit)).
:- use_module('../support/subprocess').

% answer(Query, Printed).  The final full stop shows that no choice point is left.
answer("a\\X ~= b\\Y.",                      "swap_names(a, b, Y, X), a#Y.").
answer("a\\X ~= b\\X.",                      "a#X, b#X.").
answer("a\\X ~= a\\Y.",                      "X = Y.").
answer("a\\X ~= b\\f(b,c).",                 "X = f(a, c).").
answer("a # X, a # f(X,X).",                 "a#X.").
answer("a\\X ~= b\\Y, Y = f(b).",            "X = f(a), Y = f(b).").
answer("a # X, dif(X, b).",                  "a#X, dif(X, b).").
answer("N # X.",                             "N#X.").
answer("new_name(x, N).",                    "N = x.").
answer("new_name(x, N), T = f(N,x).",        "N = x1, T = f(x1, x).").
answer("new_name(x, N), N # X.",             "N = x, x#X.").
answer("identity(T).",                       "T = lam(x\\var(x)).").
answer("identity(lam(a\\B)).",               "B = var(a).").
answer("body(lam(a\\var(b)), B).",           "B = var(b).").

program(":- use_module(library(nominal)).
         :- nominal_pred identity/1, body/2.
         identity(lam(x\\var(x))).
         body(lam(x\\B), B) :- x # B.").

:- begin_tests(toplevel).

test(answers_read_as_written, Wrong == []) :-
    program(Program),
    findall(Query-0, answer(Query, _), Queries),
    toplevel_session(Program, Queries, "", Outputs),
    pairs_keys_values(Pairs, Queries, Outputs),
    findall(Query-Printed,
            ( member(Query-0-Output, Pairs),
              normalize_space(string(Printed), Output),
              \+ answer(Query, Printed)
            ),
            Wrong).

:- end_tests(toplevel).
