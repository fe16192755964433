"""Check a term that cannot be built, because it has quantifiers or sorts that symidl lacks.

A definition may hold such a term, but it must still be one term, with no undeclared symbol.
Sorts are not checked, since the ranks of other theories' functions are not known.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from symidl.smtlib.command import Command, is_numeral, shortened
from symidl.smtlib.source import ScriptError
from symidl.smtlib.symbols import Symbols
from symidl.smtlib.terms import FOREIGN_LITERAL

# The symbols of bit-vectors, floats, strings, sequences, sets and real arithmetic.
_THEORY_SYMBOL = (
    r"(str|re|seq|set|bag|rel|fp|int|real|tuple)\..+|.*bv.*|concat|fp|R(NE|NA|TP|TN|TZ)"
    r"|round[A-Z].*|\^|rem|exp|sqrt|pi|a?(sin|cos|tan)h?|arc(sin|cos|tan)|@|default"
    r"|union|intersection|setminus|complement|subset"
)


def skim_term(command: Command, symbols: Symbols, parameters: Iterable[str]) -> None:
    """Take a term, or raise a ScriptError at its first fault."""
    skimmer = _Skimmer(command, symbols, parameters)
    open_terms = [skimmer.term()]
    while open_terms:
        if next(open_terms[-1], False):
            open_terms.append(skimmer.term())
        else:
            open_terms.pop()


class _Skimmer:
    """Each generator yields True where a subterm comes next, so that nothing recurses."""

    def __init__(self, command: Command, symbols: Symbols, parameters: Iterable[str]) -> None:
        self._command = command
        self._symbols = symbols
        self._bound = Counter(list(parameters))

    def term(self) -> Iterator[bool]:
        command = self._command
        if command.peek() != "(":
            self._atom()
        elif command.tokens[command.position + 1] in ("_", "as", "match"):
            command.skip_value()
        else:
            command.take()
            if command.peek() in ("let", "forall", "exists", "lambda"):
                yield from self._binder(command.take() == "let")
            elif command.accept("!"):
                yield from self._annotation()
            else:
                yield from self._application()
            command.expect(")")

    def _atom(self) -> None:
        token = self._command.peek()
        if is_numeral(token.removeprefix("-")) or FOREIGN_LITERAL.fullmatch(token):
            self._command.take()
        else:
            self._symbol("a term", applied=False)

    def _symbol(self, what: str, *, applied: bool) -> None:
        place, name = self._command.place, self._command.symbol(what)
        is_known = self._bound[name] or self._symbols.find(name, applied=applied) is not None
        if not (is_known or re.fullmatch(_THEORY_SYMBOL, name)):
            raise ScriptError(place, f"{shortened(name)} is not declared")

    def _binder(self, has_values: bool) -> Iterator[bool]:
        command, names = self._command, []
        for _ in command.items():
            command.expect("(")
            names.append(command.symbol("a variable"))
            if has_values:
                yield True
            else:
                self._symbols.read_sort(command)
            command.expect(")")
        self._bound.update(names)
        yield True
        self._bound.subtract(names)

    def _annotation(self) -> Iterator[bool]:
        yield True
        while self._command.peek() != ")":
            if self._command.keyword() == ":named":
                self._bound[self._command.symbol()] += 1
            else:
                self._command.skip_value()

    def _application(self) -> Iterator[bool]:
        if self._command.peek() == "(":
            yield True  # an indexed or qualified function
        else:
            self._symbol("a function", applied=True)
        while self._command.peek() != ")":
            yield True
