"""Fixtures that run the product as a user does: the `symidl` command and plain `swipl`.

The tests, and the processes that they start, see the same signals and settings however the suite
was started.
"""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SECONDS = 120  # a guard against hangs, not a measure of speed
# The beginnings of the names of variables that change what the product or Python prints or does.
SETTINGS = (
    *("SYMIDL_MEMORY_LIMIT", "DASK_", "LANG", "LC_"),
    *("COLUMNS", "LINES", "COLORTERM", "NO_COLOR", "FORCE_COLOR", "TTY_"),
    *("PYTHONWARNINGS", "PYTHONUNBUFFERED", "PYTHONIOENCODING", "PYTHONDEVMODE", "PYTHON_COLORS"),
)


def pytest_configure():
    for name in [name for name in os.environ if name.startswith(SETTINGS)]:
        del os.environ[name]
    os.environ.update(LANG="C.UTF-8", TERM="xterm")
    # A shell starts a background job with SIGINT ignored, and its children would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, [])


@pytest.fixture(autouse=True)
def no_timer_is_left():
    """A timer that outlives its test would stop another test, or the whole process."""
    yield
    kinds = signal.ITIMER_REAL, signal.ITIMER_VIRTUAL, signal.ITIMER_PROF
    left = [kind for kind in kinds if any(signal.setitimer(kind, 0))]
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and not thread.finished.is_set():
            thread.cancel()
            left.append(thread)
    assert not left, "the test left a timer set"


def run_process(command, *, input="", cwd=ROOT, **options):
    """Run a command to its end. The result has returncode, and stdout and stderr as text."""
    return subprocess.run(
        [str(word) for word in command],
        input=input,
        cwd=cwd,
        capture_output=True,
        encoding="utf-8",
        timeout=SECONDS,
        check=False,
        **options,
    )


@pytest.fixture(scope="session")
def root():
    """The top of the checkout."""
    return ROOT


@pytest.fixture(scope="session")
def cli():
    """`cli("solve", path, input="...")` runs the command in a new process."""
    return lambda *args, **options: run_process([sys.executable, "-m", "symidl", *args], **options)


@pytest.fixture(scope="session")
def swipl():
    """`swipl("-g", goal, file)` runs Prolog without Python. A warning or an error fails it."""
    strict = ["swipl", "-q", "-f", "none", "--on-warning=status", "--on-error=status", "-t", "halt"]
    return lambda *args, **options: run_process([*strict, *args], **options)
