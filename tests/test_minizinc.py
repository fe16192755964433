"""symidl under the real `minizinc`, against Gecode with MiniZinc's own decompositions."""

import json
import os
import shutil

import pytest

from conftest import ROOT, run_process
from symidl.cli.main import main

pytestmark = pytest.mark.skipif(not shutil.which("minizinc"), reason="minizinc is not installed")

EXAMPLES = ROOT / "examples" / "minizinc"
MODELS = {
    "globals": r"""
        include "all_different.mzn"; include "table.mzn"; include "cumulative.mzn";
        include "disjunctive.mzn";
        array[1..3] of var 0..3: s; array[1..3] of var 0..2: d; var 1..3: c; var bool: p;
        constraint all_different(d) /\ disjunctive(s, d);
        constraint cumulative(s, [2, 2, d[1]], [1, 2, 1], c);
        constraint table([s[1], c], [| 0, 2 | 1, 3 | 3, 2 | 2, 1 |]);
        constraint table([p, s[2] > 1], [| true, false | false, true |]);
        constraint p \/ disjunctive_strict(s, d);
        constraint all_different(s) xor table([d[2], d[3]], [| 0, 1 | 2, 0 |]);
        constraint disjunctive(s, [d[2], 1, 2]) -> cumulative(s, [3, 3, d[3]], [1, 1, 1], 2);""",
    "optional": r"""
        include "cumulative_opt.mzn"; include "disjunctive_opt.mzn";
        array[1..3] of var opt 0..2: s; var 0..2: d;
        constraint disjunctive([s[1], s[2]], [2, d]) /\ disjunctive_strict([s[2], s[3]], [d, 2]);
        constraint cumulative(s, [2, 1, 2], [2, 1, d], 3);""",
    "arithmetic and sets": r"""
        var -5..5: x; var -2..2: y; var set of 1..3: s;
        array[0..2] of int: a = array1d(0..2, [4, -1, 2]);
        constraint x div y < 0 \/ a[y] = x mod 3;
        constraint card(s) = abs(y) /\ (max([x, y, 1]) in s \/ x * y = -4);""",
}


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    """Runs MiniZinc with symidl registered in a home of its own."""
    home = tmp_path_factory.mktemp("a home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(home))
        assert main(["flatzinc", "--register"]) == 0
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    environment = {**os.environ, "HOME": str(home), "XDG_CACHE_HOME": cache}
    return lambda *args: run_process(["minizinc", "--solver", *args], env=environment)


def solutions(result):
    *found, status = result.stdout.split("----------\n")
    assert status == "==========\n", result.stderr
    return sorted(json.dumps(json.loads(each), sort_keys=True) for each in found)


@pytest.mark.parametrize("name", MODELS)
def test_all_solutions_are_gecodes(minizinc, tmp_path, name):
    path = tmp_path / "model.mzn"
    path.write_text(MODELS[name])
    flags = ["-a", "--output-mode", "json", path]
    ours = solutions(minizinc("symidl", *flags))
    assert len(ours) > 5 and ours == solutions(minizinc("gecode", "-G", "std", *flags))


def test_built_ins_that_minizinc_cannot_reify(minizinc, tmp_path):
    path = tmp_path / "model.mzn"
    path.write_text("""include "maximum.mzn"; include "minimum.mzn";
        array[1..3] of var 1..2: x; array[1..3] of var bool: b;
        constraint b[1] <-> maximum(x[1], x); constraint b[2] <-> minimum(x[2], x);
        constraint b[3] <-> xorall([each = 2 | each in x]);""")
    found = solutions(minizinc("symidl", "-a", "--output-mode", "json", path))
    assert len(found) == 8
    for x, b in ((each["x"], each["b"]) for each in map(json.loads, found)):
        assert b == [x[0] == max(x), x[1] == min(x), x.count(2) % 2 == 1]


def test_infinite_sets(minizinc, tmp_path):
    path = tmp_path / "model.mzn"
    path.write_text(r"""var int: x; var bool: b; constraint abs(x) <= 2;
        constraint b <-> x in {-1} union 2..infinity; constraint b \/ x in -infinity..0;""")
    found = solutions(minizinc("symidl", "-a", "-p", "0", "--output-mode", "json", path))
    pairs = [(each["x"], each["b"]) for each in map(json.loads, found)]
    assert sorted(pairs) == [(-2, False), (-1, True), (0, False), (2, True)]


def test_a_job_shop_keeps_its_machines_whole(minizinc, tmp_path):
    files, flat = [EXAMPLES / "job_shop.mzn", EXAMPLES / "workshop.dzn"], tmp_path / "shop.fzn"
    flags = ["-f", "-r", "3", "-p", "2", "--time-limit", "100000", "--fzn", flat]
    ours = minizinc("symidl", *flags, *files).stdout
    theirs = minizinc("gecode", "-G", "std", *files).stdout
    assert ours.endswith("==========\n") and ours.splitlines()[0] == theirs.splitlines()[0]
    assert flat.read_text().count("constraint symidl_no_overlap(") == 3


def test_floats_are_refused(minizinc, tmp_path):
    path = tmp_path / "model.mzn"
    path.write_text("var 0.0..1.0: share; solve maximize share;")
    result = minizinc("symidl", path)
    assert result.returncode != 0 and "share is a float variable" in result.stderr
