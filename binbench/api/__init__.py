"""The Python surface: what the command can do, a notebook can. See docs/python.md."""

from binbench.api.loading import load
from binbench.api.packing import Packing
from binbench.api.reporting import results
from binbench.api.running import run
from binbench.api.solving import solve

__all__ = ["Packing", "load", "results", "run", "solve"]
