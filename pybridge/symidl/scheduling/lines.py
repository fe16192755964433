"""The lines of a benchmark file, each with its place for messages."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from symidl.errors import InputError
from symidl.formats.spreadsheet import whole_number


class Line(NamedTuple):
    """`place` is FILE:LINE. It `may_be_cut` if the file ends in its last word."""

    place: str
    words: list[str]
    may_be_cut: bool = False

    def error(self, message: str) -> InputError:
        cut = ". The file ends within this line: was it cut short?" * self.may_be_cut
        return InputError(f"{self.place}: {message}{cut}")

    def numbers(self, first: int = 0, last: int | None = None) -> list[int]:
        """A slice of the words, which must be whole numbers from 0 up."""
        numbers = []
        for word in self.words[first:last]:
            number = int(word) if word.isdecimal() and len(word) < 99 else whole_number(word)
            if number is None or number < 0:
                raise self.error(f"expected whole numbers from 0 up, but found {word[:40]!r}")
            numbers.append(number)
        return numbers


def lines_of(text: str, name: str) -> list[Line]:
    """The lines that have something besides a comment."""
    texts = text.split("\n")
    split = (line.partition("#")[0].split() for line in texts)
    lines = [Line(f"{name}:{number}", words) for number, words in enumerate(split, 1) if words]
    if text[-1:].strip() and "#" not in texts[-1]:
        lines[-1] = lines[-1]._replace(may_be_cut=True)
    return lines


def without_titles(lines: list[Line]) -> list[Line]:
    """From the first line that is mostly numbers, and without the OR-Library's rules of + signs."""
    for index, line in enumerate(lines):
        is_number = [word[0].isdecimal() for word in line.words]
        if is_number[0] and 2 * sum(is_number) > len(is_number):
            return [line for line in lines[index:] if not line.words[0].startswith("++")]
    return []


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a place in the file before what a plan refuses."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
