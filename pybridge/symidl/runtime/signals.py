"""Lets Python's signal handlers run while Prolog does.

Python runs handlers only between its own instructions, so every 10 ms an engine calls
`current.poll()`. What a handler raises must not pass through janus, which would wrap it and never
free its traceback. A function cannot catch it, since the handler runs before the function's `try`.
A generator can, since it resumes inside its `try`.
"""

from __future__ import annotations

from _thread import _local

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

current = _local()


def watch() -> list[BaseException]:
    """Start watching in this thread. The list receives the exception, if a handler raises one."""
    caught: list[BaseException] = []
    current.poll = _polls(caught).__next__
    current.poll()
    return caught


def _polls(caught: list[BaseException]) -> Iterator[str]:
    try:
        while True:
            yield "continue"
    except GeneratorExit:
        return
    except BaseException as error:
        caught.append(error)
    while True:
        yield "stop"
