"""Optimisation, enumeration, hints and symmetries from Python."""

from itertools import combinations, islice

import pytest

from symidl import (
    Bools,
    Distinct,
    Exactly,
    IncompleteError,
    InputError,
    Int,
    Ints,
    Or,
    RefusedError,
    Solver,
    Sum,
    sat,
    unbounded,
    unknown,
    unsat,
)
from timing import growing_timeouts

x, y = Ints("x y")
DIGITS = Ints("a b c", 0, 3)


def test_optimal_unbounded_and_infeasible_are_told_apart():
    solver = Solver()
    solver.add(x >= 3, y >= x + 4)
    improvements = []
    assert solver.minimize(y, on_improvement=lambda model: improvements.append(model[y])) == sat
    assert improvements == sorted(set(improvements), reverse=True)
    assert improvements[-1] == solver.model()[y] == 7
    assert (solver.maximize(y), solver.objective().bound) == (unbounded, None)
    assert (solver.maximize(x, y <= 20), solver.objective()) == (sat, (16, 16))
    assert solver.minimize(x, y <= 6) == unsat
    assert str(solver.unsat_core()) == "[y <= 6]"
    assert solver.check(y == 100) == sat


def hard_optimisation():
    """Fourteen unit tasks in a row: easy to find, and far too slow to prove."""
    starts, end = Ints([f"s{i}" for i in range(14)], 0), Int("end")
    solver = Solver(machines=False, break_symmetries=False)
    solver.add(Or(a < b, b < a) for a, b in combinations(starts, 2))
    solver.add(start < end for start in starts)
    return solver, end


def test_a_timeout_keeps_the_best_model_and_bound():
    solver, end = hard_optimisation()
    for seconds in growing_timeouts():
        assert solver.minimize(end, timeout=seconds) == unknown
        assert solver.reason_unknown() == "timeout"
        value, bound = solver.objective()
        if value is not None:
            break
    assert bound is None or bound <= 14
    assert 14 <= value == solver.model()[end]
    assert solver.check(end == 500) == sat


@pytest.mark.parametrize("error", [KeyboardInterrupt, InputError, ZeroDivisionError])
def test_an_exception_in_the_callback_keeps_the_best_model(error):
    solver, end = hard_optimisation()

    def stop(model):
        raise error

    with pytest.raises(error):
        solver.minimize(end, on_improvement=stop)
    assert solver.objective().value == solver.model()[end]
    assert solver.reason_unknown() == "interrupted"
    assert solver.check(end == 500) == sat


def test_a_callback_cannot_change_the_solver():
    solver, end = hard_optimisation()
    with pytest.raises(InputError, match="callback"):
        solver.minimize(end, on_improvement=lambda model: solver.add(end < 0))
    assert solver.check() == sat


def test_solutions_are_lazy_and_leave_nothing_behind():
    solver = Solver()
    solver.assert_and_track(x >= 0, "natural")
    values = [model[x] for model in islice(solver.solutions([x]), 20)]
    assert len(set(values)) == 20 and min(values) >= 0
    assert all(solver.check(x == value) == sat for value in values)
    with pytest.raises(IncompleteError, match="timeout"):
        list(solver.solutions([x], timeout=0.05))


def test_solutions_with_other_calls_in_between():
    a, b, _ = DIGITS
    solver = Solver()
    solver.add(a < b)
    found = []
    for model in solver.solutions():
        found.append((model[a], model[b]))
        assert solver.check(a == model[a], b == model[b]) == sat
        assert len(list(solver.solutions([a]))) == 3
        with pytest.raises(ZeroDivisionError):  # which costs the solver its Prolog engine
            solver.minimize(a, on_improvement=lambda _: 1 / 0)
    assert sorted(found) == list(combinations(range(4), 2))
    with pytest.raises(InputError, match="changed"):
        for _ in solver.solutions():
            solver.add(a >= 0)


def test_solutions_that_no_variable_divides_evenly():
    choices = Bools([f"choice{i}" for i in range(132)])
    solver = Solver()
    solver.add(Exactly(choices, 1))
    chosen = [[model[c] for c in choices].index(True) for model in solver.solutions(choices)]
    assert sorted(chosen) == list(range(132))


def test_sym_learns_other_cycles_with_no_hook():
    starts = Ints("a b c d", 0, 8)
    failures = {}
    for strategy in ("learn", "sym"):
        solver = Solver(strategy)
        solver.add(Or(a + 3 <= b, b + 3 <= a) for a, b in combinations(starts, 2))
        assert solver.check() == unsat
        failures[strategy] = solver.statistics()["th"]
    assert 2 * failures["sym"] < failures["learn"]


def test_hints_steer_the_search():
    choices = Bools("p q r")
    for favourite in choices:
        for hint in ({"order": [favourite]}, {"priority": {favourite: 1}}):
            solver = Solver()
            solver.add(Exactly(choices, 1))
            solver.hint(**hint, phase=dict.fromkeys(choices, True))
            assert solver.check() == sat
            assert solver.model()[favourite] is True


@pytest.mark.parametrize(
    "declare",
    [
        lambda solver: solver.interchangeable_variables(DIGITS),
        lambda solver: solver.interchangeable_values(DIGITS, range(4)),
        lambda solver: solver.mirror(dict.fromkeys(DIGITS, 3)),
    ],
)
def test_a_true_symmetry_loses_no_solution_and_a_false_one_is_refused(declare):
    a, b, c = DIGITS
    solver = Solver()
    solver.add(Distinct(DIGITS))
    declare(solver)
    assert len(list(solver.solutions())) == 24
    solver.add(a < b, b < c, a >= 1)
    assert [dict(model) for model in solver.solutions()] == [{a: 1, b: 2, c: 3}]
    lopsided = Solver()
    lopsided.add(Distinct(DIGITS), a == 0)
    with pytest.raises(RefusedError) as caught:
        declare(lopsided)
    assert caught.value.kind == "symmetry"
    assert len(list(lopsided.solutions())) == 6


def test_a_huge_encoding_is_refused_with_the_variable():
    wide = Ints("wide1 wide2 wide3", 0, 10**9)
    with pytest.raises(RefusedError, match="wide") as caught:
        Solver(strategy="learn").add(Sum(wide) == 10**9)
    assert caught.value.kind == "too_large"


def test_complete_phases_give_the_first_solution():
    terms, solver, seen = Ints("a b c", 0, 60), Solver(), []
    solver.add(Distinct(terms))
    solver.hint(phase={term == value: True for term, value in zip(terms, (20, 5, 11), strict=True)})
    assert solver.minimize(sum(terms), on_improvement=lambda m: seen.append(m[sum(terms)])) == sat
    assert (seen[0], seen[-1]) == (36, 3)
