"""Measure a solver's whole process, and read its answers.

Every run has a process of its own, so that its time and memory are its own and its death takes
nothing else with it.
"""

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from symidl import outputs
from symidl.experiments.result import Result

_STOPWATCH = [sys.executable, "-I", "-S", str(Path(__file__).with_name("stopwatch.py"))]
_LONGEST_TIMER = 1e8  # seconds; select overflows far above this
_ANSWER = re.compile(  # cvc5 adds its reason, as in "unknown (TIMEOUT)"
    r"^(?:s )?(sat|unsat|unknown)(?:isfiable| \(\w+\))?\s*$", re.MULTILINE | re.IGNORECASE
)
_ERROR = re.compile(r"^\(error\b.*", re.MULTILINE)
_NO_MEMORY = re.compile(
    r"out of memory|MemoryError|bad_alloc|(cannot|could not) allocate|failed to map segment",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Limits:
    """What a run may use. It is also stopped when the pipe that `lifeline` reads from closes."""

    seconds: float
    megabytes: int | None = None
    lifeline: int | None = None


@dataclass(frozen=True)
class Run:
    """A finished process. `usage.status` is `exited`, or else why it could not finish."""

    usage: Result
    stdout: str = ""
    stderr: str = ""

    def failure(self) -> Result:
        """The result of a run that gave no answer."""
        if self.usage.status != "exited":
            return self.usage
        complaints = (
            _ERROR.findall(self.stdout + self.stderr) or self.stderr.strip().splitlines()[-1:]
        )
        return replace(self.usage, status="error", detail=next(iter(complaints), "no answer")[:300])

    def answered(self, counters: dict[str, float], checks: int | None = None) -> Result:
        """The result of a run that prints SMT-LIB or DIMACS answers, one for each check.

        An error before the last answer voids them all, since an assertion may have been dropped.
        """
        found = list(_ANSWER.finditer(self.stdout))
        finished = self.usage.status == "exited" and found
        if not finished or _ERROR.search(self.stdout, 0, found[-1].start()):
            return self.failure()
        if checks is not None and len(found) != checks:
            detail = f"answered {len(found)} of {checks} checks: {self.failure().detail}"
            return replace(self.usage, status="error", detail=detail)
        answers = [answer[1].lower() for answer in found]
        status = "unknown" if "unknown" in answers else answers[-1]
        return replace(self.usage, status=status, answers=answers, counters=counters)


@contextlib.contextmanager
def input_file(name: str, text: str) -> Iterator[str]:
    """The path of a temporary file with this text, in UTF-8."""
    with tempfile.TemporaryDirectory(prefix="symidl-") as folder:
        path = Path(folder, name)
        with outputs.naming(path):
            path.write_text(text, encoding="utf-8")
        yield str(path)


def measure(command: Sequence[str], limits: Limits) -> Run:
    """Run a command, whose first word is a full path, to its end or to its limits."""
    with tempfile.TemporaryDirectory(prefix="symidl-") as folder:
        report, out, err = (Path(folder, name) for name in ("report", "stdout", "stderr"))
        bounds = [str(min(limits.seconds, _LONGEST_TIMER)), str(limits.megabytes or 0)]
        with out.open("wb") as stdout, err.open("wb") as stderr:
            stopwatch = subprocess.Popen(
                [*_STOPWATCH, str(report), *bounds, *command],
                stdin=subprocess.PIPE if limits.lifeline is None else limits.lifeline,
                stdout=stdout,
                stderr=stderr,
                start_new_session=True,  # Ctrl-C is for the runner alone
            )
        with stopwatch:
            stopwatch.wait()
        if stopwatch.returncode != 0:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(stopwatch.pid, signal.SIGKILL)
            return Run(Result("died", detail="its stopwatch process was lost"))
        output, errors = (path.read_text("utf-8", "replace") for path in (out, err))
        code, cpu, wall, peak = map(float, report.read_text("ascii").split())
    status, detail = _ending(int(code), wall >= limits.seconds, output[-500:] + errors[-2000:])
    usage = Result(status, [], cpu * 1000, wall * 1000, peak / 2**20, detail=detail)
    return Run(usage, output, errors)


def _ending(code: int, overdue: bool, last_words: str) -> tuple[str, str]:
    if overdue:
        return "timeout", ""
    if code != 0 and _NO_MEMORY.search(last_words):
        return "memory", ""
    if code < 0:
        return "died", f"signal {-code} ({signal.strsignal(-code)})"
    return "exited", ""
