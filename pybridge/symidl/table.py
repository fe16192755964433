"""Tables of data, with selection, product and union. docs/data.md is their manual.

A table that is made from others holds no rows of its own. `contains` and `exists` unfold it into
formulas on the tables of rows beneath it, which are the nodes of rows.py.
"""

from __future__ import annotations

from symidl.cells import Heading, Row, cell_term, code, read_csv, stored_rows, text
from symidl.constraints import And, Not, Or
from symidl.errors import InputError
from symidl.expr import TRUE, BoolExpr, Expr, IntExpr, as_bool, describe, flatten
from symidl.rows import substituted
from symidl.variables import Int

TYPE_CHECKING = False
if TYPE_CHECKING:
    import os
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

    from symidl.expr import BoolLike
    from symidl.model import Model

    Cells = Sequence[IntExpr]
    Condition = Callable[..., BoolLike]


class Table:
    """A set of rows. A cell is an integer, an integer term or a text.

    `rows` has sequences or dictionaries, or is a data frame. `columns` names the cells of a
    sequence, and chooses among those of a dictionary or a frame.
    """

    code = staticmethod(code)
    text = staticmethod(text)

    def __init__(self, rows: Any, columns: str | Iterable[str] | None = None) -> None:
        heading, self._rows = stored_rows(rows, columns)
        self._headings: tuple[Heading, ...] = (heading,)  # one for each factor of a product

    @staticmethod
    def from_csv(path: str | os.PathLike[str], columns: str | Iterable[str] | None = None) -> Table:
        """The table in a file with a heading row, or some of its columns."""
        return Table(*read_csv(path, columns))

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns."""
        return tuple(name for heading in self._headings for name in heading.names)

    def contains(self, *cells: Any, **named: Any) -> BoolExpr:
        """The formula that these cells are a row. Given by name, the others may be anything."""
        if named:
            if cells:
                raise TypeError("give a row's cells in order or by name, and not both ways")
            whole = Heading(self.columns, self._kinds())
            given = {whole.position(name): cell for name, cell in named.items()}
            terms = {at: cell_term(cell, whole, at) for at, cell in given.items()}
            if len(terms) < len(self.columns):
                return self._some(lambda row: And(row[at] == term for at, term in terms.items()))
            cells = tuple(terms[at] for at in sorted(terms))
        return self._has(self._terms(cells))

    def where(self, condition: Condition) -> Table:
        """The rows that satisfy a condition, which is given one row for each factor."""
        return _Selection(self, condition)

    def exists(self, condition: Condition | None = None) -> BoolExpr:
        """The formula that there is a row, which satisfies the condition if one is given."""
        return self._some(lambda row: TRUE if condition is None else self._apply(condition, row))

    def all(self, condition: Condition) -> BoolExpr:
        """The formula that every row satisfies a condition."""
        return Not(self._some(lambda row: Not(self._apply(condition, row))))

    def variables(self, prefix: str) -> Row:
        """A row of integer variables, named PREFIX.COLUMN, for `contains` to constrain."""
        names = self.columns
        labels = (name if names.count(name) == 1 else f"{name}{n}" for n, name in enumerate(names))
        return Row(Heading(names, self._kinds()), [Int(f"{prefix}.{label}") for label in labels])

    def read(self, model: Model, *cells: Any) -> tuple[int | str, ...]:
        """The values of a row's cells in a model, with texts as texts."""
        pairs = zip(self._terms(cells), self._kinds(), strict=True)
        return tuple(text(model[term]) if is_text else model[term] for term, is_text in pairs)

    def __mul__(self, other: Table) -> Table:
        return _Product(self, other) if isinstance(other, Table) else NotImplemented

    def __or__(self, other: Table) -> Table:
        return _Union(self, other) if isinstance(other, Table) else NotImplemented

    def __contains__(self, row: object) -> bool:
        raise TypeError("Python's `in` cannot give a formula: write table.contains(row)")

    def __repr__(self) -> str:
        return f"<Table of {', '.join(self.columns)}>"

    def _has(self, cells: Cells) -> BoolExpr:
        return BoolExpr("member", (*cells, self._rows))

    def _some(self, body: Callable[[Cells], BoolExpr]) -> BoolExpr:
        witnesses = [IntExpr("witness", (), name) for name in self.columns]
        return BoolExpr("exists", (*witnesses, self._rows, body(witnesses)))

    def _kinds(self) -> tuple[bool | None, ...]:
        return tuple(kind for heading in self._headings for kind in heading.kinds)

    def _terms(self, given: Iterable[Any]) -> list[IntExpr]:
        cells, whole = flatten(given, ordered=True), Heading(self.columns, self._kinds())
        if len(cells) != len(whole.names):
            raise InputError(f"a row of {self} has {len(whole.names)} cells, not {len(cells)}")
        return [cell_term(cell, whole, position) for position, cell in enumerate(cells)]

    def _apply(self, condition: Condition, cells: Cells) -> BoolExpr:
        remaining = iter(cells)
        rows = [Row(each, [next(remaining) for _ in each.names]) for each in self._headings]
        answer: object = condition(*rows)
        return And(answer) if isinstance(answer, (list, tuple)) else as_bool(answer)


class _Selection(Table):
    def __init__(self, table: Table, condition: Condition) -> None:
        if isinstance(condition, Expr) or not callable(condition):
            raise TypeError(f"a condition is a function of a row, not {describe(condition)}")
        self._table, self._headings = table, table._headings
        self._witnesses = [IntExpr("witness", (), name) for name in self.columns]
        self._condition = self._apply(condition, self._witnesses)  # now, as its closure may change

    def _holds(self, cells: Cells) -> BoolExpr:
        return as_bool(substituted(self._condition, dict(zip(self._witnesses, cells, strict=True))))

    def _has(self, cells: Cells) -> BoolExpr:
        return And(self._table._has(cells), self._holds(cells))

    def _some(self, body: Callable[[Cells], BoolExpr]) -> BoolExpr:
        return self._table._some(lambda row: And(self._holds(row), body(row)))


class _Product(Table):
    def __init__(self, left: Table, right: Table) -> None:
        self._left, self._right = left, right
        self._headings = (*left._headings, *right._headings)

    def _has(self, cells: Cells) -> BoolExpr:
        width = len(self._left.columns)
        return And(self._left._has(cells[:width]), self._right._has(cells[width:]))

    def _some(self, body: Callable[[Cells], BoolExpr]) -> BoolExpr:
        return self._left._some(lambda a: self._right._some(lambda b: body([*a, *b])))


class _Union(Table):
    def __init__(self, left: Table, right: Table) -> None:
        if len(left.columns) != len(right.columns):
            raise InputError(f"a union needs tables of one width, and got {left} and {right}")
        kinds = []
        for name, own, other in zip(left.columns, left._kinds(), right._kinds(), strict=True):
            if {own, other} == {True, False}:
                raise InputError(f"in a union, the column {name!r} has both texts and numbers")
            kinds.append(other if own is None else own)
        remaining = iter(kinds)
        self._left, self._right = left, right
        self._headings = tuple(
            Heading(each.names, tuple(next(remaining) for _ in each.names))
            for each in left._headings
        )

    def _has(self, cells: Cells) -> BoolExpr:
        return Or(self._left._has(cells), self._right._has(cells))

    def _some(self, body: Callable[[Cells], BoolExpr]) -> BoolExpr:
        return Or(self._left._some(body), self._right._some(body))
