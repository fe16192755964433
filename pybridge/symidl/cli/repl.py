"""`symidl repl`: the Prolog toplevel with the library loaded."""

import argparse
import os
import signal

from symidl import runtime
from symidl.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="a Prolog file to load")


def run(args: argparse.Namespace) -> int:
    """Answer queries until `halt.` or the end of the input."""
    for file in args.files:
        if not (os.path.isfile(file) or os.path.isfile(f"{file}.pl")):
            raise InputError(f"{file}: there is no such file")
    if hasattr(signal, "SIGPIPE"):  # Or Prolog would report a closed pipe for ever.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    runtime.toplevel(args.files)
    return 0
