"""Solve a FlatZinc file, and print its solutions and status as the specification has them."""

from __future__ import annotations

import sys
import time
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from symidl.constraints import And
from symidl.errors import IncompleteError, InputError, RefusedError, warn
from symidl.expr import BoolExpr, IntExpr, as_summand
from symidl.flatzinc.annotations import add_hints
from symidl.flatzinc.predicates import GREATEST_EXPONENT
from symidl.flatzinc.stopping import Stopper
from symidl.flatzinc.translation import Translation
from symidl.formats.flatzinc import Instance, Output, Variable, read_flatzinc
from symidl.model import Model
from symidl.session import Deadline
from symidl.solver import Solver
from symidl.status import Status, sat, unbounded, unknown, unsat
from symidl.variables import Bool, BoolVar, Int, IntVar

_GREATEST = 2**63 - 1  # of MiniZinc's integers. It stops at a solution with a larger one.
_SEPARATOR = "----------"
_STATUS_LINES = {
    sat: "==========",  # the search is complete
    unsat: "=====UNSATISFIABLE=====",
    unbounded: "=====UNBOUNDED=====",
    unknown: "=====UNKNOWN=====",
}


@dataclass
class Request:
    """What the standard flags ask for."""

    solutions: int | None = 1  # at most, of a satisfaction problem; None is all
    intermediate: bool = False  # whether to print each improvement
    free_search: bool = False
    statistics: bool = False
    verbose: bool = False
    seconds: float | None = None
    options: dict[str, Any] = field(default_factory=dict)  # of the Solver


def answer(path: str, request: Request) -> None:
    """Print the answer to a file. The time limit, SIGINT and SIGTERM end it with what it has."""
    run = _Run(request)
    with run.stopper.listening():
        with suppress(KeyboardInterrupt):
            try:
                run.solve(path)
            except RefusedError as error:
                raise InputError(f"{path}: {error}") from None
            finally:
                run.stopper.is_armed = False
        run.conclude()


class _Run:
    """One search. Its fields are updated as it goes, so they outlast an interruption."""

    _instance: Instance
    _translation: Translation
    _solver: Solver
    _objective: IntExpr
    _is_minimising: bool
    _unbounded: list[IntExpr]  # the output variables whose size the file does not limit

    def __init__(self, request: Request) -> None:
        self.stopper = Stopper()
        self._request = request
        self._started = time.monotonic()
        self._deadline = Deadline(request.seconds)
        self._status = unknown
        self._count = 0
        self._unprinted: Model | None = None
        self._statistics: dict[str, Any] = {}

    def solve(self, path: str) -> None:
        with self.stopper.after(self._deadline.remaining()):  # only a search has a time-out
            self._instance = instance = read_flatzinc(path)
            self._log(f"read {len(instance.constraints)} constraints")
            self._translation = translation = Translation(instance)
            self._objective = as_summand(translation.term(instance.objective))
            self._is_minimising = instance.goal == "minimize"
            self._unbounded = [translation.term(v) for v in _outputs(instance) if _is_unbounded(v)]
            self._solver = solver = Solver(**self._request.options)
            solver.add(translation.formulas)
            if not self._request.free_search:
                add_hints(solver, instance.search, translation)
        self._statistics["initTime"] = time.monotonic() - self._started
        self._log("searching")
        self._status = self._search()
        if solver.reason_unknown() == "memory":
            warn("the search ran out of memory")
        elif self._request.statistics and self._deadline.remaining() != 0:
            counters = solver.statistics()
            names = {"decisions": "nodes", "conflicts": "failures"}
            self._statistics |= {names.get(name, name): n for name, n in counters.items()}

    def conclude(self) -> None:
        if self._unprinted is not None:
            self._print(self._unprinted)
        if self._status != unknown or not self._count:
            print(_STATUS_LINES[self._status])
        if self._request.statistics:
            elapsed = time.monotonic() - self._started
            solving = elapsed - self._statistics.setdefault("initTime", elapsed)
            figures = {**self._statistics, "solveTime": solving, "nSolutions": self._count}
            for name, value in figures.items():
                if isinstance(value, int | float):
                    print(f"%%%mzn-stat: {name}={round(value, 3)}")
            print("%%%mzn-stat-end")
        print(end="", flush=True)

    def _search(self) -> Status:
        """Search among the powers that are worked out, and claim no more than holds of all."""
        solver, exactness = self._solver, self._translation.exactness
        search = self._satisfy if self._instance.goal == "satisfy" else self._optimise
        if not exactness:
            return search()
        solver.push()
        solver.add(exactness)
        if (status := search()) not in (sat, unsat):
            return status
        solver.pop()
        missed = [~And(exactness)]
        if (best := self._statistics.get("objective")) is not None:
            missed.append(self._objective < best if self._is_minimising else self._objective > best)
        if self._check(*missed) == unsat:
            return status
        self._statistics.pop("objectiveBound", None)
        warn(f"solutions with an exponent above the limit of {GREATEST_EXPONENT} are not ruled out")
        return unknown

    def _check(self, *assumptions: BoolExpr) -> Status:
        return self._solver.check(*assumptions, timeout=self._deadline.remaining())

    def _satisfy(self) -> Status:
        """The answer is sat only if all the solutions have been printed."""
        if self._request.solutions != 1:
            return self._enumerate(self._shown())
        if (status := self._check()) != sat:
            return status
        self._found(self._solver.model(), False)
        self._prefer_readable()
        return unknown

    def _enumerate(self, shown: list[BoolVar | IntVar]) -> Status:
        """Solutions that MiniZinc cannot read are left out, unless there are no others."""
        solver, printed = self._solver, set()
        is_narrowed = is_unreadable = False
        with suppress(IncompleteError):
            models = solver.solutions(shown, timeout=self._deadline.remaining())
            while (model := next(models, None)) is not None:
                if not (is_unreadable or self._is_readable(model)):
                    is_narrowed = self._check(self._readable()) == sat
                    is_unreadable = not is_narrowed
                    if is_narrowed:
                        warn("solutions with values past MiniZinc's 64 bits are left out")
                        solver.add(self._readable())
                    models = solver.solutions(shown, timeout=self._deadline.remaining())
                elif (values := tuple(model[each] for each in shown)) not in printed:
                    printed.add(values)
                    self._found(model, True)
                if self._count == self._request.solutions or self._deadline.remaining() == 0:
                    return unknown
            return unknown if is_narrowed else sat if self._count else unsat
        return unknown

    def _readable(self) -> BoolExpr:
        return And(And(term >= -_GREATEST, term <= _GREATEST) for term in self._unbounded)

    def _is_readable(self, model: Model) -> bool:
        return all(abs(model[term]) <= _GREATEST for term in self._unbounded)

    def _prefer_readable(self, *conditions: BoolExpr) -> None:
        """Replace the solution that is yet to be printed, if MiniZinc could not read it."""
        model = self._unprinted
        if model is None or self._is_readable(model):
            return
        if self._check(self._readable(), *conditions) == sat:
            self._unprinted = self._solver.model()

    def _shown(self) -> list[BoolVar | IntVar]:
        """The solver's variables for the output, which is what tells two solutions apart."""
        shown, links = [], []
        for variable in _outputs(self._instance):
            term = self._translation.term(variable)
            if not isinstance(term, BoolVar | IntVar):
                own = Bool(variable.name) if variable.is_bool else Int(variable.name)
                links.append(own == term)
                term = own
            shown.append(term)
        self._solver.add(links)
        return shown

    def _optimise(self) -> Status:
        solver = self._solver
        search = solver.minimize if self._is_minimising else solver.maximize

        def improved(model: Model) -> None:
            self._statistics["objective"] = solver.objective().value
            self._found(model, self._request.intermediate and self._is_readable(model))

        try:
            seconds = self._deadline.remaining()
            status = search(self._objective, timeout=seconds, on_improvement=improved)
        finally:
            self._statistics["objectiveBound"] = solver.objective().bound
        if status == unbounded:
            self._unprinted = None
        elif status == sat:
            self._prefer_readable(self._objective == self._statistics["objective"])
        return status

    def _found(self, model: Model, is_printed: bool) -> None:
        with self.stopper.held():
            self._count += 1
            self._unprinted = None if is_printed else model
            if is_printed:
                self._print(model)
        self._log(f"found solution {self._count}")

    def _log(self, event: str) -> None:
        if self._request.verbose:
            print(f"% {time.monotonic() - self._started:.2f} s: {event}", file=sys.stderr)

    def _print(self, model: Model) -> None:
        lines = [f"{each.name} = {self._text(each, model)};" for each in self._instance.outputs]
        print("\n".join([*lines, _SEPARATOR]), flush=True)

    def _text(self, output: Output, model: Model) -> str:
        values = ", ".join(str(model[self._translation.term(v)]).lower() for v in output.values)
        if output.dimensions is None:
            return values
        ranges = "".join("{}..{}, ".format(*each.ranges[0]) for each in output.dimensions)
        return f"array{len(output.dimensions)}d({ranges}[{values}])"


def _outputs(instance: Instance) -> list[Variable]:
    values = (value for each in instance.outputs for value in each.values)
    return list(dict.fromkeys(value for value in values if isinstance(value, Variable)))


def _is_unbounded(variable: Variable) -> bool:
    return not variable.is_bool and (variable.domain is None or None in variable.domain.bounds)
