:- module(nominal_hooks, []).
:- use_module('../base/core', [generated_name/3]).
:- use_module('../constraints/freshness', [own_fresh_names/2]).
:- use_module('../constraints/links', []).
:- use_module('../constraints/waiting', [is_name_variable/1]).
:- use_module(internals).
:- autoload(library(lists), [member/2]).
:- autoload(clause_info, [source_layout/5]).
:- autoload(tracing, [print_name/1, print_traced_goal/3, readable_message//1]).
:- autoload(listing, [list_readably/1]).
:- autoload(sandbox, [safe_calls/2, safe_clause/1]).

/** <module> Hooks into the development tools

Each hook fails, without loading anything, on what does not concern this library.
Only listing/1 has to load its helper to find out.
*/

:- multifile
    user:portray/1,
    prolog:message//2,
    prolog:message_line_element/2,
    prolog:locate_clauses/2,
    prolog:sandbox_allowed_clause/1,
    prolog_clause:unify_clause_hook/5,
    sandbox:safe_meta/2,
    system:term_expansion/4,
    nominal_precompiled:loaded/1,
    nominal_freshness:attr_portray_hook/2,
    nominal_links:attr_portray_hook/2,
    nominal_waiting:attr_portray_hook/2.
:- dynamic user:portray/1.

user:portray(Name) :-
    atom(Name),
    generated_name(Name, _, _),
    print_name(Name).

% The hook with a language comes before every prolog:message//1, whenever it was loaded.
prolog:message(_Language, Message) -->
    { needs_rewording(Message) },
    readable_message(Message).

needs_rewording(Message), Message = unhandled_exception(Error) =>
    needs_rewording(Error).
needs_rewording(error(_, context(Module:_, _))), is_library_module(Module) =>
    true.
needs_rewording(error(_, context(prolog_stack(Frames), _))), has_library_frame(Frames) =>
    true.
needs_rewording(query(_)) =>
    fail.
needs_rewording(load_file(_)) =>
    fail.
% A message may hold terms of any size, and never be printed.
needs_rewording(Message) =>
    call_with_inference_limit(shows_generated_name(Message, 100), 10_000, Result),
    Result \== inference_limit_exceeded.

has_library_frame(Frames) :-
    is_list(Frames),
    member(frame(_, _, Module:_), Frames),
    is_library_module(Module).

prolog:message_line_element(Stream, Element) :-
    traced_goal(Element, Module:Goal, Options),
    is_library_module(Module),
    print_traced_goal(Stream, Module:Goal, Options).

% Looks at no more than the top of the goal: the stacks may have just overflowed.
traced_goal(Format-[Module:Goal, Options], Traced, Given), Format == '~W' =>
    Traced-Given = (Module:Goal)-Options.
traced_goal(_, _, _) =>
    fail.

% No clauses are left for listing/1 to print.
prolog:locate_clauses(Spec, []) :-
    list_readably(Spec).

prolog_clause:unify_clause_hook(Read, Loaded, Module, Layout0, Layout) :-
    source_layout(Read, Loaded, Module, Layout0, Layout).

% Not safe_primitive/1, whose clauses library(sandbox) wants spelled out and loaded.
sandbox:safe_meta(Module:Goal, Calls) :-
    is_library_module(Module),
    safe_calls(Module:Goal, Calls).

% The sandbox does not even ask about a predicate that is private to another module.
:- public
    nominal_freshness:attr_unify_hook/2,
    nominal_freshness:attribute_goals//1,
    nominal_links:attr_unify_hook/2,
    nominal_links:attribute_goals//1.

prolog:sandbox_allowed_clause(nominal_registry:Fact) :-
    safe_clause(Fact).

% The tracer would write `_123{nominal_freshness = ...}`.
nominal_freshness:attr_portray_hook(_, Variable) :-
    own_fresh_names(Variable, Names),
    write_term(fresh(Names), [portray(true), quoted(true), max_depth(8)]).
nominal_links:attr_portray_hook(_, _) :-
    write(linked).
nominal_waiting:attr_portray_hook(_, Variable) :-
    (   is_name_variable(Variable)
    ->  write(name)
    ;   write(waiting)
    ).

% The tracer takes a call of the library as one step. The flag generate_debug_info
% would reach neither the foreign predicates nor the files that load on demand.
hide_internals(Module) :-
    forall(( is_library_module(Module),
             '$c_current_predicate'(_, Module:Head),
             '$get_predicate_attribute'(Module:Head, defined, 1),
             \+ '$get_predicate_attribute'(Module:Head, imported, _)
           ),
           '$set_predicate_attribute'(Module:Head, hide_childs, true)).

system:term_expansion(end_of_file, _, _, _) :-
    prolog_load_context(module, Module),
    hide_internals(Module),
    fail.

nominal_precompiled:loaded(Module) :-
    hide_internals(Module).

:- initialization(forall(current_module(Module), hide_internals(Module))).
