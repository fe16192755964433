"""Rectangle packing: the squares 1..n of the paper, or any list of rectangles."""

from symidl.packing.result import Packing, Rectangle, Square
from symidl.packing.smt2 import packing_smt2
from symidl.packing.solve import pack

__all__ = ["Packing", "Rectangle", "Square", "pack", "packing_smt2"]
