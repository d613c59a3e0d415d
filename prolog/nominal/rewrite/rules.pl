:- module(nominal_rewrite_rules,
          [ compile_rule/3,
            must_bind_no_constant/3,
            op(800, xfx, ~>),
            op(850, xfx, where),
            op(700, xfx, #)
          ]).
:- use_module('../base/operators').
:- use_module('../base/core', [skeleton/3, term_marks/2, term_marks/4]).
:- use_module('../base/registry', [is_constant/2]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/4, include/3, maplist/2, maplist/3,
                               partition/4]).
:- use_module(library(error), [instantiation_error/1, type_error/2]).
:- use_module(library(lists), [append/2, append/3, list_to_set/2, max_list/2, member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Checking and compiling rewrite rules

A rule's names become variables, to be given distinct names. A binder of the
left side _floats_ if the left side never has it free: then a redex may leave
its name open, and it gets a new one.

    rule(Shape, Ways, Depth, Traits)

Shape is the left side with a different variable for each occurrence of a name
or variable. It reaches down to Depth. Traits has `deep` if the rule also looks
below that, and `generative` if its result can have a new name free. Ways are
tried in order, and agree up to alpha:

    way(Shape, Mark, Match, Checks, Result, ResultMark)

The first takes the redex as it is written and keeps its binders, after checking
that they capture nothing. So the usual step copies no subterm. The second, for
a left side with binders, is full equivariant matching. Match and Checks are run
by apply.pl; marks are as in marks.pl.
*/

%!  compile_rule(+Module:atom, +Source, -Rule) is det.

compile_rule(Module, Source, rule(Shape, Ways, Depth, Traits)) :-
    checked_parts(Module, Source, Parts0),
    names_as_variables(Module, Parts0, Parts, Names),
    copy_term(Parts-Names, PartsCopy-NamesCopy),
    analyse(Parts, Names, Analysis),
    traits(Analysis, Traits),
    Analysis = analysis(left(Left, Shape0, _, _), _, _, _),
    copy_term(Shape0, Shape),
    depth(Left, Depth),
    literal_way(Analysis, Literal),
    analyse(PartsCopy, NamesCopy, Again),
    (   renaming_way(Again, Renaming)
    ->  Ways = [Literal, Renaming]
    ;   Ways = [Literal]
    ).

checked_parts(Module, Source, Parts) :-
    must_bind_no_constant(Module, Source, _),
    (   term_attvars(Source, [])
    ->  true
    ;   malformed(Source, 'a variable has constraints; write them as guards')
    ),
    rule_parts(Source, Left, Right, Written),
    foldl(single_guards, Written, Guards, []),
    maplist(must_be_guard(Source), Guards),
    (   var(Left)
    ->  malformed(Source, 'the left side is a variable')
    ;   \+ has_variables_of(Left, Right)
    ->  malformed(Source, 'the right side has a variable that the left side lacks')
    ;   \+ has_variables_of(Left, Guards)
    ->  malformed(Source, 'a guard has a variable that the left side lacks')
    ;   copy_term(parts(Left, Right, Guards), Parts)
    ).

rule_parts(Source, _, _, _), var(Source) =>
    instantiation_error(Source).
rule_parts(Left0 ~> Right0, Left, Right, Guards) =>
    Left-Right-Guards = Left0-Right0-[].
rule_parts(Left0 ~> Right0 where Conjunction, Left, Right, Guards) =>
    Left-Right = Left0-Right0,
    (   is_list(Conjunction)
    ->  Guards = Conjunction
    ;   once(comma_list(Conjunction, Guards))
    ).
rule_parts(Source, _, _, _) =>
    malformed(Source, 'a rule is Left ~> Right or Left ~> Right where Guards').

single_guards(Names # Term, Guards0, Guards), is_list(Names) =>
    foldl(guard(Term), Names, Guards0, Guards).
single_guards(Guard, Guards0, Guards) =>
    Guards0 = [Guard|Guards].

guard(Term, Name, [Name # Term|Guards], Guards).

must_be_guard(Source, Guard) :-
    (   subsumes_term(_ # _, Guard)
    ->  arg(1, Guard, Name),
        (   ( var(Name) ; atom(Name) )
        ->  true
        ;   type_error(name, Name)
        )
    ;   malformed(Source, 'a guard is Name # Term; several go in a list')
    ).

has_variables_of(Term, Other) :-
    term_variables(Term, Variables),
    term_variables(Term-Other, All),
    All == Variables.

malformed(Source, Cause) :-
    throw(error(domain_error(rewrite_rule, Source), context(_, Cause))).

%!  must_bind_no_constant(+Module:atom, @Term, -Mark) is det.
%   Term is a nominal term that binds only names. Mark is as for term_marks/2.

must_bind_no_constant(Module, Term, Mark) :-
    term_marks(Term, Mark, \, Abstractions),
    (   member(Binder\_, Abstractions),
        atom(Binder),
        is_constant(Module, Binder)
    ->  throw(error(type_error(name, Binder), context(_, 'a constant cannot be bound')))
    ;   true
    ).

names_as_variables(Module, Term, Copy, Names) :-
    skeleton(Term, Copy, Leaves),
    foldl(replace_leaf(Module), Leaves, [], Names).

replace_leaf(Module, Leaf, Names0, Names) :-
    (   Leaf = Old-New,
        atom(Old),
        \+ is_constant(Module, Old)
    ->  (   memberchk(Old-New, Names0)
        ->  Names = Names0
        ;   Names = [Old-New|Names0]
        )
    ;   ignore(Leaf = Same-Same),
        Names = Names0
    ).

analyse(parts(Left, Right, Guards), Names,
        analysis(left(Left, Shape, Mark, InLeft), right(Right, RightMark, InRight),
                 guards(Guards, InGuards), Names)) :-
    occurrences(Left, Shape, Mark, InLeft),
    occurrences(Right, _, RightMark, InRight),
    occurrences(Guards, _, _, InGuards),
    maplist(inherit_mark(InLeft), InRight).

%   occurrences(+Term, -Shape, -Mark, -Occurrences)
%
%   Each is at(Variable, Scope, Hole, Mark): Hole stands in its place in Shape,
%   and Scope lists the binders above. A binder is in its own scope.

occurrences(Term, Shape, Mark, Occurrences) :-
    term_marks(Term, Layout),
    phrase(walk([], Term, Layout, Shape, Mark), Occurrences).

walk(Scope, Term, Layout, Shape, Mark) -->
    (   { Layout == label }
    ->  { Mark = label },
        leaf([], Term, Shape, Mark)
    ;   { \+ compound(Term) }
    ->  leaf(Scope, Term, Shape, Mark)
    ;   { Term = Binder\Body }
    ->  { Layout = mark(_, [_, BodyLayout]),
          Shape = Hole\BodyShape,
          Mark = mark(_, [label, BodyMark])
        },
        leaf([Binder|Scope], Binder, Hole, label),
        walk([Binder|Scope], Body, BodyLayout, BodyShape, BodyMark)
    ;   { compound_name_arguments(Term, Name, Arguments),
          Layout = mark(_, Layouts),
          Mark = mark(_, Marks)
        },
        walk_all(Arguments, Layouts, Scope, Shapes, Marks),
        { compound_name_arguments(Shape, Name, Shapes) }
    ).

walk_all([], [], _, [], []) -->
    [].
walk_all([Term|Terms], [Layout|Layouts], Scope, [Shape|Shapes], [Mark|Marks]) -->
    walk(Scope, Term, Layout, Shape, Mark),
    walk_all(Terms, Layouts, Scope, Shapes, Marks).

leaf(Scope, Term, Shape, Mark) -->
    (   { var(Term) }
    ->  [at(Term, Scope, Shape, Mark)]
    ;   { Shape = Term,
          ignore(Mark = mark(_, []))
        }
    ).

inherit_mark(InLeft, at(Variable, _, _, Mark)) :-
    (   Mark == label
    ->  true
    ;   occurrence(InLeft, Variable, at(_, _, _, Known)),
        Known \== label
    ->  Mark = Known
    ;   Mark = mark(_, [])
    ).

occurrence(Occurrences, Variable, Occurrence) :-
    member(Occurrence, Occurrences),
    arg(1, Occurrence, Other),
    Other == Variable.

among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

under(Binder, at(_, Scope, _, _)) :-
    among(Scope, Binder).

binders(Occurrences, Binders) :-
    maplist(arg(2), Occurrences, Scopes),
    term_variables(Scopes, Binders).

occurs_free(Occurrences, Variable) :-
    occurrence(Occurrences, Variable, Occurrence),
    \+ under(Variable, Occurrence),
    !.

floating_binders(InLeft, Floating) :-
    binders(InLeft, Binders),
    exclude(occurs_free(InLeft), Binders, Floating).

depth(Term, Depth) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        maplist(depth, Arguments, Depths),
        max_list([0|Depths], Below),
        Depth is Below + 1
    ;   Depth = 0
    ).

traits(Analysis, Traits) :-
    include(has_trait(Analysis), [deep, generative], Traits).

has_trait(analysis(_, _, guards([_|_], _), _), deep).
has_trait(analysis(left(_, _, _, InLeft), _, _, Names), deep) :-
    pairs_values(Names, NameVariables),
    append(_, [at(Variable, _, _, _)|Later], InLeft),
    occurrence(Later, Variable, _),
    \+ among(NameVariables, Variable).
has_trait(analysis(left(_, _, _, InLeft), _, _, _), deep) :-
    binders(InLeft, Binders),
    member(Binder, Binders),
    occurs_free(InLeft, Binder).
has_trait(analysis(left(_, _, _, InLeft), right(_, _, InRight), _, Names), generative) :-
    member(_-Name, Names),
    \+ occurrence(InLeft, Name, _),
    occurs_free(InRight, Name).
has_trait(analysis(left(_, _, _, InLeft), right(_, _, InRight), guards(Guards, _), _),
          generative) :-
    floating_binders(InLeft, Floating),
    member(Binder, Floating),
    moves(InLeft, InRight, Binder, Variable, out),
    \+ among(Guards, Binder # Variable).

% Between the left side and one of Uses, Variable moves into or out of Binder's scope.
moves(InLeft, Uses, Binder, Variable, Direction) :-
    member(Use, Uses),
    arg(1, Use, Variable),
    occurrence(InLeft, Variable, Origin),
    (   under(Binder, Use)
    ->  \+ under(Binder, Origin),
        Direction = in
    ;   under(Binder, Origin),
        Direction = out
    ).

% A floating binder can keep its name if no variable that crosses it holds that
% name. Where a guard sees a coincidence of names, it only fails.
literal_way(Analysis, way(Shape, Mark, as_written(Repeats), Checks, Right, RightMark)) :-
    Analysis = analysis(left(Left, Shape, Mark, InLeft), right(Right, RightMark, InRight),
                        guards(_, InGuards), _),
    floating_binders(InLeft, Floating),
    findall(Left-(Binder # Variable),
            ( member(Binder, Floating),
              (   moves(InLeft, InRight, Binder, Variable, _)
              ;   moves(InLeft, InGuards, Binder, Variable, in)
              )
            ),
            Copies),
    maplist(original(Left), Copies, NoCapture),
    binders(InLeft, Binders),
    checks(Analysis, Binders, NoCapture, Checks),
    fill_holes(InLeft, [], Repeats).

original(Left, Left-Guard, Guard).

fill_holes([], _, []).
fill_holes([at(Variable, _, Hole, _)|Occurrences], Seen, Repeats0) :-
    (   among(Seen, Variable)
    ->  Repeats0 = [Variable-Hole|Repeats]
    ;   Hole = Variable,
        Repeats0 = Repeats
    ),
    fill_holes(Occurrences, [Variable|Seen], Repeats).

% A variable that occurs once, under no binder, is bound by the shape. Its
% value, which may be large, is left out of the matching problem.
renaming_way(Analysis,
             way(Shape, Mark, renaming(Pattern, Redex, Hints), Checks, Right, RightMark)) :-
    Analysis = analysis(left(Left, Shape, Mark, InLeft), right(Right, RightMark, _), _, _),
    binders(InLeft, Binders),
    Binders \== [],
    maplist(binder_hint(InLeft), Binders, Hints),
    checks(Analysis, [], [], Checks),
    partition(stands_alone(InLeft), InLeft, Alone, Matched),
    fill_holes(Alone, [], []),
    maplist(arg(1), Alone, Variables),
    copy_term(Matched-Variables-Left-Shape, Matched-Dropped-Pattern-Redex),
    maplist(=([]), Dropped).

stands_alone(Occurrences, at(Variable, Scope, _, _)) :-
    Scope == [],
    findall(x, occurrence(Occurrences, Variable, _), [_]).

% The hint is the binder that the redex has in that place.
binder_hint(InLeft, Binder, Hint-Binder) :-
    once(( occurrence(InLeft, Binder, at(_, [_|_], Hint, Mark)), Mark == label )).

%   checks(+Analysis, +Apart, +Extra, -Checks)
%
%   Checks is checks(Distinct, New, Binders, Conditions): the variables that need
%   distinct names, Hint-Variable for each name that the left side lacks, the
%   other variables that need names, and the freshness conditions.

checks(analysis(left(_, _, _, InLeft), right(_, _, InRight), guards(Guards, InGuards), Names),
       Apart, Extra, checks(Distinct, New, Binders, Conditions)) :-
    partition(is_in(InLeft), Names, Matched, New),
    term_variables(Matched-Apart, Distinct),
    append([InLeft, InRight, InGuards], Everywhere),
    binders(Everywhere, AllBinders),
    term_variables(Names-Distinct, Known),
    exclude(among(Known), AllBinders, Binders),
    convlist(tag_is_atom, InRight, Tags),
    append([Guards, Extra, Tags], All),
    list_to_set(All, Conditions).

is_in(Occurrences, _-Variable) :-
    once(occurrence(Occurrences, Variable, _)).

tag_is_atom(at(Tag, [], _, Mark), Tag # []) :-
    Mark == label.
