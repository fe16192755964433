"""DIMACS CNF: the reader, its errors, and answers against brute force."""

import contextlib
import itertools
import random
import re

import pytest

from symidl import InputError, Solver, SymidlWarning
from symidl.cli.main import main
from symidl.formats.detect import is_dimacs
from symidl.formats.dimacs import Cnf
from symidl.settings import STRATEGIES


def answer(text, **options):
    return list(Cnf(text, "a.cnf").solve(Solver(**options)))


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "c one\n\n  p  cnf\t3  2 \nc two\n 1\n-2\n0 +3 0",
        "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n\n",
        "p cnf 3 2\n1 -2 0\n3 0\n0\n",
    ],
)
def test_layouts(text):
    problem = Cnf(text, "a.cnf")
    assert (problem.variables, problem.clauses) == (3, [[1, -2], [3]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1 column 1: expected 'p cnf VARIABLES CLAUSES', found nothing"),
        ("c\n-1 2 0", "line 2 column 1: expected 'p cnf VARIABLES CLAUSES', found '-1 2 0'"),
        ("p cnf 99999999 0", "line 1 column 7: more variables than the limit of 10,000,000"),
        ("p cnf 2 1\n1 x 0", "line 2 column 3: expected a literal, found 'x'"),
        ("p cnf 20 1\n1_0 0", "line 2 column 1: expected a literal, found '1_0'"),
        ("p cnf 2 1\n1 -3 0", "line 2 column 3: the literal -3 is past the header's 2 variables"),
        ("p cnf 2 2\n1 0", "line 1 column 1: the header gives 2 clauses, but there are 1"),
        ("p cnf 2 1\n1 0 2 0", "line 1 column 1: the header gives 1 clauses, but there are 2"),
    ],
)
def test_errors_give_line_and_column(text, message):
    with pytest.raises(InputError) as raised:
        Cnf(text, "a.cnf")
    assert str(raised.value) == f"a.cnf: {message}"


@pytest.mark.parametrize("strategy", ["cdcl", "learn"])
@pytest.mark.parametrize(
    ("clauses", "expected"),
    [
        ("-2 0 3 0\n2 3", "s SATISFIABLE"),
        ("-3 0 3 0\n2", "s UNSATISFIABLE"),
        ("-2 0 3 0\n2\nc the end", None),
        ("-3 0 1 0\n3 2\n", "s SATISFIABLE"),
        ("-3 0 1 0\n3 2", None),  # The 2 may be the start of 23.
    ],
)
def test_no_answer_rests_on_the_end_of_an_unfinished_clause(clauses, expected, strategy):
    with pytest.warns(SymidlWarning, match="a.cnf: line 3: the last 0 is missing"):
        problem = Cnf(f"p cnf 23 3\n{clauses}", "a.cnf")
    if expected:
        assert next(problem.solve(Solver(strategy))) == expected
    else:
        with pytest.raises(InputError, match=r"line 3 column \d: .* end it with 0"):
            next(problem.solve(Solver(strategy)))


@pytest.mark.filterwarnings("ignore::symidl.SymidlWarning")
@pytest.mark.parametrize(
    ("last", "expected"), [("-1 12 2 0", "s SATISFIABLE"), ("-1 12 0", "s UNSATISFIABLE")]
)
def test_a_file_cut_anywhere_gets_its_own_answer_or_an_error(last, expected):
    text, answers = f"c cut\np cnf 12 3\n1 0\n-12 0\n{last}\n", set()
    for end in range(len(text) + 1):
        with contextlib.suppress(InputError):
            answers.add(answer(text[:end])[0])
    assert answers == {expected}


@pytest.mark.parametrize("text", ["h 1 2 0\n3 -1 0", "c x\n3 -1 0", "p wcnf 2 1 9\n9 1 2 0"])
def test_weighted_clauses_are_refused_by_name(text):
    assert is_dimacs("standard input", text)
    with pytest.raises(InputError, match="WCNF, which is not supported"):
        Cnf(text, "a")


@pytest.mark.parametrize(
    ("method", "printed"),
    [("Solver.check", "c interrupted\ns UNKNOWN\n"), ("Solver.model", "s SATISFIABLE\n")],
)
def test_ctrl_c_leaves_one_answer_line(method, printed, monkeypatch, tmp_path, capsys):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(f"symidl.{method}", interrupted)
    (tmp_path / "a.cnf").write_text("p cnf 1 1\n1 0\n")
    assert main(["solve", str(tmp_path / "a.cnf")]) == 130
    assert capsys.readouterr().out == printed


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a", "\n p cnf 0 0", True),
        ("a.cnf", "; a script", False),
        ("a.CNF.gz", "1 2 0", True),
        ("a.smt2.xz", "check-sat", False),
        ("a", "", False),
    ],
)
def test_cnf_is_told_from_a_script(name, text, expected):
    assert is_dimacs(name, text) == expected


@pytest.mark.parametrize("megabytes", [1, 3, 8])
def test_a_problem_too_large_for_the_memory_is_unknown(megabytes):
    text = "p cnf 30002 30000\n" + "".join(f"{n} -{n + 1} {n + 2} 0\n" for n in range(1, 30001))
    assert answer(text, memory_limit=megabytes) == ["c memory", "s UNKNOWN"]


def test_answers():
    assert answer("p cnf 0 0") == ["s SATISFIABLE", "v 0"]
    assert answer("p cnf 1 1\n0") == ["s UNSATISFIABLE"]
    assert answer("p cnf 2 1\n1 2 0", timeout=0) == ["c timeout", "s UNKNOWN"]
    ten = "v -1 2 -3 -4 -5 -6 -7 -8 -9 -10"
    assert answer("p cnf 10 1\n2 0") == ["s SATISFIABLE", ten + " 0"]
    assert answer("p cnf 11 2\n2 0 11 0") == ["s SATISFIABLE", ten, "v 11 0"]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_random_problems_against_brute_force(strategy):
    generator = random.Random(strategy)
    literals = [sign * variable for variable in range(1, 7) for sign in (1, -1)]
    for _ in range(25):
        clauses = [generator.choices(literals, k=generator.randint(1, 4)) for _ in range(14)]
        text = "p cnf 6 14\n" + "".join(f"{' '.join(map(str, c))} 0\n" for c in clauses)
        choices = itertools.product(*((variable, -variable) for variable in range(1, 7)))
        models = [m for m in choices if all(set(m) & set(clause) for clause in clauses)]
        status, *values = answer(text, strategy=strategy)
        assert status == ("s SATISFIABLE" if models else "s UNSATISFIABLE")
        assert not models or tuple(map(int, values[0].split()[1:-1])) in models


@pytest.mark.filterwarnings("ignore::symidl.SymidlWarning")
def test_any_text_gives_an_answer_or_a_located_error():
    generator = random.Random(0)
    words = ["0", "1", "-2", "4", "9" * 5000, "--", "1.0", "cnf", "", *"-+%cp(٣ \n\x00\x0c"]
    for _ in range(500):
        parts = re.findall(r"\S+|\s", "c x\np cnf 3 3\n1 -2 0\n2 3 0\n-1 0\n%\n0\n")
        for _ in range(generator.randint(1, 3)):
            parts[generator.randrange(len(parts))] = generator.choice(words)
        try:
            lines = answer("".join(parts))
        except InputError as error:
            assert re.match(r"a\.cnf: line \d+ column \d+: ", str(error))
        else:
            assert lines[0] in ("s SATISFIABLE", "s UNSATISFIABLE")
