import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from binbench.cli.messages import say
from binbench.model.errors import InputError, printable
from binbench.model.words import counted

if TYPE_CHECKING:
    from binbench.store.audit import Audit


@click.command("verify")
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path), metavar="[PATH]...")
@click.option(
    "--results",
    "folders",
    type=click.Path(path_type=Path),
    multiple=True,
    default=["results"],
    help="The same as a PATH. Repeatable.",
)
@click.option(
    "--require-proofs",
    is_flag=True,
    help="Count it as a fault if a claim of optimality, or of too little stock, has no proof.",
)
def command(paths: tuple[Path, ...], folders: tuple[Path, ...], require_proofs: bool) -> None:
    """Recheck every stored packing and proof, in integers.

    A PATH is a results folder, or a JSON file from `solve --output`. The default is `results`.
    """
    from binbench.api.answer_files import audit_answer
    from binbench.store.audit import Audit, audit_folders

    is_default = (
        click.get_current_context().get_parameter_source("folders") == ParameterSource.DEFAULT
    )
    given = list(dict.fromkeys(paths if paths and is_default else (*paths, *folders)))
    for path in given:
        if path.suffix.lower() == ".json" and not path.exists():
            raise InputError(f"{path}: there is no such file")
    outcome = Audit(require_proofs)
    for path in given:
        if path.is_file():
            audit_answer(path, outcome, say)
    audit_folders([path for path in given if not path.is_file()], outcome, say)
    for line in (*outcome.faults, *_summary(outcome)):
        click.echo(printable(line))
    sys.exit(1 if outcome.faults else 0)


def _summary(outcome: "Audit") -> Iterator[str]:
    from binbench.store.audit import IMPOSSIBLE, OPTIMAL

    def by_proof(claim: str) -> str:
        rechecked, missing = outcome.rechecked[claim], outcome.without_proof[claim]
        faulty = outcome.claims[claim] - rechecked - missing
        return f"{rechecked} rechecked, {missing} with no proof" + (
            f", {faulty} faulty." if faulty else "."
        )

    proofs = f" and {counted(outcome.proofs, 'proof')}" if outcome.proofs else ""
    faults = counted(len(outcome.faults), "fault")
    yield f"Checked {counted(outcome.checked, 'packing')}{proofs}: {faults}."
    if outcome.without_answer:
        impossible = outcome.claims[IMPOSSIBLE]
        why = f", {impossible} for too little stock: {by_proof(IMPOSSIBLE)}" if impossible else "."
        yield f"{counted(outcome.without_answer, 'run')} gave no packing{why}"
    yield f"{counted(outcome.claims[OPTIMAL], 'optimal claim')}: {by_proof(OPTIMAL)}"
