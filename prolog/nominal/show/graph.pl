:- module(nominal_show_graph, [write_graph/4]).
:- use_module('../base/core', [syntactic_hash/2]).
:- use_module('../base/goals', [extended/3]).
:- use_module('../constraints/residuals', [detached/3]).
:- use_module('../toolkit/variant_keys', [now/1, open_binders_renamed/2, term_key/6]).
:- use_module(derivations, [derivation_tree/3]).
:- use_module(naming, [abridged/2, named/3]).
:- use_module(notation, [notation_modules/3, term_tokens/3]).
:- use_module(progress, [new_session/2]).
:- use_module(rules, [definition/2, shown_rule/3]).
:- use_module(text, [label/3, labels/4, verbatim/2]).
:- use_module(library(apply), [foldl/4, foldl/5, include/3, maplist/2, maplist/3]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/3, last/2, list_to_set/2, member/2, same_length/2]).
:- use_module(library(option), [option/3]).

/** <module> Reduction graphs in Graphviz's language

The search is breadth first. A state is Number-Term, spelled as it was first reached, and
is known by the key that a table would give it.
*/

%!  write_graph(+Step:callable, +Start, +Options:list, +Out:stream) is det.
%   Implements reduction_graph/4 for a qualified Step.

write_graph(Module:Step, Start, Options, Out) :-
    option(limit(Limit), Options, 100),
    must_be(positive_integer, Limit),
    option(labels(Kind), Options, rules),
    must_be(oneof([rules, step, none]), Kind),
    now(Moment),
    trie_new(Numbers),
    new_session(inf, Session),
    Search = search(Module:Step, Kind, Session, known(Moment, Numbers, Limit)),
    state(Search, Start, First),
    phrase(explore([First], Search), States),
    findall(Reason, ( member(state(_, Moves), States), member(rule(Reason)-_, Moves) ), Reasons),
    labels(Module, Reasons, _, Labels),
    findall(Home, ( step_goal(Search, _, _, _, Goal), definition(Goal, Home:_)
                  ; member(clause(Home:_, _, _), Reasons)
                  ), Homes),
    notation_modules(Module, Homes, Modules),
    format(Out, "digraph states {~n  nodesep=0.6;~n  fontname=Helvetica;~n", []),
    format(Out, "  node [shape=box, style=rounded, fontname=Helvetica];~n", []),
    format(Out, "  edge [fontname=Helvetica, fontsize=11];~n", []),
    maplist(write_state(Out, Modules, Labels), States),
    (   member(state(_, Moves), States),
        memberchk(_-beyond, Moves)
    ->  format(Out, "  label=\"Stopped at the limit of ~D states: the dashed ones go on\";~n",
               [Limit])
    ;   true
    ),
    format(Out, "}~n", []).

explore([], _) --> !.
explore(Level, Search) -->
    expand(Level, Search, Next),
    explore(Next, Search).

expand([], _, []) --> [].
expand([Number-Term|Level], Search, Next0) -->
    { Refused = refused(0),
      findall(Move, move(Search, Term, Refused, Move), Found),
      foldl(target, Found, Moves, Next0, Next)
    },
    [state(Number-Term, Moves)],
    expand(Level, Search, Next).

target(Label-(Number-Term), Label-Number, [Number-Term|Next], Next) :- !.
target(Move, Move, Next, Next).

% A state may have infinitely many successors, so only a few are tried beyond the limit.
move(Search, Term, Refused, Label-Target) :-
    successor(Search, Term, Label, Next),
    state(Search, Next, Target),
    (   Target == beyond
    ->  arg(1, Refused, Before),
        succ(Before, Count),
        nb_setarg(1, Refused, Count),
        ( Count >= 20 -> ! ; true )
    ;   true
    ).

% Target is Number-Term for a new state, Number for a known one, or else `beyond`.
state(search(_, _, _, known(Moment, Numbers, Limit)), Term, Target) :-
    open_binders_renamed(Term, Renamed),
    term_key(detached, Moment, [], Renamed, Key, _),
    syntactic_hash(Key, Hash),          % unlike a trie, it does not unfold shared terms
    (   trie_gen(Numbers, Hash-Known, Old),
        Old =@= Key
    ->  Target = Known
    ;   trie_property(Numbers, value_count(Number)),
        Number < Limit
    ->  trie_insert(Numbers, Hash-Number, Key),
        Target = Number-Term
    ;   Target = beyond
    ).

successor(Search, Term, Label, Next) :-
    Search = search(_, Kind, Session, _),
    step_goal(Search, Term, Action, Next, Goal),
    (   Kind == rules
    ->  derivation_tree(Session, Goal, Tree),
        ( axiom(Tree, Reason) -> Label = rule(Reason) ; Label = none )
    ;   call(Goal),
        ( Kind == step -> Label = action(Term, Action) ; Label = none )
    ).

step_goal(search(Qualified, Kind, _, _), Term, Action, Next, Module:Goal) :-
    strip_module(Qualified, Module, Step),
    must_be(callable, Step),
    ( Kind == step -> Arguments = [Term, Action, Next] ; Arguments = [Term, Next] ),
    extended(Step, Arguments, Goal).

% The rule that does the work, under those that only find the place or pass the step on.
axiom(derived(_, Reason, Premises), Axiom) :-
    Reason = clause(Predicate, _, _),
    (   (   phrase(foldl(uses(Predicate), Premises), [Premise])
        ;   passes_on(Reason, Premises, Premise)
        )
    ->  axiom(Premise, Axiom)
    ;   Axiom = Reason
    ).
axiom(condition(_, Premises), Axiom) :-
    member(Premise, Premises),
    axiom(Premise, Axiom).

% Also by way of other predicates, such as one that steps in a list.
uses(Predicate, Tree) -->
    (   { Tree = derived(_, clause(Predicate, _, _), _) }
    ->  [Tree]
    ;   { Tree = derived(_, _, Premises) -> true ; Tree = condition(_, Premises) },
        foldl(uses(Predicate), Premises)
    ).

% The head has the same shape before and after, as in `step(M, N) :- split(M, C, R), ...`.
passes_on(clause(Predicate, Nth, _), Premises, Premise) :-
    shown_rule(Predicate, Nth, (Head :- _)),
    halves(Head, From, To),
    From =@= To,
    From \== To,
    ( Premises = [Premise] -> true ; include(has_sorts_of_a_step, Premises, [Premise]) ),
    Premise = derived(_, _, _).

has_sorts_of_a_step(derived(_, clause(Home:Name/Arity, _, _), _)) :-
    functor(Sorts, Name, Arity),
    nominal_registry:predicate_sorts(Sorts, Home),
    halves(Sorts, From, To),
    From == To.

% Of an odd number of arguments, the first is taken for an environment.
halves(Goal, From, To) :-
    Goal =.. [_|Arguments],
    ( Both = Arguments ; Arguments = [_|Both] ),
    append(From, To, Both),
    From = [_|_],
    same_length(From, To).

write_state(Out, Modules, Labels, state(Number-Term, Moves)) :-
    abridged(Term, Short),
    named(Short, Named, _),
    text(Modules, Named, Text),
    findall(Attribute, attribute(Number, Moves, Attribute), Attributes),
    atomic_list_concat(Attributes, Look),
    format(Out, "  s~d [label=\"~s\"~w];~n", [Number, Text, Look]),
    findall(Target-Shown,
            ( member(Label-Target, Moves),
              Target \== beyond,
              label_text(Label, Modules, Labels, Shown)
            ),
            Found),
    list_to_set(Found, Edges),
    forall(member(Target-Shown, Edges),
           (   Shown == ""
           ->  format(Out, "  s~d -> s~d;~n", [Number, Target])
           ;   format(Out, "  s~d -> s~d [label=\" ~s \"];~n", [Number, Target, Shown])
           )).

attribute(0, _, ', penwidth=2').
attribute(_, [], ', peripheries=2').
attribute(_, Moves, ', style="rounded,dashed"') :-
    memberchk(_-beyond, Moves).

% An action is spelled with the names of the state that it leaves.
label_text(none, _, _, "").
label_text(rule(Reason), _, Labels, Text) :-
    label(Labels, Reason, Label),
    escaped([text(Label)], Text).
label_text(action(From, Action), Modules, _, Text) :-
    named(From-Action, _-Named, _),
    text(Modules, Named, Text).

text(Modules, Term, Text) :-
    term_tokens(Modules, Term, Tokens),
    escaped(Tokens, Text).

% A long term is broken at its own spaces, into lines of about one length.
escaped(Tokens, Text) :-
    maplist(verbatim, Tokens, Strings),
    atomics_to_string(Strings, Whole),
    string_length(Whole, Length),
    Width is Length // (Length//70 + 1),
    with_output_to(string(Text), foldl(write_token(Width), Strings, 0, _)).

write_token(Width, String, Column0, Column) :-
    string_chars(String, Chars),
    foldl(write_char, Chars, Column0, Column1),
    (   Column1 > Width, last(Chars, ' ')
    ->  write_char('\n', Column1, Column)
    ;   Column = Column1
    ).

% Graphviz reads entities in any label, and cannot scan 16 kB without a backslash.
write_char(Char, Column0, Column) :-
    (   memberchk(Char-Escape, ['\\'-'\\\\', '"'-'\\"', (&)-'&amp;', '\n'-'\\n'])
    ->  write(Escape)
    ;   put_char(Char)
    ),
    ( Char == '\n' -> Column = 0 ; succ(Column0, Column) ),
    ( Column mod 1000 =:= 999 -> write('\\\n') ; true ).
