"""Intervals of time, and the constraint that keeps them apart."""

from __future__ import annotations

from symidl.errors import InputError
from symidl.expr import BoolExpr, IntExpr, as_bool, as_int, as_integer, as_summand, describe
from symidl.nodes import listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import SupportsIndex

    from symidl.expr import BoolLike, IntLike, Summand


class Interval:
    """A task that runs from `start` up to but not including `end`, if it is `present`.

    It constrains nothing by itself: NoOverlap and Cumulative take it.
    """

    __slots__ = ("duration", "present", "start")

    def __init__(self, start: IntLike, duration: Summand, present: BoolLike = True) -> None:
        self.start = as_int(start)
        self.duration = as_summand(duration)
        self.present = as_bool(present)
        if self.duration.op == "const" and self.duration.data < 0:
            raise InputError("an Interval's duration cannot be negative")

    @property
    def end(self) -> IntExpr:
        """The start plus the duration."""
        return self.start + self.duration

    def __repr__(self) -> str:
        present = "" if self.present.op == "true" else f", present={self.present}"
        return f"Interval({self.start}, {self.duration}{present})"


def NoOverlap(
    intervals: Iterable[Interval], setup: Iterable[Iterable[SupportsIndex]] | None = None
) -> BoolExpr:
    """No present interval has a negative duration, and of each two, one ends by the other's start.

    If interval j follows interval i, with no present one of positive duration between them, it
    starts at least `setup[i][j]` after i ends.
    """
    tasks = as_intervals(intervals, ordered=setup is not None)
    matrix = None if setup is None else _as_matrix(setup, len(tasks))
    columns = (getattr(task, name) for name in ("start", "duration", "present") for task in tasks)
    return BoolExpr("no_overlap", tuple(columns), (matrix,))


def as_intervals(values: object, ordered: bool = True) -> list[Interval]:
    """The intervals in a list, or a TypeError."""
    if not hasattr(values, "__iter__"):
        raise TypeError(f"expected a list of Intervals, got {describe(values)}")
    intervals = list(listed(values, ordered))
    for value in intervals:
        if not isinstance(value, Interval):
            raise TypeError(f"expected an Interval(start, duration), got {describe(value)}")
    return intervals


def _as_matrix(rows: Iterable[Iterable[SupportsIndex]], size: int) -> tuple[tuple[int, ...], ...]:
    rows = listed(rows if hasattr(rows, "__iter__") else [rows])
    if not all(hasattr(row, "__iter__") for row in rows):
        raise TypeError("setup is a list of rows, as in NoOverlap([a, b], setup=[[0, 2], [1, 0]])")
    matrix = tuple(tuple(map(as_integer, listed(row))) for row in rows)
    if any(len(line) != size for line in (matrix, *matrix)):
        raise InputError(f"setup needs {size} rows of {size} times, one for each interval")
    if any(min(row) < 0 for row in matrix):
        raise InputError("a set-up time cannot be negative")
    return matrix
