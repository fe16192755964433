"""Keep each result on disk as it finishes, so that an interrupted run can be resumed.

A journal has one JSON object a line, and only grows:

    {"format": 1}                            always first
    {"conditions": {NAME: VALUE, ...}}       settings, versions and hardware
    {"job": KEY, "result": {...}}            a later line for a key replaces an earlier one

A job's line also has "declared": [ANSWER, ...] if its file has `:status` lines.
A run may add conditions, such as a new peer's version, but may not change one.
"""

import dataclasses
import fcntl
import json
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from symidl import outputs
from symidl.errors import InputError
from symidl.experiments.result import Result

FORMAT = 1
_FIRST_LINE = re.compile(rb'\{"format": \d+\}\r?\n')
_CURE = "Give another --out folder, or add --fresh to discard the stored results."
_FIELD_TYPES = {"status": str, "answers": list, "counters": dict, "detail": str}  # or a number


@dataclasses.dataclass
class Contents:
    """What a journal holds. `results` and `declared` are by job key."""

    path: Path
    conditions: dict[str, object] = dataclasses.field(default_factory=dict)
    results: dict[str, Result] = dataclasses.field(default_factory=dict)
    declared: dict[str, tuple[str, ...]] = dataclasses.field(default_factory=dict)


def exists(path: Path) -> bool:
    """Whether this is a journal, of any format, and not missing or another program's file."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return bool(_FIRST_LINE.match(file.read(100)))


def read(path: Path) -> Contents:
    """Read a journal without changing it, even while a run is writing to it."""
    return _parsed(path, path.read_bytes().split(b"\n")[:-1])


class Journal:
    """An open journal, locked against other runs. Its `results` are by job key."""

    def __init__(self, path: Path, conditions: Mapping[str, object], fresh: bool = False) -> None:
        self.path = path
        if path.exists() and not exists(path) and (path.stat().st_size or not path.is_file()):
            raise InputError(
                f"{path} is not a journal that symidl wrote. Move it, or give another --out folder."
            )
        self._file = path.open("a+b", buffering=0)
        try:
            self._lock()
            if fresh:
                self._file.truncate(0)
            contents = self._load()
            self.results, self._conditions = contents.results, contents.conditions
            self._agree(conditions)
        except BaseException:
            self.close()
            raise

    def record(self, key: str, result: Result, declared: Sequence[str] = ()) -> None:
        entry: dict[str, object] = {"job": key, "result": dataclasses.asdict(result)}
        self._append(entry | {"declared": declared} if declared else entry)
        self.results[key] = result

    def close(self) -> None:
        self._file.close()

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{self.path}: another run is writing here") from None

    def _load(self) -> Contents:
        self._file.seek(0)
        *lines, torn = self._file.read().split(b"\n")
        try:
            contents = _parsed(self.path, lines)
        except InputError as error:
            raise InputError(f"{error}. {_CURE}") from None
        # A run that was killed while writing leaves part of a line.
        self._file.truncate(self._file.tell() - len(torn))
        if not lines:
            self._append({"format": FORMAT})
        return contents

    def _agree(self, conditions: Mapping[str, object]) -> None:
        changes = [
            f"{name} was {self._conditions[name]} and is now {value}"
            for name, value in conditions.items()
            if self._conditions.get(name, value) != value
        ]
        if changes and self.results:
            raise InputError(
                f"{self.path} holds results from other settings or versions: "
                f"{'; '.join(changes)}. `symidl report` still rebuilds their reports. {_CURE}"
            )
        if not conditions.items() <= self._conditions.items():
            self._append({"conditions": dict(conditions)})

    def _append(self, entry: Mapping[str, object]) -> None:
        """Add a whole line or none of it. A journal that cannot have its first is removed."""
        line, size = json.dumps(entry).encode("ascii") + b"\n", self._file.seek(0, os.SEEK_END)
        with outputs.naming(self.path):
            try:
                while line:
                    line = line[self._file.write(line) :]
                os.fsync(self._file.fileno())
            except OSError:
                self._file.truncate(size)
                if not size:
                    self.path.resolve().unlink()
                raise


def _parsed(path: Path, lines: Sequence[bytes]) -> Contents:
    contents = Contents(path)
    for number, line in enumerate(lines, 1):
        try:
            _take(contents, json.loads(line), number)
        except InputError:
            raise
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{path}:{number}: not a stored result") from None
    return contents


def _take(contents: Contents, entry: dict[str, Any], number: int) -> None:
    if number == 1:
        if entry["format"] != FORMAT:
            raise InputError(
                f"{contents.path} has format {entry['format']}, and this symidl reads {FORMAT}"
            )
    elif "conditions" in entry:
        contents.conditions.update(entry["conditions"])
    else:
        key, fields = str(entry["job"]), entry["result"]
        if not all(
            isinstance(v, _FIELD_TYPES.get(name, int | float)) for name, v in fields.items()
        ):
            raise TypeError
        contents.results[key] = Result(**fields)
        if "declared" in entry:
            contents.declared[key] = tuple(entry["declared"])
