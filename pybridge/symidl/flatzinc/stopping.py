"""Stop a run at a signal or at its time limit."""

import signal
import threading
from _thread import interrupt_main
from collections.abc import Iterator
from contextlib import contextmanager


class Stopper:
    """Turns the first signal into KeyboardInterrupt, but never in the middle of a solution."""

    def __init__(self) -> None:
        self.is_armed = True
        self._is_asked = False

    @contextmanager
    def listening(self) -> Iterator[None]:
        """Take over SIGINT and SIGTERM."""
        previous = {n: signal.signal(n, self._on_signal) for n in (signal.SIGINT, signal.SIGTERM)}
        try:
            yield
        finally:
            for number, handler in previous.items():
                signal.signal(number, handler)

    @contextmanager
    def held(self) -> Iterator[None]:
        """Put off a signal until the end of the block."""
        self.is_armed = False
        yield
        self.is_armed = True
        if self._is_asked:
            self._on_signal()

    @contextmanager
    def after(self, seconds: float | None) -> Iterator[None]:
        """Send a signal if the block takes longer than this."""
        timer = threading.Timer(seconds or 0, interrupt_main)
        try:
            if seconds is not None:
                timer.start()
            yield
        finally:
            timer.cancel()

    def _on_signal(self, *_: object) -> None:
        self._is_asked = True
        if self.is_armed:
            self.is_armed = False
            raise KeyboardInterrupt
