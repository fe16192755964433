"""Expressions: immutable nodes that record what the user wrote, with Python's operators on them.

Nothing is simplified here; normalisation is Prolog's job. A node has an `op`, its children
`args`, and `data`. The operations are those of the Prolog node table:

    op                                  args            data
    int, bool                           none            the name (see variables.py)
    const, true, false                  none            the value
    sum, and, or                        any number
    min, max                            one or more
    element                             the values, then the index
    neg, abs, not                       one
    div, mod                            two integers    ("floor",) or ("euclid",)
    sub, times, le, lt, ge, gt, eq, ne  two integers
    implies, xor, iff                   two formulas
    ite                                 three
    distinct                            integers        (encoding,)
    at_most, at_least, exactly          formulas        (count, encoding)
    cumulative                          see task_columns in nodes.py
    no_overlap                          likewise        (rows of set-up times, or None,)
    rows, witness, member, exists       see rows.py
    function, bound                     none            the name (see functions.py)
    apply                               a function, then its arguments
    same, different                     two, or any number of, terms of an uninterpreted sort
    forall                              bound variables, then the body

Nodes hash by identity, since `==` builds a formula. No function recurses over them, so depth is
limited by memory alone.
"""

from __future__ import annotations

from operator import index

from symidl.errors import InputError
from symidl.nodes import listed
from symidl.nodes import postorder as postorder
from symidl.printing import python_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, NoReturn, SupportsIndex, TypeAlias

    IntLike: TypeAlias = "IntExpr | SupportsIndex"
    BoolLike: TypeAlias = "BoolExpr | bool"
    Formulas: TypeAlias = "BoolLike | Iterable[BoolLike]"
    Summand: TypeAlias = "Expr | SupportsIndex"

_GREATEST_EXPONENT = 64


class Expr:
    """An integer term or a formula. In arithmetic, a formula counts as 1 if true and 0 if false."""

    __slots__ = ("args", "data", "op")
    __array_ufunc__ = None  # makes numpy's integers leave `3 <= x` to our reflected operators

    def __init__(self, op: str, args: tuple[Expr, ...] = (), data: Any = None) -> None:
        self.op = op
        self.args = args
        self.data = data

    def __add__(self, other: Summand) -> IntExpr:
        return IntExpr("sum", (as_summand(self), as_summand(other)))

    def __radd__(self, other: Summand) -> IntExpr:
        if type(other) is int and other == 0:  # how sum() starts
            return as_summand(self)
        return IntExpr("sum", (as_summand(other), as_summand(self)))

    def __sub__(self, other: Summand) -> IntExpr:
        return IntExpr("sub", (as_summand(self), as_summand(other)))

    def __rsub__(self, other: Summand) -> IntExpr:
        return IntExpr("sub", (as_summand(other), as_summand(self)))

    def __mul__(self, other: Summand) -> IntExpr:
        return _product(self, other)

    def __rmul__(self, other: Summand) -> IntExpr:
        return _product(other, self)

    def __floordiv__(self, other: Summand) -> IntExpr:
        return _division("div", self, other)

    def __rfloordiv__(self, other: Summand) -> IntExpr:
        return _division("div", other, self)

    def __mod__(self, other: Summand) -> IntExpr:
        return _division("mod", self, other)

    def __rmod__(self, other: Summand) -> IntExpr:
        return _division("mod", other, self)

    def __divmod__(self, other: Summand) -> tuple[IntExpr, IntExpr]:
        return self // other, self % other

    def __rdivmod__(self, other: Summand) -> tuple[IntExpr, IntExpr]:
        return _division("div", other, self), _division("mod", other, self)

    def __truediv__(self, other: object) -> NoReturn:
        raise TypeError("terms are integers: write // to round down, or multiply both sides")

    __rtruediv__ = __truediv__

    def __pow__(self, exponent: SupportsIndex) -> IntExpr:
        if isinstance(exponent, Expr):
            self.__rpow__(exponent)
        times = as_integer(exponent)
        if not 0 <= times <= _GREATEST_EXPONENT:
            raise InputError(f"an exponent must be from 0 to {_GREATEST_EXPONENT}")
        base = power = as_summand(self)
        for bit in f"{times:b}"[1:]:  # by squaring, since a square is known not to be negative
            power = power * power * base if bit == "1" else power * power
        return power if times else 0 * base + 1

    def __rpow__(self, base: object) -> NoReturn:
        raise TypeError("an exponent must be a constant: for 2**i write Element([1, 2, 4, 8], i)")

    def __neg__(self) -> IntExpr:
        return IntExpr("neg", (as_summand(self),))

    def __repr__(self) -> str:
        return python_text(self)

    def abbreviated(self, limit: int = 200) -> str:
        """The expression's text, cut short for a message."""
        return python_text(self, limit)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle and copy as a flat table, where the default would recurse."""
        nodes = postorder([self])
        position = {node: number for number, node in enumerate(nodes)}
        rows = [
            (type(node), node.op, [position[arg] for arg in node.args], node.data)
            if node.args or node is self
            else node
            for node in nodes
        ]
        return _from_rows, (rows,)


def _product(left: Summand, right: Summand) -> IntExpr:
    """As in Z3, a formula times a term is a choice, which is linear where the product is not."""
    for formula, term in ((left, right), (right, left)):
        if isinstance(formula, BoolExpr) and isinstance(term, Expr):
            return IntExpr("ite", (formula, as_summand(term), as_int(0)))
    return IntExpr("times", (as_summand(left), as_summand(right)))


def _division(op: str, left: Summand, right: Summand) -> IntExpr:
    return IntExpr(op, (as_summand(left), as_summand(right)), ("floor",))


def cumulative(
    starts: Sequence[Expr],
    durations: Iterable[IntLike],
    demands: Iterable[IntLike],
    capacity: IntLike,
    presences: Sequence[Expr] | None = None,
) -> BoolExpr:
    """The node for some tasks, which by default are all present."""
    sizes = map(as_int, (*durations, *demands))
    present = presences or [TRUE] * len(starts)
    return BoolExpr("cumulative", (*starts, *sizes, *present, as_int(capacity)))


def _from_rows(rows: list[Any]) -> Expr:
    nodes: list[Expr] = []
    for row in rows:
        if isinstance(row, Expr):
            nodes.append(row)
        else:
            sort, op, positions, data = row
            args = tuple(nodes[position] for position in positions)
            is_old = op == "cumulative" and data  # release 0.1.0 kept all but the starts as data
            nodes.append(cumulative(args, *data) if is_old else sort(op, args, data))
    return nodes[-1]


class IntExpr(Expr):
    """An integer term."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __pos__(self) -> IntExpr:
        return self

    def __abs__(self) -> IntExpr:
        return IntExpr("abs", (self,))

    def __le__(self, other: IntLike) -> BoolExpr:
        return BoolExpr("le", (self, as_int(other)))

    def __lt__(self, other: IntLike) -> BoolExpr:
        return BoolExpr("lt", (self, as_int(other)))

    def __ge__(self, other: IntLike) -> BoolExpr:
        return BoolExpr("ge", (self, as_int(other)))

    def __gt__(self, other: IntLike) -> BoolExpr:
        return BoolExpr("gt", (self, as_int(other)))

    def __eq__(self, other: IntLike) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("eq", (self, as_int(other)))

    def __ne__(self, other: IntLike) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("ne", (self, as_int(other)))

    def _bitwise(self, other: object) -> NoReturn:
        raise TypeError(
            f"&, | and ^ join formulas, and {self.abbreviated()} is an integer term. They bind "
            "tighter than comparisons: write (x == 1) | (x == 2), or Or(x == 1, x == 2)"
        )

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = _bitwise

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"{self.abbreviated()} has no value until it is solved. "
            "Write If(x != 0, a, b) in a constraint, or model[x] to read its value"
        )


class BoolExpr(Expr):
    """A formula."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __and__(self, other: BoolLike) -> BoolExpr:
        return BoolExpr("and", (self, as_bool(other)))

    def __or__(self, other: BoolLike) -> BoolExpr:
        return BoolExpr("or", (self, as_bool(other)))

    def __xor__(self, other: BoolLike) -> BoolExpr:
        return BoolExpr("xor", (self, as_bool(other)))

    __rand__ = __and__
    __ror__ = __or__
    __rxor__ = __xor__

    def __invert__(self) -> BoolExpr:
        return BoolExpr("not", (self,))

    def __eq__(self, other: BoolLike) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("iff", (self, as_bool(other)))

    def __ne__(self, other: BoolLike) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("xor", (self, as_bool(other)))

    def __bool__(self) -> NoReturn:
        raise TypeError(
            f"the formula {self.abbreviated()} is neither true nor false until it is solved, so "
            "Python's and, or, not, if, in and chained comparisons cannot take it. Write\n"
            "    And(1 <= x, x <= 3)   for   1 <= x <= 3\n"
            "    Or(x == 1, x == 2)    for   x == 1 or x == 2,  x in (1, 2)\n"
            "    And(p, Not(q))        for   p and not q\n"
            "    If(x < y, x, y)       for   x if x < y else y\n"
            "    Min(x, y)             for   min(x, y)\n"
            "    model[formula]        for   its value in a model"
        )


TRUE = BoolExpr("true", (), True)
FALSE = BoolExpr("false", (), False)


def is_formula(value: object) -> bool:
    """Whether a value is a formula, or a truth value of Python's or numpy's."""
    return isinstance(value, BoolExpr) or _is_truth_value(value)


def _is_truth_value(value: object) -> bool:
    return type(value).__name__ in ("bool", "bool_")


def as_bool(value: object) -> BoolExpr:
    """The formula that a value stands for, or a TypeError."""
    if isinstance(value, BoolExpr):
        return value
    if is_formula(value):
        return TRUE if value else FALSE
    raise TypeError(f"expected a formula, got {describe(value)}")


def as_formulas(values: Iterable[object], ordered: bool = False) -> tuple[BoolExpr, ...]:
    """The formulas among arguments that may be nested in lists, or a TypeError."""
    return tuple(map(as_bool, flatten(values, ordered)))


def as_int(value: object) -> IntExpr:
    """The integer term that a value stands for, or a TypeError."""
    if isinstance(value, IntExpr):
        return value
    return IntExpr("const", (), as_integer(value))


def as_summand(value: object) -> IntExpr:
    """As `as_int`, but a formula counts as 0 or 1."""
    if isinstance(value, BoolExpr):
        return IntExpr("ite", (value, as_int(1), as_int(0)))
    return as_int(value)


def as_integer(value: Any) -> int:
    """A plain int for an integer of any type, or a TypeError."""
    try:
        return int(index(value))
    except TypeError:
        if _is_truth_value(value):  # numpy's has no __index__, where Python's is 0 or 1
            return int(value)
        cure = "; scale the problem to whole numbers" if hasattr(value, "is_integer") else ""
        raise TypeError(f"expected an integer, got {describe(value)}{cure}") from None


def describe(value: object) -> str:
    """A value and its kind, for a message."""
    if isinstance(value, Expr):
        other = "function" if value.op == "function" else f"{type(value).__name__} term"
        kind = "integer term" if isinstance(value, IntExpr) else other
        kind = "formula" if isinstance(value, BoolExpr) else kind
        return f"the {kind} {value.abbreviated()}"
    return "None" if value is None else f"the {type(value).__name__} {value!r:.200}"


def flatten(values: Iterable[Any], ordered: bool = False) -> list[Any]:
    """Arguments given one by one, or in lists, generators and arrays, as one list."""
    flat: list[Any] = []
    for value in values:
        if isinstance(value, (Expr, str, bytes)) or not hasattr(value, "__iter__"):
            flat.append(value)
        else:
            flat += flatten(listed(value, ordered), ordered)
    return flat
