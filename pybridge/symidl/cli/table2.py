"""`symidl table2`: run the paper's Table 2 beside other SMT solvers."""

import argparse

from symidl.cli import experiment
from symidl.experiments import published
from symidl.experiments.peers import PEERS
from symidl.experiments.table2 import Table2
from symidl.settings import STRATEGIES

_QUICK_N = 12
_DEFAULTS = ("sym", "cdcl")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    experiment.add_rows_options(parser, _QUICK_N)
    experiment.add_peer_option(parser, "all")
    experiment.add_options(parser, _DEFAULTS, timeout=3600)


def run(args: argparse.Namespace) -> int:
    instances = experiment.chosen_rows(args, published.table2(), _QUICK_N)
    strategies = [s for s in STRATEGIES if s in (args.strategy or _DEFAULTS)]
    return experiment.conduct(
        args,
        "table2",
        lambda peers: Table2(instances, strategies + peers),
        args.peer or list(PEERS),
    )
