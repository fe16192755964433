"""Tables as data, which `markup` and `terminal` render, and the `Experiment` that makes them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, TypeVar

from symidl.experiments.job import Job
from symidl.experiments.result import Result

ROW = TypeVar("ROW")


class Cell(NamedTuple):
    text: str
    bold: bool = False


class Column(NamedTuple):
    """Neighbouring columns of one `group` share a heading. `align` is l, r or p (wrapped prose)."""

    heading: str
    group: str = ""
    align: str = "r"


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    rows: list[list[Cell]]
    notes: list[str] = field(default_factory=list)

    @property
    def wraps(self) -> bool:
        return any(column.align == "p" for column in self.columns)


class Experiment(Protocol):
    """A grid of jobs and its reports. Reports leave out the rows that have not finished."""

    title: str

    def jobs(self) -> list[Job]:
        """Every cell to measure, row by row."""

    def collect(self, results: Mapping[str, Result]) -> bool:
        """Take the results so far, by job key. Return whether any row is complete."""

    def faults(self) -> list[str]:
        """Wrong answers, disagreements and our own failed runs."""

    def screen(self) -> list[Table]:
        """The tables for a terminal."""

    def report(self) -> list[Table]:
        """The tables for Markdown and LaTeX."""

    def records(self) -> list[list[str]]:
        """The lines of the CSV file, the heading first."""

    def plot(self) -> str:
        """The plot, in SVG."""


def job_key(row: object, solver: str) -> str:
    return f"{row} {solver}"


def split_key(key: str) -> tuple[str, str]:
    """The row and the solver of a `job_key`."""
    row, _, solver = key.rpartition(" ")
    return row, solver


def complete_rows(
    rows: Sequence[ROW], solvers: Sequence[str], results: Mapping[str, Result]
) -> dict[ROW, dict[str, Result]]:
    """Arrange results by row and solver, keeping the rows in which every solver has finished."""
    return {
        row: {solver: results[job_key(row, solver)] for solver in solvers}
        for row in rows
        if all(job_key(row, solver) in results for solver in solvers)
    }


def cells(*texts: object) -> list[Cell]:
    return [Cell(str(text)) for text in texts]


def count_text(result: Result, counter: str) -> str:
    """A counter of a run that finished. One cut short says nothing about the instance."""
    return (
        f"{result.counters[counter]:.0f}" if result.decided and counter in result.counters else ""
    )


def cpu_text(result: Result) -> str:
    """Milliseconds of CPU time, or why there are none to show."""
    return f"{result.cpu_ms:.0f}" if result.decided else result.status


def cpu_cells(row: Mapping[str, Result]) -> dict[str, Cell]:
    """A row's times, with the fastest in bold if there is a contest."""
    best = min((round(result.cpu_ms) for result in row.values() if result.decided), default=None)
    return {
        solver: Cell(cpu_text(result), len(row) > 1 and cpu_text(result) == str(best))
        for solver, result in row.items()
    }


def answer_text(row: Mapping[str, Result]) -> str:
    """The answer that was measured, never the published one."""
    return "/".join(sorted({r.status for r in row.values() if r.decided})) or "unknown"
