"""Starts Prolog and loads symidl's code, from compiled files that are made when first needed.

The code is loaded in parts, each on top of those before it, so that a launch pays only for what it
uses. A compiled part is used only on top of the very parts that it was compiled on, and only while
no file that went into it has changed. If it cannot be made, for lack of a cache or because a source
has an error, the sources are loaded and any errors are shown.
"""

from __future__ import annotations

import os

from symidl.runtime import installation, swipl
from symidl.runtime.cache import Entry, digest, new_draft, stamp
from symidl.runtime.process import process

_PARTS = {"solver": "bridge.pl", "paper": "paper/paper.pl", "packing": "packing/packing.pl"}
# These lie on top of "solver", and Prolog autoloads them in the middle of a search.
_ON_DEMAND = {
    "simplex": "theories/simplex/relaxation.pl",
    "congruence": "theories/functions/congruence.pl",
    "constants": "solver/constant_symmetry.pl",
    "axioms": "solver/axioms.pl",
}
_SOURCES = os.path.join(installation.PROLOG_ROOT, "symidl")
_PREPARE = os.path.join(os.path.dirname(installation.LIBRARIES), "prepare.py")


def start_prolog() -> None:
    """Start Prolog, unless it is running. Raises SetupError."""
    with process.lock:
        if "libraries" in process.compiled:
            return
        running = swipl.is_running()
        if running:
            process.home = swipl.query("current_prolog_flag(home, Home)")["Home"]
        else:
            process.home = installation.find_home()
        libraries = _compile("libraries", installation.LIBRARIES, "")
        if not running:
            swipl.boot(process.home, libraries)
        process.compiled["libraries"] = libraries


def load(wanted: str) -> None:
    """Load the part "solver", "paper" or "packing", with those before it."""
    if wanted in process.compiled:
        return
    with process.lock:
        start_prolog()
        tree = _tree_stamp()
        for part, file in _PARTS.items():
            if part not in process.compiled:
                _load_part(part, os.path.join(_SOURCES, file), tree)
                if part == "solver":
                    for extra, path in _ON_DEMAND.items():
                        _offer_part(extra, os.path.join(_SOURCES, path), tree)
            if part == wanted:
                return


def _tree_stamp() -> str:
    """Something that changes whenever one of symidl's Prolog files does, or comes or goes."""
    files = [f"{top}{os.sep}{name}" for top, _, names in os.walk(_SOURCES) for name in names]
    return digest([stamp(file) for file in sorted(files) if file.endswith(".pl")])


def _load_part(part: str, source: str, tree: str) -> None:
    compiled = _compile(part, source, tree)
    # Another process may have removed the compiled file, after an edit.
    loaded = swipl.query(
        "(exists_file(Compiled) -> File = Compiled ; File = Source),"
        "load_files(File, [imports([]), if(not_loaded)])",
        Compiled=compiled or source,
        Source=source,
    )["File"]
    process.compiled[part] = None if loaded == source else compiled


def _offer_part(part: str, source: str, tree: str) -> None:
    """Have Prolog load the compiled form first, so that it finds the source already loaded."""
    compiled = _compile(part, source, tree)
    if compiled:
        swipl.query(
            "assertz((user:prolog_load_file(_:_File, _) :-"
            "    atom(_File), same_file(_File, Source), exists_file(Compiled),"
            "    load_files(Compiled, [imports([]), if(not_loaded)]), fail))",
            Compiled=compiled,
            Source=source,
        )


def _compile(part: str, source: str, tree: str) -> str | None:
    """The compiled form of a source, if it is or can be made.

    Only compiling shows which files go into it, such as one of the user's that a theory loads. So
    one entry lists those files, and their stamps are part of the key of the other.
    """
    beneath = [file for file in process.compiled.values() if file]
    if len(beneath) < len(process.compiled):
        return None
    extension = swipl.extension_path()
    tools = installation.home_stamp(process.home), stamp(extension), stamp(_PREPARE)
    owner, inputs = (source, extension), (tools, beneath, tree)
    listing = Entry(f"{part}_sources", owner, inputs)
    stamps = digest([stamp(file) for file in (listing.read() or "").split("\0")])
    found = Entry(part, owner, (inputs, stamps)).find()
    if found:
        return found
    with new_draft() as draft:
        if draft is None or installation.run_child(process.home, draft, source, *beneath):
            return None
        with open(f"{draft}.sources", "rb") as file:
            stamps, _, files = os.fsdecode(file.read()).partition("\0")
        listing.write(files)
        return Entry(part, owner, (inputs, stamps)).publish(draft)
