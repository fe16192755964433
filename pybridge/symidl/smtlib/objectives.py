"""Z3's commands that declare objectives: `minimize`, `maximize` and `assert-soft`.

The soft assertions with one `:id` make one objective, which stands where the first of them does.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from symidl.expr import IntExpr, as_int
from symidl.formats.export import value_text
from symidl.printing import decimal
from symidl.problem import penalty
from symidl.smtlib.assertions import Statement
from symidl.smtlib.command import Command
from symidl.smtlib.source import ScriptError


class Goal(Statement):
    """One such command. A soft assertion has a `group`, and weighs `weight / 10**places`."""

    def __init__(self, sense: str, statement: Statement) -> None:
        super().__init__(statement.term, statement.start, statement.end)
        self.sense = sense
        self.group: str | None = None
        self.weight = 1
        self.places = 0

    def read_attributes(self, command: Command) -> None:
        """Take the `:weight` and the `:id` of a soft assertion."""
        self.group = ""
        while command.peek() != ")":
            place, keyword = command.place, command.keyword()
            if keyword == ":id":
                self.group = command.symbol("the name of a group")
            elif keyword != ":weight":
                raise ScriptError(place, "assert-soft takes only :weight and :id")
            elif number := re.fullmatch(r"(-?)([0-9]+)(?:\.([0-9]+))?", command.peek()):
                sign, whole, fraction = number.groups("")
                self.weight = command.number(whole + fraction) * (-1 if sign else 1)
                self.places = len(fraction)
            else:
                raise command.expected("a weight such as 2, -2 or 0.5")


class Objective:
    """What is optimised for one goal, or for a group of soft assertions."""

    def __init__(self, goals: list[Goal]) -> None:
        self.first = goals[0]
        places = max(goal.places for goal in goals)
        self._scale: int = 10**places
        self.term: IntExpr
        if self.first.group is None:
            self.term = as_int(self.first.term)
        else:
            self.term = penalty((g.term, g.weight * 10 ** (places - g.places)) for g in goals)

    def text(self, value: int) -> str:
        """Return a value of the term as Z3 prints it."""
        if value % self._scale == 0:
            return value_text(value // self._scale)
        from math import gcd

        common = gcd(value, self._scale)
        ratio = f"(/ {decimal(abs(value) // common)}.0 {decimal(self._scale // common)}.0)"
        return ratio if value > 0 else f"(- {ratio})"


def objectives(goals: Iterable[Goal]) -> list[Objective]:
    """Return the objectives of some goals, most important first."""
    grouped: dict[object, list[Goal]] = {}
    for goal in goals:
        grouped.setdefault(goal if goal.group is None else goal.group, []).append(goal)
    return [Objective(members) for members in grouped.values()]
