:- module(nominal_equivariant_prefixes, [open_prefix/5]).
:- use_module('../base/operators').
:- use_module('../base/core', [free_atoms/2, must_be_term/1]).
:- use_module('../constraints/freshness', [fresh_set/2]).
:- use_module('../constraints/residuals', [foreign_attributes//1]).
:- use_module('../constraints/rows', [apart_in_row/1]).
:- use_module('../constraints/solver', [unify/2]).
:- use_module('../toolkit/substitution', [substitute_all/4]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/3]).
:- use_module(library(assoc), [assoc_to_keys/2, del_assoc/4, list_to_assoc/2]).
:- use_module(library(lists), [reverse/2]).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module(library(terms), [term_size/2]).

/** <module> Opening a prefix of ground binders in one walk

A clause peels if it opens a binder, and only unifies before it calls its own predicate
on the body, which it uses nowhere else:

    spec(all(a\S), [a|Names], T) :- spec(S, Names, T).

If that body is all(b\S1) again, and one clause matches it, and that one peels, then nothing
can look at the body or at the name before the next binder is opened. So the opening is
put off: the call gets all('$prefix'(b\S1, Levels, Known, Names)), and the last level opens
all binders together. Levels has level(Binder, Hint-Name), the innermost first. Known are
the constructors that are known to be peeled.
*/

%!  open_prefix(?Abstraction, +Local:pair(atom,atom), -Body, +Site, -Names:list(pair)) is semidet.
%   Abstraction ~= Name\Body, where Local is Hint-Name, in the argument Position of a clause
%   that peels. Site is site(Module:Head, Position). Names are the names that this clause
%   has to release: the outermost level answers for all.

open_prefix(Abstraction, Local, Body, Site, Names) :-
    (   nonvar(Abstraction),
        Abstraction = '$prefix'(Inner, Levels, Known, All)
    ->  Names = [],
        open_level(Inner, Local, Body, Site, Levels, Known, All)
    ;   nonvar(Abstraction),
        Abstraction = _\Next,
        constructor(Next, Constructor, _),
        \+ ( ground(Local), term_size(Abstraction, Cells), Cells < 100 ),   % a swap costs less
        ground(Abstraction),
        prolog_current_frame(Frame),
        is_unobserved(Site, Frame),
        is_peeled(Site, Constructor)
    ->  must_be_term(Abstraction),
        open_level(Abstraction, Local, Body, Site, [], [Constructor], Names)
    ;   Names = [Local],
        Local = _-Name,
        unify(Abstraction, Name\Body)
    ).

open_level(Binder\Next, Local, Body, Site, Outer, Known0, Names) :-
    Levels = [level(Binder, Local)|Outer],
    (   constructor(Next, Constructor, Inner),
        (   memberchk(Constructor, Known0)
        ->  Known = Known0
        ;   is_peeled(Site, Constructor),
            Known = [Constructor|Known0]
        )
    ->  Body =.. [Constructor, '$prefix'(Inner, Levels, Known, Names)]
    ;   open_all(Levels, Next, Body, Names)
    ).

constructor(Term, Constructor, Abstraction) :-
    compound(Term),
    compound_name_arguments(Term, Constructor, [Abstraction]),
    compound(Abstraction),
    Abstraction = _\_.

% By the tracer, a frozen goal, a wrapper, or an interpreter that has read the clause.
is_unobserved(site(Module:Head, _), Frame) :-
    current_prolog_flag(debug, false),
    current_prolog_flag(protect_static_code, false),
    \+ predicate_property(Module:Head, wrapped(_)),
    \+ predicate_property(Module:Head, dynamic),
    prolog_frame_attribute(Frame, parent, Parent),
    prolog_frame_attribute(Parent, clause, Caller),
    functor(Head, Name, Arity),
    clause_property(Caller, predicate(Module:Name/Arity)),
    clause_property(Caller, module(Module)),
    term_attvars(Head, Variables),
    foldl(foreign_attributes, Variables, [], []).

is_peeled(site(Module:Head, Position), Constructor) :-
    functor(Head, Name, Arity),
    functor(Probe, Name, Arity),
    Argument =.. [Constructor, Place],
    arg(Position, Probe, Argument),
    findall(Reference, clause(Module:Probe, _, Reference), [Only]),
    clause_property(Only, module(Module)),
    clause(Module:Probe, Body, Only),
    sub_term(Goal, Body),
    subsumes_term(open_prefix(_, _, _, site(_, Position), _), Goal),
    arg(1, Goal, Opened),
    Opened == Place,
    !.

% Known names need one equation, which spells the inner binders as single swaps would. Otherwise
% a name must not capture what is free in the end, nor an outer name that is used there.
open_all(Levels, Term, Body, Names), ground(Levels) =>
    foldl(enclose, Levels, Term-Body, Given-Wanted),
    unify(Given, Wanted),
    maplist(arg(2), Levels, Names).
open_all(Levels, Term, Body, Names) =>
    free_atoms(Term, Atoms),
    pairs_keys_values(Pairs, Atoms, Atoms),
    list_to_assoc(Pairs, Unbound),
    foldl(bind_level, Levels, Backwards, t(Unbound, Used, Names), t(Rest, [], [])),
    assoc_to_keys(Rest, Free),
    pairs_keys(Backwards, Opened),
    fresh_set(Free, Opened),
    reverse(Backwards, Row),
    apart_in_row(Row),
    pairs_keys_values(Used, Binders, Values),
    substitute_all(Binders, Values, Term, Body).

enclose(level(Binder, _-Name), S-T, (Binder\S)-(Name\T)).

bind_level(level(Binder, Hint-Name), Name-Use, t(Free0, Used0, [Hint-Name|Names]),
           t(Free, Used, Names)) :-
    (   del_assoc(Binder, Free0, _, Free)
    ->  Use-Used0 = used-[Binder-Name|Used]
    ;   t(Use, Free, Used0) = t(unused, Free0, Used)
    ).
