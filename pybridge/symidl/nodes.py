"""The shape and size of an expression: a graph of nodes, which is walked without recursion."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from itertools import islice

from symidl.errors import RefusedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container, Iterable, Sequence
    from typing import Any, Protocol, Self, TypeVar

    class Node(Protocol):
        """What the code below expr.py may know of an expression."""

        op: str
        data: Any

        @property
        def args(self) -> tuple[Self, ...]: ...

    N = TypeVar("N", bound=Node)
    T = TypeVar("T")


@cache
def limit(name: str) -> int:
    """A limit on the size of numbers or models, from prolog/symidl/support/limits.pl."""
    from symidl import runtime

    table = f"{runtime.installation.PROLOG_ROOT}/symidl/support/limits.pl"
    with open(table, encoding="utf-8") as file:
        return int(file.read().partition(f"\nlimit({name},")[2].partition(")")[0])


def product_within_limit(left: int, right: int) -> int:
    """The product of two numbers, or a RefusedError. Nested squarings would fill the memory."""
    bits = left.bit_length() + right.bit_length() - 2
    if bits > 64 and bits * 0.30102999 > limit("digits"):
        raise RefusedError(f"a product passes the limit of {limit('digits'):,} digits", "too_large")
    return left * right


def listed(values: Any, ordered: bool = True, most: str = "terms") -> Sequence[Any]:
    """The items of a user's collection or generator. Every list of operands comes through here.

    A mapping is refused, since it would give its keys, and so is a set if the items are `ordered`.
    `most` names the limit on the length of a range or a generator.
    """
    if type(values) in (list, tuple):
        items: Sequence[Any] = values
        return items
    kind = type(values).__name__
    if isinstance(values, Mapping):
        raise TypeError(
            f"expected a list, got a {kind}, which would give its keys: "
            "pass its .values(), or its .keys() if you mean those"
        )
    if hasattr(values, "columns") and getattr(values, "ndim", 0) == 2:
        raise TypeError(
            f"expected a list, got a {kind}, which would give the names of its columns: "
            "pass one column, or its .to_numpy()"
        )
    if ordered and isinstance(values, (set, frozenset)):
        raise TypeError(f"the order matters here, and a {kind} has none: pass a list")
    if hasattr(values, "__len__") and not isinstance(values, range):
        return list(values)
    count = limit(most)
    too_long = isinstance(values, range) and bool(values[count:])
    items = [] if too_long else list(islice(values, count + 1))
    if too_long or len(items) > count:
        what = most.replace("_", " ")
        raise RefusedError(f"there are more {what} than the limit of {count:,}", "too_large")
    return items


def postorder(roots: Iterable[N], known: Container[N] = ()) -> list[N]:
    """Each node under the roots once, children first, without entering the `known` ones."""
    done: dict[N, None] = {}
    path: list[N] = []
    siblings = [iter(roots)]
    while siblings:
        for node in siblings[-1]:
            if node in done or node in known:
                continue
            if node.args:
                path.append(node)
                siblings.append(iter(node.args))
                break
            done[node] = None
        else:
            siblings.pop()
            if path:
                done[path.pop()] = None
    return list(done)


def task_columns(operands: Sequence[T], width: int = 4) -> list[Sequence[T]]:
    """The starts, durations, demands and presences of a cumulative node, whose capacity is last.

    A no_overlap node has the width 3: starts, durations and presences.
    """
    count = len(operands) // width
    return [operands[column * count : (column + 1) * count] for column in range(width)]
