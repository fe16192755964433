"""The files of an `--out` folder: writing an experiment's reports, and never over another's file.

The user names only the folder, which may hold a `table1.tex` of their own. So a file is replaced
only if its text shows that it is one of these reports.
"""

import re
from collections.abc import Sequence
from pathlib import Path

from symidl import outputs
from symidl.errors import InputError
from symidl.experiments import journal, markup, plots
from symidl.experiments.tables import Experiment

_TITLE = rb"(Table \d regenerated|Benchmark)"
_MARKS = {
    ".md": rb"# %b\r?\n.*\n- Software: " % _TITLE,
    ".tex": rb"\\documentclass.*\\section\*\{%b\}.*\nSoftware: " % _TITLE,
    ".csv": rb"n,width,height,result,|file,solver,status,answers,agrees,",
    ".svg": rb"<\?xml.*>(Packing consecutive squares [^<]*\(Table \d\)|\d+ files, whole process)<",
}


def check(folder: Path, name: str) -> None:
    """Raise now the error that `write` would."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: --out needs a folder, and this is a file")
    for suffix in _MARKS if folder.exists() else ():
        path = folder / f"{name}{suffix}"
        if suffix != ".svg" or plots.available():
            outputs.check(path)
            if path.is_file() and path.stat().st_size and not _is_ours(path):
                raise InputError(
                    f"{path} is not a report that symidl wrote, and --out would replace it. "
                    "Move it, or give another --out folder."
                )


def write(experiment: Experiment, method: Sequence[str], folder: Path, name: str) -> None:
    """Write the reports of the collected results."""
    check(folder, name)  # again, since a run can take hours
    folder.mkdir(parents=True, exist_ok=True)
    tables = experiment.report()
    texts = {
        ".md": markup.markdown(experiment.title, tables, method),  # first, to vouch for the CSV
        ".tex": markup.latex(experiment.title, tables, method),
        ".csv": markup.comma_separated(experiment.records()),
    }
    for suffix, text in texts.items():
        outputs.write(folder / f"{name}{suffix}", text, errors="backslashreplace")
    if plots.available():
        outputs.write(folder / f"{name}.svg", experiment.plot())


def _is_ours(path: Path) -> bool:
    if not (path.is_file() and re.match(_MARKS[path.suffix], path.read_bytes(), re.DOTALL)):
        return False
    if path.suffix != ".csv":
        return True
    # The paper's published figures have the same heading, so a CSV file needs a witness.
    return _is_ours(path.with_suffix(".md")) or journal.exists(path.with_suffix(".jsonl"))
