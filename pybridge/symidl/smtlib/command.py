"""Commands: a stream of tokens cut where its parentheses close, and a cursor over each part.

A command stays a flat list of tokens. No tree is built, so depth costs nothing.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from symidl.errors import InputError
from symidl.formats.export import symbol
from symidl.formats.numerals import numeral_value
from symidl.smtlib.source import ScriptError, is_unclosed

_NOT_A_SYMBOL = re.compile(r"""[()0-9:"#].*|[!_]|as|let|exists|forall|match""", re.DOTALL)


class Command:
    """The tokens of one command, read from left to right. `start` is the place of the first."""

    def __init__(self, tokens: list[str], start: int) -> None:
        self.tokens = tokens
        self.start = start
        self.position = 0

    @property
    def place(self) -> int:
        """The place of the next token."""
        return self.start + self.position

    def peek(self) -> str:
        """Return the next token without taking it."""
        return self.tokens[self.position]

    def take(self) -> str:
        """Take the next token."""
        self.position += 1
        return self.tokens[self.position - 1]

    def accept(self, token: str) -> bool:
        """Take the next token if it is this one."""
        found = self.peek() == token
        self.position += found
        return found

    def expect(self, token: str) -> None:
        """Take the next token, which must be this one."""
        if not self.accept(token):
            raise self.expected(f"'{token}'")

    def expected(self, what: str) -> ScriptError:
        """Return the error for a next token that is not `what`."""
        return ScriptError(self.place, f"expected {what}, found '{shortened(self.peek())}'")

    def items(self) -> Iterator[None]:
        """Take a parenthesised list, pausing at each element for the caller to take it."""
        self.expect("(")
        while not self.accept(")"):
            yield

    def symbol(self, what: str = "a symbol") -> str:
        """Take a symbol and return its canonical spelling."""
        name = canonical(self.peek())
        if name is None:
            raise self.expected(what)
        self.position += 1
        return name

    def keyword(self) -> str:
        """Take a keyword."""
        if not self.peek().startswith(":"):
            raise self.expected("a keyword such as :name")
        return self.take()

    def numeral(self) -> int:
        """Take a numeral."""
        if not is_numeral(self.peek()):
            raise self.expected("a numeral")
        return self.number(self.peek())

    def number(self, digits: str) -> int:
        """Take a token that has these digits, and return their value."""
        try:
            value = numeral_value(digits)
        except InputError as error:
            raise ScriptError(self.place, str(error)) from None
        self.position += 1
        return value

    def skip_value(self) -> None:
        """Pass over an attribute's value, if it has one."""
        if self.peek() == ")" or self.peek().startswith(":"):
            return
        depth = int(self.take() == "(")
        while depth:
            token = self.take()
            depth += (token == "(") - (token == ")")

    def check(self) -> None:
        """Raise an error unless the tokens are one balanced list."""
        last = len(self.tokens) - 1
        if is_unclosed(self.tokens[last]):
            kind = "string" if self.tokens[last][0] == '"' else "quoted symbol"
            raise ScriptError(self.start + last, f"this {kind} is never closed")
        if self.tokens[0] != "(":
            raise self.expected("'(' to start a command")
        if self.tokens.count("(") != self.tokens.count(")"):
            raise ScriptError(self.start, "this '(' is never closed")


def split_commands(pieces: Iterable[list[str]]) -> Iterator[Command]:
    """Yield each command as soon as it is complete. Stray tokens in a row count as one."""
    held: list[str] = []
    start = depth = 0
    for tokens in pieces:
        first = 0
        for end, token in enumerate(tokens, 1):
            if token == "(":
                depth += 1
            elif token == ")" and depth > 1:
                depth -= 1
            elif (token == ")" and depth) or (not depth and tokens[end : end + 1] in (["("], [])):
                held += tokens[first:end]
                yield Command(held, start)
                start += len(held)
                held, first, depth = [], end, 0
        held += tokens[first:]
    if held:
        yield Command(held, start)


def canonical(token: str) -> str | None:
    """Return the one spelling of a symbol (`|x|` is `x`), or None for any other token."""
    if token[0] == "|":
        return symbol(token[1:-1])
    if _NOT_A_SYMBOL.fullmatch(token) or not token.isprintable():
        return None
    return symbol(token)


def is_numeral(token: str) -> bool:
    """Tell whether a token is a run of ASCII digits."""
    return token.isdigit() and token.isascii()


def shortened(token: str) -> str:
    """Return a token as a message may show it."""
    return token if len(token) <= 60 else token[:60] + "..."
