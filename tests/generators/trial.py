"""Runs a case on symidl, and judges each answer."""

import operator
import re
import warnings
from collections import Counter
from contextlib import suppress

from symidl import Bool, IncompleteError, RefusedError, SymidlWarning

from .logic import conjunction, disjunction, value_at
from .operators import RANKS
from .oracle import Oracle, UndecidedError
from .program import Finding, OutOfTime, Program, require
from .statements import Statements
from .terms import Reader, meaning, sort_of, source

MOST_SOLUTIONS = 40
AUDIT_COST = 5  # how many times as long a call may take if its explanations are checked


class AbandonedError(Exception):
    """The solver gave up through no fault of its own, and the case ends there."""


class Trial(Statements):
    """After `run`, `finding` is the first fault or None, and `tally` counts the answers."""

    def __init__(self, case, cpu_seconds):
        patience = AUDIT_COST if "check_explanations=True" in case.options else 1
        super().__init__(Program(patience * cpu_seconds, self.is_expected))
        words = set(re.findall(r"\w+", repr(case.calls)))
        self.names = sorted(word for word in words if sort_of(word) or word in RANKS)
        self.case, self.has_axioms = case, "ForAll" in words
        self.oracle = Oracle(self.names, case.domains)
        self.cpu_seconds, self.finding, self.tally = cpu_seconds, None, Counter()

    def run(self):
        try:
            with warnings.catch_warnings(action="ignore", category=SymidlWarning):
                self.run_calls()
        except Finding as finding:
            self.finding = finding
        except OutOfTime:
            self.finding = Finding("stall", "in a call that does not search")
        except AbandonedError:
            self.tally["too hard"] += 1
        self.program.clear()
        return self

    def run_calls(self):
        self.program.run("from symidl import *")
        self.program.run(f"s = Solver({', '.join(self.case.options)})")
        for name in self.names:
            self.program.declare(name, self.case.domains.get(name))
        if self.has_axioms:
            self.program.run("i, j = Ints('i j')")
        for name, *arguments in self.case.calls:
            try:
                getattr(self, name)(*arguments)
                self.tally[name] += 1
            except RefusedError:
                self.tally["refused"] += 1
            except IncompleteError as error:
                if error.reason != "conflict_limit":
                    raise Finding("stall", error.reason) from None
            except UndecidedError:
                self.tally["unchecked"] += 1
        counters = self.program["s"].statistics()
        self.tally.update({name: counters.get(name, 0) for name in ("conflicts", "pivots")})

    def has_option(self, name):
        return any(option.startswith(f"{name}=") for option in self.case.options)

    def is_expected(self, error):
        """The paper's strategies refuse much, and the form of assertions may hide a symmetry."""
        if not isinstance(error, RefusedError):
            return isinstance(error, IncompleteError) and error.reason != "memory"
        is_bounded = all(None not in (d.low, d.high) for d in self.case.domains.values())
        is_fair = error.kind != "unbounded" or not is_bounded
        return error.kind == "symmetry" or (self.has_option("strategy") and is_fair)

    def ask(self, line, decide, claim=None):
        """Run a search, and say whether it ended. Giving up is a stall if `decide` can answer."""
        try:
            self.program.run(line)
            reason = self.program["s"].reason_unknown() if line.startswith("answer") else ""
        except IncompleteError as error:
            reason = error.reason
        except OutOfTime:
            reason = "out of time"
        excuses = {
            "timeout": "timeout=" in line,
            "interrupted": "interrupt()" in line,
            "conflict_limit": self.has_option("conflict_limit"),
            "axioms": self.has_axioms,
        }
        if reason and not excuses.get(reason.partition(":")[0]):
            with suppress(UndecidedError):
                # The manual says that no objective is proved unbounded beside these.
                right, is_open = decide(), self.has_axioms or self.stated("checked")
                if right != "unbounded" or not is_open:
                    raise Finding("stall", reason, claim, f"The oracle has at once: {right}")
            raise AbandonedError
        self.tally["cut short"] += bool(reason)
        return not reason

    def point(self, model, conditions, claim):
        """The values in a model, which must satisfy the conditions."""
        point = {name: model[self.program[name]] for name in self.names}
        holds = value_at(point, conjunction(*self.oracle.bounds, *conditions))
        require(holds, "a model breaks the problem", claim)
        return point

    # The calls that ask

    def search(self, method, terms, assumed, keywords, minimal):
        read, sign = Reader(), -1 if method == "maximize" else 1
        own = [sign * term for term in read(terms)]
        goals, given = [*self.costs(), *own], [*self.facts(), *read.needs, *meaning(assumed)]
        words = [source(terms if terms[1:] else terms[0])] if terms else []
        if assumed:
            self.program.run(f"assumed = {source(assumed)}")
        line = f"answer = s.{method}({', '.join(words + ['assumed'] * bool(assumed) + keywords)})"
        self.ask(line, lambda: self.oracle.optimum(given, goals), "answer != unknown")
        answer = str(self.program["answer"])
        self.tally["optimal" if answer == "sat" and goals else answer] += 1
        if answer == "unsat":
            require(not self.oracle.is_possible(*given), answer, "answer != unsat")
            self.judge_core(assumed, read.needs, minimal)
        elif answer == "unbounded":
            right = self.oracle.optimum(given, goals)
            require(right == answer, answer, "answer != unbounded", f"The minimum is {right}")
        elif answer == "sat":
            self.judge_model(given, goals, own or goals, sign)
        elif goals and not (own and self.costs()):
            bound, *_ = as_list(found := self.program["s"].objective().bound)
            is_sound = bound is None or not self.oracle.is_possible(*given, goals[0] < sign * bound)
            require(is_sound, "a bound", f"s.objective().bound != {found}")

    def judge_model(self, given, goals, reported, sign):
        self.program.run("model = s.model()")
        point = self.point(self.program["model"], given, "answer != sat")
        found = self.program["s"].objective()
        claim = f"s.objective() != {tuple(found)}"
        if values := [sign * value_at(point, goal) for goal in reported]:
            is_right = as_list(found.value) == as_list(found.bound) == values
            require(is_right, "an objective's value", claim, f"The model has {values}")
        for place, goal in enumerate(goals):
            value = value_at(point, goal)
            better = self.oracle.example([*given, goal < value], goal)
            detail = f"As a minimum, goal {place} is {value} and can be {better}"
            require(better is None, "not optimal", claim, detail)
            given = [*given, goal == value]

    def judge_core(self, assumed, needs, minimal):
        named = [(Bool(label), fact) for label, fact in self.labels().items()]
        named += zip(self.program["assumed"] if assumed else [], meaning(assumed), strict=True)
        members, rest = {id(formula): fact for formula, fact in named}, self.untracked() + needs

        def are_needed(facts):
            others = (facts[:k] + facts[k + 1 :] for k in range(len(facts)))
            return [self.oracle.is_possible(*rest, *each) for each in others]

        line = f"core = s.unsat_core(minimal={minimal})"
        if members and self.ask(line, lambda: are_needed(list(members.values()))):
            claim = f"len(core) != {len(self.program['core'])}"
            core = [members.get(id(formula)) for formula in self.program["core"]]
            require(all(fact is not None for fact in core), "a stranger in a core", claim)
            require(not self.oracle.is_possible(*rest, *core), "a core has a solution", claim)
            require(not minimal or all(are_needed(core)), "a core is not minimal", claim)
            self.tally["cores"] += 1

    def evaluate(self, formulas):
        """The last model must also give the right values to formulas that were not stated."""
        for formula in formulas if self.program.get("answer") == "sat" else []:
            self.program.run(f"value = model[{source(formula)}]")
            point = {name: self.program["model"][self.program[name]] for name in self.names}
            right = value_at(point, meaning(formula))
            require(self.program["value"] == right, "a formula's value", f"value == {right}")

    def solutions(self, names, with_checks):
        facts, terms = self.facts(), meaning(names)
        listing = f"zip(range({MOST_SOLUTIONS}), s.solutions({source(names)}))"
        between = " if k % 7 or [s.check()]" * (with_checks and not self.costs())
        line = f"models = [model for k, model in {listing}{between}]"
        if not self.ask(line, lambda: self.oracle.count(facts, names, MOST_SOLUTIONS)):
            return
        claim = f"len(models) != {len(self.program['models'])}"
        points = [self.point(model, facts, claim) for model in self.program["models"]]
        rows = {tuple(point[name] for name in names) for point in points}
        require(len(rows) == len(points), "a solution is repeated", claim)
        if len(rows) < MOST_SOLUTIONS:
            others = (disjunction(*map(operator.ne, terms, row)) for row in rows)
            require(not self.oracle.is_possible(*facts, *others), "a solution is missing", claim)

    def export(self, assumed):
        """Both Z3 and symidl's own reader must find the exported script to be the same problem."""
        if not self.stated("checked"):
            self.program.run(f"script = s.to_smt2({source(assumed)})")
            right = self.oracle.answer([*self.facts(), *meaning(assumed)])
            found = self.oracle.answer_to_script(self.program["script"])
            require(found == right, "an export", "not script", f"Z3 says {found}")
            self.read_script("script", right)

    def script(self):
        """The problem in the tester's own SMT-LIB. Z3 checks the model that is printed."""
        right, text = self.oracle.answer(self.facts()), self.oracle.script(self.facts())
        if self.read_script(repr(f"{text}(check-sat)(get-model)"), right) == "sat":
            is_model = self.oracle.is_model(self.program["lines"][2:-1], self.facts())
            require(is_model, "a printed model", "not lines")

    def read_script(self, text, right):
        self.program.run("import sys; sys.path += ['tests']; from smtlib_support import responses")
        claim = f"lines[0] == {right!r}, lines"
        self.ask(f"lines = responses({text}, 'cdcl', s.timeout)", lambda: right, claim)
        found = self.program["lines"][0]
        require(
            found == right or (found == "unknown" and self.has_axioms), "a script", claim, found
        )
        return found


def as_list(value):
    return list(value) if isinstance(value, tuple) else [value]
