"""Every kind of term and constraint: how it is written, made at random, and what it means.

The meanings follow the manual, and `g` is a Maker.
"""

from functools import partial
from itertools import combinations, product
from operator import add, eq, ge, gt, le, lt, mul, ne, neg, sub

from . import logic
from .logic import Logic, choice, conjunction, disjunction, implication, negation, total
from .terms import BOOL, INT, Operator, source

COMPARISONS = {"<=": le, "<": lt, ">=": ge, ">": gt, "==": eq, "!=": ne}
RANKS = {  # the sorts of each function's arguments, and then of its result
    **dict.fromkeys("fg", (INT, INT)),
    "h": (INT, INT, INT),
    "odd": (INT, BOOL),
    "cost": (BOOL, INT),
    "size": ("U", INT),
    "nth": (INT, "U"),
    "step": ("U", "U"),
    "join": ("U", "U", "U"),
    "red": ("U", BOOL),
    "pick": (BOOL, "U", "V"),
    "back": ("V", "U"),
}


def of(*sorts):
    """Operands of these sorts. A sort in a list stands for a list of two to four."""
    return lambda g: [g.several(partial(g.make, *s)) if s != str(s) else g.make(s) for s in sorts]


def count(formulas):
    return total(*(choice(formula, 1, 0) for formula in formulas))


def distinct(terms, *_):
    return conjunction(*(a != b for a, b in combinations(terms, 2)))


def branch(read, condition, then, otherwise):
    """Only the branch that is taken has to be defined."""
    taken, (a, has_a), (b, has_b) = read(condition), read.apart(then), read.apart(otherwise)
    if has_a is not True or has_b is not True:
        read.needs.append(choice(taken, has_a, has_b))
    return choice(taken, a, b)


# fmt: off
# Formulas

for symbol, compare in COMPARISONS.items():
    Operator(symbol, BOOL, "integers", f"({{}} {symbol} {{}})", lambda g: g.sides(),
             compare, weight=2 if compare in (eq, ne) else 3)
Operator("And", BOOL, "logic", "And({})", of([BOOL]), lambda fs: conjunction(*fs))
Operator("Or", BOOL, "logic", "Or({})", of([BOOL]), lambda fs: disjunction(*fs), weight=2)
Operator("Not", BOOL, "logic", "Not({})", of(BOOL), negation)
Operator("Implies", BOOL, "logic", "Implies({}, {})", of(BOOL, BOOL), implication)
Operator("Xor", BOOL, "logic", "Xor({}, {})", of(BOOL, BOOL), ne, weight=0.5)
Operator("Iff", BOOL, "logic", "Iff({}, {})", of(BOOL, BOOL), eq, weight=0.5)
for sort, features in {BOOL: "logic", INT: "choices", "U": "sorts"}.items():
    Operator(f"If{sort}", sort, features, "If({}, {}, {})", of(BOOL, sort, sort), branch,
             is_lazy=True, weight=0.5)
for name, compare in {"AtMost": le, "AtLeast": ge, "Exactly": eq}.items():
    Operator(name, BOOL, "counts", name + "({}, {}, encoding={})",
             lambda g: [g.several(g.simple_formula, 2, 7), g.randint(0, 4),
                        g.literal("auto", "pairwise", "totalizer", "sequential")],
             lambda fs, limit, _, compare=compare: compare(count(fs), limit))
Operator("Distinct", BOOL, "distinct", "Distinct({}, encoding={})",
         lambda g: [g.spread(2, 8), g.literal("auto", "naive", "bounds", "matching")], distinct,
         weight=3)

# Arithmetic

Operator("+", INT, "sums", "({} + {})", of(INT, INT), add)
Operator("-", INT, "sums", "({} - {})", of(INT, INT), sub)
Operator("minus", INT, "sums", "(-{})", of(INT), neg, weight=0.3)
Operator("Sum", INT, "sums", "Sum({})", lambda g: [g.summands()], lambda ts: total(*ts), weight=4)
Operator("times", INT, "sums", "({} * {})", lambda g: [g.coefficient(), g.term()], mul)
Operator("weights", INT, "sums counts", "Sum({})",
         lambda g: [g.several(lambda: ("gate", g.simple_formula(), g.constant()), 2, 6)],
         lambda ts: total(*ts), weight=2)
Operator("gate", INT, "sums choices", "({} * {})", of(BOOL, INT), lambda f, t: choice(f, t, 0),
         weight=0.3)
Operator("abs", INT, "extremes", "abs({})", of(INT), abs)
for name, extreme in {"Min": logic.least, "Max": logic.most}.items():
    Operator(name, INT, "extremes", name + "({})", lambda g: [g.several(g.operand, 1, 3)], extreme,
             weight=2)
Operator("*", INT, "products", "({} * {})", lambda g: [g.term(), g.small()], mul, weight=2)
Operator("**", INT, "products", "({} ** {})", lambda g: [g.small(), g.randint(2, 3)],
         lambda base, n: [1, base, base * base, base * base * base][n], weight=0.5)
for symbol, divide in {"//": logic.quotient, "%": logic.remainder}.items():
    Operator(symbol, INT, "division", f"({{}} {symbol} {{}})", lambda g: [g.term(), g.divisor()],
             divide, needs=lambda _, divisor: divisor != 0, weight=1.5)
Operator("Element", INT, "elements", "Element({}, {})",
         lambda g: [g.several(g.operand, 1, 5), g.small()],
         lambda ts, index: element(ts, index),
         needs=lambda ts, index: conjunction(index >= 0, index < len(ts)), weight=2)

# Resources. A task is a start, a duration, its presence and a demand.

Operator("task", "task", "", "Interval({}, {}, {})", None, lambda *fields: fields)
Operator("Cumulative", BOOL, "resources cumulative",
         lambda tasks, limit: f"Cumulative({source(tasks)}, {column(tasks, 4)}, {source(limit)})",
         lambda g: [g.tasks(with_demands=True), g.amount(2)], lambda *given: fits(*given), weight=2)
Operator("columns", BOOL, "resources cumulative",
         lambda tasks, limit: f"Cumulative({column(tasks, 1)}, {column(tasks, 2)}, "
                              f"{column(tasks, 4)}, {source(limit)})",
         lambda g: [[(*t[:3], True, t[4]) for t in g.tasks(with_demands=True)], g.amount(2)],
         lambda *given: fits(*given))
Operator("NoOverlap", BOOL, "resources", "NoOverlap({})", lambda g: [g.tasks()],
         lambda tasks: take_turns(tasks), weight=2)
Operator("setups", BOOL, "resources",
         lambda tasks, rows: f"NoOverlap({source(tasks)}, "
                             f"{[row[:len(tasks)] for row in rows[:len(tasks)]]})",
         lambda g: [tasks := g.tasks()[:5], g.setups(len(tasks))],
         lambda *given: take_turns(*given), weight=2)

# Functions and sorts

for name, (*domain, sort) in RANKS.items():
    features = {INT: "integers functions", BOOL: "", "U": "sorts", "V": "sorts"}
    Operator(name, sort, " ".join(features[each] for each in [*domain, sort]),
             f"{name}({', '.join(['{}'] * len(domain))})", of(*domain),
             partial(logic.application, name), weight=4 if name == "f" else 1.5)
for sort, weight in {"U": 10, "V": 2}.items():
    Operator(f"={sort}", BOOL, "sorts", "({} == {})", of(sort, sort), eq, weight=weight)
Operator("DistinctU", BOOL, "sorts", "Distinct({})", of(["U"]), distinct, weight=3)
Operator("ForAll", BOOL, "", "ForAll({}, {})", None,
         lambda read, names, body: logic.universal(
             names, read.inner({name: Logic(name, name) for name in names})(body)),
         is_lazy=True)

# Tables. Their meaning is a list of rows, each with the condition that it is in the table. Those of
# the sort "table" have two columns.

Operator("rows", "table", "tables", "Table({}, 'a b')", lambda g: [g.rows(2)],
         lambda read, rows: list(map(read.apart, rows)), is_lazy=True, weight=3)
Operator("product", "table", "tables", "(Table({}, 'a') * Table({}, 'b'))",
         lambda g: [g.rows(1)[:5], g.rows(1)[:5]],
         lambda read, left, right: [read.apart(a + b) for a, b in product(left, right)],
         is_lazy=True)
Operator("union", "table", "tables", "({} | {})", of("table", "table"), add)
Operator("where", "table", "tables", "{}.where(lambda *{}: {})", lambda g: g.selection(),
         lambda *given: [(row, conjunction(held, met)) for row, held, met in tried(*given)],
         is_lazy=True)
Operator("exists", BOOL, "tables", "{}.exists(lambda *{}: {})", lambda g: g.selection(),
         lambda *given: disjunction(*(conjunction(held, met) for _, held, met in tried(*given))),
         is_lazy=True, weight=4)
Operator("all", BOOL, "tables", "{}.all(lambda *{}: {})", lambda g: g.selection(),
         lambda *given: conjunction(*(implication(held, met) for _, held, met in tried(*given))),
         is_lazy=True, weight=2)
Operator("contains", BOOL, "tables", "{}.contains({})", lambda g: [g.make("table"), g.spread(2, 2)],
         lambda *given: contains(*given), weight=5)
Operator("among", BOOL, "tables", "Table({}, 'a b c').contains({})",
         lambda g: [g.rows(3), g.spread(3, 3)],
         lambda read, rows, cells: contains(map(read.apart, rows), read(cells)),
         is_lazy=True, weight=3)
# fmt: on


def element(terms, index):
    value = terms[-1]
    for place, term in enumerate(terms[:-1]):
        value = choice(index == place, term, value)
    return value


def column(tasks, field):
    return source([task[field] for task in tasks])


def fits(tasks, capacity):
    """The load is greatest at the start of some task."""

    def load(time):
        for start, duration, present, demand in tasks:
            runs = conjunction(present, demand > 0, start <= time, time < start + duration)
            yield choice(runs, demand, 0)

    return conjunction(capacity >= 0, *(total(*load(task[0])) <= capacity for task in tasks))


def take_turns(tasks, setups=None):
    """The meaning of NoOverlap."""
    spans = [(start, start + duration, present) for start, duration, present, _ in tasks]

    def precedes(i, j):
        end, start, setup = spans[i][1], spans[j][0], setups[i][j] if setups else 0
        others = [span for k, span in enumerate(spans) if setup and k not in (i, j)]
        between = (conjunction(on, end <= a, a < b, b <= start) for a, b, on in others)
        return disjunction(end + setup <= start, *between)

    def are_apart(i, j):
        both = conjunction(spans[i][2], spans[j][2])
        return implication(both, disjunction(precedes(i, j), precedes(j, i)))

    forward = (implication(present, start <= end) for start, end, present in spans)
    return conjunction(*forward, *(are_apart(*pair) for pair in combinations(range(len(spans)), 2)))


def cells_of(row):
    """A condition takes one row for each factor of a product, so these suit any table."""
    return f"{row}[0][0]", f"{row}[-1][-1]"


def tried(read, table, name, condition):
    """Each row, whether it is in the table, and whether it meets the condition."""
    for row, held in read(table):
        yield row, held, read.inner(zip(cells_of(name), row, strict=True))(condition)


def contains(table, cells):
    return disjunction(*(conjunction(held, *map(eq, row, cells)) for row, held in table))
