"""Files through symidl and its peers, whole process against whole process."""

import functools
import itertools
import statistics
from collections.abc import Mapping, Sequence

from symidl.experiments import plots, problems, tables
from symidl.experiments.job import Job
from symidl.experiments.peers import PEERS
from symidl.experiments.problems import Problem
from symidl.experiments.result import DECIDED, Result
from symidl.experiments.tables import Cell, Column, Table, cells

_SLOW_MS = 100  # below this a peer's time is mostly its launch
_MEMORY_FLOOR = "Peak memory is never below about 6 MB, the size of the process that starts a run."
_RECORD = ["file", "solver", "status", "answers", "agrees", "seconds", "cpu_seconds", "ratio"]
_RECORD += ["conflicts", "conflicts_per_second", "peak_mb", "detail"]


class Bench:
    """The `tables.Experiment` of these files. The first solver is the one that ratios are of."""

    title = "Benchmark"

    def __init__(self, files: Sequence[Problem], solvers: Sequence[str]) -> None:
        self._files = files
        self._solvers = solvers
        self._subject, *self._rivals = solvers
        self._rows: dict[Problem, dict[str, Result]] = {}

    def jobs(self) -> list[Job]:
        return [
            Job(
                tables.job_key(file, solver),
                functools.partial(problems.measure, file, solver),
                file.declared,
            )
            for file in self._files
            for solver in self._solvers
        ]

    def collect(self, results: Mapping[str, Result]) -> bool:
        self._rows = tables.complete_rows(self._files, self._solvers, results)
        return bool(self._rows)

    def faults(self) -> list[str]:
        faults = [
            f"{file.label}: the answers disagree: {_opinions_text(file, row)}"
            for file, row in self._rows.items()
            if not agree(file, row)
        ]
        return faults + self._failures([s for s in self._solvers if s not in PEERS])

    def report(self) -> list[Table]:
        return [self._each_file(), self._summary(), *([self._ratios()] if self._rivals else [])]

    screen = report

    def records(self) -> list[list[str]]:
        lines = [_RECORD]
        for file, row in self._rows.items():
            for solver, result in row.items():
                ratio = self._ratio(row, solver)
                line = [
                    _inert(file.label, "./"),
                    _label(solver),
                    result.status,
                    " ".join(result.answers),
                ]
                line += ["yes" if agree(file, row) else "no"]
                line += [f"{result.wall_ms / 1000:.4f}", f"{result.cpu_ms / 1000:.4f}"]
                line += [f"{ratio:.3f}" if ratio else "", str(result.counters.get("conflicts", ""))]
                lines.append(
                    [*line, _rate([result]), f"{result.peak_mb:.1f}", _inert(result.detail, " ")]
                )
        return lines

    def plot(self) -> str:
        panel = [
            plots.Series(
                _label(solver), [r.wall_ms / 1000 for r in self._column(solver) if r.decided]
            )
            for solver in self._solvers
        ]
        title = f"{len(self._rows)} files, whole process"
        return plots.cactus(title, {"seconds": panel}, "files")

    def _column(self, solver: str) -> list[Result]:
        return [row[solver] for row in self._rows.values()]

    def _ratio(self, row: Mapping[str, Result], rival: str) -> float | None:
        subject, other = row[self._subject], row[rival]
        is_alike = subject.decided and other.decided and len(subject.answers) == len(other.answers)
        return subject.wall_ms / other.wall_ms if is_alike else None

    def _failures(self, solvers: Sequence[str]) -> list[str]:
        return [
            f"{file.label} under {_label(solver)}: {row[solver].status}: {row[solver].detail}"
            for file, row in self._rows.items()
            for solver in solvers
            if row[solver].failed
        ]

    def _each_file(self) -> Table:
        columns = [Column("file", align="l"), Column("answer", align="l")]
        columns += [Column(h, _label(self._subject)) for h in ("seconds", "confl/s", "MB")]
        columns += [
            Column(h, _label(rival)) for rival in self._rivals for h in ("seconds", "ratio")
        ]
        rows = []
        for file, row in self._rows.items():
            subject = row[self._subject]
            line = [Cell(file.label), _answer_cell(file, row)]
            line += cells(_seconds(subject), _rate([subject]), f"{subject.peak_mb:.0f}")
            for rival in self._rivals:
                line += cells(_seconds(row[rival]), _times(self._ratio(row, rival)))
            rows.append(line)
        notes = [
            "Times are wall-clock, of the whole process. A ratio is our time over the other's."
        ]
        return Table(
            "Each file",
            columns,
            rows,
            notes + self._failures([s for s in self._rivals if s in PEERS]),
        )

    def _summary(self) -> Table:
        headings = ("decided", "seconds", "slowest", "confl/s", "peak MB")
        rows = []
        for solver in self._solvers:
            results = self._column(solver)
            seconds = [result.wall_ms / 1000 for result in results if result.decided]
            rows.append(
                cells(
                    _label(solver),
                    f"{len(seconds)} of {len(results)}",
                    f"{sum(seconds):.2f}",
                    f"{max(seconds):.2f}" if seconds else "",
                    _rate(results),
                    f"{max(result.peak_mb for result in results):.0f}",
                )
            )
        disagreements = sum(not agree(file, row) for file, row in self._rows.items())
        notes = ["Times cover the files that the solver decided."]
        notes += [_MEMORY_FLOOR, f"Files on which answers disagree: {disagreements or 'none'}."]
        return Table("Summary", [Column("solver", align="l"), *map(Column, headings)], rows, notes)

    def _ratios(self) -> Table:
        columns = [Column("against", align="l"), Column("files"), Column("geometric mean")]
        columns += [Column("worst"), Column(f"worst over {_SLOW_MS / 1000:g} s")]
        rows = []
        for rival in self._rivals:
            pairs = [
                (r, row[rival]) for row in self._rows.values() if (r := self._ratio(row, rival))
            ]
            ratios = [ratio for ratio, _ in pairs]
            slow = [ratio for ratio, result in pairs if result.wall_ms > _SLOW_MS]
            mean = statistics.geometric_mean(ratios) if ratios else None
            figures = (mean, max(ratios, default=None), max(slow, default=None))
            rows.append(cells(_label(rival), len(ratios), *map(_times, figures)))
        notes = [
            "Over the files that both decided. The last column keeps those on which the other "
            f"solver takes over {_SLOW_MS / 1000:g} s."
        ]
        return Table(f"Ratios of {_label(self._subject)}", columns, rows, notes)


def agree(file: Problem, row: Mapping[str, Result]) -> bool:
    """Whether no check is called both sat and unsat, by two solvers or by the file itself."""
    checks = itertools.zip_longest(*_opinions(file, row).values())
    return not any(set(DECIDED) <= set(answers) for answers in checks)


def _opinions(file: Problem, row: Mapping[str, Result]) -> dict[str, Sequence[str]]:
    """The file's word counts only if it has an entry for each check."""
    opinions: dict[str, Sequence[str]] = {_label(s): r.answers for s, r in row.items() if r.answers}
    if any(len(answers) == len(file.declared) for answers in opinions.values()):
        opinions["the file"] = file.declared
    return opinions


def _opinions_text(file: Problem, row: Mapping[str, Result]) -> str:
    return ", ".join(f"{who} says {' '.join(what)}" for who, what in _opinions(file, row).items())


def _answer_cell(file: Problem, row: Mapping[str, Result]) -> Cell:
    if not agree(file, row):
        return Cell("DISAGREE", bold=True)
    answers = next((result.answers for result in row.values() if result.decided), ["unknown"])
    return Cell(answers[0] if len(answers) == 1 else f"{len(answers)} checks")


def _label(solver: str) -> str:
    if solver in PEERS:
        return solver
    return "symidl" if solver == "cdcl" else f"symidl-{solver}"


def _seconds(result: Result) -> str:
    return f"{result.wall_ms / 1000:.3f}" if result.decided else result.status


def _times(ratio: float | None) -> str:
    return "" if ratio is None else f"{ratio:.{1 if ratio >= 1 else 2}f}x"


def _rate(results: Sequence[Result]) -> str:
    """Conflicts a second of CPU time, over the runs that count them."""
    counted = [result for result in results if "conflicts" in result.counters]
    cpu_ms = sum(result.cpu_ms for result in counted)
    return f"{sum(r.counters['conflicts'] for r in counted) / cpu_ms * 1000:.0f}" if cpu_ms else ""


def _inert(text: str, prefix: str) -> str:
    """Keep a spreadsheet from reading text as a formula."""
    return prefix + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
