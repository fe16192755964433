"""Seeded SMT-LIB scripts with functions, sorts and axioms, judged by Z3.

Each script pushes, asserts, pops and checks. The kinds are:

    sorts       uninterpreted sorts alone
    integers    functions on integers, with differences
    mixed       both, with sums, division, distinct and objectives
    axioms      integer functions under axioms, where either solver may give up
    finite      sorts, where the first assertions are symmetric in three constants
    arrays      integers, where f is known at a run of constants

Z3 must give the same answers, and must find each printed model to satisfy the assertions, axioms
included. test_functions.py runs a few seeds. For fresh ones:

    python tests/random_functions.py 2000 [--seed FIRST]
"""

import argparse
import contextlib
import io
import random
import re
import sys
from collections import Counter
from functools import partial
from itertools import permutations, product

from smtlib_support import z3_responses
from symidl import Solver
from symidl.smtlib.interpreter import Interpreter

KINDS = ["sorts", "integers", "mixed", "axioms", "finite", "arrays"]
SORTS = "(declare-sort U 0)(declare-sort V 0)"
RANKS = {
    **dict.fromkeys("abcd", ("U",)),
    **dict.fromkeys("xyz", ("Int",)),
    **dict.fromkeys("pq", ("Bool",)),
    "v": ("V",),
    "next": ("U", "U"),
    "join": ("U", "U", "U"),
    "pick": ("Bool", "U", "V"),
    "back": ("V", "U"),
    "red": ("U", "Bool"),
    "f": ("Int", "Int"),
    "g": ("Int", "Int"),
    "h": ("Int", "Int", "Int"),
    "odd": ("Int", "Bool"),
    "cost": ("Bool", "Int"),
    "size": ("U", "Int"),
    "nth": ("Int", "U"),
}
AXIOMS = [
    "(=> (<= i j) (<= (F i) (F j)))",
    "(=> (<= i j) (>= (F i) (F j)))",
    "(=> (< i j) (< (F i) (F j)))",
    "(=> (<= i j) (<= (f i) (g j)))",
    "(=> (= (F i) (F j)) (= i j))",
    "(=> (and (<= i j) (odd i)) (odd j))",
    "(=> (<= i j) (<= (h i T) (h j T)))",
    "(or (= (h i j) i) (= (h i j) j))",
    "(= (h i j) (h j i))",
    "(< (f i) (g i))",
    "(>= (F i) (+ i T))",
    "(= (* 2 (F i)) (+ i T))",
    "(= (F i) (ite (< i T) T (* 2 i)))",
    "(=> (<= T i T) (<= T (F i) T))",
    "(= (odd i) (= (mod i 2) 1))",
    "(=> (odd i) (> (F i) T))",
    "(or p (distinct (F i) T))",
]


class Generator:
    def __init__(self, seed, kind):
        self.rng, self.kind = random.Random(seed), kind
        self.is_flat = kind in KINDS[:3]
        barred = {"sorts": {"Int"}, "finite": {"Int"}, "mixed": set()}.get(kind, {"U", "V"})
        self.ranks = {name: rank for name, rank in RANKS.items() if barred.isdisjoint(rank)}
        self.sorts = [sort for sort in ("U", "U", "V", "Int", "Int", "Int") if sort not in barred]

    def application(self, sort, depth):
        names = [
            name
            for name, rank in self.ranks.items()
            if rank[-1] == sort and (depth > 0 or len(rank) == 1)
        ]
        name = self.rng.choice(names)
        arguments = [self.term(each, depth - 1) for each in self.ranks[name][:-1]]
        return f"({name} {' '.join(arguments)})" if arguments else name

    def term(self, sort, depth):
        rng, roll = self.rng, self.rng.random()
        if sort == "Bool":
            return self.atom(depth) if depth > 0 else rng.choice(["p", "q", "(not p)", "true"])
        if depth > 0 and roll < 0.1:
            branches = " ".join(self.term(sort, depth - 1) for _ in "ab")
            return f"(ite {self.atom(depth - 1)} {branches})"
        if sort == "Int" and roll < 0.25:
            return str(rng.randint(0, 3))
        if sort == "Int" and roll < 0.4:
            return f"({rng.choice('+-')} {self.term(sort, depth - 1)} {rng.randint(1, 2)})"
        if sort == "Int" and roll < 0.5 and depth > 0 and self.kind == "mixed":
            shape = rng.choice(["(+ {} {})", "(- (* 2 {}) {})", "(mod {} 3)", "(div {} 0)"])
            return shape.format(self.term(sort, depth - 1), self.term(sort, depth - 1))
        return self.application(sort, depth)

    def atom(self, depth):
        rng = self.rng
        if rng.random() < 0.2:
            return self.application("Bool", depth)
        sort = rng.choice(self.sorts)
        op = rng.choice(["=", "=", "=", "distinct", *["<", "<="] * (sort == "Int")])
        count = rng.randint(2, 4) if op == "distinct" else 2
        return f"({op} {' '.join(self.term(sort, rng.randint(0, depth)) for _ in range(count))})"

    def literal(self):
        atom = self.atom(2)
        return f"(not {atom})" if self.rng.random() < 0.35 else atom

    def axiom(self):
        body = self.rng.choice(AXIOMS).replace("F", self.rng.choice("ffg"))
        body = re.sub("T", lambda _: self.term("Int", self.rng.choice([0, 0, 1])), body)
        axiom = f"(forall ((i Int) {'(j Int)' * ('j' in body)}) {body})"
        return f"(or {self.literal()} {axiom})" if self.rng.random() < 0.2 else axiom

    def formula(self):
        if self.kind == "axioms" and self.rng.random() < 0.15:
            return self.axiom()
        sizes = self.rng.choices([1, 2], [4, 1], k=self.rng.choice([1, 2, 2, 3]))
        cases = [f"(and {' '.join(self.literal() for _ in range(size))})" for size in sizes]
        return f"(or {' '.join(cases)})"

    def symmetric(self, formula):
        """The formula under each permutation of a, b and c."""
        pieces = re.split(r"\b([abc])\b", formula)
        images = (dict(zip("abc", order, strict=True)) for order in permutations("abc"))
        return ["".join(image.get(piece, piece) for piece in pieces) for image in images]

    def opening(self):
        rng = self.rng
        if self.kind == "finite":
            terms = ["d", *(f"(next {u})" for u in "abc")]
            terms += [f"(join {u} {v})" for u, v in product("abc", repeat=2)]
            domains = [f"(or (= {term} a) (= {term} b) (= {term} c))" for term in terms]
            return ["(distinct a b c)", *domains]
        if self.kind == "arrays":
            shape = rng.choice(["(< {} {})", "(>= {} {})", "(<= {} {})", "(<= {} z)", "(> {} 1)"])
            run = [shape.format(f"(f {i})", f"(f {i + 1})") for i in range(-1, 9)]
            return [*run, *(f"(<= (- {rng.randint(0, 2)}) {v} {rng.randint(7, 10)})" for v in "xy")]
        return []

    def added(self, is_first):
        rng = self.rng
        formulas = [self.formula() for _ in range(rng.randint(2, 16 if self.is_flat else 6))]
        if self.kind == "finite" and (is_first or rng.random() < 0.7):
            formulas = [image for formula in formulas[:3] for image in self.symmetric(formula)]
        if self.kind == "arrays":
            for _ in range(2):
                terms = rng.choice(
                    [["x", "y"], ["(f x)", "(f (+ y 1))", "(f y)", "z", "(f 4)", "1"]]
                )
                formulas.append(f"({rng.choice(['<', '<='])} {' '.join(rng.sample(terms, 2))})")
        return [*self.opening(), *formulas] if is_first else formulas

    def declarations(self):
        ranks = self.ranks.items()
        return "".join(f"(declare-fun {n} ({' '.join(r[:-1])}) {r[-1]})" for n, r in ranks)

    def steps(self):
        """Commands that end in a check, with the formulas then in force and any objective."""
        rng, scopes = self.rng, [[]]
        for step in range(rng.randint(2, 5)):
            commands = ""
            if len(scopes) > 1 and rng.random() < 0.6:
                commands += "(pop 1)"
                scopes.pop()
            if rng.random() < 0.7:
                commands += "(push 1)"
                scopes.append([])
            added = self.added(step == 0)
            scopes[-1] += added
            commands += "".join(f"(assert {formula})" for formula in added)
            goal = self.term("Int", 2) if "Int" in self.sorts and rng.random() < 0.25 else None
            yield commands, [formula for scope in scopes for formula in scope], goal


def z3_says(head, formulas):
    asserted = "".join(f"(assert {formula})" for formula in formulas)
    return z3_responses(f"(set-option :rlimit 2000000){SORTS}{head}{asserted}(check-sat)")[0]


def z3_on_model(model, formulas):
    """Whether the definitions can fail the formulas. Division by zero is left open by both."""
    head = "\n".join(model[1:-1])
    for sort in "UV":
        if len(elements := set(re.findall(rf"{sort}!val!\d+", head))) > 1:
            head += f"(assert (distinct {' '.join(elements)}))"
    closed = [formula for formula in formulas if "div" not in formula]
    return z3_says(head, [f"(not (and true {' '.join(closed)}))"])


def run_trial(kind, seed):
    """Count the answers to one script. A disagreement raises AssertionError."""
    generator, answers = Generator(seed, kind), Counter()
    options = {
        "check_explanations": True,
        "difference": generator.rng.choice(["auto", "dense", "sparse", "bounds"]),
        **generator.rng.choice([{}, {"restart_interval": 1, "forget_interval": 2}]),
    }
    interpreter = Interpreter(partial(Solver, **options), 120)

    def send(text):
        with contextlib.redirect_stdout(io.StringIO()) as output:
            interpreter.run([text])
        assert "(error" not in output.getvalue(), (kind, seed, output.getvalue())
        return output.getvalue().splitlines()

    head = generator.declarations()
    send(SORTS + head)
    for commands, formulas, goal in generator.steps():
        (answer,) = send(f"{commands}(check-sat)")
        answers[answer] += 1
        theirs = z3_says(head, formulas)
        is_excused = answer == "unknown" and "axioms" in send("(get-info :reason-unknown)")[0]
        assert answer != "unknown" or is_excused, (kind, seed, formulas)
        assert answer == theirs or is_excused or theirs == "unknown", (kind, seed, formulas)
        if answer == "sat":
            assert z3_on_model(send("(get-model)"), formulas) != "sat", (kind, seed, formulas)
        if answer == "sat" and goal:
            status, _, line, _ = send(
                f"(push 1)(minimize {goal})(check-sat)(get-objectives)(pop 1)"
            )
            if status == "sat" and "oo" in line:
                answers["unbounded"] += 1
                assert z3_says(head, [*formulas, f"(< {goal} (- 1000000))"]) != "unsat", (
                    kind,
                    seed,
                )
            elif status == "sat":
                answers["optimal"] += 1
                least = re.search(r"(\(- \d+\)|\d+)\)$", line)[1]
                assert z3_says(head, [*formulas, f"(< {goal} {least})"]) != "sat", (kind, seed)
    return answers


def main():
    parser = argparse.ArgumentParser(description="Check symidl on random uses of functions.")
    parser.add_argument("count", type=int, help="how many scripts")
    parser.add_argument("--seed", type=int, default=random.randrange(10**12), help="the first seed")
    args = parser.parse_args()
    totals = {kind: Counter() for kind in KINDS}
    for seed in range(args.seed, args.seed + args.count):
        kind = KINDS[seed % len(KINDS)]
        try:
            totals[kind] += run_trial(kind, seed)
        except Exception as error:
            totals[kind]["failures"] += 1
            print(f"run_trial({kind!r}, {seed}): {error!r:.600}", flush=True)
    print(f"seeds {args.seed} to {args.seed + args.count - 1}")
    for kind, counts in totals.items():
        print(kind, dict(counts))
    return 1 if any(counts["failures"] for counts in totals.values()) else 0


if __name__ == "__main__":
    sys.exit(main())
