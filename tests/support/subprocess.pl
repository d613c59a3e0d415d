:- module(subprocess,
          [ project_file/2,             % +Relative, -Absolute
            with_text_file/4,           % +Extension, +Text, -File, :Goal
            run_swipl/4,                % +Arguments, +Input, -Status, -Output
            toplevel_session/4          % +Program, +Queries, -LoadOutput, -Outputs
          ]).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(process)).

/** <module> Run Prolog as a user does, in a process of its own
*/

:- meta_predicate with_text_file(+, +, -, 0).

%!  project_file(+Relative:atom, -Absolute:atom) is det.
%
%   Absolute is the path Relative, taken from the root of the pack.

project_file(Relative, Absolute) :-
    module_property(subprocess, file(Here)),
    file_directory_name(Here, Support),
    atomic_list_concat([Support, '/../../', Relative], Path),
    absolute_file_name(Path, Absolute).

%!  with_text_file(+Extension:atom, +Text:text, -File:atom, :Goal) is semidet.
%
%   Call Goal once while the temporary File holds Text in UTF-8.

with_text_file(Extension, Text, File, Goal) :-
    setup_call_cleanup(
        tmp_file_stream(File, Out, [encoding(utf8), extension(Extension)]),
        ( call_cleanup(write(Out, Text), close(Out)),
          once(Goal)
        ),
        delete_file(File)).

%!  run_swipl(+Arguments:list, +Input:text, -Status, -Output:string) is det.
%
%   Run this Prolog in the root of the pack, with the pack's library on
%   its path.  Output holds standard output and standard error, in the
%   order of writing.  Input must fit in a pipe.

run_swipl(Arguments, Input, Status, Output) :-
    current_prolog_flag(executable, Swipl),
    project_file('.', Root),
    process_create(path(sh),
                   [ '-c', 'exec "$@" 2>&1', sh,
                     Swipl, '-f', none, '--no-packs', '-p', 'library=prolog' | Arguments
                   ],
                   [ cwd(Root), environment(['LC_ALL'='C.UTF-8']), process(Process),
                     stdin(pipe(In, [encoding(utf8)])), stdout(pipe(Out, [encoding(utf8)]))
                   ]),
    call_cleanup(write(In, Input), close(In, [force(true)])),
    call_cleanup(read_string(Out, _, Printed), close(Out)),
    process_wait(Process, Ended),
    Status-Output = Ended-Printed.

%!  toplevel_session(+Program:text, +Queries:list, -LoadOutput:string,
%!                   -Outputs:list(string)) is det.
%
%   Load Program and type Queries at the real toplevel.  Each is a pair
%   Text-More, where More says how often to ask for another answer.
%   Outputs holds what each query printed.  Without a terminal, an answer
%   that leaves a choice point ends in neither `;` nor a full stop.

toplevel_session(Program, Queries, LoadOutput, Outputs) :-
    with_output_to(string(Input), (maplist(type_query, Queries), type_separator)),
    with_text_file(pl, Program, File,
                   run_swipl([ '-q', '--no-tty',
                               '-g', 'set_prolog_flag(debug_on_error, false)', File
                             ], Input, _, Output)),
    atomic_list_concat(Parts, '<next>\ntrue.\n', Output),
    maplist(trimmed, Parts, [LoadOutput|Rest]),
    (   append(Outputs, [""], Rest)
    ->  true
    ;   throw(error(format("the toplevel ended early:~n~s", [Output]), _))
    ).

% The empty line accepts an answer if the toplevel asks, and is layout if it does not.
type_query(Text-More) :-
    type_separator,
    format("~w~n", [Text]),
    forall(between(1, More, _), format(";~n")),
    nl.

type_separator :-
    format("writeln('<next>').~n").

trimmed(Text, Trimmed) :-
    split_string(Text, "", " \n", [Trimmed]).
