import sys
from pathlib import Path

import click

from binbench.cli.messages import counted, say
from binbench.cli.options import results_option
from binbench.model.errors import InputError, printable


@click.command("verify")
@results_option
def command(results: Path) -> None:
    """Recheck every stored packing and proof, in integers."""
    from binbench.store.audit import audit

    outcome = audit(results, say)
    if not outcome.checked + outcome.without_answer:
        raise InputError(f"{results}: there are no results here. `binbench run` makes some.")
    for fault in outcome.faults:
        click.echo(printable(fault))
    faults = counted(len(outcome.faults), "fault")
    proofs = f" and {counted(outcome.proofs, 'proof')}" if outcome.proofs else ""
    click.echo(f"Checked {counted(outcome.checked, 'packing')}{proofs}: {faults}.")
    if outcome.without_answer:
        click.echo(f"{counted(outcome.without_answer, 'run')} gave no packing.")
    sys.exit(1 if outcome.faults else 0)
