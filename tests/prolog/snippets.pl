/*  Runs the Prolog snippets of a documentation page, for tests/test_docs.py.

    Standard input holds the page's queries, each as the toplevel would read it.
*/

:- module(snippets, [run_queries/0]).

%!  run_queries is det.
%
%   Reads pairs of terms, `true.` or `false.` and then a query, and prints an error for each
%   query that does not succeed or fail as its first term says.

run_queries :-
    read_term(user_input, Expected, []),
    (   Expected == end_of_file
    ->  true
    ;   read_term(user_input, Query, [module(user)]),
        check_query(Query, Expected),
        run_queries
    ).

check_query(Query, Expected) :-
    expand_goal(user:Query, Goal),
    (   \+ \+ Goal
    ->  Outcome = true
    ;   Outcome = false
    ),
    (   Outcome == Expected
    ->  true
    ;   print_message(error, format("~q gave ~w", [Query, Outcome]))
    ).
