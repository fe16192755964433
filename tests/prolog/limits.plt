/* Input past a limit is refused before it takes time or memory. */

:- use_module(library(plunit)).
:- use_module('../../prolog/symidl').

:- begin_tests(limits).

test(a_tower_of_constants, error(symidl_refused(_, too_large, _))) :-
    solve(_ > ((((9^64)^64)^64)^64)^64).

test(a_tower_on_a_variable, error(symidl_refused(_, too_large, _))) :-
    solve((between(2, 3, Z), _ > ((((Z^64)^64)^64)^64)^64)).

test(a_large_power_is_exact, X =:= 9^4096) :-
    solve(X =:= (9^64)^64).

test(too_many_squares, error(symidl_refused(_, too_large, _))) :-
    pack_squares(1_000_000_000, 5, 5, _, []).

test(too_many_values, error(symidl_refused(_, too_large, _))) :-
    new_solver(Solver),
    numlist(0, 100_000, Values),
    add_formula(Solver, X \= Y),
    add_symmetry(Solver, values([X, Y], Values)).

:- end_tests(limits).
