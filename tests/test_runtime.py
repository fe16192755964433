"""Launching Prolog: the compiled cache, and a broken or mismatched installation."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from conftest import ROOT, SECONDS, run_process
from symidl.runtime import cache, installation, swipl

PACKAGE = ROOT / "pybridge" / "symidl"
ASK = """
from symidl.runtime import loader, swipl
loader.load("solver")
form = "compiled" if loader.process.compiled["solver"] else "source"
print(swipl.query("tiny:answer(X)")["X"], form)
"""
SOLVE = """
from symidl import Int, Solver
solver = Solver()
print(solver.check(Int("x") > 3))
"""


class Install:
    """A copy of the package, laid out as in a wheel, with a tiny program for its Prolog."""

    def __init__(self, folder):
        self.cache = folder / "cache"
        self.package = folder / "it's é [old] $HOME" / "symidl"
        shutil.copytree(PACKAGE / "runtime", self.package / "runtime")
        for name in ("__init__.py", "errors.py"):
            shutil.copy(PACKAGE / name, self.package)
        self.prolog = self.package / "prolog" / "symidl"
        self.prolog.mkdir(parents=True)
        (self.prolog / "bridge.pl").write_text(":- module(bridge, []).\n:- use_module(tiny).\n")
        self.edit(1)
        self.environment = os.environ | {
            "PYTHONPATH": str(self.package.parent),
            "PYTHONDONTWRITEBYTECODE": "1",
            "SYMIDL_CACHE_DIR": str(self.cache),
        }

    def edit(self, answer):
        (self.prolog / "tiny.pl").write_text(f":- module(tiny, []).\nanswer({answer}).\n")

    def run(self, program=ASK, **variables):
        command = [sys.executable, "-c", program]
        return run_process(command, env=self.environment | variables, cwd=self.cache.parent)

    def ask(self, program=ASK, **variables):
        result = self.run(program, **variables)
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout.strip()


@pytest.fixture
def install(tmp_path):
    return Install(tmp_path)


def files(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*")}


def test_the_cache_is_reused_refreshed_and_repaired(install):
    installed = files(install.package).keys()
    assert install.ask() == "1 compiled"
    cached = files(install.cache)
    assert install.ask() == "1 compiled"
    assert files(install.cache) == cached
    install.edit(2)
    assert install.ask() == "2 compiled"
    assert len(files(install.cache)) == len(cached)
    for path in files(install.cache):
        path.write_bytes(path.read_bytes()[:90] + b"\xff" * 50)
    assert install.ask() == "2 compiled"
    assert files(install.package).keys() == installed


def test_a_part_compiled_beside_an_edit_is_not_kept_for_the_new_code(install):
    tiny = install.prolog / "tiny.pl"
    tiny.write_text(":- module(tiny, []).\nuser:goal_expansion(size(X), X = 1).\n")
    (install.prolog / "paper").mkdir()
    (install.prolog / "paper/paper.pl").write_text(":- module(paper, []).\nask(X) :- size(X).\n")
    program = """
from pathlib import Path
from symidl.runtime import loader, swipl
loader.load("solver")
tiny = Path(loader._SOURCES, "tiny.pl")
if "X = 1" in tiny.read_text():
    tiny.write_text(tiny.read_text().replace("X = 1", "X = 2"))
loader.load("paper")
print(swipl.query("paper:ask(X)")["X"], bool(loader.process.compiled["paper"]))
"""
    assert [install.ask(program), install.ask(program)] == ["1 True", "2 True"]


@pytest.mark.parametrize("directive", ["include", "ensure_loaded"])
def test_an_edit_to_the_users_own_file_is_seen(install, tmp_path, directive):
    mine = tmp_path / "mine.pl"
    (install.prolog / "tiny.pl").write_text(f":- module(tiny, []).\n:- {directive}('{mine}').\n")
    for answer in (1, 2):
        mine.write_text(f"answer({answer}).\n")
        assert install.ask() == f"{answer} compiled"


def test_what_was_compiled_during_an_edit_is_not_kept(install, tmp_path):
    mine = tmp_path / "mine.pl"
    mine.write_text("answer(1).\n")
    os.utime(mine, (1, 1))
    edit = f"open('{mine}', write, Out), writeln(Out, 'answer(2).'), close(Out)"
    (install.prolog / "tiny.pl").write_text(
        f":- module(tiny, []).\n:- include('{mine}').\n:- if(({edit})).\n:- endif.\n"
    )
    assert install.ask() == "2 source"


def test_a_write_that_is_cut_short_leaves_nothing(install):
    limited = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (512, 512))"
    assert install.ask(limited + ASK) == "1 source"
    assert [path.name.partition("-")[0] for path in files(install.cache)] == ["home"]


def test_only_our_own_files_are_swept(install):
    install.cache.mkdir(mode=0o700)
    hexadecimal = "0123456789abcdef"
    names = [
        f"mine-{hexadecimal}.qlf",
        f".draft-{hexadecimal}.qlf",
        f"old{3 * f'-{hexadecimal}'}.qlf",
    ]
    for name in names:
        (install.cache / name).touch()
        os.utime(install.cache / name, (1, 1))
    install.ask()
    assert [(install.cache / name).exists() for name in names] == [True, False, False]


@pytest.mark.parametrize("setting", ["", "relative"])
def test_only_absolute_folders_count(setting, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("SYMIDL_CACHE_DIR", "")
    for name in ("XDG_CACHE_HOME", "TMPDIR"):
        monkeypatch.setenv(name, setting)
    tried = []
    monkeypatch.setattr(cache, "_is_private", tried.append)
    assert cache.folder.__wrapped__() is None
    assert tried == [str(tmp_path / ".cache/symidl"), f"/tmp/symidl-{os.geteuid()}"]


def test_concurrent_first_launches(install):
    command = [sys.executable, "-c", ASK]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    launches = [subprocess.Popen(command, env=install.environment, **pipes) for _ in range(3)]
    assert [each.communicate(timeout=SECONDS) for each in launches] == [("1 compiled\n", "")] * 3
    assert not list(install.cache.glob("*draft*"))


@pytest.mark.parametrize("mode", [0o770, 0o707])
def test_without_a_cache_that_is_writable_and_private(install, tmp_path, mode):
    nowhere = str(install.prolog / "tiny.pl" / "below-a-file")
    shared = tmp_path / f"symidl-{os.geteuid()}"
    shared.mkdir()
    shared.chmod(mode)
    homeless = {"SYMIDL_CACHE_DIR": "", "XDG_CACHE_HOME": "", "HOME": nowhere}
    assert install.ask(**homeless, TMPDIR=str(tmp_path)) == "1 source"
    assert not files(shared)


def test_an_error_in_a_source_is_shown_and_not_cached(install):
    install.edit("3).\nbroken(,")
    result = install.run()
    assert result.stdout == "3 source\n"
    assert "tiny.pl:3" in result.stderr


def test_another_prolog_on_the_path_and_a_bare_locale_do_no_harm(install, tmp_path):
    other = tmp_path / "other"
    (other / "bin").mkdir(parents=True)
    (other / "boot.prc").write_text("from another version")
    (other / "bin" / "swipl.home").write_text(f"{other}\n")
    (other / "bin" / "swipl").write_text(f"#!/bin/sh\necho {other}\n")
    (other / "bin" / "swipl").chmod(0o755)
    variables = {"PATH": str(other / "bin"), "SWI_HOME_DIR": str(other), "LC_ALL": "C"}
    assert install.ask(**variables) == "1 compiled"


def test_a_mismatched_home_gives_the_cure(tmp_path, monkeypatch):
    (tmp_path / "boot.prc").write_text("from another version")
    monkeypatch.setattr(installation, "_candidate_homes", lambda library: [str(tmp_path)])
    with pytest.raises(installation.SetupError) as caught:
        installation._working_home("libswipl.so")
    assert f"It tried:\n  {tmp_path}: " in str(caught.value)
    assert str(ROOT / "pybridge" / "install-swipl.sh") in str(caught.value)


def test_a_missing_prolog_gives_the_cure(tmp_path):
    extension = Path(swipl.extension_path())
    janus = shutil.copytree(extension.parent, tmp_path / "janus_swi")
    (janus / extension.name).write_bytes(extension.read_bytes().replace(b"libswipl", b"libgone_"))
    command = [sys.executable, "-m", "symidl", "solve", "-"]
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    result = run_process(command, env=environment, input="(check-sat)")
    assert result.returncode == 1
    assert "cannot load SWI-Prolog" in result.stderr and "install-swipl.sh" in result.stderr
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    "program",
    [
        f"import janus_swi\n{SOLVE}",
        f"{SOLVE}\nimport janus_swi\nassert janus_swi.query_once('X is 1+1')['X'] == 2",
        f"import threading\nt = threading.Thread(target=exec, args=[{SOLVE!r}, {{}}])\n"
        "t.start(); t.join()\nimport symidl\nassert symidl.Solver().check() == 'sat'",
    ],
    ids=["janus first", "janus later", "started in a thread"],
)
def test_sharing_the_process(program):
    result = run_process([sys.executable, "-c", program])
    assert (result.returncode, result.stdout, result.stderr) == (0, "sat\n", "")


HOST = """
import locale, os, signal
from symidl import Solver
heard = []
for number in (signal.SIGINT, signal.SIGUSR2):
    signal.signal(number, lambda number, _: heard.append(number))
before = locale.setlocale(locale.LC_ALL), os.popen("env").read()
Solver().check()
assert before == (locale.setlocale(locale.LC_ALL), os.popen("env").read())
for number in (signal.SIGINT, signal.SIGUSR2):
    signal.raise_signal(number)
print(len(heard))
"""


@pytest.mark.parametrize("setting", ["C.UTF-8", "C"])
def test_the_programs_locale_environment_and_handlers_stay(setting):
    if setting == "C" and not f"{ROOT}{cache.folder()}{sys.prefix}{os.environ}".isascii():
        pytest.skip("Prolog needs another locale to open its files")
    result = run_process([sys.executable, "-c", HOST], env=os.environ | {"LC_ALL": setting})
    assert (result.stdout, result.stderr) == ("2\n", "")


@pytest.mark.parametrize("is_later", [False, True])
def test_a_current_folder_that_a_bare_locale_cannot_spell(tmp_path, is_later):
    (tmp_path / "é").mkdir()
    steps = ["Solver()", r"os.chdir('\xe9')"][:: 1 if is_later else -1]
    program = f"import os; from symidl import *; {'; '.join(steps)}; print(pack(3, 5, 3).status)"
    environment = os.environ | {"LC_ALL": "C"}
    result = run_process([sys.executable, "-c", program], env=environment, cwd=tmp_path)
    assert (result.stdout, result.stderr[:300]) == ("sat\n", "")


def test_a_console_that_drops_the_modules_between_runs():
    program = """
import signal, sys
runs = []
for high in (8, 9):
    for name in [name for name in sys.modules if name.partition(".")[0] == "symidl"]:
        del sys.modules[name]
    import symidl
    x, solver = symidl.Int("x", 3, high), symidl.Solver()
    solver.maximize(x)
    print(solver.model()[x])
    runs.append((symidl.pack, solver, x < 5))
    symidl.pack(3)
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
for pack, solver, assumption in runs:
    print(solver.check(assumption))
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
    try:
        pack(60)
    except KeyboardInterrupt:
        print("interrupted")
"""
    result = run_process([sys.executable, "-c", program])
    assert result.stderr == ""
    assert result.stdout.split() == ["8", "9", *2 * ["sat", "interrupted"]]


HEARTBEAT = """
import signal, janus_swi
from symidl import Solver, pack
{}
janus_swi.consult("mine", "item(X) :- between(1, 200000, Y), id(Y, X), id(X, _).\\nid(X, X).")
print(janus_swi.query_once("findall(_X, item(_X), _L), length(_L, N)")["N"])
print(pack(8, 14, 15, strategy="sym").status, pack(10, 15, 26).status)
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
for search in (lambda: pack(60), lambda: janus_swi.query_once("repeat, item(0)")):
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
    try:
        search()
    except (KeyboardInterrupt, janus_swi.PrologError) as error:
        print(type(error).__name__)
"""


@pytest.mark.parametrize(
    "start",
    [
        "janus_swi.heartbeat(); Solver()",
        "Solver(); janus_swi.heartbeat()",
        "janus_swi.heartbeat(16); Solver(); janus_swi.heartbeat()",  # it beats while we load
        "janus_swi.heartbeat(); Solver(); janus_swi.heartbeat(500)",
    ],
)
def test_sharing_the_heartbeat(start):
    result = run_process([sys.executable, "-c", HEARTBEAT.format(start)])
    assert result.stderr == ""
    assert result.stdout.split()[:4] == ["200000", "sat", "unsat", "KeyboardInterrupt"]
    assert len(result.stdout.split()) == 5  # the user's own query was interrupted too


def test_no_system_library_is_compiled_at_launch():
    program = r"""
import json
from symidl import runtime
runtime.start()
goal = '''current_prolog_flag(home, _Home), findall(_Name-_Loads,
    (source_file_property(_File, load_count(_Loads)), atom_concat(_Home, _, _File),
     \\+ sub_atom(_File, _, _, _, '/boot/'), file_base_name(_File, _Name)), Found)'''
print(json.dumps(dict(runtime.swipl.query(goal)["Found"])))
"""
    loads = json.loads(run_process([sys.executable, "-c", program]).stdout)
    # One that came from source, alone or as well, has another count than those that were compiled.
    assert loads == dict.fromkeys(loads, loads["lists.pl"])
    assert "when.pl" in loads
