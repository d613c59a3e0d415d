:- module(nominal_fresh_store,
          [ tell_name/3,
            tell_extension/2,
            tell_set/2,
            notice/1,
            keep_noticeable/1,
            leave_group/2,
            own_fresh_set/2,
            own_fresh_names/2
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [name_absent/4]).
:- autoload('../base/name_sets', [set_names/2]).
:- autoload(watching, [notify/1]).
:- autoload(library(lists), [select/3]).

/** <module> Recording freshness on variables

The attribute nominal_freshness of a variable is a set of names (name_sets.pl),
or member(Group, Missed, Set).

Groups are for `x # Context` under n binders, where each new name is told to all
the variables that the last one was, and to a few more. Telling each would take
memory n^2. A group is group(Members, Size, Names, _), updated with setarg/3; its
last argument keeps copies from sharing it. Of its Size names, the latest first,
all but the oldest Missed are fresh for the member. A name may be added only when
it is told to as many members as the group has. Members is never too low: a copy
of some members counts them all, and is just never added to.
*/

%!  tell_name(+Variables:list(var), +Name:atom, @Term) is semidet.
%   Variables may repeat. Term is one whose variables they are, or `[]`.

tell_name(Variables, Name, Term) :-
    (   Variables = [_,_,_,_,_,_,_,_,_,_,_,_,_,_,_,_|_]
    ->  term_variables(Variables, Distinct),
        tell_group(Distinct, Name, Term)
    ;   tell_each(Variables, Name)
    ).

tell_each([], _).
tell_each([Variable|Variables], Name) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  (   Stored = [Latest|_]
        ->  (   Latest == Name
            ->  true
            ;   put_attr(Variable, nominal_freshness, [Name|Stored])
            )
        ;   leave_group(Stored, Set),
            put_attr(Variable, nominal_freshness, [Name|Set]),
            notice(Variable)
        )
    ;   put_attr(Variable, nominal_freshness, [Name])
    ),
    tell_each(Variables, Name).

tell_group(Variables, Name, Term) :-
    (   some_group(Variables, Group),
        outsiders(Variables, Group, Newcomers),
        length(Variables, Told),
        length(Newcomers, Joining),
        arg(1, Group, Members),
        Told =:= Members+Joining
    ->  true
    ;   Group = group(0, 0, [], _),
        Newcomers = Variables
    ),
    add_name(Group, Newcomers, Name, Term).

% The last term is kept outside the group, or copying a member would copy it too.
add_name(Group, Newcomers, Name, Term) :-
    Group = group(Members0, Missed, Names, _),
    length(Newcomers, Joining),
    Members is Members0+Joining,
    Size is Missed+1,
    setarg(1, Group, Members),
    setarg(2, Group, Size),
    setarg(3, Group, [Name|Names]),
    join(Newcomers, Group, Missed),
    b_setval(nominal_last_told, told(Term, Group, Members)),
    notice_all(Newcomers).

notice_all([]).
notice_all([Variable|Variables]) :-
    notice(Variable),
    notice_all(Variables).

%!  notice(+Variable) is semidet.
%   Variable has gained a constraint, which may fail a disequality.

notice(Variable) :-
    (   get_attr(Variable, nominal_watching, _)
    ->  notify(Variable)
    ;   true
    ).

%!  keep_noticeable(-Variable:var) is det.
%   Variable is watched (watching.pl). The fast ways to add a name, to a list or to
%   a whole group, do not look for that, so its set becomes a union.

keep_noticeable(Variable) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  true
    ;   Stored = []
    ),
    (   Stored = union(_, _, _)
    ->  true
    ;   leave_group(Stored, Set),
        put_attr(Variable, nominal_freshness, union(Set, [], _))
    ).

%!  tell_extension(+Name:atom, +Term:compound) is semidet.
%   Name is too new to occur in Term. If an argument of Term is the last term that
%   a group was told about, and no member has left since, then its variables are
%   still those members, and only the other arguments need a look.

tell_extension(Name, Term) :-
    nb_current(nominal_last_told, told(Last, Group, Members)),
    arg(1, Group, Members),
    compound(Last),
    compound(Term),
    Term \= _\_,
    \+ is_dict(Term),
    compound_name_arguments(Term, _, Arguments),
    select(Argument, Arguments, Others),
    same_term(Argument, Last),
    !,
    name_absent(Name, Others, Variables, []),
    term_variables(Variables, Distinct),
    outsiders(Distinct, Group, Newcomers),
    add_name(Group, Newcomers, Name, Term).

some_group([Variable|Variables], Group) :-
    (   get_attr(Variable, nominal_freshness, member(Found, _, _))
    ->  Group = Found
    ;   some_group(Variables, Group)
    ).

outsiders([], _, []).
outsiders([Variable|Variables], Group, Outsiders) :-
    (   get_attr(Variable, nominal_freshness, Stored),
        Stored = member(Own, _, _),
        same_term(Own, Group)
    ->  outsiders(Variables, Group, Outsiders)
    ;   Outsiders = [Variable|Rest],
        outsiders(Variables, Group, Rest)
    ).

join([], _, _).
join([Variable|Variables], Group, Missed) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  leave_group(Stored, Set)
    ;   Set = []
    ),
    put_attr(Variable, nominal_freshness, member(Group, Missed, Set)),
    join(Variables, Group, Missed).

%!  leave_group(+Stored, -Set) is det.
%   Set is what the attribute Stored stands for. Its variable is bound, or is
%   about to get another attribute.

leave_group(Stored, Set) :-
    (   Stored = member(Group, _, _)
    ->  stored_set(Stored, Set),
        arg(1, Group, Members0),
        Members is Members0-1,
        setarg(1, Group, Members)
    ;   Set = Stored
    ).

stored_set(Stored, Set) :-
    (   Stored = member(group(_, Size, Names, _), Missed, Older)
    ->  Count is Size-Missed,
        Set = union(first(Count, Names), Older, _)
    ;   Set = Stored
    ).

%!  tell_set(+Variables:list(var), +Set) is semidet.

tell_set([], _).
tell_set([Variable|Variables], Set) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  (   same_term(Stored, Set)
        ->  true
        ;   leave_group(Stored, Old),
            put_attr(Variable, nominal_freshness, union(Set, Old, _)),
            notice(Variable)
        )
    ;   put_attr(Variable, nominal_freshness, Set)
    ),
    tell_set(Variables, Set).

%!  own_fresh_set(@Variable, -Set) is det.
%!  own_fresh_names(@Variable, -Names:ordset(atom)) is det.
%   The names that were told to Variable itself. Its links may imply more.

own_fresh_set(Variable, Set) :-
    (   get_attr(Variable, nominal_freshness, Stored)
    ->  stored_set(Stored, Set)
    ;   Set = []
    ).

own_fresh_names(Variable, Names) :-
    own_fresh_set(Variable, Set),
    set_names(Set, Names).
