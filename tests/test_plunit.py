"""Run each plunit suite in tests/prolog/ in a plain swipl of its own."""

import pytest

from conftest import ROOT

SUITES = sorted((ROOT / "tests" / "prolog").rglob("*.plt"))
HAS_TESTS = "once(current_test(_, _, _, _, _))"


@pytest.mark.parametrize("suite", SUITES, ids=lambda path: path.stem)
def test_suite(swipl, suite):
    """A test that leaves a choice point is a warning, and so a failure too."""
    done = swipl("-g", HAS_TESTS, "-g", "run_tests", "-l", suite)
    assert done.returncode == 0, done.stdout + done.stderr
