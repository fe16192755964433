"""A packing problem as SMT-LIB text, for other solvers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, product

from symidl import runtime
from symidl.errors import InputError
from symidl.nodes import limit
from symidl.packing.problem import Size, positive, sizes_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from symidl.packing.problem import Pieces


def packing_smt2(pieces: Pieces, width: int, height: int, rotate: bool = False) -> str:
    """Return a QF_IDL script with bounds for each piece and a disjunction for each pair.

    Piece i has its lower left corner at (xi, yi). If it may turn, `turnedi` tells whether it has.
    For the squares 1..n this is the paper's model, clause for clause, which also breaks the
    symmetry of the two largest.
    """
    sizes = sizes_of(pieces)
    box = positive(width, "the width"), positive(height, "the height")
    if len(sizes) > (most := limit("script_pieces")):
        raise InputError(f"a script has a line for each pair, so {most} pieces are the limit")
    lines = [f"; {len(sizes)} pieces in a {box[0]} x {box[1]} box", "(set-logic QF_IDL)"]
    lines += [f"(declare-fun {axis}{i} () Int)" for i in range(1, len(sizes) + 1) for axis in "xy"]
    is_list = isinstance(pieces, Iterable)
    lines += _rectangles(sizes, box, rotate) if is_list else _squares(len(sizes), box)
    return "\n".join([*lines, "(check-sat)", ""])


def _squares(n: int, box: Size) -> Iterator[str]:
    """The clauses that the paper's strategies solve, from paper/squares.pl."""
    engine = runtime.Engine("paper")
    try:
        clauses = engine.call(("squares_model", n, *box))
    finally:
        engine.close()
    names = ["0", *(f"{axis}{i}" for axis in "xy" for i in range(1, n + 1))]

    def inequality(x: int, y: int, c: int) -> str:
        if x == 0:
            return f"(>= {names[y]} {_integer(-c)})"
        difference = f"(- {names[x]} {names[y]})" if y else names[x]
        return f"(<= {difference} {_integer(c)})"

    return (_clause([inequality(*atom) for atom in clause]) for clause in clauses)


def _rectangles(sizes: list[Size], box: Size, rotate: bool) -> Iterator[str]:
    shapes = {i: _shapes(i, size, rotate) for i, size in enumerate(sizes, 1)}
    for i, choices in shapes.items():
        if len(choices) > 1:
            yield f"(declare-fun turned{i} () Bool)"
        for unless, size in choices:
            for axis, side, length in zip("xy", box, size, strict=True):
                inside = f"(and (>= {axis}{i} 0) (<= {axis}{i} {_integer(side - length)}))"
                yield _clause([*unless, inside])
    for i, j in combinations(reversed(shapes), 2):
        for (unless_i, size_i), (unless_j, size_j) in product(shapes[i], shapes[j]):
            apart = [
                f"(<= (- {axis}{first} {axis}{second}) {_integer(-size[index])})"
                for index, axis in enumerate("xy")
                for first, second, size in ((i, j, size_i), (j, i, size_j))
            ]
            yield _clause(unless_i + unless_j + apart)


def _shapes(i: int, size: Size, rotate: bool) -> list[tuple[list[str], Size]]:
    """Each shape of a piece, with the literals that are true when it has another."""
    width, height = size
    if not rotate or width == height:
        return [([], size)]
    return [([f"turned{i}"], size), ([f"(not turned{i})"], (height, width))]


def _clause(literals: list[str]) -> str:
    return f"(assert (or {' '.join(literals)}))" if literals[1:] else f"(assert {literals[0]})"


def _integer(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
