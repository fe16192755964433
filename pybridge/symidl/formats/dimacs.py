"""DIMACS CNF: reading the format, and answering as the SAT competitions ask.

The header is checked against the clauses. A file that has lost its end would otherwise get a
false `SATISFIABLE`. Some writers leave out the last 0, but so does a download that broke off. Such
a file gets an answer only if that holds however the last clause may go on.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from symidl.errors import IncompleteError, InputError, warn
from symidl.nodes import limit
from symidl.status import Status, sat, unsat
from symidl.variables import BoolVar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from symidl.model import Model

    class SatSolver(Protocol):
        """What a CNF needs of a `Solver`."""

        def add_clauses(self, variables: list[BoolVar], clauses: list[list[int]]) -> None: ...
        def check(self) -> Status: ...
        def model(self) -> Model: ...
        def reason_unknown(self) -> str: ...


_VALUES_A_LINE = 10
_HEADER = re.compile(r"\s*p\s+cnf\s+([0-9]{1,100})\s+([0-9]{1,100})\s*", re.IGNORECASE)
# Since 2022, WCNF has no header, and each clause starts with h or its weight.
_WCNF = re.compile(r"\s*(p\s+wcnf|h|[0-9]+)\s", re.IGNORECASE)
_NO_WCNF = ". If this is WCNF, which is not supported, write it in SMT-LIB with assert-soft"
_LITERAL = re.compile(r"[-+]?[0-9]+")
_LITERALS = re.compile(r"[-+0-9\s]*")
_WORD = re.compile(r"\S+")


class Cnf:
    """A problem: `clauses` are lists of signed variables, from 1 to `variables`."""

    def __init__(self, text: str, name: str) -> None:
        """Read a file's text, or raise an InputError that gives the line and column."""
        self.variables = 0
        self.clauses: list[list[int]] = []
        self.doubt: InputError | None = None  # what to raise if an answer needs a missing last 0
        self._name = name
        self._is_last_literal_cut = False  # whether more digits may have followed it
        lines = _content_lines(text)
        header_line, header = next(lines, (1, ""))
        count = self._read_header(header_line, header)
        clause: list[int] = []
        for number, line in lines:
            for literal in self._literals(number, line):
                if literal:
                    clause.append(literal)
                else:
                    self.clauses.append(clause)
                    clause = []
        if clause:
            self.clauses.append(clause)
        elif len(self.clauses) == count + 1 and not self.clauses[-1]:
            self.clauses.pop()  # SATLIB's files end with a spare 0, some without a % before it.
        if len(self.clauses) != count:
            counts = f"the header gives {count} clauses, but there are {len(self.clauses)}"
            raise self._error(header_line, 1, counts)
        if clause:
            missing = "the last 0 is missing, so the file may be cut short"
            warn(f"{name}: line {number}: {missing}")
            cure = "the answer depends on how this clause ends: if it is whole, end it with 0"
            self.doubt = self._error(number, len(line.rstrip()) + 1, cure)
            is_at_end = line[-1].isdigit() and text.count("\n") < number
            self._is_last_literal_cut = is_at_end and 10 * abs(clause[-1]) <= self.variables

    def solve(self, solver: SatSolver) -> Iterator[str]:
        """Yield the answer's `s` line and, with a model, its `v` lines."""
        # Only the variables in use are made, however many the header declares.
        used = sorted({abs(literal) for clause in self.clauses for literal in clause})
        variables = {number: BoolVar(str(number)) for number in used}
        dense = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}
        clauses = [[dense[literal] for literal in clause] for clause in self.clauses]
        try:
            status = self._decide(solver, list(variables.values()), clauses)
        except IncompleteError as error:
            yield from (f"c {error.reason}", "s UNKNOWN")
            return
        if status is sat:
            yield "s SATISFIABLE"
            model = solver.model()
            yield from self._value_lines({n for n, var in variables.items() if model[var]})
        elif status is unsat:
            yield "s UNSATISFIABLE"
        else:
            yield f"c {solver.reason_unknown()}"
            yield "s UNKNOWN"

    def _decide(
        self, solver: SatSolver, variables: list[BoolVar], clauses: list[list[int]]
    ) -> Status:
        """Refute the finished clauses, or satisfy them and what is sure of an unfinished one."""
        solver.add_clauses(variables, clauses[:-1] if self.doubt else clauses)
        status = solver.check()
        if self.doubt and status is sat:
            certain = clauses[-1][:-1] if self._is_last_literal_cut else clauses[-1]
            solver.add_clauses(variables, [certain])
            if (status := solver.check()) is unsat:
                raise self.doubt
        return status

    def _value_lines(self, true: set[int]) -> Iterator[str]:
        end = self.variables + 1
        for first in range(1, max(end, 2), _VALUES_A_LINE):
            numbers = range(first, min(first + _VALUES_A_LINE, end))
            values = [str(number if number in true else -number) for number in numbers]
            yield " ".join(["v", *values, "0"] if numbers.stop == end else ["v", *values])

    def _read_header(self, number: int, line: str) -> int:
        header = _HEADER.fullmatch(line)
        if header is None:
            found = repr(line.strip()[:40]) if line else "nothing"
            message = f"expected 'p cnf VARIABLES CLAUSES', found {found}"
            raise self._error(number, 1, message + _NO_WCNF * bool(_WCNF.match(line)))
        self.variables = int(header[1])
        if self.variables > (most := limit("variables")):
            message = f"more variables than the limit of {most:,}"
            raise self._error(number, header.start(1) + 1, message)
        return int(header[2])

    def _literals(self, number: int, line: str) -> list[int]:
        try:
            literals = list(map(int, line.split()))
            if _LITERALS.fullmatch(line) and max(map(abs, literals)) <= self.variables:
                return literals
        except ValueError:
            pass
        return [self._literal(number, word) for word in _WORD.finditer(line)]

    def _literal(self, number: int, word: re.Match[str]) -> int:
        """Read one literal with care, once its line is known to have a fault."""
        text = word[0]
        if not _LITERAL.fullmatch(text):
            message = f"expected a literal, found {text[:40]!r}"
        elif len(text) > 100 or abs(int(text)) > self.variables:
            message = f"the literal {text[:40]} is past the header's {self.variables} variables"
        else:
            return int(text)
        raise self._error(number, word.start() + 1, message)

    def _error(self, line: int, column: int, message: str) -> InputError:
        return InputError(f"{self._name}: line {line} column {column}: {message}")


def _content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines that are neither blank nor comments, up to SATLIB's closing %."""
    for number, line in enumerate(text.split("\n"), 1):
        first = line.lstrip()[:1]
        if first == "%":
            return
        if first not in ("", "c", "C"):
            yield number, line
