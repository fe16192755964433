"""Users' checkers, in every kind of search."""

import copy
import itertools
import pickle
import random
import runpy
import signal
from contextlib import ExitStack

import pytest

from conftest import ROOT
from symidl import (
    Bool,
    InputError,
    Int,
    Interval,
    Ints,
    Max,
    NoOverlap,
    Or,
    RefusedError,
    Solver,
    Sum,
    SymidlWarning,
    Table,
    sat,
    unknown,
    unsat,
)
from timing import signal_after

x, y, z = VARIABLES = Ints("x y z", 0, 3)


def x_is_even(model):
    return [x != model[x]] if model[x] % 2 else None


def checked(checker, *formulas):
    solver = Solver()
    solver.add(formulas)
    solver.add_checker(checker)
    return solver


@pytest.mark.parametrize("seed", range(10))
def test_against_brute_force(seed):
    rng = random.Random(seed)
    space = list(itertools.product(range(4), repeat=3))
    rows, allowed = rng.sample(space, 40), set(rng.sample(space, rng.choice([2, 20])))
    good, weights, seen = sorted(allowed & {*rows}), rng.choices(range(-3, 4), k=3), []

    def point(model):
        return tuple(model[v] for v in VARIABLES)

    def checker(model):
        return [] if point(model) in allowed else Or(v != model[v] for v in VARIABLES)

    solver = checked(checker, Table(rows).contains(VARIABLES))
    solver.push()
    goal = Sum(w * v for w, v in zip(weights, VARIABLES, strict=True))
    assert solver.minimize(goal, on_improvement=seen.append) == (sat if good else unsat)
    costs = [sum(w * v for w, v in zip(weights, each, strict=True)) for each in good]
    assert solver.objective().value == min(costs, default=None)
    assert {*map(point, seen)} <= {*good}
    solver.pop()
    assert sorted(map(point, solver.solutions())) == good


def test_local_searches_report_no_rejected_schedule():
    starts, seen = Ints("a b c d", 0, 30), []
    machine = NoOverlap([Interval(start, 3) for start in starts])
    solver = checked(lambda m: [s != m[s] for s in starts if m[s] % 5], machine)
    assert solver.minimize(Max(starts) + 3, on_improvement=seen.append) == sat
    assert solver.objective().value == 18
    assert {model[start] % 5 for model in seen for start in starts} == {0}


def test_new_variables_join_the_model():
    extra, seen = Int("extra"), []
    solver = checked(lambda m: [] if m[extra] == m[x] + 7 else [extra == x + 7])
    assert solver.maximize(x, on_improvement=seen.append) == sat
    assert solver.model()[extra] == 10 and all(m[extra] == m[x] + 7 for m in seen)


def test_cores_and_soft_constraints():
    solver, wishes = checked(x_is_even), [x >= 1, y == 2, x <= 1]
    assert solver.check(wishes) == unsat
    assert solver.unsat_core(minimal=True) == [wishes[0], wishes[2]]
    solver.add_soft([x == 3, x >= 1, x != 2, x != 0])
    assert solver.check() == sat and solver.objective().value == 2


def test_a_pop_drops_the_checker_and_its_lemmas():
    solver = Solver()
    solver.push()
    solver.add_checker(x_is_even)
    assert solver.check(x == 3) == unsat and repr(solver) == "Solver([x != 3])"
    solver.pop()
    assert solver.check(x == 3) == sat and solver.assertions() == []


def test_a_checker_may_bound_what_the_formulas_do_not():
    far = Int("far")
    solver = checked(lambda model: [] if model[far] < 10**40 else [far < 10**40], far >= 0)
    assert solver.maximize(far) == sat and solver.objective().value == 10**40 - 1
    assert checked(lambda _: None, far >= 0).maximize(far) == unknown


def interrupt(_):
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize(
    ("fault", "error", "message"),
    [
        (lambda _: 1 // 0, ZeroDivisionError, None),
        (interrupt, KeyboardInterrupt, None),
        (lambda _: [x >= 0], InputError, "the lemma x >= 0, which the model satisfies"),
        (lambda _: False, TypeError, "returning None or"),
        (lambda _: [x + 1], TypeError, "expected a formula"),
        (lambda _: (Table(range(999)) * Table(range(999))).all(lambda a, b: a[0] + b[0] < x),
         RefusedError, "the limit"),
    ],
)  # fmt: skip
def test_faults_pass_through_and_leave_the_solver_usable(fault, error, message):
    faults = [fault]
    solver = checked(lambda m: x_is_even(m) or (faults.pop()(m) if faults and m[x] else None))
    with pytest.raises(error, match=message):
        solver.maximize(x)
    assert solver.maximize(x) == sat and solver.model()[x] == 2


def test_a_checker_may_use_another_solver_but_not_its_own():
    inner = checked(x_is_even)
    outer = checked(lambda m: [] if inner.check(x == m[y]) == sat else [y != m[y]])
    assert sorted(model[y] for model in outer.solutions([y])) == [0, 2]
    outer.add_checker(lambda _: outer.add(Bool("p")))
    with pytest.raises(InputError, match="during a search"):
        outer.check()


def test_copies_pickles_and_scripts():
    solver = checked(x_is_even)
    assert solver.check(x == 1) == unsat
    for twin in copy.copy(solver), copy.deepcopy(solver), pickle.loads(pickle.dumps(solver)):
        assert twin.maximize(x) == sat and twin.model()[x] == 2
    with pytest.warns(SymidlWarning, match="cannot hold a checker"):
        assert "(assert (distinct x 1))" in solver.to_smt2()


def test_the_papers_strategies_name_cdcl():
    with pytest.raises(InputError, match="use cdcl"):
        Solver("sym").add_checker(x_is_even)


def test_system_assembly(capsys):
    example = runpy.run_path(str(ROOT / "examples" / "system_assembly.py"))
    without, timed, *cabinets = capsys.readouterr().out.splitlines()
    assert (without[-1], timed[-1], len(cabinets)) == ("2", "3", 3)
    assert example["timing"](example["solver"].model()) == []
    jobs, can_run = example["JOBS"], example["can_run"]
    halves = (list(some) for size in range(5) for some in itertools.combinations(jobs, size))
    assert not any(can_run(h) and can_run([job for job in jobs if job not in h]) for h in halves)


def test_a_signal_in_prolog_after_lemmas_loses_nothing():
    pigeons, armed = Ints([f"p{n}" for n in range(14)], 1, 13), Bool("armed")

    def checker(model):
        if model[armed]:
            timers.enter_context(signal_after(0.2))
            pairs = itertools.combinations(pigeons, 2)
            return [Or(~armed, a != b) for a, b in pairs]
        return None

    solver = Solver(break_symmetries=False)  # which would refute the pigeons
    solver.add_checker(checker)
    with pytest.raises(KeyboardInterrupt), ExitStack() as timers:
        solver.check(armed)
    assert solver.check(~armed, pigeons[0] == 13) == sat
