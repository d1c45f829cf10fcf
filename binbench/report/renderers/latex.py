"""Tables for LaTeX's booktabs."""

from collections.abc import Sequence
from dataclasses import replace

from binbench.model.errors import printable
from binbench.report.tables.table import Table

ROWS_PER_PAGE, WIDEST = 36, 190
SPECIAL = {c: "\\" + c for c in "&%$#_{}"} | {c: f"{{{c}}}" for c in "[]*`"}
SPECIAL |= {
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': "''"},
}
ACCENTED = set("ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿŁłŠšŽžČčĆćŃńŚśŹźŻż")
OPENING = r"""% Paste these tables into a document with booktabs, or compile this file as it is.
\ifdefined\toprule\let\binbenchend\relax\else
\documentclass{article}\usepackage{booktabs}\usepackage[landscape,margin=15mm]{geometry}
\def\binbenchend{\end{document}}\begin{document}\fi
"""


def escape(text: str) -> str:
    """A letter that the default fonts lack is spelled out as its code point."""
    known = (c if c.isascii() or c in ACCENTED else f"(U+{ord(c):04X})" for c in printable(text))
    return "".join(SPECIAL.get(c, c) for c in known).replace("--", "-{}-")


def as_latex(tables: Sequence[Table]) -> str:
    return "\n".join(
        [
            OPENING,
            *(page for table in tables for part in _parts(table) for page in _pages(part)),
            "\\binbenchend\n",
        ]
    )


def _width(table: Table) -> int:
    return sum(
        max(map(len, column)) + 2 for column in zip(table.columns, *table.cells(), strict=True)
    )


def _parts(table: Table) -> list[Table]:
    """A table that is too wide is halved, and each half keeps the columns of text."""
    figures = [column for column in table.columns if table.is_numeric(column)]
    if _width(table) <= WIDEST or len(figures) < 4:
        return [table]
    halves = figures[len(figures) // 2 :], figures[: len(figures) // 2]
    return [part for h in halves for part in _parts(replace(table, csv_only=(*table.csv_only, *h)))]


def _pages(table: Table) -> list[str]:
    rows = table.cells()
    size = "small" if _width(table) <= 130 else "scriptsize"
    layout = "".join("r" if table.is_numeric(column) else "l" for column in table.columns)
    header, *body = (" & ".join(map(escape, row)) + r" \\" for row in (table.columns, *rows))
    pages = []
    for start in range(0, max(1, len(body)), ROWS_PER_PAGE):
        caption = (
            f"{table.title} (continued)" if start else " ".join([f"{table.title}.", *table.notes])
        )
        lines = [
            rf"\begin{{table}}[htbp]\centering\{size}",
            r"\setlength{\tabcolsep}{3pt}",
            rf"\caption{{{escape(caption)}}}",
            rf"\begin{{tabular}}{{{layout}}}",
            *(
                r"\toprule",
                header,
                r"\midrule",
                *body[start : start + ROWS_PER_PAGE],
                r"\bottomrule",
            ),
            "\\end{tabular}\n\\end{table}\n\\ifx\\binbenchend\\relax\\else\\clearpage\\fi\n",
        ]
        pages.append("\n".join(lines))
    return pages
