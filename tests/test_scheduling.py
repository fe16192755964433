"""Plans: optima and conflicts against CP-SAT, the check of a schedule, and its forms."""

import csv
import json
import random
import runpy
from functools import partial
from xml.etree import ElementTree

import pytest
from rich.cells import cell_len

from conftest import ROOT
from symidl import InputError, Not
from symidl.scheduling import OBJECTIVES, Formulation, Plan, Schedule, Slot, read_plan, solve
from symidl.scheduling.posting import Variables, requirements, safe_horizon
from symidl.scheduling.verify import faults, value
from symidl.solver import Solver
from symidl.variables import BoolVar

cp_sat_schedule = runpy.run_path(str(ROOT / "pybridge/benchmarks/cp_sat.py"))["cp_sat_schedule"]
JOINERY = ROOT / "examples/data/joinery.csv"


def random_plan(seed):
    """Every feature at once. About a third have no schedule."""
    rng, plan = random.Random(seed), Plan()

    def maybe(chance, *choices):
        return rng.choice(choices) if rng.random() < chance else None

    for name in "AB":
        setups = {(a, b): rng.choice([0, 1, 6]) for a in "xyz" for b in "xyz"}
        plan.add_machine(name, maybe(0.4, setups))
    plan.add_resource("crew", 3)
    for _ in range(rng.randint(0, 3)):
        plan.add_break(rng.choice(["A", "B", "crew"]), at := rng.randint(0, 9), at + 3)
    for number in range(rng.randint(2, 6)):
        machines = rng.choice(["", "A", "B", "AB"])
        plan.add_task(
            f"t{number}",
            {name: rng.randint(1, 4) for name in machines} or rng.randint(0, 4),
            needs={"crew": rng.randint(0, 3)},
            job=maybe(0.6, "J", "K"),
            release=maybe(0.3, 2, 7) or 0,
            deadline=maybe(0.2, 6, 12),
            due=maybe(0.6 if number else 1, 3, 8),
            weight=maybe(0.5, 0, 2, 5),
            family=rng.choice("xyz"),
            setup=maybe(0.2, 2) or 0,
        )
    for _ in range(rng.randint(0, 4)):
        least = rng.choice([0, 0, 0, 5, -2, -9])
        most, link = maybe(0.3, least, least + 3), rng.choice(["FS", "FS", "SS", "FF", "SF"])
        plan.add_precedence(*rng.sample(list(plan.tasks), 2), least, most, link=link)
    plan.add_exclusion(rng.sample(list(plan.tasks), rng.randint(0, 2)))
    return plan


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_optima_and_conflicts_agree_with_cp_sat(objective):
    statuses = set()
    for seed in range(first := 30 * OBJECTIVES.index(objective), first + 30):
        plan = random_plan(seed)
        schedule = solve(plan, objective)
        status, slots, bound = cp_sat_schedule(plan, objective, horizon=500)
        assert (schedule.status, schedule.objective) == (status, bound), seed
        statuses.add(status)
        if slots:
            assert not list(faults(plan, slots)) and value(plan, slots, objective) == bound
        else:
            check_minimal(plan, schedule.conflict)
    assert statuses == {"optimal", "infeasible"}


def check_minimal(plan, conflict):
    terms, labels, solver = Variables(plan, safe_horizon(plan)), {}, Solver()

    def guard(requirement):
        return labels.setdefault(requirement.text, BoolVar(requirement.text))

    solver.add(terms.definitions, requirements(terms, guard))
    core = [labels[each.text.partition(", of which")[0]] for each in conflict.requirements]
    assert conflict.is_minimal and solver.check(core) == "unsat"
    assert all(solver.check(core[:k], core[k + 1 :]) == "sat" for k in range(len(core)))


@pytest.mark.parametrize("seed", range(12))
def test_the_check_accepts_just_what_the_formulas_do(seed):
    plan, rng = random_plan(seed), random.Random(seed)
    formulation = Formulation(plan, horizon=99)
    near = formulation.solve(explain=False).tasks
    for _ in range(25):
        slots = []
        for number, task in enumerate(plan.tasks.values()):
            is_kept = near and rng.random() < 0.7
            start = near[number].start if is_kept else rng.randint(0, 14)
            machine = near[number].machine if is_kept else rng.choice(list(task.durations))
            slots.append(Slot(task, start, start + task.durations[machine], machine))
        fixed = [formulation.start(slot.task) == slot.start for slot in slots]
        fixed += [formulation.on(slot.task, slot.machine) for slot in slots if slot.machine]
        assert (formulation.solver.check(fixed) == "sat") == (not list(faults(plan, slots)))


def test_a_break_does_not_cancel_a_setup():
    plan = Plan()
    plan.add_machine("booth", {("red", "white"): 5, ("white", "red"): 5})
    plan.add_break("booth", 2, 3)
    plan.add_break("booth", 2, 4)
    for colour in ("red", "white"):
        plan.add_task(colour, 2, "booth")
    assert plan.machines["booth"].breaks == [(2, 4)]
    assert solve(plan).objective == 9


def test_tasks_that_must_end_together_count_for_the_makespan():
    plan = Plan()
    a, b = plan.add_task("a", 3), plan.add_task("b", 5)
    plan.add_precedence(a, b, link="FF")
    plan.add_precedence(b, a, link="FF")
    assert solve(plan).objective == 5


def test_an_empty_plan():
    schedule = solve(Plan())
    assert (schedule.status, schedule.objective, schedule.tasks) == ("optimal", 0, [])


def test_constraints_of_ones_own_hold_and_are_named_in_a_conflict():
    shop = Formulation(plan := read_plan(JOINERY))
    plan.add_task("afterthought", 99)
    shop.solver.add(Not(shop.on("table shape", "lathe")), shop.start("shelf cut") >= 9)
    schedule = shop.solve()
    assert schedule["table shape"].machine == "router" and schedule["shelf cut"].start >= 9
    assert schedule.model[shop.end("shelf cut")] == schedule["shelf cut"].end
    shop.solver.assert_and_track(shop.end("shelf shape") <= 12, "the van leaves at 12")
    assert [each.text for each in shop.solve().conflict.requirements] == [
        "shelf shape starts no earlier than shelf cut, which takes 2, ends",
        "start['shelf cut'] >= 9",
        "the van leaves at 12",
    ]


def two_cuts(objective="makespan", **options):
    plan = Plan()
    plan.add_machine("saw")
    plan.add_task("rush", 2, "saw", due=2)
    plan.add_task("stock", 9, "saw")
    return Formulation(plan, objective, **options)


@pytest.mark.parametrize(
    ("objective", "state", "least"),
    [
        ("tardiness", lambda shop: shop.solver.add(shop.start("stock") % 10 == 0), 0),
        ("makespan", lambda shop: shop.solver.add(shop.start("rush") >= 100), 102),
        ("makespan", lambda shop: shop.solver.add(shop.objective % 20 == 0), 20),
        ("flow-time", lambda shop: shop.solver.add_soft(shop.start("rush") >= 100), 111),
        ("makespan", lambda shop: shop.solver.add_checker(partial(not_before, shop, 50)), 52),
    ],
)
def test_ones_own_statements_may_push_tasks_past_the_horizon(objective, state, least):
    shop = two_cuts(objective)
    plain = shop.solve().objective
    shop.solver.push()
    state(shop)
    schedule = shop.solve()
    assert (schedule.status, schedule.objective, schedule.bound) == ("optimal", least, least)
    assert max(slot.end for slot in schedule.tasks) > shop.horizon
    shop.solver.pop()
    assert shop.solve().objective == plain


def not_before(shop, time, model):
    return None if model[shop.start("rush")] >= time else shop.start("rush") >= time


def test_the_solver_has_only_the_horizon_that_it_is_given():
    shop = two_cuts()
    assert shop.solve().objective == shop.horizon == 11
    assert shop.solver.check(shop.start("rush") >= 100) == "sat"
    assert shop.solver.maximize(shop.start("rush")) == "unbounded"
    shop = two_cuts(horizon=12)
    assert sorted(model[shop.objective] for model in shop.solver.solutions()) == [11] * 2 + [12] * 4
    shop.solver.assert_and_track(shop.start("rush") >= 100, "late")
    assert str(shop.solve().conflict) == "This cannot be met by the horizon, 12:\n  - late"


def test_a_conflict_owes_nothing_to_a_horizon():
    shop = two_cuts()
    shop.solver.assert_and_track(shop.start("rush") >= 100, "late")
    shop.solver.assert_and_track(shop.start("rush") == shop.start("stock"), "together")
    conflict = shop.solve().conflict
    assert list(map(str, conflict.requirements)) == ["saw does one task at a time", "together"]
    assert conflict.is_minimal and conflict.horizon is None


def test_an_interruption_keeps_the_best_schedule():
    seen = []

    def stop(schedule):
        seen.append(schedule.objective)
        raise KeyboardInterrupt

    schedule = solve(read_plan(JOINERY), "tardiness", on_improvement=stop)
    assert (schedule.status, schedule.reason) == ("feasible", "interrupted")
    assert [schedule.objective] == seen and schedule.bound <= seen[0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda plan: plan.add_task("cut", 1), "already a task 'cut'"),
        (lambda plan: plan.add_task("a", -1), "a duration must be from 0"),
        (lambda plan: plan.add_task("a", 1.5), "a duration is a whole number"),
        (lambda plan: plan.add_task("a", 1, "drill"), "no machine 'drill'"),
        (lambda plan: plan.add_task("a", 1, []), "list of machines is empty"),
        (lambda plan: plan.add_task("a", 1, needs={"crew": 1}), "no resource 'crew'"),
        (lambda plan: plan.add_resource("saw", 1), "already a machine"),
        (lambda plan: plan.add_break("saw", 3, 3), "must end after it starts"),
        (lambda plan: plan.add_precedence("cut", "glue"), "no task 'glue'"),
        (lambda plan: plan.add_precedence("cut", "cut", 3, 2), "less than the least"),
        (lambda plan: solve(plan, "tardiness"), "needs due dates"),
        (lambda plan: solve(plan, "profit"), "choose from makespan"),
        (lambda plan: Formulation(plan, horizon=1), "longer than the horizon"),
    ],
)
def test_mistakes_are_named(call, words):
    plan = Plan()
    plan.add_task("cut", 2, plan.add_machine("saw"))
    with pytest.raises((InputError, TypeError), match=words):
        call(plan)
    assert list(plan.tasks) == ["cut"]


def drawn(first="cut"):
    plan = Plan()
    plan.add_machine("saw")
    plan.add_resource("crew", 2)
    plan.add_break("saw", 5, 6)
    cut = plan.add_task(first, 2, "saw", needs={"crew": 2})
    trim = plan.add_task("trim", 2, "saw", needs={"crew": 1}, setup=1, due=4)
    dry = plan.add_task("dry", 3)
    slots = [Slot(cut, 0, 2, "saw"), Slot(trim, 3, 5, "saw"), Slot(dry, 5, 8, None)]
    return Schedule(plan, "makespan", "feasible", slots, 8, 6)


def test_the_text_chart():
    assert drawn().chart(45, unicode=False).split("\n") == [
        "saw         [cut===]~~~~[trim=!]////........",
        "dry         ....................[5-8=======]",
        "",
        "            ########",
        "crew (of 2) ########....########............",
        "            +-------+-------+-------+-------+",
        "            0       2       4       6       8",
        "            ~ set-up   / break   ! late",
    ]


@pytest.mark.parametrize("name", ["=1+1", "<b>&\"'", "\x1b[2J\n", "切断" * 40])
def test_names_stay_text(name):
    schedule = drawn(name)
    titles = [each.text for each in ElementTree.fromstring(schedule.svg()).findall(".//{*}title")]
    assert any(title.startswith(name.replace("\x1b", " ").replace("\n", " ")) for title in titles)
    assert "\x1b" not in schedule.chart() + schedule.table()
    assert all(cell_len(line) <= 60 for line in schedule.chart(60).split("\n"))
    cell = list(csv.reader(schedule.to_csv().splitlines(keepends=True)))[1][0]
    assert cell == "'" * name.startswith("=") + name


def test_json_and_a_notebook():
    assert json.loads(drawn().to_json()) == {
        "status": "feasible",
        "objective": 8,
        "bound": 6,
        "statistics": {},
        "tasks": [
            {"start": 0, "end": 2, "machine": "saw"},
            {"start": 3, "end": 5, "machine": "saw"},
            {"start": 5, "end": 8},
        ],
    }
    assert "makespan 8 (feasible: bound 6, gap 25.0%)" in drawn()._repr_svg_()
    assert Schedule(Plan(), "makespan", "infeasible")._repr_svg_() is None


def test_the_table_shows_each_delivery_once():
    schedule = solve(read_plan(JOINERY), "tardiness")
    rows = [row for row in csv.DictReader(schedule.to_csv().splitlines()) if row["due"]]
    assert [row["task"] for row in rows] == [f"{row['job']} spray" for row in rows]
    costs = (weight * int(row["late"]) for weight, row in zip([2, 1, 3, 1], rows, strict=True))
    assert sum(costs) == schedule.objective
