"""The names that a failed command was meant to introduce.

The rest of the script means by such a name something that symidl never learnt. If a built-in or an
earlier declaration stood in for it, the answer would be about another problem. So the name is
withheld: each use of it is an error. A failed command may be malformed in any way, so its names are
found from the tokens alone, and in doubt there are too many.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from symidl.smtlib.command import Command, canonical
from symidl.smtlib.symbols import Symbols


def withhold_names(command: Command, symbols: Symbols) -> None:
    """Withhold all that a command declares, defines or names."""
    functions, sorts = term_names(command), []
    for head, *rest in _declarations(command.tokens):
        first = _symbols(rest[:1])
        if "datatype" in head:
            # Before version 2.6 the sorts headed the second list, and constructors could be bare.
            sorts += first or _symbols(_heads(rest, lists=2))
            functions += _symbols(rest)
        elif "sort" in head:
            sorts += first
        else:
            functions += first or _symbols(_heads(rest, lists=1))
    for name in dict.fromkeys(functions):
        symbols.withhold(name)
    for name in sorts:
        symbols.withhold_sort(name)


def term_names(command: Command) -> list[str]:
    """Return the names in a command's :named attributes."""
    return _symbols(name for keyword, name in pairwise(command.tokens) if keyword == ":named")


def _declarations(tokens: list[str]) -> Iterator[list[str]]:
    """Yield the command if it declares, though misspelt, and any declarations that it swallowed."""
    starts = [
        at
        for at, token in enumerate(tokens)
        if token.startswith(("dec", "def") if at < 2 else ("declare-", "define-"))
    ]
    return (tokens[start:end] for start, end in pairwise([*starts, len(tokens)]))


def _heads(tokens: list[str], lists: int) -> Iterator[str]:
    """Yield `f` and `g` from `((f ...) (g ...))`, for the first so many lists."""
    depth = 0
    for token, following in pairwise(tokens):
        depth += (token == "(") - (token == ")")
        lists -= token == ")" and depth == 0
        if token == "(" and depth == 2 and lists > 0:
            yield following


def _symbols(tokens: Iterable[str]) -> list[str]:
    return [name for name in map(canonical, tokens) if name is not None]
