"""The built-in functions: the standard's Core and Ints theories, and Z3's cardinality ones.

Arithmetic on numerals is done here, since that is how SMT-LIB spells constants such as
`(- 3)`. Whether a term can be solved is for Prolog to judge.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from itertools import pairwise

from symidl.errors import RefusedError
from symidl.expr import FALSE, BoolExpr, Expr, IntExpr, as_int
from symidl.functions import Function, FunctionSymbol, Sort, SortedExpr, sort_name, sort_of
from symidl.nodes import limit, product_within_limit

Arguments = tuple[Expr, ...]


class NotEvaluableError(Exception):
    """A well-sorted application that symidl cannot express."""


class Operator:
    """A function symbol with its rank.

    `sorts` are those of its arguments, where None stands for any sort, the same at each
    occurrence and in the result. A `variadic` operator repeats the last, or may omit it.
    """

    def __init__(
        self, name: str, sorts: Sequence[Sort | None], result: Sort | None, variadic: bool = False
    ) -> None:
        self.name = name
        self.sorts = sorts
        self.result = result
        self.variadic = variadic

    def at_sort(self, sort: Sort) -> Operator:
        """Return a copy in which "either sort" is this one."""
        fixed = object.__new__(type(self))
        vars(fixed).update(vars(self), sorts=[each or sort for each in self.sorts], result=sort)
        return fixed

    def misuse(self, args: Sequence[Expr]) -> str | None:
        """Say what is wrong with these arguments, if anything."""
        least = len(self.sorts) - self.variadic
        if len(args) < least or (len(args) > least and not self.variadic):
            count = f"{'at least ' * self.variadic}{least} argument{'s' * (least != 1)}"
            return f"{self.name} takes {count}, not {len(args)}"
        either = None
        for number, arg in enumerate(args):
            sort = self.sorts[number if number < least else -1]
            if sort is None:
                sort = either = either or sort_of(arg)
            if not isinstance(arg, sort):
                sorts = f"{sort_name(sort)}, not {sort_name(sort_of(arg))}"
                return f"argument {number + 1} of {self.name} must be {sorts}"
        return None


class Builtin(Operator):
    """An operator whose applications `build` turns into expressions."""

    def __init__(
        self,
        name: str,
        sorts: Sequence[Sort | None],
        result: Sort | None,
        build: Callable[[Arguments], Expr],
        variadic: bool = True,
    ) -> None:
        super().__init__(name, sorts, result, variadic)
        self.build = build


def declared(function: FunctionSymbol) -> Builtin:
    """Return the operator that applies an uninterpreted function."""

    def build(args: Arguments) -> Expr:
        return function.range("apply", (function, *args))

    return Builtin(function.name, function.domain, function.range, build, variadic=False)


def cardinality(name: str, count: int) -> Builtin:
    """Return `(_ at-most count)` or `(_ at-least count)`."""
    op = name.replace("-", "_")
    return Builtin(name, [BoolExpr], BoolExpr, lambda args: BoolExpr(op, args, (count, "auto")))


def divisible(divisor: int) -> Builtin:
    """Return `(_ divisible divisor)`, for a positive divisor."""

    def build(args: Arguments) -> Expr:
        return IntExpr("mod", (args[0], as_int(divisor)), ("euclid",)) == 0

    return Builtin("divisible", [IntExpr], BoolExpr, build, variadic=False)


def _chain(op: str, args: Arguments) -> Expr:
    if len(args) == 2:
        return BoolExpr(op, args)
    return BoolExpr("and", tuple(BoolExpr(op, pair) for pair in pairwise(args)))


def _equal(args: Arguments) -> Expr:
    if isinstance(args[0], SortedExpr):
        return _chain("same", args)
    return _chain("eq" if isinstance(args[0], IntExpr) else "iff", args)


def _distinct(args: Arguments) -> Expr:
    if isinstance(args[0], SortedExpr):
        return BoolExpr("different", args)
    if isinstance(args[0], IntExpr):
        return BoolExpr("ne", args) if len(args) == 2 else BoolExpr("distinct", args, ("auto",))
    if len(args) == 1:
        return ~FALSE
    return BoolExpr("xor", args) if len(args) == 2 else FALSE


def _implies(args: Arguments) -> Expr:
    return reduce(lambda rest, premise: BoolExpr("implies", (premise, rest)), reversed(args))


def _xor(args: Arguments) -> Expr:
    return reduce(lambda left, right: BoolExpr("xor", (left, right)), args)


def _ite(args: Arguments) -> Expr:
    return sort_of(args[1])("ite", args)


def _plus(args: Arguments) -> Expr:
    if all(arg.op == "const" for arg in args):
        return as_int(sum(arg.data for arg in args))
    return args[0] if len(args) == 1 else IntExpr("sum", args)


def _minus(args: Arguments) -> Expr:
    left = args[0]
    if len(args) == 1:
        return as_int(-left.data) if left.op == "const" else IntExpr("neg", args)
    right = args[1] if len(args) == 2 else _plus(args[1:])
    if left.op == right.op == "const":
        return as_int(left.data - right.data)
    return IntExpr("sub", (left, right))


def _product(left: Expr, right: Expr) -> Expr:
    if not left.op == right.op == "const":
        return IntExpr("times", (left, right))
    try:
        return as_int(product_within_limit(left.data, right.data))
    except RefusedError as error:
        raise NotEvaluableError(error.reason) from None


def _power(args: Arguments) -> Expr:
    """With a negative exponent, the power is 0 unless the base is 1 or -1, as in Z3."""
    base, exponent = as_int(args[0]), args[1].data
    if args[1].op != "const":
        raise NotEvaluableError("an exponent must be a constant")
    if exponent < 0:
        unit = base if exponent % 2 else as_int(1)
        if base.op == "const":
            return unit if abs(base.data) == 1 else as_int(0)
        return IntExpr("ite", (abs(base) == 1, unit, as_int(0)))
    if base.op != "const" and exponent > limit("degree"):
        raise NotEvaluableError(f"this power's degree passes the limit of {limit('degree'):,}")
    power: Expr = base if exponent else as_int(1)
    for bit in f"{exponent:b}"[1:]:
        power = _product(power, power)
        power = _product(power, base) if bit == "1" else power
    return power


def _divide(op: str, dividend: Expr, divisor: Expr) -> Expr:
    """The remainder is never negative. By zero, each is some function of the dividend."""
    term = IntExpr(op, (dividend, divisor), ("euclid",))
    if divisor.op != "const" or divisor.data == 0:
        by_zero: Expr = Function(f"{op} by zero", int, int)(dividend)  # no symbol is spelt so
        is_zero = as_int(divisor) == 0
        return by_zero if divisor.op == "const" else IntExpr("ite", (is_zero, by_zero, term))
    if dividend.op != "const":
        return term
    remainder = dividend.data % abs(divisor.data)
    return as_int(remainder if op == "mod" else (dividend.data - remainder) // divisor.data)


def _abs(args: Arguments) -> Expr:
    return as_int(abs(args[0].data)) if args[0].op == "const" else abs(as_int(args[0]))


_I, _B = IntExpr, BoolExpr
CORE = [
    Builtin("not", [_B], _B, partial(BoolExpr, "not"), variadic=False),
    Builtin("and", [_B], _B, partial(BoolExpr, "and")),
    Builtin("or", [_B], _B, partial(BoolExpr, "or")),
    Builtin("xor", [_B] * 2, _B, _xor),
    Builtin("=>", [_B] * 3, _B, _implies),
    Builtin("=", [None] * 3, _B, _equal),
    Builtin("distinct", [None] * 2, _B, _distinct),
    Builtin("ite", [_B, None, None], None, _ite, variadic=False),
]
# A logic without integers lacks these, and scripts often define the last few for themselves. So a
# declaration may hide them.
REDEFINABLE = [
    Builtin("<=", [_I] * 3, _B, partial(_chain, "le")),
    Builtin("<", [_I] * 3, _B, partial(_chain, "lt")),
    Builtin(">=", [_I] * 3, _B, partial(_chain, "ge")),
    Builtin(">", [_I] * 3, _B, partial(_chain, "gt")),
    Builtin("+", [_I] * 2, _I, _plus),
    Builtin("-", [_I] * 2, _I, _minus),
    Builtin("*", [_I] * 2, _I, partial(reduce, _product)),
    Builtin("**", [_I] * 2, _I, _power, variadic=False),
    Builtin("abs", [_I], _I, _abs, variadic=False),
    Builtin("div", [_I] * 3, _I, partial(reduce, partial(_divide, "div"))),
    Builtin("mod", [_I] * 2, _I, partial(reduce, partial(_divide, "mod")), variadic=False),
    Builtin("implies", [_B] * 3, _B, _implies),
    Builtin("iff", [_B] * 3, _B, _equal),
    Builtin("if", [_B, None, None], None, _ite, variadic=False),
]
