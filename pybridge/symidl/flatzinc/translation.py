"""An instance as formulas.

MiniZinc flattens a model by giving each subterm a variable and a constraint that defines it.
Putting the definitions back in place of those variables restores the model's own shape, in which
the solver recognises difference constraints, machines and makespans.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import starmap
from typing import Any, NamedTuple

from symidl.errors import InputError
from symidl.expr import FALSE, TRUE, BoolExpr, as_bool, as_int
from symidl.flatzinc.predicates import Predicate, gaps, is_worked_out, linear, member, predicate
from symidl.formats.flatzinc import Constraint, Instance, IntSet, Variable, is_scalar
from symidl.variables import Bool, Int

_WIDEST_COPIED_SUM = 2  # a wider sum that is used twice keeps its variable
_KINDS = {
    "i": "an integer",
    "b": "a Boolean",
    "k": "an integer constant",
    "s": "a constant set",
    "I": "an array of integers",
    "B": "an array of Booleans",
    "K": "an array of integer constants",
}


class _Definition(NamedTuple):
    """The constraint of this number gives a variable the value of `function` at `operands`."""

    number: int
    function: Predicate
    operands: list[Any]
    is_sum: bool = False


class Translation:
    """`formulas` say what the instance says, and `term` gives each of its values.

    Every solution is a model of the formulas. A model is a solution if `exactness` holds too.
    """

    _current: Constraint  # the one that an error would be about

    def __init__(self, instance: Instance) -> None:
        self.formulas: list[BoolExpr] = []
        self._instance = instance
        self._terms: dict[Variable | int, Any] = {}
        self._widths: dict[Variable, int] = {}  # of the sums that replace variables
        self._substituted: set[int] = set()
        self._uses = Counter(v for each in instance.constraints for v in _variables(each.arguments))
        try:
            self._translate(instance.constraints)
        except InputError as error:
            place = f"{instance.source}:{self._current.line}"
            raise InputError(f"{place}: {self._current.name}: {error}") from None
        powers = (map(self.term, each.arguments[:2]) for each in _powers(instance.constraints))
        self.exactness = [f for f in starmap(is_worked_out, powers) if f is not TRUE]

    def term(self, value: Variable | int) -> Any:
        """The integer term or the formula for a variable or a constant."""
        if isinstance(value, bool):
            return as_bool(value)
        if isinstance(value, int) and value not in self._terms:
            self._terms[value] = as_int(value)
        return self._terms[value]

    def _translate(self, constraints: list[Constraint]) -> None:
        predicates = list(map(self._predicate, constraints))
        self._definitions = _definitions(constraints, predicates)
        for variable in self._instance.variables:
            self._resolve(variable)
        for number, meant in enumerate(predicates):
            if number not in self._substituted:
                self._current = constraints[number]
                arguments = map(self._argument, meant.signature, self._current.arguments)
                self.formulas.append(meant.formula(*arguments))

    def _predicate(self, constraint: Constraint) -> Predicate:
        self._current, arguments = constraint, constraint.arguments
        found = predicate(constraint.name, len(arguments))
        if len(arguments) != len(found.signature):
            raise InputError(f"it takes {len(found.signature)} arguments, not {len(arguments)}")
        for position, letter in enumerate(found.signature):
            if not _fits(letter, arguments[position]):
                raise InputError(f"argument {position + 1} must be {_KINDS[letter]}")
        return found

    def _argument(self, letter: str, value: Any) -> Any:
        if letter in "kKs":
            return value
        return list(map(self.term, value)) if letter.isupper() else self.term(value)

    def _resolve(self, root: Variable) -> None:
        """Give a variable its term, after those that it depends on. One in a cycle stays."""
        stack, entered = [root], set()
        while stack:
            variable = stack[-1]
            definition = self._definitions.get(variable)
            if variable in self._terms:
                stack.pop()
            elif definition is None:
                self._declare(variable)
            elif variable not in entered:
                entered.add(variable)
                stack += [v for v in _variables(definition.operands) if v not in self._terms]
            elif not self._substitute(variable, definition):
                self._declare(variable)

    def _substitute(self, variable: Variable, definition: _Definition) -> bool:
        number, function, operands, is_sum = definition
        inputs = list(_variables(operands))
        if not all(each in self._terms for each in inputs):
            return False
        if is_sum:
            width = sum(self._widths.get(each, 1) for each in inputs)
            if width > _WIDEST_COPIED_SUM and self._uses[variable] > 2:
                return False
            self._widths[variable] = width
        self._current = self._instance.constraints[number]
        arguments = list(map(self._argument, function.signature, operands))
        self._terms[variable] = term = function.meaning(*arguments)
        if function.defined is not None:
            self.formulas.append(function.defined(*arguments))
        if variable.domain is not None:
            self.formulas.append(member(term, variable.domain))
        self._substituted.add(number)
        return True

    def _declare(self, variable: Variable) -> None:
        name, domain = variable.name, variable.domain
        if domain is None:
            self._terms[variable] = Bool(name) if variable.is_bool else Int(name)
            return
        low, high = domain.bounds
        is_empty = low is not None and high is not None and low > high
        self._terms[variable] = term = Int(name, low, low if is_empty else high)
        self.formulas += [FALSE] if is_empty else gaps(term, domain)


def _fits(letter: str, value: Any) -> bool:
    if letter.isupper():
        return isinstance(value, list) and all(_fits(letter.lower(), each) for each in value)
    if letter in "ib":
        return is_scalar(value, letter == "b")
    return type(value) is (int if letter == "k" else IntSet)


def _variables(arguments: list[Any]) -> Iterator[Variable]:
    for argument in arguments:
        for value in argument if isinstance(argument, list) else [argument]:
            if isinstance(value, Variable):
                yield value


def _powers(constraints: list[Constraint]) -> list[Constraint]:
    return [each for each in constraints if each.name.startswith("int_pow")]


def _definitions(
    constraints: list[Constraint], predicates: list[Predicate]
) -> dict[Variable, _Definition]:
    """At most one for each variable and each constraint. `defines_var` has the first choice."""
    chosen: dict[Variable, _Definition] = {}
    # A power is expanded for each value of its exponent, which therefore keeps its bounds.
    exponents = {each.arguments[1] for each in _powers(constraints)}
    for number in sorted(range(len(constraints)), key=lambda n: constraints[n].defines is None):
        for variable, definition in _candidates(number, constraints[number], predicates[number]):
            if isinstance(variable, Variable) and not (variable in chosen or variable in exponents):
                chosen[variable] = definition
                break
    return chosen


def _candidates(
    number: int, constraint: Constraint, meant: Predicate
) -> Iterator[tuple[object, _Definition]]:
    """The arguments that a constraint determines, each with its definition."""
    name, arguments, signature = constraint.name, constraint.arguments, meant.signature
    if (at := meant.result) is not None:
        function = Predicate(
            signature[:at] + signature[at + 1 :], meant.meaning, None, meant.defined
        )
        operands = arguments[:at] + arguments[at + 1 :]
        yield arguments[at], _Definition(number, function, operands, name == "int_plus")
    elif name in ("int_eq", "bool_eq"):
        same = Predicate(signature[0], lambda other: other)
        for own, other in (arguments, arguments[::-1]):
            yield own, _Definition(number, same, [other], True)
    elif name == "int_lin_eq" and len(arguments[0]) == len(arguments[1]):
        weights, terms, total = arguments
        is_offset = sorted(weights) == [-1, 1]
        for at in sorted(range(len(terms)), key=lambda at: terms[at] is not constraint.defines):
            if (sign := weights[at]) in (1, -1) and (is_offset or terms[at] is constraint.defines):
                scaled = [-sign * weight for weight in weights[:at] + weights[at + 1 :]]
                operands = [[*scaled, sign], [*terms[:at], *terms[at + 1 :], total]]
                yield terms[at], _Definition(number, Predicate("KI", linear), operands, True)
