"""`symidl flatzinc` on files written by hand, against brute force. It needs no MiniZinc."""

import gzip
import itertools
import os
import random
import re
import signal
import subprocess
import sys

import pytest

from symidl.cli.main import main
from symidl.errors import InputError
from symidl.flatzinc.predicates import PREDICATES
from symidl.flatzinc.translation import Translation
from symidl.formats import flatzinc
from symidl.formats.flatzinc import parse_flatzinc
from symidl.variables import variables_of

COMPLETE, SEPARATOR = "==========\n", "----------\n"
# A solution comes at once, and a better one would make 2 the cube of a fraction.
ENDLESS = """var int: x; var int: y; var int: a; var int: b; var -1..0: gap :: output_var;
    constraint int_le(1, x); constraint int_pow(x, 3, a); constraint int_pow(y, 3, b);
    constraint int_lin_eq([1, -2, -1], [a, b, gap], 0); solve maximize gap;"""


@pytest.fixture
def solve(tmp_path, capsys):
    def run(text, *flags):
        path = tmp_path / "model.fzn"
        path.write_text(text)
        assert main(["flatzinc", *flags, str(path)]) == 0
        return capsys.readouterr().out

    return run


def quotient(a, b):
    return int(a / b)


def dot(weights, values):
    return sum(w * v for w, v in zip(weights, values, strict=True))


def element(i, values, value):
    return 1 <= i <= len(values) and values[i - 1] == value


def power(a, b, c):
    return a**b == c if b >= 0 else a != 0 and quotient(1, a**-b) == c


def no_overlap(*columns):
    tasks = [(s, d) for s, d, present in zip(*columns, strict=True) if present]
    pairs = itertools.combinations(tasks, 2)
    return all(d >= 0 for _, d in tasks) and all(
        s + d <= t or t + e <= s for (s, d), (t, e) in pairs
    )


def cumulative(starts, durations, presences, demands, capacity):
    tasks = list(zip(starts, durations, presences, demands, strict=True))
    return all(
        sum(r for s, d, present, r in tasks if present and r > 0 and s <= t < s + d) <= capacity
        for t in range(-5, 8)
    )


MEANINGS = {
    "int_eq bool_eq bool2int": lambda a, b: a == b,
    "int_ne bool_not": lambda a, b: a != b,
    "int_le bool_le": lambda a, b: a <= b,
    "int_lt bool_lt": lambda a, b: a < b,
    "int_lin_eq bool_lin_eq": lambda w, x, c: dot(w, x) == c,
    "int_lin_ne": lambda w, x, c: dot(w, x) != c,
    "int_lin_le bool_lin_le": lambda w, x, c: dot(w, x) <= c,
    "int_plus": lambda a, b, c: a + b == c,
    "int_times bool_and": lambda a, b, c: a * b == c,
    "int_div": lambda a, b, c: b != 0 and quotient(a, b) == c,
    "int_mod": lambda a, b, c: b != 0 and a - b * quotient(a, b) == c,
    "int_pow int_pow_fixed": power,
    "int_abs": lambda a, b: abs(a) == b,
    "int_min": lambda a, b, c: min(a, b) == c,
    "int_max bool_or": lambda a, b, c: max(a, b) == c,
    "array_int_minimum": lambda m, x: min(x) == m,
    "array_int_maximum": lambda m, x: max(x) == m,
    "array_int_element array_var_int_element array_bool_element array_var_bool_element": element,
    "set_in": lambda x, members: x in members,
    "bool_xor": lambda a, b, c: (a != b) == c,
    "bool_clause": lambda true, false: any(true) or not all(false),
    "array_bool_and": lambda x, r: all(x) == r,
    "array_bool_or": lambda x, r: any(x) == r,
    "array_bool_xor": lambda x: sum(x) % 2 == 1,
    "symidl_distinct": lambda x: len(set(x)) == len(x),
    "symidl_table": lambda x, row: x == row,
    "symidl_no_overlap": no_overlap,
    "symidl_cumulative": cumulative,
}
MEANINGS = {name: meaning for names, meaning in MEANINGS.items() for name in names.split()}
DOMAINS = {"x": [-3, -2, 0, 1, 2], "y": [-2, -1, 0, 1, 2], "z": [-1, 0, 1, 3]}
DOMAINS |= {"p": [False, True], "q": [False, True]}


def spelt(value):
    if isinstance(value, list | set):
        members = ", ".join(map(spelt, value))
        return f"[{members}]" if isinstance(value, list) else f"{{{members}}}"
    return str(value).lower()


def random_constraint(rng, name):
    """Its text, and its test of an assignment."""
    size, suffix = rng.randint(1, 3), rng.choice(["", "", "_reif", "_imp"])

    def argument(letter):
        if letter.isupper():
            return [argument(letter.lower()) for _ in range(size)]
        if letter == "s":
            return set(rng.sample(range(-3, 4), rng.randint(0, 5)))
        choices = {"i": [*"xyzxyz", rng.randint(-2, 2)], "b": [*"pqpq", True, False]}
        return rng.choice(choices.get(letter, [-2, -1, -1, 0, 1, 1, 2]))

    arguments = [argument(letter) for letter in PREDICATES[name].signature + "b" * bool(suffix)]

    def holds(assignment):
        def value(a):
            if isinstance(a, list):
                return list(map(value, a))
            return assignment[a] if isinstance(a, str) else a

        values = value(arguments)
        if not suffix:
            return MEANINGS[name](*values)
        truth = MEANINGS[name](*values[:-1])
        return truth == values[-1] if suffix == "_reif" else truth or not values[-1]

    call = f"{name}{suffix}({spelt(arguments)[1:-1]})"
    return f"constraint {call} :: defines_var({rng.choice('xyzpq')});\n", holds


def check_random_model(solve, name, seed):
    rng = random.Random(f"{name} {seed}")
    names = [name, *rng.sample(sorted(MEANINGS), rng.randint(0, 2))]
    constraints = [random_constraint(rng, each) for each in names]
    shown = sorted(rng.sample(sorted(DOMAINS), 3))
    text = "".join(
        f"var {'bool' if v in 'pq' else spelt(set(DOMAINS[v]))}: {v}"
        f"{' :: output_var' * (v in shown)};\n"
        for v in sorted(DOMAINS)
    ) + "".join(line for line, _ in constraints)
    assignments = (dict(zip(DOMAINS, v, strict=True)) for v in itertools.product(*DOMAINS.values()))
    models = [a for a in assignments if all(holds(a) for _, holds in constraints)]
    expected = {"".join(f"{v} = {spelt(a[v])};\n" for v in shown) for a in models}
    *found, status = solve(text + "solve satisfy;", "-a").split(SEPARATOR)
    assert sorted(found) == sorted(expected), text
    assert status == (COMPLETE if models else "=====UNSATISFIABLE=====\n")
    if models:
        best = solve(
            text + "solve :: int_search([x, y], first_fail, indomain_min) maximize z;", "-s"
        )
        assert f"objective={max(a['z'] for a in models)}\n" in best, text
        assert COMPLETE in best


@pytest.mark.parametrize("name", PREDICATES)
def test_each_predicate_agrees_with_brute_force(solve, name):
    for seed in range(2):
        check_random_model(solve, name, seed)


def test_output_follows_the_specification(solve):
    text = """% a comment
        predicate unused(var int: x, array [int] of var 1..3: y);
        float: ignored = 1.5e3;
        array [1..2] of set of int: sets = [1..0, {7, 0x10}];
        var int: x :: output_var :: mzn_path("a;\\"b");
        var bool: p :: output_var = true;
        var -0o10..20: y = x;
        array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, y, -3, 4];
        array [1..0] of var bool: none :: output_array([1..0]) = [];
        constraint set_in(grid[1], sets[2]) :: domain;
        constraint bool_xor(p, false);
        solve :: restart_geometric(1.5, 100) :: warm_start([x], [7]) maximize y;"""
    assert solve(text) == (
        "x = 16;\np = true;\ngrid = array2d(0..1, 1..2, [16, 16, -3, 4]);\n"
        "none = array1d(1..0, []);\n" + SEPARATOR + COMPLETE
    )


@pytest.mark.parametrize(
    ("flags", "count", "is_complete"),
    [("", 1, False), ("-a", 3, True), ("-n 2", 2, False), ("-a -n 5 -f -r -7 -p 2 -v", 3, True)],
)
def test_flags_choose_how_many_solutions(solve, flags, count, is_complete):
    text = solve("var 1..3: x :: output_var; var bool: hidden; solve satisfy;", *flags.split())
    assert (text.count(SEPARATOR), text.endswith(COMPLETE)) == (count, is_complete)


def test_improvements_are_printed_only_on_request(solve):
    text = "var 1..9: x :: output_var; solve :: int_search([x], smallest, indomain) maximize x;"
    assert solve(text) == "x = 9;\n" + SEPARATOR + COMPLETE
    values = list(map(int, re.findall(r"x = (\d)", solve(text, "-i"))))
    assert len(values) > 1 and values == sorted(set(values)) and values[-1] == 9


def test_other_statuses(solve):
    assert solve("var int: x :: output_var; solve minimize x;") == "=====UNBOUNDED=====\n"
    assert solve("var 1..0: x; solve satisfy;") == "=====UNSATISFIABLE=====\n"
    assert solve("solve satisfy;", "-a") == SEPARATOR + COMPLETE
    assert solve(ENDLESS, "-t", "1") == "=====UNKNOWN=====\n"


def test_an_array_without_a_value_has_variables_of_its_own(solve):
    text = """array [1..2] of var {3, 5}: a :: output_array([1..2]);
        array [1..1] of var bool: b :: output_array([1..1]);
        constraint int_lt_reif(a[1], a[2], b[1]); constraint bool_eq(b[1], true); solve satisfy;"""
    expected = "a = array1d(1..2, [3, 5]);\nb = array1d(1..1, [true]);\n"
    assert solve(text, "-a") == expected + SEPARATOR + COMPLETE


@pytest.mark.parametrize(
    ("members", "expected"),
    [
        ("1..infinity", [1, 2]),
        ("-infinity..-2 union {0} union 2..+infinity", [-2, 0, 2]),
        ("-1..0 union -infinity..infinity", [-2, -1, 0, 1, 2]),
        ("infinity..-infinity", []),
    ],
)
def test_infinite_sets(solve, members, expected):
    search = "solve :: int_search([x], smallest, indomain_split) satisfy;"
    for domain, other in [(members, "-2..2"), ("-2..2", members)]:
        text = f"var {domain}: x :: output_var; constraint set_in(x, {other}); {search}"
        assert sorted(map(int, re.findall(r"x = (.*);", solve(text, "-a")))) == expected


SQUARE = """var int: x; var int: y :: output_var; var 0..1: z; var bool: small; var bool: large;
    constraint int_times(x, x, y); constraint bool_clause([large, small], []);
    constraint int_eq_reif(x, 5, small); constraint int_eq_reif(x, 10000000000, large);
    constraint bool_eq(small, %s); solve :: bool_search([large], input_order, indomain_max) %s;"""


@pytest.mark.parametrize(
    ("small", "goal", "flags", "value", "status"),
    [
        ("small", "satisfy", "-s", 25, ""),
        ("small", "satisfy", "-a", 25, ""),
        ("small", "maximize z", "-s", 25, COMPLETE),
        ("small", "minimize y", "-a", 25, COMPLETE),
        ("small", "maximize y", "-s", 10**20, COMPLETE),
        ("false", "satisfy", "-s", 10**20, ""),
        ("false", "satisfy", "-a", 10**20, COMPLETE),
    ],
)
def test_a_solution_fits_in_64_bits_if_any_does(solve, small, goal, flags, value, status):
    text = solve(SQUARE % (small, goal), flags).partition("%%%")[0]
    assert text == f"y = {value};\n{SEPARATOR}{status}"


@pytest.mark.parametrize(
    ("constraint", "goal", "expected"),
    [
        ("int_le(70, n)", "satisfy", "=====UNKNOWN=====\n"),
        ("int_eq(power, 1000)", "satisfy", "=====UNSATISFIABLE=====\n"),
        ("int_le(1000, power)", "minimize n", "n = 10;\n" + SEPARATOR + COMPLETE),
        ("int_le(1000, power)", "maximize n", "n = 64;\n" + SEPARATOR),
    ],
)
def test_the_limit_on_exponents_goes_into_no_proof(solve, constraint, goal, expected):
    text = f"""var 0..99: n :: output_var; var int: power;
        constraint int_pow(2, n, power); constraint {constraint}; solve {goal};"""
    assert solve(text) == expected


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_search_with_what_it_has(tmp_path, number):
    path = tmp_path / "endless.fzn"
    path.write_text("var int: x :: output_var; solve satisfy;")
    command = [sys.executable, "-m", "symidl", "flatzinc", "-a", "-s", path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        first = process.stdout.readline()
        process.send_signal(number)
        text = first + process.stdout.read()
    assert process.returncode == 0 and "=====" not in text
    assert f"nSolutions={text.count(SEPARATOR)}\n" in text


def test_the_time_limit_prints_the_best_solution(solve):
    assert solve(ENDLESS, "-t", "700") in (
        "gap = -1;\n" + SEPARATOR,
        "=====UNKNOWN=====\n",  # on a very busy machine
    )


def test_defined_variables_are_replaced():
    instance = parse_flatzinc("""
        var 0..9: a; var 0..9: b; var 0..12: end; var int: last; var bool: p; var bool: q;
        constraint bool_clause([p, q], []);
        constraint int_lin_le_reif([1, -1], [end, b], 0, p) :: defines_var(p);
        constraint int_lin_le_reif([1, -1], [b, a], -2, q) :: defines_var(q);
        constraint array_int_maximum(last, [end, b]) :: defines_var(last);
        constraint int_lin_eq([1, -1], [a, end], -3) :: defines_var(end);
        solve minimize last;""")
    translation = Translation(instance)
    assert {variable.name for variable in variables_of(translation.formulas)} == {"a", "b"}
    assert translation.term(instance.objective).op == "max"


def test_a_long_chain_of_definitions_needs_no_recursion():
    lines = [f"var int: x{i};" for i in range(3000)]
    lines += [f"constraint int_abs(x{i + 1}, x{i});" for i in range(2999)]
    instance = parse_flatzinc("\n".join([*lines, "solve minimize x0;"]))
    objective = Translation(instance).term(instance.objective)
    assert [variable.name for variable in variables_of([objective])] == ["x2999"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("var 0.0..1.0: f;", "f is a float variable"),
        ("var float: f;", "f is a float variable"),
        ("constraint int2float(x, 1.0);", "constraint on floats"),
        ("var set of 1..3: s;", "turns sets into Booleans"),
        ("var bool: x;", "x is already declared"),
        ("var bool: p = x;", "not of its type"),
        ("constraint int_le(x, y);", "y is not declared"),
        ("constraint int_le(x);", "int_le: it takes 2 arguments, not 1"),
        ("constraint int_le(x, true);", "argument 2 must be an integer"),
        ("constraint int_lin_eq([1], [x, x], 0);", "the same length"),
        ("constraint array_int_maximum(x, []);", "at least one term"),
        ("constraint gecode_circuit(x);", "no such constraint"),
        ("constraint int_le(x 1);", "expected ',' or '\\)', found '1'"),
        ("array [1..2] of int: a = [1];", "a list of 2 values"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "index ranges"),
        ('include "globals.mzn";', "this is MiniZinc"),
        ("int: n = " + "9" * 100_001, "more digits than the limit of 100,000"),
        ("array [1..10000000] of var int: a;", "more variables than the limit of 10,000,000"),
        ("array [1..1] of int: a;", "expected '='"),
        ("constraint int_le(x, infinity);", "argument 2 must be an integer"),
        ("constraint set_in(x, 1..2 union 3);", "only sets have a union"),
        ("array [1..1] of var int: a :: output_array([1..infinity]) = [x];", "must be finite"),
        ("int: n = " + "[" * 5000, "nested"),
        ("solve satisfy;", None),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_refusal_names_the_line_and_the_cause(line, message):
    with pytest.raises(InputError, match=f"^m:2: .*{message}" if message else "^m:3: .*nothing"):
        Translation(parse_flatzinc(f"var 1..3: x;\n{line}\nsolve satisfy;", "m"))


def test_a_large_file_is_refused_unread(tmp_path, capsys):
    path = tmp_path / "large.fzn"
    with path.open("wb") as file:
        file.truncate(flatzinc.MAX_BYTES + 1)
    assert main(["flatzinc", str(path)]) == 1
    assert "limit of 32 MiB" in capsys.readouterr().err


def test_a_packed_file_has_the_same_limit(tmp_path, capsys):
    path = tmp_path / "large.fzn.gz"
    path.write_bytes(300 * gzip.compress(b" " * 2**20))
    assert main(["flatzinc", str(path)]) == 1
    assert "limit of 32 MiB" in capsys.readouterr().err


@pytest.mark.parametrize("arguments", ["", "--register a.fzn", "--fast a.fzn", "a.fzn -z", "a b"])
def test_bad_usage(arguments, capsys):
    with pytest.raises(SystemExit) as raised:
        main(["flatzinc", *arguments.split()])
    assert raised.value.code == 2 and "usage: symidl flatzinc" in capsys.readouterr().err


def test_no_number_of_workers_is_one_for_each_core(monkeypatch):
    requests = []
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 2, 5}, raising=False)
    monkeypatch.setattr("symidl.cli.flatzinc.answer", lambda _, request: requests.append(request))
    assert main(["flatzinc", "-p", "0", "a.fzn"]) == 0
    assert requests[0].options["workers"] == 3


def damaged(rng):
    lines = [random_constraint(rng, name)[0] for name in rng.sample(sorted(MEANINGS), 3)]
    text = f"""var -2..3: x :: output_var; var {{1, 3}}: y; var int: z = y; var bool: p;
        var bool: q; array [1..2] of var int: a :: output_array([1..2]) = [x, 1];
        {"".join(lines)} solve :: int_search(a, smallest, indomain_min) minimize x;"""
    tokens = re.findall(r"-?\w+|::|\.\.|\S", text)
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(tokens))
        tokens[at] = rng.choice([*tokens, *["", "1.5", '"', "[]", "{}", "a", "1..0", "\0"] * 9])
    return " ".join(tokens)


def test_damaged_files_are_read_or_refused_with_a_line():
    rng, refused = random.Random(1), 0
    for _ in range(500):
        try:
            Translation(parse_flatzinc(damaged(rng), "m"))
        except InputError as error:
            assert str(error).startswith("m:1: ")
            refused += 1
    assert 0 < refused < 500
