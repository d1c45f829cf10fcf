"""From folders and a request to the runs that a report is about."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from binbench.datasets.catalogue import members
from binbench.model.errors import Notify, unknown_name
from binbench.report.request import Request
from binbench.report.selection.entrants import Defaults, find_entrants
from binbench.report.selection.labels import original, parse_renaming, selects, unknown_entrant
from binbench.report.selection.results import Results
from binbench.report.selection.runs import runs_frame
from binbench.report.selection.traces import with_credible_effort
from binbench.store.reading import no_results, read_rows
from binbench.store.rows import Row


def choose(request: Request, defaults: Defaults, notify: Notify) -> Results:
    """Read the folders, and keep the runs of the request's algorithms on its sets."""
    return choose_from(_read(request.folders, request.by_folder, notify), request, defaults)


def choose_from(
    stored: Sequence[tuple[Path, Row]], request: Request, defaults: Defaults
) -> Results:
    runs = runs_frame([row for _, row in stored])
    runs["folder"] = pd.Series([str(folder) for folder, _ in stored], dtype=object)
    runs["side"] = runs["folder"] if request.by_folder else ""
    runs["entrant_id"], entrants = find_entrants(runs, defaults)
    renamings = [parse_renaming(text, entrants) for text in request.rename]
    for label in (
        *request.algos,
        *request.join,
        *request.differ,
        *filter(None, [request.baseline]),
    ):
        if not any(selects(original(label, renamings), entrant) for entrant in entrants):
            raise unknown_entrant(label, entrants)
    for name in request.sets:
        if members(name) == [name] and name not in set(runs["set"]):
            raise unknown_name("set in these results", name, set(runs["set"]))
    if request.algos:
        wanted = [original(label, renamings) for label in (*request.algos, *request.join)]
        kept = [k for k, e in enumerate(entrants) if any(selects(label, e) for label in wanted)]
        runs = runs[runs["entrant_id"].isin(kept)]
    if request.sets:
        runs = runs[runs["set"].isin([member for name in request.sets for member in members(name)])]
    runs = with_credible_effort(runs, request.folders)
    return Results(request, runs, entrants, renamings, defaults)


def _read(folders: Sequence[Path], apart: bool, notify: Notify) -> list[tuple[Path, Row]]:
    """Unless folders are kept `apart`, a run that is in several counts once."""
    stored: dict[tuple[str, Path | None], tuple[Path, Row]] = {}
    for folder in folders:
        if not (rows := read_rows(folder, notify)) and len(folders) > 1:
            raise no_results(folder)
        for row in rows:
            key = row.run_id, folder if apart else None
            if key not in stored or stored[key][1].status == "error":
                stored[key] = folder, row
    return list(stored.values())
