"""The paper's Table 2: seven hard instances, beside other SMT solvers on the paper's model."""

from collections.abc import Sequence

from symidl.experiments import claims, plots, published, tables
from symidl.experiments.peers import PEERS
from symidl.experiments.published import Instance
from symidl.experiments.result import Result
from symidl.experiments.squares import SquaresGrid
from symidl.experiments.tables import Column, Table, cells

_PUBLISHED = ("cvc3", "cvc4")
_COUNTERS = ("th", "bool", "theory_conflicts", "conflicts", "decisions", "nodes")
_COUNTER_TABLES = {
    "Theory failures or theory conflicts": ("th", "theory_conflicts"),
    "Boolean assignments or decisions": ("bool", "decisions"),
    "Conflicts": ("conflicts",),
    "Nodes of the one-axis search that does most of cdcl's work": ("nodes",),
}
_METHOD = (
    "Every measured time is that of a whole process, with its launch, and the fastest is in bold. "
    "Peers and the paper's strategies solve the same model, while cdcl adds packing rules that "
    "the others are not given."
)
_METHOD_OF_0_1 = (
    "The fastest measured time is in bold. Ours leave out the launch, and a peer's include it. "
    "The peers' script lacked the paper's symmetry clause for the two largest squares, and cdcl "
    "adds packing rules that the others are not given."
)
_SOURCE = f"Published columns are not measured here. They are from {published.CITATION}."
_COUNTER_NOTE = (
    "Each solver counts in its own way, so compare orders of magnitude. A solver that offers no "
    "such counter has no column."
)


class Table2(SquaresGrid):
    """The `tables.Experiment` of these instances under these strategies and peers."""

    title = "Table 2 regenerated"
    times_launch = True

    def __init__(self, instances: Sequence[Instance], solvers: Sequence[str]) -> None:
        super().__init__(published.table2(), instances, solvers)

    def report(self) -> list[Table]:
        counters = [self._counter(title, names) for title, names in _COUNTER_TABLES.items()]
        counters = [table for table in counters if len(table.columns) > 1]
        counters[0].notes.append(_COUNTER_NOTE)
        return [self._times(), *counters, self._claims()]

    screen = report

    def records(self) -> list[list[str]]:
        """A column for each counter that a solver offers. Published columns say so."""
        columns = {
            field: [str(getattr(i, field)) for i in self._rows] for field in Instance._fields
        }
        columns["result"] = [tables.answer_text(row) for row in self._rows.values()]
        for (solver, is_published), results in self._results().items():
            prefix = f"published_{solver}" if is_published else solver
            for name in _offered(results, _COUNTERS):
                columns[f"{prefix}_{name}"] = [tables.count_text(r, name) for r in results]
            columns[f"{prefix}_ms"] = [tables.cpu_text(result) for result in results]
        return [list(columns), *map(list, zip(*columns.values(), strict=True))]

    def plot(self) -> str:
        panel = [
            plots.Series(s, [r.cpu_ms / 1000 if r.decided else None for r in results], is_published)
            for (s, is_published), results in self._results().items()
        ]
        title = "Packing consecutive squares beside other solvers (Table 2)"
        return plots.dots(title, "CPU seconds", [str(instance) for instance in self._rows], panel)

    def _results(self) -> dict[tuple[str, bool], list[Result]]:
        """Each column of results, by its solver and whether it is a published one."""
        measured = {(s, False): [row[s] for row in self._rows.values()] for s in self._solvers}
        theirs = {(s, True): [self._paper[i].figures[s] for i in self._rows] for s in _PUBLISHED}
        return measured | theirs

    def _times(self) -> Table:
        columns = [Column("instance", align="l"), Column("result", align="l")]
        columns += [_column(*key) for key in self._results()]
        rows = [
            [
                *cells(instance, tables.answer_text(row)),
                *tables.cpu_cells(row).values(),
                *cells(*(tables.cpu_text(self._paper[instance].figures[s]) for s in _PUBLISHED)),
            ]
            for instance, row in self._rows.items()
        ]
        return Table("CPU time in milliseconds", columns, rows, [self._method(), _SOURCE])

    def _method(self) -> str:
        """A journal of release 0.1.0 was measured otherwise, and has no `solve_ms`."""
        ours = [r for row in self._rows.values() for s, r in row.items() if s not in PEERS]
        is_old = any(result.decided and "solve_ms" not in result.counters for result in ours)
        return _METHOD_OF_0_1 if is_old else _METHOD

    def _counter(self, title: str, names: Sequence[str]) -> Table:
        columns = {Column("instance", align="l"): [str(instance) for instance in self._rows]}
        for key, results in self._results().items():
            for name in _offered(results, names)[:1]:
                columns[_column(*key)] = [tables.count_text(result, name) for result in results]
        rows = [cells(*line) for line in zip(*columns.values(), strict=True)]
        return Table(title, list(columns), rows)

    def _claims(self) -> Table:
        table1 = published.table1()
        as_published = {i: row.figures | table1[i].figures for i, row in self._paper.items()}
        grid = {i: {"cvc3": as_published[i]["cvc3"], **row} for i, row in self._rows.items()}
        return claims.table(claims.TABLE2, grid, as_published)


def _column(solver: str, is_published: bool) -> Column:
    return Column(solver, "published" if is_published else "" if solver in PEERS else "symidl")


def _offered(results: Sequence[Result], names: Sequence[str]) -> list[str]:
    return [name for name in names if any(name in result.counters for result in results)]
