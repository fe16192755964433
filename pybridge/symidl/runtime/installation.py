"""Finds the home folder of the SWI-Prolog that janus is linked to, or says how to get one.

A home of another version aborts the process that starts from it. So each candidate is tried in a
child process, and the one that works is remembered for as long as the files involved stay the same.
"""

from __future__ import annotations

import os
import sys
from contextlib import suppress

from symidl.errors import SetupError
from symidl.runtime import swipl
from symidl.runtime.cache import Entry, stamp

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_IN_WHEEL = os.path.isdir(os.path.join(_PACKAGE, "prolog"))
_INSTALLER = os.path.join(_PACKAGE if _IN_WHEEL else os.path.dirname(_PACKAGE), "install-swipl.sh")
PROLOG_ROOT = os.path.join(
    _PACKAGE if _IN_WHEEL else os.path.dirname(os.path.dirname(_PACKAGE)), "prolog"
)
LIBRARIES = os.path.join(_PACKAGE, "runtime", "libraries.pl")


def find_home() -> str:
    """The home folder to start Prolog from. Raises SetupError."""
    try:
        extension = swipl.extension_path()
        if sys.platform != "win32":
            swipl.link()
    except ImportError as error:
        raise _setup_error(f"cannot load SWI-Prolog: {error}.") from None
    library = _linked_library()
    inputs = stamp(extension), library and stamp(library)
    entry = Entry("home", extension, inputs)
    home, _, fingerprint = (entry.read() or "").rpartition("\n")
    if fingerprint != ascii(home_stamp(home)):
        home = _working_home(library)
        entry.write(f"{home}\n{home_stamp(home)!a}")
    return home


def home_stamp(home: str) -> object:
    """Something that changes when the installation in a home folder does."""
    return stamp(os.path.join(home, "boot.prc")), stamp(os.path.join(home, "library", "lists.pl"))


def run_child(*arguments: str) -> str | None:
    """Run prepare.py. Returns None if it succeeds, and otherwise what it complained of."""
    import subprocess

    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    command = [sys.executable, "-P", "-m", "symidl.runtime.prepare", *arguments]
    try:
        child = subprocess.run(
            command, env=environment, input="", capture_output=True, errors="replace", check=False
        )
    except OSError as error:
        return str(error)
    lines = [line.strip(" \t[]") for line in child.stderr.splitlines() if line.strip()]
    return None if child.returncode == 0 else " ".join(lines[:2]) or "it stopped without a message"


def _working_home(library: str | None) -> str:
    complaints: dict[str, str] = {}
    for home in map(os.path.realpath, _candidate_homes(library)):
        if home not in complaints and os.path.exists(os.path.join(home, "boot.prc")):
            complaint = run_child(home)
            if complaint is None:
                return home
            complaints[home] = complaint
    tried = "".join(f"\n  {home}: {complaint}" for home, complaint in complaints.items())
    raise _setup_error(
        f"no SWI-Prolog installation matches {library or 'the library'}, "
        f"which janus-swi was built for.{tried and ' It tried:' + tried}"
    )


def _linked_library() -> str | None:
    """The libswipl in this process, where the system tells."""
    with suppress(OSError), open("/proc/self/maps", "rb") as maps:
        for line in maps:
            if b"/libswipl" in line:
                return os.fsdecode(line[line.index(b"/") :].rstrip(b"\n"))
    return None


def _candidate_homes(library: str | None) -> Iterator[str]:
    """Folders around the library, as packagers lay them out, then what the environment names."""
    import subprocess

    folder = library
    for _ in range(3):
        folder = folder and os.path.dirname(folder)
        if folder:
            yield from (os.path.join(folder, name) for name in ("", "swipl", "swi-prolog"))
    if os.environ.get("SWI_HOME_DIR"):
        yield os.environ["SWI_HOME_DIR"]
    programs = [os.path.join(folder, "swipl") for folder in os.get_exec_path()]
    environment = {name: value for name, value in os.environ.items() if name != "SWI_HOME_DIR"}
    for program in filter(None, [os.environ.get("SWIPL"), *programs]):
        with suppress(OSError):
            answer = subprocess.run(
                [program, "--home"], env=environment, input=b"", capture_output=True, check=False
            )
            if answer.returncode == 0:
                yield os.fsdecode(answer.stdout.strip())


def _setup_error(cause: str) -> SetupError:
    from shlex import quote

    return SetupError(
        f"{cause}\nInstall SWI-Prolog 9.1.12 or newer, then build janus-swi against it:\n"
        f"  sh {quote(_INSTALLER)}\n"
        f"  {quote(sys.executable)} -m pip install --force-reinstall --no-cache-dir janus-swi"
    )
