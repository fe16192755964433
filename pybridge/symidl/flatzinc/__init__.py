"""symidl as a solver for MiniZinc. formats/flatzinc.py reads the file.

predicates.py: what each FlatZinc constraint means.
translation.py: an instance as formulas.
annotations.py: search annotations as hints.
answers.py: the search, and its output.
stopping.py: signals and the time limit.
registration.py: the configuration by which MiniZinc finds symidl.
library/: the global constraints that MiniZinc leaves whole.
"""

from symidl.flatzinc.answers import Request, answer
from symidl.flatzinc.registration import register

__all__ = ["Request", "answer", "register"]
