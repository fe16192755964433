"""A call that gives up says so, and claims no more than it has shown."""

import copy
from itertools import combinations

import pytest

from symidl import (
    Bools,
    Implies,
    IncompleteError,
    InputError,
    Interval,
    Ints,
    NoOverlap,
    Or,
    RefusedError,
    Solver,
    sat,
    unknown,
    unsat,
)

p, q = Bools("p q")
a, b = Ints("a b", 0, 9)


def pigeons(count):
    """Disequalities that cannot hold. Without symmetry breaking, 14 pigeons are out of reach."""
    places = Ints([f"pigeon{i}" for i in range(count)], 1, count - 1)
    return [one != other for one, other in combinations(places, 2)]


@pytest.mark.parametrize(
    ("options", "timeout", "reason"),
    [({"conflict_limit": 20}, None, "conflict_limit"), ({}, 0.1, "timeout")],
)
def test_a_core_is_minimal_or_an_error(options, timeout, reason):
    solver = Solver(break_symmetries=False, **options)
    solver.add(Or(~p, ~q), (Implies(p, formula) for formula in pigeons(14)))
    assert solver.check(q, p) == unsat
    with pytest.raises(IncompleteError, match="before the core was minimal") as error:
        solver.unsat_core(minimal=True, timeout=timeout)
    assert error.value.reason == reason
    assert set(solver.unsat_core()) == {p, q}
    assert solver.check(q) == sat


def test_lemmas_outlast_a_core_that_was_given_up():
    solver = Solver(break_symmetries=False, conflict_limit=20)
    solver.add(Or(~p, ~q), (Implies(p, formula) for formula in pigeons(14)))
    solver.add_checker(lambda model: None if model[a] == 7 else a == 7)
    assert solver.check(p, q) == unsat
    with pytest.raises(IncompleteError):
        solver.unsat_core(minimal=True)
    assert solver.check(q, a < 7) == unsat
    assert solver.check(q) == sat and solver.model()[a] == 7


def test_a_minimal_core_may_rest_on_an_undefined_objective():
    solver, zero = Solver(), b == 0
    assert solver.minimize(a // b, p, zero) == unsat
    assert solver.unsat_core(minimal=True) == [zero]


def test_an_enumeration_leaves_no_core():
    solver = Solver()
    solver.add(a < 2)
    assert len(list(solver.solutions())) == 2
    with pytest.raises(InputError, match="no unsat core"):
        solver.unsat_core()


@pytest.mark.parametrize(
    "declare",
    [
        lambda solver: solver.interchangeable_variables([a, b]),
        lambda solver: solver.interchangeable_values([a, b], [1, 2]),
        lambda solver: solver.mirror({a: 9}),
    ],
)
def test_a_declaration_obeys_the_time_out(declare):
    solver = Solver(timeout=0.1, break_symmetries=False)
    solver.add(a < b, pigeons(14))
    with pytest.raises(RefusedError, match=r"could not be decided \(timeout\)"):
        declare(solver)


def test_the_audit_of_an_explanation_obeys_the_time_out():
    """The checker would try every order of 30 tasks."""
    solver = Solver(timeout=0.1, check_explanations=True)
    solver.add(Implies(p, NoOverlap([Interval(x, 2) for x in Ints(map(str, range(30)), 0, 57)])))
    assert solver.check(p) == unknown and solver.reason_unknown() == "timeout"
    assert solver.check(~p, timeout=60) == sat


def test_a_declaration_of_many_values_obeys_the_time_out():
    solver, (x, y) = Solver(timeout=0.1), Ints("x y", 0, 99_999)
    solver.add(x < y)
    with pytest.raises(RefusedError, match="declared symmetry"):
        solver.interchangeable_values([x, y], range(100_000))


def test_a_copy_does_not_verify_a_declaration_again():
    solver = Solver()
    solver.add(a <= b, a + b == 8, 2 * a >= 8)  # symmetric, which only a search shows
    solver.interchangeable_variables([a, b])
    twin = copy.copy(solver)
    twin.add(p)
    assert twin.statistics().get("propagations", 0) == 0 < solver.statistics()["propagations"]
    assert twin.check() == sat and twin.model()[a] == 4
