"""`symidl solve`: answer an SMT-LIB script or a DIMACS CNF problem."""

from __future__ import annotations

import argparse
import io
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain

from symidl.cli.arguments import add_option, add_scheduler, solver_option_names
from symidl.errors import InputError
from symidl.formats.detect import is_dimacs
from symidl.formats.textfile import read_text, stream_text
from symidl.runtime import option
from symidl.solver import Solver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_STANDARD_INPUT = "standard input"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "file", nargs="?", default="-", metavar="FILE", help="default: -, for standard input"
    )
    for name in solver_option_names():
        add_option(parser, name)
    add_scheduler(parser)
    parser.add_argument(
        "--stats", action="store_true", help="end with the statistics, as JSON on standard error"
    )


def run(args: argparse.Namespace) -> int:
    """Answer the input, and return 1 if any of it was in error."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    name = _STANDARD_INPUT if args.file == "-" else args.file
    start, texts = _peek(_standard_input() if args.file == "-" else iter([read_text(args.file)]))
    if args.scheduler is None:
        return _answer(args, name, start, texts, partial(Solver, **_chosen_options(args)))
    from symidl.portfolio.connection import Connection
    from symidl.portfolio.solving import ClusterSolver

    with closing(Connection(args.scheduler)) as connection:
        new_solver = partial(ClusterSolver, connection, **_chosen_options(args))
        return _answer(args, name, start, texts, new_solver)


def _answer(
    args: argparse.Namespace,
    name: str,
    start: str,
    texts: Iterator[str],
    new_solver: Callable[..., Solver],
) -> int:
    if is_dimacs(name, start):
        solver, status = _answer_cnf(name, texts, new_solver), 0
    else:
        from symidl.smtlib.interpreter import Interpreter

        interpreter = Interpreter(new_solver, args.timeout)
        interpreter.run(texts)
        solver, status = interpreter.solver, int(interpreter.has_failed)
    if args.stats:
        _print_statistics(solver)
    return status


def _answer_cnf(name: str, texts: Iterator[str], new_solver: Callable[[], Solver]) -> Solver:
    """Whoever stops a SAT solver still looks for its `s` line."""
    has_answered = False
    try:
        from symidl.formats.dimacs import Cnf

        problem = Cnf("".join(texts), name)
        solver = new_solver()
        for line in problem.solve(solver):
            has_answered = has_answered or line.startswith("s ")
            print(line)
    except KeyboardInterrupt:
        if not has_answered:
            print("c interrupted\ns UNKNOWN", flush=True)
        raise
    return solver


def _chosen_options(args: argparse.Namespace) -> dict[str, Any]:
    """Defaults are left out, since a strategy that ignores an option warns of it."""
    values = {name: getattr(args, name) for name in solver_option_names()}
    return {name: value for name, value in values.items() if value != option(name).default}


def _standard_input() -> Iterator[str]:
    stream = getattr(sys.stdin, "buffer", None)
    if not isinstance(stream, io.BufferedIOBase):
        raise InputError(f"{_STANDARD_INPUT} is closed: name a file to solve")
    return stream_text(stream, _STANDARD_INPUT)


def _peek(texts: Iterator[str]) -> tuple[str, Iterator[str]]:
    """Return the first character that is not white space, and the whole text again."""
    seen = []
    for text in texts:
        seen.append(text)
        if text.strip():
            return text.lstrip()[0], chain(seen, texts)
    return "", iter(seen)


def _print_statistics(solver: Solver) -> None:
    import json

    sys.stdout.flush()
    statistics = {**solver.statistics(), "cpu_ms": round(time.process_time() * 1000)}
    print(json.dumps(statistics), file=sys.stderr)
