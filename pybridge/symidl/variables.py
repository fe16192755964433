"""Variables. As in Z3, two calls with the same arguments give the same variable."""

from __future__ import annotations

from _thread import RLock
from weakref import WeakValueDictionary

from symidl.errors import InputError
from symidl.expr import BoolExpr, Expr, IntExpr, as_integer, describe, postorder
from symidl.nodes import listed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, SupportsIndex

_integers: WeakValueDictionary[object, IntVar] = WeakValueDictionary()
_booleans: WeakValueDictionary[str, BoolVar] = WeakValueDictionary()
_lock = RLock()


class IntVar(IntExpr):
    """An integer variable. `lower` and `upper` are its inclusive bounds, or None."""

    __slots__ = ("__weakref__", "lower", "name", "upper")

    def __init__(self, name: str, lower: int | None, upper: int | None) -> None:
        super().__init__("int", (), name)
        self.name = name
        self.lower = lower
        self.upper = upper

    def __reduce__(self) -> tuple[Any, ...]:
        key = self.name, self.lower, self.upper
        return (Int if _integers.get(key) is self else IntVar), key

    def bounds(self) -> list[BoolExpr]:
        """The bounds as formulas."""
        lower = [] if self.lower is None else [self >= self.lower]
        return lower if self.upper is None else [*lower, self <= self.upper]


class BoolVar(BoolExpr):
    """A Boolean variable. Calling the class gives one that differs from all others."""

    __slots__ = ("__weakref__", "name")

    def __init__(self, name: str) -> None:
        super().__init__("bool", (), name)
        self.name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return (Bool if _booleans.get(self.name) is self else BoolVar), (self.name,)


Variable = IntVar | BoolVar


def Int(
    name: str, lower: SupportsIndex | None = None, upper: SupportsIndex | None = None
) -> IntVar:
    """The integer variable of this name, with optional inclusive bounds."""
    low = None if lower is None else as_integer(lower)
    high = None if upper is None else as_integer(upper)
    variable = IntVar(_as_name(name), low, high)
    if low is not None and high is not None and low > high:
        raise InputError(f"the variable {name!r} has no values: its lower bound exceeds its upper")
    with _lock:
        return _integers.setdefault((variable.name, low, high), variable)


def Bool(name: str) -> BoolVar:
    """The Boolean variable of this name."""
    variable = BoolVar(_as_name(name))
    with _lock:
        return _booleans.setdefault(variable.name, variable)


def Ints(
    names: str | Iterable[str],
    lower: SupportsIndex | None = None,
    upper: SupportsIndex | None = None,
) -> list[IntVar]:
    """Integer variables with the same bounds: `x, y = Ints("x y")`."""
    return [Int(name, lower, upper) for name in _as_names(names)]


def Bools(names: str | Iterable[str]) -> list[BoolVar]:
    """Boolean variables: `p, q = Bools("p q")`."""
    return [Bool(name) for name in _as_names(names)]


def variables_of(roots: Iterable[Expr]) -> list[Variable]:
    """The variables in some expressions, in order of appearance."""
    return [node for node in postorder(roots) if isinstance(node, Variable)]


def as_variable(value: object) -> Variable:
    """The value itself if it is a variable, or a TypeError."""
    if isinstance(value, Variable):
        return value
    raise TypeError(f"expected a variable, got {describe(value)}")


def _as_name(name: object) -> str:
    if isinstance(name, str):
        return str(name)
    raise TypeError(f"a variable's name is a string, not {describe(name)}")


def _as_names(names: str | Iterable[str]) -> Iterable[str]:
    return names.split() if isinstance(names, str) else listed(iter(names))
