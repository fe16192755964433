"""What belongs to the process's one Prolog, and so must outlive symidl's modules.

Some consoles, such as Spyder's, drop a program's modules before each run, while Prolog and the
solvers of earlier runs live on. So the first import leaves this state where the next one finds it.
"""

import sys
from _thread import RLock, _local
from itertools import count


class _Process:
    def __init__(self) -> None:
        self.lock = RLock()  # held while Prolog starts or loads code
        self.home = ""  # the folder that Prolog was started from
        self.characters = ""  # the LC_CTYPE that Prolog chose, if we started it
        self.compiled: dict[str, str | None] = {}  # the libraries and parts loaded, in order
        self.engine_numbers = count(1)
        self.current = _local()  # see signals.py


process: _Process = vars(sys).setdefault("_symidl_process", _Process())
