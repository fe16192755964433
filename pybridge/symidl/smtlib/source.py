"""SMT-LIB's lexical level (section 3.1 of the 2.6 standard): text in, tokens out.

A token is its own text, and a place in the script is the number of a token. Lines and
columns are worked out only when an error needs them, by scanning one piece of the text
again, so the common case costs one call of the regular-expression engine a piece.
"""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator

_PIECE_CHARACTERS = 2**16
_SHOWN_CHARACTERS = 120

# Every character but white space is in some token. The closing quote is optional, so
# that a token which the text cuts short is matched once and not at each of its characters.
_TOKEN = re.compile(r"""[()]|[^\s()|";]+|\|[^|]*\|?|"[^"]*(?:""[^"]*)*"?|;[^\n]*""")
_DELIMITER = re.compile(r"""[\s()|";]""")


class ScriptError(Exception):
    """A fault of the script, at the token numbered `place`."""

    def __init__(self, place: int, message: str) -> None:
        super().__init__(message)
        self.place = place


class UnsupportedError(ScriptError):
    """Legal SMT-LIB that lies outside what symidl decides."""


class RepeatError(ScriptError):
    """A declaration that was made before, so that its name means what the script expects."""


class Source:
    """The text read so far, which can locate and quote any of its tokens."""

    def __init__(self) -> None:
        self._pieces: list[tuple[str, int, int]] = []  # text, first line, first column
        self._first_places: list[int] = []
        self._offsets: dict[int, array[int]] = {}
        self._count = 0
        self._line = self._column = 1

    def scan(self, texts: Iterable[str]) -> Iterator[list[str]]:
        """Yield the tokens of each piece of text as it arrives, without the comments."""
        held: list[str] = []  # The start of a token that the next piece may continue.
        for piece in _pieces(texts):
            if held and not _may_end(held, piece):
                held.append(piece)
                continue
            text = "".join(held) + piece
            tokens = _TOKEN.findall(text)
            held = [tokens.pop()] if tokens and _is_cut(tokens[-1], text) else []
            yield self._keep(text.removesuffix("".join(held)), tokens)
        yield self._keep("".join(held), ["".join(held)] if held else [])

    def locate(self, place: int) -> tuple[int, int]:
        """Return a token's line and column, both counted from 1."""
        number = bisect_right(self._first_places, place) - 1
        text, line, column = self._pieces[number]
        offset = self._token_offsets(number)[place - self._first_places[number]]
        return _advance(line, column, text, offset)

    def quote(self, place: int, *, whole: bool = False) -> str:
        """Return the expression that starts at a token, on one line and cut short if long."""
        parts: list[str] = []
        depth = length = 0
        for token in self._tokens_from(place):
            if parts and token != ")" and parts[-1] != "(":
                parts.append(" ")
                length += 1
            parts.append(token)
            length += len(token)
            depth += (token == "(") - (token == ")")
            if not whole and length > _SHOWN_CHARACTERS:
                return "".join(parts)[:_SHOWN_CHARACTERS] + " ..."
            if depth <= 0:
                break
        return "".join(parts)

    def _keep(self, text: str, tokens: list[str]) -> list[str]:
        if ";" in text:
            tokens = [token for token in tokens if token[0] != ";"]
        if tokens:
            self._pieces.append((text, self._line, self._column))
            self._first_places.append(self._count)
            self._count += len(tokens)
        self._line, self._column = _advance(self._line, self._column, text, len(text))
        return tokens

    def _token_offsets(self, number: int) -> array[int]:
        if number not in self._offsets:
            matches = _TOKEN.finditer(self._pieces[number][0])
            self._offsets[number] = array("I", [m.start() for m in matches if m[0][0] != ";"])
        return self._offsets[number]

    def _tokens_from(self, place: int) -> Iterator[str]:
        first = bisect_right(self._first_places, place) - 1
        offset = self._token_offsets(first)[place - self._first_places[first]]
        for number in range(first, len(self._pieces)):
            for match in _TOKEN.finditer(self._pieces[number][0], offset):
                if match[0][0] != ";":
                    yield match[0]
            offset = 0


def is_unclosed(token: str) -> bool:
    """Tell whether a token is a string or a quoted symbol that lacks its closing mark."""
    return token[0] in '|"' and token.count(token[0]) % 2 == 1


def _pieces(texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        for start in range(0, len(text), _PIECE_CHARACTERS):
            yield text[start : start + _PIECE_CHARACTERS]


def _is_cut(token: str, text: str) -> bool:
    """Tell whether more text could lengthen `token`, the last one of `text`."""
    return token not in "()" and text.endswith(token)


def _may_end(held: list[str], piece: str) -> bool:
    """Tell whether a held token may end by the end of `piece`, without scanning it again."""
    first = held[0]
    if first[0] == ";":
        return "\n" in piece
    if not is_unclosed(first):
        return first[0] in '|"' or _DELIMITER.search(piece) is not None
    return first[0] in (piece.replace('""', "") if first[0] == '"' else piece)


def _advance(line: int, column: int, text: str, offset: int) -> tuple[int, int]:
    """Return the line and column of `text[offset]`, given those of `text[0]`."""
    breaks = text.count("\n", 0, offset)
    if breaks == 0:
        return line, column + offset
    return line + breaks, offset - text.rindex("\n", 0, offset)
