"""Ways to stop a search that work on a machine of any speed, and leave no timer set."""

import signal
import threading
from contextlib import contextmanager


@contextmanager
def signal_after(cpu_seconds, handler=signal.default_int_handler):
    """Run a signal handler once the process has worked for so long. The default is Ctrl-C's."""
    previous = signal.signal(signal.SIGVTALRM, handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, cpu_seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


@contextmanager
def polling(action, seconds=0.05):
    """Call an action again and again from another thread, until it returns true or the block ends.

    A single call after a delay could come before the search that it is meant for has begun.
    """
    ended = threading.Event()

    def poll():
        while not (ended.wait(seconds) or action()):
            pass

    thread = threading.Thread(target=poll)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def growing_timeouts():
    """Seconds to try in turn, for a search that must get somewhere before it runs out of time."""
    return [0.1 * 2**step for step in range(11)]
