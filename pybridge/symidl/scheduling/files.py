"""Read a plan from a file, in the format that its content shows."""

from __future__ import annotations

import os
from collections.abc import Mapping

from symidl.errors import InputError
from symidl.formats.textfile import read_text
from symidl.scheduling import projects
from symidl.scheduling.lines import lines_of, without_titles
from symidl.scheduling.plan import Plan
from symidl.scheduling.shops import read_shop
from symidl.scheduling.task_list import read_task_list

FORMATS = ("jobshop", "flexible", "openshop", "psplib", "rcpsp-max", "csv")


def read_plan(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    capacities: Mapping[str, int] | None = None,
) -> Plan:
    """Read a file in one of FORMATS. `capacities` gives or replaces those of its resources."""
    if format is not None and format not in FORMATS:
        raise InputError(f"unknown format {format!r}: choose from {', '.join(FORMATS)}")
    name, capacities = os.fspath(path), dict(capacities or {})
    plan = _read(read_text(path), name, format, capacities)
    for resource, capacity in capacities.items():
        if resource not in plan.resources:
            known = ", ".join(plan.resources) or "none"
            raise InputError(f"{name} has no resource {resource!r}. Its resources are: {known}")
        del plan.resources[resource]
        plan.add_resource(resource, capacity)
    return plan


def _read(text: str, name: str, format: str | None, capacities: dict[str, int]) -> Plan:
    lines = lines_of(text, name)
    if lines and (format == "psplib" or (format is None and projects.is_psplib(lines))):
        return projects.read_psplib(lines)
    rows = without_titles(lines)
    is_numeric = rows and not any(word[0].isalpha() for row in rows for word in row.words)
    # A benchmark's title may have a word such as `time`, but it is not a heading then.
    has_sizes = is_numeric and rows[0].words[0] == str(len(rows) - 1) != "1"
    may_be_table = format == "csv" or (format is None and not has_sizes)
    if may_be_table and (plan := read_task_list(text, name, capacities)):
        return plan
    has_cells = any(mark in word for line in lines[-1:] for word in line.words for mark in ",;")
    if format == "csv" or (format is None and has_cells and not rows):
        raise InputError(
            f"{name}:1: expected a heading row with a column for the duration, "
            "as in: task,duration,machine,after"
        )
    if not rows:
        raise InputError(
            f"{name}:1: expected the numbers of jobs and machines, a project, "
            "or a table of tasks with a column headed duration"
        )
    if format == "rcpsp-max" or (format is None and projects.is_rcpsp_max(rows)):
        return projects.read_rcpsp_max(rows)
    if projects.is_patterson(rows):
        raise rows[0].error(
            "this is a project in Patterson's format (.rcp), which is not supported: "
            "give it in PSPLIB's format (.sm), or as a table of tasks"
        )
    return read_shop(rows, format)
