"""The answers of a search."""

from enum import StrEnum


class Status(StrEnum):
    """An answer. It prints as its name, and equals that text."""

    sat = "sat"
    unsat = "unsat"
    unknown = "unknown"
    unbounded = "unbounded"  # only from minimize and maximize

    def __repr__(self) -> str:
        return self.name

    def __bool__(self) -> bool:
        raise TypeError(f"the answer {self} is neither true nor false: write `answer == sat`")


sat = Status.sat
unsat = Status.unsat
unknown = Status.unknown
unbounded = Status.unbounded
