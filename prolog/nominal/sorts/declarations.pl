:- module(nominal_sorts_declarations,
          [ type_declaration/3,         % +Module, +Declaration, -Clauses
            predicate_declaration/3,    % +Module, +Head, -Clauses
            declare_sorts/2,            % +Module, +Declaration
            forget_sorts/1,             % +Module
            must_be_sort/2              % +Module, +Sort
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(error)).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(occurs), [occurrences_of_var/3]).
:- use_module(signature).

/** <module> Turn declarations of sorts into facts

A declaration may mention sorts that come later in its file, so whether they
exist is checked when the file ends.
*/

:- op(1130, xfx, --->).

:- thread_local mentioned/4.            % Source, File:Line, Module, Sort

%!  type_declaration(+Module, +Declaration, -Clauses:list) is det.
%
%   Clauses record the argument of a `nominal_type` directive.

type_declaration(Module, Declaration, Clauses) :-
    phrase(type(Declaration), Parts),
    no_repeats(Parts),
    maplist(declaration_fact(Module), Parts, Facts),
    findall(nominal_registry:constant(Module, Atom),
            ( member(constructor(Atom, _), Parts), atom(Atom) ),
            Constants),
    append(Facts, Constants, Clauses),
    maplist(remember_mentions(Module), Parts).

type(Declaration) -->
    { var(Declaration), !, instantiation_error(Declaration) }.
type((First, Second)) -->
    !,
    type(First),
    type(Second).
type(Head is Name) -->
    { Name == name },
    !,
    name_sorts(Head).
type(Head ---> Constructors) -->
    !,
    [data_sort(Head)],
    constructors(Constructors, Head),
    { only_parameters(Head, Constructors) }.
type(Declaration) -->
    { alias(Declaration, Head, Sort) },
    !,
    [alias(Head, Sort)],
    { only_parameters(Head, Sort) }.
type(Declaration) -->
    { domain_error(sort_declaration, Declaration) }.

name_sorts(Names) -->
    (   { nonvar(Names), ( Names = (First, Rest) ; Names = [First|Rest] ) }
    ->  name_sorts(First),
        name_sorts(Rest)
    ;   { Names == [] }
    ->  []
    ;   [name_sort(Names)]
    ).

alias(Head = Sort, Head, Sort).
alias(Head == Sort, Head, Sort).
alias(Head is Sort, Head, Sort).

constructors(Alternatives, Sort) -->
    (   { nonvar(Alternatives),
          ( Alternatives = (First ; Rest) ; Alternatives = '|'(First, Rest) )
        }
    ->  constructors(First, Sort),
        constructors(Rest, Sort)
    ;   [constructor(Alternatives, Sort)]
    ).

only_parameters(Head, Definition) :-
    term_variables(Head, Parameters),
    (   term_variables(Head-Definition, Parameters0),
        Parameters0 == Parameters
    ->  true
    ;   throw(error(domain_error(sort_definition, Definition),
                    context(_, 'a variable is not a parameter of the sort')))
    ).

no_repeats(Parts) :-
    findall(Key, ( member(Part, Parts), part_key(Part, Key) ), Keys),
    msort(Keys, Sorted),
    (   append(_, [Kind-Indicator, Kind-Indicator|_], Sorted)
    ->  functor(Kind, What, _),
        permission_error(redeclare, What, Indicator)
    ;   true
    ).

part_key(Part, Kind-Name/Arity) :-
    arg(1, Part, Head),
    callable(Head),
    functor(Head, Name, Arity),
    (   Part = constructor(_, Sort)
    ->  copy_term(Sort, Ground),
        numbervars(Ground, 0, _),
        Kind = constructor(Ground)
    ;   Kind = sort
    ).

%!  predicate_declaration(+Module, +Head, -Clauses:list) is det.
%
%   Clauses record that the arguments of Head are the sorts of a predicate.
%   An argument that is a variable of its own stands for `any`. A mode, as in
%   `+tm`, is ignored.

predicate_declaration(Module, Head0, [Fact]) :-
    must_be(callable, Head0),
    Head0 =.. [Name|Sorts0],
    maplist(without_mode, Sorts0, Sorts1),
    maplist(lone_variable_is_any(Head0), Sorts1, Sorts),
    Head =.. [Name|Sorts],
    declaration_fact(Module, predicate(Head), Fact),
    remember_mentions(Module, predicate(Head)).

without_mode(Argument, Sort) :-
    (   compound(Argument),
        compound_name_arguments(Argument, Mode, [Sort]),
        memberchk(Mode, [+, -, ?, @])
    ->  true
    ;   Sort = Argument
    ).

lone_variable_is_any(Head, Sort0, Sort) :-
    (   var(Sort0),
        occurrences_of_var(Sort0, Head, 1)
    ->  Sort = system:any
    ;   Sort = Sort0
    ).

%!  declare_sorts(+Module, +Declaration) is det.
%
%   Add one declaration to Module at run time: name_sort(Name),
%   data_sort(Head), alias(Head, Sort), constructor(Constructor, Sort) or
%   predicate(Head). A constructor's Sort is Module's own, and no alias.

declare_sorts(Module, Declaration) :-
    declaration_fact(Module, Declaration, Fact),
    assertz(Fact),
    (   Declaration = constructor(Atom, _),
        atom(Atom)
    ->  assertz(nominal_registry:constant(Module, Atom))
    ;   true
    ).

%!  forget_sorts(+Module) is det.
%
%   Remove Module's sorts, constructors and predicate signatures.

forget_sorts(Module) :-
    must_be(atom, Module),
    retractall(nominal_registry:sort_definition(_, Module, _)),
    forall(retract(nominal_registry:sort_constructor(Constructor, Module, _)),
           ignore(retract(nominal_registry:constant(Module, Constructor)))),
    retractall(nominal_registry:predicate_sorts(_, Module)).

declaration_fact(Module, name_sort(Name), Fact) =>
    must_be(atom, Name),
    definition_fact(Module, Name, name, Fact).
declaration_fact(Module, data_sort(Head), Fact) =>
    definition_fact(Module, Head, data, Fact).
declaration_fact(Module, alias(Head, Sort), Fact) =>
    definition_fact(Module, Head, alias(Sort), Fact).
declaration_fact(Module, constructor(Constructor, Sort), Fact) =>
    must_be(nonvar, Constructor),
    (   Constructor = \(_, _)
    ->  throw(error(domain_error(constructor, Constructor),
                    context(_, 'an abstraction needs a constructor around it')))
    ;   Fact = nominal_registry:sort_constructor(Constructor, Module, Sort)
    ).
declaration_fact(Module, predicate(Head), Fact) =>
    Fact = nominal_registry:predicate_sorts(Head, Module),
    must_be_new(Head, Old, nominal_registry:predicate_sorts(Old, Module),
                predicate_sorts).
declaration_fact(_, Declaration, _) =>
    domain_error(sort_declaration, Declaration).

definition_fact(Module, Head, Kind,
                nominal_registry:sort_definition(Head, Module, Kind)) :-
    must_be_new(Head, Old, nominal_registry:sort_definition(Old, Module, _),
                sort),
    Head =.. [_|Parameters],
    (   term_variables(Head, Variables),
        Variables == Parameters
    ->  true
    ;   throw(error(domain_error(sort_head, Head),
                    context(_, 'parameters must be distinct variables')))
    ).

must_be_new(Head, Old, Lookup, What) :-
    must_be(callable, Head),
    functor(Head, Name, Arity),
    functor(Old, Name, Arity),
    (   call(Lookup)
    ->  permission_error(redeclare, What, Name/Arity)
    ;   true
    ).

%!  must_be_sort(+Module, +Sort) is det.
%
%   Raise an error unless Sort is well formed in Module.

must_be_sort(Module, Sort) :-
    resolve_sort(Module, Sort, _).

remember_mentions(Module, Part) :-
    (   prolog_load_context(source, Source),
        source_location(File, Line)
    ->  forall(mentions(Part, Sort),
               assertz(mentioned(Source, File:Line, Module, Sort)))
    ;   true
    ).

mentions(alias(Head, _), Head).
mentions(constructor(Constructor, _), Sort) :-
    argument(Constructor, Sort).
mentions(predicate(Head), Sort) :-
    argument(Head, Sort).

argument(Term, Argument) :-
    compound(Term),
    arg(_, Term, Argument).

report_bad_mentions(Source) :-
    findall(Location-Formal,
            ( retract(mentioned(Source, Location, Module, Sort)),
              catch(( must_be_sort(Module, Sort), fail ), error(Formal, _), true)
            ),
            Errors0),
    sort(Errors0, Errors),
    forall(member((File:Line)-Formal, Errors),
           print_message(error, error(Formal, file(File, Line, -1, 0)))).

:- multifile system:term_expansion/2.

system:term_expansion(end_of_file, _) :-
    prolog_load_context(source, Source),
    report_bad_mentions(Source),
    fail.
