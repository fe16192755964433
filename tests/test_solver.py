"""The Solver's basic promises, and its export to SMT-LIB."""

import copy
import pickle

import pytest
import z3

import symidl
from symidl import (
    And,
    Bool,
    Bools,
    Cumulative,
    If,
    Implies,
    InputError,
    Int,
    Ints,
    Not,
    Or,
    RefusedError,
    Solver,
    sat,
    unsat,
)
from symidl.errors import InternalError
from symidl.session import Session
from symidl.settings import STRATEGIES

x, y, z = Ints("x y z")
p, q, r = Bools("p q r")
ODD_NAMES = ["", " ", "a|b", "a_b", "a\\b", "and", "let", "-1", "1x", "X", "'),halt.", "~w", "none"]
ODD_NAMES += ["true", "\n", "\0", "é", "名前", "😀", "\ud800", "@x", "term", ";", '"', "a_b!1"]


def z3_answer(script):
    context = z3.Context()
    return z3.Z3_eval_smtlib2_string(context.ref(), script).split()


@pytest.fixture(params=STRATEGIES)
def solver(request):
    return Solver(request.param)


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_a_copy_is_independent(clone):
    original = Solver()
    original.assert_and_track(x >= 1, "positive")
    original.push()
    original.add(x <= 0)
    other = clone(original)
    assert other.check() == unsat and other.unsat_core() == [Bool("positive")]
    other.pop()
    assert (other.check(), original.check()) == (sat, unsat)


def test_a_formula_times_a_term_is_linear(solver):
    solver.add(p * x == 7, y * q == 0, y == 2, p * r == 0)
    assert solver.check() == sat
    assert [solver.model()[v] for v in (p, x, q, r)] == [True, 7, False, False]


@pytest.mark.parametrize("search", [Solver, lambda **settings: symidl.pack(1, 1, 1, **settings)])
def test_solvers_and_packings_check_their_settings_alike(search):
    with pytest.raises(InputError, match="unknown strategy 'guess': choose from core"):
        search(strategy="guess")
    with pytest.raises(TypeError, match="number of seconds"):
        search(timeout="3")
    assert search(timeout=10**400) is not None


def test_scopes_and_assumptions(solver):
    solver.add(x + 2 <= y, Implies(p, y <= x))
    solver.push()
    solver.add(p)
    assert (solver.check(), solver.num_scopes()) == (unsat, 1)
    assert solver.unsat_core() == []
    solver.pop()
    assert solver.check(q, p, r) == unsat
    assert p in solver.unsat_core()
    assert solver.unsat_core(minimal=True) == [p]
    assert solver.check(x == 5) == sat
    assert solver.model()[y] >= 7
    assert solver.statistics()
    solver.reset()
    assert (solver.assertions(), solver.check(p, y <= x)) == ([], sat)


def test_tracked_assertions(solver):
    solver.assert_and_track(x < y, "early")
    solver.assert_and_track(z > 0, "idle")
    solver.push()
    solver.assert_and_track(y < x, p)
    assert solver.check() == unsat
    assert str(solver.unsat_core(minimal=True)) == "[early, p]"
    assert z3_answer(solver.to_smt2()) == ["unsat"]
    solver.pop()
    assert solver.check(z <= 0) == unsat
    core = solver.unsat_core(minimal=True)
    assert Bool("idle") in core and (z <= 0) in core and p not in core


def test_clauses(solver):
    solver.add_clauses([p, q, r], [[1, 2], [-1], [-2, -3]])
    assert solver.check() == sat
    assert dict(solver.model()) == {p: False, q: True, r: False}
    assert str(solver.assertions()) == "[Or(p, q), Or(Not(p)), Or(Not(q), Not(r))]"
    with pytest.raises(InputError, match="from 1 to 2"):
        solver.add_clauses([p, q], [[1, -3]])
    solver.add_clauses([], [[]])
    assert solver.check() == unsat


def test_integers_of_any_size_are_exact(solver):
    big = 10**5000
    solver.add(x == -big - 1, y - x == 2**63, z > y, z < y + 2)
    assert solver.check() == sat
    assert solver.model()[z] == 2**63 - big
    assert solver.check(y >= 2**63 - big) == unsat


def test_every_variable_has_a_value(solver):
    seven = Int("seven", 7, 7)
    solver.add(x - x <= 0, Or(p, True), seven - seven == 0)
    assert solver.check() == sat
    model = solver.model()
    assert [type(value) for value in dict(model).values()] == [int, bool, int]
    assert (model[seven], model[y], model[q]) == (7, 0, False)


@pytest.mark.parametrize("strategy", ["core", "learn", "sym"])
def test_a_refused_add_changes_nothing(strategy):
    solver = Solver(strategy)
    solver.add(x < y)
    three = x + y + z <= 3
    with pytest.raises(RefusedError, match=r"x \+ y \+ z <= 3") as caught:
        solver.add(y < x, Or(p, three))
    assert (caught.value.kind, caught.value.term is three) == ("unbounded", True)
    with pytest.raises(RefusedError, match=r"x\*y") as caught:
        solver.check(x * y == 6)
    assert caught.value.kind == "nonlinear"
    with pytest.raises(TypeError):
        solver.add(y < x, 3)
    solver.add(z == 4, p)
    assert solver.check() == sat
    assert str(solver.assertions()) == "[x < y, z == 4, p]"


def test_any_string_is_a_name():
    solver = Solver()
    for value, name in enumerate(ODD_NAMES):
        solver.add(Int(name) == value, Bool(name) == (value % 2 == 0))
    assert solver.check() == sat
    assert [solver.model()[Int(name)] for name in ODD_NAMES] == list(range(len(ODD_NAMES)))
    assert z3_answer(solver.to_smt2()) == ["sat"]
    with pytest.raises(RefusedError, match="~w"):
        Solver("learn").add(Int("~w!") + Int("\ud800!") <= 1)


def test_one_name_has_one_set_of_bounds_at_a_time():
    solver = Solver()
    solver.push()
    solver.add(Int("n", 0, 3) >= 3)
    with pytest.raises(InputError, match=r"Int\('n', 0, 3\) and Int\('n', None, None\)"):
        solver.add(Int("n") >= 5)
    solver.pop()
    solver.add(Int("n", 0, 9) >= 9)
    assert solver.check() == sat
    assert str(solver.model()) == "[n = 9]"


def test_formulas_nested_100000_deep():
    term = z
    for _ in range(20_000):
        term = -term
    formula = term == 7
    for level in range(40_000):
        formula = Not(Not(formula)) if level % 10 else And(p, Or(Not(p), formula))
    solver = Solver()
    solver.add(formula)
    assert solver.check() == sat
    assert solver.model()[z] == 7
    assert str(formula).count("(") > 80_000
    assert solver.to_smt2().count("(") > 100_000


def test_a_wrong_model_is_never_reported(monkeypatch):
    solver = Solver()
    solver.add(x < y)
    request = Session.request
    monkeypatch.setattr(
        Session,
        "request",
        lambda s, n, *a, **k: [1, 0] if n == "values" else request(s, n, *a, **k),
    )
    with pytest.raises(InternalError, match="violates x < y"):
        solver.check()
    with pytest.raises(InputError, match="no model"):
        solver.model()


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Solver("fast"), "choose from core, learn, sym, cdcl"),
        (lambda: Solver(timeout=-1), "from 0 up"),
        (lambda: Solver(timeout=float("nan")), "from 0 up"),
        (lambda: Solver(memory_limit=0), "at least 1"),
        (lambda: Solver(restart_intervall=3), "restart_intervall"),
        (lambda: Solver(difference="thin"), "dense"),
        (lambda: Solver().pop(), "cannot pop 1 of the 0 open scopes"),
        (lambda: Solver().pop(-1), "cannot pop -1"),
        (lambda: Solver().model(), r"call check\(\) first"),
        (lambda: Solver().unsat_core(), r"call check\(\) first"),
        (lambda: Solver().minimize(x, search="best"), "descent or bisection"),
        (lambda: Solver().hint(priority={p: 2}), "from 0 to 1"),
        (lambda: Solver().interchangeable_variables([[x], [y, z]]), "same length"),
    ],
)
def test_misuse_is_explained(mistake, message):
    with pytest.raises(InputError, match=message):
        mistake()


def test_export_of_cumulative_and_objectives():
    starts, end = Ints("a b c d", 0, 9), Int("end")
    solver = Solver()
    solver.add(Cumulative(starts, [2, 3, 0, 2], [2, 1, 9, 2], 3))
    solver.add(start + length <= end for start, length in zip(starts, [2, 3, 0, 2], strict=True))
    assert solver.minimize(end) == sat
    assert solver.model()[end] == 4
    assert z3_answer(solver.to_smt2(minimize=end)) == ["sat", "(objectives", "(end", "4)", ")"]


def test_export_of_shared_subterms_is_linear():
    formula = x < y
    for _ in range(100):
        formula = If(p, formula, And(formula, q))
    solver = Solver()
    solver.add(formula, y < x)
    assert len(solver.to_smt2()) < 20_000
    assert z3_answer(solver.to_smt2()) == [solver.check()] == ["unsat"]
