:- module(nominal_sorts, []).
:- reexport('../nominal', [has_sort/2, must_have_sort/2]).
:- reexport('sorts/checker', [checked_rule/3, rule_sorts/4]).
:- reexport('sorts/declarations', [type_declaration/3, predicate_declaration/3, declare_sorts/2,
                                 forget_sorts/1, must_be_sort/2]).
:- reexport('sorts/errors', [without_annotations/2]).

/** <module> Sorts for nominal terms and clauses

    :- nominal_type id is name.
    :- nominal_type tm ---> var(id) ; app(tm, tm) ; lam(id\tm).
    :- nominal_type ctx(T) = list(id-T).
    :- nominal_pred lookup(id, ctx(T), T).

library(nominal) loads the checker for those directives. A front end for
another syntax calls declare_sorts/2 and rule_sorts/4 instead.
*/
