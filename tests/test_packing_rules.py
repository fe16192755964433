"""Every packing rule, alone and with the others, against CP-SAT on tight and infeasible boxes."""

import random

import pytest

from symidl import pack

pytest.importorskip("ortools")

from random_packings import (
    EXACT,
    SETTINGS,
    UNIT,
    check,
    cp_sat_pack,
    cut_up,
    edge_problem,
    magnified,
)


@pytest.fixture(scope="module")
def problems():
    return [edge_problem(seed, 5 if seed < 14 else 6) for seed in range(50)]


@pytest.mark.parametrize("name", SETTINGS)
def test_a_setting_agrees_with_cp_sat(problems, name):
    on_an_engine = not SETTINGS[name].get("projection", "plain" not in SETTINGS[name])
    for problem in problems[: 14 if on_an_engine else None]:
        check(problem, SETTINGS[name])


def test_huge_numbers_change_no_answer(problems):
    for problem in problems:
        check(magnified(problem, random.Random(0)), EXACT, UNIT)


def test_no_rule_loses_a_perfect_tiling():
    for seed in range(120):
        pieces, width = cut_up(random.Random(seed), 5 + seed % 6)
        height = sum(w * h for w, h in pieces) // width
        assert pack(pieces, width, height, rotate=seed % 3 == 0, techniques=EXACT).status == "sat"


@pytest.mark.parametrize("strategy", ["core", "learn", "sym"])
def test_the_papers_strategies_pack_rectangles(strategy):
    for seed in range(6):
        pieces, rotate, width, height = edge_problem(seed, 4)
        answers = [
            pack(pieces, width, h, rotate=rotate, strategy=strategy).status
            for h in (height, height - 1)
        ]
        assert answers == ["sat", "unsat"]


@pytest.mark.parametrize("seed", range(8))
def test_the_least_boxes_agree_with_cp_sat(seed):
    rng = random.Random(seed)
    pieces, rotate = [(rng.randint(1, 6), rng.randint(1, 6)) for _ in range(5)], seed % 2 == 0
    least = pack(pieces, rotate=rotate)
    area = least.width * least.height
    assert least.status == "sat"
    for width in range(1, area):
        if width * (height := (area - 1) // width) >= sum(w * h for w, h in pieces):
            assert cp_sat_pack(pieces, width, height, rotate)[0] == "unsat"
    side = pack(pieces, rotate=rotate, square=True).width
    assert cp_sat_pack(pieces, side - 1, side - 1, rotate)[0] == "unsat"
