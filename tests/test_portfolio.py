"""solve, schedule and pack on a Dask scheduler with two worker processes, all on loopback."""

import itertools
import json
import logging
import os
import pickle
import random
import signal
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from types import SimpleNamespace

import pytest

from conftest import SECONDS
from symidl import Bool, Int, Or, RefusedError, Solver, sat, unknown, unsat
from symidl.cli.main import main
from symidl.portfolio import connection as connections
from symidl.portfolio import exchange, solving
from symidl.portfolio.solving import ClusterSolver
from symidl.session import Deadline
from test_cluster import small_cluster
from test_runner import wait_until
from test_workers import knapsack, pigeons, seating

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def address():
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as workers:
        yield workers.scheduler_address


@pytest.fixture
def connection(address):
    with closing(connections.Connection(address)) as opened:
        yield opened


def output(capsys, *line):
    assert main([*map(str, line)]) == 0
    return capsys.readouterr().out


def test_a_script_has_the_answers_that_it_has_here(address, tmp_path, capsys):
    script = tmp_path / "a.smt2"
    script.write_text("""(set-option :produce-unsat-cores true)
        (declare-const x Int) (declare-const y Int) (declare-fun f (Int) Int)
        (assert (! (< x y) :named a)) (assert (! (> x 3) :named b)) (assert (= (f x) 7))
        (push) (assert (! (< y x) :named c)) (check-sat) (get-unsat-core) (pop)
        (push) (maximize y) (check-sat) (get-objectives) (pop)
        (minimize y) (check-sat) (get-objectives) (get-value (x (f 4)))""")
    here = output(capsys, "solve", script)
    assert here.startswith("unsat\n(a c)\nsat")
    assert output(capsys, "solve", script, "--scheduler", address) == here


def test_a_schedule_and_packings(address, tmp_path, capsys):
    rng, shop = random.Random(1), tmp_path / "shop.txt"
    jobs = [
        " ".join(f"{m} {rng.randint(1, 30)}" for m in rng.sample(range(4), 4)) for _ in range(5)
    ]
    shop.write_text("\n".join(["5 4", *jobs]))
    lines = [
        (["schedule", shop, "--workers", 2], ["objective", "bound"]),
        (["pack", 9], ["width", "height"]),
        (["pack", 11, 18, 29], []),
    ]
    for line, keys in lines:
        here = json.loads(output(capsys, *line, "--json"))
        there = json.loads(output(capsys, *line, "--json", "--scheduler", address))
        assert [there[key] for key in ["status", *keys]] == [here[key] for key in ["status", *keys]]


def test_lexicographic_optima_refusals_and_cores(connection):
    _, fits, objectives, values = knapsack(1)
    solver, seen = ClusterSolver(connection), []
    solver.add(fits)
    status = solver.maximize(
        objectives, on_improvement=lambda model: seen.append([model[o] for o in objectives])
    )
    assert (status, solver.objective()) == (sat, (max(values.values()),) * 2)
    assert seen == sorted(seen)
    assert solver.statistics()["propagations"] > 0
    wishes = [Bool("p"), objectives[0] > max(values.values())[0]]
    assert solver.check(*wishes) == unsat
    assert solver.unsat_core(minimal=True) == wishes[1:]
    with pytest.raises(RefusedError):
        ClusterSolver(connection, strategy="core").minimize(Int("u") * Int("v"))


def test_a_worker_killed_half_way_loses_nothing(connection):
    connection.client.wait_for_workers(2)
    victims = list(connection.client.run(os.getpid).values())[:1]
    _, fits, objectives, values = knapsack(2, 14)
    solver = ClusterSolver(connection)
    solver.add(fits)

    def kill(_):
        while victims:
            os.kill(victims.pop(), signal.SIGKILL)

    assert solver.maximize(objectives, on_improvement=kill) == sat
    assert (victims, solver.objective().value) == ([], max(values.values()))


def test_members_stop_at_an_interrupt(connection):
    solver = ClusterSolver(connection, break_symmetries=False)
    solver.add(*pigeons(14, 13))
    threading.Timer(1.5, solver.interrupt).start()
    assert (solver.check(), solver.reason_unknown()) == (unknown, "interrupted")
    limit = time.monotonic() + 30
    while any(connection.client.run(lambda dask_worker: len(dask_worker.active_keys)).values()):
        assert time.monotonic() < limit
        time.sleep(0.05)


def left_on(dask_scheduler):
    kept = dask_scheduler.extensions["queues"].queues, dask_scheduler.task_metadata
    return [name for name in itertools.chain(*kept, dask_scheduler.tasks) if "symidl" in name]


def test_searches_leave_nothing_on_the_scheduler_or_in_its_log(caplog):
    with small_cluster() as local, closing(connections.Connection(local.scheduler_address)) as link:
        logger = logging.getLogger("distributed")
        logger.setLevel(logging.ERROR)
        logger.addHandler(caplog.handler)
        try:
            solver = ClusterSolver(link)
            solver.add(Int("x") > 0)
            assert [solver.check(), solver.minimize(Int("x"))] == [sat, sat]

            def late(member):
                """It reads and sends after its client has gone."""
                member.send("first")
                wait_until(lambda: member.stop)
                member.stop.clear()
                member.send("late")

            with closing(exchange.portfolio(link, late, 1, Deadline(None), int)) as news:
                assert ("first",) in news
            wait_until(lambda: not local.workers[0].active_keys and not left_on(local.scheduler))
        finally:
            logger.removeHandler(caplog.handler)
    assert [record.getMessage() for record in caplog.records] == []


def test_a_worker_lost_as_it_sends_leaves_no_queue(connection, tmp_path):
    def work(member):
        with suppress(FileExistsError):
            (tmp_path / "struck").mkdir()
            distributed.Queue(member._name)
            os._exit(1)

    connection.client.wait_for_workers(2)
    earlier = set(connection.client.run_on_scheduler(left_on))
    list(exchange.portfolio(connection, work, 1, Deadline(None), int))
    assert (tmp_path / "struck").exists()
    wait_until(lambda: set(connection.client.run_on_scheduler(left_on)) <= earlier)


@pytest.mark.parametrize("command", ["schedule", "pack"])
def test_the_loss_of_every_worker_is_an_error_after_the_best_so_far(
    command, capsys, monkeypatch, tmp_path
):
    """No time-out is given, and the members find what they can but never finish."""
    send = exchange.Member.send

    def without_an_end(member, kind, *content):
        if kind in ("answer", "outcome"):
            finished.set()
            wait_until(lambda: member.stop or over.is_set())
        send(member, kind, *content)

    monkeypatch.setattr(exchange.Member, "send", without_an_end)
    monkeypatch.setattr(connections, "RESTART_SECONDS", 0)
    (tmp_path / "shop.txt").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    problem = {"schedule": str(tmp_path / "shop.txt"), "pack": "9"}[command]
    finished, over = threading.Event(), threading.Event()
    with small_cluster() as local, ThreadPoolExecutor() as threads:
        worker = local.workers[0].address

        def lose():
            finished.wait(SECONDS)
            local.sync(local.scheduler.remove_worker, worker, close=False, stimulus_id="test")

        threads.submit(lose)
        line = [command, problem, "--svg", str(tmp_path / "best.svg")]
        status = main([*line, "--scheduler", local.scheduler_address])
        over.set()
    assert status == 1 and "has lost all its workers" in capsys.readouterr().err
    assert "</svg>" in (tmp_path / "best.svg").read_text()


def told(solver, objective, variables, sense, best):
    """The last message of a member that hears of the solver's model, and that it is the best."""
    values, sent = [solver.model()[each] for each in variables], []
    member = SimpleNamespace(first_worker=1, deadline=Deadline(30), stop=[])
    member.known, member.send = ([best], [best], values), lambda *message: sent.append(message)
    question = solver._link.settings, solver._link.problem.statements, [objective], [], variables
    solving._answer(pickle.dumps(question), sense, None, member)
    return sent[-1], values


def test_a_member_takes_up_a_model_and_a_bound_from_elsewhere():
    """Alone, it could not prove that 13 holes take only 13 pigeons."""
    solver, seated = seating(1)
    solver.check(seated >= 13)
    sits = [Bool(f"p{i}_{j}") for i in range(14) for j in range(13)]
    last, values = told(solver, seated, sits, "max", 13)
    assert last == ("answer", "sat", values, [])


def test_in_difference_logic_it_takes_up_the_models_atoms():
    xs, top = [Int(f"x{k}") for k in range(12)], Int("top")
    solver = Solver(machines=False, break_symmetries=False)
    solver.add([Or(a < b, b < a) for a, b in itertools.combinations(xs, 2)])
    solver.add([x >= 1 for x in xs], [x <= top for x in xs], top <= 12)
    solver.add(Or(xs[1] + 5 <= xs[2], xs[2] + 50 <= xs[1]))
    order = [3, 1, 7, 12, 2, 11, 4, 10, 5, 9, 6, 8]
    solver.check([x == k for x, k in zip(xs, order, strict=True)], top == 12)
    last, values = told(solver, xs[1] - xs[3], [*xs, top], "min", -11)
    assert last == ("answer", "sat", values, [])


@pytest.mark.parametrize("line", [["solve", "a.smt2"], ["schedule", "a.txt"], ["pack", "12"]])
def test_an_absent_scheduler_is_a_message(line, capsys, monkeypatch, tmp_path):
    monkeypatch.setattr(connections, "CONNECT_SECONDS", 0.2)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.smt2").write_text("(check-sat)")
    (tmp_path / "a.txt").write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert main([*line, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"]) == 1
    assert "cannot reach a Dask scheduler" in capsys.readouterr().err
