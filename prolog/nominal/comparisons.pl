:- module(nominal_comparisons, [warn_comparisons/2]).

warn_comparisons(_Module, _Rule).
