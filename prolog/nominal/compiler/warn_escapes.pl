:- module(nominal_warn_escapes,
          [ warn_escaping_names/3,
            fresh_for_head/3
          ]).
:- use_module('../base/operators').
:- use_module('../base/goals', [called_goal/5, conditional/4, conjuncts/2, disjunction/3,
                                mentions/2]).
:- use_module('../base/registry', []).
:- use_module(library(lists), [member/2]).
:- autoload('../sorts/freshness', [trivially_fresh/4]).
:- autoload('../sorts/rules', [infer_rule/5]).

/** <module> Local names that reach the head of their clause

A local name is new at each use of its clause. That loses no answer as long as the
name is fresh for the head. Two judgements approximate this from either side:

  - The warning needs evidence that a name is free in the head: it stands there
    outside its binder, or a variable does that also stands inside. Equations
    and freshness goals are followed, and other goals are given the benefit of
    the doubt, as the usual typing rules need.
  - Equivariant resolution needs proof that it is not.
*/

:- multifile prolog:message//1.

%!  warn_escaping_names(+Module:atom, +Rule, +Options:list) is det.
%   Options are those of the predicate.

warn_escaping_names(Module, Rule, Options) :-
    (   Rule = rule(Head, Body, Local),
        \+ ground(Head),
        \+ memberchk(equivariant, Options),
        \+ memberchk(generative, Options),
        opened_names(Module, Head, Body, Local, Names),
        Names \== [],
        escaping_name(Module, Rule, Names, Hint, Way)
    ->  functor(Head, Name, Arity),
        print_message(warning, nominal(escaping_name(Module:Name/Arity, Hint, Way)))
    ;   true
    ).

% A variable that alpha_open/3 is the first to mention gets new names, and counts as one.
opened_names(Module, Head, Body, Names0, Names) :-
    (   mentions(opens, Body),
        called_goal(place(Module, 0, loaded), Body, _:alpha_open(_, Opened, _), _, Before),
        term_variables(Opened, Variables),
        term_variables(Head-Before-Names0, Known),
        member(Variable, Variables),
        \+ among(Variable, Known)
    ->  variable_name(Variable, Written),
        opened_names(Module, Head, Body, ['$VAR'(Written)-Variable|Names0], Names)
    ;   Names = Names0
    ).

opens(alpha_open, 3).

% The limit is for clauses with very many paths, names or shared subterms.
escaping_name(Module, Rule, Names, Hint, Way) :-
    Rule = rule(Head, Body, _),
    term_variables(Rule, Variables),
    Table =.. [variables|Variables],
    functor(Table, _, Count),
    Limit is 100_000+100*Count,
    call_with_inference_limit(findall(Escape, escape(Table, Head, Body, Names, Escape), Escapes),
                              Limit, _),
    nonvar(Escapes),
    member(Hint-Place, Escapes),
    (   Place == head
    ->  Way = directly
    ;   arg(Place, Table, Variable),
        memberchk(Hint-Name, Names),
        \+ fresh_by_sort(Module, Rule, Names, Name, [Variable]),
        variable_name(Variable, Written),
        Way = through(Written)
    ).

% Place is `head` or the position of a variable. Backtracking undoes the bindings.
escape(Table, Head, Body, Names, Hint-Place) :-
    make_rigid(Names),
    path(Body, Goals, []),
    member(Hint-Name, Names),
    places(Head, Name, Outside, InHead),
    goal_places(Goals, Name, Fresh, Inside, InHead),
    (   among(Name, Outside)
    ->  \+ among(Name, Fresh),
        Place = head
    ;   arg(Place, Table, Variable),
        var(Variable),
        among(Variable, Inside),
        among(Variable, Outside),
        \+ among(Variable, Fresh)
    ).

make_rigid([]).
make_rigid([Hint-'$name'(Hint)|Names]) :-
    make_rigid(Names).

%   path(?Body)// is multi.
%
%   The equations and freshness goals on one way through Body. Equations are
%   solved, as far as plain unification can. A list of opened names stands as one name, so a
%   way that looks into it is given up, and a list that is not known may bind any name.

path(Goal) --> { var(Goal) }, !.
path((A, B)) --> !, path(A), path(B).
path(Goal) --> { disjunction(Goal, A, B) }, !, ( path(A) ; path(B) ).
path(Goal) --> { conditional(Goal, _, A, B) }, !, path((A, B)).
path(once(Goal)) --> !, path(Goal).
path(_:Goal) --> !, path(Goal).
path('~='(S, T)) --> !, path(S = T).
path(alpha_bind(Names, Body, Abs)) --> !, path(alpha_open(Abs, Names, Body)).
path(alpha_open(Abs, Names, Body)) --> { bound(Names, Body, Term) }, !, path(Abs = Term).
path(S = T) --> !, { may_equal(S, T), ignore(unify_with_occurs_check(S, T)) }, [S = T].
path(S == T) --> !, { may_equal(S, T) }.
path(maplist(Test, Terms)) --> { nonvar(Test), Test = '#'(Name) }, !, ['#'(Name, Terms)].
path('#'(Name, Term)) --> !, ['#'(Name, Term)].
path(_) --> [].

bound([], Body, Term) => Term = Body.
bound([Name|Names], Body, Term) => Term = Name\Inner, bound(Names, Body, Inner).
bound(Names, Body, Term) => nonvar(Names), Term = Names\Body.

may_equal(S, T), ( subsumes_term('$name'(_), S) ; subsumes_term('$name'(_), T) ) => \+ S \= T.
may_equal(_, _) => true.

goal_places([], _, [], Inside, Inside).
goal_places([Goal|Goals], Name, Fresh0, Inside0, Inside) :-
    (   Goal = (_ = _)
    ->  places(Goal, Name, _, [], Inside0, Inside1),
        Fresh0 = Fresh
    ;   guarded(Goal, Name, Fresh0, Fresh),
        Inside0 = Inside1
    ),
    goal_places(Goals, Name, Fresh, Inside1, Inside).

% What a goal makes fresh for Name. A variable binder in its term might be Name.
guarded('#'(Left, Term), Name, Fresh0, Fresh), Left == Name =>
    unbound_places(Term, Name, Fresh0, Fresh).
guarded('#'([Left|Lefts], Term), Name, Fresh0, Fresh) =>
    guarded('#'(Left, Term), Name, Fresh0, Fresh1),
    guarded('#'(Lefts, Term), Name, Fresh1, Fresh).
guarded('#'(Left, Term), Name, Fresh0, Fresh), Term == Name =>
    Fresh0 = [Left|Fresh].
guarded(_, _, Fresh0, Fresh) =>
    Fresh0 = Fresh.

unbound_places(Term, Name, Places0, Places), ( var(Term) ; Term == Name ) =>
    Places0 = [Term|Places].
unbound_places(Binder\_, Name, Places0, Places), ( var(Binder) ; Binder == Name ) =>
    Places0 = Places.
unbound_places(Term, Name, Places0, Places), compound(Term) =>
    compound_name_arguments(Term, _, Arguments),
    all_unbound_places(Arguments, Name, Places0, Places).
unbound_places(_, _, Places0, Places) =>
    Places0 = Places.

all_unbound_places([], _, Places, Places).
all_unbound_places([Term|Terms], Name, Places0, Places) :-
    unbound_places(Term, Name, Places0, Places1),
    all_unbound_places(Terms, Name, Places1, Places).

%   places(@Term, @Name, -Outside, -Inside) is det.
%
%   Outside has Name and the variables where they occur under no binder of Name,
%   and Inside the variables that occur under one.

places(Term, Name, Outside, Inside) :-
    places(Term, Name, Outside, [], Inside, []).

places(Term, Name, Outside0, Outside, Inside0, Inside), ( var(Term) ; Term == Name ) =>
    Outside0 = [Term|Outside],
    Inside0 = Inside.
places(Binder\Body, Name, Outside0, Outside, Inside0, Inside), Binder == Name =>
    Outside0 = Outside,
    term_variables(Body, Inside0, Inside).
places(Term, Name, Outside0, Outside, Inside0, Inside), compound(Term) =>
    compound_name_arguments(Term, _, Arguments),
    all_places(Arguments, Name, Outside0, Outside, Inside0, Inside).
places(_, _, Outside0, Outside, Inside0, Inside) =>
    Outside0-Inside0 = Outside-Inside.

all_places([], _, Outside, Outside, Inside, Inside).
all_places([Term|Terms], Name, Outside0, Outside, Inside0, Inside) :-
    places(Term, Name, Outside0, Outside1, Inside0, Inside1),
    all_places(Terms, Name, Outside1, Outside, Inside1, Inside).

among(Term, [First|Rest]) :-
    (   Term == First
    ->  true
    ;   among(Term, Rest)
    ).

fresh_by_sort(Module, Rule, Names, Name, Variables) :-
    Rule = rule(Head, _, _),
    functor(Head, Functor, Arity),
    functor(Declared, Functor, Arity),
    \+ \+ nominal_registry:predicate_sorts(Declared, Module),
    infer_rule(Module, Rule, [], _, Sorts),
    trivially_fresh(Sorts, Names, Name, Variables).

variable_name(Variable, Written) :-
    (   prolog_load_context(variable_names, Bindings),
        member(Written=Other, Bindings),
        Other == Variable
    ->  true
    ;   Written = '_'
    ).

%!  fresh_for_head(+Module:atom, +Rule, +Name:var) is semidet.
%   The local name Name is fresh for the head in every answer of Rule.

fresh_for_head(Module, Rule, Name) :-
    Rule = rule(Head, Body, Names),
    places(Head, Name, Outside, _),
    \+ among(Name, Outside),
    exclude_fresh(Outside, Name, Names, Body, Unguarded),
    (   Unguarded == []
    ->  true
    ;   fresh_by_sort(Module, Rule, Names, Name, Unguarded)
    ).

exclude_fresh([], _, _, _, []).
exclude_fresh([Variable|Variables], Name, Names, Body, Unguarded0) :-
    (   (   member(_-Other, Names),
            Other == Variable
        ;   conjunct(Body, '#'(Left, Term)),
            guarded('#'(Left, Term), Name, Fresh, []),
            among(Variable, Fresh)
        )
    ->  Unguarded0 = Unguarded
    ;   Unguarded0 = [Variable|Unguarded]
    ),
    exclude_fresh(Variables, Name, Names, Body, Unguarded).

conjunct(Body, Goal) :-
    conjuncts(Body, Goals),
    member(Own, Goals),
    nonvar(Own),
    Own = Goal.

prolog:message(nominal(escaping_name(Module:Indicator, Hint, Way))) -->
    [ 'The local name ~q can occur free in the head of ~q'-[Hint, Module:Indicator] ],
    way(Way),
    [ '.', nl,
      'It is new at each use, so the clause loses the answers in which it is a known name.', nl,
      'Declare ":- nominal_pred ~q as '-[Indicator]
    ],
    (   { atom(Hint), \+ is_guarded(Module:Indicator) }
    ->  [ 'equivariant." to get them,', nl, 'or "as generative" if a new name is meant' ]
    ;   [ 'generative." if a new name is meant' ]
    ),
    remedy(Way, Hint),
    [ '.' ].

is_guarded(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    nominal_registry:guarded_rule(Head, Module, _, _, _).

way(directly) --> [].
way(through(Variable)) --> [ ', by way of ~w'-[Variable] ].

remedy(directly, _) --> [].
remedy(through(Variable), Hint) --> [ ', or add ~q # ~w if it must stay bound'-[Hint, Variable] ].
