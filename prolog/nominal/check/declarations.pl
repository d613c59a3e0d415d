:- module(nominal_check_declarations,
          [ visible_property/3,         % +Module, ?Name, -Property
            statement_property/7,       % +Module, +Name, +Depth, +Statement,
                                        % +Bindings, +Declared, -Property
            must_be_depth/1             % @Depth
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(error)).
:- use_module(library(lists), [member/2]).
:- use_module(library(occurs), [sub_var/2]).
:- use_module('../base/registry', [store_facts/1, visible_module/3]).
:- use_module('../compiler/local_names', [clause_rule/4]).
:- use_module(prepare, [property_sorts/3]).
:- use_module(scopes).
:- use_module('../base/goals', [sub_goal/4]).

/** <module> Properties in Prolog source

In a module that has loaded library(nominal/check), a rule

    property(Name, Depth), Hypotheses => Conclusion.

is sort-checked and becomes a fact declared/3, which belongs to its file.
*/

:- multifile declared/3.                % Module, Name, Property
:- dynamic declared/3.

%!  visible_property(+Module, ?Name, -Property) is nondet.
%
%   Module's own properties, or all if it has none.

visible_property(Module, Name, Property) :-
    (   declared(Module, _, _)
    ->  declared(Module, Name, Property)
    ;   declared(_, Name, Property)
    ).

%!  statement_property(+Module, +Name, +Depth, +Statement, +Bindings:list,
%!                     +Declared:list(atom), -Property) is det.
%
%   The variables of Bindings are universal, unless their name starts with
%   `_` or a quantifier binds them. Declared lists atoms that are local names
%   in any case.

statement_property(Module, Name, Depth, Statement, Bindings0, Declared, Property) :-
    must_be(ground, Name),
    must_be_depth(Depth),
    must_be(callable, Statement),
    (   Statement = (Hypotheses0 => Conclusion0)
    ->  true
    ;   Hypotheses0-Conclusion0 = true-Statement
    ),
    must_be(callable, Hypotheses0),
    must_be(callable, Conclusion0),
    exclude(is_existential((Hypotheses0, Conclusion0)), Bindings0, Bindings),
    clause_rule(Module, (true :- Hypotheses0, Conclusion0), Declared,
                rule(_, (Hypotheses, Conclusion), Names)),
    Property = property(Name, Depth, Module, rule(Conclusion, Hypotheses, Names),
                        [variable_names(Bindings)]).

is_existential(Goal, Name=Variable) :-
    (   sub_atom(Name, 0, _, _, '_')
    ->  true
    ;   quantified(Goal, Bound),
        sub_var(Variable, Bound)
    ->  true
    ).

quantified(Body, Bound) :-
    sub_goal(place(nominal, 0, loaded), Body, _, Goal),
    ( Goal = Bound^_ ; Goal = with_new_names(Bound, _) ).

%!  must_be_depth(@Depth) is det.
%
%   Depth is a natural number or `inf`.

must_be_depth(Depth) :-
    (   Depth == inf
    ->  true
    ;   must_be(nonneg, Depth)
    ).

expand(Left, Conclusion, Clauses) :-
    heading(Left, Name, Depth, Hypotheses),
    prolog_load_context(module, Module),
    once(visible_module(Module, [nominal_check], _)),
    (   declared(Module, Name, _)
    ->  permission_error(redeclare, property, Name)
    ;   true
    ),
    prolog_load_context(source, File),
    prolog_load_context(variable_names, Bindings),
    findall(Atom, nominal_registry:declared_name(File, _, Atom), Declared),
    statement_property(Module, Name, Depth, (Hypotheses => Conclusion),
                       Bindings, Declared, Property),
    \+ \+ ( scoped_property(Property, Scoped), property_sorts(Scoped, _, _) ),
    store_facts([nominal_check_declarations:declared(Module, Name, Property)]),
    (   module_property(Module, class(test))
    ->  Test = nominal_check:check_property(Module:Name, [report(problems)]),
        Clauses = [(test(Name) :- Test)]
    ;   Clauses = []
    ).

heading(property(Name0, Depth0), Name, Depth, Hypotheses) =>
    Name-Depth-Hypotheses = Name0-Depth0-true.
heading((property(Name0, Depth0), Rest), Name, Depth, Hypotheses) =>
    Name-Depth-Hypotheses = Name0-Depth0-Rest.
heading(_, _, _, _) =>
    fail.

:- multifile user:term_expansion/2.

% In `user`, so that plunit and the clause compiler see what comes out.
user:term_expansion((Left => Conclusion), Clauses) :-
    expand(Left, Conclusion, Clauses).
