"""A plan in a Solver, and the search for its best schedule."""

from __future__ import annotations

import time
from collections.abc import Callable
from copy import copy, deepcopy
from typing import Any

from symidl.errors import InputError, InternalError
from symidl.expr import FALSE, BoolExpr, IntExpr, as_bool, as_integer
from symidl.model import Model
from symidl.scheduling import verify
from symidl.scheduling.conflict import Conflict, find_conflict
from symidl.scheduling.plan import Plan, Slot, Task, objective_name
from symidl.scheduling.posting import Variables, requirements, safe_horizon
from symidl.scheduling.schedule import Schedule
from symidl.session import Deadline
from symidl.settings import as_seconds
from symidl.solver import Solver
from symidl.status import Status, sat, unknown, unsat


def solve(
    plan: Plan,
    objective: str = "makespan",
    *,
    timeout: float | None = None,
    on_improvement: Callable[[Schedule], object] | None = None,
    **options: Any,
) -> Schedule:
    """The plan's best schedule, or the best found before the time-out or Ctrl-C.

    `objective` is one of OBJECTIVES, and `options` are those of `Solver`.
    """
    deadline = Deadline(as_seconds(timeout))
    formulation = Formulation(plan, objective, **{"horizon": safe_horizon(plan), **options})
    return formulation.solve(timeout=deadline.remaining(), on_improvement=on_improvement)


class Formulation:
    """A plan, as it is now, stated in `solver`. Add constraints of your own there, then `solve`.

    `objective` is the term that is minimised. The solver is `new_solver(**options)`.

    A `horizon` that is given is a deadline for every task. Without one, tasks may run at any time,
    and the attribute `horizon` only says how long the plan's own requirements can take.
    """

    def __init__(
        self,
        plan: Plan,
        objective: str = "makespan",
        *,
        horizon: int | None = None,
        new_solver: Callable[..., Solver] = Solver,
        **options: Any,
    ) -> None:
        self.plan = plan = _snapshot(plan)
        horizon = None if horizon is None else as_integer(horizon)
        self.horizon = safe_horizon(plan) if horizon is None else horizon
        self._name = objective_name(objective)
        self._terms = terms = Variables(plan, horizon)
        self.objective = terms.objective(self._name)
        self.solver = new_solver(**options)
        self._posted = [*terms.definitions, *requirements(terms)]
        self.solver.add(self._posted)
        self._plain = self.solver._link.problem.version()

    def start(self, task: Task | str) -> IntExpr:
        """The variable for a task's start."""
        return self._terms.start[self.plan.task(task)]

    def end(self, task: Task | str) -> IntExpr:
        """The term for a task's end."""
        return self._terms.end[self.plan.task(task)]

    def on(self, task: Task | str, machine: str) -> BoolExpr:
        """The formula that a task runs on a machine."""
        if str(machine) not in self.plan.machines:
            raise InputError(f"there is no machine {machine!r}")
        return self._terms.on[self.plan.task(task)].get(str(machine), FALSE)

    def solve(
        self,
        *,
        timeout: float | None = None,
        on_improvement: Callable[[Schedule], object] | None = None,
        explain: bool = True,
    ) -> Schedule:
        """Search until the proof, the time-out or Ctrl-C, and return the best schedule.

        If there is none, the time that is left goes to its `conflict`, unless `explain` is false.
        """
        deadline, started = Deadline(as_seconds(timeout)), time.process_time()

        def report(model: Model) -> None:
            if on_improvement is not None:
                on_improvement(self._schedule(unknown, model))

        # Any statement of the user's, be it a wish or a checker, may call for a later schedule.
        is_plain = self.solver._link.problem.version() is self._plain
        assumed = self._terms.within_safe_horizon() if is_plain else []
        try:
            status = self.solver.minimize(
                self.objective, assumed, timeout=timeout, on_improvement=report
            )
            reason = self.solver.reason_unknown()
            counters = {} if reason == "interrupted" else self.solver.statistics()
        except KeyboardInterrupt:
            status, reason, counters = unknown, "interrupted", {}
        is_found = self.solver.objective().value is not None
        schedule = self._schedule(status, self.solver.model() if is_found else None)
        schedule.reason = reason or None
        schedule.statistics = {**counters, "cpu_ms": round((time.process_time() - started) * 1000)}
        if status == unsat and explain:
            schedule.conflict = self.conflict(deadline.remaining())
        return schedule

    def conflict(self, timeout: float | None = None) -> Conflict:
        """A minimal set of requirements that leave no schedule, once `solve` has found none."""
        labels, own = set(self.solver._link.problem.labels()), []
        for formula in self._own_constraints():
            if formula.op == "implies" and formula.args[0] in labels:
                own.append((formula.args[0].data, as_bool(formula.args[1])))
            else:
                own.append((formula.abbreviated(), formula))
        return find_conflict(self._terms, own, timeout)

    def _own_constraints(self) -> list[BoolExpr]:
        posted = set(self._posted)
        return [formula for formula in self.solver.assertions() if formula not in posted]

    def _schedule(self, status: Status, model: Model | None) -> Schedule:
        bound = self.solver.objective().bound
        if model is None:
            verdict = "infeasible" if status == unsat else "unknown"
            return Schedule(self.plan, self._name, verdict, bound=bound)
        slots = [self._slot(task, model) for task in self.plan.tasks.values()]
        for fault in verify.faults(self.plan, slots):
            raise InternalError(f"a fault in symidl: in its schedule, {fault}")
        value = verify.value(self.plan, slots, self._name)
        if value != model[self.objective] or value < (bound or 0):
            raise InternalError(f"a fault in symidl: its schedule's {self._name} is {value}")
        verdict = "optimal" if status == sat else "feasible"
        return Schedule(self.plan, self._name, verdict, slots, value, max(bound or 0, 0), model)

    def _slot(self, task: Task, model: Model) -> Slot:
        choices, start = self._terms.on[task], model[self._terms.start[task]]
        machine = next(name for name, on in choices.items() if len(choices) == 1 or model[on])
        return Slot(task, start, start + task.durations[machine], machine)


def _snapshot(plan: Plan) -> Plan:
    """A copy that later changes to the plan leave alone. Tasks cannot change, and are shared."""
    twin = copy(plan)
    twin.tasks, twin.precedences = dict(plan.tasks), list(plan.precedences)
    twin.machines = {name: copy(machine) for name, machine in plan.machines.items()}
    twin.resources, twin.exclusions = deepcopy(plan.resources), list(plan.exclusions)
    return twin
