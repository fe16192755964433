"""`symidl bench`: time files through symidl and other solvers."""

import argparse
from pathlib import Path

from symidl.cli import experiment
from symidl.experiments import problems
from symidl.experiments.bench import Bench

_STRATEGIES = ("cdcl",)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    summary = "SMT-LIB or DIMACS files, or folders to search for .smt2 and .cnf files"
    parser.add_argument("places", nargs="+", type=Path, metavar="FILE_OR_FOLDER", help=summary)
    experiment.add_peer_option(parser, "none")
    experiment.add_options(parser, _STRATEGIES, timeout=60)


def run(args: argparse.Namespace) -> int:
    files = problems.find(args.places)
    strategies = list(dict.fromkeys(args.strategy or _STRATEGIES))
    return experiment.conduct(
        args, "bench", lambda peers: Bench(files, strategies + peers), args.peer or []
    )
