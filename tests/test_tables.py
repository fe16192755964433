"""`symidl table1` and `table2`, and the reports that they write."""

import csv
import os
import shutil
import sys
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pexpect
import pytest

from conftest import SECONDS, run_process
from symidl import And, Int, Or, Solver
from symidl.cli.main import main
from symidl.experiments import claims, journal, markup, peers, published
from symidl.experiments.published import Instance
from symidl.experiments.result import Result
from symidl.experiments.table1 import Table1
from symidl.experiments.table2 import Table2
from symidl.experiments.tables import Column, Table, cells, job_key
from symidl.experiments.variants import VARIANTS
from symidl.packing import packing_smt2
from symidl.settings import PAPER_STRATEGIES

PAPER = published.table1()
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def read_csv(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def svg_texts(path):
    return {element.text for element in ElementTree.parse(path).iter()}


def compiles(path):
    done = run_process(["pdflatex", "-halt-on-error", path.name], cwd=path.parent)
    return done.returncode == 0 and "Overfull \\hbox" not in done.stdout


def as_published():
    return {job_key(i, s): result for i, row in PAPER.items() for s, result in row.figures.items()}


def table1_of(results):
    table = Table1(list(PAPER), PAPER_STRATEGIES)
    table.collect(results)
    return table


@pytest.fixture(scope="module")
def small_run(cli, tmp_path_factory):
    out = tmp_path_factory.mktemp("table1")
    strategies = ["--strategy", "core", "--strategy", "cdcl"]
    command = ["table1", "--max-n", 10, *strategies, "--jobs", 2, "--out", out]
    done = cli(*command)
    assert done.returncode == 0, done.stderr
    return command, out, done


def test_table1_measures_the_published_counts(small_run, root):
    _, out, done = small_run
    ours, theirs = (
        read_csv(out / "table1.csv"),
        read_csv(root / "paper-tables/published/table1.csv"),
    )
    assert list(ours[0]) == [*theirs[0], "cdcl_th", "cdcl_bool", "cdcl_ms"]
    same = ["n", "width", "height", "result", "core_th", "core_bool"]
    assert [[row[c] for c in same] for row in ours] == [
        [row[c] for c in same] for row in theirs[:5]
    ]
    assert all(row["sym_ms"] == "" and row["cdcl_bool"].isdigit() for row in ours)
    assert sum(line.split()[-1:] == ["exact"] for line in done.stdout.splitlines()) == 5


def test_table1_reports_name_versions_and_hardware(small_run):
    _, out, _ = small_run
    for suffix in ("md", "tex"):
        report = (out / f"table1.{suffix}").read_text()
        assert all(word in report for word in ("SWI-Prolog", "janus", "GiB", "section 6.1"))
    assert {"core", "cdcl", "core (published)"} <= svg_texts(out / "table1.svg")


def test_table1_resumes_but_does_not_mix(small_run, capsys):
    command, out, _ = small_run
    command, before = list(map(str, command)), (out / "table1.csv").read_text()
    assert main(command) == 0
    assert "10 of 10 results are stored" in capsys.readouterr().err
    assert main([*command, "--repeat", "2"]) == 1
    assert "--repeat was 1 and is now 2" in capsys.readouterr().err
    assert (out / "table1.csv").read_text() == before


def test_ctrl_c_at_the_progress_bar_keeps_the_finished_rows(tmp_path):
    command = ["-m", "symidl", "table1", "--strategy", "core", "--out", str(tmp_path)]
    terminal = os.environ | {"NO_COLOR": "1"}
    with pexpect.spawn(
        sys.executable, command, env=terminal, encoding="utf-8", timeout=SECONDS
    ) as run:
        run.expect(r"([2-9]|[1-4]\d)/52")
        run.sendintr()
        screen = run.read()
    assert run.exitstatus == 130
    assert "(10,20,20)" in screen
    assert "Traceback" not in screen
    assert 2 <= len(read_csv(tmp_path / "table1.csv")) < 52


def test_a_time_out_shows_in_its_cell(tmp_path, capsys):
    line = ["table2", "--quick", "--strategy", "core", "--peer", "z3", "--timeout", "1e-9"]
    assert main([*line, "--out", str(tmp_path)]) == 0
    (row,) = read_csv(tmp_path / "table2.csv")
    assert (row["result"], row["core_ms"], row["z3_ms"]) == ("unknown", "timeout", "timeout")
    assert "timeout" in capsys.readouterr().out


def test_table2_skips_a_missing_peer_and_labels_published_figures(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(peers.PEERS, "cvc4", replace(peers.PEERS["cvc4"], program="no-such-cvc4"))
    line = ["table2", "--quick", "--strategy", "cdcl", "--peer", "cvc4", "--peer", "z3"]
    assert main([*line, "--out", str(tmp_path)]) == 0
    assert "apt-get install cvc4" in capsys.readouterr().err
    (row,) = read_csv(tmp_path / "table2.csv")
    assert row["result"] == "unsat"
    assert int(row["z3_conflicts"]) > 0
    assert row["published_cvc3_ms"] == "6354"
    assert not any(column.startswith("cvc") for column in row)
    assert {"z3", "cvc3 (published)"} <= svg_texts(tmp_path / "table2.svg")


def test_table2_times_the_launch_of_every_solver(tmp_path, capsys):
    line = ["table2", "--quick", "--strategy", "cdcl", "--peer", "z3"]
    assert main([*line, "--out", str(tmp_path)]) == 0
    result = journal.read(tmp_path / "table2.jsonl").results["(12,31,21) cdcl"]
    assert result.cpu_ms > result.counters["solve_ms"]
    assert "with its launch" in (tmp_path / "table2.md").read_text()


def test_a_released_table2_keeps_its_own_method():
    table = Table2([Instance(12, 31, 21)], ["sym"])
    table.collect(as_published())
    assert "lacked the paper's symmetry clause" in table.report()[0].notes[0]


def test_the_exported_model_is_the_one_that_the_paper_solves():
    lines = packing_smt2(3, 5, 4).splitlines()
    assert lines[8:12] == [
        "(assert (or (<= (- x3 x2) (- 3)) (<= (- y3 y2) (- 3))))",
        "(assert (or (<= (- x3 x1) (- 3)) (<= (- x1 x3) (- 1)) "
        "(<= (- y3 y1) (- 3)) (<= (- y1 y3) (- 1))))",
        "(assert (or (<= (- x2 x1) (- 2)) (<= (- x1 x2) (- 1)) "
        "(<= (- y2 y1) (- 2)) (<= (- y1 y2) (- 1))))",
        "(assert (>= y1 0))",
    ]
    assert lines[-3:] == ["(assert (<= x3 2))", "(assert (<= y3 1))", "(check-sat)"]


def test_table1_runs_the_printed_core_both_ways(tmp_path, capsys):
    line = ["table1", "--max-n", "10", "--strategy", "core", "--jobs", "2", "--out", str(tmp_path)]
    with pytest.raises(SystemExit, match="2"):
        main([*line, "--sweep-implied"])
    assert "--sweep-implied needs --printed" in capsys.readouterr().err
    for flags in (["--printed"], ["--printed", "--sweep-implied"]):
        assert main([*line, *flags]) == 0
        rows = read_csv(tmp_path / "table1.csv")
        assert [row["core_th"] for row in rows] == ["0", "66", "76", "50", "50"]
    assert main(["report", str(tmp_path)]) == 0
    row = read_csv(tmp_path / "table1.csv")[1]
    assert row["printed-core_bool"] == row["printed-core-sweep_bool"] == "158"
    assert "is an inference" in (tmp_path / "table1.md").read_text()
    assert "CPU seconds --printed --sweep-implied" in svg_texts(tmp_path / "table1.svg")


def printed_table():
    """Times as published, at 2 microseconds a cell, but for a core that skips three in four."""
    results = {}
    for instance, row in PAPER.items():
        for name, (strategy, _) in VARIANTS.items():
            if name.startswith("printed"):
                theirs = row.figures[strategy]
                cpu_ms = theirs.cpu_ms / (4 if name == "printed-core" else 1)
                counters = theirs.counters | {"sweeps": 500 * cpu_ms / (2 * instance.n + 1) ** 2}
                results[job_key(instance, name)] = replace(theirs, cpu_ms=cpu_ms, counters=counters)
    table = Table1(list(PAPER), [name for name in VARIANTS if name.startswith("printed")])
    table.collect(results)
    return table


def test_the_printed_report_has_ratios_and_costs():
    report = markup.markdown("", printed_table().report(), [])
    for label in ("published", "--printed --sweep-implied"):
        assert f"| {label} | 4493.9 | 1283.7 | 1065.0 | 3.50 | 4.22 | 1.21 | 49 of 52 |" in report
    assert "| --printed | 1123.5 | 1283.7 | 1065.0 | 0.88 | 1.05 | 1.21 |" in report
    assert "| printed-core-sweep | core | 2.00 | 51 of 51 |" in report
    assert "| printed-core | core | 8.00 | 51 of 51 |" in report


def test_printed_gives_the_same_search_from_python():
    counts = []
    for printed in (False, True):
        solver = Solver(strategy="learn", printed=printed)
        starts = [Int(f"s{i}") for i in range(4)]
        solver.add([And(start >= 0, start <= 5) for start in starts])
        solver.add([Or(a + 2 <= b, b + 2 <= a) for a, b in combinations(starts, 2)])
        assert solver.check() == "unsat"
        counts.append(solver.statistics())
    fast, plain = counts
    assert (plain["th"], plain["bool"]) == (fast["th"], fast["bool"])
    assert plain["sweeps"] > 0
    assert "sweeps" not in fast


def test_the_published_table_reads_back_as_itself(root):
    written = markup.comma_separated(table1_of(as_published()).records())
    assert written == (root / "paper-tables/published/table1.csv").read_text()


def test_wrong_answers_and_other_counts_are_shown():
    results = as_published()
    results["(10,20,20) core"] = replace(results["(10,20,20) core"], status="sat")
    results["(10,21,19) sym"] = Result("unsat", cpu_ms=999, counters={"th": 33, "bool": 258})
    table = table1_of(results)
    assert table.faults() == ["(10,20,20) under core: sat, but the paper has unsat"]
    report = markup.markdown("", table.report(), [])
    assert "| 41 | 356 | **440** | = | 33 | 258 | 999 |  |" in report
    assert "| core | 51 of 52 | 52 of 52 | 0.00% |" in report
    assert "| sym | 52 of 52 | 51 of 52 | 50.00% |" in report
    assert "**does not hold: true on 48 of 52 rows" in report


def test_claims_are_judged_on_the_rows_at_hand():
    grid = {instance: row.figures for instance, row in PAPER.items()}
    fastest = next(claim for claim in claims.TABLE1 if claim.exceptions)
    assert claims.verdict(fastest, grid, 52) == (
        "holds: true on 49 of 52 rows, false on (12,23,29), (15,36,36), (16,28,54)"
    )
    first = Instance(10, 15, 27)
    assert claims.verdict(fastest, {first: grid[first]}, 52).startswith("holds so far")
    assert (
        claims.verdict(fastest, {first: grid[first] | {"sym": Result("timeout")}}, 52)
        == "not tested"
    )


@needs_latex
def test_the_widest_reports_compile(tmp_path):
    counters = dict.fromkeys(["theory_conflicts", "conflicts", "decisions"], 123456)
    results = as_published()
    for instance, row in PAPER.items():
        result = Result(row.result, cpu_ms=123456, counters=counters)
        results |= {job_key(instance, solver): result for solver in ["cdcl", *peers.PEERS]}
    table1 = Table1(list(PAPER), [*PAPER_STRATEGIES, "cdcl"])
    table2 = Table2(list(published.table2()), ["sym", "cdcl", *peers.PEERS])
    awkward = Table("50% of $x_1", [Column("a&b")], [cells("[\\input{x}] ^~#<é漢>"), cells("*[1]")])
    assert table1.collect(results)
    assert table2.collect(results)
    tables = [*table1.report(), *table2.report(), *printed_table().report(), awkward]
    (tmp_path / "all.tex").write_text(markup.latex("Both", tables, ["Xeon(R) @ 2GHz_x"]))
    assert compiles(tmp_path / "all.tex")
