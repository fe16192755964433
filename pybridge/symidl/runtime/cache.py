"""A cache of small files that is safe with concurrent processes and damaged contents.

An entry is the file SLOT-KEY-CHECKSUM.qlf. The slot says what it is for, the key stands for all
that it was made from, and the checksum guards Prolog, which crashes on a damaged .qlf file. An
entry appears by an atomic rename and never changes. The cache is only ever an optimisation:
without a writable folder every look-up misses.
"""

from __future__ import annotations

import os
import time
from contextlib import contextmanager, suppress
from functools import cache
from zlib import adler32, crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_UNUSED_SECONDS = 30 * 24 * 3600  # entries of installations that may be long gone
_OUR_NAMES = r"[a-z_]+(-[0-9a-f]{16}){3}\.qlf|\.?draft-[0-9a-f]{16}\.qlf(\.sources)?"


@cache
def folder() -> str | None:
    """The first usable of $SYMIDL_CACHE_DIR, the user's cache, and a private temporary folder."""
    named = os.environ.get("SYMIDL_CACHE_DIR")
    user_cache = _absolute("XDG_CACHE_HOME", os.path.expanduser("~/.cache"))
    choices = [os.path.abspath(named) if named else "", os.path.join(user_cache, "symidl")]
    if hasattr(os, "geteuid"):
        choices.append(os.path.join(_absolute("TMPDIR", "/tmp"), f"symidl-{os.geteuid()}"))
    for choice in filter(os.path.isabs, choices):
        with suppress(OSError):
            if _is_private(choice):
                return os.path.normpath(choice)
    return None


def _absolute(variable: str, default: str) -> str:
    """The XDG specification has a path that is empty or relative ignored."""
    path = os.environ.get(variable, "")
    return path if os.path.isabs(path) else default


def _is_private(path: str) -> bool:
    """Entries are code, so nobody else may be able to write them."""
    for each in (os.path.dirname(path), path):
        os.makedirs(each, mode=0o700, exist_ok=True)
    if hasattr(os, "geteuid"):
        owners = {os.lstat(path).st_uid, os.stat(path).st_uid}
        if owners != {os.geteuid()} or os.stat(path).st_mode & 0o022:
            return False
    return os.access(path, os.W_OK)


def stamp(path: str) -> object:
    """Something that changes whenever the file does."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return path, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def digest(value: object) -> str:
    """A short text that changes whenever the value does."""
    return _checksum(ascii(value).encode())


def _checksum(data: bytes) -> str:
    return f"{crc32(data):08x}{adler32(data):08x}"


@contextmanager
def new_draft() -> Iterator[str | None]:
    """A path at which to write an entry, or None if there is no cache.

    Whatever is named after it is removed at the end: Prolog writes to .NAME first.
    """
    home, name = folder(), f"draft-{os.urandom(8).hex()}.qlf"
    try:
        yield home and os.path.join(home, name)
    finally:
        for path in _files((name, f".{name}")):
            with suppress(OSError):
                os.remove(path)


class Entry:
    """The place of one cached file, which may not exist yet."""

    def __init__(self, name: str, owner: object, inputs: object) -> None:
        self._slot = f"{name}-{digest(owner)}-"
        self._prefix = f"{self._slot}{digest(inputs)}-"

    def find(self) -> str | None:
        """The path of the file, if it is there and intact."""
        for path in _files(self._prefix):
            with suppress(OSError):
                if path == self._path_for(path):
                    return path
        return None

    def read(self) -> str | None:
        """The text that `write` has kept, if it is there and intact."""
        with suppress(OSError), open(self.find() or "", "rb") as file:
            return os.fsdecode(file.read())
        return None

    def write(self, text: str) -> None:
        """Keep a text as the entry, if that can be done."""
        with suppress(OSError), new_draft() as draft:
            if draft:
                with open(draft, "wb") as file:
                    file.write(os.fsencode(text))
                self.publish(draft)

    def publish(self, draft: str) -> str | None:
        """Turn the draft into the entry, and drop the entries that it makes obsolete."""
        import re

        try:
            os.chmod(draft, 0o600)
            path = self._path_for(draft)
            os.replace(draft, path)
        except OSError:
            return None
        for other in _files(""):
            name = os.path.basename(other)
            with suppress(OSError):
                replaced = name.startswith(self._slot) and not name.startswith(self._prefix)
                unused = os.stat(other).st_mtime < time.time() - _UNUSED_SECONDS
                if (replaced or unused) and re.fullmatch(_OUR_NAMES, name):
                    os.remove(other)
        return path

    def _path_for(self, source: str) -> str:
        with open(source, "rb") as file:
            name = f"{self._prefix}{_checksum(file.read())}.qlf"
        return os.path.join(os.path.dirname(source), name)


def _files(prefix: str | tuple[str, ...]) -> list[str]:
    """The files in the cache's folder whose names start so. The user's may be among them."""
    home = folder()
    if home is None:
        return []
    try:
        names = os.listdir(home)
    except OSError:
        return []
    return [os.path.join(home, name) for name in names if name.startswith(prefix)]
