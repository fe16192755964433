"""A plan as variables and formulas.

The local searches in prolog/symidl/scheduling/ recognise a model by this plain form: a start for
each task, difference constraints between starts and ends, and an interval for each alternative.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from symidl.constraints import And, Cumulative, Exactly, Implies, Max, Sum
from symidl.errors import InputError
from symidl.expr import TRUE, BoolExpr, IntExpr, as_int
from symidl.intervals import Interval, NoOverlap
from symidl.scheduling.plan import Machine, Plan, Precedence, Resource, Span, Task, titled
from symidl.variables import Bool, Int

MOST_TASKS_WITH_SETUPS = 1_000  # on one machine, since their matrix is square


class Requirement(NamedTuple):
    """Something that the user asked for, in words. `place` is FILE:LINE, or empty.

    `tasks` are those that it names, and `resource` is the one whose capacity it is, if any.
    """

    text: str
    place: str = ""
    tasks: tuple[Task, ...] = ()
    resource: str | None = None

    def __str__(self) -> str:
        return f"{self.text} ({self.place})" if self.place else self.text


Guard = Callable[[Requirement], BoolExpr]  # the condition under which a requirement is to hold


def safe_horizon(plan: Plan) -> int:
    """A time by which some best schedule ends, if there is any schedule.

    Keep a schedule's choices and orders, and move each task as early as they allow. No objective
    gets worse, and each task is then at the end of a path of distinct tasks, which begins at a
    release date or at the end of a break. That holds for any part of the plan's requirements too,
    but not for constraints beyond them, or for another objective.
    """
    setups = {name: max(m.setups.values(), default=0) for name, m in plan.machines.items()}
    waits = {
        task: max(task.setup, *(setups[name] for name in task.durations if name is not None), 0)
        for task in plan.tasks.values()
    }
    for each in plan.precedences:
        waits[each.after] = max(waits[each.after], each.least)
        waits[each.before] = max(waits[each.before], -(each.most or 0))
    owners: list[Machine | Resource] = [*plan.machines.values(), *plan.resources.values()]
    origins = [*(task.release for task in waits), *(end for o in owners for _, end in o.breaks)]
    return max(origins, default=0) + sum(max(t.durations.values()) + waits[t] for t in waits)


class Variables:
    """The terms of a plan's tasks, which end by `horizon` if there is one.

    `definitions` ties each end to its start and its machine.
    """

    def __init__(self, plan: Plan, horizon: int | None) -> None:
        self.plan = plan
        self.horizon = horizon
        self.start: dict[Task, IntExpr] = {}
        self.end: dict[Task, IntExpr] = {}
        self.on: dict[Task, dict[str | None, BoolExpr]] = {}
        self.definitions: list[BoolExpr] = []
        for task in plan.tasks.values():
            self._declare(task)

    def _declare(self, task: Task) -> None:
        least, most = min(task.durations.values()), max(task.durations.values())
        latest = None if self.horizon is None else self.horizon - least
        if latest is not None and latest < 0:
            raise InputError(f"{_name(task)} is longer than the horizon, {self.horizon}")
        self.start[task] = start = Int(f"start[{task.name!r}]", 0, latest)
        if len(task.durations) == 1:
            self.end[task] = start + least
            self.on[task] = dict.fromkeys(task.durations, TRUE)
            return
        self.end[task] = end = Int(f"end[{task.name!r}]", least, self.horizon)
        self.on[task] = {m: Bool(f"on[{task.name!r}, {m!r}]") for m in task.durations}
        on = self.on[task]
        self.definitions += [
            Exactly(on.values(), 1),
            *(Implies(on[m], start + time == end) for m, time in task.durations.items()),
            start + least <= end,
            end <= start + most,
        ]

    def intervals(self, task: Task) -> list[Interval]:
        """One for each of the task's alternatives."""
        return [self.interval(task, machine) for machine in task.durations]

    def interval(self, task: Task, machine: str | None) -> Interval:
        """The task on one of its machines."""
        return Interval(self.start[task], task.durations[machine], self.on[task][machine])

    def last_ends(self, groups: list[list[Task]]) -> list[list[IntExpr]]:
        """For each group, the ends of those tasks that no other of the group is sure to outlast."""
        position = {task: number for number, task in enumerate(self.start)}
        group_of = {task: number for number, group in enumerate(groups) for task in group}
        outlasted = set()
        for each in self.plan.precedences:
            if group_of.get(each.before) == group_of.get(each.after):
                # Ties go by position, or tasks that must end together would excuse each other.
                is_forward = position[each.before] < position[each.after]
                if _least_between_ends(each) >= (0 if is_forward else 1):
                    outlasted.add(each.before)
        return [[self.end[t] for t in g if t not in outlasted] or [self.end[g[0]]] for g in groups]

    def objective(self, name: str) -> IntExpr:
        """The term to minimise, which has the objective's value in every schedule."""
        if name == "makespan":
            return _latest(self.last_ends([list(self.start)])[0]) if self.start else as_int(0)
        if name == "flow-time":
            jobs = self.plan.jobs()
            released = sum(min(task.release for task in job) for job in jobs)
            total = Sum(map(_latest, self.last_ends(jobs)))
            return total - released if released else total
        deliveries = self.plan.deliveries()
        if not deliveries:
            raise InputError(f"the objective {name} needs due dates, and no task has one")
        ends = map(_latest, self.last_ends([each.tasks for each in deliveries]))
        return Sum(
            each.weight * (Max(0, end - each.due) if name == "tardiness" else end > each.due)
            for each, end in zip(deliveries, ends, strict=True)
        )

    def within_safe_horizon(self) -> list[BoolExpr]:
        """Formulas that cut the search short, for the plan's own requirements only."""
        latest = safe_horizon(self.plan)
        is_implied = self.horizon is not None and self.horizon <= latest
        return [] if is_implied else [And(end <= latest for end in self.end.values())]


def requirements(terms: Variables, guard: Guard = lambda _: TRUE) -> list[BoolExpr]:
    """The formulas for all that the plan asks."""
    formulas = []
    for source in (_dates, _lags, _machines, _resources, _exclusions):
        for requirement, formula in source(terms, guard):
            condition = guard(requirement)
            formulas.append(formula if condition is TRUE else Implies(condition, formula))
    return formulas


_Stated = Iterator[tuple[Requirement, BoolExpr]]


def _dates(terms: Variables, _: Guard) -> _Stated:
    for task, start in terms.start.items():
        if task.release:
            text = f"{_name(task)} is not released until {task.release}"
            yield Requirement(text, task.place, (task,)), start >= task.release
        if task.deadline is not None:
            text = f"{_name(task)}, {_takes(task)}, must end by {task.deadline}"
            yield Requirement(text, task.place, (task,)), terms.end[task] <= task.deadline


def _lags(terms: Variables, _: Guard) -> _Stated:
    points, verbs = {"S": terms.start, "F": terms.end}, {"S": "starts", "F": "ends"}
    for before, after, least, most, link, place in terms.plan.precedences:
        first, second = link[0], link[1]
        earlier, later = points[first][before], points[second][after]
        subject = f"{_name(after)} {verbs[second]}"
        event = _name(before) + (f", {_takes(before)}, ends" if first == "F" else " starts")
        lag = f"at least {least} after" if least > 0 else f"at most {-least} before"
        text = f"{subject} {lag if least else 'no earlier than'} {event}"
        ready = earlier + least if least else earlier
        yield Requirement(text, place, (before, after)), ready <= later
        if most is not None:
            lag = f"at most {most} after" if most > 0 else f"at least {-most} before"
            text = f"{subject} {lag if most else 'no later than'} {event}"
            yield Requirement(text, place, (before, after)), later <= earlier + most


def _machines(terms: Variables, guard: Guard) -> _Stated:
    queues: dict[str | None, list[Task]] = {}
    for task in terms.start:
        for name in task.durations:
            queues.setdefault(name, []).append(task)
    for name, machine in terms.plan.machines.items():
        tasks, title = queues.get(name, []), titled("machine", name)
        intervals = [terms.interval(task, name) for task in tasks]
        breaks = _breaks(title, machine.breaks, guard)
        setups = _setup_matrix(machine, tasks)
        if setups:
            text = f"{title} does one task at a time, with set-ups between them"
            yield Requirement(text), NoOverlap(intervals, setups)
        # A break among the tasks above would part two neighbours, and so cancel their set-up.
        if tasks and (breaks or (len(tasks) > 1 and not setups)):
            yield Requirement(f"{title} does one task at a time"), NoOverlap(intervals + breaks)


def _setup_matrix(machine: Machine, tasks: list[Task]) -> list[list[int]] | None:
    if not machine.setups and not any(task.setup for task in tasks):
        return None
    if len(tasks) > MOST_TASKS_WITH_SETUPS:
        raise InputError(
            f"{titled('machine', machine.name)} has set-ups and {len(tasks):,} tasks, "
            f"and the limit is {MOST_TASKS_WITH_SETUPS:,}"
        )
    matrix = [[0 if a is b else machine.setup_time(a, b) for b in tasks] for a in tasks]
    return matrix if any(map(any, matrix)) else None


def _resources(terms: Variables, guard: Guard) -> _Stated:
    for name, resource in terms.plan.resources.items():
        title = titled("resource", name)
        users = [task for task in terms.start if name in task.needs]
        if users:
            intervals = [interval for task in users for interval in terms.intervals(task)]
            demands = [task.needs[name] for task in users for _ in task.durations]
            intervals += _breaks(title, resource.breaks, guard)
            demands += [resource.capacity] * len(resource.breaks)
            limit = Requirement(f"{title} has a capacity of {resource.capacity}", resource=name)
            yield limit, Cumulative(intervals, demands, resource.capacity)


def _exclusions(terms: Variables, _: Guard) -> _Stated:
    for tasks in terms.plan.exclusions:
        intervals = [interval for task in tasks for interval in terms.intervals(task)]
        text = f"{', '.join(map(_name, tasks))} run one at a time"
        yield Requirement(text), NoOverlap(intervals)


def _breaks(title: str, spans: list[Span], guard: Guard) -> list[Interval]:
    return [
        Interval(start, end - start, guard(Requirement(f"{title} has a break, {start} to {end}")))
        for start, end in spans
    ]


def _least_between_ends(precedence: Precedence) -> int:
    before, after, least, _, link, _ = precedence
    spent = max(before.durations.values()) if link[0] == "S" else 0
    return least - spent + (min(after.durations.values()) if link[1] == "S" else 0)


def _latest(ends: list[IntExpr]) -> IntExpr:
    return ends[0] if len(ends) == 1 else Max(ends)


def _name(task: Task) -> str:
    return titled("task", task.name)


def _takes(task: Task) -> str:
    times = set(task.durations.values())
    return f"which takes {min(times)}" + " or more" * (len(times) > 1)
