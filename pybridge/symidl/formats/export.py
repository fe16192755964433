"""Expressions and whole problems as SMT-LIB 2.6 text.

What has no standard spelling is written as the arithmetic that defines it: see lowering.py.
"""

from __future__ import annotations

import re

from symidl.constraints import Sum
from symidl.expr import BoolExpr, Expr, IntExpr, as_int, postorder
from symidl.formats.lowering import Lowering
from symidl.formats.table_lowering import without_tables
from symidl.functions import FunctionSymbol, Sort, sort_name, sort_of
from symidl.printing import decimal, render, separated, worth_naming
from symidl.variables import IntVar, Variable, variables_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    Pieces = Sequence[str | Expr]

_FUNCTIONS = {
    "sum": "+",
    "sub": "-",
    "neg": "-",
    "times": "*",
    "le": "<=",
    "lt": "<",
    "ge": ">=",
    "gt": ">",
    "eq": "=",
    "ne": "distinct",
    "same": "=",
    "different": "distinct",
    "iff": "=",
    "implies": "=>",
}
_STANDARD_SORTS = ("Int", "Bool", "Real", "Array", "String", "Seq", "Set", "List")
_TAKEN_SORTS = (*_STANDARD_SORTS, "Relation", "Table")  # cvc5 has those two
_NEUTRAL = {"sum": "0", "and": "true", "or": "false"}
_COUNTS = {"at_most": "le", "at_least": "ge", "exactly": "eq"}

# Patterns are compiled on first use, which keeps them out of the launch time.
_SIMPLE_SYMBOL = r"(?!-?\d)[0-9A-Za-z~!@$%^&*_+=<>.?/-]+"
_RESERVED_WORDS = (
    r"[!_]|as|let|exists|forall|lambda|match|par|BINARY|DECIMAL|HEXADECIMAL|NUMERAL|STRING"
    r"|assert|echo|exit|pop|push|reset|reset-assertions|(check|declare|define|get|set)-.*"
)
_UNDECLARABLE = (
    rf"{_RESERVED_WORDS}|true|false|not|and|or|xor|ite|distinct|div|mod|abs"
    r"|[-+*/=<>]|\*\*|[<>]=|=>|[@.].*|"  # The empty name is among them.
    r"|~|if|rem|choice|case-def|root-obj|is_int|to_int|to_real"  # Z3's
    r"|\^|div_total|mod_total|p?iand|int\..*"  # cvc5's
)


def symbol(name: str) -> str:
    """A name as a symbol, between bars where it needs them. It holds no bar or backslash."""
    simple = re.fullmatch(_SIMPLE_SYMBOL, name) and not re.fullmatch(_RESERVED_WORDS, name)
    return name if simple else f"|{name}|"


def value_text(value: int) -> str:
    """An integer or a truth value: `7`, `(- 7)`, `true`."""
    if isinstance(value, bool):
        return "true" if value else "false"
    return decimal(value) if value >= 0 else f"(- {decimal(-value)})"


def sort_text(term: Expr) -> str:
    """The name of a term's sort."""
    return sort_name(sort_of(term))


def standard_text(term: Expr) -> str:
    """One term that is defined everywhere, with the standard's functions alone."""
    return _text(Lowering([term]).terms[term], {})


def term_text(term: Expr, limit: int) -> str:
    """One term, cut short for a message."""
    return _text(term, {}, limit)


def script_text(
    assertions: Sequence[BoolExpr],
    assumptions: Sequence[BoolExpr] = (),
    objectives: Sequence[tuple[str, IntExpr]] = (),
    soft: Sequence[tuple[BoolExpr, int, str | None]] = (),
) -> str:
    """A whole script.

    An objective is the command "minimize" or "maximize" with its term, and a soft constraint is
    a formula with its weight and its group.
    """
    weighed = [*(formula for formula, _, _ in soft), *(term for _, term in objectives)]
    plain = without_tables([*assertions, *assumptions], weighed)
    assertions, assumptions = [plain[f] for f in assertions], [plain[f] for f in assumptions]
    soft = [(plain[formula], weight, group) for formula, weight, group in soft]
    objectives = [(command, plain[term]) for command, term in objectives]
    goals = [term for _, term in objectives]
    given = [*assertions, *assumptions, *(formula for formula, _, _ in soft), *goals]
    variables, lowering = variables_of(given), Lowering(given)
    standard = lowering.terms
    defined = [lowering.conditions[term] for term in goals if term in lowering.conditions]
    roots = [*(standard[term] for term in given), *defined]
    symbols = _Symbols(variables)
    nodes = postorder(roots)
    functions = [node for node in nodes if isinstance(node, FunctionSymbol)]
    quantified: set[Expr] = set()  # the parts with a bound variable, which cannot be named
    for node in nodes:
        if node.op in ("function", "bound"):
            symbols.add(node, node.data)
        if node.op == "bound" or not quantified.isdisjoint(node.args):
            quantified.add(node)
    arithmetic = "LIA" if lowering.is_linear else "NIA"
    lines = [f"(set-logic {'QF_' * (not quantified)}{'UF' * bool(functions)}{arithmetic})"]
    sorts: dict[Sort, str] = {IntExpr: "Int", BoolExpr: "Bool"}
    for sort in (sort for f in functions for sort in (*f.domain, f.range) if sort not in sorts):
        name = sort_name(sort)
        sorts[sort] = symbols.fresh(f"{name}_" if name in _TAKEN_SORTS else name)
        lines.append(f"(declare-sort {sorts[sort]} 0)")
    lines += [f"(declare-fun {symbols[v]} () {sorts[sort_of(v)]})" for v in variables]
    for f in functions:
        domain = " ".join(sorts[sort] for sort in f.domain)
        lines.append(f"(declare-fun {symbols[f]} ({domain}) {sorts[f.range]})")
    repeated = [part for part in worth_naming(roots) if part not in quantified]
    compound = [standard[formula] for formula in assumptions if not isinstance(formula, Variable)]
    for part in dict.fromkeys([*repeated, *compound]):
        text = _text(part, symbols)
        lines.append(f"(define-fun {symbols.add(part, 'term')} () {sorts[sort_of(part)]} {text})")
    bounds = [bound for v in variables if isinstance(v, IntVar) for bound in v.bounds()]
    asserted = [*bounds, *(standard[formula] for formula in assertions), *defined]
    lines += [f"(assert {_text(formula, symbols)})" for formula in asserted]
    names = dict.fromkeys(group for _, _, group in soft if group is not None)
    ids = {name: f" :id {symbols.fresh(name)}" for name in names}
    for formula, weight, group in soft:
        attributes = f":weight {decimal(weight)}{'' if group is None else ids[group]}"
        lines.append(f"(assert-soft {_text(standard[formula], symbols)} {attributes})")
    lines += [f"({command} {_text(standard[term], symbols)})" for command, term in objectives]
    literals = " ".join(symbols[standard[formula]] for formula in assumptions)
    lines.append(f"(check-sat-assuming ({literals}))" if assumptions else "(check-sat)")
    if objectives or soft:
        lines.append("(get-objectives)")
    return "\n".join(lines) + "\n"


class _Symbols(dict[Expr, str]):
    """A different legal symbol for each variable or named term, as near its name as can be."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        super().__init__()
        self._copies: dict[str, int] = {}
        for variable in variables:
            self.add(variable, variable.name)

    def add(self, term: Expr, name: str) -> str:
        self[term] = self.fresh(name)
        return self[term]

    def fresh(self, name: str) -> str:
        stem = "".join(c if c.isprintable() and c not in "|\\" else "_" for c in name)
        if re.fullmatch(_UNDECLARABLE, stem):
            stem = "v_" + stem
        name = stem
        while name in self._copies:
            self._copies[stem] += 1
            name = f"{stem}!{self._copies[stem]}"
        self._copies[name] = 0
        return symbol(name)


def _text(term: Expr, symbols: Mapping[Expr, str], limit: int | None = None) -> str:
    return render(term, lambda node: [symbols[node]] if node in symbols else _spell(node), limit)


def _spell(node: Expr) -> Pieces:
    op, args = node.op, node.args
    if op in ("int", "bool", "function", "bound"):
        return [symbol(node.data)]
    if op == "apply":
        return ["(", *separated(" ", args), ")"] if len(args) > 1 else args
    if op == "forall":
        sorted_variables = (piece for v in args[:-1] for piece in ("(", v, " Int)"))
        return ["(forall (", *sorted_variables, ") ", args[-1], ")"]
    if op in ("const", "true", "false"):
        return [value_text(node.data)]
    if op in _NEUTRAL and len(args) < 2:
        return args or [_NEUTRAL[op]]
    if op in ("distinct", "different") and len(args) < 2:
        return ["true"]
    if op in _COUNTS:
        return [BoolExpr(_COUNTS[op], (Sum(args), as_int(node.data[0])))]
    return [f"({_FUNCTIONS.get(op, op)} ", *separated(" ", args), ")"]
