"""Why a plan has no schedule: requirements that cannot all be met.

Labels would slow the search for a schedule, so they go into a second solver, made only when the
first has found that there is none.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from symidl.constraints import Implies
from symidl.errors import IncompleteError
from symidl.expr import BoolExpr
from symidl.scheduling.chart import printable
from symidl.scheduling.plan import Plan, titled
from symidl.scheduling.posting import Requirement, Variables, requirements, safe_horizon
from symidl.session import Deadline
from symidl.solver import Solver
from symidl.status import unsat
from symidl.variables import BoolVar

_MOST_DEMANDS_SHOWN = 6


class Conflict(NamedTuple):
    """Requirements that contradict each other. If minimal, the rest can be met without any one.

    `horizon` is the user's time by which every task had to end, if that may be a part of the cause.
    """

    requirements: list[Requirement]
    is_minimal: bool
    horizon: int | None = None

    def __str__(self) -> str:
        if not self.requirements:
            return "The search for the cause was cut short."
        within = "" if self.horizon is None else f" by the horizon, {self.horizon}"
        if len(self.requirements) == 1:
            heading = f"This cannot be met{within}:"
        elif self.is_minimal:
            heading = f"These cannot all be met{within}, though without any one the others can:"
        else:
            heading = f"These cannot all be met{within} (the search for fewer was cut short):"
        return "\n".join([heading, *(f"  - {printable(str(each))}" for each in self.requirements)])


def find_conflict(
    terms: Variables, own: Sequence[tuple[str, BoolExpr]], seconds: float | None
) -> Conflict:
    """`own` has the user's further constraints, each with its name. Ctrl-C ends the search."""
    deadline, solver = Deadline(seconds), Solver()
    labels: dict[BoolExpr, Requirement] = {}

    def guard(requirement: Requirement) -> BoolExpr:
        label = BoolVar(requirement.text)
        labels[label] = requirement
        return label

    core: list[BoolExpr] = []
    is_minimal = False
    with suppress(IncompleteError, KeyboardInterrupt):
        solver.add(terms.definitions, requirements(terms, guard))
        if own:
            solver.add(Implies(guard(Requirement(name)), formula) for name, formula in own)
        else:
            solver.add(terms.within_safe_horizon())
        if solver.check(list(labels), timeout=deadline.remaining()) == unsat:
            core = solver.unsat_core()
            core = solver.unsat_core(minimal=True, timeout=deadline.remaining())
            is_minimal = True
    needed = set(core)
    may_bind = own or (terms.horizon or 0) < safe_horizon(terms.plan)
    found = [requirement for label, requirement in labels.items() if label in needed]
    found = [_with_demands(each, found, terms.plan) for each in found]
    return Conflict(found, is_minimal, terms.horizon if may_bind else None)


def _with_demands(limit: Requirement, conflict: list[Requirement], plan: Plan) -> Requirement:
    """A capacity, with the demands that exceed it, or else those of the conflict's tasks."""
    name = limit.resource
    if name is None:
        return limit
    greedy = [
        t for t in plan.tasks.values() if t.needs.get(name, 0) > plan.resources[name].capacity
    ]
    named = dict.fromkeys(task for each in conflict for task in each.tasks if name in task.needs)
    demands = [f"{titled('task', t.name)} needs {t.needs[name]}" for t in greedy[:1] or named]
    if not 0 < len(demands) <= _MOST_DEMANDS_SHOWN:
        return limit
    return limit._replace(text=f"{limit.text}, of which {' and '.join(demands)}")
