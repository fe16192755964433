"""The Prolog library in a program that has set flags of its own."""

import re

import pytest

TOUR = "tests/prolog/tour.pl"
SYNTAX = "double_quotes=codes, rational_syntax=natural, var_prefix=true, autoload=false"
ARITHMETIC = "prefer_rationals=true, float_overflow=infinity, float_zero_div=infinity"


@pytest.fixture(scope="module")
def usual(swipl):
    done = swipl("-g", "tour([], [])", TOUR)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_the_tour_succeeds_and_leaves_the_host_as_it_was(usual):
    assert "makespan(machines,9)" in usual
    assert not re.findall(r"^(?:false|error\(|changed\().*", usual, re.MULTILINE)


@pytest.mark.parametrize(
    ("before_loading", "after_loading"),
    [("iso=true", ""), ("", "occurs_check=true"), (f"{SYNTAX}, {ARITHMETIC}", "")],
    ids=["iso", "occurs_check", "syntax and arithmetic"],
)
def test_flags_change_no_answer(swipl, usual, before_loading, after_loading):
    done = swipl("-g", f"tour([{before_loading}], [{after_loading}])", TOUR)
    assert (done.returncode, done.stderr, done.stdout) == (0, "", usual)
