"""`symidl repl`: the Prolog toplevel with the library loaded."""

import argparse

from symidl import runtime


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """The command takes no arguments."""


def run(args: argparse.Namespace) -> int:
    """Answer queries until `halt.` or the end of the input."""
    runtime.toplevel()
    return 0
