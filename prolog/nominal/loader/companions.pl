:- module(nominal_companions,
          [ stays/2,
            prepare_companions/1
          ]).
:- use_module('../constraints/outermost', []).
:- use_module(specialised, [is_current/0, has_entry/2]).
:- autoload(specialise, [specialise_entry/1, specialise_file/1]).

/** <module> Going over to specialised clauses

The companions of a predicate are its clauses, compiled again for what a caller knows of the
arguments (knowledge.pl). They are made from the registry when a file has loaded, or when they are
first wanted, and again if the program has changed. So no .qlf file holds any.
*/

:- create_prolog_flag(nominal_specialise, true, [type(boolean), keep(true)]).

:- '$hide'(stays/2).                    % from the tracer

%!  stays(+Key:atom, @Arguments) is semidet.
%   The clause Key is to go on as written. If not, resume/2 is ready to run the rest.

stays(Key, Arguments) :-
    (   '$term_size'(Arguments, 100, _)
    ->  true
    ;   prolog_current_frame(Frame),
        \+ opens(Key, Frame)
    ).

% A sandboxed program may call both goals of a gate, so only the clause itself opens it.
opens(Key, Frame) :-
    is_wanted,
    \+ prolog_load_context(reloading, true),
    (   is_current,
        has_entry(Key, Predicate)
    ->  true
    ;   specialise_entry(Key),
        has_entry(Key, Predicate)
    ),
    prolog_frame_attribute(Frame, parent, Clause),
    prolog_frame_attribute(Clause, predicate_indicator, Indicator),
    strip_module(user:Indicator, Module, Plain),
    Predicate == Module:Plain,
    nb_setval(nominal_gate, Key).

is_wanted :-
    current_prolog_flag(nominal_specialise, true),
    current_prolog_flag(debug, false).

%!  prepare_companions(+File:atom) is det.
%   Spare the first large call the time that specialising takes.

prepare_companions(File) :-
    (   is_wanted
    ->  specialise_file(File)
    ;   true
    ).
