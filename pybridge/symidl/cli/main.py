"""Choose the subcommand, and turn what goes wrong into a message and an exit status.

A subcommand is the module of its name in this package, with `add_arguments(parser)` and
`run(args) -> int`. Only the chosen one is imported, which keeps the launch short. Even argparse
is imported late, as Ctrl-C gives a traceback until `_guarded` has begun.
"""

import gc
import os
import sys

import symidl
from symidl.errors import SymidlError, SymidlWarning

COMMANDS = {
    "solve": "solve an SMT-LIB script or a DIMACS CNF file",
    "pack": "pack squares or rectangles into a box, or find the least box or strip",
    "schedule": "find the best schedule for a shop, a project or a list of tasks",
    "flatzinc": "solve a FlatZinc file, or register symidl with MiniZinc",
    "repl": "open the Prolog toplevel with the solver loaded",
    "table1": "regenerate the paper's Table 1 beside the published figures",
    "table2": "run the paper's Table 2 beside other SMT solvers",
    "bench": "time files through symidl and other solvers, and compare the answers",
    "report": "rebuild the reports of table1, table2 or bench from the stored results",
}

BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 1, 130, 141


def main(argv: list[str] | None = None) -> int:
    """Run `symidl` with these arguments, or as the whole process, and return its exit status."""
    if argv is not None:
        return _guarded(argv)
    # Modules and terms live to the end, so collections only slow the launch, reading and exit.
    gc.set_threshold(100_000)
    try:
        return _guarded(sys.argv[1:])
    finally:
        gc.freeze()


def _guarded(argv: list[str]) -> int:
    if sys.stderr is None:  # print would send the messages to standard output
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    if sys.stdout is None:
        return _report("standard output is closed", BAD_INPUT)
    try:
        import warnings

        with warnings.catch_warnings():
            warnings.simplefilter("default", SymidlWarning)
            warnings.showwarning = lambda message, *_: _say(f"warning: {message}")
            status = _dispatch(argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _report("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except SymidlError as error:
        return _report(str(error), BAD_INPUT)
    except OSError as error:
        place = "" if error.filename is None else f"{error.filename}: "
        return _report(f"{place}{error.strerror or error}", BAD_INPUT)
    except MemoryError:
        return _report("out of memory", BAD_INPUT)
    return status


def _dispatch(argv: list[str]) -> int:
    import argparse
    import importlib

    if not argv or argv[0] not in COMMANDS:
        return _overview(argv)
    name, *rest = argv
    command = importlib.import_module(f"symidl.cli.{name}")
    parser = argparse.ArgumentParser(
        prog=f"symidl {name}",
        description=COMMANDS[name],
        # Without a width, argparse imports shutil and the compressors at every launch.
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=78),
    )
    command.add_arguments(parser)
    args, left_over = parser.parse_known_args(rest)
    if left_over:  # an option between two operands, which only the slower parser can take
        args = parser.parse_intermixed_args(rest)
    status: int = command.run(args)
    return status


def _overview(argv: list[str]) -> int:
    """Handle a command line that names no subcommand: the help, the version or a usage error."""
    import argparse

    parser = argparse.ArgumentParser(
        prog="symidl",
        description="A white-box SMT solver for integer difference logic.",
        epilog="`symidl COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    if not parser.parse_args(argv).version:
        parser.print_help(sys.stderr)
        parser.exit(2)
    print("symidl", symidl.__version__)
    return 0


def _report(message: str, status: int) -> int:
    _say(message)
    return status


def _say(message: str) -> None:
    print(f"symidl: {message}", file=sys.stderr)
