/* Input past a limit is refused before it takes time or memory, and a search that meets
   one claims no more than it has shown. */

:- use_module(library(plunit)).
:- use_module('../../prolog/symidl').

:- begin_tests(limits).

test(a_tower_of_constants, error(symidl_refused(_, too_large, _))) :-
    solve(_ > ((((9^64)^64)^64)^64)^64).

test(a_tower_on_a_variable, error(symidl_refused(_, too_large, _))) :-
    solve((between(2, 3, Z), _ > ((((Z^64)^64)^64)^64)^64)).

test(a_large_power_is_exact, X =:= 9^4096) :-
    solve(X =:= (9^64)^64).

test(a_model_does_not_evaluate_a_tower, error(resource_error(digits))) :-
    new_solver(Solver),
    add_formula(Solver, X =:= (((10^10)^10)^10)^4),
    check_sat(Solver, sat),
    model_value(Solver, ((X^64)^64)^24, _).

test(bounds_outlast_a_false_conjunct, [forall(member(S, [core, sym, cdcl])), Result == unsat]) :-
    new_solver(Solver, [strategy(S)]),
    add_formula(Solver, (between(0, 3, [X, Y]), X < X)),
    add_formula(Solver, X + Y > 2),
    check_sat(Solver, Result).

test(too_many_squares, error(symidl_refused(_, too_large, _))) :-
    pack_squares(1_000_000_000, 5, 5, _, []).

test(too_many_values, error(symidl_refused(_, too_large, _))) :-
    new_solver(Solver),
    numlist(0, 100_000, Values),
    add_formula(Solver, X \= Y),
    add_symmetry(Solver, values([X, Y], Values)).

%   Seven pigeons need more than 20 conflicts, so whether P alone is to blame stays open.

test(a_core_is_minimal_or_an_error, error(symidl_unknown(conflict_limit))) :-
    new_solver(Solver, [conflict_limit(20)]),
    length(Pigeons, 7),
    add_formula(Solver, ( between(1, 6, Pigeons), \+ (P, Q), (P -> distinct(Pigeons, naive)) )),
    check_sat(Solver, unsat, [assumptions([Q, P])]),
    unsat_core(Solver, [_, _]),
    unsat_core(Solver, _, [minimal(true)]).

:- end_tests(limits).
