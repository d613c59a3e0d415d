:- module(test_expansion, []).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(plunit)).
:- use_module(library(prolog_clause)).
:- use_module(library(prolog_stack)).
:- use_module(library(nominal)).
:- use_module('../support/companions').
:- use_module('../support/programs').

:- nominal_pred size/2, first/2, countdown/2, term//1 as generative, peek//1, kind/2.

size(var(_), 1).
size(app(M, N), Size) :- size(M, Left), size(N, Right), Size is Left+Right.
size(lam(x\M), Size) :- size(M, Inner), Size is Inner+1.

first(lam(x\var(x)), identity) :- !.
first(_, other).

countdown(0, Used) :-
    !,
    statistics(localused, Used).
countdown(N, Used) :-
    lam(a\var(a)) = lam(x\M),
    M == var(x),
    Next is N-1,
    countdown(Next, Used).

term(lam(x\M)) --> [fun, x], term(M).
term(var(X)) --> [X], { X \== fun }.

peek(T), [T] --> [T].

kind(T, T) => true.
kind(lam(Abs), Kind), Abs = x\var(x) => Kind = identity.
kind(_, Kind) => Kind = other.

:- begin_tests(loaded_clauses).

test(indexing_leaves_no_choice_point, Size == 4) :-
    size(lam(a\app(var(a), lam(b\var(a)))), Size).

test(cut_follows_the_whole_head, all(Kinds == [identity-other])) :-
    first(lam(a\var(a)), Closed),
    first(lam(a\var(b)), Open),
    Kinds = Closed-Open.

test(last_calls_reuse_their_frame, true(Long-Short < 1000)) :-
    countdown(1, Short),
    countdown(1000, Long).

test(grammar_rule) :-
    phrase(term(lam(a\var(a))), Words),
    Words = [fun, Bound, Used],
    Bound == Used,
    Bound \== a.

test(grammar_rule_is_a_nonterminal) :-
    predicate_property(term(_, _, _), non_terminal).

test(terminals_match_up_to_alpha) :-
    with_program([(:- nominal_pred twice//0), (twice --> [T, T])], M,
                 phrase(M:twice, [a\a, b\b])).

test(nonterminal_without_arguments) :-
    with_program([(:- nominal_pred g//0), "f() --> [a].", "g() --> [x\\x]."], M,
                 ( phrase(M:f(), [a]), phrase(M:g(), [a\a]) )).

test(empty_parentheses, forall(member(Way, [with_companions, without_companions]))) :-
    with_program([ ":- nominal_pred p/0, q(), r(int), s/2.",
                   "p :- x\\_ = Term, Name # Term, Name = a, q().",
                   "q() :- x # a, r(1).",
                   "r(_) :- once(plain()).",
                   "plain.",
                   "s(k(), 0).",
                   "s(lam(x\\Body), N) :- x # k(), q(), s(Body, N)."
                 ], M,
                 once(call(Way, ( M:p, M:s(lam(a\k()), 0), \+ M:s(lam(a\k), 0) )))).

% SWI-Prolog 9.0 may crash on one in a branch.
test(no_empty_compound_is_generated) :-
    with_program([(:- nominal_pred p/0), (p :- x # a, p)], M,
                 ( clause(M:p, Body),
                   \+ ( sub_term(Part, Body), compound(Part), compound_name_arity(Part, _, 0) )
                 )).

test(asserted_with_empty_parentheses) :-
    with_program([(:- dynamic p/0)], M,
                 ( alpha_assertz(M:(p() :- x # a)), M:p, alpha_retract(M:(p :- _)), \+ M:p )).

test(last_call_keeps_a_variable_whole,
     forall(( member(Way, [with_companions, without_companions]),
              member(Body, [ "( K = x\\K ; true ), inside(K, K)",
                             "\\+ inside(K, K), ( true -> inside(K, K) ; fail )",
                             "twice(1, 2, _)",
                             "apart(1, 2, _)"
                           ])
            ))) :-
    string_concat("p(x\\_, _, _) :- ", Body, Rule),
    string_concat(Rule, ".", Clause),
    with_program([ ":- nominal_pred p/3, inside/2, twice/3, apart/3.",
                   "inside(X, f(X)).",
                   "twice(_, _, X) :- inside(X, X).",
                   "apart(_, _, X) :- X # X.",
                   Clause
                 ], M,
                 \+ call(Way, M:p(a\b, 1, 2))).

test(explicit_equation_wakes_goals_after_it_has_bound_all,
     forall(( member(Way, [with_companions, without_companions]),
              member(Pattern-Wanted, [ "g(x\\V)"-g(_\_), "x\\f(V)"-(_\f(_)),
                                       "g(x\\f(x,T,V))"-g(X\f(X,1,_)), "g(x,x\\V)"-g(X,X\_)
                                     ])
            ))) :-
    atomic_list_concat(["p(y\\T, R) :- R ~= ", Pattern, ", V = T."], Text),
    atom_string(Text, Clause),
    with_program([":- nominal_pred p/2 as generative.", Clause], M,
                 ( freeze(R, ( copy_term_nat(R, Seen), subsumes_term(Wanted, Seen) )),
                   once(call(Way, M:p(b\1, R)))
                 )).

test(pushback, true(Rest ~== [c\c, end])) :-
    phrase(peek(a\a), [b\b, end], Rest).

test(single_sided_rules, Kinds == [identity, other]) :-
    kind(a\a, b\b),
    maplist(kind, [lam(a\var(a)), lam(a\var(b))], Kinds).

test(single_sided_head_binds_nothing, Kind == other) :-
    kind(Term, Kind),
    var(Term).

test(single_sided_grammar_rule, condition(current_op(1200, xfx, ==>))) :-
    with_program([(:- nominal_pred same//2), "same(T, T) ==> [T]."], M,
                 phrase(M:same(a\a, b\b), [c\c])).

test(no_matching_rule, error(existence_error(matching_rule, _))) :-
    with_program([(:- nominal_pred p/2), (p(X, X) => true)], M, M:p(a\a, b\a)).

test(abstraction_in_a_single_sided_head) :-
    load_messages([(:- nominal_pred p/1), (p(x\x) => true)],
                  [2-error(permission_error(match, abstraction, _), _)]).

test(malformed_clause_is_reported_as_usual,
     forall(member(Clause, [(p(x\x) :- 1), (p(_) :- a, "b"), (p(x\x) :- (a ; 2))]))) :-
    load_messages([(:- nominal_pred p/1), Clause], [2-error(type_error(_, _), _)]).

test(after_the_programs_own_expansion) :-
    with_program([ (:- nominal_pred p/1, q/1),
                   term_expansion(both(T), [p(T), q(T)]),
                   "both(x\\x)."
                 ], M, ( M:p(a\a), M:q(b\b) )).

test(goal_expansion_applies_to_the_body) :-
    with_program([ (:- nominal_pred p/1),
                   goal_expansion(old(X), atom(X)),
                   (p(x\Body) :- old(Body))
                 ], M, M:p(a\b)).

test(conditional_compilation) :-
    with_program([(:- if(fail)), (:- nominal_pred same/2), (:- endif), same(X, X)], M,
                 \+ M:same(a\a, b\b)).

:- end_tests(loaded_clauses).

in_directory(Directory, Names, Files) :-
    maplist(directory_file_path(Directory), Names, Files).

:- begin_tests(files_and_modules).

test(qualified_head_keeps_the_body_here) :-
    gensym(guest, Guest),
    with_program([ (:- nominal_pred Guest:p/1, Guest:q/1),
                   local(b),
                   (Guest:p(x\M) :- local(M)),
                   (Guest:q(Abs), Abs = x\M => local(M))
                 ], _, ( Guest:p(a\b), Guest:q(a\b) )).

test(qualified_clause_takes_the_body_along) :-
    with_program([ (:- nominal_pred expansion_guest:(p/1, q//1)),
                   expansion_guest:there(b),
                   expansion_guest:(p(x\M) :- there(M)),
                   (expansion_guest:q(x\x) --> [])
                 ], Module,
                 ( expansion_guest:p(a\b),
                   phrase(expansion_guest:q(a\a), []),
                   \+ current_predicate(Module:p/1)
                 )).

test(multifile, Kinds == [here, there]) :-
    with_program([(:- multifile p/2), (:- nominal_pred p/2), p(x\x, here)], M,
                 with_program([(:- multifile M:p/2), M:p(y\y, there), M:p(y\b, no)], _,
                              findall(Kind, M:p(a\a, Kind), Kinds))).

test(discontiguous) :-
    with_program([(:- discontiguous p/1), (:- nominal_pred p/1, q/1), p(1), q(1), p(x\x)], M,
                 M:p(a\a)).

test(scattered_clauses_are_still_reported) :-
    load_messages([(:- nominal_pred p/1, q/1), p(1), q(1), p(x\x)], [4-discontiguous(_, _)]).

test(meta_predicate) :-
    with_program([ (:- meta_predicate under(?, 1)),
                   (:- nominal_pred under/2),
                   (under(x\M, Goal) :- call(Goal, M))
                 ], Module, Module:under(a\b, ==(b))).

test(declarations_reach_into_and_out_of_an_included_file) :-
    with_directory(Directory,
                   ( in_directory(Directory, ['part.pl'], [Part]),
                     write_source(Part, [(:- nominal_pred q/1), p(x\x), new(n)]),
                     with_program([ (:- nominal_pred p/1, new/1 as generative),
                                    (:- nominal_name n),
                                    (:- include(Part)),
                                    q(x\x)
                                  ], M,
                                  ( M:p(a\a), M:q(a\a), \+ M:new(n),
                                    clause(M:p(_), _, Reference),
                                    clause_property(Reference, file(Part)),
                                    clause_property(Reference, line_count(2))
                                  ))
                   )).

test(a_module_with_its_own_directive_is_left_alone, Seen == p/1) :-
    with_directory(Directory,
                   ( in_directory(Directory, ['own.pl'], [File]),
                     write_source(File, [ (:- module(expansion_own, [])),
                                          "nominal_pred(P) :- assertz(seen(P)).",
                                          ":- nominal_pred(p/1)."
                                        ]),
                     load_files(File, []),
                     source_file_property(File, module(M)),
                     M:seen(Seen)
                   )).

:- end_tests(files_and_modules).

:- begin_tests(declared_in_a_unit).

:- nominal_pred identity/1.
:- nominal_const unit.

identity(lam(x\var(x))).

test(helper_is_nominal) :-
    identity(lam(a\var(a))).

test(test_body_is_ordinary) :-
    a\a \= b\b.

test(constant, Names == [a]) :-
    free_names(f(a, unit), Names).

:- end_tests(declared_in_a_unit).

% Versions are loaded in turn from one file; each is Items-Check, with Check in its module.
reloaded(Versions) :-
    with_program([], M, ( module_property(M, file(File)),
                          maplist(load_version(File, M), Versions)
                        )).

load_version(File, M, Items-Check) :-
    write_program(File, M, Items),
    messages(consult(File), Messages),
    assertion(Messages == []),
    assertion(M:Check).

:- begin_tests(reloading).

test(nominal_pred) :-
    reloaded([ [same(X, X)]-(\+ same(a\a, b\b)),
               [(:- nominal_pred same/2), same(X, X)]-same(a\a, b\b),
               [(:- nominal_pred same/2), same(X, X)]-findall(t, same(a\a, b\b), [t]),
               [same(X, X)]-(\+ same(a\a, b\b))
             ]).

test(nominal_clauses) :-
    reloaded([ [same(X, X)]-(\+ same(a\a, b\b)),
               [(:- nominal_clauses), same(X, X)]-same(a\a, b\b),
               [same(X, X), (:- nominal_clauses), other(X, X)]-(\+ same(a\a, b\b)),
               [other(X, X)]-(\+ other(a\a, b\b))
             ]).

test(nominal_name) :-
    reloaded([ [(:- nominal_name n), (:- nominal_pred p/1 as generative), p(n)]-(\+ p(n)),
               [(:- nominal_pred p/1), p(n)]-p(n)
             ]).

test(nominal_const) :-
    reloaded([ [(:- nominal_const z), (named(A) :- is_name(A))]-(\+ named(z)),
               [(named(A) :- is_name(A))]-named(z)
             ]).

test(grammar_rule) :-
    reloaded([ [(:- nominal_pred g//1), (g(x\x) --> [])]-phrase(g(a\a), []),
               [(:- nominal_pred g//1), (g(x\b) --> [])]-
               predicate_property(g(_, _, _), non_terminal)
             ]).

test(listing_follows_the_new_order) :-
    Listed = with_output_to(string(Text), listing(p/1)),
    reloaded([ [(:- nominal_pred p/1), p(1), p(2)]-true,
               [(:- nominal_pred p/1), p(2), p(3), p(1)]-
               (Listed, sub_string(Text, _, _, _, "p(2).\np(3).\np(1).\n\n"))
             ]).

test(unloading_forgets_the_declaration) :-
    with_program([(:- nominal_const z), (:- nominal_pred p/1), p(1)], M,
                 ( module_property(M, file(File)),
                   unload_file(File),
                   @(is_name(z), M)
                 )).

test(make, [condition(slow_tests), Output == "no yes no "]) :-
    with_directory(Directory,
                   ( in_directory(Directory, ['made.pl', 'nominal.txt', 'ordinary.txt'],
                                  [File, Nominal, Ordinary]),
                     write_program(Nominal, made, [(:- nominal_pred same/2), same(X, X)]),
                     write_program(Ordinary, made, [same(X, X)]),
                     run_goal(forall(nth1(Time, [Ordinary, Nominal, Ordinary], Version),
                                     ( copy_file(Version, File),
                                       Modified is Time*100,
                                       set_time_file(File, _, [modified(Modified)]),
                                       ( Time =:= 1 -> consult(File) ; make ),
                                       ( made:same(a\a, b\b) -> write('yes ') ; write('no ') )
                                     )),
                              Output)
                   )).

:- end_tests(reloading).

positioned([ ":- nominal_pred (p/2, g//1) as generative, s/1.",
             "p(lam(x\\M), M) :-",
             "    x # M,",
             "    (   M = app(y\\N, N)",
             "    ->  one(N)",
             "    ;   two(M)",
             "    ),",
             "    true, three.",
             "g(x\\M) -->",
             "    [x],",
             "    { two(M) },",
             "    [end].",
             "s(T), T = x\\M =>",
             "    two(M),",
             "    three.",
             "s(f(T, T)) =>",
             "    three,",
             "    two(T), three.",
             "s(T) =>",
             "    three, !,",
             "    two(T), three.",
             "one(_).",
             "two(_) :- get_prolog_backtrace(3, [_, _, Caller]), throw(called(Caller)).",
             "three."
           ]).

:- begin_tests(source_positions).

test(clause_lines, Lines == [2, 9, 13, 16, 19]) :-
    positioned(Items),
    with_program(Items, M,
                 findall(Line, ( member(Head, [p(_, _), g(_, _, _), s(_)]),
                                 nth_clause(M:Head, _, Reference),
                                 clause_property(Reference, line_count(Line))
                               ), Lines)).

test(backtrace_shows_the_line_of_the_goal, Lines == [6, 11, 14, 18, 21]) :-
    positioned(Items),
    with_program(Items, M,
                 findall(Line, ( member(Goal, [ p(lam(a\b), _), g(a\b, _, _),
                                                s(a\b), s(f(a, a)), s(a)
                                              ]),
                                 catch(M:Goal, called(Frame), true),
                                 prolog_stack_frame_property(Frame, location(_:Line))
                               ), Lines)).

test(clause_info_names_the_variables, Names == ['M', 'N']) :-
    positioned(Items),
    with_program(Items, M, ( nth_clause(M:p(_, _), 1, Reference),
                             clause_info(Reference, _, _, Offsets)
                           )),
    findall(Name, (arg(_, Offsets, Name), atom(Name), Name \== '_'), Found),
    sort(Found, Names).

test(compiler_warnings_keep_their_line) :-
    load_messages([(:- nominal_pred p/1), p(1), "p(x\\Unused)."], [3-singletons(_, ['Unused'])]).

test(bad_binder_in_a_clause) :-
    with_program([(:- nominal_pred p/1), p(f(x)\a)], M, Messages,
                 (   Messages = [2-error(type_error(name, f(x)), _)]
                 ;   catch((M:p(a\a), fail), error(type_error(name, f(x)), _), true)
                 )).

:- end_tests(source_positions).

% Prolog has nothing to say about these as ordinary clauses.
quiet(Clause) :-
    member(Clause,
           [ p(x\_, _),
             (p(X, X) :- true),
             (p(X, Y) :- X = x\Body, Y = Body),
             (p(X, Y) :- ( X = x\_ -> Y = 1 ; X = y\y -> Y = 2 ; Y = 3 )),
             (p(X, _) :- \+ X = x\_),
             (p(X, _) :- X \= lam(x\_)),
             (p(X, Y) :- ( x # X ; x # Y )),
             (p(X, Y) :- ( X = f(x) ; true ), Y = x\x),
             (p(X, _) :- x # Fresh, X = Fresh),
             (p(X, _) :- Name # X, atom(Name)),
             (p(_, _) :- x # _),
             (p(_, _) :- x # y),
             (p(_, _) :- x # f(a)),
             (p(X, _) :- X = f(Z, Z)),
             (p(X, _) :- ( X = f(Z, Z) ; X = g(x\Z, Z) )),
             (p(X, Y) :- Abs = x\X, Abs = y\Y),
             (p(X, _) :- forall(X = x\Body, ground(Body))),
             (p(X, Y) :- ( X = a, Z = 1 ; Z = 2 ), Y = x\Z),
             (p(x\x, y\x) :- \+ \+ x # y),
             (p(X, Y), X = x\_ => Y = x),
             "p(x\\_Body, _Other).",
             "p(_Name\\_Body, _).",
             "p(X, _) :- X = lam(_Name\\_Body).",
             "p(X, _) :- maplist([lam(x\\_Body)]>>true, X), phrase(([_Any], !), X).",
             "p(X, _) :- X = x\\_Body.",
             "p(X, Y) :- ( X = lam(x\\_Body) -> Y = 1 ; Y = 2 )."
           ]).

:- begin_tests(load_warnings).

test(no_spurious_warning, [forall(quiet(Clause)), Messages == []]) :-
    load_messages([(:- nominal_pred p/2 as generative), Clause], Messages).

test(branch_singleton_is_still_reported) :-
    load_messages([(:- nominal_pred p/1), "p(x\\M) :- ( q(M, A) ; q(M, A) ).", q(_, _)], Messages),
    Messages = [2-compiler_warnings(_, [branch_singleton(_)|_])].

test(abstraction_in_an_ordinary_head, Found == [2-p/1, 4-g/3, 5-s/1]) :-
    load_messages([p(1), p(f(x\x)), p(y\y), (g(x\x) --> []), (s(x\_) => true)], Messages),
    findall(Line-Indicator,
            member(Line-nominal(ordinary_abstraction(_:Indicator)), Messages), Found).

test(variable_binder_in_an_ordinary_head, Messages == []) :-
    load_messages([(p(lam(X\Body)) :- q(X, Body)), (s(_\_) => true)], Messages).

test(bound_constant,
     [ forall(member(Clause, [p(z\z), (p(T) :- z # T), (p(T), T = z\z => true)])),
       Messages == [3-nominal(bound_constant(z))]
     ]) :-
    load_messages([(:- nominal_const z), (:- nominal_pred p/1), Clause], Messages).

test(constant_as_data, Messages == []) :-
    load_messages([(:- nominal_const z), (:- nominal_pred p/1), p(x\z)], Messages).

test(abstraction_in_an_ordinary_body, Messages == []) :-
    load_messages([(p(T) :- T = x\x), p(\ a)], Messages).

test(rewrite_rules_are_data, Messages == []) :-
    Rule = '~>'(lam(x\app(F, var(x))), F),
    load_messages([rules([Rule, where(Rule, x # y\F)])], Messages).

test(module_that_does_not_import_the_library, Messages == []) :-
    with_directory(Directory,
                   ( in_directory(Directory, ['stranger.pl'], [File]),
                     write_source(File, [(:- module(expansion_stranger, [])), "p(\\(x, x))."]),
                     messages(load_files(File, []), Messages)
                   )).

:- end_tests(load_warnings).
