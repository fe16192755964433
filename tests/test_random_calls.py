"""A sample of the tester in generators/, and proof that it notices faults. fuzz.py runs more."""

from collections import Counter

import pytest

import fuzz
from conftest import SECONDS
from generators.cases import Case
from generators.maker import Domain
from generators.oracle import Oracle
from generators.profiles import PROFILES, case
from generators.shrink import shrunk
from generators.terms import OPERATORS, meaning, parts
from generators.trial import Trial
from symidl import Solver, unbounded, unknown, unsat
from symidl.runtime.options import option_table
from symidl.search import Search

SEEDS = range(17)


def tally(cases):
    """The answers to some cases, none of which may have a finding."""
    trials = [Trial(each, SECONDS).run() for each in cases]
    for trial in trials:
        assert trial.finding is None, trial.program.text(trial.finding)
    return sum((trial.tally for trial in trials), Counter())


@pytest.mark.parametrize("profile", PROFILES)
def test_answers_agree_with_z3_and_brute_force(profile):
    answers = tally(case(profile, seed) for seed in SEEDS)
    proofs = answers["unsat"] + answers["optimal"]
    assert min(answers["sat"] + answers["optimal"], proofs) >= 8, answers
    assert 4 * (answers["too hard"] + answers["unchecked"]) < answers["search"], answers


def test_the_sample_has_every_operator_option_and_call():
    cases = [case(profile, seed) for profile in PROFILES for seed in SEEDS]
    words = {part for each in cases for part in parts(each.calls) if isinstance(part, str)}
    assert words >= {*OPERATORS, "soft", "checker", "declare", "solutions", "export", "script"}
    used = {option.partition("=")[0] for each in cases for option in each.options}
    offered = {o.name for o in option_table() if "solver" in o.calls and o.needs != "retired"}
    assert offered - used == {"timeout", "trace", "hook"}


def test_z3_and_brute_force_read_the_logic_alike():
    for seed in SEEDS:
        trial = Trial(case("small", seed), SECONDS)
        oracle = Oracle(trial.names, trial.case.domains)
        for formulas in (meaning(call[1]) for call in trial.case.calls if call[0] == "add"):
            assert oracle.by_z3(formulas, 0) == oracle.by_brute_force(formulas, 0)


CASE = Case(
    ["seed=3"],
    {"x0": Domain(0), "x1": Domain(-3, 9)},
    [
        ("add", [("Or", ["p0", ("<", "x0", "x1")]), ("<=", ("+", "x0", "x1"), 40)]),
        ("search", "minimize", ["x0"], [], [], False),
        ("search", "check", [], [("<", "x0", 0), "p0"], [], True),
        ("solutions", ["x1"], False),
    ],
)
FAULTS = {
    "wrong: unsat": (Solver, "minimize", lambda s, x: unsat),
    "wrong: unbounded": (Solver, "minimize", lambda s, x: unbounded),
    "wrong: not optimal": (Solver, "minimize", lambda s, x, m=Solver.minimize: m(s, x, x > 4)),
    "wrong: a core has a solution": (Search, "core", lambda *_: []),
    "wrong: a solution is missing": (Search, "solutions", lambda *_: []),
    "exception: ZeroDivisionError: division by zero": (Solver, "check", lambda *_: 1 / 0),
    "stall: interrupted": (Search, "optimise", lambda *_: unknown),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_found_and_shrunk_to_a_program_that_shows_it(fault, monkeypatch):
    monkeypatch.setattr(*FAULTS[fault])
    small = shrunk(Trial(CASE, SECONDS).run(), SECONDS)
    assert (str(small.finding), small.case.options, len(small.case.calls)) == (fault, [], 1)
    program = small.program.text(small.finding)
    with pytest.raises((AssertionError, ZeroDivisionError)):
        exec(program, {})
    monkeypatch.undo()
    exec(program, {})


def test_the_command_keeps_its_findings_and_fails(tmp_path, monkeypatch, capsys):
    line = ["--profile", "optimise", "--seed", "0", "--count", "2", "--limit", str(SECONDS)]
    assert not fuzz.main(line)
    monkeypatch.setattr(Search, "optimise", lambda *_: 1 / 0)
    assert fuzz.main([*line, "--shrink", "0", "--keep", str(tmp_path)])
    assert "--profile optimise --seed 1 --count 1: exception" in capsys.readouterr().out
    assert (tmp_path / "exception_optimise_1.py").read_text().startswith("# exception")
