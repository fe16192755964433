"""Where jobs run: on this machine, or on the workers of a Dask cluster."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from typing import Protocol

from symidl.experiments import machine
from symidl.experiments.job import Job
from symidl.experiments.process import Limits
from symidl.experiments.result import Result


class Backend(Protocol):
    """`software` and `hardware` describe the machines that do the measuring."""

    software: dict[str, str]
    hardware: str

    def run(self, jobs: Sequence[Job], repeat: int, limits: Limits) -> Iterator[tuple[Job, Result]]:
        """Yield each job with its result as it finishes."""

    def close(self) -> None:
        """Abandon what has not finished."""


class Local:
    """Up to `width` processes at a time, each watched by a thread."""

    def __init__(self, width: int, peers: Sequence[str]) -> None:
        self.software = machine.software(peers)
        self.hardware = machine.hardware()
        self._threads = ThreadPoolExecutor(width)
        self._lifeline, self._held_end = os.pipe()

    def run(self, jobs: Sequence[Job], repeat: int, limits: Limits) -> Iterator[tuple[Job, Result]]:
        limits = replace(limits, lifeline=self._lifeline)
        futures = {self._threads.submit(job.fastest, repeat, limits): job for job in jobs}
        for future in as_completed(futures):
            yield futures[future], future.result()

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        os.close(self._held_end)
        self._threads.shutdown()
        os.close(self._lifeline)


def connect(scheduler: str | None, width: int, peers: Sequence[str]) -> Backend:
    """The cluster at this address if there is one, and otherwise this machine."""
    if scheduler is None:
        return Local(width, peers)
    from symidl.experiments.cluster import Cluster

    return Cluster(scheduler, peers)
