"""A model as SMT-LIB text, in Z3's layout: each element of a sort is a constant `U!val!0`."""

from __future__ import annotations

from collections.abc import Iterable

from symidl.expr import BoolExpr, Expr, IntExpr
from symidl.formats.export import standard_text, symbol, value_text
from symidl.functions import FunctionSymbol, Sort, sort_name, sort_of
from symidl.model import Model
from symidl.smtlib.source import Source
from symidl.smtlib.symbols import Declared, ForeignVariable, Symbols

_LITERALS = {"Real": "0.0", "String": '""', "RegLan": "re.none", "RoundingMode": "RNE"}


class ModelText:
    """The values of a model, spelt so that none is a symbol of the script."""

    def __init__(self, model: Model, symbols: Symbols, source: Source) -> None:
        self._model = model
        self._symbols = symbols
        self._source = source
        self._elements: dict[tuple[str, int], str] = {}  # those spelt so far, by sort and number

    def value(self, term: Expr) -> str:
        """Return a term's value."""
        return self._value(sort_of(term), self._model[term])

    def definitions(self) -> str:
        """Return a definition for each declared constant and function."""
        lines = [f"(define-fun {n} {self._meaning(v)})" for n, v in self._symbols.variables.items()]
        universe = [f"(declare-fun {name} () {sort})" for (sort, _), name in self._elements.items()]
        return "\n".join(["(", *(f"  {line}" for line in [*universe, *lines]), ")"])

    def _meaning(self, variable: Declared) -> str:
        if isinstance(variable, ForeignVariable):
            return self._foreign(variable)
        if isinstance(variable, FunctionSymbol):
            return self._function(variable)
        return f"() {sort_name(sort_of(variable))} {self.value(variable)}"

    def _function(self, function: FunctionSymbol) -> str:
        whole, cases = self._model[function], []
        for point, result in whole.table.items():
            pairs = enumerate(zip(function.domain, point, strict=True))
            tests = [f"(= x!{at} {self._value(sort, number)})" for at, (sort, number) in pairs]
            test = tests[0] if len(tests) == 1 else f"(and {' '.join(tests)})"
            cases.append(f"(ite {test} {self._value(function.range, result)} ")
        rule = whole.rule
        last = self._value(function.range, rule.data) if rule.op == "const" else standard_text(rule)
        body = f"{''.join(cases)}{last}{')' * len(cases)}"
        return f"{_parameters(map(sort_name, function.domain))} {sort_name(function.range)} {body}"

    def _foreign(self, variable: ForeignVariable) -> str:
        """No assertion mentions it, so any value of its sort will do."""
        *domain, text = (self._source.quote(place, whole=True) for place in variable.places)
        sort = variable.rank[-1]
        if not isinstance(sort, str | int):
            value = self._value(sort, False if sort is BoolExpr else 0)
        elif text.startswith("(_ BitVec "):
            value = text.replace("BitVec", "bv0")
        else:
            value = _LITERALS.get(str(sort)) or self._element(text, 0)
        return f"{_parameters(domain)} {text} {value}"

    def _value(self, sort: Sort, number: int) -> str:
        if sort in (IntExpr, BoolExpr):
            return value_text(number)
        return self._element(sort_name(sort), number)

    def _element(self, sort: str, number: int) -> str:
        name = f"{sort.replace('|', '')}!val!{number}"
        while symbol(name) in self._symbols.meanings:
            name += "!"
        return self._elements.setdefault((sort, number), symbol(name))


def _parameters(sorts: Iterable[str]) -> str:
    return f"({' '.join(f'(x!{at} {sort})' for at, sort in enumerate(sorts))})"
