"""The two settings that every search takes: a strategy and a time-out."""

from __future__ import annotations

from symidl.errors import InputError

PAPER_STRATEGIES = ("core", "learn", "sym")
STRATEGIES = (*PAPER_STRATEGIES, "cdcl")

_FOR_EVER = 1e12  # seconds


def as_strategy(strategy: str) -> str:
    """The name itself if it is a strategy's, or an InputError."""
    if strategy not in STRATEGIES:
        raise InputError(f"unknown strategy {strategy!r}: choose from {', '.join(STRATEGIES)}")
    return strategy


def as_seconds(timeout: float | None) -> float | None:
    """A time-out as a plain float, or None if it sets no limit."""
    if timeout is None:
        return None
    if not hasattr(timeout, "__float__"):
        raise TypeError(f"a timeout is a number of seconds, not {timeout!r:.200}")
    if not timeout >= 0:
        raise InputError(f"a timeout is a number of seconds from 0 up, not {timeout}")
    return float(timeout) if timeout < _FOR_EVER else None
