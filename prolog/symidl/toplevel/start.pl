:- module(symidl_start,
          [ symidl_help/0,
            start_if_main/1,            % +File
            start_embedded/1            % +Files
          ]).
:- use_module(library(lists), [member/2, select/4]).

/** <module> Starting a toplevel of our own, and its greeting

Nothing here happens to a program that merely loads the library.
*/

suggestion("Solve a formula",
           "solve((X >= 0, Y =< 5, (X + 4 =< Y ; Y + 9 =< X))).").
suggestion("Pack the squares 1..15",
           "pack_squares(15, 39, 33, Squares).").
suggestion("Post without searching, then bind a reifying variable",
           "post((between(0, 5, [X, Y]), iff(B, X + 3 =< Y), iff(C, Y > 1))), B = true.").
suggestion("See the matrices",
           "post((X >= 0, Y =< 5, (X + 3 =< Y ; Y < X))), show_matrix(X-Y), show_watches(X-Y).").
suggestion("Watch the paper's solver learn",
           "pack_squares(6, 11, 9, Squares, [strategy(learn), trace(true)]).").

%!  symidl_help is det.
%
%   Prints some queries to try.

symidl_help :-
    phrase(greeting, Lines),
    print_message_lines(user_output, '', Lines).

%!  start_if_main(+File) is det.
%
%   If swipl was started on File, makes it library(symidl), and prepares the toplevel if
%   one is about to open. The greeting joins swipl's banner, so -q and -g silence both.

start_if_main(File) :-
    (   current_prolog_flag(associated_file, File)
    ->  offer_library,
        (   current_prolog_flag(toplevel_goal, default)
        ->  prepare(version(symidl_greeting))
        ;   true
        )
    ;   true
    ).

%!  start_embedded(+Files) is det.
%
%   Prepares the toplevel of `symidl repl`, and loads the user's Files. Prolog is embedded
%   in Python there and handles no signals, so this installs its handler for Ctrl-C.

start_embedded(Files) :-
    on_signal(int, _, debug),
    offer_library,
    prepare(symidl_help),
    forall(member(File, Files),
           catch(load_files(user:File, []), Error, print_message(error, Error))).

%   A user's file that asks for library(symidl) gets the copy that is loaded, even if
%   another is installed as a pack.

offer_library :-
    module_property(symidl, file(File)),
    file_directory_name(File, Folder),
    asserta(user:file_search_path(library, Folder)).

%   With debug_on_error, SWI-Prolog 9.2 follows an error with a backtrace of the
%   solver's insides, and then stops in the tracer. The usual depth of an answer
%   would cut a packing short after eight squares.

:- meta_predicate prepare(0).

prepare(Greet) :-
    set_prolog_flag(debug_on_error, false),
    current_prolog_flag(answer_write_options, Usual),
    (   select(max_depth(10), Usual, max_depth(100), Deeper)
    ->  set_prolog_flag(answer_write_options, Deeper)
    ;   true
    ),
    (   stream_property(user_input, tty(true))
    ->  call(Greet)
    ;   true
    ).

:- multifile prolog:message//1.

prolog:message(symidl_greeting) -->
    greeting.
prolog:message(unhandled_exception(error(Formal, Context))) -->
    { current_prolog_flag(break_level, _),
      current_prolog_flag(debug_on_error, false)
    },
    prolog:translate_message(error(Formal, Context)).

greeting -->
    { findall(Line, suggestion_line(Line), Lines) },
    [ 'symidl: a white-box SMT solver for integer difference logic'-[], nl ],
    Lines,
    [ nl, 'symidl_help. shows this again, and halt. or Ctrl-D leaves.'-[] ].

suggestion_line(Line) :-
    suggestion(Purpose, Query),
    member(Line, [nl, '% ~s'-[Purpose], nl, '~s'-[Query], nl]).
