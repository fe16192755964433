"""Input past a limit is refused before it takes time or memory, and input within it is solved."""

import re
from itertools import count

import pytest

from conftest import ROOT
from symidl import Bool, If, Int, Ints, Max, RefusedError, Solver, Sum, sat, unknown, unsat
from symidl.nodes import limit

TABLE = (ROOT / "prolog/symidl/support/limits.pl").read_text()
x, y, z = Int("x"), Int("y"), Int("z", 2, 3)


def repeated(step, term, times=40):
    for _ in range(times):
        term = step(term)
    return term


@pytest.mark.parametrize("name", re.findall(r"^limit\((\w+),", TABLE, re.M))
def test_the_manual_states_each_limit(name):
    assert f"| {limit(name):,} |" in (ROOT / "docs/limits.md").read_text()


@pytest.mark.parametrize("strategy", ["cdcl", "learn"])
@pytest.mark.parametrize(
    "term",
    [
        repeated(lambda t: t**64, z, 5),
        repeated(lambda t: t * t, x),
        repeated(lambda t: t * t, x, 2000),
        repeated(lambda t: t * t, Sum(9)),
        repeated(lambda t: (t + 1) * (t - 1), Int("unit", 0, 1)),
        repeated(lambda t: t * t, If(Bool("p"), 2, 3)),
        repeated(lambda t: Max(t, 0) * abs(-t // 1), z),
        repeated(lambda t: 10**50_000 * (t + y), x),
    ],
    ids=count(),
)
def test_a_product_that_would_fill_the_memory_is_refused(term, strategy):
    solver = Solver(strategy)
    with pytest.raises(RefusedError, match="1,000,000 digits") as refusal:
        solver.add(term > y)
    assert refusal.value.kind == "too_large"
    assert solver.check(y == 3) == sat


def test_large_products_within_the_limit_are_exact():
    solver, sign = Solver(), Int("sign", -1, 1)
    solver.add(y == (z**64) ** 64, z > 2, x == repeated(lambda t: t**63, sign, 5), sign < 0)
    assert solver.check() == sat
    assert (solver.model()[y], solver.model()[x]) == (3**4096, -1)


def test_asserted_bounds_do_not_make_a_product_that_fills_the_memory():
    solver, power = Solver(), ((x**64) ** 64) ** 24
    solver.add(x >= 0, x <= 10**4000, power == y)
    assert solver.check(x <= 1, y > 1) == unsat
    assert solver.check(x >= 10**3999) == unknown and solver.reason_unknown() == "memory"
    assert solver.check(y == 1) == sat and solver.model()[x] == 1


def test_a_model_does_not_evaluate_a_tower():
    solver = Solver()
    assert solver.check(z == 2) == sat
    with pytest.raises(RefusedError, match="1,000,000 digits"):
        solver.model()[repeated(lambda t: t**64, z, 5)]


@pytest.mark.parametrize("values", [range(10**9), range(10**30), count()])
def test_too_many_interchangeable_values_are_refused(values):
    with pytest.raises(RefusedError, match="more declared values than the limit"):
        Solver().interchangeable_values(Ints("a b", 0, 10**9), values)
