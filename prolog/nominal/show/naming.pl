:- module(nominal_show_naming,
          [ named/3,
            abridged/2,
            name_variable/1,
            rule_labels/3,
            paper_rules/3
          ]).
:- use_module('../base/operators').
:- use_module('../constraints/residuals', [detached_answer/3]).
:- use_module('../toolkit/readable', [readable_term/2]).
:- use_module(notation, [declared/4, notation_binds/2]).
:- use_module(rules, [named_rule/4, shown_goal/2, shown_rule/3]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply), [foldl/5, maplist/2, maplist/3, maplist/4]).
:- use_module(library(assoc), [get_assoc/3, get_assoc/5, list_to_assoc/2]).
:- use_module(library(lists), [append/2, append/3, clumped/2, member/2, reverse/2, same_length/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [group_pairs_by_key/2, pairs_keys/2, pairs_keys_values/3]).

/** <module> What to call names, variables and rules
*/

%!  named(@Term, -Named, -Constraints:list) is det.
%   Named is a ground copy of Term with readable names, and Constraints are its residual goals.

named(Term, Named, Constraints) :-
    detached_answer(Term, Copy, Qualified),
    maplist(shown_goal, Qualified, Goals),
    readable_term(Copy-Goals, Named-Constraints),
    numbervars(Named-Constraints, 0, _).

%!  abridged(@Term, -Short) is det.
%   Short has `...` for all but the first 500 compounds of Term. A term that grows at each step
%   may share its way to an astronomical size.

abridged(Term, Short) :-
    abridged(Term, Short, 500, _).

abridged(Term, Short, Room0, Room) :-
    (   ( \+ compound(Term) ; is_dict(Term) )
    ->  Short-Room = Term-Room0
    ;   succ(Room1, Room0)
    ->  compound_name_arguments(Term, Name, Arguments),
        foldl(abridged, Arguments, Shorter, Room1, Room),
        compound_name_arguments(Short, Name, Shorter)
    ;   Short-Room = '...'-0
    ).

%!  rule_labels(+Modules:list(atom), +Predicate, -Labels:list(string)) is det.
%   A label for each rule: as declared, or else the predicate's name with the constructor in the
%   place where most rules have one, and a second inside it if that tells them further apart.
%   Rules with the same label are numbered.

rule_labels(Modules, Predicate, Labels) :-
    findall(Clause, shown_rule(Predicate, _, Clause), Clauses),
    maplist(arg(1), Clauses, Heads),
    telling_parts(Heads, 1, Parts),
    maplist(by_functor, Parts, Words, Keyed),
    keysort(Keyed, Ordered),
    group_pairs_by_key(Ordered, Groups),
    maplist(group_words, Groups),
    maplist(stem(Modules), Clauses, Words, Stems),
    msort(Stems, Sorted),
    clumped(Sorted, Counts),
    list_to_assoc(Counts, Totals),
    reverse(Stems, Backwards),
    foldl(numbered(Totals), Backwards, Reversed, Totals, _),
    reverse(Reversed, Labels).

% The parts of Terms in the place where most have a constructor, of those that show at least
% Least different ones and tell some apart. Variables if there is no such place.
telling_parts(Terms, Least, Parts) :-
    findall(Rank-Some,
            ( column(Terms, Some),
              maplist(constructor, Some, Names),
              sort(Names, [First, Second|Others]),
              aggregate_all(count, member([_], [First, Second|Others]), Count),
              Count >= Least,
              aggregate_all(count, member([], Names), Rank)
            ),
            Ranked),
    ( keysort(Ranked, [_-Best|_]) -> Parts = Best ; same_length(Terms, Parts) ).

% Also inside a constructor that all have, such as that of a machine's states.
column(Terms, Column) :-
    maplist(compound, Terms),
    maplist(compound_name_arity, Terms, [Name|Names], [Arity|Arities]),
    maplist(==(Name), Names),
    maplist(==(Arity), Arities),
    between(1, Arity, Position),
    maplist(arg(Position), Terms, Arguments),
    ( Column = Arguments ; column(Arguments, Column) ).

by_functor(Part, Words, Key-(Part-Words)) :-
    ( compound(Part) -> compound_name_arity(Part, Name, Arity), Key = Name/Arity ; Key = none ).

group_words(_-Pairs) :-
    pairs_keys_values(Pairs, Parts, Words),
    telling_parts(Parts, 2, Inner),
    maplist(words, Parts, Inner, Words).

words(Part, Inner, Words) :-
    maplist(constructor, [Part, Inner], [First, Second]),
    ( First == [cons], Second \== [] -> Words = Second ; append(First, Second, Words) ).

constructor(Term, Words) :-
    (   ( Term == [] -> Functor = nil ; callable(Term), functor(Term, Functor, _, _) ),
        ( Functor == '[|]' -> Name = cons ; Name = Functor ),
        sub_atom(Name, 0, 1, _, First),
        char_type(First, csymf)
    ->  Words = [Name]
    ;   Words = []
    ).

stem(Modules, Clause, Words, Stem) :-
    (   declared(Modules, Clause, [text(Declared)], _)
    ->  Stem = Declared
    ;   Clause = (Head :- _),
        functor(Head, Name, _, _),
        atomic_list_concat([Name|Words], -, Joined),
        atom_string(Joined, Stem)
    ).

numbered(Totals, Stem, Label, Left0, Left) :-
    get_assoc(Stem, Left0, Number, Left, Fewer),
    succ(Fewer, Number),
    ( get_assoc(Stem, Totals, 1) -> Label = Stem ; atomics_to_string([Stem, -, Number], Label) ).

%!  paper_rules(+Modules:list(atom), +Predicates:list, -Rules:list(list)) is det.
%   The clauses of each predicate, ground. A paper has no `_`, so such a variable is called what
%   other rules call one in its place. One that a notation would take apart gets a binder.

paper_rules(Modules, Predicates, Rules) :-
    maplist(named_rules, Predicates, Named),
    append(Named, All),
    findall(Place-Argument,
            ( member(Clause-Bindings, All),
              maplist(name_variable, Bindings),
              argument(Clause, Place, Argument),
              ground(Argument)
            ),
            Uses),
    maplist(name_rule(Modules, Uses), All),
    maplist(pairs_keys, Named, Rules).

named_rules(Predicate, Rules) :-
    findall(Clause-Bindings, named_rule(Predicate, _, Clause, Bindings), Rules).

name_rule(Modules, Uses, Clause-Bindings0) :-
    maplist(with_binder(Modules, Uses, Clause), Bindings0, Bindings),
    maplist(name_variable, Bindings),
    term_variables(Clause, Variables),
    maplist(name_anonymous(Modules, Uses, Clause), Variables).

%!  name_variable(+Binding) is det.
%   Make the variable of Name=Variable show as Name.

name_variable(Written=Variable) :-
    ( atom_concat('_', Name, Written), Name \== '' -> true ; Name = Written ),
    ignore(Variable = '$VAR'(Name)).

with_binder(Modules, Uses, Clause, Name=Variable, Name=Body) :-
    (   place(Clause, Variable, Place),
        notation_binds(Modules, Place)
    ->  ( memberchk(Place-(Stem\_), Uses), atom(Stem) -> true ; Stem = x ),
        unused(Clause, Stem, Binder),
        Variable = Binder\Body
    ;   Body = Variable
    ).

name_anonymous(Modules, Uses, Clause, Variable) :-
    (   place(Clause, Variable, Place),
        member(Model, ['$VAR'(Stem), _ \ '$VAR'(Stem)]),
        memberchk(Place-Model, Uses)
    ->  true
    ;   Stem = 'X'
    ),
    unused(Clause, Stem, Name),
    with_binder(Modules, Uses, Clause, Name=Variable, Name='$VAR'(Name)).

unused(Clause, Stem, Name) :-
    between(0, inf, Number),
    ( Number =:= 0 -> Name = Stem ; atom_concat(Stem, Number, Name) ),
    \+ ( sub_term(Part, Clause), Part == Name ),
    !.

place(Clause, Variable, Place) :-
    argument(Clause, Place, Argument),
    Argument == Variable.

argument(Term, Name/Arity-Position, Argument) :-
    sub_term(Part, Term),
    compound(Part),
    compound_name_arity(Part, Name, Arity),
    arg(Position, Part, Argument).
