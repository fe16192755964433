"""The one place that writes users' files: each is replaced whole, or is left as it was.

A symbolic link is followed, and the new file takes the old one's permissions and owner. A pipe, a
device or the file behind standard output cannot be replaced, so the text is sent to it instead.
"""

from __future__ import annotations

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

FilePath = str | os.PathLike[str]


def write(path: FilePath, text: str, encoding: str = "utf-8", errors: str = "strict") -> None:
    """Make this text the file's content. An OSError names the file."""
    data = text.encode(encoding, errors)
    with naming(path):
        old = _existing(path)
        stream = old and _stream(path, old)
        if stream:
            sys.stdout.flush()
            with open(stream, "wb", closefd=not isinstance(stream, int)) as file:
                file.write(data)
            return
        target = os.path.realpath(path)
        with _draft(target) as draft:
            with open(draft, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if old:
                with suppress(OSError):  # Only root may give a file away.
                    os.chown(draft, old.st_uid, old.st_gid)
                os.chmod(draft, stat.S_IMODE(old.st_mode))
            os.replace(draft, target)


def check(path: FilePath) -> None:
    """Raise now what `write` would, short of a full disk. Nothing is opened or changed."""
    with naming(path):
        old = _existing(path)
        if not (old and _stream(path, old)):
            with _draft(os.path.realpath(path)):
                pass


@contextmanager
def naming(path: FilePath) -> Iterator[None]:
    """Put this name on an OSError, which after a write has none, or else has a draft's."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, f"cannot be written: {error.strerror}", path) from None


def _existing(path: FilePath) -> os.stat_result | None:
    """What is there already, if anything. A rename would not heed that it is read-only."""
    try:
        old = os.stat(path)
    except FileNotFoundError:
        if os.path.basename(path):
            return None
        raise
    if stat.S_ISDIR(old.st_mode):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not (os.access(path, os.W_OK) or _descriptor(old)):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    return old


def _stream(path: FilePath, old: os.stat_result) -> int | FilePath | None:
    """What to open in place of a draft, if the path is not that of an ordinary file."""
    return _descriptor(old) or (None if os.path.isfile(os.path.realpath(path)) else path)


def _descriptor(file: os.stat_result) -> int | None:
    """That of standard output or standard error, if it leads to this file."""
    for descriptor in (1, 2):
        with suppress(OSError):  # It may be closed.
            if os.path.samestat(file, os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _draft(target: str) -> Iterator[str]:
    """A name beside the target. Unlike a temporary file, one in a new folder obeys the umask."""
    import tempfile

    with tempfile.TemporaryDirectory(prefix=".symidl-", dir=os.path.dirname(target)) as folder:
        yield os.path.join(folder, "draft")
