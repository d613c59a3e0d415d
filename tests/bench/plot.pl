:- module(bench_plot, [write_plot/2]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2, nth0/3]).

/** <module> The growth plot, as SVG

Both axes are logarithmic, so linear growth is parallel to the dashed line.
*/

%!  write_plot(+Out:stream, +Series:list(pair(string,list(pair(integer,float))))) is det.
%   Series has Label-Points, with points Size-Seconds for sizes 10^3 to 10^6.

write_plot(Out, Series) :-
    format(Out, '<svg xmlns="http://www.w3.org/2000/svg" width="800" height="360" \c
                 font-family="sans-serif" font-size="12">~n\c
                 <rect width="800" height="360" fill="white"/>~n', []),
    forall(between(3, 6, Power), size_tick(Out, Power)),
    forall(nth0(Step, ["0.1 ms", "1 ms", "10 ms", "0.1 s", "1 s", "10 s"], Label),
           time_tick(Out, Step, Label)),
    text(Out, 260, 352, middle, black, "n"),
    line(Out, [1000-0.0001, 1000000-0.1], 'stroke="gray" stroke-dasharray="4"'),
    text(Out, 470, 174, start, gray, "dashed: linear growth"),
    forall(nth0(Index, Series, Label-Points), curve(Out, Index, Label, Points)),
    format(Out, '</svg>~n', []).

position(Size-Seconds, X-Y) :-
    X is round(70 + 127*(log10(Size)-3)),
    Y is round(320 - 60*(log10(Seconds)+4)).

size_tick(Out, Power) :-
    Size is 10^Power,
    line(Out, [Size-0.0001, Size-10], 'stroke="#ddd"'),
    position(Size-1, X-_),
    format(string(Label), "~D", [Size]),
    text(Out, X, 336, middle, black, Label).

time_tick(Out, Step, Label) :-
    Seconds is 10.0**(Step-4),
    line(Out, [1000-Seconds, 1000000-Seconds], 'stroke="#ddd"'),
    position(1000-Seconds, _-Y),
    text(Out, 62, Y, end, black, Label).

curve(Out, Index, Label, Points) :-
    nth0(Index, ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', black], Colour),
    format(atom(Style), 'stroke="~w" stroke-width="2"', [Colour]),
    line(Out, Points, Style),
    Y is 34 + 20*Index,
    text(Out, 470, Y, start, Colour, Label).

line(Out, Points, Style) :-
    maplist(position, Points, Positions),
    format(Out, '<polyline fill="none" ~w points="', [Style]),
    forall(member(X-Y, Positions), format(Out, '~d,~d ', [X, Y])),
    format(Out, '"/>~n', []).

text(Out, X, Y, Anchor, Colour, Markdown) :-
    split_string(Markdown, "`", "", Parts),
    atomic_list_concat(Parts, Text),
    format(Out, '<text x="~d" y="~d" text-anchor="~w" fill="~w">~w</text>~n',
           [X, Y, Anchor, Colour, Text]).
