"""The one place that turns users' files into text.

Whatever an editor or a download did to a file, its reader sees the same characters:
byte-order marks are dropped, UTF-16 and UTF-32 are recognised with or without one,
bytes that are not UTF-8 count as Latin-1, and every line ends in a line feed.
Files compressed with gzip, xz or bzip2, as benchmark sets are, are unpacked.
"""

from __future__ import annotations

import codecs
import importlib
import io
import os
from collections.abc import Iterator

from symidl.errors import InputError

MAX_BYTES = 256 * 2**20

_CHUNK_BYTES = 2**20
_HEAD_BYTES = 4
_COMPRESSORS = {b"\x1f\x8b": "gzip", b"\xfd7zX": "lzma", b"BZh": "bz2"}
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
# Without a mark, the zero bytes of the first character, which is ASCII, tell the width.
_ZERO_PATTERNS = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}


def read_text(path: str | os.PathLike[str], max_bytes: int | None = None) -> str:
    """Return a file's text. Raise OSError if it cannot be opened, InputError if it is unusable.

    A format may have a limit on its size, unpacked, in place of MAX_BYTES.
    """
    most = max_bytes or MAX_BYTES
    name = os.fspath(path)
    with open(path, "rb") as file:
        if os.fstat(file.fileno()).st_size > most:
            raise _too_large(name, most)
        return "".join(stream_text(file, name, most))


def stream_text(
    stream: io.BufferedIOBase, name: str, max_bytes: int | None = None
) -> Iterator[str]:
    """Yield a stream's text piece by piece, never waiting for more than has been sent."""
    data, most = b"", max_bytes or MAX_BYTES
    while len(data) < _HEAD_BYTES and (more := stream.read1(_CHUNK_BYTES)):
        data += more
    for magic, module in _COMPRESSORS.items():
        if data.startswith(magic):
            stream = io.BytesIO(_unpack(data + stream.read(most), module, name, most))
            data = stream.read(_CHUNK_BYTES)
            break
    encoding = _encoding(data[:_HEAD_BYTES])
    errors = "symidl-latin-1" if encoding == "utf-8" else "replace"
    characters = codecs.getincrementaldecoder(encoding)(errors)
    decoder = io.IncrementalNewlineDecoder(characters, translate=True)
    size = 0
    while data:
        size += len(data)
        if size > most:
            raise _too_large(name, most)
        yield _without_marks(decoder.decode(data))
        data = stream.read1(_CHUNK_BYTES)
    yield _without_marks(decoder.decode(b"", final=True))


def _unpack(packed: bytes, module: str, name: str, most: int) -> bytes:
    """Unpack no more than is needed to see that a file is past the limit."""
    try:
        with importlib.import_module(module).open(io.BytesIO(packed)) as unpacked:
            return bytes(unpacked.read(most + 1))
    except Exception as error:  # Each format has exceptions of its own, with no common base.
        raise InputError(f"{name}: cannot unpack this {module} file: {error}") from error


def _too_large(name: str, most: int) -> InputError:
    return InputError(f"{name}: the input is larger than the limit of {most // 2**20} MiB")


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in head)
    return next((e for pattern, e in _ZERO_PATTERNS.items() if pattern == zeros), "utf-8")


def _without_marks(text: str) -> str:
    """Drop byte-order marks, which joined files have in mid-text, and DOS's end-of-file mark."""
    return text.replace("\ufeff", "").replace("\x1a", "")


def _as_latin_1(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("latin-1"), error.end


codecs.register_error("symidl-latin-1", _as_latin_1)
