:- module(nominal_sort_tests, [term_has_sort/2, term_must_have_sort/2]).
:- use_module(sorts, [has_sort/2 as term_has_sort, must_have_sort/2 as term_must_have_sort]).

/** <module> The run-time sort tests under other names

library(nominal) exports them but loads the sort checker only on demand, and
autoload/2 cannot rename.
*/
