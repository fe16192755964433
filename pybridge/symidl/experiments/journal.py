"""Keep each result on disk as it finishes, so that an interrupted run can be resumed.

A journal has one JSON object a line, and only grows:

    {"format": 1}                            always first
    {"conditions": {NAME: VALUE, ...}}       settings, versions and hardware
    {"job": KEY, "result": {...}}            a later line for a key replaces an earlier one

A run may add conditions, such as a new peer's version, but may not change one.
"""

import dataclasses
import fcntl
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from symidl.errors import InputError
from symidl.experiments.result import Result

FORMAT = 1
_CURE = "Give another --out folder, or add --fresh to discard the stored results."


class Journal:
    """An open journal, locked against other runs. Its `results` are by job key."""

    def __init__(self, path: Path, conditions: Mapping[str, object], fresh: bool = False) -> None:
        self.path = path
        self.results: dict[str, Result] = {}
        self._conditions: dict[str, object] = {}
        self._file = path.open("a+b")
        try:
            self._lock()
            if fresh:
                self._file.truncate(0)
            self._load()
            self._agree(conditions)
        except BaseException:
            self.close()
            raise

    def record(self, key: str, result: Result) -> None:
        self._append({"job": key, "result": dataclasses.asdict(result)})
        self.results[key] = result

    def close(self) -> None:
        self._file.close()

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{self.path}: another run is writing here") from None

    def _load(self) -> None:
        self._file.seek(0)
        *lines, torn = self._file.read().split(b"\n")
        for number, line in enumerate(lines, 1):
            try:
                self._take(json.loads(line), number)
            except InputError:
                raise
            except (ValueError, KeyError, TypeError):
                raise InputError(f"{self.path}:{number}: not a stored result. {_CURE}") from None
        # A run that was killed while writing leaves part of a line.
        self._file.truncate(self._file.tell() - len(torn))
        if not lines:
            self._append({"format": FORMAT})

    def _take(self, entry: dict[str, Any], number: int) -> None:
        if number == 1:
            if entry["format"] != FORMAT:
                raise InputError(
                    f"{self.path} has format {entry['format']}, and this symidl reads {FORMAT}. "
                    + _CURE
                )
        elif "conditions" in entry:
            self._conditions.update(entry["conditions"])
        else:
            self.results[entry["job"]] = Result(**entry["result"])

    def _agree(self, conditions: Mapping[str, object]) -> None:
        changes = [
            f"{name} was {self._conditions[name]} and is now {value}"
            for name, value in conditions.items()
            if self._conditions.get(name, value) != value
        ]
        if changes and self.results:
            raise InputError(
                f"{self.path} holds results from other settings or versions: "
                f"{'; '.join(changes)}. {_CURE}"
            )
        if not conditions.items() <= self._conditions.items():
            self._append({"conditions": dict(conditions)})

    def _append(self, entry: Mapping[str, object]) -> None:
        self._file.write(json.dumps(entry).encode("ascii") + b"\n")
        self._file.flush()
        os.fsync(self._file.fileno())
