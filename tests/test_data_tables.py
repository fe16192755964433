"""Tables: their sources, their meaning, and their limits."""

import pickle
import random
from collections import namedtuple

import pytest

from symidl import (
    Bool,
    InputError,
    Int,
    Ints,
    Not,
    Or,
    RefusedError,
    Solver,
    SymidlWarning,
    Table,
    sat,
    unbounded,
    unsat,
)

x, y, z = Ints("x y z")


def solver_of(*formulas, **options):
    solver = Solver(**options)
    solver.add(formulas)
    return solver


def rows_of(table):
    row = table.variables("row")
    return sorted(table.read(m, row) for m in solver_of(table.contains(row)).solutions(row))


@pytest.mark.parametrize("seed", range(2))
def test_joins_that_creep_and_narrow_their_indexes(seed):
    rng = random.Random(seed)
    left = [
        (2 * n + (rng.random() < 0.02), rng.randrange(9), rng.randrange(99)) for n in range(200)
    ]
    right = {2 * n + 1: rng.randrange(99) for n in range(200)}
    w = Int("w")
    formulas = Table(left).contains(x, y, z), Table(right.items()).contains(x, w), y != 3
    solver = solver_of(formulas, check_explanations=True)
    joined = sorted((a, c + right[a]) for a, b, c in left if a in right and b != 3)
    assert solver.maximize(z + w) == sat
    assert solver.objective().value == max(total for _, total in joined)
    assert sorted((m[x], m[z + w]) for m in solver.solutions()) == joined


def test_example_16_needs_no_branching():
    solver = solver_of(x == y, Table([(1, 2), (2, 4), (3, 6), (4, 8)]).contains(x, y))
    assert solver.check() == unsat
    assert solver.statistics()["decisions"] == 0


class Frame:
    columns = ("id", "name", "rate")

    def __getitem__(self, name):
        return {"id": [1.0, 2.0], "name": ["a", "é"], "rate": [0.5, 1.5]}[name]


@pytest.mark.parametrize(
    "table",
    [
        lambda: Table([(1, "a"), [2, "é"], (1, "a")], "id name"),
        lambda: Table(map(namedtuple("Pair", "id name"), [1, 2], "aé")),
        lambda: Table([{"id": 1, "name": "a"}, {"name": "é", "id": 2}]),
        lambda: Table({"id": range(1, 3), "name": "aé"}),
        lambda: Table(Frame(), ["id", "name"]),
    ],
)
def test_sources(table):
    assert table().columns == ("id", "name")
    assert rows_of(table()) == [(1, "a"), (2, "é")]


def test_numpy():
    numpy = pytest.importorskip("numpy")
    assert rows_of(Table(numpy.array([[1, 2], [3, 4]]))) == [(1, 2), (3, 4)]
    assert rows_of(Table({"a": numpy.arange(2, dtype="uint8")})) == [(0,), (1,)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Table([(1, 2), (3,)]), "row 2 has 1 cells, for 2 columns"),
        (lambda: Table(Frame()), "row 1 has the float 0.5 in the column 'rate'"),
        (lambda: Table([1, None]), "row 2 has None"),
        (lambda: Table([1, "a"]), "a text in row 2 and a number in row 1"),
        (lambda: Table(Frame(), "age"), "no column 'age' among id, name, rate"),
        (lambda: Table([]), "name its columns"),
        (lambda: Table([(1, 2)], "a a"), "the same name"),
        (lambda: Table([(1, 2)]).contains(x), "has 2 cells, not 1"),
        (lambda: Table([1]).contains("a"), "has numbers, and got the text"),
        (lambda: Table([1]) | Table(["a"]), "both texts and numbers"),
        (lambda: Table([1]) | Table([(1, 2)]), "one width"),
        (lambda: Table(["a"]).exists(lambda row: row.c0 < "b"), "== or != only"),
        (lambda: Table("stocks.csv"), "from_csv"),
        (lambda: x in Table([1]), "table.contains"),
        (lambda: Table.text(7), "stands for no text"),
    ],
)
def test_mistakes(make, message):
    with pytest.raises((InputError, TypeError), match=message):
        make()


def test_files(tmp_path):
    path = tmp_path / "stock.csv"
    path.write_text("name;count;price\nbolt;1 200;0,5\n7up;-3;2\nTotal;1197;\n", encoding="utf-16")
    with pytest.warns(SymidlWarning, match="stock.csv:4: skipping a row of totals"):
        assert rows_of(Table.from_csv(path, "count name")) == [(-3, "7up"), (1200, "bolt")]
    with pytest.warns(SymidlWarning), pytest.raises(InputError, match=r"csv:2: expected the price"):
        Table.from_csv(path)
    path.write_text("a,b,\n1,2,\n3,4,\n")
    assert rows_of(Table.from_csv(path)) == [(1, 2), (3, 4)]


def test_texts_join_across_tables_and_pickles():
    towns = Table([("Llanfairpwllgwyngyll", 3), ("Ely", 20), ("", 1)], "name size")
    visited = pickle.loads(pickle.dumps(Table(["", "Llanfairpwllgwyngyll", "York"], "name")))
    both = towns.where(lambda town: visited.contains(town.name))
    assert rows_of(both) == [("", 1), ("Llanfairpwllgwyngyll", 3)]


def test_a_condition_is_read_when_it_is_given():
    numbers = Table(range(5), "n")
    selections = [numbers.where(lambda row: row.n == k) for k in (1, 3)]  # noqa: B023
    assert [*map(rows_of, selections)] == [[(1,)], [(3,)]]


def test_a_row_with_an_undefined_cell_is_absent():
    table = Table([6 // y, 9], "n")
    solver = solver_of(y == 0, table.contains(x), table.all(lambda row: row.n == 9))
    assert [model[x] for model in solver.solutions()] == [9]


def test_a_product_is_built_only_under_negation():
    numbers, escape = Table(range(2000), "n"), Bool("escape")
    cube = numbers * numbers * numbers
    solver = solver_of(Or(escape, cube.exists(lambda a, b, c: a.n + b.n + c.n == x)), x == 6000)
    assert solver.check() == sat and list(solver.model()) == [escape, x]
    assert solver.check(Not(escape)) == unsat
    with pytest.raises(RefusedError, match="each of 4,000,000 rows") as refusal:
        solver.add(cube.all(lambda a, b, c: a.n + b.n + c.n != x))
    assert refusal.value.kind == "too_large"
    assert solver.check(Not(cube.contains(y, y, z)), y == 5, z >= 0, z < 2000) == unsat


def test_an_optimum_may_lie_as_far_out_as_a_cell():
    solver = solver_of(Or(Table([(0, 0), (1, -(10**30))]).contains(x, y), y == 5))
    assert solver.minimize(y) == sat and solver.objective().value == -(10**30)
    assert solver.minimize(x) == unbounded


def test_cores_and_soft_constraints():
    table = Table([(1, 5), (2, 6)], "a b")
    solver, wanted = Solver(), [table.contains(x, y), z > 0, y > 6]
    assert solver.check(wanted) == unsat
    assert solver.unsat_core(minimal=True) == [wanted[0], wanted[2]]
    solver.add_soft(table.exists(lambda row: row.b == y), 3)
    solver.add_soft(y > 6, 2)
    assert solver.check() == sat and solver.objective().value == 2


def test_declared_symmetries_are_checked_through_tables():
    a, b = Ints("a b", 0, 3)
    solver = solver_of(Table([(1, 2), (2, 1)]).contains(a, b))
    solver.interchangeable_variables([a, b])
    assert len(list(solver.solutions())) == 2
    with pytest.raises(RefusedError, match="symmetry is false"):
        solver_of(Table([(1, 2), (2, 1), (1, 1), (3, 1)]).contains(a, b)).interchangeable_variables(
            [a, b]
        )


def test_the_papers_strategies_name_cdcl():
    for formula in Table([1, 3]).contains(x), Table([1, 3]).exists(lambda row: row.c0 < x):
        with pytest.raises(RefusedError, match="no tables: use cdcl"):
            solver_of(formula, strategy="sym")
