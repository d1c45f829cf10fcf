"""What all pictures share."""

import io
import logging
import warnings
from collections.abc import Sequence
from itertools import accumulate

logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it frets over a read-only home folder

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from binbench.model.errors import printable

MOST_BINS, MOST_LABELS = 40, 250


def plain(text: str) -> str:
    """Text that matplotlib does not take for mathematics."""
    return printable(text).replace("$", r"\$")


def new_plot(title: str, x: str, y: str, height: float = 4.4) -> tuple[Figure, Axes]:
    figure = Figure((7, height), layout="constrained")
    axes = figure.subplots()
    axes.set(xlabel=x, ylabel=y)
    axes.set_title("\n".join(map(plain, title.split("\n"))), fontsize=10)
    axes.spines[["top", "right"]].set_visible(False)
    styles = cycler(linestyle=["-", "--", ":", "-."])
    axes.set_prop_cycle(styles * matplotlib.rcParams["axes.prop_cycle"])
    return figure, axes


def add_legend(figure: Figure, axes: Axes, names: Sequence[str]) -> Figure:
    labels = [plain(name[:60]) for name in names]
    columns = max(1, 80 // (max(map(len, labels), default=0) + 8))
    figure.set_figheight(figure.get_figheight() + 0.18 * (len(labels) // columns))
    figure.legend(
        axes.lines, labels, loc="outside lower center", ncols=columns, fontsize=8, frameon=False
    )
    return figure


def draw_packing(
    title: str,
    bins: Sequence[Sequence[tuple[str, float]]],
    rooms: Sequence[float],
    rows: Sequence[str],
) -> Figure:
    """A bar for each bin, from its items' labels and sizes."""
    more = f" (the first {MOST_BINS} of {len(bins)} rows)" if len(bins) > MOST_BINS else ""
    bins, widest = bins[:MOST_BINS], max(rooms, default=1) or 1
    figure, axes = new_plot(title + more, "size", "", 1.4 + 0.2 * len(bins))
    axes.barh(range(len(bins)), rooms[: len(bins)], color="#e4e9f0")
    for row, items in enumerate(bins):
        sizes = [size for _, size in items]
        spans = list(zip(accumulate(sizes, initial=0.0), sizes, strict=False))
        if len(spans) > MOST_LABELS:
            spans, items = [(0, sum(sizes))], [(f"{len(items)} items", sum(sizes))]
        axes.broken_barh(
            spans, (row - 0.4, 0.8), facecolors=["#8fb8de", "#b9d3ea"], edgecolor="white"
        )
        for (label, size), (start, _) in zip(items, spans, strict=True):
            if len(label) <= 100 * size / widest:
                axes.text(start + size / 2, row, plain(label), ha="center", va="center", fontsize=7)
    axes.set_yticks(range(len(bins)), rows[: len(bins)], fontsize=7)
    axes.set_ylim(max(1, len(bins)) - 0.4, -0.6)
    return figure


def rendered(figure: Figure, kind: str) -> bytes:
    """As `pdf`, `svg` or `png`."""
    data = io.BytesIO()
    with warnings.catch_warnings(action="ignore"):  # of letters that the font lacks
        figure.savefig(data, format=kind, dpi=150)
    return data.getvalue()
