"""Check the pieces and the box that a user gives."""

from __future__ import annotations

import operator
from collections.abc import Iterable

from symidl.errors import InputError
from symidl.nodes import limit, listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsIndex

    Pieces = SupportsIndex | Iterable[Iterable[SupportsIndex]]

Size = tuple[int, int]


def positive(value: object, what: str) -> int:
    """Return a size as a plain int."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    number = operator.index(value)
    if number < 1:
        raise InputError(f"{what} must be at least 1, not {number}")
    return number


def sizes_of(pieces: Pieces) -> list[Size]:
    """Return the width and height of each piece. A number n means the squares 1..n."""
    if isinstance(pieces, str | bytes) or not isinstance(pieces, Iterable):
        count = within_limit(positive(pieces, "the number of squares"))
        return [(side, side) for side in range(1, count + 1)]
    given = listed(pieces, most="pieces")
    within_limit(len(given))
    return [_size(piece, number) for number, piece in enumerate(given, 1)]


def within_limit(count: int) -> int:
    """Return a number of pieces, unless it is too large."""
    if count > limit("pieces"):
        raise InputError(f"there are more pieces than the limit of {limit('pieces'):,}")
    return count


def _size(piece: object, number: int) -> Size:
    sides = listed(piece) if isinstance(piece, Iterable) else []
    if len(sides) != 2:
        raise TypeError(f"piece {number} must be a pair (width, height), not {piece!r}")
    return (
        positive(sides[0], f"the width of piece {number}"),
        positive(sides[1], f"the height of piece {number}"),
    )
