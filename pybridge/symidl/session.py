"""Keeps a Prolog solver in step with a Problem, whatever interrupts them.

A Session is a Prolog engine with its node table, and is disposable. A Link takes its session out
for the length of each call, and puts it back only if the call succeeds or Prolog has undone it. So
after Ctrl-C at any other instruction, an overflow or an exception in a callback there is no
session, and the next call replays the problem into a new one.
Only learnt clauses and statistics are lost.
"""

from __future__ import annotations

from _thread import RLock
from time import monotonic

from symidl.errors import IncompleteError, InputError, RefusedError
from symidl.expr import BoolExpr, Expr, IntExpr, postorder
from symidl.functions import FunctionSymbol, Sort
from symidl.lemmas import lemmas_against
from symidl.nodes import task_columns
from symidl.problem import Checker, Problem, Statement
from symidl.runtime import Engine, Undone
from symidl.variables import BoolVar, IntVar

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Mapping, Sequence
    from typing import Any, TypeVar

    from symidl.model import Model

    T = TypeVar("T")

_LIST_OPERATIONS = frozenset(
    ["sum", "min", "max", "and", "or", "distinct", "different", "at_most", "at_least", "exactly"]
)

# Prolog's node table only grows. A session is replaced when nearly all of its table is left over
# from popped scopes and past assumptions, but never so often that little is learnt in between.
_LEAST_NODES_TO_REPLACE = 50_000
_LEAST_SEARCHES_TO_REPLACE = 20
_NODES_PER_LIVE_NODE = 8

_WAIT_SECONDS = 0.02  # between a waiting search's looks at its deadline
_DECLARATIONS = ("swap_variables", "swap_values", "mirror")


class Deadline:
    """The time by which a call must end, if any. It also ends once `stop` has an exception."""

    def __init__(self, seconds: float | None, stop: Sequence[BaseException] | None = None) -> None:
        self.stop = stop
        self._end = None if seconds is None else monotonic() + seconds

    def remaining(self) -> float | None:
        """The seconds left."""
        return None if self._end is None else max(0.0, self._end - monotonic())


class Session:
    """A Prolog solver, and the ids that expressions have in its node table."""

    def __init__(
        self, problem: Problem, options: Mapping[str, object], memory_limit: int | None
    ) -> None:
        self._problem = problem
        self._ids: dict[Expr, int] = {}
        self._integer_names: dict[str, IntVar] = {}
        self._has_namesakes = False
        self._applied = 0  # how many of the problem's statements Prolog has
        self._searches = 0
        self._recount_size = _LEAST_NODES_TO_REPLACE
        self.abandoned: list[int] = []  # cursors of enumerations that are still to be closed
        self.shown: Sequence[Expr] = ()  # terms of the search, whose variables checkers see too
        self.is_cdcl = options["strategy"] == "cdcl"
        self.engine = Engine("solver" if self.is_cdcl else "paper", memory_limit)
        self.warnings: list[str] = self.engine.call(("new", options))  # of options without effect
        self.is_sound = True  # false while a request is under way, and for ever if it breaks off
        self.has_undone = False  # whether the current call is ending because Prolog took it back

    def catch_up(self, deadline: Deadline | None) -> None:
        """Send the statements that Prolog lacks: in a new session, all of them."""
        while self.abandoned:
            self.request("close", data=[self.abandoned.pop()])
        statements = self._problem.statements
        while self._applied < len(statements):
            if deadline is not None and deadline.remaining() == 0:
                raise IncompleteError("the time ran out")
            self._send(statements[self._applied], {"verified": True})

    def is_worn_out(self) -> bool:
        """Called before each search: whether a new session would save most of the memory."""
        self._searches += 1
        if len(self._ids) < self._recount_size or self._searches < _LEAST_SEARCHES_TO_REPLACE:
            return False
        self._recount_size = 2 * len(self._ids)
        statements = self._problem.statements
        clauses = sum(len(each.data) for each in statements if each.kind == "clauses")
        live = len(postorder(self._problem.terms())) + clauses
        return len(self._ids) > _NODES_PER_LIVE_NODE * live

    def state(self, statement: Statement, timeout: float | None = None) -> None:
        """Add a statement to Prolog's solver and, if it is taken, to the problem.

        The time-out is for the search that verifies a declaration of symmetry.
        """
        self._send(statement, {"timeout": timeout})
        self._problem.statements.append(statement)

    def close_scopes(self, count: int) -> None:
        """Drop the innermost scopes from Prolog's solver and from the problem."""
        starts = self._problem.scope_starts(count)
        if len(starts) != count:
            raise InputError(f"cannot pop {count} of the {len(starts)} open scopes")
        if starts:
            self.request("pop", data=[count])
            self._applied = starts[-1]
            del self._problem.statements[starts[-1] :]

    def core(
        self, assumptions: Sequence[BoolExpr], options: Mapping[str, object]
    ) -> list[BoolExpr]:
        """The assumptions that the last check, which was unsat, needed."""
        needed = set(self.request("core", data=[options]))
        return [each for each in dict.fromkeys(assumptions) if self._ids[each] in needed]

    def minimal_core(self, assumptions: Sequence[BoolExpr], deadline: Deadline) -> list[BoolExpr]:
        """Some of the assumptions that cannot all hold, with none to spare, or IncompleteError."""
        self.shown = assumptions
        # The session may be new, or have made other checks, so the core is proved again first.
        status, reason = self.request(
            "check", assumptions, data=[{"timeout": deadline.remaining()}]
        )
        if status != "unsat":
            raise gave_up("the core was minimal", reason)
        return self.core(assumptions, {"minimal": True, "timeout": deadline.remaining()})

    def node_id(self, term: Expr) -> int:
        """The id of a term that Prolog has."""
        return self._ids[term]

    def request(
        self,
        name: str,
        *groups: Sequence[Expr],
        data: Sequence[object] = (),
        on_event: Callable[..., object] | None = None,
    ) -> Any:
        """Call name(Ids..., Data...) in bridge.pl, with a list of ids for each group of terms.

        `on_event` may make requests of its own.
        """

        def dispatch(*content: Any) -> object:
            if content[0] == "candidate":
                self._consult(self._problem.statements[content[1]].data)
            elif on_event is not None:
                return on_event(*content)
            return None

        terms = [term for group in groups for term in group]
        ids = self._ids
        fresh = postorder(terms, ids)
        self._check_names(fresh, terms)
        is_outermost, self.is_sound = self.is_sound, False
        ids.update(zip(fresh, range(len(ids) + 1, len(ids) + len(fresh) + 1), strict=True))
        call = (name, *([ids[term] for term in group] for group in groups), *data)
        size = len(ids), self._applied
        try:
            answer = self.engine.call(("solver", [_row(n, ids) for n in fresh], call), dispatch)
        except Undone as undone:
            error = self._cause(*undone.args)
            is_restored = is_outermost and size == (len(ids), self._applied)  # no lemma is lost
            for node in fresh:
                del ids[node]
            self.is_sound = self.has_undone = is_restored
            raise error from None
        self.is_sound = is_outermost
        return answer

    def _consult(self, function: Callable[[Model], object]) -> None:
        """Show Prolog's candidate model to a user's checker, and state any lemmas."""
        checker = Checker(self._problem, (), self.shown)
        model = checker.model(self.request("values", checker.variables))
        if lemmas := lemmas_against(model, function):
            self.state(Statement("lemmas", lemmas))

    def _send(self, statement: Statement, options: Mapping[str, object]) -> None:
        data = () if statement.data is None else [statement.data]
        if statement.kind == "soft":
            data = [statement.data[0] >= 0]  # whether its formulas are wanted true
        elif statement.kind == "checker":
            data = [self._applied]
        elif statement.kind in _DECLARATIONS:
            data = [statement.data, options]
        self.request(statement.kind, statement.terms, data=data)
        self._applied += 1

    def _cause(self, culprit: object, kind: str = "", reason: str = "") -> BaseException:
        if isinstance(culprit, BaseException):
            return culprit
        if kind == "unknown":
            return gave_up("the core was minimal", reason)
        newest_first = reversed(self._ids.items())
        term = next((node for node, number in newest_first if number == culprit), None)
        return RefusedError(reason, kind, term)

    def _check_names(self, fresh: list[Expr], terms: list[Expr]) -> None:
        """The full check walks the whole problem, so it waits until two variables share a name."""
        for node in fresh:
            if type(node) is IntVar and self._integer_names.setdefault(node.name, node) is not node:
                self._has_namesakes = True
        if self._has_namesakes and terms:
            self._problem.check_names(terms)


def gave_up(goal: str, reason: str) -> IncompleteError:
    """The error for a search that ended before its goal."""
    return IncompleteError(f"the search gave up ({reason}) before {goal}", reason)


def _row(node: Expr, ids: dict[Expr, int]) -> tuple[object, ...]:
    """A node as an entry of Prolog's node table."""
    op = node.op
    if op in ("true", "false"):
        return (op,)
    if op == "const":
        return op, node.data
    if type(node) is IntVar:
        bounds = ("none" if bound is None else bound for bound in (node.lower, node.upper))
        return op, _encodable(node.name), *bounds
    if type(node) is BoolVar:
        return op, _encodable(node.name)
    if op == "witness":
        return "int", _encodable(node.data), "none", "none"
    if type(node) is FunctionSymbol:
        return op, _encodable(node.name), [*map(_sort, node.domain)], _sort(node.range)
    if op == "bound":
        return op, _encodable(node.data)
    children = [ids[child] for child in node.args]
    if op == "apply":
        return op, children[0], children[1:]
    if op in ("element", "member", "forall"):
        return op, children[:-1], children[-1]
    if op == "exists":
        return op, children[:-2], *children[-2:]
    if op == "rows":
        return op, node.data.width, node.data.constant, [*map(list, node.data.split(children))]
    if op == "cumulative":
        return op, *task_columns(children), children[-1]
    if op == "no_overlap":
        (setup,) = node.data
        return op, *task_columns(children, 3), "none" if setup is None else [*map(list, setup)]
    return op, *([children] if op in _LIST_OPERATIONS else children), *(node.data or ())


def _sort(sort: Sort) -> object:
    return "int" if sort is IntExpr else "bool" if sort is BoolExpr else [sort.__name__]


def _encodable(name: str) -> str:
    """A name for Prolog's messages. A Python string may hold surrogates, which UTF-8 cannot."""
    return name if name.isascii() else name.encode(errors="backslashreplace").decode()


class Link:
    """A problem, and the right to work on it: for one call at a time, from any thread."""

    def __init__(self, options: Mapping[str, object], memory_limit: int | None) -> None:
        self.problem = Problem()
        self.settings = options, memory_limit
        self.stop: list[BaseException] = []  # what another thread wants the search to end with
        self._lock, self._lock_of_stop = RLock(), RLock()
        self._session: Session | None = Session(self.problem, *self.settings)

    def run(self, work: Callable[[Session], T], deadline: Deadline | None = None) -> T:
        """Do some work with a session that is up to date. A search gives its deadline."""
        self.require_idle()
        stop = () if deadline is None else self.stop if deadline.stop is None else deadline.stop
        try:
            while not self._lock.acquire(timeout=_WAIT_SECONDS):
                if stop:
                    raise stop[0]
                if deadline is not None and deadline.remaining() == 0:
                    raise IncompleteError("the time ran out while another thread had the solver")
            with self._lock:  # which takes over, as Ctrl-C could cut a `finally` short
                self._lock.release()
                return self._run_alone(work, deadline, stop)
        except BaseException:
            if self._is_busy_here():
                self._lock.release()
            raise

    def _run_alone(
        self, work: Callable[[Session], T], deadline: Deadline | None, stop: Sequence[BaseException]
    ) -> T:
        session, self._session = self._session, None
        if session is None or (deadline is not None and session.is_worn_out()):
            session = Session(self.problem, *self.settings)
        session.has_undone = False
        session.engine.stop = stop
        try:
            if stop:
                raise stop[0]
            session.catch_up(deadline)
            result = work(session)
        except BaseException as error:
            is_orderly = session.has_undone or isinstance(error, (InputError, IncompleteError))
            if is_orderly and session.is_sound:
                self._session = session
            else:
                session.engine.close()  # now, as the traceback may keep it alive for long
            raise
        self._session = session
        return result

    def begin(self, seconds: float | None) -> Deadline:
        """The deadline of a search that begins now, which no earlier interruption concerns."""
        self.require_idle()
        with self._lock_of_stop:
            self.stop = [] if self.stop else self.stop  # other threads' searches keep the old list
            return Deadline(seconds, self.stop)

    def require_idle(self) -> None:
        """Refuse a call made from inside another, which could only wait for ever."""
        if self._is_busy_here():
            raise InputError("during a search, a callback may call only model() and objective()")

    def _is_busy_here(self) -> bool:
        return bool(self._lock._is_owned())  # type: ignore[attr-defined]

    def fresh(self) -> Link:
        """A link with the same settings and an empty problem."""
        self.require_idle()
        return Link(*self.settings)
