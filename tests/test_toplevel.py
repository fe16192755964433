"""The Prolog toplevel through a terminal, the pack, and the Prolog examples."""

import os
import re
import shutil
import signal
import subprocess
import sys
import tomllib

import pexpect
import pytest

from conftest import ROOT, SECONDS, run_process

ESCAPE = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]")
PROMPT = rf"\n(?:{ESCAPE.pattern}|\r)*\?- "
UP = "\x1b[A"
COMMANDS = {
    "swipl": ["swipl", "-f", "none", "prolog/symidl.pl"],
    "repl": [sys.executable, "-m", "symidl", "repl"],
}


class Terminal:
    """A toplevel on a pseudo-terminal."""

    def __init__(self, command, folder):
        environment = os.environ | {"TERM": "xterm", "XDG_CONFIG_HOME": str(folder)}
        self.process = pexpect.spawn(
            command[0], command[1:], cwd=ROOT, env=environment, encoding="utf-8", timeout=SECONDS
        )
        self.process.setwinsize(50, 200)
        self.greeting = self.read()

    def read(self):
        """What is printed up to the next prompt."""
        self.process.expect(PROMPT)
        return ESCAPE.sub("", self.process.before).replace("\r", "")

    def ask(self, keys):
        """The answer to a line, without its echo."""
        self.process.send(keys + "\r")
        return self.read().partition("\n")[2].strip()


@pytest.fixture(scope="module", params=COMMANDS)
def terminal(request, tmp_path_factory):
    session = Terminal(COMMANDS[request.param], tmp_path_factory.mktemp("config"))
    yield session
    session.process.sendeof()
    session.process.expect(pexpect.EOF)
    session.process.close()
    assert session.process.exitstatus == 0


def test_every_query_of_the_greeting_succeeds(terminal):
    queries = re.findall(r"^% [A-Z].*\n(.*\)\.|.* = true\.)$", terminal.greeting, re.MULTILINE)
    assert len(queries) == 5
    for query in queries:
        answer = terminal.ask(query)
        assert not re.search(r"ERROR|Warning|^false\.", answer, re.MULTILINE), answer
        assert answer.endswith(".")
        assert "..." not in answer


def test_line_editing(terminal):
    assert terminal.ask("solve((X > 3, X < 5)).") == "X = 4."
    assert terminal.ask(UP) == "X = 4."
    assert terminal.ask("olve((Y > 4, Y < 6)).\x01s") == "Y = 5."


def test_residual_goals_and_matrices_use_the_names_of_the_query(terminal):
    answer = terminal.ask("post((Lo >= 0, iff(B, Lo + 3 =< Hi))), B = true, show_matrix([Lo, Hi]).")
    assert [line.split() for line in answer.splitlines()] == [
        ["z", "Lo", "Hi"],
        ["z", "0", "0", "-3"],
        ["Lo", "inf", "0", "-3"],
        ["Hi", "inf", "inf", "0"],
        ["B", "=", "true,"],
        ["post(Lo>=0),"],
        ["post(Hi>=3),"],
        ["post(Lo+3=<Hi)."],
    ]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("solve(Start / End < 3).", "Start/End"),
        ("show_matrix(X).", "Call post/1"),
        ("solve(X > 3, X < 5).", "not X<5.\nERROR: A conjunction needs parentheses"),
        ("solve(End > 0, [maximize(End)]).", "max(End)"),
        ("new_solver(S), model_value(S, X, V).", "no check has answered sat"),
        ("post(cumulative([X], [1], [1], 1)).", "use solve/2"),
        ("pack_squares(0, 1, 1, S).", "positive_integer"),
        ("solve(X < Y, [strategy(fast)]).", "strategy(fast)"),
        ("solve(X < Y, [search(foo)]).", "choose descent or bisection"),
        ("new_solver(S), add_formula(S, N > 3), N = foo, check_sat(S, R).", "N=foo"),
    ],
)
def test_a_mistake_gets_a_short_message_and_a_new_prompt(terminal, query, message):
    answer = terminal.ask(query)
    assert message in answer
    assert len(answer.splitlines()) <= 2


def test_statistics_are_printed_when_the_answer_is_no(terminal):
    answer = terminal.ask("pack_squares(10, 20, 20, _, [strategy(sym), statistics(S)]).")
    assert re.fullmatch(r"% Statistics: \[.*th-14.*\]\nfalse\.", answer)
    assert terminal.ask("pack_squares(10, 20, 20, _, [strategy(sym)]).") == "false."


@pytest.mark.parametrize(
    "query",
    [
        "solve(X =:= 1, [search(bisection)]).",
        "solve(X =:= 1, [strategy(core), conflict_limit(1)]).",
        "new_solver(_, [strategy(core), conflict_limit(1)]), X = 1.",
        "pack_squares(1, 1, 1, _, [strategy(core), greedy(false)]), X = 1.",
    ],
)
def test_an_option_with_no_effect_gets_one_warning(terminal, query):
    assert re.fullmatch(r"Warning: the option \w+ has no effect: .*\nX = 1\.", terminal.ask(query))


def test_a_bound_variable_keeps_its_row_and_name(terminal):
    answer = terminal.ask("post((A =:= 1, B =:= 1, C > A)), show_matrix([C, A, B]).")
    assert answer.splitlines()[0].split() == ["z", "C", "A", "B"]
    answer = terminal.ask("post((A =:= 1, B =:= 1, C > A)), show_matrix([C, B]).")
    assert answer.splitlines()[0].split() == ["z", "C", "1"]


@pytest.mark.parametrize("name", ["solve", "new_solver"])
def test_help_shows_only_the_public_predicate(name):
    done = run_process(["swipl", "-q", *COMMANDS["swipl"][1:]], input=f"help({name}).\n")
    assert set(re.findall(r"symidl/(\w+/\w+\.pl)$", done.stdout, re.MULTILINE)) == {
        "toplevel/solving.pl"
    }


def test_ctrl_c_interrupts_a_search(terminal):
    terminal.process.send("writeln(6 * 7), pack_squares(16, 28, 54, S, [strategy(core)]).\r")
    terminal.process.expect(r"6\*7")
    terminal.process.sendintr()
    terminal.process.expect("Action")
    terminal.process.send("a")
    terminal.read()
    assert terminal.ask("solve(X =:= 1).") == "X = 1."


@pytest.mark.parametrize("name", COMMANDS)
def test_no_greeting_without_a_terminal(name):
    done = run_process(COMMANDS[name], input="solve(X =:= 7).\n")
    assert done.stdout.strip() == "X = 7."
    assert "white-box" not in done.stderr


OWN_FILE = ":- use_module(library(symidl)).\ngo(X) :- solve((X > 3, X < 5)).\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_a_users_file_can_load_the_library(name, tmp_path):
    (tmp_path / "own.pl").write_text(OWN_FILE)
    done = run_process(COMMANDS[name], input=f"['{tmp_path}/own'].\ngo(X).\n")
    assert done.stdout.split() == ["true.", "X", "=", "4."]
    assert not re.search("ERROR|Warning", done.stderr)


def test_swipl_takes_a_users_file_after_the_library(swipl, tmp_path):
    (tmp_path / "own.pl").write_text(OWN_FILE)
    done = swipl("-g", "go(X), print(X)", "prolog/symidl.pl", tmp_path / "own.pl")
    assert (done.returncode, done.stdout, done.stderr) == (0, "4", "")


def test_no_greeting_in_a_program_that_loads_the_library(tmp_path):
    program = tmp_path / "program.pl"
    program.write_text(":- use_module(library(symidl)).\n")
    session = Terminal(["swipl", "-f", "none", "-p", "library=prolog", str(program)], tmp_path)
    try:
        assert "white-box" not in session.greeting
        assert session.ask("solve(X =:= 1).") == "X = 1."
    finally:
        session.process.close(force=True)


def test_the_repository_installs_as_a_pack(swipl, tmp_path):
    source, packs = tmp_path / "symidl", tmp_path / "packs"
    shutil.copytree(ROOT / "prolog", source / "prolog")
    shutil.copy(ROOT / "pack.pl", source)
    packs.mkdir()
    offline = "use_module(library(prolog_pack)), set_setting(prolog_pack:server, '')"
    options = "interactive(false), register(false), inquiry(false), silent(true)"
    folders = "pack_directory('../packs'), package_directory('../packs')"
    done = swipl("-g", offline, "-g", f"pack_install('.', [{options}, {folders}])", cwd=source)
    assert done.returncode == 0, done.stderr

    use = "attach_packs(packs), use_module(library(symidl))"
    show = "pack_property(symidl, version(V)), solve((X > 1, X < 3)), print(V-X)"
    done = swipl("-g", use, "-g", show, cwd=tmp_path)
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert done.stdout == f"'{version}'-2", done.stderr


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        ("schedule", "Possible openers: [keynote,tutorial]"),
        ("optimise", "The least makespan is 11"),
        ("learning_hook", "One clause a core: 74 theory failures\nWith the hook: 43 theory"),
        ("own_theory", "19 schedules; the earliest starts at [0,2,5]"),
    ],
)
def test_example(swipl, example, expected):
    done = swipl(f"examples/{example}.pl")
    assert done.returncode == 0, done.stderr
    assert expected in done.stdout


IMPORT = f":- use_module('{ROOT}/prolog/symidl')."


@pytest.mark.parametrize("own", ["lower_bound(_, _, mine).", ":- use_module(mine)."])
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("iso", ["false", "true"])
def test_a_program_keeps_its_own_lower_bound(swipl, tmp_path, own, step, iso):
    module = ":- module(mine, [lower_bound/3]).\nlower_bound(_, _, mine).\n"
    (tmp_path / "mine.pl").write_text(module)
    flag = f":- set_prolog_flag(iso, {iso})."
    lines = [IMPORT, "go :- lower_bound(a, b, X), print(X).", own]
    (tmp_path / "program.pl").write_text("\n".join([flag, *lines[::step]]) + "\n")
    done = swipl("-g", "go", tmp_path / "program.pl")
    assert (done.returncode, done.stdout, done.stderr) == (0, "mine", "")


def test_repl_ends_when_its_reader_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "symidl", "repl"]
    with os.fdopen(writer, "wb") as output:
        done = subprocess.run(
            command, input=b"solve(X > 3).\n", stdout=output, timeout=SECONDS, check=False
        )
    assert done.returncode == -signal.SIGPIPE


def test_the_repl_loads_the_files_that_it_is_given(tmp_path):
    def repl(*files):
        command = [*COMMANDS["repl"], *files]
        query = "go(X), more(X), writeln(found(X)).\n"
        return subprocess.run(
            command, input=query, cwd=tmp_path, capture_output=True, text=True, timeout=SECONDS
        )

    own = ":- use_module(library(symidl)).\ngo(X) :- solve((X > 3, X < 5)).\n"
    (tmp_path / "it's [ö].pl").write_text(own, encoding="utf-8")
    (tmp_path / "more.pl").write_text("more(_).\n")
    done = repl("it's [ö].pl", "more")
    assert (done.returncode, done.stderr.strip()) == (0, "") and "found(4)" in done.stdout
    done = repl("more.pl", "lost.pl")
    assert (done.returncode, done.stderr) == (1, "symidl: lost.pl: there is no such file\n")
