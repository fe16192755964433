"""Arguments and argument types that several commands share."""

import argparse
import os

from symidl import outputs
from symidl.errors import InputError
from symidl.runtime import option, option_table


def add_option(parser: argparse.ArgumentParser, name: str) -> None:
    """Add the flag for a row of the options table, with its type, default and help."""
    row, flag = option(name), "--" + name.replace("_", "-")
    text = row.help.replace("%", "%%")
    text = text[0].lower() + text[1:] + (f" (default: {row.default})" if row.default else "")
    if row.type == "boolean":
        action = argparse.BooleanOptionalAction if row.default else "store_true"
        parser.add_argument(flag, action=action, default=row.default, help=text)
    elif row.type == "oneof":
        parser.add_argument(flag, choices=row.choices, default=row.default, help=text)
    else:
        convert, metavar = _NUMBERS[row.type]
        parser.add_argument(flag, type=convert, metavar=metavar, default=row.default, help=text)


def add_scheduler(parser: argparse.ArgumentParser) -> None:
    """Add the option that names a Dask cluster."""
    text = "run on the workers of this Dask scheduler"
    parser.add_argument("--scheduler", metavar="ADDRESS", help=text)


def add_strategy(parser: argparse.ArgumentParser) -> None:
    """Add the option that chooses one strategy."""
    add_option(parser, "strategy")


def solver_option_names() -> list[str]:
    """The options of `Solver` that a flag can give."""
    return [
        row.name
        for row in option_table()
        if {"solver", "python"} & set(row.calls)
        and row.type in ("boolean", "oneof", *_NUMBERS)
        and row.needs != "retired"
    ]


def check_outputs(sources: list[str], files: dict[str, str | None]) -> None:
    """Refuse before a search what could not be written after it, or would destroy something.

    `files` has each flag's file, if it was given. The files are left as they are.
    """
    taken = list(sources)
    for flag, name in files.items():
        if name is None:
            continue
        if name in ("", "-"):
            raise InputError(f"{flag} needs the name of a file, not {name!r}")
        for other in taken:
            if _is_one_file(name, other):
                raise InputError(f"{flag} would overwrite {other}: choose another name")
        taken.append(name)
        outputs.check(name)


def _is_one_file(name: str, other: str) -> bool:
    """A device, such as a terminal, loses nothing by being written twice."""
    if os.path.exists(name) and os.path.exists(other):
        return os.path.isfile(name) and os.path.samefile(name, other)
    return os.path.realpath(name) == os.path.realpath(other)


def natural(text: str) -> int:
    """A count of zero or more."""
    if not (text.isdecimal() and int(text) < 2**63):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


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


_NUMBERS = {
    "nonneg": (natural, "N"),
    "positive_integer": (positive, "N"),
    "seconds": (seconds, "SECONDS"),
}
