"""Uninterpreted functions and sorts, and axioms on them. The names are Z3's.

A function is a leaf of the expression graph, and the first argument of each `apply` node. A
constant of an uninterpreted sort is a function of no arguments, applied.
"""

from __future__ import annotations

import copyreg
from _thread import RLock
from weakref import WeakValueDictionary

from symidl.errors import InputError
from symidl.expr import BoolExpr, Expr, IntExpr, as_bool, as_int, describe, flatten, postorder
from symidl.nodes import limit, listed
from symidl.variables import IntVar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, NoReturn

    from symidl.expr import BoolLike

_sorts: dict[str, type[SortedExpr]] = {}
_functions: WeakValueDictionary[object, FunctionSymbol] = WeakValueDictionary()
_lock = RLock()


class _DeclaredSort(type):
    """The class of the sorts, which lets pickle find one by its name."""

    def __repr__(cls) -> str:
        return cls.__name__


class SortedExpr(Expr, metaclass=_DeclaredSort):
    """A term of an uninterpreted sort. Each sort is a subclass."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __eq__(self, other: SortedExpr) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("same", (self, as_sort(type(self), other)))

    def __ne__(self, other: SortedExpr) -> BoolExpr:  # type: ignore[override]
        return ~(self == other)

    def __bool__(self) -> NoReturn:
        raise TypeError(f"{self.abbreviated()} has no value until it is solved")


Sort = type[IntExpr] | type[BoolExpr] | type[SortedExpr]
copyreg.pickle(
    _DeclaredSort,
    lambda sort: "SortedExpr" if sort is SortedExpr else (DeclareSort, (sort.__name__,)),
)


class FunctionSymbol(Expr):
    """An uninterpreted function. Call it to apply it."""

    __slots__ = ("__weakref__", "domain", "name", "range")

    def __init__(self, name: str, domain: Sequence[Sort], result: Sort) -> None:
        super().__init__("function", (), name)
        self.name = name
        self.domain = tuple(domain)
        self.range = result

    def __call__(self, *arguments: object) -> Any:
        """The function's value at some terms."""
        count = len(self.domain)
        if len(arguments) != count:
            wanted = f"{count} argument{'s' * (count != 1)}"
            raise TypeError(f"{self.name} takes {wanted}, not {len(arguments)}")
        return self.range("apply", (self, *map(as_sort, self.domain, arguments)))

    def __reduce__(self) -> tuple[Any, ...]:
        return Function, (self.name, *self.domain, self.range)


def IntSort() -> type[IntExpr]:
    """The integers. Python's `int` serves as well."""
    return IntExpr


def BoolSort() -> type[BoolExpr]:
    """The truth values. Python's `bool` serves as well."""
    return BoolExpr


def DeclareSort(name: str) -> type[SortedExpr]:
    """The uninterpreted sort of this name: as many things as are needed, with only equality."""
    with _lock:
        if _as_name(name) not in _sorts:
            spelt = name.encode(errors="backslashreplace").decode().replace("\0", "\\0")
            sort: Any = _DeclaredSort(spelt, (SortedExpr,), {"__slots__": ()})
            _sorts[name] = _sorts.setdefault(spelt, sort)
        return _sorts[name]


def Function(name: str, *sorts: type | int) -> FunctionSymbol:
    """The function of this name from the first sorts to the last: `Function("f", int, bool)`.

    For a function on the integers, its arity is enough: `Function("f", 2)`.
    """
    if len(sorts) == 1 and type(arity := sorts[0]) is int:
        if not 0 <= arity <= limit("terms"):
            raise ValueError(f"the arity of {name} cannot be {arity}")
        sorts = (int,) * (arity + 1)
    if not sorts:
        raise TypeError('a function needs its sorts, as in Function("f", int, int)')
    *domain, result = map(_sort, sorts)
    function = FunctionSymbol(_as_name(name), domain, result)
    with _lock:
        return _functions.setdefault((name, result, *domain), function)


def Const(name: str, sort: type[SortedExpr]) -> SortedExpr:
    """The constant of this name in an uninterpreted sort."""
    if not issubclass(_sort(sort), SortedExpr):
        raise TypeError("Const needs a sort from DeclareSort: for the others, use Int or Bool")
    constant: SortedExpr = Function(name, sort)()
    return constant


def Consts(names: str | Iterable[str], sort: type[SortedExpr]) -> list[SortedExpr]:
    """Constants of one sort: `a, b = Consts("a b", U)`."""
    given = names.split() if isinstance(names, str) else listed(iter(names))
    return [Const(name, sort) for name in given]


def ForAll(variables: IntVar | Iterable[IntVar], body: BoolLike) -> BoolExpr:
    """The body holds for all values of some integer variables, within their declared bounds.

    Each must be an argument of a function. Other variables in the body are the problem's own.
    """
    given = flatten([variables])
    for variable in given:
        if not isinstance(variable, IntVar):
            raise TypeError(f"ForAll ranges over integer variables, not {describe(variable)}")
    if not given:
        raise InputError("ForAll needs at least one variable")
    bounds = tuple(bound for variable in given for bound in variable.bounds())
    formula = as_bool(body)
    if bounds:
        formula = BoolExpr("implies", (BoolExpr("and", bounds), formula))
    copies: dict[Expr, Expr] = {v: IntExpr("bound", (), v.name) for v in given}
    own = tuple(copies.values())
    nodes: list[Expr] = postorder([formula])
    for node in nodes:
        if any(arg in copies for arg in node.args):
            args = tuple(copies.get(arg, arg) for arg in node.args)
            copies[node] = type(node)(node.op, args, node.data)
    return quantified(own, copies.get(formula, formula))


def quantified(variables: Sequence[Expr], body: Expr) -> BoolExpr:
    """The node for `bound` variables and a body. Directly nested quantifiers become one."""
    return BoolExpr("forall", (*variables, *(body.args if body.op == "forall" else [body])))


def as_sort(sort: Sort, value: object) -> Expr:
    """The term of this sort that a value stands for, or a TypeError."""
    if sort is IntExpr:
        return as_int(value)
    if sort is BoolExpr:
        return as_bool(value)
    if isinstance(value, sort):
        return value
    raise TypeError(f"expected a term of the sort {sort.__name__}, got {describe(value)}")


def sort_of(term: Expr) -> Sort:
    """A term's sort."""
    if isinstance(term, IntExpr):
        return IntExpr
    return type(term) if isinstance(term, SortedExpr) else BoolExpr


def sort_name(sort: Sort) -> str:
    """`Int`, `Bool`, or the name that a sort was declared with."""
    return "Int" if sort is IntExpr else "Bool" if sort is BoolExpr else sort.__name__


def _sort(given: object) -> Sort:
    if given is int or given is IntExpr:
        return IntExpr
    if given is bool or given is BoolExpr:
        return BoolExpr
    if isinstance(given, type) and issubclass(given, SortedExpr):
        return given
    raise TypeError(f"a sort is int, bool or one from DeclareSort, not {given!r:.200}")


def _as_name(name: object) -> str:
    if isinstance(name, str):
        return name
    raise TypeError(f"a name is a string, not {describe(name)}")
