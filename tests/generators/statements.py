"""The calls that state a problem. Each is made on symidl, and its meaning is kept in its scope."""

from .logic import choice, conjunction, total
from .terms import meaning, source


class Statements:
    def __init__(self, program):
        self.program, self.scopes = program, [[]]

    def stated(self, *kinds):
        return [item for scope in self.scopes for kind, item in scope if kind in kinds]

    def untracked(self):
        return self.stated("hard", "checked")

    def labels(self):
        return dict(self.stated("tracked"))

    def facts(self):
        return [*self.untracked(), *self.labels().values()]

    def costs(self):
        """The cost of each group of soft constraints, in their order."""
        groups = {}
        for group, cost in self.stated("soft"):
            groups[group] = total(groups.get(group, 0), cost)
        return list(groups.values())

    def state(self, line, kind, item):
        self.program.run(line)
        self.scopes[-1].append((kind, item))

    # The calls

    def add(self, formulas):
        self.state(f"s.add({source(formulas)[1:-1]})", "hard", conjunction(*meaning(formulas)))

    def track(self, formula, number):
        if (label := f"label{number}") not in self.labels():
            line = f"s.assert_and_track({source(formula)}, {label!r})"
            self.state(line, "tracked", (label, meaning(formula)))

    def soft(self, formula, weight, group):
        line = f"s.add_soft({source(formula)}, {weight}, {group})"
        self.state(line, "soft", (group, choice(meaning(formula), 0, weight)))

    def clauses(self, names, rows):
        literals = dict(enumerate(names, 1))
        literals |= {-number: ("Not", name) for number, name in literals.items()}
        formula = "And", [("Or", [literals[number] for number in row]) for row in rows]
        self.state(f"s.add_clauses({source(names)}, {rows})", "hard", meaning(formula))

    def checker(self, formula):
        """It gives the formula as a lemma once a model breaks it."""
        line = f"s.add_checker(lambda m, lemma={source(formula)}: None if m[lemma] else [lemma])"
        self.state(line, "checked", meaning(formula))

    def hint(self, kind, formula):
        shapes = {"order": "[{}]", "priority": "{{{}: 0.9}}", "phase": "{{{}: True}}"}
        self.program.run(f"s.hint({kind}={shapes[kind].format(source(formula))})")

    def declare(self, symmetry):
        self.program.run(f"s.{symmetry}")

    def push(self):
        self.program.run("s.push()")
        self.scopes.append([])

    def pop(self):
        if len(self.scopes) > 1:
            self.program.run("s.pop()")
            self.scopes.pop()

    def copy(self, by_pickle):
        if by_pickle and not self.stated("checked"):
            self.program.run("import pickle; s = pickle.loads(pickle.dumps(s))")
        else:
            self.program.run("import copy; s = copy.copy(s)")
