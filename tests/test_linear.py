"""Linear arithmetic beyond differences: the thesis's examples, and known traps."""

import random
from itertools import product

import pytest

from conftest import SECONDS
from symidl import (
    And,
    Bool,
    If,
    Implies,
    Int,
    Ints,
    Or,
    Solver,
    Sum,
    sat,
    unbounded,
    unknown,
    unsat,
)

x, y, z, w = Ints(["x", "y", "z", "w"])


@pytest.fixture(params=["auto", "always"])
def solver(request):
    return Solver(timeout=SECONDS, simplex=request.param, check_explanations=True)


def test_the_thesis_s_first_program(solver):
    solver.add(4 * y <= 3 * x, 3 * x + 2 * y <= 9, x >= 0, y >= 0)
    assert solver.maximize(x + y) == sat
    assert solver.objective() == (3, 3)


def test_the_thesis_s_disjunction(solver):
    solver.add(x + y < -2, Or(And(x + 2 * y >= z, z > y), And(x > 3, y >= -5)))
    assert solver.check() == unsat


def test_the_thesis_s_ninth_example(solver):
    """All that f(x) > f(y) says of an arbitrary f is that x and y differ."""
    solver.add(3 * y - 2 * x <= 3, 3 * x + y <= 12, x >= 0, y >= 0, x != y)
    assert solver.maximize(y) == sat
    assert (solver.model()[x], solver.model()[y]) == (3, 2)


UNSATISFIABLE = {
    "parity": [6 * x + 10 * y == 4 * z + 1],
    "parity across equations": [x + y == 2 * z, x - y == 2 * w + 1],
    "an equation and a strip": [x == 3 * z + y, x + 2 * y - 3 * w >= 1, x + 2 * y - 3 * w <= 2],
    "an endless thin prism": [
        11 * (x - z) + 13 * (y - z) >= 27,
        11 * (x - z) + 13 * (y - z) <= 45,
        7 * (x - z) - 9 * (y - z) >= -10,
        7 * (x - z) - 9 * (y - z) <= 4,
    ],
    "a prism of one-sided bounds": [
        3 * (x - z) + (y - z) >= 1,
        (x - z) - 2 * (y - z) >= 0,
        4 * (x - z) - (y - z) <= 3,
    ],
    "two sums that creep": [x + y < z, z < x + y],
    "three sums that creep": [x + y < z, z < w, w < x + y],
    "a sum that differences refute": [x + y > z + w, x <= z, y <= w],
}


@pytest.mark.parametrize("bound", [None, 10**12])
@pytest.mark.parametrize("name", UNSATISFIABLE)
def test_refutes_what_propagation_cannot(solver, name, bound):
    solver.add(UNSATISFIABLE[name])
    if bound:
        solver.add(And(-bound <= each, each <= bound) for each in (x, y, z, w))
    assert solver.check() == unsat


def test_is_exact_where_floating_point_is_not(solver):
    a, b = Int("a", 0, 1), Int("b", 0, 1)
    solver.add(10000000 * a + 10000003 * b == 20000002)
    assert solver.check() == unsat


def test_solves_equations_with_large_coefficients(solver):
    solver.add(12223 * x + 12224 * y + 36674 * z == 89643482, 1000003 * x - 999983 * w == 1)
    assert solver.check() == sat


def test_differences_and_sums_share_one_model(solver):
    solver.add(7 * x + 11 * y == 5 * z + 1, x - y >= 1000, w - x >= 10**9, z - w >= 3)
    assert solver.check() == sat
    assert solver.model()[z] - solver.model()[x] >= 10**9 + 3


def test_an_optimum_far_beyond_the_bound_for_differences(solver):
    chain = Ints([f"v{i}" for i in range(12)])
    solver.add(chain[0] <= 1, *(chain[i + 1] <= 9 * chain[i] + 1 for i in range(11)))
    assert solver.maximize(chain[-1]) == sat
    assert solver.objective().value == (9**12 - 1) // 8


def test_unbounded_only_if_there_is_an_integer_point(solver):
    solver.add(3 * x - 5 * y <= 2, 3 * x - 5 * y >= 1, 2 * z == x + y)
    assert solver.minimize(x + y + z) == unbounded
    solver.add(x - y == 2 * w + 1)
    assert solver.minimize(x + y + z) == unsat


def test_a_core_names_the_rows_of_the_proof(solver):
    needed, needless = [x + y > z + w, x <= z, y <= w], [x + 2 * w <= 50, y - 3 * z >= 7]
    assert solver.check(*needless, *needed) == unsat
    assert set(map(str, solver.unsat_core(minimal=True))) == set(map(str, needed))
    assert solver.check(*needless, *needed[1:]) == sat


def test_a_product_still_splits_its_ranges(solver):
    solver.add(x * y == 1000003 * 999983, x + y == 1000003 + 999983, x >= 0, x <= y)
    assert solver.check() == sat
    assert solver.model()[x] == 999983


def knapsack(seed, count):
    rng = random.Random(seed)
    rows = [[rng.randint(5, 60) for _ in range(count)] for _ in range(4)]
    return rows[0], [(row, sum(row) // 2) for row in rows[1:]]


def dot(row, values):
    return sum(a * value for a, value in zip(row, values, strict=True))


@pytest.mark.parametrize("seed", range(4))
def test_cuts_keep_every_solution_and_go_with_their_scope(seed):
    values, limits = knapsack(seed, 10)
    taken = [Int(f"t{i}", 0, 1) if i % 2 else If(Bool(f"b{i}"), 1, 0) for i in range(9)]
    taken.append(Int("many", 0, 2))
    solver = Solver(simplex="always", order_encoding=0, check_explanations=True)
    for row, limit in limits:
        solver.push()
        solver.add(dot(row, taken) <= limit)
    while limits:
        fitting = (
            p for p in product(*[[0, 1]] * 9, [0, 1, 2]) if all(dot(r, p) <= k for r, k in limits)
        )
        assert solver.maximize(dot(values, taken)) == sat
        assert solver.objective().value == max(dot(values, point) for point in fitting)
        solver.pop()
        limits.pop()
    assert solver.statistics()["cuts"] > 0


def test_the_relaxation_proves_a_knapsack_in_few_conflicts():
    values, limits = knapsack(0, 30)
    taken = Ints([f"t{i}" for i in range(30)], 0, 1)
    solver = Solver(timeout=300)
    solver.add(dot(row, taken) <= limit for row, limit in limits)
    assert solver.maximize(dot(values, taken)) == sat
    assert solver.statistics()["conflicts"] < 3000


def test_enumeration_under_a_declared_symmetry(solver):
    a, b, c = Ints(["a", "b", "c"])
    solver.add(
        a + b + c == 4, *(5 * p - q - r >= -4 for p, q, r in [(a, b, c), (b, c, a), (c, a, b)])
    )
    solver.interchangeable_variables([a, b, c])
    found = {tuple(model[each] for each in (a, b, c)) for model in solver.solutions()}
    assert found == {point for point in product(range(5), repeat=3) if sum(point) == 4}


def test_an_easy_problem_does_not_start_the_simplex():
    solver = Solver()
    solver.add(Sum(x, 2 * y, 3 * z) <= 100, Implies(x > 0, y + z + w >= 4))
    assert solver.check() == sat
    assert "pivots" not in solver.statistics()


def test_it_can_be_turned_off():
    solver = Solver(simplex="never", conflict_limit=50)
    solver.add(UNSATISFIABLE["a sum that differences refute"])
    assert solver.check() == unknown


@pytest.mark.parametrize("seed", range(3))
def test_finds_a_point_between_thin_strips(seed):
    rng = random.Random(seed)
    unknowns = Ints([f"v{i}" for i in range(10)])
    planted = [rng.randint(-(10**6), 10**6) for _ in unknowns]
    solver = Solver(timeout=SECONDS)
    for _ in range(8):
        row = [rng.randint(-100, 100) for _ in unknowns]
        value = dot(row, planted)
        solver.add(dot(row, unknowns) >= value - 1, dot(row, unknowns) <= value + 1)
    assert solver.check() == sat


def test_a_backjump_keeps_what_reduced_costs_have_fixed():
    a, c, d = Ints("a c d", -(10**9), 10**9)
    b, e, f = Ints("b e f", 0, 10**12)
    solver = Solver(timeout=SECONDS, simplex="always", order_encoding=12, check_explanations=True)
    rebate = If(5 * a - 4 * c - 7 * b - 8 * d - 5 * e + 6 * f <= -2, -10, 0)
    solver.add(
        3 * f - b + 5 * c - 7 * a <= 4,
        Or(
            -3 * b - 4 * a - 3 * d - 7 * e + 8 * c <= 14,
            -7 * e - 2 * a - 5 * f - d - 6 * c - 5 * b <= 9,
        ),
        -6 * e - a - 9 * c - 8 * f - 7 * b <= 11,
        3 * f - 5 * b + 6 * e - 9 * d + 9 * a + 5 * c <= -9,
        Or(6 * f + 5 * e + 4 * b + 3 * c <= 11, -d + b + rebate <= 21),
        6 * a + 2 * c - 2 * b - 4 * f + d == -3,
        -2 * f - 8 * a <= 7,
        Or(d - e <= -19, a - f <= -9),
    )
    solver.push()
    solver.add(7 * a - 9 * d + 7 * b - 7 * e + 5 * c <= 24)
    tight = -7 * d - 8 * a + 9 * b - 2 * e + 5 * c - 8 * f == 20
    assert solver.check(6 * a - 8 * e + 9 * c + 6 * b - 2 * f <= -3, tight) == sat
    solver.pop()
    solver.push()
    solver.add(-5 * f - 8 * c + 9 * e - d <= 13)
    assert (solver.minimize(8 * e + b), solver.objective().value) == (sat, 0)
    solver.pop()
    solver.add(
        Or(f + 3 * c != -3, 4 * e + 6 * a - 2 * c <= -2), a + 8 * c + 6 * d - 5 * e + 7 * b <= -9
    )
    assert solver.minimize(-4 * c + e + 2 * a + 3 * b - 3 * f) == sat
    assert solver.objective().value == 16


def test_a_bisection_keeps_what_reduced_costs_have_fixed():
    a, b, c, d, e = Int("a", None, 7), Int("b"), Int("c", 0, 1), Int("d"), Int("e", None, 7)
    solver = Solver(timeout=SECONDS, order_encoding=0, check_explanations=True)
    first = If(-22 * c - 21 * b - 35 * e <= 26, -6, 0)
    second = If(16 * e + 32 * c - 34 * b <= 24, -15, 0)
    third = If(33 * b - 36 * a + 37 * c == -7, 14, 0)
    solver.add(
        Or(-6 * a + 12 * c + 25 * d - 16 * b + 7 * e <= 19, 24 * d - 26 * c + 35 * a - b == -7),
        Or(24 * e + 32 * a + 4 * d + 16 * c - 19 * b <= 17, -18 * c + 32 * d + first <= 0),
        -20 * e - 15 * d - 33 * b - 8 * c + second <= 14,
        13 * e - 35 * b - 2 * a + 36 * c - 40 * d + third <= 23,
        Or(c - a <= 19, 32 * b - 32 * c + 36 * e - 18 * a <= 17),
        -24 * e - 22 * b + 38 * d - 28 * a <= 0,
    )
    assert solver.check() == sat
    solver.push()
    assert solver.minimize(9 * a + 38 * b + 9 * e + 19 * c - 5 * d, search="bisection") == sat
    assert solver.objective().value == 0
