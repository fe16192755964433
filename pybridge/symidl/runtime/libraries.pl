/*  The system libraries that every launch needs, to be compiled into one file.

    Loading them from source takes longer than all the rest of a launch.
    janus.pl also asks for library(apply_macros), which it needs only while it
    is compiled, so that directive is left out of the compiled file.
*/

:- load_files([ library(error), library(debug), library(lists), library(pairs),
                library(apply), library(option), library(assoc), library(janus)
              ],
              [ qcompile(part), imports([]), if(true) ]).
