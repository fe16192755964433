"""Show an experiment in a terminal: progress on standard error, tables on standard output."""

import contextlib
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence

import rich.box
import rich.progress
import rich.table
from rich.console import Console, RenderableType
from rich.text import Text

from symidl.experiments.tables import Table

_UNLIMITED_WIDTH = 1000


def say(message: str) -> None:
    print(f"symidl: {message}", file=sys.stderr)


def show(tables: Sequence[Table], method: Sequence[str]) -> None:
    for table in tables:
        _print(Text(table.title, "bold"))
        # Rich would squeeze a table to fit. Prose may wrap, but figures stay whole.
        _print(_grid(table), None if table.wraps else _UNLIMITED_WIDTH)
        for note in table.notes:
            _print(Text(_printable(note)))
        print()
    _print(Text("\n".join(method)))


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
    bar = rich.progress.Progress(
        *columns, console=console, transient=True, refresh_per_second=2, redirect_stdout=False
    )
    task = bar.add_task("", completed=done, total=total)

    def advance(line: str) -> None:
        bar.update(task, advance=1, description=_printable(line))
        if not console.is_interactive:
            print(f"[{bar.tasks[task].completed}/{total}] {_printable(line)}", file=sys.stderr)

    with bar if console.is_interactive else contextlib.nullcontext():
        yield advance


def _print(content: RenderableType, width: int | None = None) -> None:
    # In a dumb terminal, rich takes 80 columns unless it is given a height too.
    console = Console(width=width or shutil.get_terminal_size().columns, height=1)
    with console.capture() as captured:
        console.print(content)
    print(*(line.rstrip() for line in captured.get().splitlines()), sep="\n")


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
