:- module(shown,
          [ typeof/3, lookup/3, step/2, eta/2, awkward/1, to_awkward/2, printed/2, written/3 ]).
:- encoding(utf8).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(nominal)).

/** <module> What the tests of library(nominal/show) look at
*/

:- meta_predicate
    printed(0, -),
    written(-, 0, -).

:- nominal_type id is name.
:- nominal_type tm ---> var(id) ; app(tm, tm) ; lam(id\tm).
:- nominal_type ty ---> base ; (ty -> ty).
:- nominal_type unused ---> unused.
:- nominal_pred typeof(list(id-ty), tm, ty), lookup(id, list(id-T), T), step/2, eta/2, to_awkward/2.

typeof(G, var(X), T)        :- lookup(X, G, T).
typeof(G, app(M,N), B)      :- typeof(G, M, (A->B)), typeof(G, N, A).
typeof(G, lam(x\M), (A->B)) :- x # G, x # B, typeof([x-A|G], M, B).

lookup(X, [X-T|_], T).
lookup(X, [Y-_|G], T) :- X # Y, lookup(X, G, T).

step(app(lam(x\B),A), R)  :- alpha_subst(var(x), A, B, R).
step(app(M,N), app(M1,N)) :- step(M, M1).
step(app(M,N), app(M,N1)) :- step(N, N1).
step(lam(x\M), lam(x\N))  :- step(M, N).

eta(lam(x\app(F,var(x))), F) :- x # F.

%!  awkward(?Text) is nondet.
%   Text means something to DOT, XML, TeX or a shell.

awkward(Text) :-
    member(Text, [ 'it''s', "say \"hi\"", 'a\\b\\N\\', a_b, '100%', '$x$', '<b>&amp;', '{}~^#|',
                   '\\input{x}', '^^5c', 'a--b', '!`', '$(exit)', 'two\nlines', 'café ß ø', 'λ x'
                 ]).

to_awkward(start, text(Text)) :- awkward(Text).

%!  printed(:Goal, -Lines:list(string)) is semidet.
%   A place in a file is cut down to the name of the file.

printed(Goal, Lines) :-
    with_output_to(string(Text), Goal),
    string_lines(Text, Full),
    maplist(without_place, Full, Lines).

without_place(Full, Line) :-
    (   sub_string(Full, Before, _, _, ", "),
        sub_string(Full, Before, _, 0, Rest),
        split_string(Rest, ",:", " ]", ["", Path, Number]),
        number_string(_, Number)
    ->  sub_string(Full, 0, Before, _, Start),
        file_base_name(Path, File),
        format(string(Line), "~s, ~w]", [Start, File])
    ;   Line = Full
    ).

%!  written(-Target, :Goal, -Text:string) is semidet.
%   Goal writes Text to Target.

written(stream(Out), Goal, Text) :-
    with_output_to(string(Text), ( current_output(Out), Goal )).
