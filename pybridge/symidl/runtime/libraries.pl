/*  The system libraries that every launch needs, to be compiled into one file.

    Loading them from source takes longer than all the rest of a launch.
    janus.pl also asks for library(apply_macros), which it needs only while it
    is compiled, so that directive is left out of the compiled file.

    debug comes first: error loads it, and would do so from source.
*/

:- load_files([ library(debug), library(error), library(lists), library(pairs),
                library(apply), library(option), library(assoc), library(janus)
              ],
              [ qcompile(part), imports([]), if(true) ]).
