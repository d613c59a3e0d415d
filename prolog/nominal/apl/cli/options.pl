:- module(nominal_apl_options,
          [ command_options/3,          % +Arguments, -Options, -Files
            print_usage/0
          ]).
:- encoding(utf8).
:- use_module(library(lists), [member/2]).

/** <module> The command line of app/apl.pl

αProlog's flags are words after a single dash, which library(main) would read as
clusters of letters.
*/

%!  command_options(+Arguments:list(atom), -Options:list(compound), -Files:list(atom)) is det.
%
%   @error apl_usage(Problem)

command_options([], [], []).
command_options([Argument|Arguments], Options, Files) :-
    (   Argument == (--)
    ->  Options = [],
        Files = Arguments
    ;   known_flag(Argument, Option, Parameter)
    ->  Options = [Option|MoreOptions],
        parameter(Parameter, Argument, Arguments, Rest),
        command_options(Rest, MoreOptions, Files)
    ;   sub_atom(Argument, 0, _, _, --),
        atomic_list_concat([Flag, Value], =, Argument),
        known_flag(Flag, _, Parameter),
        Parameter \== none
    ->  command_options([Flag, Value|Arguments], Options, Files)
    ;   sub_atom(Argument, 0, _, _, -)
    ->  throw(error(apl_usage(unknown(Argument)), _))
    ;   Files = [Argument|MoreFiles],
        command_options(Arguments, Options, MoreFiles)
    ).

parameter(none, _, Arguments, Arguments) :- !.
parameter(Type-Value, Flag, Arguments, Rest) :-
    (   Arguments = [Text|Rest],
        value(Type, Text, Value)
    ->  true
    ;   throw(error(apl_usage(needs(Flag, Type)), _))
    ).

value('a path', Path, Path).
value('an integer', Text, Integer) :- atom_number(Text, Integer), integer(Integer).
value('a positive integer', Text, Integer) :- value('an integer', Text, Integer), Integer > 0.
value('a positive number', Text, Number) :- atom_number(Text, Number), Number > 0.

known_flag('-q', quit(true), none).
known_flag('-to', types_only(true), none).
known_flag('-L', library(Directory), 'a path'-Directory).
known_flag('-check-nf', check(nf), none).
known_flag(Flag, check(ne), none) :-
    member(Flag, ['-check-ne', '-check-ne-minus', '-check-ne-simpl', '-check-ne-simpl-minus']).
known_flag('-a', prompt_after_check(true), none).
known_flag('--time-limit', time_limit(Seconds), 'a positive number'-Seconds).
known_flag('--threads', threads(Count), 'a positive integer'-Count).
known_flag('--depth', depth(Depth), 'a positive integer'-Depth).
known_flag('--random', random(Seconds), 'a positive number'-Seconds).
known_flag('--seed', seed(Seed), 'an integer'-Seed).
known_flag('--coverage', coverage(true), none).
known_flag('--explain', explain(true), none).
known_flag(Flag, help(true), none) :-
    member(Flag, ['--help', '-help', '-h']).
known_flag('-t', trace(Level), 'an integer'-Level).
known_flag('-b', ignored('-b'), 'an integer'-_).
known_flag('-nd', ignored('-nd'), 'a path'-_).
known_flag(Flag, ignored(Flag), none) :-
    member(Flag, [ '-aho', '-ap', '-cc', '-d', '-f', '-hh', '-l', '-log', '-ng', '-s',
                   '-skip-occurs', '-so', '-susp', '-un', '-v', '-wq'
                 ]).

%!  print_usage is det.

print_usage :-
    forall(member(Line,
                  [ "Usage: swipl app/apl.pl [OPTION...] FILE...",
                    "",
                    "Load AlphaProlog programs, answer their queries, and prompt for more.",
                    "",
                    "  -q              quit after the files, without a prompt",
                    "  -to             check types only; run no query",
                    "  -L DIR          look for #use files in DIR first",
                    "  -check-nf       search for counterexamples to the #check directives",
                    "  -check-ne, -check-ne-minus, -check-ne-simpl, -check-ne-simpl-minus",
                    "                  the same search, in place of negation elimination",
                    "  --time-limit S  stop the search after S seconds",
                    "  --threads N     search on N threads (default: all cores)",
                    "  --depth N       search to depth N, whatever the directives say",
                    "  --random S      after a finite depth, go on at random for S seconds",
                    "  --seed N        seed the random cases with N (default: 1)",
                    "  --coverage      list the clauses that no case used",
                    "  --explain       show the derivations behind each counterexample",
                    "  -a              prompt after the search too",
                    "  -h, --help      print this text",
                    "",
                    "Accepted without effect: -aho -ap -b N -cc -d -f -hh -l -log -nd FILE -ng",
                    "-s -skip-occurs -so -susp -t N -un -v -wq",
                    "",
                    "The exit status is 1 after an error in a file or a check that fails,",
                    "2 after a bad option or an error in a running query, and otherwise 0."
                  ]),
           writeln(Line)).

:- multifile prolog:error_message//1.

prolog:error_message(apl_usage(unknown(Flag))) -->
    [ 'Unknown option ~w; try --help'-[Flag] ].
prolog:error_message(apl_usage(needs(Flag, Type))) -->
    [ 'Option ~w needs ~w'-[Flag, Type] ].
