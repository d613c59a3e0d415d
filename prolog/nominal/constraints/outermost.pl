:- module(nominal_outermost,
          [ enter_call/2,
            must_exit/1,
            exit_call/1,
            note_constraint/0
          ]).
:- use_module('../base/core', [moment/1]).
:- autoload(unreachable, [forget_unreachable/3]).

/** <module> The outermost running clause that makes names

When it exits, the names and variables that were made since it began can be reached only
through its arguments, and constraints on the others can go (unreachable.pl). Inner clauses
keep their last calls. The global variable nominal_call holds

    call(Arguments, Moment, Before, Constrained)

Constrained becomes `true` at the first constraint, and stays so on backtracking, since
findall/3 and throw/1 carry constraints out. Before lists the attributes that the arguments
had, through which the caller may know more variables and names. Large arguments are searched
for those only at the first constraint, and until then Before is `later`. If a woken goal
makes that constraint, its attribute is gone: Before is then `unknown`, and nothing is forgotten.
*/

% The tracer shows the user's clause without these.
:- '$hide'(enter_call/2), '$hide'(must_exit/1), '$hide'(exit_call/1).

%!  enter_call(@Arguments, -Call) is det.
%   Call stays unbound in an inner clause.

enter_call(Arguments, Call) :-
    (   nb_current(nominal_call, call(_, _, _, _))
    ->  true
    ;   (   '$term_size'(Arguments, 100, _)
        ->  attributes(Arguments, Before)
        ;   Before = later
        ),
        moment(Moment),
        Call = call(Arguments, Moment, Before, false),
        b_setval(nominal_call, Call)
    ).

%!  must_exit(@Call) is semidet.
%   Fails if exit_call/1 has nothing to do, except that the tracer would show the failure.

must_exit(Call) :-
    (   nonvar(Call)
    ->  true
    ;   current_prolog_flag(debug, true)
    ).

%!  exit_call(@Call) is semidet.
%   A continuation that tabling has copied exits a call that is not the current one.

exit_call(Call) :-
    (   nonvar(Call),
        nb_current(nominal_call, Current),
        same_term(Current, Call)
    ->  Call = call(Arguments, Moment, Before, Constrained),
        (   ( Constrained == false ; Before == unknown )
        ->  true
        ;   notrace(forget_unreachable(Arguments, Before, Moment))
        ),
        b_setval(nominal_call, none)
    ;   true
    ).

%!  note_constraint is det.
%   A constraint is about to be made.

note_constraint :-
    (   nb_current(nominal_call, Call),
        Call = call(Arguments, _, Known, Constrained)
    ->  ( Constrained == true -> true ; nb_setarg(4, Call, true) ),
        (   Known \== later
        ->  true
        ;   is_woken
        ->  nb_setarg(3, Call, unknown)
        ;   attributes(Arguments, Before),
            setarg(3, Call, Before)
        )
    ;   true
    ).

is_woken :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent_goal, '$attvar':'$wakeup'(_)).

attributes(Term, Values) :-
    term_attvars(Term, Variables),
    attribute_values(Variables, Values, Variables).

attribute_values([], Values, Values).
attribute_values([Variable|Variables], Values0, Values) :-
    get_attrs(Variable, Attributes),
    values(Attributes, Values0, Values1),
    attribute_values(Variables, Values1, Values).

values([], Values, Values).
values(att(_, Value, Attributes), [Value|Values0], Values) :-
    values(Attributes, Values0, Values).
