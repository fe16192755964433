"""The paper's Table 1: the search that each strategy needs on the consecutive squares."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from symidl.experiments import claims, plots, published, tables, timing
from symidl.experiments.published import Instance
from symidl.experiments.result import Result
from symidl.experiments.squares import SquaresGrid
from symidl.experiments.tables import Cell, Column, Table, cells
from symidl.experiments.variants import VARIANTS, line_ups
from symidl.settings import PAPER_STRATEGIES

_COLUMNS = ("th", "bool", "ms")
_LEGEND = (
    "th: theory failures. bool: Boolean assignments. ms: CPU time without the launch, the row's "
    "least in bold."
)
_CDCL_NOTE = (
    "cdcl is not in the paper. It runs as symidl pack does, with packing rules that the others "
    "lack; its th are theory conflicts and its bool are decisions. Most of its work is a search "
    "along one axis, which those leave out and its nodes count."
)


class Table1(SquaresGrid):
    """The `tables.Experiment` of these instances under these `variants` of the strategies."""

    title = "Table 1 regenerated"

    def __init__(self, instances: Sequence[Instance], strategies: Sequence[str]) -> None:
        super().__init__(published.table1(), instances, strategies)
        self._comparable = [s for s in strategies if VARIANTS[s].strategy in PAPER_STRATEGIES]
        self._is_printed = any(VARIANTS[s].flags for s in strategies)
        self._published = {instance: row.figures for instance, row in self._paper.items()}

    def screen(self) -> list[Table]:
        every_run = [(i, strategy) for i in self._rows for strategy in self._solvers]
        beside = self._beside_published("Table 1: ours beside the published figures", every_run)
        return [beside, self._summary(), *self._timing(), *self._claims()]

    def report(self) -> list[Table]:
        report = [self._as_in_the_paper(), self._summary(), *self._timing(), *self._claims()]
        if self._is_printed:
            report.insert(1, timing.by_row(self._rows, self._published, self._comparable))
        inexact = [(i, s) for i in self._rows for s in self._comparable if not self._exact(i, s)]
        if inexact:
            report.append(
                self._beside_published("Runs whose counts differ from the paper's", inexact)
            )
        return report

    def records(self) -> list[list[str]]:
        """The published file's columns, empty for a strategy that was not run, then the others'.

        Where a strategy ran in several variants, each has columns under its own name.
        """
        strategies = [VARIANTS[name].strategy for name in self._solvers]
        groups = {s: s for s in PAPER_STRATEGIES if strategies.count(s) < 2}
        for name, s in zip(self._solvers, strategies, strict=True):
            groups[s if strategies.count(s) == 1 else name] = name
        lines = [[*Instance._fields, "result", *(f"{s}_{c}" for s in groups for c in _COLUMNS)]]
        for instance, row in self._rows.items():
            line = [*map(str, instance), tables.answer_text(row)]
            for s in groups.values():
                line += [*_counts(row[s]), tables.cpu_text(row[s])] if s in row else ["", "", ""]
            lines.append(line)
        return lines

    def plot(self) -> str:
        panels = {}
        if self._is_printed:
            for flags, members in line_ups(self._solvers).items():
                panels[f"CPU seconds {flags}"] = self._series(members, _cpu_seconds)
        else:
            panels["CPU seconds"] = self._series({s: s for s in self._solvers}, _cpu_seconds)
            if comparable := {s: s for s in self._comparable}:
                panels["theory failures + 1"] = self._series(comparable, lambda r: r.search[0] + 1)
        return plots.cactus("Packing consecutive squares (Table 1)", panels, "instances")

    def _series(
        self, names: Mapping[str, str], measure: Callable[[Result], float]
    ) -> list[plots.Series]:
        """A series for each strategy's variant, and then one for each published column."""
        ours = [
            plots.Series(s, [measure(r[name]) for r in self._rows.values() if r[name].decided])
            for s, name in names.items()
        ]
        return ours + [
            plots.Series(s, [measure(self._published[i][s]) for i in self._rows], published=True)
            for s in names
            if s in PAPER_STRATEGIES
        ]

    def _theirs(self, instance: Instance, name: str) -> Result | None:
        return self._published[instance].get(VARIANTS[name].strategy)

    def _exact(self, instance: Instance, name: str) -> bool:
        theirs = self._theirs(instance, name)
        return theirs is not None and _counts(self._rows[instance][name]) == _counts(theirs)

    def _notes(self, *notes: str) -> list[str]:
        return [_LEGEND, *notes, *([_CDCL_NOTE] if "cdcl" in self._solvers else [])]

    def _as_in_the_paper(self) -> Table:
        columns = [Column("instance", align="l"), Column("result", align="l")]
        for s in self._solvers:
            columns += [Column(heading, s) for heading in _COLUMNS]
            columns += [Column("=" if s in self._comparable else "nodes", s)]
        rows = []
        for instance, row in self._rows.items():
            line = cells(instance, tables.answer_text(row))
            for s, time in tables.cpu_cells(row).items():
                last = "=" if self._exact(instance, s) else tables.count_text(row[s], "nodes")
                line += [*cells(*_counts(row[s])), time, Cell(last)]
            rows.append(line)
        notes = self._notes(
            "All figures are measured. = marks a th and bool that equal the paper's."
        )
        return Table("Packing the consecutive squares", columns, rows, notes)

    def _beside_published(self, title: str, runs: Sequence[tuple[Instance, str]]) -> Table:
        columns = [Column(heading, align="l") for heading in ("instance", "result", "strategy")]
        columns += [Column(source, name) for name in _COLUMNS for source in ("ours", "paper")]
        rows = []
        for instance, s in runs:
            row, theirs = self._rows[instance], self._theirs(instance, s)
            our_cells = [*cells(*_counts(row[s])), tables.cpu_cells(row)[s]]
            their_cells = (
                cells(*_counts(theirs), tables.cpu_text(theirs)) if theirs else cells(*"---")
            )
            line = cells(instance, row[s].status if row[s].decided else "unknown", s)
            line += [cell for pair in zip(our_cells, their_cells, strict=True) for cell in pair]
            rows.append([*line, Cell("exact" if self._exact(instance, s) else "")])
        notes = self._notes(
            f"paper: as published in {published.CITATION}, with {published.MACHINE}."
        )
        return Table(title, [*columns, Column("counts", align="l")], rows, notes)

    def _summary(self) -> Table:
        columns = [Column("strategy", align="l"), Column("right answers")]
        columns += [Column("exact counts"), Column("worst difference")]
        columns += [Column("ours", "seconds"), Column("paper", "seconds")]
        notes = ["Differences and times cover the rows that the strategy decided."]
        return Table("Summary", columns, [self._totals(s) for s in self._solvers], notes)

    def _totals(self, strategy: str) -> list[Cell]:
        decided = {i: row[strategy] for i, row in self._rows.items() if row[strategy].decided}
        right = sum(result.status == self._paper[i].result for i, result in decided.items())
        start = cells(strategy, f"{right} of {len(self._rows)}")
        if strategy not in self._comparable:
            return start + cells("-", "-", _seconds(list(decided.values())), "-")
        theirs = {i: self._published[i][VARIANTS[strategy].strategy] for i in decided}
        differences = [
            abs(decided[instance].counters[name] - count) / max(count, 1)
            for instance, result in theirs.items()
            for name, count in result.counters.items()
        ]
        return start + cells(
            f"{sum(self._exact(instance, strategy) for instance in decided)} of {len(self._rows)}",
            f"{max(differences):.2%}" if differences else "-",
            _seconds(list(decided.values())),
            _seconds(list(theirs.values())),
        )

    def _timing(self) -> list[Table]:
        reports = [timing.totals, timing.cost_per_cell] if self._is_printed else []
        found = [report(self._rows, self._published, self._comparable) for report in reports]
        return [table for table in found if table.rows]

    def _claims(self) -> list[Table]:
        found = []
        for flags, members in (line_ups(self._solvers) or {"": {}}).items():
            grid = {i: {s: row[v] for s, v in members.items()} for i, row in self._rows.items()}
            table = claims.table(claims.TABLE1, grid, self._published)
            found.append(replace(table, title=f"{table.title}, with {flags}") if flags else table)
        return found


def _counts(result: Result) -> list[str]:
    return [f"{count:.0f}" for count in result.search] if result.decided else ["", ""]


def _cpu_seconds(result: Result) -> float:
    return result.cpu_ms / 1000


def _seconds(results: Sequence[Result]) -> str:
    return f"{sum(result.cpu_ms for result in results) / 1000:.1f}"
