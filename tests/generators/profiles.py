"""The families of problems. Each makes a Case from a seed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations, permutations, product

from symidl.settings import PAPER_STRATEGIES

from . import cases
from .maker import Domain, Maker
from .terms import INT, replaced

LINEAR = "sums choices extremes division elements counts distinct resources"
ALL = f"{LINEAR} products cumulative tables checkers"
SCALES = (1, 1, 30, 1000, 10**9 + 7, 10**20)


def scattered(g):
    values = sorted({g.constant() * g.scale + g.randint(-1, 1) for _ in range(5)})
    return Domain(values[0], values[-1], tuple(values))


DOMAINS = {
    "binary": lambda g: Domain(0, 1),
    "narrow": lambda g: Domain(low := g.randint(-3, 1), low + g.randint(1, 5)),
    "medium": lambda g: Domain(low := g.randint(-6, 0), low + g.randint(8, 25)),
    "far": lambda g: Domain(low := 2**63 - g.randint(0, 9), low + g.randint(3, 12)),
    "scattered": scattered,
    "wide": lambda g: Domain(g.choice([0, -(10**6)]) * g.scale, g.choice([500, 10**6]) * g.scale),
    "above": lambda g: Domain(g.choice([0, 0, 0, g.constant()]), None),
    "below": lambda g: Domain(None, g.constant()),
    "free": lambda g: Domain(),
}


# Openings: the calls that a case starts with


def constraints(g, per_variable=(0.3, 1.2)):
    count = round(max(len(g.domains), 3) * g.uniform(*per_variable))
    return [("add", [g.constraint(0.97)]) for _ in range(count)]


def disjunctions(g):
    """Enough clauses for conflicts, restarts and forgetting."""

    def atom():
        if g.domains and g.chance(0.9):
            return g.choice(["<=", ">", "=="]), *g.sides()
        return g.formula()

    def clause():
        return "Or", [atom(), atom()]

    count = round(max(len(g.domains), 5) * g.uniform(3, 6))
    return [("add", [g.true(clause) for _ in range(count)])]


def network(g):
    """Plain differences."""
    return [("add", g.several(lambda: g.true(g.difference), 1, len(g.domains) + 1))]


def temporal(g):
    """Disjunctions of two differences, about as many as can be satisfied."""
    count = round(len(g.domains) * g.uniform(3.5, 5.5))
    clauses = [("Or", [g.difference(False), g.difference(False)]) for _ in range(count)]
    return [("push",), ("add", clauses), cases.check(g)]


def either(*openings):
    return lambda g: g.choice(openings)(g)


def inequalities(g):
    def row():
        left = "Sum", g.summands()
        return g.choice(["<=", "<=", ">=", ">=", "=="]), left, g.near(g.value(left))

    return [("add", g.several(lambda: g.true(row), 1, len(g.domains) + 2)), *constraints(g, (0, 1))]


def knapsacks(g):
    """Rows of positive weights, and an objective that pulls against them."""

    def row():
        return "Sum", [("times", g.randint(1, 5 * g.largest), name) for name in g.domains]

    rows = [(g.choice(["<=", "<=", "=="]), left, g.value(left)) for left in g.several(row, 1, 4)]
    return [
        ("add", rows),
        *constraints(g, (0, 0.5)),
        ("search", "maximize", [row()], [], [], False),
    ]


def shop(g):
    """Resources, and a machine that is spelt as disjunctions."""
    ends = {name: ("+", name, g.randint(1, 4) * g.scale) for name in g.some(2, 5)}
    turns = [("Or", [("<=", ends[a], b), ("<=", ends[b], a)]) for a, b in combinations(ends, 2)]
    shared = [each for each in g.operators if "resources" in each.features]
    g.depth = 0
    used = [(each.name, *each.operands(g)) for each in g.choices(shared, k=g.randint(1, 2))]
    g.depth = g.deepest
    lags = g.several(lambda: g.difference(False), 0, 2)
    stated = [("push",), ("add", used + turns * g.chance(0.4) + lags)]
    span = "-", ("Max", list(g.domains)), g.choice([0, ("Min", list(g.domains))])
    return [*constraints(g, (0, 0.4)), *stated, ("search", "minimize", [span], [], [], False)]


def images(formulas, names):
    """The formulas under each permutation of some variables."""
    maps = (dict(zip(names, order, strict=True)) for order in permutations(names))
    return [image for each in maps for image in replaced(formulas, each)]


def symmetric(g):
    """Assertions with a symmetry, which is declared or is left for the solver to find."""
    names, domain = list(g.domains), g.domains["x0"]
    g.domains.update(dict.fromkeys(names, domain))
    g.hidden |= {name: g.randint(domain.low, domain.high) for name in names}
    pairs = list(combinations(names, 2))
    apart = g.choice([[("!=", *pair) for pair in pairs], [("Distinct", names, "'naive'")], []])
    formulas, total = [g.true(g.clause), g.constraint(1)], domain.low + domain.high
    rows = dict(zip(names[:4], names[2:4] + names[:2], strict=True))
    colouring = [("!=", *pair) for pair in pairs if g.chance(0.8)]
    mirrored = replaced(formulas, {name: ("-", total, name) for name in names})
    every, values = ", ".join(names), f"range({domain.low}, {domain.high + 1})"
    swapped = replaced(formulas, rows)
    formulas, declaration = g.choice(
        [
            (apart + images(formulas, names[:3]), "interchangeable_variables([x0, x1, x2])"),
            (apart + formulas + swapped, "interchangeable_variables([[x0, x1], [x2, x3]])"),
            (colouring, f"interchangeable_values([{every}], {values})"),
            (apart + formulas + mirrored, f"mirror(dict.fromkeys([{every}], {total}))"),
        ]
    )  # fmt: skip
    broken = [("add", [g.constraint(1)])] * g.chance(0.15)
    return [("push",), ("add", formulas), *broken, *[("declare", declaration)] * g.chance(0.7)]


def finite_sort(g):
    """A sort of three elements, which the assertions treat alike."""
    three = g.names["U"][:3]
    terms = ["u3", *(("step", u) for u in three), *(("join", *p) for p in product(three, three))]
    closed = [("Or", [("=U", term, u) for u in three]) for term in terms]
    return [("add", [("DistinctU", three), *closed, *images(g.several(g.clause, 1, 3), three)])]


def lookups(g):
    """A function that is known at a run of constants, and is applied within it."""
    symbol, other = g.choice(["<", "<=", ">="]), g.choice([None, None, "x2", 1])
    run = [(symbol, ("f", n), other or ("f", n + 1)) for n in range(-1, 9)]
    within = [
        (op, x, g.randint(n, n + 3)) for x in ("x0", "x1") for op, n in [(">=", -2), ("<=", 7)]
    ]
    terms = [("f", "x0"), ("f", ("+", "x1", 1)), ("f", "x1"), ("f", 4), "x0", "x1", "x2"]
    return [
        ("add", run + within),
        ("push",),
        ("add", g.several(lambda: ("<", *g.sample(terms, 2)), 1, 2)),
    ]


def axioms(g):
    def application():
        return g.choice("ffg"), g.choice([g.leaf(INT), g.randint(0, 3)])

    def comparison():
        return g.choice(["<", "<=", "=="]), application(), g.choice([application(), g.constant()])

    stated = [("add", g.several(g.axiom, 1, 2)), *constraints(g, (0, 1))]
    return [*stated, ("push",), ("add", g.several(comparison, 2, 6)), cases.check(g)]


def one_optimisation(g):
    return [*either(constraints, inequalities, network)(g), cases.optimise(g)]


@dataclass
class Profile:
    always: str  # the features of every case
    sometimes: str  # those of which each case has a few
    domains: str  # each case takes a few of these kinds
    integers: tuple = (3, 3)
    opening: Callable = constraints
    calls: tuple = (3, 8)
    depth: int = 2
    booleans: int = 2
    scales: tuple = (1,)
    strategies: tuple = ("cdcl",)
    has_options: bool = True

    def case(self, seed):
        g = Maker(seed)
        g.scale, g.depth, g.deepest = g.choice(self.scales), self.depth, self.depth
        kinds = g.choices(self.domains.split(), k=g.randint(1, 3))
        domains = g.several(lambda: DOMAINS[g.choice(kinds)](g), *self.integers)
        domains = [replace(each, is_asserted=g.chance(0.2)) for each in domains]
        features = [feature for feature in self.sometimes.split() if g.chance(0.4)]
        features += ["logic", *self.always.split(), *["integers"] * bool(domains)]
        strategy = g.choice(self.strategies)
        g.declare([*features, strategy], domains, self.booleans)
        calls = self.opening(g) + (cases.calls(g, g.randint(*self.calls)) if self.calls else [])
        return cases.Case(cases.options(g, strategy) * self.has_options, g.domains, calls)


OPEN = "above above below free free wide narrow"
# fmt: off
PROFILES = {
    "small": Profile("sums", ALL, "narrow"),
    "scattered": Profile("sums", ALL, "scattered scattered narrow", scales=SCALES[2:]),
    "wide": Profile("", ALL, "wide wide far narrow", (2, 4), scales=SCALES),
    "open": Profile("", f"{LINEAR} cumulative tables", OPEN, (2, 5), scales=SCALES),
    "many": Profile("", f"{ALL} functions", "narrow medium medium far", (7, 14),
                    disjunctions, (2, 4), depth=1, booleans=5),
    "differences": Profile("", "choices distinct counts", f"{OPEN} medium", (4, 10), disjunctions,
                           (5, 15), depth=1, booleans=4, scales=SCALES),
    "temporal": Profile("", "choices", "free free above", (10, 20), temporal, depth=1,
                        scales=(1, 1, 10**20)),
    "linear": Profile("sums", "choices", OPEN, (2, 7), either(inequalities, inequalities, network),
                      (2, 5), depth=1),
    "knapsacks": Profile("sums", "counts choices", "binary binary narrow", (8, 14), knapsacks,
                         (2, 5), depth=1, booleans=6),
    "resources": Profile("resources cumulative extremes", "sums checkers",
                         "medium medium wide above", (4, 7), shop, (2, 5), depth=1,
                         scales=(1, 1, 1, 1000)),
    "tables": Profile("tables", "sums division functions", "narrow narrow medium free"),
    "symmetric": Profile("", ALL, "narrow", (4, 7), symmetric, depth=1),
    "functions": Profile("functions", f"{LINEAR} cumulative sorts tables", "free narrow above"),
    "lookups": Profile("functions", "sums", "free", opening=lookups, calls=(2, 4), depth=1),
    "axioms": Profile("functions axioms", "sums choices", "free narrow", opening=axioms,
                      calls=(2, 5), depth=1),
    "sorts": Profile("sorts", "counts", "free", (0, 0), either(disjunctions, finite_sort)),
    "paper": Profile("", LINEAR, "narrow", depth=1, strategies=PAPER_STRATEGIES),
    "paper-open": Profile("", "choices distinct counts", OPEN, (2, 5),
                          either(constraints, temporal), depth=1, scales=SCALES,
                          strategies=PAPER_STRATEGIES),
    "optimise": Profile("sums", "extremes choices division distinct", OPEN, (2, 5),
                        one_optimisation, (), depth=1, scales=(1, 1, 1, 30, 1000),
                        has_options=False),
}
# fmt: on


def case(profile, seed):
    return PROFILES[profile].case(f"{profile} {seed}")
