:- module(nominal_rows, [apart_in_row/1]).
:- use_module(freshness, [fresh_name/2]).
:- use_module(fresh_store, [notice/1]).
:- use_module(waiting, [wait/3]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [reverse/2]).
:- use_module(library(pairs), [pairs_keys/2]).

/** <module> Many names that are apart, as one constraint

Opening n binders at name variables keeps up to n^2/2 pairs of them apart. A row says that
in linear space. It lists Name-Use from the outermost binder inwards, and each name differs
from those before it whose Use is `used`. waiting.pl shows a row as its pairs.
*/

%!  apart_in_row(+Row:list(pair)) is semidet.
%   The names of Row are atoms or name variables.

apart_in_row(Row) :-
    keysort(Row, Sorted),
    no_repeat_after_use(Sorted),
    foldl(apart_from_earlier, Row, [], _),
    reverse(Row, Backwards),
    foldl(apart_from_later, Backwards, [], _),
    include(is_unknown, Row, Unknown),
    (   Unknown = [_, _|_]
    ->  pairs_keys(Unknown, Variables),
        wait(Variables, apart_in_row(Unknown), row(Unknown)),
        maplist(notice, Variables)
    ;   true
    ).

no_repeat_after_use([Name-Use, Next|Sorted]) =>
    \+ ( Use == used, Next = Same-_, Same == Name ),
    no_repeat_after_use([Next|Sorted]).
no_repeat_after_use(_) =>
    true.

% The state is the variables passed so far that an atom has to differ from.
apart_from_earlier(Name-Use, Earlier0, Earlier) :-
    (   atom(Name)
    ->  maplist(fresh_name(Name), Earlier0),
        Earlier = Earlier0
    ;   Use == used
    ->  Earlier = [Name|Earlier0]
    ;   Earlier = Earlier0
    ).

apart_from_later(Name-Use, Later0, Later) :-
    (   var(Name)
    ->  Later = [Name|Later0]
    ;   ( Use == used -> maplist(fresh_name(Name), Later0) ; true ),
        Later = Later0
    ).

is_unknown(Name-_) :-
    var(Name).
