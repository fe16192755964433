"""`pack`: check the arguments, ask Prolog, and check its answer."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from symidl import runtime
from symidl.errors import InputError, InternalError
from symidl.packing.check import fault
from symidl.packing.problem import positive, sizes_of
from symidl.packing.result import Packing, Rectangle
from symidl.settings import as_seconds, as_strategy
from symidl.status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import SupportsIndex

    from symidl.packing.problem import Pieces


def pack(
    pieces: Pieces,
    width: SupportsIndex | None = None,
    height: SupportsIndex | None = None,
    *,
    square: bool = False,
    rotate: bool = False,
    strategy: str = "cdcl",
    timeout: float | None = None,
    techniques: Mapping[str, bool] | None = None,
    on_progress: Callable[[int, int, str], object] | None = None,
) -> Packing:
    """Pack the squares 1..n, or a list of (width, height), into a box.

    Without a box, find the one of least area, or with `square` the least square. `on_progress` is
    then told the width and height of each box tried, with "trying" and later "sat" or "unsat".
    `rotate` lets a piece turn by a right angle. `timeout` is in seconds. `techniques` switches
    those of the strategy `cdcl` by name; {"plain": True} leaves only the paper's model.
    """
    sizes = sizes_of(pieces)
    given = sizes if isinstance(pieces, Iterable) else len(sizes)
    options = {**(techniques or {}), "strategy": as_strategy(strategy), "rotate": bool(rotate)}
    options["timeout"] = as_seconds(timeout)
    if width is None and height is None:
        if not sizes:
            raise InputError("there are no pieces to find a box for")
        options["shape"] = "square" if square else "rectangle"
        answer = runtime.least_box(given, options, on_progress)
    elif width is None or height is None:
        raise InputError("give both the width and the height of the box, or neither")
    elif square:
        raise InputError("the least square is searched for, so it takes no width and height")
    else:
        box = positive(width, "the width"), positive(height, "the height")
        answer = runtime.pack(given, *box, options)

    status, reason, box_width, box_height, places, statistics = answer
    placed = [Rectangle(*place) for place in places]
    if placed or status == "sat":
        problem = fault(sizes, placed, box_width, box_height, rotate)
        if problem:
            raise InternalError(f"the solver's packing is wrong: {problem}")
    return Packing(Status(status), box_width, box_height, placed, statistics, reason or None)
