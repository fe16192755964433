"""The experiment runner: measuring processes, saving, resuming and surviving."""

import json
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from symidl.errors import InputError
from symidl.experiments.job import Job
from symidl.experiments.journal import Journal
from symidl.experiments.process import Limits, measure
from symidl.experiments.result import Result
from symidl.experiments.runner import Runner, Settings

PATIENT = Limits(60)
SAT = Result("sat", ["sat"], cpu_ms=5)
DIE = "import os; os.kill(os.getpid(), 9)"


def python(program, limits=PATIENT):
    return measure([sys.executable, "-S", "-c", program], limits).answered({})


def wait_until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("the condition never came true")


@pytest.mark.parametrize(
    ("program", "status", "answers"),
    [
        ("print('sat\\n((x 1))\\nunsat')", "unsat", ["sat", "unsat"]),
        ("print('s UNSATISFIABLE')", "unsat", ["unsat"]),
        ("print('unknown\\nsat')", "unknown", ["unknown", "sat"]),
        ("print('unsat\\n(error \"no model\")')", "unsat", ["unsat"]),
        ("print('(error \"assertion dropped\")\\nsat')", "error", []),
        ("raise SystemExit('broken')", "error", []),
        ("print('sat', flush=True); " + DIE, "died", []),
        ("import os; os.kill(os.getppid(), 9); import time; time.sleep(600)", "died", []),
    ],
)
def test_how_a_process_ends(program, status, answers):
    result = python(program)
    assert (result.status, result.answers) == (status, answers)


def test_limits_stop_a_process():
    assert python("import time; time.sleep(600)", Limits(0.1)).status == "timeout"
    assert python("bytearray(2**30)", Limits(60, megabytes=200)).status == "memory"


def test_peak_memory_is_the_childs_own():
    ballast = b"x" * 150 * 2**20
    assert python("print('sat')").peak_mb < 50 < len(ballast) / 2**20
    assert 80 < python("x = b'x' * 80 * 2**20; print('sat')").peak_mb < 130


def test_a_killed_runner_leaves_no_solver_behind(tmp_path):
    note = tmp_path / "pid"
    solver = ["/bin/sh", "-c", 'echo $$ > "$0"; exec sleep 600', str(note)]
    program = f"from symidl.experiments.process import *; measure({solver!r}, Limits(600))"
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", program], env=environment) as runner:
        wait_until(lambda: note.exists() and note.read_text().strip())
        runner.send_signal(signal.SIGKILL)
    wait_until(lambda: not Path("/proc", note.read_text().strip()).exists())


def scripted(*results):
    queue = list(results)
    return Job("job", lambda _: queue.pop(0)), queue


def test_the_fastest_run_is_kept():
    job, left = scripted(*(Result("sat", ["sat"], cpu_ms=ms) for ms in (9, 4, 7)))
    assert (job.fastest(3, PATIENT).cpu_ms, left) == (4, [])


def test_a_time_out_is_not_repeated():
    job, left = scripted(Result("timeout"), SAT)
    assert (job.fastest(2, PATIENT).status, left) == ("timeout", [SAT])


def test_a_death_gets_one_more_try():
    assert scripted(Result("died"), SAT)[0].fastest(1, PATIENT) == SAT
    assert scripted(Result("died"), Result("died"), SAT)[0].fastest(1, PATIENT).status == "died"


def test_repeats_must_agree():
    assert scripted(SAT, Result("unsat", ["unsat"]))[0].fastest(2, PATIENT).status == "error"


def test_a_run_survives_failures_and_resumes_with_them(tmp_path):
    programs = {"dies": DIE, "grows": "bytearray(2**30)", "works": "print('sat')"}
    jobs = [Job(key, partial(python, program)) for key, program in programs.items()]
    settings = Settings(Limits(60, 200), jobs=2, out=tmp_path)
    with Runner("trial", settings) as runner:
        runner.run(runner.resume(jobs), lambda job: None)
    statuses = {key: result.status for key, result in runner.results.items()}
    assert statuses == {"dies": "died", "grows": "memory", "works": "sat"}
    with Runner("trial", settings) as again:
        assert [job.key for job in again.resume(jobs)] == ["dies"]
    assert again.results["works"] == runner.results["works"]


@pytest.fixture
def stored(tmp_path):
    journal = Journal(tmp_path / "trial.jsonl", {"--repeat": 1, "z3": "4"})
    journal.record("a", SAT)
    journal.close()
    return journal.path


def reopened(path, conditions, **options):
    journal = Journal(path, conditions, **options)
    journal.close()
    return journal.results


def test_other_conditions_are_refused_and_nothing_is_lost(stored):
    before = stored.read_bytes()
    with pytest.raises(InputError, match=r"z3 was 4 and is now 5.*--fresh"):
        Journal(stored, {"--repeat": 1, "z3": "5"})
    assert stored.read_bytes() == before
    assert reopened(stored, {"z3": "5"}, fresh=True) == {}


def test_a_new_condition_is_remembered(stored):
    assert reopened(stored, {"--repeat": 1, "yices": "2"}) == {"a": SAT}
    with pytest.raises(InputError, match="yices was 2"):
        Journal(stored, {"yices": "3"})


def test_a_torn_last_line_is_dropped(stored):
    whole = stored.read_bytes()
    stored.write_bytes(whole + b'{"job": "b", "res')
    assert reopened(stored, {}) == {"a": SAT}
    assert stored.read_bytes() == whole


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (json.dumps({"format": 2}) + "\n", "has format 2"),
        ('{"format": 1}\n[1]\n', r"trial.jsonl:2: not a stored result"),
        ("my notes\n", "trial.jsonl is not a journal"),
    ],
)
def test_a_foreign_journal_is_refused(stored, text, message):
    stored.write_text(text)
    with pytest.raises(InputError, match=message):
        Journal(stored, {})
    assert stored.read_text() == text


def test_two_runs_cannot_share_a_journal(stored):
    first = Journal(stored, {})
    with pytest.raises(InputError, match="another run"):
        Journal(stored, {}, fresh=True)
    first.close()
    assert reopened(stored, {}) == {"a": SAT}
