:- module(nominal_operators, [op(200, xfy, \)]).

/** <module> The abstraction operator, for the library's own files
*/
