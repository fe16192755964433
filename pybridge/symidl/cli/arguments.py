"""Arguments and argument types that several commands share."""

import argparse

from symidl.settings import STRATEGIES


def add_strategy(parser: argparse.ArgumentParser) -> None:
    """Add the option that chooses one strategy."""
    parser.add_argument("--strategy", choices=STRATEGIES, default="cdcl", help="default: cdcl")


def positive(text: str) -> int:
    """A count of one or more."""
    if not (text.isdecimal() and 0 < int(text) < 2**31):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def seconds(text: str) -> float:
    """A time limit."""
    try:
        if 0 < float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
