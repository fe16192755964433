"""Lets Python's signal handlers run while Prolog does.

Python runs handlers only between its own instructions, so every 10 ms an engine calls
`current.poll()`. What a handler raises must not pass through janus, which would wrap it and never
free its traceback. A function cannot catch it, since the handler runs before the function's `try`.
A generator can, since it resumes inside its `try`.

Another thread stops the engine in the same way, by putting an exception into the list `stop`.
"""

from __future__ import annotations

from symidl.runtime.process import process

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

current = process.current


def watch(stop: Sequence[BaseException] = ()) -> list[BaseException]:
    """Start watching in this thread. The list receives the exception, if a handler raises one."""
    caught: list[BaseException] = []
    current.poll = _polls(caught, stop).__next__
    current.poll()
    return caught


def _polls(caught: list[BaseException], stop: Sequence[BaseException]) -> Iterator[str]:
    try:
        yield "continue"
        while not stop:
            yield "continue"
        caught.append(stop[0])
    except GeneratorExit:
        return
    except BaseException as error:
        caught.append(error)
    while True:
        yield "stop"
