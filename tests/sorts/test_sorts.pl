:- module(test_sorts, []).
:- use_module(library(plunit)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(random)).
:- use_module(library(terms)).
:- use_module('../../prolog/nominal/sorts').
:- use_module('../support/trials').

:- op(200, xfy, \).
:- op(700, xfx, #).
:- op(1130, xfx, --->).

type(tm ---> var(id) ; app(tm, tm) ; lam(id\tm) ; num(int) ; pair(tm, tm)).
type((id is name, [tid, (label, cell)] is name)).
type(ty ---> base ; (ty -> ty) ; tvar(tid) ; pair(ty, ty)).
type(ml ---> v(id) ; fn([id]\ml) ; rec([id]\(list(id-ml), ml)) ; poly(tid\id\ml)).
type(poly ---> pv(id) ; fun(ty, id\poly) ; gen(tid\poly) ; both(poly, poly) ; get(poly, atom)
              ; flag(bool)).
type(nat ---> z ; s(nat)).
type(opt(A) ---> none ; some(A)).
type(nest(A) ---> stop(A) ; go(nest(list(A)))).
type(ctx(T) = list(id-T)).

signature(typeof(ctx(ty), tm, ty)).
signature(lookup(id, ctx(T), T)).
signature(size(+tm, -int)).
signature(apart(A, A, id)).
signature(holds(id, nat, opt(id), nest(nat), id\nat, atom, _)).
signature(ml(ml, ml)).
signature(token(tm, _, _)).

:- forall(( type(Type), type_declaration(sorted, Type, Facts)
          ; signature(Head), predicate_declaration(sorted, Head, Facts)
          ),
          maplist(assertz, Facts)).
:- declare_sorts(sorted, alias(loop, list(loop))).

mismatch(Goal, Term-Expected-Found) :-
    catch(Goal, error(type_error(Expected, Term), sort_context(Found, _)), true),
    nonvar(Expected).

body(Head, Body0, Names, Body) :-
    checked_rule(sorted, rule(Head, Body0, Names), rule(_, Body, _)).

nested(0, Term, Term, _) :- !.
nested(N, Term0, Term, Wrap) :-
    call(Wrap, Term0, Term1),
    M is N - 1,
    nested(M, Term1, Term, Wrap).

twice(T, app(T, T)).
left(T, app(T, num(1))).

random_poly(Depth, Term) :-
    maplist([Atom]>>random_member(Atom, [a, b, c, true]), [A, B]),
    (   Depth == 0
    ->  random_member(Term, [pv(A), pv(A), flag(true), flag(false)])
    ;   Below is Depth-1,
        random_poly(Below, S),
        random_member(Term, [ fun(tvar(B), A\S), fun(base, A\S), gen(A\S), get(S, A),
                              both(S, gen(A\S)), both(fun(base, A\S), S)
                            ])
    ).

% In a tree whose binders all differ, scopes and sharing play no part.
same_when_renamed_apart(Term, Truth) :-
    renamed_apart([], Term, Apart),
    findall(Name-Use, ( sub_term(Part, Apart), use(Part, Name, Use) ), Uses),
    truth(\+ ( member(Name-One, Uses), member(Name-Other, Uses), clash(Name, One, Other) ), Truth),
    expect(truth(has_sort(Term, sorted:poly), Truth), differs).

renamed_apart(Renaming, Term, Apart) :-
    (   Term = Binder\Body
    ->  gensym(bound, New),
        Apart = New\Inner,
        renamed_apart([Binder-New|Renaming], Body, Inner)
    ;   compound(Term)
    ->  mapargs(renamed_apart(Renaming), Term, Apart)
    ;   memberchk(Term-New, Renaming)
    ->  Apart = New
    ;   Apart = Term
    ).

use(pv(A), A, id).
use(fun(_, A\_), A, id).
use(tvar(A), A, tid).
use(gen(A\_), A, tid).
use(get(_, A), A, fixed).
use(flag(A), A, fixed).

clash(_, id, tid).
clash(Name, fixed, _) :- sub_atom(Name, 0, _, _, bound).

:- begin_tests(sorts_of_terms).

test(accepted, forall(member(Term-Sort,
        [ lam(a\app(var(a), num(3)))-tm, (base->tvar(a))-ty, [x-base]-ctx(ty),
          some([z])-opt([nat]), (1,"s",true)-(int,string,bool), _-tm,
          pair(base, base)-ty, pair(num(1), _)-tm, [a:z]-list(id:nat),
          go(stop([z]))-nest(nat), [1, f(x)]-list(any), [z]-list(_),
          [z-1]-list(pair(nat, int)), [1, z]-list, f(x)-term, fn(v(a))-ml, fn(a\b\v(a))-ml,
          fn(a\_)-ml, rec(f\g\([f-v(g)], v(f)))-ml
        ]))) :-
    has_sort(Term, sorted:Sort).

test(rejected, [forall(member(Term-Sort-Error,
        [ app(var(a), base)-tm-(base-tm-ty),
          var(z)-tm-(z-id-nat),
          lam(var(a))-tm-(var(a)-(id\tm)-tm),
          num(1.5)-tm-(1.5-int-float),
          app(num(1))-tm-(app(num(1))-tm-none),
          f()-tm-(f()-tm-none),
          fn(a\z)-ml-(z-ml-nat),
          [z]-tm-([z]-tm-list(nat)),
          (var(a),tvar(a))-(tm,ty)-(a-tid-id),
          [z, 1]-list(_)-(1-nat-int),
          (X,X)-(tm,ty)-('$VAR'('_')-ty-tm)
        ])), true(Found == Error)]) :-
    \+ has_sort(Term, sorted:Sort),
    mismatch(must_have_sort(Term, sorted:Sort), Found).

test(a_bound_name_has_its_sort_in_its_scope, forall(member(Term,
        [ gen(a\fun(tvar(a), a\pv(a))), both(pv(a), gen(a\fun(tvar(a), b\pv(b)))),
          both(fun(base, a\pv(a)), get(pv(b), a)), get(pv(a), a), fun(base, true\pv(true))
        ]))) :-
    has_sort(Term, sorted:poly).
test(a_binder_renames_only_its_own_sort, [forall(member(Term-Error,
        [ gen(a\pv(a))-(a-id-tid), fun(base, a\get(pv(a), a))-(a-atom-id),
          fun(base, true\flag(true))-(true-bool-id), fun(base, z\flag(true))-(z-id-nat)
        ])), true(Found == Error)]) :-
    mismatch(must_have_sort(Term, sorted:poly), Found).
test(alpha_equal_terms_have_the_same_sorts, Common == [false, true]) :-
    trials(1, 400, random_poly(4), same_when_renamed_apart, Outcomes),
    common_outcomes(Outcomes, Common).
test(shared_in_many_scopes) :-
    nested(200, both(pv(a), get(pv(b), c)), Tower, [T, both(fun(base, a\T), gen(d\T))]>>true),
    has_sort(both(gen(a\gen(c\flag(true))), Tower), sorted:poly),
    \+ has_sort(gen(a\Tower), sorted:poly),
    \+ has_sort(fun(base, c\Tower), sorted:poly).
test(left_nesting_needs_little_stack, Status == true) :-
    thread_create(( nested(40000, var(a), Term, left), has_sort(Term, sorted:tm) ), Thread,
                  [stack_limit(12_000_000)]),
    thread_join(Thread, Status).

test(binds_nothing, true(X-A =@= _-_)) :-
    has_sort([z, X], sorted:list(A)).
test(unknown_sort, error(existence_error(sort, expression/0))) :-
    has_sort(z, sorted:expression).
test(sorts_belong_to_their_module, error(existence_error(sort, nest/1))) :-
    has_sort(stop(1), nest(int)).
test(recursive_alias, error(permission_error(expand, recursive_alias, loop/0))) :-
    has_sort([], sorted:loop).
test(data_sort_as_binder, error(type_error(name_sort, tm))) :-
    has_sort(_, sorted:(tm\tm)).
test(binders_over_an_abstraction, error(type_error(non_abstraction_sort, id\tm))) :-
    has_sort(_, sorted:([id]\id\tm)).
test(cyclic, error(type_error(acyclic_term, _))) :-
    T = s(T),
    has_sort(T, sorted:nat).
test(shared) :-
    nested(300, var(a), Good, twice),
    has_sort(Good, sorted:tm),
    has_sort([Good], sorted:list(_)),
    \+ has_sort((Good, Good), sorted:(tm, ty)),
    nested(300, base, Bad, twice),
    \+ has_sort(Bad, sorted:tm),
    \+ has_sort(Bad, sorted:ty).
test(deep, true(Found == base-tm-ty)) :-
    nested(10000, var(a), Term, left),
    has_sort(Term, sorted:tm),
    mismatch(must_have_sort(app(Term, base), sorted:tm), Found).

:- end_tests(sorts_of_terms).

:- begin_tests(sorts_of_rules).

test(inferred, true(Sorts == [G-list(id-ty), X-id, M-tm, A-ty, B-ty])) :-
    rule_sorts(sorted,
               rule(typeof(G, lam(X\M), (A->B)), typeof([X-A|G], M, B), [x-X]),
               [], Sorts).
test(polymorphic_call, true(Sorts == [T-nat])) :-
    rule_sorts(sorted, rule(true, lookup(a, [a-z], T), []), [], Sorts).
test(overloading_resolved_by_arguments, true(Sorts == [T-ty])) :-
    rule_sorts(sorted, rule(true, T = pair(base, base), []), [], Sorts).
test(position, throws(error(type_error(tm, base), sort_context(ty, 2)))) :-
    rule_sorts(sorted, rule(true, '$at'(1, size('$at'(2, base), _)), []), [], _).
test(ascription, true(Sorts == [X-tid])) :-
    rule_sorts(sorted, rule(true, '$sort'(X, tid) # [], [x-X]), [], Sorts).

test(has_sort_gives_a_sort, true(Sorts == [X-list(nat)])) :-
    rule_sorts(sorted, rule(true, has_sort(X, [nat]), []), [], Sorts).

test(rejected, [forall(member(Rule-Error,
        [ rule(typeof(_, V, V), true, [])-('$VAR'('V')-ty-tm),
          rule(size(V, _), \+ (true ; typeof([], _, V)), [])-('$VAR'('V')-ty-tm),
          rule(size(V, _), forall(true, V = base), [])-(base-tm-ty),
          rule(size(V, _), true, [x-V])-(x-name-tm),
          rule(size(V, _), V # [], [])-('$VAR'('V')-name-tm),
          rule(size(V, N), N is V + 1, [])-('$VAR'('V')-number-tm),
          rule(size(V, _), findall(z, true, V), [])-([z]-tm-list(nat)),
          rule(lookup(_, _, z), true, [])-(z-'$VAR'(0)-nat),
          rule(true, V = [V], [])-('$VAR'('V')-'$VAR'('_')-list('$VAR'('_')))
        ])), true(Found == Error)]) :-
    term_variables(Rule, Variables),
    ( Rule = rule(typeof(_, Named, _), _, _) -> true ; Variables = [Named|_] ),
    mismatch(rule_sorts(sorted, Rule, [variable_names(['V'=Named])], _), Found).

test(several_binders, [forall(member(Body-Wanted,
        [ alpha_open(A, B, C)-[[id]\ml, list(id), ml],
          alpha_bind(B, C, A)-[[id]\ml, list(id), ml],
          (alpha_open(A, [B], C), ml(C, _))-[[id]\ml, id, ml],
          (ml(poly(B), _), alpha_open(B, [C, _], _))-[[id]\ml, tid\id\ml, tid],
          alpha_instance(A, v, B, C)-[[id]\ml, list(ml), ml],
          (alpha_instance(A, v, [B], _), [C] # B, ml(v(C), _))-[[id]\ml, ml, id],
          (alpha_subst([v(a)-B], fn(A), C), ml(C, _))-[[id]\ml, ml, ml],
          (alpha_open(A, B, _), B # C, ml(C, _))-[[id]\ml, list(id), ml],
          (alpha_open(A, B, _), [C|B] # A, ml(v(C), _))-[[id]\ml, list(id), id]
        ])), true(Found == Wanted)]) :-
    rule_sorts(sorted, rule(true, (ml(fn(A), _), Body), []), [], Sorts),
    findall(Sort, ( member(V, [A, B, C]), member(W-Sort, Sorts), W == V ), Found).

test(several_binders_rejected, forall(member(Body,
        [ (alpha_open(A, _, B), size(B, _)), (alpha_open(A, [N], _), typeof([], _, tvar(N))),
          alpha_bind(_, base, A), alpha_instance(A, v, [base], _), alpha_instance(A, tvar, [_], _),
          alpha_subst([v(a)-base], A, _), alpha_subst([], A, base), [fn(A)] # [],
          (B = [z], B # A), (B = [z], [a|B] # A), alpha_variant(fn(A), base)
        ]))) :-
    mismatch(rule_sorts(sorted, rule(ml(fn(A), _), Body, []), [], _), _).

test(terminals_are_unchecked) :-
    body(token(num(N), S0, S), S0 = ['(', N, ')'|S], [], _).

:- end_tests(sorts_of_rules).

:- begin_tests(sorts_and_freshness).

test(dropped, true(Body == (X # G, true, \+ true))) :-
    body(typeof(G, lam(X\_), T), (X # G, X # T, \+ X # [T, base]), [x-X], Body).
test(list_dropped, true(Body == (true, [X, Y] # G))) :-
    body(typeof(G, lam(X\lam(Y\_)), T), ([X, Y] # T, [X, Y] # G), [x-X, y-Y], Body).
test(by_sort, true(Body == (true, X # O, true, true, X # A, X # Any))) :-
    body(holds(X, N, O, Nest, Abs, A, Any),
         (X # N, X # O, X # Nest, X # Abs, X # A, X # Any), [], Body).
test(variables_stay_plain, true(Marked == [])) :-
    body(size(M, N), (other(N), X # M), [x-X], Body),
    term_attvars(Body, Marked).
test(parameters_may_be_names, true(Body == (X # A, A # X))) :-
    body(apart(A, _, X), (X # A, A # X), [], Body).
test(name_of_unknown_sort, true(Body == (true, X # M))) :-
    body(size(M, N), (X # N, X # M), [x-X], Body).
test(atom_may_be_the_name, true(Body == (X # a))) :-
    body(size(var(X), _), X # a, [], Body).
test(sort_from_a_checked_goal, true(Last == true)) :-
    body(size(var(X), _), (size(_, N), X # N), [], (_, Last)).
test(unchecked_goal_may_bind_anything, true(Last == (X # T))) :-
    body(size(var(X), _), ((other(T) ; size(_, T)), X # T), [], (_, Last)).

:- end_tests(sorts_and_freshness).

:- begin_tests(sort_declarations).

test(constants, true(Constants == [on, off])) :-
    type_declaration(other, (switch ---> on ; off ; dim(int)), Clauses),
    findall(C, member(_:constant(other, C), Clauses), Constants).

test(malformed, [forall(member(Declaration-Error,
        [ _-instantiation_error,
          tm-domain_error(sort_declaration, tm),
          (f(_) is name)-type_error(atom, f(_)),
          (t(a) ---> c)-domain_error(sort_head, t(a)),
          (t ---> c(_))-domain_error(sort_definition, c(_)),
          (t ---> id\t)-domain_error(constructor, id\t),
          (t ---> c ; c)-permission_error(redeclare, constructor, c/0),
          (tm ---> c)-permission_error(redeclare, sort, tm/0)
        ])), true(Found =@= Error)]) :-
    catch(type_declaration(sorted, Declaration, _), error(Found, _), true).

test(at_run_time, cleanup(forget_sorts(open))) :-
    maplist(declare_sorts(open), [data_sort(bool), constructor(tt, bool)]),
    has_sort(tt, open:bool),
    \+ has_sort(true, open:bool),
    \+ has_sort(tt, open:name),
    forget_sorts(open),
    has_sort(tt, open:name),
    has_sort(true, open:bool).

test(constructor_of_a_built_in_sort, cleanup(forget_sorts(open))) :-
    declare_sorts(open, constructor(int+int, int)),
    has_sort(1+2+3, open:int),
    \+ has_sort(1+a, open:int).

:- end_tests(sort_declarations).
