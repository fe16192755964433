"""The tables of Howe, Robbins and King, "Theory Learning with Symmetry Breaking" (PPDP 2017).

They choose the instances and stand beside our figures. No solver reads them.
"""

import csv
from pathlib import Path
from typing import NamedTuple

from symidl.experiments.result import Result

CITATION = 'Howe, Robbins and King, "Theory Learning with Symmetry Breaking", PPDP 2017'
MACHINE = "SICStus Prolog 4.2.3 on a Xeon E5-2650v2"


class Instance(NamedTuple):
    """Pack the squares 1..n into a box."""

    n: int
    width: int
    height: int

    def __str__(self) -> str:
        return f"({self.n},{self.width},{self.height})"


class Row(NamedTuple):
    """An instance's answer, and the figures of each strategy or solver."""

    result: str
    figures: dict[str, Result]


def table1() -> dict[Instance, Row]:
    """The 52 instances under core, learn and sym."""
    return _read("table1.csv")


def table2() -> dict[Instance, Row]:
    """Seven of them under CVC3 and CVC4."""
    return _read("table2.csv")


def _read(name: str) -> dict[Instance, Row]:
    package = Path(__file__).resolve().parents[1]
    folder = package / "published"
    if not folder.is_dir():  # a checkout, not a wheel
        folder = package.parents[1] / "paper-tables" / "published"
    with (folder / name).open(encoding="utf-8", newline="") as file:
        return {
            Instance(*(int(line[field]) for field in Instance._fields)): _row(line)
            for line in csv.DictReader(file)
        }


def _row(line: dict[str, str]) -> Row:
    solvers = [column.removesuffix("_ms") for column in line if column.endswith("_ms")]
    figures = {
        solver: Result(
            line["result"],
            cpu_ms=int(line[f"{solver}_ms"]),
            counters={name: int(line[f"{solver}_{name}"]) for name in ("th", "bool")},
        )
        for solver in solvers
    }
    return Row(line["result"], figures)
