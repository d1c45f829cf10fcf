"""What the user asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from binbench.readers.options import ReadOptions


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """Every algorithm on every instance, `runs` times."""

    algos: Sequence[str]
    sets: Sequence[str] = ()
    files: Sequence[Path] = ()
    runs: int = 1
    seed: int = 0
    time_limit: float | None = None
    max_evals: int | None = None
    params: Mapping[str, object] = field(default_factory=dict)
    """Each goes to the algorithms that have it."""
    stop_at_known: bool = True
    published_only: bool = False
    islands: int | None = None
    """Runs the island model, even with one island."""
    only: Sequence[str] = ()
    """Patterns such as `N1*`, of which an instance's name must match one."""
    sample: int | None = None
    """Take only this many instances of each set, evenly spread."""
    reading: ReadOptions = field(default_factory=ReadOptions)

    def takes(self, name: str) -> bool:
        return not self.only or any(fnmatchcase(name, pattern) for pattern in self.only)
