"""`symidl report`: rebuild an experiment's reports from its journal."""

import argparse
from pathlib import Path

from symidl.cli import experiment
from symidl.errors import InputError
from symidl.experiments import journal, stored, terminal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="the --out folder of table1, table2 or bench")
    add("--out", type=Path, metavar="OTHER", help="write the reports here (default: DIR)")


def run(args: argparse.Namespace) -> int:
    paths = [args.folder / f"{name}.jsonl" for name in stored.DESIGNS]
    journals = [journal.read(path) for path in paths if path.exists()]
    if not journals:
        names = ", ".join(path.name for path in paths)
        raise InputError(f"{args.folder}: expected a folder that holds one of {names}")
    if not any(contents.results for contents in journals):
        raise InputError(f"{journals[0].path}: no run has finished, so there is nothing to report")
    out, status, finished = args.out or args.folder, 0, []
    for contents in journals:
        name = contents.path.stem
        if not contents.results:
            terminal.say(f"skipping {contents.path}, in which no run has finished")
            continue
        finished.append((name, *stored.rebuilt(name, contents)))
        experiment.check_output(out, name)
    for name, rebuilt, method in finished:
        experiment.present(rebuilt, method, out, name)
        status |= experiment.report_faults(rebuilt)
    return status
