"""The meaning of expressions, straight from their definitions.

This checks every model, so it shares no code or encoding with the solver.
"""

from __future__ import annotations

import operator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from symidl.expr import Expr

_OPERATORS: dict[str, Callable[..., int]] = {
    "neg": operator.neg,
    "sub": operator.sub,
    "times": operator.mul,
    "le": operator.le,
    "lt": operator.lt,
    "ge": operator.ge,
    "gt": operator.gt,
    "eq": operator.eq,
    "ne": operator.ne,
    "not": operator.not_,
    "xor": operator.ne,
    "iff": operator.eq,
    "implies": lambda condition, consequence: consequence or not condition,
    "ite": lambda condition, then, otherwise: then if condition else otherwise,
    "sum": lambda *terms: sum(terms),
    "and": lambda *formulas: all(formulas),
    "or": lambda *formulas: any(formulas),
    "distinct": lambda *terms: len(set(terms)) == len(terms),
}
_COUNTS = {"at_most": operator.le, "at_least": operator.ge, "exactly": operator.eq}


def evaluate(nodes: Iterable[Expr], values: dict[Expr, int]) -> None:
    """Add to `values`, which holds the variables, the value of each node. Children come first."""
    value_of = values.__getitem__
    for node in nodes:
        op = node.op
        if op in _OPERATORS:
            values[node] = _OPERATORS[op](*map(value_of, node.args))
        elif op in ("const", "true", "false"):
            values[node] = node.data
        elif op in _COUNTS:
            values[node] = _COUNTS[op](sum(map(value_of, node.args)), node.data[0])
        elif op == "cumulative":
            values[node] = _within_capacity(map(value_of, node.args), *node.data)


def _within_capacity(
    starts: Iterable[int], durations: list[int], demands: list[int], capacity: int
) -> bool:
    changes = []
    for start, duration, demand in zip(starts, durations, demands, strict=True):
        changes += [(start, demand), (start + duration, -demand)]
    load = 0
    for _, change in sorted(changes):  # at equal times, tasks end before others start
        load += change
        if load > capacity:
            return False
    return True
