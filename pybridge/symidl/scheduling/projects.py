"""Projects with renewable resources: PSPLIB's single-mode format, and ProGen/max's RCPSP/max."""

from __future__ import annotations

import re
from itertools import takewhile
from typing import Any

from symidl.scheduling.lines import Line, located
from symidl.scheduling.plan import Plan

_INFORMATION = "PROJECT INFORMATION"  # optional
_SECTIONS = ("PRECEDENCE RELATIONS", "REQUESTS/DURATIONS", "RESOURCEAVAILABILITIES")
_TITLES = {title.replace(" ", ""): title for title in (_INFORMATION, *_SECTIONS)}
_FIELD = re.compile(
    r"-? ?(projects|jobs|horizon|renewable|nonrenewable|doubly constrained)"
    r"(?: ?\(incl.*\))? ?: ?(\d{1,30})(?: [rnd])?"
)
_LAG = re.compile(r"\[([+-]?\d{1,30})\]")


def is_psplib(lines: list[Line]) -> bool:
    """Whether a line is the title of one of PSPLIB's sections, or the start of its header."""
    is_header = any(line.words[:3] == ["file", "with", "basedata"] for line in lines[:2])
    return is_header or any(_title(line) in _SECTIONS for line in lines)


def is_rcpsp_max(lines: list[Line]) -> bool:
    """Whether the line after the sizes has a lag in brackets."""
    return len(lines) > 1 and any(map(_LAG.fullmatch, lines[1].words))


def is_patterson(lines: list[Line]) -> bool:
    """Whether the sizes are followed by capacities, and by more lines than a shop would have."""
    if len(lines) < 3 or len(lines[0].words) != 2:
        return False
    (count, resources), capacities, first = lines[0].numbers(), lines[1].words, lines[2].words
    successors = first[resources + 1 :]  # their count, and then each, which may take more lines
    has_successors = len(successors) > 1 and successors[0].isdecimal()
    return len(lines) > count + 1 and len(capacities) == resources and has_successors


def read_psplib(lines: list[Line]) -> Plan:
    """The project's release date holds for every task, and its due date for the last."""
    information, successors, requests, (capacities, *extra) = _sections(lines)
    if extra:
        raise extra[0].error("expected a single row of capacities")
    _check_capacities(capacities, len(requests[0].words) - 3)
    dates = information[-1].numbers(2) if information else [0]
    if len(information) > 1 or not dates:
        raise information[-1].error("expected one project: its number, jobs and release date")
    _check_numbering(successors, 1)
    if len(requests) != len(successors):
        raise requests[-1].error(f"there are {len(requests)} durations for {len(successors)} jobs")
    by_task = {number: {"release": dates[0]} for number in range(1, len(requests))}
    by_task[len(requests)] = dict(zip(("release", "due", "weight"), dates, strict=False))
    plan = _tasks(requests, capacities, 1, by_task)
    for row in successors:
        if row.numbers(2, 3) != [len(row.words) - 3]:
            raise row.error("expected a count of successors, and then so many")
        _add_successors(plan, row, [0] * (len(row.words) - 3), "FS")
    _check_header(lines, plan)
    return plan


def read_rcpsp_max(lines: list[Line]) -> Plan:
    """Lags run from start to start, and a negative one is a greatest lag the other way."""
    heading, *rows = lines
    sizes = heading.numbers()
    if len(sizes) < 2:
        raise heading.error("expected the numbers of activities and resources")
    if any(sizes[2:4]):
        raise heading.error("only renewable resources are supported")
    if any(sizes[4:]):
        raise heading.error(
            "a deadline after the four sizes marks a problem of resource investment or levelling, "
            "with costs in place of capacities. Of ProGen/max's formats only RCPSP/max is supported"
        )
    count = sizes[0] + 2
    if len(rows) != 2 * count + bool(sizes[1]):
        raise heading.error(
            f"{sizes[0]} activities need {2 * count + bool(sizes[1])} more lines, "
            f"but {len(rows)} follow: the file is cut short, or has several modes"
        )
    capacities = rows[-1] if sizes[1] else Line(heading.place, [])
    _check_capacities(capacities, sizes[1])
    _check_numbering(rows[:count], 0)
    # Activity 0 is time 0. Only a lag that leads back to it could move it.
    is_pulled = any("0" in row.words[3:] for row in rows[:count])
    plan = _tasks(rows[count : 2 * count], capacities, 0, {0: {"deadline": 0}} if is_pulled else {})
    for row in rows[:count]:
        arcs = sum(row.numbers(2, 3))
        lags = [int(lag[1]) for word in row.words[3 + arcs :] if (lag := _LAG.fullmatch(word))]
        if len(row.words) != 3 + 2 * arcs or len(lags) != arcs:
            raise row.error("expected a count of successors, so many, and a [lag] for each")
        _add_successors(plan, row, lags, "SS")
    return plan


def _title(line: Line) -> str | None:
    return _TITLES.get("".join(line.words).upper().rstrip(":"))


def _sections(lines: list[Line]) -> list[list[Line]]:
    """Each section is a title, some headings, and rows of numbers up to a line of stars."""
    sections: dict[str, list[Line]] = {}
    rows: list[Line] | None = None
    for line in lines:
        if title := _title(line):
            if title in sections:
                raise line.error(f"a second section {title}")
            rows = sections[title] = []
        elif line.words[0].startswith("*"):
            rows = None
        elif rows is not None and (rows or line.words[0][0].isdigit()):
            rows.append(line)
        elif rows is not None and {"N", "D"} & {word.rstrip("0123456789") for word in line.words}:
            raise line.error("only renewable resources (R) are supported")
    for title in _SECTIONS:
        if not sections.get(title):
            raise lines[-1].error(f"the file ends with no rows for {title}")
    return [sections.get(title, []) for title in (_INFORMATION, *_SECTIONS)]


def _check_header(lines: list[Line], plan: Plan) -> None:
    """PSPLIB's header must describe the project that was read."""
    sizes = {"projects": 1, "jobs": len(plan.tasks), "renewable": len(plan.resources)}
    for line in takewhile(lambda line: not _title(line), lines):
        if not (field := _FIELD.fullmatch(" ".join(line.words).lower())):
            continue
        name, number = field[1], int(field[2])
        if name == "horizon":
            if number < sum(task.durations[None] for task in plan.tasks.values()):
                plan.notes.append(f"{line.place}: the horizon is not taken for a deadline")
        elif name in sizes and number != sizes[name]:
            raise line.error(f"the header says {name}: {number}, but the rows have {sizes[name]}")
        elif name not in sizes and number:
            raise line.error("only renewable resources (R) are supported")


def _check_capacities(row: Line, count: int) -> None:
    """They come last, so a file that has lost their end could still be read."""
    if len(row.words) != count:
        raise row.error(f"expected {count} capacities, but found {len(row.words)}")
    if row.may_be_cut:
        raise row.error("expected a line end after the last capacity")


def _check_numbering(rows: list[Line], first: int) -> None:
    for number, row in enumerate(rows, first):
        if row.numbers(0, 2) != [number, 1]:
            raise row.error(f"expected job {number}, with one mode (multi-mode is not supported)")


def _tasks(
    rows: list[Line], capacities: Line, first: int, dates: dict[int, dict[str, Any]]
) -> Plan:
    """Each row is a number, a mode, a duration and the demands. `dates` is by task number."""
    plan, limits = Plan(), capacities.numbers()
    with located(capacities.place):
        resources = [plan.add_resource(f"R{k}", limit) for k, limit in enumerate(limits, 1)]
    _check_numbering(rows, first)
    for row in rows:
        if len(row.words) != 3 + len(resources):
            raise row.error(f"expected a duration and {len(resources)} demands")
        number, _, duration, *demands = row.numbers()
        needs = dict(zip(resources, demands, strict=True))
        with located(row.place):
            plan.add_task(
                str(number), duration, needs=needs, place=row.place, **dates.get(number, {})
            )
    return plan


def _add_successors(plan: Plan, row: Line, lags: list[int], link: str) -> None:
    before = str(row.numbers(0, 1)[0])
    for successor, lag in zip(row.numbers(3, 3 + len(lags)), lags, strict=True):
        if str(successor) not in plan.tasks:
            names = list(plan.tasks)
            raise row.error(f"jobs are numbered from {names[0]} to {names[-1]}")
        with located(row.place):
            plan.add_precedence(before, str(successor), lag, link=link, place=row.place)
