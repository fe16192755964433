"""The solver configuration, by which `minizinc --solver symidl` finds this installation."""

import json
import os
import sys
from pathlib import Path

import symidl
from symidl import outputs


def register() -> Path:
    """Write the configuration where MiniZinc looks for this user's solvers, and return its path."""
    configuration = {
        "id": "org.symidl.symidl",
        "name": "symidl",
        "description": "A white-box SMT solver for integer difference logic",
        "version": symidl.__version__,
        "executable": _command(),
        "mznlib": str(Path(__file__).resolve().with_name("library")),
        "tags": ["cp", "lcg", "int"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "supportsFzn": True,
        "needsSolns2Out": True,
    }
    path = Path.home() / ".minizinc" / "solvers" / "symidl.msc"
    path.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(configuration, indent=2, ensure_ascii=False)
    outputs.write(path, text + "\n", errors="surrogateescape")
    return path


def _command() -> list[str]:
    # -P keeps Python from importing the files that lie beside a model.
    command = [sys.executable, "-P", "-m", "symidl", "flatzinc"]
    # MiniZinc follows the first word's symbolic links, which lead out of a virtual environment.
    return ["/bin/sh", "-c", 'exec "$0" "$@"', *command] if os.name == "posix" else command
