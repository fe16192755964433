/*  Loads every file under prolog/ and warns of what a load alone does not show: calls of
    undefined predicates, calls that can only fail, and bad format strings. A library
    predicate must be imported: to autoload one, a launch would have to read the index.
*/

:- use_module(library(check)).
:- use_module(library(filesex)).

main :-
    forall(directory_member(prolog, File, [recursive(true), extensions([pl])]),
           load_files(File, [if(not_loaded), imports([])])),
    set_prolog_flag(autoload, explicit),
    list_undefined,
    list_trivial_fails,
    list_format_errors.
