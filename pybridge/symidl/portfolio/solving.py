"""A Solver whose checks and optimisations run on a Dask cluster.

The solver here still holds the problem, refuses what cannot be solved, and checks every model. Each
member states the problem again, in a solver of its own.
"""

from __future__ import annotations

import pickle
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any, TypeVar, cast

from symidl.expr import BoolExpr, Expr
from symidl.portfolio.connection import Connection
from symidl.portfolio.exchange import Member, portfolio
from symidl.problem import Checker
from symidl.session import Deadline, Link, Session
from symidl.solver import Solver

T = TypeVar("T")
_SIZES = ("variables", "rows", "clauses")


class ClusterSolver(Solver):
    """`workers` is the number of threads in each member.

    Enumerations stay on this machine, and so do problems with checkers.
    """

    def __init__(self, connection: Connection, **options: Any) -> None:
        super().__init__(**options)
        self._link = _ClusterLink(connection, *self._link.settings)


class _ClusterLink(Link):
    def __init__(
        self, connection: Connection, options: Mapping[str, object], memory_limit: int | None
    ) -> None:
        super().__init__(options, memory_limit)
        self.connection = connection
        self.counts: Counter[str] = Counter()  # the members' statistics

    def run(self, work: Callable[[Session], T], deadline: Deadline | None = None) -> T:
        if any(statement.kind == "checker" for statement in self.problem.statements):
            return super().run(work, deadline)
        return super().run(lambda local: work(cast(Session, _Remote(self, local))), deadline)

    def fresh(self) -> Link:
        self.require_idle()
        return _ClusterLink(self.connection, *self.settings)


class _Remote:
    """Stands in for a Session during one call, and sends its searches to the cluster."""

    def __init__(self, link: _ClusterLink, local: Session) -> None:
        self._link, self._local = link, local
        self._values: dict[Expr, Any] | None = None
        self._core: list[BoolExpr] = []

    def __getattr__(self, name: str) -> Any:
        return getattr(self._local, name)

    def request(self, name: str, *groups: Sequence[Any], **details: Any) -> Any:
        if name == "check":
            unknowns = Checker(self._link.problem, groups[0]).variables
            return self._search("min", [], groups[0], unknowns, details["data"][0], None)
        if name == "optimise":
            ((sense, options),), (terms, assumed, variables) = details["data"], groups
            return self._search(sense, terms, assumed, variables, options, details["on_event"])
        if name == "values" and self._values is not None:
            return [self._values[variable] for variable in groups[0]]
        answer = self._local.request(name, *groups, **details)
        return {**dict(answer), **self._link.counts} if name == "statistics" else answer

    def core(self, *_: object) -> list[BoolExpr]:
        """That of the member which answered. A minimal core is found on this machine."""
        return self._core

    def _search(
        self,
        sense: str,
        terms: Sequence[Expr],
        assumed: Sequence[BoolExpr],
        variables: Sequence[Expr],
        options: Mapping[str, Any],
        on_event: Callable[..., object] | None,
    ) -> tuple[str, str | None]:
        link = self._link
        if terms or assumed:  # a refusal is to come from here
            name, groups = ("optimise", [terms, assumed, []]) if terms else ("check", [assumed])
            no_time = (sense, {"timeout": 0}) if terms else {"timeout": 0}
            self._local.request(name, *groups, data=[no_time])
        question = link.settings, link.problem.statements, terms, assumed, variables
        work = partial(_answer, pickle.dumps(question), sense, options.get("search"))
        best, reason = _Best(sense, on_event), "timeout"
        threads = cast(int, link.settings[0].get("workers", 1))
        deadline, counts = Deadline(options["timeout"]), {}
        try:
            with closing(portfolio(link.connection, work, threads, deadline, best.state)) as news:
                for kind, *content in news:
                    if link.stop:
                        raise link.stop[0]
                    if kind == "better":
                        best.offer(*content)
                    elif kind == "gave up":
                        (reason,) = content
                    elif kind == "statistics":
                        counts[content[0]] = content[1]
                    elif kind == "answer":
                        status, values, core = content
                        self._values = dict(zip(variables, values, strict=False))
                        self._core = [assumed[position] for position in core]
                        return status, None
            return ("sat", None) if best.is_closed() else ("unknown", reason)
        finally:
            for name, number in (pair for pairs in counts.values() for pair in pairs):
                link.counts[name] = number + (0 if name in _SIZES else link.counts[name])


class _Best:
    """The members' best model and bound. Both are lists, with an entry for each objective."""

    def __init__(self, sense: str, on_event: Callable[..., object] | None) -> None:
        self._sign, self._on_event = 1 if sense == "min" else -1, on_event
        self._bound: list[Any] = []
        self._value: list[int] = []
        self._found: list[Any] = []

    def state(self) -> tuple[list[int], list[int], list[Any]]:
        return _proved(self._bound), self._value, self._found

    def is_closed(self) -> bool:
        return bool(self._value) and self._bound == self._value

    def offer(self, bound: list[Any], value: list[int], found: list[Any]) -> None:
        assert self._on_event is not None
        if not self._bound or self._key(_proved(bound)) > self._key(_proved(self._bound)):
            self._bound = bound
            self._on_event(bound)
        if value and (not self._value or self._key(value) < self._key(self._value)):
            self._on_event(self._bound, value, found)  # which checks the model
            self._value, self._found = value, found

    def _key(self, numbers: list[int]) -> list[int]:
        return [self._sign * number for number in numbers]


def _proved(bound: list[Any]) -> list[int]:
    """The entries of a bound up to the first that is not known."""
    known = next((k for k, each in enumerate(bound) if not isinstance(each, int)), len(bound))
    return bound[:known]


def _answer(question: bytes, sense: str, search: str | None, member: Member) -> None:
    """One member's search, on a Dask worker."""
    (options, memory_limit), statements, terms, assumed, variables = pickle.loads(question)
    is_cdcl = options["strategy"] == "cdcl"
    link = Link({**options, "first_worker": member.first_worker}, memory_limit)
    link.problem.statements += statements
    link.stop = member.stop

    def work(session: Session) -> None:
        shown: object = None

        def on_event(bound: Any, value: Any = (), found: Sequence[Any] = ()) -> object:
            nonlocal shown
            if bound != "news":
                member.send("better", _as_list(bound), _as_list(value), found)
                return None
            bounds, values, model = member.known
            is_new, shown = values != shown, values
            pairs = zip(variables, model if is_new else [], strict=False)
            plain = [
                (session.node_id(variable), each if variable.op == "int" else str(each).lower())
                for variable, each in pairs
                if variable.op in ("int", "bool")
            ]
            return [bounds, values if is_new else [], plain]

        limit = {"timeout": member.deadline.remaining()}
        if terms:
            data = [(sense, {**limit, "search": search, "news": is_cdcl or None})]
            groups = terms, assumed, variables
            status, reason = session.request("optimise", *groups, data=data, on_event=on_event)
        else:
            status, reason = session.request("check", assumed, data=[limit])
        member.send("statistics", member.first_worker, session.request("statistics"))
        if status == "unknown":
            return member.send("gave up", reason)
        values = session.request("values", variables) if status == "sat" else []
        core = set(session.core(assumed, {})) if status == "unsat" and assumed else set()
        member.send("answer", status, values, [k for k, f in enumerate(assumed) if f in core])

    link.run(work, member.deadline)


def _as_list(numbers: Any) -> list[Any]:
    return list(numbers) if isinstance(numbers, list | tuple) else [numbers]
