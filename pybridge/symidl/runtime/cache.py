"""A cache of small files that is safe with concurrent processes and damaged contents.

An entry is the file SLOT-KEY-CHECKSUM.qlf. The slot says what it is for, the key stands for all
that it was made from, and the checksum guards Prolog, which crashes on a damaged .qlf file. An
entry appears by an atomic rename and never changes. The cache is only ever an optimisation:
without a writable folder every look-up misses.
"""

from __future__ import annotations

import os
import time
from contextlib import suppress
from functools import cache
from zlib import adler32, crc32

_UNUSED_SECONDS = 30 * 24 * 3600  # entries of installations that may be long gone


@cache
def folder() -> str | None:
    """The first usable of $SYMIDL_CACHE_DIR, the user's cache, and a private temporary folder."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    choices = [os.environ.get("SYMIDL_CACHE_DIR", ""), os.path.join(user_cache, "symidl")]
    if hasattr(os, "geteuid"):
        choices.append(os.path.join(os.environ.get("TMPDIR", "/tmp"), f"symidl-{os.geteuid()}"))
    for choice in choices:
        with suppress(OSError):
            if choice and not choice.startswith("~") and _is_private(choice):
                return os.path.abspath(choice)
    return None


def _is_private(path: str) -> bool:
    """Entries are code, so nobody else may be able to write them."""
    os.makedirs(path, mode=0o700, exist_ok=True)
    if hasattr(os, "geteuid"):
        owners = {os.lstat(path).st_uid, os.stat(path).st_uid}
        if owners != {os.geteuid()} or os.stat(path).st_mode & 0o002:
            return False
    return os.access(path, os.W_OK)


def stamp(path: str) -> object:
    """Something that changes whenever the file does."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return path, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _digest(data: bytes) -> str:
    return f"{crc32(data):08x}{adler32(data):08x}"


class Entry:
    """The place of one cached file, which may not exist yet."""

    def __init__(self, name: str, owner: object, inputs: object) -> None:
        self._slot = f"{name}-{_digest(ascii(owner).encode())}-"
        self._prefix = f"{self._slot}{_digest(ascii(inputs).encode())}-"

    def find(self) -> str | None:
        """The path of the file, if it is there and intact."""
        for path in _files(self._prefix):
            with suppress(OSError):
                if path == self._path_for(path):
                    return path
        return None

    def draft(self) -> str | None:
        """A new path at which to write the file, or None if there is no cache."""
        home = folder()
        return home and os.path.join(home, f"draft-{os.urandom(8).hex()}.qlf")

    def publish(self, draft: str) -> str | None:
        """Turn the draft into the entry, and drop the entries that it makes obsolete."""
        try:
            path = self._path_for(draft)
            os.replace(draft, path)
        except OSError:
            return None
        for other in _files(""):
            name = os.path.basename(other)
            with suppress(OSError):
                replaced = name.startswith(self._slot) and not name.startswith(self._prefix)
                if replaced or os.stat(other).st_mtime < time.time() - _UNUSED_SECONDS:
                    os.remove(other)
        return path

    def _path_for(self, source: str) -> str:
        with open(source, "rb") as file:
            name = f"{self._prefix}{_digest(file.read())}.qlf"
        return os.path.join(os.path.dirname(source), name)


def _files(prefix: str) -> list[str]:
    """The cache's own files that start with the prefix: the folder may hold others."""
    home = folder()
    if home is None:
        return []
    try:
        names = os.listdir(home)
    except OSError:
        return []
    return [os.path.join(home, name) for name in names if name.startswith(prefix) and _ours(name)]


def _ours(name: str) -> bool:
    return name.endswith(".qlf") and len(name.rpartition("-")[2]) == len(_digest(b"") + ".qlf")
