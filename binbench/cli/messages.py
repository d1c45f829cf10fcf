"""Notices, which go to standard error."""

import click

from binbench.model.errors import printable


def say(message: str) -> None:
    click.echo("\n".join(map(printable, message.split("\n"))), err=True)
