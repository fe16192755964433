"""Fixtures that run the product as a user does: the `symidl` command and plain `swipl`."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SECONDS = 120  # a guard against hangs, not a measure of speed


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
