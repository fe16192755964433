"""Edit an SMT-LIB script so that every solver does the same work, and prints only its answers.

The edits are made on tokens, so comments, strings and quoted symbols are never taken for commands.
What is removed turns into blanks, so a solver's errors name the lines of the user's file.
"""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from symidl.experiments import logics
from symidl.smtlib.command import Command, split_commands
from symidl.smtlib.source import Source

_CHECKS = {"check-sat", "check-sat-assuming", "check-sat-using"}
_SCOPES = {"push", "pop", "reset", "reset-assertions"}
_PRINTING = {"echo", "display", "eval", "help", "simplify"}  # and every get-
_OPTIONS_KEPT = {
    ":global-declarations",
    ":global-decls",
    ":opt.priority",
    ":timeout",
    ":random-seed",
}
_NUMERAL = re.compile(r"[0-9]{1,100}")  # Any other value is left for the solver to judge.
_OPTION_RANGE = 2**32  # The peers refuse a greater number.


class Dialect(NamedTuple):
    """A solver's name for `:timeout`, if it has one, and whether it takes a seed at any time."""

    timeout: str | None = ":timeout"
    takes_late_seed: bool = True


STANDARD = Dialect()


class Script(NamedTuple):
    """An edited script.

    `timeouts` has each check's `:timeout` in milliseconds, or 0. `declared` has the answer that a
    `:status` line promised for each, or "unknown". It is empty if the script promises nothing.
    """

    text: str
    timeouts: tuple[int, ...]
    is_incremental: bool
    declared: tuple[str, ...]

    @property
    def checks(self) -> int:
        return len(self.timeouts)


def edited(text: str, dialect: Dialect = STANDARD) -> Script:
    """Remove what prints, tunes one solver, gives the answer away or follows `exit`.

    The logic is set before the first command that needs one, and again after each `reset`.
    """
    editor = _Editor(text)
    kept: list[str] = []
    timeouts: list[int] = []
    statuses: list[tuple[int, str]] = []  # each with the number of checks before it
    for section in _sections(editor):
        uses: list[Command] = []
        logic, timeout = None, 0
        for command in section:
            name, argument = _head(command)
            if (name, argument) == ("set-info", ":status"):
                statuses.append((len(timeouts), command.tokens[3]))
            if _is_removed(name, argument):
                editor.blank(command)
            elif name == "set-logic" and logic is None:
                logic = command
            elif name != "set-option":
                uses.append(command)
                kept.append(name)
                if name in _CHECKS:
                    timeouts.append(timeout)
                elif name == "reset" and timeout and dialect.timeout:  # Z3's would outlive it.
                    editor.insert(command, ["set-option", dialect.timeout, "0"])
            elif len(command.tokens) == 5 and _NUMERAL.fullmatch(command.tokens[3]):
                number = int(command.tokens[3])
                if argument == ":timeout":
                    timeout = min(number, _OPTION_RANGE - 1)
                    _respell(editor, command, dialect.timeout, timeout)
                elif argument == ":random-seed":
                    is_taken = dialect.takes_late_seed or not uses
                    _respell(
                        editor, command, argument if is_taken else None, number % _OPTION_RANGE
                    )
        if uses and logic is None:
            whole = [command for command in uses if _head(command)[0]]
            editor.insert(uses[0], ["set-logic", logics.needed(whole)])
        elif uses and logic and logic.start > uses[0].start:
            editor.insert(uses[0], logic.tokens[1:-1])
            editor.blank(logic)
    goes_on = not _CHECKS.isdisjoint(kept[:-1])
    is_incremental = goes_on or "check-sat-assuming" in kept or not _SCOPES.isdisjoint(kept)
    declared = _declared(statuses, len(timeouts))
    return Script(editor.result(), tuple(timeouts), is_incremental, declared)


def _respell(editor: "_Editor", command: Command, option: str | None, value: int) -> None:
    """Put this option in the command's place, or nothing."""
    if option:
        editor.insert(command, ["set-option", option, str(value)])
    editor.blank(command)


def _declared(statuses: list[tuple[int, str]], checks: int) -> tuple[str, ...]:
    """A status speaks of the next check, unless there is one for each, wherever they stand."""
    if len(statuses) in (0, checks):
        return tuple(status for _, status in statuses)
    by_check = dict(statuses)
    return tuple(by_check.get(check, "unknown") for check in range(checks))


def _sections(editor: "_Editor") -> Iterator[list[Command]]:
    """The commands before `exit`, cut after each `reset`."""
    section: list[Command] = []
    for command in editor.commands:
        name, _ = _head(command)
        if name == "exit":
            editor.cut(command)
            break
        section.append(command)
        if name == "reset":
            yield section
            section = []
    yield section


def _head(command: Command) -> tuple[str, str]:
    """A command's name and next token. Malformed text has neither, and is left for the solver."""
    tokens = command.tokens
    is_whole = len(tokens) > 2 and tokens[0] == "(" and tokens.count("(") == tokens.count(")")
    return (tokens[1], tokens[2]) if is_whole else ("", "")


def _is_removed(name: str, argument: str) -> bool:
    if name == "set-option":
        return argument not in _OPTIONS_KEPT
    return name == "set-info" or name in _PRINTING or name.startswith("get-")


class _Editor:
    """A text, its commands, and the replacements to make in it."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._source = Source()
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._edits: list[tuple[int, int, str]] = []
        self.commands = split_commands(self._source.scan([text]))

    def blank(self, command: Command) -> None:
        start = self._offset(command.start)
        end = self._offset(command.start + len(command.tokens) - 1) + 1
        self._edits.append((start, end, re.sub(r"[^\n]", " ", self._text[start:end])))

    def insert(self, before: Command, words: list[str]) -> None:
        start = self._offset(before.start)
        self._edits.append((start, start, f"({' '.join(words)})"))

    def cut(self, command: Command) -> None:
        self._edits.append((self._offset(command.start), len(self._text), ""))

    def result(self) -> str:
        parts, done = [], 0
        for start, end, replacement in sorted(self._edits):
            parts += [self._text[done:start], replacement]
            done = end
        return "".join([*parts, self._text[done:]])

    def _offset(self, place: int) -> int:
        line, column = self._source.locate(place)
        return self._line_starts[line - 1] + column - 1
