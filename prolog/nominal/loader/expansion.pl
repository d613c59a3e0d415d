:- module(nominal_expansion, [grammar_rule/2, loaded_rule/3]).
:- use_module('../base/operators').
:- use_module('../base/core', [plain_head/2]).
:- use_module('../base/registry', [is_constant/2, loading_source/1, store_facts/1]).
:- use_module(directives, [is_directive/1, directive_clauses/3]).
:- autoload('../compiler/alpha_goals', [explicit_rule/3]).
:- autoload('../compiler/clause', [rule_clause/3]).
:- autoload('../compiler/entry', [program_clause/6]).
:- autoload('../compiler/local_names', [clause_rule/4]).
:- autoload('../compiler/macros', [expanded_clause/4, expanded_once/4]).
:- autoload('../compiler/prepare', [prepared_rule/3]).
:- autoload('../compiler/warn_comparisons', [warn_comparisons/2]).
:- autoload('../compiler/warn_escapes', [warn_escaping_names/3]).
:- autoload(dynamic_clauses, [dynamic_clause/5]).
:- autoload('../base/goals', [no_arguments/2, extended/3]).
:- autoload(library(lists), [member/2]).

/** <module> Loading nominal clauses

The hook into the loader. It runs after the user's own term expansion, and
leaves alone every clause that was not declared nominal. The cross-referencer
is shown the source as it stands.
*/

:- multifile
    system:term_expansion/4,
    prolog:message//1.

:- thread_local has_gate/1.             % File
:- thread_local warned/3.               % File, Module, Indicator

expand(end_of_file, File, _, _) :-
    retractall(has_gate(File)),
    retractall(warned(File, _, _)),
    fail.
expand((:- Directive), _, Module, Clauses) :-
    !,
    is_directive(Directive),
    predicate_property(Module:Directive, imported_from(nominal)),
    directive_clauses(Directive, Module, Clauses).
expand(Term, File, Module, Expanded) :-
    source_head(Term, Module, Home, Head),
    (   is_test(Home, Head)
    ->  nominal_registry:nominal_file(File, _),
        expand_test(Term, File, Module, Expanded)
    ;   declared_options(File, Home, Head, Options)
    ->  declared_names(File, _, Declared),
        expand_clause(Term, source(Module, Home, Declared, Options), Clauses),
        % The compiler may mention `_Name` twice, which Prolog would warn about.
        term_singletons(Term, Singletons),
        copy_term(Singletons, Clauses, _, Expanded)
    ;   warn_if_abstraction(File, Module, Home, Head),
        fail
    ).

%   source_head(@Term, +Module, -Home, -Head) is semidet.
%
%   Term is a clause for Home:Head. Head has the arity of the predicate.

source_head(Term, _, _, _), \+ callable(Term) => fail.
source_head(Qualifier:Term, _, Home, Head) =>
    atom(Qualifier),
    source_head(Term, Qualifier, Home, Head).
source_head(Term, Module, _, _), is_chr_rule(Term, Module) => fail.
source_head(Term, Module, Home, Head), grammar_rule(Term, Left) =>
    left_head(Left, Module, Home, Nonterminal),
    extended(Nonterminal, [_, _], Head).
source_head((Left :- _), Module, Home, Head) => left_head(Left, Module, Home, Head).
source_head((Left => _), Module, Home, Head) => left_head(Left, Module, Home, Head).
source_head(Term, Module, Home, Head) =>
    \+ is_no_clause(Term),
    left_head(Term, Module, Home, Head).

left_head((Left, _), Module, Home, Head) => left_head(Left, Module, Home, Head).
left_head(Left, Module, Home, Head) =>
    strip_module(Module:Left, Home, Head),
    callable(Head),
    Head \= (_ := _),
    Head \= _:_.

% library(chr) collects its rules after this hook has seen them.
is_chr_rule(Term, Module) :-
    compound(Term),
    compound_name_arity(Term, Name, 2),
    memberchk(Name, [<=>, ==>, @, pragma]),
    current_op(_, _, Module:chr_constraint).

%!  grammar_rule(+Term, -Left) is semidet.

grammar_rule((Left --> _), Left).
:- if(current_op(1200, xfx, system:(==>))).
grammar_rule(==>(Left, _), Left).
:- endif.

is_no_clause(begin_of_file).
is_no_clause(end_of_file).
is_no_clause((?- _)).
is_no_clause([_|_]).

declared_options(File, Home, Head, Options) :-
    functor(Head, Name, Arity, _),
    (   nominal_registry:nominal_predicate(Home, Name, Arity, _)
    ->  findall(Option,
                ( nominal_registry:nominal_predicate(Home, Name, Arity, Some),
                  member(Option, Some)
                ),
                Options)
    ;   nominal_registry:nominal_file(File, _)
    ->  Options = [],
        store_facts([nominal_registry:nominal_predicate(Home, Name, Arity, Options)])
    ).

declared_names(File, Module, Names) :-
    findall(Name, nominal_registry:declared_name(File, Module, Name), Names).

expand_clause(Qualifier:Term, source(_, Home, Declared, Options), Expanded) =>
    Expanded = Qualifier:Clause,
    expand_clause(Term, source(Qualifier, Home, Declared, Options), Clause).
expand_clause(Rule, Source, Expanded), grammar_rule(Rule, _) =>
    dcg_translate_rule(Rule, Translated),
    expand_clause(Translated, Source, Clause),
    Source = source(Module, _, _, _),
    source_head(Clause, Module, Home, Head),
    functor(Head, Name, Arity),
    (   current_predicate(Home:Name/Arity),
        predicate_property(Home:Head, non_terminal)
    ->  Expanded = Clause
    ;   Expanded = [(:- non_terminal(Home:Name/Arity)), Clause]
    ).
expand_clause((Left => Body), Source, Clause) =>
    Source = source(Module, Home, _, Options),
    (   Left = (Head, Guard)
    ->  true
    ;   Head-Guard = Left-true
    ),
    (   memberchk(equivariant, Options)
    ->  throw(error(permission_error(define, single_sided_rule, Head),
                    context(_, 'an equivariant predicate needs unification')))
    ;   true
    ),
    checked_rule((Head :- Guard, Body), Source, Written, Rule, Kept),
    warn_escaping_names(Home, Written, Options),
    Written = rule(OwnHead, (OwnGuard, OwnBody), Names),
    store_facts([nominal_registry:guarded_rule(OwnHead, Home, Module:OwnGuard, Module:OwnBody,
                                               Names)]),
    stored_clause(Source, =>, Rule, Compiled),
    expanded_once(Module, Kept, Compiled, Plain),
    qualified(Plain, Module, Home, Clause).
expand_clause(Term, Source, Clause) =>
    Source = source(Module, Home, _, Options),
    checked_rule(Term, Source, Written, Rule, Kept),
    warn_escaping_names(Home, Written, Options),
    Written = rule(Head, Body0, Names),
    (   is_dynamic(Home:Head)
    ->  dynamic_clause(Module-Home, Written, [], Rule, Compiled)
    ;   (   Home == Module
        ->  Body = Body0
        ;   Body = Module:Body0
        ),
        store_facts([nominal_registry:source_rule(Head, Home, Body, Names)]),
        stored_clause(Source, :-, Rule, Compiled)
    ),
    expanded_once(Module, Kept, Compiled, Plain),
    qualified(Plain, Module, Home, Clause).

% A gate has its companions made when the file has loaded.
stored_clause(source(Module, Home, _, Options), Neck, Rule, Clause) :-
    (   ( memberchk(equivariant, Options) ; memberchk(tabled, Options) )
    ->  Fixed = false
    ;   Fixed = true
    ),
    program_clause(Module-Home, Neck, Rule, Fixed, Clause, Facts),
    store_facts(Facts),
    (   Facts = [_:prepared_clause(_, _, _, Gate, _, _, _)],
        Gate \== [],
        loading_source(File),
        \+ has_gate(File)
    ->  assertz(has_gate(File)),
        initialization(nominal_companions:prepare_companions(File))
    ;   true
    ).

% Unlike predicate_property/2, this neither autoloads nor looks into `user`.
is_dynamic(Predicate) :-
    '$c_current_predicate'(_, Predicate),
    '$get_predicate_attribute'(Predicate, dynamic, 1).

%!  loaded_rule(+Clause, +Module:atom, -Rule) is semidet.
%   Clause is nominal, and was compiled from Rule when it was loaded into Module.

loaded_rule(Clause, Module, Rule) :-
    source_head(Clause, Module, Home, Head),
    declared_options(no_file, Home, Head, Options),
    declared_names(_, Module, Declared),
    plain_clause(Clause, (Own :- Written)),
    copy_term(Own, Stored),
    (   nominal_registry:macro_source(Stored, Home, Source, Expanded),
        Stored-Source =@= Own-Written
    ->  Stored-Source-Body = Own-Written-Expanded
    ;   Body = Written
    ),
    source_rule((Own :- Body), source(Module, Home, Declared, Options), _, Rule).

%   checked_rule(+Clause, +Source, -Written, -Rule, -Kept) is det.
%
%   Written is the clause as a rule, after goal expansion, and Rule what is to be compiled.

checked_rule(Clause, Source, Written, Rule, Kept) :-
    Source = source(Module, Home, _, _),
    plain_clause(Clause, (Head :- Body0)),
    expanded_clause(Module, (Head :- Body0), (Head :- Body), Kept),
    (   Body == Body0
    ->  true
    ;   store_facts([nominal_registry:macro_source(Head, Home, Body0, Body)])
    ),
    source_rule((Head :- Body), Source, Written, Rule),
    warn_rule(Module, Written).

warn_rule(Module, Rule) :-
    Rule = rule(_, _, Names),
    forall(( member(Hint-_, Names), once(is_constant(Module, Hint)) ),
           print_message(warning, nominal(bound_constant(Hint)))),
    warn_comparisons(Module, Rule).

plain_clause(Clause, (Head :- Body)) :-
    (   Clause = (Qualified :- Body)
    ->  true
    ;   Qualified-Body = Clause-true
    ),
    strip_module(Qualified, _, Written),
    ( no_arguments(Written, Name) -> Head = Name ; Head = Written ).

source_rule(Clause, source(Module, Home, Declared, _), Written, Rule) :-
    clause_rule(Module, Clause, Declared, Written),
    prepared_rule(Home, Written, Prepared),
    explicit_rule(Module, Prepared, Rule).

qualified(Clause, Module, Module, Qualified) => Qualified = Clause.
qualified((Head :- Body), _, Home, Qualified) => Qualified = (Home:Head :- Body).
qualified((Head, Guard => Body), _, Home, Qualified) => Qualified = (Home:Head, Guard => Body).
qualified((Head => Body), _, Home, Qualified) => Qualified = (Home:Head => Body).
qualified(Fact, _, Home, Qualified) => Qualified = Home:Fact.

% plunit reads the head of a test itself, so only the body is compiled.
is_test(Module, Head) :-
    ( Head = test(_) ; Head = test(_, _) ),
    sub_atom(Module, 0, _, _, plunit_),
    !.

expand_test((Head :- Body0), File, Module, Expanded) :-
    declared_names(File, _, Declared),
    term_variables(Head, Shared),
    checked_rule((test(Shared) :- Body0), source(Module, Module, Declared, []), _, Rule, Kept),
    rule_clause(Module, Rule, Compiled),
    expanded_once(Module, Kept, Compiled, (_ :- Body)),
    system:term_expansion((Head :- Body), Expanded).

warn_if_abstraction(File, Module, Home, Head) :-
    imports_library(Module),
    \+ ( functor(Head, Hook, _, _), memberchk(Hook, [goal_expansion, term_expansion]) ),
    has_abstraction(Head),
    !,
    functor(Head, Name, Arity),
    \+ warned(File, Home, Name/Arity),
    assertz(warned(File, Home, Name/Arity)),
    print_message(warning, nominal(ordinary_abstraction(Home:Name/Arity))).

% Inheriting the library from `user` does not count, except for a plunit unit.
imports_library(Module) :-
    (   '$c_current_predicate'(_, Module:nominal_pred(_))
    ;   '$c_current_predicate'(_, Module:'~='(_, _))
    ;   sub_atom(Module, 0, _, _, plunit_),
        current_predicate(Module:nominal_pred/1)
    ),
    Module \== nominal,
    !.

% A variable binder matches every spelling. A rewrite rule is data, which
% library(nominal/rewrite) matches up to alpha.
has_abstraction(Term) :-
    compound(Term),
    \+ subsumes_term('~>'(_, _), Term),
    \+ subsumes_term(where('~>'(_, _), _), Term),
    (   Term = Binder\_,
        nonvar(Binder)
    ->  true
    ;   arg(_, Term, Argument),
        has_abstraction(Argument)
    ->  true
    ).

prolog:message(nominal(ordinary_abstraction(Module:Indicator))) -->
    [ '~q has an abstraction in a clause head, but is not a nominal predicate,'-[Module:Indicator],
      nl,
      'so the head is matched syntactically. Declare it first with ":- nominal_pred ~q.",'-
      [Indicator],
      nl,
      'or take the term apart in the body if that is what you mean.'
    ].

prolog:message(nominal(bound_constant(Atom))) -->
    [ '~q is declared a constant, but this clause uses it as a name.'-[Atom], nl,
      'Throughout the clause it is a local name, and not the constant. Give the name another atom.'
    ].

% Every term of every file comes here, so the test that lets an ordinary one pass is written
% in line: no nominal predicate has its name, and no open file has said nominal_clauses.
system:term_expansion(Term, _, Expanded, _) :-
    (   Term = (:- Directive)
    ->  is_directive(Directive)
    ;   (   ( Term = (Left :- _) ; Term = (Left --> _) ; Term = (Left => _) )
        ->  ( nonvar(Left), Left = (Head, _) -> true ; Head = Left )
        ;   Head = Term
        ),
        ( nonvar(Head), Head = _:Plain -> true ; Plain = Head ),
        plain_head(Plain, Name),
        Name \== (:), Name \== (:-), Name \== (-->), Name \== (=>), Name \== (==>),
        Name \== end_of_file,
        \+ nominal_registry:nominal_predicate(_, Name, _, _)
    ->  (   nominal_registry:nominal_file(_, _),
            system:'$load_input'(Input, _),
            ( Input = stream(Open) -> true ; Open = Input ),
            nominal_registry:nominal_file(Open, _)
        ->  true
        )
    ;   true
    ),
    \+ current_prolog_flag(xref, true),
    loading_source(File),
    prolog_load_context(module, Module),
    expand(Term, File, Module, Expanded).
