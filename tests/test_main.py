"""The dispatcher of the `symidl` command: help, usage errors and exit statuses."""

import json
import os
import sys

import pytest

from conftest import run_process
from symidl.cli.main import COMMANDS, main


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([command, "--help"])
    assert stop.value.code == 0
    assert f"usage: symidl {command}" in capsys.readouterr().out


@pytest.mark.parametrize(
    "line",
    [
        "",
        "nonsense",
        "bench",
        "bench x --peer nobody",
        "table1 --strategy guess",
        "table1 --jobs 0",
        "table1 --repeat -1",
        "table1 --max-n 1.5",
        "table2 --timeout 0",
        "table2 --timeout nan",
    ],
)
def test_bad_usage_is_status_2(line, capsys):
    with pytest.raises(SystemExit) as stop:
        main(line.split())
    assert stop.value.code == 2
    assert "usage: symidl" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("bench missing.smt2", "missing.smt2: No such file"),
        ("pack 3 5 5 --smt2 -", "needs the name of a file"),
        ("bench .", "no .smt2 or .cnf file"),
        ("table1 --max-n 9", "starts at n = 10"),
        ("table1 --out file", "needs a folder"),
        ("table1 --out file/below", "Not a directory"),
        ("table1 --out .", "table1.csv: cannot be written"),
    ],
)
def test_bad_input_is_status_1_before_any_solving(line, message, capsys, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    (tmp_path / "table1.csv").mkdir()
    monkeypatch.chdir(tmp_path)
    assert main(line.split()) == 1
    (complaint,) = capsys.readouterr().err.splitlines()
    assert message in complaint


def test_a_closed_standard_output_is_a_message(capsys, monkeypatch):
    monkeypatch.setattr("sys.stdout", None)
    assert main(["pack", "1", "1", "1"]) == 1
    assert capsys.readouterr().err == "symidl: standard output is closed\n"


def test_a_closed_standard_error_changes_no_answer(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr", None)
    assert main(["pack", "4", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["status"] == "sat"


def test_an_option_may_stand_between_operands(capsys):
    assert main(["pack", "2", "--json", "3", "2"]) == 0
    assert json.loads(capsys.readouterr().out)["width"] == 3


CTRL_C = """
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
wanted = [sys.argv.pop(1)]
def press(event, details):
    if event == "import" and details[0] in wanted:
        wanted.clear()
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(press)
"""
AS_MODULE = "runpy.run_module('symidl', run_name='__main__')"
AS_SCRIPT = "from symidl.cli.main import main; sys.exit(main())"


@pytest.mark.parametrize(
    ("launch", "module"),
    [(AS_MODULE, "symidl.errors"), (AS_SCRIPT, "argparse"), (AS_SCRIPT, "janus_swi.janus")],
    ids=["before main", "in the first imports", "while Prolog starts"],
)
def test_ctrl_c_during_the_launch(launch, module):
    done = run_process([sys.executable, "-c", CTRL_C + launch, module, "pack", 2])
    assert done.returncode == 130
    assert done.stderr in ("", "symidl: interrupted\n")


def test_a_launch_imports_no_slow_module(cli):
    run = cli("pack", 2, 3, 2, "--json", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "symidl.packing" in imported
    assert not imported & {"typing", "shutil", "pathlib", "dataclasses", "rich"}


def test_the_version_is_the_packs(root, capsys):
    assert main(["--version"]) == 0
    _, version = capsys.readouterr().out.split()
    assert f"version('{version}')" in (root / "pack.pl").read_text()
