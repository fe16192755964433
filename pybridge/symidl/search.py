"""The three searches (for a model, for the best one, for all) and what they leave behind."""

from __future__ import annotations

from collections import namedtuple
from contextlib import suppress

from symidl.errors import IncompleteError, InputError
from symidl.expr import BoolExpr, Expr, IntExpr, postorder
from symidl.problem import Checker
from symidl.session import Deadline, Link, Session, gave_up
from symidl.status import Status, sat, unbounded, unknown, unsat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Sequence
    from typing import Any

    from symidl.model import Model


class Objective(namedtuple("Objective", "value bound")):
    """An optimisation's best value so far, and the bound that it has proved.

    Each is an integer, or a tuple with an entry for each of a list of objectives, or None.
    """

    __slots__ = ()
    value: Any
    bound: Any


class Core(list[BoolExpr]):
    """A list of formulas in which `in` compares their structure, where `==` would build one."""

    def __contains__(self, formula: object) -> bool:
        if any(each is formula for each in self):
            return True
        return isinstance(formula, Expr) and _shape(formula) in map(_shape, self)


def _shape(formula: Expr) -> tuple[str, set[Expr]]:
    return repr(formula), {
        node for node in postorder([formula]) if node.op in ("int", "bool", "function")
    }


class Search:
    """One call's search. Its fields are updated as it goes, so they outlast an interruption."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self.status = unknown
        self.reason: str | None = "interrupted"
        self.model: Model | None = None
        self._core = Core()
        self._core_is_rough = False  # the paper's engine blames every assumption
        self._objectives: list[IntExpr] = []
        self.is_enumeration = False
        self._version = link.problem.version()
        self.objective = Objective(None, None)
        self.penalties = link.problem.penalties()

    def check(self, assumptions: Sequence[BoolExpr], deadline: Deadline) -> Status:
        """Look for a model: the best one, if there are soft constraints."""

        def work(session: Session) -> None:
            self._catch_up()
            if self.penalties:
                return self._optimise(session, "min", [], assumptions, deadline, None, None)
            assumed = [*self._link.problem.labels(), *assumptions]
            session.shown = assumed
            answer = session.request("check", assumed, data=[{"timeout": deadline.remaining()}])
            if answer[0] == sat:
                self._read_model(session, Checker(self._link.problem, assumed))
            self._conclude(session, assumed, *answer)

        return self._run(work, deadline)

    def optimise(
        self,
        sense: str,
        objective: IntExpr | list[IntExpr],
        assumptions: Sequence[BoolExpr],
        deadline: Deadline,
        search: str | None,
        on_improvement: Callable[[Model], object] | None,
    ) -> Status:
        """Look for the model with the least ("min") or greatest ("max") value of the objective.

        A list is optimised in its order, and the groups of soft constraints come before it. Their
        costs are reported as the objective only if the list is empty.
        """

        def work(session: Session) -> None:
            self._catch_up()
            self._optimise(session, sense, objective, assumptions, deadline, search, on_improvement)

        return self._run(work, deadline)

    def _optimise(
        self,
        session: Session,
        sense: str,
        objective: IntExpr | list[IntExpr],
        assumptions: Sequence[BoolExpr],
        deadline: Deadline,
        search: str | None,
        on_improvement: Callable[[Model], object] | None,
    ) -> None:
        costs = [cost if sense == "min" else -cost for cost in self.penalties.values()]
        self._objectives = own = objective if isinstance(objective, list) else [objective]
        terms = [*costs, *own]
        is_scalar = not isinstance(objective, list) or (not own and len(costs) == 1)

        def reported(numbers: Sequence[object]) -> object:
            known = [n if isinstance(n, int) else None for n in numbers[len(costs) if own else 0 :]]
            if all(number is None for number in known):
                return None
            return known[0] if is_scalar else tuple(known)

        assumed = [*self._link.problem.labels(), *assumptions]
        checker = Checker(self._link.problem, assumed, terms)
        session.shown = [*assumed, *terms]

        def on_event(bound: object, value: object = None, found: Sequence[int] = ()) -> None:
            proved = reported(_as_list(bound))
            if value is None:
                self.objective = Objective(self.objective.value, proved)
                return
            if checker.take_lemmas():
                found = session.request("values", checker.variables)
            model = checker.model(found, zip(terms, _as_list(value), strict=True))
            self.model, self.objective = model, Objective(reported(_as_list(value)), proved)
            if on_improvement is not None:
                on_improvement(model)

        options = {"search": search, "timeout": deadline.remaining()}
        groups = terms, assumed, checker.variables
        answer = session.request("optimise", *groups, data=[(sense, options)], on_event=on_event)
        if answer[0] == sat:
            self.objective = Objective(self.objective.value, self.objective.value)
        elif answer[0] in (unsat, unbounded):
            self.objective = Objective(self.objective.value, None)
        self._conclude(session, assumed, *answer)

    def core(self, minimal: bool, deadline: Deadline) -> Core:
        """The assumptions that an unsat answer needed."""
        if minimal and self._core:
            return self._minimal_core(deadline)
        if self._core_is_rough:
            with suppress(IncompleteError, InputError):
                return self._minimal_core(deadline)
        return Core(self._core)

    def _minimal_core(self, deadline: Deadline) -> Core:
        def work(session: Session) -> Core:
            self._require_unchanged("since its last search")
            defined = dict.fromkeys(term == term for term in self._objectives)  # as it assumed
            core = session.minimal_core([*self._core, *defined], deadline)
            return Core(formula for formula in core if formula not in defined)

        return self._link.run(work, deadline)

    def solutions(self, terms: Sequence[Expr], deadline: Deadline) -> Generator[Model, None, None]:
        """A model for each assignment to the variables `terms`. Only the search's time counts."""
        self.is_enumeration = True
        return self._solutions(terms, deadline.remaining(), deadline.stop)

    def _solutions(
        self, terms: Sequence[Expr], seconds: float | None, stop: Sequence[BaseException] | None
    ) -> Generator[Model, None, None]:
        problem = self._link.problem
        labels = problem.labels()
        checker = Checker(problem, labels, terms)
        cursor = 0
        opened: Session | None = None
        seen: set[tuple[int, ...]] = set()  # a replaced session starts again from the first

        def work(session: Session) -> None:
            nonlocal opened, cursor
            self._require_unchanged("while its solutions were being listed")
            if opened is not session:
                opened, cursor = session, session.request("enumerate", terms)
            options = {"timeout": deadline.remaining()}
            session.shown = terms
            answer = session.request("next", labels, data=[cursor, options])
            if answer[0] == sat:
                self._read_model(session, checker)
            self._conclude(session, [], *answer)

        try:
            while True:
                deadline = Deadline(seconds, stop)
                self._run(work, deadline)
                seconds = deadline.remaining()
                if self.status == unknown:
                    raise gave_up("all solutions were found", str(self.reason))
                if self.status == unsat or self.model is None:
                    return
                assignment = tuple(self.model[term] for term in terms)
                if assignment not in seen:
                    seen.add(assignment)
                    yield self.model
        finally:
            if opened is not None:  # not closed here: the collector may run this during a call
                opened.abandoned.append(cursor)

    def _run(self, work: Callable[[Session], None], deadline: Deadline) -> Status:
        try:
            self._link.run(work, deadline)
        except IncompleteError as error:
            self.status, self.reason = unknown, error.reason
        return self.status

    def _catch_up(self) -> None:
        """Another thread may have changed the problem while this search waited for its turn."""
        problem = self._link.problem
        if problem.version() is not self._version:
            self._version, self.penalties = problem.version(), problem.penalties()

    def _require_unchanged(self, when: str) -> None:
        if self._link.problem.version() is not self._version:
            raise InputError(f"the solver was changed {when}")

    def _read_model(self, session: Session, checker: Checker) -> None:
        checker.take_lemmas()
        self.model = checker.model(session.request("values", checker.variables))

    def _conclude(
        self, session: Session, assumed: Sequence[BoolExpr], status: str, reason: str | None
    ) -> None:
        if status == unsat and assumed:
            self._core_is_rough = rough = not session.is_cdcl
            self._core = Core(dict.fromkeys(assumed) if rough else session.core(assumed, {}))
        self.status, self.reason = Status(status), reason


def _as_list(numbers: object) -> list[Any]:
    """Prolog sends a list only for several objectives."""
    return numbers if isinstance(numbers, list) else [numbers]
