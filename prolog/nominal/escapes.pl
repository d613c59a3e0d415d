:- module(nominal_escapes, [warn_escaping_names/3]).

warn_escaping_names(_Module, _Rule, _Options).
