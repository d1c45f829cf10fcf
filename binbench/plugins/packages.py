"""Solvers of installed packages, found by their entry points."""

import sys
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import entry_points
from pathlib import Path

from binbench.model.errors import InputError
from binbench.plugins.loading import digest_of, load_solvers

GROUP = "binbench.solvers"


@dataclass(frozen=True)
class Package:
    kind = "package"

    def load(self) -> None:
        load_packages()


@cache
def load_packages() -> list[str]:
    """Returns a message for each that is broken."""
    faults = []
    for entry in entry_points(group=GROUP):
        digest = partial(_package_digest, entry.module.partition(".")[0])
        try:
            load_solvers(entry.load, Package(), digest, f"the plugin {entry.name} ({entry.value})")
        except InputError as error:
            faults.append(f"Passing over {error}")
    return faults


def _package_digest(name: str) -> str:
    file = Path(sys.modules[name].__file__ or ".")
    folders = map(Path, getattr(sys.modules[name], "__path__", []))
    files = sorted(f for folder in folders for f in folder.rglob("*") if f.suffix in (".py", ".so"))
    return digest_of(*(f.read_bytes() for f in files or [file]))
