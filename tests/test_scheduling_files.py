"""The readers of shops, projects and planners' spreadsheets."""

import re
from contextlib import suppress

import pytest

from conftest import ROOT
from symidl import InputError
from symidl.scheduling import read_plan, solve

HOUSE = (ROOT / "examples/data/house.sm").read_text()
LAGS = """2 1 0 0
0 1 2 1 2 [0] [0]
1 1 2 2 3 [1] [3]
2 1 2 1 3 [-4] [2]
3 1 0
0 1 0 0
1 1 3 2
2 1 2 2
3 1 0 0
3
"""


@pytest.fixture
def read(tmp_path):
    def read(text, *arguments, **options):
        (tmp_path / "in").write_text(text, "utf-16", newline="\r\n")
        return read_plan(tmp_path / "in", *arguments, **options)

    return read


def links(plan):
    return [(p.before.name, p.after.name, p.link, p.least, p.most) for p in plan.precedences]


def durations(plan):
    return [task.durations for task in plan.tasks.values()]


@pytest.mark.parametrize(
    ("text", "expected", "makespan"),
    [
        (
            "Least time\n+++\n2 2\n0 3 1 2\n1 4 0 1\n+++",
            [{"0": 3}, {"1": 2}, {"1": 4}, {"0": 1}],
            6,
        ),
        ("2 2\n3 2\n1 4\n", [{"0": 3}, {"1": 2}, {"0": 1}, {"1": 4}], 6),
        ("2 2 1.5\n1 2 1 5 2 3\n1 1 2 4\n", [{"1": 5, "2": 3}, {"2": 4}], 5),
        ("2 2\n1 2 0 5 1 3\n1 1 1 4\n", [{"0": 5, "1": 3}, {"1": 4}], 5),
        (LAGS, [{None: 0}, {None: 3}, {None: 2}, {None: 0}], 5),
    ],
)
def test_the_content_shows_the_format(read, text, expected, makespan):
    plan = read(text)
    assert durations(plan) == expected and solve(plan).objective == makespan


def test_an_ambiguous_file_needs_its_format(read):
    text = "1 4\n1 1 2 3\n"
    with pytest.raises(InputError, match="openshop or flexible: say which with --format"):
        read(text)
    assert [solve(read(text, format)).objective for format in ("openshop", "flexible")] == [7, 3]


def test_a_project_keeps_its_dates(read):
    plan = read(f"PROJECT INFORMATION:\npronr. #jobs rel.date\n1 10 1000 1018 7 15\n***\n{HOUSE}")
    schedule = solve(plan)
    assert (min(slot.start for slot in schedule.tasks), schedule.objective) == (1000, 1021)
    assert solve(plan, "tardiness").objective == 3 * 7


def test_a_capacity_can_be_replaced(read):
    assert solve(read(HOUSE, capacities={"R1": 99, "R2": 99})).objective == 12
    with pytest.raises(InputError, match=r"no resource 'crew'\. Its resources are: R1, R2"):
        read(HOUSE, capacities={"crew": 1})


def changed(text, line, new):
    lines = text.split("\n")
    return "\n".join([*lines[: line - 1], new, *lines[line:]])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "expected the numbers of jobs and machines"),
        ("# a\n1 2\n0 3 1 x\n", 3, "whole numbers from 0 up, but found 'x'"),
        ("1 2\n0 3 1 -4\n", 2, "whole numbers"),
        ("2 2\n0 3 1 4\n\n0 3 1\n", 4, "expected 2 pairs"),
        ("1 2\n0 3 2 4\n", 2, "numbered from 0 to 1"),
        ("title\n2 1\n0 3\n", 2, "2 jobs are announced, but 1"),
        ("1 99999999999\n0 3\n", 1, "at most 10,000 machines"),
        ("1 1\n0 " + "9" * 50, 2, "a duration must be from 0 to"),
        ("2 3\n1 2 3\n1 2\n", 3, "a duration for each of 3 machines"),
        ("1 2 1\n2 1 1 5 2 1 3\n", 2, "step 2 of 2"),
        ("1 2 1\n1 1 3 5\n", 2, "no machine 3"),
        ("1 2 1\n1 1 1 5 7\n", 2, "numbers left"),
        (changed(HOUSE, 15, "2 3 1 5"), 15, "one mode"),
        (changed(HOUSE, 15, "2 1 2 5"), 15, "count of successors"),
        (changed(HOUSE, 15, "2 1 1 13"), 15, "from 1 to 12"),
        (changed(HOUSE, 28, "jobnr. mode duration R 1 N 1"), 28, "only renewable"),
        (changed(HOUSE, 31, "2 1 4.5 3 1"), 31, "whole numbers"),
        (changed(HOUSE, 31, "2 1 4 3"), 31, "2 demands"),
        (changed(HOUSE, 31, "3 1 4 3 1"), 31, "expected job 2"),
        (changed(HOUSE, 46, "4 1"), 46, "single row"),
        (HOUSE.partition("RESOURCEAV")[0], 42, "RESOURCEAVAILABILITIES"),
        (changed(LAGS, 1, "2 1 1 0"), 1, "only renewable"),
        (changed(LAGS, 3, "1 1 2 2 3 [1]"), 3, r"a \[lag\] for each"),
        (changed(LAGS, 3, "1 1 1 4 [1]"), 3, "from 0 to 3"),
        (changed(LAGS, 10, ""), 1, "9 more lines, but 8"),
        (changed(LAGS, 1, "2 1 0 0 4"), 1, "resource investment"),
        ("3 2\n4 5\n0 0 0 1 2\n6 2 1 1 3\n0 0 0 0\n", 1, "Patterson's format"),
        ("1 2 40\n1 1 1 5\n", 1, "average choice of machines"),
        (changed(HOUSE, 4, "projects : 2"), 4, "projects: 2, but the rows have 1"),
        (changed(HOUSE, 5, "jobs (incl. supersource/sink ): 13"), 5, "the rows have 12"),
        (changed(HOUSE, 8, "- renewable : 1 R"), 8, "the rows have 2"),
        (changed(HOUSE, 9, "- nonrenewable : 1 N"), 9, "only renewable"),
        (changed(HOUSE, 10, "- doubly constrained : 1 D"), 10, "only renewable"),
        (HOUSE.rstrip("*\n"), 45, "cut short"),
        (LAGS.rstrip(), 10, "cut short"),
        ("task,size\na,3\n", 1, "a column for the duration"),
        ("task,duration\na,1.5\n", 2, "'1.5': use a smaller unit"),
        ("task,duration\na,\n", 2, "an empty cell"),
        ("task,duration\na,-2\n", 2, "a duration must be from 0"),
        ("task,duration,due\na,1,2026-05-01\n", 2, "count time from 0"),
        ("task,duration (h)\na,1\nb,2 days\n", 3, "is in days, but .* hours"),
        ("task,duration\na,1\na,2\n", 3, "already a task 'a', at .*:2"),
        ("task,duration,after\npaint,1,\ndry,2,piant\n", 3, "Did you mean 'paint'"),
        ("job,task,days,after\nA,cut,1,\nB,cut,1,\nC,glue,1,cut\n", 4, "either of"),
        ("task,duration,resources\na,1,crew:2\n", 2, "--capacity crew=N"),
        ("task,duration,machine,resources\na,1,,saw\nb,1,saw,\n", 3, "'saw' is a resource"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_a_bad_file_is_reported_with_its_line(read, text, line, words):
    with pytest.raises(InputError, match=f"in:{line}: .*{words}"):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        re.sub(" +", " ", changed(HOUSE, 45, "4 12")).replace("*" * 72, "*"),
        changed(LAGS, 10, "31"),
        "2 2\n0 13 1 12\n1 14 0 11\n",
        "2 2\n13 12\n11 14\n",
        "2 2 1.5\n1 2 1 15 2 13\n2 1 2 14 1 1 12\n",
    ],
    ids=["psplib", "rcpsp-max", "jobshop", "openshop", "flexible"],
)
def test_no_cut_changes_a_plan_unremarked(read, text):
    def content(plan):
        return durations(plan), links(plan), plan.resources

    whole, changes = read(text), []
    for size in range(len(text)):
        with suppress(InputError):
            if content(plan := read(text[:size])) != content(whole):
                changes.append(plan.notes)
    assert not whole.notes and len(changes) == bool(whole.machines)
    assert all("cut short" in note for (note,) in changes)


def test_a_short_horizon_is_no_deadline(read):
    plan = read(changed(HOUSE, 6, "horizon : 5"))
    assert solve(plan).objective == 21 and "not taken for a deadline" in plan.notes[0]


def test_an_export_of_a_project_planner(read):
    plan = read(
        "Site plan;;;;\nID;Task Name;Duration;Predecessors;Resource Names;Colour\n"
        "1;Dig;3 days;;Ann;red\n2;Pour;1 day;1FS+2 days;Ann, Bo;\n3;Wire;2d;1SS, pour;bo;\n"
    )
    assert links(plan) == [
        ("Dig", "Pour", "FS", 2, None),
        ("Dig", "Wire", "SS", 0, None),
        ("Pour", "Wire", "FS", 0, None),
    ]
    assert [task.needs for task in plan.tasks.values()] == [
        {"Ann": 1},
        {"Ann": 1, "Bo": 1},
        {"Bo": 1},
    ]
    assert [note.partition(": ")[2] for note in plan.notes] == ["ignoring the column 'Colour'"]


def test_a_routing_sheet(read):
    plan = read(
        "job,step,machine,time,crew,max lag,due\n"
        "A,20,saw or laser,3,2,1,9\nA,10,saw:4|laser:2,,,,\nB,10,Saw,1,1,,\n",
        capacities={"crew": 2},
    )
    assert durations(plan) == [{"saw": 3, "laser": 3}, {"saw": 4, "laser": 2}, {"saw": 1}]
    assert links(plan) == [("A.10", "A.20", "FS", 0, 1)]
    assert [(len(each.tasks), each.due) for each in plan.deliveries()] == [(2, 9)]
    assert plan.tasks["A.20"].needs == {"crew": 2} and "holds for the whole job" in plan.notes[0]


def test_names_that_look_like_lags_or_lists(read):
    plan = read('task,duration,after\nT-1,1,\nT,1,\n"a, b",1,T-1 T\nc,1,"a, b"\nd,1,T-2\n')
    assert [link[:2] + link[3:4] for link in links(plan)] == [
        ("T-1", "a, b", 0),
        ("T", "a, b", 0),
        ("a, b", "c", 0),
        ("T", "d", -2),
    ]


def test_lone_resources_are_machines(read):
    assert durations(read("task,duration,resource\na,1,saw\nb,2,\n")) == [{"saw": 1}, {None: 2}]


def test_one_name_may_be_typed_in_several_ways(read):
    plan = read(
        "job,task,hours,machine,Crew\nTable,a,1,Saw,2\ntable.,b,1,SAW,\n", capacities={"crew": 2}
    )
    assert (list(plan.machines), list(plan.resources)) == (["Saw"], ["crew"])
    assert links(plan) == [("a", "b", "FS", 0, None)]
    assert links(read("id,days,after\n1,1,\n2,1,1.0\n")) == [("1", "2", "FS", 0, None)]


def test_a_first_rows_deadline_is_its_own_where_precedences_are_listed(read):
    plan = read("project,task,days,after,deadline\nP,a,1,,2\nP,b,5,a,\n")
    assert [task.deadline for task in plan.tasks.values()] == [2, None]
