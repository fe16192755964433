"""Find a pandiagonal Latin square: 1..n once in each row, column and wrapped diagonal.

    python examples/latin_squares.py 5 [--model ad1|ad2|bc1|bc2|bc3] [--timeout SECONDS]

The five models are those of Soh, Tamura, Banbara, Le Berre and Roussel's talk on Scarab
(Pragmatics of SAT, 2013). AD has an integer for each cell and Distinct on each line. BC has a
Boolean for each cell and number, and exactly-one constraints.
"""

import argparse
import sys

from symidl import Bool, Distinct, Exactly, Int, IntExpr, Solver, Sum, SymidlError, sat

ENCODINGS = {
    "ad1": "naive",
    "ad2": "auto",
    "bc1": "pairwise",
    "bc2": "totalizer",
    "bc3": "sequential",
}
Cell = tuple[int, int]


def lines(n: int) -> list[list[Cell]]:
    rows = [[(i, j) for j in range(n)] for i in range(n)]
    slopes = (0, 1, -1)  # the columns, and the diagonals in both directions
    return rows + [[(i, (j + s * i) % n) for i in range(n)] for s in slopes for j in range(n)]


def post(solver: Solver, n: int, model: str) -> dict[Cell, IntExpr]:
    """State the problem. Returns the number in each cell."""
    cells = [(i, j) for i in range(n) for j in range(n)]
    encoding = ENCODINGS[model]
    if model.startswith("ad"):
        x: dict[Cell, IntExpr] = {(i, j): Int(f"x_{i}_{j}", 1, n) for i, j in cells}
        solver.add(Distinct([x[cell] for cell in line], encoding=encoding) for line in lines(n))
        return x
    numbers = range(1, n + 1)
    y = {((i, j), k): Bool(f"y_{i}_{j}_{k}") for i, j in cells for k in numbers}
    groups = [[y[cell, k] for k in numbers] for cell in cells]
    groups += [[y[cell, k] for cell in line] for line in lines(n) for k in numbers]
    solver.add(Exactly(group, 1, encoding=encoding) for group in groups)
    return {cell: Sum(k * y[cell, k] for k in numbers) for cell in cells}


def main() -> None:
    parser = argparse.ArgumentParser(description="Find a pandiagonal Latin square.")
    parser.add_argument("n", type=int, nargs="?", default=5, help="the order (default: 5)")
    parser.add_argument("--model", choices=ENCODINGS, default="ad2")
    parser.add_argument("--timeout", type=float, metavar="SECONDS")
    args = parser.parse_args()
    if args.n < 1:
        parser.error("the order must be at least 1")

    solver = Solver(timeout=args.timeout)
    square = post(solver, args.n, args.model)
    answer = solver.check()
    print(answer)
    if answer == sat:
        for i in range(args.n):
            print(*(f"{solver.model()[square[i, j]]:2}" for j in range(args.n)))


if __name__ == "__main__":
    try:
        main()
    except SymidlError as error:
        sys.exit(str(error))
