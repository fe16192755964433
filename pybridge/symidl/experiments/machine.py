"""Describe the software and hardware that a result was measured on."""

import contextlib
import hashlib
import os
import platform
import re
from collections.abc import Sequence
from pathlib import Path

from symidl import __version__, runtime
from symidl.experiments.peers import PEERS


def software(peers: Sequence[str] = ()) -> dict[str, str]:
    """The versions of symidl, what it runs on, and those of these peers that are installed."""
    runtime.start()  # This fills the cache of compiled Prolog, so that no measured run has to.
    versions = {
        "symidl": f"{__version__} (source {_source_digest()})",
        **runtime.versions(),
        "Python": platform.python_version(),
    }
    return versions | {name: version for name in peers if (version := PEERS[name].version())}


def hardware() -> str:
    """The processor, the cores that this process may use, the memory and system."""
    gibibytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{_processor()}, {runtime.cores()} cores, {gibibytes:.0f} GiB, {_system()}"


def _source_digest() -> str:
    """Tell edited solvers apart, which share a version number. Reporting code does not count."""
    package = Path(__file__).resolve().parents[1]
    python = [path for path in package.rglob("*.py") if path.parent.name != "experiments"]
    digest = hashlib.sha256()
    for path in [*sorted(runtime.prolog_root().rglob("*.pl")), *sorted(python)]:
        digest.update(path.read_bytes())
    return digest.hexdigest()[:10]


def _processor() -> str:
    with contextlib.suppress(OSError):
        if model := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text("utf-8")):
            return " ".join(model[1].split())
    return platform.processor() or platform.machine()


def _system() -> str:
    try:
        return platform.freedesktop_os_release()["PRETTY_NAME"]
    except OSError:
        return f"{platform.system()} {platform.release()}"
