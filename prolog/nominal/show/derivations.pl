:- module(nominal_show_derivations, [derivation_tree/3]).
:- use_module('../constraints/entailment', [alpha_equal/2]).
:- use_module('../constraints/residuals', [detached/3]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module('../toolkit/variant_keys', [now/1, open_binders_renamed/2, term_key/6, key_term/4]).
:- use_module(progress, [in_session/3]).
:- use_module(prover, [prove/1, by_rules/1]).
:- use_module(rules, [shown_goal/2]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [member/2, reverse/2]).

/** <module> From the steps of a proof to its tree

A table gives an answer without a proof, and its clauses may loop if they are just run. So
they are run one step deep, with the tables answering the tabled goals in their bodies. An answer
is then justified by the first step that needs only answers which are justified already.
*/

%!  derivation_tree(+Session, +Goal:callable, -Tree) is nondet.
%   Implements derivation/2 for a qualified Goal.

derivation_tree(Session, Goal, Tree) :-
    now(Moment),
    trie_new(Steps),
    in_session(Session, prove(Goal), Done),
    Tables = tables(Session, Moment, Steps),
    phrase(trees(Done, Tables, Trees, []), Answers),
    maplist(justify(Tables), Answers),
    (   Trees = [Only]
    ->  Tree = Only
    ;   shown_goal(Goal, Shown),
        Tree = condition(Shown, Trees)
    ).

% The list that these describe has the answers of tables, whose trees are still unbound.
trees(Done, Tables, Trees0, Trees) -->
    { reverse(Done, Nodes) },
    nodes(Nodes, Tables, Trees0, Trees).

nodes([], _, Trees, Trees) --> [].
nodes([node(Goal, Reason, Done)|Nodes], Tables, Trees0, Trees) -->
    { shown_goal(Goal, Shown) },
    (   { Reason == call ; Shown == true }
    ->  trees(Done, Tables, Trees0, Trees1)
    ;   { Reason = table(Call, Answer) }
    ->  { Trees0 = [Tree|Trees1] },
        [answer(Call, Answer, Shown, Tree)]
    ;   {   Reason == condition
        ->  Trees0 = [condition(Shown, Premises)|Trees1]
        ;   Trees0 = [derived(Shown, Reason, Premises)|Trees1]
        },
        trees(Done, Tables, Premises, [])
    ),
    nodes(Nodes, Tables, Trees1, Trees).

justify(Tables, answer(Call, Answer, Shown, Tree)) :-
    phrase(steps(Tables, Call), Found),
    Tables = tables(_, _, Steps),
    keep_well_founded(Found, Steps),
    need(Tables, answer(Call, Answer, Shown, Tree), Need),
    rebuild(Tables, Need).

% The key of an answer is that of its call, of its shape, and of the shape with its constraints.
need(Tables, answer(Call, Answer, Shown, Tree), need(Asked-Shape-Whole, Names, Shown, Tree)) :-
    key(Tables, detached, Call, Asked, _),
    key(Tables, unconstrained, Answer, Shape, Names),
    key(Tables, detached, Answer, Whole, _).

key(tables(_, Moment, _), Detach, Term, Hash, Names) :-
    copy_term(Term, Copy),
    open_binders_renamed(Copy, Renamed),
    term_variables(Renamed, Variables),
    include(attvar, Variables, Constrained),
    merge_equal(Constrained),
    term_key(Detach, Moment, [], Renamed, Key, Names),
    variant_sha1(Key, Hash).

% A table may give two variables that can only be equal where the clause has one.
merge_equal([]).
merge_equal([Variable|Others]) :-
    ( member(Other, Others), alpha_equal(Variable, Other) -> Variable = Other ; true ),
    merge_equal(Others).

% Each step(Key, NeededKeys, Stored) for Call, and for the calls that it leads to. The table
% has run without an error, so one here comes from a cyclic term or another spelling.
steps(Tables, Call) -->
    (   { Tables = tables(_, _, Steps),
          key(Tables, detached, Call, Key, _),
          trie_insert(Steps, call(Key), true)
        }
    ->  { findall(Step-Calls, catch(step(Tables, Call, Step, Calls), error(_, _), fail), Found) },
        foldl(step_and_more(Tables), Found)
    ;   []
    ).

step_and_more(Tables, Step-Calls) -->
    { Step = step(Key, _, _),
      Tables = tables(_, _, Steps),
      ignore(trie_insert(Steps, found(Key), true))
    },
    [Step],
    foldl(steps(Tables), Calls).

step(Tables, Call, step(Key, Needed, Stored), Calls) :-
    Tables = tables(Session, Moment, _),
    copy_term(Call, Goal),
    in_session(Session, by_rules(Goal), Done),
    phrase(trees(Done, Tables, [Tree], []), Answers),
    need(Tables, answer(Call, Goal, _, _), need(Key, Names, _, _)),
    maplist(need(Tables), Answers, Needs),
    maplist(arg(1), Answers, Calls),
    maplist(arg(1), Needs, Needed),
    term_key(unconstrained, Moment, Names, Tree-Needs, Stored, _).

unconstrained(Term, Copy, []) :-
    copy_term_nat(Term, Copy).

keep_well_founded(Found, Steps) :-
    partition(is_ready(Steps), Found, Ready, Waiting),
    (   Ready == []
    ->  true
    ;   forall(( member(step(Key, _, Stored), Ready), \+ trie_lookup(Steps, Key, _) ),
               trie_insert(Steps, Key, Stored)),
        keep_well_founded(Waiting, Steps)
    ).

is_ready(Steps, step(_, Needed, _)) :-
    forall(member(Key, Needed), justification(Steps, Key, _)).

% A table may respell constraints. If no step has them, it is the only answer of that shape.
justification(Steps, Asked-Shape-Whole, Stored) :-
    findall(Found, trie_gen(Steps, found(Asked-Shape-Found), _), Alike),
    ( memberchk(Whole, Alike) -> Own = Whole ; Alike = [Own] ),
    trie_lookup(Steps, Asked-Shape-Own, Stored).

% An answer that no step is known to give stays a side condition.
rebuild(Tables, need(Key, Names, Goal, Tree)) :-
    Tables = tables(_, _, Steps),
    (   justification(Steps, Key, Stored)
    ->  key_term(Stored, Names, derived(Root, Reason, Premises)-Needs, _),
        Tree = derived(Goal, Reason, Premises),
        ignore(instantiate(Tables, Root, Goal)),
        maplist(rebuild(Tables), Needs)
    ;   Tree = condition(Goal, [])
    ).

% The premises keep variables of their own if sharing them would constrain the answer.
instantiate(Tables, Root, Goal) :-
    key(Tables, detached, Goal, Before, _),
    unify(Root, Goal),
    key(Tables, detached, Goal, Before, _).
