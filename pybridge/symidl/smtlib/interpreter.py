"""Running a script: each command is answered as it arrives, and an error does not stop the rest."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from symidl.errors import IncompleteError
from symidl.smtlib import declarations, queries
from symidl.smtlib.command import Command, shortened, split_commands
from symidl.smtlib.options import UNSUPPORTED
from symidl.smtlib.script import Script
from symidl.smtlib.source import RepeatError, ScriptError, Source, UnsupportedError
from symidl.solver import Solver

_SCRIPT_COMMANDS: dict[str, Callable[[Script, Command], str | None]] = {
    "assert": Script.assert_,
    "assert-soft": Script.assert_soft,
    "check-sat": Script.check_sat,
    "check-sat-assuming": Script.check_sat_assuming,
    "check-sat-using": Script.check_sat_using,
    "maximize": Script.objective,
    "minimize": Script.objective,
    "pop": Script.pop,
    "push": Script.push,
    "reset-assertions": Script.reset_assertions,
    "set-option": Script.set_option,
    "get-option": lambda script, command: script.options.get_option(command),
}
_UNSUPPORTED = {"declare-datatype", "declare-datatypes", "declare-sort-parameter"}
_UNSUPPORTED |= {"declare-codatatype", "declare-codatatypes"}  # cvc5's
_UNSUPPORTED |= {"apply", "display", "help", "simplify"}  # Z3's
_REFUSED = {"define-fun-rec", "define-funs-rec"}  # They would change the answer.

# The failure of any other command, a misspelt one included, may have lost a constraint.
_HARMLESS = {*declarations.COMMANDS, *queries.COMMANDS, *_SCRIPT_COMMANDS, *_UNSUPPORTED}
_HARMLESS |= {"exit", "reset", "set-info", "set-logic"}
_HARMLESS -= {"assert", "assert-soft", "maximize", "minimize"}


class Interpreter:
    """Runs one script and prints its responses.

    `new_solver` is given a `seed` if the script sets one. `timeout` is in seconds, for each check.
    """

    def __init__(self, new_solver: Callable[..., Solver], timeout: float | None = None) -> None:
        self.has_failed = False  # whether any response was an error
        self._source = Source()
        self._new_script = partial(Script, self._source, new_solver, timeout)
        self._script = self._new_script()
        self._has_exited = False

    @property
    def solver(self) -> Solver:
        """The solver that holds the script's assertions."""
        return self._script.stack.solver

    def run(self, texts: Iterable[str]) -> None:
        """Run a script that arrives in pieces, cut anywhere."""
        for command in split_commands(self._source.scan(self._reporting(texts))):
            self._execute(command)
            if self._has_exited:
                break
        if not self._script.options.is_on(":print-success"):
            self._script.stack.settle()
            self._respond(None)

    def _reporting(self, texts: Iterable[str]) -> Iterator[str]:
        """Report refusals before waiting for more input, in case a person is typing it."""
        for text in texts:
            yield text
            self._respond(None)

    def _execute(self, command: Command) -> None:
        script = self._script
        script.start_command(command)
        try:
            response: str | ScriptError | None = self._dispatch(command)
        except ScriptError as error:
            response = error
            script.cancel_command(None if isinstance(error, RepeatError) else command)
            if _may_constrain(command):
                script.stack.lose()
                script.search = None
        except IncompleteError as error:
            response = ScriptError(command.start, str(error))
            script.cancel_command(command)
        else:
            for name, term in script.terms.names.items():
                script.symbols.name_term(name, term)
        if script.options.is_on(":print-success"):
            # Such a client also counts on exactly one response for each command.
            refusals = script.take_refusals()
            self._print(refusals[0] if refusals else response or "success", self._ending(command))
        elif response is not None:
            self._respond(response)

    def _dispatch(self, command: Command) -> str | None:
        command.check()
        command.expect("(")
        name, script = command.take(), self._script
        if name in _SCRIPT_COMMANDS:
            return _SCRIPT_COMMANDS[name](script, command)
        if name in declarations.COMMANDS:
            declarations.COMMANDS[name](command, script.terms)
        elif name in queries.COMMANDS:
            return queries.COMMANDS[name](command, script)
        elif name == "set-info":
            command.keyword()
            command.skip_value()
            command.expect(")")
        elif name == "set-logic":  # The assertions are judged, not the label.
            command.symbol("a logic")
            command.expect(")")
        elif name in ("exit", "reset"):
            command.expect(")")
            self._respond(None)
            self._has_exited = name == "exit"
            if name == "reset":
                self._script = self._new_script()
                self._script.options.keep_dialogue(script.options)
        elif name in _UNSUPPORTED or name.startswith("get-"):
            script.cancel_command(command)
            return UNSUPPORTED
        elif name in _REFUSED:
            raise ScriptError(command.start, f"{name} is not supported")
        else:
            raise ScriptError(command.start + 1, f"unknown command '{shortened(name)}'")
        return None

    def _respond(self, response: str | ScriptError | None) -> None:
        """Print a response, after the refusals of the assertions that came before it."""
        for refusal in self._script.take_refusals():
            self._print(refusal)
        if response is not None:
            self._print(response)

    def _ending(self, command: Command) -> str:
        is_value = command.tokens[1:2] == ["get-value"]
        return "" if is_value and not self._script.options.is_on(":get-value-newline") else "\n"

    def _print(self, response: str | ScriptError, end: str = "\n") -> None:
        if isinstance(response, ScriptError):
            self.has_failed = True
            response, end = self._error_text(response), "\n"
        to_stderr = self._script.options[":regular-output-channel"] == '"stderr"'
        print(response, end=end, file=sys.stderr if to_stderr else sys.stdout, flush=True)

    def _error_text(self, error: ScriptError) -> str:
        """An error is one line, and one string literal, whatever the script held."""
        line, column = self._source.locate(error.place)
        term = f"{self._source.quote(error.place)}: " if isinstance(error, UnsupportedError) else ""
        message = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in f"{term}{error}")
        return '(error "line {} column {}: {}")'.format(line, column, message.replace('"', '""'))


def _may_constrain(command: Command) -> bool:
    if command.tokens[0] != "(":
        return any(token != ")" for token in command.tokens)
    # A misplaced parenthesis can make any command swallow an assertion.
    asserts = "assert" in command.tokens or "assert-soft" in command.tokens
    return asserts or not _HARMLESS.issuperset(command.tokens[1:2])
