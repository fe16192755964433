"""Starts Prolog and loads symidl's code, from compiled files that are made when first needed.

The code is loaded in parts, each on top of those before it, so that a launch pays only for what it
uses. A compiled part is used only while no source file has changed. If it cannot be made, for lack
of a cache or because a source has an error, the sources are loaded and any errors are shown.
"""

from __future__ import annotations

import os
from _thread import RLock
from contextlib import suppress

from symidl.runtime import installation, swipl
from symidl.runtime.cache import Entry, stamp

_PARTS = {"solver": "bridge.pl", "paper": "paper/engine.pl", "packing": "packing/pack.pl"}
_SOURCES = os.path.join(installation.PROLOG_ROOT, "symidl")

_lock = RLock()
_home = ""
_compiled: dict[str, str | None] = {}  # the libraries and the parts loaded so far, in order


def start_prolog() -> None:
    """Start Prolog, unless it is running. Raises SetupError."""
    global _home
    with _lock:
        if "libraries" in _compiled:
            return
        running = swipl.is_running()
        if running:
            _home = swipl.query("current_prolog_flag(home, Home)")["Home"]
        else:
            _home = installation.find_home()
        libraries = _compile("libraries", installation.LIBRARIES, [installation.LIBRARIES])
        if not running:
            swipl.boot(_home, libraries)
        _compiled["libraries"] = libraries


def load(wanted: str) -> None:
    """Load the part "solver", "paper" or "packing", with those before it."""
    if wanted in _compiled:
        return
    with _lock:
        start_prolog()
        for part, file in _PARTS.items():
            if part not in _compiled:
                _load_part(part, os.path.join(_SOURCES, file))
            if part == wanted:
                return


def _load_part(part: str, source: str) -> None:
    files = [os.path.join(top, name) for top, _, names in os.walk(_SOURCES) for name in names]
    compiled = _compile(part, source, sorted(name for name in files if name.endswith(".pl")))
    # Another process may have removed the compiled file, after an edit.
    swipl.query(
        "(exists_file(Compiled) -> _File = Compiled ; _File = Source),"
        "load_files(_File, [imports([]), if(not_loaded)])",
        Compiled=compiled or source,
        Source=source,
    )
    _compiled[part] = compiled


def _compile(part: str, source: str, files: list[str]) -> str | None:
    """The compiled form of a source that depends on these files, if it is or can be made."""
    extension = swipl.extension_path()

    def inputs() -> object:
        return installation.home_stamp(_home), [stamp(file) for file in [extension, *files]]

    before = inputs()
    entry = Entry(part, (source, extension), before)
    found = entry.find()
    if found or None in _compiled.values():
        return found
    draft = entry.draft()
    if draft is None:
        return None
    try:
        complaint = installation.run_child(_home, draft, source, *map(str, _compiled.values()))
        return entry.publish(draft) if complaint is None and inputs() == before else None
    finally:
        with suppress(OSError):
            os.remove(draft)
