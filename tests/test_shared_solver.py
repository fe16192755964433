"""Threads that share a solver read their own answers, and keep their own time-outs."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import pytest

from conftest import SECONDS
from symidl import Bool, InputError, Int, Solver, sat, unknown, unsat
from symidl.search import Search

x, p = Int("x", 0, 9), Bool("p")


@pytest.fixture
def other():
    """`other(function, ...)` calls it in one other thread."""
    with ThreadPoolExecutor(1) as pool:
        yield lambda *call, **named: pool.submit(*call, **named).result(SECONDS)


def test_each_thread_reads_its_own_model_objective_and_penalties(other):
    solver = Solver()
    solver.add_soft(x >= 5, 7)
    assert solver.maximize(x, x <= 3) == sat
    assert other(solver.maximize, x) == sat

    def read():
        return solver.model()[x], solver.objective().value, solver.penalties()

    assert read() == (3, 3, {None: 7})
    assert other(read) == (9, 9, {None: 0})


def test_each_thread_reads_its_own_core_and_reason(other):
    solver, big = Solver(), x > 20
    assert solver.check(p, big) == unsat
    assert other(solver.check, timeout=0) == unknown
    assert solver.unsat_core() == solver.unsat_core(minimal=True) == [big]
    assert (solver.reason_unknown(), other(solver.reason_unknown)) == ("", "timeout")


def test_a_thread_that_has_not_searched_reads_the_latest(other):
    solver = Solver()
    for value in (4, 6):
        assert other(solver.check, x == value) == sat
        assert solver.model()[x] == value
    solver.reset()
    with pytest.raises(InputError, match=r"call check\(\) first"):
        other(solver.model)


@contextmanager
def occupied(solver):
    """Another thread is in the middle of a search. Gives the pool, and that search's future."""
    inside, leave = Event(), Event()

    def wait(_):
        inside.set()
        leave.wait(SECONDS)

    with ThreadPoolExecutor(2) as pool:
        running = pool.submit(solver.maximize, x, on_improvement=wait)
        try:
            assert inside.wait(SECONDS)
            yield pool, running
        finally:
            leave.set()


def test_a_time_out_covers_the_wait_for_a_turn():
    solver = Solver()
    with occupied(solver) as (_, running):
        assert solver.check(timeout=0) == unknown
        assert solver.reason_unknown() == "timeout" and not running.done()
    assert running.result() == solver.check() == sat


def test_an_interruption_ends_a_waiting_search_and_no_later_one(monkeypatch):
    solver, begun, check = Solver(), Event(), Search.check
    monkeypatch.setattr(Search, "check", lambda *arguments: begun.set() or check(*arguments))
    with occupied(solver) as (pool, _):
        waiting = pool.submit(lambda: (solver.check(), solver.reason_unknown()))
        assert begun.wait(SECONDS)
        solver.interrupt()
        assert solver.check(timeout=0) == unknown and solver.reason_unknown() == "timeout"
        assert waiting.result(SECONDS) == (unknown, "interrupted")
    assert solver.check() == sat


def test_a_search_sees_what_was_stated_while_it_waited(monkeypatch, other):
    solver, check = Solver(), Search.check

    def overtaken(*arguments):
        other(solver.add_soft, x == 7)
        return check(*arguments)

    monkeypatch.setattr(Search, "check", overtaken)
    assert solver.check() == sat
    assert (solver.model()[x], solver.penalties()) == (7, {None: 0})
