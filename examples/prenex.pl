:- use_module(library(nominal)).
:- use_module(library(nominal/rewrite)).

/** <module> Prenex normal form by rewriting

    swipl -p library=prolog -g demo -t halt examples/prenex.pl

Formulas are built by not/1, and/2, or/2, implies/2, all(x\F) and some(x\F) from
any other terms. The guard `x # G` is the textbook's "where x is not free in G";
if it is, the bound variable is renamed.
*/

prenex_rules([ not(all(x\F))          ~> some(x\not(F)),
               not(some(x\F))         ~> all(x\not(F)),
               and(all(x\F), G)       ~> all(x\and(F, G))      where x # G,
               and(some(x\F), G)      ~> some(x\and(F, G))     where x # G,
               and(G, all(x\F))       ~> all(x\and(G, F))      where x # G,
               and(G, some(x\F))      ~> some(x\and(G, F))     where x # G,
               or(all(x\F), G)        ~> all(x\or(F, G))       where x # G,
               or(some(x\F), G)       ~> some(x\or(F, G))      where x # G,
               or(G, all(x\F))        ~> all(x\or(G, F))       where x # G,
               or(G, some(x\F))       ~> some(x\or(G, F))      where x # G,
               implies(all(x\F), G)   ~> some(x\implies(F, G)) where x # G,
               implies(some(x\F), G)  ~> all(x\implies(F, G))  where x # G,
               implies(G, all(x\F))   ~> all(x\implies(G, F))  where x # G,
               implies(G, some(x\F))  ~> some(x\implies(G, F)) where x # G
             ]).

%!  prenex(+Formula, ?Prenex) is semidet.
%
%   Prenex is equivalent to Formula, and has all its quantifiers in front.

prenex(Formula, Prenex) :-
    prenex_rules(Rules),
    normal_form(Rules, Formula, Prenex).

demo :-
    forall(member(Formula, [ and(all(x\p(x)), q(x)),
                             implies(all(x\p(x)), some(x\p(x))),
                             not(all(x\implies(p(x), some(y\r(x, y)))))
                           ]),
           ( prenex(Formula, Prenex),
             readable_names(Prenex, Readable),
             Options = [module(nominal)],
             format("~W~n    ~W~n", [Formula, Options, Readable, Options])
           )).
