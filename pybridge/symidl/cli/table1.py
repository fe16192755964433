"""`symidl table1`: regenerate the paper's Table 1."""

import argparse

from symidl.cli import experiment
from symidl.experiments import published
from symidl.experiments.table1 import Table1
from symidl.settings import PAPER_STRATEGIES, STRATEGIES

_QUICK_N = 11


def add_arguments(parser: argparse.ArgumentParser) -> None:
    experiment.add_rows_options(parser, _QUICK_N)
    experiment.add_options(parser, PAPER_STRATEGIES, timeout=3600)


def run(args: argparse.Namespace) -> int:
    instances = experiment.chosen_rows(args, published.table1(), _QUICK_N)
    strategies = [s for s in STRATEGIES if s in (args.strategy or PAPER_STRATEGIES)]
    return experiment.conduct(args, "table1", lambda _: Table1(instances, strategies))
