"""`symidl flatzinc`: solve a FlatZinc file, or tell MiniZinc where symidl is."""

import argparse
import sys

from symidl import runtime
from symidl.cli.arguments import natural
from symidl.flatzinc import Request, answer, register

_MOST_MILLISECONDS = 2**31


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(usage_error=parser.error)
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", help="a FlatZinc file")
    add("--register", action="store_true", help="make `minizinc --solver symidl` work for you")
    add("-a", "--all-solutions", action="store_true", help="print every solution or improvement")
    add("-n", "--num-solutions", metavar="N", type=natural, help="stop after N solutions; 0 is all")
    add("-i", "--intermediate", action="store_true", help="print every improvement")
    add("-f", "--free-search", action="store_true", help="ignore the search annotations")
    add("-s", "--statistics", action="store_true", help="print statistics at the end")
    add("-v", "--verbose", action="store_true", help="report progress on standard error")
    add("-t", "--time-limit", metavar="MS", type=natural, help="stop after so many milliseconds")
    add(
        "-p",
        "--parallel",
        metavar="N",
        type=natural,
        default=1,
        help="use N workers; 0 is all cores",
    )
    add("-r", "--random-seed", metavar="K", type=int, default=0, help="seed the random choices")


def run(args: argparse.Namespace) -> int:
    # argparse cannot report other mistakes if an exclusive group holds an operand.
    if args.register == (args.file is not None):
        args.usage_error("give either FILE or --register")
    if args.register:
        print(f"Wrote {register()}. Now run: minizinc --solver symidl MODEL.mzn")
        return 0
    request = Request(
        intermediate=args.all_solutions or args.intermediate,
        free_search=args.free_search,
        statistics=args.statistics,
        verbose=args.verbose,
        options={"seed": args.random_seed % 2**63, "workers": args.parallel or runtime.cores()},
    )
    if args.all_solutions or args.num_solutions is not None:
        request.solutions = args.num_solutions or None
    if args.time_limit:
        request.seconds = min(args.time_limit, _MOST_MILLISECONDS) / 1000
    sys.set_int_max_str_digits(0)  # a solution may have integers of any size
    answer(args.file, request)
    return 0
