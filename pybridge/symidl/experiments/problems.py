"""Find the SMT-LIB and DIMACS files of a benchmark, and give one to a solver."""

import hashlib
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from symidl.errors import InputError, SymidlError
from symidl.experiments import ours, scripts
from symidl.experiments.peers import PEERS
from symidl.experiments.process import Limits
from symidl.experiments.result import Result
from symidl.formats.detect import is_dimacs
from symidl.formats.dimacs import Cnf
from symidl.formats.textfile import read_text

_PROBLEM_NAME = re.compile(r"\.(smt2|cnf|dimacs)(\.(gz|xz|bz2))?$", re.IGNORECASE)


class Problem(NamedTuple):
    """A file. `declared` lists the answers that its `:status` lines promise.

    A file `has_namesake` if a report lists another text under the same name.
    """

    name: str
    path: str
    digest: str
    declared: tuple[str, ...]
    has_namesake: bool = False

    @property
    def label(self) -> str:
        return str(self) if self.has_namesake else self.name

    def __str__(self) -> str:
        """The row's key in a journal, so that an edited file is measured again."""
        return f"{self.name}@{self.digest}"


def find(places: Sequence[Path]) -> list[Problem]:
    """These files, and the problems under these folders, named from their common folder."""
    paths = list(dict.fromkeys(os.path.abspath(path) for place in places for path in _files(place)))
    common = os.path.commonpath([os.path.dirname(path) for path in paths])
    problems = []
    for path in paths:
        text = read_text(path)
        declared = () if is_dimacs(path, text) else scripts.edited(text).declared
        problems.append(Problem(os.path.relpath(path, common), path, _digest(text), declared))
    return problems


def measure(problem: Problem, solver: str, limits: Limits) -> Result:
    """Run a file through a peer, or through symidl under a strategy."""
    path = problem.path
    try:
        text = read_text(path)
        if _digest(text) != problem.digest:  # It was edited, or a worker has another of its name.
            return Result("error", detail=f"{path} is not the text that the command began with")
        if not is_dimacs(path, text):
            peer = PEERS.get(solver)
            return peer.solve(text, limits) if peer else ours.solve_script(text, solver, limits)
        if solver not in PEERS:
            return ours.solve(path, solver, limits)
        cnf = Cnf(text, path)
        if cnf.doubt:  # A peer would take the last clause for whole.
            return Result("error", detail=f"{path}: the last 0 is missing")
    except SymidlError as error:
        return Result("error", detail=str(error))
    return PEERS[solver].solve_cnf(cnf.variables, cnf.clauses, limits)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8")).hexdigest()[:10]


def _files(place: Path) -> list[Path]:
    if not place.is_dir():
        return [place]
    files = [
        path for path in place.rglob("*") if _PROBLEM_NAME.search(path.name) and path.is_file()
    ]
    if not files:
        raise InputError(f"{place}: no .smt2 or .cnf file in this folder")
    return sorted(files)
