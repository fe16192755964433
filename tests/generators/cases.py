"""A case is a solver's options, its variables' domains, and the calls that are made on it.

A call is a tuple of the name of a method of Trial and its arguments.
"""

from typing import NamedTuple

from symidl.runtime.options import option_table

from .terms import BOOL, INT

NUMBERS = {"nonneg": [0, 0, 1, 12, 50], "positive_integer": [1, 2, 7], "place": [0, 1, 5]}
# The options that need their own chance and values. Each other one is set in a third of the cases.
SPECIAL = {"workers": (0.08, [2, 3]), "conflict_limit": (0.05, [1, 5, 30]), "strategy": (0, [])}
HURRIES = ["timeout=0", "timeout=0.001", "timeout=0.004", "timeout=0.015"]


class Case(NamedTuple):
    options: list  # such as "simplex='always'"
    domains: dict
    calls: list


def options(g, strategy):
    """Random values for the rows of the solver's own table of options."""
    chosen = {"strategy": strategy} if strategy != "cdcl" else {}
    needs = {"any", strategy} | ({"paper", f"printed_{strategy}"} if chosen else set())
    for option in option_table():
        values = [True, False] if option.type == "boolean" else NUMBERS.get(option.type)
        chance, values = SPECIAL.get(option.name, (0.33, option.choices or values))
        if "solver" in option.calls and option.needs in needs and values and g.chance(chance):
            chosen[option.name] = g.choice(values)
    is_narrow = all(d.members() for d in g.domains.values()) and "functions" not in g.features
    if chosen.get("simplex") == "never" and not is_narrow:
        del chosen["simplex"]  # the manual says that bounds may then creep
    return [f"{name}={value!r}" for name, value in chosen.items()]


def assumptions(g, most):
    return g.several(lambda: g.choice([g.leaf(BOOL), g.constraint(0.4), g.formula()]), 0, most)


def check(g):
    return "search", "check", [], assumptions(g, 5), [], g.chance(0.5)


def check_hidden_point(g):
    """What the solver has learnt must not shut this solution out."""
    pins = [("==", name, g.hidden[name]) for name in g.names[INT]]
    return "search", "check", [], pins, [], False


def optimise(g):
    method, goals = g.choice(["minimize", "maximize"]), g.objectives()
    if method == "maximize" and g.chance(0.8):
        goals = [("minus", goal) for goal in goals]
    keywords = g.choice([[], ["search='descent'"], ["search='bisection'"], ["search='bisection'"]])
    assumed = assumptions(g, g.choice([0, 2]))
    return "search", method, goals, assumed, keywords, len(assumed) > 1


def cut_short(g):
    """A search that is stopped early, and then the same search in full."""
    *search, keywords, minimal = call = g.choice([check, optimise] if g.domains else [check])(g)
    hurry = g.choice(HURRIES + ["on_improvement=lambda _: s.interrupt()"] * 3 * bool(search[2]))
    return [(*search, [*keywords, hurry], minimal), call]


def wishes(g):
    groups, top = g.choice([[None], ["'early'", "'late'"]]), g.choice([1, 9, 10**12])
    weights = g.several(lambda: g.randint(-top // 4, top), 1, 6)
    return [("soft", g.formula(), weight, g.choice(groups)) for weight in weights]


def clauses(g):
    count = len(g.names[BOOL])
    literals = [*range(-count, 0), *range(1, count + 1)]
    return "clauses", g.names[BOOL], g.several(lambda: g.choices(literals, k=3), 1, 3 * count)


def listed(g):
    return "solutions", g.some(0, 2) + g.some(0, 2, BOOL), g.chance(0.3)


# Each has a weight and the feature that it needs, and makes a call or a list of calls.
CALLS = [
    (3, "logic", lambda g: ("add", [g.constraint(0.9) for _ in range(g.randint(1, 2))])),
    (3, "logic", lambda g: [("push",), ("add", g.several(g.constraint, 1, 4))]),
    (3, "logic", lambda g: ("pop",)),
    (1.5, "logic", lambda g: ("track", g.constraint(), g.randrange(100))),
    (0.3, "logic", lambda g: [("push",), clauses(g)]),
    (0.8, "logic", wishes),
    (0.7, "logic", lambda g: ("hint", g.choice(["order", "priority", "phase"]), g.formula())),
    (0.5, "checkers", lambda g: ("checker", g.true(g.formula))),
    (3, "logic", check),
    (1, "logic", lambda g: [check(g), ("evaluate", g.several(g.formula))]),
    (0.7, "integers", check_hidden_point),
    (3.5, "integers", optimise),
    (1, "logic", cut_short),
    (1, "logic", listed),
    (0.5, "logic", lambda g: ("copy", g.chance(0.5))),
    (0.5, "logic", lambda g: ("export", assumptions(g, 2))),
    (0.5, "cdcl", lambda g: ("script",)),
    (3, "functions", lambda g: ("script",)),
    (3, "sorts", lambda g: ("script",)),
]


def calls(g, count):
    """So many random calls or groups of calls, and a last check."""
    weights, _, makers = zip(*(row for row in CALLS if row[1] in g.features), strict=True)
    made = [make(g) for make in [*g.choices(makers, weights, k=count), check]]
    return [call for each in made for call in (each if isinstance(each, list) else [each])]
