:- module(nominal_tabling, [tabled_clauses/3, tabled_rule/3]).

tabled_clauses(_Module, _Indicator, _Clauses) :-
    domain_error(nominal_pred_option, tabled).

tabled_rule(_Module, Rule, Rule).
