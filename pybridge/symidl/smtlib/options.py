"""The options of set-option and get-option (section 4.1.7 of the standard), and some of Z3's."""

from __future__ import annotations

from symidl.smtlib.command import Command, is_numeral

_BOOLEAN = ("true", "false")
_CHANNELS = ('"stdout"', '"stderr"')  # A script may not write to files.
_NUMERAL = ()

# Each option's default, and the values that are supported.
_OPTIONS: dict[str, tuple[str, tuple[str, ...]]] = {
    ":diagnostic-output-channel": ('"stderr"', _CHANNELS),
    ":get-value-newline": ("true", _BOOLEAN),  # pySMT takes that newline for the next response.
    ":global-declarations": ("false", _BOOLEAN),
    ":opt.priority": ("lex", ("lex", "box")),
    ":print-success": ("false", _BOOLEAN),
    ":produce-assertions": ("false", _BOOLEAN),
    ":produce-assignments": ("false", _BOOLEAN),
    ":produce-models": ("false", _BOOLEAN),
    ":produce-proofs": ("false", ("false",)),
    ":produce-unsat-assumptions": ("false", _BOOLEAN),
    ":produce-unsat-cores": ("false", _BOOLEAN),
    ":random-seed": ("0", _NUMERAL),
    ":regular-output-channel": ('"stdout"', _CHANNELS),
    ":reproducible-resource-limit": ("0", ("0",)),
    ":smt.core.minimize": ("false", _BOOLEAN),
    ":timeout": ("0", _NUMERAL),
    ":verbosity": ("0", _NUMERAL),
}
_SYNONYMS = {":interactive-mode": ":produce-assertions", ":global-decls": ":global-declarations"}
_DIALOGUE = (":get-value-newline", ":print-success", ":regular-output-channel")

UNSUPPORTED = "unsupported"


class Options(dict[str, str]):
    """Each option's value, as the script spells it."""

    def __init__(self) -> None:
        super().__init__({name: default for name, (default, _) in _OPTIONS.items()})
        self.for_solver: dict[str, int] = {}  # the arguments of Solver that the script has set

    def keep_dialogue(self, old: Options) -> None:
        """Go on responding in the same way after a reset, as Z3 does: its clients count on it."""
        self.update({name: old[name] for name in _DIALOGUE})

    def is_on(self, name: str) -> bool:
        """Return a Boolean option."""
        return self[name] == "true"

    def timeout(self, limit: float | None) -> float | None:
        """Return the seconds for a check: the script's :timeout, within the caller's limit."""
        seconds = float(self[":timeout"]) / 1000
        if not 0 < seconds < float("inf"):
            return limit
        return seconds if limit is None else min(seconds, limit)

    def set_option(self, command: Command) -> str | None:
        """(set-option keyword value)"""
        name = _read_name(command)
        if name not in _OPTIONS:
            return UNSUPPORTED
        value, supported = command.peek(), _OPTIONS[name][1]
        if supported == _BOOLEAN and value not in supported:
            raise command.expected("true or false")
        if supported == _NUMERAL and not is_numeral(value):
            raise command.expected("a numeral")
        if supported and value not in supported:
            return UNSUPPORTED
        number = command.numeral() if supported == _NUMERAL else command.take()
        command.expect(")")
        self[name] = value
        if name == ":random-seed":
            self.for_solver = {"seed": int(number) % 2**63}
        return None

    def get_option(self, command: Command) -> str:
        """(get-option keyword)"""
        name = _read_name(command)
        command.expect(")")
        return self.get(name, UNSUPPORTED)


def _read_name(command: Command) -> str:
    name = command.keyword()
    return _SYNONYMS.get(name, name)
