"""Several workers on threads give one worker's answers, and leave no thread behind."""

import itertools
import random
import signal
import threading

import pytest
import z3

from conftest import SECONDS
from generators.profiles import case
from symidl import (
    And,
    Bool,
    Function,
    If,
    Int,
    Not,
    Or,
    Solver,
    SymidlWarning,
    pack,
    sat,
    unknown,
    unsat,
)
from symidl.cli.main import main
from symidl.runtime import swipl
from symidl.scheduling import Plan, solve
from test_random_calls import tally
from timing import polling

EAGER = {"restart_interval": 1, "forget_interval": 20}


def helpers():
    """How many of symidl's threads exist, running or not. Prolog's own have aliases."""
    goal = """thread_self(_Me), aggregate_all(count,
        (thread_property(_T, engine(false)), _T \\== _Me, \\+ thread_property(_T, alias(_))), N)"""
    return swipl.query(goal)["N"]


@pytest.fixture(autouse=True)
def no_thread_is_left():
    yield
    assert helpers() == 0


def pigeons(count, holes):
    """Each pigeon's formula, and those of the holes. No symmetry is in plain sight."""
    rng = random.Random(count)
    sits = [[Bool(f"p{i}_{j}") for j in range(holes)] for i in range(count)]
    apart = [Not(And(a[j], b[j])) for j in range(holes) for a, b in itertools.combinations(sits, 2)]
    noise = [Or(*(Not(rng.choice(row)) for row in rng.sample(sits, 3))) for _ in range(count)]
    return [Or(row) for row in sits], apart + noise


def endless(**options):
    solver = Solver(break_symmetries=False, **options)
    solver.add(*pigeons(14, 13))
    return solver


def random_clauses(seed, variables=75):
    rng = random.Random(seed)
    numbers = range(1, variables + 1)
    return [[v * rng.choice([-1, 1]) for v in rng.sample(numbers, 3)] for _ in range(315)]


def shop(seed, jobs=5, machines=4):
    rng, plan = random.Random(seed), Plan()
    names = [plan.add_machine(str(m)) for m in range(machines)]
    for job in range(jobs):
        route = rng.sample(names, machines)
        plan.add_sequence([plan.add_task(f"{job}.{m}", rng.randint(1, 30), m) for m in route])
    return plan


def knapsack(seed, count=11):
    """Variables, their constraints, two objectives, and all feasible (first, second) values."""
    rng = random.Random(seed)
    xs = [Int(f"x{i}", 0, 1) for i in range(count)]
    weights, first, second = ([rng.randint(1, top) for _ in xs] for top in (40, 9, 40))

    def total(factors, terms):
        return sum(f * t for f, t in zip(factors, terms, strict=True))

    limit = sum(weights) // 2
    points = [p for p in itertools.product([0, 1], repeat=count) if total(weights, p) <= limit]
    values = {p: (total(first, p), total(second, p)) for p in points}
    return xs, total(weights, xs) <= limit, [total(first, xs), total(second, xs)], values


@pytest.mark.parametrize("seed", range(3))
def test_checks_scopes_and_cores_agree_with_z3(seed):
    clauses, rng = random_clauses(seed, 100), random.Random(seed)
    clauses += random_clauses(seed + 50, 100)[:100]
    ours, theirs = Solver(workers=3, seed=seed, **EAGER), z3.Solver()
    ps = [Bool(f"p{i}") for i in range(100)]

    def z3_literal(k):
        return z3.Bool(f"p{k}") if k > 0 else z3.Not(z3.Bool(f"p{-k}"))

    def add(rows):
        ours.add_clauses(ps, rows)
        theirs.add([z3.Or([*map(z3_literal, row)]) for row in rows])

    add(clauses[:390])
    for _ in range(2):
        ours.push(), theirs.push()
        add(rng.sample(clauses[390:], 20))
        numbers = {ps[k - 1]: k for k in rng.sample(range(1, 101), 2)}
        answer = ours.check(*numbers)
        assert str(answer) == str(theirs.check(*map(z3_literal, numbers.values())))
        if answer == unsat:
            assert theirs.check(*(z3_literal(numbers[p]) for p in ours.unsat_core())) == z3.unsat
        ours.pop(), theirs.pop()
    assert str(ours.check()) == str(theirs.check())


def test_clauses_travel_and_the_statistics_count_every_worker():
    solver = Solver(workers=2, conflict_limit=300, **EAGER)
    clauses = [clause for seed in range(3) for clause in random_clauses(seed, 200)]
    solver.add_clauses([Bool(f"p{i}") for i in range(200)], clauses)
    solver.check()
    counts = solver.statistics()
    assert counts["imported"] > 0
    assert counts["conflicts"] > 600
    assert counts["variables"] <= 200
    assert "failed_workers" not in counts


@pytest.mark.parametrize("seed", range(3))
def test_lexicographic_optima_agree_with_brute_force(seed):
    _, fits, objectives, values = knapsack(seed)
    solver, threads, seen = Solver(workers=3, **EAGER), set(), []
    solver.add(fits)

    def note(model):
        threads.add(threading.get_ident())
        seen.append(tuple(model[term] for term in objectives))

    assert solver.maximize(objectives, on_improvement=note) == sat
    assert solver.objective() == (max(values.values()),) * 2
    assert seen == sorted(set(seen))
    assert threads == {threading.get_ident()}


def test_a_checker_vets_every_workers_models_in_the_calling_thread():
    xs, fits, objectives, values = knapsack(7)
    solver, threads, banned = Solver(workers=3), set(), sorted(values, key=values.get)[-12:]
    solver.add(fits)
    waiting = set(banned)

    def checker(model):
        threads.add(threading.get_ident())
        point = tuple(model[x] for x in xs)
        if point in waiting:
            waiting.remove(point)  # a lemma that was given once must hold for good
            return Or([x != value for x, value in zip(xs, point, strict=True)])
        return None

    solver.add_checker(checker)
    assert solver.maximize(objectives[0]) == sat
    assert solver.objective().value == max(v[0] for p, v in values.items() if p not in banned)
    assert threads == {threading.get_ident()}


def test_soft_constraints_functions_and_huge_numbers():
    f, xs = Function("f", int, int), [Int(f"x{i}", 0, 5) for i in range(6)]
    big = Int("big", 10**3000, 10**3000 + 50)
    results = set()
    for workers in (1, 3):
        solver = Solver(workers=workers)
        solver.add([f(a) < f(b) for a, b in itertools.pairwise(xs)], big >= 10**3000 + xs[0])
        for k, x in enumerate(xs):
            solver.add_soft(x == k % 3, weight=k + 1)
        assert solver.minimize(big + If(xs[1] > 2, 0, 3)) == sat
        assert "failed_workers" not in solver.statistics()
        results.add((solver.objective().value, solver.penalties()[None]))
    assert len(results) == 1


def test_enumeration_loses_no_solution():
    ps, found = [Bool(f"p{i}") for i in range(75)], []
    for workers in (1, 2):
        solver = Solver(workers=workers, **EAGER)
        solver.add_clauses(ps, random_clauses(2)[:290])
        found.append(sorted([m[p] for p in ps[:6]] for m in solver.solutions(ps[:6])))
    assert found[0] == found[1] != []


@pytest.mark.parametrize("seed", range(2))
def test_schedules_have_one_workers_optimum(seed):
    alone, together = solve(shop(seed)), solve(shop(seed), workers=3, seed=seed)
    assert (together.status, together.objective) == ("optimal", alone.objective)
    assert "failed_workers" not in together.statistics


def test_one_worker_with_one_seed_is_repeatable():
    first, second = (solve(shop(3), seed=5) for _ in range(2))
    assert [slot.start for slot in first.tasks] == [slot.start for slot in second.tasks]
    assert first.statistics["propagations"] == second.statistics["propagations"]
    assert "imported" not in first.statistics


@pytest.mark.parametrize("workers", [2, 4])
def test_packings_agree_with_one_worker(workers):
    least = pack(9, workers=workers, seed=workers)
    assert (least.status, least.width, least.height) == (sat, 15, 20)
    assert pack(11, 18, 29, workers=workers).status == pack(11, 18, 29).status == unsat
    rng = random.Random(workers)
    many = [(rng.randint(1, 9), rng.randint(1, 9)) for _ in range(35)]
    strip = pack(many, 20, workers=workers, timeout=0.5)
    assert len(strip.rectangles) == 35
    assert "failed_workers" not in {**least.statistics, **strip.statistics}


@pytest.mark.parametrize("workers", [1, 3])
def test_interrupt_ends_only_the_search_that_is_under_way(workers):
    solver = endless(workers=workers)
    solver.interrupt()
    assert (solver.check(timeout=0.3), solver.reason_unknown()) == (unknown, "timeout")
    with polling(solver.interrupt, 0.4):
        assert (solver.check(timeout=SECONDS), solver.reason_unknown()) == (unknown, "interrupted")
    assert helpers() == 0
    assert solver.check(Bool("p0_0"), Bool("p1_0")) == unsat


def seating(workers):
    solver, (each, holes) = Solver(workers=workers, break_symmetries=False), pigeons(14, 13)
    solver.add(holes)
    return solver, sum(If(formula, 1, 0) for formula in each)


def test_interrupt_keeps_the_best_model():
    solver, seated = seating(2)
    status = solver.maximize(seated, timeout=SECONDS, on_improvement=lambda _: solver.interrupt())
    assert (status, solver.reason_unknown()) == (unknown, "interrupted")
    assert solver.model()[seated] == solver.objective().value


def test_ctrl_c_stops_every_worker():
    solver = endless(workers=3)

    def ctrl_c_once_they_run():
        if running := helpers():
            signal.raise_signal(signal.SIGINT)
        return running

    with pytest.raises(KeyboardInterrupt), polling(ctrl_c_once_they_run):
        solver.check(timeout=SECONDS)


def test_an_exception_in_a_callback_stops_every_worker():
    solver, seated = seating(3)

    def fail(_):
        if helpers():
            raise LookupError

    with pytest.raises(LookupError):
        solver.maximize(seated, timeout=SECONDS, on_improvement=fail)


def test_a_broken_worker_does_not_lose_the_others_answer(swipl):
    done = swipl("-g", "main", "tests/prolog/broken_workers.pl")
    failures = [1, 1, 0, 0]
    assert done.stdout.split() == [f"unsat-sat-optimal(6)-{count}" for count in failures]


@pytest.fixture
def no_head_start():
    """Even the easiest check starts its helpers."""
    Solver()
    swipl.query("wrap_predicate(symidl_portfolio:head_start(_N), test, _, _N = 1)")
    yield
    swipl.query("unwrap_predicate(symidl_portfolio:head_start/1, test)")


@pytest.mark.parametrize("profile", ["temporal", "many", "functions"])
def test_random_calls_agree_with_z3(profile, no_head_start):
    team = ["workers=3", "restart_interval=1", "forget_interval=2", "check_explanations=True"]
    answers = tally(case(profile, seed)._replace(options=team) for seed in range(4))
    assert answers["sat"] > 0 == answers["too hard"]


def test_the_papers_engine_has_one_worker():
    with pytest.warns(SymidlWarning, match="workers has no effect"):
        solver = Solver("core", workers=2)
    solver.add(Int("x", 0, 3) >= 2)
    assert solver.check() == sat


def test_the_flags(tmp_path, capsys):
    script, jobs = tmp_path / "a.smt2", tmp_path / "shop.txt"
    script.write_text("(declare-const x Int)(assert (> x 3))(minimize x)(check-sat)")
    jobs.write_text("2 2\n0 3 1 2\n1 4 0 1\n")
    flags = ["--workers", "2", "--seed", "3"]
    for line in (["solve", str(script)], ["schedule", str(jobs)], ["pack", "5"]):
        assert main([*line, *flags]) == 0
    output = capsys.readouterr().out
    assert output.startswith("sat\nmakespan 6 (optimal")
    assert "5 x 12" in output
