"""A table's columns and cells: where they come from, and how a text is an integer."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple, NoReturn

from symidl.errors import InputError, warn
from symidl.expr import BoolExpr, Expr, IntExpr, as_int, as_integer, as_summand, describe
from symidl.nodes import listed
from symidl.rows import Rows

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence

_NUMBER = re.compile(r"[+-]?[.,]?\d[\d\s.,'\u2019]*(?:[eE][+-]?\d+)?")


def code(value: str) -> int:
    """The integer that stands for a text, in every table: a byte 1, and then its UTF-8."""
    return int.from_bytes(b"\1" + value.encode(errors="surrogatepass"), "big")


def text(number: int) -> str:
    """The text that an integer stands for."""
    data = abs(number).to_bytes((number.bit_length() + 7) // 8, "big")
    try:
        if number > 0 and data[0] == 1:
            return data[1:].decode(errors="surrogatepass")
    except UnicodeDecodeError:
        pass
    raise InputError(f"{as_int(number).abbreviated()} stands for no text")


class Heading(NamedTuple):
    """Columns. A kind is True for texts, False for numbers, and None if no constant shows which."""

    names: tuple[str, ...]
    kinds: tuple[bool | None, ...]

    def position(self, name: str) -> int:
        """Where the one column of this name is."""
        if self.names.count(name) != 1:
            count = "more than one" if name in self.names else "no"
            raise InputError(f"there is {count} column {name!r} among {', '.join(self.names)}")
        return self.names.index(name)


class TextTerm(IntExpr):
    """A cell of a column of texts, which can be compared with a string."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __eq__(self, other: Any) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("eq", (self.args[0], _text_operand(other)))

    def __ne__(self, other: Any) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("ne", (self.args[0], _text_operand(other)))

    def _as_number(self, other: object) -> NoReturn:
        raise TypeError(f"{self.args[0].abbreviated()} is a text: compare it by == or != only")

    __lt__ = __le__ = __gt__ = __ge__ = _as_number
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _as_number


def _text_operand(value: object) -> Expr:
    if isinstance(value, TextTerm):
        return value.args[0]
    return as_int(code(value) if isinstance(value, str) else value)


class Row:
    """A term for each column: `row.price`, `row["unit price"]` or `row[2]`."""

    def __init__(self, heading: Heading, cells: Sequence[IntExpr]) -> None:
        self._heading = heading
        pairs = zip(cells, heading.kinds, strict=True)
        self._cells = [TextTerm("sum", (cell,)) if is_text else cell for cell, is_text in pairs]

    def __getitem__(self, column: str | int) -> Any:
        return self._cells[self._heading.position(column) if isinstance(column, str) else column]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except InputError as error:
            raise AttributeError(str(error)) from None

    def __iter__(self) -> Iterator[IntExpr]:
        """The cells as plain integer terms, so those of `Table.variables` are variables."""
        return (as_int(c.args[0]) if isinstance(c, TextTerm) else c for c in self._cells)

    def __len__(self) -> int:
        return len(self._cells)

    def __eq__(self, other: Any) -> BoolExpr:  # type: ignore[override]
        cells = listed(other)
        if len(cells) != len(self):
            raise InputError(f"cannot compare a row of {len(self)} cells with one of {len(cells)}")
        terms = (cell_term(cell, self._heading, at) for at, cell in enumerate(cells))
        return BoolExpr("and", tuple(a == b for a, b in zip(self, terms, strict=True)))

    def __ne__(self, other: Any) -> BoolExpr:  # type: ignore[override]
        return BoolExpr("not", (self == other,))

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return f"Row({', '.join(map(repr, self))})"


def cell_term(cell: object, heading: Heading, position: int) -> IntExpr:
    """The integer term for a cell that is to be compared with a column."""
    if isinstance(cell, (str, TextTerm)):
        if heading.kinds[position] is False:
            name = heading.names[position]
            raise TypeError(f"the column {name!r} has numbers, and got the text {cell!r:.200}")
        return as_int(_text_operand(cell))
    return as_summand(cell)


def stored_rows(given: Any, columns: str | Iterable[str] | None) -> tuple[Heading, Expr]:
    """The heading and the `rows` node of some data."""
    names, rows = _named_rows(given, _as_names(columns))
    if not names:
        raise InputError("a table needs a column: name its columns if it has no rows")
    if len(set(names)) < len(names):
        raise InputError(f"two columns have the same name among {', '.join(names)}")
    for number, row in enumerate(rows, 1):
        if len(row) != len(names):
            raise InputError(f"row {number} has {len(row)} cells, for {len(names)} columns")
    kinds: list[bool | None] = []
    converted, has_terms = [], False
    for position, name in enumerate(names):
        kind, cells, is_symbolic = _column(name, [row[position] for row in rows])
        kinds.append(kind)
        converted.append(cells)
        has_terms |= is_symbolic
    constant, terms = list(zip(*converted, strict=True)), []
    if has_terms:
        terms = [as_int(cell) for row in constant if _has_term(row) for cell in row]
        constant = [row for row in constant if not _has_term(row)]
    return Heading(names, tuple(kinds)), Expr("rows", tuple(terms), Rows(len(names), constant))


def _has_term(row: Sequence[object]) -> bool:
    return any(type(cell) is not int for cell in row)


def _as_names(columns: str | Iterable[str] | None) -> tuple[Any, ...] | None:
    if columns is None:
        return None
    return tuple(columns.split() if isinstance(columns, str) else listed(columns))


def _named_rows(given: Any, names: tuple[Any, ...] | None) -> tuple[tuple[str, ...], list[Any]]:
    if isinstance(given, (str, bytes, os.PathLike)):
        raise TypeError("a table is made of rows: for a file write Table.from_csv(path)")
    if hasattr(given, "columns") or isinstance(given, Mapping):
        known = list(given if isinstance(given, Mapping) else given.columns)
        names = tuple(known) if names is None else names
        for name in names:
            if known.count(name) != 1:
                Heading(tuple(map(str, known)), ()).position(str(name))
        series = [listed(given[name]) for name in names]
        if len(set(map(len, series))) > 1:
            raise InputError("the columns of a table must have one length")
        return tuple(map(str, names)), list(zip(*series, strict=True))
    rows = given.tolist() if hasattr(given, "tolist") else listed(given, ordered=False)
    if rows and isinstance(rows[0], Mapping):
        names = tuple(rows[0]) if names is None else names
        for number, row in enumerate(rows, 1):
            if missing := [name for name in names if name not in row]:
                raise InputError(f"row {number} has no column {missing[0]!r}")
        rows = [[row[name] for name in names] for row in rows]
    fields = getattr(rows[0], "_fields", None) if rows else None
    rows = [
        [row] if isinstance(row, str) or not hasattr(row, "__len__") else listed(row)
        for row in rows
    ]
    if names is None and rows:
        names = fields or tuple(f"c{n}" for n in range(len(rows[0])))
    return tuple(map(str, names or ())), rows


def _column(name: str, cells: list[Any]) -> tuple[bool | None, list[Any], bool]:
    """A column's kind, its cells as integers and terms, and whether it has terms."""
    if set(map(type, cells)) == {int}:
        return False, cells, False
    first: dict[bool, int] = {}  # the first row with a text, and with a number
    codes: dict[str, int] = {}
    converted: list[Any] = []
    for number, cell in enumerate(cells, 1):
        if isinstance(cell, str):
            first.setdefault(True, number)
            converted.append(codes.get(cell) or codes.setdefault(cell, code(cell)))
        elif isinstance(cell, TextTerm):
            first.setdefault(True, number)
            converted.append(cell.args[0])
        elif isinstance(cell, Expr):
            converted.append(as_summand(cell))
        else:
            first.setdefault(False, number)
            converted.append(_integer(cell, name, number))
    if len(first) > 1:
        raise InputError(
            f"the column {name!r} has a text in row {first[True]} "
            f"and a number in row {first[False]}"
        )
    return next(iter(first), None), converted, _has_term(converted)


def _integer(cell: Any, name: str, number: int) -> int:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return int(cell)
    try:
        return as_integer(cell)
    except TypeError:
        raise InputError(
            f"row {number} has {describe(cell)} in the column {name!r}. A cell is an integer, a "
            "term or a text: scale fractions to whole numbers, and fill or drop missing values"
        ) from None


def read_csv(
    path: str | os.PathLike[str], columns: str | Iterable[str] | None
) -> tuple[list[tuple[Any, ...]], Sequence[str]]:
    """A file's rows and the names of their columns. A column is of numbers if most cells are."""
    from symidl.formats.spreadsheet import Column, read_sheet

    wanted = _as_names(columns)
    sheet = read_sheet(path, [Column(name) for name in wanted or ()])
    for note in sheet.notes:
        if wanted is None or "ignoring the column" not in note:
            warn(note)
    names = wanted or tuple(
        name
        for name, at in sheet.positions.items()
        if sheet.headings[at] or any(row.cells[at] for row in sheet.rows)
    )
    series: list[Sequence[object]] = []
    for name in names:
        texts = [row.text(name) for row in sheet.rows]
        filled = [each for each in texts if each]
        is_numeric = 2 * sum(1 for each in filled if _NUMBER.fullmatch(each)) >= len(filled) > 0
        series.append([row.integer(name) for row in sheet.rows] if is_numeric else texts)
    return list(zip(*series, strict=True)), names
