:- module(nominal_environment, []).
