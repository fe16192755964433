"""One Prolog engine, and the conversation with it. bridge.pl describes the messages.

An engine has its own stacks, keeps its state between calls, and may be called from any thread, one
at a time. After any exception but Undone it is in an unknown state, and must be closed.
"""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from functools import cache
from operator import attrgetter

from symidl.errors import IncompleteError, InputError, InternalError
from symidl.runtime import loader, signals, swipl
from symidl.runtime.process import process

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

_MEGABYTE = 2**20
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class Undone(Exception):
    """The request changed nothing.

    The arguments are a refusal's node id, kind and message, or a signal handler's exception.
    """


class Engine:
    """A Prolog engine that answers requests. Its memory is freed when it is closed or dropped."""

    # `close` frees the engine. Neither it nor the finaliser runs any Python code, because Python
    # would swallow a KeyboardInterrupt raised there.
    close: Callable[[], object] = tuple  # nothing to do until there is an engine
    __del__ = property(attrgetter("close"))
    stop: Sequence[BaseException] = ()  # once this has an exception, a call ends with it

    def __init__(self, part: str, memory_limit: int | None = None) -> None:
        """`part` names the code that it needs (see loader.py). The limit is in megabytes."""
        loader.load(part)
        self._megabytes = memory_limit or default_memory_limit()
        self._name = f"symidl_engine_{next(process.engine_numbers)}"
        self.close = swipl.prepared("symidl_bridge:close_engine(Name)", Name=self._name)
        limit = min(self._megabytes * _MEGABYTE, sys.maxsize // 2)
        swipl.query("symidl_bridge:open_engine(Name, Limit)", Name=self._name, Limit=limit)

    def call(self, request: object, on_event: Callable[..., object] | None = None) -> Any:
        """The answer to a request. Events on the way are passed to `on_event`.

        So are questions, as "news" and their arguments, to which it returns a list or None.
        """
        tag, content = self._exchange(request)
        while tag in ("event", "question"):
            reply = None if on_event is None else on_event(*content)
            tag, content = self._exchange(reply if tag == "question" and reply else "resume")
        if tag == "answer":
            return content
        raise self._exception(tag, content)

    def _exchange(self, message: object) -> tuple[str, Any]:
        goal = "symidl_bridge:exchange(Name, Message, Reply)"
        caught = signals.watch(self.stop)
        try:
            tag, content = swipl.query(goal, Name=self._name, Message=message)["Reply"]
        except swipl.error_type() as error:  # in passing the message or the reply
            content = repr(error)[:1000]
            tag = "memory" if content.startswith("error(resource_error") else "fault"
        if caught:
            raise Undone(caught.pop()) if tag == "undone" else caught.pop()
        return tag, content

    def _exception(self, tag: str, content: Any) -> BaseException:
        if tag == "refused":
            return Undone(*content)
        if tag == "invalid":
            return InputError(content)
        if tag == "memory":
            return IncompleteError(
                f"Prolog ran out of memory at its limit of {self._megabytes} MB: raise it with "
                "Solver(memory_limit=MEGABYTES) or the environment variable SYMIDL_MEMORY_LIMIT",
                "memory",
            )
        if content.startswith("error(python_error('KeyboardInterrupt'"):
            return KeyboardInterrupt()  # from janus's own heartbeat, between our engines' turns
        return InternalError(f"a fault in symidl's Prolog code: {content}")


def default_memory_limit() -> int:
    """$SYMIDL_MEMORY_LIMIT, or else half of the memory there is, in megabytes."""
    setting = os.environ.get("SYMIDL_MEMORY_LIMIT")
    if not setting:
        return _available_bytes() // 2 // _MEGABYTE
    if not (setting.isdecimal() and len(setting) < 20 and int(setting) > 0):
        raise InputError(f"SYMIDL_MEMORY_LIMIT must be a number of megabytes, not {setting!r}")
    return int(setting)


@cache
def _available_bytes() -> int:
    """The memory of the machine or container. Growing a stack briefly needs twice its size."""
    sizes = []
    with suppress(AttributeError, OSError, ValueError):
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError), open(path, "rb") as file:
            sizes.append(int(file.read()))
    return min(sizes, default=8192 * _MEGABYTE)
