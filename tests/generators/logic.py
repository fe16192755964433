"""Plain logic that shares nothing with symidl, written at once as SMT-LIB and as Python.

An operand is a Logic, an int or a bool.
"""

from functools import reduce

SAMPLES = [-(10**9), *range(-9, 10), 10**9]  # where Python tries a universal formula


def smt(value):
    if isinstance(value, Logic):
        return value.smt
    return str(value).lower() if value >= 0 else f"(- {-value})"


def python(value):
    return value.python if isinstance(value, Logic) else f"({value})"


def spelling(in_smt, in_python):
    """The operation that has these two templates."""
    return lambda *operands: Logic(
        in_smt.format(*map(smt, operands)), in_python.format(*map(python, operands))
    )


def _infix(name, symbol=None):
    return spelling(f"({name} {{}} {{}})", f"({{}} {symbol or name} {{}})")


class Logic:
    def __init__(self, in_smt, in_python):
        self.smt, self.python = in_smt, in_python

    __add__ = __radd__ = _infix("+")
    __mul__ = __rmul__ = _infix("*")
    __sub__, __rsub__ = _infix("-"), spelling("(- {1} {0})", "({1} - {0})")
    __le__, __lt__, __ge__, __gt__ = map(_infix, ["<=", "<", ">=", ">"])
    __eq__, __ne__ = _infix("=", "=="), _infix("distinct", "!=")
    __neg__ = spelling("(- {})", "(-{})")
    __abs__ = spelling("(abs {})", "abs({})")

    def __bool__(self):
        raise TypeError(f"{self.smt} has no truth value")


def _joined(name, symbol, neutral):
    def join(*operands):
        kept = [each for each in operands if each is not neutral]
        if len(kept) < 2:
            return kept[0] if kept else neutral
        return Logic(f"({name} {' '.join(map(smt, kept))})", f"({symbol.join(map(python, kept))})")

    return join


conjunction, disjunction = _joined("and", " and ", True), _joined("or", " or ", False)
total = _joined("+", " + ", 0)
negation = spelling("(not {})", "(not {})")
implication = spelling("(=> {} {})", "(not {} or {})")
choice = spelling("(ite {} {} {})", "({1} if {0} else {2})")
_least = spelling("(let ((a {}) (b {})) (ite (< a b) a b))", "min({}, {})")
_most = spelling("(let ((a {}) (b {})) (ite (> a b) a b))", "max({}, {})")


def least(operands):
    return reduce(_least, operands)


def most(operands):
    return reduce(_most, operands)


def quotient(dividend, divisor):
    """Rounded down. SMT-LIB's div does that for a positive divisor only."""
    return _by_sign("(div {0} {1})", "(div (- {0}) (- {1}))", "//", dividend, divisor)


def remainder(dividend, divisor):
    return _by_sign("(mod {0} {1})", "(- (mod (- {0}) (- {1})))", "%", dividend, divisor)


def _by_sign(positive, negative, symbol, dividend, divisor):
    if isinstance(divisor, Logic):
        template = f"(ite (> {{1}} 0) {positive} {negative})"
    else:
        template = positive if divisor > 0 else negative
    return spelling(template, f"({{0}} {symbol} ({{1}} or 1))")(dividend, divisor)


def application(name, *operands):
    in_smt, in_python = " ".join(map(smt, operands)), ", ".join(map(python, operands))
    return Logic(f"({name} {in_smt})", f"{name}({in_python})")


def universal(names, body):
    bindings = "".join(f"({name} Int)" for name in names)
    loops = "".join(f" for {name} in {SAMPLES}" for name in names)
    return Logic(f"(forall ({bindings}) {smt(body)})", f"all({python(body)}{loops})")


def value_at(point, logic):
    """The value where a dictionary gives each variable and function."""
    return eval(python(logic), dict(point))
