"""The exceptions and warnings for a user's mistake or a broken set-up."""

from __future__ import annotations

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class SymidlError(Exception):
    """The base class. Its message is written for the user: the cause, the place and the cure."""


class SetupError(SymidlError):
    """SWI-Prolog or janus is missing, too old, or not the one that janus was built for."""


class InputError(SymidlError, ValueError):
    """An argument, an option or a file is not acceptable."""


class RefusedError(InputError):
    """The solver cannot take a constraint, and is as it was before the call.

    `term` is the offending expression, or None. `kind` is "unbounded", "nonlinear",
    "too_large", "unsupported" or "symmetry". `reason` is the message without the term.
    """

    def __init__(self, reason: str, kind: str = "unsupported", term: Any = None) -> None:
        super().__init__(reason if term is None else f"{term.abbreviated()}: {reason}")
        self.reason = reason
        self.kind = kind
        self.term = term


class IncompleteError(SymidlError):
    """A search gave up, as for lack of time or memory, in a call that cannot answer `unknown`."""

    def __init__(self, message: str, reason: str = "timeout") -> None:
        super().__init__(message)
        self.reason = reason


class InternalError(SymidlError):
    """A fault in symidl itself, such as a model that fails the independent check."""


class SymidlWarning(UserWarning):
    """Something was accepted that is probably a slip, such as an option that has no effect."""


def warn(message: str) -> None:
    """Issue a SymidlWarning, at the line of the user's program that called symidl."""
    import warnings

    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "symidl":
        level, frame = level + 1, frame.f_back
    warnings.warn(message, SymidlWarning, stacklevel=level)
