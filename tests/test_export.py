"""Other solvers read an exported script, whatever its names."""

import sys

import pytest

from conftest import run_process
from smtlib_support import responses, z3_responses
from symidl import DeclareSort, Function, Int, Solver

RESERVED = """rem ^ ** ~ if choice case-def root-obj is_int to_int to_real div_total mod_total piand
    int.pow2 int.log2 Relation Table Real lambda abs"""


@pytest.fixture(scope="module")
def script():
    solver = Solver()
    for name in RESERVED.split():
        for domain, arguments in [
            ((int,), (1,)),
            ((int, int), (1, 1)),
            ((bool, int, int), (True, 1, 1)),
        ]:
            solver.add(Function(name, *domain, int)(*arguments) == 7 + Int(name))
        thing = Function(name, int, DeclareSort(name))
        solver.add(thing(0) != thing(1))
    return solver.to_smt2()


def test_symidl_and_z3_read_it(script):
    pytest.importorskip("z3")
    assert responses(script) == z3_responses(script) == ["sat"]


def test_cvc5_reads_it(script, tmp_path):
    pytest.importorskip("cvc5")
    (tmp_path / "a.smt2").write_text(script)
    command = [sys.executable, "-m", "symidl.experiments.cvc5_main", tmp_path / "a.smt2"]
    assert run_process(command).stdout == "sat\n"
