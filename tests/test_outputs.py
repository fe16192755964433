"""Every output file is replaced whole or not at all, and `--out` replaces only symidl's own."""

import os
import resource
import shutil
import stat
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from conftest import ROOT, SECONDS
from symidl import outputs
from symidl.cli.main import main
from symidl.errors import InputError
from symidl.experiments import journal, reports

JOURNALS = ROOT / "tests/stored/journals"
SHOP = ROOT / "examples/data/workshop.txt"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def with_files_up_to(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (["pack", 3, 5, 3, "--svg", "old"], "old"),
        (["pack", 3, 5, 3, "--smt2", "old"], "old"),
        (["schedule", SHOP, "--csv", "old"], "old"),
        (["schedule", SHOP, "--svg", "old"], "old"),
        (["report", JOURNALS, "--out", "."], "table1.md"),
        (["flatzinc", "--register"], "symidl.msc"),
    ],
)
def test_a_write_that_is_cut_short_changes_nothing(cli, tmp_path, line, name):
    options = {"cwd": tmp_path, "env": os.environ | {"HOME": str(tmp_path)}}
    assert cli(*line, **options).returncode == 0
    before = contents(tmp_path)
    run = cli(*line, **options, preexec_fn=with_files_up_to(100))
    assert run.returncode == 1
    assert f"{name}: cannot be written: File too large" in run.stderr
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("size", "left"), [(5, None), (100, '{"format": 1}\n')])
def test_a_journal_takes_whole_lines_or_none(cli, tmp_path, size, left):
    run = cli("table1", "--out", tmp_path, preexec_fn=with_files_up_to(size))
    assert run.returncode == 1
    assert "table1.jsonl: cannot be written: File too large" in run.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ([left] if left else [])


def test_a_link_and_the_old_permissions_are_kept(tmp_path):
    link, target, plain = (tmp_path / name for name in ("link", "target", "plain"))
    link.symlink_to("target")
    outputs.check(link)
    assert list(tmp_path.iterdir()) == [link]
    outputs.write(link, "first")
    plain.touch()
    assert target.stat().st_mode == plain.stat().st_mode
    target.chmod(0o640)
    outputs.write(link, "second")
    assert link.is_symlink() and target.read_text() == "second"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640


def test_a_file_that_may_not_be_written_is_not_replaced(tmp_path, monkeypatch):
    (path := tmp_path / "kept").write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # Root may write any file.
    with pytest.raises(PermissionError, match="kept"):
        outputs.write(path, "new")
    assert path.read_text() == "old"


@pytest.mark.parametrize("name", [".", "missing/", "missing/file"])
def test_what_is_not_a_files_name_is_refused(tmp_path, name):
    with pytest.raises(OSError, match="cannot be written"):
        outputs.check(f"{tmp_path}/{name}")


def test_a_named_pipe_is_opened_once_and_stays_a_pipe(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    outputs.check(pipe)  # With no reader, opening it would block.
    with ThreadPoolExecutor() as threads:
        text = threads.submit(pipe.read_text)
        outputs.write(pipe, "sent")
    assert text.result() == "sent" and pipe.is_fifo()


def test_standard_output_keeps_what_it_holds(tmp_path):
    (log := tmp_path / "log").write_text("earlier\n")
    (link := tmp_path / "out").symlink_to("/dev/fd/1")
    line = [sys.executable, "-m", "symidl", "pack", "2", "3", "2", "--json", "--svg", link]
    with log.open("a") as file:
        subprocess.run(line, stdout=file, timeout=SECONDS, check=True)
    earlier, answer, *picture = log.read_text().splitlines()
    assert (earlier, answer[:16], picture[-1]) == ("earlier", '{"status": "sat"', "</svg>")


def test_a_closed_pipe_does_not_cost_the_picture(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    line = [sys.executable, "-m", "symidl", "pack", "2", "3", "2", "--svg", tmp_path / "a.svg"]
    run = subprocess.run(line, stdout=writer, timeout=SECONDS, check=False)
    os.close(writer)
    assert run.returncode == 141 and "</svg>" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize("suffix", ["csv", "md", "tex", "svg", "jsonl"])
@pytest.mark.parametrize("flags", [[], ["--fresh"]])
def test_out_refuses_a_file_of_the_users(tmp_path, capsys, suffix, flags):
    shutil.copy(JOURNALS / "table1.jsonl", tmp_path)
    (path := tmp_path / f"table1.{suffix}").write_text('{"my": "own"}')
    before = contents(tmp_path)
    assert main(["table1", "--max-n", "10", "--out", str(tmp_path), *flags]) == 1
    assert f"{path} is not a" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_report_refuses_before_it_writes_anything(tmp_path, capsys):
    (tmp_path / "bench.md").write_text("# Benchmark\n\nMy notes.\n")
    assert main(["report", str(JOURNALS), "--out", str(tmp_path)]) == 1
    assert "bench.md is not a report" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["bench.md"]


def test_each_report_is_known_again_without_its_journal(tmp_path):
    for _ in range(2):
        assert main(["report", str(JOURNALS), "--out", str(tmp_path)]) == 0
    assert len(list(tmp_path.iterdir())) == 12


@pytest.mark.parametrize("stem", ["results/table1", "results/table2", "printed/table1"])
def test_released_results_are_ours_and_the_published_figures_are_not(tmp_path, stem):
    path = shutil.copytree(ROOT / "paper-tables", tmp_path / "copy") / stem
    reports.check(path.parent, path.name)
    assert journal.exists(path.with_suffix(".jsonl"))
    with pytest.raises(InputError, match=f"{path.name}.csv is not a report"):
        reports.check(tmp_path / "copy/published", path.name)
