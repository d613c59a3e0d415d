:- module(nominal_resolution, [equivariant_clauses/2, equivariant_rule/3]).

equivariant_clauses(_Module, _Clauses) :-
    domain_error(nominal_pred_option, equivariant).

equivariant_rule(_Module, Rule, Rule).
