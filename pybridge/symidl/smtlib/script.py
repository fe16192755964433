"""The state of a script, and the commands that change it or search it.

A command reads all of its arguments before it acts, so one that fails has no effect.
"""

from __future__ import annotations

from collections.abc import Callable

from symidl.errors import RefusedError
from symidl.expr import TRUE, BoolExpr, Expr, IntExpr, as_bool
from symidl.formats.export import term_text
from symidl.functions import Sort
from symidl.session import Deadline
from symidl.smtlib.assertions import AssertionStack, Refusal, Statement
from symidl.smtlib.builder import Builder
from symidl.smtlib.command import Command
from symidl.smtlib.failures import withhold_names
from symidl.smtlib.objectives import Goal, objectives
from symidl.smtlib.options import Options
from symidl.smtlib.search import Search
from symidl.smtlib.source import ScriptError, Source
from symidl.smtlib.symbols import Symbols
from symidl.smtlib.terms import TermReader
from symidl.solver import Solver
from symidl.status import sat


class Script:
    """Everything that `reset` forgets."""

    def __init__(
        self, source: Source, new_solver: Callable[..., Solver], timeout: float | None
    ) -> None:
        self.source = source
        self.options = Options()
        self.symbols = Symbols()
        self.terms = TermReader(self.symbols, Builder())
        self.stack = AssertionStack(new_solver(), self.symbols.forget)
        self.goals: list[Goal] = []
        self.search: Search | None = None  # the last check, until the assertions change
        self.assumptions: list[Statement] = []  # of that check
        self._new_solver = new_solver
        self._solver_options: dict[str, int] = {}  # those that the stack's solver was made with
        self._timeout = timeout

    def start_command(self, command: Command) -> None:
        """Before a command mentions a symbol, learn whether the assertion that made it stands."""
        if self.stack.unconfirmed and not self.stack.unconfirmed.isdisjoint(command.tokens):
            self.stack.flush()
        self.terms.start_command()

    def cancel_command(self, command: Command | None) -> None:
        """Take back the current command's symbols, and withhold those that `command` introduces."""
        self.symbols.forget(self.symbols.renewed)
        if command is not None:
            withhold_names(command, self.symbols)
        self.terms.start_command()

    def statement(self, command: Command, sort: Sort | None) -> Statement:
        """Take a term."""
        start = command.place
        return Statement(self.terms.read(command, sort), start, command.place)

    def take_refusals(self) -> list[ScriptError]:
        """Return the errors for the assertions that the solver has refused since the last call."""
        self.stack.flush()
        refusals, self.stack.refusals = self.stack.refusals, []
        return [self._located(refusal) for refusal in refusals]

    def set_option(self, command: Command) -> str | None:
        """(set-option keyword value)"""
        response = self.options.set_option(command)
        if self.search is None:  # Otherwise the solver may still be asked about that search.
            self._apply_options()
        return response

    def assert_(self, command: Command) -> None:
        """(assert term)"""
        assertion = self.statement(command, BoolExpr)
        command.expect(")")
        is_annotated = command.tokens[2:4] == ["(", "!"]
        names = [name for name, term in self.terms.names.items() if term is assertion.term]
        name = names[-1] if names and is_annotated else None
        made = [*self.terms.names, *self.symbols.renewed]
        self.stack.add(assertion, name, made, track=self.options.is_on(":produce-unsat-cores"))
        self.search = None

    def objective(self, command: Command) -> None:
        """(minimize term) and (maximize term)"""
        goal = Goal(command.tokens[1], self.statement(command, IntExpr))
        command.expect(")")
        self.goals.append(goal)
        self.search = None

    def assert_soft(self, command: Command) -> None:
        """(assert-soft term [:weight number] [:id symbol]), as in Z3"""
        goal = Goal("minimize", self.statement(command, BoolExpr))
        goal.read_attributes(command)
        self.goals.append(goal)
        self.search = None

    def push(self, command: Command) -> None:
        """(push [numeral])"""
        mark = self.symbols.mark(), len(self.goals)
        self.stack.push(_levels(command), mark)
        self.search = None

    def pop(self, command: Command) -> None:
        """(pop [numeral])"""
        place, levels = command.place, _levels(command)
        if levels > self.stack.depth:
            raise ScriptError(place, "cannot pop more levels than have been pushed")
        if levels:
            symbols, goals = self.stack.pop(levels)
            del self.goals[goals:]
            if not self.options.is_on(":global-declarations"):
                self.symbols.undo(symbols)
        self.search = None

    def reset_assertions(self, command: Command) -> None:
        """(reset-assertions)"""
        command.expect(")")
        self.stack.flush()
        refusals = self.stack.refusals
        self.stack = AssertionStack(self._new_solver(**self._solver_options), self.symbols.forget)
        self.stack.refusals = refusals
        self.goals = []
        if not self.options.is_on(":global-declarations"):
            self.symbols.retire()
        self.search = None

    def check_sat(self, command: Command) -> str:
        """(check-sat), which as in Z3 may list assumptions"""
        assumptions = []
        while not command.accept(")"):
            assumptions.append(self.statement(command, BoolExpr))
        return self._check(command, assumptions)

    def check_sat_assuming(self, command: Command) -> str:
        """(check-sat-assuming (term ...))"""
        assumptions = [self.statement(command, BoolExpr) for _ in command.items()]
        command.expect(")")
        return self._check(command, assumptions)

    def check_sat_using(self, command: Command) -> str:
        """(check-sat-using tactic), as in Z3. The tactic is ignored."""
        return self._check(command, [])

    def _check(self, command: Command, assumptions: list[Statement]) -> str:
        self.search, self.assumptions = None, assumptions
        deadline = Deadline(self.options.timeout(self._timeout))
        self._apply_options()
        self.stack.settle()
        assumed = [*self.stack.labels(), *(as_bool(a.term) for a in assumptions)]
        search = Search(self.stack.solver, assumed, deadline)
        goals = [] if self.stack.is_incomplete else self.goals
        try:
            if goals:
                self._optimise(search)
            else:
                search.check()
        except RefusedError as error:
            check = Statement(TRUE, command.start, command.start)
            suspects = [check, *assumptions, *goals]
            self.stack.refusals.append((self._culprit(error.term, suspects), error))
            self.cancel_command(command)
            search.give_up()
        if self.stack.is_incomplete:
            search.give_up()
        self.search = search
        return str(search.status)

    def _apply_options(self) -> None:
        """A solver's options are fixed when it is made, so other options need another solver."""
        if self._solver_options != self.options.for_solver:
            self.stack.move_to(self._new_solver(**self.options.for_solver))
            self._solver_options = self.options.for_solver

    def _optimise(self, search: Search) -> None:
        for objective in objectives(self.goals):
            search.optimise(objective, hold=self.options[":opt.priority"] == "lex")
            if search.status is not sat:
                break

    def _place_in(self, statement: Statement, term: Expr | None) -> int | None:
        if term is None:
            return None
        return self.terms.builder.place_of(term, statement.start, statement.end)

    def _culprit(self, term: Expr | None, suspects: list[Statement]) -> Statement:
        """Return the statement whose text has a term, or else the last."""
        return next((s for s in suspects if self._place_in(s, term) is not None), suspects[-1])

    def _located(self, refusal: Refusal) -> ScriptError:
        """Point at the offending term, or at its statement if it came from a definition."""
        statement, error = refusal
        place = self._place_in(statement, error.term)
        if place is None and error.term is not None:
            return ScriptError(statement.start, f"{term_text(error.term, 120)}: {error.reason}")
        place = statement.start if place is None else place
        return ScriptError(place, f"{self.source.quote(place)}: {error.reason}")


def _levels(command: Command) -> int:
    levels = 1 if command.peek() == ")" else command.numeral()
    command.expect(")")
    return levels
