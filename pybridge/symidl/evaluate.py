"""The meaning of expressions, straight from their definitions.

This checks every model, so it shares no code or encoding with the solver.

A term is undefined, and has the value None, if it divides by zero, indexes out of range, or has an
undefined operand other than the branch that a choice does not take. A comparison or a global
constraint with an undefined operand is false.

An axiom cannot be evaluated everywhere. It is tried at and beside the points of its functions.
"""

from __future__ import annotations

import operator
from itertools import islice, product

from symidl.expr import BoolExpr
from symidl.nodes import postorder, product_within_limit, task_columns
from symidl.table_values import TableValue, some_row_satisfies

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Container, Iterable, Sequence
    from typing import Any

    from symidl.expr import Expr

_OPERATORS: dict[str, Callable[..., int | None]] = {
    "neg": operator.neg,
    "sub": operator.sub,
    "times": product_within_limit,
    "abs": abs,
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    "element": lambda *terms: terms[terms[-1]] if 0 <= terms[-1] < len(terms) - 1 else None,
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
    "sum": lambda *terms: sum(terms),
    "and": lambda *formulas: all(formulas),
    "or": lambda *formulas: any(formulas),
    "distinct": lambda *terms: len(set(terms)) == len(terms),
    "different": lambda *terms: len(set(terms)) == len(terms),
    "same": operator.eq,
    "apply": lambda function, *arguments: function(*arguments),
    "cumulative": lambda *operands: _within_capacity(task_columns(operands), operands[-1]),
}
_MOST_SAMPLES = 2_000
_COUNTS = {"at_most": operator.le, "at_least": operator.ge, "exactly": operator.eq}


def evaluate(
    nodes: Iterable[Expr], values: dict[Expr, Any], witnessed: Container[Expr] = ()
) -> None:
    """Add to `values`, which holds the variables, the value of each node. Children come first.

    An `exists` among `witnessed` counts as false unless the values of its witnesses show it true.
    """
    value_of = values.__getitem__
    for node in nodes:
        op, operands = node.op, [*map(value_of, node.args)]
        if op in ("const", "true", "false"):
            values[node] = node.data
        elif op == "bound":
            values[node] = 0
        elif op == "forall":
            values[node] = _holds_at_samples(node, values)
        elif op == "ite":
            values[node] = operands[1] if operands[0] else operands[2]
        elif op == "rows":
            values[node] = TableValue(node.data, operands)
        elif None in operands:
            values[node] = False if isinstance(node, BoolExpr) else None
        elif op in _OPERATORS:
            values[node] = _OPERATORS[op](*operands)
        elif op in _COUNTS:
            values[node] = _COUNTS[op](sum(operands), node.data[0])
        elif op in ("div", "mod"):
            values[node] = _divide(op, operands[0], operands[1], *node.data)
        elif op == "no_overlap":
            values[node] = _are_apart(task_columns(operands, 3), *node.data)
        elif op == "member":
            values[node] = operands[-1].has(operands[:-1])
        elif op == "witness":
            values.setdefault(node, 0)
        elif op == "exists":
            is_shown = operands[-1] and operands[-2].has(operands[:-2])
            values[node] = is_shown or (
                node not in witnessed and some_row_satisfies(node, values, evaluate)
            )


def implied(asserted: Iterable[Expr], values: dict[Expr, Any]) -> set[Expr]:
    """The formulas that hold if the asserted ones do, where `values` is from `evaluate`.

    Samples can only refute an axiom, so this is the one way to know that it is true.
    """
    known: set[Expr] = set()
    pending = list(asserted)
    while pending:
        node = pending.pop()
        if node in known:
            continue
        known.add(node)
        op, args = node.op, node.args
        if op == "and":
            pending += args
        elif op == "or" and len(unrefuted := [arg for arg in args if values[arg]]) == 1:
            pending += unrefuted
        elif op == "implies" and values[args[0]]:
            pending.append(args[1])
    return known


def _holds_at_samples(axiom: Expr, values: dict[Expr, Any]) -> bool:
    *variables, body = axiom.args
    nodes = postorder([body], set(variables))
    tables = (values[node].table for node in nodes if node.op == "function")
    arguments = {0, *(number for table in tables for point in table for number in point)}
    numbers = sorted({number + step for number in arguments for step in (-1, 0, 1)})
    width = len(variables)
    windows = (numbers[start : start + 2] for start in range(len(numbers)))
    near = dict.fromkeys(
        islice((at for each in windows for at in product(each, repeat=width)), _MOST_SAMPLES)
    )
    local = {node: values[node] for node in nodes}
    inner = [node for node in nodes if node.args]
    for point in near | dict.fromkeys(islice(product(numbers, repeat=width), _MOST_SAMPLES)):
        local.update(zip(variables, point, strict=True))
        evaluate(inner, local)
        if not local[body]:
            return False
    return True


def _divide(op: str, dividend: int, divisor: int, rounding: str) -> int | None:
    if divisor == 0:
        return None
    remainder = dividend % (abs(divisor) if rounding == "euclid" else divisor)
    return remainder if op == "mod" else (dividend - remainder) // divisor


def _within_capacity(columns: list[Sequence[int]], capacity: int) -> bool:
    changes = []
    for start, duration, demand, present in zip(*columns, strict=True):
        if present and duration > 0 and demand > 0:
            changes += [(start, demand), (start + duration, -demand)]
    load = 0
    for _, change in sorted(changes):  # at equal times, tasks end before others start
        load += change
        if load > capacity:
            return False
    return capacity >= 0


def _are_apart(columns: list[Sequence[int]], setup: Sequence[Sequence[int]] | None) -> bool:
    tasks = enumerate(zip(*columns, strict=True))
    spans = sorted((start, start + span, i) for i, (start, span, present) in tasks if present)
    neighbours: list[tuple[int, int, int]] = []  # since, and with, the last of positive duration
    for start, end, j in spans:
        if end < start or (neighbours and neighbours[-1][1] > start):
            return False
        if setup is not None:
            for its_start, its_end, i in neighbours:
                if its_end + setup[i][j] > start and end + setup[j][i] > its_start:
                    return False
        if end > start:
            neighbours.clear()
        neighbours.append((start, end, j))
    return True
