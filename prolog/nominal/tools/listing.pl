:- module(nominal_listing, [list_readably/1]).
:- use_module(internals, [holds_generated_name/1]).
:- use_module('../base/registry', [written_body/4]).
:- autoload('../base/goals', [is_control/1, map_goals/4, name_arguments/3, no_arguments/2]).
:- autoload('../loader/dynamic_clauses', [live_rule/4]).
:- autoload(tracing, [labelled/2]).
:- autoload('../compiler/local_names', [clause_rule/4]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(listing), [listing/1, portray_clause/3]).
:- use_module(library(lists), [member/2]).
:- autoload(library(prolog_code), [comma_list/2]).
:- autoload(library(terms), [mapargs/3]).
:- autoload(library(prolog_source), [read_source_term_at_location/3]).

/** <module> listing/1 for nominal predicates

A nominal clause is listed from its rule (local_names.pl). If the source file still has
the same clause, that is listed instead, for its variable names and its neck.
*/

%!  list_readably(:Spec) is semidet.
%   Do the work of listing/1. Fails, having printed nothing, unless Spec covers a
%   nominal predicate or a dynamic one with nominal clauses or generated names.

list_readably(Context:Spec) :-
    spec_name(Spec, Name, Pattern),
    once(( current_module(Module),
           current_predicate(Module:Name/Arity),
           definition(Module:Name/Arity, Module:_),
           is_ours(Module:Name/Arity)
         )),
    '$find_predicate'(Context:Spec, Found),
    findall(Indicator, (member(Visible, Found), definition(Context:Visible, Indicator)), All),
    once(( member(Ours, All), is_ours(Ours) )),
    forall(member(Indicator, All), list_predicate(Indicator, Pattern, Context)).

spec_name(Name/_, Found, _) => atom(Name), Found = Name.
spec_name(Name//_, Found, _) => atom(Name), Found = Name.
spec_name(Spec, Name, _), atom(Spec) => Name = Spec.
spec_name(Spec, Name, Pattern) =>
    compound(Spec),
    compound_name_arity(Spec, Name, _),
    Pattern = Spec.

definition(Visible, Home:Name/Arity) :-
    strip_module(Visible, Module, Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)).

is_ours(Module:Name/Arity) :-
    (   nominal_registry:nominal_predicate(Module, Name, Arity, _)
    ->  true
    ;   functor(Head, Name, Arity),
        predicate_property(Module:Head, dynamic),
        clause(Module:Head, Body),
        (   subsumes_term((nominal_stored:written_as(_, _), _), Body)
        ;   holds_generated_name(Head-Body)
        )
    ->  true
    ).

list_predicate(Module:Name/Arity, Pattern, Context) :-
    (   is_ours(Module:Name/Arity)
    ->  functor(Head, Name, Arity),
        list_declarations(Module:Head, Context),
        forall(( listed_clause(Module:Head, Clause, Bindings),
                 \+ Head \= Pattern
               ),
               list_clause(Module, Clause, Bindings, Context)),
        nl
    ;   listing(Module:Name/Arity)
    ).

list_declarations(Module:Head, Context) :-
    findall(Declaration, declaration(Module:Head, Context, Declaration), Declarations),
    maplist(list_declaration, Declarations),
    nl.

% Prolog would write no space between the sorts and `as`.
list_declaration(Declaration) :-
    Options = [quoted(true), numbervars(true), spacing(next_argument), module(nominal)],
    (   Declaration = nominal_pred(Spec as Given)
    ->  format(':- ~W as ~W.~n', [nominal_pred(Spec), Options, Given, [priority(699)|Options]])
    ;   format(':- ~W.~n', [Declaration, Options])
    ).

declaration(Module:Head, Context, Declaration) :-
    functor(Head, Name, Arity),
    (   has_property(Module:Head, non_terminal)
    ->  Arguments is Arity-2,
        seen_from(Context, Module:Name//Arguments, Indicator)
    ;   seen_from(Context, Module:Name/Arity, Indicator)
    ),
    (   member(Property, [thread_local, dynamic, multifile]),
        has_property(Module:Head, Property),
        Declaration =.. [Property, Indicator]
    ;   has_property(Module:Head, meta_predicate(Modes)),
        seen_from(Context, Module:Modes, Spec),
        Declaration = meta_predicate(Spec)
    ;   once(nominal_registry:nominal_predicate(Module, Name, Arity, Options)),
        (   declared_sorts(Module:Name/Arity, Sorts)
        ->  seen_from(Context, Module:Sorts, Declared)
        ;   Declared = Indicator
        ),
        with_options(Options, Declared, Spec),
        Declaration = nominal_pred(Spec)
    ;   setof(Hint, declared_hint(Module:Head, Hint), Hints),
        comma_list(Atoms, Hints),
        Declaration = nominal_name(Atoms)
    ).

declared_sorts(Module:Name/Arity, Sorts) :-
    functor(Stored, Name, Arity),
    nominal_registry:predicate_sorts(Stored, Module),
    mapargs(as_declared, Stored, Sorts),
    numbervars(Sorts, 0, _, [singletons(true)]).

as_declared(Stored, Sort) :-
    ( Stored == system:any -> true ; Sort = Stored ).

% A predicate that is only declared must not be taken for a library's.
has_property(Module:Head, Property) :-
    current_predicate(_, Module:Head),
    predicate_property(Module:Head, Property).

seen_from(Module, Module:Term, Seen) => Seen = Term.
seen_from(_, Qualified, Seen) => Seen = Qualified.

with_options([], Indicator, Indicator) :-
    !.
with_options(Options, Indicator, Indicator as Conjunction) :-
    comma_list(Conjunction, Options).

% A local name that its clause neither binds, swaps nor has left of `#`.
declared_hint(Module:Head0, Hint) :-
    copy_term(Head0, Head),
    nominal_registry:source_rule(Head, Module, Body, Names),
    maplist(as_written, Names),
    clause_rule(Module, (Head :- Body), [], rule(_, _, Evident)),
    member(Hint-_, Names),
    \+ memberchk(Hint-_, Evident).

as_written(Hint-Hint).

%   listed_clause(+Module:Head, -Clause, -Bindings) is nondet.
%   Binds Head to that of each clause.

listed_clause(Module:Head, Clause, Bindings) :-
    \+ \+ clause(nominal_registry:source_rule(Head, Module, _, _), true),
    !,
    clause(nominal_registry:source_rule(Head, Module, Expanded, Names), true, Reference),
    maplist(as_written, Names),
    written_body(Module, Head, Expanded, Body),
    (   source_text(Reference, Module, Clause, Bindings),
        plain_clause(Clause, Plain),
        Plain =@= (Head :- Body)
    ->  true
    ;   Clause = (Head :- Body),
        Bindings = []
    ).
listed_clause(Module:Head, (Head :- Body), []) :-
    has_property(Module:Head, dynamic),
    \+ has_property(Module:Head, ssu),
    !,
    live_rule(Module, Head, Expanded, Names),
    maplist(as_written, Names),
    written_body(Module, Head, Expanded, Body).
listed_clause(Module:Head, Clause, Bindings) :-
    current_predicate(_, Module:Head),
    copy_term(Head, General),
    rule(Module:General, Compiled, Reference),
    rule_head(Compiled, Head),
    (   Compiled = (_ => _),
        is_alone_on_its_line(Module:General, Reference),
        source_text(Reference, Module, Clause, Bindings),
        Clause = (_ => _),
        rule_head(Clause, Written),
        subsumes_term(Head, Written)
    ->  true
    ;   Clause = Compiled,
        Bindings = []
    ).

plain_clause((Left --> Right), Plain) => dcg_translate_rule((Left --> Right), Plain).
plain_clause((Head :- Body), Plain) => Plain = (Head :- Body).
plain_clause(Fact, Plain) => Plain = (Fact :- true).

rule_head((Head0 :- _), Head) => Head = Head0.
rule_head((Head0, _ => _), Head) => Head = Head0.
rule_head((Head0 => _), Head) => Head = Head0.
rule_head(Fact, Head) => Head = Fact.

% A `=>` rule has no source_rule/4 to compare the text with.
is_alone_on_its_line(Predicate, Reference) :-
    clause_property(Reference, line_count(Line)),
    \+ ( nth_clause(Predicate, _, Other),
         Other \== Reference,
         clause_property(Other, line_count(Line))
       ).

source_text(Reference, Module, Clause, Bindings) :-
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    access_file(File, read),
    setup_call_cleanup(
        open(File, read, In),
        read_source_term_at_location(In, Clause,
                                     [line(Line), module(Module), variable_names(Bindings)]),
        close(In)).

list_clause(Module, Clause0, Bindings, Context) :-
    labelled(Clause0, Labelled),
    (   name_arguments(Labelled, Neck, [Left0, Body0]),
        memberchk(Neck, [:-, =>, -->])
    ->  map_goals(portrayable, place(Module, 0, loaded), (Left0, Body0), (Left, Body)),
        Clause =.. [Neck, Left, Body]
    ;   Clause = Labelled
    ),
    (   Module == Context
    ->  true
    ;   format('~q:', [Module])
    ),
    portray_clause(current_output, Clause, [variable_names(Bindings), module(Module)]).

% portray_clause/3 raises an error on the goal `foo()`.
portrayable(_, Goal0, Goal) :-
    ( no_arguments(Goal0, Name) -> Goal = Name ; \+ is_control(Goal0), Goal = Goal0 ).
