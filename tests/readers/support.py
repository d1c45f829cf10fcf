import io
from pathlib import Path

import openpyxl

from binbench.readers.files import read_instances
from binbench.readers.options import ReadOptions


def xlsx(*sheets, change=lambda book: None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for cells in rows:
            sheet.append(cells)
    change(book)
    book.save(data)
    return data.getvalue()


def read(content, notices=None, **options):
    """The first instance, by default in bins of 10."""
    Path("in").write_bytes(content if isinstance(content, bytes) else content.encode())
    room = {} if {"capacity", "machines", "bins"} & options.keys() else {"capacity": "10"}
    notify = ([] if notices is None else notices).append
    return read_instances(Path("in"), ReadOptions(**room, **options), notify)[0]
