:- module(nominal_links,
          [ link/4,
            link_images/2,
            variable_links/2,
            is_number_variable/1
          ]).
:- use_module('../base/permutations', [inverse/2]).
:- use_module(outermost, [note_constraint/0]).
:- use_module(solver, [equate/3, image/3]).
:- use_module(waiting, [must_be_name/1]).
:- autoload(residuals, [residual_goals//1]).
:- autoload(watching, [notify/1]).

/** <module> Equations between variables

A link says that one variable is another with a permutation applied. The
attribute lists a variable's half of each of its links:

    link(Done, Permutation, Other)      Other is this variable, permuted
    more(Links)                         inherited by aliasing

Both halves share Done, which is bound once the link is used up. Links that one
unification made share the scope that it saved.

Linked variables form components, whose members all have the same shape. When
one is bound to a term, the whole component is bound in a single step, after
checking that the term holds no member. That is the occurs check through
equations, and the reason that propagation ends: each step removes a component,
and the variables that it makes join components that exist. A cycle of links
needs no care of its own: the link that closes it is solved as an equation.
*/

%!  link(-Image:var, +Permutation, -Variable:var, ?Done) is semidet.
%   Image is Variable permuted. If another solver confines either to numbers, they are unified.

link(Image, Permutation, Variable, Done) :-
    note_constraint,
    (   (   attvar(Variable),
            is_number_variable(Variable)
        ;   attvar(Image),
            is_number_variable(Image)
        )
    ->  merge_component(Variable),
        merge_links([link(Done, Permutation, Image)], Variable)
    ;   inverse(Permutation, Inverse),
        add(Variable, link(Done, Permutation, Image)),
        add(Image, link(Done, Inverse, Variable))
    ).

%!  is_number_variable(@Term) is semidet.
%   No permutation moves a number, so the members are one variable, and share its domain.

is_number_variable(Variable) :-
    (   get_attr(Variable, clpfd, _)
    ;   get_attr(Variable, clpb, _)
    ;   get_attr(Variable, clpqr_itf, _)
    ),
    !.

merge_component(Variable) :-
    variable_links(Variable, Links),
    del_attr(Variable, nominal_links),
    merge_links(Links, Variable).

merge_links([], _).
merge_links([link(true, _, Other)|Links], Variable) :-
    merge_component(Other),
    Other = Variable,
    merge_links(Links, Variable).

add(Variable, Link) :-
    (   get_attr(Variable, nominal_links, Links)
    ->  put_attr(Variable, nominal_links, [Link|Links])
    ;   put_attr(Variable, nominal_links, [Link])
    ),
    (   get_attr(Variable, nominal_watching, _)
    ->  notify(Variable)
    ;   true
    ).

%!  link_images(+Pending:list, +Permutation) is det.
%   Finish a call of permute/4. Occurrences of one variable get one image.

link_images([], _).
link_images([Item|Pending], Permutation) :-
    link_image(Item, Permutation),
    link_images(Pending, Permutation).

link_image(name(Binder), _) :-
    must_be_name(Binder).
link_image(Variable-Image, Permutation) :-
    (   get_attr(Variable, nominal_links, [link(Done, Latest, Known)|_]),
        same_term(Latest, Permutation),
        var(Done),
        var(Known)
    ->  Image = Known
    ;   link(Image, Permutation, Variable, _)
    ).

attr_unify_hook(Links, Value) :-
    (   var(Value)
    ->  add(Value, more(Links)),
        (   is_number_variable(Value)
        ->  merge_component(Value)
        ;   true
        )
    ;   claim(Links, Value, [], Steps, Checks),
        term_variables(Value, Variables),
        none_claimed(Variables),
        release(Steps, Members, Values),
        compute(Steps),
        Members = Values,
        check(Checks)
    ).

%   claim(+Links, ?From, +Agenda, -Steps, -Checks)
%
%   Steps is a spanning tree of the component, parents first, and Checks its
%   other links. From stands for the value of the owner of Links. A far end that
%   is bound already has a wakeup of its own to come.

claim([], _, Agenda, Steps, Checks) :-
    claim_next(Agenda, Steps, Checks).
claim([Link|Links], From, Agenda, Steps, Checks) :-
    claim_link(Link, Links, From, Agenda, Steps, Checks).

claim_next([], [], []).
claim_next([Links-From|Agenda], Steps, Checks) :-
    claim(Links, From, Agenda, Steps, Checks).

claim_link(more(More), Links, From, Agenda, Steps, Checks) :-
    claim(Links, From, [More-From|Agenda], Steps, Checks).
claim_link(link(Done, Permutation, Other), Links, From, Agenda, Steps0, Checks0) :-
    (   nonvar(Done)
    ->  claim(Links, From, Agenda, Steps0, Checks0)
    ;   Done = true,
        (   get_attr(Other, nominal_links, Further),
            Further \== claimed
        ->  put_attr(Other, nominal_links, claimed),
            Steps0 = [step(Other, Permutation, From, To)|Steps],
            claim(Links, From, [Further-To|Agenda], Steps, Checks0)
        ;   Checks0 = [equal(Other, Permutation, From)|Checks],
            claim(Links, From, Agenda, Steps0, Checks)
        )
    ).

none_claimed([]).
none_claimed([Variable|Variables]) :-
    \+ get_attr(Variable, nominal_links, claimed),
    none_claimed(Variables).

release([], [], []).
release([step(Member, _, _, Value)|Steps], [Member|Members], [Value|Values]) :-
    del_attr(Member, nominal_links),
    release(Steps, Members, Values).

compute([]).
compute([step(_, Permutation, From, To)|Steps]) :-
    image(Permutation, From, To),
    compute(Steps).

check([]).
check([equal(Other, Permutation, From)|Checks]) :-
    equate(Other, Permutation, From),
    check(Checks).

%!  variable_links(@Variable, -Links:list) is det.
%   The link/3 halves of Variable that are not used up.

variable_links(Variable, Links) :-
    (   get_attr(Variable, nominal_links, All)
    ->  live_links(All, Links, [])
    ;   Links = []
    ).

live_links([], Links, Links).
live_links([Link|All], Links0, Links) :-
    (   Link = more(More)
    ->  live_links(More, Links0, Links1)
    ;   Link = link(Done, _, _),
        var(Done)
    ->  Links0 = [Link|Links1]
    ;   Links0 = Links1
    ),
    live_links(All, Links1, Links).

attribute_goals(Variable) -->
    residual_goals(Variable).
