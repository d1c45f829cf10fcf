"""One page that needs no other file."""

from base64 import b64encode
from collections.abc import Sequence
from html import escape

from binbench.model.errors import printable
from binbench.report.tables.table import Table

HEAD = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>binbench report</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
  max-width: 80rem; margin: auto; padding: 1rem; overflow-wrap: anywhere }
h2 { font-size: 1.1rem; margin: 2rem 0 .5rem }
p { color: #525c6b; font-size: .88rem; margin: .3rem 0 }
.scroll { overflow: auto; max-height: 85vh }
table { border-collapse: collapse; white-space: nowrap; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .6rem; text-align: left }
th { position: sticky; top: 0; background: #e4e9f0 }
tr:nth-child(even) { background: #f5f7fa }
.number { text-align: right }
.plots { display: grid; gap: 1rem;
  grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)) }
img { width: 100% }
</style></head><body><h1>binbench report</h1>"""


def as_html(tables: Sequence[Table], plots: Sequence[tuple[str, bytes]] = ()) -> str:
    """`plots` are names with SVG pictures. They come after the first table."""
    images = "".join(
        f'<img alt="{escape(name)}" src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'
        for name, svg in plots
    )
    sections = list(map(_section, tables))
    sections.insert(1, f'<h2>Plots</h2><div class="plots">{images}</div>' if plots else "")
    return "\n".join([HEAD, *sections, "</body></html>\n"])


def _text(text: str) -> str:
    return escape(printable(text))


def _section(table: Table) -> str:
    classes = [' class="number"' if table.is_numeric(column) else "" for column in table.columns]

    def row(tag: str, cells: Sequence[str]) -> str:
        pairs = zip(classes, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{_text(cell)}</{tag}>' for kind, cell in pairs)}</tr>"

    body = "\n".join([row("th", table.columns), *(row("td", cells) for cells in table.cells())])
    notes = "".join(f"<p>{_text(note)}</p>" for note in table.notes)
    return f'<h2>{_text(table.title)}</h2><div class="scroll"><table>{body}</table></div>{notes}'
