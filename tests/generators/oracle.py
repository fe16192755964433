"""What is true of a problem: by brute force where it has few points, and otherwise by Z3."""

import math
import re
from functools import cached_property
from itertools import product

import z3

from smtlib_support import z3_responses

from .logic import Logic, choice, conjunction, disjunction, negation, python, smt
from .operators import RANKS
from .terms import BOOL, meaning, sort_of

MOST_POINTS = 1500
EFFORT = 300_000  # Z3's own count of work for one question, which no machine's speed changes
ENDLESS = -(10**150)  # far below any finite optimum of these problems
SORTS = "(declare-sort U 0)(declare-sort V 0)"


class UndecidedError(Exception):
    """Z3 did not answer at once."""


def within(name, domain):
    x, low, high = meaning(name), domain.low, domain.high
    listed = disjunction(*(x == value for value in domain.values)) if domain.values else True
    return conjunction(low is None or x >= low, high is None or x <= high, listed)


class Oracle:
    """It knows the variables and functions of one case. A condition is a Logic."""

    def __init__(self, names, domains):
        self.names = names
        self.bounds = [within(name, domains[name]) for name in names if name in domains]
        self.ranges = [
            domains[name].members() if name in domains else (False, True) * (sort_of(name) == BOOL)
            for name in names
        ]
        self.is_small = all(self.ranges) and math.prod(map(len, self.ranges)) <= MOST_POINTS

    @cached_property
    def context(self):
        """Z3's effort depends on what its context has seen, so each case has its own."""
        return z3.Context()

    def example(self, conditions, term=0):
        """A value of an integer term where the conditions hold, or None if they cannot."""
        return (self.by_brute_force if self.is_small else self.by_z3)(conditions, term)

    def by_brute_force(self, conditions, term):
        loop = f"for [{', '.join(self.names)}] in points"
        values = f"({python(term)} {loop} if {python(conjunction(*conditions))})"
        return next(eval(values, {"points": product(*self.ranges)}), None)

    def by_z3(self, conditions, term):
        solver = z3.SimpleSolver(ctx=self.context)
        solver.set(rlimit=EFFORT, timeout=60_000)  # a few of Z3's loops do not count their work
        asked = Logic("asked", "asked") == term
        solver.from_string(f"(declare-const asked Int){self.script([*conditions, asked])}")
        if (answer := solver.check()) == z3.unknown:
            raise UndecidedError
        if answer == z3.unsat:
            return None
        return solver.model().eval(z3.Int("asked", self.context), True).as_long()

    def is_possible(self, *conditions):
        return self.example(conditions) is not None

    def answer(self, conditions):
        return "sat" if self.is_possible(*conditions) else "unsat"

    def optimum(self, conditions, goals):
        """The least values of the goals in their order, or "sat", "unsat" or "unbounded"."""
        if not self.is_possible(*conditions):
            return "unsat"
        values = []
        for goal in goals:
            if self.is_possible(*conditions, goal < ENDLESS):
                return "unbounded"
            best, step = self.example(conditions, goal), 1
            while step:  # it doubles after a success, and halves after a failure
                better = self.example([*conditions, goal <= best - step], goal)
                best, step = (best, step // 2) if better is None else (better, 2 * step)
            values.append(best)
            conditions = [*conditions, goal == best]
        return values or "sat"

    def count(self, conditions, names, most):
        """How many assignments to some variables there are, up to a limit."""
        if not most or not self.is_possible(*conditions):
            return 0
        fixed = []
        for name in names:
            term = choice(meaning(name), 1, 0) if sort_of(name) == BOOL else meaning(name)
            fixed.append(term == self.example([*conditions, *fixed], term))
        return 1 + self.count([*conditions, negation(conjunction(*fixed))], names, most - 1)

    # SMT-LIB

    def script(self, conditions):
        ranks = {name: RANKS.get(name, [sort_of(name)]) for name in self.names}
        head = (f"(declare-fun {name} ({' '.join(r[:-1])}) {r[-1]})" for name, r in ranks.items())
        assertions = (f"(assert {smt(each)})" for each in [*self.bounds, *conditions])
        return "".join([SORTS, *head, *assertions])

    def answer_to_script(self, script):
        """What Z3 says of a script's hard constraints."""
        hard = re.sub(r"(?m)^\((assert-soft|get-objectives).*", "", script)
        answer = " ".join(z3_responses(f"(set-option :rlimit {EFFORT}){hard}"))
        if answer == "unknown" or "resource limit" in answer:
            raise UndecidedError
        return answer

    def is_model(self, definitions, conditions):
        """Whether the lines of a printed model make the conditions true."""
        text = "\n".join(definitions)
        for sort in "UV":
            if len(elements := sorted(set(re.findall(rf"{sort}!val!\d+", text)))) > 1:
                text += f"(assert (distinct {' '.join(elements)}))"
        denial = smt(negation(conjunction(*self.bounds, *conditions)))
        return self.answer_to_script(f"{SORTS}{text}(assert {denial})(check-sat)") == "unsat"
