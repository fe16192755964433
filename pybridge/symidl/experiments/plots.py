"""The SVG plots, drawn with matplotlib (the `plot` extra), which is imported only to draw."""

import contextlib
import importlib.util
import io
import itertools
import math
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from symidl.errors import SetupError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

INSTALL = "pip install matplotlib"

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#777777")
_MARKERS = "os^Dv<>P"
_LEAST = 0.0001  # a logarithmic axis has no zero


class Series(NamedTuple):
    """One solver's values. A published series is drawn hollow or pale, and labelled so."""

    solver: str
    values: Sequence[float | None]
    published: bool = False

    @property
    def label(self) -> str:
        return f"{self.solver} (published)" if self.published else self.solver


def available() -> bool:
    return importlib.util.find_spec("matplotlib") is not None


@contextlib.contextmanager
def _own_settings() -> Iterator[None]:
    """Draw alike for every user, whatever their MPLBACKEND and matplotlibrc say."""
    backend = os.environ.pop("MPLBACKEND", None)  # The import fails on one that is not installed.
    try:
        import matplotlib
    except (ImportError, ValueError) as error:  # such as a matplotlibrc that is not in UTF-8
        raise SetupError(f"there is no plot, since matplotlib cannot start: {error}") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "symidl"})
        yield


@_own_settings()
def cactus(title: str, panels: Mapping[str, Sequence[Series]], things: str) -> str:
    """For each measure, how many `things` each solver decides within a given amount of it."""
    from matplotlib.ticker import MaxNLocator

    figure = _figure(title, 4 + 3.5 * len(panels))
    styles = _styles([series for panel in panels.values() for series in panel])
    for number, (measure, panel) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(1, len(panels), number)
        for series in panel:
            values = sorted(max(v, _LEAST) for v in series.values if v is not None)
            colour, marker = styles[series.solver]
            axes.plot(
                range(1, len(values) + 1),
                values,
                "-" if series.published else f"-{marker}",
                color=colour,
                markersize=3,
                linewidth=5 if series.published else 1.2,
                alpha=0.25 if series.published else 1,
                label=series.label,
            )
        axes.set_xlabel(f"{things} decided, easiest first")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        _finish(axes, measure)
    return _svg(figure)


@_own_settings()
def dots(title: str, measure: str, names: Sequence[str], panel: Sequence[Series]) -> str:
    """Each solver's value on each of a few named instances."""
    figure = _figure(title, 10)
    axes = figure.add_subplot()
    styles = _styles(panel)
    for number, series in enumerate(panel):
        shift = 0.6 * ((number + 0.5) / len(panel) - 0.5)
        shown = [(x, value) for x, value in enumerate(series.values) if value is not None]
        colour, marker = styles[series.solver]
        axes.plot(
            [x + shift for x, _ in shown],
            [max(value, _LEAST) for _, value in shown],
            marker,
            color=colour,
            markerfacecolor="none" if series.published else colour,
            label=series.label,
        )
    for x in range(1, len(names), 2):
        axes.axvspan(x - 0.5, x + 0.5, color="0.96", zorder=0)
    axes.set_xticks(range(len(names)), names)
    axes.set_xlim(-0.5, len(names) - 0.5)
    _finish(axes, measure)
    return _svg(figure)


def _figure(title: str, inches: float) -> "Figure":
    from matplotlib.figure import Figure

    figure = Figure(figsize=(inches, 4.5), layout="constrained")
    figure.suptitle(title)
    return figure


def _styles(panel: Sequence[Series]) -> dict[str, tuple[str, str]]:
    solvers = dict.fromkeys(series.solver for series in panel)
    return dict(zip(solvers, itertools.cycle(zip(_COLOURS, _MARKERS, strict=True))))


def _finish(axes: "Axes", measure: str) -> None:
    from matplotlib.ticker import NullFormatter

    if math.isfinite(axes.dataLim.y1):  # There may be nothing to draw.
        axes.set_yscale("log")
        low, high = axes.get_ylim()
        axes.set_ylim(low / 2, high * 2)  # so that a power of ten is in view
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set_ylabel(measure)
    axes.grid(axis="y", color="0.88")
    axes.spines[["top", "right"]].set_visible(False)


def _svg(figure: "Figure") -> str:
    """The figure with its first panel's legend, and without a date."""
    lines = figure.axes[0].lines
    figure.legend(handles=lines, loc="outside right center", fontsize="small", frameon=False)
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata={"Date": None})
    return text.getvalue()
