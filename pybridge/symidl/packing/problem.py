"""Check the pieces and the box that a user gives, and read lists of rectangles from text."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable
from typing import SupportsIndex, TypeAlias

from symidl.errors import InputError
from symidl.textfile import read_text

Size: TypeAlias = tuple[int, int]
Pieces: TypeAlias = SupportsIndex | Iterable[Iterable[SupportsIndex]]

MAX_PIECES = 100_000

_NUMBER = r'"?([+-]?\d{1,1000})"?'
_BETWEEN = r"(?:\s*[xX\u00d7*,;|]\s*|\s+)"
_ENTRY = f"{_NUMBER}{_BETWEEN}{_NUMBER}(?:{_BETWEEN}{_NUMBER})?"
_HEADING = r"(?i)\W*w(idth)?\W+h(eight)?(\W+(count|quantity|qty|n))?\W*"


def positive(value: object, what: str) -> int:
    """Return a size as a plain int."""
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(f"{what} must be an integer, not {value!r}")
    number = operator.index(value)
    if number < 1:
        raise InputError(f"{what} must be at least 1, not {number}")
    return number


def sizes_of(pieces: Pieces) -> list[Size]:
    """Return the width and height of each piece. A number n means the squares 1..n."""
    if isinstance(pieces, str | bytes) or not isinstance(pieces, Iterable):
        count = _within_limit(positive(pieces, "the number of squares"))
        return [(side, side) for side in range(1, count + 1)]
    return [_size(piece, _within_limit(number)) for number, piece in enumerate(pieces, 1)]


def _within_limit(count: int) -> int:
    if count > MAX_PIECES:
        raise InputError(f"there are more pieces than the limit of {MAX_PIECES:,}")
    return count


def _size(piece: object, number: int) -> Size:
    sides = list(piece) if isinstance(piece, Iterable) else []
    if len(sides) != 2:
        raise TypeError(f"piece {number} must be a pair (width, height), not {piece!r}")
    return (
        positive(sides[0], f"the width of piece {number}"),
        positive(sides[1], f"the height of piece {number}"),
    )


def parse_rectangles(text: str) -> list[Size]:
    """Read a list such as `4x3,2x5*3`, where `*3` asks for three of that size."""
    return _expanded((f"in {text!r}", entry.strip()) for entry in text.split(","))


def read_rectangles(path: str) -> list[Size]:
    """Read a file with `WIDTH HEIGHT [COUNT]` on each line. `#` starts a comment."""
    lines = [line.partition("#")[0].strip().rstrip(",; \t") for line in read_text(path).split("\n")]
    entries = [(f"{path}:{number}", line) for number, line in enumerate(lines, 1) if line]
    if entries and re.fullmatch(_HEADING, entries[0][1]):
        del entries[0]
    if not entries:
        raise InputError(f"{path}: there are no rectangles in this file")
    return _expanded(entries)


def _expanded(entries: Iterable[tuple[str, str]]) -> list[Size]:
    sizes: list[Size] = []
    for place, entry in entries:
        try:
            width, height, count = _entry(entry)
            _within_limit(len(sizes) + count)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        sizes += [(width, height)] * count
    return sizes


def _entry(entry: str) -> tuple[int, int, int]:
    match = re.fullmatch(_ENTRY, entry)
    mixes_commas = "," in entry and (";" in entry or re.search(r"\d\s+\d", entry))
    if not match or mixes_commas:  # as in 2,5;3, where the comma may be a decimal mark
        raise InputError(
            f"expected a width, a height and perhaps a count, in whole numbers: {entry[:60]!r}"
        )
    width, height, count = (int(number) for number in match.groups("1"))
    return positive(width, "a width"), positive(height, "a height"), positive(count, "a count")
