"""`symidl solve` as a process: files, pipes, the pySMT client, exit statuses and Ctrl-C."""

import json
import signal
import subprocess
import sys

import pytest

from conftest import SECONDS

COMMAND = [sys.executable, "-m", "symidl", "solve"]
SCRIPT = "; café\n(declare-const |é| Int)\n(assert (< (- 2) |é| 0))\n(check-sat)(get-value (|é|))\n"
ANSWER = "sat\n((|é| (- 1)))\n"


def pigeons(holes):
    """A script that takes far longer than any test, unless its symmetries are broken."""
    rows = [[f"p{i}_{j}" for j in range(holes)] for i in range(holes + 1)]
    lines = [f"(declare-const {name} Bool)" for row in rows for name in row]
    lines += [f"(assert (or {' '.join(row)}))" for row in rows]
    lines += [f"(assert ((_ at-most 1) {' '.join(column)}))" for column in zip(*rows, strict=True)]
    return "".join(lines)


@pytest.fixture
def process():
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "--strategy", "learn"], text=True, **pipes) as started:
        yield started
        started.kill()


def ask(process, commands):
    process.stdin.write(commands)
    process.stdin.flush()
    return process.stdout.readline()


def test_a_windows_file_with_statistics(cli, tmp_path):
    path = tmp_path / "a.smt2"
    path.write_text(SCRIPT, encoding="utf-16", newline="\r\n")
    result = cli("solve", path, "--stats")
    assert (result.returncode, result.stdout) == (0, ANSWER)
    assert {"conflicts", "decisions", "cpu_ms"} <= json.loads(result.stderr).keys()


def test_standard_input_with_a_strategy(cli):
    result = cli("solve", "-", "--strategy", "learn", "--stats", input=SCRIPT)
    assert (result.returncode, result.stdout) == (0, ANSWER)
    assert "th" in json.loads(result.stderr)


def test_dimacs_is_told_by_its_content(cli):
    result = cli("solve", input="\nc a comment\np cnf 2 2\n1 2 0\n-1 0\n%\n0\n")
    assert (result.returncode, result.stdout) == (0, "s SATISFIABLE\nv -1 2 0\n")


def test_a_time_out_is_an_answer(cli):
    flags = "--no-break-symmetries", "--timeout", "0.1"
    result = cli("solve", *flags, input=pigeons(14) + "(check-sat)")
    assert (result.returncode, result.stdout) == (0, "unknown\n")


def test_bad_input_and_bad_usage(cli, tmp_path):
    script = cli("solve", input="(assert x)(check-sat)")
    assert script.returncode == 1
    assert script.stdout == '(error "line 1 column 9: x is not declared")\nunknown\n'
    missing = cli("solve", tmp_path / "missing.smt2")
    assert missing.returncode == 1
    assert missing.stderr.endswith("missing.smt2: No such file or directory\n")
    assert cli("solve", "--timeout", "-1").returncode == 2


def test_commands_are_answered_one_at_a_time_until_ctrl_c(process):
    assert ask(process, "(check-sat)") == "sat\n"
    refusal = ask(process, "(push)(declare-const x Int)(assert (< (* x x) 0))\n")
    assert refusal.startswith('(error "line 1 column 50: (* x x): ')
    assert ask(process, f'(pop){pigeons(14)}(echo "go")(check-sat)') == '"go"\n'
    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=SECONDS) == 130
    assert process.stderr.read() == "symidl: interrupted\n"


def test_a_closed_pipe_ends_the_run_quietly(process):
    assert ask(process, "(check-sat)") == "sat\n"
    process.stdout.close()
    process.stdin.write("(check-sat)")
    process.stdin.flush()
    assert process.wait(timeout=SECONDS) == 141
    assert process.stderr.read() == ""


def test_pysmt_drives_it():
    smt = pytest.importorskip("pysmt.shortcuts")
    from pysmt.logics import QF_IDL, QF_LIA
    from pysmt.typing import INT

    smt.get_env().factory.add_generic_solver("symidl", COMMAND, [QF_IDL, QF_LIA])
    x, y, p = smt.Symbol("x", INT), smt.Symbol("y y", INT), smt.Symbol("p")
    formula = smt.And(smt.LE(x - y, smt.Int(-3)), smt.Equals(y, smt.Int(-1)), smt.Iff(p, x < y))
    with smt.Solver(name="symidl", logic=QF_LIA) as solver:
        solver.add_assertion(formula)
        solver.push()
        solver.add_assertion(smt.Not(p))
        assert not solver.solve()
        solver.pop()
        assert solver.is_valid(x < -3)
        solver.reset_assertions()
        solver.add_assertion(x > y)
        assert solver.solve()
        assert solver.get_model().satisfies(x > y)

    # Going on after a value takes an option, since pySMT leaves the newline unread.
    options = {":get-value-newline": "false"}
    with smt.Solver(name="symidl", logic=QF_IDL, solver_options=options) as solver:
        solver.add_assertion(smt.And(formula, x >= -6))
        found = []
        while solver.solve():
            found.append(solver.get_py_value(x))
            solver.add_assertion(smt.NotEquals(x, smt.Int(found[-1])))
    assert sorted(found) == [-6, -5, -4]


def test_the_example(cli):
    lines = cli("solve", "examples/bakery.smt2").stdout.splitlines()
    assert [lines[1], *lines[4:7]] == ["unsat", "sat", "(objectives", " (done 115)"]
    assert {"bread-rises", "deadline"} <= set(lines[2].strip("()").split())
