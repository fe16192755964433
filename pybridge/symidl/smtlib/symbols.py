"""What names mean: constants, functions and sorts, with a trail to undo their declarations.

A declaration outside the supported sorts is no fault until an assertion uses it, since tools
often declare more than they need. Such a name means a `Foreign`, which holds the refusal.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symidl.expr import FALSE, TRUE, BoolExpr, Expr, IntExpr
from symidl.functions import FunctionSymbol, Sort, sort_of
from symidl.smtlib.command import Command, shortened
from symidl.smtlib.operators import CORE, REDEFINABLE, Operator, declared
from symidl.smtlib.source import RepeatError, ScriptError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Foreign:
    """A symbol that cannot be used, and why."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class ForeignVariable(Foreign):
    """A declared constant or function with a foreign sort, which a model must still define.

    `rank` has the sorts of its arguments and of its result, and `places` where each is written.
    """

    def __init__(self, reason: str, rank: list[SortMeaning], places: list[int]) -> None:
        super().__init__(reason)
        self.rank = rank
        self.places = places


class _Withheld(Foreign):
    """A name that a failed command was to introduce. It `is_free` if that may be tried again."""

    def __init__(self, name: str, *, is_free: bool) -> None:
        super().__init__(f"the command that was to introduce {shortened(name)} failed")
        self.is_free = is_free


class SortSymbol:
    """A sort constructor. It gives a sort, the name of a foreign sort, or one of its
    arguments, by number. A foreign constructor of the standard's may take any number."""

    def __init__(self, arity: int | None, meaning: SortMeaning) -> None:
        self.arity = arity
        self.meaning = meaning


SortMeaning = Sort | str | int
Meaning = Expr | Operator | Foreign
Declared = Expr | ForeignVariable

_FOREIGN_SORTS = "Real Array String RegLan Seq Set RoundingMode Float16 Float32 Float64 Float128 ->"
_SORTS = {name: SortSymbol(None, name) for name in _FOREIGN_SORTS.split()}
_SORTS |= {"Int": SortSymbol(0, IntExpr)}
_FIXED: dict[str, Meaning] = {"true": TRUE, "false": FALSE} | {op.name: op for op in CORE}
_FOREIGN_FUNCTIONS = "/ to_real to_int is_int select store"
# These names, and those of _SORTS, have their meaning only until a declaration takes them over.
_FALLBACKS: dict[str, Meaning] = {op.name: op for op in REDEFINABLE}
_FALLBACKS |= dict.fromkeys(
    _FOREIGN_FUNCTIONS.split(), Foreign("only integers and Booleans are supported")
)


class Symbols:
    """The symbol table. Names are in their canonical spelling."""

    def __init__(self) -> None:
        self.meanings = _FIXED | _FALLBACKS
        self.variables: dict[str, Declared] = {}  # the declared constants and functions: a model's
        self.named: dict[str, Expr] = {}  # the terms that have a :named attribute
        self._sorts: dict[str, SortSymbol | _Withheld] = {"Bool": SortSymbol(0, BoolExpr)}
        self.renewed: list[str] = []  # the retired constants that the current command has used
        self._retired: dict[str, Declared] = {}
        self._definitions: dict[str, list[str]] = {}  # the tokens of the command, by its name
        self._trail: list[tuple[dict[str, Any], str, Any]] = []  # a table, a name, its last entry

    def mark(self) -> int:
        """Return a point that `undo` can go back to."""
        return len(self._trail)

    def undo(self, mark: int) -> None:
        """Forget what was declared since a mark."""
        while len(self._trail) > mark:
            table, name, previous = self._trail.pop()
            if previous is None:
                table.pop(name, None)
            else:
                table[name] = previous

    def forget(self, names: Iterable[str]) -> None:
        """Take back the names of terms and the renewals that a refused command has made.

        They stay on the trail, where undoing them again does no harm.
        """
        for name in names:
            if self.named.pop(name, None) is not None:
                self.meanings[name] = _Withheld(name, is_free=True)
            elif self.variables.pop(name, None) is not None:
                del self.meanings[name]

    def withhold(self, name: str) -> None:
        """Make each use of a name an error, whatever it means so far."""
        self.define(name, _Withheld(name, is_free=self._is_free(name)))

    def withhold_sort(self, name: str) -> None:
        """Make each use of a sort's name an error."""
        self._enter(self._sorts, name, _Withheld(name, is_free=_is_vacant(self._sorts.get(name))))

    def retire(self) -> None:
        """Forget every declaration, yet let a later use of a declared constant renew it.

        The standard drops declarations at reset-assertions and Z3 keeps them, and there are
        clients that rely on each: pySMT does not declare its constants again.
        """
        unclaimed = {name: v for name, v in self._retired.items() if self._is_unclaimed(name)}
        usable = (n for n in self.variables if not isinstance(self.meanings[n], _Withheld))
        self._retired = unclaimed | {name: self.variables[name] for name in usable}
        self.undo(0)
        for name in self._retired.keys() & _FALLBACKS.keys():
            self.meanings.pop(name, None)  # so that readers ask `find`

    def find(self, name: str, *, applied: bool) -> Meaning | None:
        """Return what a name means. One that is `applied` to arguments renews no constant."""
        retired = self._retired.get(name) if self._is_unclaimed(name) else None
        if retired is not None and applied == (len(_rank(retired)) > 1):
            self.declare(name, retired)
            self.renewed.append(name)
        return self.meanings.get(name, _FALLBACKS.get(name))

    def fresh_name(self, command: Command) -> str:
        """Take a symbol that is free to be defined. Repeating its definition changes nothing."""
        place, name = command.place, command.symbol()
        if self._definitions.get(name) == command.tokens:
            raise RepeatError(place, f"{shortened(name)} is already declared")
        self.require_free(name, place)
        return name

    def define_by(self, command: Command, name: str, meaning: Meaning) -> None:
        """Give a fresh name the meaning that a command defines."""
        self.define(name, meaning)
        self._enter(self._definitions, name, command.tokens)

    def require_free(self, name: str, place: int, rank: list[SortMeaning] | None = None) -> None:
        """Raise an error unless a name may be defined, or declared with this rank."""
        if not self._is_free(name):
            is_repeat = name in self.variables and rank == _rank(self.variables[name])
            state = "built in" if name in _FIXED else "already declared"
            message = f"{shortened(name)} is {state}"
            raise (RepeatError if is_repeat else ScriptError)(place, message)

    def define(self, name: str, meaning: Meaning) -> None:
        """Give a fresh name a meaning."""
        self._enter(self.meanings, name, meaning)

    def declare(self, name: str, variable: Declared) -> None:
        """Make a fresh name a variable or an uninterpreted function."""
        self.define(name, declared(variable) if isinstance(variable, FunctionSymbol) else variable)
        self._enter(self.variables, name, variable)

    def name_term(self, name: str, term: Expr) -> None:
        """Record a :named attribute."""
        self.define(name, term)
        self._enter(self.named, name, term)

    def define_sort(self, name: str, place: int, arity: int, meaning: SortMeaning) -> None:
        """Give a sort name a meaning, or raise an error if it has one."""
        old = self._sorts.get(name)
        if not _is_vacant(old):
            is_repeat = isinstance(old, SortSymbol) and (old.arity, old.meaning) == (arity, meaning)
            message = f"the sort {shortened(name)} is already declared"
            raise (RepeatError if is_repeat else ScriptError)(place, message)
        self._enter(self._sorts, name, SortSymbol(arity, meaning))

    def read_sort(self, command: Command, parameters: Sequence[str] = ()) -> SortMeaning:
        """Take a sort. In a `define-sort`, a parameter stands for its number."""
        outer: list[tuple[int, str, list[SortMeaning]]] = []
        while True:
            place = command.place
            if command.tokens[command.position : command.position + 2] == ["(", "_"]:
                sort: SortMeaning = command.tokens[command.position + 2]
                command.skip_value()
            elif command.accept("("):
                outer.append((place, command.symbol("a sort"), []))
                continue
            elif outer and command.accept(")"):
                sort = self._apply_sort(*outer.pop())
            elif (name := command.symbol("a sort")) in parameters:
                sort = parameters.index(name)
            else:
                sort = self._apply_sort(place, name, [])
            if not outer:
                return sort
            outer[-1][2].append(sort)

    def _apply_sort(self, place: int, name: str, args: list[SortMeaning]) -> SortMeaning:
        found = self._sorts.get(name, _SORTS.get(name))
        if found is None:
            raise ScriptError(place, f"unknown sort {shortened(name)}; there are Int and Bool")
        if isinstance(found, _Withheld):
            raise ScriptError(place, found.reason)
        if found.arity not in (None, len(args)):
            raise ScriptError(place, f"wrong number of arguments for the sort {shortened(name)}")
        return args[found.meaning] if isinstance(found.meaning, int) else found.meaning

    def _enter(self, table: dict[str, Any], name: str, entry: object) -> None:
        self._trail.append((table, name, table.get(name)))
        table[name] = entry

    def _is_unclaimed(self, name: str) -> bool:
        return name not in self.meanings or self.meanings[name] is _FALLBACKS.get(name)

    def _is_free(self, name: str) -> bool:
        return self._is_unclaimed(name) or _is_vacant(self.meanings[name])


def _is_vacant(entry: object) -> bool:
    return entry is None or (isinstance(entry, _Withheld) and entry.is_free)


def _rank(variable: Declared) -> list[SortMeaning]:
    if isinstance(variable, FunctionSymbol):
        return [*variable.domain, variable.range]
    return variable.rank if isinstance(variable, ForeignVariable) else [sort_of(variable)]
