"""Read FlatZinc, the language that MiniZinc compiles its models to.

Names are resolved as they are read, so a constraint's arguments are values and variables.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from math import inf
from typing import Any, NamedTuple, NoReturn

from symidl.errors import InputError
from symidl.formats.numerals import numeral_value
from symidl.formats.textfile import read_text
from symidl.nodes import limit

MAX_BYTES = 32 * 2**20
MAX_DEPTH = 50  # of brackets

_TOKEN = re.compile(
    r"""(?:\s|%.*)*+
    (?: (?P<infinity> [-+]?infinity\b )
      | (?P<name> [A-Za-z_]\w* )
      | (?P<float> [-+]?\d++ (?: \.\d+ (?:[eE][-+]?\d+)? | [eE][-+]?\d+ ) )
      | (?P<integer> [-+]? (?: 0x[0-9A-Fa-f]+ | 0o[0-7]+ | \d+ ) )
      | (?P<string> "(?:[^"\\\n]|\\.)*+" )
      | (?P<mark> :: | \.\. | \S )
      | (?P<end> \Z ) )""",
    re.VERBOSE | re.ASCII,
)
_BASES = {"0x": 16, "0o": 8}
_NO_FLOATS = "symidl solves integer and Boolean models: scale the floats to whole numbers"
_NO_SETS = "compile the model with `minizinc --solver symidl`, which turns sets into Booleans"


class IntSet(NamedTuple):
    """A set of integers, as inclusive ranges in increasing order. One alone may be empty.

    The first may start at the float -inf, and the last may end at inf.
    """

    ranges: tuple[tuple[Any, Any], ...]

    @property
    def bounds(self) -> tuple[int | None, int | None]:
        """The least and the greatest member, or None where there is none."""
        low, high = self.ranges[0][0], self.ranges[-1][1]
        return None if low == -inf else low, None if high == inf else high


_EMPTY = IntSet(((1, 0),))


@dataclass(eq=False, slots=True)
class Variable:
    """A decision variable. An integer with no domain is unbounded."""

    name: str
    is_bool: bool
    domain: IntSet | None


class Call(NamedTuple):
    """An annotation, or a name that stands for nothing else."""

    name: str
    arguments: list[Any]


class Constraint(NamedTuple):
    """A call of a predicate. `defines` is the variable that its `defines_var` names."""

    name: str
    arguments: list[Any]
    line: int
    defines: Variable | None = None


class Output(NamedTuple):
    """What a solution shows: a scalar, or an array with these index sets."""

    name: str
    values: list[Any]
    dimensions: list[IntSet] | None


@dataclass
class Instance:
    """A file's content. `goal` is "satisfy", "minimize" or "maximize"."""

    source: str
    variables: list[Variable] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    goal: str = "satisfy"
    objective: Variable | int = 0
    search: list[Call] = field(default_factory=list)


def read_flatzinc(path: str | os.PathLike[str]) -> Instance:
    """The instance in a file. Raises InputError, with the line, for what it cannot take."""
    return parse_flatzinc(read_text(path, MAX_BYTES), os.fspath(path))


def parse_flatzinc(text: str, source: str = "<text>") -> Instance:
    """The instance in a text. `source` names it in errors."""
    return _Parser(text, source).instance()


def is_scalar(value: object, is_bool: bool) -> bool:
    """Whether a value is a constant or a variable of the Booleans, or else of the integers."""
    if isinstance(value, Variable):
        return value.is_bool == is_bool
    return type(value) is (bool if is_bool else int)


def _union(parts: Iterable[tuple[Any, Any]]) -> IntSet:
    ranges: list[tuple[Any, Any]] = []
    for low, high in sorted(part for part in parts if part[0] <= part[1]):
        if ranges and low - 1 <= ranges[-1][1]:
            ranges[-1] = ranges[-1][0], max(ranges[-1][1], high)
        else:
            ranges.append((low, high))
    return IntSet(tuple(ranges)) if ranges else _EMPTY


class _Parser:
    def __init__(self, text: str, source: str) -> None:
        self._text = text
        self._tokens: Iterator[re.Match[str]] = _TOKEN.finditer(text)
        self._instance = Instance(source)
        self._names: dict[str, Any] = {"true": True, "false": False}
        self._kind = self._token = ""
        self._offset = self._item_offset = 0
        self._item_line = 1
        self._advance()

    def instance(self) -> Instance:
        while True:
            self._item_line += self._text.count("\n", self._item_offset, self._offset)
            self._item_offset = self._offset
            if self._accept("solve"):
                break
            if self._accept("predicate"):
                while self._token != ";" and self._kind != "end":
                    self._advance()
            elif self._accept("constraint"):
                self._constraint()
            else:
                self._declaration()
            self._expect(";")
        self._solve()
        self._expect(";")
        if self._kind != "end":
            self._unexpected("nothing after the solve item")
        return self._instance

    # Items

    def _declaration(self) -> None:
        size = self._array_size() if self._accept("array") else None
        is_variable = self._accept("var")
        kind, domain = self._type(is_variable)
        self._expect(":")
        name = self._name()
        if is_variable and kind in ("float", "set"):
            cure = _NO_FLOATS if kind == "float" else _NO_SETS
            self._refuse(f"{name} is a {kind} variable; {cure}")
        if name in self._names:
            self._refuse(f"{name} is already declared")
        annotations = self._annotations()
        if is_variable and size is None:
            values = [variable := Variable(name, kind == "bool", domain)]
            self._instance.variables.append(variable)
            if self._accept("="):
                [other] = self._elements(name, kind, True, [self._expression()])
                self._post(f"{kind}_eq", [variable, other], variable)
        elif is_variable and size is not None and self._token != "=":
            if len(self._instance.variables) + size > (most := limit("variables")):
                self._refuse(f"with {name}, there are more variables than the limit of {most:,}")
            values = [Variable(f"{name}[{at + 1}]", kind == "bool", domain) for at in range(size)]
            self._instance.variables += values
        else:
            self._expect("=")
            given = self._expression()
            if size is not None and not (isinstance(given, list) and len(given) == size):
                self._refuse(f"{name} needs a list of {size} values")
            values = self._elements(name, kind, is_variable, [given] if size is None else given)
            for value in values if domain else ():
                self._post("set_in", [value, domain])
        self._names[name] = values[0] if size is None else values
        for annotation in annotations:
            if annotation.name in ("output_var", "output_array"):
                if kind in ("float", "set"):
                    self._refuse(f"{name} cannot be output, since it is a {kind}")
                dimensions = None if size is None else self._dimensions(annotation, size)
                self._instance.outputs.append(Output(name, values, dimensions))

    def _array_size(self) -> int:
        self._expect("[")
        first = self._integer()
        self._expect("..")
        last = self._integer()
        self._expect("]")
        self._expect("of")
        if first != 1:
            self._refuse("an array's indices must start at 1")
        return max(last, 0)

    def _type(self, is_variable: bool) -> tuple[str, IntSet | None]:
        if self._token in ("int", "bool", "float"):
            return self._advance(), None
        if self._accept("set"):
            self._expect("of")
            if not self._accept("int"):
                self._expression()
            return "set", None
        if self._kind in ("integer", "infinity", "float") or self._token == "{":
            domain = self._expression()
            if isinstance(domain, IntSet):
                return "int", domain
            if isinstance(domain, float):
                return "float", None
        if is_variable:
            self._unexpected("a type")
        if self._token in ("include", "enum", "function", "output"):
            self._refuse("this is MiniZinc, not FlatZinc: run `minizinc --solver symidl` on it")
        self._unexpected("a declaration, a constraint or the solve item")

    def _elements(self, name: str, kind: str, is_variable: bool, values: list[Any]) -> list[Any]:
        for value in values:
            if kind in ("int", "bool"):
                fits = is_scalar(value, kind == "bool")
            else:
                fits = isinstance(value, IntSet if kind == "set" else float | int)
            if not fits or (isinstance(value, Variable) and not is_variable):
                self._refuse(f"{name} is given a value that is not of its type, {kind}")
        return values

    def _dimensions(self, annotation: Call, size: int) -> list[IntSet]:
        match annotation.arguments:
            case [list(sets)] if sets and all(isinstance(each, IntSet) for each in sets):
                count = 1
                for each in sets:
                    low, high = each.bounds
                    if low is None or high is None:
                        self._refuse("an array's index range must be finite")
                    count *= max(0, high - low + 1)
                if count == size and all(len(each.ranges) == 1 for each in sets):
                    return sets
        self._refuse(f"an array is output by output_array, with index ranges for its {size} values")

    def _constraint(self) -> None:
        name = self._name()
        if "float" in name:
            self._refuse(f"{name} is a constraint on floats; {_NO_FLOATS}")
        self._expect("(")
        arguments, defines = self._list(")", 1, False), None
        for annotation in self._annotations():
            match annotation:
                case Call("defines_var", [Variable() as variable]):
                    defines = variable
        self._post(name, arguments, defines)

    def _post(self, name: str, arguments: list[Any], defines: Variable | None = None) -> None:
        self._instance.constraints.append(Constraint(name, arguments, self._item_line, defines))

    def _solve(self) -> None:
        self._instance.search = self._annotations()
        if self._token not in ("satisfy", "minimize", "maximize"):
            self._unexpected("satisfy, minimize or maximize")
        self._instance.goal = self._advance()
        if self._instance.goal != "satisfy":
            self._instance.objective = objective = self._expression()
            if not (is_scalar(objective, False) or is_scalar(objective, True)):
                self._refuse("the objective must be an integer or a variable")

    # Expressions

    def _annotations(self) -> list[Call]:
        found = []
        while self._accept("::"):
            found.append(self._call(self._name(), 0))
        return found

    def _call(self, name: str, depth: int) -> Call:
        return Call(name, self._list(")", depth + 1, True) if self._accept("(") else [])

    def _expression(self, depth: int = 0, in_annotation: bool = False) -> Any:
        """MiniZinc writes an infinite set that has gaps as a union."""
        parts = [self._operand(depth, in_annotation)]
        while self._accept("union"):
            parts.append(self._operand(depth, in_annotation))
        if len(parts) == 1:
            return parts[0]
        if all(isinstance(part, float) for part in parts):
            return parts[0]
        if not all(isinstance(part, IntSet) for part in parts):
            self._refuse("only sets have a union")
        return _union(each for part in parts for each in part.ranges)

    def _operand(self, depth: int, in_annotation: bool) -> Any:
        """A range or a set of floats is read as one float, since nothing uses it."""
        if self._kind in ("integer", "infinity"):
            low = self._bound()
            if not self._accept(".."):
                return low
            if self._kind == "float":
                return float(self._advance())
            high = self._bound()
            return _EMPTY if low == inf or high == -inf else IntSet(((low, high),))
        if self._kind == "name":
            name = self._advance()
            if in_annotation and (name not in self._names or self._token == "("):
                return self._call(name, depth)
            return self._named(name)
        if self._kind == "float":
            number = float(self._advance())
            if self._accept(".."):
                self._advance()
            return number
        if self._kind == "string":
            return self._advance()
        if self._accept("["):
            return self._list("]", depth + 1, in_annotation)
        if self._accept("{"):
            members = self._list("}", depth + 1, False)
            if all(type(member) is int for member in members):
                return _union((member, member) for member in members)
            if all(type(member) is float for member in members):
                return members[0]
            self._refuse("a set's members must be integers")
        self._unexpected("a value")

    def _named(self, name: str) -> Any:
        if name not in self._names:
            self._refuse(f"{name} is not declared")
        value = self._names[name]
        if not self._accept("["):
            return value
        index = self._integer()
        self._expect("]")
        if not (isinstance(value, list) and 1 <= index <= len(value)):
            self._refuse(f"there is no {name}[{index}]")
        return value[index - 1]

    def _list(self, close: str, depth: int, in_annotation: bool) -> list[Any]:
        if depth > MAX_DEPTH:
            self._refuse(f"brackets are nested more than {MAX_DEPTH} deep")
        items = []
        while not self._accept(close):
            items.append(self._expression(depth, in_annotation))
            if self._token != close and not self._accept(","):
                self._unexpected(f"',' or '{close}'")
        return items

    # Tokens

    def _integer(self) -> int:
        if self._kind != "integer":
            self._unexpected("an integer")
        token = self._advance()
        digits = token.lstrip("+-")
        base = _BASES.get(digits[:2], 10)
        try:
            value = numeral_value(digits if base == 10 else digits[2:], base)
        except InputError as error:
            self._refuse(str(error))
        return -value if token[0] == "-" else value

    def _bound(self) -> int | float:
        return float(self._advance()) if self._kind == "infinity" else self._integer()

    def _name(self) -> str:
        if self._kind != "name":
            self._unexpected("a name")
        return self._advance()

    def _advance(self) -> str:
        token = self._token
        if self._kind != "end":
            match = next(self._tokens)
            self._kind = kind = str(match.lastgroup)
            self._token, self._offset = match[kind], match.start(kind)
        return token

    def _accept(self, token: str) -> bool:
        if self._token != token:
            return False
        self._advance()
        return True

    def _expect(self, token: str) -> None:
        if not self._accept(token):
            self._unexpected(f"'{token}'")

    def _unexpected(self, wanted: str) -> NoReturn:
        found = "the end of the file" if self._kind == "end" else repr(self._token[:40])
        line = self._text.count("\n", 0, self._offset) + 1
        raise InputError(f"{self._instance.source}:{line}: expected {wanted}, found {found}")

    def _refuse(self, reason: str) -> NoReturn:
        raise InputError(f"{self._instance.source}:{self._item_line}: {reason}")
