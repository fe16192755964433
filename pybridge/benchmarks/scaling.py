"""How the time and memory of `symidl solve` grow with the size of its input.

Each family is generated at a usual size and at ten times that. The problems need next to no
search, so the figures are those of reading, encoding and propagating. Linear growth shows as a
ratio of at most about 10.

    python pybridge/benchmarks/scaling.py [FAMILY...] [--peer z3] [--scale 0.1]
"""

import argparse
import random
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from symidl.experiments import problems
from symidl.experiments.peers import PEERS
from symidl.experiments.process import Limits
from symidl.experiments.result import Result

LIMITS = Limits(seconds=300)
CHECK = "(check-sat)"


def integers(count: int) -> Iterator[str]:
    return (f"(declare-const x{n} Int)" for n in range(count))


def chain(size: int) -> Iterator[str]:
    """x0 < x1 < ..., and then a constraint that closes a negative cycle through them all."""
    yield from integers(size)
    yield from (f"(assert (< x{n} x{n + 1}))" for n in range(size - 1))
    yield f"{CHECK}(assert (< (- x{size - 1} x0) {size - 1})){CHECK}"


def shuffled_chain(size: int) -> Iterator[str]:
    lines = list(chain(size))
    links = lines[size:-1]
    random.Random(0).shuffle(links)
    yield from [*lines[:size], *links, lines[-1]]


def disjunctions(size: int) -> Iterator[str]:
    yield from integers(size)
    for n in range(size - 1):
        yield f"(assert (or (<= (+ x{n} 3) x{n + 1}) (<= (+ x{n + 1} 2) x{n})))"
    yield CHECK


def nested_lets(size: int) -> Iterator[str]:
    yield "(declare-const x Int)(declare-const y Int)(assert (let ((a x))"
    yield from ("(let ((a (+ a 1)))" for _ in range(size))
    yield f"(< a y){')' * size})){CHECK}"


def nested_formula(size: int) -> Iterator[str]:
    yield from (f"(declare-const p{n} Bool)" for n in range(size))
    yield "(assert"
    yield from (f"({'and' if n % 2 else 'or'} p{n}" for n in range(size))
    yield f"p0{')' * size}){CHECK}"


def definitions(size: int) -> Iterator[str]:
    """Each function calls the one before it twice."""
    yield "(declare-const x Int)(define-fun f0 ((a Int)) Bool (> a 0))"
    for n in range(size):
        yield f"(define-fun f{n + 1} ((a Int)) Bool (and (f{n} a) (or (f{n} a) (< a {n}))))"
    yield f"(assert (f{size} x)){CHECK}"


def checks(size: int) -> Iterator[str]:
    """A symbolic executor's many small queries."""
    yield from integers(10)
    yield from (f"(assert (< x{n} x{n + 1}))" for n in range(9))
    for n in range(size):
        yield f"(push)(assert (< (- x{n % 10} x{n * 7 % 9}) {n % 50 - 5})){CHECK}(pop)"


def cnf(size: int) -> Iterator[str]:
    """Random clauses of three literals, two for each variable, which is far from hard."""
    generator = random.Random(0)
    yield f"p cnf {size} {2 * size}"
    for _ in range(2 * size):
        literals = (generator.randint(1, size) * generator.choice((1, -1)) for _ in range(3))
        yield " ".join(map(str, [*literals, 0]))


FAMILIES: dict[str, tuple[Callable[[int], Iterable[str]], int]] = {
    "chain": (chain, 2_000),
    "shuffled-chain": (shuffled_chain, 2_000),
    "disjunctions": (disjunctions, 2_000),
    "nested-lets": (nested_lets, 10_000),
    "nested-formula": (nested_formula, 10_000),
    "definitions": (definitions, 2_000),
    "checks": (checks, 500),
    "cnf": (cnf, 5_000),
}


def run(family: str, size: int, solvers: list[str]) -> tuple[int, list[Result]]:
    """Return the input's size in bytes and each solver's result."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.cnf" if family == "cnf" else "input.smt2")
        length = path.write_text("\n".join(FAMILIES[family][0](size)) + "\n", encoding="ascii")
        (problem,) = problems.find([path])
        results = [problems.measure(problem, solver, LIMITS) for solver in solvers]
    if len({tuple(result.answers) for result in results if result.decided}) > 1:
        raise SystemExit(f"the solvers disagree on {family} of size {size}")
    return length, results


def cell(result: Result, smaller: Result) -> str:
    if not result.decided:
        return f"{result.status} | -"
    time, memory = f"{result.cpu_ms / 1000:.2f}", f"{result.peak_mb:.0f}"
    if result is smaller:
        return f"{time} | {memory}"
    ratios = result.cpu_ms / max(smaller.cpu_ms, 1), result.peak_mb / smaller.peak_mb
    return f"{time} ({ratios[0]:.1f}x) | {memory} ({ratios[1]:.1f}x)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("families", nargs="*", metavar="FAMILY", help=", ".join(FAMILIES))
    parser.add_argument("--peer", action="append", default=[], choices=PEERS)
    parser.add_argument("--scale", type=float, default=1, help="multiplies every size")
    args = parser.parse_args()
    if unknown := set(args.families) - set(FAMILIES):
        parser.error(f"unknown family {unknown.pop()}")
    columns = "".join(f" {name} CPU s | {name} peak MB |" for name in ["symidl", *args.peer])
    print(f"| family | size | input MB |{columns}")
    print("| --- |" + " ---: |" * (4 + 2 * len(args.peer)))
    for family in args.families or FAMILIES:
        usual = max(2, round(FAMILIES[family][1] * args.scale))
        smaller: list[Result] = []
        for size in (usual, 10 * usual):
            length, results = run(family, size, ["cdcl", *args.peer])
            smaller = smaller or results
            cells = " | ".join(map(cell, results, smaller))
            print(f"| {family} | {size:,} | {length / 1e6:.2f} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
