"""`symidl report`. The journals and CSV files in stored/journals were written by commit eb1e1f0."""

import csv
import json
import os
import shutil

import pytest

from conftest import ROOT
from symidl.cli.main import main
from symidl.experiments import journal, machine, terminal
from symidl.experiments.tables import Column, Table, cells

STORED = ROOT / "tests/stored/journals"
NAMES = ["table1", "table2", "bench"]


@pytest.fixture
def folder(tmp_path):
    for name in NAMES:
        shutil.copy(STORED / f"{name}.jsonl", tmp_path)
    return tmp_path


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", NAMES)
def test_a_released_journal_opens_whole(folder, name):
    path = folder / f"{name}.jsonl"
    _, conditions, *jobs = map(json.loads, path.read_text().splitlines())
    resumed = journal.Journal(path, conditions["conditions"])
    resumed.close()
    stored = {line["job"]: line["result"] for line in jobs}
    assert {key: vars(result) for key, result in resumed.results.items()} == stored != {}


def test_the_reports_are_those_of_the_run_and_nothing_runs(folder, monkeypatch):
    monkeypatch.delattr(machine, "software")
    monkeypatch.delattr("symidl.experiments.job.Job.fastest")
    path = folder / "table1.jsonl"
    path.write_text(path.read_text().replace('"hardware": "', '"hardware": "An abacus, ') + '{"jo')
    before = path.read_bytes()
    assert main(["report", str(folder)]) == 0
    for name in NAMES:
        assert rows(folder / f"{name}.csv") == rows(STORED / f"{name}.csv")
    assert "Hardware: An abacus, " in (folder / "table1.md").read_text()
    assert path.read_bytes() == before


def test_a_row_that_lacks_a_solver_is_kept(folder):
    path = folder / "table1.jsonl"
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-1]))
    assert main(["report", str(folder), "--out", str(folder / "new")]) == 0
    last = rows(folder / "new/table1.csv")[-1]
    assert (last["core_th"], last["sym_ms"]) == ("50", "not run")
    assert "1 of 10 cells" in (folder / "new/table1.md").read_text()


def test_an_edited_file_and_its_status_are_reported_when_it_is_gone(tmp_path, capsys):
    for status, exit_status in [("unsat", 1), ("sat", 0)]:
        (path := tmp_path / "a.smt2").write_text(f"(set-info :status {status})(check-sat)")
        assert main(["bench", str(path), "--out", str(tmp_path)]) == exit_status
    path.unlink()
    capsys.readouterr()
    assert main(["report", str(tmp_path)]) == 1
    assert "the file says unsat" in capsys.readouterr().err
    assert len({row["file"] for row in rows(tmp_path / "bench.csv")}) == 2


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (None, "expected a folder that holds one of table1.jsonl"),
        ("", "no run has finished"),
        ('{"job": "a b", "result": {"status": "sat", "cpu_ms": "1"}}\n', ":2: not a stored result"),
        ('{"job": "a b", "result": {"status": "sat"}}\n', "'a b' is not a run of table1"),
    ],
)
def test_what_cannot_be_reported(tmp_path, capsys, line, words):
    if line is not None:
        (tmp_path / "table1.jsonl").write_text('{"format": 1}\n' + line)
    assert main(["report", str(tmp_path)]) == 1
    assert words in capsys.readouterr().err


def test_the_users_settings_change_no_report(cli, folder, tmp_path_factory):
    assert main(["report", str(folder)]) == 0
    home = tmp_path_factory.mktemp("home")
    (home / "matplotlibrc").write_text("text.usetex: True\nfont.size: 30\nbackend: qtagg\n")
    run = cli("report", folder, "--out", ".", cwd=home, env=os.environ | {"MPLBACKEND": "absent"})
    assert run.returncode == 0
    for name in NAMES:
        assert (home / f"{name}.svg").read_text() == (folder / f"{name}.svg").read_text()


def test_a_matplotlib_that_cannot_start_costs_only_the_plot(cli, folder):
    (folder / "matplotlibrc").write_bytes(b"# caf\xe9\n")
    run = cli("report", ".", cwd=folder)
    assert run.returncode == 1 and "there is no plot" in run.stderr
    assert "(10,20,20)" in run.stdout and (folder / "table1.csv").exists()


def test_a_dumb_terminal_gets_whole_figures_and_lines_of_progress(capsys, monkeypatch):
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setenv("FORCE_COLOR", "1")  # Rich then takes any stream for a terminal.
    figures = [str(10**9 + k) for k in range(12)]
    terminal.show([Table("wide", [Column("ms")] * 12, [cells(*figures)])], [])
    with terminal.progress("trial", 0, 1) as advance:
        advance("done")
    out, err = capsys.readouterr()
    assert figures in [line.split() for line in out.splitlines()]
    assert err == "[1/1] done\n"
