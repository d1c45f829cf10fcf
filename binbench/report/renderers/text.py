"""Tables as text, CSV and Markdown, and all the renderers by name."""

import re
from collections.abc import Callable, Sequence

from rich.cells import cell_len

from binbench.model.errors import printable
from binbench.report.renderers.html import as_html
from binbench.report.renderers.latex import as_latex
from binbench.report.tables.table import Table
from binbench.store.rows import guard


def as_text(tables: Sequence[Table]) -> str:
    blocks = []
    for table in tables:
        header, *body = _aligned(table, printable)
        rule = ["-" * cell_len(cell) for cell in header]
        rows = ["  ".join(cells).rstrip() for cells in (header, rule, *body)]
        blocks.append("\n".join([table.title, "", *rows, "", *map(printable, table.notes)]))
    return "\n\n".join(block.rstrip() for block in blocks) + "\n"


def as_markdown(tables: Sequence[Table]) -> str:
    blocks = []
    for table in tables:
        header, *body = _aligned(table, _markdown)
        rule = [
            "-" * max(2, cell_len(cell) - 1) + (":" if table.is_numeric(column) else "-")
            for cell, column in zip(header, table.columns, strict=True)
        ]
        rows = [f"| {' | '.join(cells)} |" for cells in (header, rule, *body)]
        blocks.append("\n".join([f"## {table.title}", "", *rows, "", *map(_markdown, table.notes)]))
    return "\n\n".join(block.rstrip() for block in blocks) + "\n"


def as_csv(tables: Sequence[Table]) -> str:
    frames = (
        t.frame.astype(object).map(lambda v: guard(v) if type(v) is str else v) for t in tables
    )
    return "\n".join(frame.to_csv(index=False, lineterminator="\n") for frame in frames)


def _aligned(table: Table, escape: Callable[[str], str]) -> list[list[str]]:
    rows = [[escape(cell) for cell in row] for row in (table.columns, *table.cells())]
    for k, column in enumerate(table.columns):
        width, right = max(cell_len(row[k]) for row in rows), table.is_numeric(column)
        for row in rows:
            padding = " " * (width - cell_len(row[k]))
            row[k] = padding + row[k] if right else row[k] + padding
    return rows


def _markdown(text: str) -> str:
    """An underscore between letters or digits is no emphasis, and stays as it is."""
    special = r"[\\`*|<>\[\]&~$]|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(special, lambda match: "\\" + match[0], printable(text))


RENDERERS: dict[str, Callable[[Sequence[Table]], str]] = {
    "text": as_text,
    "csv": as_csv,
    "md": as_markdown,
    "latex": as_latex,
    "html": as_html,
}
