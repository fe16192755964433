"""Building terms: each application is made once, and defined functions are expanded.

One table maps an operator and its arguments to the result. That shares equal subterms, and it
also expands a function once for each distinct list of arguments, so definitions that call each
other repeatedly give a graph and not an exponential tree.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Generator, Sequence

from symidl.errors import InputError
from symidl.expr import Expr, as_int
from symidl.functions import Sort, sort_of
from symidl.nodes import limit
from symidl.smtlib.operators import Builtin, NotEvaluableError, Operator
from symidl.smtlib.source import ScriptError, UnsupportedError

Application = tuple[Operator, tuple[Expr, ...]]


class Function(Operator):
    """A `define-fun` with parameters. Its body is a straight-line program over them.

    A step is a placeholder expression with the op "open", whose `data` is an operator to apply to
    its `args`. A parameter is a placeholder with no data.
    """

    def __init__(self, name: str, sorts: Sequence[Sort], result: Sort) -> None:
        super().__init__(name, sorts, result)
        self.parameters = [sort("open") for sort in sorts]
        self.steps: list[Expr] = []
        self.body: Expr = result("open")

    def run(self, args: Sequence[Expr]) -> Generator[Application, Expr, Expr]:
        """Yield the applications that a call needs, receive their values, and return its own."""
        values: dict[Expr, Expr] = dict(zip(self.parameters, args, strict=True))
        for step in self.steps:
            values[step] = yield step.data, tuple([values.get(arg, arg) for arg in step.args])
        return values.get(self.body, self.body)


class Builder:
    """The terms of a script."""

    def __init__(self) -> None:
        self.defining: Function | None = None  # the function whose body is being read
        self.expansion = 0  # steps spent on the current command
        self._made: dict[Application, Expr] = {}
        self._constants: dict[int, Expr] = {}
        self._written: list[Expr] = []
        self._places = array("q")

    def constant(self, value: int) -> Expr:
        """Return the one expression for an integer."""
        if value not in self._constants:
            self._constants[value] = as_int(value)
        return self._constants[value]

    def apply(self, operator: Operator, args: tuple[Expr, ...], place: int) -> Expr:
        """Return the value of an application that the script has at `place`."""
        term = self._made.get((operator, args))
        if term is None:
            misuse = operator.misuse(args)
            if misuse:
                raise ScriptError(place, misuse)
            if self.defining and any(arg.op == "open" for arg in args):
                step = (operator.result or sort_of(args[-1]))("open", args, operator)
                self.defining.steps.append(step)
                return step
            try:
                term = self._make(operator, args)
            except NotEvaluableError as error:
                raise UnsupportedError(place, str(error)) from None
        self._written.append(term)
        self._places.append(place)
        return term

    def place_of(self, term: Expr, start: int, end: int) -> int | None:
        """Return where a term was written between two places, if it was."""
        # Within a command the places are out of order, but those of earlier commands are less.
        for number in range(bisect_left(self._places, start), len(self._places)):
            if self._places[number] >= end:
                break
            if self._written[number] is term:
                return self._places[number]
        return None

    def _make(self, operator: Operator, args: tuple[Expr, ...]) -> Expr:
        if isinstance(operator, Function):
            return self._expand(operator, args)
        if len(self._made) >= (most := limit("terms")):
            # This ends the run, since every later assertion would fail too.
            raise InputError(f"the script has more than the limit of {most:,} distinct terms")
        assert isinstance(operator, Builtin)
        term = operator.build(args)
        if term.op == "const":
            term = self._constants.setdefault(term.data, term)
        self._made[operator, args] = term
        return term

    def _expand(self, function: Function, args: tuple[Expr, ...]) -> Expr:
        """Run a call, keeping the calls under way in a list and not on Python's stack."""
        calls = [((function, args), function.run(args))]
        value: Expr | None = None
        while calls:
            call, run = calls[-1]
            try:
                operator, args = next(run) if value is None else run.send(value)
            except StopIteration as finished:
                value = self._made[call] = finished.value
                calls.pop()
                continue
            self._spend()
            value = self._made.get((operator, args))
            if value is None and isinstance(operator, Function):
                calls.append(((operator, args), operator.run(args)))
            elif value is None:
                value = self._make(operator, args)
        assert value is not None
        return value

    def _spend(self) -> None:
        self.expansion += 1
        if self.expansion > (most := limit("expansion")):
            raise NotEvaluableError(
                f"defined functions expand past the limit of {most:,} terms a command"
            )
