:- module(nominal_check_sampling,
          [ search_random/3             % +Search, +Outputs, +Seed
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs), [sub_term/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_keys_values/3]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module('../../nominal').
:- use_module(cases).
:- use_module(confirm).
:- use_module(derivations).
:- use_module(generators).
:- use_module(ground_terms).
:- use_module(lane).
:- use_module(outcomes).
:- use_module(pool).
:- use_module(prepare).

:- set_prolog_flag(optimise, true).

/** <module> Try random cases, and shrink the first counterexample

The inputs of a case, values(Term, ...), come from a random derivation, are random
terms, or are a mutation of an earlier case from the pool (pool.pl).

Only the seed decides which cases come, and in what order.
*/

%!  search_random(+Search, +Outputs:list, +Seed:integer) is det.
%
%   Ends only with a counterexample, and pauses once before it shrinks that.

search_random(Search, Outputs, Seed) :-
    set_random(seed(Seed)),
    start_case(Search, _),
    plan(Search, Outputs, Inputs, Stages),
    Test = test(Search, Inputs, Stages),
    new_pool(Pool),
    once(( between(0, inf, Round),
           Size is 1 + floor((4 + Round ** 0.33) * random_float ** 2),
           candidate(Test, Pool, Size, Values),
           is_new(Pool, Values),
           try(Test, Pool, Values)
         )),
    pause,
    shrink(Test, Values).

% A long derivation earns the cheaper sources more turns. Pausing only between these
% batches keeps a few inferences more or less from moving a case to another round.
candidate(test(Search, Inputs, _), Pool, Size, Values) :-
    spend_inferences,
    search_data(derivation, Search, Derivation),
    tally(steps, Before),
    (   random_style(Style),
        values(Inputs,
               (   outline(Pool, Inputs, Size, Rest),
                   derive(Derivation, Style, Rest),
                   fill_random(Style, 1, Inputs)
               ),
               Values)
    ;   tally(steps, After),
        Turns is 1 + (After - Before) // 200,
        between(1, Turns, _),
        cheap_candidate(Inputs, Pool, Size, Values)
    ).

% Half of the derivations only fill two holes in an earlier case.
outline(Pool, Inputs, Size, Rest) :-
    (   random(2) =:= 0,
        pool_member(Pool, Values0),
        foldl(with_hole, [Inputs, Inputs], Values0, Values)
    ->  rooted(Inputs, Values, Inputs),
        Rest is min(Size, 2)
    ;   Rest = Size
    ).

with_hole(Inputs, Values0, Values) :-
    opened(Inputs, Values0, case(_, Sites, _)),
    one_of(site(_, _, _, Path), Sites),
    replaced(Path, Values0, _, Values).

cheap_candidate(Inputs, _, Size, Values) :-
    between(1, 2, _),
    random_style(Style),
    values(Inputs, fill_random(Style, Size, Inputs), Values).
cheap_candidate(Inputs, Pool, _, Values) :-
    maplist(pool_member(Pool), [First, Second]),
    maplist(opened(Inputs), [First, Second], [Parent, case(_, Donors, _)]),
    between(1, 12, _),
    mutant(Way, Parent, Donors, Mutant),
    (   Values = Mutant
    ;   Way == shared,                  % means the same until the variable has more uses
        opened(Inputs, Mutant, Case),
        between(1, 5, _),
        mutant(again, Case, Donors, Values)
    ).

% Leaves Inputs open.
values(Inputs, Goal, Values) :-
    pairs_keys(Inputs, Terms),
    findall(Terms, limited(Goal, 1_000_000, true), [Found]),
    acyclic_term(Found),
    compound_name_arguments(Values, values, Found).

rooted(Inputs, Values, Roots) :-
    compound_name_arguments(Values, _, Terms),
    pairs_keys_values(Inputs, _, Keys),
    pairs_keys_values(Roots, Terms, Keys).

% Values are a counterexample. If they only meet the hypotheses, Pool may keep them.
try(test(Search, Inputs, Stages), Pool, Values) :-
    Met = met(false),
    \+ \+ ( rooted(Inputs, Values, Inputs),
            (   assume(Search, Stages, fill_output(Pool), _, _),
                judge(Search, Outcome),
                ( Outcome == supported -> nb_setarg(1, Met, true) ; true ),
                Outcome == refuted
            ->  true
            ;   Met = met(true),
                Pool \== none,
                remember(Search, Inputs, Values, Pool),
                fail
            )
          ).

fill_output(Pool, Roots, _, _) :-
    (   ground(Roots)
    ->  true
    ;   Pool == none
    ->  limit(16, fill_sized(Roots, 2, _))
    ;   random_style(Style),
        Size is random(3),
        fill_random(Style, Size, Roots)
    ).

% A binder that binds nothing suggests dead code, and makes a case count as larger.
remember(Search, Inputs, Values, Pool) :-
    roots_size(Inputs, Constructors),
    aggregate_all(count, idle_binder(Values), Idle),
    Size is Constructors + 2*Idle,
    search_data(watched, Search, Goal),
    offer(Pool, Size, Values, Goal).

idle_binder(Term) :-
    compound(Term),
    (   Term = Name\Body,
        Name # Body
    ;   arg(_, Term, Argument),
        idle_binder(Argument)
    ).

opened(Inputs, Values, case(Values, Sites, Free)) :-
    rooted(Inputs, Values, Roots),
    sites(Roots, Sites, Free).

% Replace a subterm by a random one, by one of Donors, or by a term around it. Places
% where a variable is in scope are likelier.
mutant(Way, case(Values0, Sites, Free), Donors, Values) :-
    (   var(Way)
    ->  one_of(Way, [new, new, donor, own, around, around, around, again, shared, shared])
    ;   true
    ),
    once(( between(1, 6, Try),
           one_of(Site, Sites),
           Site = site(Old, Key, Scope, Path),
           ( Try > 1, Way \== again ; Way == shared ; Scope \== [] ),
           ( Try >= 4, Way \== again ; Old \= \(_, _), can_grow(Old-Key) )
         )),
    random_style(Style),
    replacement(Way, Site, Sites, Donors, Style, Free, New),
    replaced(Path, Values0, New, Values).

replacement(new, site(_, Key, Scope, _), _, _, Style, Free, Term) :-
    Size is random(5) // 2,
    random_term(Style, Scope, Size, Term-Key, Free, _).
replacement(donor, site(_, Key, Scope, _), _, Donors, Style, Free, Term) :-
    random_site(Donors, Key, site(Donor, _, _, _)),
    transplant(Style, Scope, Key, Donor, Term, Free, _).
replacement(own, Site, Sites, _, Style, Free, Term) :-
    replacement(donor, Site, _, Sites, Style, Free, Term).
replacement(around, site(Old, Key, Scope, _), _, _, Style, Free, Term) :-
    random_term(Style, Scope, 1, Context-Key, Free, _),
    inner_sites(Context-Key, Inner),
    random_site(Inner, Key, site(_, _, _, Path)),
    replaced(Path, root(Context), Old, root(Term)).
% One more use of a bound variable, beside the subterm.
replacement(again, site(Old, Key, Scope, _), _, _, Style, Free, Term) :-
    one_of(Binder, Scope),
    between(1, 3, _),
    random_term(Style, Scope, 1, Context-Key, Free, _),
    inner_sites(Context-Key, Inner),
    random_site(Inner, Key, site(_, _, [], Path)),
    member(site(_, OtherKey, [], OtherPath), Inner),
    OtherPath \== Path,
    same_length(OtherPath, Path),
    variable(Binder, OtherKey, Variable),
    !,
    foldl(put_at, [Path-Old, OtherPath-Variable], root(Context), root(Term)).
% The reverse of a substitution: a part moves out, and a bound variable stands for it.
replacement(shared, Site, _, Donors, Style, Free, Term) :-
    Site = site(Old, Key, Scope, _),
    inner_sites(Old-Key, Sites),
    include(can_move, Sites, Parts),
    one_of(site(Part, PartKey, _, PartPath), Parts),
    (   replacement(donor, Site, _, Donors, Style, Free, Context)
    ;   between(1, 3, _),
        random_term(Style, Scope, 1, Context-Key, Free, _)
    ),
    inner_sites(Context-Key, Inner),
    member(site(_, Key, [Binder], BodyPath), Inner),
    reverse(Inner, Backwards),
    member(site(_, PartKey, [], ValuePath), Backwards),
    \+ append(_, ValuePath, BodyPath),
    variable(Binder, PartKey, Variable),
    !,
    replaced(PartPath, root(Old), Variable, root(Body)),
    foldl(put_at, [BodyPath-Body, ValuePath-Part], root(Context), root(Term)).

can_move(site(Term, Key, [], _)) :-
    Term \= \(_, _),
    can_grow(Term-Key).

variable(name(Name, NameKey), Key, Variable) :-
    sized_term([name(Name, NameKey)], Variable-Key, 0-[], _-[]),
    \+ Name # Variable.

put_at(Path-New, Term0, Term) :-
    replaced(Path, Term0, New, Term).

inner_sites(Root, Inner) :-
    sites([Root], [_|Inner], _).

random_site(Sites, Key, Site) :-
    include(has_key(Key), Sites, Fitting),
    one_of(Site, Fitting).

has_key(Key, site(_, Key, _, _)).

shrink(Test, Values0) :-
    Test = test(_, Inputs, _),
    opened(Inputs, Values0, Case),
    measure(Inputs, Values0, Before),
    (   simpler(Case, Values),
        spend_inferences,
        measure(Inputs, Values, After),
        After @< Before,
        try(Test, none, Values)
    ->  shrink(Test, Values)
    ;   true
    ).

% Constructors count most, then the sizes of numbers.
measure(Inputs, Values, Size-Magnitude) :-
    rooted(Inputs, Values, Roots),
    roots_size(Roots, Size),
    aggregate_all(sum(abs(Number)), ( sub_term(Number, Values), number(Number) ), Magnitude).

% A subterm, or all that equal it, gives way to a small term or another subterm. Then chance.
simpler(case(Values0, Sites, Free), Values) :-
    member(site(Old, Key, Scope, Path), Sites),
    (   limit(40, ( between(0, 2, Size), sized_term(Scope, New0-Key, Size-Free, 0-_) ))
    ;   member(site(New0, Key, _, _), Sites)
    ;   integer(Old),
        ( New0 is Old // 2 ; New0 is Old - sign(Old) )
    ),
    (   Paths = [Scope-Path]
    ;   findall(Around-Other, ( member(site(Same, Key, Around, Other), Sites), Same ~== Old ),
                Paths),
        Paths = [_-Path, _|_]
    ),
    foldl(put(New0-Key, Free), Paths, Values0, Values).
simpler(Case, Values) :-
    Case = case(_, Sites, _),
    between(1, 1500, _),
    mutant(_, Case, Sites, Values).

put(New0-Key, Free, Scope-Path, Values0, Values) :-
    transplant(style(0, 0), Scope, Key, New0, New, Free, _),
    replaced(Path, Values0, New, Values).
