"""The one runner of `table1`, `table2` and `bench`: it resumes, measures and saves."""

import contextlib
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType

from symidl.experiments import backend
from symidl.experiments.job import Job
from symidl.experiments.journal import Journal
from symidl.experiments.process import Limits
from symidl.experiments.result import Result


@dataclass(frozen=True)
class Settings:
    """How to measure. The limits and `repeat` affect results; the rest does not."""

    limits: Limits
    repeat: int = 1
    jobs: int = 1
    scheduler: str | None = None
    out: Path | None = None
    fresh: bool = False


class Runner:
    """A context in which jobs run. `results` holds those that have finished, by job key.

    It opens the output folder and the back end first, so that neither fails after hours of work.
    """

    def __init__(self, name: str, settings: Settings, peers: Sequence[str] = ()) -> None:
        self.settings = settings
        self.results: dict[str, Result] = {}
        with contextlib.ExitStack() as stack:
            folder = settings.out or Path(stack.enter_context(tempfile.TemporaryDirectory()))
            self._backend = backend.connect(settings.scheduler, settings.jobs, peers)
            stack.callback(self._backend.close)
            self.software, self.hardware = self._backend.software, self._backend.hardware
            folder.mkdir(parents=True, exist_ok=True)
            self._journal = Journal(folder / f"{name}.jsonl", self._conditions(), settings.fresh)
            stack.callback(self._journal.close)
            self._cleanup = stack.pop_all()

    def __enter__(self) -> "Runner":
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self._cleanup.close()

    def resume(self, jobs: Sequence[Job]) -> list[Job]:
        """Take the stored results of these jobs, except failures. Return the jobs that are left."""
        for job in jobs:
            stored = self._journal.results.get(job.key)
            if stored and not stored.failed:
                self.results[job.key] = stored
        return [job for job in jobs if job.key not in self.results]

    def run(self, jobs: Sequence[Job], on_result: Callable[[Job], None]) -> None:
        """Run jobs, saving each result before `on_result` hears of it."""
        for job, result in self._backend.run(jobs, self.settings.repeat, self.settings.limits):
            self._journal.record(job.key, result, job.declared)
            self.results[job.key] = result
            on_result(job)

    def method(self) -> list[str]:
        """Sentences on how and where this run measures."""
        return method(self._conditions())

    def _conditions(self) -> dict[str, object]:
        return {
            "--timeout": self.settings.limits.seconds,
            "--memory": self.settings.limits.megabytes or "unlimited",
            "--repeat": self.settings.repeat,
            "hardware": self.hardware,
            **self.software,
        }


def method(conditions: Mapping[str, object]) -> list[str]:
    """Sentences for a report, on how and where its figures were measured."""
    software = dict(conditions)
    seconds, megabytes, repeat, hardware = (
        software.pop(name, "unknown") for name in ("--timeout", "--memory", "--repeat", "hardware")
    )
    runs = "One run each" if repeat == 1 else f"The fastest of {repeat} runs"
    limit = f"{seconds:g} s" if isinstance(seconds, int | float) else f"{seconds} length"
    memory = f" and {megabytes} MB" if isinstance(megabytes, int) else ""
    return [
        f"{runs}, with a limit of {limit}{memory} a run.",
        f"Software: {', '.join(f'{name} {version}' for name, version in software.items())}.",
        f"Hardware: {hardware}.",
    ]
