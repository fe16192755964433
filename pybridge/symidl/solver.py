"""The Solver: the public methods, which check their arguments and pass them on."""

from __future__ import annotations

from _thread import _local

from symidl.errors import IncompleteError, InputError, warn
from symidl.expr import (
    BoolExpr,
    Expr,
    IntExpr,
    as_bool,
    as_formulas,
    as_integer,
    as_summand,
    describe,
    flatten,
)
from symidl.nodes import listed
from symidl.problem import Statement
from symidl.runtime import plain_options
from symidl.search import Objective, Search
from symidl.session import Link
from symidl.settings import DEFAULT_STRATEGY, as_choice, as_seconds, as_strategy
from symidl.status import Status, unknown, unsat
from symidl.variables import Bool, BoolVar, IntVar, as_variable, variables_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
    from typing import Any, SupportsIndex

    from symidl.expr import BoolLike, Formulas, Summand
    from symidl.model import Model
    from symidl.session import Deadline
    from symidl.variables import Variable


class Solver:
    """An incremental solver. Each has its own Prolog engine, and may be used from any thread.

    `timeout` is the seconds that each search may take, `memory_limit` the megabytes that Prolog's
    stacks may take, and docs/options.md has the other options. One that has no effect gives a
    SymidlWarning.
    """

    def __init__(
        self,
        strategy: str = DEFAULT_STRATEGY,
        timeout: float | None = None,
        memory_limit: int | None = None,
        **options: Any,
    ) -> None:
        if memory_limit is not None and (memory_limit := as_integer(memory_limit)) < 1:
            raise InputError(f"memory_limit must be at least 1 megabyte, not {memory_limit}")
        self.timeout = as_seconds(timeout)
        given = plain_options({"strategy": as_strategy(strategy), **options})
        self._link = Link(given, memory_limit)
        self._searches = _Searches()
        for message in self._link.run(lambda session: session.warnings):
            warn(message)

    # Stating the problem

    def add(self, *formulas: Formulas) -> None:
        """Assert formulas, all or none. Raises RefusedError for one that the solver cannot take."""
        self._state(Statement("assert", as_formulas(formulas)))

    def assert_and_track(self, formula: BoolLike, label: BoolVar | str) -> None:
        """Assert a formula under a label, which unsat cores list when they need the formula."""
        guard = _as_bool_variable(Bool(label) if isinstance(label, str) else label)
        guarded = BoolExpr("implies", (guard, as_bool(formula)))
        self._state(Statement("assert", [guarded], label=guard))

    def add_soft(
        self, formula: Formulas, weight: SupportsIndex = 1, group: str | None = None
    ) -> None:
        """Wish for a formula, or for each of a list: a model pays the weight if it is false.

        Searches then find the least cost of each group, in the order of first declaration.
        """
        if group is not None and not isinstance(group, str):
            raise TypeError(f"a group's name is a string, not {describe(group)}")
        self._state(Statement("soft", as_formulas([formula]), (as_integer(weight), group)))

    def add_clauses(self, variables: Sequence[BoolVar], clauses: Iterable[Iterable[int]]) -> None:
        """Assert clauses in DIMACS style: k stands for variables[k-1], and -k for its negation."""
        known = list(map(_as_bool_variable, listed(variables)))
        given = listed(clauses, ordered=False)
        rows = [list(map(as_integer, listed(clause, ordered=False))) for clause in given]
        for row in rows:
            if row and (0 in row or max(map(abs, row)) > len(known)):
                raise InputError(f"the clause {row} needs variables from 1 to {len(known)}")
        self._state(Statement("clauses", known, rows))

    def add_checker(self, checker: Callable[[Model], Formulas | None]) -> None:
        """Show each model to a function before it counts, until this scope is popped.

        It accepts the model by returning None or no formulas. It rejects it by returning lemmas:
        formulas that are then asserted, of which the model must break at least one.
        """
        if not callable(checker):
            raise TypeError(f"a checker is a function of a model, not {describe(checker)}")
        if self._link.settings[0]["strategy"] != "cdcl":
            raise InputError("the paper's strategies take no checkers: use cdcl")
        self._state(Statement("checker", (), checker))

    def push(self) -> None:
        """Open a scope."""
        self._state(Statement("push"))

    def pop(self, count: int = 1) -> None:
        """Close the innermost scopes, taking back what was stated in them."""
        self._link.run(lambda session: session.close_scopes(as_integer(count)))

    def num_scopes(self) -> int:
        """How many scopes are open."""
        return len(self._link.problem.scope_starts())

    def reset(self) -> None:
        """Take back everything. The options stay."""
        link = self._link.fresh()
        link.stop = self._link.stop  # which a search in another thread may still be watching
        self._link, self._searches = link, _Searches()

    def assertions(self) -> list[BoolExpr]:
        """The assertions in force. A tracked one appears as Implies(label, formula)."""
        return self._link.problem.assertions()

    # Guiding the search

    def hint(
        self,
        *,
        order: Iterable[BoolExpr] = (),
        priority: Mapping[Any, float] | None = None,
        phase: Mapping[Any, bool] | None = None,
    ) -> None:
        """Guide cdcl's decisions, which changes no answer.

        It first tries to make the formulas in `order` true. `priority` gives formulas a first
        activity from 0 to 1, and `phase` the value to try first.
        """
        formulas = as_formulas([order], ordered=True)
        hints = [Statement("order", formulas)] if formulas else []
        for formula, weight in (priority or {}).items():
            if not 0 <= weight <= 1:
                raise InputError(f"a priority is a number from 0 to 1, not {weight}")
            hints.append(Statement("priority", [as_bool(formula)], float(weight)))
        hints += [Statement("phase", [as_bool(f)], bool(v)) for f, v in (phase or {}).items()]
        for hint in hints:
            self._state(hint)

    def interchangeable_variables(self, rows: Iterable[Variable | Iterable[Variable]]) -> None:
        """Declare that any two of the variables, or rows of variables, may swap their values."""
        given = listed(rows, ordered=False)
        table = [list(map(as_variable, flatten([row], ordered=True))) for row in given]
        if len({len(row) for row in table}) > 1:
            raise InputError("interchangeable rows must have the same length")
        if table and table[0]:
            self._declare(Statement("swap_variables", flatten(table), len(table[0])))

    def interchangeable_values(
        self, variables: Iterable[IntVar], values: Iterable[SupportsIndex]
    ) -> None:
        """Declare that any two of the values may be swapped throughout the variables."""
        integers = list(map(_as_int_variable, flatten([variables])))
        numbers = set(map(as_integer, listed(values, ordered=False, most="declared_values")))
        self._declare(Statement("swap_values", integers, sorted(numbers)))

    def mirror(self, sums: Mapping[IntVar, SupportsIndex]) -> None:
        """Declare that replacing each variable x by sums[x] - x takes solutions to solutions."""
        integers = list(map(_as_int_variable, sums))
        self._declare(Statement("mirror", integers, list(map(as_integer, sums.values()))))

    # Searching

    def check(self, *assumptions: Formulas, timeout: float | None = None) -> Status:
        """Whether the assertions and assumptions can all hold: sat, unsat or unknown.

        With soft constraints this is an optimisation, and sat means that the model is the best.
        """
        formulas, deadline = as_formulas(assumptions), self._begin(timeout)
        return self._new_search().check(formulas, deadline)

    def minimize(
        self,
        objective: Summand | Iterable[Summand],
        *assumptions: Formulas,
        search: str | None = None,
        timeout: float | None = None,
        on_improvement: Callable[[Model], object] | None = None,
    ) -> Status:
        """Find the least value: sat once it is proved, or unsat, unbounded or unknown.

        A list of objectives is minimised in its order, after any soft constraints. `search` is
        "descent" or "bisection". However the call ends, `model()` and `objective()` give the best
        that it found. It leaves no constraint behind.
        """
        return self._optimise("min", objective, assumptions, search, timeout, on_improvement)

    def maximize(
        self,
        objective: Summand | Iterable[Summand],
        *assumptions: Formulas,
        search: str | None = None,
        timeout: float | None = None,
        on_improvement: Callable[[Model], object] | None = None,
    ) -> Status:
        """Find the greatest value, as `minimize` finds the least."""
        return self._optimise("max", objective, assumptions, search, timeout, on_improvement)

    def solutions(
        self, variables: Iterable[Variable] | None = None, *, timeout: float | None = None
    ) -> Generator[Model, None, None]:
        """Lazily, a model for each distinct assignment to the variables (by default, to all).

        Raises IncompleteError if the searches together run out of time.
        """
        if variables is None:
            variables = variables_of(self._link.problem.terms())
        chosen = list(dict.fromkeys(map(as_variable, flatten([variables]))))
        deadline = self._begin(timeout)
        return self._new_search().solutions(chosen, deadline)

    def interrupt(self) -> None:
        """Make every search that is under way give up, from another thread or from a callback.

        The reason is "interrupted", and the best model so far is kept. Later calls are unaffected.
        """
        self._link.stop.append(IncompleteError("the search was interrupted", "interrupted"))

    # Reading the results. A thread that has searched reads its own last search.

    def model(self) -> Model:
        """The last search's model, which has been checked against the problem."""
        return _model_of(self._searches.last())

    def objective(self) -> Objective:
        """The last optimisation's best `value` and proved `bound`, each None if there is none.

        They are tuples for a list of objectives. After `check` they are the cost of the soft
        constraints, in a tuple if there are several groups.
        """
        last = self._searches.last()
        return Objective(None, None) if last is None else last.objective

    def penalties(self) -> dict[str | None, int]:
        """What the last search's model pays in each group of soft constraints."""
        last = self._searches.last()
        model = _model_of(last)
        return {group: model[cost] for group, cost in (last.penalties if last else {}).items()}

    def unsat_core(self, minimal: bool = False, *, timeout: float | None = None) -> list[BoolExpr]:
        """Assumptions and labels of the last search that contradict the assertions.

        A minimal core has none to spare. Raises IncompleteError if a search for it gives up.
        """
        last = self._searches.last()
        if last is None or last.status != unsat:
            raise InputError(f"there is no unsat core: {_answer_of(last)}")
        if last.is_enumeration:
            raise InputError("there is no unsat core after solutions(): call check() first")
        return last.core(minimal, self._begin(timeout))

    def reason_unknown(self) -> str:
        """Why the last search gave up: "timeout", "memory", "interrupted", ... or else ""."""
        last = self._searches.last()
        return str(last.reason) if last and last.status == unknown else ""

    def statistics(self) -> dict[str, Any]:
        """The engine's counters, by name."""
        return dict(self._link.run(lambda session: session.request("statistics")))

    def to_smt2(
        self,
        *assumptions: Formulas,
        minimize: Summand | Iterable[Summand] | None = None,
        maximize: Summand | Iterable[Summand] | None = None,
    ) -> str:
        """The problem as an SMT-LIB 2.6 script that ends with its check."""
        from symidl.formats.export import script_text

        if any(each.kind == "checker" for each in self._link.problem.statements):
            warn("a script cannot hold a checker: it has only the lemmas that were given so far")
        goals = {"minimize": minimize, "maximize": maximize}
        objectives = [
            (name, as_summand(term))
            for name, terms in goals.items()
            if terms is not None
            for term in flatten([terms], ordered=True)
        ]
        assumed = [*self._link.problem.labels(), *as_formulas(assumptions)]
        return script_text(
            self.assertions(), assumed, objectives, self._link.problem.soft_constraints()
        )

    def __repr__(self) -> str:
        return f"Solver([{', '.join(map(repr, self.assertions()))}])"

    def __getstate__(self) -> tuple[Any, ...]:
        """A copy or a pickle has the settings, statements and scopes, and nothing of a search."""
        return self.timeout, self._link.settings, list(self._link.problem.statements)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.timeout, settings, statements = state
        self._link, self._searches = Link(*settings), _Searches()
        self._link.problem.statements += statements  # the first call sends them to Prolog

    def _state(self, statement: Statement) -> None:
        self._link.run(lambda session: session.state(statement))

    def _declare(self, symmetry: Statement) -> None:
        deadline = self._begin(None)
        self._link.run(lambda session: session.state(symmetry, deadline.remaining()), deadline)

    def _new_search(self) -> Search:
        search = self._searches.latest = self._searches.own.search = Search(self._link)
        return search

    def _optimise(
        self,
        sense: str,
        objective: Summand | Iterable[Summand],
        assumptions: Iterable[Formulas],
        search: str | None,
        timeout: float | None,
        on_improvement: Callable[[Model], object] | None,
    ) -> Status:
        search = None if search is None else as_choice("search", search)
        goal = sense, _as_objective(objective), as_formulas(assumptions)
        deadline = self._begin(timeout)
        return self._new_search().optimise(*goal, deadline, search, on_improvement)

    def _begin(self, timeout: float | None) -> Deadline:
        return self._link.begin(as_seconds(self.timeout if timeout is None else timeout))


class _Searches:
    """The search that began last, and the last of each thread."""

    def __init__(self) -> None:
        self.latest: Search | None = None
        self.own = _local()

    def last(self) -> Search | None:
        return getattr(self.own, "search", self.latest)


def _model_of(search: Search | None) -> Model:
    if search is None or search.model is None:
        raise InputError(f"there is no model: {_answer_of(search)}")
    return search.model


def _answer_of(search: Search | None) -> str:
    return "call check() first" if search is None else f"the last answer was {search.status}"


def _as_objective(value: object) -> IntExpr | list[IntExpr]:
    if isinstance(value, Expr) or not hasattr(value, "__iter__"):
        return as_summand(value)
    terms = list(map(as_summand, flatten([value], ordered=True)))
    if not terms:
        raise InputError("the list of objectives is empty")
    return terms


def _as_bool_variable(value: object) -> BoolVar:
    if isinstance(value, BoolVar):
        return value
    raise TypeError(f"expected a Boolean variable, got {describe(value)}")


def _as_int_variable(value: object) -> IntVar:
    if isinstance(value, IntVar):
        return value
    raise TypeError(f"expected an integer variable, got {describe(value)}")
