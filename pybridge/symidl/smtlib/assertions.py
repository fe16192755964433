"""The assertion stack (section 4.1.4 of the standard), kept in step with a solver.

Assertions reach the solver in batches, which is much cheaper than one by one. One that the
solver refuses for want of bounds is not lost: it waits, since the script may bound its variables
before the next check. Whenever the solver lacks an assertion the stack is *incomplete*, and its
models prove nothing.
"""

from __future__ import annotations

from collections.abc import Callable

from symidl.errors import IncompleteError, RefusedError
from symidl.expr import BoolExpr, Expr, as_bool
from symidl.solver import Solver
from symidl.variables import BoolVar, IntVar, variables_of

_CURABLE = ("unbounded", "too_large")  # by bounds, or by tighter ones


class Statement:
    """A term that a command gave, and the places where its text starts and ends."""

    __slots__ = ("end", "start", "term")

    def __init__(self, term: Expr, start: int, end: int) -> None:
        self.term = term
        self.start = start
        self.end = end


Refusal = tuple[Statement, RefusedError]
Mark = tuple[int, int]  # of the script's symbols and goals


class Scope:
    """What one push command opened: `levels` levels, all empty but the innermost."""

    def __init__(self, levels: int, mark: Mark, outer: Scope | None) -> None:
        self.levels = levels
        self.mark = mark
        self.assertions: list[Statement] = []
        self.names: dict[Statement, str] = {}
        self.labels: dict[Statement, BoolVar] = {}  # assumed, to switch an assertion on
        self.accepted: list[list[BoolExpr]] = []  # the batches that the solver took in this scope
        # These describe the whole stack. A scope has copies, so that a pop restores them.
        self.waiting: list[Statement] = list(outer.waiting) if outer else []
        self.fixed: set[Statement] = set(outer.fixed) if outer else set()
        self.has_lost: bool = outer.has_lost if outer else False


class AssertionStack:
    """A script's assertions. `refusals` collects those that the solver turns down.

    A refused assertion leaves the stack, and `forget` is called with the symbols that it made.
    """

    def __init__(self, solver: Solver, forget: Callable[[list[str]], None]) -> None:
        self.solver = solver
        self._forget = forget
        self._made: dict[Statement, list[str]] = {}  # the symbols that the batch has made
        self.unconfirmed: set[str] = set()  # each way to spell those symbols
        self.scopes = [Scope(0, (0, 0), None)]
        self.depth = 0
        self.refusals: list[Refusal] = []
        self._batch: list[Statement] = []
        self._guarded: dict[Statement, Expr] = {}
        self._reported: set[Statement] = set()

    @property
    def is_incomplete(self) -> bool:
        """Whether the script has asserted something that the solver does not hold."""
        return self.scopes[-1].has_lost or bool(self.scopes[-1].waiting)

    def add(self, assertion: Statement, name: str | None, made: list[str], *, track: bool) -> None:
        """Record an assertion. A named one can be tracked, so that cores may leave it out."""
        if made:
            self._made[assertion] = made
            bare = [symbol.strip("|") for symbol in made]
            self.unconfirmed.update(bare, [f"|{symbol}|" for symbol in bare])
        scope = self.scopes[-1]
        scope.assertions.append(assertion)
        self._batch.append(assertion)
        if name is not None:
            scope.names[assertion] = name
            if track:
                label = scope.labels[assertion] = BoolVar(name)
                self._guarded[assertion] = BoolExpr("implies", (label, assertion.term))

    def lose(self) -> None:
        """Note that a command which may have constrained the problem has failed."""
        self.scopes[-1].has_lost = True

    def push(self, levels: int, mark: Mark) -> None:
        """Open some levels."""
        if levels:
            self.flush()
            self._retry()
            self.solver.push()
            self.scopes.append(Scope(levels, mark, self.scopes[-1]))
            self.depth += levels

    def pop(self, levels: int) -> Mark:
        """Close one or more levels, and return the mark that the outermost was opened with."""
        self.flush()
        depth = self.depth - levels
        while self.depth > depth:
            self.solver.pop()
            closed = self.scopes.pop()
            self.depth -= closed.levels
        self.push(depth - self.depth, closed.mark)
        return closed.mark

    def move_to(self, solver: Solver) -> None:
        """Go on with an empty solver, after giving it all that the present one holds."""
        for scope in self.scopes:
            if scope.levels:
                solver.push()
            for formulas in scope.accepted:
                solver.add(formulas)
        self.solver = solver

    def flush(self) -> None:
        """Hand the solver the assertions that it has not seen."""
        batch, self._batch = self._batch, []
        made, self._made, self.unconfirmed = self._made, {}, set()
        scope, refused = self.scopes[-1], set()
        for assertion, error in self._offer(batch):
            if error.kind in _CURABLE:
                scope.waiting.append(assertion)
                continue
            self._report(assertion, error)
            refused.add(assertion)
            self._forget(made.get(assertion, []))
            scope.names.pop(assertion, None)
            scope.labels.pop(assertion, None)
        if refused:
            scope.assertions = [each for each in scope.assertions if each not in refused]
            self.lose()

    def settle(self) -> None:
        """Prepare for a check: bounds can come no later, so report what still waits for them."""
        self.flush()
        refusals = self._retry()
        if refusals and self._fix_tracked_bounds():
            refusals = self._retry()
        for assertion, error in refusals:
            if assertion not in self._reported:
                self._report(assertion, error)
        self._reported.update(assertion for assertion, _ in refusals)

    def labels(self) -> list[BoolVar]:
        """Return what each check must assume."""
        return [label for scope in self.scopes for label in scope.labels.values()]

    def core_names(self, needed: set[Expr]) -> list[str]:
        """Return the names of the assertions that a refutation from these labels may have used."""
        return [
            name
            for scope in self.scopes
            for assertion, name in scope.names.items()
            if assertion not in scope.labels
            or assertion in self.scopes[-1].fixed
            or scope.labels[assertion] in needed
        ]

    def _report(self, assertion: Statement, error: RefusedError) -> None:
        """A batch that exhausts the memory shares one error, which is reported once."""
        if not self.refusals or self.refusals[-1][1] is not error:
            self.refusals.append((assertion, error))

    def _retry(self) -> list[Refusal]:
        """Offer the waiting assertions until no more get in. One may hold another's bounds."""
        scope = self.scopes[-1]
        while True:
            refusals = self._offer(scope.waiting)
            if len(refusals) == len(scope.waiting):
                return refusals
            scope.waiting = [assertion for assertion, _ in refusals]

    def _fix_tracked_bounds(self) -> bool:
        """Drop the guards of tracked assertions that may be bounds, since those hide them."""
        top = self.scopes[-1]
        tracked = (assertion for scope in self.scopes for assertion in scope.labels)
        bounds = [a for a in tracked if a not in top.fixed and _may_bound(a.term)]
        top.fixed.update(bounds)
        top.waiting = list(dict.fromkeys(bounds + top.waiting))
        return bool(bounds)

    def _offer(self, batch: list[Statement]) -> list[Refusal]:
        """Add what the solver accepts of a batch, halving it to find the rest."""
        if not batch:
            return []
        fixed = self.scopes[-1].fixed
        terms = [as_bool(a.term if a in fixed else self._guarded.get(a, a.term)) for a in batch]
        try:
            self.solver.add(terms)
        except IncompleteError as error:
            refusal = RefusedError(str(error))
            return [(assertion, refusal) for assertion in batch]
        except RefusedError as error:
            if len(batch) == 1:
                return [(batch[0], error)]
            middle = len(batch) // 2
            return self._offer(batch[:middle]) + self._offer(batch[middle:])
        self.scopes[-1].accepted.append(terms)
        return []


def _may_bound(formula: Expr) -> bool:
    """Tell whether a formula has a conjunct over one integer variable and nothing else."""
    conjuncts, seen = [formula], set()
    while conjuncts:
        conjunct = conjuncts.pop()
        if conjunct in seen:
            continue
        seen.add(conjunct)
        if conjunct.op == "and":
            conjuncts += conjunct.args
        elif [type(variable) for variable in variables_of([conjunct])] == [IntVar]:
            return True
    return False
