"""Small problems over wide or open ranges, on which propagation alone would creep for ever.

A limit on conflicts stands in for time, so a search that creeps gives `unknown` on any machine.
"""

from itertools import combinations, pairwise

import pytest

from symidl import (
    Cumulative,
    Distinct,
    If,
    Int,
    Interval,
    Ints,
    NoOverlap,
    Solver,
    Sum,
    sat,
    unbounded,
    unsat,
)

x, y, z = Ints("x y z")


@pytest.fixture(params=[False, True], ids=["plain", "audited"])
def solver(request):
    return Solver(conflict_limit=300, check_explanations=request.param)


@pytest.fixture(params=[10**6, 10**30, None])
def starts(request):
    return Ints("a b c", 0, request.param)


def test_a_linear_objective_over_open_differences(solver):
    solver.add(x >= 0, y >= 0, y <= x + 1)
    assert solver.minimize(2 * x - y) == sat and solver.objective() == (-1, -1)


def test_offsets_from_a_free_origin(solver):
    offsets = [each - Int("origin") for each in (x, y, z)]
    solver.add([offset >= 0 for offset in offsets], [offset <= 9 for offset in offsets])
    assert solver.minimize(Sum(offsets)) == sat and solver.objective() == (0, 0)
    assert solver.maximize(Sum(offsets)) == sat and solver.objective() == (27, 27)


def test_tasks_that_must_meet_on_a_resource(solver, starts):
    a, b, c = starts
    solver.push()
    solver.add(Cumulative(starts, [5, 5, 5], [1, 1, 1], 2))
    assert solver.check(a == b, abs(c - a) <= 4) == unsat
    assert solver.statistics()["creeps"] > 0
    assert solver.check(a == b, abs(c - a) <= 5) == sat
    solver.pop()
    assert solver.check(a == b, b == c) == sat  # the rule went with its constraint


def test_tasks_whose_sizes_are_open(solver, starts):
    a, b, _ = starts
    length, demand, capacity = Ints("length demand capacity", 1)
    tasks = [Interval(a, length), Interval(b, 3, present=x > 0)]
    solver.add(Cumulative(tasks, [demand, 2], capacity), a <= b, b < a + length)
    assert solver.check(x > 0, capacity <= demand + 1) == unsat
    assert solver.check(x > 0, capacity <= demand + 2) == sat
    assert solver.check(capacity <= demand) == sat
    assert solver.maximize(demand, x > 0) == unbounded


def test_a_machine_that_orders_its_tasks_late(solver, starts):
    a, b, c = starts
    others = [Interval(-10 * k, 2) for k in range(1, 90)]
    solver.add(NoOverlap([Interval(a, 5), Interval(b, 5), *others]))
    assert solver.check(a + 2 * c == b + 2 * z, z == c) == unsat
    assert solver.check(abs(a - b) <= 4) == unsat


def test_distinct_sums_that_agree_wherever_one_variable_lies(solver):
    small, wide = Int("small", 0, 5), Int("wide", 3)
    solver.add(Distinct(2 * wide + small - 2 * x, 2 * wide - 2 * small - 2 * x, small), x == 0)
    assert solver.minimize(small) == sat and solver.objective() == (1, 1)


@pytest.mark.parametrize(
    "formulas",
    [
        [x >= 2, x * x - x == 3],
        [x >= 3, y >= 2, 4 * y - 7 * x * y == -4],
        [x >= 1, y >= 0, x // y <= -9],
        [x >= -5, x <= 5, y < 0, y >= -(10**6), 5 - x * y - y == 9, y < -4],
    ],
    ids=["square", "product", "quotient", "remainder"],
)
def test_products_that_no_values_satisfy(solver, formulas):
    assert solver.check(formulas) == unsat


def test_a_remainder_that_only_zero_allows(cli):
    script = "(declare-const y Int) (assert (< (- 999999) y 999999)) (assert (= (mod 5 y) 9))"
    done = cli("solve", "--conflict-limit", "300", input=f"{script} (check-sat) (get-value (y))")
    assert done.stdout.split() == ["sat", "((y", "0))"]


def test_a_product_with_one_bounded_factor_can_be_unbounded(solver):
    factor = Int("factor", 0, 1000)
    solver.add(factor * x + x >= 3)
    assert solver.maximize(2 * x - factor) == unbounded
    assert solver.maximize(y, y <= factor * z, z <= 10**9) == sat
    assert solver.objective().value == 10**12


def test_an_earlier_objective_bounds_a_later_one(solver):
    """The first model already has the least first objective, so no check has assumed it."""
    solver.add(x >= 0)
    assert solver.minimize([If(x > 97, x - 97, 0), -x]) == sat
    assert solver.objective().value == (0, -97)
    assert solver.minimize([If(y >= z - 10**6, 0, 1), y - z]) == sat
    assert solver.objective().value == (0, -(10**6))


def test_a_mirror_of_tasks_with_set_ups_and_open_lengths(solver):
    centres, halves = Ints("p q", 0, 10**9), Ints("h k", 1, 10**9)
    tasks = [
        Interval(centre - half, 2 * half) for centre, half in zip(centres, halves, strict=True)
    ]
    solver.add(NoOverlap(tasks, [[0, 9], [9, 0]]))
    solver.mirror(dict.fromkeys(centres, 10**9))
    assert solver.minimize(abs(centres[0] - centres[1])) == sat
    assert solver.objective().value == 11


def test_naming_the_terms_of_a_distinct_costs_little_search():
    def conflicts(named):
        marks, solver = Ints([f"m{k}" for k in range(7)], 0, 49), Solver()
        gaps = [b - a for a, b in combinations(marks, 2)]
        if named:
            names = Ints([f"gap{k}" for k in range(len(gaps))], 1, 49)
            solver.add(name == gap for name, gap in zip(names, gaps, strict=True))
            gaps = names
        solver.add(marks[0] == 0, Distinct(gaps), [a < b for a, b in pairwise(marks)])
        assert solver.minimize(marks[-1]) == sat and solver.objective().value == 25
        return solver.statistics()["conflicts"]

    assert conflicts(named=True) < 2 * conflicts(named=False)
