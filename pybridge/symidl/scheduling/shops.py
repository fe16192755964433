"""Job shops, flexible job shops and open shops: a line of sizes, and then a line for each job."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress

from symidl.errors import InputError
from symidl.scheduling.lines import Line, located
from symidl.scheduling.plan import Plan

MOST_MACHINES = 10_000

Steps = list[dict[int, int]]  # for each step of a job, its duration by machine


def read_shop(lines: list[Line], format: str | None) -> Plan:
    """Without a format, it is the one that the lines fit."""
    heading, *rows = lines
    sizes = heading.numbers(0, 2)
    has_third = len(heading.words) == 3 and format in (None, "flexible")
    if len(heading.words) != 2 + has_third or 0 in sizes:
        raise heading.error("expected the numbers of jobs and machines")
    count, machines = sizes
    if machines > MOST_MACHINES:
        raise heading.error(f"a shop may have at most {MOST_MACHINES:,} machines")
    if has_third and not _is_average(heading.words[2], machines):
        raise heading.error(
            "only a flexible job shop has a third number here, for its average choice of "
            f"machines, and {heading.words[2][:40]!r} cannot be that"
        )
    if len(rows) != count:
        cut = ", as if the file were cut short" * (len(rows) < count)
        raise heading.error(f"{count} jobs are announced, but {len(rows)} lines follow{cut}")
    format = format or ("flexible" if has_third else _format_of(heading, rows, machines))
    jobs = [_READERS[format](row, machines) for row in rows]
    # Flexible shops are numbered from 1, except in collections that use machine 0.
    first = int(format == "flexible" and not any(0 in step for job in jobs for step in job))
    plan = Plan()
    if rows[-1].may_be_cut:  # Shops are also typed by hand, in editors that add no last line end.
        plan.notes.append(
            f"{rows[-1].place}: the file ends in the number {rows[-1].words[-1]}, with no line "
            "end. Check that it was not cut short"
        )
    for machine in range(first, first + machines):
        plan.add_machine(str(machine))
    for number, (row, steps) in enumerate(zip(rows, jobs, strict=True), 1):
        if any(machine >= first + machines for step in steps for machine in step):
            raise row.error(f"machines are numbered from {first} to {first + machines - 1}")
        job = f"J{number}"
        with located(row.place):
            tasks = [
                plan.add_task(
                    f"{job}.{k}", {str(m): t for m, t in step.items()}, job=job, place=row.place
                )
                for k, step in enumerate(steps, 1)
            ]
        (plan.add_exclusion if format == "openshop" else plan.add_sequence)(tasks)
    return plan


def _is_average(word: str, machines: int) -> bool:
    return bool(re.fullmatch(r"\d+(\.\d*)?", word)) and float(word) <= machines


def _job_shop_steps(row: Line, machines: int) -> Steps:
    numbers = row.numbers()
    if len(numbers) != 2 * machines:
        raise row.error(f"expected {machines} pairs of a machine and a duration, as in a job shop")
    return [{machine: time} for machine, time in zip(numbers[::2], numbers[1::2], strict=True)]


def _open_shop_steps(row: Line, machines: int) -> Steps:
    numbers = row.numbers()
    if len(numbers) != machines:
        raise row.error(f"expected a duration for each of {machines} machines, as in an open shop")
    return [{machine: time} for machine, time in enumerate(numbers)]


def _flexible_steps(row: Line, machines: int) -> Steps:
    numbers, position = row.numbers(), 1
    steps: Steps = []
    while len(steps) < numbers[0]:
        size = 2 * numbers[position] if position < len(numbers) else 0
        pairs = numbers[position + 1 : position + 1 + size]
        if not pairs or len(pairs) < size:
            raise row.error(
                f"step {len(steps) + 1} of {numbers[0]} needs a count of machines, and so many "
                "pairs of a machine and a duration, as in a flexible job shop"
            )
        steps.append({})
        for machine, time in zip(pairs[::2], pairs[1::2], strict=True):
            if machine > machines:
                raise row.error(f"there is no machine {machine}: the shop has {machines}")
            steps[-1][machine] = min(time, steps[-1].get(machine, time))
        position += 1 + size
    if position < len(numbers):
        raise row.error(f"there are numbers left after the job's {numbers[0]} steps")
    return steps


_READERS: dict[str, Callable[[Line, int], Steps]] = {
    "jobshop": _job_shop_steps,
    "openshop": _open_shop_steps,
    "flexible": _flexible_steps,
}


def _format_of(heading: Line, rows: list[Line], machines: int) -> str:
    """The format that most rows fit, so that a slip in one is reported in the right terms."""
    fitting = dict.fromkeys(_READERS, 0)
    for format, steps_of in _READERS.items():
        for row in rows:
            with suppress(InputError):
                steps_of(row, machines)
                fitting[format] += 1
    perfect = [format for format, count in fitting.items() if count == len(rows)]
    if len(perfect) > 1:
        raise heading.error(f"this may be {' or '.join(perfect)}: say which with --format")
    return max(fitting, key=fitting.__getitem__)
