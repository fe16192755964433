"""`symidl schedule`: find the best schedule for a shop, a project or a list of tasks."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial

from symidl import outputs
from symidl.cli.arguments import add_option, add_scheduler, check_outputs
from symidl.errors import InputError, SetupError
from symidl.scheduling import FORMATS, OBJECTIVES, Formulation, Schedule, read_plan
from symidl.scheduling.plan import objective_name
from symidl.scheduling.schedule import bound_and_gap
from symidl.session import Deadline
from symidl.solver import Solver

_MOST_TABLE_ROWS = 100
_SECONDS_FOR_A_CONFLICT = 30  # without --timeout: a minimal one can take far longer than the proof


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a shop, a project, or a CSV file with a row for each task")
    add("--format", choices=FORMATS, help="by default, the content decides")
    add(
        "--objective",
        metavar="NAME",
        type=_objective,
        default="makespan",
        help=f"{', '.join(OBJECTIVES)} (default: makespan)",
    )
    add(
        "--capacity",
        metavar="NAME=N",
        type=_capacity,
        action="append",
        default=[],
        help="how much of a resource there is; may be repeated",
    )
    add(
        "--break",
        dest="breaks",
        metavar="[NAME=]FROM-TO",
        type=_break,
        action="append",
        default=[],
        help="stop one machine or resource, or all of them; may be repeated",
    )
    for name in ("timeout", "workers", "seed"):
        add_option(parser, name)
    add_scheduler(parser)
    add("--json", action="store_true", help="print one JSON object and no chart")
    add("--csv", metavar="FILE", help="write a row for each task here")
    add("--svg", metavar="FILE", help="write the chart here")


def run(args: argparse.Namespace) -> int:
    deadline = Deadline(args.timeout)
    plan = read_plan(args.file, args.format, capacities=dict(args.capacity))
    for note in plan.notes:
        print(f"symidl: {note}", file=sys.stderr)
    for name, start, end in args.breaks:
        if not (plan.machines or plan.resources):
            raise InputError(f"{args.file} has no machine or resource to take a break")
        for owner in [name] if name else [*plan.machines, *plan.resources]:
            plan.add_break(owner, start, end)
    check_outputs([args.file], {"--csv": args.csv, "--svg": args.svg})

    options = {"workers": args.workers, "seed": args.seed}
    best: deque[Schedule] = deque(maxlen=1)  # on a cluster, which may be lost
    with ExitStack() as stack:
        on_improvement = None
        if args.scheduler is not None:
            from symidl.portfolio.connection import Connection
            from symidl.portfolio.solving import ClusterSolver

            connection = stack.enter_context(closing(Connection(args.scheduler)))
            options["new_solver"] = partial(ClusterSolver, connection)
            on_improvement = best.append
        formulation = Formulation(plan, args.objective, **options)
        try:
            with _progress(formulation.solver, args.objective):
                schedule = formulation.solve(
                    timeout=deadline.remaining(), on_improvement=on_improvement, explain=False
                )
        except SetupError:
            if best:
                best[0].reason = "interrupted"
                _present(best[0], args)
            raise
    _present(schedule, args)
    if schedule.status == "infeasible":
        if sys.stderr.isatty():
            print("Looking for the cause (Ctrl-C stops)...", file=sys.stderr, flush=True)
        seconds = deadline.remaining() if args.timeout else _SECONDS_FOR_A_CONFLICT
        conflict = formulation.conflict(seconds)
        print(conflict, file=sys.stderr if args.json else sys.stdout)
    if schedule.reason == "interrupted":
        raise KeyboardInterrupt
    return 0


def _objective(text: str) -> str:
    try:
        return objective_name(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def _capacity(text: str) -> tuple[str, int]:
    if match := re.fullmatch(r"(.+?)\s*=\s*(\d{1,30})", text):
        return match[1], int(match[2])
    raise argparse.ArgumentTypeError(f"{text!r} is not a name and a number, such as crew=4")


def _break(text: str) -> tuple[str | None, int, int]:
    if match := re.fullmatch(r"(?:(.+?)\s*=\s*)?(\d{1,30})-(\d{1,30})", text):
        return match[1], int(match[2]), int(match[3])
    raise argparse.ArgumentTypeError(f"{text!r} is not a period such as 12-14 or saw=12-14")


def _present(schedule: Schedule, args: argparse.Namespace) -> None:
    try:
        _save(schedule, args.csv, args.svg)
    finally:  # A full disk must not cost the answer, nor a closed pipe the files.
        print(schedule.to_json() if args.json else _as_text(schedule), flush=True)


def _save(schedule: Schedule, table: str | None, picture: str | None) -> None:
    if schedule.objective is None:
        for name in filter(None, (table, picture)):
            print(f"symidl: {name} is not written, since there is no schedule", file=sys.stderr)
        return
    if table:
        text = schedule.to_csv()  # Without a byte-order mark, Excel takes UTF-8 for a code page.
        outputs.write(table, text, "utf-8" if text.isascii() else "utf-8-sig")
    if picture:
        outputs.write(picture, schedule.svg())


@contextmanager
def _progress(solver: Solver, objective: str) -> Iterator[None]:
    """Show the search on standard error: live in a terminal, else each second that has news."""
    is_live = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
    finished, started = threading.Event(), time.monotonic()

    def watch() -> None:
        last = ""
        while not finished.wait(0.1 if is_live else 1):
            value, bound = solver.objective()
            news = "no schedule yet"
            if value is not None:
                news = f"{objective} {value}, {bound_and_gap(value, max(bound or 0, 0))}"
            line = f"{time.monotonic() - started:5.1f} s  {news}"
            if is_live:
                line = f"{line}  (Ctrl-C stops)"[: shutil.get_terminal_size().columns - 1]
                print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
            elif news != last:
                print(line, file=sys.stderr, flush=True)
            last = news

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
        if is_live:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _as_text(schedule: Schedule) -> str:
    parts = [schedule.summary()]
    encoding = sys.stdout.encoding or "utf-8"
    if schedule.tasks:
        is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        chart = schedule.chart(
            shutil.get_terminal_size().columns,
            unicode=encoding.lower().startswith("utf"),
            colour=sys.stdout.isatty() and not is_plain,
        )
        count = len(schedule.tasks)
        hint = f"--csv FILE lists the times of the {count:,} tasks."
        parts += [chart, schedule.table() if count <= _MOST_TABLE_ROWS else hint]
    return "\n\n".join(parts).encode(encoding, "replace").decode(encoding)
