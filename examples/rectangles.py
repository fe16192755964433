"""Cut the panels of a cupboard from as small a sheet as possible.

python examples/rectangles.py [FILE.svg]
"""

import sys
from pathlib import Path

from symidl import pack

SIDE, SHELF, DOOR, BACK, PLINTH = (400, 900), (564, 380), (297, 820), (600, 900), (564, 80)
PANELS = [SIDE, SIDE, SHELF, SHELF, SHELF, DOOR, DOOR, BACK, PLINTH]  # in millimetres
SHEET = (1220, 2130)

print("With the grain:", pack(PANELS, *SHEET).summary())
print("Either way up: ", pack(PANELS, *SHEET, rotate=True).summary())

least = pack(PANELS)
print("The least sheet, with the grain:", least.summary())
for panel in least.rectangles:
    print(f"  {panel.width} x {panel.height} at ({panel.x}, {panel.y})")
if len(sys.argv) > 1:
    Path(sys.argv[1]).write_text(least.svg(), encoding="utf-8")
