"""A packing as a picture."""

from collections.abc import Sequence
from itertools import accumulate

from binbench.report.plots.canvas import Figure, new_plot, plain

MOST_BINS, MOST_LABELS = 40, 250


def draw_packing(
    title: str,
    bins: Sequence[Sequence[tuple[str, float]]],
    rooms: Sequence[float],
    rows: Sequence[str],
    unit: str = "",
) -> Figure:
    """A bar for each bin, from its items' labels and sizes."""
    more = f" (the first {MOST_BINS} of {len(bins)} rows)" if len(bins) > MOST_BINS else ""
    bins, widest = bins[:MOST_BINS], max(rooms, default=1) or 1
    figure, axes = new_plot(
        title and title + more,
        f"size in {unit}" if unit else "size",
        "",
        size=(7, 1.4 + 0.2 * len(bins)),
    )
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
