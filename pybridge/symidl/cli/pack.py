"""`symidl pack`: pack pieces into a box, or find the least box or strip, and draw it."""

from __future__ import annotations

import argparse
import json
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from symidl import outputs
from symidl.cli.arguments import add_option, add_scheduler, check_outputs
from symidl.errors import InputError, SetupError
from symidl.packing import Packing, drawing, pack, packing_smt2
from symidl.packing.problem import Size

_PAPER_OPTIONS = ("printed", "sweep_implied")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "pieces",
        metavar="N",
        help="the squares 1..N; or rectangles, as in 4x3,2x5*3 (three of 2x5); "
        "or a CSV file, or one with WIDTH HEIGHT [COUNT] on each line",
    )
    add("width", metavar="WIDTH", nargs="?", type=int, help="without a box, find the least one")
    add("height", metavar="HEIGHT", nargs="?", type=int, help="without it, find the least height")
    add("--square", action="store_true", help="find the least square box")
    for name in ("rotate", "strategy", *_PAPER_OPTIONS, "timeout", "workers", "seed"):
        add_option(parser, name)
    add_scheduler(parser)
    add("--json", action="store_true", help="print one JSON object and no picture")
    add("--svg", metavar="FILE", help="write the picture here")
    add(
        "--smt2", metavar="FILE", help="write the problem here in SMT-LIB; for N, the paper's model"
    )
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> int:
    if args.width is not None and args.square:
        args.usage_error("--square finds the box, so it takes no WIDTH and HEIGHT")
    pieces, strip = _pieces(args.pieces)
    width = strip if args.width is None and not args.square else args.width
    has_box = args.height is not None
    sources = [] if isinstance(pieces, int) else [args.pieces]
    check_outputs(sources, {"--svg": args.svg, "--smt2": args.smt2})

    def write_script(width: int, height: int) -> None:
        if args.smt2:
            outputs.write(args.smt2, packing_smt2(pieces, width, height, args.rotate))

    def present(packing: Packing) -> None:
        smaller = None if has_box else "smaller box" if width is None else "lower strip"
        answer = _as_json(packing, pieces) if args.json else _as_text(packing, smaller)
        try:
            print(answer, flush=True)
        finally:  # A closed pipe must not cost the files.
            if args.svg:
                outputs.write(args.svg, packing.svg())
            if not has_box:  # If a piece is too wide for a strip, any height states the problem.
                write_script(packing.width, packing.height or 1)

    if has_box:
        write_script(args.width, args.height)
    found: list[Packing] = []
    started = time.process_time()
    try:
        with _progress() as on_progress:
            packing = pack(
                pieces,
                width,
                args.height,
                square=args.square,
                rotate=args.rotate,
                strategy=args.strategy,
                timeout=args.timeout,
                workers=args.workers,
                seed=args.seed,
                scheduler=args.scheduler,
                techniques={name: True for name in _PAPER_OPTIONS if getattr(args, name)},
                on_progress=on_progress,
                on_best=found.append,
            )
    except (KeyboardInterrupt, SetupError):  # the latter if the cluster is lost
        if found:
            found[-1].reason = "interrupted"
            found[-1].statistics = {"cpu_ms": round((time.process_time() - started) * 1000, 1)}
            present(found[-1])
        raise
    present(packing)
    return 0


def _pieces(argument: str) -> tuple[int | list[Size], int | None]:
    """The pieces, and the width of a strip if their file gives one."""
    if re.fullmatch(r"[+-]?\d{1,100}", argument):
        return int(argument), None
    from symidl.packing.reading import parse_rectangles, read_pieces

    if os.path.exists(argument):
        file = read_pieces(argument)
        for note in file.notes:
            print(f"symidl: {note}", file=sys.stderr)
        return file.sizes, file.strip
    if re.match(r"[-\d.]+[xX\u00d7]", argument):
        return parse_rectangles(argument), None
    raise InputError(f"{argument!r} is not a whole number, a list such as 4x3,2x5, or a file")


@contextmanager
def _progress() -> Iterator[Callable[[int, int, str], None]]:
    """Report each box on standard error: in a terminal on one line, else a line for each."""
    live = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"

    def report(width: int, height: int, status: str) -> None:
        line = f"{width} x {height}, area {width * height}: {status}"
        if live:
            print(f"\r\x1b[K{line}", end="\n" * (status == "sat"), file=sys.stderr, flush=True)
        elif status != "trying":
            print(line, file=sys.stderr, flush=True)

    try:
        yield report
    finally:
        if live:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _as_json(packing: Packing, pieces: int | list[Size]) -> str:
    """`squares` is empty unless sat, so an unfinished search has its packing under `best`."""
    placed: dict[str, object] = {"squares": [square._asdict() for square in packing.squares]}
    if not isinstance(pieces, int):
        placed["rectangles"] = [rectangle._asdict() for rectangle in packing.rectangles]
    answer = {"status": str(packing.status), "width": packing.width, "height": packing.height}
    if packing.reason:
        best = {"best": placed} if packing.rectangles else {}
        placed = {**{key: [] for key in placed}, "reason": packing.reason, **best}
    return json.dumps({**answer, **placed, "statistics": packing.statistics})


def _as_text(packing: Packing, smaller: str | None) -> str:
    """`smaller` names what a search has ruled out, if the box was not given."""
    import shutil  # not at the top, to keep --json quick to launch

    lines = [packing.summary()]
    if smaller and packing.rectangles:
        lines.append("The best box so far." if packing.reason else f"No {smaller} holds them.")
    if packing.rectangles:
        columns = shutil.get_terminal_size().columns
        unicode = (sys.stdout.encoding or "").lower().startswith("utf")
        lines.append(drawing.text(packing, columns, unicode))
        lines += _in_columns(
            [f"{drawing.label(r)} at ({r.x}, {r.y})" for r in packing.rectangles], columns
        )
    lines.append(", ".join(f"{name} {value}" for name, value in packing.statistics.items()))
    return "\n".join(lines)


def _in_columns(cells: list[str], columns: int) -> list[str]:
    width = max(map(len, cells)) + 3
    count = max(1, columns // width)
    rows = (cells[start : start + count] for start in range(0, len(cells), count))
    return ["".join(cell.ljust(width) for cell in row).rstrip() for row in rows]
