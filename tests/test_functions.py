"""Uninterpreted functions, sorts and axioms, from Python and from SMT-LIB."""

import copy
import pickle
from itertools import pairwise, product

import pytest

from conftest import SECONDS
from smtlib_support import responses, z3_responses
from symidl import (
    And,
    Bool,
    Const,
    Consts,
    DeclareSort,
    Distinct,
    ForAll,
    Function,
    If,
    Implies,
    Int,
    Ints,
    IntSort,
    Not,
    Or,
    RefusedError,
    Solver,
    Sum,
    Table,
    sat,
    unbounded,
    unknown,
    unsat,
)

U = DeclareSort("U")
a, b, c = Consts("a b c", U)
x, y, z = Ints("x y z")
f, g = Function("f", int, int), Function("g", IntSort(), IntSort())
h, step, red = Function("h", int, int, int), Function("step", U, U), Function("red", U, bool)
RISING = ForAll([x, y], Implies(x <= y, f(x) <= f(y)))
STRICT = ForAll([x, y], Implies(x < y, f(x) < f(y)))


def solver(*formulas, **options):
    made = Solver(timeout=SECONDS, check_explanations=True, **options)
    made.add(formulas)
    return made


def test_congruence():
    third = step(step(step(a)))
    assert solver(third == a, step(step(third)) == a).check(step(a) != a) == unsat
    assert solver(x <= y, y <= x).check(f(x + 1) != f(y + 1)) == unsat
    assert solver(If(x > 0, a, b) == c, red(c)).check(~red(a), ~red(b)) == unsat
    cost = Function("cost", bool, int)
    assert solver().check(Distinct(cost(x > 0), cost(y > 0), cost(z > 0))) == unsat


def test_integers_are_not_convex():
    s = solver(x >= 1, x <= 2, f(x) != f(1))
    assert s.check() == sat and s.model()[x] == 2
    assert s.check(f(x) != f(2)) == unsat


def test_a_large_distinct_is_linear():
    things = [Const(f"thing{i}", U) for i in range(500)]
    s = Solver()
    s.add(Distinct(things))
    assert s.check() == sat and len({s.model()[thing] for thing in things}) == 500
    assert s.check(things[3] == step(a), things[400] == step(b), a == b) == unsat
    assert s.statistics()["variables"] < 20
    assert solver(Distinct(things[1:33])).check(Not(Distinct(things[:33]))) == sat


def test_a_chain_of_diamonds_needs_no_search():
    ends = [Const(f"end{i}", U) for i in range(40)]
    s = solver(ends[0] != ends[-1])
    for i, (left, right) in enumerate(pairwise(ends)):
        s.add(Or(And(left == way, way == right) for way in Consts(f"up{i} down{i}", U)))
    assert s.check() == unsat and s.statistics()["conflicts"] <= 1


def test_interchangeable_constants_are_not_all_tried():
    holes, pigeons = (
        [Const(f"{kind}{i}", U) for i in range(n)] for kind, n in (("h", 9), ("p", 10))
    )
    s = solver([Or(pigeon == hole for hole in holes) for pigeon in pigeons], Distinct(pigeons[1:]))
    assert s.check() == sat
    s.push()
    s.add(Distinct(pigeons))
    assert s.check() == unsat and s.statistics()["conflicts"] < 100
    s.pop()
    for hole in holes:  # the symmetry that was broken does not bind later assertions
        s.push()
        s.add(pigeons[1] == hole, Distinct(holes))
        assert s.check() == sat
        s.pop()


def test_lookups_in_a_run_are_not_tried_one_by_one():
    i, j = Ints("i j", 0, 99)
    s = Solver()
    s.add([f(k) < f(k + 1) for k in range(99)], [f(k) <= z for k in range(100)])
    assert s.check(i < j, f(i) > f(j)) == unsat == s.check(f(i) > z)
    assert s.statistics()["conflicts"] < 100
    assert s.check(i < j, f(i) > f(j + 1)) == sat and s.model()[j] == 99


def test_an_equality_from_before_the_first_function_can_be_denied():
    s = solver(Or(x == y, x == z), x <= y, y <= x)
    assert s.check() == sat and s.check(f(z) == 0, x != y) == unsat


def test_a_model_has_whole_functions():
    s = solver(f(1) == 5, f(x) == 7, x == 3, red(a), ~red(b))
    assert s.check() == sat
    model = s.model()
    assert model[f].table == {(1,): 5, (3,): 7} and repr(model[f]) == "[1 -> 5, 3 -> 7, else -> 0]"
    assert (model[f(x - 2)], model[f(99)], model[f](3), model[g(0)]) == (5, 0, 7, 0)
    assert {model[a], model[b]} == {0, 1} and model[red(a)] is True and model[red(b)] is False
    assert list(model) == [x] and f in model.functions


def test_an_undefined_argument_makes_its_atom_false():
    odd = Function("odd", int, bool)
    assert solver(y == 0).check(Or(odd(x // y), f(x // y) == f(x // y))) == unsat


def test_the_thesis_examples_9_and_10():
    s = solver(3 * y - 2 * x <= 3, 3 * x + y <= 12, x >= 0, y >= 0, f(x) > f(y))
    assert s.maximize(y) == sat and (s.model()[x], s.model()[y]) in [(3, 2)]
    s.add(ForAll([x, y], Implies(y <= x, f(x) <= f(y))))
    assert s.maximize(y) == sat and (s.model()[x], s.model()[y]) == (0, 1)


def test_unbounded_is_never_claimed_against_an_axiom():
    assert solver(f(0) == 0).maximize(f(x)) == unbounded
    s = solver(ForAll(x, f(x) <= 10**12))
    assert s.maximize(f(y)) == sat and s.objective().value == 10**12
    s = solver(x == y, f(y) <= 10**9)
    assert s.maximize(f(x)) == sat and s.objective().value == 10**9


def test_strict_monotonicity_is_not_local():
    assert solver(STRICT, f(0) == 0, f(2) == 1).check() == unsat
    s = solver(STRICT, f(0) == 0, f(10**6) == 10**6 - 1)
    assert s.check() == unknown and "extend the model of f" in s.reason_unknown()


def test_an_instance_needs_only_one_of_its_terms():
    assert solver(ForAll(x, f(x) < g(x)), f(x) >= g(y), x == y).check() == unsat
    k = Function("k", int, int)
    assert solver(ForAll(x, f(x) < k(x)), ForAll(x, k(x) < g(x)), f(3) + 1 >= g(3)).check() == unsat


@pytest.mark.parametrize(
    "body",
    [
        lambda i, j: Implies(i <= j, f(i) <= f(j)),
        lambda i, j: Implies(i < j, f(i) < f(j)),
        lambda i, j: Implies(f(i) == f(j), i == j),
        lambda i, j: And(Implies(i <= j, f(i) <= f(j)), f(i) >= z, f(i) <= z + 20),
        lambda i, j: Or(h(i, j) == i, h(i, j) == j),
        lambda i, j: h(i, j) == h(j, i),
        lambda i, j: And(f(i) < g(i), 2 * g(i) >= i + z),
    ],
)
def test_a_reported_function_satisfies_its_axiom_off_the_table(body):
    s = solver(ForAll([x, y], body(x, y)), f(2) + 9 <= f(5), h(1, 4) == 4, z == 7)
    assert s.check() == sat
    model = s.model()
    points = [-(10**9), *range(-2, 9), 10**9]
    assert all(model[body(i + 0 * z, j + 0 * z)] for i, j in product(points, repeat=2))


def test_declared_bounds_limit_a_quantifier():
    digit = Int("digit", 0, 9)
    s = solver(ForAll(digit, f(digit) > 0))
    assert s.check(f(9) == 0) == unsat and s.check(f(10) == 0) == sat


def test_axioms_under_scopes_cores_and_enumeration():
    i, j = Ints("i j", 0, 2)
    s = solver(f(i) < f(j))
    s.push()
    s.add(RISING)
    assert sorted((m[i], m[j]) for m in s.solutions()) == [(0, 1), (0, 2), (1, 2)]
    s.pop()
    assert len(list(s.solutions())) == 6
    idle, later = Bool("idle"), i > j
    assert s.check(idle, RISING, later) == unsat
    for _ in range(2):
        assert list(map(id, s.unsat_core(minimal=True))) == [id(RISING), id(later)]
    assert s.check(later) == sat


def test_declared_symmetries_see_through_functions():
    seats = Ints("s t u v", 0, 2)
    s = solver(Distinct([f(seat) for seat in seats]), RISING)
    s.interchangeable_variables(seats)
    assert s.check() == unsat
    with pytest.raises(RefusedError):
        solver(f(seats[0]) < f(seats[1])).interchangeable_variables(seats[:2])


def test_functions_with_tables_and_checkers():
    s = solver(Table([(1, 2), (3, 3), (5, 4)]).contains(x, y), f(x) < f(y), RISING)
    s.add_checker(lambda model: [f(x) >= 10] if model[f(x)] < 10 else [])
    assert s.check() == sat and s.model()[x] == 1 and s.model()[f(2)] > 10


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        (Not(RISING), "not negated"),
        (Bool("p") == RISING, "not negated"),
        (Sum(RISING, x) >= 1, "not negated"),
        (ForAll(x, f(x + 1) > f(x)), "a quantified variable alone"),
        (ForAll(x, f(g(x)) > 0), "a quantified variable alone"),
        (ForAll([x, y], f(x) > y), "must be an argument"),
        (ForAll(x, Or(f(x) > 0, ForAll(y, h(x, y) > 0))), "another quantifier"),
    ],
)
def test_other_quantifiers_are_refused(formula, cause):
    s = solver(f(0) == 1)
    with pytest.raises(RefusedError, match=cause):
        s.add(formula)
    assert s.check() == sat


@pytest.mark.parametrize("formula", [f(x) > 0, a == b, red(a), RISING])
def test_the_papers_strategies_name_cdcl(formula):
    with pytest.raises(RefusedError, match="use cdcl"):
        Solver(strategy="learn").add(formula)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda: f(1, 2),
        lambda: f(a),
        lambda: step(1),
        lambda: a + 1,
        lambda: a == Const("other", DeclareSort("V")),
        lambda: Function("f", str, int),
        lambda: ForAll(a, red(a)),
        lambda: Solver().add(f),
    ],
)
def test_sorts_are_checked(misuse):
    with pytest.raises(TypeError):
        misuse()


def test_pickles_copies_and_exports():
    s = solver(RISING, f(x) > f(y), step(If(x > 0, a, b)) != c)
    assert repr(RISING) == "ForAll([x, y], Implies(x <= y, f(x) <= f(y)))"
    for other in (pickle.loads(pickle.dumps(s)), copy.deepcopy(s)):
        assert other.check(x < y) == unsat == other.check(a == b, step(a) == c)
    assert s.check() == sat
    assert pickle.loads(pickle.dumps(s.model()))[f(x) > f(y)]
    for answer, assumption in (("sat", x > y), ("unsat", x < y)):
        script = s.to_smt2(assumption)
        assert responses(script) == z3_responses(script) == [answer]


def test_smtlib_values_cores_and_reasons():
    script = """(set-option :produce-unsat-cores true)
    (declare-sort U 0)(declare-const a U)(declare-fun f (Int) Int)(declare-fun n (U) Int)
    (assert (! (forall ((i Int) (j Int)) (=> (< i j) (< (f i) (f j)))) :named rises))
    (assert (! (= (f 0) (n a) 0) :named start))
    (check-sat)(get-value (a (f (n a))))
    (check-sat-assuming ((= (f 1) 0)))(get-unsat-core)
    (check-sat-assuming ((= (f 99999) 99998)))(get-info :reason-unknown)"""
    reason = "axioms: no way was found to extend the model of f to all integers"
    assert responses(script) == [
        *("sat", "((a U!val!0) ((f (n a)) 0))", "unsat", "(rises start (= (f 1) 0))"),
        *("unknown", f'(:reason-unknown "{reason}")'),
    ]


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        ("(exists ((i Int)) (> (f i) 0))", "exists is not supported"),
        ("(forall ((p Bool)) p)", "over Int only"),
        ("(not (forall ((i Int)) (> (f i) 0)))", "not negated"),
        ("(forall ((i Int)) (! (> (f i) 0) :named n))", "cannot be named"),
    ],
)
def test_smtlib_refuses_other_quantifiers(term, cause):
    error, answer = responses(f"(declare-fun f (Int) Int)(assert {term})(check-sat)")
    assert cause in error and answer == "unknown"


def test_an_arity_stands_for_integer_sorts():
    assert Function("f", 2) is Function("f", int, int, int)
    assert Function("f", 0) is Function("f", int)
    with pytest.raises(ValueError, match="arity of f cannot be -1"):
        Function("f", -1)
