"""SWI-Prolog inside this process. No other module imports janus.

`import janus_swi` starts Prolog with fixed arguments: it guesses the home folder from PATH, aborts
the interpreter if the guess is wrong, and compiles its libraries from source. So janus's extension
module is loaded first and started with our own arguments, and the package is imported afterwards.
"""

from __future__ import annotations

import _locale  # locale and signal, less the slow modules that those import
import _signal  # type: ignore[import-not-found]
import os
import sys
from contextlib import contextmanager, suppress
from functools import cache, partial
from importlib.machinery import ExtensionFileLoader, PathFinder

from symidl.runtime.process import process

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from importlib.machinery import ModuleSpec
    from typing import Any

_EXTENSION = "janus_swi._swipl"


def is_running() -> bool:
    """Whether Prolog has been started, by us or by the user's own import of janus."""
    return "janus_swi" in sys.modules


@cache
def _extension_spec() -> ModuleSpec:
    from importlib.util import find_spec

    package = find_spec("janus_swi")
    spec = package and PathFinder.find_spec(_EXTENSION, package.submodule_search_locations)
    if spec is None:
        raise ModuleNotFoundError("the Python package janus-swi is not installed")
    return spec


def extension_path() -> str:
    """The file of janus's extension module. Raises ImportError if there is none."""
    return str(_extension_spec().origin)


def link() -> Any:
    """Load the extension, and libswipl with it, without starting Prolog. Raises ImportError."""
    if _EXTENSION not in sys.modules:
        flags = sys.getdlopenflags()
        sys.setdlopenflags(flags | os.RTLD_GLOBAL)  # Prolog's foreign libraries need the symbols
        try:
            loader = ExtensionFileLoader(_EXTENSION, extension_path())
            sys.modules[_EXTENSION] = loader.create_module(_extension_spec())
        finally:
            sys.setdlopenflags(flags)
    return sys.modules[_EXTENSION]


def boot(home: str, libraries: str | None) -> None:
    """Start Prolog from a home that matches libswipl, with compiled libraries if there are any."""
    if sys.platform != "win32" and not process.characters:  # on Windows only janus finds the DLL
        # With --no-signals alone, Prolog would still take SIGUSR2 from the program.
        arguments = ["swipl", "-g", "true", "--no-signals", "--sigalert=0", f"--home={home}"]
        arguments += ["-p", f"library={os.path.dirname(extension_path())}"]
        with _ctrl_c_deferred():
            with _locale_kept():
                link().initialize(*arguments, "-f", libraries or "none")
                process.characters = _locale.setlocale(_locale.LC_CTYPE)
            if _meets_other_characters(home, libraries or ""):
                use_prologs_characters()
    import janus_swi  # noqa: F401


@contextmanager
def _ctrl_c_deferred() -> Iterator[None]:
    """Prolog runs Python code as it starts, and an exception there would leave it half started."""
    arrived = []
    handler = None
    if callable(_signal.getsignal(_signal.SIGINT)):
        with suppress(ValueError):  # only the main thread has handlers
            handler = _signal.signal(_signal.SIGINT, lambda *details: arrived.append(details))
    try:
        yield
    finally:
        if handler:
            _signal.signal(_signal.SIGINT, handler)
            if arrived:
                handler(*arrived[0])


@contextmanager
def _locale_kept() -> Iterator[None]:
    """Prolog sets the whole process's locale from the environment when it starts.

    Under LC_ALL=C Python takes file names as UTF-8, so Prolog is made to choose that too.
    """
    locale = _locale.setlocale(_locale.LC_ALL)
    setting = os.environ.get("LC_ALL", "")
    is_bare = setting in ("C", "POSIX") and sys.flags.utf8_mode
    if is_bare:
        os.environ["LC_ALL"] = "C.UTF-8"
    try:
        yield
    finally:
        _locale.setlocale(_locale.LC_ALL, locale)
        if is_bare:
            os.environ["LC_ALL"] = setting


def _meets_other_characters(*paths: str) -> bool:
    """Whether a path that Prolog looks at may not be ASCII. It asks for the current folder once."""
    with suppress(OSError):
        paths += (os.getcwd(),)
    return not "".join([*paths, __file__, extension_path(), *os.environ.values()]).isascii()


def use_prologs_characters() -> None:
    """Let Prolog open files whose names are not ASCII, which it cannot in the locale "C".

    In any other locale, Python has made the same choice already.
    """
    if process.characters:
        _locale.setlocale(_locale.LC_CTYPE, process.characters)


def query(goal: str, **inputs: object) -> dict[str, Any]:
    """The bindings of a goal's first solution. The text is fixed: values travel as inputs.

    This is janus's query_once, less an argument whose conversion imports two slow modules.
    """
    return prepared(goal, **inputs)()


def prepared(goal: str, **inputs: object) -> Callable[[], dict[str, Any]]:
    """A `query` to be run later, by a call that involves no Python code."""
    return partial(link().call, goal, inputs)


def error_type() -> type[Exception]:
    """The class in which janus raises Prolog's exceptions."""
    import janus_swi

    error: type[Exception] = janus_swi.PrologError
    return error


def version() -> int:
    """SWI-Prolog's version, as 90209 for 9.2.9."""
    return int(query("current_prolog_flag(version, Version)")["Version"])


def versions() -> dict[str, str]:
    """The versions of SWI-Prolog and janus, as text."""
    import janus_swi

    return {"SWI-Prolog": janus_swi.version_str(version()), "janus": janus_swi.version_str()}


def toplevel() -> None:
    """Run the interactive toplevel until end of file."""
    import janus_swi

    janus_swi.prolog()
