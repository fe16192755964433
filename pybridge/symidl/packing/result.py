"""The answer to a packing problem."""

from __future__ import annotations

from collections import namedtuple  # typing.NamedTuple would add to every launch

from symidl.status import Status


class Rectangle(namedtuple("Rectangle", "x y width height")):
    """A placed piece, by its lower left corner. Its sides are swapped if it was turned."""

    __slots__ = ()
    x: int
    y: int
    width: int
    height: int


class Square(namedtuple("Square", "size x y")):
    """A placed square, by its lower left corner."""

    __slots__ = ()
    size: int
    x: int
    y: int


class Packing:
    """What `pack` found. A notebook shows it as a picture.

    `rectangles` are in the order of the pieces. They are empty unless the status is sat, except
    that an unfinished search for the least box gives its best packing. `reason` says why the
    status is unknown.
    """

    def __init__(
        self,
        status: Status,
        width: int,
        height: int,
        rectangles: list[Rectangle],
        statistics: dict[str, float],
        reason: str | None = None,
    ) -> None:
        self.status = status
        self.width = width
        self.height = height
        self.rectangles = rectangles
        self.statistics = statistics
        self.reason = reason

    @property
    def squares(self) -> list[Square]:
        """The placed pieces that are squares."""
        return [Square(r.width, r.x, r.y) for r in self.rectangles if r.width == r.height]

    def __repr__(self) -> str:
        return f"<Packing {self.summary()}>"

    def summary(self) -> str:
        """The answer in one line."""
        answer = f"{self.status} ({self.reason})" if self.reason else str(self.status)
        box = f"{self.width} x {self.height}"
        if not self.rectangles:
            return f"{answer}: {box}"
        count = len(self.rectangles)
        empty = self.width * self.height - sum(r.width * r.height for r in self.rectangles)
        return f"{answer}: {count} piece{'s' * (count > 1)} in {box}, empty area {empty}"

    def svg(self) -> str:
        """The picture as an SVG document."""
        from symidl.packing.drawing import svg

        return svg(self)

    _repr_svg_ = svg
