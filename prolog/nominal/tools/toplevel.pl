:- module(nominal_toplevel, []).
:- autoload('../toolkit/readable', [readable_term/2, has_generated_name/1]).
:- autoload(library(apply), [maplist/2, partition/4]).
:- autoload(library(lists), [append/3]).

/** <module> Answers with short names

When an answer has generated names, the toplevel is given a copy with readable
ones. Variables that can only be alpha-equal become one variable in that copy.
Its residual goals ride on an attribute of one of its variables.
*/

:- multifile user:expand_answer/2.
:- dynamic user:expand_answer/2.

user:expand_answer(Bindings, Readable) :-
    nominal_toplevel:readable_answer(Bindings, Readable).

readable_answer(Bindings, Readable) :-
    copy_term(Bindings, Copy, Goals0),
    acyclic_term(Copy-Goals0),
    partition(is_alias, Goals0, Aliases, Goals1),
    (   Aliases == []
    ->  has_generated_name(Copy-Goals1)
    ;   maplist(call, Aliases)
    ),
    readable_term(Copy-Goals1, Readable-Goals),
    save_toplevel_variables(Bindings),
    (   Goals \== [],
        term_variables(Readable, [Carrier|_])
    ->  put_attr(Carrier, nominal_toplevel, Goals)
    ;   true
    ).

is_alias(Goal) :-
    subsumes_term(nominal:'~='(_, _), Goal).

% Before 9.1, a hook that succeeds takes the place of the one that saves $Var.
:- if(current_predicate(toplevel_variables:expand_answer/2)).
save_toplevel_variables(Bindings) :-
    ignore(toplevel_variables:expand_answer(Bindings, _)).
:- else.
save_toplevel_variables(_).
:- endif.

% A later query may reuse the answer as $Var.
attr_unify_hook(Goals, _) :-
    maplist(call, Goals).

attribute_goals(Carrier, Goals0, Goals) :-
    get_attr(Carrier, nominal_toplevel, Own),
    append(Own, Goals, Goals0).
