"""No call takes a dictionary's keys for its operands, or depends on the order of a set."""

from collections import Counter, defaultdict
from types import MappingProxyType

import pytest

import symidl as s
from symidl import Solver, Table, sat, unsat
from symidl.packing import packing_smt2

x, y = s.Ints("x y", 0, 9)
p, q = s.Bools("p q")
tasks = [s.Interval(x, 2), s.Interval(y, 3)]
pairs = Table([(1, 2), (2, 1)], "a b")

# Each is a call on one collection, and the items of that collection.
ORDERED = {
    "Element": (lambda c: s.Element(c, x), [5, 3]),
    "starts": (lambda c: s.Cumulative(c, [1, 2], [1, 2], 2), [x, y]),
    "durations": (lambda c: s.Cumulative([x, y], c, [1, 2], 2), [1, 2]),
    "demands": (lambda c: s.Cumulative([x, y], [1, 2], c, 2), [1, 2]),
    "intervals": (lambda c: s.Cumulative(c, [1, 2], 2), tasks),
    "intervals with set-ups": (lambda c: s.NoOverlap(c, [[0, 1], [2, 0]]), tasks),
    "set-ups": (lambda c: s.NoOverlap(tasks, c), [(0, 1), (2, 0)]),
    "row of set-ups": (lambda c: s.NoOverlap(tasks, [c, [2, 0]]), [0, 1]),
    "minimize": (lambda c: Solver().minimize(c), [x, y]),
    "exported objectives": (lambda c: Solver().to_smt2(maximize=c), [x, y]),
    "hint": (lambda c: Solver().hint(order=c), [p, q]),
    "interchangeable row": (lambda c: Solver().interchangeable_variables([c]), [x, y]),
    "variables of clauses": (lambda c: Solver().add_clauses(c, [[1, -2]]), [p, q]),
    "pieces": (lambda c: packing_smt2(c, 9, 9), [(1, 2), (3, 4)]),
    "piece": (lambda c: s.pack([c], 9, 9), [1, 2]),
    "contains": (pairs.contains, [x, y]),
    "row": (lambda c: Table([c]), [1, 2]),
    "column": (lambda c: Table({"a": c}), [1, 2]),
    "names of columns": (lambda c: Table([(1, 2)], c), ["a", "b"]),
    "equal row": (lambda c: pairs.variables("r") == c, [1, 2]),
}
UNORDERED = {
    "Sum": (s.Sum, [x, y]),
    "nested": (lambda c: s.Max([x, [c]]), [x, y]),
    "Distinct": (s.Distinct, [x, y]),
    "Or": (s.Or, [p, q]),
    "AtMost": (lambda c: s.AtMost(c, 1), [p, q]),
    "NoOverlap": (s.NoOverlap, tasks),
    "add": (lambda c: Solver().add(c), [p, q]),
    "add_soft": (lambda c: Solver().add_soft(c), [p, q]),
    "check": (lambda c: Solver().check(c), [p, q]),
    "solutions": (lambda c: Solver().solutions(c), [x, y]),
    "clauses": (lambda c: Solver().add_clauses([p, q], c), [(1,), (-2,)]),
    "clause": (lambda c: Solver().add_clauses([p, q], [c]), [1, -2]),
    "interchangeable": (lambda c: Solver().interchangeable_variables(c), [x, y]),
    "variables of values": (lambda c: Solver().interchangeable_values(c, [1, 2]), [x, y]),
    "values": (lambda c: Solver().interchangeable_values([x, y], c), [1, 2]),
}
ALL = ORDERED | UNORDERED


@pytest.mark.parametrize("name", [name for name in ALL if name != "row"])  # it may be a dictionary
def test_a_dictionary_is_refused_and_its_values_are_taken(name):
    call, items = ALL[name]
    with pytest.raises(TypeError, match=r"\.values\(\)"):
        call(dict(enumerate(items)))
    call(dict(enumerate(items)).values())


@pytest.mark.parametrize("name", ORDERED)
def test_a_set_is_refused_where_the_order_matters(name):
    call, items = ORDERED[name]
    with pytest.raises(TypeError, match="the order matters"):
        call(set(items))
    call(dict.fromkeys(items).keys())


def test_a_set_is_taken_where_the_order_does_not_matter():
    for call, items in UNORDERED.values():
        call(frozenset(items))
    solver = Solver()
    assert solver.minimize(s.Sum({x, y}), s.NoOverlap(set(tasks))) == sat
    assert solver.objective().value == 2
    assert solver.check(s.Distinct({x, y}), x == y) == unsat


@pytest.mark.parametrize("mapping", [Counter("ab"), defaultdict(int), MappingProxyType({0: x})])
def test_any_mapping_is_refused(mapping):
    with pytest.raises(TypeError, match=r"\.values\(\)"):
        s.Sum(mapping)


def test_a_data_frame_is_not_taken_for_its_column_names():
    frame = pytest.importorskip("pandas").DataFrame([[10, 20], [30, 40]])
    with pytest.raises(TypeError, match="names of its columns"):
        s.Sum(frame)
    assert str(s.Sum(frame[1])) == str(s.Sum(20, 40))


@pytest.mark.parametrize("name", ["Element", "Sum", "Distinct", "durations", "clause", "pieces"])
def test_a_huge_range_is_refused(name):
    with pytest.raises(s.RefusedError, match="than the limit"):
        ALL[name][0](range(10**12))
