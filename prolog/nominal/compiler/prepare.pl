:- module(nominal_prepare, [prepared_rule/3]).
:- use_module('../base/registry', []).
:- autoload('../sorts/checker', [checked_rule/3]).
:- autoload(equivariant_rule, [equivariant_rule/3]).

/** <module> From the rule as written to the rule that is compiled
*/

%!  prepared_rule(+Home:atom, +Written, -Rule) is det.
%   Apply the sorts and options that are declared for the rule's predicate.

prepared_rule(Home, Written, Rule) :-
    Written = rule(Head, _, _),
    functor(Head, Name, Arity, _),
    functor(Sorts, Name, Arity),
    (   nominal_registry:predicate_sorts(Sorts, Home)
    ->  checked_rule(Home, Written, Checked)
    ;   Checked = Written
    ),
    (   nominal_registry:nominal_predicate(Home, Name, Arity, Options),
        memberchk(equivariant, Options)
    ->  equivariant_rule(Home, Checked, Rule)
    ;   Rule = Checked
    ).
