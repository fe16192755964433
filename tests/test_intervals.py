"""Interval, NoOverlap and the Cumulative of intervals. generators/ mixes them with all."""

import pickle
import random
from itertools import pairwise, permutations

import pytest

from generators.logic import value_at
from generators.operators import take_turns
from smtlib_support import z3_responses
from symidl import (
    Bool,
    Cumulative,
    InputError,
    Int,
    Interval,
    Ints,
    Max,
    NoOverlap,
    RefusedError,
    Solver,
    sat,
    unsat,
)
from symidl.model import Model

x, y, z = Ints("x y z", 0, 9)
p = Bool("p")


def test_the_evaluator_agrees_with_the_definition():
    rng, answers = random.Random(1), set()
    for _ in range(3000):
        size = rng.randint(0, 4)
        rows = [(rng.randint(0, 6), rng.randint(-1, 2), rng.random() < 0.8) for _ in range(size)]
        setup = rng.choice([None, [rng.choices([0, 0, 1, 4], k=size) for _ in rows]])
        formula = NoOverlap([Interval(s, x + d, present) for s, d, present in rows], setup)
        expected = value_at({}, take_turns([(*row, 0) for row in rows], setup))
        assert Model({x: 0})[formula] == expected
        answers.add(expected)
    assert answers == {True, False}


def test_a_task_between_two_others_takes_away_their_setup():
    tasks = [Interval(x, 1), Interval(y, 1, present=p), Interval(z, 1)]
    solver = Solver()
    solver.add(NoOverlap(tasks, setup=[[0, 0, 6], [9, 0, 0], [7, 9, 0]]))
    for assumed, least in [(p, 3), (~p, 8)]:
        assert solver.minimize(Max(tasks[0].end, tasks[2].end), assumed) == sat
        assert solver.objective().value == least
    for limit, answer in [(1, unsat), (2, sat)]:
        assert z3_responses(solver.to_smt2(z <= limit, x <= limit))[0] == answer


@pytest.mark.parametrize("seed", range(30))
def test_the_best_order_of_families_has_only_its_neighbours_setups(seed):
    rng = random.Random(seed)
    table = [rng.choices([0, 1, 3, 12], k=3) for _ in range(3)]
    families, lengths = rng.choices(range(3), k=5), rng.choices([1, 2, 9], k=5)
    setup = [[table[a][b] for b in families] for a in families]
    tasks = [Interval(Int(f"start{k}", 0), length) for k, length in enumerate(lengths)]
    solver = Solver()
    solver.add(NoOverlap(tasks, setup))
    assert solver.minimize(Max(task.end for task in tasks)) == sat
    least = min(sum(setup[a][b] for a, b in pairwise(order)) for order in permutations(range(5)))
    assert solver.objective().value == sum(lengths) + least


def test_too_many_short_cuts_are_refused():
    rng, tasks = random.Random(1), [Interval(Int(f"start{k}"), 1) for k in range(400)]
    with pytest.raises(RefusedError, match="of 400 tasks, at most 50,000 pairs"):
        Solver().add(NoOverlap(tasks, [rng.choices(range(99), k=400) for _ in tasks]))


def test_an_absent_interval_takes_no_capacity():
    solver = Solver()
    solver.add(Cumulative([Interval(x, 10), Interval(y, 10, p)], demands=[2, 2], capacity=3))
    assert (solver.check(p), solver.check(~p)) == (unsat, sat)


@pytest.mark.parametrize(
    "text",
    [
        "NoOverlap([])",
        "NoOverlap([Interval(x, 2), Interval(y + 1, z, present=p)], setup=[[0, 1], [2, 0]])",
        "Cumulative([Interval(x, 2), Interval(y, z, present=p)], [1, x], 3)",
        "Interval(x, 2, present=p)",
    ],
)
def test_text_and_pickles_keep_the_form(text):
    built = eval(text)
    assert repr(pickle.loads(pickle.dumps(built))) == text


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: Interval(x, -1), InputError, "negative"),
        (lambda: Interval(x, 1, present=y), TypeError, "expected a formula"),
        (lambda: NoOverlap([x, y]), TypeError, "expected an Interval"),
        (lambda: NoOverlap(Interval(x, 1)), TypeError, "list of Intervals"),
        (lambda: NoOverlap([Interval(x, 1)], setup=3), TypeError, "list of rows"),
        (lambda: NoOverlap([Interval(x, 1)], setup=[[0, 1]]), InputError, "1 rows of 1"),
        (lambda: NoOverlap([Interval(x, 1)], setup=[[-1]]), InputError, "negative"),
        (lambda: Cumulative([x], [1], 1), TypeError, "expected an Interval"),
        (lambda: Cumulative([Interval(x, 1)], [1, 1], 1), InputError, "2 demands"),
    ],
)
def test_mistakes_are_named(make, error, words):
    with pytest.raises(error, match=words):
        make()


@pytest.mark.parametrize("kind", ["order", "phase"])
@pytest.mark.parametrize("workers", [1, 2])
def test_a_complete_hint_is_the_first_schedule(kind, workers):
    """No dispatching rule would leave these gaps."""
    starts = Ints([f"start{k}" for k in range(6)], 0, 99)
    tasks = [Interval(start, k + 1) for k, start in enumerate(starts)]
    end, wishes = Max(task.end for task in tasks), [s == 10 * k for k, s in enumerate(starts)]
    solver, seen = Solver(workers=workers), []
    solver.add(NoOverlap(tasks))
    solver.hint(**{kind: wishes if kind == "order" else dict.fromkeys(wishes, True)})
    assert solver.minimize(end, on_improvement=lambda model: seen.append(model[end])) == sat
    assert (seen[0], seen[-1]) == (56, 21)
    assert solver.minimize(end, starts[1] < 10) == sat and solver.objective().value == 21
