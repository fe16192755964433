"""`symidl bench`, with the real peers."""

import csv
import gzip
import itertools
import os
from xml.etree import ElementTree

import pytest

from symidl.cli.main import main
from symidl.experiments import machine, markup, ours, problems, scripts
from symidl.experiments.bench import Bench
from symidl.experiments.peers import PEERS
from symidl.experiments.process import Limits, Run
from symidl.experiments.result import Result
from symidl.experiments.tables import job_key

DECLARE = "(declare-const x Int) (declare-const y Int)\n"
CYCLE = f"(set-logic QF_IDL)\n{DECLARE}(assert (< x y)) (assert (< y x)) (check-sat)\n"
SCOPES = f"{DECLARE}(push 1) (assert (< x x)) (check-sat) (pop 1) (assert (< x y)) (check-sat)\n"
FOUR_CLAUSES = "c all four\np cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n%\n0\n"


def rows_of(folder):
    with (folder / "bench.csv").open(newline="") as file:
        return {(row["file"], row["solver"]): row for row in csv.DictReader(file)}


def require(solver):
    if solver in PEERS and PEERS[solver].version() is None:
        pytest.skip(f"needs {solver}")


@pytest.fixture
def measured(tmp_path):
    def measure(text, solver):
        require(solver)
        (path := tmp_path / "script.smt2").write_text(text)
        return problems.measure(*problems.find([path]), solver, Limits(60))

    return measure


@pytest.mark.parametrize("name", PEERS)
def test_each_peer_reads_scripts_and_clauses(name, tmp_path):
    require(name)
    (tmp_path / "scopes.smt2").write_text(SCOPES, encoding="utf-16")
    (tmp_path / "four.cnf.gz").write_bytes(gzip.compress(FOUR_CLAUSES.encode()))
    four, scopes = (problems.measure(p, name, Limits(60)) for p in problems.find([tmp_path]))
    assert (four.answers, scopes.answers) == (["unsat"], ["unsat", "sat"])


def test_bench_writes_a_csv_and_a_cactus_plot(tmp_path, capsys):
    require("z3")
    (tmp_path / "=cycle, [1].smt2").write_text(CYCLE)
    (tmp_path / "four.cnf").write_text(FOUR_CLAUSES)
    line = ["bench", str(tmp_path), "--peer", "z3", "--out", str(tmp_path / "out")]
    assert main(line) == 0
    assert "=cycle, [1].smt2" in capsys.readouterr().out
    rows = rows_of(tmp_path / "out")
    assert {name for name, _ in rows} == {"./=cycle, [1].smt2", "four.cnf"}
    assert [(row["status"], row["agrees"]) for row in rows.values()] == [("unsat", "yes")] * 4
    own = rows["four.cnf", "symidl"]
    assert own["conflicts"].isdigit()
    assert float(own["peak_mb"]) > 1
    plot = ElementTree.parse(tmp_path / "out/bench.svg")
    assert {"symidl", "z3"} <= {element.text for element in plot.iter()}

    (tmp_path / "four.cnf").write_text("p cnf 1 1\n1 0\n")
    assert main(line) == 0
    assert "2 of 4 results are stored" in capsys.readouterr().err
    assert rows_of(tmp_path / "out")["four.cnf", "symidl"]["status"] == "sat"


def test_a_false_status_and_a_broken_file_are_faults(tmp_path, capsys):
    (tmp_path / "false.smt2").write_text("(set-info :status sat)\n" + CYCLE)
    (tmp_path / "broken.smt2").write_text("(assert nobody) (check-sat)")
    assert main(["bench", str(tmp_path)]) == 1
    errors = capsys.readouterr().err
    assert "false.smt2: the answers disagree: symidl says unsat, the file says sat" in errors
    assert "broken.smt2 under symidl: error" in errors


def test_ratios_and_disagreements():
    runs = {
        "a": [Result("sat", ["sat"], wall_ms=80), Result("sat", ["sat"], wall_ms=10)],
        "b": [Result("sat", ["sat"], wall_ms=400), Result("unsat", ["unsat"], wall_ms=200)],
        "c": [Result("timeout", wall_ms=9000), Result("sat", ["sat"], wall_ms=300)],
    }
    files = {problems.Problem(name, name, "", ()): results for name, results in runs.items()}
    bench = Bench(list(files), ["cdcl", "z3"])
    bench.collect(
        {
            job_key(file, solver): result
            for file, results in files.items()
            for solver, result in zip(["cdcl", "z3"], results, strict=True)
        }
    )
    assert bench.faults() == ["b: the answers disagree: symidl says sat, z3 says unsat"]
    report = markup.markdown("", bench.report(), [])
    assert "| z3 | 2 | 4.0x | 8.0x | 2.0x |" in report
    assert "| symidl | 2 of 3 | 0.48 | 0.40 |" in report


AWKWARD = """(set-info :source |
(assert this) (set-logic none)
|)(set-info :smt-lib-version 2.7)(set-option :print-success true)(declare-const x Int)(echo "unsat")
(assert (> x 0))(check-sat)(get-model) ; (exit)
(reset)(declare-const x Int)(set-logic QF_LIA)(set-info :status sat)(assert (> x x))(check-sat)
(reset)(declare-const x Int)(check-sat)(exit)(assert false)(check-sat)
"""


@pytest.mark.parametrize("solver", ["cdcl", *PEERS])
def test_every_solver_gets_the_same_checks(solver, measured):
    assert measured(AWKWARD, solver).answers == ["sat", "unsat", "sat"]


LOGICS = [
    ("QF_LIA", "(declare-fun z () Int)(assert (= (* (- 2) x) (mod y 3) (div z 2)))"),
    ("QF_LIA", "(define-fun k () Int 3)(assert (let ((j (- 2))) (= (* k x) (* y j))))"),
    ("QF_UFLIA", "(declare-fun f (Int) Int)(assert (distinct (f x) (f 1)))"),
    ("QF_UFLIA", "(declare-sort U 0)(declare-const u U)(assert (= u u))"),
    ("QF_NIA", "(assert (= (* x (- y)) y 0))"),
    ("QF_NIA", "(assert (= (div x (+ 1 1)) 6))"),
    ("QF_NIA", "(define-fun k () Int 3)(assert (let ((k y)) (= (* k x) x 0)))"),
    ("LIA", "(assert (exists ((z Int)) (< x z y)))"),
    ("ALL", "(declare-const r Real)(assert (> r 0.5))"),
]


@pytest.mark.parametrize(("logic", "text"), LOGICS)
@pytest.mark.parametrize("peer", PEERS)
def test_a_script_without_a_logic_gets_the_one_it_needs(logic, text, peer, measured):
    script = f"{DECLARE}{text}(check-sat)"
    assert scripts.edited(script).text.startswith(f"(set-logic {logic})")
    if (peer, logic) != ("yices", "LIA"):  # Yices has no quantifiers.
        assert measured(script, peer).answers == ["sat"]


@pytest.mark.parametrize("solver", ["core", *PEERS])
def test_every_solver_obeys_a_scripts_time_out(solver, measured):
    """None of them can refute 20 pigeons in 19 holes in a lifetime."""
    xs = [f"x{k}" for k in range(20)]
    text = "".join(f"(declare-const {x} Int)(assert (<= 0 {x} 18))" for x in xs)
    text += "".join(
        f"(assert (or (< {a} {b}) (< {b} {a})))" for a, b in itertools.combinations(xs, 2)
    )
    assert measured(f"(set-option :timeout 20){text}(check-sat)", solver).answers == ["unknown"]


@pytest.mark.parametrize("solver", ["cdcl", *PEERS])
def test_every_solver_takes_any_seed_at_any_time(solver, measured):
    seed = f"(set-option :random-seed {2**32 + 7})"
    script = f"{seed}{DECLARE}(check-sat){seed}(check-sat)"
    assert scripts.edited(script).text.count("(set-option :random-seed 7)") == 2
    assert measured(script, solver).answers == ["sat", "sat"]


def test_a_time_out_ends_at_a_reset():
    script = scripts.edited("(check-sat)(set-option :timeout 5)(check-sat)(reset)(check-sat)")
    assert script.timeouts == (0, 5, 0)
    assert "(set-option :timeout 5)" in script.text
    assert "(set-option :timeout 0)(reset)" in script.text


def test_a_status_counts_though_other_checks_have_none(tmp_path, capsys):
    (tmp_path / "a.smt2").write_text("(check-sat)(set-info :status unsat)(check-sat)")
    assert main(["bench", str(tmp_path)]) == 1
    assert "the file says unknown unsat" in capsys.readouterr().err


def test_a_file_that_changes_during_the_run_is_not_measured_for_the_old_one(tmp_path):
    (path := tmp_path / "a.smt2").write_text(CYCLE)
    (problem,) = problems.find([path])
    path.write_text("(check-sat)")
    assert problems.measure(problem, "cdcl", Limits(60)).status == "error"


@pytest.mark.filterwarnings("ignore:.*the last 0 is missing")
def test_a_peer_is_not_given_an_unfinished_clause(tmp_path):
    (path := tmp_path / "cut.cnf").write_text("p cnf 2 2\n1 0\n-1")
    result = problems.measure(*problems.find([path]), "z3", Limits(60))
    assert result.status == "error" and "the last 0 is missing" in result.detail


def test_the_cores_are_those_that_the_process_may_use(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 2, 5}, raising=False)
    assert ", 3 cores, " in machine.hardware()


def test_edits_keep_the_lines_and_leave_broken_text_alone():
    script = scripts.edited('(echo\n"a")\n(check-sat) (set-info :status sat) (echo "b')
    assert script.text == "     \n    \n(set-logic QF_LIA)(check-sat)" + " " * 24 + '(echo "b'
    assert (script.checks, script.declared) == (1, ("sat",))
    assert not scripts.edited("(declare-const push Bool)(check-sat)(get-model)").is_incremental


def test_a_peer_that_stops_early_is_an_error_with_no_ratio(tmp_path):
    require("yices")
    (tmp_path / "a.smt2").write_text("(check-sat)(assert ((_ at-most 1) true true))(check-sat)")
    assert main(["bench", str(tmp_path), "--peer", "yices", "--out", str(tmp_path)]) == 0
    row = rows_of(tmp_path)["a.smt2", "yices"]
    assert (row["status"], row["ratio"]) == ("error", "")
    assert row["detail"].startswith("answered 1 of 2 checks")


@pytest.mark.parametrize(
    ("output", "status"),
    [
        ("unknown\n(:reason-unknown memout)\n", "memory"),
        ("c memory\ns UNKNOWN\n", "memory"),
        ("unknown\n(:reason-unknown incomplete)\n", "unknown"),
    ],
)
def test_unknown_is_memory_only_if_the_solver_says_so(monkeypatch, output, status):
    monkeypatch.setattr(ours, "measure", lambda *_: Run(Result("exited"), output))
    assert ours.solve_script("(check-sat)", "cdcl", Limits(60)).status == status
