"""Show an experiment in a terminal: progress on standard error, tables on standard output."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence

import rich.box
import rich.progress
import rich.table
from rich.console import Console
from rich.text import Text

from symidl.experiments.tables import Table

_UNLIMITED_WIDTH = 1000


def show(tables: Sequence[Table], method: Sequence[str]) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for table in tables:
        grid = _grid(table)
        # Rich would crop figures to fit. Prose may wrap, but a table of figures stays whole.
        wraps = any(column.align == "p" for column in table.columns)
        wide = Console(width=_UNLIMITED_WIDTH)
        console.print(table.title, style="bold")
        (console if wraps else wide).print(grid)
        console.print(" ".join(table.notes), end="\n\n" if table.notes else "")
    console.print("\n".join(method))


@contextlib.contextmanager
def progress(name: str, done: int, total: int) -> Iterator[Callable[[str], None]]:
    """Give a function to call with a line about each result: a bar, or in a log the line itself."""
    console = Console(stderr=True)
    columns = (
        rich.progress.TextColumn(name),
        rich.progress.BarColumn(bar_width=24),
        rich.progress.MofNCompleteColumn(),
        rich.progress.TimeElapsedColumn(),
        rich.progress.TextColumn("{task.description}", markup=False),
    )
    bar = rich.progress.Progress(*columns, console=console, transient=True, refresh_per_second=2)
    task = bar.add_task("", completed=done, total=total)

    def advance(line: str) -> None:
        bar.update(task, advance=1, description=_printable(line))
        if not console.is_terminal:
            print(f"[{bar.tasks[task].completed}/{total}] {_printable(line)}", file=sys.stderr)

    with bar if console.is_terminal else contextlib.nullcontext():
        yield advance


def _grid(table: Table) -> rich.table.Table:
    grid = rich.table.Table(
        box=rich.box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1)
    )
    for heading, group, align in table.columns:
        grid.add_column(
            Text(f"{group}\n{heading}" if group else heading),
            justify="right" if align == "r" else "left",
            overflow="fold",
        )
    for row in table.rows:
        grid.add_row(*(Text(_printable(text), "bold green" if bold else "") for text, bold in row))
    return grid


def _printable(text: str) -> str:
    """File names can hold control characters, and ones that this terminal cannot encode."""
    visible = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return visible.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding)
