:- module(nominal_toplevel, []).
:- use_module(internals).
:- autoload('../constraints/residuals', [detached_answer/3]).
:- autoload('../toolkit/readable', [readable_term/2, has_generated_name/1]).
:- autoload(library(apply), [maplist/2, partition/4]).
:- autoload(library(lists), [append/3, member/2]).

/** <module> Answers with short names

When an answer has generated names, the toplevel is given a copy with readable
ones. Variables that can only be alpha-equal become one variable in that copy, and those
that the answer does not show are left out. Its residual goals ride on an attribute of one
of its variables.
*/

:- multifile user:expand_answer/2.
:- dynamic user:expand_answer/2.

user:expand_answer(Bindings, Readable) :-
    nominal_toplevel:readable_answer(Bindings, Readable).

readable_answer(Bindings, Readable) :-
    concerns_library(Bindings),
    detached_answer(Bindings, Copy, Goals0),
    acyclic_term(Copy-Goals0),
    partition(is_alias, Goals0, Aliases, Goals1),
    (   Aliases == []
    ->  (   has_generated_name(Copy-Goals1)
        ->  true
        ;   copy_term(Bindings, Same, All),
            Same-All \=@= Copy-Goals1
        )
    ;   maplist(call, Aliases)
    ),
    readable_term(Copy-Goals1, Readable-Goals),
    save_toplevel_variables(Bindings),
    (   Goals \== [],
        term_variables(Readable, [Carrier|_])
    ->  put_attr(Carrier, nominal_toplevel, Goals)
    ;   true
    ).

% Looks no further into an answer than the toplevel itself does.
concerns_library(Bindings) :-
    current_prolog_flag(answer_write_options, Options),
    (   memberchk(max_depth(Depth), Options),
        Depth > 0
    ->  member(_=Value, Bindings),
        shows_generated_name(Value, Depth)
    ;   holds_generated_name(Bindings)
    ),
    !.
concerns_library(Bindings) :-
    term_attvars(Bindings, Variables),
    member(Variable, Variables),
    get_attrs(Variable, Attributes),
    is_own_attribute(Attributes),
    !.

is_own_attribute(att(Module, Value, Others)) :-
    (   is_library_module(Module)
    ;   shows_generated_name(Value, 10)
    ;   is_own_attribute(Others)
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
