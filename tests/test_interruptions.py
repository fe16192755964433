"""Time-outs, Ctrl-C, memory and threads: a solver stays usable and loses nothing."""

import gc
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import combinations, count, pairwise

import pytest

from conftest import SECONDS
from symidl import Bool, Implies, IncompleteError, Int, Ints, Or, Solver, sat, unknown, unsat
from symidl.runtime import swipl
from symidl.settings import STRATEGIES
from timing import signal_after

x, y = Ints("x y")
hard = Bool("hard")


def pigeons(strategy="cdcl"):
    """A solver that cannot finish when `hard` is assumed, and has an open scope."""
    solver = Solver(break_symmetries=False) if strategy == "cdcl" else Solver(strategy)
    places = Ints([f"pigeon{i}" for i in range(14)], 0)
    solver.add(Implies(hard, place < 13) for place in places)
    solver.add(Implies(hard, Or(a < b, b < a)) for a, b in combinations(places, 2))
    solver.push()
    solver.add(x == 41, y == x + 1)
    return solver


def engines():
    return swipl.query("statistics(engines, Count)")["Count"]


def assert_intact(solver):
    assert solver.check(~hard) == sat
    assert solver.model()[y] == 42
    solver.pop()
    assert solver.check(~hard, y == 0) == sat


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_timeout(strategy):
    solver = pigeons(strategy)
    for seconds in (0, 0.1):
        assert solver.check(hard, timeout=seconds) == unknown
        assert solver.reason_unknown() == "timeout"
    assert_intact(solver)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_ctrl_c_during_a_search(strategy):
    solver = pigeons(strategy)
    with pytest.raises(KeyboardInterrupt), signal_after(0.1):
        solver.check(hard, x - y != 5, timeout=SECONDS)
    assert_intact(solver)


def test_an_interrupted_solver_is_freed():
    gc.collect()
    before = engines()
    solver = pigeons()
    with pytest.raises(KeyboardInterrupt), signal_after(0.1):
        solver.check(hard, timeout=SECONDS)
    del solver
    gc.collect()
    assert engines() == before


@pytest.mark.parametrize("error", [TimeoutError("mine"), SystemExit(3)])
def test_any_exception_from_a_signal_handler_arrives(error):
    def handler(*_):
        raise error

    solver = pigeons()
    with pytest.raises(type(error)) as caught, signal_after(0.05, handler):
        solver.check(hard, timeout=SECONDS)
    assert caught.value.args == error.args
    assert_intact(solver)


@contextmanager
def interrupt_at_line(number):
    """Raise KeyboardInterrupt at the numberth line run in the modules that hold state."""
    lines = count()

    def trace(frame, event, _):
        name = frame.f_globals.get("__name__", "").rpartition(".")[2]
        if name not in ("solver", "session", "search", "engine"):
            return None
        # CPython delivers no signal between the body of a `with` and the release of its lock.
        releasing = frame.f_lineno in LOCK_LINES.get(name, ())
        if event == "line" and not releasing and next(lines) == number:
            raise KeyboardInterrupt
        return trace

    previous = sys.gettrace()
    sys.settrace(trace)
    try:
        with suppress(KeyboardInterrupt):
            yield lines
    finally:
        sys.settrace(previous)


with open(sys.modules["symidl.session"].__file__, encoding="utf-8") as source:
    LOCK_LINES = {"session": [n for n, line in enumerate(source, 1) if "with self._lock" in line]}


@pytest.mark.parametrize(
    "call",
    [lambda s: s.add(x >= 5, y >= 0), Solver.push, Solver.pop, lambda s: s.maximize(x)],
    ids=["add", "push", "pop", "maximize"],
)
def test_ctrl_c_at_every_line_leaves_python_and_prolog_in_step(call):
    for number in count():
        solver = Solver()
        solver.add(x >= 1, x <= 9)
        solver.push()
        solver.add(x >= 3)
        finished = False
        with interrupt_at_line(number):
            call(solver)
            finished = True
        while True:
            least = {2: 1, 3: 3, 5: 5}[len(solver.assertions())]
            assert (solver.check(x == least), solver.check(x < least)) == (sat, unsat), number
            if not solver.num_scopes():
                break
            solver.pop()
        if finished:
            break
    assert number > 10


def test_running_out_of_memory_is_unknown():
    solver = Solver(memory_limit=8, difference="dense")
    solver.add(x == 41, y == x + 1)
    solver.push()
    chain = Ints([f"link{i}" for i in range(700)])
    solver.add(Or(a < b, hard) for a, b in pairwise(chain))
    assert (solver.check(), solver.reason_unknown()) == (unknown, "memory")
    solver.pop()
    with pytest.raises(IncompleteError, match="limit of 8 MB"):
        solver.add(Int(f"many{i}") < x for i in range(20_000))
    assert solver.check() == sat
    assert solver.model()[y] == 42


@pytest.mark.parametrize("count", [10_000, 20_000, 40_000, 80_000])
def test_a_message_too_large_for_the_stacks_is_out_of_memory(count):
    solver = Solver(memory_limit=4)
    solver.add(x == 41)
    with pytest.raises(IncompleteError, match="limit of 4 MB"):
        solver.add(a < b for a, b in pairwise(Ints([f"link{i}" for i in range(count)])))
    assert solver.check() == sat and solver.model()[x] == 41


def test_a_long_run_of_scopes_does_not_keep_their_nodes(monkeypatch):
    monkeypatch.setattr("symidl.session._LEAST_NODES_TO_REPLACE", 100)
    solver = Solver()
    solver.add(x < y)
    for number in range(200):
        solver.push()
        solver.add(x >= number, y <= number + number % 2)
        assert solver.check() == (sat if number % 2 else unsat)
        solver.pop()
    assert len(solver._link._session._ids) < 120


def test_solvers_work_from_any_thread():
    shared = Solver()

    def work(number):
        own = Solver(STRATEGIES[number % 4])
        own.add(x == number, y == x + 10**5000)
        shared.add(Int(f"t{number}") == number)
        assert own.check() == sat
        return own

    with ThreadPoolExecutor(4) as pool:
        solvers = list(pool.map(work, range(24)))
    assert [solver.model()[x] for solver in solvers] == list(range(24))
    assert [solver.check(x == 3) for solver in solvers].count(sat) == 1
    assert shared.check() == sat
    assert sorted(dict(shared.model()).values()) == list(range(24))


def test_dropped_solvers_free_their_engines_without_the_cycle_collector():
    def use(number):
        solver = Solver()
        solver.add(x >= number)
        solver.minimize(x)
        next(solver.solutions())
        return solver

    use(0)
    gc.collect()
    before = engines()
    gc.disable()
    try:
        kept = use(0)
        gc.collect()
        blocks = sys.getallocatedblocks()
        for number in range(100):
            use(number)
        assert engines() == before + 1
        gc.collect()  # which empties Python's free lists
        assert sys.getallocatedblocks() - blocks < 100, "Python objects leak"
        del kept
        assert engines() == before
    finally:
        gc.enable()
