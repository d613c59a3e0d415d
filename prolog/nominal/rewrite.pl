:- module(nominal_rewrite,
          [ rewrite_step/3,
            rewrite_steps/3,
            normal_form/3,
            normal_form/4,
            rewrite_system/2,
            op(800, xfx, ~>),
            op(850, xfx, where),
            op(200, xfy, \),
            op(700, xfx, #)
          ]).
:- use_module('../nominal', [(~=)/2, alpha_distinct/2]).
:- use_module('rewrite/apply', [build_system/3, system_module/2]).
:- use_module('rewrite/rules', [must_bind_no_constant/3]).
:- use_module('rewrite/strategies', [normalise/6, step/4]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- use_module(library(option), [option/3]).

:- meta_predicate
    rewrite_step(:, +, ?),
    rewrite_steps(:, +, -),
    normal_form(:, +, ?),
    normal_form(:, +, ?, +),
    rewrite_system(:, -).

/** <module> Nominal rewriting

A rule is `Left ~> Right`, or `Left ~> Right where Guards` with one guard
`Name # Term` or a list of them. Its names stand for any distinct names; only the
constants of the calling module stand for themselves.

```
?- Rules = [ subst(var(a), T, a) ~> T,
             subst(var(b), T, a) ~> var(b),
             subst(app(M,N), T, a) ~> app(subst(M,T,a), subst(N,T,a)),
             subst(lam(b\M), T, a) ~> lam(b\subst(M,T,a)) where b # T
           ],
   normal_form(Rules, subst(lam(y\var(x)), var(y), x), Normal).
Normal = lam(y1\var(y)).
```

A name that the redex does not determine is new at each step, so no step
captures a name by chance. Terms must be ground, and results are unified up to
alpha-equivalence. Wherever Rules is expected, a system from rewrite_system/2
will do.
*/

% First, because help/1 reads no more PlDoc once an importer has read the first clause's.
prepare(Rules, Term, System, Mark) :-
    rewrite_system(Rules, System),
    system_module(System, Module),
    must_bind_no_constant(Module, Term, Mark),
    must_be(ground, Term).

%!  rewrite_system(:Rules:list, -System) is det.
%
%   Check and compile Rules once, for use in many calls.
%
%   @error domain_error(rewrite_rule, Rule), with the cause as its message.

rewrite_system(Module:Rules, System) :-
    (   subsumes_term(rewrite_system(_, _, _), Rules)
    ->  System = Rules
    ;   must_be(list, Rules),
        build_system(Module, Rules, System)
    ).

%!  rewrite_step(:Rules:list, +Term, ?Next) is nondet.
%
%   One rule, applied at one place, takes Term to Next. Results come outermost
%   and leftmost first, each once up to alpha-equivalence.

rewrite_step(Rules, Term, Next) :-
    prepare(Rules, Term, System, Mark),
    alpha_distinct(Result, step(System, Term, Mark, Result)),
    deliver(Result, Next).

%!  rewrite_steps(:Rules:list, +Term, -Nexts:list) is det.
%
%   Nexts has all the answers of rewrite_step/3.

rewrite_steps(Rules, Term, Nexts) :-
    findall(Next, rewrite_step(Rules, Term, Next), Nexts).

%!  normal_form(:Rules:list, +Term, ?Normal) is semidet.
%!  normal_form(:Rules:list, +Term, ?Normal, +Options:list) is semidet.
%
%   Rewrite Term until no rule applies, always by the first rule that does.
%   Deterministic if Normal is unbound. Options:
%
%     - strategy(+Strategy)
%       Take the leftmost `innermost` redex (the default) or `outermost` one.
%     - max_steps(+Count)
%       A non-negative integer or `inf`; by default 500,000.
%
%   @error resource_error(rewrite_steps) if more steps are needed.

normal_form(Rules, Term, Normal) :-
    normal_form(Rules, Term, Normal, []).

normal_form(Rules, Term, Normal, Options) :-
    must_be(list, Options),
    option(strategy(Strategy), Options, innermost),
    must_be(atom, Strategy),
    (   memberchk(Strategy, [innermost, outermost])
    ->  true
    ;   domain_error(rewrite_strategy, Strategy)
    ),
    option(max_steps(Limit), Options, 500_000),
    (   Limit == inf
    ->  true
    ;   must_be(nonneg, Limit)
    ),
    prepare(Rules, Term, System, Mark),
    normalise(Strategy, System, Limit, Term, Mark, Result),
    deliver(Result, Normal).

deliver(Result, Wanted) :-
    (   var(Wanted)
    ->  Wanted = Result
    ;   '~='(Wanted, Result)
    ).
