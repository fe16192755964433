"""Every strategy and difference algorithm agrees with Z3 on seeded random problems."""

from collections import Counter

import pytest

from random_problems import CONFIGURATIONS, TRIALS, run_trial

SEEDS = 6


@pytest.mark.parametrize("configuration", CONFIGURATIONS)
def test_agrees_with_z3(configuration):
    first = 1000 * list(CONFIGURATIONS).index(configuration)
    answers = Counter()
    for kind in TRIALS:
        for seed in range(first, first + SEEDS):
            answers += run_trial(kind, configuration, seed)
    assert min(answers["sat"], answers["unsat"]) >= 3, "the problems are too one-sided to tell much"
