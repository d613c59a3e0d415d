:- module(nominal_locality,
          [ (@)/2,
            nu_local/2,
            nu_fresh/2,
            nu_unify/2,
            nu_match/2,
            op(700, xfx, @),
            op(200, xfy, \)
          ]).
:- use_module('../nominal', []).        % residual goals call it
:- use_module('base/registry', [visible_module/3]).
:- use_module('constraints/entailment', [leaves_unchanged/2]).
:- use_module('constraints/freshness', [fresh/2]).
:- use_module('locality/equations', [solve_nu/3]).
:- use_module('locality/names', [local/2, nu_marks/3, without_listed/3]).
:- use_module('constraints/waiting', [must_be_name/1]).

:- redefine_system_predicate(@(_, _)).

/** <module> Name generation and locality

`nu(Names, Term)` says that the names in the list Names are local to Term. It
does not bind them: they cannot be renamed. Only the predicates of this library
give nu/2 a meaning.

Calves and Fernandez give the rules for freshness and locality, and omit those
for equality. This reading is ours: `nu(A, S)` equals `nu(B, T)` when S equals T
and each name in just one of A and B is local in the body. A term without nu/2
has the empty list, and nested lists merge.

```
?- nu_unify(nu([a,b], f(a,X)), nu([a], f(a,c))).
X = c.

?- nu_unify(nu([a], b\f(b,X)), c\f(c,a)).
false.
```
*/

:- multifile system:goal_expansion/4.
:- dynamic system:goal_expansion/4.

% A compound on the left is a goal, meant for the built-in. So is `@(Goal, Module)`, written
% without the operator, in a module that only inherits this library from `user`.
system:goal_expansion(Name @ Term, Layout, nominal_locality:nu_local(Name, Term), _) :-
    \+ compound(Name),
    prolog_load_context(module, Module),
    predicate_property(Module:(_ @ _), imported_from(nominal_locality)),
    (   subsumes_term(term_position(Start, _, Start, _, _), Layout)
    ->  once(visible_module(Module, [nominal_locality], _))
    ;   true
    ).

%!  @(?Name:atom, ?Term) is semidet.
%!  nu_local(?Name:atom, ?Term) is semidet.
%
%   Each free occurrence of Name in Term lies under a nu/2 that lists it, now or
%   after any later binding.
%
%   Prolog compiles the goal `A @ B` as a call of A in the context of module B.
%   Goal expansion replaces it in source text and at the toplevel; a goal that is
%   built at run time must be nu_local/2.

Name @ Term :-
    nu_local(Name, Term).

nu_local(Name, Term) :-
    must_be_name(Name),
    nu_marks(Term, _, _),
    local(Name, Term).

%!  nu_fresh(?Name:atom, ?Term) is semidet.
%
%   As #/2, except that being listed by a nu/2 is not an occurrence.

nu_fresh(Name, Term) :-
    must_be_name(Name),
    nu_marks(Term, _, Lists),
    (   Lists == []
    ->  Bare = Term
    ;   without_listed(all, Term, Bare)
    ),
    fresh(Name, Bare).

%!  nu_unify(?S, ?T) is semidet.
%
%   As ~=/2, for terms with nu/2. Where the body of a nu/2 is unbound, that part
%   of the equation waits.

nu_unify(S, T) :-
    solve_nu(nu_unify, S, T).

%!  nu_match(?Pattern, @Term) is semidet.
%
%   As nu_unify/2, without binding or constraining the variables of Term.

nu_match(Pattern, Term) :-
    (   ground(Term)
    ->  solve_nu(nu_match, Pattern, Term)
    ;   nu_marks(Term, _, _),
        leaves_unchanged(Term, solve_nu(nu_match, Pattern, Term))
    ).

:- multifile prolog:message//1.

% Of all goals only `G @ M` raises this error, in the predicate that calls it. The type is
% passed on as a string, which prints alike and does not come back here.
prolog:message(error(type_error(Type, Term), context(Place, Comment))) -->
    { Type == module,
      compound(Term),
      calls_goals(Place)
    },
    prolog:translate_message(error(type_error("module", Term), context(Place, Comment))),
    [ nl,
      'If this was the constraint Name @ Term in a goal passed as data, write nu_local(Name, Term).'
    ].

calls_goals(Place) :-
    (   subsumes_term(prolog_stack([frame(_, _, _)|_]), Place)
    ->  Place = prolog_stack([frame(_, _, Goal)|_]),
        strip_module(user:Goal, Module, Head),
        callable(Head)
    ;   strip_module(user:Place, Module, Name/Arity),
        atom(Name),
        integer(Arity),
        functor(Head, Name, Arity)
    ),
    current_predicate(_, Module:Head),
    (   predicate_property(Module:Head, meta_predicate(Modes))
    ->  \+ \+ ( arg(_, Modes, Mode), integer(Mode) )
    ;   \+ predicate_property(Module:Head, foreign)
    ).
