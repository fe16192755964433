"""Learning hooks that are given from Python, where they see numbered literals."""

import itertools

import pytest

from symidl import InputError, Int, Or, Solver, pack, runtime, sat

HOOKS = """
proposes_nothing(_, []).
proposes_paths(Core, Path) :- select(_, Core, Path).
proposes_each_literal(_, [Literal]) :- between(0, 300, Literal).
proposes_junk(_, junk).
"""


def squares(**options):
    """The squares 1 to 8 in a box of 15 by 14, which they fit."""
    sides = range(8, 0, -1)
    x = {side: Int(f"x{side}", 0, 15 - side) for side in sides}
    y = {side: Int(f"y{side}", 0, 14 - side) for side in sides}
    solver = Solver("sym", **options)
    for pair in itertools.combinations(sides, 2):
        solver.add(Or([at[a] + a <= at[b] for at in (x, y) for a, b in (pair, pair[::-1])]))
    return solver


@pytest.fixture(scope="module", autouse=True)
def hooks():
    runtime.start()  # which finds the SWI-Prolog that janus needs
    import janus_swi

    janus_swi.consult("test_hooks", HOOKS)


@pytest.mark.parametrize("hook", ["proposes_nothing", "proposes_paths", "proposes_each_literal"])
def test_false_cores_change_no_answer(hook):
    solver = squares(hook=hook)
    assert solver.check() == sat
    assert solver.statistics()["th"] > 0
    assert pack(8, 15, 14, strategy="sym", techniques={"hook": hook}).status == sat


def test_a_proposal_that_is_no_list_of_literals_is_refused():
    with pytest.raises(InputError, match="numbered literals, not junk"):
        squares(hook="proposes_junk").check()
    with pytest.raises(InputError, match="numbered literals, not junk"):
        pack(8, 15, 14, strategy="sym", techniques={"hook": "proposes_junk"})
