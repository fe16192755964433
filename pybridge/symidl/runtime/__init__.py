"""The embedded SWI-Prolog: starting it, and the requests that need no Solver.

installation.py   finds the SWI-Prolog that janus was built for, or says how to get it
prepare.py        the child process that tries an installation and compiles Prolog
cache.py          keeps what that process found and compiled
swipl.py          starts Prolog in this process: the one module that imports janus
loader.py         loads symidl's Prolog code, compiled if possible
process.py        what must outlive these modules, as Prolog does
engine.py         one Prolog engine, and the conversation with bridge.pl
options.py        reads the table of options
signals.py        lets Ctrl-C through while Prolog runs
"""

from __future__ import annotations

import os

from symidl.errors import RefusedError, warn
from symidl.runtime import installation, loader, swipl
from symidl.runtime.engine import Engine as Engine
from symidl.runtime.engine import Undone as Undone
from symidl.runtime.options import option as option
from symidl.runtime.options import option_table as option_table
from symidl.runtime.options import plain_options as plain_options

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from pathlib import Path
    from typing import Any

    Pieces = int | Sequence[tuple[int, int]]
    # status, reason for unknown, width, height, [x, y, width, height] of each piece, statistics
    Outcome = tuple[str, str | None, int, int, list[list[int]], dict[str, Any]]


def start() -> None:
    """Start Prolog and load all of symidl now, so that a later call is not charged for it."""
    loader.load("packing")


def prolog_root() -> Path:
    """The folder that holds symidl.pl."""
    from pathlib import Path

    return Path(installation.PROLOG_ROOT)


def versions() -> dict[str, str]:
    """The versions of SWI-Prolog and janus in use."""
    loader.start_prolog()
    return swipl.versions()


def cores() -> int:
    """How many cores this process may run on, where the system says which."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def toplevel(files: Sequence[str]) -> None:
    """Load symidl.pl and the user's files, and run Prolog's toplevel to its end."""
    loader.start_prolog()
    swipl.use_prologs_characters()
    library = os.path.join(installation.PROLOG_ROOT, "symidl.pl")
    # consult/1 would expand the wildcards in the path.
    goal = "load_files(Library, []), symidl_start:start_embedded(Files)"
    swipl.query(goal, Library=library, Files=[os.path.abspath(file) for file in files])
    swipl.toplevel()


def pack(pieces: Pieces, width: int, height: int, options: Mapping[str, object]) -> Outcome:
    """Call pack/5 on the squares 1..N, or on a list of (width, height)."""
    return packing("pack", (pieces, width, height), options, None)


def least_box(
    pieces: Pieces,
    options: Mapping[str, object],
    on_progress: Callable[[int, int, Any], object] | None = None,
) -> Outcome:
    """Call least_box/3. `on_progress` gets a box and its status, or a better box and its places."""
    return packing("least_box", (pieces,), options, on_progress)


def packing(
    call: str,
    arguments: tuple[object, ...],
    options: Mapping[str, object],
    on_event: Callable[..., object] | None,
    stop: Sequence[BaseException] = (),
) -> Outcome:
    """Call "pack" or "least_box", until `stop` has an exception to end with."""
    given = plain_options(options)
    request = (call, *arguments, given)
    engine = Engine("packing")
    engine.stop = stop
    try:
        for message in engine.call(("warnings", call, given)):
            warn(message)
        status, reason, width, height, places, statistics = engine.call(request, on_event)
    except Undone as undone:
        cause = undone.args[-1]
        raise (cause if isinstance(cause, BaseException) else RefusedError(cause)) from None
    finally:
        engine.close()
    return status, reason, width, height, places, dict(statistics)
