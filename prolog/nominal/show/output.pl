:- module(nominal_show_output, [write_to/2, draw_to/2]).
:- use_module(library(error), [domain_error/2, must_be/2]).
:- autoload(library(process), [process_create/3, process_wait/2]).

:- meta_predicate
    write_to(+, 1),
    draw_to(+, 1).

:- multifile prolog:error_message//1.

/** <module> Files, and Graphviz

A file is opened only when its text is complete, so an error leaves it as it was.
*/

%!  write_to(+Target, :Write) is det.
%   Target is a file name or stream(Out), and gets what call(Write, Stream) writes.

write_to(Target, Write) :-
    written(Write, Text),
    (   subsumes_term(stream(_), Target)
    ->  Target = stream(Out),
        write(Out, Text)
    ;   file_name(Target, File),
        setup_call_cleanup(open(File, write, Out, [encoding(utf8)]), write(Out, Text), close(Out))
    ).

% Not through current_output, on which the user's program may write.
written(Write, Text) :-
    current_output(Old),
    with_output_to(string(Text), ( current_output(Out), set_output(Old), call(Write, Out) )).

% open/4 would run pipe(Command).
file_name(Target, File) :-
    must_be(text, Target),
    text_to_string(Target, File).

%!  draw_to(+Target, :Write) is det.
%   As write_to/2 for a graph, which Graphviz draws if the file's extension asks for that.

draw_to(Target, Write) :-
    (   \+ subsumes_term(stream(_), Target),
        file_name(Target, File),
        file_name_extension(_, Written, File),
        downcase_atom(Written, Extension),
        \+ memberchk(Extension, [dot, gv])
    ->  (   memberchk(Extension, [svg, pdf, png])
        ->  draw(Extension, Write, File)
        ;   domain_error(oneof([dot, gv, svg, pdf, png]), Extension)
        )
    ;   write_to(Target, Write)
    ).

% No shell is involved, and `dot` is given nothing of the user's but its input.
draw(Format, Write, File) :-
    (   absolute_file_name(path(dot), Dot,
                           [access(execute), extensions(['', exe]), file_errors(fail)])
    ->  true
    ;   throw(error(existence_error(graphviz, dot), _))
    ),
    written(Write, Text),
    atom_concat('-T', Format, Flag),
    process_create(Dot, [Flag], [ stdin(pipe(In, [encoding(utf8)])),
                                  stdout(pipe(From, [type(binary)])), process(Process) ]),
    call_cleanup(( call_cleanup(write(In, Text), close(In, [force(true)])),
                   read_string(From, _, Picture)
                 ),
                 ( close(From), process_wait(Process, Status) )),
    (   Status == exit(0)
    ->  setup_call_cleanup(open(File, write, Out, [type(binary)]), write(Out, Picture), close(Out))
    ;   throw(error(process_error(Dot, Status), _))
    ).

prolog:error_message(existence_error(graphviz, dot)) -->
    [ 'Drawing a graph needs the program "dot". Install Graphviz (apt-get install graphviz,', nl,
      'brew install graphviz), or write a .dot file, which needs nothing.'
    ].
