"""Random terms and formulas.

They are made round a hidden point, so that comparisons are tight there and most problems have a
solution.
"""

import random
from dataclasses import dataclass
from functools import partial

from .logic import value_at
from .operators import RANKS, cells_of
from .terms import BOOL, INT, OPERATORS, Reader


@dataclass(frozen=True)
class Domain:
    low: int | None = None
    high: int | None = None
    values: tuple = ()  # if only these are allowed, which an assertion then says
    is_asserted: bool = False  # the bounds are assertions, and not declared with the variable

    def members(self):
        """All the values, or None if they are many."""
        if self.values or None in (self.low, self.high) or self.high - self.low > 40:
            return self.values or None
        return range(self.low, self.high + 1)


class Maker(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.scale, self.largest = 1, self.choice([2, 4, 9, 40])  # of constants, of coefficients
        self.depth = self.deepest = 2
        self.domains, self.cells, self.made = {}, [], []
        self.floors = []  # terms that a domain or a likely constraint bounds from below
        self.names = {BOOL: ["p0", "p1"], INT: [], "U": ["u0", "u1", "u2", "u3"], "V": ["v0"]}
        self.hidden = {name: partial(_arbitrary, name, RANKS[name][-1]) for name in RANKS}
        self.hidden |= {name: self.randrange(4) for name in self.names["U"] + self.names["V"]}

    def declare(self, features, domains, booleans):
        self.features = set(features)
        self.operators = [
            each
            for each in OPERATORS.values()
            if each.operands and self.features.issuperset(each.features.split())
        ]
        self.domains = {f"x{number}": domain for number, domain in enumerate(domains)}
        self.names |= {INT: list(self.domains), BOOL: [f"p{n}" for n in range(booleans)]}
        self.hidden |= {name: self.chance(0.5) for name in self.names[BOOL]}
        for name, domain in self.domains.items():
            number = self.randint(-9, 9) * self.scale + self.randint(-2, 2)
            number = number if domain.low is None else max(number, domain.low + abs(number) % 7)
            number = number if domain.high is None else min(number, domain.high)
            self.hidden[name] = self.choice(domain.members() or [number])
            self.floors += [name] * (domain.low is not None)
            self.floors += [("minus", name)] * (domain.high is not None)

    def value(self, term):
        """At the hidden point, where the cells of a row are 1."""
        return value_at(self.hidden, Reader(dict.fromkeys(self.cells, 1))(term))

    def chance(self, probability):
        return self.random() < probability

    def several(self, make, least=2, most=4):
        return [make() for _ in range(self.randint(least, most))]

    def some(self, least, most, sort=INT):
        """Different variables, as far as there are enough."""
        return self.sample(self.names[sort], min(self.randint(least, most), len(self.names[sort])))

    def literal(self, *choices):
        return repr(self.choice(choices))

    def make(self, sort, depth=None):
        """A term of a sort, which is never a bare constant."""
        outer, depth = self.depth, self.depth if depth is None else depth
        fitting = [each for each in self.operators if each.sort == sort]
        if depth <= 0:
            fitting = [each for each in fitting if each.name in ("rows", "<=", ">", "==", "=U")]
        if not fitting or (sort != "table" and self.chance(0.15 if sort == BOOL else 0.3)):
            return self.leaf(sort)
        (chosen,) = self.choices(fitting, [each.weight for each in fitting])
        self.depth = depth - 1
        term, self.depth = (chosen.name, *chosen.operands(self)), outer
        return term

    def leaf(self, sort):
        if sort != INT:
            return self.choice(self.names[sort])
        name = self.choice(self.cells if self.cells and self.chance(0.6) else self.names[INT])
        return ("+", name, self.constant()) if self.chance(0.25) else name

    # Integers

    def constant(self):
        return self.randint(-4, 4) * self.choice([1, self.scale]) + self.choice([0, 0, 1, -1])

    def coefficient(self):
        return self.choice([-1, 1]) * self.choice([1, self.randint(1, self.largest)])

    def near(self, number):
        return number + self.choice([0, 0, 1, -1, self.constant(), self.constant()])

    def term(self):
        return self.make(INT)

    def operand(self):
        return self.constant() if self.chance(0.3) else self.term()

    def small(self):
        """A factor or an index. Z3 is slow on products of wide terms."""
        narrow = [name for name, domain in self.domains.items() if domain.members()]
        if len(narrow) == len(self.domains) and self.chance(0.5):
            return self.term()
        return self.choice(narrow) if narrow else ("%", self.leaf(INT), self.randint(2, 5))

    def divisor(self):
        if "products" in self.features and self.chance(0.4):
            return self.small()
        return self.constant() or 3

    def summands(self):
        terms = [self.term() if self.chance(0.15) else name for name in self.some(2, 20)]
        return [("times", self.coefficient(), term) for term in terms]

    def spread(self, least, most):
        """Terms that are mostly different variables."""
        names = self.some(least, most)
        names += self.choices(names, k=max(0, least - len(names)))
        return [self.choice([name, name, self.leaf(INT), self.term()]) for name in names]

    def sides(self):
        """The sides of a comparison, which are about equal at the hidden point."""
        self.depth = min(self.depth + 1, self.deepest) if self.depth >= 0 else 0
        left, right = self.term(), self.term()
        if self.chance(0.3):
            return left, self.near(self.value(left))
        if self.chance(0.3):
            return left, right
        if "sums" not in self.features and self.chance(0.2):
            factor = self.coefficient()
            left, right = ("times", factor, left), ("times", factor, right)
        return ("-", left, right), self.near(self.value(("-", left, right)))

    def difference(self, is_tight=True):
        """A comparison of two variables, whose constant may be tight at the hidden point."""
        gap = "-", *self.some(2, 2)
        limit = self.near(self.value(gap)) if is_tight else self.constant()
        return self.choice(["<="] * 20 + ["==", "!="]), gap, limit

    # Resources and tables

    def amount(self, least=0, unit=1):
        """A duration, a demand or a capacity."""
        return self.small() if self.chance(0.2) else unit * self.randint(least, least + 3)

    def tasks(self, with_demands=False):
        def task(start):
            present = self.simple_formula() if self.chance(0.25) else True
            demand = self.amount() if with_demands else 0
            return "task", start, self.amount(0, self.choice([1, self.scale])), present, demand

        return list(map(task, self.spread(self.choice([2, 4]), 7)))

    def setups(self, size):
        return [self.choices([0, 0, 1, 2, 6 * self.scale], k=size) for _ in range(size)]

    def rows(self, width):
        def cell():
            return self.near(self.hidden[self.choice(self.names[INT])])

        count = self.choice([0, 1, 3, 5] if self.cells else [1, 3, 5, 8, 12, 40])
        rows = [[cell() for _ in range(width)] for _ in range(count)]
        return rows + [self.several(self.operand, width, width) for _ in range(self.chance(0.3))]

    def selection(self):
        """A table, a name for its row, and a condition on that."""
        table, row = self.make("table"), f"row{len(self.cells) // 2}"
        self.cells += cells_of(row)
        condition = self.make(BOOL)
        del self.cells[-2:]
        return table, row, condition

    # Formulas

    def simple_formula(self):
        return self.make(BOOL, 0) if self.chance(0.5) else self.leaf(BOOL)

    def formula(self):
        if self.made and self.chance(0.05):
            return self.choice(self.made)
        self.made.append(self.make(BOOL, self.randint(1, self.deepest)))
        return self.made[-1]

    def clause(self):
        return "Or", self.several(self.formula, 2, self.choice([2, 2, 3]))

    def true(self, make):
        """A formula from `make` that holds at the hidden point."""
        for _ in range(4):
            if self.value(formula := make()):
                if formula[0] in ("<=", "<", ">=", ">"):
                    self.floors.append(("minus", formula[1]) if "<" in formula[0] else formula[1])
                return formula
        return "Not", formula

    def constraint(self, truth=0.7):
        """A formula or a clause. With the given chance, the hidden point is sure to satisfy it."""
        if "axioms" in self.features and self.chance(0.2):
            return self.axiom()
        make = self.choice([self.formula, self.clause] * 3 + [self.difference] * bool(self.domains))
        return self.true(make) if self.chance(truth) else make()

    def axiom(self):
        name, (s, t) = self.choice("ffg"), self.several(self.operand, 2, 2)
        at_i, at_j, ordered = (name, "i"), (name, "j"), ("<=", "i", "j")
        bodies = [
            ("Implies", ordered, (self.choice(["<=", ">="]), at_i, at_j)),
            ("Implies", ("<", "i", "j"), ("<", at_i, at_j)),
            ("Implies", ordered, ("<=", ("f", "i"), ("g", "j"))),
            ("Implies", ("==", at_i, at_j), ("==", "i", "j")),
            ("Implies", ("And", [ordered, ("odd", "i")]), ("odd", "j")),
            ("Implies", ordered, ("<=", ("h", "i", t), ("h", "j", t))),
            ("Or", [("==", ("h", "i", "j"), "i"), ("==", ("h", "i", "j"), "j")]),
            ("==", ("h", "i", "j"), ("h", "j", "i")),
            ("<", ("f", "i"), ("g", "i")),
            (self.choice([">=", "=="]), ("times", self.randint(1, 2), at_i), ("+", "i", t)),
            ("==", at_i, ("IfInt", ("<", "i", s), t, ("times", 2, "i"))),
            ("Implies", ("And", [("<=", s, "i"), ("<=", "i", t)]), ("<=", s, at_i)),
            ("Iff", ("odd", "i"), ("==", ("%", "i", 2), 1)),
            ("Implies", ("odd", "i"), (">", at_i, t)),
            ("Or", ["p0", ("!=", at_i, t)]),
        ]
        body = self.choice(bodies)
        axiom = "ForAll", ["i", "j"] if "'j'" in repr(body) else ["i"], body
        return ("Or", [self.simple_formula(), axiom]) if self.chance(0.2) else axiom

    def objective(self):
        """A term to minimise."""
        x, y = self.choices(self.names[INT], k=2)
        shapes = [x, ("-", x, y), ("minus", x), self.make(INT, 1), self.term()]
        if self.features & {"cdcl", "sums"}:
            shapes += [("Sum", self.summands())] * 2 + [("Max", self.spread(2, 6))]
            floors = self.sample(self.floors, min(len(self.floors), self.randint(2, 4)))
            shapes += [("Sum", [("times", self.randint(1, 3), t) for t in floors])] * 8
        if "axioms" in self.features:  # under which no objective is proved unbounded
            return "Max", [-20, ("Min", [20, self.choice(shapes)])]
        return self.choice(shapes)

    def objectives(self):
        """Terms to minimise in their order. Sometimes only the first keeps the next one bounded."""
        if "cdcl" not in self.features or "axioms" in self.features or self.chance(0.8):
            return self.several(self.objective, 1, self.choice([1, 1, 2, 3]))
        term = self.choice([self.leaf(INT), self.objective()])
        excess = "-", term, self.constant() * self.choice([1, 50, 1000])
        penalty = self.choice([("Max", [0, excess]), ("IfInt", (">", excess, 0), 1, 0)])
        return [penalty, ("minus", term)]


def _arbitrary(name, sort, *arguments):
    """The hidden value of a function."""
    return hash((ord(name[0]), *arguments)) // 7 % (2 if sort == BOOL else 4)
