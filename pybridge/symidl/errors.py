"""The exceptions that symidl raises for a user's mistake or a broken set-up."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from symidl.expr import Expr


class SymidlError(Exception):
    """The base class. Its message is written for the user: the cause, the place and the cure."""


class SetupError(SymidlError):
    """SWI-Prolog or janus is missing, too old, or not the one that janus was built for."""


class InputError(SymidlError, ValueError):
    """An argument, an option or a file is not acceptable."""


class RefusedError(InputError):
    """The solver cannot take a constraint, and is as it was before the call.

    `term` is the offending subterm, if there is one. `kind` is "unbounded", "nonlinear",
    "too_large", "unsupported" or "symmetry". `reason` is the message without the term.
    """

    def __init__(self, reason: str, kind: str = "unsupported", term: Expr | None = None) -> None:
        super().__init__(reason if term is None else f"{term.abbreviated()}: {reason}")
        self.reason = reason
        self.kind = kind
        self.term = term


class IncompleteError(SymidlError):
    """Time or memory ran out in a call that has no way to answer `unknown`."""

    def __init__(self, message: str, reason: str = "timeout") -> None:
        super().__init__(message)
        self.reason = reason


class InternalError(SymidlError):
    """A fault in symidl itself, such as a model that fails the independent check."""
