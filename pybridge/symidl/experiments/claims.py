"""Section 6.1 of the paper as tests on a table, so that a report can say which claims hold."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from symidl.experiments.published import Instance
from symidl.experiments.result import Result
from symidl.experiments.tables import Cell, Column, Table, cells

Grid = Mapping[Instance, Mapping[str, Result]]

_LISTED = 6


class Claim(NamedTuple):
    """`test` takes the results of `solvers` on one row, and may fail on `exceptions` rows."""

    text: str
    solvers: tuple[str, ...]
    test: Callable[..., bool]
    exceptions: int = 0
    only: Instance | None = None


def _th(result: Result) -> float:
    return result.search[0]


def _bool(result: Result) -> float:
    return result.search[1]


def _fastest(first: Result, *others: Result) -> bool:
    return all(round(first.cpu_ms) <= round(other.cpu_ms) for other in others)


TABLE1 = [
    Claim(
        "Theory failures fall or stay level from core to learn to sym",
        ("core", "learn", "sym"),
        lambda core, learn, sym: _th(core) >= _th(learn) >= _th(sym),
    ),
    Claim(
        "learn makes at least as many Boolean assignments as core",
        ("core", "learn"),
        lambda core, learn: _bool(learn) >= _bool(core),
    ),
    Claim(
        "sym never makes more Boolean assignments than learn",
        ("learn", "sym"),
        lambda learn, sym: _bool(sym) <= _bool(learn),
    ),
    Claim(
        "sym is the fastest of the three on all but three rows",
        ("sym", "core", "learn"),
        _fastest,
        exceptions=3,
    ),
    Claim(
        "On (16,28,54) sym searches less than learn, yet is slower",
        ("learn", "sym"),
        lambda learn, sym: _bool(sym) < _bool(learn) and sym.cpu_ms > learn.cpu_ms,
        only=Instance(16, 28, 54),
    ),
]

# CVC3 cannot be measured, so its figures are the published ones in both columns.
TABLE2 = [
    Claim(
        "sym has fewer theory failures than CVC4 and the published CVC3",
        ("sym", "cvc3", "cvc4"),
        lambda sym, cvc3, cvc4: _th(sym) < min(_th(cvc3), _th(cvc4)),
    ),
    Claim(
        "The published CVC3 makes fewer Boolean assignments than sym",
        ("sym", "cvc3"),
        lambda sym, cvc3: _bool(cvc3) < _bool(sym),
    ),
    Claim(
        "CVC4 makes more Boolean assignments (here, decisions) than sym",
        ("sym", "cvc4"),
        lambda sym, cvc4: _bool(cvc4) > _bool(sym),
    ),
    Claim("CVC4 is faster than sym on all but one row", ("cvc4", "sym"), _fastest, exceptions=1),
]


def table(claims: Sequence[Claim], ours: Grid, published: Grid) -> Table:
    """Judge each claim on our rows, and for comparison on the same rows as published."""
    same_rows = {instance: published[instance] for instance in ours}
    rows = []
    for claim in claims:
        on_ours = verdict(claim, ours, len(published))
        highlighted = Cell(on_ours, on_ours.startswith("does not hold"))
        rows.append(
            [*cells(claim.text), highlighted, *cells(verdict(claim, same_rows, len(published)))]
        )
    headings = ("claim", "on our figures", "on the published figures")
    return Table("The claims of section 6.1", [Column(h, align="p") for h in headings], rows)


def verdict(claim: Claim, grid: Grid, rows_in_paper: int) -> str:
    """Whether a claim holds on the rows that its solvers decided, with the exceptions."""
    outcomes = {
        instance: claim.test(*(row[solver] for solver in claim.solvers))
        for instance, row in grid.items()
        if claim.only in (None, instance)
        and all(solver in row and row[solver].decided for solver in claim.solvers)
    }
    if not outcomes:
        return "not tested"
    against = [str(instance) for instance, holds in outcomes.items() if not holds]
    if len(against) > claim.exceptions:
        word = "does not hold"
    else:
        word = "holds" if claim.only or len(outcomes) == rows_in_paper else "holds so far"
    if claim.only:
        return word
    tally = f"{word}: true on {len(outcomes) - len(against)} of {len(outcomes)} rows"
    more = f" and {len(against) - _LISTED} more" if len(against) > _LISTED else ""
    return f"{tally}, false on {', '.join(against[:_LISTED])}{more}" if against else tally
