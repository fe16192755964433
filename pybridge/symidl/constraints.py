"""Connectives, functions and global constraints, under Z3's names where it has them.

The functions that take any number of operands also take them in lists, generators or arrays.
"""

from __future__ import annotations

from symidl.errors import InputError
from symidl.expr import (
    BoolExpr,
    Expr,
    IntExpr,
    as_bool,
    as_formulas,
    as_int,
    as_integer,
    as_summand,
    cumulative,
    flatten,
    is_formula,
)
from symidl.functions import SortedExpr, as_sort
from symidl.intervals import Interval, as_intervals
from symidl.nodes import listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, SupportsIndex, overload

    from symidl.expr import BoolLike, Formulas, IntLike, Summand

_DISTINCT_ENCODINGS = ("auto", "naive", "bounds", "matching")
_CARDINALITY_ENCODINGS = ("auto", "pairwise", "totalizer", "sequential")


def And(*formulas: Formulas) -> BoolExpr:
    """All hold. True if there are none."""
    return BoolExpr("and", as_formulas(formulas))


def Or(*formulas: Formulas) -> BoolExpr:
    """At least one holds. False if there are none."""
    return BoolExpr("or", as_formulas(formulas))


def Not(formula: BoolLike) -> BoolExpr:
    """The formula does not hold."""
    return ~as_bool(formula)


def Implies(condition: BoolLike, consequence: BoolLike) -> BoolExpr:
    """If the condition holds, so does the consequence."""
    return BoolExpr("implies", (as_bool(condition), as_bool(consequence)))


def Xor(left: BoolLike, right: BoolLike) -> BoolExpr:
    """Exactly one of the two holds."""
    return as_bool(left) ^ right


def Iff(left: BoolLike, right: BoolLike) -> BoolExpr:
    """Both hold or neither does."""
    return as_bool(left) == right


if TYPE_CHECKING:

    @overload
    def If(condition: BoolLike, then: BoolLike, otherwise: BoolLike) -> BoolExpr: ...  # type: ignore[overload-overlap]
    @overload
    def If(condition: BoolLike, then: SortedExpr, otherwise: SortedExpr) -> SortedExpr: ...
    @overload
    def If(condition: BoolLike, then: IntLike, otherwise: IntLike) -> IntExpr: ...


def If(condition: BoolLike, then: object, otherwise: object) -> Expr:
    """A choice between two formulas, or between two terms of one sort."""
    if isinstance(then, SortedExpr):
        return type(then)("ite", (as_bool(condition), then, as_sort(type(then), otherwise)))
    if is_formula(then) and is_formula(otherwise):
        return BoolExpr("ite", (as_bool(condition), as_bool(then), as_bool(otherwise)))
    return IntExpr("ite", (as_bool(condition), as_int(then), as_int(otherwise)))


def Sum(*terms: Summand | Iterable[Summand]) -> IntExpr:
    """The sum of the terms, 0 if there are none. A formula counts as 1 if true and 0 if false."""
    return IntExpr("sum", tuple(map(as_summand, flatten(terms))))


def Min(*terms: Summand | Iterable[Summand]) -> IntExpr:
    """The least of one or more terms."""
    return IntExpr("min", _some_terms("Min", terms))


def Max(*terms: Summand | Iterable[Summand]) -> IntExpr:
    """The greatest of one or more terms."""
    return IntExpr("max", _some_terms("Max", terms))


def Element(values: Iterable[Summand], index: Summand) -> IntExpr:
    """`values[index]`, counting from 0. It is undefined out of range, negative indices included."""
    if isinstance(values, Expr) or not hasattr(values, "__iter__"):
        raise TypeError("the values come first, as in Element([5, 3, 8], index)")
    terms = tuple(map(as_summand, listed(values)))
    if not terms:
        raise InputError("Element needs at least one value")
    return IntExpr("element", (*terms, as_summand(index)))


def Distinct(*terms: Summand | Iterable[Summand], encoding: str = "auto") -> BoolExpr:
    """No two of the terms are equal.

    The encoding "auto" chooses by the bounds, "naive" gives the pairwise disequalities alone,
    and "bounds" and "matching" name a propagator.
    """
    _check_encoding(encoding, _DISTINCT_ENCODINGS)
    given = flatten(terms)
    if given and isinstance(given[0], SortedExpr):
        return BoolExpr("different", tuple(as_sort(type(given[0]), term) for term in given))
    return BoolExpr("distinct", tuple(map(as_summand, given)), (encoding,))


def AtMost(*formulas_then_count: Formulas | SupportsIndex, encoding: str = "auto") -> BoolExpr:
    """At most so many of the formulas hold: `AtMost(p, q, r, 2)` or `AtMost([p, q, r], 2)`.

    The encoding is "auto", "pairwise", "totalizer" or "sequential".
    """
    return _cardinality("at_most", formulas_then_count, encoding)


def AtLeast(*formulas_then_count: Formulas | SupportsIndex, encoding: str = "auto") -> BoolExpr:
    """At least so many of the formulas hold. The arguments are those of `AtMost`."""
    return _cardinality("at_least", formulas_then_count, encoding)


def Exactly(*formulas_then_count: Formulas | SupportsIndex, encoding: str = "auto") -> BoolExpr:
    """Exactly so many of the formulas hold. The arguments are those of `AtMost`."""
    return _cardinality("exactly", formulas_then_count, encoding)


if TYPE_CHECKING:

    @overload
    def Cumulative(
        starts: Iterable[IntLike],
        durations: Iterable[Summand],
        demands: Iterable[Summand],
        capacity: Summand,
    ) -> BoolExpr: ...
    @overload
    def Cumulative(
        intervals: Iterable[Interval], /, demands: Iterable[Summand], capacity: Summand
    ) -> BoolExpr: ...


def Cumulative(*arguments: Any, **named: Any) -> BoolExpr:
    """At no time do the running tasks demand more than the capacity, which is at least 0.

    Write `Cumulative(starts, durations, demands, capacity)` or `Cumulative(intervals, demands,
    capacity)`. A task runs from its start up to but not including start + duration. It takes
    nothing if it is absent, or if its duration or its demand is 0 or less.
    """
    has_intervals = len(arguments) + len(named) < 4 and not {"starts", "durations"} & set(named)
    return (_of_intervals if has_intervals else _of_starts)(*arguments, **named)


def _of_intervals(
    intervals: Iterable[Interval], demands: Iterable[Summand], capacity: Summand
) -> BoolExpr:
    tasks = as_intervals(intervals)
    starts, durations = [task.start for task in tasks], [task.duration for task in tasks]
    return _cumulative(starts, durations, demands, capacity, [task.present for task in tasks])


def _of_starts(
    starts: Iterable[IntLike],
    durations: Iterable[Summand],
    demands: Iterable[Summand],
    capacity: Summand,
) -> BoolExpr:
    times, lengths = list(map(as_int, listed(starts))), list(map(as_summand, listed(durations)))
    return _cumulative(times, lengths, demands, capacity, None)


def _cumulative(
    times: list[IntExpr],
    lengths: list[IntExpr],
    demands: Iterable[Summand],
    capacity: Summand,
    presences: list[BoolExpr] | None,
) -> BoolExpr:
    heights, limit = list(map(as_summand, listed(demands))), as_summand(capacity)
    if not len(times) == len(lengths) == len(heights):
        raise InputError(
            "Cumulative needs one duration and one demand for each start, and got "
            f"{len(times)} starts, {len(lengths)} durations and {len(heights)} demands"
        )
    if any(term.op == "const" and term.data < 0 for term in (*lengths, *heights, limit)):
        raise InputError("Cumulative's durations, demands and capacity cannot be negative")
    return cumulative(times, lengths, heights, limit, presences)


def _some_terms(name: str, arguments: Iterable[object]) -> tuple[IntExpr, ...]:
    terms = tuple(map(as_summand, flatten(arguments)))
    if not terms:
        raise InputError(f"{name} needs at least one term")
    return terms


def _cardinality(op: str, arguments: tuple[object, ...], encoding: str) -> BoolExpr:
    _check_encoding(encoding, _CARDINALITY_ENCODINGS)
    if not arguments or is_formula(arguments[-1]) or hasattr(arguments[-1], "__iter__"):
        raise TypeError("the count comes last, as in AtMost([p, q, r], 2)")
    return BoolExpr(op, as_formulas(arguments[:-1]), (as_integer(arguments[-1]), encoding))


def _check_encoding(encoding: str, choices: tuple[str, ...]) -> None:
    if encoding not in choices:
        raise InputError(f"unknown encoding {encoding!r}: choose from {', '.join(choices)}")
