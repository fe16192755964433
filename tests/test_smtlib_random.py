"""Seeded random scripts against Z3, and fuzzing of the SMT-LIB reader.

SYMIDL_RANDOM_SCRIPTS sets how many scripts each test tries, for a long run.
"""

import os
import random
import re
from itertools import chain

import pytest

from smtlib_support import LOCATED_ERROR, responses, z3_responses
from symidl.settings import STRATEGIES

COUNT = int(os.environ.get("SYMIDL_RANDOM_SCRIPTS", 10))
INTEGERS = ["x", "y", "z", "|w 1|"]
BOUNDED = ["a", "b"]
BOOLEANS = ["p", "q"]
COMPARISONS = ["<", "<=", ">", ">=", "=", "distinct"]
PREAMBLE = (
    "(set-option :produce-unsat-cores true)\n"
    + "".join(f"(declare-const {name} Int)" for name in INTEGERS + BOUNDED)
    + "".join(f"(declare-fun {name} () Bool)" for name in BOOLEANS)
    + "\n(define-fun before ((x Int) (u Int) (p Bool)) Bool (ite p (<= (+ x 2) u) (< u y)))\n"
)
BOUNDS = "(assert (<= (- 2) a 4))(assert (and (>= b 0) (< b 5)))"


class Generator:
    """Random terms and commands that stay within what symidl accepts."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def number(self):
        value = self.random.randint(-4, 4)
        return str(value) if value >= 0 else f"(- {-value})"

    def integer(self, depth=0):
        """A variable plus a constant, a constant, or a choice between such terms."""
        name, number = self.random.choice(INTEGERS + BOUNDED), self.number()
        if depth > 0 and self.random.random() < 0.2:
            return f"(ite {self.formula(depth - 1)} {self.integer(depth - 1)} {self.integer()})"
        return self.random.choice([name, name, number, f"(+ {name} {number})", f"(- {name} 1 1)"])

    def atom(self, depth):
        op, (u, v) = self.random.choice(COMPARISONS), self.random.choices(INTEGERS, k=2)
        return self.random.choice(
            [
                lambda: self.random.choice(BOOLEANS),
                lambda: f"({op} (- {u} {v}) {self.number()})",
                lambda: f"({op} (* 2 {u}) (+ {v} {self.number()} {v}))",
                lambda: f"({op} {self.integer(depth)} {self.integer(depth)})",
                lambda: f"({op} {self.integer()} {self.integer()} {self.integer()})",
                lambda: f"({op} (+ (* {self.number()} a) (* b 3)) (mod {self.number()} 3))",
            ]
        )()

    def formula(self, depth=2):
        if depth == 0 or self.random.random() < 0.3:
            return self.atom(depth)
        first, second, third = (self.formula(depth - 1) for _ in range(3))
        op = self.random.choice(["and", "or", "or", "xor", "=>", "="])
        return self.random.choice(
            [
                f"(not {first})",
                f"({op} {first} {second})",
                f"({op} {first} {second} {third})",
                f"(ite {first} {second} {third})",
                f"(let ((x {self.integer()}) (y x) (p {first}) (a b) (b a)) {second})",
                f"(before {self.integer()} {self.integer()} {first})",
            ]
        )

    def script(self):
        """A script, and for each of its checks what was in force: unnamed and named formulas."""
        commands, checks, scopes = [f"(assert {self.formula()})", BOUNDS], [], [[]]
        scopes[0].append((None, commands[0].removeprefix("(assert ")[:-1]))
        for number in range(self.random.randint(4, 14)):
            step = self.random.choice(["assert", "assert", "named", "push", "pop", "check"])
            if step == "push":
                commands.append("(push 1)")
                scopes.append([])
            elif step == "pop" and len(scopes) > 1:
                commands.append("(pop 1)")
                scopes.pop()
            elif step == "check":
                assumed = self.random.sample(["p", "(not p)", "q"], self.random.randint(0, 2))
                commands.append(f"(check-sat-assuming ({' '.join(assumed)})){REPORT}")
                checks.append([*chain(*scopes), *((None, literal) for literal in assumed)])
            else:
                name, formula = f"n{number}" if step == "named" else None, self.formula()
                commands.append(f"(assert {f'(! {formula} :named {name})' if name else formula})")
                scopes[-1].append((name, formula))
        commands.append(f"(check-sat){REPORT}")
        return PREAMBLE + "\n".join(commands), [*checks, [*chain(*scopes)]]


VARIABLES = " ".join(INTEGERS + BOUNDED + BOOLEANS)
REPORT = f"(get-value ({VARIABLES}))(get-unsat-core)"  # One of the two is an error.


def z3_confirms(answer, values, core, formulas):
    """A model must satisfy the formulas, and those outside a core must not be needed."""
    if answer == "sat":
        check = f"(assert (not (let {values} (and true {' '.join(f for _, f in formulas)}))))"
        # The function's body has a free variable, which a let does not reach.
        y_value = re.search(r"\(y (\d+|\(- \d+\))\)", values)[1]
        check += f"(assert (= y {y_value}))"
    else:
        kept = [formula for name, formula in formulas if name is None or name in core[1:-1].split()]
        check = f"(assert (and true {' '.join(kept)}))"
    return z3_responses(f"{PREAMBLE}{BOUNDS}{check}(check-sat)") == ["unsat"]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_z3_confirms_every_model_and_core(strategy):
    pytest.importorskip("z3")
    for seed in range(COUNT):
        script, checks = Generator(f"{strategy} {seed}").script()
        lines = responses(script, strategy)
        assert len(lines) == 3 * len(checks), script
        for number, formulas in enumerate(checks):
            answer, values, core = lines[3 * number : 3 * number + 3]
            assert answer in ("sat", "unsat"), script
            assert z3_confirms(answer, values, core, formulas), script


def test_optima_agree_with_z3():
    pytest.importorskip("z3")
    box = "".join(f"(assert (<= (- 6) {name} 6))" for name in INTEGERS)
    for seed in range(COUNT):
        generator = Generator(seed)
        terms = ["x", "(- y z)", "(+ (* 2 a) b (- x))", "(ite p y b)"]
        goals = [
            f"({generator.random.choice(['minimize', 'maximize'])} {term})"
            for term in generator.random.sample(terms, 2)
        ]
        assertions = "".join(f"(assert {generator.formula()})" for _ in range(3))
        script = f"{PREAMBLE}{assertions}{''.join(goals)}{BOUNDS}{box}(check-sat)(get-objectives)"
        ours, theirs = responses(script), z3_responses(script)
        assert ours == theirs if theirs[0] == "sat" else ours[0] == "unsat", script


WORDS = """( ) ( ) ( ) () (( )) | " ; : # \\ \x00 é ٣ - -0 1.5 #x 0 99999999999999999999 _ ! as let
    :named :print-success true Int Bool Real forall at-most x p before div assert push pop reset
    reset-assertions minimize get-objectives get-model get-assertions get-assignment get-info echo
    get-option eval set-info set-logic define-sort declare-sort define-const define-fun *"""
EXTRAS = """(define-sort S (T) (Array T (_ BitVec 2)))(declare-const s (S Int))(maximize (as a Int))
    (assert ((_ at-most 1) p q))(set-info :k (1 "a"))(check-sat)(get-objectives)(echo "e")"""


def mutated(script, generator):
    tokens = re.findall(r"[()]|[^\s()]+", script)
    for _ in range(generator.randint(1, 12)):
        at, length = generator.randrange(len(tokens)), generator.choice([0, 1, 1, 1, 3])
        donor = generator.choice([WORDS.split(), WORDS.split(), tokens])
        new = generator.choices(donor, k=generator.choice([0, 1, 1, 2]))
        if generator.random() < 0.8:  # Unbalanced text tests little but the first error.
            length = length if not {"(", ")"} & set(tokens[at : at + length]) else 0
            new = [token for token in new if not set(token) & set('()|";')]
        tokens[at : at + length] = new
    return " ".join(tokens)


def test_any_text_gives_answers_and_located_errors():
    generator, errors = random.Random(0), 0
    for seed in range(COUNT * 10):
        script = mutated(Generator(seed).script()[0] + EXTRAS, generator)
        for line in responses(script):
            if line.startswith("(error"):
                errors += 1
                assert LOCATED_ERROR.fullmatch(line), script
    assert errors > COUNT
