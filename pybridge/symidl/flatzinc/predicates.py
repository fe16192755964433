"""What each FlatZinc constraint means.

A signature has a letter for each argument: `i` an integer term, `b` a formula, `k` an integer
constant and `s` a constant set. A capital is an array of those.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, reduce
from itertools import count, pairwise
from operator import eq, le, lt, ne
from typing import Any, NamedTuple

from symidl.constraints import And, Cumulative, Distinct, Element, If, Implies, Max, Min, Or, Sum
from symidl.errors import InputError
from symidl.expr import FALSE, TRUE, BoolExpr, IntExpr, as_int
from symidl.formats.flatzinc import IntSet
from symidl.intervals import Interval, NoOverlap
from symidl.table import Table
from symidl.variables import Int, IntVar

GREATEST_EXPONENT = 64  # beyond it, a power of 2 or more is none of MiniZinc's integers
_powers = count(1)


class Predicate(NamedTuple):
    """A relation, or a function whose value is the argument at the position `result`.

    `meaning` takes the other arguments. So does `defined`, which says where there is a value.
    """

    signature: str
    meaning: Callable[..., Any]
    result: int | None = None
    defined: Callable[..., BoolExpr] | None = None

    def formula(self, *arguments: Any) -> BoolExpr:
        """The formula that the predicate holds."""
        operands = list(arguments)
        if self.result is None:
            holds: BoolExpr = self.meaning(*operands)
            return holds
        value = operands.pop(self.result)
        holds = self.meaning(*operands) == value
        return holds if self.defined is None else And(self.defined(*operands), holds)


@lru_cache
def predicate(name: str, arity: int) -> Predicate:
    """The predicate of this name, which may end in `_reif` or `_imp`."""
    if name in PREDICATES:
        found = PREDICATES[name]
        if name in _CONNECTIVES and arity == len(found.signature) - 1:
            return Predicate(found.signature[:-1], found.meaning)
        return found
    stem, _, suffix = name.rpartition("_")
    if stem not in PREDICATES or suffix not in ("reif", "imp"):
        raise InputError("symidl has no such constraint: compile with `minizinc --solver symidl`")
    base = predicate(stem, arity - 1)
    if suffix == "reif":
        return Predicate(base.signature + "b", base.formula, len(base.signature))
    return Predicate(base.signature + "b", lambda *a: Implies(a[-1], base.formula(*a[:-1])))


def member(term: IntExpr, values: IntSet) -> BoolExpr:
    """The term is in the set."""
    if all(low == high for low, high in values.ranges):
        return Or(term == value for value, _ in values.ranges)
    low, high = values.bounds
    ends = [term >= low] if low is not None else []
    ends += [term <= high] if high is not None else []
    return And(ends, gaps(term, values))


def gaps(term: IntExpr, values: IntSet) -> list[BoolExpr]:
    """The term is not between two ranges of the set."""
    return [
        term != below + 1 if above == below + 2 else Or(term <= below, term >= above)
        for (_, below), (above, _) in pairwise(values.ranges)
    ]


def linear(weights: list[int], terms: list[Any]) -> IntExpr:
    """The weighted sum. A difference, which is by far the commonest, takes one node."""
    if len(terms) == 2 and weights in ([1, -1], [-1, 1]):
        difference: IntExpr = terms[0] - terms[1] if weights[0] == 1 else terms[1] - terms[0]
        return difference
    return Sum(term if weight == 1 else weight * term for weight, term in _rows(weights, terms))


def _rows(*columns: list[Any]) -> list[tuple[Any, ...]]:
    if len(set(map(len, columns))) > 1:
        raise InputError("its arrays must have the same length")
    return list(zip(*columns, strict=True))


def _comparing(compare: Callable[[Any, Any], Any], signature: str) -> Predicate:
    return Predicate(signature, lambda weights, terms, to: compare(linear(weights, terms), to))


def _truncating(op: str) -> Predicate:
    """FlatZinc rounds towards zero. Euclid's division does too, unless the dividend is negative."""

    def meaning(dividend: IntExpr, divisor: IntExpr) -> IntExpr:
        plain, mirrored = (IntExpr(op, (a, divisor), ("euclid",)) for a in (dividend, -dividend))
        return If(dividend >= 0, plain, -mirrored)

    return Predicate("iii", meaning, 2, lambda _, divisor: divisor != 0)


def _power(base: IntExpr, exponent: IntExpr) -> IntExpr:
    """A negative exponent gives 1 div base ** -exponent.

    A power that is not worked out may be any number that is large enough: see `is_worked_out`.
    """
    otherwise = If(base == -1, 1 - 2 * (exponent % 2), If(base == 1, 1, 0))
    greatest = _greatest(exponent)
    if greatest is None or greatest > GREATEST_EXPONENT:
        greatest = GREATEST_EXPONENT
        spare, least = Int(f"power {next(_powers)}"), 2 ** (greatest + 1)
        large = If(spare >= 0, spare + least, spare + 1 - least)
        otherwise = If(is_worked_out(base, exponent), otherwise, large)
    if exponent.op == "const":
        return base**exponent.data if 0 <= exponent.data <= greatest else otherwise
    top = max(0, greatest)
    powers = Element([base**times for times in range(top + 1)], exponent)
    return If(And(exponent >= 0, exponent <= top), powers, otherwise)


def is_worked_out(base: IntExpr, exponent: IntExpr) -> BoolExpr:
    """The formula that a power has its true value, which is TRUE itself if it always has."""
    greatest = _greatest(exponent)
    if greatest is not None and greatest <= GREATEST_EXPONENT:
        return TRUE
    return Or(exponent <= GREATEST_EXPONENT, And(base >= -1, base <= 1))


def _greatest(term: IntExpr) -> int | None:
    if isinstance(term, IntVar):
        return term.upper
    return term.data if term.op == "const" else None


def _has_power(base: IntExpr, exponent: IntExpr) -> BoolExpr:
    return Or(base != 0, exponent >= 0)


def _int_element(index: IntExpr, values: list[IntExpr]) -> IntExpr:
    return Element(values, index - 1) if values else as_int(0)


def _bool_element(index: IntExpr, values: list[BoolExpr]) -> BoolExpr:
    return Or(And(index == position, value) for position, value in enumerate(values, 1))


def _in_range(index: IntExpr, values: list[Any]) -> BoolExpr:
    return And(index >= 1, index <= len(values))


def _table(cells: list[IntExpr], flat: list[int]) -> BoolExpr:
    width = len(cells)
    if not width or len(flat) % width:
        raise InputError("the table must have a whole number of rows, and at least one column")
    rows = [flat[start : start + width] for start in range(0, len(flat), width)]
    return Table(rows).contains(*cells) if rows else FALSE


def _size(term: IntExpr) -> IntExpr:
    """A negative constant, which the Python API takes for a slip, as a term like any other."""
    return Sum(term) if term.op == "const" and term.data < 0 else term


def _intervals(*columns: list[Any]) -> list[Interval]:
    return [Interval(start, _size(length), present) for start, length, present in _rows(*columns)]


def _cumulative(
    starts: list[IntExpr],
    durations: list[IntExpr],
    presences: list[BoolExpr],
    demands: list[IntExpr],
    capacity: IntExpr,
) -> BoolExpr:
    tasks = _intervals(starts, durations, presences)
    return Cumulative(tasks, map(_size, demands), _size(capacity))


PREDICATES = {
    "int_eq": Predicate("ii", eq),
    "int_ne": Predicate("ii", ne),
    "int_le": Predicate("ii", le),
    "int_lt": Predicate("ii", lt),
    "int_lin_eq": _comparing(eq, "KIi"),
    "int_lin_ne": _comparing(ne, "KIi"),
    "int_lin_le": _comparing(le, "KIi"),
    "int_plus": Predicate("iii", Sum, 2),
    "int_times": Predicate("iii", lambda a, b: a * b, 2),
    "int_div": _truncating("div"),
    "int_mod": _truncating("mod"),
    "int_pow": Predicate("iii", _power, 2, _has_power),
    "int_pow_fixed": Predicate("iii", _power, 2, _has_power),
    "int_abs": Predicate("ii", abs, 1),
    "int_min": Predicate("iii", Min, 2),
    "int_max": Predicate("iii", Max, 2),
    "array_int_minimum": Predicate("iI", Min, 0),
    "array_int_maximum": Predicate("iI", Max, 0),
    "array_int_element": Predicate("iIi", _int_element, 2, _in_range),
    "array_var_int_element": Predicate("iIi", _int_element, 2, _in_range),
    "set_in": Predicate("is", member),
    "bool2int": Predicate("bi", lambda a: If(a, 1, 0), 1),
    "bool_eq": Predicate("bb", eq),
    "bool_le": Predicate("bb", Implies),
    "bool_lt": Predicate("bb", lambda a, b: ~a & b),
    "bool_not": Predicate("bb", lambda a: ~a, 1),
    "bool_and": Predicate("bbb", And, 2),
    "bool_or": Predicate("bbb", Or, 2),
    "bool_xor": Predicate("bbb", ne, 2),
    "bool_clause": Predicate("BB", lambda true, false: Or(true, [~each for each in false])),
    "bool_lin_eq": _comparing(eq, "KBi"),
    "bool_lin_le": _comparing(le, "KBi"),
    "array_bool_and": Predicate("Bb", And, 1),
    "array_bool_or": Predicate("Bb", Or, 1),
    "array_bool_xor": Predicate("B", lambda formulas: reduce(ne, formulas, FALSE)),
    "array_bool_element": Predicate("iBb", _bool_element, 2, _in_range),
    "array_var_bool_element": Predicate("iBb", _bool_element, 2, _in_range),
    # Declared in library/redefinitions.mzn
    "symidl_distinct": Predicate("I", Distinct),
    "symidl_table": Predicate("IK", _table),
    "symidl_no_overlap": Predicate("IIB", lambda *columns: NoOverlap(_intervals(*columns))),
    "symidl_cumulative": Predicate("IIBIi", _cumulative),
}
# Without their result, as in bool_xor(a, b) and bool_or_imp(a, b, r), these are relations.
_CONNECTIVES = ("bool_and", "bool_or", "bool_xor", "array_bool_and", "array_bool_or")
