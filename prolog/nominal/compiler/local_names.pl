:- module(nominal_local_names, [clause_rule/4]).
:- use_module('../base/operators').
:- use_module('../base/goals', [no_arguments/2, called_goal/5, goal_parts/4, mentions/2]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(assoc), [get_assoc/3, ord_list_to_assoc/2]).
:- use_module(library(lists), [member/2]).

/** <module> Finding the local names of a clause

A rule is rule(Head, Body, Names): a nominal clause with a variable in place of
each local name. Names lists Hint-Variable, where Hint is the atom as written.
Every atom left in a rule stands for itself. A fact has the body `true`.
*/

%!  clause_rule(+Module:atom, +Clause, +Declared:list(atom), -Rule) is det.
%   The local names of Clause are those in Declared, and the atoms that it binds,
%   swaps, opens or has left of `#`. Rule shares the variables of Clause.

clause_rule(Module, Clause, Declared, rule(Head, Body, Names)) :-
    (   Clause = (Head0 :- Body0)
    ->  true
    ;   Head0 = Clause,
        Body0 = true
    ),
    findall(Atom, closure_name(Module, Body0, Atom), InClosures, Declared),
    name_places(Head0-Body0, Found, InClosures),
    sort(Found, Hints),
    (   Hints == []
    ->  Head-Body-Names = Head0-Body0-[]
    ;   maplist(candidate, Hints, Candidates),
        ord_list_to_assoc(Candidates, Locals),
        localise_arguments(Locals, Head0, Head),
        localise_goal(Locals, place(Module, 0, loaded), Body0, Body),
        foldl(used_name, Candidates, Names, [])
    ).

candidate(Hint, Hint-local(_Variable, _Used)).

used_name(Hint-local(Variable, Used), Names0, Names) :-
    (   Used == true
    ->  Names0 = [Hint-Variable|Names]
    ;   Names0 = Names
    ).

% Only its place in the body tells the closure `#(x)` from data.
closure_name(Module, Body, Atom) :-
    mentions(lacks_arguments, Body),
    called_goal(place(Module, 0, autoloadable), Body, _:Goal, _, _),
    own_name_places(Goal, Places),
    member(Atom, Places),
    atom(Atom).

lacks_arguments(Name, Arity) :-
    memberchk(Name/Full, ['#'/2, swap_names/4, permute_names/3, alpha_bind/3, alpha_open/3]),
    Arity < Full.

name_places(Term, Atoms0, Atoms) :-
    (   nonvar(Term),
        memberchk(Term, [has_sort(Checked, _), must_have_sort(Checked, _)])
    ->  name_places(Checked, Atoms0, Atoms)
    ;   compound(Term)
    ->  own_name_places(Term, Places),
        foldl(if_atom, Places, Atoms0, Atoms1),
        compound_name_arguments(Term, _, Arguments),
        foldl(name_places, Arguments, Atoms1, Atoms)
    ;   Atoms0 = Atoms
    ).

own_name_places(Binder\_, Places) => Places = [Binder].
own_name_places('#'(Names, _), Places) => elements(Names, Elements), Places = [Names|Elements].
own_name_places(alpha_bind(Names, _, _), Places) => elements(Names, Places).
own_name_places(alpha_open(_, Names, _), Places) => elements(Names, Places).
own_name_places(swap_names(A, B, _, _), Places) => Places = [A, B].
own_name_places(permute_names(Swaps, _, _), Places) => swapped(Swaps, Places).
own_name_places(_, Places) => Places = [].

elements([First|List], Elements) => Elements = [First|Rest], elements(List, Rest).
elements(_, Elements) => Elements = [].

swapped([A-B|Swaps], Places) =>
    Places = [A, B|Rest],
    swapped(Swaps, Rest).
swapped([_|Swaps], Places) =>
    swapped(Swaps, Places).
swapped(_, Places) =>
    Places = [].

if_atom(Place, Atoms0, Atoms) :-
    (   atom(Place)
    ->  Atoms0 = [Place|Atoms]
    ;   Atoms0 = Atoms
    ).

% An atom that is a goal, a closure, a module, a sort or a constructor is no name.
localise_goal(Locals, Place, Goal0, Goal) :-
    goal_parts(Place, Goal0, Parts, Goal),
    maplist(localise_part(Locals), Parts).

localise_part(Locals, goal(Place, Goal0, Goal)) => localise_goal(Locals, Place, Goal0, Goal).
localise_part(Locals, term(Term0, Term)) => localise(Locals, Term0, Term).

localise(Locals, Term0, Term) :-
    (   atom(Term0),
        get_assoc(Term0, Locals, local(Variable, Used))
    ->  Used = true,
        Term = Variable
    ;   localise_arguments(Locals, Term0, Term)
    ).

localise_arguments(Locals, Term0, Term) :-
    (   is_dict(Term0)
    ->  compound_name_arguments(Term0, Name, [Tag|Entries0]),
        localise_values(Entries0, Locals, Entries),
        compound_name_arguments(Term, Name, [Tag|Entries])
    ;   compound(Term0),
        \+ no_arguments(Term0, _)
    ->  compound_name_arguments(Term0, Name, Arguments0),
        (   is_dict_access(Name, Arguments0, Dict0, Key)
        ->  localise(Locals, Dict0, Dict),
            Arguments = [Dict, Key]
        ;   maplist(localise(Locals), Arguments0, Arguments)
        ),
        compound_name_arguments(Term, Name, Arguments)
    ;   Term = Term0
    ).

is_dict_access('.', [Dict, Key], Dict, Key) :-
    atom(Key).

localise_values([], _, []).
localise_values([Value0, Key|Entries0], Locals, [Value, Key|Entries]) :-
    localise(Locals, Value0, Value),
    localise_values(Entries0, Locals, Entries).
